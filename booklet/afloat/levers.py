"""GZ and KN at the heels that a user asks for."""

from dataclasses import dataclass

import numpy as np

from booklet.afloat import flotation
from booklet.afloat.extent import extent_of
from booklet.afloat.heeling import PORT, STARBOARD, flooding_points
from booklet.afloat.hydrostatics import pitch_of, trim_of
from booklet.afloat.wave_equilibrium import make_seaway
from booklet.afloat.wave_heeling import sweep_on_wave, wave_deck_points, wave_immersion_angles
from booklet.afloat.weights import Weights, solid_weights
from booklet.arrays import Floats, optional, take
from booklet.errors import InputError
from booklet.geometry.trochoid import Trochoid
from booklet.tabulated import HullTables
from booklet.vessel import Vessel

CAPSIZED = 180.0


@dataclass(frozen=True)
class GzCurve:
    """The intact hull's levers. The angles are the lesser of the two sides; None is never."""

    heels: tuple[float, ...]
    gz: tuple[float, ...]
    trim: tuple[float, ...]
    gm: float
    flooding_angle: float | None
    flooding_opening: str | None
    deck_edge_angle: float | None


@dataclass(frozen=True, eq=False)
class CrossCurves:
    displacements: Floats
    heels: Floats
    kn: Floats  # [displacement, heel]
    lcg: Floats  # for each displacement
    kg: float  # the height of G while she found her trim
    fixed_trim: float | None


def last_heel(vessel: Vessel) -> float:
    hull = vessel.hull
    return float(hull.heels[-1]) if isinstance(hull, HullTables) and hull.cross_curves else CAPSIZED


def gz_curve(vessel: Vessel, weights: Weights, heels: Floats, fixed_trim: float | None) -> GzCurve:
    """For a single case."""
    gz, trim = _levers(vessel, weights, np.r_[heels, 0.0], fixed_trim)
    both = take(weights, np.zeros(2, dtype=np.intp))
    heeled = flotation.heel(vessel, both, np.array([STARBOARD, PORT]), CAPSIZED, fixed_trim)
    flooding = heeled.curve.flooding_angle
    return GzCurve(
        heels=tuple(heels.tolist()),
        gz=tuple(gz[0, :-1].tolist()),
        trim=tuple(trim[0, :-1].tolist()),
        gm=float(heeled.curve.gm[0]),
        flooding_angle=optional(flooding.min()),
        flooding_opening=heeled.opening(int(flooding.argmin())),
        deck_edge_angle=optional(heeled.deck_edge_angles().min()),
    )


def gz_curve_on_wave(
    vessel: Vessel,
    weights: Weights,
    heels: Floats,
    fixed_trim: float | None,
    wave: Trochoid,
    crest: float,
) -> GzCurve:
    """For a single case, with a crest at x = `crest`."""
    seaway = make_seaway(vessel, wave)
    pitch = None if fixed_trim is None else float(pitch_of(vessel, np.array(fixed_trim)))
    both, sides = take(weights, np.zeros(2, dtype=np.intp)), np.array([STARBOARD, PORT])
    swept = sweep_on_wave(seaway, both, np.full(2, crest), sides, CAPSIZED, pitch)
    found = swept.at((heels < 0).astype(np.intp), np.abs(heels))
    points, names = flooding_points(vessel)
    flooding, first = wave_immersion_angles(swept, points)
    deck_edge, _ = wave_immersion_angles(swept, wave_deck_points(seaway))
    missing = [f"at {heel:g}° of heel" for heel in heels[np.isnan(found.gz)]]
    if np.isnan([swept.gm, flooding, deck_edge]).any():
        missing.append("on the way from upright to her deck-edge and flooding angles")
    if missing:
        raise InputError(
            f"{vessel.source}: at {vessel.units.say_mass(weights.displacement[0])} on this wave, "
            f"no equilibrium was found {missing[0]}: she trims until she stands on end, or the "
            "wave overhangs her. Check the LCG, the KG and the wave's height, or hold the trim."
        )
    side = int(flooding.argmin())
    return GzCurve(
        heels=tuple(heels.tolist()),
        gz=tuple(found.gz.tolist()),
        trim=tuple(trim_of(vessel, found.pitch).tolist()),
        gm=float(swept.gm[0]),
        flooding_angle=optional(flooding[side]),
        flooding_opening=names[first[side]] if np.isfinite(flooding[side]) else None,
        deck_edge_angle=optional(deck_edge.min()),
    )


def cross_curves(
    vessel: Vessel,
    displacements: Floats,
    heels: Floats,
    lcg: float | None = None,
    kg: float = 0.0,
    fixed_trim: float | None = None,
    upright_trim: float | None = None,
    strict: bool = True,
) -> CrossCurves:
    """Without an LCG, each displacement takes the one that gives her `upright_trim`.

    A lever that cannot be found is an error if `strict`, and otherwise NaN.
    """
    centres = np.full(len(displacements), lcg)
    if lcg is None:
        trims = (fixed_trim, upright_trim, extent_of(vessel).level_trim)
        trim = np.full(len(displacements), next(trim for trim in trims if trim is not None))
        at_keel, lean = flotation.gravity_line(vessel, displacements, trim)
        centres = at_keel + lean * kg
    weights = solid_weights(displacements, centres, 0, kg)
    gz, _ = (_levers if strict else flotation.levers)(vessel, weights, heels, fixed_trim)
    kn = gz + kg * np.sin(np.radians(heels))
    return CrossCurves(displacements, heels, kn, centres, kg, fixed_trim)


def _levers(
    vessel: Vessel, weights: Weights, heels: Floats, fixed_trim: float | None
) -> tuple[Floats, Floats]:
    gz, trim = flotation.levers(vessel, weights, heels, fixed_trim)
    units, trims = vessel.units, extent_of(vessel).trims
    for case, column in np.argwhere(np.isnan(gz)):
        where = f"{units.say_mass(weights.displacement[case])} and {heels[column]:g}° of heel"
        if trims is None:
            problem = (
                f"no equilibrium was found at {where}: she trims until she stands on end. "
                "Check the LCG and the KG, or hold the trim."
            )
        elif abs(heels[column]) > last_heel(vessel):
            problem = f"her cross curves end at {last_heel(vessel):g}°. Ask for no greater heel."
        else:
            problem = (
                f"at {where} her trim is {units.say_length(trim[case, column])}, but her tables "
                f"hold from {' to '.join(map(units.say_length, trims))}. Change the LCG, or leave "
                "it out."
            )
        raise InputError(f"{vessel.source}: {problem}")
    return gz, trim
