"""GZ and KN at the heels that a user asks for."""

from dataclasses import dataclass

import numpy as np

from booklet.afloat.equilibrium import Attitude, require_afloat
from booklet.afloat.heeling import (
    PORT,
    STARBOARD,
    Sweep,
    deck_points,
    flooding_points,
    immersion_angles,
    sweep,
)
from booklet.afloat.hydrostatics import gravity_line, pitch_of, trim_of
from booklet.afloat.weights import Weights, solid_weights
from booklet.arrays import Floats, Integers, optional, take
from booklet.errors import InputError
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


def gz_curve(vessel: Vessel, weights: Weights, heels: Floats, fixed_trim: float | None) -> GzCurve:
    """For a single case."""
    both = take(weights, np.zeros(2, dtype=np.intp))
    swept = _sweep(vessel, both, np.array([STARBOARD, PORT]), CAPSIZED, fixed_trim)
    attitudes = _solved(swept, (heels < 0).astype(np.intp), heels)
    upright = _solved(swept, np.zeros(1, dtype=np.intp), np.zeros(1))
    points, names = flooding_points(vessel)
    angles, first = immersion_angles(swept, points)
    flooding_angle = optional(angles.min())
    return GzCurve(
        heels=tuple(heels.tolist()),
        gz=tuple(attitudes.gz.tolist()),
        trim=tuple(trim_of(vessel, attitudes.pitch).tolist()),
        gm=float(upright.metacentric_height[0]),
        flooding_angle=flooding_angle,
        flooding_opening=None if flooding_angle is None else names[first[angles.argmin()]],
        deck_edge_angle=optional(immersion_angles(swept, deck_points(vessel))[0].min()),
    )


def cross_curves(
    vessel: Vessel,
    displacements: Floats,
    heels: Floats,
    lcg: float | None = None,
    kg: float = 0.0,
    fixed_trim: float | None = None,
    upright_trim: float = 0.0,
    strict: bool = True,
) -> CrossCurves:
    """Without an LCG, each displacement takes the one that gives her `upright_trim`.

    Where she finds no equilibrium, that is an error if `strict`, and otherwise NaN.
    """
    if lcg is None:
        trims = np.full(len(displacements), upright_trim if fixed_trim is None else fixed_trim)
        at_keel, lean = gravity_line(vessel, displacements, trims)
        centres = at_keel + lean * kg
    else:
        centres = np.full(len(displacements), lcg)
    sides = np.array([STARBOARD, PORT] if (heels < 0).any() else [STARBOARD])
    weights = solid_weights(np.tile(displacements, len(sides)), np.tile(centres, len(sides)), 0, kg)
    sides = np.repeat(sides, len(displacements))
    swept = _sweep(vessel, weights, sides, float(np.abs(heels).max()), fixed_trim)
    cases = np.arange(len(displacements))[:, None] + len(displacements) * (heels < 0)
    wanted = cases.ravel(), np.tile(heels, len(displacements))
    gz = (_solved(swept, *wanted) if strict else swept.at(wanted[0], np.abs(wanted[1]))).gz
    kn = gz.reshape(cases.shape) + kg * np.sin(np.radians(heels))
    return CrossCurves(displacements, heels, kn, centres, kg, fixed_trim)


def _sweep(
    vessel: Vessel, weights: Weights, sides: Floats, last_heel: float, fixed_trim: float | None
) -> Sweep:
    require_afloat(vessel, weights.displacement)
    pitch = None if fixed_trim is None else float(pitch_of(vessel, np.array(fixed_trim)))
    return sweep(vessel, weights, sides, last_heel, pitch)


def _solved(swept: Sweep, cases: Integers, heels: Floats) -> Attitude:
    attitudes = swept.at(cases, np.abs(heels))
    for row in np.flatnonzero(np.isnan(attitudes.gz)):
        mass = swept.weights.displacement[cases[row]]
        raise InputError(
            f"{swept.vessel.source}: no equilibrium was found at {mass:g} t and {heels[row]:g}° of "
            "heel: she trims until she stands on end. Check the LCG and the KG, or hold the trim."
        )
    return attitudes
