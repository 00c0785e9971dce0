"""Where a vessel floats in still water when held at a heel, with its liquids level.

It is free to sink and to trim, so there are two conditions: the immersed volume is Δ / ρ, and G and
B lie in one vertical plane across the vessel. The level distance between them in that plane is GZ.
With a `Flooding`, B is the centre of the buoyancy that the damage leaves.
"""

from dataclasses import dataclass, replace

import numpy as np

from booklet.basics.arrays import Flags, Floats, Integers, dot, put, ratio, take
from booklet.geometry.frames import water_frames
from booklet.geometry.immersion import ACROSS, ALONG, UP, fill, immerse, topped_up
from booklet.model.vessel import Vessel
from booklet.statics.flooding import Flooding
from booklet.statics.liquid_tables import Placing
from booklet.statics.weights import Weights, level_liquids

# A Newton step below this, in radians or as a share of the hull's size, is applied to first
# order without cutting the hull again. The error left is about its square.
STEP_TOLERANCE = 2e-6
# Where the mean draught ∇ / A is under this share of the hull's size, the tolerance is tightened
# in proportion.
_USUAL_DEPTH = 0.02
# Slopes are read at the last cut, but levers are not. For a table of cross curves, this leaves
# about a hundred-millionth of the length, which is less than an STL file can hold. It must not
# serve for righting curves: as a catamaran's hull lifts, its slopes can raise a limit by 1 cm.
LEVER_TOLERANCE = 5e-5
# The tolerance for an attitude that is only to start others from.
ROUGH_TOLERANCE = 2e-3
# Two attitudes that disagree by more on the pitch between them lie on different branches.
_SAME_BRANCH = 0.01
# In radians: after a step of pitch under this, liquids need not be read from their tables again.
_SLIGHT_PITCH = 2e-4
_NEWTON_STEPS = 7
_BRACKETED_STEPS = 80
LONGEST_PITCH_STEP = 0.15  # radians: the waterplane says little about a greater change
ON_END = float(np.radians(89.0))
# In radians: a flooded vessel that still trims further, this near to its steepest pitch, plunges.
_NEARLY_PLUNGED = 0.01


@dataclass(frozen=True, eq=False)
class Attitude:
    """One row for each case. Angles are in radians, and rates are per radian of heel."""

    heel: Floats
    pitch: Floats
    pitch_rate: Floats
    pitch_stiffness: Floats  # GML, the trimming lever per radian of pitch; 0 if it is not known
    # [case, the sea then each tank, xyz]: the centroid of each surface. Any floodwater's is last.
    surfaces: Floats
    gz: Floats  # NaN where no equilibrium was found
    gz_rate: Floats
    rise: Floats  # BG, the height of G above B
    metacentric_height: Floats  # from the waterplane's inertia, less that of the liquids
    gravity: Floats  # [case, xyz]


@dataclass(frozen=True, eq=False)
class _Trial:
    """An attitude after one Newton step, and how far that step went."""

    attitude: Attitude
    trimming_lever: Floats
    pitch_step: Floats
    sinkage_step: Floats
    shallowness: Floats  # how much more a step counts than in a usual hull
    liquid_inertia: Floats  # as from `level_liquids`


def solve_equilibrium(
    vessel: Vessel,
    weights: Weights,
    heel: Floats,
    near: Attitude | None = None,
    fixed_pitch: float | None = None,
    tolerance: float = STEP_TOLERANCE,
    flooding: Flooding | None = None,
    placing: Placing = "cut",
    heeled_tolerance: float = 0.0,
) -> Attitude:
    """Solve each case at its heel in radians, starting from a nearby attitude if one is known.

    Newton's method moves the sinkage and the pitch together. A case whose step is too long, or that
    does not converge, is solved again by `_bracket`. `heeled_tolerance` may allow more where the
    vessel is not upright, so that GM is not affected.
    """
    free = fixed_pitch is None
    if near is None:
        pitch = np.full(len(heel), fixed_pitch or 0.0)
        surface_count = 1 + weights.liquids.shape[1] + (flooding is not None)
        surfaces = np.full((len(heel), surface_count, 3), np.nan)
    else:
        change = near.pitch_rate * (heel - near.heel)
        pitch = near.pitch + np.clip(change, -LONGEST_PITCH_STEP, LONGEST_PITCH_STEP)
        surfaces = near.surfaces
    trial = _try(vessel, weights, flooding, heel, pitch, surfaces, free, near is None, placing)
    found = trial.attitude
    rows = np.arange(len(heel))
    hard = np.zeros(len(heel), dtype=bool)
    tolerances = np.full(len(heel), tolerance)
    tolerances[heel != 0] = max(tolerance, heeled_tolerance)
    for count in range(_NEWTON_STEPS + 1):
        step = np.maximum(np.abs(trial.pitch_step), np.abs(trial.sinkage_step))
        going = step * trial.shallowness > tolerances[rows]
        lost = going & ((step > LONGEST_PITCH_STEP) | (count == _NEWTON_STEPS))
        hard[rows[lost]] = True
        rows = rows[going & ~lost]
        if not len(rows):
            break
        start = found.pitch[rows], found.surfaces[rows]
        own, frozen = take(weights, rows), None
        if placing == "read":
            own, frozen = _frozen_where_slight(own, trial, going & ~lost)
        cases = own, flooding and flooding.rows(rows)
        trial = _try(vessel, *cases, heel[rows], *start, free, False, placing, frozen)
        put(found, rows, trial.attitude)
    if hard.any():
        cases = take(weights, hard), flooding and flooding.rows(hard)
        put(found, hard, _bracket(vessel, *cases, heel[hard], pitch[hard], surfaces[hard], free))
    if flooding:
        plunged = np.abs(found.pitch) > flooding.steepest_pitch
        found.gz[plunged] = np.nan
        found.pitch[plunged] = pitch[plunged]
    return found


def _frozen_where_slight(weights: Weights, trial: _Trial, going: Flags) -> tuple[Weights, Floats]:
    """The cases that go on from a trial, with their liquids fixed if the pitch has hardly changed.

    A pitch δθ runs the liquids, and so moves G by −δθ·Σρ·i / Δ: forward for the longitudinal
    inertias i, and to port for the products. Those sums are returned too, and are 0 for the rest.
    """
    attitude, step = trial.attitude, trial.pitch_step[going]
    is_slight = np.abs(step)[:, None] < _SLIGHT_PITCH
    inertia = trial.liquid_inertia[going] * is_slight
    frames = water_frames(attitude.heel[going], attitude.pitch[going])
    run = np.einsum("p,pi,pij->pj", step, inertia[:, :UP], frames[:, :UP])
    moment = weights.displacement[:, None] * (attitude.gravity[going] - run)
    fixed_moment = np.where(is_slight, moment, weights.fixed_moment)
    liquids = weights.liquids * ~is_slight
    return replace(weights, fixed_moment=fixed_moment, liquids=liquids), inertia


def start_between(near: Attitude, far: Attitude, heel: Floats) -> Attitude:
    """A first guess at heels between two solved attitudes.

    The pitch and the level of each surface follow the cubic that has their values and rates at both
    attitudes. Where the two are not on one smooth path, the guess is the `near` one.
    """
    span = far.heel - near.heel
    share = ratio(heel - near.heel, span)
    rest = 1 - share
    # Of the value and the rate at the near end, then at the far end.
    weights = np.array(
        [
            rest**2 * (1 + 2 * share),
            share * rest**2 * span,
            share**2 * (1 + 2 * rest),
            -(share**2) * rest * span,
        ]
    )
    pitch = (weights * [near.pitch, near.pitch_rate, far.pitch, far.pitch_rate]).sum(axis=0)
    levels = (weights[..., None] * [*surface_levels(near), *surface_levels(far)]).sum(axis=0)
    up = water_frames(heel, pitch)[:, None, UP]
    surfaces = near.surfaces + share[:, None, None] * (far.surfaces - near.surfaces)
    surfaces += (levels - dot(up, surfaces))[..., None] * up
    smooth = np.abs(pitch - near.pitch - near.pitch_rate * share * span) < _SAME_BRANCH
    smooth &= (share > 0) & (share < 1) & np.isfinite(near.gz + far.gz)
    return replace(
        near,
        heel=np.where(smooth, heel, near.heel),
        pitch=np.where(smooth, pitch, near.pitch),
        surfaces=np.where(smooth[:, None, None], surfaces, near.surfaces),
    )


def retrimmed(attitude: Attitude, gravity: Floats) -> Attitude:
    """A first guess for the same displacements with G moved, which saves a cut of the hull.

    If G moves forward by a and up by b, the pitch changes by −a / (GML − b).
    """
    frames = water_frames(attitude.heel, attitude.pitch)
    forward, _, up = np.einsum("pij,pj->ip", frames, gravity - attitude.gravity)
    stiffness = attitude.pitch_stiffness - up
    step = -ratio(forward, stiffness)
    trusted = (attitude.pitch_stiffness > 0) & (stiffness > 0) & (np.abs(step) < _SAME_BRANCH)
    return replace(attitude, pitch=attitude.pitch + np.where(trusted, step, 0.0))


def mirrored(attitude: Attitude) -> Attitude:
    """The attitude heeled the other way, for a hull and a load that are the same on both sides."""
    across = np.array([1, -1, 1])
    return replace(
        attitude,
        heel=-attitude.heel,
        pitch_rate=-attitude.pitch_rate,
        surfaces=attitude.surfaces * across,
        gz=-attitude.gz,
        gravity=attitude.gravity * across,
    )


def surface_levels(attitude: Attitude) -> tuple[Floats, Floats]:
    """Each surface's height above the origin, and its rate with heel, as [case, surface].

    A plane that keeps the volume under it turns about the centroid of its own surface.
    """
    frames = water_frames(attitude.heel, attitude.pitch)
    along, across, up = (frames @ attitude.surfaces.swapaxes(1, 2)).swapaxes(0, 1)
    return up, attitude.pitch_rate[:, None] * along + np.cos(attitude.pitch)[:, None] * across


def _bracket(
    vessel: Vessel,
    weights: Weights,
    flooding: Flooding | None,
    heel: Floats,
    pitch: Floats,
    surfaces: Floats,
    free: bool,
) -> Attitude:
    """The slow, sure way: hold the volume exactly, and close a bracket on the pitch.

    The pitch always moves the way that the trimming lever turns the vessel, so the equilibrium
    found is stable in pitch. GZ is NaN where there is none short of standing on end.
    """
    steepest = flooding.steepest_pitch if flooding else ON_END
    low, high = np.full(len(heel), -steepest), np.full(len(heel), steepest)
    tried = pitch.copy()
    rows = np.arange(len(heel))
    trial = _try(vessel, weights, flooding, heel, tried, surfaces, free, exact_volume=True)
    found = trial.attitude
    for count in range(_BRACKETED_STEPS):
        going = np.abs(trial.pitch_step) * trial.shallowness > STEP_TOLERANCE
        if flooding:
            further = -np.sign(trial.trimming_lever) * tried[rows]
            plunged = going & (further > steepest - _NEARLY_PLUNGED)
            _give_up(found, rows[plunged], pitch)
            going &= ~plunged
        rows = rows[going]
        lever = trial.trimming_lever[going]
        step = trial.pitch_step[going]
        if not len(rows):
            return found
        low[rows] = np.where(lever < 0, tried[rows], low[rows])
        high[rows] = np.where(lever < 0, high[rows], tried[rows])
        newton = tried[rows] + np.clip(step, -LONGEST_PITCH_STEP, LONGEST_PITCH_STEP)
        trusted = (newton > low[rows]) & (newton < high[rows]) & (count < 20 or count % 2 == 0)
        tried[rows] = np.where(trusted, newton, (low[rows] + high[rows]) / 2)
        start = tried[rows], found.surfaces[rows]
        cases = take(weights, rows), flooding and flooding.rows(rows)
        trial = _try(vessel, *cases, heel[rows], *start, free, exact_volume=True)
        put(found, rows, trial.attitude)
    _give_up(found, rows[np.abs(trial.pitch_step) * trial.shallowness > STEP_TOLERANCE], pitch)
    return found


def _give_up(found: Attitude, failed: Integers, first_pitch: Floats) -> None:
    found.gz[failed] = np.nan
    found.pitch[failed] = first_pitch[failed]
    found.pitch_rate[failed] = 0.0


def _try(
    vessel: Vessel,
    weights: Weights,
    flooding: Flooding | None,
    heel: Floats,
    pitch: Floats,
    surfaces: Floats,
    free: bool,
    exact_volume: bool,
    placing: Placing = "cut",
    frozen: Floats | None = None,
) -> _Trial:
    """Cut the hull once and take a Newton step, whose Jacobian the waterplane gives exactly.

    In the water's axes, let G lie l forward of B, GZ to port of it and BG above it. Let BML, C and
    BM be the waterplane's longitudinal, product and transverse inertias over ∇, each less the
    liquids' Σρ·i / Δ. With GML = BML − BG, a heel φ and a pitch θ:

        δθ = −l / GML, which changes GZ by C·δθ
        dθ/dφ = −(C·cos θ − GZ·sin θ) / GML
        dGZ/dφ = (BM − BG)·cos θ + l·sin θ + C·dθ/dφ

    Unless `exact_volume`, the volume is made up by a thin layer at the waterplane. `frozen` is the
    Σρ·i / Δ of liquids that `weights` holds as fixed.
    """
    hull = vessel.shape.solid
    frames = water_frames(heel, pitch)
    volume = weights.displacement / vessel.water_density
    floodwater = []
    if flooding:
        immersed, sinkage_step, inside = flooding.buoyancy(
            hull, frames, volume, surfaces[:, [0, -1]], exact_volume
        )
        floodwater = [inside[:, None]]
        surfaces = surfaces[:, :-1]
    elif exact_volume:
        immersed = fill(hull, frames, volume, surfaces[:, 0])
        sinkage_step = np.zeros(len(heel))
    else:
        immersed = immerse(hull, frames, dot(frames[:, UP], surfaces[:, 0]))
        sinkage_step = ratio(volume - immersed.volume, immersed.area, np.inf) / hull.size
        immersed = topped_up(immersed, frames, volume)
    gravity, liquid_inertia, liquid_surfaces = level_liquids(
        vessel, weights, frames, surfaces[:, 1:], placing
    )
    if frozen is not None:
        liquid_inertia += frozen
    along, coupling, across = (immersed.inertia / volume[:, None] - liquid_inertia).T
    lever, gz, rise = np.einsum("pij,pj->ip", frames, gravity - immersed.centroid)

    stiffness = along - rise
    stable = free & (stiffness > 0)
    # Where GML ≤ 0, Newton's step leads to an unstable equilibrium: follow the lever instead.
    downhill = np.where(free & (np.abs(lever) > 1e-12 * hull.size), -np.sign(lever), 0.0)
    pitch_step = np.where(stable, -ratio(lever, stiffness), downhill)
    turning = coupling * np.cos(pitch) - gz * np.sin(pitch)
    pitch_rate = np.where(stable, -ratio(turning, stiffness), 0.0)
    attitude = Attitude(
        heel=heel.copy(),
        pitch=pitch + pitch_step,
        pitch_rate=pitch_rate,
        pitch_stiffness=np.where(stable, stiffness, 0.0),
        surfaces=np.concatenate(
            [immersed.surface_centroid[:, None], liquid_surfaces, *floodwater], axis=1
        ),
        gz=gz + coupling * pitch_step,
        gz_rate=(across - rise) * np.cos(pitch) + lever * np.sin(pitch) + coupling * pitch_rate,
        rise=rise,
        metacentric_height=across - rise,
        gravity=gravity,
    )
    shallowness = np.maximum(_USUAL_DEPTH * hull.size * immersed.area / volume, 1)
    return _Trial(attitude, lever, pitch_step, sinkage_step, shallowness, liquid_inertia)


def heights_above_water(attitude: Attitude, points: Floats) -> tuple[Floats, Floats]:
    """The points' heights above the water in m, and their rates in m/rad, as [case, point].

    For a point a forward of the centre of flotation and b to port of it, in the water's axes, the
    rate is a·dθ/dφ + b·cos θ.
    """
    frames = water_frames(attitude.heel, attitude.pitch)
    rates = attitude.pitch_rate[:, None] * frames[:, ALONG]
    rates += np.cos(attitude.pitch)[:, None] * frames[:, ACROSS]
    centre = attitude.surfaces[:, 0]
    height, rate = (axis @ points.T - dot(axis, centre)[:, None] for axis in (frames[:, UP], rates))
    return height, rate
