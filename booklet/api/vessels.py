"""Reading a vessel."""

from pathlib import Path

from booklet.api.arguments import AnyPath
from booklet.catalogue.rule_sets import RULE_SETS
from booklet.inputs.vessel.file import read_vessel
from booklet.loading.usual_list import with_usual_list
from booklet.model.project import Project
from booklet.pipeline.annexes import asked_for
from booklet.trials.lightship_now import with_lightship


def load(path: AnyPath) -> Project:
    """Read a vessel file, with its hull and tanks.

    Args:
        path: The vessel file, or a folder that holds `vessel.toml`.

    Returns:
        The vessel, to pass to the other calls. Its `notes` say what was assumed or repaired. Its
        `mistakes` list faults in the files that will stop `limits` and `build`.

    Raises:
        InputError: A file is missing or cannot be used.
    """
    vessel = read_vessel(Path(path), RULE_SETS)
    asked_for(vessel)  # a mistake in an annex is reported with the file's other mistakes
    return with_usual_list(with_lightship(vessel))
