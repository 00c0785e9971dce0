"""What a vessel weighs and where, for a batch of cases."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from booklet.basics.arrays import Flags, Floats, Integers, floats
from booklet.basics.quantities import Length, Mass
from booklet.model.loading import Loading
from booklet.model.sounding_table import TankTable, heeled_factor, read_table
from booklet.model.vessel import Vessel
from booklet.statics.free_surface_rules import counted_surfaces, space_moments
from booklet.statics.liquid_tables import Placing, liquids_in
from booklet.statics.tanks import greatest_free_surface_moment


@dataclass(frozen=True, eq=False)
class Weights:
    """One row for each case."""

    displacement: Floats
    fixed_moment: Floats  # [case, xyz] of everything but the liquids
    liquids: Floats  # [case, tank group] in tonnes; no columns when nothing is free to move
    # [case, upright then heeled]: free-surface moments that act as a rise of G, in t·m. They are
    # those of spaces, of full cargo tanks, and of tanks that have only a table, whose liquid is
    # counted in the fixed moment.
    surface_moments: Floats
    stowed: Floats  # [case, space] in tonnes; no columns when the loading is not known
    # [case, tank group]: whether the rules count this shaped tank at its greatest free surface.
    at_greatest: Flags
    # [case, space]: the share of each stack that wind and ice act on. With no columns, all of it.
    exposures: Floats
    # Whether `liquids` holds what is in each tank. Otherwise only the weight and G are known.
    is_itemised: Flags


@dataclass(frozen=True)
class Weight:
    """A weight on the centreline."""

    mass: Mass
    lcg: Length
    kg: Length

    def plus(self, other: "Weight") -> "Weight":
        mass = self.mass + other.mass
        share = other.mass / mass
        return Weight(
            mass, self.lcg + share * (other.lcg - self.lcg), self.kg + share * (other.kg - self.kg)
        )


def is_centred(weights: Weights) -> bool:
    """Whether G stays on the centreline in every case, however the vessel heels.

    What the rules add for a tank at its worst fill is not a movement of G.
    """
    return not (weights.liquids.any() or weights.fixed_moment[:, 1].any())


def in_pairs(weights: Weights, sides: Floats) -> bool:
    """Whether each second case is the one before it, heeling the other way."""
    return np.array_equal(sides[::2], -sides[1::2]) and all(
        np.array_equal(values[::2], values[1::2]) for values in vars(weights).values()
    )


def distinct_afloat(weights: Weights, sides: Floats) -> tuple[Integers, Integers]:
    """The cases that float differently, and for every case the number among those of its like.

    Cases that differ only in how much of their stacks is exposed float alike.
    """
    fields = (values for name, values in vars(weights).items() if name != "exposures")
    keys = [row.tobytes() for row in np.column_stack([sides, *fields])]
    numbers: dict[bytes, int] = {}
    likes = np.array([numbers.setdefault(key, len(numbers)) for key in keys])
    return np.unique(likes, return_index=True)[1], likes


def solid_weights(
    displacement: ArrayLike, lcg: ArrayLike, tcg: ArrayLike, kg: ArrayLike
) -> Weights:
    """Cases with nothing free to move. The arguments broadcast to one value for each case."""
    mass, *centre = np.broadcast_arrays(*map(floats, (displacement, lcg, tcg, kg)))
    moment = mass[:, None] * np.column_stack(centre)
    unknown = np.zeros((len(mass), 0))
    no_surfaces = np.zeros((len(mass), 2))
    is_itemised = np.zeros(len(mass), dtype=bool)
    return Weights(
        mass.copy(), moment, unknown, no_surfaces, unknown, unknown > 0, unknown, is_itemised
    )


def loaded_weights(vessel: Vessel, loadings: Sequence[Loading]) -> Weights:
    """One case for each loading, with the free surfaces that `free_surface_rules.py` counts.

    Liquid in a tank with only a table cannot be shifted. It is fixed at its upright centre, and its
    moment ρ·i goes into `surface_moments`: as it is for GM, and times `heeled_factor` for GZ.
    """
    masses = np.array([[loading.mass(item.name) for item in vessel.items] for loading in loadings])
    liquids, stowed = np.hsplit(masses, [len(vessel.tanks)])
    liquids = vessel.by_tank_group(liquids)
    light = vessel.lightship
    moment = np.tile(light.mass * np.array([light.lcg, light.tcg, light.kg]), (len(loadings), 1))
    exposures = np.zeros(stowed.shape)
    for number, space in enumerate(vessel.spaces):
        moment += stowed[:, [number]] * [loading.centre(space) for loading in loadings]
        exposures[:, number] = space.exposure(stowed[:, number])
    displacement = light.mass + masses.sum(axis=1)
    for row, loading in enumerate(loadings):
        for weight in loading.unlisted:
            displacement[row] += weight.mass
            moment[row] += weight.mass * np.array(weight.centre)
    counted = counted_surfaces(vessel, liquids)
    steady = (stowed > 0) @ space_moments(vessel) + counted.full_cargo_moments.sum(axis=1)
    surface_moments = np.outer(steady, [1.0, 1.0])
    for tank, mass, at_greatest in zip(
        vessel.tank_groups, liquids.T, counted.at_greatest.T, strict=True
    ):
        if isinstance(tank.shape, TankTable):
            centre, inertia = read_table(tank.shape, mass / tank.capacity)
            moment += mass[:, None] * centre
            at_own_fill = tank.is_slack(mass) * inertia * tank.mass_per_volume
            upright = np.where(at_greatest, greatest_free_surface_moment(tank), at_own_fill)
            surface_moments += np.outer(upright, [1, heeled_factor(tank.shape)])
            mass[:] = 0
            at_greatest[:] = False
    return Weights(
        displacement,
        moment,
        liquids,
        surface_moments,
        stowed,
        counted.at_greatest,
        exposures,
        np.ones(len(loadings), dtype=bool),
    )


def level_liquids(
    vessel: Vessel, weights: Weights, frames: Floats, surfaces: Floats, placing: Placing = "cut"
) -> tuple[Floats, Floats, Floats]:
    """Let the liquid in each slack tank find its level in these `water_frames`, [case, 3, 3].

    `surfaces` is [case, tank group, xyz]: a point from which to start looking for each level, or
    NaN. Three arrays are returned, all in metres:

    - G, as [case, xyz].
    - Σρ·i / Δ, as [case, 3], for the surfaces' longitudinal, product and transverse inertias i.
    - The centroid of each surface, as [case, tank group, xyz].
    """
    total = weights.displacement[:, None]
    masses = weights.liquids
    tanks = vessel.tank_groups[: masses.shape[1]] if masses.size else []
    if not tanks:
        return weights.fixed_moment / total, np.zeros((len(frames), 3)), surfaces.copy()
    surfaces = surfaces.copy()
    slack = np.array(
        [tank.is_slack(mass) & bool(tank.solid) for tank, mass in zip(tanks, masses.T, strict=True)]
    )
    moment = weights.fixed_moment + (masses * ~slack.T) @ [tank.shape.centroid for tank in tanks]
    moving = np.flatnonzero(slack.any(axis=1))
    if not len(moving):
        return moment / total, np.zeros((len(frames), 3)), surfaces
    solids = [solid for number in moving if (solid := tanks[number].solid)]
    densities = np.array([tanks[number].mass_per_volume for number in moving])
    volumes = (masses.T * slack)[moving] / densities[:, None]
    through = surfaces.swapaxes(0, 1)[moving]
    moments, centres, inertias = liquids_in(solids, frames, volumes, through, placing)
    surfaces[:, moving] = np.where(slack[moving, :, None], centres, through).swapaxes(0, 1)
    moment += np.einsum("t,tpi->pi", densities, moments)
    return moment / total, np.einsum("t,tpi->pi", densities, inertias) / total, surfaces
