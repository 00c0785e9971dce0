"""The interval of KG in which a righting curve passes a criterion.

Nothing here floats the vessel again. Moving G up by a, and towards the low side by b, gives

    GZ(φ) - a·sin φ - b·cos φ

A hazard may add a weight, such as ice. The whole vessel's G then moves by only the share Δ as
loaded / Δ with that weight of what the loading's G does. Lengths are in metres, and heels in
degrees. A criterion's margin is zero or more where it passes.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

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

    floor: Floats  # [case], as is the ceiling
    ceiling: Floats
    steps: int
    slant: float = 0.0  # G moves away from the low side by this much for each metre that it rises
    # [case, criterion]: a height up to which every KG is known to pass, or NaN.
    passes_to: Floats | None = None

    def part(self, cases: Integers, columns: Sequence[int], share: Floats) -> "Scan":
        """For these cases and criteria, where G moves only a `share` as far."""
        known = None if self.passes_to is None else self.passes_to[cases][:, columns]
        return replace(
            self,
            floor=self.floor[cases] * share,
            ceiling=self.ceiling[cases] * share,
            passes_to=None if known is None else known * share[:, None],
        )


def intervals_in(
    situations: Situations,
    kg: Floats,
    criteria: Sequence[Criterion],
    outboard: Floats | float = 0.0,
    precision: float = PRECISION,
    scan: Scan | None = None,
    highest: Floats | float = np.inf,
) -> tuple[Floats, Floats]:
    """The highest and lowest KG, as loaded, that pass in every situation: both [case, criterion].

    `kg` is [case]: where G stood when the curves were calculated. NaN is as in `passing_intervals`.
    With `outboard`, G is first moved that far to the low side. No limit is returned above
    `highest`, which is [case, criterion], and no work is spent on one that is.
    """
    kg_max = np.full((len(kg), len(criteria)), highest)
    kg_min = np.full(kg_max.shape, np.nan)
    for one in situations.every:
        columns = [n for n, criterion in enumerate(criteria) if criterion.hazard == one.hazard]
        if not columns:
            continue
        cases = np.repeat(np.arange(len(kg)), len(one.crests))
        # With ice or a lifted load aboard, G moves only this share of what the loading's does.
        share = situations.displacement[cases] / one.displacement
        offset = np.broadcast_to(outboard, kg.shape)[cases] * share
        curve = one.curve.shifted(0, offset) if offset.any() else one.curve
        so_far = kg_max[cases][:, columns] * share[:, None]
        found = passing_intervals(
            curve,
            kg[cases] * share,
            [criteria[n] for n in columns],
            precision,
            scan and scan.part(cases, columns, share),
            so_far,
            len(one.crests),
        )
        top, bottom = (np.array(found) / share[:, None]).reshape(2, len(kg), -1, len(columns))
        kg_max[:, columns] = np.minimum(kg_max[:, columns], top.min(axis=1))
        kg_min[:, columns] = np.fmax(kg_min[:, columns], np.fmax.reduce(bottom, axis=1))
    return kg_max, kg_min


def passes_in(
    situations: Situations,
    criteria: Sequence[Criterion],
    up: Floats,
    outboard: Floats | None = None,
    until: Floats | None = None,
) -> Flags:
    """Whether each case meets every criterion, with G raised by `up` and moved `outboard`.

    `up` is [case, criterion], or [case, 1] for all criteria alike. `outboard` is [case], towards
    the low side. With `until`, which is [criterion], each sees the curves only up to its own heel.
    """
    passes = np.ones(len(up), dtype=bool)
    for one in situations.every:
        cases = np.repeat(np.arange(len(up)), len(one.crests))
        share = situations.displacement[cases] / one.displacement
        listed = one.curve if outboard is None else one.curve.shifted(0, outboard[cases] * share)
        curve = listed.shifted(up[cases, 0] * share)
        for column, criterion in enumerate(criteria):
            if criterion.hazard == one.hazard:
                own = curve if up.shape[1] == 1 else listed.shifted(up[cases, column] * share)
                own = own if until is None else own.cut_at(until[column])
                passes &= criterion.check(own).passes.reshape(len(up), -1).all(axis=1)
    return passes


def heels_needed(situations: Situations, criteria: Sequence[Criterion], up: Floats) -> Floats:
    """The last heel that each criterion uses, with G raised by `up`: both are [case, criterion].

    It is the first of `_CUTS` at which cutting the curve short leaves the criterion's margin
    unchanged. What the liquids do beyond that heel cannot fail the vessel, so the free-surface
    allowance stops there. One step of heel is added, for the displacements and trims between those
    tried.
    """
    needed = np.zeros(up.shape)
    for one in situations.every:
        cases = np.repeat(np.arange(len(up)), len(one.crests))
        share = situations.displacement[cases] / one.displacement
        rows, cuts = np.divmod(np.arange(len(cases) * len(_CUTS)), len(_CUTS))
        for column, criterion in enumerate(criteria):
            if criterion.hazard == one.hazard:
                curve = one.curve.shifted(up[cases, column] * share)
                cut = criterion.check(curve.rows(rows).cut_at(_CUTS[cuts])).margin
                cut = cut.reshape(len(cases), -1)
                enough = np.abs(cut - cut[:, -1:]) < 1e-9
                heels = np.where(enough, _CUTS + HEEL_STEP, LAST_HEEL).min(axis=1)
                # Cutting a curve does not cut its levers to windward, so allow for them here.
                heels = heels if curve.windward is None else np.maximum(heels, _WINDWARD)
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
) -> tuple[Floats, Floats]:
    """The highest and lowest KG that pass, both [curve, criterion], for curves made with G at `kg`.

    KG is scanned in 40 steps from the keel to where no lever is positive, and each end of the
    longest passing run is then refined. A failing gap narrower than one step can be missed. The
    highest is NaN where no KG passes. The lowest is NaN there too, and where KG 0 passes. Curves
    that are alike share one search: see `alike.py`.

    A highest KG is left rough, though it still passes, where it cannot be the least: once it is
    above `enough`, which is [curve, criterion], or above another's in its run of `crests` curves.
    """
    count = len(kg)
    line = scan or _whole_height(curve, kg)
    ceiling = np.maximum(line.ceiling, line.floor)
    enough = np.full((count, len(criteria)), np.inf) if enough is None else enough
    passes_to = np.full(enough.shape, np.nan) if line.passes_to is None else line.passes_to

    @cache
    def part_for(needs_measures: bool, needs_water: bool) -> RightingCurve:
        """The curves without what a criterion does not need, which is costly to carry along."""
        part = curve if needs_measures else replace(curve, measures=None, windward=None)
        return part if needs_water else replace(part, deck_water=None)

    @cache
    def alike_in(part: RightingCurve) -> Flags:
        return is_as_before(part, [kg, line.floor, ceiling], precision / 2) & (crests == 1)

    kg_max, kg_min = np.empty((2, count, len(criteria)))
    for column, criterion in enumerate(criteria):
        part = part_for(not criterion.sees_only_levers, criterion.sees_deck_water)
        chosen, runs = stand_ins(alike_in(part), curve.flooding_angle, criterion.suffers_flooding)
        margins = partial(_margins, criterion, part, kg, line.slant, chosen)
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
    return Scan(np.zeros(len(kg)), ceiling, _SCAN_STEPS)


def _margins(
    criterion: Criterion,
    curve: RightingCurve,
    kg: Floats,
    slant: float,
    chosen: Integers,
    rows: Integers,
    trials: Floats,
) -> Floats:
    """[row, trial], for these rows of the `chosen` curves, in lots that stay in the cache."""
    curves = np.repeat(chosen[rows], trials.shape[1])
    rises = trials.ravel() - kg[curves]
    found = np.empty(len(curves))
    size = _LEVERS_AT_ONCE // len(curve.levers.knots) + 1
    for start in range(0, len(curves), size):
        lot = slice(start, start + size)
        moved = curve.rows(curves[lot]).shifted(rises[lot], -slant * rises[lot])
        found[lot] = criterion.check(moved).margin
    return found.reshape(trials.shape)


def _linear_interval(ends: Floats, margin: Floats) -> tuple[Floats, Floats]:
    """The highest and lowest KG that pass, from a linear margin at the floor and the ceiling."""
    floor, ceiling = ends.T
    low, high = margin.T
    root = floor + (ceiling - floor) * ratio(low, low - high)
    top = np.select([high >= 0, low >= 0], [ceiling, np.fmax(root - _NEAR, floor)], np.nan)
    return top, np.where((high >= 0) & ~(low >= 0), np.fmin(root + _NEAR, ceiling), np.nan)
