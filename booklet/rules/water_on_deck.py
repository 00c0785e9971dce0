"""Water trapped in a deck well: 46 CFR 28.565, and the Torremolinos guidance that it follows."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from booklet.basics.arrays import Floats
from booklet.rules import working
from booklet.rules.book import Criterion, Input, RuleSet
from booklet.rules.check import Check, Diagram, at_least
from booklet.rules.working import Step, Term, area_of
from booklet.statics.cubics import through
from booklet.statics.curve import RightingCurve
from booklet.statics.particulars import WATER_HEELS

_ASSUMED = (
    "The lever is that of all the water in the well, about G, up to the heel at which the top of "
    "the bulwark goes under, and nothing beyond. For a vessel that is given only by its tables, "
    "that heel is not known and the lever runs on. The deck is taken as flat from side to side, "
    "with nothing standing on it."
)
# Upright, both levers are zero but for rounding, in metres.
_ROUNDING = 1e-9
# The heels at which the working tabulates the water. Each is one of `WATER_HEELS`.
_SHOWN = np.isin(WATER_HEELS, (0, 2, 4, 6, 8, 10, 13, 16, 20, 24, 30, 36, 40))

_FACTOR = Term("K", "Factor on the water's static moment")
_BULWARK = Term("φb", "Heel at which the top of the bulwark goes under, and the lever ends", "°")
_HEEL = Term("φ", "Heel", "°")
_WATER = Term("w", "Sea water in the well, to the bulwark's lowest point, at the upright trim", "t")
_ARM = Term("y", "Level distance from G to the centre of that water", "m")
_LEVER = Term("lw", "Heeling lever of the water", "m", "K·w·y / Δ")
_AREA_A = Term("a", "Area between lw and GZ, from upright to where they cross", "m·rad")
_UNDER_WATER = Term("b1", "Area between GZ and lw, from there to the lever's end", "m·rad")
_BEYOND = Term("b2", "Area under GZ, from the lever's end to 40° or downflooding", "m·rad")
_AREA_B = Term("b", "Area in reserve", "m·rad", "b1 + b2", rounding="down")


def residual_energy(curve: RightingCurve, factor: float = 1.0) -> Check:
    """46 CFR 28.565: area b, from the crossing to 40° or downflooding, is at least area a."""
    water, gz = curve.water, curve.levers.values_at(WATER_HEELS)
    levers = factor * water.share * (water.from_buoyancy + gz)
    heeling, end = through(WATER_HEELS, levers), np.minimum(curve.end, 40)
    crossing = np.minimum(
        through(WATER_HEELS, gz - levers - _ROUNDING).first_rise(),
        np.maximum(water.bulwark_angle, curve.levers.first_rise()),
    )
    crossing = np.minimum(crossing, end)

    def surplus(to: Floats) -> Floats:
        return curve.area(0, to) - np.radians(heeling.integral(np.minimum(to, water.bulwark_angle)))

    a = -surplus(crossing)
    b = np.where((end > 0) & np.isfinite(curve.area(0, 40)), surplus(end) + a, np.nan)
    upright = np.zeros(len(end))
    diagram = Diagram(upright, 0, upright, crossing, end, (heeling, water.bulwark_angle))

    def steps() -> Iterator[Step]:
        def left(heel: Floats) -> Floats:
            return curve.ordinate(heel) - heeling.value(heel)

        def short(heel: Floats) -> Floats:
            return heeling.value(heel) * (heel <= water.bulwark_angle) - curve.ordinate(heel)

        spilt = np.clip(water.bulwark_angle, crossing, end)
        yield working.DISPLACEMENT, water.displacement
        yield _FACTOR, factor
        yield _BULWARK, water.bulwark_angle
        yield _HEEL, np.tile(WATER_HEELS[_SHOWN], (len(end), 1))
        yield _WATER, water.share[:, _SHOWN] * water.displacement[:, None]
        yield _ARM, (water.from_buoyancy + gz)[:, _SHOWN]
        yield _LEVER, levers[:, _SHOWN]
        yield _AREA_A, area_of(short, 0, crossing, a)
        yield _UNDER_WATER, area_of(left, crossing, spilt, surplus(spilt) + a)
        yield _BEYOND, area_of(curve.ordinate, spilt, end, curve.area(spilt, end))
        yield _AREA_B, b

    return at_least(a, b, unit="m·rad", diagram=diagram).showing(steps)


def _criteria(clause: str, factor: float) -> tuple[Criterion, ...]:
    check, title = partial(residual_energy, factor=factor), "Water on deck: area b against a"
    return (Criterion("water_on_deck", check, clause, title, needs_heel=40, is_linear=True),)


UNITED_STATES = RuleSet(
    name="uscg-28.565",
    title="46 CFR 28.565: water on deck of fishing vessels",
    confirmation="checked",
    source=f"Checked against a copy of the eCFR, whose figure was not seen. {_ASSUMED}",
    scope="For fishing vessels of 79 ft (24 m) and over that have bulwarks, except on protected "
    "waters. The deck well must be described.",
    criteria=lambda _: _criteria("28.565", 1.0),
    needs=("well",),
)

TORREMOLINOS = RuleSet(
    name="imo-water-on-deck",
    title="Torremolinos Protocol, guidance to regulation III/6: water on deck",
    confirmation="checked",
    source="Checked against Spain's Real Decreto 543/2007, annex II, and 46 CFR 28.565, which "
    "have the same criterion with no factor K; not against the IMO's own publication. When a "
    f"greater K may be asked is not confirmed against the text. {_ASSUMED}",
    scope="Written for fishing vessels, and can be added to any set. The deck well must be "
    "described.",
    criteria=lambda given: _criteria("III/6", given["water_factor"]),
    inputs=(
        Input(
            "water_factor",
            "K, by which the water's static moment is multiplied. An authority may ask for more "
            "where the deck edge goes under before 10 to 15°",
            default=1.0,
        ),
    ),
    needs=("well",),
)
