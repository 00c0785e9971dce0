"""The criterion that every heeling hazard shares: a limit on the angle of equilibrium."""

from functools import partial

import numpy as np

from booklet.rules.book import Criterion
from booklet.rules.check import Check, at_most
from booklet.rules.working import DECK_EDGE
from booklet.statics.curve import RightingCurve


def heel_limit(clause: str, title: str, max_heel: float, deck_dry: bool = True) -> Criterion:
    """The heel may not exceed `max_heel` degrees, nor the deck-edge angle if `deck_dry`."""
    check = partial(_heel, max_heel=max_heel, deck_dry=deck_dry)
    return Criterion("heel", check, clause, title, needs_heel=max_heel, is_monotone=True)


def _heel(curve: RightingCurve, max_heel: float, deck_dry: bool) -> Check:
    allowed = np.minimum(curve.ship.deck_edge_angle, max_heel) if deck_dry else max_heel
    check = at_most(allowed, curve.equilibrium_angle(), unit="°")
    return check.showing(lambda: [(DECK_EDGE, curve.ship.deck_edge_angle)] if deck_dry else [])
