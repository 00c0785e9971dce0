"""The sheet's steps from the totals to the limit, and its checks in their order."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from booklet.basics.arrays import Floats, floats
from booklet.model.operation import LIST_READING, Restriction
from booklet.surface.model import LimitSurface
from booklet.surface.nodes import LEAST_GM
from booklet.worksheet.formulas import (
    Formula,
    Table,
    apply,
    at_most,
    by_mode,
    choose,
    entry,
    given,
    greatest,
    least,
    number,
    size,
    step,
)
from booklet.worksheet.lookup import Place, between, place_on
from booklet.worksheet.model import Cause, Worksheet
from booklet.worksheet.restrictions import is_kept
from booklet.worksheet.totals import Line, Totals, lines_of, totals_of

# In metres: marks are read to the centimetre, so the load line is not passed by less than this.
_DRAUGHT_ROUNDING = 0.002
# A sum that should equal an end of the range of displacement may miss it by this share.
_SUM_ROUNDING = 1e-9
# No lever exceeds this multiple of GM·sin φ by enough to matter in fresh water. It is ours.
_FORM_STABILITY = 1.25
_WITHIN = Cause("within")


@dataclass(frozen=True)
class SheetCheck:
    cause: Cause  # that is given if this is the first check to fail
    passes: Formula
    # If so, a later check fails too whenever this does. It is there to name the truer cause.
    only_names_cause: bool = False


@dataclass(frozen=True)
class Steps:
    lines: tuple[Line, ...]
    figures: dict[str, Formula]
    checks: tuple[SheetCheck, ...]  # the first that fails gives the verdict
    is_tabulated: Formula  # 0 where the draughts and the limits mean nothing

    @cached_property
    def outcome(self) -> Formula:
        """The number of the first check that fails, counting from 1. It is 0 for SAFE."""
        last = len(self.checks) + 1
        failed = (choose(one.passes, last, count) for count, one in enumerate(self.checks, 1))
        first = step("first_failed", least(*failed))
        return step("outcome", choose(at_most(last, first), 0, first))

    @property
    def all_figures(self) -> dict[str, Formula]:
        return self.figures | {"tabulated": self.is_tabulated}

    @cached_property
    def is_safe(self) -> Formula:
        needed = (check.passes for check in self.checks if not check.only_names_cause)
        return step("is_safe", least(*needed))

    def cause_of(self, outcome: int) -> Cause:
        return self.checks[outcome - 1].cause if outcome else _WITHIN


def steps_of(sheets: Sequence[Worksheet]) -> Steps:
    """`sheets` are one vessel's, in the order of its modes."""
    lines = lines_of(sheets)
    figures = _figures(sheets, totals_of(sheets, lines))
    checks = (*_restrictions(sheets, lines), *_limits(sheets, figures))
    lightest, deepest = _displacements(sheets)
    is_tabulated = least(
        at_most(lightest, figures["table_displacement"]),
        at_most(figures["table_displacement"], deepest),
        at_most(figures["lcg_least"], figures["lcg"]),
        at_most(figures["lcg"], figures["lcg_greatest"]),
    )
    return Steps(tuple(lines), figures, checks, is_tabulated)


def _displacements(sheets: Sequence[Worksheet]) -> tuple[Formula, Formula]:
    """The least and the greatest in the tables."""
    return (
        by_mode(sheet.surface.displacements[0] * (1 - _SUM_ROUNDING) for sheet in sheets),
        by_mode(sheet.surface.displacements[-1] * (1 + _SUM_ROUNDING) for sheet in sheets),
    )


def _figures(sheets: Sequence[Worksheet], totals: Totals) -> dict[str, Formula]:
    surfaces = [sheet.surface for sheet in sheets]
    metre = sheets[0].metre

    @cache
    def table(name: str) -> Table:
        return Table(name, tuple(_entries(surface, name) for surface in surfaces))

    mass = totals.displacement
    kg = step("kg", totals.vertical / mass)
    lcg = step("lcg", totals.lengthwise / mass)
    fluid_kg = step("fluid_kg", kg + totals.free_surface / mass)
    # In fresh water the hull floats as it would in its own water at a greater displacement.
    excess = given("fresh_water") * (sheets[0].fresh_water_ratio - 1)
    table_mass = step("table_displacement", mass * (1 + excess))
    row = place_on("row", table("displacements"), table_mass)
    lcg_least = between("lcg_least", table("lcg_least"), [row])
    lcg_greatest = between("lcg_greatest", table("lcg_greatest"), [row])

    def column_of(name: str, place: Formula) -> Place:
        return place_on(name, table("columns"), (place - lcg_least) / (lcg_greatest - lcg_least))

    # The limit must hold wherever the slack liquids can run to.
    lcg_aft = step("lcg_aft", lcg - totals.run_aft / mass)
    lcg_forward = step("lcg_forward", lcg + totals.run_forward / mass)
    here = [row, column_of("column", lcg)]
    km = between("km", table("km"), here)
    gm = step("gm", greatest(km - fluid_kg, LEAST_GM * metre))
    offset = step("offset", totals.sideways / mass - between("tcb", table("tcb"), here))

    # The limit is read at the list that the loading gives, or at the one allowed if that is more.
    # The crew see the list with the liquids as they really lie, which may be as if solid. The
    # offset of G that it can then hide is GM solid × tan(list).
    standing = by_mode(sum(x.upright_moment for x in s.free_surfaces.standing) for s in surfaces)
    allowed = by_mode(surface.lists[0] for surface in surfaces)
    hidden = allowed * (km - kg + standing / mass)
    slope = step("slope", greatest(size(offset) + totals.side_error / mass, hidden) / gm)
    heel = place_on("list", table("lists"), slope)
    stack = place_on("stack", table("stacks"), totals.stack)
    if all(len(surface.stacks) == 1 for surface in surfaces):
        stack = Place(number(0), number(0), stack.length)
    runs = {"aft": column_of("aft", lcg_aft), "forward": column_of("forward", lcg_forward)}
    ends = (
        between(f"limit_{name}", table("kg_max"), [stack, heel, row, column])
        for name, column in runs.items()
    )
    limit = step("table_limit", least(*ends))
    # In fresh water every heeling lever is greater by `excess`, for the same volume. Lowering G by
    # that share of GM raises the righting levers as much.
    moments = by_mode(surface.added_moment for surface in surfaces) + standing
    fresh = size(excess) * (_FORM_STABILITY * greatest(km - limit, 0) + moments / mass)
    kg_caution = step("kg_caution", limit - fresh)
    tolerance = between("tolerance", table("tolerance"), [row])
    draught = between("draught", table("draught"), here)
    trim = between("trim", table("trim"), here)
    aft_mark, forward_mark = sheets[0].marks.readings(draught, trim)
    upright = Place(number(0), number(0), heel.length)
    in_tier = stack.index + (1 - at_most(stack.share, 0))
    cell = (in_tier * row.length + row.index) * here[1].length + here[1].index
    freeboard = {}
    if any(surface.spare_freeboard is not None for surface in surfaces):
        spares = (
            between(f"spare_freeboard_{name}", table("spare_freeboard"), [row, column])
            for name, column in runs.items()
        )
        freeboard["spare_freeboard"] = step("spare_freeboard", least(*spares))
    return freeboard | {
        "displacement": mass,
        "moment": totals.vertical,
        "free_surface": totals.free_surface,
        "side_moment": totals.sideways,
        "kg": kg,
        "lcg": lcg,
        "fluid_kg": fluid_kg,
        "lowest_kg": step("lowest_kg", kg - totals.absent_moment / mass),
        "table_displacement": table_mass,
        "lcg_aft": lcg_aft,
        "lcg_forward": lcg_forward,
        "lcg_least": lcg_least,
        "lcg_greatest": lcg_greatest,
        "km": km,
        "draught": draught,
        "trim": trim,
        "aft_mark": step("aft_mark", aft_mark),
        "forward_mark": step("forward_mark", forward_mark),
        "list": step("list", apply("atan", (0 - offset) / gm)),
        "slope": slope,
        "kg_least": between("kg_least", table("kg_min"), here),
        "kg_caution": kg_caution,
        "kg_safe": step("kg_safe", kg_caution - tolerance),
        "upright_limit": between("upright_limit", table("kg_max"), [stack, upright, *here]),
        "highest_limit": between("highest_limit", table("highest_limit"), [row]),
        "governing": step("governing", entry(table("governing"), cell)),
    }


def _entries(surface: LimitSurface, name: str) -> Floats:
    """A surface that does not depend on the stack has it twice, so that every axis has two ends."""
    if name == "spare_freeboard" and surface.spare_freeboard is None:
        return np.ones(surface.draught.size)
    values = floats(getattr(surface, name))
    if len(surface.stacks) == 1 and name in ("stacks", "kg_max", "governing"):
        values = floats([0, 1]) if name == "stacks" else np.repeat(values, 2, axis=0)
    return values.ravel()


def _restrictions(sheets: Sequence[Worksheet], lines: Sequence[Line]) -> Iterator[SheetCheck]:
    """A load that the file does not let the master place must be in its own place."""
    sheet = sheets[0]
    by_name = dict(zip((item.name for item in sheet.items), lines, strict=True))
    stated = dict.fromkeys(one for mode in sheets for one in mode.restrictions)
    in_place = [Restriction("placed", (one.name,)) for one in sheet.items if not one.is_liquid]
    for count, restriction in enumerate(stated | dict.fromkeys(in_place), 1):
        applies = by_mode(restriction in (*one.restrictions, *in_place) for one in sheets)
        passes = choose(applies, is_kept(restriction, sheet, by_name), 1)
        yield SheetCheck(Cause(restriction.kind, restriction), step(f"keeps_{count}", passes))


def _limits(sheets: Sequence[Worksheet], figures: Mapping[str, Formula]) -> Iterator[SheetCheck]:
    surfaces = [sheet.surface for sheet in sheets]
    mass = figures["table_displacement"]
    kg = figures["fluid_kg"]
    limit = figures["kg_caution"]
    lightest, deepest = _displacements(sheets)
    load_line = sheets[0].max_draught + _DRAUGHT_ROUNDING * sheets[0].metre
    upright = greatest(figures["upright_limit"], limit)
    most_list = by_mode(sheet.most_list for sheet in sheets)
    last_slope = by_mode(surface.lists[-1] for surface in surfaces)
    in_trim = least(
        at_most(figures["lcg_least"], figures["lcg_aft"]),
        at_most(figures["lcg_forward"], figures["lcg_greatest"]),
    )
    # With G near M any weight to one side gives a great list, but the height is then the cause.
    is_steady = at_most(kg, figures["km"] - 2 * LEAST_GM * sheets[0].metre)
    yield SheetCheck(Cause("too_light"), at_most(lightest, mass))
    yield SheetCheck(Cause("too_heavy"), at_most(mass, deepest))
    yield SheetCheck(Cause("trim"), in_trim)
    yield SheetCheck(Cause("too_heavy", detail="load_line"), at_most(figures["draught"], load_line))
    if "spare_freeboard" in figures:
        keeps_freeboard = at_most(0, figures["spare_freeboard"])
        yield SheetCheck(Cause("too_heavy", detail="freeboard"), keeps_freeboard)
    if any(sheet.least_stable for sheet in sheets):
        is_heavy_enough = at_most(by_mode(sheet.least_stable or 0.0 for sheet in sheets), mass)
        is_stable = greatest(is_heavy_enough, at_most(kg, upright))
        yield SheetCheck(Cause("too_light", detail="no_limit"), is_stable, True)
    has_limit = greatest(figures["highest_limit"], upright)
    yield SheetCheck(Cause("too_heavy", detail="no_limit"), at_most(0, has_limit), True)
    yield SheetCheck(Cause("trim", detail="no_limit"), at_most(0, upright), True)
    yield SheetCheck(Cause("too_high"), at_most(kg, upright), True)
    yield SheetCheck(Cause("too_high"), is_steady)
    yield SheetCheck(Cause("list", detail="allowed"), at_most(size(figures["list"]), most_list))
    # The list costs little where the loading is nearly upright, and the cause is then the height.
    is_upright = at_most(size(figures["list"]), sheets[0].operation.list + LIST_READING)
    fits = least(at_most(figures["slope"], last_slope), at_most(kg, limit))
    yield SheetCheck(Cause("list"), greatest(is_upright, fits), True)
    yield SheetCheck(Cause("too_high"), fits)
    yield SheetCheck(Cause("too_low"), at_most(figures["kg_least"], figures["lowest_kg"]))
    yield SheetCheck(Cause("tolerance"), at_most(kg, figures["kg_safe"]))
