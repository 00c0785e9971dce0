"""The deck load that the full calculation allows, each method's share of it, and what costs most.

The attainable deck load of a state is the most with which it passes and is within the load line,
both now and on arrival, with G raised by the tolerance band and the list allowed to either side.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from booklet.auditing.margins import Allowance, gains_without, margins_of
from booklet.auditing.methods import Method, says_safe
from booklet.auditing.states import levelled, most_deck_loads, states_of, with_deck_load
from booklet.basics.arrays import Floats, floats, ratio
from booklet.basics.quantities import Mass, Ratio
from booklet.limiting.rulebook import Rulebook, rulebook_of
from booklet.model.gauges import Count
from booklet.model.load import shared_count
from booklet.model.loading import Loading
from booklet.model.project import Project
from booklet.statics.flotation import working_range
from booklet.worksheet.working import Working

# A method's most is sought among so many amounts, and then again between the two nearest.
_AMOUNTS = 8
_ROUNDS, _THOROUGH_ROUNDS = 3, 4
# The full calculation's is bracketed with three amounts, and then sought with so many more.
_TRIES, _THOROUGH_TRIES = 1, 4
_BEYOND = 1.6
# A thorough audit also tries the amounts that so many of the costliest allowances would win.
_COSTS_TRIED = 3
# In metres of KG: more than any allowance takes.
_AMPLE_GAIN = 1000.0
# A state with room for less than this share of the roomiest state's deck load has no share.
_NEXT_TO_NONE = 0.05


@dataclass(frozen=True)
class State:
    name: str
    is_made: bool  # if so, its name is a key of the templates; otherwise a listed condition's
    attainable: Mass
    allowed: dict[str, Mass]  # by each method
    refusals: dict[str, str]  # why each refuses a little more, where it does and can say


@dataclass(frozen=True)
class Cost:
    allowance: Allowance
    mass: Mass  # of deck load that would be won without it alone, on average over the states


@dataclass(frozen=True)
class DeckLoads:
    counted_in: Count | None  # where the crew count the whole deck load in one unit
    states: tuple[State, ...]
    costs: tuple[Cost, ...]  # the greatest first

    @property
    def methods(self) -> list[str]:
        return list(self.states[0].allowed)

    @property
    def shares(self) -> dict[str, Ratio | None]:
        return {method: self.share(method) for method in self.methods}

    @property
    def simplifications(self) -> dict[str, Mass]:
        return {method: self.simplification(method) for method in self.methods}

    def share(self, method: str) -> Ratio | None:
        """The mean over the states. It is None where nothing is attainable."""
        least = _NEXT_TO_NONE * max(one.attainable for one in self.states)
        shares = [
            one.allowed[method] / one.attainable for one in self.states if one.attainable > least
        ]
        return float(np.mean(shares)) if shares else None

    def simplification(self, method: str) -> Mass:
        """What the method's own rounding and bounds cost, on average over the states."""
        costs = [max(one.attainable - one.allowed[method], 0) for one in self.states]
        return float(np.mean(costs))

    def costliest_refusal(self, method: str) -> str:
        """The method's reason for refusing the most deck load, or "" if it gives none."""
        lost: dict[str, float] = defaultdict(float)
        for state in self.states:
            lost[state.refusals.get(method, "")] += state.attainable - state.allowed[method]
        return max(lost, key=lost.__getitem__)

    @property
    def attainable(self) -> Mass:
        return float(np.mean([one.attainable for one in self.states]))


@dataclass(frozen=True, eq=False)
class _Voyages:
    vessel: Project
    rulebook: Rulebook  # without the damage cases that lie well above the limit
    now: Sequence[Loading]
    arrival: Sequence[Loading]
    _margins: dict[str, tuple[float, float]] = field(default_factory=dict)  # by the loading's repr

    def margins(self, tonnes: Floats) -> Floats:
        """As `margins_of`, for `loaded`. A loading that comes again is not heeled again."""
        loadings = [replace(one, name="") for one in self.loaded(tonnes)]
        keys = list(map(repr, loadings))
        new = {
            key: one for key, one in zip(keys, loadings, strict=True) if key not in self._margins
        }
        if new:
            found = margins_of(self.rulebook, self.vessel, list(new.values()))
            self._margins.update(zip(new, zip(*found, strict=True), strict=True))
        return floats([self._margins[key] for key in keys]).T

    def loaded(self, tonnes: Floats) -> list[Loading]:
        """From [state, amount], in the order [now then arrival, state, amount]."""
        return [
            with_deck_load(self.vessel, state, amount)
            for states in (self.now, self.arrival)
            for state, amounts in zip(states, tonnes.tolist(), strict=True)
            for amount in amounts
        ]


@dataclass(frozen=True, eq=False)
class _Tried:
    """The deck loads that have been calculated in full."""

    voyages: _Voyages
    amounts: Floats  # [state, amount]
    spare: Floats  # [KG then draught, now then arrival, state, amount]

    def at(self, amounts: Floats) -> "_Tried":
        """With these amounts too."""
        margins = self.voyages.margins(amounts)
        spare = np.concatenate([self.spare, np.reshape(margins, (2, 2, *amounts.shape))], axis=3)
        return _Tried(self.voyages, np.c_[self.amounts, amounts], spare)

    def most(self, gain: Floats) -> Floats:
        """The most deck load in each state, if it had so much more KG to spare."""
        kg, draught = self.spare.min(axis=1)
        raised = kg + np.maximum(gain, 0)[:, None]
        return np.minimum(_last_zero(self.amounts, raised), _last_zero(self.amounts, draught))


def deck_loads(
    vessel: Project, working: Working, methods: Sequence[Method], is_thorough: bool
) -> DeckLoads | None:
    if not vessel.operation.deck_load:
        return None
    voyages = _voyages(vessel, working)
    states = voyages.now
    # The load line lets a trimmed vessel displace a little more than a level one.
    spare = [
        1.05 * working_range(vessel)[1] - vessel.lightship.mass - sum(one.masses.values())
        for one in states
    ]
    top = np.clip(spare, 0, most_deck_loads(vessel, states))
    rounds = _THOROUGH_ROUNDS if is_thorough else _ROUNDS
    allowed = {method.name: _most_allowed(method, voyages, top, rounds) for method in methods}
    guess = np.max(list(allowed.values()), axis=0)
    attainable, costs = _attainable(voyages, top, guess, is_thorough)
    refusals = {
        method.name: _refusals(method, voyages, (allowed[method.name] + attainable) / 2)
        for method in methods
    }
    deck = (one for one in vessel.spaces if one.name in vessel.operation.deck_load)
    return DeckLoads(
        counted_in=shared_count(deck),
        states=tuple(
            State(
                name=state.name,
                is_made=all(state.name != one.name for one in vessel.mode.conditions),
                attainable=float(attainable[number]),
                allowed={name: float(most[number]) for name, most in allowed.items()},
                refusals={name: why[number] for name, why in refusals.items() if why[number]},
            )
            for number, state in enumerate(states)
        ),
        costs=tuple(sorted(costs, key=lambda cost: -cost.mass)),
    )


def _voyages(vessel: Project, working: Working) -> _Voyages:
    """A state that lists is levelled, as its master would do. If it still lists, it is left out."""

    def upright(states: Sequence[Loading]) -> list[Loading]:
        lists = (abs(one.list or 0) for one in working.results(states))
        return [
            levelled(vessel, state) if angle > vessel.operation.list / 2 else state
            for state, angle in zip(states, lists, strict=True)
        ]

    states = [replace(state, in_fresh_water=False) for state in states_of(vessel)]
    now = upright(states)
    arrival = upright(working.at_stage(states, 1.0))
    is_kept = np.reshape([not one for one in working.rules_broken(now + arrival)], (2, -1)).all(
        axis=0
    )
    kept = np.flatnonzero(is_kept | (not is_kept.any()))
    rulebook = rulebook_of(vessel).with_only(working.sheet.surface.damage_near)
    return _Voyages(vessel, rulebook, [now[n] for n in kept], [arrival[n] for n in kept])


def _most_allowed(method: Method, voyages: _Voyages, top: Floats, rounds: int) -> Floats:
    """The most that the method calls SAFE both now and on arrival, for each state."""
    most = np.zeros(len(top))
    step = top
    for _ in range(rounds):
        step = step / _AMOUNTS
        amounts = np.minimum(
            most[:, None] + np.outer(step, np.arange(1, _AMOUNTS + 1)), top[:, None]
        )
        safe = says_safe(method.verdicts, voyages.loaded(amounts)).reshape(2, *amounts.shape)
        most = np.maximum(most, (amounts * safe.all(axis=0)).max(axis=1))
    return most


def _refusals(method: Method, voyages: _Voyages, amounts: Floats) -> list[str]:
    reasons = method.reasons(voyages.loaded(amounts[:, None])) if method.reasons else ()
    count = len(amounts)
    both_ends = (reasons[number::count] for number in range(count))
    return [next((one for one in both if one != "within"), "") for both in both_ends]


def _attainable(
    voyages: _Voyages, top: Floats, guess: Floats, is_thorough: bool
) -> tuple[Floats, list[Cost]]:
    """By false position on the KG and the draught to spare, which vary nearly in straight lines.

    An allowance's cost is found from the KG that it takes at the attainable load, and from how the
    KG to spare falls as the deck load grows.
    """
    vessel = voyages.vessel
    count = len(top)

    no_gain = np.zeros(count)
    tried = _Tried(voyages, np.zeros((count, 0)), np.zeros((2, 2, count, 0))).at(np.c_[guess, top])
    # Going beyond the first estimate closes the bracket from both sides.
    beyond = guess + _BEYOND * (tried.most(no_gain) - guess)
    tried = tried.at(np.clip(beyond, 0, top)[:, None])
    for _ in range(_THOROUGH_TRIES if is_thorough else _TRIES):
        tried = tried.at(tried.most(no_gain)[:, None])
    attainable = tried.most(no_gain)
    loaded = voyages.loaded(attainable[:, None])
    worse_end = tried.spare[0, :, :, -1].argmin(axis=0)
    # More KG wins nothing in a state whose deck is full or whose load line is reached. One state is
    # always tried, so that every allowance is named.
    could_win = tried.most(np.full(count, _AMPLE_GAIN)) - attainable
    states = np.flatnonzero(could_win > 0) if could_win.max() > 0 else np.arange(1)
    at_limit = [loaded[worse_end[n] * count + n] for n in states]
    gains = {}
    for allowance, found in gains_without(voyages.rulebook, vessel, at_limit).items():
        gains[allowance] = np.zeros(count)
        gains[allowance][states] = found
    for gain in sorted(gains.values(), key=np.sum)[-_COSTS_TRIED:] if is_thorough else ():
        tried = tried.at(tried.most(gain)[:, None])
    costs = [
        Cost(allowance, float(np.maximum(tried.most(gain) - attainable, 0).mean()))
        for allowance, gain in gains.items()
    ]
    return attainable, costs


def _last_zero(amounts: Floats, spare: Floats) -> Floats:
    """The greatest amount with anything to spare, on straight lines. Both are [state, amount]."""
    found = []
    for own, margins in zip(amounts, spare, strict=True):
        places, first = np.unique(own, return_index=True)
        values = margins[first]
        (passing,) = np.nonzero(values >= 0)
        if not len(passing):
            found.append(0.0)
            continue
        last = passing[-1]
        after = min(last + 1, len(places) - 1)
        share = ratio(values[[last]], values[[last]] - values[after])[0]
        found.append(places[last] + share * (places[after] - places[last]))
    return floats(found)
