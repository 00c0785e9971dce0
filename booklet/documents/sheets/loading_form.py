"""The loading sheet for a pencil, blank or filled in."""

from functools import cache
from xml.sax.saxutils import escape

from reportlab.lib.units import mm
from reportlab.platypus import Flowable, KeepInFrame, KeepTogether

from booklet.documents.sheets.form_parts import signature
from booklet.documents.sheets.limit_table import sheet_limits
from booklet.documents.sheets.sheet_lines import SheetLines, sheet_lines
from booklet.documents.sheets.steps import steps_table
from booklet.documents.typesetting.blocks import cell, gap, height_of
from booklet.documents.words.restrictions import list_text, restriction_text
from booklet.documents.words.wording import Words
from booklet.pencil.filling_in import Pencil
from booklet.pencil.printed import LENGTH_DECIMALS
from booklet.results.model import Result

# The sheet is made smaller to hold up to this much. More would be hard to read, and runs on.
_MOST_HELD = 1.35


def loading_form(
    result: Result, words: Words, width: float, height: float, pencil: Pencil | None = None
) -> list[Flowable]:
    """The loading sheet, stretched to fill `height`."""
    paper = result.paper
    ringed = (pencil.now.row, pencil.arrival.row) if pencil else ()
    lightest = words.figure(paper.rows[0].over, paper.decimals)
    head = [cell(_how(result, words)), gap(1), cell(_terms(result, words)), gap(1)]

    @cache
    def parts(scale: float) -> tuple[SheetLines, list[Flowable]]:
        """They are set `scale` times as wide as the page, to be made smaller afterwards."""
        across = width * scale
        lower = [
            steps_table(paper, words, across, pencil),
            cell(words.markup("table.heading", lightest=lightest)),
            gap(0.5),
            sheet_limits(paper, words, across, ringed),
            gap(1),
            signature(words, across, 7.5 * mm),
        ]
        return sheet_lines(paper, words, across, pencil), lower

    @cache
    def needed(scale: float) -> float:
        lines, lower = parts(scale)
        return height_of([*head, gap(1.5), *lower], width * scale) + lines.height

    scales = [percent / 100 for percent in range(100, round(100 * _MOST_HELD), 3)]
    for scale in scales:
        room = (height - 2) * scale
        # The widest setting is the shortest, so a scale with no room for that need not be tried.
        if (scale == 1 or needed(scales[-1]) <= room) and needed(scale) <= room:
            lines, lower = parts(scale)
            whole = [*head, lines.table(room - needed(scale)), gap(1.5), *lower]
            return [KeepInFrame(width, height - 1, whole, mode="shrink")]
    lines, lower = parts(1.0)
    return [*head, lines.table(), gap(1.5), KeepTogether(lower)]


def _how(result: Result, words: Words) -> str:
    """As markup."""
    paper = result.paper
    keys = ["only_if"] * bool(result.load_table)
    keys += ["sail", "in_turn" if paper.burns_in_order else "between"]
    keys += ["look_up"] * any(line.entries for line in paper.lines)
    keys += ["pressed"] * any(line.full for line in paper.lines)
    steps = {"mass": f"{0.1**paper.decimals:g}", "moment": f"{0.1**paper.moment_decimals:g}"}
    return " ".join(words.markup(f"how.{key}", **steps) for key in [*keys, "round"])


def _terms(result: Result, words: Words) -> str:
    """What the sheet leans on, as markup. A pair or a placed load has its rule on its line."""
    paper = result.paper
    sheet = result.worksheet
    on_lines = {line.names for line in paper.lines if len(line.names) > 1 or line.lcg_range}
    rules = [list_text(words, sheet.operation.list)]
    rules += [
        restriction_text(words, one, sheet.items)
        for one in sheet.restrictions
        if one.kind not in ("pair", "placed")
        or tuple(sorted(one.names)) not in map(_sorted, on_lines)
    ]
    texts = [words.markup("how.holds"), *(f"{escape(rule)}." for rule in rules)]
    texts.append(words.markup("how.in_place"))
    if paper.trim_by_marks:
        least, greatest = (words.figure(end, LENGTH_DECIMALS) for end in paper.trim_by_marks)
        texts.append(words.markup("how.trim", least=least, greatest=greatest))
    if not paper.holds_in_fresh_water:
        texts.append(words.markup("how.not_fresh"))
    return " ".join([*texts, words.markup("how.own_figures")])


def _sorted(names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(sorted(names))
