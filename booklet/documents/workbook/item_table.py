"""The table of items on the page that the master fills in."""

import math
from typing import Any

from openpyxl.styles import Font, Protection
from openpyxl.worksheet.datavalidation import DataValidation

from booklet.documents.style import colour
from booklet.documents.wording import Words
from booklet.documents.workbook.cells import (
    INPUT_COLOUR,
    WIDTHS,
    Formula,
    fill,
    name,
    rule,
    when,
    write,
)
from booklet.documents.workbook.working import (
    tank_moment,
    tank_share,
)
from booklet.loading.sheet import SheetItem
from booklet.results.model import Result

_HEADING_ROW = 6


def item_table(page: Any, result: Result, words: Words) -> int:
    """Returns the first free row."""
    sheet, decimals = result.sheet, result.paper.decimals
    for letter, heading in zip(WIDTHS, words.each("workbook.columns"), strict=True):
        align = "left" if letter == "A" else "center"
        cell = write(page, f"{letter}{_HEADING_ROW}", heading, bold=True, size=9, align=align)
        cell.fill = fill(colour("shade"))
    light = _HEADING_ROW + 1
    write(page, f"A{light}", words.plain("workbook.lightship"))
    write(page, f"E{light}", sheet.lightship.capacity, decimals)
    write(page, f"F{light}", sheet.lightship.kg, 3)
    write(page, f"G{light}", Formula(f"E{light}*F{light}"), decimals)
    for number, item in enumerate(sheet.items):
        _item_row(page, light + 1 + number, item, number, words, decimals)
    last = light + len(sheet.items)
    # A vessel with nothing to load still has the names, on one empty row.
    end = max(last, light + 1)
    for label, letter in (("item_names", "A"), ("item_amounts", "C"), ("item_checks", "H")):
        name(page, label, f"{letter}{light + 1}:{letter}{end}")
    name(page, "line_masses", f"E{light}:E{last}")
    name(page, "line_moments", f"G{light}:G{last}")

    total = end + 1
    write(page, f"A{total}", words.plain("workbook.total"), bold=True)
    write(page, f"E{total}", when("bad_amounts=0", "sum_mass"), decimals, bold=True)
    write(page, f"F{total}", when("bad_amounts=0", "loaded_kg"), 3, bold=True)
    write(page, f"G{total}", when("bad_amounts=0", "sum_moment"), decimals, bold=True)
    name(page, "total_displacement", f"E{total}")
    name(page, "total_moment", f"G{total}")
    for row in range(_HEADING_ROW, total + 1):
        rule(page, row)
    return total + 1


def _item_row(
    page: Any, row: int, item: SheetItem, number: int, words: Words, decimals: int
) -> None:
    gauge = item.gauge
    most = gauge.most if gauge else item.capacity
    in_percent = gauge is not None and gauge.unit == "%"
    unit = (
        words.plain("workbook.percent")
        if in_percent
        else gauge.unit
        if gauge
        else words.plain("workbook.tonnes")
    )
    # A plain reference would follow an amount that is dragged to another item's cell.
    amount = "INDEX($C:$C,ROW())"
    sound = f'IF(H{row}="",N({amount}),0)'
    write(page, f"A{row}", item.name)
    page.row_dimensions[row].height = 3 + 13 * math.ceil(len(item.name) / 30)
    write(page, f"B{row}", item.capacity, decimals)
    entry = write(page, f"C{row}", None, bold=True, align="right")
    entry.fill, entry.protection = fill(INPUT_COLOUR), Protection(locked=False)
    write(page, f"D{row}", unit, size=9, align="center")
    write(
        page,
        f"E{row}",
        Formula(f"{tank_share(sound, number, gauge)}*B{row}" if gauge else sound),
        decimals,
    )
    if gauge:
        write(page, f"F{row}", when(f"E{row}>0", f"G{row}/E{row}"), 3)
        write(page, f"G{row}", Formula(tank_moment(f"(100*E{row}/B{row})", number)), decimals)
    else:
        write(page, f"F{row}", item.kg, 3)
        write(page, f"G{row}", Formula(f"E{row}*F{row}"), decimals)
    # Typing 50% stores 0.5. The cell's rule refuses that, and its format gives away a pasted one.
    percent_sign = f'IFERROR(LEFT(CELL("format",{amount}),1)="P",FALSE)'
    faults = {
        f"OR(ISLOGICAL({amount}),NOT(ISNUMBER({amount})))": "not_a_number",
        percent_sign: "percent_sign",
        f"{amount}<0": "negative",
        f"{amount}>{most * (1 + 1e-12)!r}": "too_much",
    }
    tests = "".join(f"IF({test},say_{fault}," for test, fault in faults.items())
    check = f'IF(ISBLANK({amount}),"",{tests}""{")" * len(faults)})'
    write(page, f"H{row}", Formula(check)).font = Font(
        name="Arial", size=9, bold=True, color="B3261E"
    )
    validation = DataValidation(
        type="decimal",
        operator="between",
        formula1="0",
        formula2=repr(round(most, 9)),
        allow_blank=True,
        showErrorMessage=True,
        errorTitle=words.plain("workbook.error_title"),
        error=words.plain("workbook.error", most=f"{most:g}", unit=unit),
    )
    if in_percent:
        validation.type, validation.operator, validation.formula2 = "custom", None, None
        validation.formula1 = f"AND(ISNUMBER(C{row}),C{row}<=100,OR(C{row}=0,C{row}>1))"
        validation.error = words.plain("workbook.error_percent")
    validation.add(f"C{row}")
    page.add_data_validation(validation)
