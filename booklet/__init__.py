"""Simplified stability booklets for small craft.

Only the names in `booklet.__all__` are public. `booklet.__version__` is the release, as text.

Arguments and results are in metres, tonnes and degrees, whatever units the vessel file uses. The
one exception is a loading, whose amounts are read as they would be in a file. The axes run forward
from the aft perpendicular, to port, and up from the baseline. Trim is positive by the stern. A path
is text or a `Path`. A result has the keys of its command's JSON as attributes.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from booklet.basics.errors import BookletError, InputError, StabilityError
from booklet.basics.version import __version__

if TYPE_CHECKING:
    from booklet.api.hull import cross_curves, gz, hydrostatics
    from booklet.api.inspection import inspect
    from booklet.api.limits import limits, study
    from booklet.api.loadings import audit, check
    from booklet.api.papers import build, forms
    from booklet.api.review import compare, verify
    from booklet.api.trials import incline, lightship, roll
    from booklet.api.vessels import load

__all__ = [
    "BookletError",
    "InputError",
    "StabilityError",
    "__version__",
    "audit",
    "build",
    "check",
    "compare",
    "cross_curves",
    "forms",
    "gz",
    "hydrostatics",
    "incline",
    "inspect",
    "lightship",
    "limits",
    "load",
    "roll",
    "study",
    "verify",
]

_HOMES = {
    "hull": ("cross_curves", "gz", "hydrostatics"),
    "inspection": ("inspect",),
    "limits": ("limits", "study"),
    "loadings": ("audit", "check"),
    "papers": ("build", "forms"),
    "trials": ("incline", "lightship", "roll"),
    "vessels": ("load",),
    "review": ("compare", "verify"),
}


def __getattr__(name: str) -> Any:
    """Load the calculations on first use, so that `booklet --help` need not wait for numpy."""
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"booklet.api.{home}"), name)
    raise AttributeError(f"module 'booklet' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
