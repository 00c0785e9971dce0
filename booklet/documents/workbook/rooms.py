"""How much more of each load may be taken, in the crew's own measure."""

from typing import Any

from booklet.documents.words.wording import Words
from booklet.documents.workbook.cells import Calculated, name_columns, name_steps, shrunk, write
from booklet.documents.workbook.columns import Layout
from booklet.documents.workbook.item_table import decimals_of
from booklet.documents.workbook.scales import amount_for
from booklet.documents.workbook.working import Arithmetic
from booklet.model.load import FULL
from booklet.worksheet.formulas import size
from booklet.worksheet.rooms import Rooms

# The trial loadings take most of the workbook's cells, and no verdict depends on them.
TRIALS = "(Trials)"
# Room for exactly 30 pots may come out this much short, in the last figure shown.
_ROUNDING = "0.000001"


def write_rooms(page: Any, layout: Layout, arithmetic: Arithmetic, words: Words) -> None:
    """Call it after everything else has been compiled, since it begins the sheet of trials."""
    sheet = arithmetic.sheets[0]
    arithmetic.compiler.begin_sheet(TRIALS)
    masses = []
    amounts = []
    rooms = Rooms(sheet, arithmetic.steps).formulas(arithmetic.compiler.folded)
    found = zip(sheet.items, layout.item_rows, rooms, strict=True)
    for index, (item, row, room) in enumerate(found):
        mass = arithmetic.steps.lines[index].mass
        masses.append(arithmetic.cell(room))
        more = size(amount_for(item, index, mass + room) - amount_for(item, index, mass))
        scale = 10 ** decimals_of(item)
        amounts.append(Calculated(f"INT({arithmetic.cell(more)}*{scale}+{_ROUNDING})/{scale}"))
        amount = f"INDEX(item_rooms,{index + 1})"
        sign = "−" if item.scale.gauge.is_ullage else "+"
        text = f'IF({amount}>0,"{sign}"&{amount}&" "&INDEX(item_measures,{index + 1}),say_no_room)'
        if item.gauge:
            # Rounded down, its room would leave a tank slack that was judged as pressed full.
            fills = f"{arithmetic.cell(mass + room)}>={FULL * item.capacity!r}"
            text = f"IF(AND({masses[-1]}>0,{fills}),say_to_full,{text})"
        shown = Calculated(f'IF(has_verdict,{text},"")')
        shrunk(write(page, layout.cells(row)["room"], shown, size=9, bold=True), "right")
    name_columns(page.parent, "Items", {"item_room_masses": masses, "item_rooms": amounts})
    texts = {f"say_{key}": words.plain(f"workbook.{key}") for key in ("no_room", "to_full")}
    name_steps(page.parent, texts)
