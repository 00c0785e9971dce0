"""The whole calculation for a booklet, done once."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from booklet.auditing.run import ModeAudit, audit_mode
from booklet.basics.arrays import floats
from booklet.basics.errors import InputError, StabilityError
from booklet.basics.parallel import Part, only_here, run_together
from booklet.basics.progress import Progress
from booklet.conditions.assumed import assumed_voyage
from booklet.conditions.standard import loadings_of, make_standards
from booklet.hazards.icing import ice_on
from booklet.limiting.cg_range import GREATEST, LEAST, Z, cg_range_of
from booklet.limiting.curve import limiting_curve, with_unattainable_rows
from booklet.limiting.model import Limits
from booklet.limiting.rulebook import rulebook_of
from booklet.limiting.tolerance import budget_at
from booklet.load_table.instructions import as_instructions
from booklet.load_table.model import LoadTable
from booklet.loading.full import full_checks
from booklet.model.loading import Loading
from booklet.model.project import Project
from booklet.model.tank import TankRow, table_percents, tank_table
from booklet.model.vessel import Vessel
from booklet.pencil.printing import Printed
from booklet.pipeline.annexes import annexes_of
from booklet.pipeline.checking import checks_of, working_of
from booklet.pipeline.layout import dimensions_of, layout_of
from booklet.pipeline.liquid_moments import liquid_moments
from booklet.pipeline.printed_methods import (
    Audit,
    audit_before_issue,
    methods_to_audit,
    printed_and_tables,
    summed,
)
from booklet.pipeline.rule_use import rule_uses
from booklet.pipeline.tables import angle_rows, trim_tables, with_trims_between
from booklet.plausibility.assumptions import assumptions_of
from booklet.plausibility.questions import require_plausible
from booklet.reasons.limits import worded_limits, worded_stages
from booklet.results.deadweight import deadweight_scale
from booklet.results.model import Condition, Result
from booklet.statics.extent import extent_of
from booklet.statics.flotation import working_range
from booklet.statics.free_surface_rules import always_slack, upright_moments
from booklet.surface.model import LimitSurface
from booklet.teaching.examples import best_example, find_mishap
from booklet.teaching.exercises import exercises_for
from booklet.teaching.lessons import lessons_for
from booklet.trials.checks import checks_for
from booklet.trials.incline import incline
from booklet.trials.lightship_now import has_changed_too_much
from booklet.worksheet.description import describe
from booklet.worksheet.model import Worksheet
from booklet.worksheet.working import Working


def limits_of(vessel: Project, progress: Progress) -> Limits:
    require_plausible(vessel)
    limits = limiting_curve(vessel, vessel.settings, worded_stages(progress))
    return worded_limits(limits, vessel.printed_units)


def compute(vessel: Project, progress: Progress) -> Result:
    """Each stage is done for all the modes at once, so that its parts can share the cores."""
    progress = only_here(progress)
    vessels = [replace(vessel, mode=mode) for mode in vessel.modes]
    limits, workings = zip(*limits_and_sheets(vessels, progress), strict=True)
    methods = printed_and_tables(list(zip(vessels, workings, strict=True)), progress)
    for printed, table in methods:
        _require_methods(printed, table)

    def results() -> list[Callable[[ModeAudit], Result]]:
        each = zip(limits, methods, strict=True)
        return [_in_one_mode(own, *printed_and_table, progress) for own, printed_and_table in each]

    def audited(printed: Printed, table: LoadTable | None) -> ModeAudit:
        progress("Auditing the printed methods")
        return audit_before_issue(printed.vessel, printed.working, methods_to_audit(printed, table))

    rest = Part(results)
    audits = [Part(partial(audited, *one)) for one in methods]
    run_together([rest, *audits])
    usual, *others = (
        with_audit(one.result) for with_audit, one in zip(rest.result, audits, strict=True)
    )
    description = describe(
        {one.vessel.mode.name: one.worksheet for one in (usual, *others)},
        [[condition.loading for condition in one.conditions] for one in (usual, *others)],
    )
    floatings = (
        floating
        for one in (usual, *others)
        for condition in one.conditions
        for floating in (condition.full.floating, condition.full.iced)
    )
    return replace(
        usual,
        other_modes=tuple(others),
        description=description,
        tables=with_trims_between(vessel, usual.tables, [one.trim for one in floatings if one]),
        liquid_moments=liquid_moments([usual, *others]),
        annexes=annexes_of(vessel, progress),
    )


def audit(vessels: Sequence[Project], loadings: int, seed: int, progress: Progress) -> Audit:
    """`vessels` is one vessel in each of the modes wanted."""
    found = []
    for vessel in vessels:
        working = working_of(vessel, progress)
        ((printed, table),) = printed_and_tables([(vessel, working)], progress)
        methods = methods_to_audit(printed, table)
        progress(f"Checking {loadings} loadings in full: {vessel.mode.name}")
        found.append(audit_mode(vessel, working, methods, loadings, seed))
    return summed(found)


def limits_and_sheets(
    vessels: Sequence[Project], progress: Progress
) -> list[tuple[Limits, Working]]:
    """Herd's curve and the calculating sheet. `vessels` is one vessel in each of the modes."""
    for vessel in vessels:
        _require_ranges(vessel)
        require_plausible(vessel)
    progress = only_here(progress)

    def sheet_of(vessel: Project) -> Worksheet:
        return working_of(vessel, progress).sheet

    curves = [Part(partial(limits_of, vessel, progress)) for vessel in vessels]
    sheets = [Part(partial(sheet_of, vessel)) for vessel in vessels]
    # A later mode is usually the slower, having hazards, and the longest part should start first.
    run_together([part for pair in zip(sheets[::-1], curves[::-1], strict=True) for part in pair])
    return list(map(_usable, vessels, curves, sheets))


def _usable(vessel: Project, curve: Part[Limits], sheet: Part[Worksheet]) -> tuple[Limits, Working]:
    limits = curve.result
    if len(limits.usable) > 1:
        return limits, Working(sheet.result)
    widened = with_unattainable_rows(vessel, limits)
    if len(widened.usable) > 1 and _can_be_safe(vessel, sheet.result.surface):
        return widened, Working(sheet.result)
    raise _no_papers(vessel, limits)


def _can_be_safe(vessel: Vessel, surface: LimitSurface) -> bool:
    """Whether G can be low enough at some displacement, with bare decks and at the best trim."""
    lowest = cg_range_of(vessel).extreme(Z, LEAST, surface.displacements)
    return bool((lowest < surface.kg_max[0, 0].max(axis=1) - surface.tolerance).any())


def _require_methods(printed: Printed, table: LoadTable | None) -> None:
    vessel = printed.vessel
    if vessel.papers.method == "instructions" and table is None:
        raise StabilityError(
            f'{vessel.source}: in the mode "{vessel.mode.name}", no load table keeps the vessel '
            'safe, so no papers were written. Choose [papers] method = "tables".'
        )
    if not printed.paper.rows:
        raise StabilityError(
            f'{vessel.source}: in the mode "{vessel.mode.name}", the pencil sheet can call no '
            "loading SAFE, so no papers were written. Lower the vessel's G, or state in "
            "[operation] how the vessel is worked, such as a smaller list."
        )


def _in_one_mode(
    limits: Limits, printed: Printed, table: LoadTable | None, progress: Progress
) -> Callable[[ModeAudit], Result]:
    """All of the result but its audit, which is made meanwhile."""
    vessel = printed.vessel
    paper = printed.paper
    extent = extent_of(vessel)
    units = vessel.printed_units
    progress("Checking each condition in full")
    standards = make_standards(printed)
    loadings = vessel.mode.conditions or loadings_of(printed, standards)
    mishap = find_mishap(loadings, printed)
    every = [*loadings, *((mishap.failing, mishap.cured) if mishap else ())]
    (lightship,) = full_checks(vessel, [Loading("", {})], with_working=True)
    checks = checks_of(printed, table, every, with_working=True, with_room=False)
    conditions = [
        Condition(
            loading=loading,
            contents=_contents(vessel, loading),
            check=check,
        )
        for loading, check in zip(every, checks, strict=True)
    ]
    _keep_the_promise(vessel, conditions)

    progress("Tabulating hydrostatics and cross curves")
    rulebook = rulebook_of(vessel)
    cg_range = cg_range_of(vessel)
    masses = np.array([row.displacement for row in limits.usable])
    dimensions = dimensions_of(vessel)
    usual = vessel.mode is vessel.modes[0]
    found = partial(
        Result,
        vessel=vessel,
        dimensions=dimensions,
        rule_sets=rule_uses(rulebook, limits),
        assumptions=assumptions_of(vessel),
        always_slack=tuple(always_slack(vessel)),
        ice=ice_on(rulebook.vessel),
        limits=limits,
        worksheet=printed.working.sheet,
        paper=paper,
        load_table=table,
        instructions=as_instructions(vessel, table) if table else None,
        kg_range=(
            float(cg_range.extreme(Z, LEAST, masses).min()),
            float(cg_range.extreme(Z, GREATEST, masses).max()),
        ),
        trim_range=limits.trim_range,
        trims_assumed=extent.trims_assumed,
        knows_trim=extent.knows_trim,
        inclined=incline(vessel, vessel.inclining) if vessel.inclining and usual else None,
        must_incline_again=has_changed_too_much(vessel),
        tolerance_budget=tuple(
            budget_at(vessel, vessel.settings, m)
            for m in np.linspace(masses[0], masses[-1], 5).tolist()
        ),
        lightship=lightship,
        checks=checks_for(vessel, limits, _called_safe(conditions[: len(loadings)])),
        conditions=tuple(conditions[: len(loadings)]),
        voyage=assumed_voyage(vessel, loadings, standards),
        example=conditions[loadings.index(best_example(loadings, printed))],
        failing=conditions[-2] if mishap else None,
        cured=conditions[-1] if mishap else None,
        tables=trim_tables(vessel, limits),
        angles=angle_rows(vessel, limits),
        tank_tables={tank.name: tank_table(tank, table_percents(tank)) for tank in vessel.tanks},
        layout=layout_of(vessel, paper.max_draught * units.metres),
        deadweight=deadweight_scale(vessel, paper, dimensions.depth),
        lessons=lessons_for(vessel, limits) if usual else None,
        exercises=exercises_for(printed, every) if usual else (),
    )
    return lambda audited: found(audit=audited)


def _contents(vessel: Vessel, loading: Loading) -> dict[str, TankRow]:
    """Each tank that holds liquid or counts as slack, with the moment that the rules count."""
    masses = vessel.by_tank_group(np.array([loading.mass(tank.name) for tank in vessel.tanks]))
    moments = upright_moments(vessel, masses)
    contents = {}
    for tank_group, mass in zip(vessel.tank_groups, masses, strict=True):
        if mass or moments[tank_group.name]:
            (row,) = tank_table(tank_group, floats(min(100 * mass / tank_group.capacity, 100)))
            contents[tank_group.name] = replace(row, free_surface_moment=moments[tank_group.name])
    return contents


def _require_ranges(vessel: Project) -> None:
    for key, given, example in (
        (
            "trims",
            None if extent_of(vessel).trims_assumed else vessel.settings.trims,
            "[-0.2, 0.4]",
        ),
        ("displacements", vessel.settings.displacements, "[130, 190]"),
    ):
        if given is not None and len(given) < 2:
            raise InputError(
                f"{vessel.source}: [limits] {key}: the papers need a range, not one value. Give "
                f"the least and the greatest, such as {key} = {example}, or remove the line to "
                "cover all that she can be loaded to."
            )


def _no_papers(vessel: Vessel, limits: Limits) -> InputError | StabilityError:
    (first, last) = working_range(vessel)
    units = vessel.units
    rows = [row for row in limits.rows if first <= row.displacement <= last]
    if len(rows) < 2:
        return InputError(
            f"{vessel.source}: [limits] displacements: they must span part of her range, "
            f"{units.say_mass(first)} to {units.say_mass(last)}. Correct them, or remove the line."
        )
    best = max(rows, key=lambda row: -np.inf if row.kg_safe is None else row.kg_safe)
    criterion = rulebook_of(vessel).criteria[best.governing]
    why = f"At {units.say_mass(best.displacement)}, {best.reason} ({best.governing})."
    if best.kg_safe is not None:
        why = (
            f'"{criterion.title}" ({best.governing}) allows a KG of '
            f"{units.say_length(best.kg_safe)} at best, "
            "with the bands taken off, and her lightship KG is "
            f"{units.say_length(vessel.lightship.kg)}."
        )
    mode = f' in the mode "{vessel.mode.name}"' if vessel.has_modes else ""
    return StabilityError(
        f"{vessel.source}: no loading is safe{mode}, so no papers were written. {why} "
        f"{criterion.advice}"
    )


def _keep_the_promise(vessel: Vessel, conditions: list[Condition]) -> None:
    for condition in conditions:
        if (
            "SAFE"
            in (
                condition.sheet.verdict,
                condition.pencil.verdict,
                condition.check.load_table.verdict,
            )
            and not condition.full.passes
        ):
            raise StabilityError(
                f'{vessel.source}: the loading sheet calls "{condition.loading.name}" SAFE, but '
                "the full calculation fails it, so no papers were written. This is a fault in "
                "the program: please report it, with the vessel's files."
            )


def _called_safe(conditions: list[Condition]) -> list[tuple[Loading, float, float]]:
    return [
        (one.loading, one.full.floating.draught, one.full.floating.gm)
        for one in conditions
        if one.sheet.verdict == "SAFE" and one.full.floating
    ]
