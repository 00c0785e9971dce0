"""Verifying a booklet that was made from a CAD file."""

import json
from dataclasses import replace

import numpy as np
import pytest

import booklet
from booklet.inputs.cad import reading
from booklet.inputs.cad.drawing import decoded, encoded
from booklet.review.cad_check import vessel_to_check
from booklet.review.carried import take_out
from booklet.review.findings import Log
from tests import cad_files as made
from tests.making import make_vessel
from tests.tampering import attachments

pytestmark = pytest.mark.usefixtures("read_once")

TRIANGLES = "hull.step.triangles.json"


@pytest.fixture(scope="module")
def step(tmp_path_factory):
    return made.exchanged(tmp_path_factory.mktemp("cad") / "hull.step", made.block())


@pytest.fixture(scope="module")
def pdf(tmp_path_factory, step):
    folder = tmp_path_factory.mktemp("issued")
    booklet.build(make_vessel(folder, step, "hull.step"), folder)
    return folder / "booklet.pdf"


def lose_the_extra(monkeypatch):
    monkeypatch.setattr(reading, "find_spec", lambda _: None)


def mesh_otherwise(monkeypatch, change):
    """As if the booklet's triangles were not those that the CAD file gives here."""
    afresh = reading._afresh

    def changed(*args):
        drawing = decoded("", afresh(*args))
        return encoded(replace(drawing, triangles=change(drawing.triangles)))

    monkeypatch.setattr(reading, "_afresh", changed)


def test_with_the_extra_the_triangles_are_made_again(pdf, monkeypatch):
    monkeypatch.setattr(reading, "_RECENT", {})
    log = Log("Box")
    assert vessel_to_check(take_out(pdf, pdf.read_bytes()), log)[1]
    assert not log.scope
    assert "triangles, made again" in log.checked[0]


def test_without_the_extra_it_agrees_and_says_what_is_left(pdf, monkeypatch):
    assert {"hull.step", TRIANGLES} <= attachments(pdf.read_bytes()).keys()
    lose_the_extra(monkeypatch)
    found = booklet.verify(pdf)
    assert found.agrees
    assert "not checked against its CAD files" in found.scope
    assert any("hull.step" in line and ".[cad]" in line for line in found.not_checked)


def test_another_mesh_of_the_same_shape_agrees(pdf, monkeypatch):
    mesh_otherwise(monkeypatch, lambda triangles: triangles[::-1] * [1, 0.99995, 1])
    found = booklet.verify(pdf)
    assert found.agrees
    assert any("other triangles" in line for line in found.checked)


def test_triangles_broader_than_the_cad_file_are_found(pdf, monkeypatch):
    mesh_otherwise(monkeypatch, lambda triangles: triangles * [1, 0.95, 1])
    found = booklet.verify(pdf)
    assert any("not the shape in this file" in one.message for one in found.findings)
    assert any(one.side == "unsafe" for one in found.findings)


def test_triangles_of_the_same_size_but_another_shape_are_found(pdf, monkeypatch):
    def with_a_sloping_deck(triangles):
        x, _, z = np.moveaxis(triangles, -1, 0)
        triangles[(x == x.min()) & (z == z.max()), 2] *= 0.994
        return triangles

    mesh_otherwise(monkeypatch, with_a_sloping_deck)
    log = Log("Box")
    vessel_to_check(take_out(pdf, pdf.read_bytes()), log)
    assert len(log.findings) == 1


def test_a_withheld_hull_leaves_neither_file(tmp_path, step, monkeypatch):
    vessel = make_vessel(tmp_path, step, "hull.step", papers={"withhold_hull": True})
    booklet.build(vessel, tmp_path)
    attached = attachments((tmp_path / "booklet.pdf").read_bytes())
    assert not [name for name in attached if "step" in name]
    assert json.loads(attached["manifest.json"])["triangles"][0]["attachment"] is None
    lose_the_extra(monkeypatch)
    found = booklet.verify(tmp_path / "booklet.pdf", tmp_path / "hull.step")
    assert found.verdict == "NOT CHECKED"
    assert ".[cad]" in found.unsettled[0]
