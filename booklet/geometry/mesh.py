"""Triangle meshes and their connectivity."""

from dataclasses import dataclass

import numpy as np

from booklet.arrays import Floats, Integers, dot

# Corners closer than this share of the mesh's size are one corner. Binary STL keeps 7 digits.
WELD_DISTANCE = 1e-7


@dataclass(frozen=True, eq=False)
class Mesh:
    """Triangles wound anticlockwise as seen from outside."""

    vertices: Floats
    faces: Integers

    @property
    def triangles(self) -> Floats:
        return self.vertices[self.faces]

    @property
    def low(self) -> Floats:
        return self.vertices.min(axis=0)

    @property
    def high(self) -> Floats:
        return self.vertices.max(axis=0)

    @property
    def size(self) -> float:
        return float((self.high - self.low).max())

    @property
    def volume(self) -> float:
        return float(cone_volumes(self.triangles - self.vertices[0]).sum())

    def flipped(self) -> "Mesh":
        return Mesh(self.vertices, self.faces[:, ::-1])

    def part(self, faces: Integers) -> "Mesh":
        """The faces with these numbers, and only the vertices that they use."""
        used, renumbered = np.unique(self.faces[faces], return_inverse=True)
        return Mesh(self.vertices[used], renumbered.reshape(-1, 3))


def cone_volumes(triangles: Floats) -> Floats:
    """The signed volume of the tetrahedron between the origin and each triangle."""
    return dot(triangles[:, 0], np.cross(triangles[:, 1], triangles[:, 2])) / 6


def area_vectors(triangles: Floats) -> Floats:
    """Each triangle's outward normal, as long as the triangle is large."""
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2


def weld(triangles: Floats) -> Mesh:
    """Join loose triangles at their shared corners, dropping those that collapse."""
    corners = triangles.reshape(-1, 3)
    step = WELD_DISTANCE * float(np.ptp(corners, axis=0).max()) or 1.0
    cells = np.round((corners - corners.min(axis=0)) / step).astype(np.int64)
    order = np.lexsort(cells.T)
    starts = np.r_[True, np.diff(cells[order], axis=0).any(axis=1)]
    numbers = np.empty(len(corners), dtype=np.intp)
    numbers[order] = np.cumsum(starts) - 1
    faces = numbers.reshape(-1, 3)
    whole = (faces != np.roll(faces, 1, axis=1)).all(axis=1)
    return Mesh(corners[order[starts]], faces).part(np.flatnonzero(whole))


def edges(mesh: Mesh) -> Integers:
    """Three directed edges for each face, face by face."""
    return np.stack([mesh.faces, np.roll(mesh.faces, -1, axis=1)], axis=2).reshape(-1, 2)


def edge_numbers(mesh: Mesh) -> Integers:
    """For each directed edge, a number shared by all edges between the same two vertices."""
    ends = np.sort(edges(mesh), axis=1).astype(np.int64)
    return np.unique(ends[:, 0] * len(mesh.vertices) + ends[:, 1], return_inverse=True)[1]


def open_edges(mesh: Mesh) -> Integers:
    """The directed edges that no edge runs back along. A closed mesh has none."""
    directed, numbers = edges(mesh), edge_numbers(mesh)
    direction = np.sign(directed[:, 1] - directed[:, 0])
    return directed[np.bincount(numbers, direction)[numbers] * direction > 0]


def bodies(mesh: Mesh) -> list[Mesh]:
    """The parts of a mesh that share no vertex."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    start, end = edges(mesh).T
    size = len(mesh.vertices)
    links = coo_array((np.ones(len(start)), (start, end)), shape=(size, size))
    count, labels = connected_components(links, directed=False)
    if count == 1:
        return [mesh]
    of_face = labels[mesh.faces[:, 0]]
    order = np.argsort(of_face, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(of_face[order])) + 1)
    return [mesh.part(group) for group in groups]
