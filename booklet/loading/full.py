"""The full check of a loading: the hull, moving liquids and the rules. No limiting curve."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from booklet.basics.arrays import Flags, Floats, floats, optional, take
from booklet.basics.quantities import Angle, Length, Mass
from booklet.hazards.damage import Variant
from booklet.hazards.icing import ICING
from booklet.hazards.interface import STILL, Situation
from booklet.limiting.rulebook import Rulebook, rulebook_of
from booklet.limiting.search import passes_in
from booklet.limiting.situations import Situations, situations_of
from booklet.loading.breakdown import (
    AddedLoad,
    LeverWorking,
    added_loads,
    greatest_rises,
    lever_workings,
)
from booklet.loading.damage import DamageResult, damage_results
from booklet.loading.evidence import CriterionResult, Steps, worst_of
from booklet.model.loading import FRESH_WATER, Loading
from booklet.model.vessel import Vessel
from booklet.rules.book import Criterion
from booklet.statics.curve import RightingCurve
from booklet.statics.extent import extent_of
from booklet.statics.flotation import at_displacements
from booklet.statics.freeboards import Freeboards, freeboards_at
from booklet.statics.heeled import Heeled
from booklet.statics.hydrostatics import pitch_of
from booklet.statics.sweep import PORT, STARBOARD
from booklet.statics.weights import loaded_weights

_CURVE_HEELS = np.arange(0.0, 90.5, 1.0)
# A lever under this, in metres, is rounding in the mesh and not a list.
_UPRIGHT_LEVER = 1e-5
# Marks are read to the centimetre.
_DRAUGHT_READING = 0.005
_LOADINGS_AT_ONCE = 200
# So many trials of a rise of G are judged hardly slower than one.
_RISES_AT_ONCE = 100


@dataclass(frozen=True)
class Floating:
    """Draughts and GM are taken upright. The curve and its angles are on the weaker side."""

    lcg: Length
    tcg: Length
    kg: Length
    draught: Length
    draught_aft: Length
    draught_forward: Length
    trim: Length
    list: Angle | None  # to starboard; None where the vessel never comes to rest
    km: Length
    gm: Length
    free_surface_correction: Length
    side: str
    flooding_angle: Angle | None
    flooding_opening: str | None
    deck_edge_angle: Angle | None
    heels: tuple[Angle, ...]
    gz: tuple[Length, ...]
    # Only a check with its working has these.
    freeboards: Freeboards | None = None
    lever_working: LeverWorking | None = None

    @property
    def fluid_kg(self) -> float:
        """KG corrected for free surface."""
        return self.kg + self.free_surface_correction


@dataclass(frozen=True)
class HazardCurve:
    """The curve with least area to 40° under a hazard. A heeling lever is already taken off it."""

    displacement: Mass
    gm: Length
    flooding_angle: Angle | None
    heels: tuple[Angle, ...]
    gz: tuple[Length, ...]


@dataclass(frozen=True)
class FullCheck:
    passes: bool
    criteria: dict[str, CriterionResult]
    displacement: Mass
    submerges_load_line: bool  # amidships, at its own trim; it is not one of the criteria
    floating: Floating | None  # None where it sinks, finds no equilibrium or is off the tables
    hazards: dict[str, HazardCurve]
    damage: tuple[DamageResult, ...] = ()  # each case, whose criterion is among `criteria` too
    # Only a check with its working has these.
    iced: Floating | None = None
    added: tuple[AddedLoad, ...] = ()
    greatest_kg: Length | None = None  # fluid, for this loading; None where no KG passes
    governing: str | None = None  # the criterion that sets it

    @property
    def greatest_kg_iced(self) -> float | None:
        """The same limit with the ice aboard, which stays where it is as the rest of G rises."""
        if self.greatest_kg is None or self.floating is None or self.iced is None:
            return None
        ice = sum(load.mass for load in self.added if load.hazard == ICING.name)
        rise = self.greatest_kg - self.floating.fluid_kg
        return self.iced.fluid_kg + rise * self.displacement / (self.displacement + ice)


def full_checks(
    vessel: Vessel, loadings: Sequence[Loading], with_working: bool = False
) -> list[FullCheck]:
    """`with_working` adds all that a reader needs to follow each figure by hand."""
    checks_of = _worked_checks if with_working else _checks
    found: dict[int, FullCheck] = {}
    for rulebook, numbers in _by_water(vessel, loadings):
        batches = _heeled(rulebook, [loadings[number] for number in numbers])
        checks = (check for batch in batches for check in checks_of(rulebook, batch))
        found.update(zip(numbers, checks, strict=True))
    return [found[number] for number in range(len(loadings))]


def in_fresh_water(vessel: Vessel) -> Vessel:
    tables = vessel.hull.tables
    hull = tables.in_other_water(FRESH_WATER / vessel.water_density) if tables else vessel.hull
    return replace(vessel, water_density=FRESH_WATER, hull=hull)


def _by_water(vessel: Vessel, loadings: Sequence[Loading]) -> Iterator[tuple[Rulebook, list[int]]]:
    """The rules in each water that is used, and the numbers of the loadings in it."""
    for is_fresh in (False, True):
        if numbers := [n for n, one in enumerate(loadings) if one.in_fresh_water == is_fresh]:
            yield rulebook_of(in_fresh_water(vessel) if is_fresh else vessel), numbers


def passes_when_listed(
    vessel: Vessel,
    loadings: Sequence[Loading],
    rises: ArrayLike,
    angle: float,
    damage: Collection[Variant] | None = None,
) -> Flags:
    """Whether each loading passes with G raised by `rises`, and moved across to list the vessel.

    It is tried with a list of `angle` degrees to each side, in place of its own list. That is the
    worst stowage that a page which allows such a list lets go unnoticed.
    """
    passes = np.ones(len(loadings), dtype=bool)
    every_rise = np.broadcast_to(floats(rises), len(loadings))
    for numbers, criteria, heeled in heeled_batches(vessel, loadings, damage):
        passes[numbers] = passes_with_list(heeled, criteria, every_rise[numbers], angle)
    return passes


def heeled_batches(
    vessel: Vessel, loadings: Sequence[Loading], damage: Collection[Variant] | None = None
) -> Iterator[tuple[list[int], list[Criterion], Situations]]:
    """The numbers of some loadings, their criteria, and their curves to starboard and to port.

    A search may give the only ways of flooding that are to be tried, as `damage`.
    """
    for whole, numbers in _by_water(vessel, loadings):
        rulebook = whole if damage is None else whole.with_only(damage)
        criteria = list(rulebook.criteria.values())
        batches = _heeled(rulebook, [loadings[number] for number in numbers], brief=True)
        for start, heeled in zip(range(0, len(numbers), _LOADINGS_AT_ONCE), batches, strict=True):
            yield numbers[start : start + _LOADINGS_AT_ONCE], criteria, heeled


def passes_with_list(
    heeled: Situations, criteria: Sequence[Criterion], rises: Floats, angle: float
) -> Flags:
    """As `passes_when_listed`, for loadings that are heeled already.

    `rises` is [loading] or [trial, loading], and so is the result.
    """
    rise = np.repeat(rises.ravel(), 2)
    cases = np.arange(len(rise)) % len(heeled.displacement)
    # G moves towards each side by what cancels GZ at that heel, and so away from the other.
    heel = np.radians(angle)
    levers = heeled.still.curve.levers.value(angle)[cases] - rise * np.sin(heel)
    to_starboard, to_port = np.nan_to_num(levers).reshape(-1, 2).T / np.cos(heel)
    offsets = np.outer([to_starboard, -to_port], [1, -1]).ravel()
    both_ways = np.tile(cases, 2)
    passes = passes_in(heeled, criteria, np.tile(rise, 2)[:, None], offsets, chosen=both_ways)
    return np.asarray(passes.reshape(2, *rises.shape, 2).all(axis=(0, -1)))


def most_rise_with_list(
    heeled: Situations,
    criteria: Sequence[Criterion],
    least: Floats,
    width: float,
    halvings: int,
    angle: float,
) -> Floats:
    """How far G can rise beyond `least`, which is [loading], up to `width`: by bisection.

    A few loadings are judged hardly faster than many, so several halvings are tried in one batch.
    """
    found = np.zeros(len(least))
    every = np.arange(len(least))
    at_once = max(int(np.log2(_RISES_AT_ONCE / len(least) + 1)), 1)
    for done in range(0, halvings, at_once):
        count = min(at_once, halvings - done)
        step = width / 2 ** (done + count)
        rises = least + found + step * np.arange(1, 2**count)[:, None]
        passes = passes_with_list(heeled, criteria, rises, angle)
        steps = np.zeros(len(least), dtype=np.intp)
        for more in 2 ** np.arange(count)[::-1]:
            steps += more * passes[steps + more - 1, every]
        found += step * steps
    return found


def is_within_load_line(vessel: Vessel, draught: float) -> bool:
    return draught <= vessel.max_draught + _DRAUGHT_READING


def _heeled(
    rulebook: Rulebook, loadings: Sequence[Loading], brief: bool = False
) -> Iterator[Situations]:
    """In batches. Each loading is two cases: heeling to starboard, then to port."""
    for start in range(0, len(loadings), _LOADINGS_AT_ONCE):
        batch = loadings[start : start + _LOADINGS_AT_ONCE]
        weights = take(loaded_weights(rulebook.vessel, batch), np.arange(2 * len(batch)) // 2)
        yield situations_of(rulebook, weights, np.tile([STARBOARD, PORT], len(batch)), brief=brief)


def _checks(
    rulebook: Rulebook, heeled: Situations, steps: Steps | None = None
) -> Iterator[FullCheck]:
    vessel, criteria, masses = rulebook.vessel, rulebook.criteria, heeled.displacement[::2]
    checks = {
        name: [(one, criterion.check(one.curve)) for one in heeled.of(criterion.hazard)]
        for name, criterion in criteria.items()
    }
    floatings = _floatings(vessel, np.clip(masses, *extent_of(vessel).displacements), heeled.still)
    weakest = {name: _weakest(heeled.of(name)) for name in rulebook.needs if name != STILL}
    by_case = list(damage_results(rulebook, checks, steps))
    afloat = np.array([floating is not None for floating in floatings])
    worst = {name: worst_of(criteria[name], check, afloat, steps) for name, check in checks.items()}
    for number, floating in enumerate(floatings):
        judged = {name: results[number] for name, results in worst.items()}
        passes = all(result.passes for result in judged.values())
        too_deep = floating is not None and not is_within_load_line(vessel, floating.draught)
        hazards = {name: curve for name, curves in weakest.items() if (curve := curves[number])}
        damage = tuple(results[number] for results in by_case)
        yield FullCheck(passes, judged, float(masses[number]), too_deep, floating, hazards, damage)


def _worked_checks(rulebook: Rulebook, heeled: Situations) -> Iterator[FullCheck]:
    vessel = rulebook.vessel
    checks = list(_checks(rulebook, heeled, cache(lambda source: tuple(source.working()))))
    floatings = [check.floating for check in checks]
    floatings = _with_working(rulebook, heeled.still, heeled.displacement, floatings)
    iced: list[Floating | None] = [None] * len(checks)
    for situation in heeled.of(ICING.name):
        under_ice = heeled.floated[STILL, ICING.name]
        masses = np.clip(situation.displacement[::2], *extent_of(vessel).displacements)
        bare = _floatings(vessel, masses, under_ice)
        iced = _with_working(rulebook, under_ice, situation.displacement, bare)
    gm, kg = np.array([(one.gm, one.fluid_kg) if one else (0.0, 0.0) for one in floatings]).T
    rises, governing = greatest_rises(heeled, rulebook.criteria, gm, kg)
    for number, (check, floating) in enumerate(zip(checks, floatings, strict=True)):
        yield (
            check
            if floating is None
            else replace(
                check,
                floating=floating,
                iced=iced[number],
                added=added_loads(heeled, number),
                greatest_kg=optional(kg[number] + rises[number]),
                governing=governing[number],
            )
        )


def _with_working(
    rulebook: Rulebook, heeled: Heeled, displacement: Floats, floatings: list[Floating | None]
) -> list[Floating | None]:
    rows = [2 * number + (one.side == "port") for number, one in enumerate(floatings) if one]
    levers = iter(lever_workings(rulebook, heeled, displacement, rows) if rows else ())
    return [
        one
        and replace(
            one,
            freeboards=freeboards_at(rulebook.vessel, one.draught, one.trim),
            lever_working=next(levers),
        )
        for one in floatings
    ]


def _weakest(situations: list[Situation]) -> list[HazardCurve | None]:
    size = 2 * len(situations[0].crests)
    areas = np.hstack([one.curve.levers.integral(40).reshape(-1, size) for one in situations])
    worst, place = np.divmod(areas.argmin(axis=1), size)
    found: list[HazardCurve | None] = [None] * len(areas)
    for number, one in enumerate(situations):
        loadings = np.flatnonzero(worst == number)
        rows = size * loadings + place[loadings]
        curve = one.curve
        levers = curve.levers.rows(rows).values_at(_CURVE_HEELS)
        for loading, row, gz in zip(loadings, rows, levers, strict=True):
            if np.isfinite(curve.gm[row]):
                solved = curve.last_solved[row] >= _CURVE_HEELS
                found[loading] = HazardCurve(
                    displacement=float(one.displacement[row]),
                    gm=float(curve.gm[row]),
                    flooding_angle=optional(curve.flooding_angle[row]),
                    heels=tuple(_CURVE_HEELS[solved].tolist()),
                    gz=tuple(gz[solved].tolist()),
                )
    return found


def _floatings(vessel: Vessel, displacements: Floats, heeled: Heeled) -> list[Floating | None]:
    curve, trims, draughts = heeled.curve, heeled.trim[::2], heeled.draught[::2]
    hydrostatics = at_displacements(vessel, displacements, np.nan_to_num(trims))
    upward, deck_edge = np.cos(pitch_of(vessel, trims)), heeled.deck_edge_angles()
    levers = curve.levers.values_at(_CURVE_HEELS)
    lists = lists_of(curve)
    areas = np.nan_to_num(curve.area(0, 40)).reshape(-1, 2)
    found: list[Floating | None] = []
    for number, (lcg, tcg, kg) in enumerate(heeled.gravity[::2].tolist()):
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
                free_surface_correction=max((km - kg) / float(upward[number]) - gm, 0),
                side="port" if to_port else "starboard",
                flooding_angle=flooding_angle,
                flooding_opening=heeled.opening(row),
                deck_edge_angle=optional(deck_edge[row]),
                heels=tuple(_CURVE_HEELS[solved].tolist()),
                gz=tuple(levers[row, solved].tolist()),
            )
        )
    return found


def lists_of(curve: RightingCurve) -> Floats:
    """Each loading's list to starboard, from its curves to starboard and to port."""
    levers = curve.levers
    rest = levers.first_rise()
    starboard, port = np.where(levers.values[:, 0] < -_UPRIGHT_LEVER, rest, 0.0).reshape(-1, 2).T
    return np.where(starboard > 0, starboard, -port) + 0.0
