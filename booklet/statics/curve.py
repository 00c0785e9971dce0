"""Righting curves as the rules see them, whatever they were calculated from."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from booklet.basics.arrays import Floats, Integers, floats, take
from booklet.statics.cubics import Cubics
from booklet.statics.error_bounds import BEST_ESTIMATE, ErrorBounds, ErrorCase, furthest_peak, moved
from booklet.statics.particulars import DeckWater, Flooded, PassingWave, Ship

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
    # These are there only for a rule set that needs them.
    measures: Ship | None = None
    windward: Cubics | None = None  # the levers for a heel to the other side
    deck_water: DeckWater | None = None
    passing_wave: PassingWave | None = None
    # Curves from a book's tables are estimates. A criterion is judged on their worst `with_errors`.
    error_bounds: ErrorBounds | None = None
    error_case: ErrorCase = BEST_ESTIMATE
    flooded: Flooded | None = None  # only on the curves of a damaged vessel

    @property
    def ship(self) -> Ship:
        if self.measures is None:
            raise ValueError('a rule set that measures the ship must list "form" in its needs')
        return self.measures

    @property
    def water(self) -> DeckWater:
        if self.deck_water is None:
            raise ValueError('a rule set that fills the well must list "well" in its needs')
        return self.deck_water

    @property
    def wave(self) -> PassingWave:
        if self.passing_wave is None:
            raise ValueError('a rule set that lets a wave pass must list "wave" in its needs')
        return self.passing_wave

    @property
    def damage(self) -> Flooded:
        if self.flooded is None:
            raise ValueError("a clause on damage must be judged on the curves of a damage case")
        return self.flooded

    @property
    def end(self) -> Floats:
        """The heel at which the curve stops counting."""
        return np.minimum(np.minimum(self.flooding_angle, self.last_solved), LAST_HEEL)

    def area(self, start: ArrayLike, end: ArrayLike) -> Floats:
        """∫GZ dφ in m·rad, stopping at the downflooding angle. Negative levers count against it.

        It is NaN where equilibrium is lost before the area ends.
        """
        first, last = np.minimum(floats(start), self.end), np.minimum(floats(end), self.end)
        levers = self._for_areas
        area = levers.integral(last)
        area = np.radians(area - levers.integral(first) if first.any() else area)
        solved = self.last_solved >= np.minimum(floats(end), self.flooding_angle)
        return np.where(solved, area, np.nan)

    def ordinate(self, heel: Floats) -> Floats:
        """The lever that the areas integrate, at one heel for each curve. Negative is windward."""
        levers = self._for_areas.value(np.abs(heel))
        if self.windward is None:
            return levers
        return np.where(heel < 0, -self.windward.value(np.abs(heel)), levers)

    @cached_property
    def _estimate(self) -> Cubics:
        """The levers without the error that `error_case` supposes."""
        if self.error_bounds is None or not self.error_case.levers:
            return self.levers
        return moved(self.levers, self.error_bounds.levers, -self.error_case.levers)

    @cached_property
    def _for_areas(self) -> Cubics:
        """The curve to integrate, which is moved by the smaller bound that holds for areas."""
        if self.error_bounds is None or not self.error_case.levers:
            return self.levers
        return moved(self._estimate, self.error_bounds.mean_levers, self.error_case.levers)

    def greatest_lever(self, beyond: float = 0.0) -> Floats:
        """The greatest GZ from the heel `beyond` to the end. NaN if the curve ends before that."""
        return np.where(self.end >= beyond, self.levers.peak(beyond, self.end)[1], np.nan)

    def angle_of_greatest_lever(self) -> Floats:
        return self._peak_angle

    @cached_property
    def _peak_angle(self) -> Floats:
        if self.error_bounds is None or not self.error_case.peak:
            return self.levers.peak(0.0, self.end)[0]
        return furthest_peak(self._estimate, self.error_bounds, self.end, self.error_case.peak)

    def lever(self, heel: ArrayLike) -> Floats:
        return np.where(floats(heel) <= self.end, self.levers.value(heel), np.nan)

    def equilibrium_angle(self) -> Floats:
        """The heel at which the vessel comes to rest; NaN if it floods or capsizes first."""
        angle = self.levers.first_rise()
        return np.where(angle <= self.end, angle, np.nan)

    def at_rest(self) -> "RightingCurve":
        """The curves on which to find where a damaged vessel rests.

        One that is unstable upright may loll to either side, so a list away from the heel is taken
        off, and the curve's first rise is then the angle of loll.
        """
        lolls = (self.levers.slopes[:, 0] <= 0) & (self.levers.values[:, 0] > 0)
        return self.under(lolls * self.levers.values[:, 0], 1) if lolls.any() else self

    def vanishing_angle(self) -> Floats:
        """Where positive levers end, flooded or not, and at most as far as they are known."""
        angle = np.minimum(self.levers.first_fall(once_risen=True), self.last_solved)
        if self.error_bounds is not None and self.error_case.levers < 0:
            # Higher levers can end the range sooner, by a low first hump that the lower ones lack.
            highest = moved(self._estimate, self.error_bounds.levers, 1)
            angle = np.minimum(angle, highest.first_fall(once_risen=True))
        return np.where(np.isfinite(self.levers.first_rise()), angle, np.nan)

    def area_either_side(self, start: Floats, end: Floats) -> Floats:
        """As `area`, but `start` may be negative: a heel to windward."""
        if self.windward is None:
            raise ValueError('a rule set that rolls to windward must list "roll" in its needs')
        back = np.maximum(-start, 0)
        back = np.where(back <= self.windward.knots[-1], back, np.nan)
        return self.area(np.maximum(start, 0), end) - np.radians(self.windward.integral(back))

    def rows(self, chosen: Integers) -> "RightingCurve":
        return RightingCurve(
            self.levers.rows(chosen),
            self.gm[chosen],
            self.flooding_angle[chosen],
            self.flooding_point[chosen],
            self.last_solved[chosen],
            self.measures and take(self.measures, chosen),
            self.windward and self.windward.rows(chosen),
            self.deck_water and take(self.deck_water, chosen),
            self.passing_wave and replace(self.wave, rows=self.wave.rows[chosen]),
            self.error_bounds and self.error_bounds.rows(chosen),
            self.error_case,
            self.flooded and self.flooded.chosen(chosen),
        )

    def with_errors(self, error_case: ErrorCase) -> "RightingCurve":
        """The best estimate, with every error at its bound.

        In every reading water comes aboard at the earliest, and the levers to windward are at their
        highest, since they are what throws the vessel back to leeward.
        """
        error_bounds = self.error_bounds
        ship = self.measures
        if error_bounds is None:
            return self
        if ship is not None:
            deck_edge_angle = np.maximum(ship.deck_edge_angle - error_bounds.deck_edge_angle, 0)
            ship = replace(ship, deck_edge_angle=deck_edge_angle)
        return replace(
            self,
            levers=moved(self.levers, error_bounds.levers, error_case.levers),
            gm=self.gm + error_case.levers * error_bounds.gm,
            flooding_angle=np.maximum(self.flooding_angle - error_bounds.flooding_angle, 0),
            measures=ship,
            windward=self.windward and moved(self.windward, error_bounds.levers, 1),
            error_case=error_case,
        )

    def cut_at(self, heel: ArrayLike) -> "RightingCurve":
        """The curves as if the vessel flooded at this heel, and nothing were known beyond."""
        return replace(
            self,
            flooding_angle=np.minimum(self.flooding_angle, heel),
            last_solved=np.minimum(self.last_solved, heel),
        )

    def mean(self, size: int) -> "RightingCurve":
        """The mean of each run of `size` curves. One that never floods counts as 90°."""
        flooding = self.flooding_angle.reshape(-1, size)
        mean_flooding = np.minimum(flooding, LAST_HEEL).mean(axis=1)
        return replace(
            self.rows(size * np.arange(len(flooding)) + flooding.argmin(axis=1)),
            levers=self.levers.mean(size),
            gm=self.gm.reshape(-1, size).mean(axis=1),
            flooding_angle=np.where(mean_flooding < LAST_HEEL, mean_flooding, np.inf),
            last_solved=self.last_solved.reshape(-1, size).min(axis=1),
            windward=self.windward and self.windward.mean(size),
        )

    def under(self, lever: ArrayLike, power: int = 0) -> "RightingCurve":
        """The residual curves, GZ − `lever`·cos(φ)^`power`, under a heeling lever in metres.

        The same lever helps to right the vessel from windward, so it is added to those levers.
        """
        size = floats(lever)[:, None]

        def pressed(levers: Cubics, sign: int) -> Cubics:
            if not power:
                return Cubics(levers.knots, levers.values - sign * size, levers.slopes)
            heel = np.radians(levers.knots)
            rate = -power * np.cos(heel) ** max(power - 1, 0) * np.sin(heel)
            return levers.less(sign * size * np.cos(heel) ** power, sign * size * np.radians(rate))

        windward = self.windward and pressed(self.windward, -1)
        return replace(self, levers=pressed(self.levers, 1), windward=windward)

    def shifted(self, up: ArrayLike, outboard: ArrayLike = 0.0) -> "RightingCurve":
        """The curves with G moved up, and towards the low side, by so many metres.

        GZ becomes GZ − up·sin φ − outboard·cos φ, and GM becomes GM − up. That is exact if the trim
        at each heel stays as it was.
        """
        rise = floats(up)
        moves = np.empty((len(self.gm), 2))
        moves[:, 0] = rise
        moves[:, 1] = outboard

        def with_g_moved(levers: Cubics, side: int) -> Cubics:
            heel = np.radians(levers.knots)
            sine, cosine = np.sin(heel), np.cos(heel)
            values = moves @ np.array([-sine, -side * cosine])
            slopes = moves @ np.radians([-cosine, side * sine])
            values += levers.values
            slopes += levers.slopes
            return Cubics(levers.knots, values, slopes)

        return replace(
            self,
            levers=with_g_moved(self.levers, 1),
            gm=self.gm - rise,
            measures=self.measures and replace(self.measures, kg=self.measures.kg + rise),
            windward=self.windward and with_g_moved(self.windward, -1),
            flooded=self.flooded and replace(self.flooded, rise=self.flooded.rise + rise),
        )
