"""Making all the papers, and putting them in a folder together or not at all."""

import contextlib
import shutil
import tempfile
import warnings
from collections.abc import Callable, Mapping
from itertools import count
from pathlib import Path

from openpyxl import load_workbook

from booklet.documents.book.assembly import booklet_pdf
from booklet.documents.results_file import results_json
from booklet.documents.style import unprintable
from booklet.documents.wheelhouse import wheelhouse_pdf
from booklet.documents.wording import english
from booklet.documents.workbook.page import workbook_xlsx
from booklet.errors import InputError
from booklet.results.convert import in_units
from booklet.results.model import Result

WORKBOOK = "loading-sheet.xlsx"


def publish(
    result: Result, folder: Path, progress: Callable[[str], None]
) -> tuple[tuple[Path, ...], tuple[str, ...]]:
    """The files written, and any warnings."""
    vessel = result.vessel
    words, shown = english(vessel.papers.units), in_units(result, vessel.papers.units)
    progress("Drawing the papers")
    papers = {
        "wheelhouse.pdf": wheelhouse_pdf(shown, words),
        "booklet.pdf": booklet_pdf(shown, words),
        WORKBOOK: workbook_xlsx(shown, words),
        "results.json": results_json(result),
    }
    notes = []
    kept = replace_all(folder, papers, keep=[WORKBOOK] if _is_filled(folder / WORKBOOK) else [])
    notes += [f"The workbook there had been filled in, so it was kept as {path}." for path in kept]
    conditions = [condition for mode in vessel.modes for condition in mode.conditions]
    named = (vessel, *vessel.items, *vessel.openings, *vessel.modes, *conditions)
    texts = [part.name for part in named] + [vessel.identity, vessel.papers.issued_by]
    if missing := unprintable([*texts, *vessel.papers.keep_closed, vessel.lightship.basis]):
        notes.append(f"The PDFs' font lacks these letters, which print as boxes: {missing}")
    return tuple(folder / name for name in papers), tuple(notes)


def replace_all(folder: Path, files: Mapping[str, bytes], keep: list[str]) -> list[Path]:
    """Write everything aside, then swap it in; on any failure, swap the old files back.

    Old files named in `keep` are given new names, which are returned.
    """
    moves: list[tuple[Path, Path]] = []
    target, staging = folder, None
    try:
        folder.mkdir(parents=True, exist_ok=True)
        staging = Path(tempfile.mkdtemp(prefix=".booklet-", dir=folder))
        for name, data in files.items():
            target = folder / name
            if target.is_dir():
                raise IsADirectoryError(0, "it is a folder")
            (staging / name).write_bytes(data)
        aside = {name: _free_name(folder / name) for name in keep}
        # All the old go before any of the new arrive, so the two sets never stand together.
        plan = [
            (folder / n, aside.get(n, staging / f"old-{n}")) for n in files if (folder / n).exists()
        ]
        for source, destination in [*plan, *((staging / name, folder / name) for name in files)]:
            target = folder / source.name
            moves.append((source, destination))
            source.replace(destination)
        moves.clear()
    except OSError as error:
        raise InputError(
            f"{target}: cannot be written ({error.strerror}). Close it if it is open in another "
            "program, free some space, or choose another folder. Earlier papers are unchanged."
        ) from None
    finally:
        # If this fails too, the staging folder stays, since it holds the old files.
        with contextlib.suppress(OSError):
            for source, destination in reversed(moves):
                if not source.exists():
                    destination.replace(source)
            if staging is not None:
                shutil.rmtree(staging)
    return list(aside.values())


def _free_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}-filled-{number}") for number in count(1))
    return next(name for name in names if not name.exists())


def _is_filled(path: Path) -> bool:
    """A file that cannot be understood is kept too: it may be someone's work."""
    if not path.is_file():
        return False
    try:
        with warnings.catch_warnings(action="ignore"):
            book = load_workbook(path)
        ((sheet, place),) = book.defined_names["item_amounts"].destinations
        cells = book[sheet][place if ":" in place else f"{place}:{place}"]
        return any(row[0].value is not None for row in cells)
    except Exception:  # openpyxl raises whatever its parser happens to meet
        return True
