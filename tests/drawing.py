"""One paper alone, and only the stages that it needs. A whole build takes much longer."""

import io
from unittest.mock import patch

from pypdf import PdfReader

from booklet.documents.book import assembly
from booklet.documents.wheelhouse import wheelhouse_pdf
from booklet.documents.words.terms import in_language
from booklet.documents.words.wording import english
from booklet.pipeline import compute, printed_methods
from booklet.results.convert import in_units


def result_of(vessel):
    return compute.compute(vessel, lambda _: None)


def unaudited_result(vessel):
    """Its `audit` is None. Only results.json and one chapter of the booklet report the audit."""
    with patch.object(compute, "audit_before_issue", lambda *_: None):
        return result_of(vessel)


def sheets_result(vessel):
    """With no load table either, for a test of the loading sheets or of the conditions."""
    with patch.object(printed_methods, "load_table_for", lambda *_: None):
        return unaudited_result(vessel)


def _pages(draw, result):
    shown = in_language(in_units(result, result.vessel.printed_units), english())
    return PdfReader(io.BytesIO(draw(shown, english()))).pages


def wheelhouse_pages(result):
    return _pages(wheelhouse_pdf, result)


def booklet_text(vessel):
    """Every chapter but the audit's, with single spaces between the words."""
    with patch.object(assembly, "audit", lambda _: []):
        pages = _pages(assembly.booklet_pdf, unaudited_result(vessel))
    return " ".join(" ".join(page.extract_text() for page in pages).split())
