"""The load table's page as a master follows it: what it permits, and loadings made to it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from booklet.basics.arrays import floats
from booklet.load_table.cells import Cells
from booklet.load_table.deck import counts_as_full
from booklet.load_table.model import Case, Ground, Heading, LoadTable, Permission, cases_of
from booklet.model.load import Load
from booklet.model.loading import Loading
from booklet.worksheet.model import Cause
from booklet.worksheet.working import Working

# An amount that is on a printed figure may miss it by this through rounding, as a share of a
# capacity or in tonnes. A centre may miss by the second, in metres, as it may on the sheet.
_HAIR = 1e-7
_NEAR = 1e-3
# Of the loadings drawn: the share in fresh water, and how many rounds may be needed to get them.
_IN_FRESH_WATER = 0.2
_MOST_ROUNDS = 30


def permissions(
    table: LoadTable | None, working: Working, loadings: Sequence[Loading]
) -> list[Permission]:
    """What the printed words say of each loading. Everything is in metres and tonnes."""
    if table is None or not loadings:
        return [Permission("UNSAFE", None, "no_table") for _ in loadings]
    items = {item.name: item for item in working.sheet.items}
    draughts = table.draughts
    deepest = {
        "draught": draughts.amidships,
        "aft_mark": draughts.aft_mark,
        "forward_mark": draughts.forward_mark,
    }
    read = working.values([working.steps.figures[name] for name in deepest], loadings)
    most = floats([np.inf if one is None else one + _NEAR for one in deepest.values()])
    too_deep = [any(row) for row in (np.transpose(read) > most).tolist()]
    each = zip(loadings, working.rules_broken(loadings), too_deep, strict=True)
    return [_permission(table, items, *one) for one in each]


def fits(case: Case, items: Mapping[str, Load], loading: Loading) -> bool:
    for one in case.ranges:
        share = loading.mass(one.name) / items[one.name].capacity
        # The least drop in a tank has a free surface, so empty means empty.
        if not one.least - _HAIR / 100 <= share <= one.most + _HAIR * bool(one.most):
            return False
    for stowage in case.stowages:
        if loading.mass(stowage.name):
            arms = zip(loading.centre(items[stowage.name]), *stowage.corners, strict=True)
            if not all(first - _NEAR <= arm <= last + _NEAR for arm, first, last in arms):
                return False
    return True


def _permission(
    table: LoadTable,
    items: Mapping[str, Load],
    loading: Loading,
    broken: Cause | None,
    is_too_deep: bool,
) -> Permission:
    found = _looked_up(table, items, loading)
    # A rule comes before the table, but for the list, of which overloading may be the true cause.
    if broken and (broken.restriction or found.verdict == "SAFE"):
        return Permission("UNSAFE", found.most, "rule", broken)
    if is_too_deep and found.verdict == "SAFE":
        return Permission("UNSAFE", found.most, "too_deep")
    return found


def _looked_up(table: LoadTable, items: Mapping[str, Load], loading: Loading) -> Permission:
    def fitting(heading: Heading | None) -> list[int]:
        return [n for n, case in enumerate(cases_of(heading)) if fits(case, items, loading)]

    if any(weight.mass for weight in loading.unlisted):
        return Permission("UNSAFE", None, "unlisted")
    for heading in (*table.standing, *table.headings):
        if not any(fits(case, items, loading) for case in heading.cases):
            return Permission("UNSAFE", None, "outside", names=heading.names)
    for name, item in items.items():
        if loading.mass(name) > item.capacity * (1 + _HAIR):
            return Permission("UNSAFE", None, "outside", names=(name,))
    columns = fitting(table.across)
    printed = table.most if fits(table.reserve, items, loading) else table.most_on_low_tanks
    figures = (printed[row][column] for row in fitting(table.down) for column in columns)
    most = max((figure for figure in figures if figure is not None), default=None)
    if most is None:
        return Permission("UNSAFE", None, "no_sailing")
    if loading.in_fresh_water:
        deduction = table.fresh_water_deduction
        if deduction is None or deduction > most + _HAIR:
            return Permission("UNSAFE", None, "fresh_water")
        most = max(most - deduction, 0.0)
    ground: Ground = "within"
    if sum(map(loading.mass, table.deck.names)) > most + _HAIR:
        ground = "too_much"
    elif not _is_in_order(table, items, loading):
        ground = "order"
    return Permission("SAFE" if ground == "within" else "UNSAFE", most, ground)


def _is_in_order(table: LoadTable, items: Mapping[str, Load], loading: Loading) -> bool:
    """Whether each layer of the deck load is full before any later one is begun."""
    is_full = True
    for lower, upper in pairwise(table.deck.layers):
        room = sum(counts_as_full(items[name]) - loading.mass(name) for name in lower)
        is_full = is_full and room <= _HAIR
        if not is_full and any(loading.mass(name) > items[name].least + _HAIR for name in upper):
            return False
    return True


def permitted_loadings(
    table: LoadTable, working: Working, random: np.random.Generator, count: int
) -> list[Loading]:
    """Loadings that the page permits, crowded at the corners and edges of its cells.

    Some are in fresh water. There are fewer than `count` only if nearly all that are drawn list.
    """
    salt = [(cases, most, 0.0) for cases, most in table.cells if most is not None]
    deduction = table.fresh_water_deduction
    fresh = [
        (cases, most - deduction, 1.0)
        for cases, most, _ in salt
        if deduction is not None and most >= deduction
    ]
    cases, figures, waters = zip(*salt, *fresh, strict=True)
    cells = Cells(working.sheet, table.deck, cases, floats(waters))
    odds = np.where(waters, _IN_FRESH_WATER, 1 - _IN_FRESH_WATER)
    found: list[Loading] = []
    for _ in range(_MOST_ROUNDS):
        if len(found) >= count:
            break
        numbers = random.choice(len(cells), count, p=odds / odds.sum())
        # Each loading has its own leaning to full or to empty. Half are just inside their corners.
        points = random.uniform(-1, 2, (count, cells.dimensions))
        points += random.uniform(-1, 1, (count, 1))
        points[:, -1] = random.uniform(-0.3, 3, count)
        inside = random.choice([0, 1e-3], (count, 1))
        points[:, :-1] = points[:, :-1].clip(inside, 1 - inside)
        batch = cells.batch(numbers, points.clip(0, 1), floats(figures)[numbers])
        drawn = [_off_centre(cells, one, random) for one in batch.loadings(working.sheet.items)]
        said = permissions(table, working, drawn)
        found += [one for one, its in zip(drawn, said, strict=True) if its.verdict == "SAFE"]
    return found[:count]


def _off_centre(cells: Cells, loading: Loading, random: np.random.Generator) -> Loading:
    """Placed loads are moved to one side, more often a little than far, since the list is held."""
    centres = dict(loading.centres)
    for space in cells.placed:
        x, y, z = centres[space.name]
        side = floats(space.placed or ())[random.integers(2), 1]
        centres[space.name] = x, float(y + random.random() ** 4 * (side - y)), z
    return replace(loading, centres=centres)
