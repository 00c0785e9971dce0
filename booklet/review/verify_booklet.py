"""Verifying one of our own booklets from what it carries."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from booklet.basics.errors import BookletError
from booklet.basics.progress import Progress
from booklet.basics.units import SYSTEMS
from booklet.basics.version import __version__
from booklet.documents.design import design_for
from booklet.documents.proof import BOOKLET, PHONE_PAGE, RESULTS, WHEELHOUSE, WORKBOOK, edition
from booklet.documents.publish import drawn
from booklet.inputs.pdf.file import is_pdf
from booklet.inputs.stored.documents import LaterFormatError, json_in
from booklet.inputs.stored.results import Mode, Results
from booklet.inputs.stored.tables import tables_in
from booklet.inputs.tables import workbooks
from booklet.limiting.model import Limits
from booklet.model.project import Project
from booklet.model.sources import digest_of
from booklet.pipeline import compute
from booklet.pipeline.limits_and_methods import limits_of
from booklet.plausibility.questions import questions_about
from booklet.results.model import Result
from booklet.review import results_check
from booklet.review.cad_check import vessel_to_check, without_unreadable
from booklet.review.carried import Carried
from booklet.review.contents_check import lacking_in
from booklet.review.corrections import corrections_since, hull_corrections_since
from booklet.review.findings import Finding, Log, Verification, quoted
from booklet.review.first_sheet_check import check_first_sheet
from booklet.review.page_check import check_pages
from booklet.review.phone_check import check_against_results, check_phone_page
from booklet.review.printed_check import check_printed
from booklet.review.sheet_check import check_sheet
from booklet.review.tables_check import check_tables
from booklet.review.withheld import check_by_tables
from booklet.review.workbook_check import check_workbook
from booklet.review.workload import TooMuchWorkError, Workload

# Each paper to be checked: what it should be, where it came from, and its bytes.
GivenPapers = Sequence[tuple[str, Path, bytes]]

_PARTS = {
    WORKBOOK: "cell, formula and name",
    PHONE_PAGE: "word, figure and line of script",
    RESULTS: "figure",
}
_NEVER_CHECKED = (
    "Whether the inputs describe the vessel as she is: her shape, lightship, openings and tanks.",
    "Whether the rules chosen are those that apply to her.",
    "Who made it. Anyone can build a booklet that agrees from other inputs, but its fingerprint "
    "will differ.",
)


def verify_booklet(
    carried: Carried,
    data: bytes,
    others: Mapping[Path, bytes],
    workload: Workload,
    progress: Progress,
) -> Verification:
    manifest = carried.manifest
    log = Log(carried.path.name, f"booklet {manifest.program_version}", carried.fingerprint)
    log.add(*carried.faults)
    carried, given = _sorted_out(carried, others, log)
    given = [(BOOKLET, carried.path, data), *given]
    for paper, path, pdf in given:
        if paper in (BOOKLET, WHEELHOUSE) and paper in carried.papers:
            workload.add_pages(path, pdf)
            workload.add_pages(path, carried.papers[paper])
    progress("Comparing the pages with those issued")
    _against(carried.papers, given, carried.fingerprint, log)
    try:
        results = carried.results()
        log.vessel = results.vessel.name
        log.units = results.printed.units
        before = log.findings
        _recompute(carried, results, given, log, workload, progress)
        since = [finding for finding in log.findings if finding not in before]
        if not before:
            _blame_the_release(results, since, log)
        elif altered := _altered_input(carried):
            log.put_under(altered, since)
        results_check.check_own_verdicts(results, carried.details(), log)
        log.missing += lacking_in(results)
        log.notes += _worth_knowing(results)
    except (LaterFormatError, TooMuchWorkError):
        raise
    except BookletError as error:
        log.add(Finding("inputs", carried.path.name, f"It cannot be calculated again. {error}"))
        log.unsettled.append("The results against the inputs.")
    if log.stamps:
        log.not_checked.append(
            "Who put the stamps and signatures there, what they mean, and whether any is valid."
        )
    if WORKBOOK in (paper for paper, _, _ in given):
        log.not_checked.append("The workbook's chart and colours, and the loading entered in it.")
    log.not_checked += _NEVER_CHECKED
    return log.closed()


def _sorted_out(
    carried: Carried, others: Mapping[Path, bytes], log: Log
) -> tuple[Carried, GivenPapers]:
    """Sort the other files into withheld inputs, known by their digests, and papers to check."""
    inputs = dict(carried.inputs)
    given = []
    for path, data in others.items():
        digest = digest_of(data)
        suffix = path.suffix.lower()
        if keys := [key for key, one in carried.manifest.inputs.items() if one.sha256 == digest]:
            inputs |= dict.fromkeys(keys, data)
            log.checked.append(f"{path.name} is her input {quoted(keys[0])}.")
        elif is_pdf(data):
            given.append((WHEELHOUSE, path, data))
        elif suffix in (".html", ".htm"):
            given.append((PHONE_PAGE, path, data))
        elif suffix in workbooks.SUFFIXES or suffix == ".json":
            given.append((RESULTS if suffix == ".json" else WORKBOOK, path, data))
        else:
            log.add(
                Finding("inputs", path.name, "It is not a file that the booklet was made from.")
            )
    return replace(carried, inputs=inputs), given


def _against(
    papers: Mapping[str, bytes],
    given: GivenPapers,
    fingerprint: str,
    log: Log,
    forgives: bool = False,
) -> None:
    """Compare each given paper with its copy in `papers`. `forgives` allows for rounding."""
    for paper, path, data in given:
        if paper not in papers:
            log.add(Finding("inputs", path.name, f"The booklet has no record of its {paper}."))
        elif paper == RESULTS:
            issued = json_in(RESULTS, papers[paper])
            log.add(*results_check.changed_keys(json_in(str(path), data), issued))
        elif paper == WORKBOOK:
            log.add(*check_workbook(path, data, papers[paper], fingerprint))
        elif paper == PHONE_PAGE:
            log.add(*check_phone_page(path, data, papers[paper], fingerprint, forgives))
        else:
            findings, stamps = check_pages(path, data, papers[paper], fingerprint, forgives)
            log.add(*findings)
            # A paper may be compared twice, and bears its stamps once.
            log.stamps += [stamp for stamp in stamps if stamp not in log.stamps]
        parts = _PARTS.get(paper, "word and drawing")
        log.checked.append(f"Every {parts} of {path.name}, against the one issued.")


def _recompute(
    carried: Carried,
    results: Results,
    given: GivenPapers,
    log: Log,
    workload: Workload,
    progress: Progress,
) -> None:
    """Find the results again, as far as what the booklet carries allows.

    With the hull withheld, they are checked by its tables. From another edition, they are checked
    figure by figure. From this edition, every paper is also drawn again and compared.
    """
    carried = without_unreadable(carried, log)
    workload.add_results(results)
    progress("Reading the vessel's files")
    if carried.withheld:
        check_by_tables(carried, results, carried.details(), log, workload, progress)
        progress("Reading the figures on the pages")
        _on_figures(carried, results, given, log, "without her hull they cannot be drawn again")
        return
    vessel, is_same_mesh = vessel_to_check(carried, log)
    if mistakes := results_check.check_inputs(vessel):
        log.add(*mistakes)
        log.unsettled.append("The results, which cannot be found again until her files are mended.")
        return
    can_redraw = is_same_mesh and carried.manifest.edition == edition()
    workload.add_vessel(vessel, with_studies=can_redraw)
    if not can_redraw:
        workload.add_tables(tables_in(str(carried.path), results))
    log.notes += [*vessel.notes, *(question.text for question in questions_about(vessel))]
    result = compute.compute(vessel, progress) if can_redraw else None
    _from_inputs(carried, results, vessel, result, log, progress)
    if result is None:
        progress("Reading the figures on the pages")
        reason = "another release laid them out" if is_same_mesh else "they are of another mesh"
        _on_figures(carried, results, given, log, reason)
    elif not log.findings:
        progress("Drawing the papers again")
        fresh = drawn(result, design_for(vessel))
        log.add(
            *results_check.changed_keys(*(json.loads(p[RESULTS]) for p in (carried.papers, fresh)))
        )
        # On another machine, a figure that lies just between two roundings can fall the other way.
        is_other_machine = fresh[RESULTS] != carried.papers[RESULTS]
        if not log.findings:
            progress("Comparing the pages with those drawn again")
            _against(fresh, given, carried.fingerprint, log, is_other_machine)
        if is_other_machine and not log.findings:
            _check_printed(carried, results, given, log)
        log.checked.append("All the results and every page, made again from the inputs.")
    else:
        log.not_checked.append(
            "The pages as issued against the inputs, since faults were found first."
        )


def _from_inputs(
    carried: Carried,
    results: Results,
    vessel: Project,
    result: Result | None,
    log: Log,
    progress: Progress,
) -> None:
    if vessel.sources.fingerprint != carried.fingerprint and not carried.faults:
        log.add(Finding("inputs", carried.path.name, "Its fingerprint is not that of her inputs."))
    results_check.require_modes(results, vessel)
    fresh = {one.vessel.mode.name: one.limits for one in result.by_mode} if result else {}
    for mode, details in zip(results.modes, carried.details(), strict=True):
        working = vessel.in_mode(mode.mode)
        limits = fresh.get(mode.mode) or limits_of(working, progress)
        limits = _at_same_rows(mode, working, limits, progress)
        progress(f"Checking the limits and conditions: {working.mode.name}")
        results_check.check_limits(mode, working, limits.rows, log)
        log.add(*results_check.check_conditions(mode, details, working))
        if mode.printed.is_herds_curve:
            check_first_sheet(mode, details.printed, working, limits, log)
        elif result is None:
            check_sheet(mode, details, working, log, progress)
    if result is None:
        progress("Checking the tables against the hull")
        tables = replace(tables_in(str(carried.path), results), flooding=())
        log.add(*check_tables(tables, vessel, SYSTEMS[log.units]))
    log.checked.append(
        "The limits, the master's figures and the conditions, found again from the inputs."
    )


def _at_same_rows(mode: Mode, vessel: Project, limits: Limits, progress: Progress) -> Limits:
    """Today's limits at the booklet's displacements, which today's own rows may not all hit."""
    masses = sorted({row.displacement for row in mode.limits})
    if all(any(abs(row.displacement - mass) < 1e-6 for row in limits.rows) for mass in masses):
        return limits
    return limits_of(vessel.with_settings(displacements=tuple(masses)), progress)


def _altered_input(carried: Carried) -> Finding | None:
    """The fault in an attachment from which, or against which, the results are found again."""
    names = [RESULTS, *(listed.attachment for listed in carried.manifest.inputs.values())]
    places = {f"Attachment {quoted(name)}" for name in names}
    return next((fault for fault in carried.faults if fault.where in places), None)


def _blame_the_release(results: Results, findings: Sequence[Finding], log: Log) -> None:
    """Put the figures that differ under one finding, which names the corrections since."""
    if results.program_version == __version__:
        return
    figures = [one for one in findings if one.kind in ("limit", "condition", "table")]
    if not figures:
        return
    is_other_hull = any(finding.kind == "table" for finding in figures)
    causes = hull_corrections_since(results) if is_other_hull else corrections_since(results)
    message = "Its results are not those of this release."
    if causes:
        message += f" The cause may be that {'; or that '.join(causes)}."
    where = f"Release {results.program_version}"
    log.put_under(Finding("results", where, f"{message} Have it built again."), figures)


def _on_figures(
    carried: Carried, results: Results, given: GivenPapers, log: Log, reason: str
) -> None:
    """Check that the pages print the results, where they cannot be drawn again for `reason`."""
    _check_printed(carried, results, given, log)
    for paper, path, data in given:
        if paper == PHONE_PAGE and not any(one.kind == "phone_page" for one in log.findings):
            log.add(*check_against_results(path, data, carried.papers[RESULTS]))
    log.checked.append("That the pages print the limits, conditions and tables of those results.")
    log.not_checked.append(
        f"The charts, the wording, the workbook and any phone page against the inputs: {reason}. "
        "They were held only against the copies that the booklet carries."
    )


def _check_printed(carried: Carried, results: Results, given: GivenPapers, log: Log) -> None:
    is_faulty = {
        finding.where.partition(",")[0] for finding in log.findings if finding.kind == "page"
    }
    for paper, path, data in given:
        if paper in (BOOKLET, WHEELHOUSE) and path.name not in is_faulty:
            log.add(*check_printed(path, data, paper, results, carried.fingerprint))


def _worth_knowing(results: Results) -> list[str]:
    notes = []
    if results.vessel.lightship.is_estimated:
        notes.append("Her lightship is an estimate, so the booklet is provisional.")
    if results.inputs.papers.get("templates"):
        notes.append(
            "It was made with a yard's own templates, which can change what the pages tell the "
            "master. Read their wording."
        )
    return notes
