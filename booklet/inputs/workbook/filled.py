"""The loading workbook, as a master has filled it in."""

from pathlib import Path

from booklet.basics.errors import InputError
from booklet.basics.units import Units
from booklet.inputs.loadings import Entries
from booklet.inputs.tables import workbooks
from booklet.inputs.text import folded
from booklet.inputs.workbook.alterations import require_as_issued
from booklet.inputs.workbook.contents import TYPED, Contents, read_contents
from booklet.inputs.workbook.entries import typed_entries
from booklet.inputs.workbook.figures import Figures, figures_in
from booklet.inputs.workbook.formulas import PAGE


def workbook_entries(path: Path, units: Units) -> Entries | None:
    """All that was typed in and chosen. None for any other workbook. `units` are the vessel's own.

    It is refused if anything else in it was changed.
    """
    book = _as_issued(path)
    if book is None:
        return None
    return Entries(typed_entries(book, units), _mode_chosen(book), _is_in_fresh_water(book))


def workbook_figures(path: Path, mode: str) -> Figures | None:
    """What a workbook takes the vessel to be, in one mode. None for any other file."""
    book = _as_issued(path) if path.suffix.lower() in workbooks.SUFFIXES else None
    return None if book is None else figures_in(book, mode)


def is_filled(path: Path) -> bool:
    """Whether a workbook is someone's work. One that cannot be understood may be."""
    try:
        if not path.is_file():
            return False
        book = read_contents(path, page_only=True)
        if book is None:
            return True
        places = [place for name in TYPED for place in book.places(name)]
        return not places or any(place.sheet != PAGE or place in book.cells for place in places)
    except (InputError, OSError):
        return True


def _as_issued(path: Path) -> Contents | None:
    book = read_contents(path)
    if book is not None:
        book.places("item_amounts")  # a damaged name is reported as that
        require_as_issued(book)
    return book


def _mode_chosen(book: Contents) -> str:
    """By its name in the vessel file, which a translated workbook may not show."""
    chosen = str(next(iter(book.values("loading_mode")), None) or "")
    modes = zip(book.values("mode_names"), book.values("mode_keys"), strict=False)
    found = (str(key) for shown, key in modes if folded(str(shown)) == folded(chosen))
    return next(found, chosen)


def _is_in_fresh_water(book: Contents) -> bool:
    for place in book.places("loading_water"):
        waters = [str(water) for water in book.values("water_names")]
        chosen = folded(str(book.cells.get(place)))
        if chosen not in map(folded, waters):
            raise InputError(f"{book.path}: {place}: choose {' or '.join(waters)}.")
        return chosen == folded(waters[-1])
    return False
