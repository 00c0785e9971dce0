"""A PDF with a footer on each page, bookmarks, and entries for its table of contents."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from reportlab import rl_config
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, PageTemplate
from reportlab.platypus.doctemplate import IndexingFlowable

from booklet.basics.version import __version__
from booklet.documents.typesetting.blocks import fitted_size, shortened
from booklet.documents.typesetting.contents import Heading as Heading
from booklet.documents.typesetting.fonts import BOLD, REGULAR
from booklet.documents.typesetting.style import PAGE_SIZES, colour, style
from booklet.documents.words.wording import Words
from booklet.model.project import Project

_FOOTER_HEIGHT = 4 * mm

# Streams are left as binary. ReportLab's default, ASCII85, makes a booklet about 14% larger.
rl_config.useA85 = 0


@dataclass(frozen=True)
class Stationery:
    """What every page of a document carries. All of it is plain text."""

    page: str
    name: str
    status: str
    author: str = ""
    date: str = ""
    fingerprint: str = ""
    is_provisional: bool = False

    def frame_size(self, margin: float) -> tuple[float, float]:
        return _frame_size(self.page, margin)


def frame_size(vessel: Project, margin: float) -> tuple[float, float]:
    return _frame_size(vessel.papers.page, margin)


def _frame_size(page: str, margin: float) -> tuple[float, float]:
    width, height = PAGE_SIZES[page]
    return width - 2 * margin, height - 2 * margin - _FOOTER_HEIGHT


def render(
    story: Sequence[Flowable], vessel: Project, words: Words, title: str, margin: float
) -> bytes:
    stationery = Stationery(
        page=vessel.papers.page,
        name=vessel.name,
        status=words.plain("page.status"),
        author=vessel.papers.issued_by,
        date=", ".join(filter(None, (_revision(vessel, words), vessel.papers.date))),
        fingerprint=f"{words.plain('page.fingerprint')} {vessel.sources.fingerprint}",
        is_provisional=vessel.lightship.is_estimated,
    )
    return render_on(story, stationery, words, title, margin)


def _revision(vessel: Project, words: Words) -> str:
    name = vessel.record.revision
    return name and words.plain("page.revision", name=name)


def render_on(
    story: Sequence[Flowable], stationery: Stationery, words: Words, title: str, margin: float
) -> bytes:
    """The story is set at least twice, so that the contents and footers know their numbers.

    The first time, it is only measured.
    """
    style()
    output = io.BytesIO()
    count = _PageCount()

    def finish_page(canvas: Canvas, _: BaseDocTemplate) -> None:
        count.reached = canvas.getPageNumber()
        if count.is_known:
            _footer(canvas, stationery, words, margin, count.printed)

    frame = _Frame(count, margin, margin + _FOOTER_HEIGHT, *stationery.frame_size(margin))
    document = _Document(
        output,
        pagesize=PAGE_SIZES[stationery.page],
        pageTemplates=[PageTemplate(frames=[frame], onPageEnd=finish_page)],
        invariant=True,
        initialFontName=REGULAR,
        title=title,
        author=stationery.author,
        subject="",
        creator=words.plain("page.program", version=__version__),
    )
    document.multiBuild([count, *story])
    return output.getvalue()


class _Document(BaseDocTemplate):
    def afterFlowable(self, flowable: Flowable) -> None:
        if isinstance(flowable, Heading):
            self.notify("heading", (flowable, self.page))


class _PageCount(IndexingFlowable):
    """Draws nothing, but asks for another pass until the footers print the true number of pages."""

    printed = 0
    reached = 0

    @property
    def is_known(self) -> bool:
        """False in the first pass, whose pages are never kept."""
        return self.printed > 0

    def beforeBuild(self) -> None:
        self.printed = self.reached

    def isSatisfied(self) -> bool:
        return self.printed == self.reached

    def draw(self) -> None:
        pass


class _Frame(Frame):
    """It has no padding, and draws nothing in the first pass."""

    def __init__(self, count: _PageCount, x: float, y: float, width: float, height: float) -> None:
        super().__init__(x, y, width, height, 0, 0, 0, 0)
        self.pages = count

    def add(self, flowable: Any, canv: Canvas, trySplit: int = 0) -> Any:
        if self.pages.is_known:
            return super().add(flowable, canv, trySplit)
        flowable.drawOn = lambda *_, **__: None
        try:
            return super().add(flowable, canv, trySplit)
        finally:
            del flowable.drawOn


def _footer(canvas: Canvas, own: Stationery, words: Words, margin: float, count: int) -> None:
    size = style().type["small"] - 0.7
    width, height = PAGE_SIZES[own.page]
    left = margin
    right = width - margin
    base = margin - 1 * mm
    canvas.saveState()
    canvas.setStrokeColor(colour("rule"))
    canvas.setLineWidth(0.4)
    canvas.line(left, base + 3 * mm, right, base + 3 * mm)
    canvas.setFillColor(colour("ink"))
    canvas.setFont(BOLD, size)
    canvas.drawString(left, base, shortened(own.name, BOLD, size, 36 * mm))
    canvas.setFont(REGULAR, fitted_size(own.fingerprint, REGULAR, size, 36 * mm))
    canvas.drawString(left, base - 1.2 * size, own.fingerprint)
    canvas.setFont(REGULAR, size)
    program = words.plain("page.program", version=__version__)
    notes = filter(None, (own.status, own.date, program))
    middle = shortened("  ·  ".join(notes), REGULAR, size, right - left - 58 * mm)
    canvas.drawString(left + 38 * mm, base, middle)
    if note := words.review_note:
        small = fitted_size(note, REGULAR, size, right - left - 38 * mm)
        canvas.setFont(REGULAR, small)
        canvas.drawString(left + 38 * mm, base - 1.2 * size, note)
        canvas.setFont(REGULAR, size)
    number = words.plain("page.number", number=canvas.getPageNumber(), count=count)
    canvas.drawRightString(right, base, number)
    if own.is_provisional:
        note = words.plain("page.provisional")
        canvas.setFont(BOLD, fitted_size(note, BOLD, size + 2, right - left))
        canvas.drawCentredString((left + right) / 2, height - margin + 2.5 * mm, note)
    canvas.restoreState()
