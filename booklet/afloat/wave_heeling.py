"""Heeling a hull step by step on a wave: its levers, and where points go under."""

from dataclasses import dataclass

import numpy as np

from booklet.afloat.cubics import Cubics
from booklet.afloat.curve import LAST_HEEL
from booklet.afloat.extent import require_known
from booklet.afloat.heeling import HEEL_STEP, STEPS_PER_STRIDE
from booklet.afloat.wave_equilibrium import (
    Seaway,
    WaveAttitude,
    WaveCases,
    heights_above_wave,
    settle_on_wave,
    wave_cases,
)
from booklet.afloat.weights import Weights
from booklet.arrays import Floats, Integers, join, put, ratio, take
from booklet.geometry.mesh import groups
from booklet.geometry.slices import outermost, slice_segments

# The 30-40° area can turn on a hundredth of a degree, so angles are solved to a tenth of that.
_ANGLE_TOLERANCE = 1e-3
# Halving alone closes a `HEEL_STEP` to that tolerance in 13 steps, and every other step may halve.
_MOST_ANGLE_STEPS = 30
_NEWTON_STEPS = 4
# Between points this close, the wave stands above a deck edge by under 1/50,000 of her length.
_DECK_POINTS_PER_SLAB = 7
# Heights of points are found this many at a time, to bound the memory used.
_HEIGHTS_AT_ONCE = 100_000


@dataclass(frozen=True, eq=False)
class WaveSweep:
    """Each case solved at every `HEEL_STEP` from upright, towards its own side."""

    seaway: Seaway
    cases: WaveCases
    sides: Floats
    fixed_pitch: float | None
    heels: Floats  # degrees, never negative
    attitudes: WaveAttitude  # case by case, and heel by heel within each

    def grid(self, values: Floats) -> Floats:
        """A field of the attitudes as [case, heel]."""
        return values.reshape(len(self.sides), len(self.heels))

    @property
    def gm(self) -> Floats:
        return self.grid(self.attitudes.metacentric_height)[:, 0]

    def at(self, cases: Integers, heels: Floats) -> WaveAttitude:
        """These cases at any heels, solved directly where the sweep does not hold them."""
        nearest = np.minimum(np.round(heels / HEEL_STEP).astype(np.intp), len(self.heels) - 1)
        found = take(self.attitudes, cases * len(self.heels) + nearest)
        new = heels != self.heels[nearest]
        if new.any():
            heel = np.radians(heels[new]) * self.sides[cases[new]]
            chosen, near = take(self.cases, cases[new]), take(found, new)
            put(found, new, settle_on_wave(self.seaway, chosen, heel, near, self.fixed_pitch))
        return found


def sweep_on_wave(
    seaway: Seaway,
    weights: Weights,
    crests: Floats,
    sides: Floats,
    last_heel: float = LAST_HEEL,
    fixed_pitch: float | None = None,
) -> WaveSweep:
    """The weights, which must be solid, the crests and the sides have one row for each case."""
    require_known(seaway.vessel, weights.displacement)
    cases = wave_cases(seaway, weights, crests)
    heels = HEEL_STEP * np.arange(max(np.ceil(last_heel / HEEL_STEP), 1) + 1)
    strides: list[WaveAttitude] = []
    for heel in np.radians(heels[::STEPS_PER_STRIDE]):
        last = strides[-1] if strides else None
        strides.append(settle_on_wave(seaway, cases, heel * sides, last, fixed_pitch))
    rows, steps = np.divmod(np.arange(len(sides) * len(heels)), len(heels))
    stride = np.minimum(np.round(steps / STEPS_PER_STRIDE).astype(np.intp), len(strides) - 1)
    attitudes = take(join(strides), stride * len(sides) + rows)
    between = steps % STEPS_PER_STRIDE > 0
    chosen, near = take(cases, rows[between]), take(attitudes, between)
    angles = np.radians(heels[steps[between]]) * sides[rows[between]]
    put(attitudes, between, settle_on_wave(seaway, chosen, angles, near, fixed_pitch))
    return WaveSweep(seaway, cases, sides, fixed_pitch, heels, attitudes)


def wave_immersion_angles(swept: WaveSweep, points: Floats) -> tuple[Floats, Integers]:
    """The heel at which the first of the points goes under, and which point it is.

    The heel is infinite where none does, and NaN where an equilibrium is missing on the way.
    """
    count = len(swept.sides)
    first = np.zeros(count, dtype=np.intp)
    if not len(points):
        return np.full(count, np.inf), first
    every = np.repeat(np.arange(count), len(swept.heels))
    heights, rates, _ = _lowest(swept, every, swept.attitudes, points)
    heights, rates = swept.grid(heights), swept.grid(rates)
    # An unsolved heel counts as wet here, so that the search stops at it.
    angles = Cubics(swept.heels, np.nan_to_num(heights), np.nan_to_num(rates)).first_fall()
    cases = np.flatnonzero(np.isfinite(angles))
    after = np.searchsorted(swept.heels, angles[cases])
    known = np.isfinite(heights[cases, after])
    angles[cases[~known]] = np.nan
    cases, after = cases[known], after[known]
    low, high = swept.heels[np.maximum(after - 1, 0)], swept.heels[after]
    # A point that dips and is dry again by the next step gives no bracket: the cubic's heel stands.
    high = np.where(heights[cases, after] <= 0, high, angles[cases])
    for number in range(_MOST_ANGLE_STEPS):
        if not len(cases):
            break
        tried = angles[cases]
        height, rate, first[cases] = _lowest(swept, cases, swept.at(cases, tried), points)
        low, high = np.where(height > 0, tried, low), np.where(height > 0, high, tried)
        newton = tried - ratio(height, rate, np.inf)
        trusted = (newton >= low) & (newton <= high) & (number < _NEWTON_STEPS or number % 2 == 0)
        better = np.where(trusted, newton, (low + high) / 2)
        angles[cases] = np.where(np.isnan(height), np.nan, better)
        going = np.abs(angles[cases] - tried) > _ANGLE_TOLERANCE
        cases, low, high = cases[going], low[going], high[going]
    return angles, first


def wave_deck_points(seaway: Seaway) -> Floats:
    """The points of the deck that could be the first to go under.

    A crest can reach the middle of a long edge, or a hollow of the sheer, before any corner.
    """
    deck, ends = seaway.vessel.shape.deck, seaway.slabs.ends
    stations = np.linspace(ends[:, 0], ends[:, 1], _DECK_POINTS_PER_SLAB, endpoint=False, axis=1)
    sections = [slice_segments(deck, 0, x).reshape(-1, 3) for x in stations.ravel()]
    corners = deck.reshape(-1, 3)
    strips = [corners[rows] for rows in groups(np.searchsorted(stations.ravel(), corners[:, 0]))]
    return np.concatenate([outermost(points) for points in sections + strips])


def _lowest(
    swept: WaveSweep, cases: Integers, attitudes: WaveAttitude, points: Floats
) -> tuple[Floats, Floats, Integers]:
    """The least height above the wave, its rate per degree of heel, and the point that has it."""
    height, rate = np.full((2, len(cases)), np.nan)
    point = np.zeros(len(cases), dtype=np.intp)
    solved = np.flatnonzero(np.isfinite(attitudes.gz))
    for rows in np.array_split(solved, 1 + len(solved) * len(points) // _HEIGHTS_AT_ONCE):
        chosen = take(swept.cases, cases[rows])
        heights, rates = heights_above_wave(
            swept.seaway.wave, chosen, take(attitudes, rows), points
        )
        point[rows] = heights.argmin(axis=1)
        lowest = np.arange(len(rows)), point[rows]
        height[rows], rate[rows] = heights[lowest], rates[lowest]
    return height, np.radians(rate) * swept.sides[cases], point
