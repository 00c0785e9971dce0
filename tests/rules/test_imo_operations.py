"""The IS Code's towing and lifting."""

from math import asin, atan, cos, degrees, radians, sin, sqrt

import pytest
from pytest import approx
from scipy.optimize import brentq

from tests.rules.curves import clause, gz, has_diagram, height_for, left_over, passes_above, sine

TUG = {
    "bollard_pull": 20,
    "tow_height": 4.5,
    "shaft_height": 0.5,
    "tow_position": 9,
    "drive": "conventional",
}
LIFT = {"lift_load": 4, "lift_offset": 5, "crane_heel_limit": 12, "lifting_waters": "exposed"}


@pytest.mark.parametrize(
    ("drive", "distance", "share"),
    [
        ("conventional", 0, 0.5),
        ("azimuth at the towing end", 6, 0.75),
        ("azimuth at the towing end", 15, 0.7),
        ("azimuth at the other end", 15, 0.6),
        ("azimuth at the other end", 30, 0.5),
    ],
)
def test_self_tripping(drive, distance, share):
    """The areas are equal when height × sin²(end) = lever × sin(end)."""
    check = clause("imo-towing/self_tripping", **TUG | {"drive": drive, "drive_distance": distance})
    lever = 20 * share * 4 / 200
    passes_above(check, 2 * lever, lambda height: sine(height, flooding=30))
    has_diagram(check(sine(2 * lever, flooding=30)), lever, 1, [0, degrees(asin(0.25)), 30])


@pytest.mark.parametrize(
    ("position", "c1", "flooding"), [(9, 0.56, 11), (0, 0.1, 21), (20, 1, 31), (9, 0.56, 41)]
)
def test_tow_tripping(position, c1, flooding):
    def lever(heel):
        over = heel / degrees(atan(2 / 6))
        c2, c3 = max(1, over / 3 + 0.5), min(max(0.26 * over + 0.3, 0.5), 0.83)
        arm = 2.5 * cos(radians(heel)) + c3 * 2
        return c1 * c2 * 1.025 * 2.57**2 * 50 * arm / (2 * 9.81 * 200)

    check = clause("imo-towing/tow_tripping", **TUG | {"tow_position": position})
    edge = min(lever(tenth / 10) / gz(tenth / 10) for tenth in range(1, 10 * flooding + 1))
    passes_above(check, edge, lambda height: sine(height, flooding=flooding), within=1e-3)
    assert check(sine(lever(8.3) / gz(8.3))).attained == approx([8.3], abs=1e-3)


def test_a_tugs_stern_freeboard():
    check = clause("imo-towing/stern_freeboard", **TUG)
    passes_above(check, 0.15, lambda freeboard: sine(1, stern_freeboard=freeboard))


@pytest.mark.parametrize(("waters", "least"), [("exposed", 0.080), ("not exposed", 0.053)])
def test_the_area_left_when_lifting(waters, least):
    check = clause("imo-lifting/lifting_area", **LIFT | {"lifting_waters": waters})
    edge = brentq(lambda height: left_over(height, 0.1, 40) - least, 0.1, 2)
    passes_above(check, edge)
    rest = degrees(asin(0.05 / edge))
    has_diagram(check(sine(edge)), 0.1, 1, [rest, rest, 40])


def test_the_lifting_area_ends_at_the_greatest_residual_lever():
    # The slope of sin(3 × heel) − 0.1 × cos(heel) is zero there.
    peak = brentq(lambda heel: 3 * cos(3 * heel) + 0.1 * sin(heel), 0, sqrt(0.5))
    check = clause("imo-lifting/lifting_area", **LIFT)(sine(1, peak=30))
    assert check.diagram.end == approx([degrees(peak)], abs=0.01)


@pytest.mark.parametrize(("crane", "deck_edge", "allowed"), [(12, 18, 10), (5, 18, 5), (12, 7, 7)])
def test_heel_when_lifting(crane, deck_edge, allowed):
    passes_above(
        clause("imo-lifting/lifting_heel", **LIFT | {"crane_heel_limit": crane}),
        height_for(allowed, 0.1),
        lambda height: sine(height, deck_edge_angle=deck_edge),
    )
