"""A tank's free-surface moments, and how far its liquid moves as the vessel heels and trims.

ρ is `Tank.mass_per_volume`, and i is the transverse inertia of the liquid's surface.
"""

from dataclasses import dataclass
from typing import Protocol
from weakref import WeakKeyDictionary

import numpy as np

from booklet.basics.arrays import Floats, dot, floats
from booklet.geometry.frames import water_frames
from booklet.geometry.immersion import ACROSS, ALONG, UP, fill
from booklet.geometry.solid import Solid
from booklet.model.sounding_table import TankTable, heeled_factor, read_table
from booklet.model.tank import Tank, level_liquid
from booklet.statics.liquid_tables import LOOSENESS, Placing, liquids_in

# The fills at which a tank is tried for its worst, as shares of its volume.
FILLS = np.r_[0.002, np.linspace(0.05, 0.95, 19), 0.998]
# A nominally full cargo tank is taken at this fill and heel (IS Code B 3.1.2).
_NOMINALLY_FULL = 0.98
_NOMINAL_HEEL = np.radians(5.0)

_NOMINAL_INERTIAS = WeakKeyDictionary[Solid, float]()


@dataclass(frozen=True, eq=False)
class LiquidShift:
    """Moments in t·m, as [pitch, fill, heel]."""

    heeling: Floats  # to starboard, beyond that of the liquid frozen where it lies upright
    heeling_rate: Floats  # per radian
    trimming: Floats  # forward, beyond that of the same weight at the full tank's centre
    side_moments: Floats  # [pitch, fill]: to port when upright, beyond that of the same


def greatest_free_surface_moment(tank: Tank) -> float:
    """The greatest of ρ·i over all fills, in t·m, where i is the upright surface's inertia."""
    _, inertias = _liquid_in(tank).upright_inertias(np.zeros(0))
    return float(inertias.max() * tank.mass_per_volume)


def greatest_free_surface_moments(tank: Tank, shares: Floats) -> Floats:
    """For each share of the volume, the greatest ρ·i in t·m among the fills nearest to it.

    The fills between the shares are searched, because a wide surface can lie at just one depth.
    For a tank with only a table, the moments include its `heeled_factor`.
    """
    liquid = _liquid_in(tank)
    tried, inertias = liquid.upright_inertias(shares)
    nearest = np.abs(tried[:, None] - shares).argmin(axis=1)
    greatest = np.zeros(len(shares))
    np.maximum.at(greatest, nearest, inertias * liquid.heeled_factor)
    return greatest * tank.mass_per_volume


def nominally_full_moment(tank: Tank) -> float:
    """The free-surface moment at 98% full and 5° of heel, in t·m (IS Code B 3.1.2).

    It is that of the worse side, and is never taken as more than the tank's greatest when upright.
    """
    moment = _liquid_in(tank).nominally_full_inertia() * tank.mass_per_volume
    return min(moment, greatest_free_surface_moment(tank))


def liquid_shift(tank: Tank, pitches: Floats, shares: Floats, heels: Floats) -> LiquidShift:
    """The liquid's moments at every combination of pitch, share of the volume and heel.

    `pitches` and `heels` are in radians. `heels` must include zero, from which shifts are measured.
    """
    return _liquid_in(tank).shift(pitches, shares, heels)


def heeling_moments(
    tank: Tank, shares: Floats, pitches: Floats, heels: Floats, placing: Placing
) -> tuple[Floats, Floats]:
    """`heeling` and `heeling_rate` of `LiquidShift`, for cases with their own fill and pitch.

    `heels` and the results are [case, heel], and each case's first heel must be zero. Angles are in
    radians. The tank must have a shape. The equations are those of `_ShapedLiquid.shift`.
    """
    assert tank.solid
    # The first column is at level trim, and gives the height from which the liquid rises.
    every_heel = np.c_[np.zeros(len(shares)), heels]
    every_pitch = np.c_[np.zeros(len(shares)), np.broadcast_to(pitches[:, None], heels.shape)]
    frames = water_frames(every_heel.T.ravel(), every_pitch.T.ravel())
    nowhere = np.full((1, len(frames), 3), np.nan)
    volumes = np.tile(shares * tank.solid.volume, (1, every_heel.shape[1]))
    found = liquids_in([tank.solid], frames, volumes, nowhere, placing)
    moment, _, inertia = (one.reshape(-1, len(shares), 3).swapaxes(0, 1) for one in found)
    level = moment[:, :1]
    moment = moment[:, 1:]
    across = moment[..., ACROSS] - moment[:, :1, ACROSS]
    up = moment[..., UP] - level[..., UP]
    rate = (
        inertia[:, 1:, 2] * np.cos(pitches)[:, None] + up * np.cos(heels) + across * np.sin(heels)
    )
    heeling = up * np.sin(heels) - across * np.cos(heels)
    return heeling * tank.mass_per_volume, rate * tank.mass_per_volume


class _Liquid(Protocol):
    """The liquid in a tank, whether that has a shape or only a sounding table."""

    @property
    def heeled_factor(self) -> float:
        """What an upright moment is multiplied by, to cover a heeled shift that is not known."""

    def upright_inertias(self, shares: Floats) -> tuple[Floats, Floats]:
        """Fills that cover the tank closely, and the upright surface's inertia at each, in m⁴."""

    def nominally_full_inertia(self) -> float:
        """The surface's transverse inertia at 98% full and 5° of heel, in m⁴."""

    def shift(self, pitches: Floats, shares: Floats, heels: Floats) -> LiquidShift:
        """As `liquid_shift`."""


def _liquid_in(tank: Tank) -> _Liquid:
    if isinstance(tank.shape, TankTable):
        return _TabulatedLiquid(tank, tank.shape)
    return _ShapedLiquid(tank, tank.shape)


@dataclass(frozen=True, eq=False)
class _ShapedLiquid:
    tank: Tank
    solid: Solid

    @property
    def heeled_factor(self) -> float:
        return 1.0

    def upright_inertias(self, shares: Floats) -> tuple[Floats, Floats]:
        tried = np.linspace(0, 1, 201)
        return tried, level_liquid(self.solid, tried).inertia[:, 2]

    def nominally_full_inertia(self) -> float:
        if self.solid not in _NOMINAL_INERTIAS:
            frames = water_frames(np.array([_NOMINAL_HEEL, -_NOMINAL_HEEL]), np.zeros(2))
            liquid = fill(self.solid, frames, np.full(2, _NOMINALLY_FULL * self.solid.volume))
            _NOMINAL_INERTIAS[self.solid] = float(liquid.inertia[:, 2].max())
        return _NOMINAL_INERTIAS[self.solid]

    def shift(self, pitches: Floats, shares: Floats, heels: Floats) -> LiquidShift:
        """The moments of a mass m of liquid, whose centre moves δy to port and δz upward.

        At a heel φ and a pitch θ, with i the transverse inertia of its surface there:

            heeling = m·(δz·sin φ − δy·cos φ)
            heeling_rate = ρ·i·cos θ + m·(δz·cos φ + δy·sin φ)

        δy is measured from the upright liquid at the same pitch, and δz from that at level trim.
        """
        level = level_liquid(self.solid, shares)
        pitch, number, heel = np.meshgrid(pitches, np.arange(len(shares)), heels, indexing="ij")
        upright = int(np.abs(heels).argmin())
        frames = water_frames(heel.ravel(), pitch.ravel())
        rows = number.ravel()
        looseness = np.where(heel.ravel() == 0, 1.0, LOOSENESS["read"])
        volumes, through = level.volume[rows], level.surface_centroid[rows]
        liquid = fill(self.solid, frames, volumes, through, looseness)
        centre = liquid.centroid.reshape(*heel.shape, 3)
        frames = frames.reshape(*heel.shape, 3, 3)
        mass = level.volume[number] * self.tank.mass_per_volume

        upright_y = centre[..., [upright], 1]
        across = centre[..., 1] - upright_y
        up = centre[..., 2] - level.centroid[number, 2]
        inertia = liquid.inertia[:, 2].reshape(heel.shape) * self.tank.mass_per_volume
        # The sheet takes the level liquid's height, and the full tank's place in plan.
        from_sheet = centre - self.solid.centroid
        from_sheet[..., 2] = up
        return LiquidShift(
            heeling=mass * (up * np.sin(heel) - across * np.cos(heel)),
            heeling_rate=inertia * np.cos(pitch)
            + mass * (up * np.cos(heel) + across * np.sin(heel)),
            trimming=mass * dot(from_sheet, frames[..., ALONG, :]) / np.cos(pitch),
            side_moments=(mass * (upright_y - self.solid.centroid[ACROSS]))[..., 0],
        )


@dataclass(frozen=True, eq=False)
class _TabulatedLiquid:
    tank: Tank
    table: TankTable

    @property
    def heeled_factor(self) -> float:
        return heeled_factor(self.table)

    def upright_inertias(self, shares: Floats) -> tuple[Floats, Floats]:
        tried = np.union1d(self.table.volumes / self.table.volume, shares)
        return tried, read_table(self.table, tried)[1]

    def nominally_full_inertia(self) -> float:
        """A table cannot show how the tank's top narrows a heeled surface, so it is upright."""
        return float(read_table(self.table, floats(_NOMINALLY_FULL))[1][0])

    def shift(self, pitches: Floats, shares: Floats, heels: Floats) -> LiquidShift:
        """The heeling moment is ρ·i·sin φ times the `heeled_factor`, at every pitch."""
        centres, inertias = read_table(self.table, shares)
        moment = (inertias * self.heeled_factor * self.tank.mass_per_volume)[:, None]
        from_sheet = (shares * self.tank.capacity)[:, None] * (centres - self.table.centroid)
        whole = np.ones((len(pitches), len(shares), len(heels)))
        return LiquidShift(
            heeling=whole * moment * np.sin(heels),
            heeling_rate=whole * moment * np.cos(heels),
            trimming=whole * from_sheet[:, :1],
            side_moments=whole[..., 0] * from_sheet[:, 1],
        )
