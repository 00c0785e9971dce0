"""The limiting curve: closed forms, its three forms, its range, and what it covers."""

import numpy as np
import pytest
from numpy import cos, radians, sin
from pytest import approx

import booklet
from booklet.limiting.curve import limiting_curve
from booklet.limiting.over_trims import _dips
from booklet.pipeline.limits_and_methods import limits_of
from tests.drawing import sheets_result
from tests.making import REFERENCE, box, make_vessel, random_vessel, space, tank

DEEP_BOX = box(z=(0, 4))
AT_TWO_METRES = {"vessel": {"max_draught": 2.0}, "limits": {"displacements": [82], "trims": [0]}}


def wall_sided_limit(required, start, end, tcg=0.0):
    """For the deep box at 2 m, which is wall-sided to 45°: KB 1 m, BM 2/3 m."""
    a, b = radians([start, end])
    extra = (1 / cos(b) + cos(b) - 1 / cos(a) - cos(a)) / 3 - tcg * (sin(b) - sin(a))
    return 5 / 3 - (required - extra) / (cos(a) - cos(b))


def test_a_wall_sided_box(tmp_path):
    (row,) = booklet.limits(make_vessel(tmp_path, DEEP_BOX, **AT_TWO_METRES))
    found = {name.split("/")[1]: top for name, top in row.by_criterion.items()}
    assert found["gm"] == approx(5 / 3 - 0.15, abs=1e-7)
    assert found["area_0_30"] == approx(wall_sided_limit(0.055, 0, 30), abs=1e-5)
    assert found["area_0_40"] == approx(wall_sided_limit(0.090, 0, 40), abs=1e-5)
    assert found["area_30_40"] == approx(wall_sided_limit(0.030, 30, 40), abs=1e-5)
    assert (row.governing, row.kg_limit) == ("imo-general/area_0_30", found["area_0_30"])
    assert (row.kg_minimum, row.free_surface_allowance, row.tolerance) == (
        None,
        0,
        approx(np.linalg.norm([0.05 * 25 / 82, 0.025 * 25 / 82, 0.1 * 57 / 82, 0.01])),
    )
    assert (row.kg_safe, row.draught, row.km) == approx((row.kg_limit - row.tolerance, 2, 5 / 3))
    assert (row.gm_limit, row.gm_safe) == approx((5 / 3 - row.kg_limit, 5 / 3 - row.kg_safe))
    assert (row.moment_limit, row.moment_safe) == approx(
        (82 * row.kg_limit - 25, 82 * row.kg_safe - 25)
    )


@pytest.mark.parametrize("tcg", [0.082, -0.082])
def test_a_lopsided_lightship_lowers_the_limit_on_either_side(tmp_path, tcg):
    vessel = make_vessel(tmp_path, DEEP_BOX, lightship={"tcg": tcg}, **AT_TWO_METRES)
    assert booklet.limits(vessel)[0].kg_limit == approx(
        wall_sided_limit(0.055, 0, 30, 0.025), abs=1e-5
    )


def test_a_list_costs_the_sheet_what_it_takes_from_the_area(tmp_path):
    """At 82 t, 1 t that lies 1.5 m to one side lists the box further than the 1° allowed."""
    spaces = [space("Side", 10, 5, 1.0, tcg=-1.5), space("Hold", 60, 5, 1.2)]
    sections = {"vessel": {"max_draught": 2.1}, "margins": {"tolerance": 0.0}}
    vessel = make_vessel(tmp_path, DEEP_BOX, spaces=spaces, **sections)
    sheet = booklet.check(vessel, [{"Side": 1.0, "Hold": 56.0}])[0].sheet
    assert sheet.side_moment == approx(-1.5)
    slope = 1.5 / 82 / (5 / 3 - sheet.kg)
    assert sheet.list == approx(np.degrees(np.arctan(slope)), rel=0.02)
    # The limit is that KG at which the same list just passes.
    limit = 1.0
    for _ in range(20):
        limit = wall_sided_limit(0.055, 0, 30, (5 / 3 - limit) * slope)
    assert limit - 0.01 < sheet.kg_safe <= limit


def test_the_range_ends_where_she_floods_too_soon(tmp_path):
    """Wall-sided, the vent goes under at 30° when the draught is 3 - 2 tan 30° = 1.845 m."""
    openings = [{"name": "Vent", "at": [5, 2, 3]}]
    spaces = [space("Hold", 60, 5, 0.3)]
    vessel = make_vessel(
        tmp_path, DEEP_BOX, vessel={"max_draught": 2.0}, openings=openings, spaces=spaces
    )
    limits = limits_of(vessel, lambda _: None)
    deepest = limits.rows[-1]
    assert (deepest.kg_limit, deepest.kg_safe, deepest.by_criterion["imo-general/gz_30"]) == (
        None,
    ) * 3
    assert (deepest.cause.kind, deepest.cause.opening) == ("criterion_fails", "Vent")
    assert deepest.cause.downflooding_angle == approx(np.degrees(np.arctan(1 / 2)), abs=0.01)
    assert "Vent goes under at 26.5°" in deepest.reason
    assert 1.6 < limits.usable[-1].draught < 1.845
    assert "Vent" in limits.deep_end.reason
    assert booklet.check(vessel, [{"Hold": 52}])[0].sheet.reason == "too_heavy"


def test_a_catamaran_is_told_which_rules_are_meant_for_it(tmp_path):
    hull = {"file": str(REFERENCE / "catamaran" / "hull.stl")}
    particulars, light = (
        {"length_bp": 18.0, "max_draught": 1.2},
        {"mass": 30, "lcg": 6.8, "kg": 2.3},
    )
    vessel = make_vessel(tmp_path, hull=hull, vessel=particulars, lightship=light)
    with pytest.raises(booklet.StabilityError, match=r"angle_of_max_gz.*multihull"):
        booklet.build(vessel, tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("seed", [16, 22])
def test_no_displacement_or_trim_between_the_rows_dips_below_them(tmp_path, seed):
    vessel = random_vessel(tmp_path, seed)
    rows = limiting_curve(vessel, vessel.settings, lambda _: None).usable
    masses, limits, least, greatest = np.array(
        [(row.displacement, row.kg_limit, row.trim_least, row.trim_greatest) for row in rows]
    ).T
    random = np.random.default_rng(seed)
    for mass in random.uniform(masses[0], masses[-1], 12):
        trim = random.uniform(np.interp(mass, masses, least), np.interp(mass, masses, greatest))
        (direct,) = booklet.limits(vessel.with_settings(displacements=(mass,), trims=(trim,)))
        assert direct.kg_limit >= np.interp(mass, masses, limits) - rows[0].interpolation_margin


def test_straight_lines_keep_to_her_range_of_lcg(tmp_path):
    """A box trimmed by t at draught d has B at L·t / 12d from the middle, and d/2 + t²/24d up."""
    hull, light = box(x=(0, 40), y=(-4, 4), z=(0, 5)), {"mass": 250, "lcg": 20, "kg": 2}
    sections = {"spaces": [space("Hold", 600, 20, 2)], "limits": {"trims": [-0.5, 0.5]}}
    particulars = {"length_bp": 40.0, "max_draught": 2.5}
    rows = booklet.limits(
        make_vessel(tmp_path, hull, vessel=particulars, lightship=light, **sections)
    )
    masses, greatest = np.array(
        [(row.displacement, row.lcg_greatest - row.lcg_margin) for row in rows]
    ).T
    tried = np.linspace(masses[0], masses[-1], 200)
    draught = tried / (1.025 * 40 * 8)
    kg = np.interp(tried, masses, [row.kg_limit for row in rows])
    above_b = kg - draught / 2 - 0.5**2 / (24 * draught)
    given_up = (
        20 + 40 * 0.5 / (12 * draught) - above_b * 0.5 / 40 - np.interp(tried, masses, greatest)
    )
    assert 0 <= given_up.min() < given_up.max() < 0.015


def test_an_opening_on_one_side_limits_her_as_a_pair_would(tmp_path):
    """Her levers to port are then taken from those to starboard."""
    found = []
    for number, (y, both) in enumerate([(2, True), (2, False), (-2, False)]):
        openings = [{"name": "Vent", "at": [2, y, 3.5], "both_sides": both}]
        sections = {"limits": {"displacements": [82], "trims": [0.3]}, "openings": openings}
        vessel = make_vessel(
            tmp_path / str(number),
            DEEP_BOX,
            vessel={"max_draught": 2.0, "bilge": "sharp"},
            rules={"sets": ["imo-general", "imo-weather"]},
            windage={"profile": [[0, 0], [10, 0], [10, 4], [0, 4]]},
            **sections,
        )
        (row,) = booklet.limits(vessel)
        found.append([row.kg_limit, row.flooding_angle])
    assert found[0][1] < 40
    assert found[1] == approx(found[0], abs=1e-4) and found[2] == approx(found[0], abs=1e-4)


def test_a_dip_between_trims_is_looked_into():
    trims = np.array([-1.0, 0.0, 1.0])
    assert _dips(trims, (2 + (trims[:, None] - 0.7) ** 2)) == approx([0.7])
    assert len(_dips(trims, 2 - trims[:, None] ** 2)) == 0


def test_a_lower_opening_never_raises_a_limit(tmp_path):
    found = []
    for height in (4.5, 3.4, 3.3):
        openings = [{"name": "Vent", "at": [5, 2, height]}]
        vessel = make_vessel(tmp_path, DEEP_BOX, openings=openings, **AT_TWO_METRES)
        found.append(booklet.limits(vessel)[0].kg_limit)
    assert found[0] > found[1] > found[2]


def test_a_long_tank_leaves_the_given_range_of_trim_usable(tmp_path):
    sections = {"tanks": [tank(x=(0.5, 9.5), y=(-0.5, 0.5))], "spaces": [space(lcg=2, kg=1)]}
    vessel = make_vessel(tmp_path, box(z=(0, 3)), limits={"trims": [-0.1, 0.3]}, **sections)
    inside, outside = booklet.check(vessel, [{"Deck": 2}, {"Deck": 4}])
    assert (inside.sheet.verdict, outside.sheet.reason) == ("SAFE", "trim")
    assert inside.full.floating.trim < 0.3 < outside.full.floating.trim


def test_standard_conditions_keep_the_load_line_dry_at_their_own_trim(tmp_path):
    """Her waterplane is broadest aft, so trim by the head sinks her amidships."""
    wedge = "x,y,z\n0,2.5,0\n0,2.5,3\n10,1,0\n10,1,3"
    light, spaces = {"lcg": 4.3, "kg": 0.7}, [space("Hold", 20, 6.0, 0.4)]
    vessel = make_vessel(tmp_path, wedge, "hull.csv", lightship=light, spaces=spaces)
    loaded = sheets_result(vessel).conditions[0]
    assert 0.98 < loaded.full.floating.draught <= 1.005
