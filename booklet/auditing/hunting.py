"""Loadings that a method's words permit, chosen to break its promise."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from booklet.auditing.drawing import Drawing
from booklet.auditing.methods import Judge, Method, says_safe
from booklet.auditing.restrictions import broken
from booklet.basics.arrays import Flags, Floats
from booklet.model.loading import Loading
from booklet.model.restrictions import restrictions_of
from booklet.worksheet.working import Working

# The stages at which a voyage is looked at, between those that any sheet judges.
_STAGES = 12


@dataclass(frozen=True, eq=False)
class Hunt:
    """One method's. Rows are those of `Drawing`."""

    method: Method
    drawing: Drawing
    working: Working  # only for the course of a voyage, and to guess its worst stage
    halvings: int  # of each walk to the edge

    def is_safe(self, rows: Floats, judge: Judge | None = None) -> Flags:
        return says_safe(judge or self.method.verdicts, self.drawing.loadings(rows))

    def permitted(self, count: int) -> list[Loading]:
        """Loadings made to the method's own words, if it can make any."""
        make = self.method.permitted
        return list(make(self.drawing.random, count)) if make and count else []

    def to_the_edge(self, starts: Floats, others: Floats, judge: Judge | None = None) -> Floats:
        """Walk SAFE loadings until they are only just SAFE.

        A walk adds catch, adds an unlisted weight, or heads for one of `others`. One that meets no
        refusal is taken to its end.
        """
        drawing = self.drawing
        random = drawing.random
        far = others[random.integers(len(others), size=len(starts))]
        goals = np.array(
            [
                drawing.with_catch(starts),
                drawing.partly(starts, far),
                drawing.with_top_weight(starts),
                drawing.wholly(starts, far),
            ]
        )
        is_refused = ~self.is_safe(np.vstack(list(goals)), judge).reshape(len(goals), -1)
        liking = random.random(is_refused.shape) * np.c_[[1.0, 0.8, 0.7, 0.3]]
        return self._walked(
            starts, goals[(is_refused + liking).argmax(axis=0), np.arange(len(far))], judge
        )

    def _walked(self, good: Floats, bad: Floats, judge: Judge | None) -> Floats:
        for _ in range(self.halvings):
            middle = (good + bad) / 2
            holds = self.is_safe(middle, judge)[:, None]
            good = np.where(holds, middle, good)
            bad = np.where(holds, bad, middle)
        return good

    def voyages(self, starts: Floats, others: Floats, count: int) -> list[Loading]:
        """States that the method's words lead to, though the master does not check them.

        The vessel sails at the edge of SAFE for the whole voyage, or takes catch at sea up to that
        edge, or takes up the room that the method offers. Then fuel is burnt.
        """
        method = self.method
        drawing = self.drawing
        judge = method.voyage_verdicts
        if judge is None or not count:
            return []
        sailing = self.permitted(count // 2)
        at_sea = drawing.rows_of(self._later(drawing.loadings(starts[:count])))
        rows = np.vstack([starts, at_sea])
        rows = drawing.random.permutation(rows[self.is_safe(rows, judge)])
        if len(rows):
            if method.rooms:
                sailing += self._with_room_taken(drawing.loadings(rows[: count // 3]))
            rows = np.resize(rows, (count - len(sailing), rows.shape[1]))
            sailing += drawing.loadings(self.to_the_edge(rows, others, judge))
        return self._later(sailing)

    def _with_room_taken(self, loadings: Sequence[Loading]) -> list[Loading]:
        """All or part of the room for one load, or for both tanks of a pair."""
        vessel = self.drawing.vessel
        random = self.drawing.random
        pairs = [one.names for one in restrictions_of(vessel) if one.kind == "pair"]
        never_slack = {tank.name for tank in vessel.tanks if tank.is_never_slack}
        rooms = self.method.rooms(loadings) if self.method.rooms and loadings else []
        found = []
        for loading, room in zip(loadings, rooms, strict=True):
            if offered := [name for name, mass in room.items() if mass > 0]:
                name = offered[random.integers(len(offered))]
                together = next((pair for pair in pairs if name in pair), (name,))
                share = 1.0 if name in never_slack else min(random.uniform(0, 2), 1.0)
                more = {one: loading.mass(one) + share * room[one] for one in together}
                found.append(loading.with_masses(more))
        return found

    def _later(self, loadings: Sequence[Loading]) -> list[Loading]:
        """Each at a stage of its voyage: mostly that at which the sheet finds least to spare."""
        if not loadings:
            return []
        random = self.drawing.random
        stages = np.r_[0, (np.arange(_STAGES) + random.random(_STAGES)) / _STAGES, 1]
        later = self.working.at_stage(
            list(loadings) * (len(stages) - 1), np.repeat(stages[1:], len(loadings))
        )
        states = [*self.working.at_stage(loadings, 0.0), *later]
        figures = self.working.steps.figures
        limits, heights = self.working.values([figures["kg_safe"], figures["fluid_kg"]], states)
        worst = (limits - heights).reshape(len(stages), -1).argmin(axis=0)
        any_stage = random.integers(len(stages), size=len(loadings))
        chosen = np.where(random.random(len(loadings)) < 0.7, worst, any_stage)
        return [states[stage * len(loadings) + number] for number, stage in enumerate(chosen)]

    def breaches(self, starts: Floats, count: int) -> list[Loading]:
        """SAFE loadings, each changed to break a restriction."""
        rows = np.resize(starts, (count, starts.shape[1]))
        loadings = [replace(one, unlisted=()) for one in self.drawing.loadings(rows)]
        return broken(self.drawing.vessel, self.drawing.random, loadings)
