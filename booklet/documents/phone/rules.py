"""The load table and its rules as plain markup, which shows even where no script runs."""

import re
from collections.abc import Iterable, Iterator
from html import escape

from booklet.documents.sheets.load_grid import figure_markup
from booklet.documents.sheets.load_page import (
    deepest_marks,
    how_to_read,
    load_notes,
    space_lines,
    table_title,
)
from booklet.documents.sheets.load_rules import load_rules
from booklet.documents.words.load_table import case_text, heading_text
from booklet.documents.words.restrictions import list_text, restriction_text
from booklet.documents.words.wording import Words
from booklet.load_table.model import Heading, LoadTable
from booklet.results.model import Result


def rules_markup(result: Result, words: Words) -> str:
    """For every mode. `result` is in the papers' units and language."""
    parts = []
    for one in result.by_mode:
        if result.other_modes:
            mode = f"{words.plain('phone.start.mode')}: {one.vessel.mode.name}"
            parts.append(f'<h2 class="notice">{escape(mode)}</h2>')
        parts += _table(one, one.load_table, words) if one.load_table else _no_table(one, words)
        parts += (
            _tag("p", f"<b>{words.markup(key)}:</b> {' '.join(lines)}")
            for key, lines in load_notes(one, words).items()
            if lines
        )
    return "\n".join(parts)


def _table(result: Result, table: LoadTable, words: Words) -> Iterator[str]:
    yield _tag("h2", table_title(table, words))
    yield f'<div class="scrolls" tabindex="0"><table>{"".join(_rows(result, table, words))}</table>'
    yield "</div>"
    yield _tag("p", " ".join(how_to_read(result, table, words)))
    yield _tag("h3", words.markup("carry.marks_title"))
    yield _tag("p", deepest_marks(table.draughts, words))
    yield _tag("h3", words.markup("carry.rules_title"))
    yield _list("ol", load_rules(result, table, words))
    yield _tag("p", "<br/>".join(space_lines(result, words)))
    for key in ("harbour", "sea"):
        yield _tag("h3", words.markup(f"carry.{key}_title"))
        yield _tag("p", words.markup(f"carry.{key}"))


def _no_table(result: Result, words: Words) -> Iterator[str]:
    sheet = result.worksheet
    rules = [restriction_text(words, one, sheet.items) for one in sheet.restrictions]
    yield _tag("p", words.markup("phone.no_table"))
    yield _tag("h3", words.markup("workbook.rules"))
    yield _list("ul", map(escape, [list_text(words, sheet.printed_list), *rules]))


def _rows(result: Result, table: LoadTable, words: Words) -> Iterator[str]:
    items = {item.name: item for item in result.worksheet.items}

    def title(heading: Heading) -> str:
        return escape(heading_text(words, heading, items))

    def labels(heading: Heading, scope: str) -> list[str]:
        texts = (escape(case_text(words, heading, case, items)) for case in heading.cases)
        return [f'<th scope="{scope}">{text}</th>' for text in texts]

    down = table.down
    across = table.across
    rows = [
        [figure_markup(table, words, *both) for both in zip(*lines, strict=True)]
        for lines in zip(table.most, table.most_on_low_tanks, strict=True)
    ]
    if len(rows[0]) > len(rows):
        # A phone is narrow, so the longer side of the table runs down.
        down, across = across, down
        rows = [list(column) for column in zip(*rows, strict=True)]
    corner = f'<th rowspan="{2 if across else 1}">{title(down)}</th>' if down else ""
    if across:
        yield f'<tr>{corner}<th colspan="{len(across.cases)}">{title(across)}</th></tr>'
        yield f"<tr>{''.join(labels(across, 'col'))}</tr>"
    elif down:
        yield f"<tr>{corner}<td></td></tr>"
    firsts = labels(down, "row") if down else [""]
    for first, figures in zip(firsts, rows, strict=True):
        yield f"<tr>{first}{''.join(_tag('td', figure) for figure in figures)}</tr>"


def _list(name: str, lines: Iterable[str]) -> str:
    return f"<{name}>{''.join(_tag('li', line) for line in lines)}</{name}>"


def _tag(name: str, markup: str) -> str:
    """Of the printed pages' markup, only bold, italic and line breaks are let through."""
    return f"<{name}>{re.sub(r'<(?!/?[bi]>|br/>)', '&lt;', markup)}</{name}>"
