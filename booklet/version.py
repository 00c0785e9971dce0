"""The program's version, printed on its papers."""

__version__ = "0.1.0"
