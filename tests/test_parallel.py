"""Parts that share the cores give what they give in turn."""

import os
import sys
import time

import pytest

import booklet
from booklet.basics.parallel import Part, run_together

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="helpers are forked only on Linux")


@pytest.fixture(autouse=True)
def two_processes(monkeypatch):
    monkeypatch.setenv("BOOKLET_PROCESSES", "2")


def beside(flag, call):
    """The first part waits until a helper has begun the second."""

    def wait():
        deadline = time.monotonic() + 30
        while not flag.exists() and time.monotonic() < deadline:
            time.sleep(0.01)

    second = Part(lambda: (flag.touch(), call())[1])
    run_together([Part(wait), second])
    return second


def test_a_helper_does_the_second_part(tmp_path):
    assert beside(tmp_path / "begun", os.getpid).result != os.getpid()


def test_its_error_is_raised_when_the_result_is_read(tmp_path):
    def refuse():
        raise booklet.InputError("no such tank")

    part = beside(tmp_path / "begun", refuse)
    with pytest.raises(booklet.InputError, match="no such tank"):
        _ = part.result


def test_a_part_whose_helper_dies_is_done_here(tmp_path):
    here = os.getpid()
    assert beside(tmp_path / "begun", lambda: os.getpid() == here or os._exit(1)).result is True


def test_the_papers_are_the_same_bytes(issued_box, tmp_path):
    booklet.build(booklet.load(issued_box / "source"), tmp_path / "two")
    papers = sorted((issued_box / "papers").iterdir())
    assert len(papers) == 5
    assert all(one.read_bytes() == (tmp_path / "two" / one.name).read_bytes() for one in papers)
