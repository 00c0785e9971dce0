"""The printed methods of a mode, and the audit of them all."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Annotated

from booklet.auditing.methods import (
    PENCIL,
    Method,
    load_table_method,
    pencil_methods,
    workbook_method,
)
from booklet.auditing.run import ModeAudit, audit_mode
from booklet.basics.errors import StabilityError
from booklet.basics.parallel import Part, run_together
from booklet.basics.progress import Progress
from booklet.basics.quantities import NOT_PRINTED, Ratio
from booklet.load_table.derive import load_table_for
from booklet.load_table.model import LoadTable
from booklet.model.project import Project
from booklet.pencil.printing import Printed, printed_for
from booklet.results.convert import in_units
from booklet.worksheet.working import Working

_LOADINGS_IN_A_BUILD = 100


@dataclass(frozen=True)
class Audit:
    loadings: int
    false_safe: int
    conclusive: bool  # False if, in some mode, a method in use never said SAFE
    usable_share: Ratio | None  # of the pencil sheet, in the mode where it is least
    modes: Annotated[tuple[ModeAudit, ...], NOT_PRINTED]


def printed_of(vessel: Project, working: Working) -> Printed:
    return printed_for(vessel, working, in_units(working.sheet, vessel.printed_units))


def printed_and_table(
    vessel: Project, working: Working, progress: Progress
) -> tuple[Printed, LoadTable | None]:
    """The pencil sheet and the load table of the vessel's present mode."""
    progress("Working out the load table and the pencil sheet")
    table = Part(partial(load_table_for, vessel, working))
    paper = Part(lambda: printed_of(vessel, working).paper)
    run_together([table, paper])
    return Printed(vessel, working, paper.result), table.result


def methods_to_audit(printed: Printed, table: LoadTable | None) -> list[Method]:
    working = printed.working
    return [workbook_method(working), *pencil_methods(printed), load_table_method(table, working)]


def summed(modes: Sequence[ModeAudit]) -> Audit:
    shares = (mode.methods[PENCIL].usable_share for mode in modes)
    return Audit(
        loadings=sum(mode.loadings for mode in modes),
        false_safe=sum(mode.false_safe for mode in modes),
        conclusive=all(mode.conclusive for mode in modes),
        usable_share=min((share for share in shares if share is not None), default=None),
        modes=tuple(modes),
    )


def audit_before_issue(vessel: Project, working: Working, methods: Sequence[Method]) -> ModeAudit:
    found = audit_mode(vessel, working, methods, _LOADINGS_IN_A_BUILD, seed=0)
    if found.false_safe:
        raise StabilityError(
            f'{vessel.source}: in the mode "{found.mode}", the audit found a false SAFE, so no '
            f"papers were written. {found.faults[0].described(vessel.units)} This is a fault in "
            "the program: please report it, with the vessel's files. Meanwhile, a greater "
            "[margins] tolerance may cover it."
        )
    return found
