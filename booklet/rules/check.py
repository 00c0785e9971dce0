"""What a rule is made of, and the evidence that it returns."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from booklet.afloat.curve import RightingCurve
from booklet.arrays import Flags, Floats, floats


@dataclass(frozen=True, eq=False)
class Check:
    """One number for each curve judged."""

    required: Floats
    attained: Floats
    margin: Floats
    unit: str

    @property
    def passes(self) -> Flags:
        """False where the margin is NaN: what could not be evaluated is no pass."""
        return self.margin >= 0


def at_least(required: ArrayLike, attained: Floats, unit: str) -> Check:
    least = np.broadcast_to(floats(required), attained.shape)
    return Check(least, attained, attained - least, unit)


@dataclass(frozen=True)
class Criterion:
    check: Callable[[RightingCurve], Check]
    clause: str
    title: str
    # Set where the criterion asks for the curve's peak to lie beyond an angle. Larger levers do
    # not always help such a criterion, so free surface needs another bound for it.
    peak_beyond: float | None = None
    # Flooding before this angle cuts short the part of the curve that the criterion needs.
    needs_heel: float = 0.0
    advice: str = ""  # for a vessel that this criterion rules out

    @property
    def name(self) -> str:
        return self.check.__name__

    def blames_flooding(self, flooding_angle: float | None) -> bool:
        return flooding_angle is not None and flooding_angle < self.needs_heel


@dataclass(frozen=True)
class RuleSet:
    name: str
    title: str
    source: str  # the text against which the figures were checked
    scope: str
    criteria: tuple[Criterion, ...]
