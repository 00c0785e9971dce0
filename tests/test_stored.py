"""What users stored with a release still opens. The files in `stored` are never rebuilt.

They are of a box 10 by 4 m, whose lightship is 41 t with a KG of 1 m.
"""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from pytest import approx

import booklet
from booklet.catalogue.rule_sets import RULE_SETS
from booklet.documents.design import design_for
from booklet.review.carried import Carried
from booklet.rules.imo_2008 import general_criteria
from tests.making import run
from tests.tampering import attachments, faults, forged

pytestmark = pytest.mark.usefixtures("read_once")

STORED = Path(__file__).parent / "stored" / "1"
SOURCE, PAPERS = STORED / "source", STORED / "papers"
# Half of her fuel, and 3 t on deck.
LOADED, LOADED_KG = 44.85, (41 + 0.85 * 0.25 + 3 * 3.2) / 44.85


def km(displacement):
    return displacement / 82 + 4 / 3 * 41 / displacement


@pytest.fixture(scope="module")
def vessel():
    return booklet.load(SOURCE / "vessel.toml")


def test_a_vessel_file_with_her_inclining_test_rules_and_templates(vessel):
    assert (vessel.lightship.mass, vessel.lightship.kg) == approx((41, 1), abs=0.001)
    for row in booklet.limits(vessel):
        assert row.by_criterion["harbour/gm"] == approx(km(row.displacement) - 0.3, abs=0.001)
    assert design_for(vessel).wording.sheets.plain("sheet.title") == "CARGO SHEET"


@pytest.mark.parametrize("path", [SOURCE / "loading.csv", PAPERS / "loading-sheet.xlsx"])
def test_a_loading(vessel, path):
    (found,) = booklet.check(vessel, [path])
    assert (found.sheet.displacement, found.sheet.kg) == approx((LOADED, LOADED_KG), abs=0.001)
    assert found.sheet.verdict == "SAFE" and found.full.passes


def test_results_and_booklets_give_their_limits_and_conditions():
    files = PAPERS / "results.json", PAPERS / "booklet.pdf", STORED / "withheld.pdf"
    for one in booklet.compare(files).vessels:
        ((loaded,), limits) = one.curves[0].conditions, one.curves[0].limits
        assert (loaded.displacement, loaded.passes) == (approx(LOADED), True)
        assert (limits[0].displacement, limits[-1].displacement) == approx((41, 57.4))
        assert all(row.kg_limit + row.gm_limit == approx(km(row.displacement)) for row in limits)


@pytest.mark.parametrize("path", [PAPERS, STORED / "withheld.pdf"])
def test_a_booklet_verifies(path):
    found = booklet.verify(path)
    assert found.agrees, found.findings
    assert found.limits and all(row.recomputed is not None for row in found.limits)
    # It has an inclining report, and no plan of compartments, guidance for emergencies or index.
    lacking = [line.rpartition("(")[2] for line in found.missing]
    assert lacking == ["arrangement).", "cross-flooding).", "guidance).", "index)."]


def test_a_result_that_has_been_corrected_is_a_finding_with_a_cause(monkeypatch):
    """Today's release is made to ask a GM of 0.7 m of her, and "Loaded" has 0.63 m."""
    stricter = replace(RULE_SETS["imo-general"], criteria=lambda _: general_criteria("A 2.2", 0.7))
    monkeypatch.setitem(RULE_SETS, "imo-general", stricter)
    (cause,) = booklet.verify(PAPERS).findings
    others = cause.consequences
    assert cause.where == "Release 0.1.0" and "free surface" in cause.message
    assert {one.kind for one in others} == {"limit", "condition"}
    lightest = next(one for one in others if one.where == "Limit at 41.0 t")
    assert lightest.recomputed == approx(km(41) - 0.7, abs=0.001)


def test_a_first_release_sheet_that_allows_too_much_is_a_finding(tmp_path):
    pdf = (PAPERS / "booklet.pdf").read_bytes()
    results = json.loads(attachments(pdf)["results.json"])
    results["printed"]["bands"][0]["zones"]["kg"]["safe"] += 0.1
    # 10 t at the deck's 3.2 m is 32 t·m.
    results["printed"]["items"][1]["entries"] = [{"up_to": 10.0, "mass": 10.0, "moment": 31.0}]
    (tmp_path / "a.pdf").write_bytes(forged(pdf, {"results.json": json.dumps(results).encode()}))
    places = {
        one.where for one in faults(booklet.verify(tmp_path / "a.pdf")) if one.side == "unsafe"
    }
    assert {"The master's table, up to 41.2 t", 'The loading sheet, "Deck"'} <= places


def test_a_mistake_that_would_now_stop_her_papers_is_a_finding(monkeypatch):
    read = Carried.vessel
    monkeypatch.setattr(Carried, "vessel", lambda self: replace(read(self), mistakes=("Add tcg.",)))
    outcome = run("verify", PAPERS)
    assert outcome.exit_code == 1 and "would issue no papers. Add tcg." in outcome.output


def test_keys_that_were_added_since_are_no_difference(tmp_path):
    shutil.copytree(SOURCE, tmp_path, dirs_exist_ok=True)
    file = tmp_path / "vessel.toml"
    file.write_text(file.read_text().replace("capacity = 15.0", "capacity = 14.0"))
    found = booklet.compare([PAPERS / "results.json", file])
    assert [one.input for one in found.differences] == ["spaces.Deck.capacity"]
    assert any("made by release 0.1.0" in note for note in found.notes)


def test_a_submission():
    found = booklet.verify(STORED / "submission")
    assert [one.side for one in found.findings] == ["unsafe"]
    assert found.limits[-1].claimed - found.limits[-1].recomputed == approx(0.1, abs=0.001)
