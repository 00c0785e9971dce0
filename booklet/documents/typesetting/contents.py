"""Headings, and the table of contents that lists them."""

from collections.abc import Callable, Sequence
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import Flowable, Table
from reportlab.platypus.doctemplate import IndexingFlowable

from booklet.documents.typesetting.blocks import grid, text_style
from booklet.documents.typesetting.flowables import Text, text_of

_DOT = " . "
_NUMBER_ROOM = 9 * mm


class Heading(Text):
    """A heading that is also a bookmark and a line of the contents. Its title is plain text."""

    def __init__(self, title: str, level: int, topic: str = "") -> None:
        size = ("title", "heading", "subheading")[level]
        super().__init__(escape(title), text_style(size, spaced=True))
        self.title = title
        self.level = level
        self.topic = topic
        self.key = f"heading-{id(self)}"

    def split(self, aW: float, aH: float) -> list[Any]:
        return []

    def draw(self) -> None:
        top = self.canv.absolutePosition(0, self.height + 4 * mm)[1]
        self.canv.bookmarkHorizontalAbsolute(self.key, top)
        self.canv.addOutlineEntry(self.title, self.key, self.level)
        super().draw()


Placed = list[tuple[Heading, int]]  # each with its page number


class PageReferences(IndexingFlowable):
    """A table that gives page numbers. `table_of` makes it from the headings and its width.

    It is given the headings as the previous pass over the document placed them. ReportLab's
    `multiBuild` repeats the passes until none has moved. The first pass has only the headings that
    come before it, so a table at the end of a document has its true size at once.
    """

    def __init__(self, table_of: Callable[[Placed, float], Table]) -> None:
        super().__init__()
        self.table_of = table_of
        self.listed: Placed = []
        self.placed: Placed = []

    def beforeBuild(self) -> None:
        self.listed = self.placed
        self.placed = []

    def notify(self, kind: str, stuff: Any) -> None:
        if kind == "heading":
            self.placed.append(stuff)

    def isSatisfied(self) -> bool:
        return self.listed == self.placed

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self.table = self._table(aW)
        return self.table.wrapOn(self.canv, aW, aH)

    def split(self, aW: float, aH: float) -> list[Flowable]:
        return self._table(aW).splitOn(self.canv, aW, aH)

    def draw(self) -> None:
        self.table.drawOn(self.canv, 0, 0)

    def _table(self, width: float) -> Table:
        return self.table_of(self.listed or self.placed, width)


def contents(styles: Sequence[ParagraphStyle]) -> PageReferences:
    """A line for each heading whose level has a style, but for those on the contents' own page."""

    def table_of(placed: Placed, width: float) -> Table:
        listed = [
            (one, page)
            for one, page in placed
            if one.level < len(styles) and one.topic not in ("contents", "revisions")
        ]
        return grid([[_Line(*one, styles[one[0].level])] for one in listed] or [[""]], [width])

    return PageReferences(table_of)


class _Line(Flowable):
    """A heading's title, a row of dots and its page number, all linked to the heading."""

    def __init__(self, heading: Heading, page: int, style: ParagraphStyle) -> None:
        super().__init__()
        self.heading = heading
        self.page = page
        self.style = style
        self.text = text_of(escape(heading.title), style)

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        before = self.style.spaceBefore and self.style.spaceBefore + 2
        self.width = aW
        self.height = self.text.wrap(aW - _NUMBER_ROOM, aH)[1] + 2 + before
        return self.width, self.height

    def getSpaceBefore(self) -> float:
        return 0

    def getSpaceAfter(self) -> float:
        return 0

    def draw(self) -> None:
        style = self.style
        canvas = self.canv
        number = str(self.page)
        self.text.drawOn(canvas, 0, 1)
        font = style.fontName, style.fontSize
        used = self.text.getActualLineWidths0()[-1]
        room = self.width - used - stringWidth(number, *font)
        dots = _DOT * int(room / stringWidth(_DOT, *font)) if self.heading.level else ""
        canvas.setFont(*font)
        canvas.setFillColor(style.textColor)
        canvas.drawRightString(self.width, 1 + style.leading - style.fontSize, dots + number)
        canvas.linkRect("", self.heading.key, (0, 0, self.width, self.text.height), relative=1)
