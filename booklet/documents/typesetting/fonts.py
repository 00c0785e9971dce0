"""The PDFs' fonts, and the letters that they cannot print as they should."""

import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache
from itertools import groupby
from typing import Any

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFont

from booklet.documents.typesetting.cluster_font import ClusterFonts
from booklet.documents.typesetting.faces import EM, Cluster
from booklet.documents.typesetting.lettering import BOLD as BOLD
from booklet.documents.typesetting.lettering import REGULAR as REGULAR
from booklet.documents.typesetting.lettering import Piece, is_plain, lettering, shipped_file

ITALIC, BOLD_ITALIC = "DejaVuSans-Oblique", "DejaVuSans-BoldOblique"

# Adobe's standard fonts for East Asia, which a PDF reader supplies, by the letters that they hold.
_SUPPLIED = (
    ("shift_jis", "HeiseiKakuGo-W5"),
    ("gbk", "STSong-Light"),
    ("cp949", "HYGothic-Medium"),
)
_MOST_LISTED = 40
_CURE = "Name a font that has them in [papers] font."
_LACKING: ContextVar[set[str] | None] = ContextVar("lacking", default=None)


@cache
def register_fonts() -> None:
    for name in (REGULAR, BOLD, ITALIC, BOLD_ITALIC):
        pdfmetrics.registerFont(_Font(name, str(shipped_file(name))))
    pdfmetrics.registerFontFamily(REGULAR, REGULAR, BOLD, ITALIC, BOLD_ITALIC)


@contextmanager
def noting_letters() -> Iterator[list[str]]:
    """On leaving, the list holds warnings about the letters printed inside that no font has."""
    letters: set[str] = set()
    warnings: list[str] = []
    token = _LACKING.set(letters)
    try:
        yield warnings
    finally:
        _LACKING.reset(token)
    by_warning = groupby(sorted(letters, key=lambda one: (_warning(one), one)), _warning)
    warnings += [f"{text}: {''.join(run)[:_MOST_LISTED]}. {_CURE}" for text, run in by_warning]


def lacking_letters() -> set[str]:
    """Those noted so far, to which those that another process met can be added."""
    letters = _LACKING.get()
    return set() if letters is None else letters


def _warning(letter: str) -> str:
    if _supplier(letter):
        return "The PDFs leave these letters to the reader's own fonts, so check a print"
    return "The PDFs' fonts lack these letters, which print as boxes"


@cache
def _supplier(letter: str) -> str | None:
    if is_plain(letter) or unicodedata.east_asian_width(letter) not in ("W", "F"):
        return None
    return next((font for code, font in _SUPPLIED if letter.encode(code, "ignore")), None)


@lru_cache(maxsize=8192)
def _ascii_width(font: TTFont, text: str, size: float) -> float:
    return TTFont.stringWidth(font, text, size)


class _Font(TTFont):
    """A DejaVu font that hands the letters of other scripts to the lettering in force.

    ReportLab has no public way to fall back from one font to another, and it shapes only some of
    the text that it prints. But all text is printed in runs, each from one subset of a font, so
    here the name of another font stands in for a subset's number. That relies on the undocumented
    `splitString`, `getSubsetInternalName` and `delayedFonts`. tests/documents/test_fonts.py fails
    if an upgrade changes them.
    """

    def stringWidth(self, text: str, size: float, encoding: str = "utf8") -> float:
        if text.isascii():
            return _ascii_width(self, text, size)
        width = 0.0
        for piece in self._pieces(text):
            if isinstance(piece, Cluster):
                width += size * piece.width / EM
            else:
                own = "".join(one for one in piece if not _supplier(one))
                # East Asian letters are square.
                width += super().stringWidth(own, size, encoding) + size * (len(piece) - len(own))
        return width

    def splitString(self, text: Any, doc: Any, encoding: str = "utf-8") -> Any:
        if text.isascii():
            return super().splitString(text, doc, encoding)
        runs: list[Any] = []
        for piece in self._pieces(text):
            if isinstance(piece, Cluster):
                runs.append(ClusterFonts.of(doc).code_of(piece))
            else:
                runs += self._runs(piece, doc)
        by_font = groupby(runs, lambda run: run[0])
        return [(font, b"".join(codes for _, codes in same)) for font, same in by_font]

    def getSubsetInternalName(self, subset: Any, doc: Any) -> Any:
        if isinstance(subset, int):
            return super().getSubsetInternalName(subset, doc)
        if subset.startswith("/"):
            return subset
        pdfmetrics.registerFont(UnicodeCIDFont(subset))
        return doc.getInternalFontName(subset)

    def _pieces(self, text: str) -> list[Piece]:
        if all(map(is_plain, text)):
            return [text]
        return lettering().pieces(text, self.fontName in (BOLD, BOLD_ITALIC))

    def _runs(self, text: str, doc: Any) -> Iterator[Any]:
        if (lacking := _LACKING.get()) is not None:
            lacking.update(letter for letter in text if not is_plain(letter))
        for font, letters in groupby(text, _supplier):
            run = "".join(letters)
            yield from [(font, run.encode("utf-16-be"))] if font else super().splitString(run, doc)
