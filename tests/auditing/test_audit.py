"""The audit finds nothing in honest papers, and finds each kind of dishonest one."""

import json
from dataclasses import replace

import numpy as np
import pytest

from booklet.auditing.drawing import Drawing
from booklet.auditing.methods import workbook_method
from booklet.auditing.restrictions import breaks_restriction
from booklet.auditing.run import audit_mode
from booklet.model.loading import Loading
from booklet.model.restrictions import restrictions_of
from booklet.pipeline import compute, limits_and_methods
from booklet.pipeline.checking import working_of
from booklet.worksheet.working import Working
from tests.making import box, make_vessel, random_vessel, random_working_vessel, run


def with_surface(working, **changes):
    return Working(replace(working.sheet, surface=replace(working.sheet.surface, **changes)))


def raised(working, metres):
    return with_surface(working, kg_max=working.sheet.surface.kg_max + metres)


def audited(vessel, working, count=100, **changes):
    """The workbook alone, with these changes to what it says. No share of deck load is sought."""
    vessel = replace(vessel, operation=replace(vessel.operation, deck_load=()))
    method = replace(workbook_method(working), **{"rooms": None} | changes)
    return audit_mode(vessel, working, [method], count, 0)


def faults(found):
    return {one.fault for one in found.faults}


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    vessel = random_vessel(tmp_path_factory.mktemp("plain"), 16)
    return vessel, working_of(vessel, lambda _: None)


@pytest.fixture(scope="module")
def worked(tmp_path_factory):
    """It has every kind of restriction."""
    vessel = random_working_vessel(tmp_path_factory.mktemp("worked"), 9)
    return vessel, working_of(vessel, lambda _: None)


def test_honest_sheets_pass_the_audits_that_catch_the_others(plain, worked):
    for found in audited(*plain), audited(*worked):
        assert (found.loadings, found.false_safe, found.examples) == (100, 0, ())
        assert found.methods["workbook"].safe > 50


def test_a_surface_raised_by_one_centimetre_is_caught(plain):
    vessel, working = plain
    assert faults(audited(vessel, raised(working, 0.01))) & {"list", "criteria"}


def test_a_surface_raised_by_two_centimetres_is_caught_among_many_allowances(worked):
    vessel, working = worked
    assert faults(audited(vessel, raised(working, 0.02))) & {"list", "criteria"}


def test_a_sheet_that_leaves_out_the_slack_tanks_is_caught(tmp_path):
    vessel = random_working_vessel(tmp_path, 4, rules={"sets": ["imo-general"]})
    working = working_of(vessel, lambda _: None)
    liquids = replace(working.sheet.surface.free_surfaces, allowances={})
    assert audited(vessel, with_surface(working, free_surfaces=liquids)).false_safe


def test_a_page_that_allows_more_list_than_its_limit_does_is_caught(plain):
    assert faults(audited(*plain, list_allowed=2.0)) == {"list"}


def test_a_sheet_that_takes_fresh_water_for_salt_is_caught(plain):
    vessel, working = plain
    found = audited(vessel, Working(replace(working.sheet, fresh_water_ratio=1.0)), 300)
    assert found.faults
    assert all(one.loading.in_fresh_water for one in found.faults)
    assert "in fresh water" in found.faults[0].described(vessel.units)


def test_a_sheet_that_lets_the_load_line_under_is_caught(plain):
    vessel, working = plain
    lighter = replace(vessel, max_draught=vessel.max_draught - 0.03)
    assert faults(audited(lighter, working)) == {"load_line"}


def test_a_voyage_that_is_judged_only_as_it_begins_is_caught(worked):
    vessel, working = worked
    found = audited(vessel, working, voyage_verdicts=working.verdicts)
    assert found.faults
    assert all(one.is_under_way for one in found.faults)


def test_room_that_is_not_there_is_caught(plain):
    vessel, working = plain

    def rooms(loadings):
        return [{"Deck": vessel.items[-1].capacity - one.mass("Deck")} for one in loadings]

    found = audited(vessel, working, rooms=rooms)
    assert found.faults
    assert all(one.is_under_way for one in found.faults)


@pytest.mark.parametrize("kind", ["slack", "pair", "order", "total", "least", "tier", "placed"])
def test_a_restriction_that_the_sheet_does_not_check_is_caught(worked, kind):
    vessel, working = worked
    stated = working.sheet.restrictions
    unchecked = Working(
        replace(working.sheet, restrictions=tuple(r for r in stated if r.kind != kind))
    )
    assert len(unchecked.sheet.restrictions) < len(stated)
    if kind == "placed":
        # With no restriction the sheet holds a load to its own place, so hide where it was put.
        def verdicts(loadings):
            return working.verdicts([replace(one, centres={}) for one in loadings])
    else:
        verdicts = unchecked.verdicts
    found = audited(vessel, working, 149, verdicts=verdicts, voyage_verdicts=None)
    assert found.false_safe


def test_the_draws_keep_the_restrictions_and_vary_all_else(worked):
    vessel, working = worked
    drawing = Drawing(vessel, np.random.default_rng(0))
    loadings = drawing.loadings(np.vstack([drawing.awkward(400), drawing.even(100)]))
    assert len({one.kind for one in restrictions_of(vessel)}) == 7
    assert not breaks_restriction(vessel, loadings).any()
    assert not any(cause.restriction for cause in working.causes(loadings))
    for feature in ("centres", "unlisted", "in_fresh_water"):
        assert 30 < sum(bool(getattr(one, feature)) for one in loadings) < 300
    assert breaks_restriction(vessel, [Loading("", {})]).all()


def test_a_false_safe_stops_the_papers_and_fails_the_command(plain, tmp_path, monkeypatch):
    vessel, working = plain
    for module in (compute, limits_and_methods):
        monkeypatch.setattr(module, "working_of", lambda *_: raised(working, 0.05))
    # The conditions would give it away first.
    monkeypatch.setattr(compute, "_keep_the_promise", lambda *_: None)
    (tmp_path / "wheelhouse.pdf").write_text("earlier")
    result = run("build", vessel.source, "-o", tmp_path)
    assert (result.exit_code, "the audit found" in result.stderr) == (1, True)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]
    result = run("audit", vessel.source, "--loadings", 100, "--json")
    assert result.exit_code == 1
    (mode,) = json.loads(result.stdout)["modes"]
    assert mode["examples"] == [one["masses"] for one in mode["faults"]] != []


def test_a_vessel_with_nothing_to_load_and_unusable_counts(tmp_path):
    vessel = make_vessel(tmp_path, box(z=(0, 3)))
    (mode,) = json.loads(run("audit", vessel.source, "--loadings", 1, "--json").stdout)["modes"]
    assert (mode["methods"]["workbook"]["usable_share"], mode["deck_load"]) == (1, None)
    assert run("audit", vessel.source, "--loadings", 0).exit_code == 2
