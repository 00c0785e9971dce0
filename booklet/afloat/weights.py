"""What a vessel weighs and where, for a batch of cases."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from booklet.arrays import Floats, floats
from booklet.vessel import Loading, Vessel


@dataclass(frozen=True, eq=False)
class Weights:
    """One row for each case."""

    displacement: Floats
    fixed_moment: Floats  # [case, xyz] of everything but the liquids
    liquids: Floats  # [case, tank] in tonnes; no columns when nothing is free to move


def solid_weights(
    displacement: ArrayLike, lcg: ArrayLike, tcg: ArrayLike, kg: ArrayLike
) -> Weights:
    mass, *centre = np.broadcast_arrays(*map(floats, (displacement, lcg, tcg, kg)))
    return Weights(mass.copy(), mass[:, None] * np.column_stack(centre), np.zeros((len(mass), 0)))


def loaded_weights(vessel: Vessel, loadings: Sequence[Loading]) -> Weights:
    masses = np.array([[loading.mass(item.name) for item in vessel.items] for loading in loadings])
    liquids, stowed = np.hsplit(masses, [len(vessel.tanks)])
    light = vessel.lightship
    centres = np.array([[space.lcg, space.tcg, space.kg] for space in vessel.spaces]).reshape(-1, 3)
    moment = light.mass * np.array([light.lcg, light.tcg, light.kg]) + stowed @ centres
    return Weights(light.mass + masses.sum(axis=1), moment, liquids)
