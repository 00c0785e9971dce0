"""The IMO International Code on Intact Stability, 2008 (resolution MSC.267(85))."""

from booklet.afloat.curve import RightingCurve
from booklet.rules.book import Criterion, RuleSet
from booklet.rules.check import Check, at_least


def area_0_30(curve: RightingCurve) -> Check:
    """IS Code 2008, A 2.2.1."""
    return at_least(0.055, curve.area(0, 30), unit="m·rad")


def area_0_40(curve: RightingCurve) -> Check:
    """IS Code 2008, A 2.2.1."""
    return at_least(0.090, curve.area(0, 40), unit="m·rad")


def area_30_40(curve: RightingCurve) -> Check:
    """IS Code 2008, A 2.2.1."""
    return at_least(0.030, curve.area(30, 40), unit="m·rad")


def gz_30(curve: RightingCurve) -> Check:
    """IS Code 2008, A 2.2.2."""
    return at_least(0.20, curve.greatest_lever(beyond=30), unit="m")


def angle_of_max_gz(curve: RightingCurve) -> Check:
    """IS Code 2008, A 2.2.3."""
    return at_least(25, curve.angle_of_greatest_lever(), unit="°")


def gm(curve: RightingCurve) -> Check:
    """IS Code 2008, A 2.2.4."""
    return at_least(0.15, curve.gm, unit="m")


GENERAL = RuleSet(
    name="imo-general",
    title="IMO Intact Stability Code 2008, part A 2.2: general criteria",
    confirmation="checked",
    source="Figures checked against Division 211 of the French ship safety regulations, which "
    "adopts them; not against the IMO's own publication.",
    scope="Written for cargo and passenger ships of 24 m and over. Whether it suits a smaller "
    "vessel is for her authority to say.",
    criteria=lambda _: (
        Criterion("area_0_30", area_0_30, "A 2.2.1", "Area under GZ to 30°", needs_heel=30),
        Criterion(
            "area_0_40", area_0_40, "A 2.2.1", "Area under GZ to 40° or flooding", needs_heel=40
        ),
        Criterion(
            "area_30_40", area_30_40, "A 2.2.1", "Area from 30° to 40° or flooding", needs_heel=40
        ),
        Criterion("gz_30", gz_30, "A 2.2.2", "Greatest GZ at 30° or more", needs_heel=30),
        Criterion(
            "angle_of_max_gz",
            angle_of_max_gz,
            "A 2.2.3",
            "Angle of greatest GZ",
            peak_beyond=25,
            needs_heel=25,
            advice="A catamaran or a very broad hull reaches its greatest GZ early. Such vessels "
            "are judged by other criteria, such as the multihull set of the UK Workboat Code "
            "(12B.3.9) or the supply-vessel set of the IS Code (B 2.4.5), which this version "
            "does not calculate.",
        ),
        Criterion("gm", gm, "A 2.2.4", "Upright GM"),
    ),
)
