"""The upper part of the pencil sheet: a line for each load, in two parts that are each added up."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.units import mm
from reportlab.platypus import Flowable, Table

from booklet.basics.rounding import round_down
from booklet.documents.sheets.form_parts import pencilled, strips
from booklet.documents.typesetting.blocks import EVERYWHERE, Command, cell, grid, height_of, padding
from booklet.documents.typesetting.fonts import BOLD
from booklet.documents.typesetting.style import colour, style
from booklet.documents.words.pencil import line_name, line_unit, moment_text, reading_text
from booklet.documents.words.wording import Words
from booklet.model.operation import LEVEL_WITHIN
from booklet.pencil.filling_in import BlankLine, Pencil, PencilLine
from booklet.pencil.printed import LENGTH_DECIMALS, Line, Paper

BOX_WIDTHS = 15 * mm, 18 * mm
# The least that leaves room for a pencil.
LINE_HEIGHT = 5.2 * mm
_NAME_SHARE = 0.21
# A smaller difference between two readings would lose too much by being rounded to a whole one.
_LEAST_APART = 10


@dataclass(frozen=True)
class _Row:
    name: str  # markup. A row with nothing in the middle spreads it across
    middle: Sequence[Flowable]
    mass: str
    moment: str
    kind: str = "line"  # or "heading", "printed" or "total"


@dataclass(frozen=True)
class SheetLines:
    """The lines, measured but not yet made into a table."""

    cells: Sequence[Sequence[Any]]
    widths: Sequence[float]
    commands: Sequence[Command]
    heights: Sequence[float]  # the least that each row needs
    headings: Collection[int]  # the rows that are never stretched

    @property
    def height(self) -> float:
        return sum(self.heights)

    def table(self, stretch: float = 0) -> Table:
        """`stretch` is a height to share among the lines."""
        extra = min(stretch / (len(self.heights) - len(self.headings)), 3.5 * mm)
        heights = [
            least + extra * (row not in self.headings) for row, least in enumerate(self.heights)
        ]
        return grid(self.cells, self.widths, self.commands, heights)


def sheet_lines(paper: Paper, words: Words, width: float, pencil: Pencil | None) -> SheetLines:
    widths = [_NAME_SHARE * width, (1 - _NAME_SHARE) * width - sum(BOX_WIDTHS), *BOX_WIDTHS]
    rows = _rows(paper, words, widths[1] - 4, pencil)
    size = style().type["body"]
    commands: list[Command] = [
        *padding(2, 1),
        ("BOX", *EVERYWHERE, 0.7, colour("ink")),
        ("LINEBELOW", *EVERYWHERE, 0.4, colour("ink")),
        ("GRID", (2, 0), (3, -1), 0.4, colour("ink")),
        ("ALIGN", (2, 0), (3, -1), "RIGHT"),
        ("FONT", (2, 0), (3, -1), BOLD, size, size * 1.2),
    ]
    cells: list[list[Any]] = []
    heights = []
    for number, row in enumerate(rows):
        boxes = (2, number), (3, number)
        name = cell(row.name, "table", "right" if row.kind == "total" else "left")
        cells.append([name, list(row.middle) or "", row.mass, row.moment])
        if not row.middle:
            commands.append(("SPAN", (0, number), (1, number)))
        if row.kind == "heading":
            cells[-1][2:] = (cell(text, "small", "centre") for text in (row.mass, row.moment))
            commands.append(("BACKGROUND", (0, number), (-1, number), colour("shade")))
        elif row.kind != "printed":
            commands += pencilled(*boxes)
        if row.kind == "total":
            commands.append(("BOX", *boxes, 1.5, colour("ink")))
        name_width = widths[0] + (0 if row.middle else widths[1]) - 4
        needed = max(height_of([name], name_width), height_of(row.middle, widths[1] - 4))
        if row.kind == "heading":
            titles = zip(cells[-1][2:], BOX_WIDTHS, strict=True)
            heights.append(max(needed, *(height_of([one], box - 4) for one, box in titles)) + 2)
        else:
            heights.append(max(needed + 2.5, LINE_HEIGHT))
    headings = [number for number, row in enumerate(rows) if row.kind == "heading"]
    return SheetLines(cells, widths, commands, heights, headings)


def _rows(paper: Paper, words: Words, width: float, pencil: Pencil | None) -> list[_Row]:
    def heading(key: str) -> _Row:
        columns = words.markup("sheet.mass_box"), words.markup("sheet.moment_box")
        return _Row(words.markup(key), (), *columns, "heading")

    def boxes(filled: Any) -> tuple[str, str]:
        if filled is None:
            return "", ""
        mass = words.figure(filled.mass, paper.decimals)
        return mass, words.figure(filled.moment, paper.moment_decimals)

    def lines(is_used_up: bool) -> list[_Row]:
        each = zip_longest(paper.lines, pencil.lines if pencil else ())
        return [
            _Row(_name(words, line), _middle(paper, words, line, filled, width), *boxes(filled))
            for line, filled in each
            if line.is_used_up == is_used_up
        ]

    small = ", ".join(load.name for load in paper.small_loads)
    standing = _Row(
        words.markup("sheet.standing", names=small) if small else words.markup("sheet.lightship"),
        (),
        words.figure(paper.standing.mass, paper.decimals),
        moment_text(words, paper, paper.standing.moment),
        "printed",
    )
    written = [*(pencil.blanks if pencil else ()), *[None] * paper.blanks.count]
    blanks = [
        _Row(_blank_name(paper, words, number, one), [_blank(paper, words, one)], *boxes(one))
        for number, one in enumerate(written[: paper.blanks.count])
    ]
    staying = pencil.staying if pencil else None
    total = boxes(staying)[0], moment_text(words, paper, staying.moment) if staying else ""
    rows = [heading("sheet.staying"), standing, *lines(False), *blanks]
    rows.append(_Row(words.markup("sheet.add_up", part=1), (), *total, "total"))
    if used_up := lines(True):
        total = boxes(pencil.now.used_up if pencil else None)
        rows += [heading("sheet.used_up"), *used_up]
        rows.append(_Row(words.markup("sheet.add_up", part=2), (), *total, "total"))
    return rows


def _name(words: Words, line: Line) -> str:
    """With what the master must know to enter it."""
    load = line.loads[0]
    notes = []
    if len(line.loads) > 1 and len(line.entries) == 1:
        notes.append(words.markup("sheet.both_alike"))
    elif len(line.loads) > 1:
        notes.append(_keep_level(words, line))
    if load.scale.gauge.is_ullage:
        notes.append(words.markup("sheet.ullage"))
    if line.lcg_range:
        aft, forward = (words.figure(end, 1) for end in line.lcg_range)
        height = words.figure(round_down(load.kg, LENGTH_DECIMALS), LENGTH_DECIMALS)
        key = "sheet.placed_rising" if load.lowest_kg < load.kg else "sheet.placed"
        notes.append(words.markup(key, aft=aft, forward=forward, height=height))
    small = f'<br/><font size="{style().type["small"] - 0.5}">{" ".join(notes)}</font>'
    return f"<b>{escape(line_name(words, line))}</b>{small if notes else ''}"


def _keep_level(words: Words, line: Line) -> str:
    """In the gauge's own unit, where that goes in step with the volume."""
    gauges = [load.scale.gauge for load in line.loads]
    # Gauges of a pair may differ a little, and then the same reading is not quite the same share.
    smaller, larger = sorted(gauge.marks[-1] for gauge in gauges)
    apart = round_down(LEVEL_WITHIN * smaller - (larger - smaller), 0)
    is_in_step = all(gauge.unit != "%" and gauge.marks[:-1] == (0.0,) for gauge in gauges)
    if not is_in_step or apart < _LEAST_APART:
        return words.markup("sheet.level", percent=f"{100 * LEVEL_WITHIN:g}")
    return words.markup("sheet.level_by_reading", amount=f"{apart:g}", unit=line_unit(words, line))


def _middle(
    paper: Paper, words: Words, line: Line, filled: PencilLine | None, width: float
) -> Sequence[Flowable]:
    unit = line_unit(words, line)
    if not line.entries:
        height = words.figure(line.height, LENGTH_DECIMALS)
        text = words.markup("sheet.times", height=height)
        if line.each:
            count = reading_text(filled.amount) if filled else "_______"
            counted = words.markup("sheet.count", count=count, unit=unit, each=f"{line.each:g}")
            text = f"{counted} {text}"
        return [cell(text, "table", "right")]
    entries = [*line.entries, *filter(None, [line.full])]
    headings = [reading_text(entry.up_to) for entry in line.entries]
    if line.loads[0].is_liquid:
        headings[0] = words.plain("sheet.empty")
    headings += [words.plain("lookup.full")] * bool(line.full)
    columns = [
        [heading, reading_text(entry.mass), f"{entry.moment:.{paper.decimals}f}"]
        for heading, entry in zip(headings, entries, strict=True)
    ]
    labels = [
        unit * (len(line.entries) > 1),
        words.plain("lookup.mass"),
        words.plain("lookup.moment"),
    ]
    if all(heading == mass for heading, mass, _ in columns):
        labels = labels[1:]
        columns = [column[1:] for column in columns]
    ringed = next((n for n, one in enumerate(entries) if filled and one == filled.entry), None)
    cut_short = [cell(words.markup("lookup.cut_short"), "small", "right")] * line.is_cut_short
    return [*strips(labels, columns, width, ringed), *cut_short]


def _blank_name(paper: Paper, words: Words, number: int, filled: BlankLine | None) -> str:
    if filled:
        return escape(filled.name)
    return words.markup(
        "sheet.other_most" if number else "sheet.other", most=f"{paper.blanks.most:g}"
    )


def _blank(paper: Paper, words: Words, filled: BlankLine | None) -> Flowable:
    allowance = paper.blanks.allowance
    height = words.figure(filled.height - allowance, LENGTH_DECIMALS) if filled else "_______"
    key = "sheet.other_times_plus" if allowance else "sheet.other_times"
    return cell(words.markup(key, height=height, allowance=f"{allowance:g}"), "table", "right")
