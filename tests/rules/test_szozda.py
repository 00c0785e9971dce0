"""Szozda's model and his table 2."""

from math import radians, tan

import pytest
from pytest import approx

from tests.rules.curves import clause, height_for, needs_gm, passes_above, sine

MODEL = sine(0.148, length_waterline=11.529, draught=0.425, kg=0.804)
KNOTS = 3600 / 1852


def test_the_is_code_gives_his_model_0_73_degrees():
    check = clause("szozda-turning/code_heel", service_speed=1.90 * KNOTS)
    assert check(MODEL).attained == approx([0.73], abs=0.005)


@pytest.mark.parametrize(
    ("speed", "radius", "calculated", "gm_in_turn", "measured"),
    [
        (0.95, 11.09, 0.95, 0.205, 1.37),
        (0.92, 11.18, 0.88, 0.203, 1.29),
        (0.73, 11.15, 0.56, 0.201, 0.82),
        (0.85, 11.06, 0.76, 0.183, 1.23),
        (0.95, 11.32, 0.93, 0.193, 1.43),
        (0.82, 8.89, 0.88, 0.185, 1.41),
        (0.81, 8.44, 0.91, 0.205, 1.31),
    ],
)
def test_his_seven_trials(speed, radius, calculated, gm_in_turn, measured):
    turn = {"service_speed": speed * KNOTS, "turn_speed_share": 1, "turn_radius": radius / 11.529}
    for share, heel in ((1, calculated), (gm_in_turn / 0.296, measured)):
        check = clause("szozda-turning/steady_heel", turn_gm_share=share, **turn)
        assert check(MODEL).attained == approx([heel], abs=0.006)


def test_the_limits():
    def check(name):
        return clause(f"szozda-turning/{name}", service_speed=6 * KNOTS)

    lever = 3**2 * 1.5 / (9.81 * 0.97 * 25)
    needs_gm(check("steady_heel"), lever / tan(radians(10)) / 0.66)
    needs_gm(check("first_lurch"), lever / tan(radians(10 / 1.85)) / 0.66)
    needs_gm(check("first_lurch"), lever / tan(radians(4)) / 0.66, flooding=7.4)
    passes_above(check("code_heel"), height_for(10, 0.2 * 36 * 1.5 / (9.81 * 25), 0))
