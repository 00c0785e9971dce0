"""A vessel's pencil sheet, and its verdicts on loadings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import cycle

import numpy as np

from booklet.basics.rounding import round_half_up
from booklet.limiting.cg_range import cg_range_of
from booklet.limiting.envelope import covered_trims
from booklet.limiting.rulebook import rulebook_of
from booklet.model.hazards import Point
from booklet.model.loading import Loading
from booklet.model.papers import Form
from booklet.model.project import Project
from booklet.pencil.derive import derive_paper
from booklet.pencil.filling_in import Marks, Pencil, fill_in, verdict_on_chart, worst
from booklet.pencil.printed import LENGTH_DECIMALS, Paper
from booklet.statics.extent import extent_of
from booklet.statics.flotation import upright_marks
from booklet.statics.weights import loaded_weights
from booklet.worksheet.model import Cause, Verdict, Worksheet
from booklet.worksheet.working import Working

# With these a sheet that has a rule on trim gives "trim" for any loading that it would allow.
_UNREAD = Marks(np.nan, np.nan)


@dataclass(frozen=True, eq=False)
class Printed:
    """The paper is in the papers' units. Loadings, and `working`, are in tonnes and metres."""

    vessel: Project
    working: Working
    paper: Paper

    def fill_in(self, loadings: Sequence[Loading]) -> list[Pencil]:
        """Fill the sheet in as a master would, who also reads the draught marks."""
        return self._filled(loadings, self.marks(loadings))

    def verdicts(
        self, loadings: Sequence[Loading], form: Form | None = None, on_chart: bool = False
    ) -> list[Verdict]:
        """For each loading as it stands. The table holds the same moment in every form."""
        return self.verdicts_of(self.judged(loadings), form, on_chart)

    def verdicts_of(
        self, pencils: Sequence[Pencil], form: Form | None = None, on_chart: bool = False
    ) -> list[Verdict]:
        if on_chart:
            return [verdict_on_chart(self.paper, one, form or self.paper.form) for one in pencils]
        return [pencil.verdict for pencil in pencils]

    def voyage_verdicts(self, loadings: Sequence[Loading]) -> list[Verdict]:
        """For the sheet as a whole: both its columns, and any other stage that its words name."""
        found = [pencil.voyage_verdict for pencil in self.judged(loadings)]
        # Nothing later can make an UNSAFE verdict any worse.
        rows = [row for row, verdict in enumerate(found) if verdict != "UNSAFE"]
        if not rows:
            return found
        sailing = [loadings[row] for row in rows]
        # Where tanks are used in turn, the sheet asks to be worked for each change too.
        changes = [one for later in self.working.at_changes_of_tank(sailing) for one in later]
        for row, pencil in zip(cycle(rows), self._filled(changes, [_UNREAD] * len(changes))):
            found[row] = worst([found[row], pencil.now.verdict])
        if span := self.paper.trim_by_marks:
            later = [one for stage in (0.5, 1.0) for one in self.working.at_stage(sailing, stage)]
            for row, marks in zip(cycle(rows), self.marks(later)):
                found[row] = found[row] if marks.trims_within(span) else "UNSAFE"
        return found

    def marks(self, loadings: Sequence[Loading]) -> list[Marks]:
        if not loadings:
            return []
        vessel = self.vessel
        readings = vessel.marks.readings(*upright_marks(vessel, loaded_weights(vessel, loadings)))
        ends = np.transpose(readings) / vessel.printed_units.metres
        return [Marks(*(_as_read(end) for end in both)) for both in ends.tolist()]

    def judged(self, loadings: Sequence[Loading]) -> list[Pencil]:
        """As `fill_in`, but marks are slow to find, so they are read only if they decide."""
        pencils = self._filled(loadings, [_UNREAD] * len(loadings))
        rows = [row for row, pencil in enumerate(pencils) if pencil.cause == Cause("trim")]
        span = self.paper.trim_by_marks or (0, 0)
        for row, marks in zip(rows, self.marks([loadings[row] for row in rows]), strict=True):
            pencil = pencils[row]
            cause = pencil.now.cause if marks.trims_within(span) else pencil.cause
            pencils[row] = replace(pencil, marks=marks, cause=cause)
        return pencils

    def _filled(self, loadings: Sequence[Loading], marks: Sequence[Marks]) -> list[Pencil]:
        if not loadings:
            return []
        metre = 1 / self.vessel.printed_units.metres
        broken = self.working.rules_broken(loadings)
        return fill_in(self.paper, list(map(self._in_units, loadings)), marks, broken, metre)

    def _in_units(self, loading: Loading) -> Loading:
        units = self.vessel.printed_units
        if units.metres == units.tonnes == 1:
            return loading

        def point(centre: Point) -> Point:
            return centre[0] / units.metres, centre[1] / units.metres, centre[2] / units.metres

        return replace(
            loading,
            masses={name: mass / units.tonnes for name, mass in loading.masses.items()},
            centres={name: point(centre) for name, centre in loading.centres.items()},
            unlisted=tuple(
                replace(one, mass=one.mass / units.tonnes, centre=point(one.centre))
                for one in loading.unlisted
            ),
        )


def _as_read(draught: float) -> float:
    return round_half_up(draught, LENGTH_DECIMALS) if np.isfinite(draught) else np.nan


def printed_for(vessel: Project, working: Working, in_units: Worksheet) -> Printed:
    """`in_units` is the working's own sheet, in the papers' units."""
    trims = None
    if not extent_of(vessel).knows_trim:
        masses = working.sheet.surface.displacements
        covered = covered_trims(rulebook_of(vessel), vessel.settings, cg_range_of(vessel), masses)
        metres = vessel.printed_units.metres
        trims = (covered[0] / metres, covered[-1] / metres) if covered else extent_of(vessel).trims
    paper = derive_paper(in_units, vessel.papers.form, vessel.settings.uses_tables, trims)
    return Printed(vessel, working, paper)
