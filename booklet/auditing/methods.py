"""A printed method as the audit sees it: what it says of a loading, and what its words permit."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import get_args

import numpy as np
from numpy.random import Generator

from booklet.basics.arrays import Flags
from booklet.load_table.following import permissions, permitted_loadings
from booklet.load_table.model import LoadTable
from booklet.model.loading import Loading
from booklet.model.operation import LIST_READING
from booklet.model.papers import Form
from booklet.pencil.filling_in import Pencil
from booklet.pencil.printing import Printed
from booklet.worksheet.model import Verdict
from booklet.worksheet.working import Working

# The load table keeps the name under which `[papers] method` chooses it.
WORKBOOK, PENCIL, CHART, LOAD_TABLE = "workbook", "pencil", "chart", "instructions"

Judge = Callable[[Sequence[Loading]], Sequence[Verdict]]


@dataclass(frozen=True, eq=False)
class Method:
    """Loadings are in metres and tonnes."""

    name: str
    verdicts: Judge  # for each loading as it stands
    list_allowed: float  # in degrees: its SAFE must hold with this list to either side
    voyage_verdicts: Judge | None = None  # for the rest of the voyage, where it gives them
    # How much more of each load it lets the master take, by name.
    rooms: Callable[[Sequence[Loading]], list[dict[str, float]]] | None = None
    # So many loadings made to its own words, which it permits for the whole voyage.
    permitted: Callable[[Generator, int], Sequence[Loading]] | None = None
    # Whether it is another method's limit in another form. Its edge is then not sought separately.
    is_variant: bool = False
    calculates_list: bool = False  # and so answers for the list later in the voyage too
    # One word for why it gives each verdict, such as "trim".
    reasons: Callable[[Sequence[Loading]], Sequence[str]] | None = None


def says_safe(judge: Judge, loadings: Sequence[Loading]) -> Flags:
    verdicts = judge(loadings) if loadings else ()
    return np.array([verdict == "SAFE" for verdict in verdicts], dtype=bool)


def workbook_method(working: Working) -> Method:
    return Method(
        name=WORKBOOK,
        verdicts=working.verdicts,
        list_allowed=working.sheet.operation.list,
        voyage_verdicts=partial(working.verdicts, whole_voyage=True),
        rooms=working.rooms,
        calculates_list=True,
        reasons=lambda loadings: [cause.reason for cause in working.causes(loadings)],
    )


def pencil_methods(printed: Printed) -> list[Method]:
    """The sheet and the chart, in all three forms of the limit, since the booklet prints them."""
    own = printed.paper.form
    angle = printed.working.sheet.operation.list + LIST_READING

    last: list[Loading] = []
    pencils: list[Pencil] = []

    def verdicts(
        loadings: Sequence[Loading], form: Form | None = None, on_chart: bool = False
    ) -> list[Verdict]:
        """Every form is asked about the same loadings in turn, and one filling serves them all."""
        if list(loadings) != last:
            pencils[:] = printed.judged(loadings)
            last[:] = loadings
        return printed.verdicts_of(pencils, form, on_chart)

    def reasons(loadings: Sequence[Loading]) -> list[str]:
        causes = (pencil.cause for pencil in printed.judged(loadings))
        return [cause if isinstance(cause, str) else cause.reason for cause in causes]

    return [
        Method(PENCIL, verdicts, angle, printed.voyage_verdicts, reasons=reasons),
        Method(CHART, partial(verdicts, on_chart=True), angle),
        *(
            Method(
                name=f"{name}_{form}",
                verdicts=partial(verdicts, form=form, on_chart=name == CHART),
                list_allowed=angle,
                is_variant=True,
            )
            for form in get_args(Form)
            for name in (PENCIL, CHART)
            if form != own
        ),
    ]


def load_table_method(table: LoadTable | None, working: Working) -> Method:
    """What the table permits, it permits for the rest of the voyage."""

    def verdicts(loadings: Sequence[Loading]) -> list[Verdict]:
        return [one.verdict for one in permissions(table, working, loadings)]

    def reasons(loadings: Sequence[Loading]) -> list[str]:
        said = permissions(table, working, loadings)
        return [one.cause.reason if one.cause else one.reason for one in said]

    return Method(
        name=LOAD_TABLE,
        verdicts=verdicts,
        list_allowed=working.sheet.operation.list + LIST_READING,
        voyage_verdicts=verdicts,
        permitted=partial(permitted_loadings, table, working) if table else None,
        reasons=reasons,
    )
