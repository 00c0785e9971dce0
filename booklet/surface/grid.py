"""Solving the limit surface on a grid, which is made finer where straight lines cost most."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from booklet.basics.arrays import Flags, Floats, Integers, floats, put, ratio, take
from booklet.hazards.corner_crowds import CornerCrowdHazard
from booklet.hazards.damage import Variant
from booklet.limiting.cg_range import GREATEST, LEAST, X, Z
from booklet.limiting.damage_limit import with_dips
from booklet.limiting.rulebook import Rulebook, rulebook_of
from booklet.limiting.screening import (
    SCREENED_DISPLACEMENTS,
    SCREENED_TRIMS,
    Screening,
    screening_of,
)
from booklet.limiting.search import heels_needed
from booklet.limiting.tolerance import tolerance_at
from booklet.model.limit_settings import LimitSettings
from booklet.model.space import pile_heights
from booklet.model.vessel import Vessel
from booklet.statics.curve import LAST_HEEL
from booklet.statics.flotation import upright_marks
from booklet.statics.sweep import PORT, STARBOARD
from booklet.statics.weights import solid_weights
from booklet.surface.axes import Axes, axes_of
from booklet.surface.freeboard import spare_freeboards, without_freeboard
from booklet.surface.interpolation import at_entries, chord_errors, lowered
from booklet.surface.liquids import are_mirrored, free_surfaces_of
from booklet.surface.model import NO_LIMIT, FreeSurfaces, LimitSurface
from booklet.surface.nodes import Nodes, first_guess, heel_nodes, sides_for, solve_nodes

# The first rows and columns, and the most nodes. A mode with many curves to a case has fewer.
_USUAL_GRID = 11, 7, 520
_SMALL_GRID = 7, 5, 35
_ROUNDS = 4
# In metres of KG. An interval is halved if straight lines cost more than the first on average. No
# node counts for more than the second, which is also the cost of a cell closed by one corner.
_WORTH_HALVING = 0.003
_MOST_COUNTED = 0.03
# In metres: for what the bounds on interpolation and on the liquids leave out.
_MARGIN = 0.001
# In metres: a node is found only to 0.1 mm, which can hide this much of the bends beside it.
_HIDDEN_BENDS = 0.0004
# The limits are rounded down to a tenth of a millimetre, which halves the phone page's data.
_STEPS_A_METRE = 10_000
# In metres: a least KG that a list raises by more than this closes that list.
_SAME_LEAST = 0.02


@dataclass(frozen=True, eq=False)
class _Grid:
    rows: Floats
    columns: Floats
    nodes: Nodes  # row by row

    def shaped(self, values: Floats) -> Floats:
        """[row, column, …] from [node, …]."""
        return values.reshape(len(self.rows), len(self.columns), *values.shape[1:])

    @property
    def places(self) -> tuple[Floats, Floats]:
        """The displacement and the column of each node."""
        return np.repeat(self.rows, len(self.columns)), np.tile(self.columns, len(self.rows))

    @property
    def limit(self) -> Floats:
        """[row, column], with the list allowed and no stack."""
        return self.shaped(self.nodes.kg_max[:, 0, 0].min(axis=1))


def limit_surface(vessel: Vessel, settings: LimitSettings) -> LimitSurface:
    whole = rulebook_of(vessel)
    rulebook = replace(without_freeboard(whole), liquids_are_mirrored=are_mirrored(vessel))
    row_count, column_count, most_nodes = _SMALL_GRID if _is_slow(rulebook) else _USUAL_GRID
    axes = axes_of(rulebook, settings, row_count)
    near: tuple[Variant, ...] = ()
    if rulebook.damage:
        screening = _screening(rulebook, axes)
        near = screening.near
        rulebook = rulebook.with_only(screening.distinct)
    columns = np.linspace(0, 1, column_count if axes.knows_trim else 2)
    masses = np.repeat(axes.displacements, len(columns))
    first = masses, np.tile(columns, row_count)
    nodes = solve_nodes(rulebook, axes, *first, first_guess(rulebook, axes, *first))
    grid = _Grid(axes.displacements, columns, nodes)
    if not np.array_equal(rows := with_dips(vessel, grid.rows), grid.rows):
        grid = _extended(rulebook, axes, grid, rows, columns)
    for _ in range(_ROUNDS):
        rows, columns = _finer(grid, axes, most_nodes)
        if len(rows) * len(columns) == len(grid.nodes.km):
            break
        grid = _extended(rulebook, axes, grid, rows, columns)
    surface = _tables(rulebook, settings, axes, grid)
    spare = _spare_freeboard(whole, axes, grid)
    return replace(surface, spare_freeboard=spare, damage_near=near)


def _screening(rulebook: Rulebook, axes: Axes) -> Screening:
    """The damage cases are tried across the whole grid, with the deck stacks whole."""
    rows = np.linspace(axes.displacements[0], axes.displacements[-1], SCREENED_DISPLACEMENTS)
    places = np.meshgrid(rows, np.linspace(0, 1, SCREENED_TRIMS), sides_for(rulebook))
    masses, columns, sides = (one.ravel() for one in places)
    kg = np.full(len(masses), rulebook.vessel.lightship.kg)
    heeled = heel_nodes(rulebook, masses, axes.lcg(masses, columns), kg, np.ones(len(kg)), sides)
    return screening_of(rulebook, heeled, kg, axes.floor(masses), axes.lists[[0, -1]].tolist())


def _spare_freeboard(rulebook: Rulebook, axes: Axes, grid: _Grid) -> Floats | None:
    """[row, column], for any KG from the lowest that the sheet accepts up to the limit."""
    masses, columns = grid.places
    floor = axes.floor(masses)
    heights = [floor, np.fmax(grid.limit.ravel(), floor)]
    spare = spare_freeboards(rulebook, masses, axes.lcg(masses, columns), heights, axes.stacks)
    if spare is None:
        return None
    by_clause = lowered(grid.shaped(spare), {0: grid.rows, 1: grid.columns})
    return np.nan_to_num(by_clause.min(axis=2) - _MARGIN, nan=NO_LIMIT)


def _is_slow(rulebook: Rulebook) -> bool:
    has_crowds = any(isinstance(one, CornerCrowdHazard) for one in rulebook.hazards)
    return bool(rulebook.vessel.mode.hazards.waves or rulebook.curve_hooks or has_crowds)


def _matters(grid: _Grid, axes: Axes) -> Flags:
    """[row, column]: whether the listed loads can bring the vessel near its limit there."""
    masses, columns = grid.places
    lowest, highest = (axes.cg_range.extreme(Z, end, masses) for end in (LEAST, GREATEST))
    aft, forward = (axes.cg_range.extreme(X, end, masses) for end in (LEAST, GREATEST))
    least, greatest = axes.ends(masses)
    near = (greatest - least) / (len(grid.columns) - 1)
    lcg = axes.lcg(masses, columns)
    limits = grid.nodes.kg_max[:, :, 0].min(axis=2)
    can_pass = limits[:, 0] > lowest
    can_fail = ~(limits[:, -1] > highest + 10 * _MOST_COUNTED)
    closed = np.isnan(grid.limit)
    by_edge = np.logical_or(*(at_entries(_at_ends(closed, axis), axis) for axis in (0, 1))).ravel()
    is_attainable = (lcg > aft - near) & (lcg < forward + near)
    return grid.shaped(is_attainable & can_pass & (can_fail | by_edge)).astype(bool)


def _finer(grid: _Grid, axes: Axes, most_nodes: int) -> tuple[Floats, Floats]:
    """The rows and columns, with the costliest intervals halved as far as the budget goes."""
    matters = _matters(grid, axes)
    by_criterion = grid.shaped(grid.nodes.kg_max[:, :, 0])
    limits = by_criterion.min(axis=3)
    places = [grid.rows, grid.columns]
    costs = []
    for axis in (0, 1) if axes.knows_trim else (0,):
        above = _at_ends(limits - lowered(by_criterion, {axis: places[axis]}).min(axis=3), axis)
        cost = np.fmax.reduce(above + chord_errors(places[axis], limits, axis)[1], axis=2)
        is_edge = _at_ends(np.isnan(limits[..., 0]), axis)
        cost = np.where(is_edge, _MOST_COUNTED, np.minimum(np.nan_to_num(cost), _MOST_COUNTED))
        counted = _at_ends(matters, axis)
        across = np.gradient(places[1 - axis])
        weights = counted * (across if axis == 0 else across[:, None])
        means = ratio((cost * weights).sum(axis=1 - axis), weights.sum(axis=1 - axis))
        middles = (places[axis][:-1] + places[axis][1:]) / 2
        costs += [(mean, axis, middle) for mean, middle in zip(means, middles, strict=True)]
    # Half of what is left is kept for the next round.
    budget = min(most_nodes, max((most_nodes + len(grid.nodes.km)) / 2, 2 * len(grid.nodes.km)))
    for mean, axis, middle in sorted(costs, reverse=True):
        if mean > _WORTH_HALVING and (len(places[axis]) + 1) * len(places[1 - axis]) <= budget:
            places[axis] = np.union1d(places[axis], middle)
    return places[0], places[1]


def _at_ends(values: NDArray[Any], axis: int) -> NDArray[Any]:
    """For each interval along an axis, the greater of the values at its two ends."""
    return np.maximum(np.delete(values, 0, axis), np.delete(values, -1, axis))


def _extended(rulebook: Rulebook, axes: Axes, grid: _Grid, rows: Floats, columns: Floats) -> _Grid:
    """Solve the new nodes, each from the higher limit of the old ones beside it."""
    row, column = (index.ravel() for index in np.indices((len(rows), len(columns))))
    old_row = np.searchsorted(grid.rows, rows)[row]
    old_column = np.searchsorted(grid.columns, columns)[column]
    is_new_row = grid.rows[old_row] != rows[row]
    is_new_column = grid.columns[old_column] != columns[column]
    new = is_new_row | is_new_column
    beside = np.fmax(
        grid.limit[old_row, old_column],
        grid.limit[old_row - is_new_row, old_column - is_new_column],
    )
    guess = np.nan_to_num(beside, nan=rulebook.vessel.lightship.kg)
    nodes = take(grid.nodes, old_row * len(grid.columns) + old_column)
    put(nodes, new, solve_nodes(rulebook, axes, rows[row[new]], columns[column[new]], guess[new]))
    return _Grid(rows, columns, nodes)


def _tables(rulebook: Rulebook, settings: LimitSettings, axes: Axes, grid: _Grid) -> LimitSurface:
    vessel = rulebook.vessel
    places = {0: grid.rows, 1: grid.columns}
    masses, columns = grid.places
    floor = grid.shaped(axes.floor(masses))
    # Only within one tier do wind and ice grow smoothly, so only there can a bend be measured.
    in_one_tier = max(pile_heights(vessel.spaces).values(), default=1) == 1
    bent = places | {3: axes.lists} | ({2: axes.stacks} if in_one_tier else {})
    by_criterion = lowered(grid.shaped(grid.nodes.kg_max), bent) - _MARGIN - _HIDDEN_BENDS
    kg_max = by_criterion.min(axis=4)
    least = np.fmax(grid.shaped(grid.nodes.kg_min), floor[..., None, None])
    kg_min = least[..., 0].max(axis=2)
    kg_max[(least > kg_min[..., None, None] + _SAME_LEAST) | (least > kg_max)] = np.nan
    kg_min = np.where(np.isnan(kg_max), floor[..., None, None], least).max(axis=(2, 3))
    kg_max = np.floor(np.nan_to_num(kg_max, nan=NO_LIMIT) * _STEPS_A_METRE) / _STEPS_A_METRE

    lcg = axes.lcg(masses, columns)
    draughts, trims = upright_marks(vessel, solid_weights(masses, lcg, 0, vessel.lightship.kg))
    lcg_least, lcg_greatest = axes.ends(grid.rows)
    tcb = np.nan_to_num(grid.shaped(grid.nodes.tcb))
    return LimitSurface(
        displacements=grid.rows,
        lcg_least=lcg_least,
        lcg_greatest=lcg_greatest,
        tolerance=floats([tolerance_at(vessel, settings, mass) for mass in grid.rows.tolist()]),
        highest_limit=kg_max[:, :, 0, 0].max(axis=1),
        columns=grid.columns,
        stacks=axes.stacks,
        lists=axes.lists,
        kg_max=kg_max.transpose(2, 3, 0, 1),
        governing=_governing(by_criterion[:, :, :, 0]).transpose(2, 0, 1),
        criteria=tuple(rulebook.criteria),
        titles=tuple(one.title for one in rulebook.criteria.values()),
        kg_min=-lowered(-kg_min, places),
        km=np.nan_to_num(lowered(grid.shaped(grid.nodes.km), places)),
        tcb=tcb if np.abs(tcb).max() > 1e-4 else np.zeros(tcb.shape),
        draught=np.nan_to_num(-lowered(-grid.shaped(draughts), places)),
        trim=np.nan_to_num(grid.shaped(trims)),
        added_moment=_added_moment(rulebook, grid),
        free_surfaces=_free_surfaces(rulebook, axes, grid),
    )


def _governing(by_criterion: Floats) -> Integers:
    """The lowest criterion at any corner of each cell, from [row, column, stack, criterion]."""
    limits = np.nan_to_num(by_criterion, nan=NO_LIMIT)
    for axis in (0, 1):
        limits = np.concatenate([-_at_ends(-limits, axis), limits.take([-1], axis)], axis)
    return limits.argmin(axis=3)


def _added_moment(rulebook: Rulebook, grid: _Grid) -> float:
    light = rulebook.vessel.lightship
    loaded = solid_weights(grid.rows[0], light.lcg, 0, light.kg)
    moments = (
        float(one.fixed_moment[0, 2] - one.displacement[0] * light.kg)
        for one in rulebook.with_added_weights(loaded)
    )
    return max([0.0, *moments])


def _free_surfaces(rulebook: Rulebook, axes: Axes, grid: _Grid) -> FreeSurfaces:
    """The liquids are followed as far as the vessel heels and trims at the nodes that pass."""
    vessel = rulebook.vessel
    criteria = list(rulebook.criteria.values())
    masses, columns = grid.places
    kg = grid.limit.ravel()
    matters = _matters(grid, axes).ravel()
    (passing,) = np.nonzero(matters if matters.any() else np.isfinite(kg))
    heels = np.full(len(criteria), LAST_HEEL)
    pitches = np.zeros(1)
    if len(passing) and vessel.tanks:
        pitches = np.unique(
            [0, grid.nodes.pitches[passing].min(), grid.nodes.pitches[passing].max()]
        )
        some = passing[
            np.linspace(0, len(passing) - 1, 2 if _is_slow(rulebook) else 12).astype(int)
        ]
        lcg = axes.lcg(masses[some], columns[some])
        sides = np.resize([STARBOARD, PORT], len(some))
        heeled = heel_nodes(rulebook, masses[some], lcg, kg[some], np.ones(len(some)), sides)
        up = np.nan_to_num(grid.nodes.kg_max[some, -1, 0] - kg[some, None])
        heels = heels_needed(heeled, criteria, up).max(axis=0)
    return free_surfaces_of(vessel, criteria, heels, pitches)
