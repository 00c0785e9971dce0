"""Which font prints each letter, and a line of text as the shapes that stand for it."""

import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby
from pathlib import Path

from fontTools.unicodedata import script

from booklet.basics.errors import InputError
from booklet.documents.typesetting.direction import reads_leftward, visual_order
from booklet.documents.typesetting.faces import Cluster, Face, checked_face, faces_in
from booklet.model.fonts import Fonts
from booklet.model.project import Project

# DejaVu Sans comes with matplotlib, and holds Latin, Greek, Cyrillic, Arabic and Hebrew.
REGULAR = "DejaVuSans"
BOLD = "DejaVuSans-Bold"

# Unicode's blocks of Latin, Greek, Cyrillic, punctuation and signs, none of which needs shaping.
_PLAIN_BLOCKS = range(0x0530), range(0x1D00, 0x2C80)
_SCRIPTLESS = ("Zyyy", "Zinh", "Zzzz")
_VARIATION_SELECTORS = range(0xFE00, 0xFE10)

# Letters that are left to ReportLab, from left to right; or a cluster that HarfBuzz has shaped.
Piece = str | Cluster


@dataclass(frozen=True, eq=False)
class Lettering:
    """A vessel's own fonts, and those of its names that read from right to left."""

    families: Sequence[tuple[Face, Face]] = ()  # each regular, then bold
    names: Sequence[str] = ()
    warnings: tuple[str, ...] = ()
    _lines: dict[tuple[str, bool], list[Piece]] = field(default_factory=dict)

    def pieces(self, line: str, is_bold: bool) -> list[Piece]:
        """From left to right."""
        if (line, is_bold) not in self._lines:
            self._lines[line, is_bold] = list(self._set(line, is_bold))
        return self._lines[line, is_bold]

    def _set(self, line: str, is_bold: bool) -> Iterator[Piece]:
        chosen = list(self._faces_and_scripts(line, is_bold))
        order = visual_order(line, self.names)

        def run_of(place: int) -> tuple[Face | None, str, bool, int]:
            """The last figure is the same for letters that are next to each other in the line."""
            index, is_leftward = order[place]
            face, code = chosen[index]
            if is_leftward and face is None and is_plain(line[index]):
                face = _shipped(is_bold)  # HarfBuzz turns brackets round
            return face, code, is_leftward, index + (place if is_leftward else -place)

        for (face, code, is_leftward, _), places in groupby(range(len(order)), run_of):
            indices = [order[place][0] for place in places]
            if face is None:
                yield "".join(line[index] for index in indices)
            else:
                run = range(min(indices), max(indices) + 1)
                yield from face.shaped(line, run, code, is_leftward)

    def _faces_and_scripts(self, line: str, is_bold: bool) -> Iterator[tuple[Face | None, str]]:
        """The face is None for a plain letter, and for one that no font has."""
        # Any regular face is better than a box, where the bold one lacks a letter.
        faces = [face for pair in self.families for face in (pair[is_bold], pair[0])]
        faces += [_shipped(is_bold), _shipped(False)]
        face = None
        code = _SCRIPTLESS[0]
        for letter in line:
            if face is None or not _stays_with(face, letter):
                holders = (one for one in faces if one.has(letter))
                face = None if is_plain(letter) else next(holders, None)
            code = code if script(letter) in _SCRIPTLESS else script(letter)
            yield face, code if face else _SCRIPTLESS[0]


_CHOSEN: ContextVar[Lettering | None] = ContextVar("lettering", default=None)


def lettering() -> Lettering:
    """The one in force."""
    return _CHOSEN.get() or Lettering()


@contextmanager
def lettered(chosen: Lettering) -> Iterator[None]:
    """Whatever is measured or drawn inside has this lettering."""
    token = _CHOSEN.set(chosen)
    try:
        yield
    finally:
        _CHOSEN.reset(token)


def lettering_for(vessel: Project) -> Lettering:
    return lettering_from(vessel.papers.fonts, vessel.sources.stated)


def lettering_from(fonts: Fonts, stated: object) -> Lettering:
    """`stated` holds the users' texts, at any depth. Raises InputError for a font's fault."""
    if fonts.fault:
        raise InputError(fonts.fault)
    families = [
        (checked_face(one.regular, False), checked_face(one.bold or one.regular, True))
        for one in fonts.families
    ]
    warnings = []
    for file in (one.regular for one in fonts.families if one.regular.face is None):
        if len(held := faces_in(file)) > 1:
            listed = ", ".join(f"{number} is {name!r}" for number, name in enumerate(held, 1))
            warnings.append(
                f"{file.path} holds several fonts, and the first was used. Choose one with `face` "
                f"in [papers] font: {listed}."
            )
    names = {" ".join(text.split()) for text in _texts_in(stated) if reads_leftward(text)}
    return Lettering(families, sorted(names), tuple(warnings))


@cache
def is_plain(letter: str) -> bool:
    """Whether it is printed in DejaVu Sans as it stands, whatever fonts a yard gives."""
    in_block = any(ord(letter) in block for block in _PLAIN_BLOCKS)
    return letter.isascii() or (
        in_block and not reads_leftward(letter) and _shipped(False).has(letter)
    )


def shipped_file(name: str) -> Path:
    import matplotlib

    return Path(matplotlib.get_data_path()) / "fonts" / "ttf" / f"{name}.ttf"


@cache
def _shipped(is_bold: bool) -> Face:
    return Face(shipped_file(BOLD if is_bold else REGULAR).read_bytes())


def _stays_with(face: Face, letter: str) -> bool:
    """Whether it is a mark or a joiner, which must be shaped with the letter before it."""
    kind = unicodedata.category(letter)
    is_unseen = kind == "Cf" or ord(letter) in _VARIATION_SELECTORS
    return is_unseen or (kind[0] == "M" and face.has(letter))


def _texts_in(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, Mapping | list | tuple):
        for inner in value.values() if isinstance(value, Mapping) else value:
            yield from _texts_in(inner)
