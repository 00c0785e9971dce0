"""The order of the booklet's chapters, and where its pages break."""

from reportlab.lib.units import mm
from reportlab.platypus import CondPageBreak, Flowable, PageBreak

from booklet.documents.blank_forms import check_forms
from booklet.documents.book import (
    conditions,
    drawings,
    examples,
    front,
    guide,
    hull_data,
    limit_data,
    particulars,
    records,
    seamanship,
)
from booklet.documents.book.annex import annex_pages
from booklet.documents.book.assumptions import assumptions, rules
from booklet.documents.book.audit import audit
from booklet.documents.book.checks import checks_page
from booklet.documents.book.context import Book
from booklet.documents.book.damage import damage
from booklet.documents.book.deadweight import deadweight_pages
from booklet.documents.book.finding import index, required_contents
from booklet.documents.book.inclining import inclining_report, tolerance_band
from booklet.documents.book.lessons import lessons_page
from booklet.documents.book.surface import limit_surface
from booklet.documents.book.tank_tables import tank_tables
from booklet.documents.book.trim import trim_page
from booklet.documents.book.voyage import voyage
from booklet.documents.typesetting.contents import Heading
from booklet.documents.typesetting.pages import frame_size, render
from booklet.documents.typesetting.paging import keep_ending_together
from booklet.documents.typesetting.style import style
from booklet.documents.words.wording import Words
from booklet.results.model import Result

# Chapters that run on from one to the next. Each run begins a page.
Run = list[Flowable]


def booklet_pdf(result: Result, words: Words) -> bytes:
    vessel = result.vessel
    margin = style().page["book_margin"] * mm
    book = Book(result, words, *frame_size(vessel, margin))
    runs = [
        front.cover(book),
        front.contents_page(book),
        *_for_the_master(book),
        *_full_data(book),
        *annex_pages(book),
        *_forms_and_records(book),
    ]
    for run in runs:
        keep_ending_together(run, book.width)
    story = [part for run in runs if run for part in (*run, PageBreak())][:-1]
    return render(story, vessel, words, words.plain("book.document", vessel=vessel.name), margin)


def _for_the_master(book: Book) -> list[Run]:
    return [
        [
            Heading(book.words.plain("book.master_part"), 0),
            *guide.how_to_use(book),
            *seamanship.forbidden(book),
            *seamanship.guidance(book),
        ],
        guide.layout(book),
        *map(guide.instructions, book.by_mode),
        guide.curves(book),
        *deadweight_pages(book),
        trim_page(book),
        [*examples.worked_example(book), *examples.failing_example(book)],
        lessons_page(book),
        checks_page(book),
    ]


def _full_data(book: Book) -> list[Run]:
    return [
        [
            Heading(book.words.plain("book.data_part"), 0),
            *particulars.particulars(book),
            *inclining_report(book),
            *tolerance_band(book),
            *drawings.lines_plan(book),
            *drawings.marks_drawing(book),
            *hull_data.hydrostatics(book),
            *hull_data.cross_curves(book),
            *hull_data.angles(book),
            *tank_tables(book),
            CondPageBreak(50 * mm),
            *rules(book),
            *assumptions(book),
            *(part for one in book.by_mode for part in voyage(one)),
            CondPageBreak(110 * mm),
            *(part for one in book.by_mode for part in (*conditions.conditions(one), *damage(one))),
            *(
                part
                for one in book.by_mode
                for part in (*limit_data.limits_by_criterion(one), *limit_surface(one))
            ),
            *audit(book),
        ],
    ]


def _forms_and_records(book: Book) -> list[Run]:
    marks = book.result.vessel.marks
    part = Heading(book.words.plain("book.records_part"), 0)
    return [
        [part, book.chapter("forms.title"), *check_forms(marks, book.words, book.width)],
        *map(examples.blank_sheet, book.by_mode),
        [
            *records.log(book),
            *records.declarations(book),
            *records.approval(book),
            *index(book),
            *required_contents(book),
        ],
    ]
