"""Parts of the pencil sheet: a strip of figures to look up, and the boxes to sign."""

from collections.abc import Sequence

from reportlab.lib.units import mm
from reportlab.platypus import Flowable, Table

from booklet.documents.typesetting.blocks import (
    EVERYWHERE,
    Command,
    fitted_size,
    gap,
    grid,
    padding,
)
from booklet.documents.typesetting.fonts import BOLD, BOLD_ITALIC, REGULAR
from booklet.documents.typesetting.style import colour, style
from booklet.documents.words.wording import Words
from booklet.pencil.entries import COLUMNS

_LABEL_WIDTH = 12 * mm


def pencilled(start: tuple[int, int], end: tuple[int, int]) -> list[Command]:
    return [("FONTNAME", start, end, BOLD_ITALIC), ("TEXTCOLOR", start, end, colour("pencil"))]


def strips(
    labels: Sequence[str], columns: Sequence[Sequence[str]], width: float, ringed: int | None
) -> list[Flowable]:
    """Columns of figures under a shaded heading, in as many strips as they need."""
    count = -(-len(columns) // (COLUMNS + 2))
    across = -(-len(columns) // count)
    each = (width - _LABEL_WIDTH) / max(across, 6)
    largest = style().type["table"]
    size = min(fitted_size(text, REGULAR, largest, each - 2) for one in columns for text in one[1:])
    tables: list[Flowable] = []
    for start in range(0, len(columns), across):
        own = [labels, *columns[start : start + across]]
        commands: list[Command] = [
            *padding(1, 0.3),
            ("BOTTOMPADDING", (0, -1), (-1, -1), 1.3),
            ("FONT", *EVERYWHERE, REGULAR, size, size * 1.1),
            ("ALIGN", (1, 0), (-1, -1), "CENTER"),
            ("BACKGROUND", (1, 0), (-1, 0), colour("shade")),
            ("BOX", (1, 0), (-1, -1), 0.4, colour("ink")),
            ("LINEBEFORE", (1, 0), (-1, -1), 0.4, colour("ink")),
        ]
        for number, (heading, *_) in enumerate(own[1:], 1):
            fitted = fitted_size(heading, BOLD, size, each - 3.5)
            commands.append(("FONT", (number, 0), (number, 0), BOLD, fitted, size * 1.1))
        for number, label in enumerate(labels):
            fitted = fitted_size(label, REGULAR, style().type["small"] - 0.5, _LABEL_WIDTH - 2)
            commands.append(("FONTSIZE", (0, number), (0, number), fitted))
        if ringed is not None and start <= ringed < start + across:
            column = ringed - start + 1
            commands.append(("BOX", (column, 0), (column, -1), 1.8, colour("pencil")))
        widths = [_LABEL_WIDTH, *[each] * (len(own) - 1)]
        tables += [gap(1), grid(list(zip(*own, strict=True)), widths, commands)]
    return tables[1:]


def signature(words: Words, width: float, height: float) -> Table:
    labels = [words.plain(f"sheet.{key}") for key in ("voyage", "date", "signature")]
    commands = [
        ("GRID", *EVERYWHERE, 0.4, colour("ink")),
        ("VALIGN", *EVERYWHERE, "TOP"),
        ("FONTSIZE", *EVERYWHERE, style().type["small"]),
        *padding(3, 2),
    ]
    return grid([labels], [0.33 * width, 0.27 * width, 0.4 * width], commands, [height])
