"""The limit on the whole work of a review. No long case is ever run."""

import io
import json
from dataclasses import replace

import numpy as np
import pytest
from reportlab.pdfgen.canvas import Canvas

import booklet
from booklet.inputs import caps
from booklet.pipeline import compute
from booklet.review import verify_booklet
from booklet.review.comparing import curves
from booklet.review.workload import TooMuchWorkError, Workload, seconds_for
from tests.making import ROOT, make_vessel, run, tank, write_vessel
from tests.tampering import attachments, forged

PAPERS = ROOT / "tests" / "stored" / "1" / "papers"
PDF = PAPERS / "booklet.pdf"
SUBMISSION = ROOT / "samples" / "submission"
WAVES = {"waves": {"height": 0.4, "worst": ["gm"]}}
TANKS = [tank(f"Tank {n}", x=(1 + n / 5, 1.15 + n / 5)) for n in range(40)]
ROWS = {"displacements": np.linspace(25, 41, 400).tolist()}


class BegunError(Exception):
    pass


@pytest.fixture
def never_calculated(monkeypatch):
    def begin(*_):
        raise BegunError

    monkeypatch.setattr(compute, "compute", begin)
    monkeypatch.setattr(verify_booklet, "limits_of", begin)
    monkeypatch.setattr(curves, "as_built", begin)


@pytest.fixture
def vast(tmp_path):
    """Each count is well inside its own cap."""
    return write_vessel(tmp_path / "vast", tanks=TANKS, rules=WAVES, limits=ROWS)


def counts_of(vessel):
    workload = Workload(vessel.source, any_size=False)
    workload.add_vessel(vessel, with_studies=True)
    return workload.counts


@pytest.mark.parametrize("name", ["ferry", "pot-boat", "landing-craft", "supply", "old-book"])
def test_a_sample_is_far_inside_the_limit(name):
    counts = counts_of(booklet.load(ROOT / "samples" / name))
    assert 0 < seconds_for(counts) < caps.REVIEW_SECONDS / 5


def test_the_trawler_in_a_million_triangles_is_well_inside_the_limit():
    counts = counts_of(booklet.load(ROOT / "samples" / "trawler"))
    assert seconds_for(replace(counts, hull_triangles=1_002_136)) < caps.REVIEW_SECONDS / 4


@pytest.mark.parametrize("alone", [{"tanks": TANKS}, {"rules": WAVES}, {"limits": ROWS}])
def test_one_large_count_alone_is_accepted(tmp_path, alone):
    assert seconds_for(counts_of(make_vessel(tmp_path, **alone))) < caps.REVIEW_SECONDS / 10


def test_compare_refuses_their_product_and_names_the_causes(vast, never_calculated):
    done = run("compare", vast, vast)
    assert done.exit_code == 2
    said = " ".join(done.stderr.split())
    for words in ("vessel.toml", "40 tanks", "16 curves for hazards", "400 displacements"):
        assert words in said
    assert "--any-size" in said
    assert "triangles" not in said
    with pytest.raises(BegunError):
        run("compare", vast, vast, "--any-size")


def test_verify_refuses_a_booklet_that_carries_such_a_vessel(vast, never_calculated):
    manifest = json.loads(attachments(PDF.read_bytes())["manifest.json"])
    name = manifest["inputs"][manifest["vessel_file"]]["attachment"]
    write_vessel(vast.parent, hull={"file": "offsets.csv"}, tanks=TANKS, rules=WAVES, limits=ROWS)
    sent = vast.with_name("booklet.pdf")
    sent.write_bytes(forged(PDF.read_bytes(), {name: vast.read_bytes()}))
    with pytest.raises(booklet.InputError, match="40 tanks"):
        booklet.verify(sent)
    with pytest.raises(BegunError):
        run("verify", sent, "--any-size")


def test_a_small_pdf_that_repeats_its_drawing_is_refused_unread(tmp_path, monkeypatch):
    sheet = io.BytesIO()
    canvas = Canvas(sheet)
    canvas.beginForm("lines")
    canvas.lines([(0, 0, n, 100) for n in range(1000)])
    canvas.endForm()
    for _ in range(60):
        for _ in range(100):
            canvas.doForm("lines")
        canvas.showPage()
    canvas.save()
    assert len(sheet.getvalue()) < 100_000
    (tmp_path / "wheelhouse.pdf").write_bytes(sheet.getvalue())
    monkeypatch.delattr(verify_booklet, "check_pages")
    with pytest.raises(TooMuchWorkError, match="megabytes of drawing"):
        booklet.verify(PDF, tmp_path / "wheelhouse.pdf")


@pytest.mark.parametrize("stored", [SUBMISSION, PAPERS / "results.json"])
def test_submissions_and_stored_results_are_limited_too(stored, monkeypatch):
    monkeypatch.setattr(caps, "REVIEW_SECONDS", 1)
    with pytest.raises(TooMuchWorkError):
        booklet.compare([stored] * 2, rules="imo-general")


def test_a_submission_shows_its_stages_and_can_be_let_through(monkeypatch):
    monkeypatch.setattr(caps, "REVIEW_SECONDS", 1)
    with pytest.raises(TooMuchWorkError):
        booklet.verify(SUBMISSION)
    stages = []
    booklet.verify(SUBMISSION, any_size=True, progress=stages.append)
    for words in ("Reading", "tables", "limits", "conditions"):
        assert any(words in stage for stage in stages)
