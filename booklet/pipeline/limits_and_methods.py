"""Each mode's limiting curve and master's methods, or the reason why no papers can be written."""

from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module

import numpy as np

from booklet.basics.errors import InputError, StabilityError
from booklet.basics.parallel import Part, only_here, run_together
from booklet.basics.progress import Progress
from booklet.limiting.cg_range import LEAST, Z, cg_range_of
from booklet.limiting.curve import limiting_curve, with_unattainable_rows
from booklet.limiting.model import Limits
from booklet.limiting.rulebook import rulebook_of
from booklet.load_table.derive import load_table_for
from booklet.load_table.model import LoadTable
from booklet.model.project import Project
from booklet.model.vessel import Vessel
from booklet.pencil.printed import Paper
from booklet.pencil.printing import Printed
from booklet.pipeline.checking import working_of
from booklet.pipeline.printed_methods import printed_of
from booklet.plausibility.questions import require_plausible
from booklet.reasons.limits import worded_limits, worded_stages
from booklet.statics.extent import extent_of
from booklet.statics.flotation import working_range
from booklet.surface.model import LimitSurface
from booklet.worksheet.working import Working


def limits_of(vessel: Project, progress: Progress) -> Limits:
    require_plausible(vessel)
    limits = limiting_curve(vessel, vessel.settings, worded_stages(progress))
    return worded_limits(limits, vessel.printed_units)


def limits_and_methods(
    vessels: Sequence[Project], progress: Progress, meanwhile: Callable[[], object]
) -> list[tuple[Limits, tuple[Printed, LoadTable | None]]]:
    """`vessels` is one vessel in each of the modes. Their curves and methods share the cores."""
    for vessel in vessels:
        _require_papers_can_be_made(vessel)

    sheets = [Part(partial(working_of, vessel, progress)) for vessel in vessels]
    curves = [Part(partial(limits_of, vessel, progress)) for vessel in vessels]
    modes = list(zip(vessels, sheets, strict=True))
    tables = [Part(partial(_table, *mode)) for mode in modes]
    papers = [Part(partial(_paper, *mode)) for mode in modes]

    def prepare() -> None:
        """The pencil sheets' solvers take half a second to load, so that is done once, here."""
        meanwhile()
        import_module("scipy.interpolate")
        import_module("scipy.optimize")

    def methods() -> None:
        # A later mode is usually the slower, having hazards, and the longest should start first.
        run_together([Part(prepare), *sheets[::-1]])
        # Only a first part raises its error at once. These must wait for the curve's own reason.
        announce = partial(progress, "Working out the load table and the pencil sheet")
        run_together([Part(announce), *tables, *papers[::-1]])

    progress("Finding the limits")
    # The curves fill the time in which a core would wait for the other to finish a stage.
    run_together([Part(methods), *curves[::-1]])
    limits = [_usable(*mode, curve.result) for mode, curve in zip(modes, curves, strict=True)]
    found = []
    for (vessel, sheet), paper, table in zip(modes, papers, tables, strict=True):
        found.append((Printed(vessel, sheet.result, paper.result), table.result))
        _require_methods(*found[-1])
    return list(zip(limits, found, strict=True))


def _table(vessel: Project, sheet: Part[Working]) -> LoadTable | None:
    return load_table_for(vessel, sheet.result)


def _paper(vessel: Project, sheet: Part[Working]) -> Paper:
    return printed_of(vessel, sheet.result).paper


def limits_and_sheet(vessel: Project, progress: Progress) -> tuple[Limits, Working]:
    """Herd's curve and the calculating sheet of the present mode, as a build would give them."""
    _require_papers_can_be_made(vessel)
    progress = only_here(progress)
    sheet = Part(partial(working_of, vessel, progress))
    curve = Part(partial(limits_of, vessel, progress))
    run_together([sheet, curve])
    return _usable(vessel, sheet, curve.result), sheet.result


def _usable(vessel: Project, sheet: Part[Working], limits: Limits) -> Limits:
    if len(limits.usable) > 1:
        return limits
    widened = with_unattainable_rows(vessel, limits)
    if len(widened.usable) > 1 and _can_be_safe(vessel, sheet.result.sheet.surface):
        return widened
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


def _require_papers_can_be_made(vessel: Project) -> None:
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
    require_plausible(vessel)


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
