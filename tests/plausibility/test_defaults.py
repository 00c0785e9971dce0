"""No default flatters the vessel: it is safe, or printed and warned of, or it stops the papers."""

import json
from dataclasses import replace

import pytest
from pypdf import PdfReader
from pytest import approx

import booklet
from booklet.inputs.vessel.names import side_named
from booklet.plausibility.assumptions import assumptions_of
from tests.making import ROOT, box, make_vessel, run, space, tank, write_vessel

WEATHER = {"sets": ["imo-weather"]}
PROFILE = {"profile": [[0, 0], [10, 0], [10, 2], [0, 2]]}
STACK = {"x": [2, 8], "y": [-1, 1], "z": [2, 4]}
TABLE = "volume,lcg,kg,fsm\n0,5,0,0\n1,5,0.2,0.5\n2,5,0.4,0.5\n"
ONE_CASE = {"displacements": [41], "trims": [0]}


def assumed(vessel):
    return {one.key: one for one in assumptions_of(vessel)}


def test_a_cargo_box_catches_the_wind_as_if_it_were_drawn_in_the_profile(tmp_path):
    drawn = [[0, 0], [10, 0], [10, 2], [8, 2], [8, 4], [2, 4], [2, 2], [0, 2]]

    def limit(**sections):
        vessel = make_vessel(tmp_path, rules=WEATHER, limits=ONE_CASE, **sections)
        return booklet.limits(vessel)[0].kg_limit

    by_default = limit(spaces=[space(box=STACK)], windage=PROFILE)
    assert by_default == approx(limit(spaces=[space()], windage={"profile": drawn}))
    assert by_default < limit(spaces=[space(box=STACK, windage=False)], windage=PROFILE) - 0.01


@pytest.mark.parametrize(
    ("cargo", "escapes"),
    [
        (space(), True),
        (space(box=STACK, windage=False), True),
        (space(box=STACK), False),
        (space(kg=1.0), False),
        (space(kg=1.0, box=STACK | {"z": [0, 2]}, windage=False), False),
    ],
)
def test_cargo_that_escapes_the_wind_is_named(tmp_path, cargo, escapes):
    found = assumed(make_vessel(tmp_path, spaces=[cargo], rules=WEATHER, windage=PROFILE))
    assert ("no_windage" in found) == escapes and "no_profile" not in found
    assert "no_windage" not in assumed(make_vessel(tmp_path, spaces=[cargo]))


@pytest.mark.parametrize("method", ["multiply", "instructions"])
def test_assumptions_are_warned_of_and_printed_on_both_papers(tmp_path, method):
    (tmp_path / "fuel.csv").write_text(TABLE)
    vessel = make_vessel(
        tmp_path,
        rules=WEATHER,
        tanks=[{"name": "Fuel", "density": 0.85, "table": "fuel.csv"}],
        spaces=[space("Fish <b> on deck", capacity=2.0)],
        papers={"method": method},
    )
    warnings = " ".join(booklet.build(vessel, tmp_path / "papers").warnings)
    for cure in ("profile under [windage]", "box = {", "tcg = ", "free_surface_moment", "openings"):
        assert cure in warnings
    for name in ("wheelhouse.pdf", "booklet.pdf"):
        pages = PdfReader(tmp_path / "papers" / name).pages[:6]
        text = " ".join(" ".join(page.extract_text() for page in pages).split())
        for words in (
            "Wind and ice act on the hull and cargo only",
            "the wind pushes on: Fish <b> on deck",
            "on the centreline: Fuel",
            "Water cannot get in",
        ):
            assert words in text, name


def test_kn_tables_may_be_for_fixed_trim_unless_the_file_says():
    vessel = booklet.load(ROOT / "samples" / "old-book")
    found = {
        trim: assumed(replace(vessel, hull=replace(vessel.hull, cross_curves_trim=trim))).keys()
        & {"trim_not_known", "fixed_trim"}
        for trim in (None, "fixed", "free")
    }
    assert found == {None: {"trim_not_known"}, "fixed": {"fixed_trim"}, "free": set()}


def test_a_keel_above_the_baseline_asks_for_the_corrections_to_her_marks(tmp_path):
    raised = box(z=(0.2, 2))
    assert "marks_from_baseline" in assumed(make_vessel(tmp_path, raised))
    corrected = make_vessel(tmp_path, raised, papers={"mark_corrections": [0.2, 0.2]})
    assert "marks_from_baseline" not in assumed(corrected)


@pytest.mark.parametrize(
    ("sections", "cure"),
    [
        ({"tanks": [{"name": "Fuel port", "density": 1, "table": "fuel.csv"}]}, "tcg = ..."),
        ({"tanks": [{"name": "No. 2 wing", "density": 1, "table": "fuel.csv"}]}, "tcg = ..."),
        ({"tanks": [tank("WB3 S")]}, "its box or mesh"),
        ({"spaces": [space("Stbd locker")]}, "below zero"),
        ({"modifications": [{"name": "Port davit", "mass": 1, "lcg": 5, "kg": 3}]}, "tcg = ..."),
    ],
)
def test_a_load_named_for_one_side_on_the_centreline_stops_the_papers(tmp_path, sections, cure):
    (tmp_path / "fuel.csv").write_text(TABLE)
    path = write_vessel(tmp_path, **sections)
    assert any(one.blocks_papers for one in booklet.inspect(booklet.load(path)).questions)
    done = run("build", path, "-o", tmp_path / "papers")
    assert done.exit_code == 2 and cure in done.stderr and not (tmp_path / "papers").exists()


@pytest.mark.parametrize(
    ("name", "side"),
    [
        ("FO P", "port"),
        ("DB2(S)", "starboard"),
        ("WB3P", "port"),
        ("Gasóleo estribor", "starboard"),
        ("Fuel P&S", None),
        ("Port and stbd wings", None),
        ("Crew's stores", None),
        ("Portable pump", None),
        ("Container(s)", None),
        ("Fuel (S)", "starboard"),
        ("Fuel P/S", None),
        ("Transport fuel", None),
    ],
)
def test_the_side_in_a_name(name, side):
    assert side_named(name) == side


def test_a_space_with_no_tcg_lies_in_the_middle_of_its_box(tmp_path):
    vessel = make_vessel(tmp_path, spaces=[space(box=STACK | {"y": [0.5, 1.5]})])
    assert vessel.spaces[0].tcg == 1.0 and "middle of its outline" in vessel.notes[0]


def test_a_centre_under_its_box_is_questioned(tmp_path):
    questions = booklet.inspect(make_vessel(tmp_path, spaces=[space(kg=1.0, box=STACK)])).questions
    assert any("kg of 1.00 m is outside its box" in one.text for one in questions)


def test_a_profile_that_leaves_out_the_hull_does_not_hide_it_from_the_wind(tmp_path):
    def limit(profile):
        sections = {"rules": WEATHER, "limits": ONE_CASE, "windage": {"profile": profile}}
        return booklet.limits(make_vessel(tmp_path, **sections))[0].kg_limit

    whole = [[0, 0], [10, 0], [10, 2], [8, 2], [8, 4], [2, 4], [2, 2], [0, 2]]
    assert limit([[2, 2], [8, 2], [8, 4], [2, 4]]) == approx(limit(whole))


def test_an_audit_that_met_no_safe_loading_says_that_it_has_shown_nothing(tmp_path):
    """She is SAFE only with almost nothing aboard, which a few drawn loadings never have."""
    path = write_vessel(
        tmp_path,
        spaces=[space("Crew", 500.0, kg=9.0)],
    )
    done = run("audit", path, "--loadings", "3", "--json")
    found = json.loads(done.stdout)
    assert (done.exit_code, found["conclusive"], found["false_safe"]) == (1, False, 0)
    assert "has shown nothing" in run("audit", path, "--loadings", "3").stdout
