"""The standard conditions of each rule book, and the voyage that they assume."""

from dataclasses import replace

import pytest
from pytest import approx

from booklet.basics.errors import InputError
from booklet.conditions.assumed import assumed_voyage
from booklet.conditions.plans import plan_for
from booklet.conditions.standard import make_standards, standard_conditions
from booklet.loading.full import full_checks
from booklet.model.loading import Loading
from booklet.model.voyage import Days
from booklet.pipeline.checking import working_of
from booklet.pipeline.printed_methods import printed_of
from tests.making import make_vessel, space, tank

FUEL = tank("Fuel", (4.5, 5.5), (-0.5, 0.5), (0, 1))  # 1 t
HOLD = space("Hold", 8, kg=0.8)
DECK = space("Deck", 2, kg=2.2)
FULL_CYCLE = ["Leaving port", "Leaving the grounds, full catch", "Arrival, full catch"]


def sheet_of(folder, spaces, sets="imo-fishing", **others):
    vessel = make_vessel(folder, tanks=[FUEL], spaces=spaces, rules={"sets": [sets]}, **others)
    return printed_of(vessel, working_of(vessel, lambda _: None))


@pytest.fixture(scope="module")
def boat(tmp_path_factory):
    """It can carry all of it."""
    return sheet_of(tmp_path_factory.mktemp("boat"), [HOLD, DECK])


def under(printed, sets, **voyage):
    """The same sheet, for another list of conditions."""
    vessel = printed.vessel
    mode = replace(vessel.mode, rule_sets=(sets,))
    return replace(
        printed, vessel=replace(vessel, mode=mode, voyage=replace(vessel.voyage, **voyage))
    )


def amounts(printed, *names):
    return [tuple(round(x.mass(name), 3) for name in names) for x in standard_conditions(printed)]


FISHING = [(1, 0, 0), (0.35, 8, 0), (0.1, 8, 0), (0.1, 1.6, 0), (0.35, 8, 2), (0.1, 8, 2)]
UK_CATCHES = [(0.35, 1), (0.35, 0.2), (0.1, 1), (0.1, 0.2)]


def both_ends(*loads):
    return [(fuel, *load) for load in loads for fuel in (1, 0.1)]


@pytest.mark.parametrize(
    ("sets", "expected"),
    [
        ("imo-fishing", FISHING),
        ("uscg-28.570", FISHING),
        ("spain-fishing", FISHING),
        (
            "uk-beam-trawler",
            [
                *[(1, 0, 0), (0.9, 0, 0)],
                *[(fuel, 8 * x, deck * x) for deck in (0, 2) for fuel, x in UK_CATCHES],
            ],
        ),
        ("imo-general", both_ends((8, 0), (8, 2), (0, 0))),
        ("imo-offshore-supply", both_ends((8, 0), (8, 2), (0, 2), (0, 0))),
        ("uk-workboat", both_ends((8, 2), (0, 0))),
    ],
)
def test_each_rule_book_has_its_own_conditions(boat, sets, expected):
    assert amounts(under(boat, sets), "Fuel", "Hold", "Deck") == expected


def test_stated_days_set_the_consumables_except_where_spain_fixes_them(boat):
    days = Days(out=1, fishing=7, home=2)
    assert amounts(under(boat, "uk-fishing", days=days), "Fuel")[:3] == [(1,), (0.91,), (0.28,)]
    assert amounts(under(boat, "spain-fishing", days=days), "Fuel")[1] == (0.35,)


def test_ice_shares_the_hold_with_the_catch_and_melts(boat):
    """A catch c and 0.5·c of ice, of which 40% has melted, fill the 8 t hold."""
    printed = under(boat, "imo-fishing", days=Days(1, 7, 2), ice_to_catch=0.5, melting=0.05)
    catch = 8 / 1.3
    found = [hold for (hold,) in amounts(printed, "Hold")[:4]]
    assert found == approx([0.5 * catch, 8, 1.25 * catch, 0.45 * catch], abs=2e-3)


def test_too_much_gear_or_catch_is_cut_to_what_the_sheet_allows_and_the_names_say_so(tmp_path):
    pots = space("Stack", 12, kg=4.0, counted_in={"name": "pots", "mass": 0.1})
    printed = sheet_of(tmp_path, [space("Hold", 30, kg=0.8), pots, space("Ice", 1, kg=0.8)])
    port, grounds, _, poor = conditions = standard_conditions(printed)
    assert port.name == "Leaving port (part of the gear)"
    assert grounds.name.startswith("Leaving the grounds, reduced catch")
    assert poor.mass("Hold") == approx(0.2 * grounds.mass("Hold"), abs=1e-3)
    assert (port.mass("Hold"), port.mass("Ice")) == (0, 1)
    assert printed.voyage_verdicts(conditions) == ["SAFE"] * 4
    assert all(check.passes for check in full_checks(printed.vessel, conditions))
    more = [
        port.with_masses({"Stack": port.mass("Stack") + 0.1}),
        grounds.with_masses({"Hold": grounds.mass("Hold") + 0.3}),
    ]
    assert "SAFE" not in printed.voyage_verdicts(more)


def test_a_vessel_that_is_safe_only_when_loaded_has_its_loaded_conditions(tmp_path):
    sections = {"lightship": {"kg": 2.1}, "margins": {"tolerance": 0.02}}
    vessel = make_vessel(tmp_path, spaces=[space("Hold", 12, kg=0.2)], **sections)
    printed = printed_of(vessel, working_of(vessel, lambda _: None))
    assert amounts(printed, "Hold") == [(12,)]
    lacking = assumed_voyage(vessel, standard_conditions(printed), make_standards(printed)).missing
    assert lacking == ("No cargo, departure", "No cargo, arrival")


def test_a_live_well_is_flooded_throughout_and_is_not_counted_as_catch(tmp_path):
    well = tank("Well", (4.5, 5.5), (-0.5, 0.5), (1, 2), kind="cargo", slack=False)
    vessel = make_vessel(tmp_path, tanks=[FUEL, well], spaces=[HOLD], rules={"sets": "imo-fishing"})
    printed = printed_of(vessel, working_of(vessel, lambda _: None))
    assert amounts(printed, "Well", "Hold") == [(1, 0), (1, 8), (1, 8), (1, 1.6)]


def test_passengers_are_aboard_with_and_without_cargo(tmp_path):
    printed = sheet_of(tmp_path, [HOLD, space("Passengers", 1.5)], "imo-general")
    assert plan_for(printed.vessel).name == "passenger"
    assert amounts(printed, "Fuel", "Hold", "Passengers") == both_ends((8, 1.5), (0, 1.5))


def test_all_the_passengers_that_a_total_allows_are_not_called_a_reduced_number(tmp_path):
    decks = [space("Passengers below", 1.0, kg=1.0), space("Passengers above", 1.0, kg=1.5)]
    totals = [{"items": [deck["name"] for deck in decks], "most": 1.25}]
    printed = sheet_of(tmp_path, decks, "imo-general", operation={"totals": totals})
    assert amounts(printed, "Fuel", "Passengers below", "Passengers above") == both_ends((1, 0.25))
    assert not any("reduced" in one.name for one in standard_conditions(printed))


def missing(printed, *loads):
    listed = [Loading("", dict(zip(("Fuel", "Hold", "Deck"), one, strict=True))) for one in loads]
    return assumed_voyage(printed.vessel, listed, make_standards(printed)).missing


def test_what_the_architect_has_not_listed_is_named(boat):
    listed = [(0.95, 2, 0), (0.5, 7.5, 1), (0.1, 8, 1)]
    assert missing(boat, *listed) == ("Arrival, 20% of full catch",)
    assert missing(boat, *listed, (0.1, 2, 0)) == ()
    assert set(FULL_CYCLE) <= set(missing(boat, (0.7, 0, 0), (0.5, 6, 0), (0.1, 6, 0)))
    assert FULL_CYCLE[1] in missing(under(boat, "spain-fishing"), *listed)


def test_the_voyage_is_read_with_gear_and_ice_told_by_name(tmp_path):
    spaces = [space(name, 1) for name in ("Fish and ice", "Ice hold", "Crab pots", "Locker")]
    stated = {"days_out": 1, "days_fishing": 3, "days_home": 1, "melting_percent": 4}
    voyage = make_vessel(tmp_path, spaces=spaces, voyage=stated).voyage
    assert (voyage.gear, voyage.ice, voyage.melting) == (("Crab pots",), ("Ice hold",), 0.04)
    assert voyage.lacking(is_fishing=True) == ["consumption", "ice_to_catch"]
    voyage = make_vessel(tmp_path, spaces=spaces, voyage={"gear": "locker", "ice": []}).voyage
    assert (voyage.gear, voyage.ice) == (("Locker",), ())


@pytest.mark.parametrize(
    ("stated", "message"),
    [
        ({"days_out": 1}, "together"),
        ({"melting_percent": 3}, "add days_out"),
        ({"consumption": {"fule": 0.1}}, 'no liquid or store "fule"'),
        (
            {"days_out": 1, "days_fishing": 3, "days_home": 1, "consumption": {"fuel": 0.21}},
            "5 days would use",
        ),
        ({"gear": ["Nets"]}, 'no load of cargo "Nets"'),
        ({"gear": ["Hold"], "ice": ["Hold"]}, "both gear and ice"),
    ],
)
def test_a_voyage_that_cannot_be(tmp_path, stated, message):
    with pytest.raises(InputError, match=message):
        make_vessel(tmp_path, tanks=[FUEL], spaces=[HOLD], voyage=stated)
