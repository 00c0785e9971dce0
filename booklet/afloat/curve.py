"""Righting curves as the rules see them, whatever they were calculated from."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from booklet.afloat.cubics import Cubics
from booklet.arrays import Floats, Integers, floats

# Criteria look no further than the beam ends. Stopping there can only lower a peak.
LAST_HEEL = 90.0


@dataclass(frozen=True, eq=False)
class RightingCurve:
    """A batch of GZ curves, each heeling one way from upright. Angles are in degrees.

    Every field and every result holds one number for each curve, so a rule is written once and
    judges thousands of curves in a call. NaN stands for what could not be evaluated.
    """

    levers: Cubics
    gm: Floats
    flooding_angle: Floats  # infinity where nothing floods
    flooding_point: Integers  # which of the vessel's flooding points goes under first
    last_solved: Floats  # the heel past which no equilibrium was found

    @property
    def end(self) -> Floats:
        """The heel at which the curve stops counting."""
        return np.minimum(np.minimum(self.flooding_angle, self.last_solved), LAST_HEEL)

    def area(self, start: ArrayLike, end: ArrayLike) -> Floats:
        """In m·rad, stopping at the flooding angle. Negative levers count against it."""
        first, last = np.minimum(floats(start), self.end), np.minimum(floats(end), self.end)
        area = np.radians(self.levers.integral(last) - self.levers.integral(first))
        solved = self.last_solved >= np.minimum(floats(end), self.flooding_angle)
        return np.where(solved, area, np.nan)

    def greatest_lever(self, beyond: float = 0.0) -> Floats:
        return np.where(self.end >= beyond, self.levers.peak(beyond, self.end)[1], np.nan)

    def angle_of_greatest_lever(self) -> Floats:
        return self.levers.peak(0.0, self.end)[0]

    def rows(self, chosen: Integers) -> "RightingCurve":
        levers = Cubics(self.levers.knots, self.levers.values[chosen], self.levers.slopes[chosen])
        return RightingCurve(
            levers,
            self.gm[chosen],
            self.flooding_angle[chosen],
            self.flooding_point[chosen],
            self.last_solved[chosen],
        )

    def shifted(self, up: ArrayLike, outboard: ArrayLike = 0.0) -> "RightingCurve":
        """The curves with G moved up, and towards the low side, the trim staying as it was."""
        rise, offset = floats(up)[:, None], floats(outboard)[:, None]
        heel = np.radians(self.levers.knots)
        values = self.levers.values - rise * np.sin(heel) - offset * np.cos(heel)
        slopes = self.levers.slopes - np.radians(rise * np.cos(heel) - offset * np.sin(heel))
        levers = Cubics(self.levers.knots, values, slopes)
        return replace(self, levers=levers, gm=self.gm - rise[:, 0])
