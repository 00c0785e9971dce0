"""`booklet build` with many vessels, watching, and being stopped."""

import json
import multiprocessing
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import booklet
from booklet.basics.errors import InputError
from booklet.cli.building import changes
from booklet.cli.building.attempt import attempt
from booklet.cli.building.jobs import Job, jobs_for
from booklet.cli.building.workers import outcomes
from booklet.pipeline import compute
from tests.making import box, run, space, text_stl, write_vessel

posix = pytest.mark.skipif(os.name == "nt", reason="Windows has no such signals")


def small(folder, **sections):
    return write_vessel(folder, box(z=(0, 3)), spaces=[space(capacity=4)], **sections)


@pytest.mark.parametrize(
    ("files", "output", "folders"),
    [
        ("a/vessel.toml", "out", "out"),
        ("a/vessel.toml b/vessel.toml", None, "a/papers b/papers"),
        ("a/one.toml a/two.toml b/one.toml", None, "a/papers/one a/papers/two b/papers"),
        ("a/vessel.toml b/tug.toml", "out", "out/a out/tug"),
        ("x/a/vessel.toml y/A/vessel.toml b/vessel.toml", "out", "out/x-a out/y-A out/b"),
        ("a.toml a/vessel.toml a-2.toml", "out", "out/a out/a-2 out/a-2-2"),
        ("a/vessel.toml b/../a/vessel.toml", "out", "out/a"),
        ("...toml b.toml", "out", "out/vessel out/b"),
    ],
)
def test_no_two_vessels_share_a_folder(tmp_path, files, output, folders):
    jobs = jobs_for([tmp_path / name for name in files.split()], output and tmp_path / output)
    assert [job.folder for job in jobs] == [tmp_path / name for name in folders.split()]


def test_a_bad_vessel_does_not_stop_the_rest(issued_box, tmp_path):
    bad = small(tmp_path / "bad", lightship={"kg": "high"})
    good = shutil.copytree(issued_box / "source", tmp_path / "good")
    done = run("build", bad, good, "-o", tmp_path / "out", "--json", "--jobs", 1)
    first, second = json.loads(done.stdout)
    assert (done.exit_code, first["status"], second["status"]) == (2, 2, 0)
    assert "[lightship] kg" in first["error"] and first["error"] in done.stderr
    assert "[2/2]" in done.stderr and not (tmp_path / "out" / "bad").exists()

    alone = json.loads((issued_box / "printed.json").read_text(encoding="utf-8"))
    assert list(alone) == ["files", "conditions", "passes", "warnings"]
    assert alone["conditions"] == second["conditions"]
    for one, other in zip(alone["files"], second["files"], strict=True):
        assert Path(other).parent == tmp_path / "out" / "good"
        assert Path(one).read_bytes() == Path(other).read_bytes()


def test_a_worker_that_is_killed_costs_one_vessel(tmp_path):
    def kill(*_):
        for worker in multiprocessing.active_children():
            worker.kill()
            worker.join()

    jobs = jobs_for([small(tmp_path / "a"), tmp_path / "none.toml"], None)
    killed, missing = outcomes(jobs, 1, kill)
    assert "killed" in killed.error and "no such file" in missing.error


def test_a_fault_of_ours_is_an_outcome(tmp_path, monkeypatch):
    monkeypatch.setattr(compute, "compute", lambda *_: 1 / 0)
    outcome = attempt(Job(small(tmp_path), tmp_path / "out"), None)
    assert outcome.status == 2 and "ZeroDivisionError" in outcome.error


def test_watching_follows_every_input_through_bad_edits(tmp_path, monkeypatch):
    path, hull, heights = small(tmp_path), tmp_path / "hull.stl", []
    text = path.read_text()

    def build(vessel, *_, **__):
        heights.append(float(vessel.hull.solid.mesh.high[2]))
        if heights[-1] == 4.5:  # an edit in the middle of a build
            hull.write_bytes(text_stl(box(z=(0, 5))))
        raise InputError("not drawn")

    def edits():
        for edit in (
            lambda: path.write_text("format = "),
            lambda: path.write_text(text.replace("hull.stl", "later.stl")),
            lambda: (tmp_path / "later.stl").write_bytes(text_stl(box(z=(0, 4)))),
            lambda: hull.write_bytes(b"no longer hers"),
            lambda: path.write_text(text),
            lambda: hull.write_bytes(text_stl(box(z=(0, 4.5)))),
        ):
            yield from range(5)
            edit()
        yield from range(10)
        raise KeyboardInterrupt

    script = edits()
    monkeypatch.setattr(booklet, "build", build, raising=False)
    monkeypatch.setattr(changes.time, "sleep", lambda _: next(script))
    done = run("build", path, "--watch")
    assert done.exit_code == 0 and done.stderr.endswith("Stopped watching.\n")
    assert heights == [3, 4, 4.5, 5]
    assert "not valid TOML" in done.stderr and "later.stl: there is no such file" in done.stderr


def test_a_file_saved_while_she_is_being_read_counts_as_changed(tmp_path):
    (path := tmp_path / "hull.csv").write_bytes(b"second")
    watched = {data: changes.stamps_as_read({path: data}) for data in (b"first", b"second")}
    assert changes.wait_for_change(watched) == [b"first"]


@posix
@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_a_signal_leaves_the_earlier_papers(tmp_path, monkeypatch, number, status):
    def stopped_while_loading(*_):
        try:
            signal.raise_signal(number)
        except KeyboardInterrupt as error:
            raise ImportError("as a compiled library reports it") from error

    (tmp_path / "booklet.pdf").write_bytes(b"old")
    monkeypatch.setattr(compute, "compute", stopped_while_loading)
    earlier = signal.signal(number, signal.default_int_handler)
    done = run("build", small(tmp_path), "-o", tmp_path)
    assert signal.signal(number, earlier) is signal.default_int_handler
    assert (done.exit_code, done.stderr) == (status, "Stopped.\n")
    assert (tmp_path / "booklet.pdf").read_bytes() == b"old"


@posix
def test_ctrl_c_ends_every_worker_quietly(tmp_path):
    command = [sys.executable, "-m", "booklet", "build", "none.toml", small(tmp_path), "-j", "1"]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stderr.readline().startswith("[1/2]")
        assert "no such file" in process.stderr.readline()
        os.killpg(process.pid, signal.SIGINT)
        # The stream ends only when the workers, which share it, have gone too.
        assert process.stderr.read() == "Stopped.\n"
    assert process.returncode == 130 and not (tmp_path / "papers").exists()
