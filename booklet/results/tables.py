"""The booklet's full data: hydrostatics, cross curves and angles over her working range."""

import numpy as np

from booklet.afloat.heeling import (
    PORT,
    STARBOARD,
    deck_points,
    flooding_points,
    immersion_angles,
    is_symmetric,
    sweep,
)
from booklet.afloat.hydrostatics import at_displacements, at_draughts, load_line_displacement
from booklet.afloat.levers import cross_curves
from booklet.afloat.weights import solid_weights
from booklet.arrays import Floats, floats, optional
from booklet.limiting.model import Limits
from booklet.results.model import AngleRow, TrimTables
from booklet.rounding import round_step
from booklet.vessel import Vessel

HEELS = np.array([5.0, 10, 15, 20, 25, 30, 35, 40, 50, 60, 70, 80, 90])
# A trim under this share of the length gets no tables of its own.
_SMALL_TRIM = 0.005


def usual_draughts(vessel: Vessel) -> Floats:
    """Round draughts that span lightship to the load line."""
    most = 0.99 * vessel.hull.solid.volume * vessel.water_density
    light = at_displacements(vessel, floats(min(vessel.lightship.mass, most)))[0].draught
    low, high = vessel.hull.solid.mesh.low[2], vessel.hull.solid.mesh.high[2]
    return _round_numbers((light, vessel.max_draught), 18, low, high)


def usual_displacements(vessel: Vessel) -> Floats:
    """Round displacements that span the same."""
    most = vessel.hull.solid.volume * vessel.water_density
    ends = min(vessel.lightship.mass, 0.99 * most), load_line_displacement(vessel)
    return _round_numbers(ends, 12, 0.0, most)


def trim_tables(vessel: Vessel, limits: Limits) -> tuple[TrimTables, ...]:
    """At level trim, and at each end of her range of trim where that is not small."""
    least, greatest = trim_range(limits)
    ends = [np.floor(least * 20 + 1e-6) / 20, np.ceil(greatest * 20 - 1e-6) / 20]
    trims = [0.0, *(float(t) for t in ends if abs(t) > _SMALL_TRIM * vessel.length_bp)]
    heels = HEELS if is_symmetric(vessel) else np.r_[HEELS, -HEELS]
    draughts, displacements = usual_draughts(vessel), usual_displacements(vessel)
    return tuple(
        TrimTables(
            trim,
            tuple(at_draughts(vessel, draughts, trim)),
            cross_curves(vessel, displacements, heels, upright_trim=trim, strict=False),
        )
        for trim in dict.fromkeys(trims)
    )


def trim_range(limits: Limits) -> tuple[float, float]:
    return (
        min(row.trim_least or 0.0 for row in limits.usable),
        max(row.trim_greatest or 0.0 for row in limits.usable),
    )


def angle_rows(vessel: Vessel, limits: Limits) -> tuple[AngleRow, ...]:
    masses = usual_displacements(vessel)
    level = at_displacements(vessel, masses)
    known = np.array([(row.displacement, row.kg_limit) for row in limits.usable])
    kg, lcg = np.interp(masses, *known.T), [row.lcb for row in level]
    weights = solid_weights(np.repeat(masses, 2), np.repeat(lcg, 2), 0.0, np.repeat(kg, 2))
    swept = sweep(vessel, weights, np.tile([STARBOARD, PORT], len(masses)))
    points, names = flooding_points(vessel)
    flooding, first = (values.reshape(-1, 2) for values in immersion_angles(swept, points))
    deck_edge = immersion_angles(swept, deck_points(vessel))[0].reshape(-1, 2)
    return tuple(
        AngleRow(
            displacement=float(mass),
            draught=row.draught,
            deck_edge_angle=optional(edge.min()),
            flooding_angle=optional(angles.min()),
            flooding_opening=names[point[angles.argmin()]] if angles.min() < np.inf else None,
        )
        for mass, row, edge, angles, point in zip(
            masses, level, deck_edge, flooding, first, strict=True
        )
    )


def _round_numbers(ends: tuple[float, float], count: int, above: float, below: float) -> Floats:
    first, last = sorted(ends)
    step = round_step(max(last - first, 0.01 * abs(last)) / count)
    numbers = np.round(np.arange(np.floor(first / step), np.ceil(last / step) + 1) * step, 9)
    return numbers[(numbers > above) & (numbers < below)]
