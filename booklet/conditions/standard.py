"""The standard conditions of a mode, with the most aboard that the pencil sheet allows.

So each keeps the restrictions, and shows what the vessel can really carry.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress, product

import numpy as np

from booklet.basics.rounding import round_step
from booklet.conditions.plans import NO_CARGO, Cycle, Plan, Stage, Standard, plan_for
from booklet.conditions.stowing import Roles, roles_of, room_in, stowed, without_cargo
from booklet.model.loading import Loading
from booklet.model.operation import ON_ARRIVAL
from booklet.model.restrictions import most_together
from booklet.model.voyage import Voyage
from booklet.pencil.printing import Printed

_CARGO_STEPS = 200
_TRIED_AT_ONCE = 100
# The shares of consumables on the grounds where no days are stated. The first is ours, and the
# second is Spain's (Real Decreto 543/2007, annex II, 3).
_ON_REACHING = 0.90
_ON_LEAVING = 0.35


@dataclass(frozen=True)
class Made:
    standard: Standard
    cycle: Cycle
    loading: Loading | None  # None where the pencil sheet allows no such condition


@dataclass(frozen=True)
class _Amounts:
    """What is chosen for a cycle. Weights are in tonnes."""

    cargo: float
    first: float  # of `Roles.first`
    ballast: float  # as a share
    wells: float = 0.0  # the same
    leaves_gear: bool = False  # on the grounds, to make room for the catch


def standard_conditions(printed: Printed) -> tuple[Loading, ...]:
    return loadings_of(printed, make_standards(printed))


def loadings_of(printed: Printed, made: Sequence[Made]) -> tuple[Loading, ...]:
    """Each distinct loading. If there is none, the vessel with no cargo, though it is not SAFE."""
    loadings = [one.loading for one in made if one.loading]
    if not loadings:
        maker = _maker(printed)
        loadings = maker.named(NO_CARGO, _Amounts(0.0, 0.0, 0.0), most_first=0.0)
    distinct: dict[tuple[float, ...], Loading] = {}
    for loading in loadings:
        distinct.setdefault(tuple(loading.masses.values()), loading)
    return tuple(distinct.values())


def make_standards(printed: Printed) -> list[Made]:
    """Every condition of the mode's plan for which the vessel has the spaces."""
    maker = _maker(printed)
    capacities = [item.capacity for item in maker.roles.first]
    most_first = most_together(printed.vessel, maker.roles.first, capacities)
    each_first = product(_falling(most_first), maker.waters)
    taken = maker.first_safe(
        NO_CARGO, [_Amounts(0.0, first, *water) for first, water in each_first]
    )
    first = taken.first if taken else 0.0
    cycles = [c for c in maker.plan.cycles if c.stowage == "none" or maker.roles.parts(c.stowage)]
    may_leave = [False, True] if maker.plan.is_fishing and 0 < first < most_first else [False]
    made = []
    for cycle in cycles or [NO_CARGO]:
        each = product(_falling(maker.most_cargo(cycle)), may_leave, maker.waters)
        tried = [_Amounts(cargo, first, *water, leaves) for cargo, leaves, water in each]
        has_nobody = maker.plan.name == "passenger" and taken is None
        chosen = None if has_nobody else maker.first_safe(cycle, tried)
        loadings = (
            maker.named(cycle, chosen, most_first) if chosen else [None] * len(cycle.standards)
        )
        made += [Made(one, cycle, x) for one, x in zip(cycle.standards, loadings, strict=True)]
    return made


def title_of(standard: Standard, is_full: bool = True) -> str:
    title = standard.title.format(full="full" if is_full else "reduced")
    return title[0].upper() + title[1:]


def days_gone(voyage: Voyage, stage: Stage) -> float:
    """Zero where the days are not stated."""
    if (days := voyage.days) is None:
        return 0.0
    gone = {"reaching_grounds": days.out, "leaving_grounds": days.out + days.fishing}
    return days.total if stage == "arrival" else gone.get(stage, 0.0)


def consumables_at(plan: Plan, voyage: Voyage, stage: Stage) -> float:
    """The share aboard. Stated days use them at an even rate, from full down to a tenth."""
    if stage == "leaving_grounds" and plan.leaving_grounds:
        return plan.leaving_grounds
    if voyage.days:
        return 1 - (1 - ON_ARRIVAL) * days_gone(voyage, stage) / voyage.days.total
    usual = {"reaching_grounds": _ON_REACHING, "leaving_grounds": _ON_LEAVING}
    return ON_ARRIVAL if stage == "arrival" else usual.get(stage, 1.0)


def _falling(most: float) -> list[float]:
    """The most, and then round amounts under it, short of nothing."""
    if not most:
        return [0.0]
    step = round_step(most / _CARGO_STEPS)
    return [most, *(np.arange(np.ceil(most / step - 1e-9) - 1, 0, -1) * step).tolist()]


@dataclass(frozen=True)
class _Maker:
    printed: Printed
    plan: Plan
    roles: Roles

    @property
    def waters(self) -> list[tuple[float, float]]:
        """The shares in the ballast tanks and in the live wells, in the order of preference."""
        has_ballast = any(item.kind == "ballast" for item in self.printed.vessel.items)
        ballasts = [0.0, 1.0] if has_ballast else [0.0]
        return [
            (x, wells) for wells in ([1.0, 0.0] if self.roles.wells else [0.0]) for x in ballasts
        ]

    def most_cargo(self, cycle: Cycle) -> float:
        """Ice that has no space of its own takes room from the catch."""
        room = sum(room_in(self.printed.vessel, part) for part in self.roles.parts(cycle.stowage))
        return room / (1 + self._ice_in_holds("leaving_grounds"))

    def first_safe(self, cycle: Cycle, tried: Sequence[_Amounts]) -> _Amounts | None:
        """The first with which each condition is SAFE, then and for the rest of its voyage."""
        # The whole load is often allowed, so it is tried by itself first.
        for start in (0, *range(1, len(tried), _TRIED_AT_ONCE)):
            left = list(tried[start : start + _TRIED_AT_ONCE] if start else tried[:1])
            for standard in sorted(cycle.standards, key=lambda one: -one.share):
                if left:
                    verdicts = self.printed.voyage_verdicts(self._loadings(cycle, standard, left))
                    left = list(compress(left, (verdict == "SAFE" for verdict in verdicts)))
            if left:
                return left[0]
        return None

    def named(self, cycle: Cycle, amounts: _Amounts, most_first: float) -> list[Loading]:
        found = []
        for standard in cycle.standards:
            notes = ["with ballast"] if amounts.ballast else []
            if self.roles.wells and not amounts.wells:
                notes.append("live well dry")
            if amounts.leaves_gear and standard.share:
                notes.append("gear left on the grounds")
            elif amounts.first < most_first:
                notes.append("part of the gear" if self.plan.is_fishing else "reduced number")
            title = title_of(standard, amounts.cargo == self.most_cargo(cycle))
            (loading,) = self._loadings(cycle, standard, [amounts])
            found.append(replace(loading, name=f"{title} ({', '.join(notes)})" if notes else title))
        return found

    def _loadings(self, cycle: Cycle, standard: Standard, each: list[_Amounts]) -> list[Loading]:
        vessel = self.printed.vessel
        left = consumables_at(self.plan, vessel.voyage, standard.stage)
        bare = {share: without_cargo(vessel, "departure", share) for share, _ in self.waters}
        full = [bare[one.ballast].with_masses(self._paying(cycle, standard, one)) for one in each]
        return self.printed.working.at_stage(full, (1 - left) / (1 - ON_ARRIVAL))

    def _paying(self, cycle: Cycle, standard: Standard, amounts: _Amounts) -> dict[str, float]:
        vessel = self.printed.vessel
        is_left = amounts.leaves_gear and standard.share
        masses = stowed(vessel, self.roles.first, 0.0 if is_left else amounts.first)
        masses |= {well.name: amounts.wells * well.capacity for well in self.roles.wells}
        ice = room_in(vessel, self.roles.ice)
        if (ratio := vessel.voyage.ice_to_catch) is not None:
            ice = min(ice, ratio * amounts.cargo)
        masses |= stowed(vessel, self.roles.ice, ice * self._unmelted(standard.stage))
        tonnes = amounts.cargo * (standard.share + self._ice_in_holds(standard.stage))
        parts = self.roles.parts(cycle.stowage)
        rooms = [room_in(vessel, part) for part in parts]
        for part, room in zip(parts, rooms, strict=True):
            masses |= stowed(vessel, part, tonnes * room / sum(rooms) if room else 0.0)
        return masses

    def _ice_in_holds(self, stage: Stage) -> float:
        """As a share of the full catch."""
        if self.roles.ice or not self.plan.is_fishing:
            return 0.0
        return (self.printed.vessel.voyage.ice_to_catch or 0.0) * self._unmelted(stage)

    def _unmelted(self, stage: Stage) -> float:
        voyage = self.printed.vessel.voyage
        return max(1 - (voyage.melting or 0.0) * days_gone(voyage, stage), 0.0)


def _maker(printed: Printed) -> _Maker:
    plan = plan_for(printed.vessel)
    return _Maker(printed, plan, roles_of(printed.vessel, plan))
