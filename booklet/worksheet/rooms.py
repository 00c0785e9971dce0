"""How much more of each load may be taken: as formulas for the workbook, and on arrays for Python.

A load's room is what is SAFE at the voyage's ends and changes of tank, as a weight. It is 0 for a
loading that is not SAFE throughout. The two tanks of a stated pair are filled together, each by the
same share of what it could still hold. The share is found by halving, and only one that was itself
judged SAFE is given. A counted load's room is not rounded to whole units.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from booklet.basics.arrays import Flags, Floats, Integers, floats
from booklet.model.load import PAYLOAD, Load
from booklet.model.tank import Tank
from booklet.worksheet.evaluating import evaluated
from booklet.worksheet.formulas import (
    Formula,
    Term,
    choose,
    given,
    least,
    number,
    step,
    substituted,
)
from booklet.worksheet.model import Worksheet
from booklet.worksheet.steps import Steps
from booklet.worksheet.totals import mass_input
from booklet.worksheet.voyage import at_stage, changes_of_tank, is_safe_for_voyage

# So many halvings find the room for a load that is paid for, and for any other.
_PAYLOAD_HALVINGS = 8
_OTHER_HALVINGS = 5
_TRIALS_AT_ONCE = 6000

# Starts from 0, and for each number in turn applies the function to the last result and the number.
Fold = Callable[[Callable[[Formula, Formula], Formula], Sequence[float]], Formula]


def halvings_for(item: Load) -> int:
    """In the search for its room. A tank that is never slack is filled right up or not at all."""
    if isinstance(item, Tank) and item.is_never_slack:
        return 0
    return _PAYLOAD_HALVINGS if item.kind in PAYLOAD else _OTHER_HALVINGS


@dataclass(frozen=True, eq=False)
class Rooms:
    sheet: Worksheet
    steps: Steps

    def formulas(self, fold: Fold) -> list[Formula]:
        """One for each load."""
        items = self.sheet.items
        found = [number(0)] * len(items)
        for group in self._groups:
            spare = {n: items[n].capacity - self.steps.lines[n].mass for n in group}
            halves = [0.5**count for count in range(1, 1 + halvings_for(items[group[0]]))]
            # The last trial is of all that the load could still hold.
            share = fold(partial(self._after_trial, spare), [*halves, 1.0])
            for n, room in spare.items():
                found[n] = step(f"room_{n + 1}", self._is_sound * share * room)
        return found

    def _after_trial(self, spare: Mapping[int, Formula], share: Formula, more: Formula) -> Formula:
        tried = step("trial_share", least(share + more, 1))
        masses = {
            mass_input(n): step("trial_mass", self.steps.lines[n].mass + tried * room)
            for n, room in spare.items()
        }
        (is_safe,) = substituted([self._is_safe], masses)
        return step("safe_share", choose(is_safe, tried, share))

    def values(self, inputs: Mapping[str, Floats], count: int) -> Floats:
        """What the formulas give, as [loading, load]. Each input is [loading].

        A trial is one group of loads in one loading. Only those that can change a room are made.
        """
        items = self.sheet.items
        masses = np.reshape([inputs[mass_input(n)] for n in range(len(items))], (len(items), count))
        spare = floats([item.capacity for item in items])[:, None] - masses
        (is_sound,) = evaluated([self._is_sound], inputs, count)
        is_member = np.zeros((len(items), len(self._groups)))
        for column, group in enumerate(self._groups):
            is_member[group, column] = 1
        groups, loadings = np.nonzero((is_member.T @ np.abs(spare)) * is_sound)
        halvings = np.array([halvings_for(items[group[0]]) for group in self._groups])[groups]

        def are_safe(trials: Integers, shares: Floats) -> Flags:
            safe = np.zeros(len(trials), dtype=bool)
            for start in range(0, len(trials), _TRIALS_AT_ONCE):
                part = np.s_[start : start + _TRIALS_AT_ONCE]
                rows = loadings[trials[part]]
                own = {name: values[rows] for name, values in inputs.items()}
                for n, in_groups in enumerate(is_member):
                    more = in_groups[groups[trials[part]]] * shares[part]
                    own[mass_input(n)] += more * spare[n, rows]
                safe[part] = evaluated([self._is_safe], own, len(rows))[0]
            return safe

        shares = 1.0 * are_safe(np.arange(len(groups)), np.ones(len(groups)))
        for halving in range(1, 1 + halvings.max(initial=0)):
            trials = np.flatnonzero((shares < 1) & (halving <= halvings))
            shares[trials] += 0.5**halving * are_safe(trials, shares[trials] + 0.5**halving)
        rooms = np.zeros((count, len(items)))
        for column, group in enumerate(self._groups):
            rows = loadings[groups == column]
            rooms[np.ix_(rows, group)] = shares[groups == column, None] * spare[group].T[rows]
        return rooms

    @cached_property
    def _groups(self) -> list[list[int]]:
        """The numbers of the loads that are filled together. A load that cannot vary is in none."""
        items = self.sheet.items
        numbers = {item.name: index for index, item in enumerate(items)}
        pairs = [one.names for one in self.sheet.restrictions if one.kind == "pair"]
        together = (next((p for p in pairs if name in p), (name,)) for name in numbers)
        groups = (sorted(numbers[name] for name in names) for names in dict.fromkeys(together))
        return [group for group in groups if items[group[0]].least < items[group[0]].capacity]

    @cached_property
    def _is_sound(self) -> Formula:
        return is_safe_for_voyage(self.sheet, self.steps)

    @cached_property
    def _is_safe(self) -> Formula:
        """At the stages that a trial is judged at."""
        masses = [given(mass_input(index)) for index in range(len(self.sheet.items))]
        stages: list[Term] = [0.0, 1.0, *changes_of_tank(self.sheet, masses)]
        return least(*(at_stage(self.sheet, [self.steps.is_safe], masses, s)[0] for s in stages))
