"""Working the sheet in Python, for many loadings at once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from booklet.basics.arrays import Floats, floats
from booklet.model.load import Load
from booklet.model.loading import Loading
from booklet.model.operation import LIST_READING
from booklet.worksheet.evaluating import evaluated
from booklet.worksheet.formulas import Formula, given
from booklet.worksheet.model import Cause, SheetResult, Verdict, Worksheet, verdict_for
from booklet.worksheet.rooms import Rooms
from booklet.worksheet.steps import Steps, steps_of
from booklet.worksheet.totals import mass_input, shift_input
from booklet.worksheet.voyage import changes_of_tank, masses_at, voyage_outcome

# The share of its capacity that stands for a load with none aboard, to give it a centre.
TRACE = 1e-6
_SHOWN = (
    "displacement", "moment", "kg", "lcg", "side_moment", "fluid_kg", "kg_safe", "draught", "trim",
    "aft_mark", "forward_mark", "list", "governing", "tabulated",
)  # fmt: skip


@dataclass(frozen=True, eq=False)
class Working:
    """One mode's sheet with its formulas. Loadings are in the sheet's own units."""

    sheet: Worksheet

    @cached_property
    def steps(self) -> Steps:
        return steps_of([self.sheet])

    @cached_property
    def _voyage_outcome(self) -> Formula:
        return voyage_outcome(self.sheet, self.steps)

    @cached_property
    def _rooms(self) -> Rooms:
        return Rooms(self.sheet, self.steps)

    @cached_property
    def _later_masses(self) -> list[Formula]:
        return masses_at(self.sheet, [line.mass for line in self.steps.lines], given("stage"))

    @cached_property
    def _changes_of_tank(self) -> list[Formula]:
        return changes_of_tank(self.sheet, [line.mass for line in self.steps.lines])

    def values(self, formulas: Sequence[Formula], loadings: Sequence[Loading]) -> list[Floats]:
        return evaluated(formulas, inputs_for(self.sheet, loadings), len(loadings))

    def causes(self, loadings: Sequence[Loading], whole_voyage: bool = False) -> list[Cause]:
        """For each loading as it stands, or at the worst stage of its voyage."""
        outcome = self._voyage_outcome if whole_voyage else self.steps.outcome
        (outcomes,) = self.values([outcome], loadings)
        return [self.steps.cause_of(int(one)) for one in outcomes.tolist()]

    def verdicts(self, loadings: Sequence[Loading], whole_voyage: bool = False) -> list[Verdict]:
        return [verdict_for(cause.reason) for cause in self.causes(loadings, whole_voyage)]

    def rules_broken(self, loadings: Sequence[Loading]) -> list[Cause | None]:
        """The first of the printed pages' rules that each loading breaks, if it breaks one.

        Those are the restrictions and the list allowed. A master sees the list, so it needs no sum.
        """
        most = self.sheet.operation.list + LIST_READING
        outcomes, lists = self.values([self.steps.outcome, self.steps.figures["list"]], loadings)
        causes = (self.steps.cause_of(int(one)) for one in outcomes.tolist())
        too_great = Cause("list", detail="allowed")
        return [
            cause if cause.restriction else too_great if abs(angle) > most else None
            for cause, angle in zip(causes, lists.tolist(), strict=True)
        ]

    def at_stage(self, loadings: Sequence[Loading], stage: float | Floats) -> list[Loading]:
        """The loadings at a share of their voyage, from 0 to 1. It may be given as [loading]."""
        inputs = {**inputs_for(self.sheet, loadings), "stage": stage}
        masses = self._later_masses if np.any(stage) else [line.mass for line in self.steps.lines]
        later = evaluated(masses, inputs, len(loadings))
        rows = np.reshape(later, (len(later), len(loadings))).T.tolist()
        names = [item.name for item in self.sheet.items]
        return [
            replace(loading, masses=dict(zip(names, row, strict=True)))
            for loading, row in zip(loadings, rows, strict=True)
        ]

    def at_changes_of_tank(self, loadings: Sequence[Loading]) -> list[list[Loading]]:
        """The loadings as each step in a stated order of burning is used up."""
        stages = self.values(self._changes_of_tank, loadings) if self._changes_of_tank else []
        return [self.at_stage(loadings, stage) for stage in stages]

    def rooms(self, loadings: Sequence[Loading]) -> list[dict[str, float]]:
        """How much more of each load may be taken, by its name."""
        found = self._rooms.values(inputs_for(self.sheet, loadings), len(loadings))
        names = [item.name for item in self.sheet.items]
        return [dict(zip(names, row, strict=True)) for row in found.tolist()]

    def results(self, loadings: Sequence[Loading]) -> list[SheetResult]:
        return self._results(loadings, self.causes(loadings))

    def arrivals(self, loadings: Sequence[Loading]) -> list[SheetResult]:
        """The figures at the end of each loading's voyage, with the verdict of its worst stage."""
        return self._results(self.at_stage(loadings, 1.0), self.causes(loadings, whole_voyage=True))

    def _results(self, loadings: Sequence[Loading], causes: Sequence[Cause]) -> list[SheetResult]:
        figures = self.values([self.steps.all_figures[name] for name in _SHOWN], loadings)
        return [
            self._result(dict(zip(_SHOWN, row, strict=True)), cause)
            for row, cause in zip(np.transpose(figures).tolist(), causes, strict=True)
        ]

    def _result(self, figures: Mapping[str, float], cause: Cause) -> SheetResult:
        light = self.sheet.lightship
        surface = self.sheet.surface
        is_tabulated = bool(figures["tabulated"])
        names = ", ".join(cause.restriction.names) if cause.restriction else ""
        return SheetResult(
            displacement=figures["displacement"],
            moment=figures["moment"],
            deadweight_moment=figures["moment"] - light.capacity * light.kg,
            kg=figures["kg"],
            lcg=figures["lcg"],
            side_moment=figures["side_moment"],
            kg_with_list=figures["fluid_kg"],
            kg_safe=figures["kg_safe"] if is_tabulated and figures["kg_safe"] > 0 else None,
            draught=figures["draught"] if is_tabulated else None,
            trim=figures["trim"] if is_tabulated else None,
            aft_mark=figures["aft_mark"] if is_tabulated else None,
            forward_mark=figures["forward_mark"] if is_tabulated else None,
            list=figures["list"] if is_tabulated else None,
            governing=surface.criteria[int(figures["governing"])] if is_tabulated else None,
            verdict=verdict_for(cause.reason),
            cause=cause,
            reason=f"{cause.reason}: {names}" if names else cause.reason,
        )


def inputs_for(sheet: Worksheet, loadings: Sequence[Loading]) -> dict[str, Floats]:
    """The sheet's inputs, each as [loading]. `totals.py` lists them."""
    inputs = {"fresh_water": floats([loading.in_fresh_water for loading in loadings])}
    placed = {name for loading in loadings for name in loading.centres}
    aboard = [loading.masses for loading in loadings]
    for index, item in enumerate(sheet.items):
        masses = inputs[mass_input(index)] = floats([one.get(item.name, 0.0) for one in aboard])
        if item.name in placed:
            each = zip(masses.tolist(), loadings, strict=True)
            shifts = floats([_shift(item, mass, one) for mass, one in each])
            inputs |= {shift_input(index, axis): shifts[:, axis] for axis in range(3)}
    unlisted = np.zeros((len(loadings), 4))
    for row, loading in enumerate(loadings):
        for weight in loading.unlisted:
            unlisted[row] += weight.mass * floats([1, *weight.centre])
    names = ("unlisted_mass", "unlisted_x", "unlisted_y", "unlisted_z")
    return inputs | dict(zip(names, unlisted.T, strict=True))


def _shift(item: Load, mass: float, loading: Loading) -> Floats:
    """From where the sheet's own tables put so many tonnes, to where the loading says they are."""
    if item.name not in loading.centres:
        return np.zeros(3)
    # With none aboard the centre still matters, since the room is found for a load that lies there.
    mass = mass or TRACE * item.capacity
    moments = item.lengthwise_moment(mass), item.side_moment(mass), item.solid_moment(mass)
    return np.subtract(loading.centres[item.name], np.divide(moments, mass))
