"""The workbook's own record of how it was issued, by which `check` names a cell that was altered.

It is JSON, packed with zlib and written in base 64 down one hidden column, so that a search and
replace through the workbook cannot change it too. It guards against slips; only `verify`, which
holds a workbook against its booklet, guards against intent. `inputs/workbook/record.py` reads it.

It also says what the workbook takes the vessel to be, so that `check` can tell one that was issued
for another. It leaves out the trials behind the rooms, which would take too long to compare.
"""

import base64
import json
import zlib
from typing import Any

from booklet.documents.workbook.cells import name, write
from booklet.documents.workbook.rooms import TRIALS
from booklet.documents.workbook.working import Arithmetic
from booklet.model.load import Load

# A yard's name for the loading page cannot hold brackets, so it cannot be this.
_TITLE = "(As issued)"
# Excel allows 32,767 in a cell.
_LETTERS_IN_A_CELL = 8000


def write_record(book: Any, page: Any, arithmetic: Arithmetic) -> None:
    """Call it when every other cell and name has been written."""
    record: dict[str, Any] = {
        "page": page.title,
        "names": {label: one.attr_text for label, one in book.defined_names.items()},
        "values": [],
        "formulas": [],
        "left_out": [TRIALS],
        "lines": [[_line(one) for one in (s.lightship, *s.items)] for s in arithmetic.sheets],
        "tables": {
            label: [[rows.start, rows.stop] for rows in by_mode]
            for label, by_mode in arithmetic.compiler.table_rows.items()
        },
    }
    for sheet in (sheet for sheet in book.worksheets if sheet.title != TRIALS):
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            if cell.value not in (None, "") and (sheet is not page or cell.protection.locked):
                kind = "formulas" if cell.data_type == "f" else "values"
                record[kind].append([sheet.title, cell.coordinate, cell.value])
    packed = base64.b64encode(zlib.compress(json.dumps(record).encode())).decode()
    sheet = book.create_sheet(_TITLE)
    for row, start in enumerate(range(0, len(packed), _LETTERS_IN_A_CELL), start=1):
        write(sheet, f"A{row}", packed[start : start + _LETTERS_IN_A_CELL])
    name(sheet, "as_issued", f"A1:A{sheet.max_row}")


def _line(load: Load) -> dict[str, dict[str, object]]:
    keys = ("capacity", "lcg", "tcg", "kg", "least")
    figures: dict[str, object] = {key: getattr(load, key) for key in keys}
    tables: dict[str, object] = {}
    if load.counted_in:
        figures["count"] = load.counted_in.mass
    if load.gauge:
        tables |= {"marks": load.gauge.marks, "shares": load.gauge.shares}
    if load.tank_moments:
        tables["tank_moments"] = load.tank_moments
    return {"figures": figures, "tables": tables}
