"""A limiting curve and its conditions, from whatever is known of a vessel."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from booklet.basics.arrays import Floats, floats, optional
from booklet.basics.errors import InputError, StabilityError
from booklet.basics.progress import Progress
from booklet.conditions.standard import standard_conditions
from booklet.inputs.stored import master
from booklet.inputs.stored import results as stored
from booklet.limiting.model import LimitRow, Limits
from booklet.limiting.rulebook import rulebook_of
from booklet.load_table.derive import load_table_for
from booklet.loading.full import FullCheck, full_checks
from booklet.model.claims import ClaimedCondition, Submission
from booklet.model.loading import Loading
from booklet.model.project import Project
from booklet.model.vessel import Vessel
from booklet.pipeline.checking import working_of
from booklet.pipeline.limits_and_methods import limits_and_sheet, limits_of
from booklet.pipeline.printed_methods import printed_of
from booklet.review import face_value
from booklet.review.adding_up import Worked, worked
from booklet.review.claimed_limits import rows_of
from booklet.review.comparing.model import Condition, Curve, Limit, Pages
from booklet.review.comparing.pages import calculated_pages
from booklet.review.recomputing import failed_in, heeled, limits_at
from booklet.review.requirements import requirements_of
from booklet.review.tables_check import trim_words
from booklet.statics.extent import extent_of
from booklet.statics.flotation import at_displacements, working_range

_ROWS_OF_TABLES = 12
_FOR_THE_WORST = "the limit is for the worst trim and stowage allowed"
_FOR_LEVEL_TRIM = "the limit is for level trim, and is interpolated between its rows"
_THE_BOOKS = "the limit is the book's own, which forbids it"
_FAILS_UNDER = (
    "Under the limit, yet fails the criteria as it is loaded: the limit does not cover it"
)


def _limit(row: LimitRow | stored.Limit) -> Limit:
    limits = row.kg_limit, row.gm_limit, row.moment_limit
    return Limit(row.displacement, row.draught, *limits, row.kg_safe, row.governing)


def _in_forms(
    mass: float, draught: float | None, km: float | None, kg: float | None, light: float | None
) -> Limit:
    """A limiting KG with its other forms: GM = KM − KG, and moment = Δ·KG − `light`, in t·m."""
    gm = None if km is None or kg is None else km - kg
    moment = None if light is None or kg is None else mass * kg - light
    return Limit(mass, draught, kg, gm, moment, None, None)


def _with_conditions(curve: Curve, given: Iterable[Condition], why_lower: str) -> Curve:
    """Add conditions, each with its margin. `why_lower` is why one over the limit may yet pass."""

    def with_margin(one: Condition) -> Condition:
        limit = curve.at(one.displacement)
        if limit is None or one.kg is None:
            return one
        margin = limit - one.kg
        remark = None
        if one.passes and margin < 0:
            remark = f"Over the limit, yet meets the criteria as it is loaded: {why_lower}"
        elif one.passes is False and margin >= 0:
            remark = _FAILS_UNDER
        return replace(one, margin=margin, remark=remark)

    return replace(curve, conditions=tuple(map(with_margin, given)))


def _outcome(name: str, full: FullCheck | stored.Full) -> Condition:
    floating = full.floating
    kg = floating.kg + (floating.free_surface_correction or 0.0) if floating else None
    return Condition(name, full.displacement, kg, None, full.passes)


def as_stored(mode: stored.Mode, told: master.Mode) -> Curve:
    rows = sorted(mode.limits, key=lambda row: row.displacement)
    curve = Curve(mode.mode, tuple(one.name for one in mode.rules), tuple(map(_limit, rows)))
    conditions = (
        replace(
            _outcome(one.name, one.full),
            verdict=more.sheet.verdict,
            list=more.full.floating.list if more.full.floating else None,
        )
        for one, more in zip(mode.conditions, told.conditions, strict=True)
    )
    return _with_conditions(curve, conditions, _FOR_THE_WORST)


def calculated(vessel: Project, loadings: Sequence[Loading] | None, progress: Progress) -> Curve:
    """The curve of the vessel's present mode, with these loadings or else its own conditions."""
    limits = limits_of(vessel, progress)
    loadings = _conditions_of(vessel, limits) if loadings is None else loadings
    return _curve(vessel, limits, loadings, [None] * len(loadings))


def as_built(vessel: Project, progress: Progress) -> tuple[Curve, Pages | str]:
    """The curve and the master's pages that a build would give, or else why it gives no pages."""
    try:
        limits, working = limits_and_sheet(vessel, progress)
    except (InputError, StabilityError) as error:
        # A fault that stops the limit too is raised again here.
        return calculated(vessel, None, progress), str(error).removeprefix(f"{vessel.source}: ")
    printed = printed_of(vessel, working)
    loadings = vessel.mode.conditions or standard_conditions(printed)
    curve = _curve(vessel, limits, loadings, [one.verdict for one in working.results(loadings)])
    if not printed.paper.rows:
        return replace(curve, allows_nothing=True), "the pencil sheet can call no loading SAFE."
    progress("Working out the load table")
    pages = calculated_pages(printed, load_table_for(vessel, working))
    return curve, pages


def _curve(
    vessel: Project, limits: Limits, loadings: Sequence[Loading], verdicts: Sequence[str | None]
) -> Curve:
    names = [rules.name for rules in rulebook_of(vessel).sets]
    rows = tuple(map(_limit, limits.rows))
    curve = Curve(vessel.mode.name, tuple(names), rows, allows_nothing=not limits.usable)
    checks = zip(loadings, full_checks(vessel, loadings), verdicts, strict=True)
    conditions = (
        replace(
            _outcome(loading.name, full),
            verdict=verdict,
            list=full.floating.list if full.floating else None,
        )
        for loading, full, verdict in checks
    )
    return _with_conditions(curve, conditions, _FOR_THE_WORST)


def _conditions_of(vessel: Project, limits: Limits) -> Sequence[Loading]:
    if vessel.mode.conditions or len(limits.usable) < 2:
        return vessel.mode.conditions
    return standard_conditions(printed_of(vessel, working_of(vessel, lambda _: None)))


def as_claimed(submission: Submission) -> list[Curve]:
    """A curve for each trim, the nearest to level first. That one has the conditions."""
    rows = rows_of(submission)
    vessel = submission.vessel
    curves = []
    names = tuple(rules.name for rules in rulebook_of(vessel).sets) if vessel else ()
    trims = sorted({row.claim.trim for row in rows}, key=abs) or [0.0]
    for trim in trims:
        limits = []
        for row in (row for row in rows if row.claim.trim == trim):
            given = row.claim.figures.get("draught")
            draught = given.value if given else row.upright.draught if row.upright else None
            kg = row.kg + submission.allowance
            limit = _in_forms(row.claim.displacement, draught, row.km, kg, row.lightship_moment)
            limits.append(replace(limit, kg_safe=row.kg))
        mode = "Normal" if trim == trims[0] else trim_words(trim, submission.units).capitalize()
        curves.append(Curve(mode, names * (not submission.rules_assumed), tuple(limits)))
    totals = [worked(submission, condition) for condition in submission.conditions]
    return [_judged(curves[0], vessel, totals, _THE_BOOKS), *curves[1:]]


def at_face_value(curve: Curve, submission: Submission) -> Curve:
    """A condition whose own figures break a criterion or the book's limit does not pass."""
    rows = rows_of(submission)
    asked = requirements_of(submission)

    def judged(condition: Condition, claimed: ClaimedCondition) -> Condition:
        # A condition that was calculated is held against the book's limit by its margin.
        limits = rows if condition.passes is None else ()
        found = face_value.of_condition(submission, claimed, limits, 0.0, asked)
        is_broken = any(one.side == "unsafe" for one in found if one)
        if not is_broken:
            return condition
        is_under = condition.margin is not None and condition.margin >= 0
        remark = "Under the limit, yet its own figures break a criterion" if is_under else None
        return replace(condition, passes=False, remark=remark)

    return replace(curve, conditions=tuple(map(judged, curve.conditions, submission.conditions)))


def at_level_trim(
    vessel: Vessel, displacements: Floats | None, totals: Sequence[Worked], light: float | None
) -> Curve:
    """The curve of a vessel whose tanks are not known. `light` is its lightship's moment."""
    rulebook = rulebook_of(vessel)
    extent = extent_of(vessel)
    if displacements is None or not len(displacements):
        displacements = np.linspace(*working_range(vessel), _ROWS_OF_TABLES)
    masses = np.unique(displacements[extent.holds(displacements)])
    found = limits_at(rulebook, masses, np.full(len(masses), extent.level_trim))
    upright = at_displacements(vessel, masses) if len(masses) else []
    governing = [
        name if is_solved else None
        for name, is_solved in zip(found.governing, found.is_solved, strict=True)
    ]
    limits = tuple(
        replace(
            _in_forms(row.displacement, row.draught, row.km, optional(kg), light), governing=name
        )
        for row, kg, name in zip(upright, found.limit, governing, strict=True)
    )
    curve = Curve(vessel.mode.name, tuple(rules.name for rules in rulebook.sets), limits)
    return _judged(curve, vessel, totals, _FOR_LEVEL_TRIM)


def stored_totals(mode: stored.Mode) -> list[Worked]:
    """The stored conditions with no LCG, as results.json has downflooding only at level trim."""
    return [
        Worked(one.name, mass, mass * floating.corrected_kg, 0.0, None)
        for one in mode.conditions
        if (floating := one.full.floating) and (mass := one.full.displacement)
    ]


def with_those_not_afloat(curve: Curve, mode: stored.Mode) -> Curve:
    """Add the stored conditions in which the vessel does not float. They fail under any rules."""
    lost = (
        Condition(one.name, one.full.displacement, None, None, False)
        for one in mode.conditions
        if one.full.floating is None
    )
    return replace(curve, conditions=(*curve.conditions, *lost))


def stored_displacements(mode: stored.Mode) -> Floats:
    return floats([row.displacement for row in mode.limits])


def _judged(curve: Curve, vessel: Vessel | None, totals: Sequence[Worked], why_lower: str) -> Curve:
    rulebook = rulebook_of(vessel) if vessel and vessel.hull.has_levers else None

    def passes(total: Worked) -> bool | None:
        situations = heeled(rulebook, total) if rulebook else None
        return not failed_in(rulebook, situations) if rulebook and situations else None

    outcomes = (
        Condition(one.name, one.displacement, one.corrected_kg, None, passes(one)) for one in totals
    )
    return _with_conditions(curve, outcomes, why_lower)
