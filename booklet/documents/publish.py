"""Making all the papers from one result."""

from collections.abc import Callable
from pathlib import Path

from reportlab.platypus.doctemplate import LayoutError

from booklet.basics.errors import InputError
from booklet.basics.parallel import Part, run_together
from booklet.documents.book.assembly import booklet_pdf
from booklet.documents.design import Design
from booklet.documents.phone.page import phone_html
from booklet.documents.proof import BOOKLET, PHONE_PAGE, RESULTS, WHEELHOUSE, WORKBOOK, with_proof
from booklet.documents.typesetting.fonts import lacking_letters, noting_letters
from booklet.documents.typesetting.lettering import lettered
from booklet.documents.typesetting.style import styled
from booklet.documents.wheelhouse import wheelhouse_pdf
from booklet.documents.words.terms import in_language
from booklet.documents.workbook.page import workbook_xlsx
from booklet.documents.writing.folder import replace_all
from booklet.results.convert import in_units
from booklet.results.model import Result
from booklet.results.schemas.results_file import results_file


def publish(
    result: Result,
    design: Design,
    folder: Path,
    is_filled: Callable[[Path], bool],
    progress: Callable[[str], None],
    hull_tables: bytes | None,
) -> tuple[tuple[Path, ...], tuple[str, ...]]:
    """Write the papers into `folder`, and return their paths and any warnings.

    An earlier workbook there for which `is_filled` is true is kept under another name.
    """
    vessel = result.vessel
    wording = design.wording
    progress("Drawing the papers")
    with noting_letters() as on_letters:
        papers = drawn(result, design)
    papers[BOOKLET] = with_proof(papers, vessel.sources, hull_tables)
    notes = [*wording.warnings, *design.lettering.warnings, *on_letters]
    kept = replace_all(folder, papers, lambda path: path.name == WORKBOOK and is_filled(path))
    notes += [f"The workbook there had been filled in, so it was kept as {path}." for path in kept]
    return tuple(folder / name for name in papers), tuple(notes)


def drawn(result: Result, design: Design) -> dict[str, bytes]:
    """Each paper by its file's name. Nothing is attached to the booklet yet."""
    papers = result.vessel.papers
    words = design.wording.sheets
    book = design.wording.book
    shown = in_units(result, result.vessel.printed_units)

    def wheelhouse() -> tuple[bytes, set[str]]:
        return wheelhouse_pdf(in_language(shown, words), words), lacking_letters()

    # The letters that the fonts lack are noted in the process that draws them.
    booklet = Part(lambda: booklet_pdf(in_language(shown, book), book))
    sheets = Part(wheelhouse)
    workbook = Part(lambda: workbook_xlsx(shown, words))
    data = Part(lambda: (phone_html(result, shown, words), results_file(result)))
    try:
        with styled(design.style), lettered(design.lettering):
            run_together([booklet, workbook, sheets, data])
            lacking_letters().update(sheets.result[1])
            return {
                WHEELHOUSE: sheets.result[0],
                BOOKLET: booklet.result,
                WORKBOOK: workbook.result,
                PHONE_PAGE: data.result[0],
                RESULTS: data.result[1],
            }
    except LayoutError:
        if papers.templates is None:
            raise InputError(
                f"{result.vessel.source}: something does not fit on its page. Shorten the longest "
                "names."
            ) from None
        raise InputError(
            f"{papers.templates.folder}: with these templates, something does not fit on its page. "
            "Shorten the longest texts, or choose smaller type."
        ) from None
