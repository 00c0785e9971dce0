"""Everything that the papers print."""

from dataclasses import dataclass
from typing import Annotated

from booklet.auditing.run import ModeAudit
from booklet.basics.arrays import Floats
from booklet.basics.quantities import (
    IN_OWN_UNITS,
    LENGTH,
    NOT_PRINTED,
    Angle,
    Length,
    Mass,
    Moment,
    Ratio,
)
from booklet.conditions.assumed import AssumedVoyage
from booklet.limiting.model import Limits
from booklet.limiting.tolerance import ToleranceBudget
from booklet.load_table.instructions import Instructions
from booklet.load_table.model import LoadTable, Permission
from booklet.loading.full import FullCheck
from booklet.model.keel import KeelLine
from booklet.model.load import Load
from booklet.model.loading import Loading
from booklet.model.project import Project
from booklet.model.record import Authority
from booklet.model.tank import TankRow
from booklet.pencil.filling_in import Pencil
from booklet.pencil.printed import Paper
from booklet.plausibility.assumptions import Assumption
from booklet.results.contents import authority_of, topics_of
from booklet.results.deadweight import DeadweightScale
from booklet.results.lines import Lines
from booklet.results.subdivision import SubdivisionLayout
from booklet.rules.book import Criterion, RuleSet
from booklet.statics.hydrostatics import Hydrostatics
from booklet.statics.levers import CrossCurves
from booklet.statics.weights import Weight
from booklet.studies.model import Study
from booklet.teaching.exercises import Exercise
from booklet.teaching.lessons import Lessons
from booklet.trials.checks import Checks
from booklet.trials.incline import Inclining
from booklet.worksheet.description import Description
from booklet.worksheet.model import SheetResult, Worksheet


@dataclass(frozen=True)
class LoadingCheck:
    """One loading, by each method and by the full calculation."""

    name: str
    mode: str
    sheet: SheetResult  # by the workbook
    arrival: SheetResult  # the same at the voyage's end, with the verdict of its worst stage
    room: dict[str, Mass]  # how much more of each load the workbook allows for the whole voyage
    load_table: Permission  # by the first wheelhouse page, for the rest of the voyage too
    pencil: Annotated[Pencil, IN_OWN_UNITS]  # by the printed sheet, worked exactly as printed
    full: FullCheck
    worksheet: Worksheet  # that gave those verdicts, for putting them into words
    notes: tuple[str, ...] = ()  # what was assumed or left out in reading its file


@dataclass(frozen=True)
class Condition:
    loading: Loading
    contents: dict[str, TankRow]  # of each tank group that holds liquid or counts as slack
    check: LoadingCheck

    @property
    def pencil(self) -> Pencil:
        return self.check.pencil

    @property
    def sheet(self) -> SheetResult:
        return self.check.sheet

    @property
    def full(self) -> FullCheck:
        return self.check.full


@dataclass(frozen=True)
class RuleUse:
    rules: RuleSet
    criteria: dict[str, Criterion]  # by their full names
    inputs: dict[str, float | str]  # as written in the vessel file, or as they were filled in
    cautions: tuple[str, ...]  # how the vessel lies outside the range of its formulas


@dataclass(frozen=True)
class Dimensions:
    """None stands for what the hull's tables do not give."""

    length_overall: Length | None
    breadth: Length | None
    depth: Length | None  # to the deck edge amidships
    load_line_displacement: Mass | None
    triangles: int | None


@dataclass(frozen=True)
class TrimTables:
    trim: Length
    hydrostatics: tuple[Hydrostatics, ...]  # none at a trim that is there only for its cross curves
    cross_curves: CrossCurves
    upright: tuple[Hydrostatics, ...]  # at the displacements of the cross curves


@dataclass(frozen=True)
class LiquidMoments:
    """The heeling moment of one tank's liquid as it shifts, at each of `TABULATED_HEELS`."""

    name: str
    percent: Ratio | None  # None for the worst fill at each heel
    free_surface_moment: Moment  # upright
    starboard: tuple[Moment, ...]
    port: tuple[Moment, ...]


@dataclass(frozen=True)
class AngleRow:
    """At level trim, with G at the limit, on the worse side."""

    displacement: Mass
    draught: Length
    deck_edge_angle: Angle | None
    flooding_angle: Angle | None
    flooding_opening: str | None


@dataclass(frozen=True, eq=False)
class View:
    """Closed loops of points, for drawing."""

    hull_loops: Annotated[list[Floats], LENGTH]
    tank_loops: Annotated[list[list[Floats]], LENGTH]


@dataclass(frozen=True, eq=False)
class Layout:
    vessel: Project
    items: tuple[Load, ...]
    waterline: Length
    side: View
    plan: View
    keel: KeelLine | None  # None where the hull has no straight keel, or no shape
    lines: Lines | None  # None where the hull's shape is not known, or is withheld
    subdivision: SubdivisionLayout | None  # None where the vessel file gives none


@dataclass(frozen=True, eq=False)
class Result:
    """Everything that is printed for the mode that the vessel is in."""

    vessel: Project
    dimensions: Dimensions
    rule_sets: Annotated[tuple[RuleUse, ...], NOT_PRINTED]
    assumptions: tuple[Assumption, ...]
    always_slack: tuple[str, ...]  # the tanks that the rules count as slack at any fill
    ice: Weight | None
    limits: Limits
    worksheet: Worksheet
    paper: Annotated[Paper, IN_OWN_UNITS]
    load_table: LoadTable | None  # None where no cell of one would let the vessel sail
    instructions: Annotated[Instructions | None, IN_OWN_UNITS]  # the same, for results.json
    audit: Annotated[ModeAudit, IN_OWN_UNITS]
    kg_range: tuple[Length, Length]  # the lowest and the highest that loading can give
    trim_range: tuple[Length, Length]
    trims_assumed: bool  # the tables are for one trim, and are taken to hold near it
    knows_trim: bool  # whether the trim can be worked out from the loading
    inclined: Inclining | None
    must_incline_again: bool  # because of the modifications alone
    tolerance_budget: tuple[ToleranceBudget, ...]
    lightship: FullCheck
    checks: Checks
    conditions: tuple[Condition, ...]
    voyage: AssumedVoyage
    example: Condition
    failing: Condition | None  # None where no loading within the capacities is UNSAFE
    cured: Condition | None
    tables: tuple[TrimTables, ...]  # level trim first
    angles: tuple[AngleRow, ...]
    tank_tables: dict[str, tuple[TankRow, ...]]
    layout: Layout
    deadweight: Annotated[DeadweightScale, IN_OWN_UNITS]
    lessons: Lessons | None  # for the usual mode only, as are the exercises
    exercises: Annotated[tuple[Exercise, ...], IN_OWN_UNITS]
    other_modes: tuple["Result", ...] = ()
    # Of the sheet in every mode. Only the usual mode's result has it.
    description: Annotated[Description | None, NOT_PRINTED] = None
    liquid_moments: tuple[LiquidMoments, ...] = ()  # of the tanks in every mode's conditions
    annexes: Annotated[tuple[Study, ...], IN_OWN_UNITS] = ()  # each says its own mode

    @property
    def by_mode(self) -> tuple["Result", ...]:
        return (self, *self.other_modes)

    @property
    def topics(self) -> frozenset[str]:
        """Those that its booklet supplies."""
        return topics_of(self.vessel, self.inclined is not None)

    @property
    def authority(self) -> Authority:
        """Whose list of contents its booklet is held to."""
        names = (use.rules.name for one in self.by_mode for use in one.rule_sets)
        return authority_of(self.vessel, names)
