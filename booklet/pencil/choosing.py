"""Choosing among a few sets of allowances, by the deck load that each would really allow.

The linear programme in `allowances.py` sees only trial loadings. The bound sees them all, and can
find a dip that the trials missed, so each set is tried against it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from booklet.basics.arrays import Floats, ratio
from booklet.basics.rounding import round_half_up
from booklet.pencil.allowances import Allowances, allowances_for
from booklet.pencil.bound import Loadings, least_failing, least_of
from booklet.pencil.curve import fitted_curve, no_steeper, worth_of
from booklet.pencil.grouping import Grouping
from booklet.pencil.listed_limit import ListedLimit
from booklet.pencil.moments import Moments, is_plain
from booklet.pencil.printed import LENGTH_DECIMALS
from booklet.pencil.stacks import StackCase, stack_cases
from booklet.pencil.trials import Trials, Weighed, trials_of
from booklet.worksheet.model import Worksheet
from booklet.worksheet.voyage import is_used_up

# The figures below are ours. The first two are tried in turn for the charge on an allowance.
_CHARGE, _LOW_CHARGE = 0.02, 0.004
# If the curve sags, a part-loaded deck is asked to keep this share of its true room.
_KEPT_PART_WAY = 0.8
# Shares of the deck load: what is good enough, and what greater allowances must win. Trim cannot be
# read at sea, so a rule on it must win much more.
_ENOUGH = 0.93
_WORTH_MORE = 0.01
_WORTH_A_RULE = 0.2
# So many tanks that are never slack get a case for empty and a case for full.
_MOST_SPLIT = 2
_KNOTS = 24


@dataclass(frozen=True, eq=False)
class Choice:
    allowances: Allowances
    keeps_trim: bool  # by a rule
    loadings: Loadings  # with the allowances in their counted moments
    make_up_height: float
    lowest_deck: float  # the least height at which a deck load is counted
    ordinary: Floats  # the displacements of ordinary loadings, with all their deck load
    share: float  # of that load, that the sheet is likely to allow
    sags: bool  # whether it allows less than the bare and the fully loaded decks would suggest


def best_choice(
    sheet: Worksheet,
    grouping: Grouping,
    loads: Sequence[Moments],
    limit: ListedLimit,
    gap: float,
    may_keep_trim: bool,
) -> Choice:
    """`gap` is the weight, on average, that the master will count although it is not there."""
    light = sheet.lightship
    loads = _standing_at(grouping, loads, light.kg)
    trials = trials_of(sheet, grouping, loads, limit)
    masses = limit.masses
    ordinary = trials.edge.displacement[trials.is_ordinary] if trials.is_ordinary.any() else masses
    used_up = (load for item, load in zip(sheet.items, loads, strict=False) if is_used_up(item))
    burnt = sum(float(np.ptp(load.masses)) for load in used_up)

    def tried(charge: float, keeps_trim: bool, kept_part_way: float = 0.0) -> Choice:
        allowances = allowances_for(sheet, grouping, trials, charge, keeps_trim, kept_part_way)
        extras = [
            round_half_up(item.kg + extra, LENGTH_DECIMALS) - item.kg if is_plain(item) else extra
            for item, extra in zip(sheet.items, allowances.heights, strict=False)
        ]
        extras.append(allowances.heights[-1])
        raised = list(map(Moments.raised, loads, extras))
        loadings = Loadings(light, raised, _cases(sheet, grouping, extras))
        (bound,) = least_failing(
            loadings, limit, limit.kg_safe[None], keeps_trim, weights=(0, 0.6, 1)
        )
        lowest = least_of(loadings, masses)
        bound = np.where(np.isfinite(bound), bound, 2 * lowest)
        first = min(int((bound > lowest * (1 + 1e-6)).argmax()), len(masses) - 2)
        on_deck = (sheet.items[number].kg + extras[number] for number in grouping.deck)
        # Where a low load is needed to be SAFE at all, more of it should get a better verdict.
        harmful = (kg for kg in on_deck if kg > light.kg or trials.is_ordinary.any())
        lowest_deck = min(harmful, default=2 * light.kg)
        height = _make_up_height(masses[first:], bound[first:], ordinary, gap, lowest_deck)
        knots = np.linspace(masses[first], masses[-1], _KNOTS)
        curve = fitted_curve(knots, masses, bound, worth_of(knots, ordinary), burnt, height)

        def spare(weighed: Weighed) -> Floats:
            limits = np.interp(weighed.displacement + gap, knots, curve, left=0) - height * gap
            return np.asarray(limits - weighed.counted - weighed.masses @ extras)[
                trials.is_ordinary
            ]

        bare, part_way, edge = map(spare, (trials.bare, trials.part_way, trials.edge))
        shares = _shares(trials, bare, part_way, edge)
        sags = (_reached(bare, edge) - shares).sum() > _WORTH_MORE * len(shares)
        loadings = replace(loadings, loads=_standing_at(grouping, raised, height))
        share = float(trials.by_voyage(shares).mean()) if len(shares) else float(keeps_trim)
        return Choice(
            allowances, keeps_trim, loadings, height, lowest_deck, ordinary, share, bool(sags)
        )

    best = tried(_CHARGE, keeps_trim=False)
    for charge, kept_part_way in [(_LOW_CHARGE, 0.0), *[(_CHARGE, _KEPT_PART_WAY)] * best.sags]:
        if best.share < _ENOUGH:
            other = tried(charge, False, kept_part_way)
            best = other if other.share > best.share + _WORTH_MORE else best
    if may_keep_trim and best.share < 1 - _WORTH_A_RULE:
        with_rule = tried(_CHARGE, keeps_trim=True)
        # A sheet that allows next to nothing without the rule has nothing to lose by it.
        if best.share < _WORTH_A_RULE or with_rule.share > best.share + _WORTH_A_RULE:
            best = with_rule
    return best


def _shares(trials: Trials, bare: Floats, part_way: Floats, edge: Floats) -> Floats:
    """The share of its deck load that each ordinary loading gets, from its spare moments."""
    first, middle, last = (
        one.displacement[trials.is_ordinary] for one in (trials.bare, trials.part_way, trials.edge)
    )
    part = ratio(middle - first, last - first)
    onward = part + (1 - part) * _reached(part_way, edge)
    return np.where(part_way >= 0, onward, part * _reached(bare, part_way))


def _reached(start: Floats, end: Floats) -> Floats:
    """How far along a straight line between these two spare moments anything is left, up to 1."""
    return np.where(end >= 0, 1, ratio(start.clip(0), start.clip(0) - end))


def _make_up_height(
    masses: Floats, bound: Floats, ordinary: Floats, gap: float, highest: float
) -> float:
    """The height, up to `highest`, that costs least at the displacements of ordinary loadings.

    One that is too low flattens the curve. One that is too high overcharges for the `gap`.
    """

    def allowed(height: float) -> float:
        curve = no_steeper(masses, bound, height)
        return float(np.interp(ordinary + gap, masses, curve, left=0).mean() - height * gap)

    heights = (tenths / 10 for tenths in range(1, max(int(10 * highest + 1e-9), 1) + 1))
    return max(heights, key=allowed)


def _standing_at(grouping: Grouping, loads: Sequence[Moments], height: float) -> list[Moments]:
    return [x.at_its_worst(height) if n in grouping.small else x for n, x in enumerate(loads)]


def _cases(sheet: Worksheet, grouping: Grouping, allowances: Sequence[float]) -> list[StackCase]:
    """The bound takes a tank that is never slack as if it could be, unless it has two cases."""

    def effect(group: Sequence[int]) -> float:
        return sum(sheet.items[n].capacity * (abs(allowances[n]) + sheet.metre) for n in group)

    pressed = {one.names[0] for one in sheet.restrictions if one.kind == "slack"}
    groups = [group for group in grouping.lines if sheet.items[group[0]].name in pressed]
    cases = list(stack_cases(sheet))
    for group in sorted(groups, key=effect)[-_MOST_SPLIT:]:
        cases = [
            replace(case, masses=case.masses | dict.fromkeys(group, (mass, mass)))
            for case in cases
            for mass in (0.0, np.inf)
        ]
    return cases
