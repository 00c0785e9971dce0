"""A tank's table, and how far its liquid can move."""

from dataclasses import dataclass

import numpy as np

from booklet.afloat.frames import level_frames, water_frames
from booklet.arrays import Floats, dot
from booklet.geometry.immersion import ACROSS, ALONG, Immersion, fill
from booklet.vessel import Tank

# An empty or a pressed-up tank has no surface; these fills stand for the last drop and bubble.
_NEARLY_EMPTY, _NEARLY_FULL = 1e-6, 1 - 1e-6


@dataclass(frozen=True)
class TankRow:
    """Upright and at level trim."""

    percent: float  # of the volume
    sounding: float  # above the tank's lowest point
    volume: float
    mass: float
    lcg: float
    tcg: float
    kg: float
    free_surface_moment: float  # t·m


@dataclass(frozen=True, eq=False)
class LiquidShift:
    """Moments in t·m, as [pitch, fill, heel]."""

    heeling: Floats  # to starboard, beyond that of the liquid frozen where it lies upright
    heeling_rate: Floats  # per radian
    trimming: Floats  # forward, beyond that of the same weight at the full tank's centre
    listing: Floats  # [pitch, fill]: to port when upright, beyond that of the same


def tank_table(tank: Tank, percents: Floats) -> tuple[TankRow, ...]:
    shares = percents / 100
    liquid = _level_liquid(tank, shares)
    bottom, top = tank.solid.mesh.low[2], tank.solid.mesh.high[2]
    slack = (shares > 0) & (shares < 1)
    surface = np.where(slack, liquid.surface_centroid[:, 2], np.where(shares > 0, top, bottom))
    centres = np.where(shares[:, None] < 1, liquid.centroid, tank.solid.centroid)
    return tuple(
        TankRow(
            percent=float(percents[row]),
            sounding=float(surface[row] - bottom),
            volume=float(shares[row] * tank.solid.volume * tank.permeability),
            mass=float(shares[row] * tank.capacity),
            lcg=float(lcg),
            tcg=float(tcg),
            kg=float(kg),
            free_surface_moment=float(slack[row] * liquid.inertia[row, 2] * tank.mass_per_volume),
        )
        for row, (lcg, tcg, kg) in enumerate(centres)
    )


def greatest_free_surface_moment(tank: Tank) -> float:
    """Upright, over all fills. The widest surface can be narrow in depth, so look closely."""
    liquid = _level_liquid(tank, np.linspace(0, 1, 201))
    return float(liquid.inertia[:, 2].max() * tank.mass_per_volume)


def liquid_shift(tank: Tank, pitches: Floats, shares: Floats, heels: Floats) -> LiquidShift:
    """`pitches` and `heels` are in radians, and one of the heels is zero."""
    level = _level_liquid(tank, shares)
    pitch, number, heel = np.meshgrid(pitches, np.arange(len(shares)), heels, indexing="ij")
    frames = water_frames(heel.ravel(), pitch.ravel())
    rows = number.ravel()
    liquid = fill(tank.solid, frames, level.volume[rows], level.surface_centroid[rows])
    centre = liquid.centroid.reshape(*heel.shape, 3)
    frames = frames.reshape(*heel.shape, 3, 3)
    mass = (level.volume * tank.mass_per_volume)[:, None]

    upright_y = centre[:, :, heels == 0, 1]
    across, up = centre[..., 1] - upright_y, centre[..., 2] - level.centroid[:, None, 2]
    inertia = liquid.inertia[:, 2].reshape(heel.shape) * tank.mass_per_volume
    # The sheet takes the level liquid's height, and the full tank's place in plan.
    assumed = np.tile(tank.solid.centroid, (len(shares), 1))
    assumed[:, 2] = level.centroid[:, 2]
    return LiquidShift(
        heeling=mass * (up * np.sin(heel) - across * np.cos(heel)),
        heeling_rate=inertia * np.cos(pitch) + mass * (up * np.cos(heel) + across * np.sin(heel)),
        trimming=mass * dot(centre - assumed[:, None], frames[..., ALONG, :]) / np.cos(pitch),
        listing=(mass * (upright_y - tank.solid.centroid[ACROSS]))[..., 0],
    )


def _level_liquid(tank: Tank, shares: Floats) -> Immersion:
    volumes = np.clip(shares, _NEARLY_EMPTY, _NEARLY_FULL) * tank.solid.volume
    return fill(tank.solid, level_frames(len(shares)), volumes)
