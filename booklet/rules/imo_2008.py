"""The IMO International Code on Intact Stability, 2008 (resolution MSC.267(85)), part A 2.2.

Most other rule books repeat these clauses, so each takes its figure as an argument.
"""

from functools import partial

from booklet.rules.book import Criterion, RuleSet
from booklet.rules.check import Check, at_least
from booklet.rules.clauses import area_between
from booklet.statics.curve import RightingCurve

_EARLY_PEAK = (
    "A catamaran or a very broad hull reaches its greatest GZ early. Such vessels are judged by "
    "other criteria: uk-workboat-multihull, imo-offshore-supply, nscv-5a and uscg-170.173 allow "
    "a peak at 15°, and rahola sets no angle. Ask the authority which it accepts."
)


def area_0_30(clause: str = "A 2.2.1", least: float = 0.055) -> Criterion:
    """IS Code 2008, A 2.2.1."""
    check = partial(area_between, start=0, end=30, least=least)
    return Criterion(
        "area_0_30", check, clause, "Area under GZ to 30°", needs_heel=30, is_linear=True
    )


def area_0_40(clause: str = "A 2.2.1", least: float = 0.090) -> Criterion:
    """IS Code 2008, A 2.2.1."""
    check = partial(area_between, start=0, end=40, least=least)
    return Criterion(
        "area_0_40",
        check,
        clause,
        "Area under GZ to 40° or downflooding",
        needs_heel=40,
        is_linear=True,
    )


def area_30_40(clause: str = "A 2.2.1", least: float = 0.030) -> Criterion:
    """IS Code 2008, A 2.2.1."""
    check = partial(area_between, start=30, end=40, least=least)
    return Criterion(
        "area_30_40",
        check,
        clause,
        "Area from 30° to 40° or downflooding",
        needs_heel=40,
        is_linear=True,
    )


def gz_30(clause: str = "A 2.2.2", least: float = 0.20) -> Criterion:
    """IS Code 2008, A 2.2.2."""

    def check(curve: RightingCurve) -> Check:
        return at_least(least, curve.greatest_lever(beyond=30), unit="m")

    return Criterion(
        "gz_30",
        check,
        clause,
        "Greatest GZ at 30° or more",
        needs_heel=30,
        is_monotone=True,
        suffers_flooding=True,
    )


def angle_of_max_gz(clause: str = "A 2.2.3", least: float = 25) -> Criterion:
    """IS Code 2008, A 2.2.3."""
    return Criterion(
        "angle_of_max_gz",
        lambda curve: at_least(least, curve.angle_of_greatest_lever(), unit="°"),
        clause,
        "Angle of greatest GZ",
        peak_beyond=least,
        needs_heel=least,
        advice=_EARLY_PEAK if least >= 25 else "",
        is_monotone=True,
        suffers_flooding=True,
    )


def gm(clause: str = "A 2.2.4", least: float = 0.15) -> Criterion:
    """IS Code 2008, A 2.2.4."""
    return Criterion(
        "gm",
        lambda curve: at_least(least, curve.gm, unit="m"),
        clause,
        "Upright GM",
        is_linear=True,
    )


def general_criteria(clause: str, least_gm: float) -> tuple[Criterion, ...]:
    """The six clauses of A 2.2, as another rule repeats them under its own number."""
    same = area_0_30, area_0_40, area_30_40, gz_30, angle_of_max_gz
    return (*(criterion(clause) for criterion in same), gm(clause, least_gm))


GENERAL = RuleSet(
    name="imo-general",
    title="IMO Intact Stability Code 2008, part A 2.2: general criteria",
    confirmation="checked",
    source="Figures checked against Division 211 of the French ship safety regulations, which "
    "adopts them; not against the IMO's own publication.",
    scope="Written for cargo and passenger ships of 24 m and over. Whether it suits a smaller "
    "vessel is for the authority to say.",
    criteria=lambda _: (area_0_30(), area_0_40(), area_30_40(), gz_30(), angle_of_max_gz(), gm()),
)
