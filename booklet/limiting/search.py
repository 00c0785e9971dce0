"""The interval of KG in which a righting curve passes a criterion.

Nothing here floats the vessel again. Moving G up by a, and towards the low side by b, gives

    GZ(φ) - a·sin φ - b·cos φ

A hazard may add a weight, such as ice. The whole vessel's G then moves by only the share Δ as
loaded / Δ with that weight of what the loading's G does. Lengths are in metres, and heels in
degrees. A criterion's margin is zero or more where it passes.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from booklet.basics.arrays import Flags, Floats, Integers, ratio
from booklet.limiting.alike import is_as_before, stand_ins
from booklet.limiting.edges import scanned_interval
from booklet.limiting.situations import Situations
from booklet.rules.book import Criterion
from booklet.statics.curve import LAST_HEEL, RightingCurve
from booklet.statics.sweep import HEEL_STEP

# Passing need not be monotone in KG, so the whole height is scanned before an edge is refined.
_SCAN_STEPS = 40
_MONOTONE_STEPS = 6
# In metres. A rough limit is one that only shows where to look next.
PRECISION = 1e-7
ROUGH_PRECISION = 2e-5
# In metres: the root of a linear margin is moved this far to the passing side, against rounding.
_NEAR = PRECISION / 50
# The curves that are tried together have about this many levers in all, which bounds the memory.
_LEVERS_AT_ONCE = 100_000
# The heels at which a curve is cut short, to learn how much of it a criterion uses.
_CUTS = np.array([10.0, 20, 26, 30, 40, 50, 60, 75, np.inf])
# A roll to windward is taken never to pass this heel.
_WINDWARD = 40.0


@dataclass(frozen=True, eq=False)
class Scan:
    """A line along which G is moved, in place of straight up from the keel."""

    floor: Floats  # [case], as are the ceiling and the slant
    ceiling: Floats
    steps: int
    slant: Floats  # G moves away from the low side by this much for each metre that it rises

    def part(self, cases: Integers, share: Floats | float = 1.0) -> "Scan":
        """For these cases, where G moves only a `share` as far."""
        floor, ceiling = self.floor[cases] * share, self.ceiling[cases] * share
        return Scan(floor, ceiling, self.steps, self.slant[cases])


@dataclass(frozen=True, eq=False)
class _Judged:
    """One situation's curves, and the criteria that judge them."""

    columns: list[int]  # the numbers of those criteria
    curve: RightingCurve
    crests: int  # so many curves in a row belong to one case
    cases: Integers  # [curve]
    # [curve]: with ice or a lifted load aboard, G moves only this share of what the loading's does.
    share: Floats


def _judged(
    situations: Situations, criteria: Sequence[Criterion], chosen: Integers | None
) -> Iterator[_Judged]:
    """For all the cases, or only for those `chosen`, which may repeat."""
    numbers = np.arange(len(situations.displacement)) if chosen is None else chosen
    for one in situations.every:
        if columns := [n for n, criterion in enumerate(criteria) if criterion.hazard == one.hazard]:
            crests = len(one.crests)
            cases = np.repeat(np.arange(len(numbers)), crests)
            rows = (crests * numbers[:, None] + np.arange(crests)).ravel()
            share = situations.displacement[numbers[cases]] / one.displacement[rows]
            curve = one.curve if chosen is None else one.curve.rows(rows)
            yield _Judged(columns, curve, crests, cases, share)


def _seen_by(criterion: Criterion, curve: RightingCurve) -> RightingCurve:
    """The curves without what the criterion does not need, which is costly to carry along."""
    seen = replace(curve, measures=None, windward=None) if criterion.sees_only_levers else curve
    return seen if criterion.sees_deck_water else replace(seen, deck_water=None)


def intervals_in(
    situations: Situations,
    kg: Floats,
    criteria: Sequence[Criterion],
    outboard: Floats | float = 0.0,
    precision: float = PRECISION,
    scan: Scan | None = None,
    highest: Floats | float = np.inf,
    passes_to: Floats | float = np.nan,
    chosen: Integers | None = None,
) -> tuple[Floats, Floats]:
    """The highest and lowest KG, as loaded, that pass in every situation: both [case, criterion].

    `kg` is [case]: where G stood when the curves were calculated. NaN and `passes_to` are as in
    `passing_intervals`. With `outboard`, G is first moved that far to the low side. No limit is
    returned above `highest`, which is [case, criterion], and no work is spent on one that is.

    With `chosen`, the cases are those ones of `situations`. They may repeat, so that one search
    serves several offsets of G.
    """
    kg_max = np.full((len(kg), len(criteria)), highest)
    kg_min = np.full(kg_max.shape, np.nan)
    for one in _judged(situations, criteria, chosen):
        cases, columns, share = one.cases, one.columns, one.share
        offset = np.broadcast_to(outboard, kg.shape)[cases] * share
        found = passing_intervals(
            one.curve.shifted(0, offset) if offset.any() else one.curve,
            kg[cases] * share,
            [criteria[n] for n in columns],
            precision,
            scan and scan.part(cases, share),
            kg_max[cases][:, columns] * share[:, None],
            one.crests,
            np.broadcast_to(passes_to, kg_max.shape)[cases][:, columns] * share[:, None],
        )
        top, bottom = (np.array(found) / share[:, None]).reshape(2, len(kg), -1, len(columns))
        kg_max[:, columns] = np.minimum(kg_max[:, columns], top.min(axis=1))
        kg_min[:, columns] = np.fmax(kg_min[:, columns], np.fmax.reduce(bottom, axis=1))
    return kg_max, kg_min


def known_to_pass(criteria: Sequence[Criterion], kg_max: Floats, kg_min: Floats) -> Floats:
    """From one search's intervals, the `passes_to` for a like one. All are […, criterion].

    It is NaN where a low KG failed, and for a criterion with alternatives, whose limit can dip.
    """
    can_dip = np.array([one.has_alternatives for one in criteria])
    return np.where(np.isnan(kg_min) & ~can_dip, kg_max, np.nan)


def passes_in(
    situations: Situations,
    criteria: Sequence[Criterion],
    up: Floats,
    outboard: Floats | None = None,
    until: Floats | None = None,
    chosen: Integers | None = None,
) -> Flags:
    """Whether each case meets every criterion, with G raised by `up` and moved `outboard`.

    `up` is [case, criterion], or [case, 1] for all criteria alike. `outboard` is [case], towards
    the low side. With `until`, which is [criterion], each sees the curves only up to its own heel.
    `chosen` is as for `intervals_in`.
    """
    passes = np.ones(len(up), dtype=bool)
    for one in _judged(situations, criteria, chosen):
        rises = up[one.cases] * one.share[:, None]
        offset = 0.0 if outboard is None else outboard[one.cases] * one.share
        for_all = one.curve.shifted(rises[:, 0], offset) if up.shape[1] == 1 else None
        for column in one.columns:
            criterion = criteria[column]
            curve = for_all or _seen_by(criterion, one.curve).shifted(rises[:, column], offset)
            curve = curve if until is None else curve.cut_at(until[column])
            passes &= criterion.check(curve).passes.reshape(len(up), -1).all(axis=1)
    return passes


def heels_needed(
    situations: Situations,
    criteria: Sequence[Criterion],
    up: Floats,
    chosen: Integers | None = None,
) -> Floats:
    """The last heel that each criterion uses, with G raised by `up`: both are [case, criterion].

    It is the first of `_CUTS` at which cutting the curve short leaves the criterion's margin
    unchanged. What the liquids do beyond that heel cannot fail the vessel, so the free-surface
    allowance stops there. One step of heel is added, for the displacements and trims between those
    tried. `chosen` is as for `intervals_in`.
    """
    needed = np.zeros(up.shape)
    for one in _judged(situations, criteria, chosen):
        rows, cuts = np.divmod(np.arange(len(one.cases) * len(_CUTS)), len(_CUTS))
        for column in one.columns:
            criterion = criteria[column]
            curve = _seen_by(criterion, one.curve).shifted(up[one.cases, column] * one.share)
            cut = criterion.check(curve.rows(rows).cut_at(_CUTS[cuts])).margin
            cut = cut.reshape(len(one.cases), -1)
            enough = np.abs(cut - cut[:, -1:]) < 1e-9
            heels = np.where(enough, _CUTS + HEEL_STEP, LAST_HEEL).min(axis=1)
            # Cutting a curve does not cut its levers to windward, so allow for them here.
            heels = heels if one.curve.windward is None else np.maximum(heels, _WINDWARD)
            needed[:, column] = np.maximum(
                needed[:, column], heels.reshape(len(up), -1).max(axis=1)
            )
    return np.minimum(needed, LAST_HEEL)


def passing_intervals(
    curve: RightingCurve,
    kg: Floats,
    criteria: Sequence[Criterion],
    precision: float = PRECISION,
    scan: Scan | None = None,
    enough: Floats | None = None,
    crests: int = 1,
    passes_to: Floats | None = None,
) -> tuple[Floats, Floats]:
    """The highest and lowest KG that pass, both [curve, criterion], for curves made with G at `kg`.

    KG is scanned in 40 steps from the keel to where no lever is positive, and each end of the
    longest passing run is then refined. A failing gap narrower than one step can be missed. The
    highest is NaN where no KG passes. The lowest is NaN there too, and where KG 0 passes. Curves
    that are alike share one search: see `alike.py`.

    A highest KG is left rough, though it still passes, where it cannot be the least: once it is
    above `enough`, which is [curve, criterion], or above another's in its run of `crests` curves.
    `passes_to` is [curve, criterion] too: a height up to which every KG is known to pass, or NaN.
    """
    count = len(kg)
    line = scan or _whole_height(curve, kg)
    ceiling = np.maximum(line.ceiling, line.floor)
    enough = np.full((count, len(criteria)), np.inf) if enough is None else enough
    passes_to = np.full(enough.shape, np.nan) if passes_to is None else passes_to
    places = [kg, line.floor, ceiling, line.slant]
    views: dict[tuple[bool, bool], tuple[RightingCurve, Flags]] = {}
    kg_max, kg_min = np.empty((2, count, len(criteria)))
    for column, criterion in enumerate(criteria):
        view = criterion.sees_only_levers, criterion.sees_deck_water
        if view not in views:
            seen = _seen_by(criterion, curve)
            views[view] = seen, is_as_before(seen, places, precision / 2) & (crests == 1)
        seen, is_alike = views[view]
        chosen, runs = stand_ins(is_alike, curve.flooding_angle, criterion.suffers_flooding)
        margins = partial(_margins, criterion, seen, kg, line.slant, chosen)
        if criterion.is_linear or criterion.is_freeboard:
            ends = np.column_stack([line.floor[chosen], ceiling[chosen]])
            top, bottom = _linear_interval(ends, margins(np.arange(len(chosen)), ends))
        else:
            steps = min(line.steps, _MONOTONE_STEPS) if criterion.is_monotone else line.steps
            heights = np.linspace(line.floor[chosen], ceiling[chosen], steps + 1, axis=1)
            firsts = np.flatnonzero(np.diff(runs, prepend=-1))
            wanted = np.maximum.reduceat(enough[:, column], firsts)
            known = passes_to[chosen, column]
            top, bottom = scanned_interval(margins, heights, known, precision, wanted, crests)
        kg_max[:, column] = top[runs]
        kg_min[:, column] = bottom[runs]
    return kg_max, kg_min


def _whole_height(curve: RightingCurve, kg: Floats) -> Scan:
    """A rise of GZ / sin φ cancels the lever at φ, so with G above the ceiling none is positive."""
    rises = curve.levers.values[:, 1:] / np.sin(np.radians(curve.levers.knots[1:]))
    ceiling = np.maximum(kg + np.fmax(rises.max(axis=1), curve.gm), 0) + 0.01
    return Scan(np.zeros(len(kg)), ceiling, _SCAN_STEPS, np.zeros(len(kg)))


def _margins(
    criterion: Criterion,
    curve: RightingCurve,
    kg: Floats,
    slant: Floats,
    chosen: Integers,
    rows: Integers,
    trials: Floats,
) -> Floats:
    """[row, trial], for these rows of the `chosen` curves, in lots that stay in the cache."""
    curves = np.repeat(chosen[rows], trials.shape[1])
    rises = trials.ravel() - kg[curves]
    offsets = -slant[curves] * rises
    found = np.empty(len(curves))
    size = _LEVERS_AT_ONCE // len(curve.levers.knots) + 1
    for start in range(0, len(curves), size):
        lot = slice(start, start + size)
        moved = curve.rows(curves[lot]).shifted(rises[lot], offsets[lot])
        found[lot] = criterion.check(moved).margin
    return found.reshape(trials.shape)


def _linear_interval(ends: Floats, margin: Floats) -> tuple[Floats, Floats]:
    """The highest and lowest KG that pass, from a linear margin at the floor and the ceiling."""
    floor, ceiling = ends.T
    low, high = margin.T
    root = floor + (ceiling - floor) * ratio(low, low - high)
    top = np.select([high >= 0, low >= 0], [ceiling, np.fmax(root - _NEAR, floor)], np.nan)
    return top, np.where((high >= 0) & ~(low >= 0), np.fmin(root + _NEAR, ceiling), np.nan)
