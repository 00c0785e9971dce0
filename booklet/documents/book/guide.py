"""The master's part: how to use the booklet, the vessel's layout, and the three curves."""

from reportlab.lib.units import mm
from reportlab.platypus import Flowable, PageBreak

from booklet.documents.blocks import (
    EVERYWHERE,
    data_table,
    gap,
    grid,
    height_of,
    listed,
    paragraph,
    users,
)
from booklet.documents.book.context import Book
from booklet.documents.charts.limit import limit_chart
from booklet.documents.charts.views import opening_letter, vessel_view
from booklet.documents.limit_table import limit_table
from booklet.documents.notices import range_notes, terms, zone_actions
from booklet.documents.pages import Heading
from booklet.documents.steps import form_name
from booklet.vessel import Form


def how_to_use(book: Book) -> list[Flowable]:
    result, words = book.result, book.words
    draught, form = words.figure(result.paper.max_draught, 2), form_name(words, result.paper)
    return [
        book.chapter("use.title"),
        *map(paragraph, words.each("use.text")),
        *listed(words.each("use.steps", form=form, draught=draught), numbered=True),
        *map(paragraph, range_notes(result, words)),
        gap(1.5),
        zone_actions(words, book.width),
        gap(2),
        terms(result, words, book.width),
        book.subheading("use.words_title"),
        *listed(words.each("use.words")),
        *_lightship_check(book),
        book.subheading("use.void_title"),
        book.text("use.void"),
    ]


def _lightship_check(book: Book) -> list[Flowable]:
    floating, words = book.result.lightship.floating, book.words
    if floating is None:
        return []
    return [
        book.subheading("use.check_title"),
        book.text(
            "use.check",
            density=words.figure(book.result.vessel.water_density, 3),
            aft=words.figure(floating.draught_aft, 2),
            forward=words.figure(floating.draught_forward, 2),
            sinkage=words.figure(100 * book.result.growth_sinkage, 1),
        ),
    ]


def layout(book: Book) -> list[Flowable]:
    result, words = book.result, book.words

    def place(height: float, forward: float, offset: float, both: bool = False) -> list[str]:
        letter = words.plain("side.port_letter" if offset > 0 else "side.starboard_letter")
        side = f" {letter}" if offset and not both else ""
        return [
            words.figure(height, 2),
            words.figure(forward, 2),
            words.figure(abs(offset), 2) + side,
        ]

    items = [
        [
            str(number),
            users(item.name),
            book.mass(item.capacity),
            *place(item.kg, item.lcg, item.tcg),
        ]
        for number, item in enumerate(result.paper.items, start=1)
    ]
    openings = []
    for number, opening in enumerate(result.vessel.openings):
        x, y, z = opening.at
        side = "layout.both" if opening.both_sides else "side.port" if y > 0 else "side.starboard"
        sides = words.plain(side if y else "page.none")
        row = [opening_letter(number), users(opening.name), sides]
        openings.append([*row, *place(z, x, y, opening.both_sides)])
    shares = [0.45, 3, 1, 1, 1, 1.15]
    return [
        book.chapter("layout.title"),
        book.text("layout.text"),
        vessel_view(result, words, book.width),
        vessel_view(result, words, book.width, plan=True),
        gap(2),
        data_table(words.each("layout.columns"), items, book.width, shares, [0, 1]),
        data_table(words.each("layout.opening_columns"), openings, book.width, shares, [0, 1])
        if openings
        else book.text("layout.no_openings"),
    ]


def three_curves(book: Book) -> list[Flowable]:
    """A page for each form, the master's own first."""
    result, words, paper = book.result, book.words, book.result.paper
    forms: list[Form] = ["kg", "gm", "moment"]
    story: list[Flowable] = []
    for form in sorted(forms, key=lambda form: form != paper.form):
        head = [Heading(words.plain(f"curves.{form}"), 2), book.text(f"curves.{form}_text")]
        if not story:
            introduction = book.text("curves.text", form=form_name(words, paper))
            head = [book.chapter("curves.title"), introduction, *head]
        half, width = (len(paper.bands) + 1) // 2, book.width / 2 - 2 * mm
        first, second = (
            limit_table(paper, words, form, width, bands) if bands else ""
            for bands in (paper.bands[:half], paper.bands[half:])
        )
        tables = grid(
            [[first, "", second]], [width, 4 * mm, width], [("VALIGN", *EVERYWHERE, "TOP")]
        )
        room = book.height - height_of([*head, tables], book.width) - 12 * mm
        chart = limit_chart(result, words, form, (book.width, room), with_rule_limit=True)
        story += [*([PageBreak()] if story else []), *head, chart, gap(3), tables]
    return story
