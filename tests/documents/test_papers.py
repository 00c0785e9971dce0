"""The PDFs and results.json, read back as a user would read them."""

import json
import re
import subprocess
from functools import cache

import numpy as np
import pytest
from openpyxl import load_workbook
from PIL import Image
from pypdf import PdfReader

import booklet
from booklet.results.convert import in_units
from tests.making import ROOT, SAMPLES, box, needs, run, space, tank, write_vessel

FILES = ["booklet.pdf", "loading-sheet.xlsx", "loading.html", "results.json", "wheelhouse.pdf"]
WARNINGS = {}


@cache
def pages(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


@pytest.fixture(scope="module", params=SAMPLES)
def sample(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    vessel = booklet.load(ROOT / "samples" / request.param)
    built = booklet.build(vessel, folder)
    assert built.passes
    WARNINGS[vessel.name] = built.warnings
    assert sorted(path.name for path in folder.iterdir()) == FILES
    return in_units(vessel, vessel.units), folder, json.loads((folder / "results.json").read_text())


def test_a_conditions_kn_can_be_read_from_the_cross_curves(sample):
    """By straight lines in displacement and trim, within 0.1% of the length."""
    _, _, results = sample
    tables = sorted(results["cross_curves"], key=lambda table: table["upright_trim"])
    for condition in results["conditions"]:
        floating = condition["full"]["floating"]
        working = floating["lever_working"]
        sign = -1 if floating["side"] == "port" and min(tables[0]["heels"]) < 0 else 1
        for heel in (10, 20, 30, 40):
            at_each_trim = [
                np.interp(
                    condition["full"]["displacement"],
                    table["displacements"],
                    [sign * row[table["heels"].index(sign * heel)] for row in table["kn"]],
                )
                for table in tables
            ]
            kn = np.interp(floating["trim"], [one["upright_trim"] for one in tables], at_each_trim)
            printed = working["kn"][working["heels"].index(heel)]
            assert abs(kn - printed) < 0.001 * results["vessel"]["length_bp"]


def test_the_wheelhouse_pages(sample):
    vessel, folder, results = sample
    draught = results["printed"]["max_draught"]
    assert draught <= vessel.max_draught + 1e-9
    every = pages(folder / "wheelhouse.pdf")
    modes = [results, *results["other_modes"]]
    others = 0 if vessel.papers.method == "instructions" else 2
    assert len(every) == sum(others + bool(mode["load_table"]) for mode in modes)
    assert all(
        name in every[0] for name in (*vessel.papers.keep_closed, *vessel.papers.instructions)
    )
    if results["load_table"]:
        table = every.pop(0)
        assert all(item.name in table for item in vessel.items)
    if not others:
        return
    notice, sheet, *_ = every
    for wanted in (
        vessel.name,
        "SAFE",
        "CAUTION",
        "UNSAFE",
        f"{draught:.2f} {vessel.units.length}",
    ):
        assert wanted in notice
    assert all(item.name in sheet for item in vessel.items)
    assert "signature" in sheet
    across, up = re.search(r"Small squares: ([\d.]+) \w+ by ([\d.]+)", notice).groups()
    assert float(up) * vessel.units.metres <= 0.02 * (
        vessel.lightship.mass * 1.5 if vessel.papers.form == "moment" else 1
    )
    deadweight = results["range"]["displacements"][1] / vessel.units.tonnes - vessel.lightship.mass
    assert float(across) < 0.02 * max(vessel.lightship.mass, deadweight)


def test_the_limit_table_is_printed_as_it_was_calculated_and_audited(sample):
    vessel, folder, results = sample
    printed_in = pages(
        folder / ("booklet.pdf" if vessel.papers.method == "instructions" else "wheelhouse.pdf")
    )
    sheet = next(page for page in printed_in if "LIMIT TABLE" in page)
    figures = re.findall(r"−?\d+(?:\.\d+)?", sheet[sheet.index("LIMIT TABLE") :])
    figures = [float(figure.replace("−", "-")) for figure in figures]
    # Some forms have KG, or KM and GM, between the displacement and its two moments.
    in_a_row = {
        (figures[at], *figures[at + gap : at + gap + 2])
        for at in range(len(figures))
        for gap in (1, 2, 3)
    }
    rows = results["printed"]["bands"]
    assert len(rows) >= 10
    lightship = 0 if vessel.papers.form == "moment" else results["printed"]["lightship_moment"]
    for row in rows:
        moments = (row["zones"]["moment"][zone] + lightship for zone in ("safe", "caution"))
        assert (row["up_to"], *(round(moment, 6) for moment in moments)) in in_a_row
    assert results["audit"]["false_safe"] == 0


def test_the_booklet(sample):
    vessel, folder, results = sample
    reader, texts = PdfReader(folder / "booklet.pdf"), pages(folder / "booklet.pdf")
    assert len(texts) < 60
    assert all(f"Page {n} of {len(texts)}" in text for n, text in enumerate(texts, start=1))
    assert not any(page.images for page in reader.pages)
    assert vessel.name in texts[0]
    _, _, master, _, data, chapters, *annexes, records, _ = reader.outline
    assert records.title == "Part 3. Forms and records"
    assert bool(annexes) == bool(vessel.papers.annexes)
    assert (master.title, data.title) == ("Part 1. For the master", "Part 2. Full data")
    for mark in (mark for mark in chapters if not isinstance(mark, list)):
        number = reader.get_destination_page_number(mark) + 1
        assert mark.title in texts[number - 1]
        assert mark.title in texts[1]
    whole = " ".join(texts)
    assert all(condition["name"] in whole for condition in results["conditions"])
    assert "☒ SAFE" in whole
    assert "☒ UNSAFE" in whole
    assert "$" not in whole


def test_the_worked_example_adds_up(sample):
    whole = " ".join(pages(sample[1] / "booklet.pdf"))
    printed = sample[2]["printed"]
    looked_up = re.findall(r"a weight of (\S+) \w+ and a moment of (\S+),", whole)
    entries = [entry for item in printed["items"] for entry in (*item["entries"], item["full"])]
    for mass, moment in looked_up:
        assert (float(mass), float(moment)) in [(e["mass"], e["moment"]) for e in entries if e]
    products = re.findall(r"([\d.]+) × ([\d.]+) = (\d+(?:\.\d+)?)", whole)
    for first, second, product in products:
        # The sheet rounds each moment up.
        rounding = float(product) - float(first) * float(second)
        assert -1e-9 <= rounding < 0.1 ** printed["moment_decimals"]
    assert looked_up or products


def test_every_sample_condition_passes_and_none_is_refused_without_a_warning(sample):
    vessel, _, results = sample
    assert results["format"] == 1
    conditions = results["conditions"]
    assert len(conditions) >= 3 and all(one["full"]["passes"] for one in conditions)
    assert "UNSAFE" not in {one["sheet"]["verdict"] for one in conditions}
    for one in conditions:
        if {one["sheet"]["verdict"], one["pencil_verdict"]} != {"SAFE"}:
            assert any(f'"{one["name"]}" passes in full' in line for line in WARNINGS[vessel.name])


@needs("pdftoppm", "poppler-utils")
def test_the_zones_differ_in_grey(sample, tmp_path):
    if sample[0].papers.method == "instructions":
        pytest.skip("her wheelhouse page has no chart")
    page = "2" if sample[2]["load_table"] else "1"
    command = ["pdftoppm", "-gray", "-r", "200", "-f", page, "-l", page, "-singlefile"]
    subprocess.run([*command, sample[1] / "wheelhouse.pdf", tmp_path / "page"], check=True)
    # A strip down the chart, clear of its labels, blurred over 1.5 mm as a tired eye would.
    picture = np.array(Image.open(tmp_path / "page.pgm"))
    strip = picture[600:1700, 1380:1396].mean(axis=1)
    strip = np.convolve(strip, np.ones(12) / 12, "valid")
    unsafe, caution, safe = np.median(strip[:40]), strip.min(), np.median(strip[-60:])
    assert caution + 20 < unsafe < safe - 20


AWKWARD = ["=1+1", "<b>bold</b> & co", "$x$ \\frac", "Цистерна"]


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    folder = tmp_path_factory.mktemp("awkward")
    path = write_vessel(
        folder,
        box(z=(0, 3)),
        vessel={"name": "<i>Ελπίς</i> $1$"},
        tanks=[tank(AWKWARD[0])],
        spaces=[space(name, 4, kg=5, tcg=0.1) for name in AWKWARD[1:]],
        openings=[{"name": "<u>Vent", "at": [5, 1, 3.2]}],
        conditions=[{"name": "Too <high>", "load": dict.fromkeys(AWKWARD[1:], 4)}],
        papers={"form": "gm", "page": "Letter", "keep_closed": ["<br/>Door"]},
    )
    return run("build", path, "-o", folder / "out"), folder / "out"


def test_names_stay_text(awkward):
    table, notice, sheet = pages(awkward[1] / "wheelhouse.pdf")
    assert all(name in table for name in (*AWKWARD, "<br/>Door", "<u>Vent"))
    assert all("<i>Ελπίς</i> $1$" in page for page in (table, notice, sheet))
    assert all(name in sheet for name in AWKWARD)
    assert "Too <high>" in " ".join(pages(awkward[1] / "booklet.pdf"))
    page = load_workbook(awkward[1] / "loading-sheet.xlsx").active
    cells = [cell for (cell,) in page["A8:A11"]]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in AWKWARD]


def test_letter_paper_and_the_gm_form(awkward):
    assert PdfReader(awkward[1] / "wheelhouse.pdf").pages[0].mediabox[2:] == [612, 792]
    assert "GM (m)" in pages(awkward[1] / "wheelhouse.pdf")[2]


def test_a_failing_condition_is_marked_on_the_cover(awkward):
    assert awkward[0].exit_code == 1
    assert "fail the criteria" in pages(awkward[1] / "booklet.pdf")[0]


@pytest.fixture(scope="module")
def bare(tmp_path_factory):
    """Its lightship is an estimate, and its folder already holds a workbook."""
    folder = tmp_path_factory.mktemp("bare")
    (folder / "loading-sheet.xlsx").write_bytes(b"someone's work")
    return run("build", write_vessel(folder, box(z=(0, 3))), "-o", folder, "--json"), folder


def test_a_vessel_with_nothing_to_load_and_a_filled_workbook(bare):
    done, folder = bare
    assert len(pages(folder / "wheelhouse.pdf")) == 3
    assert (folder / "loading-sheet-filled-1.xlsx").read_bytes() == b"someone's work"
    assert any("never floods" in warning for warning in json.loads(done.stdout)["warnings"])


def test_an_estimate_is_marked_on_every_page(bare):
    done, folder = bare
    assert done.exit_code == 0
    for name in ("wheelhouse.pdf", "booklet.pdf"):
        assert all("PROVISIONAL" in page for page in pages(folder / name))
    cells = (cell for row in load_workbook(folder / "loading-sheet.xlsx").active for cell in row)
    assert any("PROVISIONAL" in str(cell.value) for cell in cells)
