"""Writing a vessel's papers."""

from dataclasses import dataclass
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from booklet.api.arguments import AnyPath, Progress, quiet
from booklet.basics.parallel import Part
from booklet.inputs.workbook.filled import is_filled
from booklet.model.project import Project
from booklet.pipeline import compute
from booklet.pipeline.advice import advice
from booklet.pipeline.hull_tables import hull_tables_file, is_withheld
from booklet.results.model import LoadingCheck

if TYPE_CHECKING:
    from booklet.documents.design import Design


@dataclass(frozen=True)
class Built:
    """What `build` wrote, and what the architect should know before issuing it."""

    files: tuple[Path, ...]
    conditions: tuple[LoadingCheck, ...]
    passes: bool  # False where one of the vessel file's own conditions fails in full
    warnings: tuple[str, ...]


def build(vessel: Project, folder: AnyPath, *, progress: Progress = None) -> Built:
    """Write the booklet and the master's papers: all of them, or none.

    Args:
        vessel: From `load`.
        folder: Where to write them. It is made if need be.
        progress: A function, such as `print`, that is called with a line of text at each stage.

    Returns:
        A `Built`, with the `files` written, the checked `conditions`, and `warnings` to read before
        the papers are issued. `passes` is False if a condition in the vessel file fails.

    Raises:
        InputError: The vessel's files have a mistake, or the papers cannot be written.
        StabilityError: The vessel has no safe loading to print.
    """
    design = Part(partial(_design_for, vessel))
    result = compute.compute(vessel, progress or quiet, lambda: design.result)
    from booklet.documents.publish import publish
    from booklet.documents.refusals import refusal_notes

    in_its_place = hull_tables_file(result) if is_withheld(vessel) else None
    files, warnings = publish(
        result, design.result, Path(folder), is_filled, progress or quiet, in_its_place
    )
    if in_its_place and not vessel.papers.withhold_hull:
        warnings += ("Her hull's files are too large to attach, so the booklet carries tables.",)
    listed = [(one.vessel.mode, c) for one in result.by_mode for c in one.conditions]
    checks = tuple(condition.check for _, condition in listed)
    passes = all(condition.full.passes for mode, condition in listed if mode.conditions)
    return Built(files, checks, passes, (*advice(result), *refusal_notes(result), *warnings))


def _design_for(vessel: Project) -> "Design":
    """Loading the libraries that draw the papers takes a second, so it is done here too."""
    from booklet.documents.design import design_for

    design = design_for(vessel)
    import_module("booklet.documents.publish")
    return design


def forms(vessel: Project, path: AnyPath) -> Path:
    """Write blank forms for the inclining, roll and heel tests and the lightship check.

    Args:
        vessel: From `load`.
        path: The PDF to write.

    Returns:
        The PDF's path.

    Raises:
        InputError: The PDF cannot be written.
    """
    from booklet.documents.blank_forms import write_forms

    write_forms(vessel, Path(path))
    return Path(path)
