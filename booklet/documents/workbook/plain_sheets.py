"""The XML of a worksheet's cells, where none has a style. The hidden sheets are all like that.

openpyxl takes five times as long, and these sheets have tens of thousands of cells. What is written
here is what it would write (ECMA-376 part 1, 18.3.1.80), which tests/documents/test_libraries.py
checks.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from html import escape
from itertools import groupby
from typing import Any

from openpyxl.compat import safe_string


def cells_of(sheet: Any) -> list[Any]:
    """Row by row. openpyxl's public ways to list them make a cell for every gap between them."""
    return [sheet._cells[place] for place in sorted(sheet._cells)]


@contextmanager
def set_aside(book: Any) -> Iterator[dict[Any, tuple[str, str]]]:
    """Inside, each plain sheet is empty. It maps to the range that it fills, and its rows' XML."""
    plain = {sheet: sheet._cells for sheet in book.worksheets if _is_plain(sheet)}
    written = {sheet: (sheet.calculate_dimension(), _rows(cells_of(sheet))) for sheet in plain}
    for sheet in plain:
        sheet._cells = {}
    try:
        yield written
    finally:
        for sheet, cells in plain.items():
            sheet._cells = cells


def with_rows(empty: bytes, filled_range: str, rows: str) -> bytes:
    """The XML that openpyxl wrote for an emptied sheet, with its cells put back."""
    head, tail = re.split(r"<sheetData ?/>|<sheetData></sheetData>", empty.decode())
    head = head.replace('<dimension ref="A1:A1"', f'<dimension ref="{filled_range}"')
    return f"{head}<sheetData>{rows}</sheetData>{tail}".encode()


def _is_plain(sheet: Any) -> bool:
    return not sheet.row_dimensions and all(
        isinstance(cell.value, str | float | int | None)
        and cell.data_type in ("f", "n", "s")
        and not (cell.has_style or cell.hyperlink or cell.comment)
        for cell in sheet._cells.values()
    )


def _rows(cells: Sequence[Any]) -> str:
    return "".join(
        f'<row r="{number}">{"".join(map(_cell, row))}</row>'
        for number, row in groupby(cells, lambda cell: cell.row)
    )


def _cell(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    start = f'<c r="{cell.coordinate}"'
    if cell.data_type == "f":
        return f"{start}><f>{escape(value[1:], quote=False)}</f><v /></c>"
    if cell.data_type == "n":
        return f'{start} t="n"><v>{safe_string(value)}</v></c>'
    if not value:
        return f'{start} t="inlineStr" />'
    spaces = ' xml:space="preserve"' * (value != value.strip())
    return f'{start} t="inlineStr"><is><t{spaces}>{escape(value, quote=False)}</t></is></c>'
