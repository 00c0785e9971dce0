"""Finding named columns in a table, and reading them in metres and tonnes."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from booklet.arrays import Floats
from booklet.inputs.headings import Heading, heading_of, unit_named
from booklet.inputs.table import Row, Table, parse_number
from booklet.units import CUBIC_METRES, METRES, TONNES, Units

_SHORT_TON = 2000 * TONNES["lb"]


@dataclass(frozen=True)
class Quantity:
    pattern: str  # for the heading's name, without its spaces and full stops
    # The factor to metres and tonnes for each unit that a heading may state.
    factors: Mapping[str, float]
    unstated: Callable[[Units], float]


def length(pattern: str) -> Quantity:
    return Quantity(pattern, METRES, lambda units: units.metres)


def mass(pattern: str) -> Quantity:
    return Quantity(pattern, {**TONNES, "shorttons": _SHORT_TON}, lambda units: units.tonnes)


def volume(pattern: str) -> Quantity:
    return Quantity(pattern, CUBIC_METRES, lambda units: units.metres**3)


def angle(pattern: str) -> Quantity:
    return Quantity(pattern, dict.fromkeys(("°", "deg", "degs", "degrees"), 1.0), lambda _: 1.0)


def compound(pattern: str, metric: float, imperial: float) -> Quantity:
    """A unit such as t·m/cm, which is written in too many ways to list."""
    factors = {"metric": metric, "imperial": imperial}
    return Quantity(pattern, factors, lambda units: factors[units.name])


@dataclass(frozen=True)
class Columns:
    table: Table
    header: Row
    headings: tuple[Heading, ...]
    rows: tuple[Row, ...]
    places: dict[str, int]  # of each quantity found
    quantities: Mapping[str, Quantity]
    units: Units

    def __contains__(self, name: str) -> bool:
        return name in self.places

    def read(self, name: str) -> Floats:
        place = self.places[name]
        values = [self.table.number(row, row.cell(place)) for row in self.rows]
        return np.array(values) * self.factor(name)

    def factor(self, name: str) -> float:
        quantity, unit = self.quantities[name], self.headings[self.places[name]].unit
        if unit and "metric" in quantity.factors:
            unit = "imperial" if re.search(r"ft|in|lt|lb", unit, re.IGNORECASE) else "metric"
        if unit in quantity.factors:
            return quantity.factors[unit]
        if not unit or (unit == "tons" and "t" in quantity.factors):
            return quantity.unstated(self.units)
        known = ", ".join(quantity.factors)
        raise self.table.error(
            self.header, f'the unit "{unit}" of {name} is unclear. Write one of: {known}.'
        )


def find_columns(
    table: Table,
    quantities: Mapping[str, Quantity],
    units: Units,
    is_header: Callable[[dict[str, int], tuple[Heading, ...]], bool],
    layout: str,
) -> Columns:
    """The header is the first row that suits, with any units under it or names over it."""
    for number, row in enumerate(table.rows[:50]):
        above = table.rows[number - 1] if number else Row(0, ())
        headings = tuple(_heading(cell or above.cell(n)) for n, cell in enumerate(row.cells))
        places = _places(table, row, headings, quantities, is_header)
        if places is None:
            continue
        rows = [other for other in table.rows[number + 1 :] if other.cells != row.cells]
        if rows and not _has_figures(rows[0]):
            stated = (unit_named(rows[0].cell(n)).strip("-") for n in range(len(headings)))
            headings = tuple(
                Heading(h.name, h.unit or u) for h, u in zip(headings, stated, strict=True)
            )
            rows.pop(0)
        while rows and not _has_figures(rows[-1]):
            rows.pop()
        if len(rows) < 2:
            raise table.error(row, "the table needs two rows or more under its header.")
        for wide in (other for other in rows if len(other.cells) > len(headings) + 1):
            raise table.error(wide, "it has more cells than the header. Check its commas.")
        return Columns(table, row, headings, tuple(rows), places, quantities, units)
    raise table.error(table.rows[0], f"no header was recognised. The layout is:\n{layout}")


def _heading(text: str) -> Heading:
    heading = heading_of(text)
    # In "KM t" and "BM L" the letter is a direction, not tonnes or litres.
    if heading.name in ("km", "bm", "gm", "i") and heading.unit in ("t", "litres"):
        return Heading(heading.name + heading.unit[0], "")
    return heading


def _places(
    table: Table,
    row: Row,
    headings: tuple[Heading, ...],
    quantities: Mapping[str, Quantity],
    is_header: Callable[[dict[str, int], tuple[Heading, ...]], bool],
) -> dict[str, int] | None:
    names = [re.sub(r"[\s.\-]", "", heading.name) for heading in headings]
    matches = {
        name: [place for place, text in enumerate(names) if re.fullmatch(quantity.pattern, text)]
        for name, quantity in quantities.items()
    }
    places = {name: found[0] for name, found in matches.items() if found}
    if not is_header(places, headings):
        return None
    for name, found in matches.items():
        # The same quantity in two units is no ambiguity.
        if len(found) > len({headings[place].unit for place in found}):
            both = " and ".join(f'"{row.cell(place)}"' for place in found[:2])
            raise table.error(row, f"{both} could each be the {name}. Rename or remove one.")
    return places


def _has_figures(row: Row) -> bool:
    return any(parse_number(cell) is not None for cell in row.cells)
