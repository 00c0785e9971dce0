"""The calculating sheet: its figures, the causes that it names, the voyage, and its JSON."""

import json
import math
from bisect import bisect_right
from dataclasses import replace
from functools import reduce

import numpy as np
import pytest
from pytest import approx

from booklet.api.arguments import loading_from
from booklet.loading.full import full_checks
from booklet.pipeline.checking import working_of
from booklet.results.schemas.encoding import to_json
from booklet.results.schemas.worksheet import description_json
from booklet.worksheet.description import describe
from booklet.worksheet.formulas import number
from booklet.worksheet.rooms import Rooms
from booklet.worksheet.working import inputs_for
from tests.making import box, make_vessel, space, tank

POTS = {"name": "pots", "mass": 0.1}
PERSONS = {"name": "persons", "mass": 0.08}
USUAL = {"Fuel port": "100%", "Fuel stbd": "100%", "Fuel aft": "50%", "Hold": 3}


@pytest.fixture(scope="module")
def vessel(tmp_path_factory):
    return make_vessel(
        tmp_path_factory.mktemp("worked"),
        box(z=(0, 2.5)),
        vessel={"max_draught": 1.2},
        tanks=[
            tank("Fuel port", (5, 6), (1, 2), (0, 1), 0.85),
            tank("Fuel stbd", (5, 6), (-2, -1), (0, 1), 0.85),
            tank("Fuel aft", (3, 4), (-0.5, 0.5), (0, 1), 0.85),
            tank("Day tank", (4, 4.5), (-0.2, 0.2), (1.5, 2), 0.85),
            tank("Sewage", (6, 6.5), (-0.2, 0.2), (0, 1)),
            tank("Ballast", (7, 8), slack=False),
        ],
        spaces=[
            space("Hold", 20, kg=1.2, kg_empty=0.3),
            space("Deck", 10, kg=2.8, placed={"x": [0.5, 9], "y": [-1.5, 1.5], "kg": [2.5, 4]}),
            space("Tier 1", 1, kg=2.8, counted_in=POTS),
            space("Tier 2", 1, kg=3.4, counted_in=POTS, on_top_of="Tier 1"),
            space("Main", 0.8, kg=3, counted_in=PERSONS),
            space("Upper", 0.4, kg=4, counted_in=PERSONS),
            space("Crew", 0.3, kg=3, least=0.16),
            space("Stores", 0.5, kg=2),
        ],
        operation={
            "list": 1.0,
            "pairs": [["Fuel port", "Fuel stbd"]],
            "burn": ["Fuel aft", "Fuel port", "Day tank"],
            "totals": [{"items": ["Main", "Upper"], "most": "12 persons"}],
        },
        margins={"tolerance": 0.03},
        modes=[
            {"name": "Winter", "sets": ["imo-fishing"], "totals": [{"items": "Tier 2", "most": 0}]}
        ],
    )


@pytest.fixture(scope="module")
def workings(vessel):
    return {m.name: working_of(vessel.in_mode(m.name), lambda _: None) for m in vessel.modes}


def loading(vessel, changes):
    return loading_from(vessel, USUAL | changes, "loading")


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({}, "within"),
        ({"Ballast": "100%", "Tier 1": "10 pots", "Tier 2": "1 pot"}, "within"),
        ({"Main": "10 persons", "Upper": "2 persons"}, "within"),
        ({"Fuel aft": 0, "Fuel port": "50%", "Fuel stbd": "60%"}, "within"),
        ({"Deck": {"amount": 0.4, "tcg": 1.5}}, "within"),
        ({"Ballast": "98%"}, "slack: Ballast"),
        ({"Fuel aft": 0, "Fuel port": "50%", "Fuel stbd": "61%"}, "pair: Fuel port, Fuel stbd"),
        ({"Fuel port": "80%", "Fuel stbd": "80%"}, "order: Fuel aft, Fuel port"),
        ({"Main": "10 persons", "Upper": "3 persons"}, "total: Main, Upper"),
        ({"Crew": 0.1}, "least: Crew"),
        ({"Tier 1": "9 pots", "Tier 2": "1 pot"}, "tier: Tier 2, Tier 1"),
        ({"Deck": {"amount": 0.1, "tcg": 1.6}}, "placed: Deck"),
        ({"Stores": {"amount": 0.1, "kg": 2.1}}, "placed: Stores"),
        ({"Deck": {"amount": 1, "tcg": 1.5}}, "list"),
        ({"Deck": {"amount": 8, "kg": 4}}, "too_high"),
        ({"Deck": {"amount": 8, "lcg": 0.5}}, "trim"),
        ({"Hold": 20, "Deck": 3}, "too_heavy"),
    ],
)
def test_each_refusal_names_its_true_cause(vessel, workings, changes, reason):
    (result,) = workings["Normal"].results([loading(vessel, changes)])
    assert result.reason == reason
    assert result.verdict == ("SAFE" if reason == "within" else "UNSAFE")


def test_a_mode_may_allow_less_of_a_load(vessel, workings):
    two_tiers = [loading(vessel, {"Tier 1": "10 pots", "Tier 2": "1 pot"})]
    assert workings["Winter"].results(two_tiers)[0].reason == "total: Tier 2"


def test_its_draughts_and_list_are_those_of_the_full_calculation(vessel, workings):
    placed = loading(vessel, {"Deck": {"amount": 1, "lcg": 2, "tcg": -0.5}, "Hold": 7})
    for one in (placed, replace(placed, in_fresh_water=True)):
        (result,) = workings["Normal"].results([one])
        floating = full_checks(vessel, [one])[0].floating
        assert result.kg == approx(floating.kg, abs=0.001)
        assert result.aft_mark == approx(floating.draught_aft, abs=0.005)
        assert result.forward_mark == approx(floating.draught_forward, abs=0.005)
        assert floating.list <= result.list == approx(floating.list, rel=0.03)


def test_a_voyage_burns_fuel_in_the_order_stated(vessel, workings):
    start = loading(vessel, {"Day tank": "90%", "Ballast": "100%", "Stores": 0.5})
    halfway, arrival = (workings["Normal"].at_stage([start], stage)[0] for stage in (0.5, 1))
    # Of 2.125 t, a tenth of the three tanks' 2.55 t is left, and all of that is in the pair.
    assert [halfway.mass(f"Fuel {n}") for n in ("aft", "port", "stbd")] == approx([0, 0.595, 0.595])
    assert [arrival.mass(f"Fuel {n}") for n in ("aft", "port", "stbd")] == approx(
        [0, 0.1275, 0.1275]
    )
    assert (arrival.mass("Stores"), arrival.mass("Sewage")) == approx((0.05, 0.9 * 0.2))
    for name in ("Day tank", "Ballast", "Hold", "Crew"):
        assert arrival.mass(name) == start.mass(name)


def test_the_room_given_is_safe_and_little_more_would_be(vessel, workings):
    working = workings["Normal"]
    start = loading(vessel, {"Main": "10 persons", "Deck": {"amount": 4, "kg": 3.5}})
    (room,) = working.rooms([start])
    assert room["Upper"] == approx(0.16, abs=0.002)
    assert (room["Tier 2"], room["Ballast"]) == (0, approx(2))
    for name in ("Deck", "Hold"):
        more = [start.with_masses({name: start.mass(name) + room[name] + x}) for x in (0, 0.1)]
        safe, beyond = working.verdicts(more, whole_voyage=True)
        assert safe == "SAFE" != beyond
    assert not any(working.rooms([loading(vessel, {"Crew": 0})])[0].values())


def test_the_room_for_a_load_not_yet_aboard_is_for_the_centre_given(vessel, workings):
    starts = [loading(vessel, {"Deck": {"amount": t, "kg": 4.0}}) for t in (0, 1)]
    empty, begun = workings["Normal"].rooms(starts)
    assert empty["Deck"] == approx(1 + begun["Deck"], abs=0.1)


def interpreted(sheet, inputs):
    """The first check that fails, and the figures. This follows docs/worksheet.md and no code."""
    mode = int(inputs.get("mode", 0))
    steps = []

    def value(formula):
        if not isinstance(formula, list):
            return formula
        operator, *arguments = formula
        if operator == "input":
            return inputs.get(arguments[0], 0)
        if operator == "step":
            return steps[arguments[0]]
        if operator in ("entry", "interval"):
            table = sheet["tables"][arguments[0]]["by_mode"][mode]
            place = value(arguments[1])
            if operator == "entry":
                return table[round(place)]
            return min(max(bisect_right(table, place) - 1, 0), len(table) - 2)
        return {
            "by_mode": lambda *each: each[mode],
            "+": lambda *each: sum(each),
            "-": lambda first, second: first - second,
            "*": lambda first, second: first * second,
            "/": lambda first, second: first / second,
            "min": min,
            "max": max,
            "abs": abs,
            "atan": lambda slope: math.degrees(math.atan(slope)),
            "at_most": lambda first, second: float(first <= second),
            "if": lambda test, then, otherwise: then if test else otherwise,
        }[operator](*map(value, arguments))

    for step in sheet["steps"]:
        steps.append(value(step["formula"]))
    failed = (n for n, check in enumerate(sheet["checks"], 1) if not value(check["passes"]))
    return next(failed, 0), {name: value(formula) for name, formula in sheet["figures"].items()}


def test_another_program_can_follow_the_json(vessel, workings):
    sheets = {name: working.sheet for name, working in workings.items()}
    described = describe(sheets, [[loading(vessel, {})]] * 2)
    sheet = json.loads(to_json(description_json(described)))
    for test in sheet["tests"]:
        assert interpreted(sheet, test["inputs"]) == (test["outcome"], approx(test["figures"]))
    assert len({test["outcome"] for test in sheet["tests"]}) > 2

    random = np.random.default_rng(0)
    seen = set()
    for mode, working in enumerate(workings.values()):
        loadings = [
            loading(
                vessel,
                {
                    "Hold": hold,
                    "Deck": {"amount": deck, "lcg": lcg, "kg": 4},
                    "Tier 2": top,
                    "Tier 1": 1,
                },
            )
            for hold, deck, lcg, top in (random.random((200, 4)) * [12, 9, 3, 1] + [0, 0, 3.5, 0])
            .round()
            .tolist()
        ]
        inputs = inputs_for(working.sheet, loadings)
        for row, result in enumerate(working.results(loadings)):
            outcome, figures = interpreted(
                sheet, {k: v[row] for k, v in inputs.items()} | {"mode": mode}
            )
            verdict = sheet["checks"][outcome - 1]["verdict"] if outcome else "SAFE"
            assert (verdict, figures["fluid_kg"]) == (result.verdict, approx(result.kg_with_list))
            seen.add(verdict)
    assert seen == {"SAFE", "CAUTION", "UNSAFE"}


def test_a_catamaran_that_fails_when_empty_is_called_too_light(tmp_path):
    """GZ peaks as the windward hull lifts, at about tan φ = 2T / 4 m: 8° empty and 27° loaded."""
    hulls = [box(y=y, z=(0, 4)) for y in ((1.5, 2.5), (-2.5, -1.5))]
    vessel = make_vessel(
        tmp_path,
        np.concatenate([*hulls, box(y=(-2, 2), z=(3.5, 3.9))]),
        vessel={"max_draught": 1.6},
        lightship={"mass": 6.0, "kg": 1.5},
        spaces=[space("Hold", 24, kg=1.5)],
    )
    loadings = [loading_from(vessel, {"Hold": mass}, "") for mass in (0, 4, 22)]
    results = working_of(vessel, lambda _: None).results(loadings)
    assert [one.passes for one in full_checks(vessel, loadings)] == [False, False, True]
    assert [one.reason for one in results] == ["too_light", "too_light", "within"]


def test_the_rooms_found_on_arrays_are_those_of_the_workbooks_formulas(vessel, workings):
    def folded(function, numbers):
        return reduce(function, map(number, numbers), number(0))

    working = workings["Normal"]
    loadings = [
        loading(vessel, changes)
        for changes in (
            {},
            {"Crew": 0},
            {"Main": "10 persons", "Deck": {"amount": 4, "kg": 3.5}},
            {"Fuel port": "60%", "Fuel stbd": "58%", "Fuel aft": 0, "Hold": 12},
        )
    ]
    formulas = Rooms(working.sheet, working.steps).formulas(folded)
    expected = np.transpose(working.values(formulas, loadings))
    assert np.array([list(one.values()) for one in working.rooms(loadings)]) == approx(
        expected, abs=1e-12
    )
    assert expected.any(axis=1).tolist() == [True, False, True, True]
