"""The dynamic methods on hulls: their limits, their promise, their papers and their studies."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import booklet
from booklet.basics.arrays import take
from booklet.basics.errors import InputError
from booklet.catalogue.rule_sets import RULE_SETS
from booklet.geometry.trochoid import Trochoid
from booklet.limiting.rulebook import rulebook_of
from booklet.limiting.situations import situations_of
from booklet.loading.full import full_checks
from booklet.statics.flotation import levers
from booklet.statics.particulars import PassingWave
from booklet.statics.wave_equilibrium import Waves
from booklet.statics.weights import solid_weights
from tests.auditing.test_promise import on_the_edge
from tests.drawing import booklet_text
from tests.making import ROOT, box, make_vessel, prism, random_vessel, run, space, write_vessel

METHODS = ("strathclyde", "lyapunov")
KEELS = {"bilge_keels": {"length": 3.5, "breadth": 0.15}}
each_method = pytest.mark.parametrize("method", METHODS)


def test_the_waves_effect_between_the_grids_points_is_that_of_floating_her(tmp_path):
    """Her sides differ, so windward is not leeward. Half of Rahim's height for 10 m is 0.780 m."""
    hull = prism([(-1.2, 0), (2, 0), (2, 2), (-2, 2)], 0, 10)
    vessel = make_vessel(tmp_path, hull, rules={"sets": ["strathclyde"]})
    weights = solid_weights(33.0, 4.95, 0.2, 1.3)
    wave = situations_of(rulebook_of(vessel), weights, np.ones(1)).still.curve.wave
    heels = np.array([-25, -10, 10, 25, 40])
    loading = {"displacement": 33.0, "kg": 1.3, "lcg": 4.95, "tcg": 0.2, "heels": heels}
    still = np.array(booklet.gz(vessel, **loading).gz)
    for crest in (0, 3, 8):
        sea = {"wave_length": 10, "wave_height": 0.780, "crest": 10 * crest / 16}
        change = booklet.gz(vessel, **loading, **sea).gz - still
        assert np.abs(change).max() > 0.015
        assert wave.changes[0, crest, heels + 50] == approx(change, abs=0.002)


def test_the_limit_is_just_under_that_of_floating_her_on_the_wave(tmp_path):
    """Midway between two of the grid's displacements."""
    rules = {"sets": ["strathclyde"], "inputs": {"wind_speed": 110, "roll_angle": 15}}
    vessel, mass = make_vessel(tmp_path, lightship={"kg": 1.3}, rules=rules), 41 / 1.05**0.5
    limit = booklet.study(vessel, "strathclyde", displacement=mass).values["kg_limit"]
    weights, heels = solid_weights(np.full(16, mass), 5.0, 0, limit), np.arange(51.0)
    waves = Waves(Trochoid(10, 0.780), 10 * np.arange(16) / 16)
    poised, still = (levers(vessel, weights, heels, None, sea)[0] for sea in (waves, None))
    changes = np.c_[(still - poised)[:, :0:-1], poised - still]
    direct = PassingWave(10, changes[None], np.full((1, 16), 90.0), np.zeros(1, dtype=int))
    rulebook = rulebook_of(vessel)
    curve = situations_of(rulebook, take(weights, [0]), np.ones(1)).still.curve
    curve, (criterion,) = replace(curve, passing_wave=direct), rulebook.criteria.values()
    assert criterion.check(curve).passes and not criterion.check(curve.shifted(0.01)).passes


def test_the_wave_floods_her_no_later_than_it_does_with_g_at_her_own_height(tmp_path):
    """Her vent is at the stern, so it depends on how far she trims to the wave."""
    vessel = make_vessel(
        tmp_path,
        lightship={"kg": 2.5},
        openings=[{"name": "Vent", "at": [0.5, 1.6, 2.2]}],
        rules={"sets": ["strathclyde"], "inputs": {"wave_factor": 1}},
    )
    weights = solid_weights(40.0, 5.0, 0, 0.4)
    ends = situations_of(rulebook_of(vessel), weights, np.ones(1)).still.curve.wave.ends[0]
    loading = {"displacement": 40.0, "kg": 0.4, "lcg": 5.0, "heels": [0]}
    for crest in (2, 14):
        sea = {"wave_length": 10, "wave_height": 1.560, "crest": 10 * crest / 16}
        assert 0 < booklet.gz(vessel, **loading, **sea).flooding_angle - ends[crest] < 1


@each_method
def test_the_limit_is_where_the_full_check_turns(tmp_path, method):
    """At 41 t, with 16 t that can be moved between the keel and 5 m above it."""
    vessel = make_vessel(
        tmp_path,
        rules={"sets": [method], "inputs": {"wind_speed": 130, "speed": 0}},
        spaces=[space("Low", 16.0, kg=0.0), space("High", 16.0, kg=5.0)],
        roll=KEELS,
        limits={"displacements": [41.0], "trims": [0.0]},
    )
    (row,) = booklet.limits(vessel)
    assert row.governing.startswith(method) and row.gm_limit > 0.05
    heights = row.kg_limit + np.array([-0.001, 0.001])
    loadings = [{"Low": 16 - high, "High": high} for high in (41 * heights - 25) / 5]
    assert [one.full.passes for one in booklet.check(vessel, loadings)] == [True, False]
    study = booklet.study(vessel, method)
    assert study.values["kg_limit"] == approx(row.kg_limit, abs=1e-4) and study.values["passes"]


@pytest.mark.parametrize(("seed", "method"), [(9, "strathclyde"), (4, "lyapunov")])
def test_the_promise(tmp_path, seed, method):
    gale = {"wind_factor": 1, "wind_speed": 75}
    rules = {"sets": [method], "inputs": gale}
    # A narrow range of trim needs few points of the wave's grid.
    limits = {"trims": [0.0, 0.2] if method == "strathclyde" else None}
    roll = {"linear_damping": 0.03, "quadratic_damping": 0.3}
    vessel = random_vessel(tmp_path, seed, rules=rules, roll=roll, limits=limits)
    assert all(one.passes for one in full_checks(vessel, on_the_edge(vessel, 40)))


@each_method
def test_bilge_keels_raise_the_limit(tmp_path, method):
    gale = {"kg": 1.0, "speed": 0, "wind_speed": 90}
    bare, keeled = (
        booklet.study(make_vessel(tmp_path, roll=roll), method, **gale).values
        for roll in ({}, KEELS)
    )
    assert keeled["kg_limit"] > bare["kg_limit"] + 0.01


def test_the_booklet_and_the_list_call_them_research(tmp_path):
    vessel = make_vessel(
        tmp_path,
        rules={"sets": ["lyapunov"]},
        spaces=[space(capacity=12.0)],
        limits={"displacements": [25.0, 37.0], "trims": [0.0, 0.05]},
        roll={"linear_damping": 0.06, "quadratic_damping": 0.4},
    )
    text = booklet_text(vessel)
    for method in METHODS:
        title = RULE_SETS[method].title
        assert "no authority has adopted" in title
        assert title in " ".join(run("rules", method).output.split())
    for words in (RULE_SETS["lyapunov"].title, "0.0600 of critical", "the thesis ignores"):
        assert words in text


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ({"inputs": {"wave_factor": 3}}, "Give 1.28 or less"),
        ({"inputs": {"roll_angle": 70}}, "roll_angle"),
        ({"waves": {"worst": "all"}}, "a wave of its own"),
    ],
)
def test_what_cannot_be_done_is_refused(tmp_path, rules, words):
    result = run("limits", write_vessel(tmp_path, rules={"sets": ["strathclyde"], **rules}))
    assert result.exit_code == 2 and words in result.output


def test_tables_serve_for_all_but_the_wave(tmp_path):
    for file in (ROOT / "samples" / "old-book").iterdir():
        text = file.read_text(encoding="utf-8").replace("\nbreadth =", "\ndepth = 10.0\nbreadth =")
        (tmp_path / file.name).write_text(text, encoding="utf-8")
    vessel = booklet.load(tmp_path)
    with pytest.raises(InputError, match="wave_factor of 0"):
        booklet.study(vessel, "strathclyde")
    for method, options in zip(METHODS, ({"wave_factor": 0}, {}), strict=True):
        study = booklet.study(vessel, method, **options)
        assert study.values["kg_limit"] > 1 and "no midship coefficient" in study.notes[-1]


def test_the_strathclyde_study_of_a_wall_sided_box(tmp_path):
    """GM is 0.5 m and BM 2/3 m, and her sides are upright until she floods at 35°."""
    vent = [{"name": "Vent", "at": [5, 2, 2 + 2 * np.tan(np.radians(35))]}]
    vessel = make_vessel(
        tmp_path,
        box(z=(0, 4)),
        vessel={"max_draught": 2.0},
        openings=vent,
        roll={"gyradius": 1.5, "linear_damping": 0.05},
    )
    study = booklet.study(
        vessel, "strathclyde", kg=7 / 6, wave_factor=0, wind_speed=0, periods=[8, 16]
    )

    def energy(degrees):
        cosine = np.cos(np.radians(degrees))
        return 0.5 * (1 - cosine) + (1 / cosine + cosine - 2) / 3

    b1, periods = 0.1 * np.sqrt(9.81 * 0.5) / 1.5, np.array([8, 16])
    lost = 1.5**2 / 9.81 * b1 * np.pi**2 * np.radians(30) ** 2 / periods
    assert study.table("periods")["least"] == approx(energy(35) - energy(25) + lost, abs=1e-4)
    assert (study.values["windward_angle"], study.values["leeward_angle"]) == approx((-25, 35))
    assert 35 < study.values["greatest_roll"] < 40


@each_method
@pytest.mark.parametrize(
    ("options", "why"), [({"kg": 3}, "no GM"), ({"kg": 1, "wind_speed": 300}, "She fails")]
)
def test_a_study_says_why_she_fails(tmp_path, method, options, why):
    still = {"wave_factor": 0} if method == "strathclyde" else {}
    study = booklet.study(make_vessel(tmp_path, box(z=(0, 3))), method, **options, **still)
    assert not study.values["passes"] and why in study.notes[0]
    assert "no authority" in study.caution and study.charts


def test_the_lyapunov_study_of_wind_and_crowd(tmp_path):
    """Her side is 10 m² with an arm of 1 m, she displaces 41 t, and the crowd moves 1 m."""
    vessel = make_vessel(tmp_path, roll={"linear_damping": 0.1, "quadratic_damping": 0.5})
    study = booklet.study(vessel, "lyapunov", kg=1.2, crowd=20)
    wind, crowd = 1.5 * 0.2014e-4 * 0.5 * 50**2 * 10 / 41, 20 * 0.07272 / 41
    spans, drawn = study.table("spans"), study.table("psi")
    assert spans["excitation"] == approx([wind + crowd, wind, crowd])
    for end in ("span_start", "span_end"):
        assert np.interp(spans[end][0], drawn["heel"], drawn["psi"]) == approx(
            wind + crowd, abs=1e-3
        )
    assert spans["percent"][0] < spans["percent"][2] < spans["percent"][1] < 100
    assert study.table("regions")["least"] == approx(
        [-wind - crowd, 0, wind / 1.5 + crowd, wind + crowd]
    )


def test_a_vessel_sent_to_another_process_keeps_its_rule_sets(plain_box):
    assert pickle.loads(pickle.dumps(plain_box)).rule_catalogue is RULE_SETS
