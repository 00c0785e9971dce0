"""Loadings: a condition in the vessel file, a CSV file, or a filled workbook."""

import io
import math
import re
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from booklet.errors import InputError, suggestion
from booklet.inputs.table import parse_number, read_table
from booklet.inputs.text import folded, read_bytes
from booklet.vessel import Loading, Space, Tank, Vessel

Entry = tuple[str, str, object]  # where it stands, the item's name, and its amount

# The papers print capacities to 0.01 t, so an amount copied from them may be over by half that.
_PRINTED_ROUNDING = 0.005


def make_loading(name: str, entries: Iterable[Entry], items: Sequence[Tank | Space]) -> Loading:
    """Amounts are tonnes, or text such as "50%" or "2.5 t"."""
    by_name = {folded(item.name): item for item in items}
    masses: dict[str, float] = {}
    for place, label, amount in entries:
        item = by_name.get(folded(label))
        if item is None:
            offer = suggestion(label, (item.name for item in items))
            raise InputError(f'{place}: the vessel has no tank or space "{label}". {offer}')
        if item.name in masses:
            raise InputError(f'{place}: "{item.name}" is listed twice. Give it one amount.')
        masses[item.name] = _mass(f'{place}: "{item.name}"', amount, item)
    return Loading(name, masses)


def read_loading(path: Path, vessel: Vessel) -> Loading:
    workbook = path.suffix.lower() == ".xlsx"
    entries = _workbook_entries(path, vessel) if workbook else _table_entries(path)
    return make_loading(path.name, entries, vessel.items)


def _mass(place: str, amount: object, item: Tank | Space) -> float:
    value, unit = None, ""
    if isinstance(amount, str):
        text, unit = _split_unit(amount)
        value = parse_number(text)
    elif isinstance(amount, int | float) and not isinstance(amount, bool) and abs(amount) < 1e12:
        value = float(amount)
    if value is None or not math.isfinite(value):
        raise InputError(f'{place}: "{amount}" is not an amount. Write tonnes, or a share: "50%".')
    if value < 0:
        raise InputError(f"{place}: the amount {amount} is negative. Write 0 or more.")
    mass = value / 100 * item.capacity if unit == "%" else value
    rounding = _PRINTED_ROUNDING if isinstance(item, Tank) and unit != "%" else 0.0
    if mass > item.capacity * (1 + 1e-9) + rounding:
        hint = f' For a share, write "{value:g}%".' if unit != "%" and value <= 100 else ""
        raise InputError(
            f"{place}: {value:g}{'%' if unit == '%' else ' t'} is more than it holds "
            f"({item.capacity:.2f} t). Load less.{hint}"
        )
    return min(mass, item.capacity)


def _split_unit(amount: str) -> tuple[str, str]:
    found = re.fullmatch(r"(.*?)\s*(%|t|tonnes?)?", folded(amount))
    assert found  # the pattern matches any line
    return found[1], found[2] or ""


def _table_entries(path: Path) -> list[Entry]:
    table = read_table(path)
    for number, header in enumerate(table.rows):
        headings = [folded(cell) for cell in header.cells]
        if "item" in headings and "amount" in headings:
            rows = table.rows[number + 1 :]
            break
    else:
        raise table.error(table.rows[0], "the header is missing. Begin the file with: item,amount")
    entries: list[Entry] = []
    for row in rows:
        if row.cells == header.cells:
            continue
        if len(row.cells) > len(header.cells):
            raise table.error(row, "it has more cells than the header. Write 2.5, not 2,5.")
        amount = row.cell(headings.index("amount"))
        table.number(row, _split_unit(amount)[0])
        entries.append((f"{path}: line {row.line}", row.cell(headings.index("item")), amount))
    return entries


def _workbook_entries(path: Path, vessel: Vessel) -> list[Entry]:
    """From the cells that the master typed, never from the results stored beside them."""
    from openpyxl import load_workbook

    data = read_bytes(path)
    try:
        with warnings.catch_warnings(action="ignore"):
            book = load_workbook(io.BytesIO(data))
        names, amounts = (_named_cells(book, name) for name in ("item_names", "item_amounts"))
        cells = list(zip(names, amounts, strict=True))
    except Exception:  # openpyxl raises whatever its parser happens to meet
        raise InputError(
            f"{path}: this is not a loading sheet, or it is damaged. Fill in the "
            "loading-sheet.xlsx that `booklet build` writes."
        ) from None
    tanks = {folded(tank.name) for tank in vessel.tanks}
    entries: list[Entry] = []
    for name, amount in cells:
        if name.value is None:
            continue
        place, value = f"{path}: cell {amount.coordinate}", amount.value or 0
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise InputError(f'{place}: "{value}" is not a plain number. Type the amount itself.')
        if value and "%" in amount.number_format:
            raise InputError(f"{place}: it was typed with a % sign. Type 50 for half full.")
        label = str(name.value)
        entries.append((place, label, f"{value!r}%" if folded(label) in tanks else value))
    return entries


def _named_cells(book: Any, name: str) -> list[Any]:
    ((sheet, reference),) = book.defined_names[name].destinations
    found = book[sheet][reference]
    return [row[0] for row in found] if isinstance(found, tuple) else [found]
