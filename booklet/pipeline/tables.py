"""The booklet's full data: hydrostatics, cross curves and angles over the working range."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from booklet.basics.arrays import Floats, floats, optional
from booklet.basics.rounding import round_step
from booklet.limiting.model import Limits
from booklet.model.vessel import Vessel
from booklet.results.model import AngleRow, TrimTables
from booklet.statics.extent import extent_of
from booklet.statics.flotation import (
    at_displacements,
    at_draughts,
    gravity_line,
    heel,
    is_symmetric,
    working_range,
)
from booklet.statics.levers import cross_curves
from booklet.statics.sweep import PORT, STARBOARD
from booklet.statics.weights import solid_weights

HEELS = np.array([5.0, 10, 15, 20, 25, 30, 35, 40, 50, 60, 70, 80, 90])
# A trim under this share of the length gets no tables of its own.
_SMALL_TRIM = 0.005
# As a share of the length, before it is rounded up. A trim this share of a step from one is on it.
_TRIM_STEP = 0.016
_ON_A_STEP = 0.05
_MOST_TRIMS_BETWEEN = 5
# In metres. Levers to port and to starboard that agree so closely are printed once.
_SAME_LEVER = 2e-4


def usual_heels(vessel: Vessel) -> Floats:
    return HEELS[vessel.hull.last_heel >= HEELS]


def usual_draughts(vessel: Vessel) -> Floats:
    """Draughts that span lightship to the load line, and are round in the papers' units."""
    extent = extent_of(vessel)
    light = at_displacements(
        vessel, np.clip(floats(working_range(vessel)[0]), *extent.displacements)
    )
    ends = light[0].draught, vessel.max_draught
    return _round_numbers(ends, 18, vessel.printed_units.metres, extent.draughts)


def usual_displacements(vessel: Vessel) -> Floats:
    """Round displacements that span the same."""
    known = extent_of(vessel).displacements
    return _round_numbers(working_range(vessel), 12, vessel.printed_units.tonnes, known)


def trim_tables(vessel: Vessel, limits: Limits) -> tuple[TrimTables, ...]:
    """At level trim, and at each end of the range of trim where that is not small."""
    extent = extent_of(vessel)
    step = 0.05 * vessel.printed_units.metres
    least, greatest = limits.trim_range
    ends = np.array([np.floor(least / step + 1e-6), np.ceil(greatest / step - 1e-6)]) * step
    ends = (
        np.clip(ends, *extent.trims or (-np.inf, np.inf)) if not extent.trims_assumed else ends[:0]
    )
    large = np.abs(ends - extent.level_trim) > _SMALL_TRIM * vessel.length_bp
    draughts = usual_draughts(vessel)
    return tuple(
        _at_trim(vessel, trim, _within_tables(vessel, draughts, trim))
        for trim in dict.fromkeys([extent.level_trim, *np.round(ends[large], 9).tolist()])
    )


def with_trims_between(
    vessel: Vessel, tables: Sequence[TrimTables], trims: Sequence[float]
) -> tuple[TrimTables, ...]:
    """With cross curves at round trims on each side of these, which are the conditions'.

    KN bends with trim, most where the deck is low. Straight lines between steps of 2% of the length
    give it within about 2 mm on a boat and 12 mm on a landing craft. A vessel's own tables gain
    nothing from more trims.
    """
    if vessel.hull.shape is None:
        return tuple(tables)
    metres = vessel.printed_units.metres
    step = _TRIM_STEP * vessel.length_bp / metres
    while True:
        step = round_step(step, (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10))
        steps = floats(trims) / (step * metres)
        either_side = np.union1d(np.floor(steps + _ON_A_STEP), np.ceil(steps - _ON_A_STEP))
        added = [
            trim
            for trim in np.round(either_side * step * metres, 9).tolist()
            if all(abs(trim - one.trim) > step * metres / 3 for one in tables)
        ]
        if len(added) <= _MOST_TRIMS_BETWEEN:
            break
        step *= 1.1
    others = [*tables[1:], *(_at_trim(vessel, trim, np.zeros(0)) for trim in added)]
    return tables[0], *sorted(others, key=lambda one: one.trim)


def _at_trim(vessel: Vessel, trim: float, draughts: Floats) -> TrimTables:
    heels = np.union1d(usual_heels(vessel), [45.0] if vessel.hull.last_heel >= 45 else [])
    masses = usual_displacements(vessel)
    both = heels if is_symmetric(vessel) else np.r_[heels, -heels]
    curves = cross_curves(vessel, masses, both, upright_trim=trim, strict=False)
    starboard = curves.kn[:, : len(heels)]
    port = -curves.kn[:, len(heels) :]
    if port.size and np.allclose(starboard, port, rtol=0, atol=_SAME_LEVER):
        curves = replace(curves, heels=heels, kn=np.minimum(starboard, port))
    return TrimTables(
        trim=trim,
        hydrostatics=tuple(at_draughts(vessel, draughts, trim)) if len(draughts) else (),
        cross_curves=curves,
        upright=tuple(at_displacements(vessel, masses, np.full(len(masses), trim))),
    )


def _within_tables(vessel: Vessel, draughts: Floats, trim: float) -> Floats:
    extent = extent_of(vessel)
    if extent.trims is None:
        return draughts
    light, deep = at_displacements(vessel, floats(extent.displacements), np.full(2, trim))
    return draughts[(draughts >= light.draught) & (draughts <= deep.draught)]


def angle_rows(vessel: Vessel, limits: Limits) -> tuple[AngleRow, ...]:
    masses = usual_displacements(vessel)
    known = np.array([(row.displacement, row.kg_limit) for row in limits.usable])
    pairs = np.repeat(masses, 2)
    level = np.full(2 * len(masses), extent_of(vessel).level_trim)
    lcg, _ = gravity_line(vessel, pairs, level)
    weights = solid_weights(pairs, lcg, 0.0, np.interp(pairs, *known.T))
    heeled = heel(vessel, weights, np.tile([STARBOARD, PORT], len(masses)))
    flooding = heeled.curve.flooding_angle.reshape(-1, 2)
    deck_edge = heeled.deck_edge_angles().reshape(-1, 2)
    return tuple(
        AngleRow(
            displacement=float(mass),
            draught=float(heeled.draught[2 * row]),
            deck_edge_angle=optional(deck_edge[row].min()),
            flooding_angle=optional(flooding[row].min()),
            flooding_opening=heeled.opening(2 * row + int(flooding[row].argmin())),
        )
        for row, mass in enumerate(masses)
    )


def _round_numbers(
    ends: tuple[float, float], count: int, unit: float, known: tuple[float, float]
) -> Floats:
    first, last = np.sort(np.clip(ends, *known)) / unit
    step = round_step(max(last - first, 0.01 * abs(last)) / count)
    numbers = np.round(np.arange(np.floor(first / step), np.ceil(last / step) + 1) * step * unit, 9)
    return numbers[(numbers >= known[0]) & (numbers <= known[1])]
