"""Heeling a hull step by step: its attitudes, its righting curves, and where points go under."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from booklet.afloat.cubics import Cubics
from booklet.afloat.curve import LAST_HEEL, RightingCurve
from booklet.afloat.equilibrium import Attitude, heights_above_water, settle
from booklet.afloat.frames import water_frames
from booklet.afloat.weights import Weights
from booklet.arrays import Flags, Floats, Integers, join, put, ratio, take
from booklet.geometry.immersion import immerse
from booklet.vessel import Vessel

STARBOARD, PORT = 1.0, -1.0

HEEL_STEP = 5.0
# Heels this many steps apart are solved each from the last, which keeps to one branch of
# equilibrium; those between are then solved all at once.
STEPS_PER_STRIDE = 3
# A span is halved until its cubic follows the true curve to about 0.2 mm, and its area agrees
# with the rise of G above B to what 0.05 mm of KG would change.
_BEND_TOLERANCE = 1e-3
_AREA_TOLERANCE = 5e-6
_MOST_HALVINGS = 5
# Mirrored levers that differ by less than this, in metres, count as equal.
_SYMMETRY_TOLERANCE = 1e-4


@dataclass(frozen=True, eq=False)
class Sweep:
    """Each case solved at every `HEEL_STEP` from upright, towards its own side."""

    vessel: Vessel
    weights: Weights
    sides: Floats
    fixed_pitch: float | None
    heels: Floats  # degrees, never negative
    attitudes: Attitude  # case by case, and heel by heel within each

    def grid(self, values: NDArray[Any]) -> NDArray[Any]:
        """A field of the attitudes as [case, heel]."""
        return values.reshape(len(self.sides), len(self.heels), *values.shape[1:])

    def at(self, cases: Integers, heels: Floats) -> Attitude:
        """These cases at any heels, solved directly where the sweep does not hold them."""
        nearest = np.minimum(np.round(heels / HEEL_STEP).astype(np.intp), len(self.heels) - 1)
        found = take(self.attitudes, cases * len(self.heels) + nearest)
        new = heels != self.heels[nearest]
        heel, weights = (
            np.radians(heels[new]) * self.sides[cases[new]],
            take(self.weights, cases[new]),
        )
        put(found, new, settle(self.vessel, weights, heel, take(found, new), self.fixed_pitch))
        return found


def sweep(
    vessel: Vessel,
    weights: Weights,
    sides: Floats,
    last_heel: float = LAST_HEEL,
    fixed_pitch: float | None = None,
    near: Attitude | None = None,
    until_flooded: bool = False,
) -> Sweep:
    """`near` is the attitudes of an earlier sweep of nearly the same cases.

    With `until_flooded`, a case's heels past the first that floods it are left unsolved: they
    repeat that one's attitude, and only the criteria, which stop there, may use such a sweep.
    """
    heels = HEEL_STEP * np.arange(max(np.ceil(last_heel / HEEL_STEP), 1) + 1)
    cases, steps = np.divmod(np.arange(len(sides) * len(heels)), len(heels))
    points = flooding_points(vessel)[0] if until_flooded else np.zeros((0, 3))
    if near is None:
        strides = _strides(vessel, weights, sides, heels, fixed_pitch, points)
        stride = np.minimum(np.round(steps / STEPS_PER_STRIDE).astype(np.intp), len(strides) - 1)
        near = take(join(strides), stride * len(sides) + cases)
    heel = np.radians(heels[steps]) * sides[cases]
    attitudes = take(near, np.arange(len(heel)))
    solved = np.zeros(len(heel), dtype=bool)
    while True:
        # Until a heel is solved, whether it floods her is judged from its starting attitude.
        height, rate = heights_above_water(attitudes, points)
        wet = (height + rate * (heel - attitudes.heel)[:, None] <= 0).any(axis=1)
        wet = wet.reshape(-1, len(heels))
        last = np.where(wet.any(axis=1), np.maximum(wet.argmax(axis=1), 1), len(heels) - 1)[cases]
        rows = np.flatnonzero((steps <= last) & ~solved)
        if not len(rows):
            break
        start = take(attitudes, rows)
        put(
            attitudes,
            rows,
            settle(vessel, take(weights, cases[rows]), heel[rows], start, fixed_pitch),
        )
        solved[rows] = True
    attitudes = take(attitudes, cases * len(heels) + np.minimum(steps, last))
    return Sweep(vessel, weights, sides, fixed_pitch, heels, attitudes)


def _strides(
    vessel: Vessel,
    weights: Weights,
    sides: Floats,
    heels: Floats,
    fixed_pitch: float | None,
    points: Floats,
) -> list[Attitude]:
    """Long steps, each from the last, which keep to one branch of equilibrium."""
    strides = [settle(vessel, weights, np.zeros(len(sides)), None, fixed_pitch)]
    for heel in np.radians(heels[STEPS_PER_STRIDE::STEPS_PER_STRIDE]):
        stride = take(strides[-1], np.arange(len(sides)))
        dry = (heights_above_water(stride, points)[0] > 0).all(axis=1)
        start = take(stride, dry)
        put(stride, dry, settle(vessel, take(weights, dry), heel * sides[dry], start, fixed_pitch))
        strides.append(stride)
    return strides


def righting_curve(swept: Sweep) -> RightingCurve:
    solved = np.logical_and.accumulate(np.isfinite(swept.grid(swept.attitudes.gz)), axis=1)
    last_solved = swept.heels[np.maximum(solved.sum(axis=1) - 1, 0)]
    flooding_angle, point = immersion_angles(swept, flooding_points(swept.vessel)[0])
    gm = np.where(solved[:, 0], swept.grid(swept.attitudes.metacentric_height)[:, 0], np.nan)
    levers = _refined_levers(swept, np.minimum(last_solved, flooding_angle))
    return RightingCurve(levers, gm, flooding_angle, point, last_solved)


def immersion_angles(swept: Sweep, points: Floats) -> tuple[Floats, Integers]:
    """The heel at which the first of the points goes under, or infinity, and which point it is."""
    count = len(swept.sides)
    if not len(points):
        return np.full(count, np.inf), np.zeros(count, dtype=np.intp)
    heights, rates = (
        swept.grid(values).transpose(0, 2, 1)
        for values in heights_above_water(swept.attitudes, points)
    )
    rates = np.radians(rates) * swept.sides[:, None, None]
    shape = (-1, len(swept.heels))
    falls = Cubics(swept.heels, heights.reshape(shape), rates.reshape(shape)).first_fall()
    angles, first = falls.reshape(count, -1).min(axis=1), falls.reshape(count, -1).argmin(axis=1)
    # The cubic is only a start: the 30-40° area can turn on a hundredth of a degree.
    cases = np.flatnonzero(np.isfinite(angles) & (angles > 0))
    for _ in range(4):
        if not len(cases):
            break
        height, rate = (
            values[np.arange(len(cases)), first[cases]]
            for values in heights_above_water(swept.at(cases, angles[cases]), points)
        )
        step = -np.degrees(ratio(height, rate * swept.sides[cases]))
        # A long step means that the point only grazes the water, where Newton's method strays.
        step = np.where(np.abs(step) < HEEL_STEP / 2, step, 0.0)
        angles[cases] = np.maximum(angles[cases] + step, 0.0)
        cases = cases[np.abs(step) > 0.01]
    return angles, first


def flooding_points(vessel: Vessel) -> tuple[Floats, list[str]]:
    """Every point that floods her, and the name of its opening."""
    named = [
        ([opening.at[0], side * opening.at[1], opening.at[2]], opening.name)
        for opening in vessel.openings
        for side in ((1, -1) if opening.both_sides else (1,))
    ]
    named += [(point, "the gunwale") for point in vessel.shape.gunwale.tolist()]
    return np.array([point for point, _ in named]).reshape(-1, 3), [name for _, name in named]


def is_symmetric(vessel: Vessel) -> bool:
    """Whether the hull and its openings are the same to port and to starboard."""
    if any(not opening.both_sides and opening.at[1] != 0 for opening in vessel.openings):
        return False
    hull = vessel.shape.solid
    heel, pitch, share = (
        values.ravel()
        for values in np.meshgrid([0.0, 0.3, 0.7, 1.2], [-0.05, 0.05], [0.2, 0.35, 0.5, 0.8])
    )
    through = np.outer(np.ones_like(share), hull.origin * [1, 0, 0])
    through[:, 2] = hull.mesh.low[2] + share * (hull.mesh.high[2] - hull.mesh.low[2])
    moments = []
    for side in (STARBOARD, PORT):
        frames = water_frames(side * heel, pitch)
        under = immerse(hull, frames, np.einsum("pi,pi->p", frames[:, 2], through))
        moments.append(under.volume[:, None] * (under.centroid * [1, side, 1] - through))
    return bool(np.abs(moments[0] - moments[1]).max() < _SYMMETRY_TOLERANCE * hull.volume / 4)


@dataclass(frozen=True, eq=False)
class _Samples:
    """[case, knot] along the righting curves."""

    lever: Floats
    slope: Floats  # per degree
    rise: Floats
    level_share: Floats  # the cosine of the pitch


def _samples(attitudes: Attitude, sides: Floats) -> _Samples:
    return _Samples(
        np.nan_to_num(attitudes.gz) * sides,
        np.radians(attitudes.gz_rate),
        attitudes.rise,
        np.cos(attitudes.pitch),
    )


def _refined_levers(swept: Sweep, ends: Floats) -> Cubics:
    """Add knots where a deck edge or a chine bends a curve more sharply than a cubic follows."""
    flat = _samples(swept.attitudes, np.repeat(swept.sides, len(swept.heels)))
    samples = _Samples(*(swept.grid(getattr(flat, field.name)) for field in fields(flat)))
    levers = Cubics(swept.heels, samples.lever, samples.slope)
    suspect = swept.heels[:-1] < ends[:, None]
    for _ in range(_MOST_HALVINGS):
        rough = suspect & _is_rough(levers, samples, swept.fixed_pitch is None)
        spans = np.flatnonzero(rough.any(axis=0))
        if not len(spans):
            break
        middles = (levers.knots[spans] + levers.knots[spans + 1]) / 2
        # Curves that are smooth here get the new knot from their own cubic, which it leaves as is.
        added = _Samples(
            np.column_stack([levers.value(middle) for middle in middles]),
            np.column_stack([levers.slope(middle) for middle in middles]),
            np.zeros((len(ends), len(spans))),
            np.zeros((len(ends), len(spans))),
        )
        cases, columns = np.nonzero(rough[:, spans])
        attitudes = swept.at(cases, middles[columns])
        solved = np.isfinite(attitudes.gz)
        direct = _samples(attitudes, swept.sides[cases])
        merged = []
        for field in fields(samples):
            column = getattr(added, field.name)
            column[cases[solved], columns[solved]] = getattr(direct, field.name)[solved]
            merged.append(np.insert(getattr(samples, field.name), spans + 1, column, axis=1))
        samples = _Samples(*merged)
        levers = Cubics(np.insert(levers.knots, spans + 1, middles), samples.lever, samples.slope)
        suspect = np.insert(rough, spans + 1, rough[:, spans], axis=1)
    return levers


def _is_rough(levers: Cubics, samples: _Samples, free_trim: bool) -> Flags:
    def mean(values: Floats) -> Floats:
        return (values[:, :-1] + values[:, 1:]) / 2

    bend = mean(levers.slopes) * np.diff(levers.knots) - np.diff(levers.values)
    # The work done in heeling her is the rise of G above B.
    lost = np.radians(levers.span_areas) * mean(samples.level_share) - np.diff(samples.rise)
    return (np.abs(bend) > _BEND_TOLERANCE) | (free_trim & (np.abs(lost) > _AREA_TOLERANCE))
