"""The loading sheet for a pencil, blank or filled in."""

from xml.sax.saxutils import escape

from reportlab.lib.units import mm
from reportlab.platypus import Flowable, KeepInFrame, KeepTogether

from booklet.documents.sheets.form_parts import signature
from booklet.documents.sheets.limit_table import sheet_limits
from booklet.documents.sheets.sheet_lines import sheet_lines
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

    def parts(width: float, stretch: float = 0) -> tuple[list[Flowable], list[Flowable]]:
        paper = result.paper
        ringed = (pencil.now.row, pencil.arrival.row) if pencil else ()
        lightest = words.figure(paper.rows[0].over, paper.decimals)
        upper = [
            cell(_how(result, words)),
            gap(1),
            cell(_terms(result, words)),
            gap(1),
            sheet_lines(paper, words, width, pencil, stretch),
            gap(1.5),
        ]
        lower = [
            steps_table(paper, words, width, pencil),
            cell(words.markup("table.heading", lightest=lightest)),
            gap(0.5),
            sheet_limits(paper, words, width, ringed),
            gap(1),
            signature(words, width, 7.5 * mm),
        ]
        return upper, lower

    for percent in range(100, round(100 * _MOST_HELD), 3):
        scale = percent / 100
        upper, lower = parts(width * scale)
        spare = (height - 2) * scale - height_of([*upper, *lower], width * scale)
        if spare >= 0:
            upper, lower = parts(width * scale, spare)
            return [KeepInFrame(width, height - 1, [*upper, *lower], mode="shrink")]
    upper, lower = parts(width)
    return [*upper, KeepTogether(lower)]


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
