"""The United States' 46 CFR part 28 subpart E, for commercial fishing vessels."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from booklet.basics.arrays import Flags, Floats
from booklet.rules import imo_2008, imo_weather, inputs, uscg, working
from booklet.rules.book import Criterion, Input, RuleInputs, RuleSet
from booklet.rules.check import Check
from booklet.rules.clauses import GRAVITY, heel_under, positive_levers, resting_heel
from booklet.rules.working import Step, Term
from booklet.statics.curve import RightingCurve

_SCOPE = (
    "For fishing vessels of 79 ft (24 m) and over without a load line, built or converted since "
    "15 September 1991."
)
# The heel to which each of 28.570's three ways asks for positive GZ.
_EARLY_PEAK = "170.173(c)"
_RANGE = {"standard": 60, "hatches shut": 50, _EARLY_PEAK: 50}

_NOMINAL = Term("Vs", "Nominal speed of the wind", "m/s")
_STRIP_HEIGHTS = Term("hi", "Height above the water of the centroid of each level strip", "m")
_STRIP_AREAS = Term("Ai", "Area of that strip of the side view, with the deck load", "m²")
_SPEEDS = Term(
    "Vi",
    "Speed of the wind on it",
    "m/s",
    "Vs·(0.127·ln(hi) + 0.772)",
    "Vs·(0.127·ln(0.3048·hi) + 0.772)",
)
_GUST_MOMENT = Term(
    "M",
    "Moment of the gust",
    "t·m",
    "1.113·Σ(Vi²·Ai·(hi + d / 2)) / 9810",
    "1.113·Σ(Vi²·Ai·(hi + d / 2)) / 107290",
)
_GUST_LEVER = Term("l", "Lever of the gust", "m", "M / Δ")


def _righting_energy(given: RuleInputs) -> tuple[Criterion, ...]:
    """46 CFR 28.570."""
    way = given["energy_method"]
    curve = uscg.paragraph_c() if way == _EARLY_PEAK else imo_2008.general_criteria("28.570", 0.35)
    check = partial(positive_levers, until=_RANGE[way])
    title = "Angle of vanishing stability"
    return (*curve, Criterion("range", check, "28.570", title, suffers_flooding=True))


def _late_peak(curve: RightingCurve, given: RuleInputs) -> Mapping[str, Flags]:
    late = (given["energy_method"] == _EARLY_PEAK) & (curve.angle_of_greatest_lever() > 30)
    return {"170.173(c) is meant for curves that peak by 30°, and this one peaks later": late}


RIGHTING_ENERGY = RuleSet(
    name="uscg-28.570",
    title="46 CFR 28.570: intact righting energy of fishing vessels",
    confirmation="checked",
    source=f"{uscg.CHECKED} Positive GZ is counted past downflooding: the section ends its areas "
    "there, and not its range.",
    scope=f"{_SCOPE} The shorter range with hatches shut is for those that stay shut at sea or "
    "cannot flood the hull progressively, with their spaces analysed flooded, which is not done "
    "here.",
    criteria=_righting_energy,
    inputs=(
        Input(
            "energy_method",
            "The method of meeting the section. The standard way asks positive GZ to 60°, and the "
            "other two to 50°",
            default="standard",
            choices=tuple(_RANGE),
        ),
    ),
    needs=("range",),
    has_short_range=True,
    cautions=_late_peak,
)


def _nominal_speed(given: RuleInputs) -> float:
    return 19.5 if given["route"] == "protected" else 26.0


def _wind_speeds(curve: RightingCurve, given: RuleInputs) -> Floats:
    """In m/s, as [curve, strip]. The profile reaches zero 2 mm above the water."""
    heights = np.maximum(curve.ship.strip_heights, 0.01)
    return _nominal_speed(given) * (0.127 * np.log(heights) + 0.772)


def gust_lever(curve: RightingCurve, given: RuleInputs) -> Floats:
    """46 CFR 28.575."""
    ship = curve.ship
    arms = ship.strip_heights + ship.draught[:, None] / 2
    moment = 1.113 * np.einsum(
        "ij,ij,ij->i", _wind_speeds(curve, given) ** 2, ship.strip_areas, arms
    )
    return moment / (1000 * GRAVITY * ship.displacement)


def _gust_steps(curve: RightingCurve, given: RuleInputs) -> Iterator[Step]:
    ship = curve.ship
    lever = gust_lever(curve, given)
    yield working.DISPLACEMENT, ship.displacement
    yield working.DRAUGHT, ship.draught
    yield working.WINDAGE, ship.windage_area
    yield working.WINDAGE_HEIGHT, ship.windage_height
    yield _NOMINAL, _nominal_speed(given)
    yield _STRIP_HEIGHTS, ship.strip_heights
    yield _STRIP_AREAS, ship.strip_areas
    yield _SPEEDS, _wind_speeds(curve, given)
    yield _GUST_MOMENT, lever * ship.displacement
    yield _GUST_LEVER, lever


def gust_heel(curve: RightingCurve, given: RuleInputs) -> Check:
    """46 CFR 28.575."""
    check = heel_under(curve, gust_lever(curve, given), 0, 14)
    return check.showing(lambda: _gust_steps(curve, given))


def gust_and_roll(curve: RightingCurve, given: RuleInputs) -> Check:
    """46 CFR 28.575. Unlike the IS Code, it rolls back from the heel of the gust itself."""
    lever = gust_lever(curve, given)
    heeled = curve.under(lever)
    at_rest = heeled.equilibrium_angle()

    def steps() -> Iterator[Step]:
        yield from _gust_steps(curve, given)
        yield resting_heel(0), at_rest
        yield from imo_weather.roll_steps(curve, given)

    start = at_rest - imo_weather.roll_angle(curve, given)
    return imo_weather.areas_under_gust(heeled, lever, start).showing(steps)


WIND_AND_ROLL = RuleSet(
    name="uscg-28.575",
    title="46 CFR 28.575: severe wind and roll for fishing vessels",
    confirmation="checked",
    source=f"{uscg.CHECKED} The wind profile is its metric one, on level strips of the side view. "
    "Where it differs from the IS Code's roll formula by an evident misprint (a block coefficient "
    "of 0.93 for 0.65, depth for draught), the IS Code is followed.",
    scope=f"{_SCOPE} The roll formula comes from ships with B/d under 3.5, KG of 0.7 to 1.5 d, "
    "and roll periods under 20 s.",
    criteria=lambda given: (
        Criterion(
            "gust_heel",
            partial(gust_heel, given=given),
            "28.575",
            "Heel in a gust",
            is_monotone=True,
            suffers_flooding=True,
        ),
        imo_weather.after_rolling("gust_area", partial(gust_and_roll, given=given), "28.575"),
    ),
    inputs=(inputs.ROUTE, imo_weather.KEEL_AREA),
    needs=("form", "windage", "roll"),
    cautions=imo_weather.outside_roll_data,
)
