"""Water in a deck well, spilling over its bulwark as the vessel heels."""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from booklet.basics.arrays import Floats, dot, floats, ratio, take
from booklet.geometry.frames import water_frames
from booklet.geometry.immersion import ACROSS, ALONG, UP, immerse
from booklet.model.hazards import Well
from booklet.model.vessel import Vessel
from booklet.statics.heeled import Heeled
from booklet.statics.hydrostatics import pitch_of
from booklet.statics.liquid_tables import placing_for
from booklet.statics.particulars import WATER_HEELS, DeckWater
from booklet.statics.weights import Weights, level_liquids

# Liquids move G so little beside the water's arm that straight lines between these will do.
_LIQUID_HEELS = np.array([0.0, 8, 20, 35, 50])
# What half of this leaves out moves the water's heeling lever by a few hundredths of a millimetre.
_PITCH_STEP = np.radians(0.15)

# By the side and the step of pitch. Every batch of a vessel asks for much the same ones.
_CUTS = WeakKeyDictionary[Well, dict[tuple[float, float], Floats]]()


def with_deck_water(
    vessel: Vessel, well: Well, weights: Weights, sides: Floats, heeled: Heeled
) -> Heeled:
    """Add the water that the well holds at each of `WATER_HEELS`, up to its rim's lowest point.

    The water's level arm from B is its arm from G, less GZ. The corrections for free surface are
    taken off the first, since GZ has already lost them. The trim and the displacement stay those of
    the dry, upright vessel.
    """
    heels = np.radians(WATER_HEELS) * sides[:, None]
    pitch = pitch_of(vessel, np.nan_to_num(heeled.trim))
    volume, across = _water_in(well, sides, pitch)
    gravity = _gravity(vessel, weights, sides, pitch)
    to_port = gravity[..., 1] * np.cos(heels) - gravity[..., 2] * np.sin(heels) - across
    displacement = weights.displacement[:, None]
    from_gravity = to_port * sides[:, None]
    from_gravity -= weights.surface_moments[:, 1:] / displacement * np.abs(np.sin(heels))
    if heeled.worst_fill is not None:
        from_gravity -= heeled.worst_fill.at(_LIQUID_HEELS).values_at(WATER_HEELS)
    found = DeckWater(
        share=volume * vessel.water_density / displacement,
        from_buoyancy=from_gravity - heeled.curve.levers.values_at(WATER_HEELS),
        bulwark_angle=heeled.angles_of(well.rim),
        displacement=weights.displacement,
    )
    return replace(heeled, curve=replace(heeled.curve, deck_water=found))


def _water_in(well: Well, sides: Floats, pitch: Floats) -> tuple[Floats, Floats]:
    """The water's volume, and its centre's level distance to port of the keel: [case, heel].

    The well is cut only at the nearest step of pitch. A further pitch δθ turns the surface about
    the rim's lowest point, which lies a forward of the surface's centroid. That adds a layer of
    volume A·a·δθ at the centroid, and takes δθ times the surface's product of inertia from the
    moment. The rim's lowest point is found afresh, since it can leap from end to end.
    """
    steps = (pitch / _PITCH_STEP).round()
    keys = list(zip(sides.tolist(), steps.tolist(), strict=True))
    known = _CUTS.setdefault(well, {})
    if new := sorted(set(keys) - set(known)):
        known.update(zip(new, _cuts(well, *floats(new).T), strict=True))
    cuts = np.stack([known[key] for key in keys], axis=1)
    volume, moment, area, surface_arm, product = cuts[:5]
    turn = (pitch - _PITCH_STEP * steps)[:, None]
    layer = area * (cuts[5:7] + turn * cuts[7:]).min(axis=0) * (turn != 0)
    volume = np.maximum(volume + layer, 0)
    return volume, ratio(moment + layer * surface_arm - turn * product, volume)


def _cuts(well: Well, sides: Floats, steps: Floats) -> Floats:
    """The water at these steps of pitch, as [case, figure, heel].

    The figures are its volume and its moment across, and its surface's area, arm across and product
    of inertia. Then come the heights over that surface of the rim's lowest points half a step of
    pitch either way, and how far those points lie forward of its centroid.
    """
    heel = np.outer(sides, np.radians(WATER_HEELS)).ravel()
    frames = water_frames(heel, _PITCH_STEP * steps.repeat(len(WATER_HEELS)))
    heights = frames[:, UP] @ well.rim.T
    water = immerse(well.solid, frames, heights.min(axis=1))
    ahead = frames[:, ALONG] @ well.rim.T - dot(frames[:, ALONG], water.surface_centroid)[:, None]
    heights -= heights.min(axis=1, keepdims=True)
    points = [(heights + way * _PITCH_STEP * ahead).argmin(axis=1) for way in (-0.5, 0.5)]
    every = np.arange(len(heel))
    figures = np.vstack(
        [
            water.volume,
            water.volume * dot(frames[:, ACROSS], water.centroid),
            water.area,
            dot(frames[:, ACROSS], water.surface_centroid),
            water.inertia[:, 1],
            heights[every, points],
            ahead[every, points],
        ]
    )
    return figures.reshape(len(figures), len(sides), -1).swapaxes(0, 1)


def _gravity(vessel: Vessel, weights: Weights, sides: Floats, pitch: Floats) -> Floats:
    """G with the liquids level at each of `WATER_HEELS`, as [case, heel, xyz]."""
    cases, steps = np.divmod(np.arange(len(sides) * len(_LIQUID_HEELS)), len(_LIQUID_HEELS))
    frames = water_frames(np.radians(_LIQUID_HEELS)[steps] * sides[cases], pitch[cases])
    nowhere = np.full((len(cases), weights.liquids.shape[1], 3), np.nan)
    placing = placing_for(len(sides))
    gravity, _, _ = level_liquids(vessel, take(weights, cases), frames, nowhere, placing)
    shares = np.array(
        [np.interp(WATER_HEELS, _LIQUID_HEELS, one) for one in np.eye(len(_LIQUID_HEELS))]
    )
    return shares.T @ gravity.reshape(len(sides), -1, 3)
