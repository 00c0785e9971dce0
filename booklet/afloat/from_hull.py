"""Righting curves and levers from a hull's shape."""

import numpy as np

from booklet.afloat.equilibrium import Attitude
from booklet.afloat.heeled import Heeled
from booklet.afloat.heeling import (
    HEEL_STEP,
    PORT,
    STARBOARD,
    flooding_points,
    immersion_angles,
    righting_curve,
    sweep,
)
from booklet.afloat.hydrostatics import draught_of, pitch_of, trim_of
from booklet.afloat.weights import Weights
from booklet.arrays import Floats, take
from booklet.vessel import Vessel


def heel(
    vessel: Vessel,
    weights: Weights,
    sides: Floats,
    last_heel: float,
    fixed_trim: float | None,
    start: Attitude | None,
    until_flooded: bool,
) -> Heeled:
    swept = sweep(
        vessel, weights, sides, last_heel, _pitch(vessel, fixed_trim), start, until_flooded
    )
    curve = righting_curve(swept)
    upright = take(swept.attitudes, np.s_[:: len(swept.heels)])
    counted = swept.heels < curve.end[:, None] + HEEL_STEP
    pitches = np.where(counted, swept.grid(swept.attitudes.pitch), upright.pitch[:, None])
    rows = swept.grid(np.arange(len(swept.attitudes.gz)))
    return Heeled(
        curve=curve,
        opening_names=flooding_points(vessel)[1],
        gravity=upright.gravity,
        trim=trim_of(vessel, upright.pitch),
        draught=draught_of(vessel, upright.surfaces[:, 0], upright.pitch),
        pitches=np.c_[pitches.min(axis=1), pitches.max(axis=1)],
        deck_edge_angles=lambda: immersion_angles(swept, vessel.shape.deck_points)[0],
        start_for=lambda cases: take(swept.attitudes, rows[cases].ravel()),
    )


def levers(
    vessel: Vessel, weights: Weights, heels: Floats, fixed_trim: float | None
) -> tuple[Floats, Floats]:
    count = len(weights.displacement)
    sides = np.repeat([STARBOARD, PORT] if (heels < 0).any() else [STARBOARD], count)
    both = take(weights, np.arange(len(sides)) % count)
    swept = sweep(vessel, both, sides, float(np.abs(heels).max()), _pitch(vessel, fixed_trim))
    cases = np.arange(count)[:, None] + count * (heels < 0)
    found = swept.at(cases.ravel(), np.tile(np.abs(heels), count))
    return found.gz.reshape(cases.shape), trim_of(vessel, found.pitch).reshape(cases.shape)


def _pitch(vessel: Vessel, trim: float | None) -> float | None:
    return None if trim is None else float(pitch_of(vessel, np.array(trim)))
