"""What a loading workbook holds: its cells, its names, and which rows and columns are hidden."""

import io
import posixpath
import re
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

from booklet.basics.errors import InputError
from booklet.inputs import caps
from booklet.inputs.tables import workbooks
from booklet.inputs.text import read_bytes
from booklet.inputs.workbook.formulas import PAGE, Formula, spelt

_COLUMN = re.compile(r"(.+)!\$([A-Z]{1,3})\$(\d+)(?::\$\2\$(\d+))?")
# The names of the cells in which a loading is typed.
TYPED = (
    "item_amounts", "item_counts", "placed_lcg", "placed_tcg", "placed_kg", "unlisted_names",
    "unlisted_masses", "unlisted_lcg", "unlisted_tcg", "unlisted_kg",
)  # fmt: skip
# This sheet holds most of the cells, and no verdict depends on it, so it is not read.
_TRIALS = "(Trials)"


class Place(NamedTuple):
    sheet: str  # `PAGE` for the loading page
    cell: str

    def __str__(self) -> str:
        return f"cell {self.cell}" if self.sheet == PAGE else f"cell {self.sheet}!{self.cell}"

    @property
    def row(self) -> int:
        return int(self.cell.lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ"))


@dataclass(frozen=True)
class Contents:
    path: Path
    cells: dict[Place, object]  # those that are not empty. A formula is a `Formula`
    formats: dict[Place, str]  # the number formats of those on the loading page
    names: dict[str, Formula]  # what each defined name stands for
    sheets: tuple[str, ...]
    hidden_rows: frozenset[int]  # of the loading page, as are the columns
    hidden_columns: frozenset[int]

    def places(self, name: str) -> list[Place]:
        """The cells of a name that stands for part of one column; none for any other."""
        found = _COLUMN.fullmatch(self.names.get(name, ""))
        if found is None:
            return []
        rows = found[3], found[4] or found[3]
        if max(map(float, rows)) > caps.TABLE_ROWS:
            raise InputError(f'{self.path}: its name "{name}" is damaged. Fill in a fresh copy.')
        titles = (title for title in self.sheets if spelt(title) == found[1])
        sheet = next(titles, found[1])
        return [Place(sheet, f"{found[2]}{row}") for row in range(int(rows[0]), int(rows[1]) + 1)]

    def values(self, name: str) -> list[object]:
        return [self.cells.get(place) for place in self.places(name)]

    @property
    def open_cells(self) -> set[Place]:
        """Those for the master."""
        names = (*TYPED, "loading_mode", "loading_water")
        return {place for name in names for place in self.places(name)}


def read_contents(path: Path, page_only: bool = False) -> Contents | None:
    """None for a workbook that is not a loading workbook. Stored results are never read."""
    with workbooks.open_workbook(path, results=False) as book:
        if "item_amounts" not in book.defined_names:
            return None
        reference = str(book.defined_names["item_amounts"].attr_text)
        page_title = reference.rpartition("!")[0].strip("'")
        names = dict(book.defined_names)
        cells = {}
        formats = {}
        rows_of = workbooks.row_reader(path)
        for sheet in book.worksheets:
            title = PAGE if sheet.title == page_title else sheet.title
            if title == _TRIALS or (page_only and title != PAGE):
                continue
            for cell in (cell for row in rows_of(sheet) for cell in row):
                if cell.value not in (None, ""):
                    place = Place(title, cell.coordinate)
                    cells[place] = _value(cell, page_title)
                    if title == PAGE:
                        formats[place] = cell.number_format
            if title == PAGE:
                # A name that belongs to one sheet takes the place of the workbook's there.
                names |= getattr(sheet, "defined_names", {})
        hidden_rows, hidden_columns = _hidden(path, page_title)
        return Contents(
            path=path,
            cells=cells,
            formats=formats,
            names={
                name.casefold(): spelt(str(one.attr_text), page_title)
                for name, one in names.items()
            },
            sheets=tuple(PAGE if title == page_title else title for title in book.sheetnames),
            hidden_rows=hidden_rows,
            hidden_columns=hidden_columns,
        )


def _value(cell: Any, page_title: str) -> object:
    if cell.data_type == "f":
        # Excel may save a formula as one for an array, which keeps its text apart.
        return spelt(str(getattr(cell.value, "text", cell.value)), page_title)
    return cell.value


def _hidden(path: Path, page_title: str) -> tuple[frozenset[int], frozenset[int]]:
    """From the page's XML, since openpyxl does not give these when it reads a row at a time."""

    def is_hidden(element: ElementTree.Element, size: str) -> bool:
        return element.get("hidden") in ("1", "true") or float(element.get(size, 1)) < 1

    rows: set[int] = set()
    columns: set[int] = set()
    with zipfile.ZipFile(io.BytesIO(read_bytes(path))) as archive:
        try:
            page = _page_xml(archive, page_title)
            for number, row in enumerate(page.iterfind("{*}sheetData/{*}row"), start=1):
                if is_hidden(row, "ht"):
                    rows.add(int(row.get("r", number)))
            for column in page.iterfind("{*}cols/{*}col"):
                if is_hidden(column, "width"):
                    last = min(int(column.attrib["max"]), caps.TABLE_COLUMNS)
                    columns.update(range(max(int(column.attrib["min"]), 1), last + 1))
        except (KeyError, ValueError, ElementTree.ParseError):
            raise InputError(
                f"{path}: its loading page is missing or damaged. Fill in a fresh copy."
            ) from None
    return frozenset(rows), frozenset(columns)


def _page_xml(archive: zipfile.ZipFile, page_title: str) -> ElementTree.Element:
    """The list of sheets gives the page an id, and the relationships give that id a file."""
    listed = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet")
    ids = {
        sheet.get("name"): value
        for sheet in listed
        for key, value in sheet.items()
        if key.endswith("}id")
    }
    relationships = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {one.get("Id"): one.attrib["Target"] for one in relationships}
    member = posixpath.join("/xl", targets[ids[page_title]])
    return ElementTree.fromstring(archive.read(posixpath.normpath(member).lstrip("/")))


def is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300


def shown(value: object) -> str:
    """A cell's value, for a message."""
    if value is None:
        return "nothing"
    if isinstance(value, Formula):
        return "a formula"
    if is_number(value):
        return f"{value:.7g}"
    text = str(value)
    return f'"{text}"' if len(text) <= 60 else f'"{text[:59]}…"'
