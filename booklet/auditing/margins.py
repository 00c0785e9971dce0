"""How far G could rise by the full calculation, and how much further without each allowance."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from booklet.basics.arrays import Floats, floats, join, take
from booklet.hazards.interface import STILL
from booklet.limiting.rulebook import Rulebook
from booklet.limiting.situations import Situations, situations_of
from booklet.limiting.tolerance import tolerance_at
from booklet.loading.full import most_rise_with_list
from booklet.model.loading import Loading
from booklet.model.project import Project
from booklet.model.tank import Tank
from booklet.rules.book import Criterion
from booklet.statics.extent import extent_of
from booklet.statics.flotation import gravity_line
from booklet.statics.sweep import PORT, STARBOARD
from booklet.statics.tanks import greatest_free_surface_moment
from booklet.statics.weights import Weights, loaded_weights

AllowanceKind = Literal["tolerance", "list", "free_surface", "hazard", "damage", "trim"]

# The rise of G is sought within this share of the lightship KG either way, to a 2,000th of that.
_REACH = 0.5
_HALVINGS = 10
# In metres of KG: a liquid whose free surface cannot cost this much is passed over.
_NEGLIGIBLE = 0.001


@dataclass(frozen=True)
class Allowance:
    kind: AllowanceKind
    names: tuple[str, ...] = ()  # the tanks of one liquid, a space, or a hazard


def margins_of(
    rulebook: Rulebook, vessel: Project, loadings: Sequence[Loading]
) -> tuple[Floats, Floats]:
    """In metres, each [loading]: the KG to spare, and the draught to spare.

    The KG is what is left with G raised by the tolerance band, and with the list allowed to either
    side. Both are negative for a loading that fails.
    """
    criteria, heeled = _heeled(rulebook, loaded_weights(vessel, loadings))
    rise = _most_rise(vessel, heeled, criteria, vessel.operation.list)
    draughts = np.nan_to_num(heeled.still.draught[::2], nan=2 * vessel.max_draught)
    return rise - _tolerances(vessel, heeled), vessel.max_draught - draughts


def gains_without(
    rulebook: Rulebook, vessel: Project, loadings: Sequence[Loading]
) -> dict[Allowance, Floats]:
    """The KG that each loading would gain without each allowance, in metres."""
    angle = vessel.operation.list
    weights = loaded_weights(vessel, loadings)
    criteria, heeled = _heeled(rulebook, weights)
    with_all = _most_rise(vessel, heeled, criteria, angle)
    rises = {
        Allowance("tolerance"): with_all + _tolerances(vessel, heeled),
        Allowance("list"): _most_rise(vessel, heeled, criteria, 0.0),
    }
    if any(one.is_damage for one in criteria):
        intact = replace(heeled, every=[one for one in heeled.every if one.curve.flooded is None])
        rises[Allowance("damage")] = _most_rise(vessel, intact, criteria, angle)
    hazards = (one.hazard for one in criteria if one.hazard != STILL and not one.is_damage)
    for hazard in dict.fromkeys(hazards):
        others = [one for one in heeled.every if hazard not in (one.hazard, one.background)]
        without = replace(heeled, every=others)
        rises[Allowance("hazard", (hazard,))] = _most_rise(vessel, without, criteria, angle)
    changed = _without_free_surfaces(vessel, loadings, weights)
    if extent_of(vessel).knows_trim:
        changed[Allowance("trim")] = _at_level_trim(vessel, weights, heeled)
    if changed:
        _, heeled = _heeled(rulebook, join(list(changed.values())))
        each = _most_rise(vessel, heeled, criteria, angle).reshape(len(changed), -1)
        rises |= dict(zip(changed, each, strict=True))
    return {allowance: rise - with_all for allowance, rise in rises.items()}


def _heeled(rulebook: Rulebook, weights: Weights) -> tuple[list[Criterion], Situations]:
    count = len(weights.displacement)
    both = take(weights, np.arange(2 * count) // 2)
    heeled = situations_of(rulebook, both, np.tile([STARBOARD, PORT], count), brief=True)
    return list(rulebook.criteria.values()), heeled


def _tolerances(vessel: Project, heeled: Situations) -> Floats:
    masses = heeled.displacement[::2].tolist()
    return floats([tolerance_at(vessel, vessel.settings, mass) for mass in masses])


def _most_rise(
    vessel: Project, heeled: Situations, criteria: Sequence[Criterion], angle: float
) -> Floats:
    reach = _REACH * abs(vessel.lightship.kg)
    least = np.full(len(heeled.displacement) // 2, -reach)
    found = most_rise_with_list(heeled, criteria, least, 2 * reach, _HALVINGS, angle)
    return least + found + reach / 2**_HALVINGS  # the middle of the last step


def _without_free_surfaces(
    vessel: Project, loadings: Sequence[Loading], weights: Weights
) -> dict[Allowance, Weights]:
    """The loadings with each liquid in turn frozen where it lies, and each bulk load held."""
    liquids: dict[str, list[Tank]] = {}
    for tank in vessel.tanks:
        if any(one.mass(tank.name) for one in loadings):
            liquids.setdefault((tank.tank_group or tank).liquid, []).append(tank)
    changed = {}
    for tanks in liquids.values():
        moment = sum(greatest_free_surface_moment(tank.tank_group or tank) for tank in tanks)
        if moment < _NEGLIGIBLE * vessel.lightship.mass:
            continue
        names = tuple(tank.name for tank in tanks)
        drained = [one.with_masses(dict.fromkeys(names, 0.0)) for one in loadings]
        frozen = loaded_weights(vessel, drained)
        for row, loading in enumerate(loadings):
            for tank in tanks:
                mass = loading.mass(tank.name)
                moments = (
                    tank.lengthwise_moment(mass),
                    tank.side_moment(mass),
                    tank.solid_moment(mass),
                )
                frozen.fixed_moment[row] += moments
        changed[Allowance("free_surface", names)] = replace(
            frozen, displacement=weights.displacement
        )
    for number, space in enumerate(vessel.spaces):
        moments_now = (weights.stowed[:, [number]] > 0) * (space.free_surface_moment or 0.0)
        if moments_now.any():
            held = replace(weights, surface_moments=weights.surface_moments - moments_now)
            changed[Allowance("free_surface", (space.name,))] = held
    return changed


def _at_level_trim(vessel: Project, weights: Weights, heeled: Situations) -> Weights:
    extent = extent_of(vessel)
    masses = np.clip(weights.displacement, *extent.displacements)
    lcg, _, kg = heeled.still.gravity[::2].T
    at_keel, lcg_per_kg = gravity_line(vessel, masses, np.full(len(masses), extent.level_trim))
    shift = np.nan_to_num(at_keel + lcg_per_kg * kg - lcg)
    return replace(weights, fixed_moment=weights.fixed_moment + np.outer(masses * shift, [1, 0, 0]))
