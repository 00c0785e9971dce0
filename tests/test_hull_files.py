"""Meshes and offsets."""

import numpy as np
import pytest
from pytest import approx

import booklet
from tests.making import binary_stl, box, make_vessel, text_stl

BOX_OBJ = """mtllib missing.mtl
v 0 -2 0\nv 10 -2 0\nv 10 2 0\nv 0 2 0\nv 0 -2 2\nv 10 -2 2\nv 10 2 2\nv 0 2 2
g bottom\nf 1 4 3 2\ng rest\nf 5 6 7 8\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8
"""
BOX_GRID = "x,0,1,2\n0,2,2,2\n5,2,2,2\n10,2,2,2\n"
BOX_POINTS = "x,y,z\n0,0,0\n0,2,0\n0,2,2\n10,0,0\n10,2,0\n10,2,2\n"


def at_one_metre(folder, *args, **sections):
    return booklet.hydrostatics(make_vessel(folder, *args, **sections), [1.0])[0]


@pytest.mark.parametrize(
    ("file", "shape"),
    [
        ("hull.stl", text_stl(box())),
        ("HULL.STL", binary_stl(box())),
        ("hull.stl", box()[:, ::-1]),
        ("hull.stl", np.concatenate([box(x=(0, 6)), box(x=(4, 10))])),
        ("hull.obj", BOX_OBJ),
        ("hull.csv", BOX_GRID),
        ("hull.csv", "x,2,0\n10,2,2\n0,2,2\n"),
        ("hull.csv", BOX_POINTS),
        ("hull.csv", "x,y,z\n0,2,0\n0,2,2\n10,2,0\n10,2,2\n"),
        ("hull.csv", BOX_POINTS.replace("10,2,0", "10,1,0\n10,2,0")),
        ("hull.txt", BOX_POINTS.replace(",", "  ")),
    ],
    ids=range(11),
)
def test_the_same_box_in_each_format(tmp_path, file, shape):
    row = at_one_metre(tmp_path, shape, file)
    assert (row.volume, row.lcb, row.kb, row.bm) == approx((40, 5, 0.5, 4 / 3), abs=1e-9)


def test_other_units_axes_and_origin(tmp_path):
    drawn = box()[..., [1, 0, 2]] * [1000, -1000, -1000] + [0, 4000, 500]
    hull = {"units": "mm", "axes": ["-y", "x", "-z"], "origin": [0, 4000, 500]}
    row = at_one_metre(tmp_path, drawn, hull=hull)
    assert (row.volume, row.lcb, row.kb) == approx((40, 5, 0.5))


def wigley(stations, waterlines):
    """10 × 2 m, 1 m deep to the waterline and wall-sided above: its volume there is 80/9 m³."""
    heights = [*np.linspace(0, 1, waterlines), 1.6]
    rows = [",".join(["x", *map(str, heights)])]
    for x in np.linspace(0, 10, stations):
        breadths = [(1 - (x / 5 - 1) ** 2) * (1 - min(z - 1, 0) ** 2) for z in heights]
        rows.append(",".join(f"{value:.5f}" for value in (x, *breadths)))
    return "\n".join(rows)


def test_a_grid_is_faired(tmp_path):
    row = at_one_metre(tmp_path, wigley(11, 5), "hull.csv")
    assert (row.volume, row.kb) == approx((80 / 9, 5 / 8), rel=0.003)


def test_fairing_never_overshoots(tmp_path):
    vessel = make_vessel(
        tmp_path, "x,0,0.2,1,2\n0,0,2,2,2\n8,0,2,2,2\n9,0,2,2,2\n10,0,0,0,0", "h.csv"
    )
    assert vessel.hull.solid.mesh.high[1] == approx(2, abs=1e-12)


def test_a_list_is_faired_only_when_asked(tmp_path):
    angles = np.radians(np.linspace(0, 90, 5))
    rows = [f"{x},{2 * np.sin(a)},{2 - 2 * np.cos(a)}" for x in (0, 10) for a in angles]
    text = "\n".join(["x,y,z", *rows])
    straight = make_vessel(tmp_path, text, "hull.csv").hull.solid.volume
    faired = make_vessel(tmp_path, text, "hull.csv", hull={"fair": True}).hull.solid.volume
    assert straight == approx(10 * 8 * 2 * np.sin(np.pi / 8))
    assert faired == approx(10 * 2 * np.pi, rel=0.003)


def test_blanks_above_the_deck_lower_it(tmp_path):
    vessel = make_vessel(tmp_path, "x,0,2,3\n0,2,2,\n10,2,2,2\n", "hull.csv")
    assert vessel.hull.solid.volume == approx(10 * 4 * 2.5)


@pytest.mark.parametrize(
    ("file", "shape", "message"),
    [
        ("hull.stl", box() * 1000, 'units = "mm" would fit'),
        ("hull.stl", b"not a mesh at all", "no triangles"),
        ("hull.stl", binary_stl(box())[:-20], "cut short"),
        ("hull.stl", binary_stl(box() * [1, 1, np.nan]), "not finite"),
        ("hull.stl", b"", "empty"),
        ("hull.3dm", b"Rhino", "must end in"),
        ("hull.csv", BOX_POINTS.replace("10,2,0", "10,two,0"), 'line 6: "two" is not a number'),
        ("hull.csv", BOX_POINTS.replace("10,2,0", "10,nan,0"), "line 6"),
        ("hull.csv", BOX_POINTS.replace("10,2,0", "#DIV/0!,2,0"), "line 6"),
        ("hull.csv", BOX_GRID.replace("5,2,2,2", "5,2,-2,2"), "line 3: a half-breadth is negative"),
        ("hull.csv", BOX_GRID + "5,1,1,1", "line 5: station x = 5"),
        ("hull.csv", "x,0,1,2\n0,2,2,2\n", "two stations"),
    ],
    ids=range(12),
)
def test_an_unusable_hull_is_refused(tmp_path, file, shape, message):
    with pytest.raises(booklet.InputError, match=message):
        make_vessel(tmp_path, shape, file)


def test_an_open_mesh_is_refused(tmp_path):
    with pytest.raises(booklet.InputError, match="not closed"):
        make_vessel(tmp_path, box()[1:])
