"""Rahola's criterion and the IMCO resolutions."""

import pytest

from tests.rules.curves import area, clause, is_general_set, passes_above, sine


@pytest.mark.parametrize(("peak", "flooding", "end"), [(45, 60, 40), (22, 60, 22), (45, 33, 33)])
def test_fifteen_foot_degrees_to_the_least_of_three_angles(peak, flooding, end):
    """Herd (1996): 15 ft·deg is 0.0798 m·rad."""
    passes_above(
        clause("rahola/area_to_peak"),
        0.0798 / area(0, end, peak),
        lambda height: sine(height, peak, flooding=flooding),
    )


def test_the_resolutions_differ_only_in_gm():
    is_general_set("imco-a167", gm=0.15)
    is_general_set("imco-a168", gm=0.35)
