"""A sweep's righting curves, with knots added until they follow the hull's."""

from dataclasses import dataclass, fields

import numpy as np

from booklet.basics.arrays import Flags, Floats
from booklet.statics.cubics import Cubics
from booklet.statics.curve import RightingCurve
from booklet.statics.equilibrium import Attitude
from booklet.statics.immersion_angles import immersion_angles
from booklet.statics.sweep import HeelSweep

# A span is halved until its cubic follows the true curve to about 0.2 mm, and its area agrees
# with the rise of G above B to what 0.05 mm of KG would change.
_BEND_TOLERANCE = 1e-3
_AREA_TOLERANCE = 5e-6
_MOST_HALVINGS = 5
# After so many halvings, the heels are finer than those of the liquids' tables.
_TABULATED_HALVINGS = 2


def righting_curve(swept: HeelSweep, flooding_points: Floats) -> RightingCurve:
    """The curves end where equilibrium is first lost. `flooding_points` is [point, xyz]."""
    solved = np.logical_and.accumulate(np.isfinite(swept.grid(swept.attitudes.gz)), axis=1)
    last_solved = swept.heels[np.maximum(solved.sum(axis=1) - 1, 0)]
    flooding_angle, point = immersion_angles(swept, flooding_points)
    # Where equilibrium is lost first, the curve ends there.
    flooding_angle[np.isnan(flooding_angle)] = np.inf
    gm = np.where(solved[:, 0], swept.grid(swept.attitudes.metacentric_height)[:, 0], np.nan)
    ends = np.minimum(last_solved, flooding_angle)
    if swept.half:
        levers = _refined_levers(swept.half, ends.reshape(-1, 2).max(axis=1))
        levers = levers.rows(np.arange(len(ends)) // 2)
    else:
        levers = _refined_levers(swept, ends)
    return RightingCurve(levers, gm, flooding_angle, point, last_solved)


@dataclass(frozen=True, eq=False)
class _Samples:
    """What was solved at each knot of the righting curves, as [case, knot]."""

    lever: Floats
    slope: Floats  # per degree
    rise: Floats  # BG, the height of G above B
    cos_pitch: Floats


def _samples(attitudes: Attitude, sides: Floats) -> _Samples:
    return _Samples(
        np.nan_to_num(attitudes.gz) * sides,
        np.radians(attitudes.gz_rate),
        attitudes.rise,
        np.cos(attitudes.pitch),
    )


def _unrefined(swept: HeelSweep) -> tuple[Cubics, _Samples]:
    flat = _samples(swept.attitudes, np.repeat(swept.sides, len(swept.heels)))
    samples = _Samples(*(swept.grid(getattr(flat, field.name)) for field in fields(flat)))
    return Cubics(swept.heels, samples.lever, samples.slope), samples


def _refined_levers(swept: HeelSweep, ends: Floats) -> Cubics:
    """Add knots where a deck edge or a chine bends a curve more sharply than a cubic follows."""
    suspect = swept.heels[:-1] < ends[:, None]
    levers, samples = _unrefined(swept)
    for halving in range(_MOST_HALVINGS):
        rough = suspect & _is_rough(levers, samples, swept.solver.area_is_rise_of_g)
        spans = np.flatnonzero(rough.any(axis=0))
        if not len(spans):
            break
        middles = (levers.knots[spans] + levers.knots[spans + 1]) / 2
        # Curves that are smooth here get the new knot from their own cubic, which it leaves as is.
        smooth = levers.at(middles)
        added = _Samples(smooth.values, smooth.slopes, *np.zeros((2, len(ends), len(spans))))
        order = np.argsort(np.concatenate([levers.knots, middles]))
        cases, columns = np.nonzero(rough[:, spans])
        attitudes = swept.at(cases, middles[columns], quickly=halving < _TABULATED_HALVINGS)
        solved = np.isfinite(attitudes.gz)
        direct = _samples(attitudes, swept.sides[cases])
        merged = []
        for field in fields(samples):
            column = getattr(added, field.name)
            column[cases[solved], columns[solved]] = getattr(direct, field.name)[solved]
            merged.append(np.hstack([getattr(samples, field.name), column]).take(order, axis=1))
        samples = _Samples(*merged)
        levers = Cubics(np.append(levers.knots, middles)[order], samples.lever, samples.slope)
        suspect = rough.repeat(1 + rough.any(axis=0), axis=1)
    return levers


def _is_rough(levers: Cubics, samples: _Samples, area_is_rise_of_g: bool) -> Flags:
    """Which spans need halving, as [case, span]. There are two tests.

    A span of width h, with levers y and slopes m at its ends, bends too sharply if |h·(m₀ + m₁)/2 −
    (y₁ − y₀)| > `_BEND_TOLERANCE`. That quantity is zero for a parabola.

    With free trim in still water, the work of heeling raises G above B (Moseley's formula), so that
    ∫GZ·cos θ dφ = BG₁ − BG₀. A cubic that misses this by more than `_AREA_TOLERANCE` has missed a
    bend between its knots.
    """

    def mean(values: Floats) -> Floats:
        return (values[:, :-1] + values[:, 1:]) / 2

    bend = mean(levers.slopes) * np.diff(levers.knots) - np.diff(levers.values)
    area_error = np.radians(levers.span_areas) * mean(samples.cos_pitch) - np.diff(samples.rise)
    return (np.abs(bend) > _BEND_TOLERANCE) | (
        area_is_rise_of_g & (np.abs(area_error) > _AREA_TOLERANCE)
    )
