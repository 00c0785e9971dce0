"""A vessel's load table, in its present mode.

A cell's figure holds for every loading that its cases cover, with any deck load up to the figure,
fuel and water anywhere below their headings, G raised by the tolerance band, and the list allowed
to either side. So it lasts the voyage, and needs no marks at sea.
"""

from dataclasses import replace

import numpy as np

from booklet.basics.arrays import Floats, floats, optional
from booklet.basics.rounding import round_down, round_up
from booklet.load_table.cells import Cells
from booklet.load_table.choosing import plan_for
from booklet.load_table.deck import deck_load_of
from booklet.load_table.figures import Rounding, credited, proved, rounding_for
from booklet.load_table.headings import reserve_of
from booklet.load_table.margins import DRAUGHT, TRIM, Margins
from booklet.load_table.model import Case, Draughts, LoadTable, cases_of
from booklet.load_table.search import Search
from booklet.load_table.tidying import tidied
from booklet.model.vessel import Vessel
from booklet.statics.extent import extent_of
from booklet.statics.measures import depth_of, stern_freeboards
from booklet.worksheet.working import Working

# A cell has a second figure only where a reserve of fuel and water wins this share of the best.
_WORTH_A_RESERVE = 0.1
# As a share of the draught: the deepest loading may be this much deeper than any that was tried.
_DRAUGHT_SPARE = 0.004


def load_table_for(vessel: Vessel, working: Working) -> LoadTable | None:
    """None where no cell would let the vessel sail. `working` is in metres and tonnes."""
    margins = Margins(working)
    deck = deck_load_of(vessel)
    reserve = reserve_of(vessel)
    plan = plan_for(vessel, margins, deck, reserve)

    def search_of(cases: list[tuple[Case, ...]]) -> Search:
        return Search(margins, Cells(working.sheet, deck, cases, np.zeros(len(cases))))

    count = len(plan.cases)
    both = [*plan.cases, *((*cases, reserve) for cases in plan.cases)]
    estimates = search_of(both).estimates()
    to_empty, with_reserve = np.nan_to_num(estimates, nan=-1.0).reshape(2, count)
    gaining = np.flatnonzero(with_reserve - to_empty > _WORTH_A_RESERVE * abs(with_reserve.max()))
    numbers = np.r_[:count, count + gaining]
    search = search_of([both[number] for number in numbers])
    rounded = rounding_for(search.cells, estimates)
    search = credited(vessel, search, np.arange(len(numbers)), estimates[numbers], rounded)
    figures, worst = search.settled(search.estimates(), rounded)
    figures = proved(vessel, search, figures, worst, rounded)
    if np.isnan(figures).all():
        return None
    fresh = replace(search, cells=replace(search.cells, in_fresh_water=np.ones(len(figures))))
    sailing = np.flatnonzero(np.isfinite(figures))
    near = fresh.starting_also_from(sailing, worst[sailing])
    deduction = _fresh_water_deduction(vessel, near, figures, rounded)
    waters = [(search, figures), *([] if deduction is None else [(fresh, figures - deduction)])]

    pairs = np.column_stack([figures[:count], figures[:count]])
    pairs[gaining, 0] = np.fmax(figures[count:], figures[gaining])
    shape = len(cases_of(plan.down)), len(cases_of(plan.across)), 2
    plan, pairs = tidied(plan, pairs.reshape(shape))
    most, on_low_tanks = (
        tuple(tuple(map(optional, row)) for row in pairs[..., which]) for which in (0, 1)
    )
    return LoadTable(
        deck=deck,
        down=plan.down,
        across=plan.across,
        standing=plan.standing,
        most=most,
        reserve=Case() if most == on_low_tanks else reserve,
        most_on_low_tanks=on_low_tanks,
        fresh_water_deduction=deduction,
        draughts=_draughts(vessel, waters),
    )


def _fresh_water_deduction(
    vessel: Vessel, fresh: Search, figures: Floats, rounded: Rounding
) -> float | None:
    """The most that any cell loses. It leaves less than nothing where a cell cannot sail."""
    if fresh.cells.sheet.fresh_water_ratio == 1:
        return 0.0

    def lost(in_fresh: Floats) -> Floats:
        """In whole steps."""
        losses = figures - np.nan_to_num(in_fresh, nan=rounded.least - rounded.step / 2)
        return np.ceil(losses / rounded.step - 1e-9)

    estimates = rounded(np.minimum(fresh.estimates(), figures))
    losses = lost(estimates)
    usual = 2 * np.nanmedian(losses) + 1
    # One deduction serves every cell, so each need be searched and proved only for what it leaves.
    steps = float(losses[losses <= usual].max())
    left = rounded(rounded.step * (np.ceil(figures / rounded.step - 1e-9) - steps))
    can_sail = np.isfinite(left)
    in_fresh, worst = fresh.settled(np.minimum(estimates, left), rounded)
    # The sheet errs further in fresh water, so the cells that lose most get credits of their own.
    odd = np.flatnonzero(can_sail & (lost(in_fresh) > usual))
    if len(odd):
        tried = np.minimum(in_fresh + rounded.step, figures)
        fresh = credited(vessel, fresh, odd, tried, rounded)
        again = np.full(len(figures), np.nan)
        again[odd] = np.minimum(fresh.estimates(), left)[odd]
        again, worst_again = fresh.settled(again, rounded)
        gains = lost(again) < lost(in_fresh)
        in_fresh[gains] = again[gains]
        worst[gains] = worst_again[gains]
    in_fresh = proved(vessel, fresh, in_fresh, worst, rounded)
    deduction = rounded.step * float(lost(in_fresh)[can_sail].max(initial=steps)) + 0.0
    return deduction if np.nanmax(figures) - deduction >= rounded.least - 1e-9 else None


def _draughts(vessel: Vessel, waters: list[tuple[Search, Floats]]) -> Draughts:
    """Over the corners of every cell, in each water. They are rounded as the page prints them."""
    found = []
    for search, figures in waters:
        cells = np.flatnonzero(figures >= search.cells.least_deck_load - 1e-9)
        found.append(search.margins.floating(search.extremes(cells, figures[cells])))
    draughts, trims = np.vstack(found)[:, [DRAUGHT, TRIM]].T
    draughts = np.minimum(draughts + _DRAUGHT_SPARE * vessel.max_draught, vessel.max_draught)
    metres = vessel.printed_units.metres

    def greatest(lengths: Floats) -> float:
        return metres * round_up(float(lengths.max()) / metres, 2)

    def least(lengths: Floats) -> float | None:
        return metres * round_down(float(lengths.min()) / metres, 2) if lengths.min() > 0 else None

    amidships = min(greatest(draughts), vessel.max_draught)
    freeboard = least(floats([(depth_of(vessel) or np.nan) - amidships]))
    if not extent_of(vessel).knows_trim:
        return Draughts(amidships, None, None, freeboard, None)
    aft, forward = vessel.marks.readings(draughts + _DRAUGHT_SPARE * vessel.max_draught, trims)
    by_the_stern = np.argsort(aft)[-20:]
    at_stern = least(stern_freeboards(vessel, draughts[by_the_stern], trims[by_the_stern]))
    return Draughts(amidships, greatest(aft), greatest(forward), freeboard, at_stern)
