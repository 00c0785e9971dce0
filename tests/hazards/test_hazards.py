"""Each hazard on a wall-sided box, 10 × 4 × 3 m, whose levers have a closed form."""

import json
from dataclasses import dataclass

import numpy as np
import pytest
from numpy import cos, radians, sin, tan
from pypdf import PdfReader
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq, minimize_scalar

import booklet
from booklet.documents.words.crane import crane_line
from booklet.documents.words.wording import english
from booklet.hazards import HAZARD_SETS
from booklet.hazards.icing import ice_on
from booklet.hazards.interface import AddedWeight, Demand, Hazard
from booklet.inputs.vessel.hazards import wave_height
from booklet.limiting.rulebook import rulebook_of
from booklet.loading.full import full_checks
from booklet.model.hazards import HAZARD_NAMES
from booklet.model.loading import Loading
from booklet.model.vessel import Vessel
from booklet.rules.book import RuleSet
from tests.making import box, run, space, tank, write_vessel

GM_RULE = """format = 1
name = "own"
title = "GM"
criteria = [{name = "gm", measure = "gm", at_least = 0.3}]
"""
MASS = 61.5  # at 1.5 m, where she is wall-sided up to 36.9°
WELL = {"x": [1, 9], "bulwark": 0.5}


def write(folder, rules, **sections):
    (folder / "own.toml").write_text(GM_RULE)
    usual = {
        "vessel": {"max_draught": 1.5},
        "lightship": {"mass": 41.0, "kg": 1.0},
        "spaces": [space(capacity=20.5, kg=1.5)],
        "limits": {"displacements": [MASS], "trims": [0.0]},
    }
    rules = {"sets": ["own.toml"]} | rules
    return write_vessel(folder, box(z=(0, 3)), rules=rules, **usual | sections)


def load(*arguments, **sections):
    return booklet.load(write(*arguments, **sections))


def limit_of(vessel):
    (row,) = booklet.limits(vessel)
    return row


def judged(vessel, **masses):
    return full_checks(vessel, [Loading("", masses)])[0]


def km(mass):
    return mass / 82 + bm(mass)


def bm(mass):
    return 16 / 12 / (mass / 41)


def gz(heel, kg, mass=MASS):
    return sin(heel) * (km(mass) - kg + bm(mass) * tan(heel) ** 2 / 2)


def kg_that_heels_her(degrees, moment, mass=MASS):
    slope = tan(radians(degrees))
    return km(mass) + bm(mass) * slope**2 / 2 - moment / mass / slope


def test_ice_has_the_weight_of_the_code_and_lowers_the_limit(tmp_path):
    vessel = load(tmp_path, {"icing": {}})
    # 40 m² of deck at 3 m; and two sides of 20 m² above her light waterline, centred at 2 m.
    mass, moment = 1.2 + 0.3 * 1.05, 1.2 * 3 + 0.3 * 2 * 1.1
    ice = ice_on(vessel)
    assert (ice.mass, ice.lcg, ice.kg) == approx((mass, 5, moment / mass))
    row = limit_of(vessel)
    assert row.governing == "icing/own/gm"
    assert row.kg_limit == approx(
        ((MASS + mass) * (km(MASS + mass) - 0.3) - moment) / MASS, abs=1e-5
    )
    assert row.by_criterion["own/gm"] == approx(km(MASS) - 0.3, abs=1e-5)


def test_ice_lies_on_top_of_the_deckhouse_and_may_be_given_as_a_thickness(tmp_path):
    profile = [[0, 0], [10, 0], [10, 5], [5, 5], [5, 3], [0, 3]]
    icing = {"thickness": 0.1, "side_thickness": 1e-12}
    ice = ice_on(load(tmp_path, {"icing": icing}, windage={"profile": profile}))
    assert (ice.mass, ice.lcg, ice.kg) == approx((0.1 * 0.917 * 40, 5, 4))
    icing |= {"deck_area": 10, "deck_lcg": 2, "deck_kg": 3.5}
    ice = ice_on(load(tmp_path, {"icing": icing}))
    assert (ice.mass, ice.lcg, ice.kg) == approx((0.917, 2, 3.5))


def test_a_lifted_load_acts_at_the_head(tmp_path):
    vessel = load(tmp_path, {"derrick": {"load": 1.5, "head": [5, -3, 6], "max_heel": 8}})
    row, whole = limit_of(vessel), MASS + 1.5
    assert row.governing == "derrick/heel"
    for name, kg in (("heel", kg_that_heels_her(8, 4.5, whole)), ("own/gm", km(whole) - 0.3)):
        assert row.by_criterion[f"derrick/{name}"] == approx((kg * whole - 9) / MASS, abs=2e-4)


def crane(*rows, **others):
    table = [{"radius": radius, "load": load} for radius, load in rows]
    return {"derrick": {"pivot": [5, -1], "height": 6, "table": table, "max_heel": 8} | others}


def test_each_row_of_a_cranes_table_is_tried(tmp_path):
    # The inner row is the heavier, and the outer has the greater moment. The load trims the box by
    # up to 0.1 m, which the closed forms leave out.
    row = limit_of(load(tmp_path, crane((0.5, 2.0), (5, 1.2))))
    gm = ((km(MASS + 2) - 0.3) * (MASS + 2) - 12) / MASS
    heel = (kg_that_heels_her(8, 1.2 * 6, MASS + 1.2) * (MASS + 1.2) - 7.2) / MASS
    assert row.by_criterion["derrick/own/gm"] == approx(gm, abs=1e-3)
    assert row.by_criterion["derrick/heel"] == approx(heel, abs=2e-3)


def test_a_crane_is_no_kinder_than_a_head_at_any_bearing(tmp_path):
    def area(rules):
        rules |= {"sets": ["imo-general"]}
        vessel = load(tmp_path, rules, openings=[{"name": "Vent", "at": [0, 2, 2.6]}])
        return judged(vessel, Deck=10).criteria["derrick/imo-general/area_0_40"].attained

    heads = [[5 + 4 * cos(bearing), 1 + 4 * sin(bearing), 6] for bearing in np.linspace(0, 3.14, 7)]
    least = min(area({"derrick": {"load": 1.0, "head": head}}) for head in heads)
    assert 0.8 * least < area(crane((4, 1.0))) <= least


def test_the_cranes_table_is_worded_in_steps(tmp_path):
    derrick = load(tmp_path, crane((2, 2.0), (4.579, 1.2))).mode.hazards.derrick
    line = crane_line(derrick, english()).replace("\xa0", " ")
    assert "2 t out to 2 m; 1.2 t out to 4.57 m" in line and "take the smaller load" in line


def test_a_lift_is_tried_with_the_ice_too(tmp_path):
    vessel = load(tmp_path, {"icing": {}, "derrick": {"load": 1.5, "head": [5, 3, 6]}})
    found = judged(vessel, Deck=10).criteria["derrick/own/gm"]
    whole = 41 + 10 + 1.5 + 1.515
    assert found.iced
    assert found.attained == approx(km(whole) - (41 + 15 + 9 + 4.26) / whole, abs=1e-6)


def decks():
    """A rectangle that is never half full, and a diamond that can be."""
    diamond = [[3, 0], [5, -2], [7, 0], [5, 2]]
    main = {"x": [0, 10], "y": [-1.5, 1.5], "z": [3, 5]}
    return [
        space("Passengers, main", 3.0, kg=1.0, box=main),
        space("Passengers, top", 2.1, kg=1.0, floor=diamond),
    ]


def crowd_moment(main, top):
    """At 0.3 t/m². A crowd in the diamond's corner is a triangle; past half, what it leaves is."""
    corner = min(top, 2.4 - top)
    return main * (1.5 - main / 6) + corner * (2 - 2 / 3 * np.sqrt(corner / 0.3))


@pytest.mark.parametrize(("main", "top"), [(3.0, 0.3), (0.6, 2.1)])
def test_a_crowd_packs_the_real_outline_of_its_deck(tmp_path, main, top):
    vessel = load(tmp_path, {"crowding": {}}, spaces=decks())
    found = judged(vessel, **{"Passengers, main": main, "Passengers, top": top})
    mass, moment = 41 + main + top, crowd_moment(main, top)
    heel = brentq(lambda heel: gz(heel, 1.0, mass) - moment / mass * cos(heel), 0, 0.5)
    assert found.criteria["crowding/heel"].attained == approx(np.degrees(heel), abs=2e-3)


def worst_crowd(tonnes):
    found = minimize_scalar(lambda top: -crowd_moment(tonnes - top, top), bounds=(0, 1.2))
    return -found.fun


def test_the_limit_takes_the_worst_spread_that_the_displacement_allows(tmp_path):
    limits = {"displacements": [43.0], "trims": [0.0]}
    row = limit_of(load(tmp_path, {"crowding": {"max_heel": 5}}, spaces=decks(), limits=limits))
    assert row.governing == "crowding/heel"
    assert row.kg_limit == approx(kg_that_heels_her(5, worst_crowd(2.0), 43.0), abs=2e-4)


def test_a_sets_crowd_offset_follows_from_the_decks(tmp_path):
    rules = {"sets": ["imo-passenger"], "inputs": {"passengers": 20, "service_speed": 8}}
    given = rulebook_of(load(tmp_path, rules, spaces=decks())).given
    # Her decks hold 5.1 t, which is 68 persons, and no part of them may heel her more.
    assert given["passengers"] == 68
    assert given["crowd_offset"] == approx(
        (crowd_moment(3.0, 0) + crowd_moment(0, 1.2)) / 5.1, abs=1e-5
    )


def test_a_shifted_cargo(tmp_path):
    openings = [{"name": "Vent", "at": [5, 2, 1.5 + 2 * tan(radians(35))]}]
    shifted = {"shifted_cargo": {"spaces": "deck", "distance": 0.2}}
    vessel = load(tmp_path, shifted, openings=openings)

    def area(kg):
        def left(heel):
            return gz(heel, kg) - 4.1 / MASS * cos(heel)

        return quad(left, brentq(left, 0, 0.6), radians(35))[0]

    row = limit_of(vessel)
    assert row.by_criterion["shifted-cargo/heel"] == approx(kg_that_heels_her(12, 4.1), abs=2e-4)
    assert area(row.by_criterion["shifted-cargo/area"]) == approx(0.075, abs=3e-5)
    # The full check shifts only what is aboard, and draws the lever apart from GZ.
    diagram = judged(vessel, Deck=10).criteria["shifted-cargo/area"].diagram
    assert (diagram.gz[0], diagram.heeling_lever[0]) == approx((0, 2 / 51), abs=1e-9)


def water_lever(heel, kg):
    """In a well 8 × 4 × 0.5 m on the 3 m deck: a trapezium, and then a triangle."""
    slope = tan(heel)
    wet = min(4, 0.5 / max(slope, 1e-12))
    inner = 0.5 - wet * slope
    area = wet * (0.5 + inner) / 2
    out = 2 - wet * (0.5 + 2 * inner) / (3 * (0.5 + inner))
    up = 3 + (0.25 + 0.5 * inner + inner**2) / (3 * (0.5 + inner))
    return 8 * area * 1.025 * (out * cos(heel) + (up - kg) * sin(heel)) / MASS


@pytest.mark.parametrize(("rules", "factor"), [("uscg-28.565", 1), ("imo-water-on-deck", 1.2)])
@pytest.mark.parametrize(
    "well", [WELL, {"stations": [[1, 2, 3, 3.5], [9, 2, 3, 3.5]]}], ids=["deck", "stations"]
)
def test_water_on_deck_just_passes_at_the_limit(tmp_path, rules, factor, well):
    openings = [{"name": "Vent", "at": [5, 2, 1.5 + 2 * tan(radians(35))]}]
    given = {"sets": [rules], "inputs": {"water_factor": factor} if factor > 1 else {}}

    def areas(kg):
        def left(heel):
            return gz(heel, kg) - factor * water_lever(heel, kg)

        crossing = brentq(left, 0.01, radians(35))
        a = -quad(left, 0, crossing, points=[np.arctan(1 / 8)])[0]
        return a, quad(left, crossing, radians(35))[0]

    kg = brentq(lambda kg: np.subtract(*areas(kg)), 1.2, 1.5)
    assert limit_of(load(tmp_path, given, well=well, openings=openings)).kg_limit == approx(
        kg, abs=2e-4
    )
    for change, passes in ((-5e-4, True), (5e-4, False)):
        lightship = {"mass": MASS, "kg": kg + change}
        full = judged(load(tmp_path, given, well=well, openings=openings, lightship=lightship))
        found = full.criteria[f"{rules}/water_on_deck"]
        assert found.passes == passes
        assert (found.required, found.attained) == approx(areas(kg + change), abs=5e-5)


def test_the_water_stops_counting_once_the_bulwark_is_under(tmp_path):
    """This well is sunk in her side, so that she is still wall-sided when its top goes under."""
    well = {"stations": [[1, 2, 1.7, 2.2], [9, 2, 1.7, 2.2]]}
    openings = [{"name": "Vent", "at": [5, 2, 1.5 + 2 * tan(radians(35))]}]
    lightship = {"mass": MASS, "kg": 1.3}
    vessel = load(
        tmp_path, {"sets": ["uscg-28.565"]}, well=well, openings=openings, lightship=lightship
    )
    water = quad(water_lever, 0, np.arctan(0.35), args=(1.3 + 1.3,), points=[np.arctan(1 / 8)])[0]
    surplus = quad(gz, 0, radians(35), args=(1.3,))[0] - water
    assert judged(vessel).criteria["uscg-28.565/water_on_deck"].margin == approx(surplus, abs=5e-5)


def pair(**options):
    return [tank("Port", y=(0, 1)), tank("Starboard", y=(-1, 0), **options)]


def test_an_open_cross_connection_gives_four_times_the_free_surface(tmp_path):
    """Herd's figure. It also levels the two tanks."""
    shut = load(tmp_path, {}, tanks=pair())
    joined = load(tmp_path, {"open_connections": [["port", "Starboard"]]}, tanks=pair())
    apart, together = (judged(one, Port=1.5, Starboard=0.5).floating for one in (shut, joined))
    assert apart.free_surface_correction == approx(2 * 2 / 12 / 43)
    assert together.free_surface_correction == approx(4 * apart.free_surface_correction)
    assert (apart.tcg, together.tcg) == approx((0.5 / 43, 0))
    assert limit_of(joined).free_surface_allowance >= 16 / 12 / MASS


def test_wing_tanks_joined_across_a_gap(tmp_path):
    wings = [tank("Port", y=(1, 2)), tank("Starboard", y=(-2, -1))]
    vessel = load(tmp_path, {"open_connections": [["Port", "Starboard"]]}, tanks=wings)
    found = judged(vessel, Port=2.0).floating
    assert found.free_surface_correction == approx(2 * (2 / 12 + 2 * 1.5**2) / 43)


def test_rahims_wave_heights():
    """His table 4.2, which is 1 mm from his own equations at 10 m."""
    heights = [wave_height(length) for length in (10, 20, 30, 40, 50)]
    assert heights == approx([1.560, 2.471, 3.177, 3.760, 4.260], abs=1.1e-3)


def test_the_worst_and_the_mean_of_sixteen_crests(tmp_path):
    """A wall-sided box keeps its BM, and its KB gains the wave's variance over twice the draught.

    With her trim free, only the part of the wave that no straight line fits is left to count.
    """
    waves = {"waters": "inland", "worst": ["gm"], "mean": "own"}
    row = limit_of(load(tmp_path, {"waves": waves}))
    phase, radius = np.linspace(-3 * np.pi, 3 * np.pi, 6001), 1.560 / 4
    along, up = 10 / (2 * np.pi) * phase - radius * sin(phase), radius * cos(phase)
    x, gains = np.linspace(-4.9975, 4.9975, 2000), []
    for crest in np.arange(-8, 8) * 10 / 16:
        surface = np.interp(x - crest, along, up)
        gains.append(np.var(surface - np.polyval(np.polyfit(x, surface, 1), x)) / 3)
    expected = km(MASS) - 0.3 + np.array([min(gains), np.mean(gains)])
    found = [row.by_criterion[f"{curve}-wave/own/gm"] for curve in ("worst", "mean")]
    assert found == approx(expected, abs=3e-3)
    assert found[1] - found[0] == approx(expected[1] - expected[0], abs=2e-3)


def test_liquids_move_on_a_wave(tmp_path):
    rules = {"waves": {"height": 0.5, "mean": ["gm"]}}
    frozen = [space("Fuel", 2.0, kg=0.25)]
    liquid, solid = (
        judged(load(tmp_path, rules, **items), Fuel=2.0).criteria["mean-wave/own/gm"].attained
        for items in ({"tanks": [tank()]}, {"spaces": frozen})
    )
    assert solid - liquid == approx(16 / 12 / 43, rel=0.01)


def test_a_crest_can_govern_by_flooding_her(tmp_path):
    rules = {"sets": ["imo-general"], "waves": {"height": 1.0, "worst": ["area_30_40"]}}
    row = limit_of(load(tmp_path, rules, openings=[{"name": "Vent", "at": [5, 2, 3.0]}]))
    assert row.by_criterion["imo-general/area_30_40"] > 1
    assert (row.kg_limit, row.governing) == (None, "worst-wave/imo-general/area_30_40")
    assert "Vent goes under at 2" in row.reason


def test_the_papers_say_what_is_allowed_for(tmp_path):
    rules = {
        "sets": ["own.toml", "uscg-28.565"],
        "icing": {"thickness": 0.05},
        "derrick": {"load": 0.5, "head": [5, 3, 6]},
        "open_connections": [["Port", "Starboard"]],
    }
    path = write(tmp_path, rules, tanks=pair(), well=WELL, limits=None)
    assert run("build", path, "-o", tmp_path).exit_code == 0
    page, book = (
        " ".join(" ".join(one.extract_text() for one in PdfReader(tmp_path / name).pages).split())
        for name in ("wheelhouse.pdf", "booklet.pdf")
    )
    for words in ("Icing up to 5 cm thick", "0.5 t on the hook", "open between Port + Starboard"):
        assert words in page
    assert "assumes no icing" not in page
    assert "Heel with the load lifted, iced B 2.9.7 ≤ 10.0" in book
    assert "Not covered: damage, loss of stability on a wave." in book
    assert json.loads((tmp_path / "results.json").read_text())["hazards"]["derrick"]["load"] == 0.5


@pytest.mark.parametrize(
    ("rules", "sections", "message"),
    [
        ({"icing": {"thickness": 3}}, {}, "Check its units"),
        ({"icing": {"deck_area": 30}}, {}, "together, or none"),
        ({"icing": {"criteria": ["gn"]}}, {}, 'no criterion "gn"'),
        ({"icing": {"thicknes": 0.1}}, {}, 'Did you mean "thickness"'),
        ({"waves": {}}, {}, "which criteria must hold"),
        ({"waves": {"height": 1, "waters": "inland", "worst": "gm"}}, {}, "one or the other"),
        ({"waves": {"height": 4, "worst": "gm"}}, {}, "must be less than 3.18 m high"),
        ({"derrick": {"load": 1, "head": [5, 300, 6]}}, {}, "far from the hull"),
        ({"derrick": {"load": 1}}, {}, "give load and head"),
        (crane((2, 1), load=1), {}, "in their place"),
        (crane((4, 1), (2, 1)), {}, "row 2 must have a greater radius"),
        (crane((2, 1), (4, 2)), {}, "no greater load"),
        ({"crowding": {}}, {}, "needs a space of passengers"),
        ({"crowding": {}}, {"spaces": [space("Passengers")]}, "Add floor"),
        ({"crowding": {"person_mass": 50}}, {"spaces": decks()}, "floor holds 1.60 t of its 2.10"),
        ({"shifted_cargo": {"spaces": ["Dek"], "distance": 1}}, {}, 'Did you mean "Deck"'),
        ({"open_connections": [["Port", "port"]]}, {"tanks": pair()}, "two or more tanks"),
        (
            {"open_connections": [["Port", "Starboard"]]},
            {"tanks": pair(density=0.9)},
            "same density",
        ),
        ({"sets": ["uscg-28.565"]}, {}, "Add a section [well]"),
        ({}, {"well": {"x": [1, 12], "bulwark": 1}}, "no deck at 10."),
        ({}, {"well": {"x": [1, 9]}}, "give stations"),
        ({}, {"well": {"stations": [[1, 2, 3, 1], [9, 2, 3, 1]]}}, "a top above its deck"),
        ({"sets": ["uscg-28.565"], "waves": {"mean": "all"}}, {"well": WELL}, "still water only"),
    ],
)
def test_unusable_hazards(tmp_path, rules, sections, message):
    result = run("limits", write(tmp_path, rules, **sections))
    assert result.exit_code == 2
    assert message in result.stderr


def test_no_set_may_take_a_hazards_name():
    assert set(HAZARD_NAMES) == set(HAZARD_SETS)


FLOODED = RuleSet("flooded", "Flooded", "own", "", "", lambda _: ())


@dataclass(frozen=True)
class TwoFloodedHolds(Hazard):
    """A hazard of several cases, each floated on its own, with water that follows the loading."""

    RULE_SETS = (FLOODED,)
    demands = (Demand(FLOODED, (), ("gm",), "flooded"),)
    vessel: Vessel

    @classmethod
    def of(cls, vessel):
        return cls(vessel)

    def situations(self, batch):
        for label, height in (("low", 0.5), ("high", 2.5)):
            mass = 0.1 * batch.loaded.displacement
            weights = AddedWeight(mass, np.outer(mass, [5, 0, height])).added_to(batch.weights)
            yield batch.situation(FLOODED.name, batch.heel(label, self.vessel, weights), weights)


def test_a_new_hazard_needs_only_to_be_listed(tmp_path, monkeypatch):
    monkeypatch.setattr("booklet.hazards.HAZARDS", (TwoFloodedHolds,))
    vessel = load(tmp_path, {})
    row = limit_of(vessel)
    assert row.governing == "flooded/own/gm"
    assert row.kg_limit == approx(1.1 * (km(1.1 * MASS) - 0.3) - 0.25, abs=1e-5)
    found = judged(vessel).criteria["flooded/own/gm"]
    assert found.attained == approx(km(1.1 * 41) - 1.25 / 1.1, abs=1e-6)
