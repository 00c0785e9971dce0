"""The load table's grid of figures."""

from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import Flowable, Paragraph

from booklet.documents.typesetting.blocks import EVERYWHERE, Command, cell, grid, padding
from booklet.documents.typesetting.flowables import Text
from booklet.documents.typesetting.fonts import BOLD
from booklet.documents.typesetting.style import colour, style
from booklet.documents.words.load_table import case_text, deck_amount, heading_text
from booklet.documents.words.wording import Words
from booklet.load_table.model import Heading, LoadTable, cases_of
from booklet.model.load import Load

# In points. The figures are read from a photocopy on the bulkhead, so no style makes them smaller.
_LEAST_TYPE = 10.0
_WIDEST_COLUMN = 45 * mm
_PADDING = 1.5


def load_grid(table: LoadTable, items: dict[str, Load], words: Words, width: float) -> Flowable:
    down = table.down
    across = table.across
    columns = len(cases_of(across))
    size = max(style().type["notice"], _LEAST_TYPE)

    def text(markup: str, align: str = "centre", points: float = size) -> Paragraph:
        made = cell(markup, "notice", align)
        return Text(markup, made.style.clone("grid", fontSize=points, leading=1.15 * points))

    def title(heading: Heading, align: str) -> Paragraph:
        markup = f"<b>{escape(heading_text(words, heading, items))}</b>"
        return text(markup, align, _LEAST_TYPE)

    def labels(heading: Heading, align: str) -> list[Paragraph]:
        each = (case_text(words, heading, case, items) for case in heading.cases)
        return [text(escape(one), align, _LEAST_TYPE) for one in each]

    first = _first_width(down, items, words, width, columns) if down else 0.0
    each = min((width - first) / columns, max(_WIDEST_COLUMN, width / 2 / columns))
    figures = [
        [figure_markup(table, words, *both) for both in zip(*lines, strict=True)]
        for lines in zip(table.most, table.most_on_low_tanks, strict=True)
    ]
    # If one bracket must go under its figure, they all do, so that the figures stay in line.
    if any(
        text(one).wrap(each - 2 * _PADDING, 0)[1] > 1.5 * size for row in figures for one in row
    ):
        figures = [[one.replace(" (", "<br/>(") for one in row] for row in figures]
    rows: list[list[Any]] = [list(map(text, row)) for row in figures]
    if across:
        rows[:0] = [[title(across, "centre"), *[""] * (columns - 1)], labels(across, "centre")]
    elif down:
        rows.insert(0, [_title_of_figures(table, words)])
    top = len(rows) - len(table.most)
    left = int(down is not None)
    commands: list[Command] = [
        *padding(_PADDING, 2),
        ("GRID", *EVERYWHERE, 0.5, colour("ink")),
        ("BOX", *EVERYWHERE, 1.5, colour("ink")),
    ]
    if top:
        commands += [
            ("SPAN", (left, 0), (-1, 0)),
            ("BACKGROUND", (0, 0), (-1, top - 1), colour("shade")),
            ("LINEBELOW", (0, top - 1), (-1, top - 1), 1.5, colour("ink")),
        ]
    if down:
        firsts = [title(down, "left"), *[""] * (top - 1), *labels(down, "left")]
        rows = [[label, *row] for label, row in zip(firsts, rows, strict=True)]
        commands += [
            ("SPAN", (0, 0), (0, top - 1)),
            ("BACKGROUND", (0, 0), (0, -1), colour("shade")),
            ("LINEAFTER", (0, 0), (0, -1), 1.5, colour("ink")),
            ("LEFTPADDING", (0, 0), (0, -1), 4),
        ]
    return grid(rows, [*[first] * left, *[each] * columns], commands)


def _first_width(
    down: Heading, items: dict[str, Load], words: Words, width: float, columns: int
) -> float:
    """The labels' column is as wide as they need, within its share of the page."""
    labels = [case_text(words, down, case, items) for case in down.cases]
    labels.append(heading_text(words, down, items))
    needed = max(stringWidth(label, BOLD, _LEAST_TYPE) for label in labels) + 4 * _PADDING
    share = 0.38 if down.kind in ("ballast", "stowage") else 0.24
    return min(needed, share * width, width - columns * 11 * mm)


def _title_of_figures(table: LoadTable, words: Words) -> Paragraph:
    """It heads the one column of a table that has no heading across."""
    unit = table.deck.unit or words.units.mass
    key = "carry.most" if table.deck.layers else "carry.may_sail"
    return cell(f"<b>{words.markup(key, unit=unit)}</b>", "notice", "centre")


def figure_markup(
    table: LoadTable, words: Words, most: float | None, on_low_tanks: float | None
) -> str:
    def shown(mass: float | None) -> str:
        if mass is None:
            return words.markup("carry.no")
        return deck_amount(table.deck, mass) if table.deck.layers else words.markup("carry.yes")

    second = f" ({shown(on_low_tanks)})" if on_low_tanks != most else ""
    return f"<b>{shown(most)}</b>{second}"
