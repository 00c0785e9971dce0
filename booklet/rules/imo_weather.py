"""The IS Code's severe wind and rolling criterion (A 2.3), whose roll other rules borrow."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from booklet.basics.arrays import Flags, Floats, ratio
from booklet.rules import working
from booklet.rules.book import Criterion, Input, RuleInputs, RuleSet
from booklet.rules.check import Check, Diagram, at_least
from booklet.rules.clauses import (
    GRAVITY,
    area_step,
    heel_under,
    positive,
    resting_heel,
    wind_moment,
    windage_steps,
)
from booklet.rules.working import Step, Term, area_of
from booklet.statics.curve import RightingCurve

# Tables 2.3.4-1 to -4. They are joined by straight lines, and their end values held.
_X1 = (
    np.linspace(2.4, 3.5, 12),
    (1, 0.98, 0.96, 0.95, 0.93, 0.91, 0.90, 0.88, 0.86, 0.84, 0.82, 0.80),
)
_X2 = (0.45, 0.50, 0.55, 0.60, 0.65, 0.70), (0.75, 0.82, 0.89, 0.95, 0.97, 1.00)
_K = (0, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0), (1.0, 0.98, 0.95, 0.88, 0.79, 0.74, 0.72, 0.70)
_S = (6, 7, 8, 12, 14, 16, 18, 20), (0.100, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.035)

KEEL_AREA = Input(
    "keel_area", "The area of the bilge keels and bar keel", "area", default=0.0, may_be_zero=True
)


def _table(rows: tuple[ArrayLike, ArrayLike]) -> str:
    return ", ".join(f"{x:g}→{y:g}" for x, y in np.transpose(np.array(rows)))


_PASCALS = Term("P", "Wind pressure", "Pa")
_STEADY = Term("l", "Lever of the steady wind", "m", "P·A·Z / (9810·Δ)", "P·A·Z / (2240·Δ)")
_ALLOWED = Term("φa", "Heel allowed", "°", "min(16, 0.8·φd)")
GUST = Term("lg", "Lever of the gust", "m", "1.5·l")
_BLOCK = Term("Cb", "Block coefficient, on Lw, B and d")
_KEELS = Term("Ak", "Area of the bilge keels and the bar keel", "m²")
_K_SHARP = Term("k", "Factor for a sharp bilge, whatever keels it has")
_K_ROUND = Term("k", f"Factor for keels, by 100·Ak / (Lw·B): {_table(_K)}")
_X1_TERM = Term("X1", f"Factor by B / d: {_table(_X1)}")
_X2_TERM = Term("X2", f"Factor by Cb: {_table(_X2)}")
_R = Term("r", "Factor for the height of G", "", "0.73 + 0.6·(KG − d) / d")
_C = Term(
    "C",
    "Coefficient of the roll period",
    "",
    "0.373 + 0.023·B / d − 0.00043·Lw",
    "0.373 + 0.023·B / d − 0.000131·Lw",
)
_PERIOD = Term("T", "Roll period", "s", "2·C·B / √(GM)", "1.104·C·B / √(GM)")
_S_TERM = Term("s", f"Factor by T: {_table(_S)}")
_ROLL = Term("φ1", "Angle of roll to windward", "°", "109·k·X1·X2·√(r·s)")
_AREA_A = Term(
    "a", "Area between the lever and GZ, from the heel φ0 − φ1 to where they cross", "m·rad"
)
_AREA_B = Term(
    "b",
    "Area between GZ and the lever, from there to the least of 50°, downflooding and their second "
    "crossing",
    "m·rad",
)


def roll_coefficient(breadth: Floats, draught: Floats, length: Floats) -> Floats:
    """IS Code 2008, A 2.3.4: C, in T = 2·C·B/√GM."""
    return 0.373 + 0.023 * breadth / draught - 0.043 * length / 100


def roll_period(curve: RightingCurve) -> Floats:
    """IS Code 2008, A 2.3.4. In seconds; NaN without a positive GM."""
    ship = curve.ship
    c = roll_coefficient(ship.breadth, ship.draught, ship.length_waterline)
    return 2 * c * ship.breadth / np.sqrt(positive(curve.gm))


def _roll_factors(curve: RightingCurve, given: RuleInputs) -> tuple[Floats | float, ...]:
    """k, X1, X2, r and s."""
    ship = curve.ship
    keels = 100 * given["keel_area"] / (ship.length_waterline * ship.breadth)
    k = 0.7 if given["bilge"] == "sharp" else np.interp(keels, *_K)
    x1 = np.interp(ship.breadth / ship.draught, *_X1)
    x2 = np.interp(ship.block_coefficient, *_X2)
    r = 0.73 + 0.6 * (ship.kg - ship.draught) / ship.draught
    return k, x1, x2, r, np.interp(roll_period(curve), *_S)


def roll_angle(curve: RightingCurve, given: RuleInputs) -> Floats:
    """IS Code 2008, A 2.3.4. KG is taken corrected for free surface, which gives more roll."""
    k, x1, x2, r, s = _roll_factors(curve, given)
    return 109 * k * x1 * x2 * np.sqrt(np.maximum(r, 0) * s)


def roll_steps(curve: RightingCurve, given: RuleInputs) -> Iterator[Step]:
    ship = curve.ship
    k, x1, x2, r, s = _roll_factors(curve, given)
    yield working.WATERLINE, ship.length_waterline
    yield working.BREADTH, ship.breadth
    yield working.DRAUGHT, ship.draught
    yield _BLOCK, ship.block_coefficient
    yield working.FLUID_KG, ship.kg
    yield working.FLUID_GM, curve.gm
    if given["bilge"] == "sharp":
        yield _K_SHARP, k
    else:
        yield _KEELS, given["keel_area"]
        yield _K_ROUND, k
    yield _X1_TERM, x1
    yield _X2_TERM, x2
    yield _R, r
    yield _C, roll_coefficient(ship.breadth, ship.draught, ship.length_waterline)
    yield _PERIOD, roll_period(curve)
    yield _S_TERM, s
    yield _ROLL, roll_angle(curve, given)


def steady_lever(curve: RightingCurve, pascals: Floats | float) -> Floats:
    """IS Code 2008, A 2.3.2."""
    return wind_moment(curve, pascals / (1000 * GRAVITY)) / curve.ship.displacement


def steady_lever_steps(
    curve: RightingCurve, pascals: Floats | float, symbol: str = "l"
) -> Iterator[Step]:
    yield from windage_steps(curve)
    yield _PASCALS, pascals
    yield replace(_STEADY, symbol=symbol), steady_lever(curve, pascals)


def steady_heel(curve: RightingCurve, lever: Floats) -> Check:
    """IS Code 2008, A 2.3.1.2."""
    deck_edge = curve.ship.deck_edge_angle
    allowed = np.minimum(16, 0.8 * deck_edge)
    check = heel_under(curve, lever, 0, allowed)
    return check.showing(lambda: [(working.DECK_EDGE, deck_edge), (_ALLOWED, allowed)])


def gust_areas(
    curve: RightingCurve, gust: Floats, start: Floats, power: int = 0, least: float = 1.0
) -> Check:
    """IS Code 2008, A 2.3.1.4: area b over area a, after a roll back to `start`.

    The caller shows the working of the gust's lever, and of φ0 and φ1.
    """
    return areas_under_gust(curve.under(gust, power), gust, start, power, least)


def areas_under_gust(
    heeled: RightingCurve, gust: Floats, start: Floats, power: int = 0, least: float = 1.0
) -> Check:
    """As `gust_areas`, on curves from which the gust's lever has already been taken."""
    crossing = heeled.equilibrium_angle()
    end = np.minimum(np.minimum(heeled.vanishing_angle(), heeled.end), 50)
    a = -heeled.area_either_side(start, crossing)
    b = heeled.area(crossing, np.maximum(end, crossing))

    def steps() -> Iterator[Step]:
        yield _AREA_A, area_of(lambda heel: -heeled.ordinate(heel), start, crossing, a)
        yield area_step(_AREA_B, heeled, crossing, np.maximum(end, crossing), b)

    diagram = Diagram(gust, power, start, crossing, end)
    return at_least(least, ratio(b, a, np.nan), unit="×", diagram=diagram).showing(steps)


def after_rolling(
    name: str, check: Callable[[RightingCurve], Check], clause: str, wind: str = "Gust"
) -> Criterion:
    """A criterion whose check is `gust_areas`."""
    title = f"{wind} after rolling: area b ÷ a"
    return Criterion(
        name, check, clause, title, shape_until=50, needs_heel=50, suffers_flooding=True
    )


def weather_criteria(
    given: RuleInputs, pressure: Callable[[RightingCurve], Floats | float], clause: str = "A 2.3"
) -> tuple[Criterion, ...]:
    def heel(curve: RightingCurve) -> Check:
        check = steady_heel(curve, steady_lever(curve, pressure(curve)))
        return check.showing(lambda: steady_lever_steps(curve, pressure(curve)))

    def areas(curve: RightingCurve) -> Check:
        lever = steady_lever(curve, pressure(curve))
        at_rest = curve.under(lever).equilibrium_angle()

        def steps() -> Iterator[Step]:
            yield from steady_lever_steps(curve, pressure(curve))
            yield resting_heel(0), at_rest
            yield from roll_steps(curve, given)
            yield GUST, 1.5 * lever

        return gust_areas(curve, 1.5 * lever, at_rest - roll_angle(curve, given)).showing(steps)

    return (
        Criterion(
            "weather_heel",
            heel,
            clause,
            "Heel in a steady wind",
            is_monotone=True,
            suffers_flooding=True,
        ),
        after_rolling("weather_area", areas, clause),
    )


def outside_roll_data(curve: RightingCurve, given: RuleInputs) -> Mapping[str, Flags]:
    """IS Code 2008, A 2.3.5."""
    ship = curve.ship
    height = ship.kg / ship.draught - 1
    return {
        "the breadth is 3.5 times the draught or more": ship.breadth / ship.draught >= 3.5,
        "KG is not 0.7 to 1.5 times the draught": (height < -0.3) | (height > 0.5),
        "the roll period is 20 s or more": roll_period(curve) >= 20,
    }


WEATHER = RuleSet(
    name="imo-weather",
    title="IMO Intact Stability Code 2008, part A 2.3: severe wind and rolling",
    confirmation="checked",
    source="Formulas and tables checked against resolution A.749 (3.2) and Division 211 of the "
    "French ship safety regulations. The limit on steady heel is checked against Spain's Real "
    "Decreto 543/2007, annex II. The range of the roll formula's data, which prompts a warning "
    "and enters no criterion, is from a secondary source. The wind's arm is taken from half the "
    "draught.",
    scope="Written for cargo and passenger ships of 24 m and over. The roll formula comes from "
    "ships with B/d under 3.5, KG of 0.7 to 1.5 d, and roll periods under 20 s.",
    criteria=lambda given: weather_criteria(given, lambda _: given["wind_pressure"]),
    inputs=(
        Input(
            "wind_pressure",
            "The wind's pressure, in Pa. Less needs the authority's approval",
            default=504.0,
        ),
        KEEL_AREA,
    ),
    needs=("form", "windage", "roll"),
    cautions=outside_roll_data,
)
