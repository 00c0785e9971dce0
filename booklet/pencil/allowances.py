"""Choosing what to add to each load's height, so that one curve can stand for the whole surface.

A load aft that trims the vessel into a lower limit, or a stack that catches wind, costs more than
its height says. Left out of the heights, the worst of that must come off the curve for every
loading. A linear programme chooses the allowances a and a trial curve F(Δ) together. With B the
sheet's moment and `room` the true limiting moment less the true moment:

    B ≥ F for every trial loading that fails;
    F rises no faster than a deck load adds to B;
    F − B starts no greater than the true room, and the deck load uses up nearly as much of it.

The last is on average over the ordinary loadings, and sets the scale.

It minimises the share of their deck load that the ordinary loadings lose, plus a charge on each
allowance, so that a true height is kept wherever an allowance would win little.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from booklet.basics.arrays import Flags, Floats, floats
from booklet.basics.rounding import round_half_up, round_up
from booklet.pencil.grouping import Grouping, is_slight
from booklet.pencil.listed_limit import along
from booklet.pencil.trials import Trials, Weighed
from booklet.worksheet.model import Worksheet

_KNOTS = 14
# The programme starts with so many trials, and in each round adds those that it breaks most.
_AT_ONCE = 250
_ROUNDS = 8
_SCALE = 0.95
_FAR_OFF = 0.4
# The charge on the blank lines' allowance is low, so that they seldom drag the curve down.
_UNLISTED_CHARGE = 0.01
# A loading that has room to spare should keep this share of the KG of it, to pay for rounding.
_CLEAR = 0.05
# As multiples of the lightship's KG: the greatest allowance, and the least that a deck load is
# taken to cost for each tonne, when a loss of moment is turned into a loss of load.
_GREATEST = 6.0
_LEAST_COST = 0.3


@dataclass(frozen=True)
class Allowances:
    heights: tuple[float, ...]  # for each load, and last for the unlisted weights
    room: float  # the moment that the deck load of an ordinary loading uses up, on average


def allowances_for(
    sheet: Worksheet,
    grouping: Grouping,
    trials: Trials,
    charge: float,
    keeps_trim: bool,
    kept_part_way: float = 0.0,
) -> Allowances:
    """With `keeps_trim`, a rule shuts out the loadings that trim too much.

    An allowance must win the share `charge` of the moment that it moves when its load is full.

    Where trim or freeboard ends the deck load, and not KG, F can run along B with nothing to spare
    for rounding. `kept_part_way` is the share of its true room that a part-loaded deck should keep.
    """
    count = len(sheet.items) + 1
    ordinary = trials.is_ordinary
    true_heights = Allowances((0.0,) * count, np.inf)
    if not ordinary.any():
        return true_heights
    groups = [*grouping.lines, (count - 1,)]
    members = floats([[number in group for group in groups] for number in range(count)])
    knots = np.linspace(sheet.surface.displacements[0], sheet.surface.displacements[-1], _KNOTS)
    light_kg = sheet.lightship.kg

    def excess(loadings: Weighed, chosen: Flags) -> tuple[Floats, Floats]:
        """B − F, as factors of the unknowns (a up, a down, F) and a constant."""
        masses = loadings.masses[chosen] @ members
        curve = along(knots, np.eye(_KNOTS), loadings.displacement[chosen])
        return np.c_[masses, -masses, -curve], loadings.counted[chosen]

    rows = []
    for loadings in (trials.bare, trials.beyond):
        chosen = loadings.is_afloat & (loadings.is_in_trim | (not keeps_trim))
        factors, constant = excess(loadings, chosen & ~loadings.is_safe)
        rows.append((-factors, constant))
    every_trial = np.vstack([factors for factors, _ in rows])
    most = np.concatenate([most for _, most in rows])
    rows = []
    slopes = np.diff(np.eye(_KNOTS), axis=0) / np.diff(knots)[:, None]
    for number in grouping.deck:
        own = np.tile(members[number], (len(slopes), 1))
        rows.append((np.c_[-own, own, slopes], np.full(len(slopes), sheet.items[number].kg)))
    at_edge, edge_constant = excess(trials.edge, ordinary)
    when_bare, bare_constant = excess(trials.bare, ordinary)
    used = (trials.bare.room - trials.edge.room)[ordinary]
    on_deck = (trials.edge.displacement - trials.bare.displacement)[ordinary]
    costs = np.maximum(used, _LEAST_COST * light_kg * on_deck)
    costs = np.maximum(costs, max(costs.mean() / 6, 1e-3 * light_kg * sheet.lightship.capacity))
    scale = edge_constant - bare_constant - _SCALE * used
    rows.append(((when_bare - at_edge).mean(axis=0, keepdims=True), scale.mean(keepdims=True)))

    spare = bare_constant + trials.bare.room[ordinary]
    rows.append((-when_bare.mean(axis=0, keepdims=True), spare.mean(keepdims=True)))

    wanted = np.minimum(trials.edge.room, _CLEAR * light_kg * trials.edge.displacement)[ordinary]
    losing = [(at_edge, edge_constant + wanted)]
    if kept_part_way:
        factors, constant = excess(trials.part_way, ordinary)
        losing.append((factors, constant + kept_part_way * trials.part_way.room[ordinary]))
    with_losses = [
        [scipy.sparse.csr_array(factors), -scipy.sparse.eye_array(len(costs))]
        for factors, _ in losing
    ]
    loss_limits = -np.concatenate([constant for _, constant in losing])
    sizes = trials.bare.masses.max(axis=0) + trials.edge.masses.mean(axis=0)
    charges = charge * (sizes @ members) / costs.mean()
    charges[-1] *= _UNLISTED_CHARGE / charge
    losses = 1 / (costs * len(costs))
    most_off, most_on = np.transpose([_reach(sheet, grouping, group) for group in groups])
    bounds = [
        *((0, most) for most in [*most_on, *most_off]),
        *[(None, None)] * _KNOTS,
        *[(0, None)] * len(costs),
    ]
    held = np.arange(len(most)) % (len(most) // _AT_ONCE + 1) == 0
    weights = np.ones(len(costs))
    for count_done in range(_ROUNDS):
        upper = scipy.sparse.csr_array(
            np.vstack([every_trial[held], *(factors for factors, _ in rows)])
        )
        found = scipy.optimize.linprog(
            np.r_[charges, charges, np.zeros(_KNOTS), losses * weights],
            scipy.sparse.block_array([[upper, None], *with_losses]),
            np.concatenate([most[held], *(limit for _, limit in rows), loss_limits]),
            bounds=bounds,
        )
        if not found.success:
            return true_heights
        broken = every_trial @ found.x[: -len(costs)] - most
        # A loading can lose no more than all its deck load, so one that is far off counts for less.
        lost = (found.x[-len(costs) :] - wanted) / costs
        weights = 1 / np.maximum(lost / _FAR_OFF, 1)
        if count_done > 2 and broken.max(initial=0) < 0.002 * costs.mean():
            break
        held[np.argsort(-broken)[:_AT_ONCE]] = True
    up, down = found.x[: 2 * len(groups)].reshape(2, -1)
    *heights, unlisted = (members @ (up - down)).tolist()
    # The trials seldom have an unlisted weight at its very worst, and it costs the others nothing.
    rounded = *(round_half_up(height, 2) for height in heights), round_up(1.2 * unlisted, 1)
    return Allowances(rounded, float(costs.mean()))


def _reach(sheet: Worksheet, grouping: Grouping, group: Sequence[int]) -> tuple[float, float]:
    """The most that may be taken off a height, and the most that may be added.

    A load that helps the trim may count as lower than it is, but a deck load never does. A slight
    load keeps its true height: the trials are too few to show what it does.
    """
    greatest = _GREATEST * sheet.lightship.kg
    if group[0] in grouping.deck or group[0] == len(sheet.items):
        return 0.0, greatest
    if is_slight(sheet, group):
        return 0.0, 0.0
    return max(sheet.items[group[0]].kg, 0.0), greatest
