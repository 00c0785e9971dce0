"""The one reader of tables, with commas, semicolons, tabs or spaces between their cells."""

import csv
import io
import math
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from booklet.errors import InputError
from booklet.inputs.text import read_text

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
# A spreadsheet's error, such as #DIV/0! or #N/A, is a bad cell and not a comment.
_COMMENT = re.compile(r"\s*\"?#(?!N/A|[A-Z/0]+[!?]|#+\s*[,;\t])")
_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


@dataclass(frozen=True)
class Row:
    line: int
    cells: tuple[str, ...]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    path: Path
    rows: tuple[Row, ...]  # without the empty ones and the comments
    delimiter: str

    def error(self, row: Row, message: str) -> InputError:
        return InputError(f"{self.path}: line {row.line}: {message}")

    def number(self, row: Row, text: str) -> float:
        value = parse_number(text)
        if value is None:
            found = f'"{text}" is not a number' if text else "a number is missing"
            raise self.error(row, f"{found}. Write it like 2.25.")
        if self.delimiter == "," and _COULD_BE_THOUSANDS.fullmatch(text):
            raise self.error(
                row,
                f'"{text}" could be a decimal or thousands. '
                f"Write {text.replace(',', '.')} or {text.replace(',', '')}.",
            )
        return value


def parse_number(text: str) -> float | None:
    """A finite number with a decimal point or a decimal comma, or else None."""
    plain = unicodedata.normalize("NFKC", text).strip().replace("−", "-").replace(",", ".")
    if _PLAIN.fullmatch(plain) and math.isfinite(float(plain)):
        return float(plain)
    return None


def read_table(path: Path) -> Table:
    text = read_text(path)
    # Excel names its separator on a first line of its own.
    text = re.sub(r"\A\"?sep=.\"?\n", "\n", text)
    lines = ["" if _COMMENT.match(line) else line for line in text.split("\n")]
    delimiter = _delimiter([line for line in lines if line.strip()])
    if delimiter == " ":
        lines = [line.strip() for line in lines]
    reader = csv.reader(io.StringIO("\n".join(lines)), delimiter=delimiter, skipinitialspace=True)
    rows = []
    try:
        for cells in reader:
            stripped = [cell.strip() for cell in cells]
            while stripped and not stripped[-1]:
                stripped.pop()
            if stripped:
                rows.append(Row(reader.line_num, tuple(stripped)))
    except csv.Error as error:
        raise InputError(f"{path}: line {reader.line_num}: {error}. Check its quotes.") from None
    if not rows:
        raise InputError(f"{path}: there is no table in it. Save it again with its rows.")
    return Table(path, tuple(rows), delimiter)


def _delimiter(lines: list[str]) -> str:
    """The first that most lines hold. Commas come late, since they may be decimal marks."""
    unquoted = [re.sub(r'"[^"]*"', "", line.strip()) for line in lines[:500]]
    for delimiter in ";\t|,":
        if 2 * sum(delimiter in line for line in unquoted) >= len(unquoted):
            return delimiter
    return " "
