"""A pencil sheet filled in as a master would, from the printed figures alone."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Literal

import numpy as np

from booklet.basics.arrays import Floats, floats
from booklet.basics.rounding import round_up
from booklet.limiting.model import Span
from booklet.model.load import FULL, Load
from booklet.model.loading import Loading, UnlistedWeight
from booklet.model.operation import LEVEL_WITHIN, ON_ARRIVAL, Restriction
from booklet.model.papers import Form
from booklet.model.space import IN_PLACE, Space
from booklet.pencil.grouping import is_drawn_on
from booklet.pencil.printed import LENGTH_DECIMALS, DisplacementRow, Entry, Line, Paper, Sum
from booklet.worksheet.model import Cause, Verdict, verdict_for

# What the sheet has no place for.
NoPlace = Literal["no_line", "fresh_water"]


@dataclass(frozen=True)
class Marks:
    """The draughts as read. NaN where the vessel does not float, or is outside its tables."""

    aft: float
    forward: float

    @property
    def trim(self) -> float:
        return round(self.aft - self.forward, LENGTH_DECIMALS)

    def trims_within(self, span: Span) -> bool:
        return span[0] <= self.trim <= span[1]


@dataclass(frozen=True)
class PencilLine:
    line: Line
    amount: float  # in the crew's unit
    mass: float
    moment: float
    entry: Entry | None  # the one that was looked up


@dataclass(frozen=True)
class BlankLine:
    name: str
    mass: float
    height: float  # with the allowance
    moment: float


@dataclass(frozen=True)
class Column:
    """The totals for now or for arrival. The moments are deadweight moments."""

    used_up: Sum
    total: Sum
    row: DisplacementRow | None  # None where the table has none, as for the next two
    make_up: Sum | None
    moment: float | None  # that is held against the row
    cause: Cause

    @property
    def verdict(self) -> Verdict:
        return verdict_for(self.cause.reason)


@dataclass(frozen=True)
class Pencil:
    lines: tuple[PencilLine, ...]
    blanks: tuple[BlankLine, ...]
    staying: Sum  # the standing line, and all that is not used up
    now: Column
    arrival: Column
    marks: Marks
    cause: Cause | NoPlace  # of the verdict for the loading as it stands

    @property
    def verdict(self) -> Verdict:
        return verdict_for(self.cause.reason) if isinstance(self.cause, Cause) else "UNSAFE"

    @property
    def voyage_verdict(self) -> Verdict:
        """The worse of the two columns."""
        return worst([self.verdict, self.arrival.verdict])

    @property
    def reason(self) -> str:
        """In the words of `SheetResult.reason`."""
        cause = self.cause
        if not isinstance(cause, Cause):
            return cause
        names = ", ".join(cause.restriction.names) if cause.restriction else ""
        return f"{cause.reason}: {names}" if names else cause.reason


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    return max(verdicts, key=("SAFE", "CAUTION", "UNSAFE").index)


def fill_in(
    paper: Paper,
    loadings: Sequence[Loading],
    marks: Sequence[Marks],
    broken: Sequence[Cause | None],
    metre: float = 1.0,
) -> list[Pencil]:
    """The loadings are in the papers' units. `broken` is the first rule that each breaks."""
    moved = [_moved(paper, one, IN_PLACE * metre) if one.centres else [] for one in loadings]
    listed = [
        loading.with_masses({load.name: 0.0 for load in own}) if own else loading
        for loading, own in zip(loadings, moved, strict=True)
    ]
    by_line = [_lines(paper, line, listed) for line in paper.lines]
    pairs: dict[int, Cause] = {}
    for line in (line for line in reversed(paper.lines) if len(line.loads) > 1):
        shares = _shares(line.loads, loadings)
        rows = np.flatnonzero(np.ptp(shares, axis=0) > LEVEL_WITHIN + 1e-7).tolist()
        pairs |= dict.fromkeys(rows, Cause("pair", Restriction("pair", line.names)))
    drawn_on = [load for line in paper.lines for load in line.loads if is_drawn_on(load)]
    is_low = _shares(drawn_on, listed).min(axis=0, initial=1) < ON_ARRIVAL - 1e-9
    return [
        _pencil(
            paper,
            loading,
            tuple([lines[row] for lines in by_line]),
            moved[row],
            bool(is_low[row]),
            marks[row],
            rule if rule and rule.restriction else pairs.get(row, rule),
        )
        for row, (loading, rule) in enumerate(zip(loadings, broken, strict=True))
    ]


def _pencil(
    paper: Paper,
    loading: Loading,
    lines: tuple[PencilLine, ...],
    moved: Sequence[Load],
    is_low: bool,
    marks: Marks,
    broken: Cause | None,
) -> Pencil:
    """`moved` loads go on the blank lines. `is_low` if a tank has less than is left on arrival."""
    extra = [UnlistedWeight(x.name, loading.mass(x.name), loading.centre(x)) for x in moved]
    extra += [weight for weight in loading.unlisted if weight.mass]
    blanks = tuple(_blank(paper, weight) for weight in extra)
    staying = _sum(paper, [paper.standing, *blanks, *(x for x in lines if not x.line.is_used_up)])
    is_beyond = any(one.line.entries and one.entry is None for one in lines)
    now = _column(paper, staying, _sum(paper, [x for x in lines if x.line.is_used_up]), is_beyond)
    left = paper.when_low if is_low or paper.on_arrival is None else paper.on_arrival
    arrival = _column(paper, staying, left, is_beyond)

    cause: Cause | NoPlace = now.cause
    if broken and broken.restriction:
        cause = broken
    elif loading.in_fresh_water and not paper.holds_in_fresh_water:
        cause = "fresh_water"
    elif extra and not _fits_blank_lines(paper, extra, moved):
        cause = "no_line"
    elif now.verdict != "UNSAFE" and broken:
        cause = broken
    elif now.verdict != "UNSAFE" and paper.trim_by_marks:
        cause = cause if marks.trims_within(paper.trim_by_marks) else Cause("trim")
    return Pencil(lines, blanks, staying, now, arrival, marks, cause)


def chart_point(paper: Paper, column: Column, form: Form) -> tuple[float, float] | None:
    """The displacement and the figure that the master plots. There is none off the table."""
    row = column.row
    if row is None or column.moment is None:
        return None
    kg = round_up((column.moment + paper.lightship_moment) / row.up_to, LENGTH_DECIMALS)
    values = {"kg": kg, "gm": round(row.km - kg, LENGTH_DECIMALS), "moment": column.moment}
    return row.up_to, values[form]


def verdict_on_chart(paper: Paper, pencil: Pencil, form: Form) -> Verdict:
    """With the point plotted without error. The sheet's rules still stand."""
    point = chart_point(paper, pencil.now, form)
    if point is None or pencil.now.row is None or pencil.verdict == "UNSAFE":
        return "UNSAFE"
    zones = pencil.now.row.zones[form]
    sign = -1 if form == "gm" else 1
    if sign * point[1] <= sign * zones.safe:
        return "SAFE"
    return "CAUTION" if sign * point[1] <= sign * zones.caution else "UNSAFE"


def _masses(loads: Sequence[Load], loadings: Sequence[Loading]) -> Floats:
    """[load, loading]."""
    masses = [[one.masses.get(load.name, 0.0) for one in loadings] for load in loads]
    return floats(masses).reshape(len(loads), len(loadings))


def _shares(loads: Sequence[Load], loadings: Sequence[Loading]) -> Floats:
    return _masses(loads, loadings) / floats([load.capacity for load in loads])[:, None]


def _amounts(load: Load, shares: Floats) -> Floats:
    """As `Scale.amount`, for many shares of the load's capacity."""
    return load.scale.gauge.readings(shares).round(9)


def _lines(paper: Paper, line: Line, loadings: Sequence[Loading]) -> list[PencilLine]:
    """One line of the sheet, for each loading."""
    shares = _shares(line.loads, loadings)
    amounts = np.mean(list(map(_amounts, line.loads, shares)), axis=0)
    if not line.entries:
        each = line.each / c.mass if line.each and (c := line.loads[0].counted_in) else 1
        weights = (_masses(line.loads, loadings)[0] * each * (1 - 1e-9)).tolist()
        masses = [round_up(weight, paper.decimals) for weight in weights]
        return [
            PencilLine(
                line, amount, mass, round_up(mass * line.height, paper.moment_decimals), None
            )
            for amount, mass in zip(amounts.tolist(), masses, strict=True)
        ]
    # After the entries stand none, for an amount that is beyond them, and the one for pressed full.
    entries = [*line.entries, None, line.full]
    shown = [entry or line.full or line.entries[-1] for entry in entries]
    sign = -1 if line.loads[0].scale.gauge.is_ullage else 1
    tops = floats([sign * entry.up_to + 1e-7 for entry in line.entries[1:]])
    numbers = np.where(shares.any(axis=0), 1 + tops.searchsorted(sign * amounts), 0)
    if line.full:
        numbers[(shares >= FULL).all(axis=0)] = -1
    return [
        PencilLine(line, amount, shown[number].mass, shown[number].moment, entries[number])
        for amount, number in zip(amounts.tolist(), numbers.tolist(), strict=True)
    ]


def _blank(paper: Paper, weight: UnlistedWeight) -> BlankLine:
    mass = round_up(weight.mass * (1 - 1e-9), paper.decimals)
    height = round_up(max(weight.centre[2], 0) + paper.blanks.allowance, LENGTH_DECIMALS)
    return BlankLine(weight.name, mass, height, round_up(mass * height, paper.moment_decimals))


def _sum(paper: Paper, parts: Sequence[Sum | PencilLine | BlankLine]) -> Sum:
    mass = 0.0
    moment = 0.0
    for part in parts:
        mass += part.mass
        moment += part.moment
    return Sum(round(mass, paper.decimals), round(moment, paper.moment_decimals))


def _column(paper: Paper, staying: Sum, used_up: Sum, is_beyond: bool) -> Column:
    total = _sum(paper, [staying, used_up])
    if paper.rows and total.mass < paper.rows[0].over:
        return Column(used_up, total, None, None, None, Cause("too_light"))
    number = bisect_left(paper.rows, total.mass, key=attrgetter("up_to"))
    if number == len(paper.rows) or is_beyond:
        return Column(used_up, total, None, None, None, Cause("too_heavy", detail="off_table"))
    row = paper.rows[number]
    short = round(row.up_to - total.mass, paper.decimals)
    looked_up = (entry.moment for entry in paper.make_up_entries if short <= entry.up_to)
    product = round_up(short * paper.make_up_height, paper.moment_decimals)
    make_up = Sum(short, next(looked_up, product))
    moment = _sum(paper, [total, make_up]).moment
    zones = row.zones["moment"]
    cause = Cause("within")
    if moment > zones.caution:
        cause = Cause("too_high")
    elif row.least_moment is not None and moment < row.least_moment:
        cause = Cause("too_low")
    elif moment > zones.safe:
        cause = Cause("tolerance")
    return Column(used_up, total, row, make_up, moment, cause)


def _moved(paper: Paper, loading: Loading, near: float) -> list[Load]:
    """The loads for which their own lines do not hold."""
    own = [(load, line.lcg_range) for line in paper.lines for load in line.loads]
    own += [(load, None) for load in paper.small_loads]
    return [load for load, span in own if not _is_in_place(paper, load, span, loading, near)]


def _is_in_place(
    paper: Paper, load: Load, lcg_range: Span | None, loading: Loading, near: float
) -> bool:
    """Whether its own line holds for it. The rule on list sees to how far across it lies."""
    mass = loading.mass(load.name)
    if load.name not in loading.centres or not mass:
        return True
    x, _, z = loading.centres[load.name]
    lcg, _, kg = load.centre_at(mass)
    aft, forward = lcg_range or (lcg - near, lcg + near)
    lowest = kg - near if paper.checks_least else -float("inf")
    return aft <= x <= forward and lowest <= z <= kg + near / 10


def _fits_blank_lines(paper: Paper, extra: Sequence[UnlistedWeight], moved: Sequence[Load]) -> bool:
    """They have no allowance for a load that catches wind or ice, or that can shift."""
    blanks = paper.blanks
    aft, forward = blanks.lcg_range
    return (
        len(extra) <= blanks.count
        and sum(weight.mass for weight in extra) <= blanks.most * (1 + 1e-9)
        and all(weight.mass > 0 and aft <= weight.centre[0] <= forward for weight in extra)
        and all(
            isinstance(load, Space)
            and not (load.is_stack or load.free_surface_moment or load.least)
            for load in moved
        )
    )
