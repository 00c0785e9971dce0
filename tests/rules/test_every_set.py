"""What the search and the printed page rely on, whichever set is chosen."""

import re
import warnings
from dataclasses import replace

import numpy as np
import pytest

from booklet.catalogue.rule_sets import RULE_SETS
from booklet.hazards import HAZARD_SETS
from booklet.rules.book import SHORT_RANGE
from booklet.statics.cubics import Cubics
from tests.rules.curves import HEELS, MEASURES, sine

SETS = RULE_SETS | {name: HAZARD_SETS[name] for name in ("derrick", "crowding", "shifted-cargo")}
every_set = pytest.mark.parametrize("rules", SETS.values(), ids=SETS)
OF_FORM_ALONE = {"stern_freeboard", "least_freeboard", "mean_freeboard", "bow_height"}


def judged(rules, curve):
    given = rules.example_inputs()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert all(len(flags) == len(curve.gm) for flags in rules.cautions(curve, given).values())
        return {one.name: one.check(curve) for one in rules.criteria(given)}


def at_heights(curve, heights):
    return curve.rows(np.zeros(len(heights), int)).shifted(heights - curve.ship.kg)


@every_set
def test_any_kg_is_judged_quietly_and_a_capsized_vessel_fails(rules):
    awash = dict.fromkeys(("freeboard", "least_freeboard", "deck_edge_angle"), 0)
    heights = np.linspace(0, 5, 21)
    for curve in (sine(0.5, deck_edge_angle=np.inf), sine(0.5, flooding=0, **awash)):
        for name, check in judged(rules, at_heights(curve, heights)).items():
            assert check.margin.shape == heights.shape
            assert not np.isinf(check.margin).any()
            assert name in OF_FORM_ALONE or not check.passes[-1], name


@every_set
def test_what_is_not_known_fails(rules):
    unknown = {name: np.multiply(value, np.nan) for name, value in MEASURES.items()}
    checks = judged(rules, sine(np.nan, **unknown))
    assert [name for name, check in checks.items() if check.passes.any()] == []


@every_set
def test_it_asks_for_all_that_it_uses(rules):
    def margins(curve):
        return np.array([check.margin for check in judged(rules, curve).values()])

    whole = sine(0.5, peak=24, flooding=42)
    curve = whole
    if "windage" not in rules.needs:
        sides = [name for name in MEASURES if re.match("wind|strip|lateral", name)]
        unknown = {name: getattr(whole.ship, name) * np.nan for name in sides}
        curve = replace(curve, measures=replace(whole.ship, **unknown))
    if not {"form", "windage"} & set(rules.needs):
        curve = replace(curve, measures=None)
    if "roll" not in rules.needs:
        curve = replace(curve, windward=None)
    if "well" not in rules.needs:
        curve = replace(curve, deck_water=None)
    if "wave" not in rules.needs:
        curve = replace(curve, passing_wave=None)
    if "range" not in rules.needs:
        curve = replace(curve, last_solved=curve.flooding_angle)
    np.testing.assert_array_equal(margins(curve), margins(whole))


def test_names():
    inputs = {}
    for name, rules in RULE_SETS.items():
        assert re.fullmatch(r"[a-z0-9.-]+", name)
        criteria = rules.criteria(rules.example_inputs())
        assert len({one.name for one in criteria}) == len(criteria)
        for one in rules.inputs:
            plain = replace(one, default=None)
            assert inputs.setdefault(one.name, plain) == plain


def humped_curves(count):
    """Seeded sums of two sines, some with two humps, each with G at a series of heights."""
    random = np.random.default_rng(0)
    for _ in range(count):
        terms = [(random.uniform(0.1, 0.8), random.uniform(*rates)) for rates in ((1, 3), (3, 9))]
        terms[1] = (terms[1][0] / 5, terms[1][1])
        angles = np.outer([rate for _, rate in terms], np.radians(HEELS))
        heights = np.array([height for height, _ in terms])
        slopes = np.radians((heights * [rate for _, rate in terms]) @ np.cos(angles))
        levers = Cubics(HEELS, (heights @ np.sin(angles))[None], slopes[None])
        curve = sine(0.5, flooding=random.uniform(20, 80))
        curve = replace(curve, levers=levers, windward=levers, gm=np.degrees(slopes[:1]))
        yield at_heights(curve, np.linspace(0, 5, 41))


@every_set
def test_what_a_criterion_claims_of_its_margin_is_so(rules):
    for curves in humped_curves(6):
        for one in rules.criteria(rules.example_inputs()):
            check = one.check(curves)
            if one.is_linear or one.is_freeboard:
                assert not (np.abs(np.diff(check.margin, 2)) > 1e-9).any(), one.name
            if one.is_monotone:
                assert not (check.passes[1:] & ~check.passes[:-1]).any(), one.name
            if one.suffers_flooding:
                sooner = one.check(replace(curves, flooding_angle=curves.flooding_angle - 9))
                assert not (sooner.passes & ~check.passes).any(), one.name


@pytest.mark.parametrize("name", [x for x in SETS if not {"range", "wave"} & SETS[x].curve_needs])
def test_a_set_that_lets_the_curve_stop_uses_nothing_beyond(name):
    """For such a set, the searches solve no heel that is past both downflooding and 60°."""

    def verdicts(curves):
        return [check.passes.tolist() for check in judged(SETS[name], curves).values()]

    for curves in humped_curves(3):
        beyond = max(curves.flooding_angle[0] + HEELS[1], SHORT_RANGE) < HEELS
        for error in (-2.0 * beyond, 2.0 * beyond):
            levers, windward = (one.less(error, 0.0) for one in (curves.levers, curves.windward))
            assert verdicts(replace(curves, levers=levers, windward=windward)) == verdicts(curves)
