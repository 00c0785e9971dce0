"""The heeling moments of liquids, from which a reader can add up a condition's "liquids' shift"."""

import math
from collections.abc import Iterator, Sequence

from booklet.loading.breakdown import TABULATED_HEELS
from booklet.results.model import LiquidMoments, Result
from booklet.statics.weights import loaded_weights
from booklet.statics.worst_fill import level_shift


def liquid_moments(modes: Sequence[Result]) -> tuple[LiquidMoments, ...]:
    """One for each shaped tank, at each fill at which some condition counts it."""
    tanks = modes[0].vessel.tank_groups
    found = []
    for number, share in sorted({one for mode in modes for one in _counted(mode)}):
        tank = tanks[number]
        shift = level_shift(tank, share or None)
        upright = math.degrees(shift.slopes[0, 0])
        starboard, port = map(tuple, shift.values_at(TABULATED_HEELS).tolist())
        found.append(LiquidMoments(tank.name, 100 * share or None, upright, starboard, port))
    return tuple(found)


def _counted(result: Result) -> Iterator[tuple[int, float]]:
    """Each tank's number and its share of being full. Zero stands for its worst fill."""
    vessel = result.vessel
    weights = loaded_weights(vessel, [condition.loading for condition in result.conditions])
    for number, tank in enumerate(vessel.tank_groups):
        masses = weights.liquids[:, number]
        at_greatest = weights.at_greatest[:, number]
        if at_greatest.any():
            yield number, 0.0
        for mass in masses[tank.is_slack(masses) & ~at_greatest].tolist():
            yield number, round(mass / tank.capacity, 3)
