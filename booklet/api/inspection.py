"""Looking over a vessel's files before anything is calculated."""

from pathlib import Path

from booklet.api.arguments import AnyPath
from booklet.model.project import Project
from booklet.pipeline import inspection
from booklet.results.inspection import Inspection


def inspect(vessel: Project, drawing: AnyPath | None = None) -> Inspection:
    """Show what was understood from the vessel's files, and what seems wrong.

    Args:
        vessel: From `load`.
        drawing: A PDF to write, with the hull, tanks and openings drawn.

    Returns:
        An `Inspection`, with the main `dimensions` (m), the hydrostatics `at_load_line`, the tanks
        and spaces as `items`, and `notes` and `questions` for the architect.

    Raises:
        InputError: The drawing cannot be written.
    """
    found = inspection.inspect(vessel)
    if drawing is not None:
        from booklet.documents.inspection import write_inspection

        write_inspection(found, inspection.drawings_of(vessel), Path(drawing))
    return found
