"""What the vessel may carry: the load table, the side view, the rules, and what to do."""

from collections.abc import Iterator
from dataclasses import replace
from xml.sax.saxutils import escape

from reportlab.platypus import Flowable, KeepInFrame

from booklet.basics.rounding import round_down
from booklet.documents.charts.views import Captions, opening_letter, vessel_view
from booklet.documents.sheets.hazard_notes import other_allowances
from booklet.documents.sheets.load_grid import load_grid
from booklet.documents.sheets.load_rules import load_rules
from booklet.documents.sheets.notices import assumed, floods_first, outside_range
from booklet.documents.typesetting.blocks import (
    EVERYWHERE,
    cell,
    gap,
    grid,
    height_of,
    listed,
    padding,
)
from booklet.documents.typesetting.style import colour
from booklet.documents.words.load_table import amount_of, unit_of
from booklet.documents.words.wording import Words
from booklet.load_table.model import Draughts, LoadTable
from booklet.results.model import Result

# The side view's share of the width. Its legend stands beside it, unless that has more lines.
_VIEW_SHARE = 0.55
_LINES_BESIDE = 16
# Its share on a page with room to spare. The legend is then under it.
_LARGE_SHARE = 0.8
# What is under the table is made smaller to hold up to this much. More would be hard to read.
_MOST_HELD = 1.15


def load_page(
    result: Result, table: LoadTable, words: Words, width: float, height: float
) -> list[Flowable]:
    """It fits the height if it can, and otherwise runs on. The table is never made smaller."""
    items = {item.name: item for item in result.worksheet.items}
    above = [
        cell(table_title(table, words), "heading"),
        gap(1),
        load_grid(table, items, words, width),
        gap(1),
        cell(" ".join(how_to_read(result, table, words)), "body"),
        gap(1.5),
    ]
    room = height - height_of(above, width) - 1
    picture = _picture(result, table.draughts, words, width, is_large=True)
    below = [*picture, *_words(result, table, words, width, "notice")]
    if height_of(below, width) <= room:
        return [*above, *below]
    picture = _picture(result, table.draughts, words, width, is_large=False)
    for size in ("notice", "body", "table"):
        below = [*picture, *_words(result, table, words, width, size)]
        needed = height_of(below, width)
        if needed <= room:
            return [*above, *below]
    if needed <= _MOST_HELD * room:
        return [*above, KeepInFrame(width, room, below, mode="shrink")]
    return [*above, *picture, *_words(result, table, words, width, "body")]


def deepest_marks(draughts: Draughts, words: Words) -> str:
    """As markup: the most that the marks read, or the draught amidships where trim is not known."""
    if draughts.aft_mark is None:
        return words.markup("carry.amidships", draught=words.figure(draughts.amidships, 2))
    return words.markup(
        "carry.marks",
        aft=words.figure(draughts.aft_mark, 2),
        forward=words.figure(draughts.forward_mark, 2),
    )


def table_title(table: LoadTable, words: Words) -> str:
    deck = table.deck
    if not deck.layers:
        return words.markup("carry.may_sail")
    unit = deck.unit or words.plain("carry.by_weight")
    if len(deck.names) == 1:
        return words.markup("carry.title", names=deck.names[0], unit=unit)
    return words.markup("carry.title_counted" if deck.unit else "carry.title_weighed", unit=unit)


def how_to_read(result: Result, table: LoadTable, words: Words) -> Iterator[str]:
    if len(table.deck.names) > 1:
        yield words.markup("carry.together", names="; ".join(table.deck.names))
    if table.headings:
        yield words.markup("carry.either" if table.deck.layers else "carry.either_yes")
    if any(None in row for row in table.most_on_low_tanks):
        yield words.markup("carry.no_means")
        if result.worksheet.least_stable:
            yield words.markup("carry.too_light")
    if reserve := table.reserve.ranges:
        names = ", ".join(one.name for one in reserve)
        yield words.markup("carry.brackets", names=names, percent=f"{100 * reserve[0].least:g}")


def _picture(
    result: Result, draughts: Draughts, words: Words, width: float, is_large: bool
) -> list[Flowable]:
    freeboard = draughts.freeboard
    captions = Captions(
        title=words.plain("carry.view.waterline"),
        axis=words.plain("carry.view.axis"),
        freeboard=freeboard,
    )
    if freeboard:
        least = words.plain("carry.view.freeboard", freeboard=words.figure(freeboard, 2))
        captions = replace(captions, title=f"{least}\n{captions.title}")
    layout = replace(result.layout, waterline=draughts.amidships)
    view = vessel_view(
        layout, words, (_LARGE_SHARE if is_large else _VIEW_SHARE) * width, captions=captions
    )
    if is_large:
        return [view, *(cell(line, "body") for line in _legend(result, words)), gap(2)]
    legend = [cell(line) for line in _legend(result, words)]
    if len(legend) > _LINES_BESIDE or height_of(legend, (1 - _VIEW_SHARE) * width) > width / 2:
        return [view, cell(" &nbsp; ".join(_legend(result, words))), gap(1.5)]
    widths = [_VIEW_SHARE * width, (1 - _VIEW_SHARE) * width]
    return [grid([[view, legend]], widths, [("LEFTPADDING", (1, 0), (1, 0), 4)]), gap(1.5)]


def _legend(result: Result, words: Words) -> Iterator[str]:
    """It states the most of each load and the height of its centre, which the rules refer to."""
    numbered = list(enumerate(result.worksheet.items, start=1))
    if tanks := [f"<b>{n}</b>&nbsp;{escape(one.name)}" for n, one in numbered if one.is_liquid]:
        yield f"{words.markup('carry.view.tanks')} {', '.join(tanks)}"
    yield from space_lines(result, words)
    openings = [
        f"<b>{opening_letter(number)}</b>&nbsp;{escape(opening.name)}"
        for number, opening in enumerate(result.vessel.openings)
    ]
    if openings:
        yield f"{words.markup('carry.view.openings')} {', '.join(openings)}"
    if len(openings) != 1:
        yield from floods_first(result, words)


def space_lines(result: Result, words: Words) -> Iterator[str]:
    """As markup: the most of each solid load, and the height of its centre."""
    if spaces := result.vessel.spaces:
        yield words.markup("carry.view.spaces")
    for number, space in enumerate(spaces, start=len(result.vessel.tanks) + 1):
        values = {
            "name": space.name,
            "most": f"{amount_of(space, 1)} {unit_of(space, words)}",
            "height": words.figure(round_down(space.kg + 1e-6, 2), 2),
        }
        rises = space.lowest_kg < space.kg - 0.01
        key = "placed" if space.placed else "rising" if rises else "space"
        yield f"<b>{number}</b>&nbsp;{words.markup(f'carry.view.{key}', **values)}"


def _words(
    result: Result, table: LoadTable, words: Words, width: float, size: str
) -> list[Flowable]:
    small = "body" if size == "notice" else "table"
    actions = [
        [
            cell(words.markup(f"carry.{key}_title"), "subheading"),
            cell(words.markup(f"carry.{key}"), size),
        ]
        for key in ("harbour", "sea")
    ]
    commands = [
        ("GRID", *EVERYWHERE, 1.2, colour("ink")),
        ("VALIGN", *EVERYWHERE, "TOP"),
        *padding(4, 2),
    ]
    notes = load_notes(result, words)
    last = [f"<b>{words.markup('rules.last')}</b>", *outside_range(result, words)]
    return [
        cell(words.markup("carry.rules_title"), "subheading"),
        *listed(load_rules(result, table, words), size, numbered=True, spaced=False),
        gap(1.5),
        grid([actions], [width / 2] * 2, commands),
        gap(1),
        *(
            cell(f"<b>{escape(words.plain(key).upper())}:</b> {' '.join(lines)}", small)
            for key, lines in notes.items()
            if lines
        ),
        cell(" ".join(last), small),
    ]


def load_notes(result: Result, words: Words) -> dict[str, list[str]]:
    """The notes under the rules, as markup, by the keys of their titles."""
    return {
        "rules.own_title": [_ended(escape(text)) for text in result.vessel.papers.instructions],
        "hazard.title": other_allowances(result, words),
        "assumed.title": assumed(result, words),
    }


def _ended(text: str) -> str:
    """The architect's instructions are run together, so each needs its full stop."""
    return text if text.endswith((".", "!", "?")) else f"{text}."
