"""A batch of cases heeled to one side each, from a hull or from tables."""

from collections.abc import Callable
from dataclasses import dataclass

from booklet.basics.arrays import Floats, Integers
from booklet.statics.cubics import Cubics
from booklet.statics.curve import RightingCurve
from booklet.statics.equilibrium import Attitude


@dataclass(frozen=True, eq=False)
class Heeled:
    """One row for each case."""

    curve: RightingCurve
    opening_names: list[str]  # by the curve's `flooding_point`
    gravity: Floats  # [case, xyz], upright, as are the trim and the draught
    trim: Floats
    draught: Floats
    pitches: Floats  # [case, least then greatest] over the heels, in radians
    # The heel at which the first of some points goes under; infinity where that is not known.
    angles_of: Callable[[Floats], Floats]
    deck_edge_angles: Callable[[], Floats]
    # What the chosen cases can start from when they are heeled again with G a little moved.
    start_for: Callable[[Integers], Attitude | None]
    # What `worst_fill.py` has taken off the curve, if anything.
    worst_fill: Cubics | None = None

    def rows(self, chosen: Integers) -> "Heeled":
        return Heeled(
            curve=self.curve.rows(chosen),
            opening_names=self.opening_names,
            gravity=self.gravity[chosen],
            trim=self.trim[chosen],
            draught=self.draught[chosen],
            pitches=self.pitches[chosen],
            angles_of=lambda points: self.angles_of(points)[chosen],
            deck_edge_angles=lambda: self.deck_edge_angles()[chosen],
            start_for=lambda cases: self.start_for(chosen[cases]),
            worst_fill=self.worst_fill and self.worst_fill.rows(chosen),
        )

    def opening(self, case: int) -> str | None:
        floods = self.curve.flooding_angle[case] < float("inf")
        return self.opening_names[self.curve.flooding_point[case]] if floods else None
