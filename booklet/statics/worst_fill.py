"""What a tank costs beyond its real liquid, where the rules count it at its greatest.

The vessel is heeled with the liquid that is really aboard, whose shift gives a heeling moment
M(φ, fill). The rules want the greatest that the tank can give, and accept the real shift in place
of the upright inertia (IS Code B 3.1.9; 46 CFR 28.540(c)). So GZ is lowered by a further

    [max over all fills f of M(φ, f)  −  M(φ, fill)] / Δ,

which is never negative. Upright, its slope brings the correction to GM up to the tank's greatest
free-surface moment.
"""

from weakref import WeakKeyDictionary

import numpy as np

from booklet.basics.arrays import Floats
from booklet.geometry.solid import Solid
from booklet.model.tank import Tank
from booklet.model.vessel import Vessel
from booklet.statics.cubics import Cubics
from booklet.statics.curve import LAST_HEEL
from booklet.statics.liquid_tables import Placing, placing_for
from booklet.statics.sweep import HEEL_STEP, PORT, STARBOARD
from booklet.statics.tanks import FILLS, greatest_free_surface_moment, heeling_moments
from booklet.statics.weights import Weights

_HEELS = np.arange(0.0, LAST_HEEL + 1, HEEL_STEP)
# In a large batch the real liquid is placed at multiples of this heel, with a cubic between them.
_FINEST_STEP = HEEL_STEP / 4
_WORST_BY_SHAPE = WeakKeyDictionary[Solid, Cubics]()


def worst_fill_levers(
    vessel: Vessel, weights: Weights, sides: Floats, pitches: Floats, heels: Floats
) -> Cubics:
    """The further loss of GZ in metres, for each case, at `heels` in degrees from 0 upward.

    `pitches` are those of the upright vessel, in radians.
    """
    moments, rates = np.zeros((2, len(sides), len(heels)))
    placing = placing_for(len(sides))
    steps = heels / _FINEST_STEP
    placed = (
        heels if placing == "cut" else _FINEST_STEP * np.union1d(np.floor(steps), np.ceil(steps))
    )
    for number in np.flatnonzero(weights.at_greatest.any(axis=0)):
        tank = vessel.tank_groups[number]
        counted = weights.at_greatest[:, number]
        worst = _worst_shift(tank).at(heels).rows((sides == PORT).astype(np.intp))
        more = worst.values * counted[:, None]
        more_rate = worst.slopes * counted[:, None]
        moving = counted & tank.is_slack(weights.liquids[:, number])
        if moving.any():
            fills = weights.liquids[moving, number] / tank.capacity
            real = _shift(tank, fills, pitches[moving], sides[moving], placed, placing).at(heels)
            more[moving] -= real.values
            more_rate[moving] -= real.slopes
        # The real fill can be a little worse than the worst of those tried, and then it stands.
        more_rate[:, 1:] *= more[:, 1:] > 0
        more_rate[:, 0] = np.maximum(more_rate[:, 0], 0)
        more[:, 0] = 0
        moments += np.maximum(more, 0)
        rates += more_rate
    displacement = weights.displacement[:, None]
    return Cubics(heels, moments / displacement, rates / displacement)


def level_shift(tank: Tank, fill: float | None) -> Cubics:
    """M(φ, fill) at level trim in t·m, to starboard and to port. None is the worst fill."""
    if fill is None:
        return _worst_shift(tank)
    return _shift(tank, np.full(2, fill), np.zeros(2), np.array([STARBOARD, PORT]), _HEELS, "cut")


def _worst_shift(tank: Tank) -> Cubics:
    """The greatest M(φ, f) at level trim, in t·m: one curve to starboard, and one to port."""
    assert tank.solid
    if tank.solid not in _WORST_BY_SHAPE:
        sides = np.repeat([STARBOARD, PORT], len(FILLS))
        shift = _shift(tank, np.tile(FILLS, 2), np.zeros(len(sides)), sides, _HEELS, "cut")
        moments = shift.values.reshape(2, len(FILLS), -1)
        worst = moments.argmax(axis=1, keepdims=True)
        values = np.take_along_axis(moments, worst, axis=1)[:, 0]
        slopes = np.take_along_axis(shift.slopes.reshape(moments.shape), worst, axis=1)[:, 0]
        slopes[:, 0] = np.radians(greatest_free_surface_moment(tank))
        # It is kept for a liquid of unit density, since it is the shape that is the key.
        density = tank.mass_per_volume
        _WORST_BY_SHAPE[tank.solid] = Cubics(_HEELS, values / density, slopes / density)
    unit = _WORST_BY_SHAPE[tank.solid]
    return Cubics(_HEELS, unit.values * tank.mass_per_volume, unit.slopes * tank.mass_per_volume)


def _shift(
    tank: Tank, fills: Floats, pitches: Floats, sides: Floats, heels: Floats, placing: Placing
) -> Cubics:
    """M(φ, fill) towards the low side, for each case."""
    moments, rates = heeling_moments(
        tank, fills, pitches, np.outer(sides, np.radians(heels)), placing
    )
    return Cubics(heels, moments * sides[:, None], np.radians(rates))
