"""Clauses that several rule books share, each with its own figures.

A heeling lever is `lever` × cos(heel) ** `power`, in metres.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from booklet.basics.arrays import Floats, floats
from booklet.basics.units import METRES, TONNES
from booklet.rules import working
from booklet.rules.book import Criterion
from booklet.rules.check import Check, Diagram, all_of, at_least, at_most
from booklet.rules.working import Step, Term, area_of
from booklet.statics.curve import LAST_HEEL, RightingCurve

GRAVITY = 9.81  # m/s², as the IS Code has it
KNOT = 1852 / 3600  # m/s
FOOT, LONG_TON = METRES["ft"], TONNES["LT"]
METRE_DEGREE = np.pi / 180  # m·rad

PRESSURE = Term("P", "Wind pressure", "t/m²")
WIND_MOMENT = Term("M", "Moment of the wind", "t·m", "P·A·Z")
HALF_FREEBOARD = Term("θf", "Heel that immerses half the least freeboard", "°", "atan(f / B)")
TURNING_ARM = Term("z", "From half the draught to G", "m", "abs(KG − d / 2)")
AREA = Term("S", "Area under GZ", "m·rad", rounding="down")
AREA_LEFT = Term(
    "b",
    "Area between GZ and the lever, from where they cross to the least of their second crossing, "
    "downflooding and the rule's last heel",
    "m·rad",
    rounding="down",
)
GZ_AT_LIMIT = Term("GZθ", "GZ at θ", "m", rounding="down")
_GM_NEEDED = Term("GMr", "GM required", "m", "M / (Δ·tan(θ))")
_LAWS = "is the same at every heel", "falls with the cosine of the heel"


def positive(values: ArrayLike) -> Floats:
    """NaN in place of zero or less: a formula that divides by a lost freeboard must not pass."""
    return np.where(floats(values) > 0, values, np.nan)


def tangent(degrees: ArrayLike) -> Floats:
    return np.tan(np.radians(floats(degrees)))


def half_freeboard_angle(curve: RightingCurve) -> Floats:
    """The heel that immerses half the least freeboard, at the greatest breadth."""
    return np.degrees(np.arctan(curve.ship.least_freeboard / curve.ship.breadth))


def wind_moment(curve: RightingCurve, pressure: Floats | float) -> Floats:
    """In t·m, for a pressure in t/m²."""
    return pressure * curve.ship.windage_area * curve.ship.wind_arm


def turning_arm(curve: RightingCurve) -> Floats:
    """From half the draught to G. With G below that the heel is into the turn, and as great."""
    return np.abs(curve.ship.kg - curve.ship.draught / 2)


def windage_steps(curve: RightingCurve) -> Iterator[Step]:
    yield working.DISPLACEMENT, curve.ship.displacement
    yield working.DRAUGHT, curve.ship.draught
    yield working.WINDAGE, curve.ship.windage_area
    yield working.WINDAGE_HEIGHT, curve.ship.windage_height
    yield working.WIND_ARM, curve.ship.wind_arm


def half_freeboard_steps(curve: RightingCurve) -> Iterator[Step]:
    yield working.LEAST_FREEBOARD, curve.ship.least_freeboard
    yield working.BREADTH, curve.ship.breadth
    yield HALF_FREEBOARD, half_freeboard_angle(curve)


def turning_steps(curve: RightingCurve) -> Iterator[Step]:
    yield working.WATERLINE, curve.ship.length_waterline
    yield working.DRAUGHT, curve.ship.draught
    yield working.FLUID_KG, curve.ship.kg
    yield TURNING_ARM, turning_arm(curve)


def limiting_heel(formula: str) -> Term:
    return replace(working.LIMITING_HEEL, formula=formula)


def resting_heel(power: int) -> Term:
    law = _LAWS[power] if power < 2 else f"falls with the cosine of the heel to the power {power}"
    return Term("φ0", f"Heel at which GZ equals the lever, which {law}", "°", rounding="up")


def area_step(
    term: Term, curve: RightingCurve, start: ArrayLike, end: ArrayLike, area: Floats
) -> Step:
    """The ordinates of `curve.area(start, end)`, which stops at the curve's own end."""
    first, last = (np.minimum(floats(heel), curve.end) for heel in (start, end))
    return term, area_of(curve.ordinate, first, last, area)


def area_between(curve: RightingCurve, start: ArrayLike, end: ArrayLike, least: ArrayLike) -> Check:
    """The area under GZ between two heels, or up to downflooding."""
    area = curve.area(start, end)
    check = at_least(least, area, unit="m·rad")
    return check.showing(lambda: [area_step(AREA, curve, start, end, area)])


def heel_under(curve: RightingCurve, lever: Floats, power: int, allowed: ArrayLike) -> Check:
    """The caller shows the working of the lever."""
    heel = curve.under(lever, power).equilibrium_angle()
    return at_most(allowed, heel, unit="°").showing(lambda: [(resting_heel(power), heel)])


def gm_against(curve: RightingCurve, moment: Floats | float, heel: Floats) -> Check:
    """The GM at which a moment in t·m heels the vessel that far."""
    needed = moment / (curve.ship.displacement * positive(tangent(heel)))
    return at_least(needed, curve.gm, unit="m").showing(
        lambda: [
            (working.MOMENT, moment),
            (working.DISPLACEMENT, curve.ship.displacement),
            (working.LIMITING_HEEL, heel),
            (_GM_NEEDED, needed),
        ]
    )


def residual_area(
    curve: RightingCurve, lever: Floats, power: int, last: ArrayLike, least: ArrayLike
) -> Check:
    """The area above the lever, from equilibrium to `last`, flooding or the second crossing."""
    heeled = curve.under(lever, power)
    crossing = heeled.equilibrium_angle()
    end = np.maximum(np.minimum(np.minimum(heeled.vanishing_angle(), curve.end), last), crossing)
    diagram = Diagram(lever, power, crossing, crossing, end)
    area = heeled.area(crossing, end)
    return at_least(least, area, unit="m·rad", diagram=diagram).showing(
        lambda: [(resting_heel(power), crossing), area_step(AREA_LEFT, heeled, crossing, end, area)]
    )


def area_to_peak(curve: RightingCurve, least: float, last: float = LAST_HEEL) -> Check:
    """The area to the least of greatest GZ, flooding and `last`."""
    end = np.minimum(curve.angle_of_greatest_lever(), last)
    return area_between(curve, 0, end, least)


def area_to_early_peak(curve: RightingCurve, at_30: float, per_degree: float) -> Check:
    """The area to greatest GZ or 30°, of which more is asked the earlier the peak comes."""
    end = np.minimum(curve.angle_of_greatest_lever(), 30)
    least = at_30 + per_degree * (30 - end)

    def steps() -> Iterator[Step]:
        formula = "{:.4g} + {:.3g}·(30 − min(φm, 30))"
        in_feet = formula.format(*np.degrees([at_30, per_degree]) / FOOT)
        yield working.PEAK, curve.angle_of_greatest_lever()
        yield (
            Term("Sr", "Area required", "m·rad", formula.format(at_30, per_degree), in_feet),
            least,
        )

    return area_between(curve, 0, end, least).showing(steps)


def positive_levers(curve: RightingCurve, until: float) -> Check:
    """A set that uses this needs "range". Levers that are positive only past `until` fail it."""
    has_risen = curve.levers.first_rise() < until
    return at_least(until, np.where(has_risen, curve.vanishing_angle(), np.nan), unit="°")


def to_the_peak(
    name: str,
    check: Callable[[RightingCurve], Check],
    clause: str,
    title: str,
    last: float,
    has_alternatives: bool = False,
) -> Criterion:
    """A criterion that measures up to greatest GZ, but no further than `last`.

    It depends on the shape of the curve up to there, and on a later peak staying later.
    """
    beyond = last if last < LAST_HEEL else None
    return Criterion(
        name,
        check,
        clause,
        title,
        peak_beyond=beyond,
        shape_until=last,
        needs_heel=min(last, 40),
        has_alternatives=has_alternatives,
    )


def early_peak_area(clause: str, at_30: float, per_degree: float) -> Criterion:
    check = partial(area_to_early_peak, at_30=at_30, per_degree=per_degree)
    return to_the_peak("area_to_peak", check, clause, "Area to greatest GZ or 30°", 30)


def met_together(curve: RightingCurve, criteria: Iterable[Criterion]) -> Check:
    """Several criteria as one of the alternatives that a rule offers."""
    return all_of({one.title: one.check(curve) for one in criteria})
