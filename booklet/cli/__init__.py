"""The `booklet` command: arguments in, one call, text out."""

from booklet.cli.commands import main

__all__ = ["main"]
