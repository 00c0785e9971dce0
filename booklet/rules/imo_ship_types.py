"""The IS Code's criteria for passenger ships, fishing vessels, supply vessels and pontoons."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from booklet.basics.arrays import Flags, Floats
from booklet.rules import imo_2008, imo_weather, inputs, working
from booklet.rules.book import Criterion, RuleInputs, RuleSet
from booklet.rules.check import Check, at_least
from booklet.rules.clauses import (
    GRAVITY,
    KNOT,
    area_to_peak,
    early_peak_area,
    half_freeboard_angle,
    half_freeboard_steps,
    heel_under,
    to_the_peak,
    turning_arm,
    turning_steps,
)
from booklet.rules.working import Step, Term
from booklet.statics.curve import LAST_HEEL, RightingCurve

# Table 2.1.4.2: pascals against the height of the windage's centre above the water.
_FISHING_PRESSURE = (1, 2, 3, 4, 5, 6), (316, 386, 429, 460, 485, 504)

SPEED = Term("V", "Speed", "kn")
_CROWD_MOMENT = Term("M", "Moment of the crowd", "t·m", "W·y")
_TURNING_LEVER = Term(
    "l", "Lever in the turn", "m", "0.2·(0.5144·V)²·z / (9.81·Lw)", "0.2·(1.688·V)²·z / (32.19·Lw)"
)
_STERN_FREEBOARD = Term("fr", "Freeboard required at the stern", "m", "0.005·L")
_RANGE_START = Term("φ0", "Heel at rest", "°")
_RANGE_END = Term(
    "φv", "Heel at which GZ vanishes, or downflooding if sooner", "°", rounding="down"
)


def crowding_heel(curve: RightingCurve, given: RuleInputs) -> Check:
    """IS Code 2008, A 3.1.1."""
    moment = inputs.passenger_tonnes(given) * given["crowd_offset"]
    lever = moment / curve.ship.displacement
    return heel_under(curve, lever, 1, 10).showing(
        lambda: [
            *inputs.passenger_steps(given),
            (inputs.CROWD_ARM, given["crowd_offset"]),
            (_CROWD_MOMENT, moment),
            (working.DISPLACEMENT, curve.ship.displacement),
            (working.LEVER, lever),
        ]
    )


def turning_heel(curve: RightingCurve, given: RuleInputs) -> Check:
    """IS Code 2008, A 3.1.2."""
    speed = given["service_speed"] * KNOT
    lever = 0.200 * speed**2 * turning_arm(curve) / (GRAVITY * curve.ship.length_waterline)
    return heel_under(curve, lever, 0, 10).showing(
        lambda: [(SPEED, given["service_speed"]), *turning_steps(curve), (_TURNING_LEVER, lever)]
    )


PASSENGER = RuleSet(
    name="imo-passenger",
    title="IMO Intact Stability Code 2008, part A 3.1: passengers crowding, and turning",
    confirmation="second-hand",
    source="Crowding checked against resolution A.749 (3.5.2). The turning moment is as Szozda "
    "quotes it from the Code. The crowd's lever falls with the cosine of the heel; the turning "
    "lever is held constant, and takes KG corrected for free surface.",
    scope="For passenger ships, in addition to parts A 2.2 and 2.3. The passengers' "
    "weight must be in the loading too, as a space: 1.0 m above the deck standing, 0.3 m above "
    "the seat seated.",
    criteria=lambda given: (
        Criterion(
            "crowding_heel",
            partial(crowding_heel, given=given),
            "A 3.1.1",
            "Heel with passengers to one side",
            needs_heel=10,
        ),
        Criterion(
            "turning_heel",
            partial(turning_heel, given=given),
            "A 3.1.2",
            "Heel in a turn",
            needs_heel=10,
        ),
    ),
    inputs=(
        inputs.PASSENGERS,
        inputs.passenger_mass(75.0),
        inputs.CROWD_OFFSET,
        inputs.SERVICE_SPEED,
    ),
    needs=("form",),
    crowd_density=4.0,
)

FISHING = RuleSet(
    name="imo-fishing",
    title="IMO Intact Stability Code 2008, part B 2.1.3: fishing vessels",
    confirmation="checked",
    source="Figures checked against Division 228 of the French ship safety regulations, which "
    "adopts them; not against the IMO's own publication.",
    scope="For decked seagoing fishing vessels, in place of part A 2.2. The GM of 0.35 m is that "
    "of a single-deck vessel; the reduction that an authority may allow others is not taken.",
    criteria=lambda _: imo_2008.general_criteria("B 2.1.3", least_gm=0.35),
)


def fishing_pressure(curve: RightingCurve) -> Floats:
    """IS Code 2008, B 2.1.4. In pascals."""
    return np.interp(curve.ship.windage_height, *_FISHING_PRESSURE)


def _outside_fishing_weather(curve: RightingCurve, given: RuleInputs) -> Mapping[str, Flags]:
    length = curve.ship.length_bp
    return {
        "the length is not 24 to 45 m": (length < 24) | (length > 45),
        **imo_weather.outside_roll_data(curve, given),
    }


FISHING_WEATHER = RuleSet(
    name="imo-fishing-weather",
    title="IMO Intact Stability Code 2008, part B 2.1.4: wind and rolling for fishing vessels",
    confirmation="recalled",
    source="The pressures are checked against Division 228 of the French ship safety regulations. "
    "The lengths for which they hold, 24 to 45 m, are not confirmed against the text. The rest "
    "is part A 2.3, checked against resolution A.749 (3.2) and Spain's Real Decreto 543/2007.",
    scope="For fishing vessels of 24 to 45 m, in addition to part B 2.1.3; longer ones use "
    "part A 2.3. The roll formula holds for B/d under 3.5, KG of 0.7 to 1.5 d, and roll periods "
    "under 20 s.",
    criteria=lambda given: imo_weather.weather_criteria(given, fishing_pressure, "B 2.1.4"),
    inputs=(imo_weather.KEEL_AREA,),
    needs=("form", "windage", "roll"),
    cautions=_outside_fishing_weather,
)


def stern_freeboard(curve: RightingCurve) -> Check:
    """IS Code 2008, B 2.4.4 and B 2.8.6.2."""
    length = curve.ship.length_bp
    check = at_least(0.005 * length, curve.ship.stern_freeboard, unit="m")
    return check.showing(lambda: [(working.LENGTH, length), (_STERN_FREEBOARD, 0.005 * length)])


OFFSHORE_SUPPLY = RuleSet(
    name="imo-offshore-supply",
    title="IMO Intact Stability Code 2008, part B 2.4: offshore supply vessels",
    confirmation="recalled",
    source="The figures for the curve are checked against Division 228 of the French ship safety "
    "regulations, which has the same set, and the lengths against resolution A.749 (4.5.1). Only "
    "the stern freeboard of 0.005 L is not confirmed against the text. L is taken between "
    "perpendiculars.",
    scope="For supply vessels of 24 to 100 m whose form makes part A 2.2 impracticable, in its "
    "place.",
    criteria=lambda _: (
        early_peak_area("B 2.4.5", at_30=0.055, per_degree=0.001),
        imo_2008.area_30_40("B 2.4.5"),
        imo_2008.gz_30("B 2.4.5"),
        imo_2008.angle_of_max_gz("B 2.4.5", 15),
        imo_2008.gm("B 2.4.5"),
        Criterion(
            "stern_freeboard", stern_freeboard, "B 2.4.4", "Freeboard at the stern", is_linear=True
        ),
    ),
    needs=("form",),
    cautions=lambda curve, _: {
        "the length is not 24 to 100 m": (curve.ship.length_bp < 24) | (curve.ship.length_bp > 100)
    },
)


def pontoon_area(curve: RightingCurve) -> Check:
    """IS Code 2008, B 2.2.4."""
    return area_to_peak(curve, 0.08)


def pontoon_wind_heel(curve: RightingCurve) -> Check:
    """IS Code 2008, B 2.2.4."""

    def steps() -> Iterator[Step]:
        yield from imo_weather.steady_lever_steps(curve, 540)
        yield from half_freeboard_steps(curve)

    lever = imo_weather.steady_lever(curve, 540)
    return heel_under(curve, lever, 0, half_freeboard_angle(curve)).showing(steps)


def pontoon_range(curve: RightingCurve) -> Check:
    """IS Code 2008, B 2.2.4. From the heel at rest to that of vanishing GZ or downflooding."""
    end = np.minimum(curve.vanishing_angle(), curve.end)
    start = curve.equilibrium_angle()
    check = at_least(20, end - start, unit="°")
    return check.showing(lambda: [(_RANGE_START, start), (_RANGE_END, end)])


PONTOON = RuleSet(
    name="imo-pontoon",
    title="IMO Intact Stability Code 2008, part B 2.2: pontoons",
    confirmation="recalled",
    source="The area, the wind and the range are from a secondary source. The "
    "proportions that make a pontoon, and that a range of 20° is asked only up to 100 m, are not "
    "confirmed against the text; 20° is asked here at any length. Half the freeboard is half of "
    "the least. Assumed, as the safe reading: the range ends at downflooding.",
    scope="For unmanned, unpropelled pontoons with deck cargo only, a block coefficient of 0.9 or "
    "more, and a breadth of over three times the depth.",
    criteria=lambda _: (
        to_the_peak("area_to_peak", pontoon_area, "B 2.2.4", "Area to greatest GZ", LAST_HEEL),
        Criterion("wind_heel", pontoon_wind_heel, "B 2.2.4", "Heel in a steady wind"),
        Criterion("range", pontoon_range, "B 2.2.4", "Range of positive GZ", needs_heel=20),
    ),
    needs=("form", "windage"),
    cautions=lambda curve, _: {
        "the block coefficient is under 0.9": curve.ship.block_coefficient < 0.9,
        "the breadth is not over three times the depth": curve.ship.breadth <= 3 * curve.ship.depth,
    },
)
