"""The sheet's formulas, as cells.

Each step has a row of a hidden sheet, with its name beside it, and steps that come to the same text
share one. The tables stand one under another on a sheet of their own. Nothing here knows what any
formula means.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from openpyxl.utils import get_column_letter, quote_sheetname

from booklet.worksheet.formulas import Formula, Table, Term, by_mode, given, number

# A yard's name for the loading page cannot hold brackets, so it cannot be one of these.
TABLES = "(Tables)"
STEPS = "(Steps)"

# How tightly a text binds, which says where it needs brackets.
_SUM, _PRODUCT, _CALL, _CELL = range(4)
_RANKS = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT}
# Excel allows 8,192 letters in a formula, and 255 arguments to a function.
_MOST_LETTERS = 2000
_MOST_ARGUMENTS = 50
# In a row that is repeated across the sheet, this stands for the letter of each cell's own column.
_OWN_COLUMN = "\0"


class _Text(NamedTuple):
    text: str
    rank: int
    is_fixed: bool = False  # whether it depends on nothing but the mode


class Compiler:
    """`mode` is the name of a cell that counts the modes from 1. An input not given is 0."""

    def __init__(self, book: Any, mode: str) -> None:
        self._book = book
        self._mode = mode
        self._inputs: dict[str, _Text] = {}
        self._texts: dict[Formula, _Text] = {}
        self._cells: dict[str, str] = {}  # by their formulas
        self._tables = book.create_sheet(TABLES)
        self._table_rows = 0
        self._spans: dict[Table, list[range]] = {}
        self._look_ups: dict[Table, str] = {}  # each lacks only its index
        self._written: dict[tuple[str, bytes], range] = {}
        self._columns: list[str] = []  # across which a row is repeated
        self.begin_sheet(STEPS)

    def begin_sheet(self, title: str) -> None:
        """The steps that follow go on it."""
        self._sheet = self._book.create_sheet(title)
        self._sheet.column_dimensions["A"].width = 24
        self._prefix = f"{quote_sheetname(title)}!"
        self._rows = 0

    @property
    def table_rows(self) -> dict[str, list[range]]:
        """For each table by its name, the rows of column B that hold it in each mode."""
        return {table.name: spans for table, spans in self._spans.items()}

    def read(self, reference: str) -> Formula:
        """A cell that was written elsewhere, as a term for other formulas."""
        self._inputs[reference] = _Text(reference, _CELL)
        return given(reference)

    def give(self, name: str, formula: Term) -> None:
        """Say what an input is. Do it before anything that uses the input is written."""
        self._inputs[name] = self._in_cell(name, self._compiled(number(formula)))

    def cell(self, formula: Term, name: str = "") -> str:
        """A reference to the cell that works it out, or a plain number."""
        return self._in_cell(name, self._compiled(number(formula))).text

    def folded(
        self, function: Callable[[Formula, Formula], Formula], numbers: Sequence[float]
    ) -> Formula:
        """Start from 0, and apply the function to the last result and each number in turn.

        Its steps are compiled once, and repeated across the sheet in a column for each number.
        """
        self._columns = [get_column_letter(2 + count) for count in range(len(numbers))]
        so_far_row = self._append("so_far", [0])
        number_row = self._append("next", numbers)
        formula = function(*(self.read(f"{_OWN_COLUMN}{row}") for row in (so_far_row, number_row)))
        result = self.cell(formula, "result")
        for before, column in pairwise(self._columns):
            self._sheet[f"{column}{so_far_row}"] = "=" + result.replace(_OWN_COLUMN, before)
        return self.read(result.replace(_OWN_COLUMN, self._prefix + self._columns[-1]))

    def _compiled(self, formula: Formula) -> _Text:
        """The chain of steps can be longer than Python's stack."""
        waiting = [formula]
        while waiting:
            part = waiting[-1]
            if unseen := [one for one in part.arguments if one not in self._texts]:
                waiting += reversed(unseen)
            elif waiting.pop() not in self._texts:
                self._texts[part] = self._text(part)
        return self._texts[formula]

    def _text(self, formula: Formula) -> _Text:
        arguments = [self._texts[one] for one in formula.arguments]
        if formula.operator == "number":
            return _literal(formula.value)
        if formula.operator == "input":
            return self._inputs.get(formula.name) or _literal(0)
        if formula.operator == "step":
            return self._in_cell(formula.name, arguments[0])
        if sum(len(one.text) for one in arguments) > _MOST_LETTERS:
            arguments = [self._in_cell("part", one) for one in arguments]
        while len(arguments) > _MOST_ARGUMENTS:
            first = self._applied(formula, arguments[:_MOST_ARGUMENTS])
            arguments[:_MOST_ARGUMENTS] = [self._in_cell("part", first)]
        applied = self._applied(formula, arguments)
        if all(one.is_fixed for one in arguments):
            return self._in_cell("for_this_mode", applied._replace(is_fixed=True))
        return applied

    def _applied(self, formula: Formula, arguments: Sequence[_Text]) -> _Text:
        operator = formula.operator
        if operator in _RANKS:
            # The brackets keep Python's order of working, and so its rounding.
            rank = _RANKS[operator]
            first, *others = arguments
            terms = [_bracketed(first, rank), *(_bracketed(one, rank + 1) for one in others)]
            return _Text(operator.join(terms), rank)
        texts = [one.text for one in arguments]
        if formula.table is not None:
            look_up = self._entry if operator == "entry" else self._interval
            return look_up(formula.table, texts[0])
        match operator:
            case "by_mode":
                call = f"CHOOSE({self._mode},{','.join(texts)})"
            case "atan":
                call = f"DEGREES(ATAN({texts[0]}))"
            case "at_most":
                call = f"IF({texts[0]}<={texts[1]},1,0)"
            case "min" | "max" | "abs" | "if":
                call = f"{operator.upper()}({','.join(texts)})"
            case _:
                raise NotImplementedError(f"The workbook has no function for {operator}.")
        return _Text(call, _CALL)

    def _entry(self, table: Table, index: str) -> _Text:
        if table not in self._look_ups:
            spans = self._rows_of(table)
            whole = range(min(span.start for span in spans), max(span.stop for span in spans))
            start = self.cell(by_mode(span.start - whole.start + 1 for span in spans))
            self._look_ups[table] = f"INDEX({_table_cells(whole)},{start}+"
        return _Text(f"{self._look_ups[table]}{index})", _CALL)

    def _interval(self, table: Table, place: str) -> _Text:
        """The first entry is read from its cell, as a program may save it with fewer digits."""
        found = [
            f"MATCH(MAX({place},{_table_cells(span[:1])}),{_table_cells(span[:-1])},1)"
            if len(span) > 2
            else "1"
            for span in self._rows_of(table)
        ]
        chosen = found[0] if len(set(found)) == 1 else f"CHOOSE({self._mode},{','.join(found)})"
        return _Text(f"{chosen}-1", _SUM)

    def _rows_of(self, table: Table) -> list[range]:
        """Modes that have the same entries share them."""
        if table not in self._spans:
            keys = [(table.name, entries.tobytes()) for entries in table.by_mode]
            for key, entries in zip(keys, table.by_mode, strict=True):
                if key not in self._written:
                    start = self._table_rows + 1
                    for count, value in enumerate(entries.tolist()):
                        self._tables.append({"B": value} if count else [table.name, value])
                    self._written[key] = range(start, start + len(entries))
                    self._table_rows += len(entries)
            self._spans[table] = [self._written[key] for key in keys]
        return self._spans[table]

    def _in_cell(self, name: str, formula: _Text) -> _Text:
        if formula.rank == _CELL:
            return formula
        if formula.text not in self._cells:
            text = "=" + formula.text.replace(self._prefix, "")
            if _OWN_COLUMN in text:
                row = self._append(name, [text.replace(_OWN_COLUMN, one) for one in self._columns])
                self._cells[formula.text] = f"{_OWN_COLUMN}{row}"
            else:
                self._cells[formula.text] = f"{self._prefix}B{self._append(name, [text])}"
        return _Text(self._cells[formula.text], _CELL, formula.is_fixed)

    def _append(self, name: str, contents: Sequence[float | str]) -> int:
        """Returns the number of the new row."""
        self._sheet.append([name, *contents])
        self._rows += 1
        return self._rows


def _literal(value: float) -> _Text:
    """With the 15 digits that a spreadsheet program keeps."""
    text = f"{value:z.15G}"
    return _Text(f"({text})" if value < 0 else text, _CELL, is_fixed=True)


def _bracketed(term: _Text, rank: int) -> str:
    return term.text if term.rank >= rank else f"({term.text})"


def _table_cells(rows: range) -> str:
    last = f":B{rows[-1]}" if len(rows) > 1 else ""
    return f"{quote_sheetname(TABLES)}!B{rows[0]}{last}"
