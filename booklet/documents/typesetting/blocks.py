"""Paragraphs and tables in the papers' style."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache
from itertools import count
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_CENTER, TA_LEFT, TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import Flowable, Paragraph, Spacer, Table

from booklet.documents.typesetting.flowables import Grid, Text, text_of
from booklet.documents.typesetting.fonts import BOLD, REGULAR
from booklet.documents.typesetting.style import colour, style

Command = tuple[Any, ...]
EVERYWHERE = (0, 0), (-1, -1)

_ALIGNMENTS = {"left": TA_LEFT, "centre": TA_CENTER, "right": TA_RIGHT}
_SETTINGS = ("FONT", "VALIGN", "LEFTPADDING", "RIGHTPADDING", "TOPPADDING", "BOTTOMPADDING")
_HEADINGS = ("cover", "title", "heading", "subheading")


def text_style(size: str, align: str = "left", spaced: bool = False) -> ParagraphStyle:
    heading = size in _HEADINGS
    ink = colour("accent" if heading else "ink")
    return _text_style(style().type[size], heading, ink, align, spaced)


@cache
def _text_style(points: float, heading: bool, ink: str, align: str, spaced: bool) -> ParagraphStyle:
    return ParagraphStyle(
        f"{points} {align}",
        fontName=BOLD if heading else REGULAR,
        bulletFontName=REGULAR,
        fontSize=points,
        bulletFontSize=points,
        leading=points * (1.35 if spaced else 1.2),
        textColor=HexColor(ink),
        alignment=_ALIGNMENTS[align],  # type: ignore[arg-type]
        spaceBefore=points * 0.9 * (spaced and heading),
        spaceAfter=points * 0.5 * spaced,
        keepWithNext=heading and spaced,
    )


def paragraph(markup: str, size: str = "body") -> Paragraph:
    """Running text, with space after it."""
    return text_of(markup, text_style(size, spaced=True))


def cell(markup: str, size: str = "table", align: str = "left") -> Paragraph:
    """Text that wraps inside a table."""
    return text_of(markup, text_style(size, align))


def users(text: str, size: str = "table") -> Paragraph:
    """A user's own text, which is never read as markup."""
    return cell(escape(text), size)


def listed(
    markups: Iterable[str],
    size: str = "body",
    numbered: bool = False,
    spaced: bool = True,
    numbers: Iterator[int] | None = None,
) -> list[Flowable]:
    """`numbers` lets several lists be numbered straight through."""
    base = text_style(size, spaced=spaced)
    indent = base.fontSize * (2.2 if numbered else 1.1)
    indented = ParagraphStyle("list", base, leftIndent=indent, spaceAfter=base.spaceAfter / 2)
    return [
        Text(markup, indented, bulletText=f"{number}." if numbered else "•")
        for markup, number in zip(markups, numbers or count(1), strict=False)
    ]


def gap(millimetres: float) -> Spacer:
    return Spacer(1, millimetres * mm)


def fitted_size(text: str, font: str, largest: float, width: float) -> float:
    return min(largest, largest * width / max(stringWidth(text, font, largest), 1.0))


def shortened(text: str, font: str, size: float, width: float) -> str:
    while len(text) > 1 and stringWidth(text, font, size) > width:
        text = text[:-2] + "…"
    return text


def padding(across: float, down: float) -> list[Command]:
    sides = {"LEFT": across, "RIGHT": across, "TOP": down, "BOTTOM": down}
    return [(f"{side}PADDING", *EVERYWHERE, points) for side, points in sides.items()]


def grid(
    rows: Sequence[Sequence[Any]],
    widths: Sequence[float],
    commands: Iterable[Command] = (),
    heights: Sequence[float | None] | None = None,
    repeat: int = 0,
) -> Table:
    """A bare table, for laying things out. Plain strings in it are never read as markup."""
    size = style().type["table"]
    base = [
        ("FONT", *EVERYWHERE, REGULAR, size, size * 1.2),
        ("TEXTCOLOR", *EVERYWHERE, HexColor(colour("ink"))),
        ("VALIGN", *EVERYWHERE, "MIDDLE"),
        *padding(0, 0),
    ]
    cells = [list(row) for row in rows]
    # A long table leaves no row alone at the foot of a page, or at the head of the next.
    splits = (repeat + 2, -3) if repeat and len(cells) > 12 else None
    return Grid(
        cells,
        widths,
        heights,
        _effective([*base, *commands]),
        repeatRows=repeat,
        hAlign="LEFT",
        rowSplitRange=splits,
    )


def _effective(commands: Sequence[Command]) -> list[Command]:
    """ReportLab applies each setting cell by cell, so one that is wholly replaced is left out."""
    last = {
        (command[0], len(command)): number
        for number, command in enumerate(commands)
        if command[0] in _SETTINGS and command[1:3] == EVERYWHERE
    }
    return [one for n, one in enumerate(commands) if n >= last.get((one[0], len(one)), 0)]


def data_table(
    headings: Sequence[str] | None,
    rows: Sequence[Sequence[Any]],
    width: float,
    shares: Sequence[float] | None = None,
    left: Collection[int] = (),
    commands: Iterable[Command] = (),
    heights: Sequence[float | None] | None = None,
) -> Table:
    """Figures in ruled rows. Headings are markup; `left` names the columns that hold words."""
    shares = shares or [1.0] * len(headings or rows[0])
    ruled: list[Command] = [
        *padding(3, 1.4),
        ("ALIGN", *EVERYWHERE, "RIGHT"),
        *(("ALIGN", (column, 0), (column, -1), "LEFT") for column in left),
        ("LINEBELOW", *EVERYWHERE, 0.25, colour("rule")),
        ("LINEABOVE", (0, 0), (-1, 0), 0.7, colour("ink")),
        ("LINEBELOW", (0, -1), (-1, -1), 0.7, colour("ink")),
    ]
    head = []
    if headings is not None:
        aligns = ["left" if column in left else "right" for column in range(len(headings))]
        head = [[cell(text, "small", align) for text, align in zip(headings, aligns, strict=True)]]
        ruled += [
            ("BACKGROUND", (0, 0), (-1, 0), colour("shade")),
            ("LINEBELOW", (0, 0), (-1, 0), 0.7, colour("ink")),
        ]
    widths = [width * share / sum(shares) for share in shares]
    table = grid([*head, *rows], widths, [*ruled, *commands], heights, repeat=len(head))
    table.spaceAfter = 3 * mm
    return table


def dense() -> list[Command]:
    """For a long table of figures. Put it before any command that sets a font."""
    size = style().type["small"]
    return [("FONT", *EVERYWHERE, REGULAR, size, size * 1.15), *padding(3, 0.8)]


def bold(column: int, row: int, last_column: int | None = None) -> Command:
    return "FONTNAME", (column, row), (column if last_column is None else last_column, row), BOLD


def height_of(flowables: Iterable[Flowable], width: float) -> float:
    return sum(part.wrap(width, 1e6)[1] + part.getSpaceAfter() for part in flowables)
