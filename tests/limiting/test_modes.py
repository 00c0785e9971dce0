"""A vessel with two modes, whose limits are KM less 0.3 m and less 0.7 m."""

import json

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader
from pytest import approx

import booklet
from tests.documents.test_workbook import Calculator, convert, needs_office, saved
from tests.making import box, run, space, write_vessel

RULE = """format = 1
name = "gm{0}"
title = "GM"
criteria = [{{name = "gm", measure = "gm", at_least = 0.{0}}}]
"""
TOWING = "Towing *=1"


def write(folder, **sections):
    for tenths in (3, 7):
        (folder / f"{tenths}.toml").write_text(RULE.format(tenths))
    modes = [{"name": TOWING, "sets": ["7.toml"]}]
    others = {"rules": {"sets": ["3.toml"]}, "modes": modes, "spaces": [space(kg=3.0, capacity=20)]}
    return write_vessel(folder, box(z=(0, 3)), **others | sections)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("modes")
    path = write(folder, conditions=[{"name": "Tow", "mode": TOWING.upper(), "load": {"Deck": 1}}])
    assert run("build", path, "-o", folder).exit_code == 0
    return folder


def test_each_mode_has_its_own_curve_and_conditions(built):
    results = json.loads((built / "results.json").read_text())
    (towing,) = results["other_modes"]
    assert (results["mode"], towing["mode"]) == ("Normal", TOWING)
    assert [row["gm_limit"] for row in results["limits"]] == approx(
        [0.3] * len(results["limits"]), abs=1e-5
    )
    assert [condition["name"] for condition in towing["conditions"]] == ["Tow"]
    rows = json.loads(run("limits", built, "--mode", TOWING, "--json").stdout)
    assert rows[0]["gm_limit"] == approx(0.7, abs=1e-5)


def test_each_mode_has_its_own_pages(built):
    pages = [page.extract_text() for page in PdfReader(built / "wheelhouse.pdf").pages]
    assert [f"Mode: {TOWING}" in page for page in pages] == [False] * 3 + [True] * 3
    contents = PdfReader(built / "booklet.pdf").pages[1].extract_text()
    assert all(f"Limits by criterion: {mode}" in contents for mode in ("Normal", TOWING))


def test_a_loading_is_judged_in_its_own_mode_or_else_her_usual_one(built, tmp_path):
    """With 8 t on deck her GM is 0.57 m."""
    paths = [tmp_path / f"{number}.csv" for number in range(3)]
    for path, row in zip(paths, (f"Mode,{TOWING}", "mode,normal", ""), strict=True):
        path.write_text(f"item,amount\n{row}\nDeck,8\n")
    vessel = booklet.load(built)
    for mode, last in ((None, ("SAFE", True)), (TOWING, ("UNSAFE", False))):
        found = [(c.sheet.verdict, c.full.passes) for c in booklet.check(vessel, paths, mode=mode)]
        assert found == [("UNSAFE", False), ("SAFE", True), last]


def test_a_condition_in_an_unknown_mode(tmp_path):
    with pytest.raises(booklet.InputError, match='Did you mean "Normal"'):
        booklet.load(write(tmp_path, conditions=[{"name": "A", "mode": "Normol"}]))


@needs_office
def test_the_workbook_follows_the_mode_chosen(built, tmp_path):
    blank = load_workbook(built / "loading-sheet.xlsx")
    paths = [
        saved(blank, {("item_amounts", 0): 8, ("loading_mode", 0): mode}, tmp_path / f"{n}.xlsx")
        for n, mode in enumerate((TOWING, "Normal", None, "Towing"))
    ]
    books = list(map(Calculator, convert(paths, "xlsx", tmp_path)))
    verdicts = [book["verdict"].split(":")[0] for book in books]
    assert verdicts == ["UNSAFE", "SAFE", "NO VERDICT YET", "NO VERDICT YET"]
    assert books[0]["verdict"].endswith(f"({TOWING})")
    assert [c.sheet.verdict for c in booklet.check(booklet.load(built), paths[:2])] == verdicts[:2]
