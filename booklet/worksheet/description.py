"""The sheet as plain lists, with test loadings, for another program to follow.

`docs/worksheet.md` gives the format. It is in metres and tonnes, and serves every mode.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import cycle
from typing import TypeAlias

import numpy as np

from booklet.model.load import Load
from booklet.model.loading import Loading
from booklet.worksheet.evaluating import evaluated
from booklet.worksheet.formulas import (
    Formula,
    Table,
    Term,
    choose,
    number,
    step,
    substituted,
)
from booklet.worksheet.model import Cause, Worksheet
from booklet.worksheet.remedies import Remedy, RemedyKind, mends, remedies
from booklet.worksheet.rooms import halvings_for
from booklet.worksheet.steps import SheetCheck, Steps, steps_of
from booklet.worksheet.totals import Line, mass_input, shift_input
from booklet.worksheet.voyage import masses_at, stages_of
from booklet.worksheet.working import TRACE, inputs_for

# A number, or a list of an operator and its arguments.
Expression: TypeAlias = "float | int | str | list[Expression]"

# Beside its conditions, each mode has so many test loadings that are drawn at random.
_DRAWN = 6


@dataclass(frozen=True)
class ProofLoading:
    """Inputs, and what a program that follows the sheet must find for them."""

    name: str
    inputs: dict[str, float]
    figures: dict[str, float]
    outcome: int  # the number of the first check that fails, counting from 1, or 0 for SAFE


@dataclass(frozen=True)
class ListedStep:
    name: str
    formula: Expression


@dataclass(frozen=True)
class ListedLoad:
    """What a search needs to know of a load."""

    capacity: float
    unit: float  # the weight of one, if it is counted, and otherwise 0
    halvings: int  # that find its room
    centre: list[Expression] | None  # its own, with so much aboard; None for a liquid


@dataclass(frozen=True)
class ListedRemedy:
    """See `Remedy`."""

    kind: RemedyKind
    masses: list[tuple[int, Expression]]
    centres: list[tuple[int, list[Expression]]]
    unlisted: Expression
    most: Expression
    step: float
    is_kept: bool


@dataclass(frozen=True)
class ListedCheck:
    cause: Cause  # that is given if this is the first check to fail
    passes: Expression
    mends: list[ListedRemedy]  # the ways to keep its restriction


@dataclass(frozen=True, eq=False)
class Description:
    modes: tuple[str, ...]
    items: tuple[Load, ...]
    tables: list[Table]
    steps: list[ListedStep]  # each uses only those before it
    figures: dict[str, Expression]
    checks: list[ListedCheck]
    voyage: list[list[Expression]]  # for each stage, the weight of each load
    stages: list[Expression]  # the share of the voyage at which each of those lies
    loads: list[ListedLoad]  # as `items`
    remedies: list[ListedRemedy]
    tests: list[ProofLoading]


def describe(
    sheets: Mapping[str, Worksheet], conditions: Sequence[Sequence[Loading]]
) -> Description:
    """`sheets` and `conditions` are by mode."""
    every = list(sheets.values())
    steps = steps_of(every)
    masses = [line.mass for line in steps.lines]
    usual = every[0]
    stages = stages_of(usual, masses)
    voyage = [masses_at(usual, masses, stage) for stage in stages]
    own = [_own_centre(index, usual.items[index], line) for index, line in enumerate(steps.lines)]
    listing = _Listing()

    def check(one: SheetCheck) -> ListedCheck:
        broken = one.cause.restriction
        ways = mends(broken, usual, own) if broken else []
        return ListedCheck(one.cause, listing.of(one.passes), list(map(listing.remedy, ways)))

    return Description(
        modes=tuple(sheets),
        items=usual.items,
        figures={name: listing.of(formula) for name, formula in steps.all_figures.items()},
        checks=list(map(check, steps.checks)),
        voyage=list(map(listing.each, voyage)),
        stages=listing.each(stages),
        loads=[
            ListedLoad(
                capacity=item.capacity,
                unit=item.counted_in.mass if item.counted_in else 0.0,
                halvings=halvings_for(item),
                centre=None if item.is_liquid else listing.each(centre),
            )
            for item, centre in zip(usual.items, own, strict=True)
        ],
        remedies=list(map(listing.remedy, remedies(usual, own))),
        tables=listing.tables,
        steps=listing.steps,
        tests=[
            test
            for mode, (sheet, given) in enumerate(zip(every, conditions, strict=True))
            for test in _tests(steps, mode, sheet, [*given, *_drawn(sheet, given)])
        ],
    )


class _Listing:
    """Turns formulas into lists, and gathers the steps and tables that they use."""

    def __init__(self) -> None:
        self.steps: list[ListedStep] = []
        self.tables: list[Table] = []
        self._numbers: dict[Formula, int] = {}

    def of(self, term: Term) -> Expression:
        formula = number(term)
        if formula.operator == "number":
            return formula.value
        if formula.operator == "input":
            return ["input", formula.name]
        if formula.operator == "step":
            if formula not in self._numbers:
                listed = ListedStep(formula.name, self.of(formula.arguments[0]))
                self._numbers[formula] = len(self.steps)
                self.steps.append(listed)
            return ["step", self._numbers[formula]]
        if formula.table and formula.table not in self.tables:
            self.tables.append(formula.table)
        table: list[Expression] = [self.tables.index(formula.table)] if formula.table else []
        return [formula.operator, *table, *self.each(formula.arguments)]

    def each(self, terms: Sequence[Term]) -> list[Expression]:
        return list(map(self.of, terms))

    def remedy(self, one: Remedy) -> ListedRemedy:
        return ListedRemedy(
            kind=one.kind,
            masses=[(index, self.of(mass)) for index, mass in one.masses.items()],
            centres=[(index, self.each(centre)) for index, centre in one.centres.items()],
            unlisted=self.of(one.unlisted),
            most=self.of(one.most),
            step=one.step,
            is_kept=one.is_kept,
        )


def _own_centre(index: int, item: Load, line: Line) -> list[Formula]:
    """Where the sheet's tables put the load. A placed centre less this is the load's shift."""
    mass = step(f"some_mass_{index + 1}", choose(line.mass, line.mass, TRACE * item.capacity))
    inputs: dict[str, Term] = {shift_input(index, axis): 0 for axis in range(3)}
    moments = substituted(
        [line.lengthwise, line.sideways, line.vertical], inputs | {mass_input(index): mass}
    )
    return [moment / mass for moment in moments]


def _drawn(sheet: Worksheet, conditions: Sequence[Loading]) -> Iterator[Loading]:
    """The conditions with some loads changed, so that other checks come to fail."""
    random = np.random.default_rng(0)
    for count, start in zip(range(1, _DRAWN + 1), cycle(conditions), strict=False):
        changed = (item for item in sheet.items if random.random() < count / (2 * _DRAWN))
        masses = {item.name: float(random.random()) * item.capacity for item in changed}
        yield replace(start.with_masses(masses), name=f"Drawn {count}")


def _tests(
    steps: Steps, mode: int, sheet: Worksheet, loadings: Sequence[Loading]
) -> Iterator[ProofLoading]:
    inputs = inputs_for(sheet, loadings)
    formulas = [steps.outcome, *steps.all_figures.values()]
    outcomes, *figures = evaluated(formulas, {**inputs, "mode": mode}, len(loadings))
    for row, loading in enumerate(loadings):
        yield ProofLoading(
            name=loading.name,
            inputs={"mode": mode} | {k: float(v[row]) for k, v in inputs.items() if v[row]},
            figures={
                name: float(one[row]) for name, one in zip(steps.all_figures, figures, strict=True)
            },
            outcome=int(outcomes[row]),
        )
