"""Faces of any number of corners, as triangles."""

import numpy as np

from booklet.arrays import Floats, Integers, dot
from booklet.geometry.mesh import area_vectors
from booklet.geometry.repair.patches import projected
from booklet.inputs.meshes.source import Source


def triangulated(source: Source, points: Floats, corners: Integers, sizes: Integers) -> Floats:
    """`corners` lists every face's points in turn, and `sizes` how many each face has."""
    source.check_finite(points)
    if (sizes < 3).any():
        raise source.unreadable(f"face {np.argmax(sizes < 3) + 1} has fewer than three corners")
    ends = np.cumsum(sizes)
    if (absent := (corners < 0) | (corners >= len(points))).any():
        face = np.searchsorted(ends, absent.argmax(), side="right") + 1
        raise source.unreadable(f"face {face} names a corner that is not in the file")
    source.check_count(int((sizes - 2).sum()))
    found = [np.zeros((0, 3, 3))]
    for size in np.unique(sizes):
        faces = points[corners[ends[sizes == size, None] - size + np.arange(size)]]
        if size == 3:
            found.append(faces)
        elif size == 4:
            found.append(_halved(_in_order(faces)))
        else:
            found += [face[projected(face)] for face in _in_order(faces)]
    return np.concatenate(found)


def _in_order(faces: Floats) -> Floats:
    """Each face from its least corner, so that it is cut alike however it was written."""
    first = np.lexsort((faces[..., 2], np.abs(faces[..., 1]), faces[..., 0]), axis=1)[:, :1]
    order = (first + np.arange(faces.shape[1])) % faces.shape[1]
    return faces[np.arange(len(faces))[:, None], order]


def _halved(quadrilaterals: Floats) -> Floats:
    one, other = quadrilaterals[:, [0, 1, 2]], quadrilaterals[:, [0, 2, 3]]
    # That diagonal lies outside a concave face.
    concave = dot(area_vectors(one), area_vectors(other)) < 0
    one[concave] = quadrilaterals[concave][:, [1, 2, 3]]
    other[concave] = quadrilaterals[concave][:, [1, 3, 0]]
    return np.concatenate([one, other])
