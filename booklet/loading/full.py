"""The full check of a loading: the hull, moving liquids and the rules. No limiting curve."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from booklet.afloat.cubics import Cubics
from booklet.afloat.curve import RightingCurve
from booklet.afloat.heeling import (
    PORT,
    STARBOARD,
    Sweep,
    deck_points,
    flooding_points,
    immersion_angles,
    righting_curve,
    sweep,
)
from booklet.afloat.hydrostatics import at_displacements, draught_of, trim_of
from booklet.afloat.weights import loaded_weights
from booklet.arrays import Floats, optional, take
from booklet.rules import criteria_of
from booklet.rules.check import Check, Criterion
from booklet.vessel import Loading, Vessel

_CURVE_HEELS = np.arange(0.0, 90.5, 1.0)
# A lever under this, in metres, is rounding in the mesh and not a list.
_UPRIGHT_LEVER = 1e-5
# Marks are read to the centimetre.
_DRAUGHT_READING = 0.005
_LOADINGS_AT_ONCE = 200


@dataclass(frozen=True)
class CriterionResult:
    """On the worse side. None stands for what could not be evaluated, which fails."""

    title: str
    clause: str
    required: float
    attained: float | None
    margin: float | None
    unit: str
    passes: bool


@dataclass(frozen=True)
class Floating:
    """Draughts and GM are taken upright. The curve and its angles are on the weaker side."""

    lcg: float
    tcg: float
    kg: float
    draught: float
    draught_aft: float
    draught_forward: float
    trim: float
    list: float | None  # to starboard; None where she never comes to rest
    km: float
    gm: float
    free_surface_correction: float
    side: str
    flooding_angle: float | None
    flooding_opening: str | None
    deck_edge_angle: float | None
    heels: tuple[float, ...]
    gz: tuple[float, ...]


@dataclass(frozen=True)
class FullCheck:
    passes: bool
    criteria: dict[str, CriterionResult]
    displacement: float
    submerges_load_line: bool  # amidships, at her own trim; it is not one of the criteria
    floating: Floating | None  # None where she sinks or finds no equilibrium


def full_checks(vessel: Vessel, loadings: Sequence[Loading]) -> list[FullCheck]:
    starts = range(0, len(loadings), _LOADINGS_AT_ONCE)
    return [
        check
        for start in starts
        for check in _full_checks(vessel, loadings[start : start + _LOADINGS_AT_ONCE])
    ]


def _full_checks(vessel: Vessel, loadings: Sequence[Loading]) -> list[FullCheck]:
    weights = loaded_weights(vessel, loadings)
    masses = weights.displacement.copy()
    most = vessel.hull.solid.volume * vessel.water_density
    sinks = masses >= most
    # She is solved afloat to keep the batch whole; that answer is then thrown away.
    weights.fixed_moment[sinks] *= (most / 2 / masses[sinks])[:, None]
    weights.displacement[sinks], weights.liquids[sinks] = most / 2, 0.0

    pairs = np.repeat(np.arange(len(loadings)), 2)
    swept = sweep(vessel, take(weights, pairs), np.tile([STARBOARD, PORT], len(loadings)))
    curve = righting_curve(swept)
    criteria = criteria_of(vessel.rule_sets)
    checks = {name: criterion.check(curve) for name, criterion in criteria.items()}
    floatings = _floatings(swept, curve)
    results = []
    for number, mass in enumerate(masses):
        floating = None if sinks[number] else floatings[number]
        judged = {
            name: _worse_side(criteria[name], check, number, floating is not None)
            for name, check in checks.items()
        }
        passes = all(result.passes for result in judged.values())
        too_deep = floating is None or floating.draught > vessel.max_draught + _DRAUGHT_READING
        results.append(FullCheck(passes, judged, float(mass), too_deep, floating))
    return results


def _worse_side(criterion: Criterion, check: Check, number: int, afloat: bool) -> CriterionResult:
    # argmin picks a NaN first, which is what is wanted.
    row = 2 * number + int(check.margin[2 * number : 2 * number + 2].argmin())
    return CriterionResult(
        title=criterion.title,
        clause=criterion.clause,
        required=float(check.required[row]),
        attained=optional(check.attained[row]) if afloat else None,
        margin=optional(check.margin[row]) if afloat else None,
        unit=check.unit,
        passes=afloat and bool(check.passes[row]),
    )


def _floatings(swept: Sweep, curve: RightingCurve) -> list[Floating | None]:
    vessel = swept.vessel
    upright = take(swept.attitudes, np.s_[:: 2 * len(swept.heels)])
    trims = trim_of(vessel, upright.pitch)
    draughts = draught_of(vessel, upright.surfaces[:, 0], upright.pitch)
    hydrostatics = at_displacements(vessel, swept.weights.displacement[::2], trims)
    deck_edge, _ = immersion_angles(swept, deck_points(vessel))
    levers = np.column_stack([curve.levers.value(heel) for heel in _CURVE_HEELS])
    lists = _lists(curve)
    areas = np.nan_to_num(curve.area(0, 40)).reshape(-1, 2)
    names = flooding_points(vessel)[1]
    found: list[Floating | None] = []
    for number, (lcg, tcg, kg) in enumerate(upright.gravity.tolist()):
        to_port = bool(areas[number, 1] < areas[number, 0] - _UPRIGHT_LEVER)
        row = 2 * number + to_port
        if np.isnan(curve.gm[row]):
            found.append(None)
            continue
        flooding_angle = optional(curve.flooding_angle[row])
        solved = curve.last_solved[row] >= _CURVE_HEELS
        km, gm, trim = hydrostatics[number].km, float(curve.gm[row]), float(trims[number])
        found.append(
            Floating(
                lcg=lcg,
                tcg=tcg,
                kg=kg,
                draught=float(draughts[number]),
                draught_aft=float(draughts[number]) + trim / 2,
                draught_forward=float(draughts[number]) - trim / 2,
                trim=trim,
                list=optional(lists[number]),
                km=km,
                gm=gm,
                free_surface_correction=max(
                    (km - kg) / float(np.cos(upright.pitch[number])) - gm, 0
                ),
                side="port" if to_port else "starboard",
                flooding_angle=flooding_angle,
                flooding_opening=None
                if flooding_angle is None
                else names[curve.flooding_point[row]],
                deck_edge_angle=optional(deck_edge[row]),
                heels=tuple(_CURVE_HEELS[solved].tolist()),
                gz=tuple(levers[row, solved].tolist()),
            )
        )
    return found


def _lists(curve: RightingCurve) -> Floats:
    levers = curve.levers
    rest = Cubics(levers.knots, -levers.values, -levers.slopes).first_fall()
    starboard, port = np.where(levers.values[:, 0] < -_UPRIGHT_LEVER, rest, 0.0).reshape(-1, 2).T
    return starboard - port
