"""Hulls and tanks from CAD files, against closed forms and published volumes."""

import ctypes
import re
from contextlib import chdir
from importlib import import_module
from math import pi
from unittest.mock import patch

import pytest

import booklet
from booklet import InputError
from booklet.geometry import booleans
from booklet.inputs import cad, caps
from booklet.inputs.cad import child, process, reading
from tests import cad_files as made
from tests.making import box, make_vessel, real, text_stl


def volume(vessel):
    return vessel.shape.solid.volume


@pytest.fixture
def in_this_process(monkeypatch):
    """The child's work is done here, where its libraries are loaded already.

    Each format is also read in a real child, by a test that does not use this. So is each file
    that is damaged.
    """

    def run_here(folder, _):
        # The child's own alarm and limit are not for this process.
        with chdir(folder), patch.object(child, "faulthandler"), patch.object(child, "sys") as own:
            own.platform = "win32"
            child.main()

    monkeypatch.setattr(process, "_run", run_here)


@pytest.fixture(scope="module")
def step_box(tmp_path_factory):
    return made.exchanged(tmp_path_factory.mktemp("cad") / "box.step", made.block())


@pytest.mark.parametrize(
    ("name", "unit", "is_half"),
    [("a.STP", "in", False), ("a.step", "m", True), ("a.igs", "mm", False), ("a.IGES", "in", True)],
)
def test_a_cylinder_has_its_volume_in_the_file_s_own_unit(request, tmp_path, name, unit, is_half):
    if is_half:
        request.getfixturevalue("in_this_process")
    data = made.exchanged(tmp_path / name, made.cylinder(is_half), unit)
    data = b"\xef\xbb\xbf" + data.replace(b"\n", b"\r\n")
    vessel = make_vessel(tmp_path, data, name, vessel={"max_draught": 0.8})
    assert volume(vessel) == pytest.approx(10 * pi / (1 + is_half), rel=5e-4)
    assert cad.read_drawing(tmp_path / name).unit == unit
    assert not vessel.mistakes


def test_a_thin_shell_is_meshed_within_bounds(monkeypatch):
    """Its walls hold so little that no mesh comes within the aim of their volume."""
    balls = (made.occ("BRepPrimAPI_MakeSphere")(r).Shape() for r in (1000.0, 999.0))
    shell = made.occ("BRepAlgoAPI_Cut")(*balls).Shape()
    surfaces = import_module("booklet.inputs.cad.surfaces")
    monkeypatch.setattr(surfaces, "_MOST_REFINED", 25_000)
    triangles, remarks = surfaces.meshed(shell)
    assert len(triangles) < 30_000
    assert "the volume of its surfaces" in (*remarks.notes, *remarks.mistakes)[0]


@pytest.mark.usefixtures("in_this_process")
def test_an_assembly_s_parts_are_put_in_their_places(tmp_path):
    hulls = made.assembly(made.block(y=(0, 1)), (0, 2, 0), (0, -3, 0))
    vessel = make_vessel(tmp_path, made.exchanged(tmp_path / "a.stp", hulls), "a.stp")
    assert volume(vessel) == pytest.approx(40)
    assert vessel.shape.solid.mesh.low == pytest.approx([0, -3, 0])


@pytest.mark.parametrize(
    ("name", "length", "draught", "expected", "share"),
    [
        ("wigley", 2.5, 0.15625, 0.043403, 0.0005),
        ("kcs", 7.28, 0.3419, 1.6489, 0.002),
        ("npl_hull_full_size", 30.0, 1.681, 99.2, 0.005),
    ],
)
@pytest.mark.usefixtures("in_this_process")
def test_real_hulls(tmp_path, name, length, draught, expected, share):
    made.library("OCP")
    path = real(f"cad/{name}.iges")
    hull = {"axes": ["-x", "-y", "z"], "origin": [length / 2, 0, -draught]}
    particulars = {"length_bp": length, "max_draught": draught}
    vessel = make_vessel(tmp_path, path.read_bytes(), path.name, vessel=particulars, hull=hull)
    water = booleans.box((-99, -99, -9), (99, 99, draught))
    immersed = booleans.intersection(vessel.shape.solid.mesh, water)
    assert immersed.volume == pytest.approx(expected, rel=share)
    assert not vessel.mistakes


def test_units_that_disagree_are_questioned(tmp_path, step_box):
    vessel = make_vessel(tmp_path, step_box, "a.step", hull={"units": "m"})
    assert volume(vessel) == pytest.approx(80)
    with pytest.raises(InputError, match=r"a\.step says that it is in mm"):
        booklet.limits(vessel)


def test_units_overrule_a_file_only_when_the_length_agrees(tmp_path, step_box):
    particulars = {"length_bp": 100.0, "max_draught": 10.0}
    vessel = make_vessel(tmp_path, step_box, "a.step", hull={"units": "cm"}, vessel=particulars)
    assert volume(vessel) == pytest.approx(80_000)
    assert not vessel.mistakes
    assert any("was read in cm" in note for note in vessel.notes)


def test_the_origin_and_a_plain_mesh_take_the_hull_s_unit(tmp_path, step_box):
    (tmp_path / "tank.stl").write_bytes(text_stl(box((4, 6), (-1, 1), (0, 1)) * 1000))
    tanks = [{"name": "Fuel", "density": 1.0, "mesh": "tank.stl"}]
    vessel = make_vessel(tmp_path, step_box, "a.step", hull={"origin": [500, 0, 0]}, tanks=tanks)
    assert vessel.shape.solid.mesh.low[0] == pytest.approx(-0.5)
    assert vessel.tanks[0].capacity == pytest.approx(4)


def test_a_tank_keeps_its_own_unit_beside_a_plain_hull(tmp_path, step_box):
    (tmp_path / "tank.step").write_bytes(step_box)
    tanks = [{"name": "Fuel", "density": 1.0, "mesh": "tank.step"}]
    vessel = make_vessel(tmp_path, box(y=(-3, 3), z=(0, 3)), tanks=tanks)
    assert vessel.tanks[0].capacity == pytest.approx(80)


def test_rhino_by_layer(tmp_path):
    rhino3dm = made.library("rhino3dm")

    def tank(model):
        part = made.rhino_mesh(box((0, 2), (-1, 1), (0, 1)) * 1000)
        origin, attributes = rhino3dm.Point3d(0, 0, 0), rhino3dm.ObjectAttributes()
        number = model.InstanceDefinitions.Add("tank", "", "", "", origin, (part,), (attributes,))
        move = rhino3dm.Transform.Translation(9000, 0, 0)
        return rhino3dm.InstanceReference(model.InstanceDefinitions[number].Id, move)

    layers = {"Hull": made.rhino_mesh(box() * 1000), "Fuel": tank}
    data = made.rhino(tmp_path / "a.3dm", layers, hidden=["Fuel"])
    tanks = [{"name": "Fuel", "density": 1.0, "mesh": "a.3dm", "layers": "fuel"}]
    vessel = make_vessel(tmp_path, data, "a.3dm", tanks=tanks)
    assert volume(vessel) == pytest.approx(80)
    assert vessel.tanks[0].capacity == pytest.approx(2)  # half of it lies beyond the bow
    assert 'a.3dm: left out what is hidden or not chosen, on "Fuel".' in vessel.notes
    with pytest.raises(InputError, match=r'layer "Skin".*"Fuel", "Hull"'):
        make_vessel(tmp_path, data, "a.3dm", hull={"layers": ["Skin"]})


@pytest.mark.usefixtures("in_this_process")
def test_rhino_surfaces_need_their_render_meshes(tmp_path):
    rhino3dm = made.library("rhino3dm")
    solid = rhino3dm.Brep.CreateFromBoundingBox(rhino3dm.BoundingBox(0, -2, 0, 10, 2, 2))
    with pytest.raises(InputError, match="Save small"):
        make_vessel(tmp_path, made.rhino(tmp_path / "a.3dm", {"Hull": solid}, "Meters"), "a.3dm")
    for number, side in enumerate(box().reshape(6, 2, 3, 3)):
        mesh = made.rhino_mesh(side)
        solid.Faces[number].SetMesh(mesh, rhino3dm.MeshType.Render)
        # The face now owns the mesh, which Python must not free as well.
        ctypes.pythonapi.Py_IncRef(ctypes.py_object(mesh))
    data = made.rhino(tmp_path / "a.3dm", {"Hull": solid}, "Meters")
    assert volume(make_vessel(tmp_path, data, "a.3dm")) == pytest.approx(80)


@pytest.mark.parametrize(
    ("draw", "keys"),
    [
        (made.faces, {"unit": None, "version": "R12"}),
        (made.blocks, {"unit": "in", "binary": True}),
        (made.sections, {"unit": "mm"}),
    ],
)
@pytest.mark.usefixtures("in_this_process")
def test_dxf(tmp_path, draw, keys):
    vessel = make_vessel(tmp_path, made.dxf(tmp_path / "a.DXF", draw, **keys), "a.DXF")
    assert volume(vessel) == pytest.approx(80)
    assert not vessel.mistakes


@pytest.mark.usefixtures("in_this_process")
def test_dxf_arcs_are_followed(tmp_path):
    def arcs(_, space, __):
        for x in (0, 10):
            space.add_arc((0, 1, x), 1, 180, 360, dxfattribs={"extrusion": (1, 0, 0)})

    vessel = make_vessel(tmp_path, made.dxf(tmp_path / "a.dxf", arcs), "a.dxf")
    assert volume(vessel) == pytest.approx(5 * pi, rel=5e-4)


def test_a_flat_body_plan_is_refused(tmp_path):
    def plan(_, space, __):
        for breadth in (1, 2):
            space.add_lwpolyline([(0, 0), (breadth, 0), (breadth, 2)])

    with pytest.raises(InputError, match="flat body plan"):
        make_vessel(tmp_path, made.dxf(tmp_path / "a.dxf", plan), "a.dxf")


@pytest.mark.parametrize(
    ("old", "new"),
    [(rb"#\d+ = PLANE[^;]*;", b""), (rb"\(1.E\+04,2.E\+03,2.E\+03", b"(1.E+04,2.E+03,x2.")],
)
def test_a_damaged_surface_is_questioned(tmp_path, step_box, old, new):
    assert make_vessel(tmp_path, re.sub(old, new, step_box, count=1), "a.step").mistakes


def test_a_spoilt_file_is_refused(tmp_path, step_box):
    with pytest.raises(InputError, match=r"a\.step: it is cut short"):
        make_vessel(tmp_path, step_box[:-500], "a.step")


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("import os; os._exit(139)", "broke down"),
        ("while True: pass", "not read within"),
        ("import time; held = b'x' * 2**27; time.sleep(9)", "100 MB of memory"),
    ],
)
def test_a_library_that_fails_takes_only_its_own_process(tmp_path, monkeypatch, code, words):
    made.library("psutil")
    start = process.subprocess.Popen
    monkeypatch.setattr(
        process.subprocess, "Popen", lambda call, **keys: start([call[0], "-c", code], **keys)
    )
    monkeypatch.setattr(caps, "CAD_SECONDS", 0.3 if "while" in code else 30)
    monkeypatch.setattr(caps, "CAD_MEMORY_BYTES", 100 * caps.MEGABYTE)
    with pytest.raises(InputError, match=words):
        process.converted(tmp_path / "a.step", b"x", "STEP", ())


def test_without_the_extra_the_command_is_given(tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "find_spec", lambda _: None)
    with pytest.raises(InputError, match=r'pip install "\.\[cad\]"'):
        make_vessel(tmp_path, b"anything", "a.igs")
