"""Which triangles lie wholly under each of a batch of planes, and which of them a plane crosses.

Volume and first moments are sums over the tetrahedra between one origin and each triangle, so whole
triangles add up in a matrix product. A small mesh is tried whole against many planes at once. A
large one is kept as a tree of blocks, each with its sums and its box, so that a plane meets only
about the square root of its triangles. Both give the same answer.

A plane comes as a view: the [3, 4] matrix that takes x, y, z and 1 to a point's place along it,
across it and above it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from booklet.basics.arrays import Floats, Integers
from booklet.geometry.mesh import Mesh, cone_volumes

# These affect speed only. A batch of planes is as large as stays in the processor's cache.
MOST_UNSORTED = 7500
_LEAF_TRIANGLES = 12
_BRANCHES = 16
_TOP_BLOCKS = 1024
_CUTS_AT_ONCE = 3000
_TRIANGLES_AT_ONCE = 120_000

# Indexed by a triangle's corners under the plane, one bit each. First comes the corner that is
# alone on its side; the cuts towards the other two then run anticlockwise round the surface.
TURNED = np.array([[0, 0, 1, 2, 2, 1, 0, 0], [1, 2, 0, 0, 1, 2, 1, 1], [2, 1, 2, 1, 0, 0, 2, 2]])
# The tip at that corner is added where it is under, and otherwise taken off the whole triangle.
_TIP_SIGN = np.array([0.0, 1, 1, -1, 1, -1, -1, 0])


@dataclass(frozen=True, eq=False)
class Crossings:
    """The crossed triangles are in order of their planes."""

    whole: Floats  # [plane, volume then moment xyz] of the triangles with most corners under
    starts: Integers  # each plane's first crossed triangle, and then their number
    corners: Floats  # [along, across and above; corner as turned; triangle]
    volumes: Floats  # of each one's tetrahedron, with its tip's sign


@dataclass(frozen=True, eq=False)
class Unsorted:
    """A small mesh, of which every triangle is tried against every plane."""

    vertices: Floats  # [vertex, xyz then 1]
    faces: Integers  # [corner, triangle]
    sums: Floats  # [triangle, volume then moment xyz]
    turned: Integers  # [corner, 8 × triangle + pattern]: a vertex
    tip_volumes: Floats  # [8 × triangle + pattern]

    @property
    def planes_at_once(self) -> int:
        count = len(self.sums)
        return int(min(2 * _CUTS_AT_ONCE / count**0.5 / 3, _TRIANGLES_AT_ONCE / count)) + 1

    def crossings(self, views: Floats) -> Crossings:
        count = len(views)
        placed = self.vertices @ np.ascontiguousarray(views.transpose(1, 2, 0))
        first, second, third = (placed[2] < 0).view(np.uint8).take(self.faces, axis=0)
        whole, pattern = _classed(first, second, third)
        pattern = pattern.T.copy().ravel()
        crossed = _crossed(pattern)
        planes = crossed // len(self.sums)
        keys = (crossed - planes * len(self.sums)) * 8 + pattern.take(crossed)
        places = self.turned.take(keys, axis=1)
        places *= count
        places += planes
        return Crossings(
            whole.T @ self.sums,
            planes.searchsorted(np.arange(count + 1)),
            placed.reshape(3, -1).take(places, axis=1),
            self.tip_volumes.take(keys),
        )


@dataclass(frozen=True, eq=False)
class _Level:
    """The blocks at one depth, grouped by parent."""

    boxes: Floats  # [centre xyz then 1 then half-size xyz, parent, child]
    sums: Floats  # [parent, child, volume then moment xyz]


@dataclass(frozen=True, eq=False)
class Tree:
    """A large mesh, in nested blocks. Only the leaves that a plane meets have triangles tried."""

    levels: tuple[_Level, ...]
    corners: Floats  # [xyz then 1, leaf, 3 × triangle + corner]
    sums: Floats  # [leaf, triangle, volume then moment xyz]

    @property
    def planes_at_once(self) -> int:
        return int(_CUTS_AT_ONCE / (self.sums.size / 4) ** 0.5) + 1

    def crossings(self, views: Floats) -> Crossings:
        total, starts, leaves = self._whole_blocks(views[:, 2])
        width = self.sums.shape[1]
        placed = _viewed(views, self.corners.take(leaves, axis=1), starts)
        first, second, third = (placed[2] < 0).view(np.uint8).reshape(-1, 3).T.copy()
        whole, pattern = _classed(first, second, third)
        sums = self.sums.take(leaves, axis=0).reshape(-1, 4)
        crossed = _crossed(pattern)
        pattern = pattern.take(crossed).astype(np.intp)
        places = TURNED.take(pattern, axis=1)
        places += 3 * crossed
        return Crossings(
            total + _added(whole, sums, starts * width),
            crossed.searchsorted(starts * width),
            placed.take(places, axis=1),
            sums.take(4 * crossed) * _TIP_SIGN.take(pattern),
        )

    def _whole_blocks(self, ups: Floats) -> tuple[Floats, Integers, Integers]:
        """The sums of blocks wholly under each plane, and the leaves that each has left to try."""
        # Times a block's box, these give the heights of its highest and its lowest corner.
        extremes = np.empty((len(ups), 2, 7))
        extremes[:, :, :4] = ups[:, None]
        extremes[:, :, 4:] = np.abs(ups[:, None, :3]) * [[1], [-1]]
        top = self.levels[0]
        under = extremes @ top.boxes[:, 0] < 0
        total = under[:, 0].astype(np.float64) @ top.sums[0]
        planes, blocks = (under[:, 1] > under[:, 0]).nonzero()
        starts = planes.searchsorted(np.arange(len(ups) + 1))
        for level in self.levels[1:]:
            whole, touched = _viewed(extremes, level.boxes.take(blocks, axis=1), starts) < 0
            sums = level.sums.take(blocks, axis=0).reshape(-1, 4)
            total += _added(whole.astype(np.float64), sums, starts * _BRANCHES)
            (crossed,) = (touched > whole).nonzero()
            starts = crossed.searchsorted(starts * _BRANCHES)
            blocks = blocks.take(crossed // _BRANCHES) * _BRANCHES + crossed % _BRANCHES
        return total, starts, blocks


def crossings_in(
    meshes: Sequence[Unsorted | Tree], starts: list[int], views: Floats
) -> Iterator[Crossings]:
    """The crossings for `views`, [plane, 3, 4], in lots that stay in the processor's cache.

    Each mesh takes the views from its own entry in `starts` to the next.
    """
    lot: list[Crossings] = []
    for mesh, (first, last) in zip(meshes, pairwise(starts), strict=True):
        size = mesh.planes_at_once
        for start in range(first, last, size):
            lot.append(mesh.crossings(views[start : min(start + size, last)]))
            if sum(len(one.volumes) for one in lot) > _CUTS_AT_ONCE / 2:
                yield _joined(lot)
                lot = []
    if lot:
        yield _joined(lot)


def _joined(lot: list[Crossings]) -> Crossings:
    if len(lot) == 1:
        return lot[0]
    before = accumulate((len(one.volumes) for one in lot[:-1]), initial=0)
    starts = [one.starts[1:] + count for one, count in zip(lot, before, strict=True)]
    return Crossings(
        np.concatenate([one.whole for one in lot]),
        np.concatenate([lot[0].starts[:1], *starts]),
        np.concatenate([one.corners for one in lot], axis=2),
        np.concatenate([one.volumes for one in lot]),
    )


def _classed(first: np.ndarray, second: np.ndarray, third: np.ndarray) -> tuple[Floats, np.ndarray]:
    """For each triangle, whether two or more corners are under, and its pattern.

    The arguments say whether each corner is under. The pattern has one bit for each corner.
    """
    whole = (first + second + third > 1).astype(np.float64)
    return whole, first + 2 * second + 4 * third


def _crossed(pattern: np.ndarray) -> Integers:
    # Unsigned, so that a pattern of 0 wraps round and fails as 7 does.
    return (pattern - np.uint8(1) < 6).nonzero()[0]


def _viewed(views: Floats, groups: Floats, starts: Integers) -> Floats:
    """[row of a view, point]: each run of groups of points, as its own plane sees them."""
    points = groups.reshape(len(groups), -1)
    placed = np.empty((views.shape[1], points.shape[1]))
    spans = pairwise((starts * groups.shape[2]).tolist())
    for view, (start, end) in zip(views, spans, strict=True):
        np.matmul(view, points[:, start:end], out=placed[:, start:end])
    return placed


def _added(weights: Floats, sums: Floats, starts: Integers) -> Floats:
    """The weighted total of each plane's run of `sums`, as [plane, volume then moment xyz]."""
    return np.array([weights[a:b].dot(sums[a:b]) for a, b in pairwise(starts.tolist())])


def indexed(mesh: Mesh, origin: Floats) -> Unsorted | Tree:
    """The mesh made ready for cutting, with everything measured from `origin`."""
    vertices = np.ones((len(mesh.vertices), 4))
    vertices[:, :3] = mesh.vertices - origin
    if len(mesh.faces) <= MOST_UNSORTED:
        sums = _sums(vertices[mesh.faces, :3])
        turned = mesh.faces[:, TURNED].transpose(1, 0, 2).reshape(3, -1)
        tips = np.outer(sums[:, 0], _TIP_SIGN).ravel()
        return Unsorted(vertices, mesh.faces.T.copy(), sums, np.ascontiguousarray(turned), tips)
    faces = _leaves(vertices[:, :3], mesh.faces)
    corners = np.ascontiguousarray(vertices.T).take(faces.reshape(len(faces), -1), axis=1)
    sums = _sums(corners[:3].reshape(3, -1, 3).transpose(1, 2, 0)).reshape(len(faces), -1, 4)
    return Tree(_levels(corners[:3], sums.sum(axis=1), mesh.size), corners, sums)


def _sums(triangles: Floats) -> Floats:
    """The cone on each triangle a, b, c: its volume V, and then its moment V·(a + b + c) / 4."""
    sums = np.empty((len(triangles), 4))
    sums[:, 0] = cone_volumes(triangles)
    sums[:, 1:] = (triangles[:, 0] + triangles[:, 1] + triangles[:, 2]) * sums[:, :1] / 4
    return sums


def _leaves(vertices: Floats, faces: Integers) -> Integers:
    """Equal groups of neighbouring triangles: [leaf, triangle, corner]."""
    halvings = max(0, int(np.ceil(np.log2(len(faces) / _LEAF_TRIANGLES))))
    spare = -len(faces) % 2**halvings
    # Padding triangles are single points: they hold no volume and no plane crosses them.
    chosen = np.linspace(0, len(faces) - 1, spare).astype(np.intp)
    padded = np.concatenate([faces, faces[chosen][:, [0, 0, 0]]])
    scaled = (vertices / np.ptp(vertices, axis=0)).T.astype(np.float32)
    centres = sum(scaled.take(corner, axis=1) for corner in padded.T)
    order: Integers = np.arange(len(padded)).reshape(1, -1)
    for _ in range(halvings):
        groups = np.take(centres, order, axis=1)
        widest = np.ptp(groups, axis=2).argmax(axis=0)
        half = order.shape[1] // 2
        ranks = np.argpartition(groups[widest, np.arange(len(order))], half, axis=1)
        order = np.take_along_axis(order, ranks, axis=1).reshape(-1, half)
    return padded[order]


def _levels(corners: Floats, sums: Floats, size: float) -> tuple[_Level, ...]:
    """The tree's levels from the top down, built up from the leaves' corners and sums."""
    low, high = corners.min(axis=2), corners.max(axis=2)
    levels: list[_Level] = []
    while True:
        branches = len(sums) if len(sums) <= _TOP_BLOCKS else _BRANCHES
        # The padding makes a block that only touches a plane count as crossing it.
        boxes = np.vstack([(low + high) / 2, np.ones(len(sums)), (high - low) / 2 + 1e-12 * size])
        levels.insert(0, _Level(boxes.reshape(7, -1, branches), sums.reshape(-1, branches, 4)))
        if branches == len(sums):
            return tuple(levels)
        low = low.reshape(3, -1, branches).min(axis=2)
        high = high.reshape(3, -1, branches).max(axis=2)
        sums = sums.reshape(-1, branches, 4).sum(axis=1)
