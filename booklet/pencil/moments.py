"""Each load's moments against its weight: as they are, and as the pencil sheet counts them."""

from dataclasses import dataclass, replace

import numpy as np
import scipy

from booklet.basics.arrays import Floats, floats
from booklet.limiting.model import Span
from booklet.model.load import FULL, TANK_PERCENTS, Load
from booklet.model.operation import ON_ARRIVAL
from booklet.model.space import Space
from booklet.model.tank import Tank
from booklet.surface.model import FreeSurfaceAllowance
from booklet.worksheet.model import Worksheet
from booklet.worksheet.voyage import is_used_up

_SHARES = floats(TANK_PERCENTS) / 100
_NO_ALLOWANCE = FreeSurfaceAllowance((0.0,) * len(_SHARES))
# The states of a load at one weight. The last differs from the first only when empty or full.
AFT, FORWARD, STILL = range(3)


@dataclass(frozen=True, eq=False)
class Moments:
    """The moments are [state, weight], and straight lines join them."""

    masses: Floats  # from the least to the most that the rules allow
    lengthwise: Floats
    vertical: Floats  # with the free-surface allowance of the limit surface
    solid: Floats
    counted: Floats  # by the sheet, before any rounding

    def raised(self, allowance: float) -> "Moments":
        return replace(self, counted=self.counted + allowance * self.masses)

    def at_its_worst(self, height: float) -> "Moments":
        """As the standing line counts it: whatever is not there is made up at this height."""
        excess = (self.vertical - height * self.masses).max()
        return replace(self, counted=np.tile(excess + height * self.masses, (3, 1)))

    def between(self, least: float, most: float) -> "Moments":
        """For these weights only. At a new end the load is slack, so it has no still state."""
        least, most = np.clip([least, most], self.masses[0], self.masses[-1]).tolist()
        masses = np.unique(self.masses.clip(least, most))
        is_end = (masses == self.masses[0]) | (masses == self.masses[-1])

        def cut(moments: Floats) -> Floats:
            found = np.array([np.interp(masses, self.masses, state) for state in moments])
            found[STILL] = np.where(is_end, found[STILL], found[AFT])
            return found

        tables = self.lengthwise, self.vertical, self.solid, self.counted
        return Moments(masses, *map(cut, tables))

    def at(self, moments: Floats, masses: Floats, state: int = AFT) -> Floats:
        """One of its own tables, at these weights."""
        found = np.interp(masses, self.masses, moments[state])
        found = np.where(masses <= 0, moments[STILL, 0], found)
        is_full = (masses >= FULL * self.masses[-1]) & (self.solid[STILL, -1] > 0)
        return np.where(is_full & (np.ptp(self.vertical[:, -1]) > 0), moments[STILL, -1], found)


def moments_of(sheet: Worksheet, load: Load, lcg_range: Span | None) -> Moments:
    """`lcg_range` is where the page lets the centre of a placed load lie.

    A tank that is drawn on is counted with enough free surface to make its moment curve upward
    throughout, so no stage of a voyage lies above the chord between its ends.
    """
    surfaces = sheet.surface.free_surfaces
    allowance = surfaces.allowances.get(load.name, _NO_ALLOWANCE)
    masses = _SHARES * load.capacity
    solid = floats([load.solid_moment(mass) for mass in masses])
    level = floats([load.lengthwise_moment(mass) for mass in masses])
    lengthwise = np.array([level - allowance.run_aft, level + allowance.run_forward, level])
    if lcg_range:
        lengthwise = np.outer([*lcg_range, lcg_range[0]], masses)
    # The surface has the free surface of a standing liquid in it, and that can be a gain.
    absent = sum(max(-one.credit, 0) for one in surfaces.standing if one.tanks[0] == load.name)
    free = np.tile(allowance.when_slack, (3, 1))
    free[STILL, 0] = absent
    if not (isinstance(load, Tank) and load.tank_group):
        free[STILL, -1] = allowance.when_full
    counted = free.copy()
    if is_used_up(load):
        counted[:] = curving_upward(solid, free.max(axis=0))
        fills = isinstance(load, Tank) and load.is_waste
        counted[STILL, 0] = max(absent, counted[AFT, 0] * fills)
    tables = [lengthwise, solid + free, np.tile(solid, (3, 1)), solid + counted]
    if isinstance(load, Tank) and load.is_never_slack and not load.tank_group:
        return Moments(masses[[0, -1]], *(table[[STILL] * 3][:, [0, -1]] for table in tables))
    if is_plain(load):
        masses = masses[[0, -1]]
        tables = [table[:, [0, -1]] for table in tables]
    return Moments(masses, *tables).between(load.least, _most(sheet, load))


def curving_upward(solid: Floats, free: Floats) -> Floats:
    """Free surfaces no less than these, with which the whole moment curves upward.

    They are the least on average, and the fill on arrival counts as much as all the rest, since
    every voyage ends there. The greatest free surface at every fill is always one answer.
    """
    worst = np.full(len(free), free.max())
    if not np.ptp(free):
        return worst
    bends = np.diff(np.eye(len(free)), 2, axis=0)
    worth = 1 + len(free) * np.isclose(_SHARES, ON_ARRIVAL)
    found = scipy.optimize.linprog(
        worth, -bends, np.maximum(bends @ solid, 0), bounds=np.c_[free, worst]
    )
    return np.maximum(found.x, free) if found.success else worst


def unlisted_moments(most: float, lcg_range: Span) -> Moments:
    """Weights on the blank lines, put on the keel.

    Raising one adds as much to the sheet's moment as to the true one, which `bound.py` allows for.
    """
    masses = floats([0, most])
    zeros = np.zeros((3, 2))
    return Moments(masses, np.outer([*lcg_range, lcg_range[0]], masses), zeros, zeros, zeros)


def is_plain(load: Load) -> bool:
    """Whether its moment is simply its weight times one height."""
    return isinstance(load, Space) and not (load.tank_moments or load.free_surface_moment)


def _most(sheet: Worksheet, load: Load) -> float:
    weights = [
        one.total.weights[one.names.index(load.name)]
        for one in sheet.restrictions
        if one.total and load.name in one.names
    ]
    return load.capacity / max([1.0, *weights])
