"""Sewing OpenCASCADE's surfaces, and meshing them just finely enough for their volume."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepBuilderAPI import BRepBuilderAPI_Sewing
from OCP.BRepGProp import BRepGProp
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepTools import BRepTools
from OCP.GProp import GProp_GProps
from OCP.TopAbs import (
    TopAbs_EDGE,
    TopAbs_FACE,
    TopAbs_REVERSED,
    TopAbs_SHAPE,
    TopAbs_SHELL,
    TopAbs_SOLID,
)
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS

from booklet.basics.arrays import Floats
from booklet.inputs.cad.drawing import DrawingError, check_count
from booklet.inputs.remarks import Remarks

# The volume between the triangles and the surfaces, as a share of the whole: the aim, and the most.
_AIM = 3e-4
_MOST = 5e-4
# No sound surface is missed by so much after the last pass.
_DAMAGED = 5e-3
# As shares of the diagonal: the widest seam that is sewn here, and the first mesh's sag. Wider
# seams are left to the mesh repair, which reports them.
_SEAM = 1e-5
_FIRST_SAG = 2e-4
_TURN = 0.5  # the most that the surface may turn across a triangle, in radians
_PASSES = 6
# Each pass has at most this share of the last one's sag. It is made only if it should give no more
# than so many triangles, and only if the last left under the last share of the error before it.
_LEAST_STEP = 0.7
_MOST_REFINED = 200_000
_STALLED = 0.95
# A surface with less area than this share of the diagonal's square can go unmeshed.
_SPECK = 1e-8
# Open surfaces that lie apart enclose nothing, so the volume counts as this share of their box's.
_LEAST_FULLNESS = 0.03


def meshed(shape: Any) -> tuple[Floats, Remarks]:
    """The triangles [triangle, corner, xyz], in the shape's unit."""
    if shape.IsNull() or not any(True for _ in _parts(shape, TopAbs_FACE)):
        raise DrawingError(
            "no surfaces could be read from it. Export the hull's surfaces or solid, not only its "
            "curves."
        )
    remarks = Remarks()
    if curves := sum(1 for _ in _parts(shape, TopAbs_EDGE, outside=TopAbs_FACE)):
        remarks.notes.append(f"left out its curves ({curves}), which bound no surface.")
    box = Bnd_Box()
    BRepBndLib.AddOptimal_s(shape, box, True, False)
    size = box.SquareExtent() ** 0.5
    shapes = _sewn(shape, _SEAM * size)
    triangles, error, unmeshed = _refined(shapes, _FIRST_SAG * size)
    if error > _DAMAGED:
        remarks.mistakes.append(
            f"its triangles miss the volume of its surfaces by {error:.1%}, so some edges may not "
            "lie on their surfaces. Rebuild them, or export it as STL."
        )
    elif error > _MOST:
        remarks.notes.append(f"its triangles may miss the volume of its surfaces by {error:.2%}.")
    if lost := sum(_area(face) > _SPECK * size**2 for face in unmeshed):
        remarks.mistakes.append(
            f"{lost} of its surfaces could not be meshed. Rebuild them, or export it as STL."
        )
    return triangles, remarks


def _refined(shapes: list[Any], sag: float) -> tuple[Floats, float, list[Any]]:
    """The last `_pass`: the first that meets the aim, or after which a finer one is no use.

    The error goes as the sag, and the count of triangles at most as its inverse. A shell that is
    drawn with its plating's thickness holds so little that it would never meet the aim.
    """
    before = np.inf
    for _ in range(_PASSES):
        triangles, error, unmeshed = _pass(shapes, sag)
        affordable = len(triangles) / _MOST_REFINED
        if error <= _AIM or error > _STALLED * before or affordable > _LEAST_STEP:
            break
        sag *= np.clip(0.85 * _AIM / error, max(affordable, 0.1), _LEAST_STEP)
        before = error
    return triangles, error, unmeshed


def _parts(shape: Any, kind: Any, outside: Any = TopAbs_SHAPE) -> Iterator[Any]:
    explorer = TopExp_Explorer(shape, kind, outside)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def _sewn(shape: Any, width: float) -> list[Any]:
    """Each solid as it is, and the other surfaces sewn together, so that their meshes meet."""
    shapes = list(_parts(shape, TopAbs_SOLID))
    sewing = BRepBuilderAPI_Sewing(width)
    loose: list[Any] = []
    for face in _parts(shape, TopAbs_FACE, outside=TopAbs_SOLID):
        # STEP can hold a face that is already triangles, with no surface to sew.
        is_surface = BRep_Tool.IsGeometric_s(TopoDS.Face(face))
        (loose if is_surface else shapes).append(face)
    for face in loose:
        sewing.Add(face)
    if loose:
        sewing.Perform()
        shapes.append(sewing.SewedShape())
    return shapes


def _pass(shapes: list[Any], sag: float) -> tuple[Floats, float, list[Any]]:
    """The triangles, their error as a share of the volume, and the faces that gave none."""
    for shape in shapes:
        BRepTools.Clean_s(shape)
    skins = []
    unmeshed = []
    missed = 0.0
    for shape in shapes:
        BRepMesh_IncrementalMesh(shape, sag, False, _TURN, False)
        for skin in (*_parts(shape, TopAbs_SHELL), *_parts(shape, TopAbs_FACE, TopAbs_SHELL)):
            patches = []
            for face in map(TopoDS.Face, _parts(skin, TopAbs_FACE)):
                if patch := _patch(face):
                    patches.append(patch[0])
                    missed += patch[1]
                else:
                    unmeshed.append(face)
            if patches:
                skins.append(np.concatenate(patches))
            check_count(sum(map(len, skins)))
    if not skins:
        raise DrawingError("none of its surfaces could be meshed. Export it again, or as STL.")
    triangles = np.concatenate(skins)
    least = _LEAST_FULLNESS * np.ptp(triangles, axis=(0, 1)).prod()
    volume = max(sum(map(_volume, skins)), least)
    return triangles, missed / volume if volume else 0.0, unmeshed


def _patch(face: Any) -> tuple[Floats, float] | None:
    """A face's triangles, and the volume between them and its surface.

    Over a triangle of area A the surface is nearly a quadratic through its corners. If that stands
    h off the centroid, the volume between them is ¾·A·h.
    """
    location = TopLoc_Location()
    mesh = BRep_Tool.Triangulation_s(face, location)
    if mesh is None or not mesh.NbTriangles():
        return None
    check_count(mesh.NbTriangles())
    placement = location.Transformation()
    nodes = range(1, mesh.NbNodes() + 1)
    corners = np.array([mesh.Node(node).Transformed(placement).Coord() for node in nodes])
    faces = np.array([mesh.Triangle(one + 1).Get() for one in range(mesh.NbTriangles())]) - 1
    if (face.Orientation() == TopAbs_REVERSED) != placement.IsNegative():
        faces = faces[:, ::-1]
    triangles = corners[faces]
    if not (mesh.HasUVNodes() and BRep_Tool.IsGeometric_s(face)):
        return triangles, 0.0
    surface = BRepAdaptor_Surface(face)
    middles = np.array([mesh.UVNode(node).Coord() for node in nodes])[faces].mean(axis=1)
    on_surface = np.array([surface.Value(u, v).Coord() for u, v in middles.tolist()])
    areas = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2
    between = 0.75 * ((on_surface - triangles.mean(axis=1)) * areas).sum(axis=1)
    return triangles, float(np.abs(between).sum())


def _volume(skin: Floats) -> float:
    """Of the cones from the middle of its box. An open skin's is less than it will hold."""
    middle = (skin.min(axis=(0, 1)) + skin.max(axis=(0, 1))) / 2
    return abs(float(np.linalg.det(skin - middle).sum())) / 6


def _area(face: Any) -> float:
    properties = GProp_GProps()
    BRepGProp.SurfaceProperties_s(face, properties)
    return abs(properties.Mass())
