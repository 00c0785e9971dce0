"""Where a vessel floats on a wave when held at a heel, free to sink and trim."""

from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from booklet.basics.arrays import Flags, Floats, Integers, dot, join, put, ratio, take
from booklet.basics.errors import InputError
from booklet.basics.parallel import Part, run_together
from booklet.geometry.frames import water_frames
from booklet.geometry.immersion import UP, fill
from booklet.geometry.trochoid import Trochoid
from booklet.geometry.wave_immersion import (
    RISE,
    ROLL,
    TILT,
    Slabs,
    anchors_at,
    cut_slabs,
    heights_above,
    immerse_in_wave,
    slab_count,
)
from booklet.model.vessel import Vessel
from booklet.statics.equilibrium import LONGEST_PITCH_STEP, Attitude
from booklet.statics.weights import Weights, level_liquids

# Looser than in still water, since the slabs follow the wave less closely than this anyway.
WAVE_TOLERANCE = 1e-5
# GM is read at the last cut, so the upright attitude is held to this share of the tolerance.
_UPRIGHT_SHARE = 0.2
# A radian of pitch moves the waterline by this share of the length, as a root mean square.
_SINKAGE_PER_PITCH = 12**-0.5
# Enough for fifty breaking waves along the hull. Time and memory grow with the count.
_MOST_SLABS = 300
# Newton's method needs three or four steps. After this many, it is no longer trusted alone.
_NEWTON_STEPS = 8
# Room for sixty changes of pitch, with the sinkage solved in five steps at each.
_MOST_STEPS = 300
# The waterplane says little about sinkage beyond this share of the hull's size.
_LONGEST_SINKAGE_STEP = 0.02
# The pitch is kept to this share of that at which the sections would lie along the wave's flank.
# In still water that is 89°, with the vessel standing on end.
_ON_END = 89 / 90
# A batch is shared with a second process once its cases times the slabs come to this.
_WORTH_SHARING = 70_000
# The search for a limit floats one hull on the same wave many times.
_slabs = lru_cache(maxsize=2)(cut_slabs)


@dataclass(frozen=True, eq=False)
class Waves:
    """One wave, with its crest placed separately for each case."""

    shape: Trochoid
    crests: Floats  # the x of one, for each case

    def rows(self, chosen: Integers) -> "Waves":
        return Waves(self.shape, self.crests[chosen])


@dataclass(frozen=True, eq=False)
class HullOnWave:
    """A hull made ready for one wave. It serves any weights, heels and crests."""

    vessel: Vessel
    wave: Trochoid
    slabs: Slabs


@dataclass(frozen=True, eq=False)
class _Cut:
    """Where the hull was placed on the wave, and what lay under it. The weights play no part."""

    place: Floats  # [case, crest then heel, pitch and level]
    sums: Floats  # these two are as in `WaveImmersion`
    gains: Floats


@dataclass(frozen=True, eq=False)
class WaveAttitude(Attitude):
    """The water's point in `surfaces` is the one about which `level` turns, to keep the volume.

    It stands for the centre of flotation, so the first guesses of `equilibrium.py` serve here too.
    """

    level: Floats  # of the middle of the wave, above the baseline at the crest
    level_rate: Floats
    # The fields of the last `_Cut`, from which the attitude is one short step.
    cut_place: Floats
    cut_sums: Floats
    cut_gains: Floats


@dataclass(frozen=True, eq=False)
class _Trial:
    """An attitude after one Newton step, and how far that step went."""

    attitude: WaveAttitude
    shortfall: Floats  # of volume
    sinkage_step: Floats  # in metres, at the pitch tried
    trimming_lever: Floats
    pitch_step: Floats
    level_per_pitch: Floats


@dataclass(frozen=True, eq=False)
class _Search:
    """For each case, the value to try next and the bracket that holds the answer."""

    value: Floats
    low: Floats
    high: Floats
    steps: Floats


def hull_on_wave(vessel: Vessel, wave: Trochoid) -> HullOnWave:
    hull = vessel.shape.solid
    say = vessel.units.say_length
    if not (0 < wave.rolling_radius < np.inf and wave.height >= 0):
        raise InputError("wave: give a length of more than zero, and a height of zero or more.")
    if wave.steepness >= 1:
        raise InputError(
            f"wave: a trochoid {say(wave.length)} long must be less than "
            f"{say(wave.length / np.pi)} high, not {say(wave.height)}. Real waves break at about "
            "a seventh of their length."
        )
    # However low the wave, its phase is lost in rounding if it is short enough.
    if wave.length < WAVE_TOLERANCE * hull.size or slab_count(hull, wave) > _MOST_SLABS:
        raise InputError(
            f"{vessel.source}: a wave {say(wave.length)} long is too short to follow along a hull "
            f"of {say(hull.size)}. Give a longer one: those near her own length matter most."
        )
    return HullOnWave(vessel, wave, _slabs(hull, slab_count(hull, wave)))


def nearest_crests(on_wave: HullOnWave, crests: Floats) -> Floats:
    """The crests moved by whole wavelengths, to lie within half a wavelength of amidships."""
    length = on_wave.wave.length
    return crests - length * np.floor((crests - on_wave.vessel.length_bp / 2) / length + 0.5)


def solve_in_halves(
    on_wave: HullOnWave,
    weights: Weights,
    crests: Floats,
    heel: Floats,
    near: WaveAttitude | None,
    fixed_pitch: float | None,
    tolerance: float,
) -> WaveAttitude:
    """As `solve_on_wave`, with a large batch shared between two cores."""

    def solve(rows: slice) -> WaveAttitude:
        cases = take(weights, rows), crests[rows], heel[rows], near and take(near, rows)
        return solve_on_wave(on_wave, *cases, fixed_pitch, tolerance)

    if len(heel) * len(on_wave.slabs.ends) < _WORTH_SHARING:
        return solve(np.s_[:])
    middle = len(heel) // 2
    halves = [Part(partial(solve, rows)) for rows in (np.s_[:middle], np.s_[middle:])]
    run_together(halves)
    return join([half.result for half in halves])


def solve_on_wave(
    on_wave: HullOnWave,
    weights: Weights,
    crests: Floats,
    heel: Floats,
    near: WaveAttitude | None = None,
    fixed_pitch: float | None = None,
    tolerance: float = WAVE_TOLERANCE,
) -> WaveAttitude:
    """Solve each case at its heel in radians, starting from a nearby attitude if one is known.

    The conditions are those of `equilibrium.py`, with the buoyancy taken as that of the volume
    under the wave's surface. Sinkage and pitch move together while Newton's steps are short.
    Otherwise the sinkage is solved first, and the pitch then moves the way that the trimming lever
    turns the vessel. Each is kept inside a bracket. GZ is NaN where no equilibrium is found.

    `tolerance` is how far the last step may move the waterline, as a share of the hull's size.
    """
    hull = on_wave.vessel.shape.solid
    free = fixed_pitch is None
    steepest = _ON_END * on_wave.wave.greatest_tilt
    if fixed_pitch is not None and abs(fixed_pitch) > steepest:
        raise InputError(
            f"{on_wave.vessel.source}: at that trim the wave would overhang her sections. "
            "Give less trim, or a lower wave."
        )
    start, surfaces = _start(on_wave, weights, heel, near, fixed_pitch)
    anchors = anchors_at(crests)
    reach = np.linalg.norm(anchors - hull.origin, axis=1) + hull.size + on_wave.wave.height
    first_pitch = np.clip(start, -steepest, steepest)
    first_level = dot(water_frames(heel, first_pitch)[:, UP], surfaces[:, 0] - anchors)
    cut = _first_cut(on_wave, crests, heel, first_pitch, first_level.clip(-reach, reach), near)
    _, _, first_pitch, first_level = cut.place.T
    pitch = _search(first_pitch, steepest)
    level = _search(first_level, reach)
    trial = _try(on_wave, weights, cut, surfaces, free)
    found = trial.attitude
    rows = np.arange(len(heel))
    solved = np.zeros(len(heel), dtype=bool)
    tolerances = np.where(heel == 0, _UPRIGHT_SHARE * tolerance, tolerance)
    for count in range(_MOST_STEPS):
        sinkage = np.abs(trial.sinkage_step) / hull.size
        turn = np.abs(trial.pitch_step)
        displaces_enough = sinkage <= WAVE_TOLERANCE
        solved[rows] = np.maximum(sinkage, _SINKAGE_PER_PITCH * turn) <= tolerances[rows]
        short = (sinkage < _LONGEST_SINKAGE_STEP) & (turn < LONGEST_PITCH_STEP)
        turning = displaces_enough | (short & (count < _NEWTON_STEPS))

        _narrow(level, rows, trial.shortfall > 0)
        _advance(level, rows[~turning], trial.sinkage_step[~turning])
        _narrow(pitch, rows[displaces_enough], trial.trimming_lever[displaces_enough] < 0)
        turned = rows[turning]
        before = pitch.value[turned]
        step = np.clip(trial.pitch_step[turning], -LONGEST_PITCH_STEP, LONGEST_PITCH_STEP)
        if free:
            # A step past the end tries the end itself, which shows at once if there is no answer.
            end = steepest - WAVE_TOLERANCE / 2
            _advance(pitch, turned, np.clip(before + step, -end, end) - before)
        change = trial.level_per_pitch[turning] * (pitch.value[turned] - before)
        levels = level.value[turned] + trial.sinkage_step[turning] + change
        put(level, turned, _search(levels, reach[turned]))

        on_end = free & (np.maximum(pitch.low, -pitch.high) > steepest - WAVE_TOLERANCE)
        rows = np.flatnonzero(~solved & ~on_end)
        if not len(rows):
            break
        cut = _cut(on_wave, crests[rows], heel[rows], pitch.value[rows], level.value[rows])
        trial = _try(on_wave, take(weights, rows), cut, found.surfaces[rows], free)
        put(found, rows, trial.attitude)
    for values in (found.gz, found.gz_rate, found.metacentric_height):
        values[~solved] = np.nan
    # A failure is left where it began, so that the next heel does not start from a wild attitude.
    found.pitch[~solved] = start[~solved]
    found.surfaces[~solved] = surfaces[~solved]
    found.pitch_rate[~solved] = 0.0
    found.cut_place[~solved] = np.nan
    return found


def heights_above_wave(
    wave: Trochoid, crests: Floats, attitude: WaveAttitude, points: Floats
) -> tuple[Floats, Floats]:
    """The points' heights above the wave in m, and their rates in m/rad, as [case, point]."""
    frames = water_frames(attitude.heel, attitude.pitch)
    heights, rates = heights_above(wave, frames, crests, attitude.level, points)
    following = (
        rates[RISE] * attitude.level_rate[:, None] + rates[TILT] * attitude.pitch_rate[:, None]
    )
    return heights, rates[ROLL] + following


def _start(
    on_wave: HullOnWave,
    weights: Weights,
    heel: Floats,
    near: WaveAttitude | None,
    fixed_pitch: float | None,
) -> tuple[Floats, Floats]:
    """A first pitch, and `Attitude.surfaces` with the water's point at the middle of the wave."""
    if near is None:
        vessel = on_wave.vessel
        pitch = np.full(len(heel), fixed_pitch or 0.0)
        volume = weights.displacement / vessel.water_density
        still = fill(vessel.shape.solid, water_frames(heel, pitch), volume)
        surfaces = np.full((len(heel), 1 + weights.liquids.shape[1], 3), np.nan)
        surfaces[:, 0] = still.surface_centroid
        return pitch, surfaces
    change = near.pitch_rate * (heel - near.heel)
    return near.pitch + np.clip(change, -LONGEST_PITCH_STEP, LONGEST_PITCH_STEP), near.surfaces


def _cut(on_wave: HullOnWave, crests: Floats, heel: Floats, pitch: Floats, level: Floats) -> _Cut:
    under = immerse_in_wave(on_wave.slabs, on_wave.wave, water_frames(heel, pitch), crests, level)
    return _Cut(np.column_stack([crests, heel, pitch, level]), under.sums, under.gains)


def _first_cut(
    on_wave: HullOnWave,
    crests: Floats,
    heel: Floats,
    pitch: Floats,
    level: Floats,
    near: WaveAttitude | None,
) -> _Cut:
    """The cut at each first guess, unless `near` already has one at that crest and heel.

    That gives a Newton step for nothing, and if G has hardly moved it is the only one needed.
    """
    if near is None:
        return _cut(on_wave, crests, heel, pitch, level)
    cut = _Cut(near.cut_place.copy(), near.cut_sums.copy(), near.cut_gains.copy())
    new = (cut.place[:, 0] != crests) | (cut.place[:, 1] != heel)
    put(cut, new, _cut(on_wave, crests[new], heel[new], pitch[new], level[new]))
    return cut


def _search(value: Floats, reach: Floats | float) -> _Search:
    high = np.full(len(value), reach)
    return _Search(np.clip(value, -high, high), -high, high, np.zeros(len(value)))


def _narrow(search: _Search, rows: Integers, too_low: Flags) -> None:
    search.low[rows[too_low]] = search.value[rows[too_low]]
    search.high[rows[~too_low]] = search.value[rows[~too_low]]


def _advance(search: _Search, rows: Integers, step: Floats) -> None:
    low = search.low[rows]
    high = search.high[rows]
    steps = search.steps[rows]
    newton = search.value[rows] + step
    # A forced halving now and then guarantees that the bracket closes.
    trusted = (newton > low) & (newton < high) & ((steps < 2 * _NEWTON_STEPS) | (steps % 2 == 0))
    search.value[rows] = np.where(trusted, newton, (low + high) / 2)
    search.steps[rows] += 1


def _try(on_wave: HullOnWave, weights: Weights, cut: _Cut, surfaces: Floats, free: bool) -> _Trial:
    """Take a Newton step from a cut, whose Jacobian the water's surface gives.

    The steps and rates are those of `equilibrium._try`. In place of the waterplane's inertias, they
    use the rate at which tilt and roll move B, with the level following so as to keep the volume.
    """
    crests, heel, pitch, level = cut.place.T
    frames = water_frames(heel, pitch)
    anchors = anchors_at(crests)
    volume = cut.sums[:, 0]
    volume_gains = cut.gains[:, 0]
    area = volume_gains[:, RISE]
    needed = weights.displacement / on_wave.vessel.water_density
    centre, inertia, liquid_surfaces = level_liquids(
        on_wave.vessel, weights, frames, surfaces[:, 1:]
    )
    gravity = np.einsum("pij,pj->pi", frames, centre - anchors)
    # G less B, and what each motion adds to that by what it immerses.
    offsets = (gravity * volume[:, None] - cut.sums[:, 1:]) / needed[:, None]
    gains = gravity[:, :, None] * volume_gains[:, None] - cut.gains[:, 1:]
    gains /= needed[:, None, None]

    shortfall = needed - volume
    sinkage = ratio(shortfall, area)
    lever, gz, rise = (offsets + gains[:, :, RISE] * sinkage[:, None]).T
    # From here on the level follows each motion, so as to keep the volume.
    level_per = -ratio(volume_gains, area[:, None])
    lever_per, gz_per, _ = (gains + gains[:, :, RISE, None] * level_per[:, None]).swapaxes(0, 1)
    for per_motion, liquid in ((lever_per, inertia[:, :2]), (gz_per, inertia[:, 1:])):
        per_motion[:, TILT] -= liquid[:, 0]
        per_motion[:, ROLL] -= liquid[:, 1] * np.cos(pitch)

    stiffness = lever_per[:, TILT] - rise
    stable = free & (stiffness > 0)
    size = on_wave.vessel.shape.solid.size
    # Where GML ≤ 0, Newton's step leads to an unstable equilibrium: follow the lever instead.
    downhill = np.where(free & (np.abs(lever) > 1e-12 * size), -np.sign(lever), 0.0)
    pitch_step = np.where(stable, -ratio(lever, stiffness), downhill)
    pitch_rate = np.where(stable, -ratio(lever_per[:, ROLL] - gz * np.sin(pitch), stiffness), 0.0)
    righting = gz_per[:, ROLL] - rise * np.cos(pitch)
    pivot = np.column_stack(
        [level_per[:, TILT], level_per[:, ROLL] / np.cos(pitch), level + sinkage]
    )
    pivot = anchors + np.einsum("pi,pij->pj", pivot, frames)
    attitude = WaveAttitude(
        heel=heel.copy(),
        pitch=pitch + pitch_step,
        pitch_rate=pitch_rate,
        pitch_stiffness=np.where(stable, stiffness, 0.0),
        level=level + sinkage + level_per[:, TILT] * pitch_step,
        level_rate=level_per[:, ROLL] + level_per[:, TILT] * pitch_rate,
        cut_place=cut.place,
        cut_sums=cut.sums,
        cut_gains=cut.gains,
        surfaces=np.concatenate([pivot[:, None], liquid_surfaces], axis=1),
        rise=rise,
        gravity=centre,
        gz=gz + gz_per[:, TILT] * pitch_step,
        gz_rate=righting + lever * np.sin(pitch) + gz_per[:, TILT] * pitch_rate,
        metacentric_height=righting / np.cos(pitch),
    )
    # With no waterplane there is no step to take, unless the volume is right already.
    no_waterplane = (area == 0) & (np.abs(shortfall) > 1e-12 * needed)
    sinkage_step = np.where(no_waterplane, np.inf, sinkage)
    return _Trial(attitude, shortfall, sinkage_step, lever, pitch_step, level_per[:, TILT])
