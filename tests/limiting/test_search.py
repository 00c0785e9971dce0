"""The search for both ends of the KGs that pass, where a lower KG is not always a safer one."""

from dataclasses import replace
from math import cos, radians, sin, tan

import numpy as np
import pytest
from pytest import approx

import booklet
from booklet.limiting.search import Scan, passing_intervals
from booklet.rules import imo_2008
from booklet.rules.book import Criterion
from booklet.rules.check import at_least, at_most
from tests.making import box, make_vessel
from tests.rules.curves import area, clause, gz, sine

AT_10 = radians(10)


def ends(curve, *checks):
    """The tops, then the bottoms, for one curve."""
    criteria = [Criterion("", check, "", "") for check in checks]
    return np.ravel(passing_intervals(curve, curve.ship.kg, criteria))


def where(margin):
    """A check whose margin is a function of KG alone."""
    return lambda curve: at_least(0, margin(curve.ship.kg), unit="m")


def between(kg, bottom, top):
    return np.minimum(kg - bottom, top - kg)


def turning_ends(knots, length, draught, kn):
    """KN − KG × sin 10° meets the IS Code's turning lever, rate × |KG − d/2|, on both sides."""
    rate = 0.2 * (knots * 1852 / 3600) ** 2 / (9.81 * length)
    middle = rate * draught / 2
    return (middle + kn) / (rate + sin(AT_10)), (middle - kn) / (rate - sin(AT_10))


@pytest.mark.parametrize(
    ("start", "end", "least", "factor"),
    [(0, 30, 0.055, "7.46"), (0, 40, 0.090, "4.27"), (30, 40, 0.030, "10.0")],
)
def test_the_rise_in_kg_that_uses_up_a_spare_area(start, end, least, factor):
    """The factors of notice M.867, to the three figures that Herd (1996) reprints."""
    top, bottom = ends(sine(1), clause(f"imo-general/area_{start}_{end}"))
    assert f"{(top - 2.5) / (area(start, end) - least):#.3g}" == factor
    assert np.isnan(bottom)


@pytest.mark.parametrize(
    "margin",
    [
        lambda kg: (kg - 1.234) * (3.456 - kg),
        lambda kg: np.cbrt(between(kg, 1.234, 3.456)),
        lambda kg: np.where(between(kg, 1.234, 3.456) >= 0, 1e-6, -1.0),
        lambda kg: np.where(between(kg, 1.234, 3.456) >= 0, 1.0, np.nan),
    ],
    ids=["curved", "steep", "jumping", "unknown outside"],
)
def test_both_ends_are_found_from_the_passing_side(margin):
    top, bottom = ends(sine(1), where(margin))
    assert 3.456 - 1e-7 <= top <= 3.456
    assert 1.234 <= bottom <= 1.234 + 1e-7


@pytest.mark.parametrize(
    ("longer", "shorter"),
    [((0.5, 2.0), (3.0, 3.5)), ((2.0, 4.0), (-1.0, 0.7)), ((1.0, 2.4), (2.6, 3.0))],
)
def test_of_two_intervals_the_longer_is_taken_and_the_gap_is_not_bridged(longer, shorter):
    check = where(lambda kg: np.maximum(between(kg, *longer), between(kg, *shorter)))
    assert ends(sine(1), check) == approx(longer[::-1], abs=1e-7)


def test_each_criterion_has_its_own_ends():
    checks = (
        where(lambda kg: between(kg, 1, 2)),
        where(lambda kg: 3 - kg),
        where(lambda kg: -1 - kg),
    )
    expected = [2, 3, np.nan, 1, np.nan, np.nan]
    assert ends(sine(1), *checks) == approx(expected, abs=1e-7, nan_ok=True)


def test_a_fast_turn_fails_with_g_too_low_whatever_kg_the_curve_was_made_at():
    """The three curves are made below, within and above the interval."""
    kg = np.array([0.0, 1.0, 2.5])
    curves = sine(0.1).rows(np.zeros(3, int)).shifted(kg - 2.5)
    turning = Criterion("", clause("imo-passenger/turning_heel", service_speed=60), "", "")
    tops, bottoms = passing_intervals(curves, kg, [turning])
    top, bottom = turning_ends(60, 25, 2, 0.1 * gz(10) + 2.5 * sin(AT_10))
    assert kg[0] < bottom < kg[1] < top < kg[2]
    assert np.c_[tops, bottoms] == approx(np.tile([top, bottom], (3, 1)), abs=1e-6)


@pytest.mark.parametrize("slant", [0, 0.2, -0.2, 5])
def test_a_criterion_marked_linear_has_the_ends_that_a_scan_finds(slant):
    linear = [one for one in imo_2008.general_criteria("", 0.15) if one.is_linear]
    assert len(linear) == 4
    curves = sine(1).rows(np.zeros(3, int))
    scan = Scan(np.array([0.0, 0, 5]), np.array([6.0, 1, 6]), 12, np.full(3, slant))
    found, scanned = (
        np.array(passing_intervals(curves, curves.ship.kg, criteria, scan=scan))
        for criteria in (linear, [replace(one, is_linear=False) for one in linear])
    )
    assert found == approx(scanned, abs=1e-7, nan_ok=True)


def test_only_a_limit_that_cannot_be_the_least_is_left_rough():
    """The limits are 1.234, 1.3 and 3.21 m: the first two are within one step of the scan."""
    limits = np.array([1.234, 1.3, 3.21])
    curves = sine(1).rows(np.zeros(3, int))
    curves = replace(curves, measures=replace(curves.ship, draught=limits))
    criterion = Criterion("", lambda one: at_least(one.ship.kg, one.ship.draught, "m"), "", "")
    scan = Scan(np.zeros(3), np.full(3, 4.0), 8, np.zeros(3))
    tops, _ = passing_intervals(curves, curves.ship.kg, [criterion], scan=scan, crests=3)
    assert tops[:, 0] == approx([1.234, 1.3, 3], abs=1e-7)
    enough = np.array([[1.4], [1], [3.3]])
    tops, _ = passing_intervals(curves, curves.ship.kg, [criterion], scan=scan, enough=enough)
    assert tops[:, 0] == approx([1.234, 1, 3.21], abs=1e-7)


def test_a_search_that_is_told_what_passes_finds_the_same_ends():
    """The limits are 1.234 m. The last curve is wrongly said to pass up to 3 m."""
    curves = sine(1).rows(np.zeros(4, int))
    curves = replace(curves, flooding_angle=np.arange(40.0, 44))
    criterion = Criterion("", lambda one: at_most(1.234, one.ship.kg, "m"), "", "")
    known = np.array([[np.nan], [0.1], [1.2], [3.0]])
    scan = Scan(np.zeros(4), np.full(4, 4.0), 16, np.zeros(4))
    kg = curves.ship.kg
    tops, bottoms = passing_intervals(curves, kg, [criterion], scan=scan, passes_to=known)
    assert tops[:, 0] == approx([1.234] * 4, abs=1e-7) and np.isnan(bottoms).all()


def test_of_two_like_curves_the_one_that_floods_first_sets_both_limits():
    """GZ = sin φ rises to downflooding, where a rise of G by a leaves (1 − a)·sin φ."""
    curves = sine(1, peak=90).rows(np.zeros(2, int))
    curves = replace(curves, flooding_angle=np.array([60.0, 40]), passing_wave=None)
    shared = imo_2008.gz_30()
    apart = replace(shared, suffers_flooding=False)
    tops, _ = passing_intervals(curves, curves.ship.kg, [shared, apart])
    later, sooner = curves.ship.kg + 1 - 0.2 / np.sin(np.radians([60, 40]))
    assert tops.tolist() == [approx([sooner, later]), approx([sooner, sooner])]


def fast_box(folder, draughts, crowd_offset=0.001):
    """10 × 4 × 6 m at 24 knots, with 7.5 t of passengers. She is wall-sided far past 10°."""
    inputs = {"passengers": 100, "crowd_offset": crowd_offset, "service_speed": 24}
    return make_vessel(
        folder,
        box(z=(0, 6)),
        vessel={"max_draught": 3.5},
        rules={"sets": ["imo-passenger"], "inputs": inputs},
        limits={"displacements": [41 * draught for draught in draughts], "trims": [0]},
    )


def box_kn(draught):
    return sin(AT_10) * (draught / 2 + 4 / (3 * draught) * (1 + tan(AT_10) ** 2 / 2))


def test_a_fast_box_has_a_least_kg_only_when_she_is_deep(tmp_path):
    light, *_, deep = booklet.limits(fast_box(tmp_path, [1.5, 3]))
    top, bottom = turning_ends(24, 10, 3, box_kn(3))
    assert (deep.kg_limit, deep.kg_minimum) == approx((top, bottom), abs=1e-6)
    assert deep.governing == "imo-passenger/turning_heel"
    top, bottom = turning_ends(24, 10, 1.5, box_kn(1.5))
    assert bottom < 0
    assert (light.kg_limit, light.kg_minimum) == (approx(top, abs=1e-6), None)


def crowd_offset_for(kg):
    """The offset at which the crowd heels the box 10°, at 3 m with G at that height."""
    return (box_kn(3) - kg * sin(AT_10)) * 123 / (7.5 * cos(AT_10))


def test_one_criterion_sets_the_top_and_another_the_bottom(tmp_path):
    _, bottom = turning_ends(24, 10, 3, box_kn(3))
    (row,) = booklet.limits(fast_box(tmp_path, [3], crowd_offset_for(bottom + 0.01)))
    assert (row.kg_limit, row.kg_minimum) == approx((bottom + 0.01, bottom), abs=1e-6)
    assert row.governing == "imo-passenger/crowding_heel"


def test_there_is_no_limit_where_the_top_falls_below_the_bottom(tmp_path):
    _, bottom = turning_ends(24, 10, 3, box_kn(3))
    (row,) = booklet.limits(fast_box(tmp_path, [3], crowd_offset_for(bottom - 0.01)))
    assert (row.kg_limit, row.kg_safe) == (None, None)
    assert "one criterion needs a higher KG than another allows" in row.reason
