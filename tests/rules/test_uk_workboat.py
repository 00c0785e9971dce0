"""The Workboat Code's two sets."""

import pytest

from tests.rules.curves import (
    area,
    clause,
    gz,
    is_general_set,
    needs_early_area,
    needs_gm,
    needs_peak,
    passes_above,
)


def test_monohulls():
    is_general_set("uk-workboat", gm=0.35)


@pytest.mark.parametrize(("peak", "least"), [(15, 0.085), (22, 0.071), (45, 0.055)])
def test_a_multihull_needs_more_area_the_earlier_her_peak(peak, least):
    needs_early_area(clause("uk-workboat-multihull/area_to_peak"), least, peak)


def test_the_rest_of_a_multihull():
    passes_above(clause("uk-workboat-multihull/area_30_40"), 0.030 / area(30, 40))
    passes_above(clause("uk-workboat-multihull/gz_at_30"), 0.20 / gz(30))
    needs_peak(clause("uk-workboat-multihull/angle_of_max_gz"), 15)
    needs_gm(clause("uk-workboat-multihull/gm"), 0.35)
