"""What lies under each of a batch of planes: volume, centroid and the cut surface's moments.

A plane is given by a frame and a level. The frame's rows are three right-handed unit vectors:
`along` and `across` lie in the plane, and `up` is its normal. A point p is under it
where up·p < level.
"""

from dataclasses import dataclass

import numpy as np

from booklet.arrays import Floats, Integers, dot, join, put, ratio
from booklet.geometry.solid import Solid

ALONG, ACROSS, UP = 0, 1, 2

# A Newton step below this share of the solid's size is applied to first order without cutting
# again, which leaves an error of about its square.
_STEP_TOLERANCE = 1e-6
_MOST_STEPS = 100
# A plane cuts about the square root of the triangles. This many cuts stay in the processor's cache.
_CUTS_AT_ONCE = 5000

# Indexed by a triangle's corners under the plane, one bit each: the corner that is alone on its
# side, and whether the tip at that corner is added (it is under) or taken off the whole.
_LONE_CORNER = np.array([0, 0, 1, 2, 2, 1, 0, 0])
_TIP_SIGN = np.array([0.0, 1, 1, -1, 1, -1, -1, 0])
_COUNTS_WHOLE = np.array([0.0, 0, 0, 1, 0, 1, 1, 1])


@dataclass(frozen=True, eq=False)
class Immersion:
    """One row for each plane. Points are in the solid's own axes."""

    volume: Floats
    centroid: Floats
    area: Floats  # of the surface in which the plane cuts the solid
    surface_centroid: Floats
    inertia: Floats  # of that surface about its centroid: along², along × across, across²


def immerse(solid: Solid, frames: Floats, levels: Floats) -> Immersion:
    size = 1 + int(_CUTS_AT_ONCE / len(solid.mesh.faces) ** 0.5)
    chunks = [slice(start, start + size) for start in range(0, max(len(levels), 1), size)]
    return join([_immerse(solid, frames[chunk], levels[chunk]) for chunk in chunks])


def fill(solid: Solid, frames: Floats, volumes: Floats, through: Floats | None = None) -> Immersion:
    """Find the levels that have these volumes under them, starting from points on the planes.

    Newton's method is kept inside a bracket, since the surface's area jumps at flat faces and
    vanishes between separate bodies. A starting point may be NaN, for none.
    """
    up = frames[:, UP]
    reach = np.abs(up) @ (solid.mesh.high - solid.origin)
    low, high = up @ solid.origin - reach, up @ solid.origin + reach
    levels = low + (high - low) * volumes / solid.volume
    if through is not None:
        guesses = dot(up, through)
        levels = np.where((guesses > low) & (guesses < high), guesses, levels)
    found = immerse(solid, frames, levels)
    rows = np.arange(len(levels))
    for count in range(_MOST_STEPS):
        short = volumes[rows] - found.volume[rows]
        step = ratio(short, found.area[rows], np.inf)
        going = (np.abs(step) > _STEP_TOLERANCE * solid.size) & (
            np.abs(short) > 1e-13 * solid.volume
        )
        rows, short, step = rows[going], short[going], step[going]
        if not len(rows):
            break
        low[rows] = np.where(short > 0, levels[rows], low[rows])
        high[rows] = np.where(short > 0, high[rows], levels[rows])
        newton = levels[rows] + step
        # A forced halving now and then guarantees that the bracket closes.
        trusted = (newton > low[rows]) & (newton < high[rows]) & (count < 8 or count % 2 == 0)
        levels[rows] = np.where(trusted, newton, (low[rows] + high[rows]) / 2)
        put(found, rows, immerse(solid, frames[rows], levels[rows]))
    return topped_up(found, frames, volumes)


def topped_up(found: Immersion, frames: Floats, volumes: Floats) -> Immersion:
    """Add or remove a thin layer at the surface, to reach the given volumes."""
    layer = volumes - found.volume
    rise = ratio(layer, found.area)[:, None] * frames[:, UP]
    middle = found.surface_centroid + rise / 2
    centroid = found.centroid + ratio(layer, volumes)[:, None] * (middle - found.centroid)
    return Immersion(volumes, centroid, found.area, found.surface_centroid + rise, found.inertia)


def _immerse(solid: Solid, frames: Floats, levels: Floats) -> Immersion:
    up = frames[:, UP]
    levels = levels - up @ solid.origin
    sums, planes, leaves = _whole_blocks(solid, up, levels)
    whole, tips, cut_planes, start, end = _cut_leaves(solid, up, levels, planes, leaves)
    sums += _by_plane(planes, whole.T, len(up)) + _by_plane(cut_planes, tips, len(up))
    area, centre, inertia = _surface(frames, cut_planes, start, end)
    area = np.where(area > 1e-14 * solid.size**2, area, 0.0)
    surface_centroid = np.einsum("pi,pij->pj", np.column_stack([centre, levels]), frames)
    # The cut surface closes the solid; its cone from the origin completes the sums.
    cone = area * levels / 3
    volume = sums[:, 0] + cone
    moment = sums[:, 1:] + 0.75 * cone[:, None] * surface_centroid
    centroid = solid.origin + ratio(moment, volume[:, None])
    return Immersion(volume, centroid, area, solid.origin + surface_centroid, inertia)


def _by_plane(planes: Integers, columns: Floats, count: int) -> Floats:
    """Sum [column, entry] into [plane, column]. The entries are in order of their planes."""
    totals = np.zeros((count, len(columns)))
    if len(planes):
        starts = np.flatnonzero(np.diff(planes, prepend=-1))
        totals[planes[starts]] = np.add.reduceat(columns, starts, axis=1).T
    return totals


def _whole_blocks(solid: Solid, up: Floats, levels: Floats) -> tuple[Floats, Integers, Integers]:
    """The sums of blocks wholly under each plane, and the (plane, leaf) pairs left to cut."""
    # Times a block's box, these give the heights of its highest and its lowest corner.
    extremes = np.stack([np.hstack([up, np.abs(up)]), np.hstack([up, -np.abs(up)])], axis=1)
    top = solid.levels[0]
    heights = (extremes.reshape(-1, 6) @ top.boxes[0]).reshape(len(up), 2, top.sums.shape[1])
    under = heights < levels[:, None, None]
    sums = under[:, 0].astype(np.float64) @ top.sums[0]
    planes, blocks = np.nonzero(under[:, 1] & ~under[:, 0])
    for level in solid.levels[1:]:
        under = extremes[planes] @ level.boxes[blocks] < levels[planes, None, None]
        whole = under[:, :1].astype(np.float64) @ level.sums[blocks]
        sums += _by_plane(planes, whole[:, 0].T, len(up))
        pairs, children = np.nonzero(under[:, 1] & ~under[:, 0])
        planes, blocks = planes[pairs], blocks[pairs] * under.shape[2] + children
    return sums, planes, blocks


def _cut_leaves(
    solid: Solid, up: Floats, levels: Floats, planes: Integers, leaves: Integers
) -> tuple[Floats, Floats, Integers, Floats, Floats]:
    """Sums of whole triangles by pair; then, by cut triangle, its tip's sums, plane and edge."""
    width = solid.corners.shape[3]
    corners = solid.corners.reshape(3, -1, 3 * width).take(leaves, axis=1)
    normal = up[planes].T[:, :, None]
    # Written out, not a matrix product: a shared corner must round alike in all its triangles.
    heights = corners[0] * normal[0] + corners[1] * normal[1] + corners[2] * normal[2]
    heights -= levels[planes, None]
    under = (heights < 0).view(np.uint8).reshape(-1, 3, width)
    pattern = under[:, 0] + 2 * under[:, 1] + 4 * under[:, 2]
    whole = (_COUNTS_WHOLE.take(pattern)[:, None] @ solid.sums.take(leaves, axis=0))[:, 0]

    pairs, triangles = np.nonzero((pattern > 0) & (pattern < 7))
    pattern = pattern[pairs, triangles]
    turned = (_LONE_CORNER.take(pattern) + np.arange(3)[:, None]) % 3
    places = (pairs * 3 + turned) * width + triangles
    height = heights.take(places)
    points = corners.reshape(3, -1).take(places, axis=1)
    shares = height[0] / (height[0] - height[1:])
    cuts = points[:, :1] + shares * (points[:, 1:] - points[:, :1])
    sign = _TIP_SIGN.take(pattern)
    volume = sign * shares[0] * shares[1] * solid.sums[leaves[pairs], triangles, 0]
    tips = np.vstack([volume, (points[:, 0] + cuts[:, 0] + cuts[:, 1]) * (volume / 4)])
    start = np.where(sign > 0, cuts[:, 1], cuts[:, 0])
    end = np.where(sign > 0, cuts[:, 0], cuts[:, 1])
    return whole, tips, planes[pairs], start, end


def _surface(
    frames: Floats, planes: Integers, start: Floats, end: Floats
) -> tuple[Floats, Floats, Floats]:
    """Area, centroid and inertia of the polygons with these edges, by Green's theorem."""
    along, across = frames[:, ALONG].T.take(planes, 1), frames[:, ACROSS].T.take(planes, 1)
    u0, v0, u1, v1 = (
        np.einsum("ij,ij->j", axis, point) for point in (start, end) for axis in (along, across)
    )
    twice_area = u0 * v1 - u1 * v0
    u, v = u0 + u1, v0 + v1
    terms = [np.ones_like(u), u, v, u * u - u0 * u1, u * v + u0 * v0 + u1 * v1, v * v - v0 * v1]
    totals = _by_plane(planes, np.array(terms) * twice_area, len(frames)) / [2, 6, 6, 12, 24, 12]
    area, first = totals[:, 0], totals[:, 1:3]
    centre = ratio(first, area[:, None])
    return area, centre, totals[:, 3:] - first[:, [0, 0, 1]] * centre[:, [0, 1, 1]]
