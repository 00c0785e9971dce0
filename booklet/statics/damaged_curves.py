"""The righting curves of a batch of flooded cases, with what the damage rules measure on them."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from booklet.basics.arrays import Flags, Floats, Integers, ratio, take
from booklet.geometry.frames import water_frames
from booklet.geometry.immersion import ALONG, UP
from booklet.model.vessel import Vessel
from booklet.statics.cubics import Cubics
from booklet.statics.curve import RightingCurve
from booklet.statics.damaged import CLEAR, FloodedSolver, sinks
from booklet.statics.equilibrium import surface_levels
from booklet.statics.particulars import WATERLINE_STEP, DryLine, Flooded
from booklet.statics.righting import righting_curve
from booklet.statics.sweep import HEEL_STEP, PORT, HeelSweep, sweep_heels
from booklet.statics.weights import Weights
from booklet.statics.worst_fill import worst_fill_levers

# Heights of points are found this many at a time, to bound the memory used.
_HEIGHTS_AT_ONCE = 200_000

# Points, as [point, xyz], and those that do not count, as [case, point].
Counted = tuple[Floats, Flags]


def damaged_curves(
    solver: FloodedSolver,
    sides: Floats,
    last_heel: float,
    unprotected: Floats,
    lines: Mapping[DryLine, Counted],
    brief: bool,
) -> tuple[RightingCurve, Floats]:
    """The curves, corrected for free surface, and each one's least and greatest pitch.

    A case that sinks or plunges has no levers and a NaN for GM, which fails every clause. With
    `brief`, the curves mean nothing past the downflooding angle.
    """
    vessel = solver.vessel
    weights = solver.weights
    (afloat,) = np.isfinite(solver.upright.gz).nonzero()
    waterline_heels = np.arange(0.0, last_heel + WATERLINE_STEP / 2, WATERLINE_STEP)
    count = len(sides)

    def whole(values: Floats, otherwise: float = np.nan) -> Floats:
        found = np.full((count, *values.shape[1:]), float(otherwise))
        found[afloat] = values
        return found

    if not len(afloat):
        nothing = np.zeros((0, len(waterline_heels)))
        none = nothing[:, 0]
        levers = Cubics(waterline_heels, nothing, nothing)
        curve = RightingCurve(levers, none, none, none.astype(np.intp), none)
        draughts = trims = nothing
        heights = dict.fromkeys(lines, (nothing, nothing))
        pitches = nothing[:, :2]
    else:
        until_wet = [unprotected] if brief else []
        swept = sweep_heels(solver.rows(afloat), sides[afloat], last_heel, until_wet=until_wet)
        curve = _corrected(vessel, take(weights, afloat), swept, righting_curve(swept, unprotected))
        counted = {line: (points, ignored[afloat]) for line, (points, ignored) in lines.items()}
        draughts, trims, heights = _waterlines(vessel, swept, waterline_heels, counted)
        pitch = swept.grid(swept.attitudes.pitch)
        pitch = np.where(swept.heels < curve.end[:, None] + HEEL_STEP, pitch, pitch[:, :1])
        pitches = np.c_[pitch.min(axis=1), pitch.max(axis=1)]
    flooded = Flooded(
        stage=1.0,
        sinks=sinks(vessel, weights, solver.flooding),
        intact_displacement=weights.displacement,
        draughts=whole(draughts),
        trims=whole(trims),
        heights={line: (whole(least), whole(rate)) for line, (least, rate) in heights.items()},
        rows=np.arange(count),
        rise=np.zeros(count),
    )
    every = RightingCurve(
        Cubics(curve.levers.knots, whole(curve.levers.values, 0), whole(curve.levers.slopes, 0)),
        gm=whole(curve.gm),
        flooding_angle=whole(curve.flooding_angle, np.inf),
        flooding_point=whole(curve.flooding_point.astype(float), 0).astype(np.intp),
        last_solved=whole(curve.last_solved, 0),
        flooded=flooded,
    )
    return every, whole(pitches, 0)


def _corrected(
    vessel: Vessel, weights: Weights, swept: HeelSweep, curve: RightingCurve
) -> RightingCurve:
    """With the free surfaces that the rules count beyond the real ones, as in `flotation.heel`.

    What a tank costs at its worst fill is found at level trim, and so only once for each loading.
    """
    upright, when_heeled = weights.surface_moments.T / weights.displacement
    curve = replace(curve.shifted(when_heeled), gm=curve.gm - upright)
    if not weights.at_greatest.any():
        return curve
    values, slopes = np.zeros((2, len(upright), len(swept.heels)))
    for tank in np.flatnonzero(weights.at_greatest.any(axis=0)):
        cases = np.flatnonzero(weights.at_greatest[:, tank])
        states = 1j * weights.liquids[cases, tank] + (swept.sides[cases] == PORT)
        _, firsts, same = np.unique(states, return_index=True, return_inverse=True)
        some = take(weights, cases[firsts])
        some.at_greatest[:] = np.arange(some.at_greatest.shape[1]) == tank
        some.displacement[:] = 1.0
        sides = swept.sides[cases[firsts]]
        moments = worst_fill_levers(vessel, some, sides, np.zeros(len(sides)), swept.heels)
        values[cases] += moments.values[same]
        slopes[cases] += moments.slopes[same]
    mass = weights.displacement[:, None]
    loss = Cubics(swept.heels, values / mass, slopes / mass).at(curve.levers.knots)
    levers = curve.levers.less(loss.values, loss.slopes)
    return replace(curve, levers=levers, gm=curve.gm - np.degrees(loss.slopes[:, 0]))


def _waterlines(
    vessel: Vessel, swept: HeelSweep, heels: Floats, lines: Mapping[DryLine, Counted]
) -> tuple[Floats, Floats, dict[DryLine, tuple[Floats, Floats]]]:
    """The draught, the trim and each line's height, as [case, heel], from cubics through the sweep.

    Raising G by a moves it aft by a·sin θ·cos φ in the water's axes, and so adds that over GML to
    the pitch θ. A point rises by this, times its distance forward of the centre of flotation.
    """
    attitudes = swept.attitudes
    per_degree = np.radians(swept.sides)[:, None]

    def smooth(values: Floats, rates: Floats) -> Floats:
        slopes = swept.grid(rates) * per_degree
        return Cubics(swept.heels, swept.grid(values), slopes).values_at(heels)

    def nearest(values: Floats) -> Floats:
        return swept.grid(values)[:, np.round(heels / HEEL_STEP).astype(np.intp)]

    level, level_rate = surface_levels(attitudes)
    level = smooth(level[:, 0], level_rate[:, 0]).ravel()
    pitch = smooth(attitudes.pitch, attitudes.pitch_rate).ravel()
    heel = (per_degree * heels).ravel()
    frames = water_frames(heel, pitch)
    up = frames[:, UP]
    shape = len(swept.sides), len(heels)
    draughts = ratio(level - up[:, 0] * vessel.length_bp / 2, up[:, 2])
    trims = vessel.length_bp * ratio(up[:, 0], up[:, 2])
    pitch_per_rise = ratio(np.sin(pitch) * np.cos(heel), nearest(attitudes.pitch_stiffness).ravel())
    flotation = nearest(attitudes.surfaces[:, 0]).reshape(-1, 3)
    heights = {}
    for line, (points, ignored) in lines.items():
        lowest = _lowest(up, points, ignored.repeat(len(heels), axis=0) if ignored.any() else None)
        height = np.einsum("pi,pi->p", up, points[lowest]) - level
        height = np.where(ignored.all(axis=1).repeat(len(heels)), CLEAR, height)
        forward = np.einsum("pi,pi->p", frames[:, ALONG], points[lowest] - flotation)
        least = np.minimum.accumulate(height.reshape(shape), axis=1)
        heights[line] = least, (forward * pitch_per_rise).reshape(shape)
    return draughts.reshape(shape), trims.reshape(shape), heights


def _lowest(up: Floats, points: Floats, ignored: Flags | None) -> Integers:
    """For each upward direction, the number of the lowest point that counts."""
    found = np.zeros(len(up), dtype=np.intp)
    at_once = _HEIGHTS_AT_ONCE // len(points) + 1
    for start in range(0, len(up), at_once):
        rows = np.s_[start : start + at_once]
        heights = up[rows] @ points.T
        found[rows] = (heights if ignored is None else heights + CLEAR * ignored[rows]).argmin(
            axis=1
        )
    return found
