"""A closed mesh stored as a tree of blocks, so that a plane meets few of its triangles.

Volume and first moments are sums over the tetrahedra between one origin and each triangle. Every
block stores those sums and its bounding box: a block wholly under a plane is added in one step.
"""

from dataclasses import dataclass

import numpy as np

from booklet.arrays import Floats, Integers
from booklet.geometry.mesh import Mesh, cone_volumes

# The tree's shape affects speed only.
_LEAF_TRIANGLES = 8
_BRANCHES = 8
_TOP_BLOCKS = 128


@dataclass(frozen=True, eq=False)
class Level:
    """The blocks at one depth, grouped by parent."""

    boxes: Floats  # [parent, centre xyz then half-size xyz, child]
    sums: Floats  # [parent, child, volume then moment xyz]


@dataclass(frozen=True, eq=False)
class Solid:
    mesh: Mesh
    size: float
    origin: Floats  # the middle of the mesh; `levels`, `corners` and `sums` are measured from it
    volume: float
    centroid: Floats
    levels: tuple[Level, ...]
    corners: Floats  # [xyz, leaf, corner, triangle]
    sums: Floats  # [leaf, triangle, volume then moment xyz]


def make_solid(mesh: Mesh) -> Solid:
    origin = (mesh.low + mesh.high) / 2
    leaves = _leaves(mesh.triangles - origin)
    volumes = cone_volumes(leaves.reshape(-1, 3, 3)).reshape(*leaves.shape[:2], 1)
    sums = np.concatenate([volumes, volumes * leaves.sum(axis=2) / 4], axis=2)
    total = sums.sum(axis=(0, 1))
    return Solid(
        mesh=mesh,
        size=mesh.size,
        origin=origin,
        volume=float(total[0]),
        centroid=origin + total[1:] / total[0],
        levels=_levels(leaves, sums.sum(axis=1), mesh.size),
        corners=np.ascontiguousarray(leaves.transpose(3, 0, 2, 1)),
        sums=sums,
    )


def _leaves(triangles: Floats) -> Floats:
    """Equal groups of neighbouring triangles: [leaf, triangle, corner, xyz]."""
    halvings = max(0, int(np.ceil(np.log2(len(triangles) / _LEAF_TRIANGLES))))
    spare = -len(triangles) % 2**halvings
    # Padding triangles are single points: they hold no volume and no plane cuts them.
    chosen = np.linspace(0, len(triangles) - 1, spare).astype(np.intp)
    padded = np.concatenate([triangles, triangles[chosen][:, [0, 0, 0]]])
    centres = padded.mean(axis=1) / np.ptp(padded, axis=(0, 1))
    order: Integers = np.arange(len(padded)).reshape(1, -1)
    for _ in range(halvings):
        groups = centres[order]
        widest = np.ptp(groups, axis=1).argmax(axis=1)
        half = order.shape[1] // 2
        ranks = np.argpartition(groups[np.arange(len(order)), :, widest], half, axis=1)
        order = np.take_along_axis(order, ranks, axis=1).reshape(-1, half)
    return padded[order]


def _levels(leaves: Floats, sums: Floats, size: float) -> tuple[Level, ...]:
    low, high = leaves.min(axis=(1, 2)), leaves.max(axis=(1, 2))
    levels: list[Level] = []
    while True:
        branches = len(low) if len(low) <= _TOP_BLOCKS else _BRANCHES
        # The padding makes a block that only touches a plane count as crossing it.
        boxes = np.hstack([(low + high) / 2, (high - low) / 2 + 1e-12 * size])
        boxes = np.ascontiguousarray(boxes.reshape(-1, branches, 6).transpose(0, 2, 1))
        levels.insert(0, Level(boxes, sums.reshape(-1, branches, 4)))
        if branches == len(low):
            return tuple(levels)
        low = low.reshape(-1, branches, 3).min(axis=1)
        high = high.reshape(-1, branches, 3).max(axis=1)
        sums = sums.reshape(-1, branches, 4).sum(axis=1)
