import gc
import os
from pathlib import Path

import pytest

from booklet.cli.tuning import tune_process

# The tests already have a process to each core.
os.environ.setdefault("BOOKLET_PROCESSES", "1")
tune_process()

pytest_plugins = ["tests.issued", "tests.review.remembering"]

# Each worker takes a whole file at a time. The slowest go first, so that none is left to the end.
FIRST = (
    "documents/test_folder.py",  # it forks hundreds of times, which is quicker in a young process
    "review/test_verify.py",
    "documents/test_papers.py",
    "inputs/test_cad.py",
    "documents/test_workbook.py",
    "inputs/test_filled_workbook.py",
    "auditing/test_promise.py",
    "documents/test_names.py",
    "trials/test_checks.py",
    "test_release.py",
    "trials/test_inclining.py",
    "test_stored.py",
    "test_parallel.py",
    "teaching/test_teaching.py",
)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    places = {Path(__file__).parent / name: place for place, name in enumerate(FIRST)}
    items.sort(key=lambda item: places.get(item.path, len(FIRST)))


def pytest_collection_finish():
    """The modules and the tests last to the end, so no search for garbage need visit them."""
    gc.freeze()


@pytest.fixture(scope="session")
def plain_box(tmp_path_factory):
    """10 × 4 × 2 m. At 1 m draught in sea water it displaces 41 t."""
    from tests.making import make_vessel

    return make_vessel(tmp_path_factory.mktemp("box"))
