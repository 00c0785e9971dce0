"""ReportLab's paragraph and table, made to do each piece of work once.

ReportLab breaks a cell's text into lines whenever its table is measured, and once more to draw it.
Tables stand within tables here, and the same headings recur on many pages. Neither kind may be
changed once it has been measured. tests/documents/test_libraries.py holds them to ReportLab's own.
"""

from functools import lru_cache
from typing import Any

from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Flowable, Paragraph, Table

from booklet.documents.typesetting.lettering import Lettering, lettering


class Text(Paragraph):
    """A paragraph that finds its lines only once for each width."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.lines_by_width: dict[tuple[float, ...], Any] = {}

    def breakLines(self, width: Any) -> Any:
        key = tuple(width)
        if key not in self.lines_by_width:
            self.lines_by_width[key] = super().breakLines(width)
        return self.lines_by_width[key]

    def split(self, aW: float, aH: float) -> list[Any]:
        # Splitting alters the lines, so it is given a set that is not shared or kept.
        self.lines_by_width = {}
        self.wrap(aW, aH)
        self.lines_by_width = {}
        return super().split(aW, aH)


def text_of(markup: str, style: ParagraphStyle) -> Text:
    """Paragraphs with the same markup and style share their parsing and their lines."""
    first = _first(markup, style, None if markup.isascii() else lettering())
    text = Text(first.text, first.style, first.bulletText, first.frags)
    text.lines_by_width = first.lines_by_width
    return text


@lru_cache(maxsize=2048)
def _first(markup: str, style: ParagraphStyle, _: Lettering | None) -> Any:
    """The lettering decides how wide the letters of other scripts are."""
    return Text(markup, style)


class Grid(Table):
    """A table of fixed column widths, which keeps its size once every row has been measured."""

    _size: tuple[float, float] | None = None

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        size = self._size or super().wrap(aW, aH)
        if size[1] <= aH:  # ReportLab stops measuring at the first row that is out of room
            self._size = size
        return size

    def split(self, aW: float, aH: float) -> list[Flowable]:
        self._size = None  # splitting measures again, and only as far as there is room
        return super().split(aW, aH)
