"""Measuring the upright vessel for the rules: its form, its freeboards and its windage."""

import numpy as np

from booklet.basics.arrays import Floats, ratio
from booklet.model.vessel import Vessel
from booklet.statics.freeboards import bow_heights, mean_freeboards
from booklet.statics.heeled import Heeled
from booklet.statics.hydrostatics import pitch_of, waterlines
from booklet.statics.methods import method_for
from booklet.statics.particulars import Ship
from booklet.statics.weights import Weights
from booklet.statics.windage import side_areas


def breadth_of(vessel: Vessel) -> float | None:
    """The breadth for the rules: as stated, but never more than the hull's."""
    return min(filter(None, (vessel.breadth, vessel.hull.breadth)), default=None)


def depth_of(vessel: Vessel) -> float | None:
    """The depth for the rules: as stated, but never above the hull's deck edge amidships."""
    return method_for(vessel).depth()


def measure(vessel: Vessel, weights: Weights, heeled: Heeled) -> Ship:
    """The measures of each case at its upright waterline.

    KG is KM − GM·cos θ at the pitch θ, so it includes the correction for free surface. The block
    coefficient is ∇ / (L·B·T), with L on the waterline and T amidships.
    """
    method = method_for(vessel)
    displacements = weights.displacement
    draught = heeled.draught

    def every(value: float | None) -> Floats:
        return np.full(len(displacements), np.nan if value is None else value)

    km = method.km(displacements, np.nan_to_num(heeled.trim), draught)
    breadth = every(breadth_of(vessel))
    depth = every(method.depth())
    waterline = method.waterline_lengths(draught, heeled.trim)
    least, stern = method.freeboards(draught, heeled.trim)
    areas = side_areas(vessel, *waterlines(vessel, draught, heeled.trim), weights.exposures)
    return Ship(
        displacement=displacements,
        kg=km - heeled.curve.gm * np.cos(pitch_of(vessel, np.nan_to_num(heeled.trim))),
        draught=draught,
        length_bp=every(vessel.length_bp),
        length_waterline=waterline,
        breadth=breadth,
        depth=depth,
        block_coefficient=ratio(
            displacements / vessel.water_density, waterline * breadth * draught
        ),
        freeboard=depth - draught,
        least_freeboard=least,
        stern_freeboard=stern,
        mean_freeboard=mean_freeboards(vessel, draught, heeled.trim),
        bow_height=bow_heights(vessel, draught, heeled.trim),
        deck_edge_angle=method.deck_edge_angles(heeled, breadth),
        **areas,
    )


def stern_freeboards(vessel: Vessel, draughts: Floats, trims: Floats) -> Floats:
    """The freeboard at the stern for each draught amidships and trim. NaN where it is not known."""
    return method_for(vessel).freeboards(draughts, trims)[1]
