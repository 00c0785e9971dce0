"""The working of a reported loading, against the closed forms for a box."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from booklet.basics.units import IMPERIAL
from booklet.loading.full import full_checks
from booklet.model.loading import Loading, UnlistedWeight
from booklet.results.convert import in_units
from booklet.statics.worst_fill import level_shift
from tests.making import make_vessel, space, tank
from tests.rules.calculator import follow

# With the lightship's 25 t, the 10 × 4 m box floats at 1 m.
LOADING = Loading("", {"Fuel": 2.0, "Deck": 14.0})


def make(folder, **sections):
    deck = space(capacity=15.0, kg=1.5)
    return make_vessel(folder, tanks=[tank()], spaces=[deck], **sections)


@pytest.fixture(scope="module")
def full(tmp_path_factory):
    rules = {
        "sets": ["imo-general", "imo-weather", "uscg-28.565"],
        "icing": {},
        "derrick": {"load": 0.4, "head": [3, 2.5, 5]},
        "shifted_cargo": {"spaces": ["Deck"], "distance": 0.1},
    }
    vessel = make(
        tmp_path_factory.mktemp("worked"),
        rules=rules,
        well={"x": [2, 8], "bulwark": 0.5},
        windage={"profile": [[0, 0], [10, 0], [10, 3], [0, 3]]},
    )
    return full_checks(vessel, [LOADING], with_working=True)[0]


def figures(criterion):
    return {
        one.symbol: one.value if one.value is not None else one.entries for one in criterion.working
    }


def test_every_criterion_can_be_followed_under_every_hazard(full):
    for shown in (full, in_units(full, IMPERIAL)):
        counts = {name: follow(criterion) for name, criterion in shown.criteria.items()}
        assert all(count for name, count in counts.items() if not name.startswith("imo-general"))


def test_gz_comes_from_kn_as_for_a_wall_sided_box(full):
    working = full.floating.lever_working
    heel = np.radians(working.heels[:6])
    wall_sided = np.sin(heel) * (1 + np.tan(heel) ** 2 / 2)
    assert working.kn[:6] == approx(0.5 * np.sin(heel) + 4 / 3 * wall_sided, abs=2e-4)
    kg = (25 * 1.0 + 2 * 0.25 + 14 * 1.5) / 41
    assert working.by_kg[:6] == approx(kg * np.sin(heel))
    # The tank is half full, and its surface of 2 × 2 m has an inertia of 4/3 m⁴.
    assert working.by_liquids[:6] == approx(4 / 3 / 41 * wall_sided, abs=2e-4)
    assert full.floating.fluid_kg == approx(kg + 4 / 3 / 41)
    taken = np.sum([working.by_kg, working.by_tcg, working.by_liquids], axis=0)
    assert working.gz == approx(working.kn - taken)


def test_a_liquids_heeling_moment_is_that_of_a_wall_sided_tank(tmp_path):
    """Half full, the 2 × 2 × 1 m tank is wall-sided to 26.6°, and no other fill is worse."""
    heel = np.radians([5, 10, 20, 25])
    moments = 4 / 3 * np.sin(heel) * (1 + np.tan(heel) ** 2 / 2)
    (fuel,) = make(tmp_path).tanks
    for fill in (0.5, None):
        assert level_shift(fuel, fill).values_at(np.degrees(heel)) == approx(
            np.tile(moments, (2, 1)), abs=1e-4
        )


def test_the_wind_acts_on_the_side_above_water(full):
    found = figures(full.criteria["imo-weather/weather_heel"])
    assert [found[symbol] for symbol in "AhZl"] == approx([20, 1, 1.5, 504 * 30 / 9810 / 41])


def test_the_well_holds_a_wedge_of_water(full):
    found = figures(full.criteria["uscg-28.565/water_on_deck"])
    at_20 = found["φ"].index(20)
    assert found["w"][at_20] == approx(1.025 * 6 * 0.5**2 / (2 * np.tan(np.radians(20))), rel=1e-4)


def test_the_ice_and_the_hook_load_are_listed(full):
    ice, hook = full.added
    # 46 CFR 28.550: 30 kg/m² on deck, 15 kg/m² on each side above the light draught, and 15% more.
    assert ice.mass == approx(1.15 * (0.03 * 40 + 2 * 0.015 * 10 * (3 - 25 / 41)))
    assert (hook.mass, hook.lcg, abs(hook.tcg), hook.kg) == approx((0.4, 3, 2.5, 5))
    assert full.iced.draught == approx(1 + ice.mass / 41)
    spare = (full.greatest_kg_iced - full.iced.fluid_kg) * (41 + ice.mass)
    assert spare == approx((full.greatest_kg - full.floating.fluid_kg) * 41)
    assert figures(full.criteria["shifted-cargo/heel"])["Mh"] == approx(1.4)


@pytest.mark.parametrize("height", [1.0, 6.0], ids=["passing", "failing"])
def test_the_greatest_kg_is_where_the_loading_first_fails(tmp_path, height):
    vessel = make(tmp_path)

    def at(height):
        weight = UnlistedWeight("Load", 14.0, (5.0, 0.0, height))
        return replace(LOADING, masses={"Fuel": 2.0}, unlisted=(weight,))

    (full,) = full_checks(vessel, [at(height)], with_working=True)
    assert full.passes == (height == 1)
    rise = full.greatest_kg - full.floating.fluid_kg
    under, over = full_checks(vessel, [at(height + (rise + by) * 41 / 14) for by in (-1e-4, 1e-3)])
    assert under.passes and not over.criteria[full.governing].passes
