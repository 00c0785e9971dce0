"""Trial loadings at the edge of SAFE, by which the pencil sheet's figures are chosen.

They decide only how much the sheet allows. That it is safe rests on `bound.py` alone.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from booklet.basics.arrays import Flags, Floats, Integers
from booklet.model.operation import ON_ARRIVAL
from booklet.pencil.grouping import Grouping, is_drawn_on, is_waste
from booklet.pencil.listed_limit import ListedLimit, along
from booklet.pencil.moments import AFT, FORWARD, Moments
from booklet.pencil.stacks import stack_of, tiers_in
from booklet.worksheet.model import Worksheet
from booklet.worksheet.voyage import is_used_up

_VOYAGES = 160
_ORDINARY = 2 * _VOYAGES
_AWKWARD = 8000
_STEPS = 6
_HALVINGS = 7
_ALL = slice(None)
# Of ordinary loadings, the shares in which some ballast or cargo tank is used, and a hold is empty.
_TANK_USED = 0.15
_HOLD_EMPTY = 0.5
# The least and the greatest share of its deck load that a loading has when it is part loaded.
_PART_WAY = 0.15, 0.85


@dataclass(frozen=True, eq=False)
class Weighed:
    """Each array has a value for each loading."""

    masses: Floats  # [loading, load], with the unlisted weights last
    displacement: Floats
    counted: Floats  # the sheet's moment, with no allowances in its heights
    room: Floats  # the limiting moment less the true one, at the nearest LCG that has a limit
    is_in_trim: Flags
    is_afloat: Flags  # within the limit's range of displacement

    @property
    def is_safe(self) -> Flags:
        return (self.room >= 0) & self.is_in_trim & self.is_afloat


@dataclass(frozen=True, eq=False)
class Trials:
    """The same loadings with no deck load, the most that is SAFE, a little more, and part of it.

    The ordinary ones are voyages: first each as it is now, then each on arrival. Both ends of a
    voyage have the deck load that its worse end allows.
    """

    bare: Weighed
    edge: Weighed
    beyond: Weighed
    part_way: Weighed
    is_ordinary: Flags  # it is loaded as a crew would, and is SAFE without deck load

    def by_voyage(self, shares: Floats) -> Floats:
        """From a figure for each ordinary loading, the lesser of the two for each voyage."""
        return np.asarray(shares.reshape(2, -1).min(axis=0))


def trials_of(
    sheet: Worksheet,
    grouping: Grouping,
    loads: Sequence[Moments],
    limit: ListedLimit,
    awkward: int = _AWKWARD,
) -> Trials:
    random = np.random.default_rng(0)
    shares = _ordinary(sheet, grouping, random)
    shares = np.vstack([shares, _awkward(grouping, (awkward, len(loads)), random)])
    least, most = np.array([load.masses[[0, -1]] for load in loads]).T
    for number, item in enumerate(sheet.items):
        if item.is_liquid and len(loads[number].masses) == 2:
            shares[:, number] = shares[:, number].round()
    deck = list(grouping.deck)
    shares[:, deck] = 0
    base = least + shares * (most - least)
    runs_aft = random.random(len(base)) < 0.5
    rooms = (most - least)[deck]
    tiers = tiers_in(sheet)
    stacks = np.union1d(limit.stacks, [0, 1])
    kg_safe = scipy.interpolate.RegularGridInterpolator(
        (stacks, limit.masses, limit.columns), along(limit.stacks, limit.kg_safe, stacks)
    )
    light = sheet.lightship

    def moments(numbers: Sequence[int], masses: Floats, is_aft: Flags) -> Floats:
        """Of these loads together, as [lengthwise, counted then true, loading]."""
        found = np.zeros((3, len(masses)))
        for number in numbers:
            load = loads[number]
            own = masses[:, number]
            aft, forward = (load.at(load.lengthwise, own, state) for state in (AFT, FORWARD))
            found[0] += np.where(is_aft, aft, forward)
            found[1] += load.at(load.counted, own)
            found[2] += load.at(load.vertical, own)
        return found

    below = moments([n for n in range(len(loads)) if n not in deck], base, runs_aft)
    below += light.capacity * np.c_[[light.lcg, light.kg, light.kg]]

    def weighed(on_deck: Floats, rows: Integers | slice = _ALL) -> Weighed:
        masses = base[rows].copy()
        masses[:, deck] += np.clip(on_deck[rows, None] - (rooms.cumsum() - rooms), 0, rooms)
        mass = light.capacity + masses.sum(axis=1)
        lengthwise, counted, vertical = below[:, rows] + moments(deck, masses, runs_aft[rows])
        ends = [np.interp(mass, limit.masses, limit.lcg[:, end]) for end in (0, -1)]
        column = (lengthwise / mass - ends[0]) / (ends[1] - ends[0])
        held = mass.clip(limit.masses[0], limit.masses[-1])
        kg = kg_safe(np.c_[stack_of(tiers, masses), held, column.clip(0, 1)])
        return Weighed(
            masses=masses,
            displacement=mass,
            counted=counted,
            room=mass * kg - vertical,
            is_in_trim=column == column.clip(0, 1),
            is_afloat=np.isclose(mass, held),
        )

    bare = weighed(np.zeros(len(base)))
    safe = np.zeros(len(base))
    step = rooms.sum() / _STEPS
    going_on = starting = np.flatnonzero(bare.is_safe)
    for _ in range(_STEPS):
        going_on = going_on[weighed(safe + step, going_on).is_safe]
        safe[going_on] += step
    for _ in range(_HALVINGS):
        step /= 2
        safe[starting] += step * weighed(safe + step, starting).is_safe
    beyond = weighed(safe + step)
    is_ordinary = np.zeros(len(base), dtype=bool)
    is_ordinary[:_ORDINARY] = np.tile(bare.is_safe[:_ORDINARY].reshape(2, -1).all(axis=0), 2)
    safe[:_ORDINARY] = np.tile(safe[:_ORDINARY].reshape(2, -1).min(axis=0), 2)
    part_way = weighed(safe * random.uniform(*_PART_WAY, len(safe)))
    return Trials(bare, weighed(safe), beyond, part_way, is_ordinary)


def _ordinary(sheet: Worksheet, grouping: Grouping, random: np.random.Generator) -> Floats:
    """Shares of each load, [loading, load]. Fuel and water go down together."""
    shares = random.uniform(0.4, 1, (_VOYAGES, len(sheet.items) + 1))
    shares[:, -1] = 0
    left = random.uniform(0.3, 1, _VOYAGES)
    tanks = sum(
        sheet.items[n].is_liquid and not is_used_up(sheet.items[n]) for n, *_ in grouping.lines
    )
    for group in grouping.lines:
        item = sheet.items[group[0]]
        draws = random.random(_VOYAGES)
        if is_used_up(item):
            own = left
        elif item.is_liquid and item.kind != "consumable":
            own = np.minimum(2 * draws * tanks / _TANK_USED, 1) * (draws * tanks < _TANK_USED)
        else:
            own = np.maximum(draws - _HOLD_EMPTY, 0) / (1 - _HOLD_EMPTY)
        shares[:, group] = own[:, None]
    arrival = shares.copy()
    for number, item in enumerate(sheet.items):
        if is_used_up(item):
            # Stores often outlast the fuel, and a waste tank may be emptied on the way.
            voyages = np.s_[:] if is_drawn_on(item) else np.s_[::2]
            arrival[voyages, number] = 1 - ON_ARRIVAL if is_waste(item) else ON_ARRIVAL
    return np.vstack([shares, arrival])


def _awkward(grouping: Grouping, shape: tuple[int, int], random: np.random.Generator) -> Floats:
    """Most loads are empty or full, since the worst loadings are of that kind."""
    bias = random.uniform(-1.5, 1.5, (shape[0], 1))
    shares = np.clip(random.uniform(-2, 3, shape) + bias, 0, 1)
    for group in grouping.lines:
        shares[:, group] = shares[:, group[:1]]
    return shares
