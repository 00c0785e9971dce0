"""Papers that several files of tests read. Each set is built once, by whichever worker asks first.

A fixture gives a copy of its own to each file. It holds the vessel's files in `source`, the papers
in `papers`, and what `booklet build --json` printed in `printed.json`.
"""

import os
import shutil
from unittest.mock import patch

import pytest

from booklet.documents.writing.locks import turn_at
from tests.making import box, run, space, tank, write_vessel

SECTIONS = {
    "shape": box(z=(0, 3)),
    "tanks": [tank(y=(-0.5, 0.5))],
    "spaces": [space(capacity=8.0)],
    "openings": [{"name": "Vent", "at": [5.0, 1.0, 3.0]}],
    "limits": {"trims": [-0.1, 0.1]},
    "conditions": [{"name": "Loaded", "load": {"Fuel": "50%", "Deck": 3.0}}],
}


def _copy_of(name, factory, worker_id, **sections):
    own = factory.getbasetemp()
    shared = (own if worker_id == "master" else own.parent) / f"issued-{name}"
    shared.mkdir(exist_ok=True)
    with turn_at(shared):
        if not (shared / "printed.json").exists():
            path = write_vessel(shared / "source", **SECTIONS | sections)
            with patch.dict(os.environ, BOOKLET_PROCESSES="1"):
                done = run("build", path, "-o", shared / "papers", "--json")
            assert done.exit_code == 0, done.output
            (shared / "printed.json").write_text(done.stdout, encoding="utf-8")
        return shutil.copytree(shared, factory.mktemp(name), dirs_exist_ok=True)


@pytest.fixture(scope="module")
def issued_box(tmp_path_factory, worker_id):
    """A box 10 by 4 by 3 m, built in one process."""
    return _copy_of("box", tmp_path_factory, worker_id)


@pytest.fixture(scope="module")
def issued_without_hull(tmp_path_factory, worker_id):
    """The same with its vent lower, whose booklet carries tables in place of the hull."""
    vent = [{"name": "Vent", "at": [5.0, 1.0, 2.0]}]
    sections = {"openings": vent, "papers": {"withhold_hull": True}}
    return _copy_of("withheld", tmp_path_factory, worker_id, **sections)
