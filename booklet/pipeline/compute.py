"""The whole calculation for a booklet, done once."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from booklet.auditing.run import ModeAudit, audit_mode
from booklet.basics.arrays import floats
from booklet.basics.errors import StabilityError
from booklet.basics.garbage import seldom_collected
from booklet.basics.parallel import Part, only_here, run_together
from booklet.basics.progress import Progress
from booklet.conditions.assumed import assumed_voyage
from booklet.conditions.standard import loadings_of, make_standards
from booklet.hazards.icing import ice_on
from booklet.limiting.cg_range import GREATEST, LEAST, Z, cg_range_of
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
from booklet.pipeline.limits_and_methods import limits_and_methods
from booklet.pipeline.liquid_moments import liquid_moments
from booklet.pipeline.printed_methods import (
    Audit,
    audit_before_issue,
    methods_to_audit,
    printed_and_table,
    summed,
)
from booklet.pipeline.rule_use import rule_uses
from booklet.pipeline.tables import angle_rows, trim_tables, with_trims_between
from booklet.plausibility.assumptions import assumptions_of
from booklet.results.deadweight import deadweight_scale
from booklet.results.model import Condition, Result
from booklet.statics.extent import extent_of
from booklet.statics.free_surface_rules import always_slack, upright_moments
from booklet.teaching.examples import best_example, find_mishap
from booklet.teaching.exercises import exercises_for
from booklet.teaching.lessons import lessons_for
from booklet.trials.checks import checks_for
from booklet.trials.incline import incline
from booklet.trials.lightship_now import has_changed_too_much
from booklet.worksheet.description import describe


@seldom_collected()
def compute(
    vessel: Project, progress: Progress, meanwhile: Callable[[], object] = lambda: None
) -> Result:
    """`meanwhile` is called in this process while the calculation begins on another core."""
    progress = only_here(progress)
    vessels = [replace(vessel, mode=mode) for mode in vessel.modes]
    limits, methods = zip(*limits_and_methods(vessels, progress, meanwhile), strict=True)

    def results() -> list[Callable[[ModeAudit], Result]]:
        each = zip(limits, methods, strict=True)
        return [_in_one_mode(own, printed, table, progress) for own, (printed, table) in each]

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
        printed, table = printed_and_table(vessel, working, progress)
        methods = methods_to_audit(printed, table)
        progress(f"Checking {loadings} loadings in full: {vessel.mode.name}")
        found.append(audit_mode(vessel, working, methods, loadings, seed))
    return summed(found)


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
