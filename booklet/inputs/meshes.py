"""Closed meshes from STL and OBJ files."""

import io
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from booklet.arrays import Floats
from booklet.errors import InputError
from booklet.geometry.mesh import Mesh, bodies, open_edges, weld
from booklet.inputs import caps
from booklet.inputs.shape import Placement, Request, Shape
from booklet.inputs.text import decode, read_bytes

SUFFIXES = (".stl", ".obj")


def is_mesh(path: Path) -> bool:
    return path.name.lower().endswith(SUFFIXES)


def read_meshes(paths: Sequence[Path], request: Request) -> Shape:
    return Shape(tuple(body for path in paths for body in _bodies(path, request.placement)))


def _bodies(path: Path, placement: Placement) -> list[Mesh]:
    mesh = weld(placement.apply(_triangles(path)))
    if not len(mesh.faces):
        raise InputError(f"{path}: every triangle in it has no size. Export the mesh again.")
    unmatched = open_edges(mesh)
    if len(unmatched):
        x, y, z = mesh.vertices[unmatched[0]].mean(axis=0)
        raise InputError(
            f"{path}: the mesh is not closed: {len(unmatched)} edges border a hole or a face that "
            f"is turned inside out, one of them at x {x:.2f}, y {y:.2f}, z {z:.2f} m. Export a "
            "watertight solid, both sides and deck included."
        )
    return [body if body.volume > 0 else body.flipped() for body in bodies(mesh)]


def _triangles(path: Path) -> Floats:
    import trimesh

    data, kind = read_bytes(path, caps.MESH_BYTES), path.suffix.lower().removeprefix(".")
    binary = kind == "stl" and len(data) == 84 + 50 * int.from_bytes(data[80:84], "little")
    try:
        source = io.BytesIO(data if binary else decode(data, path).encode())
        # An OBJ file can name material files; they hold no geometry, so none is opened.
        scene = trimesh.load_scene(source, file_type=kind, process=False, skip_materials=True)
        parts = [part.triangles for part in scene.dump() if isinstance(part, trimesh.Trimesh)]
        triangles = np.concatenate(parts).astype(np.float64)
    except Exception:  # trimesh raises whatever its parser happens to meet
        triangles = np.zeros((0, 3, 3))
    if not len(triangles):
        raise InputError(
            f"{path}: no triangles could be read from it. It may be cut short, or not be an "
            f"{kind.upper()} file. Export the mesh again."
        )
    if not (np.abs(triangles) < 1e9).all():
        raise InputError(f"{path}: it holds coordinates that are not finite. Export it again.")
    return triangles
