"""Judging given loadings by each method and by the full calculation."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from booklet.basics.garbage import seldom_collected
from booklet.basics.parallel import Part, run_together
from booklet.basics.progress import Progress
from booklet.load_table.following import permissions
from booklet.load_table.model import LoadTable
from booklet.loading.full import full_checks
from booklet.model.loading import Loading
from booklet.model.project import Project
from booklet.pencil.printing import Printed
from booklet.pipeline.printed_methods import printed_and_table
from booklet.pipeline.workbook_notes import workbook_notes
from booklet.plausibility.questions import require_plausible
from booklet.results.model import LoadingCheck
from booklet.surface.grid import limit_surface
from booklet.worksheet.model import make_worksheet
from booklet.worksheet.working import Working

_LOADINGS_IN_A_PART = 200


def working_of(vessel: Project, progress: Progress) -> Working:
    """The calculating sheet for the vessel's present mode, in metres and tonnes."""
    require_plausible(vessel)
    progress("Tabulating the limit against trim, list and deck load")
    return Working(make_worksheet(vessel, vessel.settings, limit_surface(vessel, vessel.settings)))


@seldom_collected()
def check_loadings(
    vessel: Project,
    loadings: Sequence[Loading],
    files: Mapping[int, Path],
    progress: Progress,
    with_working: bool = False,
) -> list[LoadingCheck]:
    """`files` are those that the loadings were read from, by their places in the list."""
    modes = [vessel.in_mode(loading.mode or vessel.mode.name).mode.name for loading in loadings]
    checks = {}
    for name in dict.fromkeys(modes):
        in_mode = vessel.in_mode(name)
        working = working_of(in_mode, progress)
        printed, table = printed_and_table(in_mode, working, progress)
        numbers = [number for number, mode in enumerate(modes) if mode == name]
        progress(f"Checking {len(numbers)} loadings in full")
        found = checks_of(printed, table, [loadings[number] for number in numbers], with_working)
        for number, check in zip(numbers, found, strict=True):
            path = files.get(number)
            notes = workbook_notes(path, in_mode, working.sheet) if path else ()
            checks[number] = replace(check, notes=(*check.notes, *notes))
    return [checks[number] for number in range(len(loadings))]


def checks_of(
    printed: Printed,
    table: LoadTable | None,
    loadings: Sequence[Loading],
    with_working: bool,
    with_room: bool = True,
) -> list[LoadingCheck]:
    """The room for more is slow to find, and the papers do not print it."""
    vessel = printed.vessel
    working = printed.working

    def by_each_method() -> list[Sequence[Any]]:
        return [
            working.results(loadings),
            working.arrivals(loadings),
            working.rooms(loadings) if with_room else [{} for _ in loadings],
            permissions(table, working, loadings),
            printed.fill_in(loadings),
        ]

    methods = Part(by_each_method)
    in_full = [
        Part(partial(full_checks, vessel, loadings[n : n + _LOADINGS_IN_A_PART], with_working))
        for n in range(0, len(loadings), _LOADINGS_IN_A_PART)
    ]
    if len(in_full) > 1:
        run_together([methods, *in_full])
    fulls = [check for part in in_full for check in part.result]
    each = zip(loadings, *methods.result, fulls, strict=True)
    return [
        LoadingCheck(
            name=loading.name,
            mode=vessel.mode.name,
            sheet=sheet,
            arrival=arrival,
            room=room,
            load_table=permission,
            pencil=pencil,
            full=full,
            worksheet=working.sheet,
            notes=loading.notes,
        )
        for loading, sheet, arrival, room, permission, pencil, full in each
    ]
