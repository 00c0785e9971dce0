"""The pencil sheet of a 10 × 4 m box whose only rule is GM ≥ 0.3 m, so that its limit is known."""

import json
import math
import re
from dataclasses import replace

import numpy as np
import pytest

import booklet
from booklet.conditions.standard import standard_conditions
from booklet.model.loading import Loading, UnlistedWeight
from booklet.pencil.curve import fitted_curve
from booklet.pencil.moments import curving_upward
from booklet.pipeline.checking import working_of
from booklet.pipeline.printed_methods import printed_of
from tests.drawing import unaudited_result, wheelhouse_pages
from tests.making import ROOT, box, random_loadings, run, space, tank, write_vessel

GM_RULE = """format = 1
name = "own"
title = "GM"
criteria = [{name = "gm", measure = "gm", at_least = 0.3}]
"""
BOXES = {"name": "boxes", "mass": 0.05}
WINGS = [
    tank("Port", (4, 6), (1, 1.5), (0, 2), density=0.85),
    tank("Starboard", (4, 6), (-1.5, -1), (0, 2), density=0.85),
]
BALLAST = tank("Ballast", kind="ballast")


def write(folder, **sections):
    (folder / "own.toml").write_text(GM_RULE)
    usual = {
        "rules": {"sets": ["own.toml"]},
        "tanks": [BALLAST, *WINGS],
        "spaces": [
            space(kg=3.0, capacity=12.0, counted_in=BOXES),
            space("Crew", 0.3, kg=3.0, kind="crew"),
        ],
        "margins": {"tolerance": 0.0},
        "vessel": {"max_draught": 1.3},
    }
    return write_vessel(folder, box(z=(0, 3)), **usual | sections)


def sheet_of(path):
    vessel = booklet.load(path)
    return printed_of(vessel, working_of(vessel, lambda _: None))


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    return sheet_of(write(tmp_path_factory.mktemp("box")))


def most_moment(mass):
    """About the keel: Δ·(KB + BM − 0.3)."""
    return mass * (mass / 82 + 16 / 12 * 41 / mass - 0.3)


def most_on_deck(printed, masses):
    decks = np.arange(0, 12, 0.05)
    verdicts = printed.verdicts([Loading("", masses | {"Deck": deck}) for deck in decks])
    return decks[np.array(verdicts) == "SAFE"].max()


@pytest.mark.parametrize(
    ("ballast", "moment"), [(0, 0), (4, 4 * 0.5), (2, 2 * 0.25 + 2 * 2**3 / 12)]
)
def test_the_sheet_allows_nearly_all_of_the_closed_form_and_no_more(printed, ballast, moment):
    """Half-full ballast has its free surface. So have the half-full wings."""
    moment += 25 + 0.3 * 3 + 1.7 * 0.5 + 2 * 0.85 * 2 * 0.5**3 / 12
    decks = np.arange(0, 12, 0.001)
    true = decks[moment + 3 * decks <= most_moment(27 + ballast + decks)].max()
    masses = {"Ballast": ballast, "Port": 0.85, "Starboard": 0.85, "Crew": 0.3}
    assert 0.9 * true < most_on_deck(printed, masses) <= true


def test_a_pair_has_one_line_and_the_crew_none(printed):
    paper = printed.paper
    assert [line.names for line in paper.lines] == [("Ballast",), ("Deck",), ("Port", "Starboard")]
    assert [load.name for load in paper.small_loads] == ["Crew"]
    assert paper.standing.mass == pytest.approx(25.3)
    assert paper.on_arrival.mass == pytest.approx(0.34)


@pytest.fixture(scope="module")
def tender(tmp_path_factory):
    """It can carry about 2 t on deck, and its stores can take a third of that."""
    spaces = [
        space(kg=3.0, capacity=12.0),
        space("Stores", 0.5, kg=4.0, kind="stores"),
        space("Tools", 0.01, kg=2.0, kind="stores"),
    ]
    folder = tmp_path_factory.mktemp("tender")
    return sheet_of(write(folder, tanks=WINGS, spaces=spaces, lightship={"kg": 1.95}))


def test_a_small_load_gets_a_line_where_the_room_is_tight(tender):
    assert [load.name for load in tender.paper.small_loads] == ["Tools"]
    decks = np.arange(0, 12, 0.001)
    moment = 25 * 1.95 + 1.7 * 0.5 + 2 * 0.85 * 2 * 0.5**3 / 12
    true = decks[moment + 3 * decks <= most_moment(26.7 + decks)].max()
    assert 0.85 * true < most_on_deck(tender, {"Port": 0.85, "Starboard": 0.85}) <= true


def test_only_a_low_tank_calls_for_the_other_totals_on_arrival(tender):
    no_stores, low = tender.fill_in(
        [Loading("", {"Port": mass, "Starboard": mass}) for mass in (0.85, 0.1)]
    )
    assert no_stores.arrival.used_up == tender.paper.on_arrival != tender.paper.when_low
    assert low.arrival.used_up == tender.paper.when_low


def test_a_column_begins_just_short_of_a_tenth(printed):
    readings = [entry.up_to for entry in printed.paper.lines[-1].entries]
    assert 9 <= max(reading for reading in readings if reading < 10) < 10


def test_a_tank_is_counted_on_a_line_that_curves_upward():
    """A tank that widens near its top has a free surface there which a tenth need not pay for."""
    shares = np.linspace(0, 1, 21)
    solid = 10 * shares**2
    free = np.where(shares > 0.8, 1.0, 0.1)
    counted = curving_upward(solid, free)
    assert (counted >= free).all()
    assert np.diff(solid + counted, 2).min() > -1e-7
    assert counted[2] == pytest.approx(0.1)


def test_what_the_sheet_has_no_place_for_is_never_safe(printed):
    most = printed.paper.blanks.most
    plain = Loading("", {"Deck": 1.0})

    def other(*masses):
        return replace(plain, unlisted=tuple(UnlistedWeight("", m, (5, 0, 2)) for m in masses))

    reasons = {
        "within": [plain, other(most), other(most / 2, most / 2)],
        "pair: Port, Starboard": [plain.with_masses({"Port": 0.2})],
        "fresh_water": [replace(plain, in_fresh_water=True)],
        "no_line": [other(1.01 * most), other(0.01, 0.01, 0.01)],
        "placed: Deck": [replace(plain, centres={"Deck": (7.0, 0.0, 3.0)})],
        "list": [replace(plain, unlisted=(UnlistedWeight("", most, (5, 4, 2)),))],
    }
    for reason, loadings in reasons.items():
        pencils = printed.fill_in(loadings)
        assert [one.reason for one in pencils] == [reason] * len(loadings)
        assert {one.verdict == "SAFE" for one in pencils} == {reason == "within"}


def test_a_chord_of_the_curve_never_crosses_a_dip():
    masses = np.arange(11.0)
    bound = 10 + masses - 4 * (masses == 5)
    curve = fitted_curve(masses, masses, bound, np.ones(11), burnt=2.0, slope=1.5)
    assert (curve <= bound + 1e-9).all()
    assert np.diff(curve).max() <= 1.5 + 1e-9
    assert (curve[4] + curve[6]) / 2 <= bound[5] + 1e-9
    assert curve[0] == pytest.approx(10)


def test_the_printed_page_alone_gives_the_programs_verdict(tmp_path):
    path = write(tmp_path, tanks=WINGS, papers={"form": "kg"})
    _, _, page = wheelhouse_pages(unaudited_result(booklet.load(path)))
    text = " ".join(page.extract_text().split())

    def figures(pattern):
        return [float(one) for one in " ".join(re.search(pattern, text).groups()).split()]

    standing = figures(r"need not add: Crew ([\d.]+ [\d.]+)")
    each, height = figures(r"boxes × ([\d.]+)\. Moment = weight × ([\d.]+)")
    strip = figures(r"% empty ([\d .]+) Weight 0 ([\d .]+) Moment [\d.]+ ([\d .]+)")
    (make_up,) = figures(r"its moment: \(C − A\) × ([\d.]+\d|\d)")
    table = re.findall(r"CAUTION ([\d .]+)", text[text.index("LIMIT TABLE") :])
    rows = np.reshape([float(one) for one in " ".join(table).split()], (-1, 4))
    by_hand = []
    loadings = []
    for boxes in range(160, 241, 2):
        percent = 7 * boxes % 93 + 5
        column = next(one for one in np.reshape(strip, (3, -1)).T if percent <= one[0])
        mass = standing[0] + column[1] + boxes * each
        row = next((row for row in rows if mass <= row[0] + 1e-9), np.zeros(4))
        moment = standing[1] + column[2] + math.ceil(boxes * each * height * 100 - 1e-6) / 100
        moment += math.ceil((row[0] - mass) * make_up * 100 - 1e-6) / 100
        by_hand.append(bool(row[0]) and moment <= row[2] + 1e-9)
        loadings.append(
            {"Port": f"{percent}%", "Starboard": f"{percent}%", "Deck": f"{boxes} boxes"}
        )
    checks = booklet.check(booklet.load(path), loadings)
    assert [check.pencil.verdict == "SAFE" for check in checks] == by_hand
    assert 3 < sum(by_hand) < len(by_hand) - 3


def test_check_gives_the_pencils_verdict_and_says_whose_it_is(tmp_path):
    path = write(tmp_path, tanks=[BALLAST])
    loading = tmp_path / "loading.csv"
    loading.write_text("item,amount\nDeck,240 boxes\n")
    assert "UNSAFE by the pencil sheet now" in run("check", path, loading).stdout
    pencil = re.search(r'"pencil": (\{.*?\})', run("check", path, loading, "--json").stdout, re.S)
    assert json.loads(pencil[1]).items() >= {"verdict": "UNSAFE", "reason": "too_high"}.items()


def test_a_tank_read_by_ullage_takes_the_fuller_column(tmp_path):
    printed = sheet_of(write(tmp_path, tanks=[tank(reading="ullage")]))
    for mass in np.linspace(0, 4, 37).tolist():
        (pencil,) = printed.fill_in([Loading("", {"Fuel": mass})])
        assert mass - 1e-9 <= pencil.lines[-1].mass <= mass + 0.41


def test_the_standard_conditions_keep_the_restrictions(tmp_path):
    tanks = [*WINGS, tank("Aft", (1, 2), density=0.85), tank("Trim", (8, 9), slack=False)]
    operation = {"burn": ["Aft", "Port", "Starboard"], "pairs": [["Port", "Starboard"]]}
    printed = sheet_of(write(tmp_path, tanks=tanks, operation=operation))
    conditions = standard_conditions(printed)
    assert printed.working.rules_broken(conditions) == [None] * 4
    assert printed.verdicts(conditions) == ["SAFE"] * 4
    assert conditions[0].mass("Deck") / 0.05 == pytest.approx(
        round(conditions[0].mass("Deck") / 0.05)
    )


@pytest.mark.parametrize(
    ("sections", "message"),
    [
        (
            {"papers": {"method": "multiply"}, "margins": {"free_surface": "per-tank"}},
            "only tables can carry",
        ),
        ({"limits": {"trims": [-0.1, 0.1], "trim_bands": [[0, 0.3]]}}, "range of trim"),
        ({"limits": {"trim_bands": [[0.3, 0]]}}, "less than the second"),
        ({"spaces": [space(counted_in={"name": "boxes", "mass": 40})]}, "more than it holds"),
    ],
)
def test_unusable_choices(tmp_path, sections, message):
    result = run("build", write(tmp_path, **sections))
    assert result.exit_code == 2
    assert message in result.stderr


def test_a_range_of_trim_too_narrow_for_the_curve_becomes_a_rule():
    """The book's tables are for one trim, and the loads can take the vessel well away from it."""
    printed = sheet_of(ROOT / "samples" / "old-book" / "vessel.toml")
    least, greatest = printed.paper.trim_by_marks
    assert least < 0 < greatest
    loadings = [Loading("", masses) for masses in random_loadings(printed.vessel, 0, 200)]
    pencils = printed.fill_in(loadings)
    safe = [x for x, pencil in zip(loadings, pencils, strict=True) if pencil.verdict == "SAFE"]
    assert len(safe) > 10
    assert set(printed.working.verdicts(safe)) == {"SAFE"}
    assert "trim" in {pencil.reason for pencil in pencils}


def test_a_deck_load_that_is_far_from_the_limit_is_allowed_where_trim_ends_it():
    """The sample landing craft runs out of freeboard before KG, and a curve can sag before that."""
    vessel = booklet.load(ROOT / "samples/landing-craft/vessel.toml").in_mode("Crane")
    working = working_of(vessel, lambda _: None)
    tanks = {"Fuel port": 15.0, "Fuel starboard": 15.0, "Fresh water": 10.0}
    loadings = [
        Loading("", {**tanks, "Crew and stores": 3.0, "Deck cargo": deck})
        for deck in (50.0, 100.0, 150.0, 200.0)
    ]
    assert all(one.kg_safe - one.kg_with_list > 0.3 for one in working.results(loadings))
    assert printed_of(vessel, working).voyage_verdicts(loadings) == ["SAFE"] * 4
