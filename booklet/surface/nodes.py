"""The limits at given displacements and LCGs, for each deck stack and each list.

A list λ needs G off the centreline by t = GM·tan λ. A lower G has a greater GM, so the same list
then hides more weight on one side. The search therefore moves G along a line that leans by λ, and
every KG on it is judged with the greatest offset that the list allows there.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from booklet.basics.arrays import Floats, Integers, floats, join, put
from booklet.hazards.corner_crowds import CornerCrowdHazard
from booklet.hazards.crowding import CrowdingHazard
from booklet.hazards.interface import STILL
from booklet.limiting.rulebook import Rulebook
from booklet.limiting.search import Scan, intervals_in, known_to_pass
from booklet.limiting.situations import Situations, situations_of
from booklet.model.space import exposures_at
from booklet.rules.book import Criterion
from booklet.statics.flotation import is_symmetric
from booklet.statics.sweep import PORT, STARBOARD
from booklet.statics.weights import solid_weights
from booklet.surface.axes import Axes
from booklet.surface.liquids import with_standing_liquids

_SCAN_STEPS = 12
_PRECISION = 1e-4
# In metres. With less GM than this, a list says nothing of where G is.
LEAST_GM = 0.02
# The limit falls by up to about this much for each metre that the LCG moves. It is ours.
_KG_PER_LCG = 0.5
# A node is floated again if the height at which G stood could cost more than this, in metres.
_REFLOAT = 0.002
_CASES_AT_ONCE = 1200


@dataclass(frozen=True, eq=False)
class Nodes:
    """One row for each node. NaN stands where no KG passes, or the vessel does not float."""

    kg_max: Floats  # [node, stack, list, criterion]
    kg_min: Floats  # [node, stack, list]; NaN too where the lowest KG tried passes
    km: Floats
    tcb: Floats
    pitches: Floats  # [node, least then greatest], as the vessel heels


def solve_nodes(
    rulebook: Rulebook, axes: Axes, displacements: Floats, columns: Floats, kg: Floats
) -> Nodes:
    """`kg` is a guess at each node's limit. G's height changes the trim a little, and so the curve.

    With G higher than it stood by δ, the vessel trims as if its LCG had moved by δ·tan θ. The limit
    is lowered by what that could cost, and a node where that is much is floated again.
    """
    found = _solved(rulebook, axes, displacements, columns, kg)
    better = _better_guess(found, kg)
    if (again := better != kg).any():
        kg = better
        put(found, again, _solved(rulebook, axes, displacements[again], columns[again], kg[again]))
    return replace(found, kg_max=found.kg_max - _cost_of_guess(found, kg))


def first_guess(rulebook: Rulebook, axes: Axes, displacements: Floats, columns: Floats) -> Floats:
    """The lightship's KG, or where that is too low, the limit with no stack and the least list."""
    kg = np.full(len(columns), rulebook.vessel.lightship.kg)
    least = replace(axes, stacks=axes.stacks[:1], lists=axes.lists[:1])
    return _better_guess(_solved(rulebook, least, displacements, columns, kg), kg)


def _better_guess(found: Nodes, kg: Floats) -> Floats:
    is_poor = np.nan_to_num(_cost_of_guess(found, kg)[:, :, 0].min(axis=2)).max(axis=1) > _REFLOAT
    return np.where(is_poor, np.fmax.reduce(found.kg_max[:, :, 0].min(axis=2), axis=1), kg)


def _cost_of_guess(found: Nodes, kg: Floats) -> Floats:
    per_metre = _KG_PER_LCG * np.abs(np.tan(found.pitches)).max(axis=1)
    above = np.maximum(found.kg_max - kg[:, None, None, None], 0)
    return per_metre[:, None, None, None] * above


def _solved(
    rulebook: Rulebook, axes: Axes, displacements: Floats, columns: Floats, kg: Floats
) -> Nodes:
    sides = sides_for(rulebook)
    each = len(axes.stacks) * len(sides)
    batches = np.array_split(np.arange(len(kg)), 1 + len(kg) * each // _CASES_AT_ONCE)
    return join(
        [_batch(rulebook, axes, sides, displacements[n], columns[n], kg[n]) for n in batches]
    )


def heel_nodes(
    rulebook: Rulebook, masses: Floats, lcg: Floats, kg: Floats, stacks: Floats, sides: Floats
) -> Situations:
    """Every argument is [case]."""
    vessel = rulebook.vessel
    weights = with_standing_liquids(vessel, solid_weights(masses, lcg, 0, kg))
    weights = replace(weights, exposures=exposures_at(vessel.spaces, stacks))
    return situations_of(rulebook, weights, sides, brief=True)


def _batch(
    rulebook: Rulebook,
    axes: Axes,
    sides: Floats,
    displacements: Floats,
    columns: Floats,
    guess: Floats,
) -> Nodes:
    shape = len(guess), len(axes.stacks), len(sides)
    node, stack, side = (index.ravel() for index in np.indices(shape))
    masses = displacements[node]
    kg = guess[node]
    lcg = axes.lcg(masses, columns[node])
    heeled = heel_nodes(rulebook, masses, lcg, kg, axes.stacks[stack], sides[side])
    curve = heeled.still.curve
    km = kg + curve.gm
    scan = Scan(axes.floor(masses), np.nan_to_num(km) - LEAST_GM, _SCAN_STEPS, np.zeros(len(kg)))
    criteria = list(rulebook.criteria.values())
    kg_max, kg_min = _with_lists(heeled, kg, criteria, scan, axes.lists[-1:], np.nan)
    if len(axes.lists) > 1:
        # A KG that passes with a list to either side passes with a smaller one, unless the
        # criterion has alternatives. So the smaller lists go on from where the greatest ended.
        known = known_to_pass(criteria, kg_max, kg_min)
        top, bottom = _with_lists(heeled, kg, criteria, scan, axes.lists[:-1], known)
        kg_max, kg_min = np.hstack([top, kg_max]), np.hstack([bottom, kg_min])
    kg_max[~(scan.ceiling > scan.floor)] = np.nan
    pitches = heeled.pitches.reshape(len(guess), -1)
    # Upright, GZ towards the low side is the distance from G to B. With G on the centreline that
    # is the TCB, which is positive to port.
    tcb = -sides[side] * STARBOARD * curve.levers.values[:, 0]
    return Nodes(
        kg_max=kg_max.reshape(*shape, *kg_max.shape[1:]).min(axis=2),
        kg_min=np.fmax.reduce(kg_min.reshape(*shape, *kg_min.shape[1:]), axis=(2, 4)),
        km=km.reshape(len(guess), -1).min(axis=1),
        tcb=tcb.reshape(len(guess), -1)[:, 0],
        pitches=np.nan_to_num(np.c_[pitches.min(axis=1), pitches.max(axis=1)]),
    )


def _with_lists(
    heeled: Situations,
    kg: Floats,
    criteria: Sequence[Criterion],
    scan: Scan,
    lists: Floats,
    passes_to: Floats | float,
) -> tuple[Floats, Floats]:
    """The highest and lowest KG, both [case, list, criterion], with a list of up to each tangent.

    A list towards the heel lowers every lever. One away from it raises them, but brings their peak
    earlier, so that is tried too for the criteria that depend on the curve's shape.
    """
    curve = heeled.of(STILL)[0].curve
    angles = np.arctan(lists)
    upright = curve.levers.values[:, 0]
    # The sheet works the list out from GM, and the crew see the true one. Take the greater offset.
    true_offsets = curve.levers.values_at(np.degrees(angles)).T / np.cos(angles)[:, None] - upright
    offsets = np.nan_to_num(np.maximum(np.outer(lists, curve.gm), true_offsets)).ravel()
    numbers, cases = np.divmod(np.arange(len(lists) * len(kg)), len(kg))
    known = np.broadcast_to(passes_to, (len(kg), 1, len(criteria)))[cases, 0]
    kg_max = np.full(known.shape, np.inf)
    kg_min = np.full(known.shape, np.nan)

    def search(way: int, rows: Integers, columns: list[int]) -> None:
        own = cases[rows]
        cells = rows[:, None], columns
        kg_max[cells], lowest = intervals_in(
            heeled,
            kg[own],
            [criteria[number] for number in columns],
            outboard=np.nan_to_num(upright[own]) + way * offsets[rows],
            precision=_PRECISION,
            scan=replace(scan.part(own), slant=way * lists[numbers[rows]]),
            highest=kg_max[cells],
            passes_to=known[cells],
            chosen=own,
        )
        kg_min[cells] = np.fmax(kg_min[cells], lowest)

    search(1, np.arange(len(cases)), list(range(len(criteria))))
    shaped = [
        n for n, one in enumerate(criteria) if (one.peak_beyond, one.shape_until) != (None, None)
    ]
    if shaped and lists.any():
        search(-1, np.flatnonzero(lists[numbers]), shaped)
    top, bottom = np.reshape([kg_max, kg_min], (2, len(lists), len(kg), -1)).swapaxes(1, 2)
    return top, bottom


def sides_for(rulebook: Rulebook) -> Floats:
    """One side serves for both only if the hull, its openings and its hazards are all mirrored."""
    vessel = rulebook.vessel
    has_crowd = any(isinstance(x, CrowdingHazard | CornerCrowdHazard) for x in rulebook.hazards)
    is_mirrored = is_symmetric(vessel) and not has_crowd and rulebook.liquids_are_mirrored
    return floats([STARBOARD] if is_mirrored else [STARBOARD, PORT])
