"""The page that the master fills in."""

import io
import math
from typing import Any

from openpyxl import Workbook
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font, Protection
from openpyxl.worksheet.datavalidation import DataValidation

from booklet.documents.steps import form_name
from booklet.documents.style import colour
from booklet.documents.wording import Words
from booklet.documents.workbook.cells import RULED, Formula, fill, name, write
from booklet.documents.workbook.chart import loading_chart
from booklet.documents.workbook.working import (
    tank_moment,
    tank_share,
    write_items,
    write_limits,
    write_working,
)
from booklet.loading.sheet import SheetItem
from booklet.results.model import Result
from booklet.version import __version__

_WIDTHS = dict(zip("ABCDEFGH", (30, 9, 10, 8, 11, 10, 13, 13), strict=True))
_VERDICT_ROW, _HEADING_ROW = 3, 6
_CHART_ROWS = 28
_INPUT_COLOUR, _SAFE_COLOUR, _UNSAFE_COLOUR = "FFF6BF", "C9EBC9", "F2A39B"


def workbook_xlsx(result: Result, words: Words) -> bytes:
    book, sheet = Workbook(), result.sheet
    page: Any = book.active
    page.title = words.plain("workbook.sheet")
    write_items(book, sheet, words.units.mass)
    write_limits(book, sheet)
    write_working(book, sheet, result.paper.form, words)

    _masthead(page, result, words)
    row = _item_table(page, result, words)
    row = _outcome(page, result, words, row + 1) + 1
    corners = (
        AnchorMarker(col=0, row=row - 1),
        AnchorMarker(col=len(_WIDTHS), row=row + _CHART_ROWS - 1),
    )
    page.add_chart(loading_chart(book, result, words), TwoCellAnchor("twoCell", *corners))
    for spanned in range(row, row + _CHART_ROWS):
        page.row_dimensions[spanned].height = 15
    _finish(book, page, result, _signature(page, result, words, row + _CHART_ROWS))
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def _masthead(page: Any, result: Result, words: Words) -> None:
    title = f"{words.plain('workbook.title')}: {result.vessel.name}"
    write(page, "A1:H1", title, bold=True, size=15)
    write(page, "A2:H2", words.plain("workbook.use"), size=9)
    place = f"A{_VERDICT_ROW}"
    write(page, f"{place}:H{_VERDICT_ROW}", Formula("outcome"), bold=True, size=14, align="center")
    _rule(page, _VERDICT_ROW)
    name(page, "verdict", place)
    for zone, shade in (
        ("SAFE", _SAFE_COLOUR),
        ("CAUTION", colour("caution")),
        ("UNSAFE", _UNSAFE_COLOUR),
    ):
        test = f'LEFT($A${_VERDICT_ROW},{len(zone)})="{zone}"'
        page.conditional_formatting.add(place, FormulaRule([test], fill=fill(shade)))
    write(page, "A4:H4", words.plain("workbook.no_calculation"), size=8)
    for row, height in (
        (1, 22 * math.ceil(len(title) / 60)),
        (2, 26),
        (_VERDICT_ROW, 38),
        (4, 23),
        (5, 5),
    ):
        page.row_dimensions[row].height = height


def _item_table(page: Any, result: Result, words: Words) -> int:
    """Returns the first free row."""
    sheet, decimals = result.sheet, result.paper.decimals
    for letter, heading in zip(_WIDTHS, words.each("workbook.columns"), strict=True):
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
    write(page, f"E{total}", _if("bad_amounts=0", "sum_mass"), decimals, bold=True)
    write(page, f"F{total}", _if("bad_amounts=0", "loaded_kg"), 3, bold=True)
    write(page, f"G{total}", _if("bad_amounts=0", "sum_moment"), decimals, bold=True)
    name(page, "total_displacement", f"E{total}")
    name(page, "total_moment", f"G{total}")
    for row in range(_HEADING_ROW, total + 1):
        _rule(page, row)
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
    entry.fill, entry.protection = fill(_INPUT_COLOUR), Protection(locked=False)
    write(page, f"D{row}", unit, size=9, align="center")
    write(
        page,
        f"E{row}",
        Formula(f"{tank_share(sound, number, gauge)}*B{row}" if gauge else sound),
        decimals,
    )
    if gauge:
        write(page, f"F{row}", _if(f"E{row}>0", f"G{row}/E{row}"), 3)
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


def _outcome(page: Any, result: Result, words: Words, row: int) -> int:
    """The figures behind the verdict. Returns the first free row."""
    sheet, paper, form = result.sheet, result.paper, result.paper.form
    unit, decimals = words.plain(f"form.{form}.unit"), paper.decimals if form == "moment" else 3
    found = "AND(is_ready,in_range)"
    key = "workbook.value_list" if sheet.list_factor else "workbook.value"
    own = _if(found if form == "gm" else "is_ready", "form_value")
    lines = [(words.plain(key, form=form_name(words, paper), unit=unit), [own], decimals)]
    for zone in ("safe", "caution"):
        label = words.plain("workbook.limit", heading=words.plain(f"form.{form}.{zone}"), unit=unit)
        lines.append((label, [_if(found, f"form_{zone}")], decimals))
    draught = words.plain("workbook.draught", most=words.figure(paper.max_draught, 2))
    lines.append((draught, [_if(found, "limit_draught")], 2))
    if sheet.list_factor:
        key = "workbook.side" if sheet.max_side_moment is None else "workbook.side_most"
        label = words.plain(key, most=words.figure(sheet.max_side_moment, 2))
        lines.append((label, [_if("is_ready", "side_moment")], paper.decimals))
    if sheet.checks_trim:
        figures = ["limit_lcg_least", "limit_lcg_greatest", "loaded_lcg"]
        lines.append((words.plain("workbook.lcg"), [_if(found, figure) for figure in figures], 3))
    for number, (label, formulas, places) in enumerate(lines, start=row):
        letters = "EFG"[-len(formulas) :]
        write(page, f"A{number}:{chr(ord(letters[0]) - 1)}{number}", label, bold=number == row)
        page.row_dimensions[number].height = 15
        for letter, formula in zip(letters, formulas, strict=True):
            write(page, f"{letter}{number}", formula, places, bold=number == row).border = RULED
    return row + len(lines)


def _signature(page: Any, result: Result, words: Words, row: int) -> int:
    """Returns the last row of the page."""
    terms = words.plain("workbook.terms")
    if result.paper.trim_by_marks is not None:
        least, greatest = map(words.trim, result.paper.trim_by_marks)
        terms = words.plain("workbook.trim_marks", least=least, greatest=greatest) + terms
    write(page, f"A{row}:H{row}", terms, size=8)
    for first, last, key in (("A", "A", "voyage"), ("B", "D", "date"), ("E", "H", "signature")):
        place = f"{first}{row + 1}" + (f":{last}{row + 1}" if last != first else "")
        write(page, place, words.plain(f"sheet.{key}"), size=8)
    _rule(page, row + 1)
    program = words.plain("page.program", version=__version__)
    write(page, f"A{row + 2}:H{row + 2}", f"{words.plain('page.status')}  ·  {program}", size=8)
    for number, height in enumerate((36, 32, 15), start=row):
        page.row_dimensions[number].height = height
    return row + 2


def _finish(book: Workbook, page: Any, result: Result, last_row: int) -> None:
    for letter, width in _WIDTHS.items():
        page.column_dimensions[letter].width = width
    page.sheet_view.showGridLines = False
    page.freeze_panes = f"A{_VERDICT_ROW + 1}"
    page.print_area = f"A1:H{last_row}"
    a4 = result.vessel.papers.page == "A4"
    page.page_setup.paperSize = page.PAPERSIZE_A4 if a4 else page.PAPERSIZE_LETTER
    page.sheet_properties.pageSetUpPr.fitToPage = True
    page.page_setup.fitToWidth = page.page_setup.fitToHeight = 1
    margins = page.page_margins
    margins.left = margins.right = margins.top = margins.bottom = 0.5
    for sheet in book.worksheets:
        # No password: the lock is against slips, and an authority may look behind it.
        sheet.protection.sheet = sheet.protection.objects = True
        sheet.sheet_state = "visible" if sheet is page else "hidden"
    book.calculation.fullCalcOnLoad = True
    book.properties.creator = f"booklet {__version__}"


def _if(test: str, value: str) -> Formula:
    return Formula(f'IF({test},{value},"")')


def _rule(page: Any, row: int) -> None:
    for letter in _WIDTHS:
        page[f"{letter}{row}"].border = RULED
