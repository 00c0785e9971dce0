"""Each cell's figure: found by the search, and set by the full calculation on its worst loadings.

The sheet that guides the search errs to the safe side, by up to a few centimetres of KG, and on a
small boat a centimetre is a pot. So the tenderest loadings of each cell are heeled in full, to find
how much room they really have. The search is run again with most of that credited, and its figure
stands only once the loadings that are then the worst have passed in full, unless the sheet
passes them with room to spare and no credit.
"""

from dataclasses import dataclass, replace

import numpy as np

from booklet.basics.arrays import Flags, Floats, Integers
from booklet.basics.rounding import round_down, round_step
from booklet.hazards.damage import Variant
from booklet.load_table.cells import Batch, Cells
from booklet.load_table.margins import DISPLACEMENT, HIGH
from booklet.load_table.search import Search
from booklet.loading.full import (
    heeled_batches,
    in_fresh_water,
    is_within_load_line,
    most_rise_with_list,
    passes_when_listed,
)
from booklet.model.loading import Loading
from booklet.model.operation import LIST_READING
from booklet.model.vessel import Vessel
from booklet.statics.flotation import upright_marks
from booklet.statics.weights import loaded_weights

# Figures are multiples of a round step, of which the best cell has up to about so many.
_STEPS_IN_THE_BEST = 200
# So many of each cell's loadings are heeled in full: to find its credit, and to prove its figure.
_FOR_THE_CREDIT = 4
_FOR_THE_PROOF = 3
# These are ours. A credit is at most the first, as a share of the draught. Only the second share of
# the room found is credited, since the sheet may err less for a loading that was not tried.
_MOST_CREDIT = 0.02
_CREDITED = 0.8
_HALVINGS = 5
# As a share of the draught: a loading with so much KG to spare on the sheet needs no proof. Ours.
_CLEAR = 0.005


@dataclass(frozen=True)
class Rounding:
    """Down to a multiple of a step, or to all that the spaces hold. Figures are in tonnes."""

    step: float
    least: float
    whole: float

    def __call__(self, figures: Floats) -> Floats:
        down = self.step * np.floor(figures / self.step + 1e-9)
        down = np.where(figures >= self.whole - 1e-12, self.whole, down)
        return np.where(down >= self.least - 1e-9, down, np.nan)


def rounding_for(cells: Cells, estimates: Floats) -> Rounding:
    """The step is a round amount in the crew's unit, and a count is never split."""
    unit = cells.deck.unit_mass
    is_counted = bool(cells.deck.unit)
    best = np.nan_to_num(estimates).max() / unit
    step = round_step(max(best / _STEPS_IN_THE_BEST, 1 if is_counted else 0.01))
    capacity = sum(space.capacity for layer in cells.layers for space in layer) / unit
    whole = round_down(capacity + 1e-7, 0 if is_counted else 2)
    return Rounding(unit * step, cells.least_deck_load, unit * whole)


def credited(
    vessel: Vessel, search: Search, cells: Integers, estimates: Floats, rounded: Rounding
) -> Search:
    """The search with these cells' credits, where they are more than the cells have already.

    `estimates` are for every cell. One that has none is tried with no deck load.
    """
    is_whole = estimates >= search.cells.greatest_deck_loads()
    cells = cells[~is_whole[cells]]
    if not len(cells):
        return search
    figures = np.nan_to_num(estimates[cells], nan=rounded.least)
    worst = search.worst(cells, figures)
    points = search.tenderest(cells, worst, figures, _FOR_THE_CREDIT)
    batch = search.batch(cells, points, figures)
    most = _MOST_CREDIT * vessel.max_draught
    spare = search.margins.of(batch)[:, HIGH].reshape(len(cells), -1)
    least = spare.min(axis=1, keepdims=True)
    # Where the sheet itself leaves the whole credit, or no credit could help, nothing is heeled.
    is_near = np.abs(least) < most
    rows = np.flatnonzero(is_near & (spare < least + most))
    loadings = batch.loadings(vessel.items)
    at_the_limit = _tolerances(search, batch) + np.repeat(least, _FOR_THE_CREDIT)
    room = np.full(spare.size, most)
    room[rows] = _room(vessel, search, [loadings[row] for row in rows], at_the_limit[rows], most)
    found = _CREDITED * (is_near * room.reshape(spare.shape)).min(axis=1)
    credits = np.zeros(len(estimates)) if search.credits is None else search.credits.copy()
    credits[cells] = np.maximum(credits[cells], found)
    return replace(search.starting_also_from(cells, worst), credits=credits)


def _room(
    vessel: Vessel, search: Search, loadings: list[Loading], rises: Floats, most: float
) -> Floats:
    """How much further than `rises` G could go in each loading, with the list allowed."""
    room = np.zeros(len(loadings))
    for numbers, criteria, heeled in heeled_batches(vessel, loadings, _damage(search)):
        room[numbers] = most_rise_with_list(
            heeled, criteria, rises[numbers], most, _HALVINGS, _list_angle(vessel)
        )
    return room


def proved(
    vessel: Vessel, search: Search, figures: Floats, worst: Floats, rounded: Rounding
) -> Floats:
    """The figures that the search has settled on, each lowered until its worst loadings pass."""
    figures = figures.copy()
    cells = np.flatnonzero(np.isfinite(figures))
    cut = 0.0
    while len(cells):
        cells = cells[~_pass_in_full(vessel, search, cells, worst[cells], figures[cells])]
        figures[cells] = rounded(figures[cells] * (1 - cut) - 1e-6)
        cells = cells[np.isfinite(figures[cells])]
        cut = min(2 * cut + 0.01, 1.0)
    return figures


def _pass_in_full(
    vessel: Vessel, search: Search, cells: Integers, worst: Floats, figures: Floats
) -> Flags:
    """For each cell: its worst loadings are within the load line, and its tenderest ones pass."""
    batch = search.batch(cells, worst, figures)
    afloat = in_fresh_water(vessel) if batch.in_fresh_water.any() else vessel
    draughts, _ = upright_marks(afloat, loaded_weights(afloat, batch.loadings(vessel.items)))
    floats = [is_within_load_line(vessel, draught) for draught in draughts.tolist()]
    batch = search.batch(cells, search.tenderest(cells, worst, figures, _FOR_THE_PROOF), figures)
    # A loading that is well inside every limit of the sheet owes nothing to a credit.
    margins = search.margins.of(batch)
    passes = (margins >= 0).all(axis=1) & (margins[:, HIGH] > _CLEAR * vessel.max_draught)
    loadings = batch.loadings(vessel.items)
    rows = np.flatnonzero(~passes)
    passes[rows] = passes_when_listed(
        vessel,
        [loadings[row] for row in rows],
        _tolerances(search, batch)[rows],
        _list_angle(vessel),
        _damage(search),
    )
    each = np.hstack([np.reshape(floats, (len(cells), -1)), passes.reshape(len(cells), -1)])
    return np.asarray(each.all(axis=1))


def _tolerances(search: Search, batch: Batch) -> Floats:
    surface = search.cells.sheet.surface
    masses = search.margins.floating(batch)[:, DISPLACEMENT]
    return np.asarray(np.interp(masses, surface.displacements, surface.tolerance))


def _damage(search: Search) -> tuple[Variant, ...]:
    return search.cells.sheet.surface.damage_near


def _list_angle(vessel: Vessel) -> float:
    return vessel.operation.list + LIST_READING
