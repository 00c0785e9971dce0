"""What lies under each of a batch of planes: volume, centroid and the cut surface's moments.

A plane is given by a frame and a level. The frame's rows are three right-handed unit vectors:
`along` and `across` lie in the plane, and `up` is its normal. A point p is under it
where up·p < level.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from booklet.basics.arrays import Floats, Integers, dot, put, ratio
from booklet.geometry.crossings import Crossings, crossings_in
from booklet.geometry.solid import Solid

ALONG, ACROSS, UP = 0, 1, 2

# A Newton step below this share of the solid's size is applied to first order without cutting
# again, which leaves an error of about its square.
_STEP_TOLERANCE = 1e-6
# In a solid that is nearly empty, the step must also add no more than this share of the volume.
# In one that is nearly full, that is a share of the space left, taken as at least the second.
_THIN_LAYER = 3e-4
_LEAST_SPACE = 1e-3
_MOST_STEPS = 100
# A plane is lowered by this share of the solid's size, so that rounding cannot put some corners of
# a face that lies in it under it, and others not.
CLEARANCE = 2.0**-49
# What turns the sums over a surface's edges into its area, first moments and second moments.
_SURFACE_SHARES = 1 / np.array([[2], [6], [6], [12], [24], [12]])


@dataclass(frozen=True, eq=False)
class Immersion:
    """One row for each plane. Points are in the solid's own axes."""

    volume: Floats
    centroid: Floats
    area: Floats  # of the surface in which the plane cuts the solid
    surface_centroid: Floats
    inertia: Floats  # of that surface about its centroid: [plane, along², product, across²]


def immerse(solid: Solid, frames: Floats, levels: Floats) -> Immersion:
    """What lies under each plane. `frames` is [plane, 3, 3], and `levels` is [plane]."""
    return _immerse([solid], [0, len(levels)], solid.origin, solid.size, frames, levels)


def fill(
    solid: Solid,
    frames: Floats,
    volumes: Floats,
    through: Floats | None = None,
    looseness: Floats | float = 1.0,
) -> Immersion:
    """Find the planes that have these volumes under them. `frames` is [plane, 3, 3].

    `through` is [plane, xyz]: a point from which to start looking for each plane, or NaN.
    The last step may be `looseness` times as long as usual.
    """
    numbers = np.zeros(len(volumes), dtype=np.intp)
    return fill_each([solid], numbers, frames, volumes, through, looseness)


def fill_each(
    solids: Sequence[Solid],
    numbers: Integers,
    frames: Floats,
    volumes: Floats,
    through: Floats | None,
    looseness: Floats | float = 1.0,
) -> Immersion:
    """As `fill`, where each row has its own solid. Their `numbers` must be in rising order."""
    measures = np.array([[*one.origin, *one.mesh.high, one.size, one.volume] for one in solids])
    measures = measures.take(numbers, axis=0)
    origin = measures[:, :3]
    size = measures[:, 6]
    every = np.arange(len(solids) + 1)

    def cut(rows: Integers | slice, levels: Floats) -> Immersion:
        starts = numbers[rows].searchsorted(every).tolist()
        return _immerse(solids, starts, origin[rows], size[rows], frames[rows], levels)

    middle = dot(frames[:, UP], origin)
    reach = dot(np.abs(frames[:, UP]), measures[:, 3:6] - origin)
    bracket = middle - reach, middle + reach
    return find_levels(cut, frames, volumes, through, bracket, size, measures[:, 7], looseness)


def immerse_each(
    solids: Sequence[Solid], numbers: Integers, frames: Floats, levels: Floats
) -> Immersion:
    """As `immerse`, where each row has its own solid. Their `numbers` must be in rising order."""
    measures = np.array([[*one.origin, one.size] for one in solids]).take(numbers, axis=0)
    starts = numbers.searchsorted(np.arange(len(solids) + 1)).tolist()
    return _immerse(solids, starts, measures[:, :3], measures[:, 3], frames, levels)


def find_levels(
    cut: Callable[[Integers | slice, Floats], Immersion],
    frames: Floats,
    volumes: Floats,
    through: Floats | None,
    bracket: tuple[Floats, Floats],
    size: Floats,
    whole: Floats,
    looseness: Floats | float = 1.0,
) -> Immersion:
    """Fill bodies of these sizes and `whole` volumes. `cut` immerses some rows to given levels.

    Newton's step in the level is the missing volume over the surface's area. It is kept inside the
    bracket, since that area jumps at flat faces and vanishes between separate bodies.
    """
    up = frames[:, UP]
    low, high = bracket
    levels = low + (high - low) * volumes / whole
    if through is not None:
        guesses = dot(up, through)
        levels = np.where((guesses > low) & (guesses < high), guesses, levels)
    found = last = cut(np.s_[:], levels)
    rows = np.arange(len(levels))
    last_step = _STEP_TOLERANCE * looseness * size
    space = np.maximum(whole - volumes, _LEAST_SPACE * whole)
    last_layer = _THIN_LAYER * np.sqrt(looseness) * np.minimum(volumes, space)
    for count in range(_MOST_STEPS):
        short = volumes[rows] - last.volume
        step = ratio(short, last.area, np.inf)
        rough = (np.abs(step) > last_step[rows]) | (np.abs(short) > last_layer[rows])
        going = rough & (np.abs(short) > 1e-13 * whole[rows])
        rows = rows[going]
        rising = short[going] > 0
        if not len(rows):
            break
        tried = levels[rows]
        low[rows] = under = np.where(rising, tried, low[rows])
        high[rows] = over = np.where(rising, high[rows], tried)
        newton = tried + step[going]
        # A forced halving now and then guarantees that the bracket closes.
        trusted = (newton > under) & (newton < over) & (count < 8 or count % 2 == 0)
        levels[rows] = tried = np.where(trusted, newton, (under + over) / 2)
        last = cut(rows, tried)
        put(found, rows, last)
    return topped_up(found, frames, volumes)


def topped_up(found: Immersion, frames: Floats, volumes: Floats) -> Immersion:
    """Add or remove a thin layer at the surface, to reach the given volumes.

    A layer of volume v is v / A thick, where A is the surface's area. It moves the centroid v / V
    of the way to the layer's own middle, where V is the new volume.
    """
    layer = volumes - found.volume
    rise = ratio(layer, found.area)[:, None] * frames[:, UP]
    middle = found.surface_centroid + rise / 2
    centroid = found.centroid + ratio(layer, volumes)[:, None] * (middle - found.centroid)
    return Immersion(volumes, centroid, found.area, found.surface_centroid + rise, found.inertia)


def _immerse(
    solids: Sequence[Solid],
    starts: list[int],
    origin: Floats,
    size: Floats | float,
    frames: Floats,
    levels: Floats,
) -> Immersion:
    """Cut the solids. Each takes the planes from its own entry in `starts` to the next.

    The part under a plane is a sum of signed cones from the solid's origin. There is one on each
    triangle with most corners under, and one on each tip that the plane cuts off a triangle. The
    last is on the cut surface: with area A at a height h, it has the volume A·h / 3. A cone's
    centroid is three quarters of the way from its apex to its base's centroid.
    """
    levels = levels - dot(frames[:, UP], origin) - CLEARANCE * size
    views = np.empty((len(levels), 3, 4))
    views[:, :, :3] = frames
    views[:, :UP, 3] = 0.0
    views[:, UP, 3] = -levels
    whole = np.empty((len(levels), 4))
    sums = np.zeros((10, len(levels)))
    done = 0
    for crossings in crossings_in([solid.triangles for solid in solids], starts, views):
        rows = slice(done, done := done + len(crossings.whole))
        whole[rows] = crossings.whole
        _add_cuts(crossings, sums[:, rows])

    tips = sums[:4]
    surface = sums[4:] * _SURFACE_SHARES
    area = np.where(surface[0] > 1e-14 * size**2, surface[0], 0.0)
    # In the plane's axes: the surface's centroid, and the moments of the tips and of the surface's
    # own cone, which closes the solid.
    placed = np.empty((2, 3, len(levels)))
    centre, moment = placed
    centre[:UP] = ratio(surface[1:3], area)
    centre[UP] = levels
    cone = area * levels / 3
    moment[:] = tips[1:] / 4 + 0.75 * cone * centre
    moment[UP] += 0.75 * levels * tips[0]
    turned = placed.transpose(2, 0, 1) @ frames
    volume = whole[:, 0] + tips[0] + cone
    centroid = origin + ratio(whole[:, 1:] + turned[:, 1], volume[:, None])
    surface[3:5] -= surface[1] * centre[:UP]
    surface[5] -= surface[2] * centre[ACROSS]
    return Immersion(volume, centroid, area, origin + turned[:, 0], surface[3:].T)


def _add_cuts(crossings: Crossings, sums: Floats) -> None:
    """Write what the crossed triangles give into `sums`, which is [10, plane].

    Each triangle is cut from (u₀, v₀) to (u₁, v₁), along and across the plane, at shares s₀ and s₁
    of the edges from its lone corner. The tip's cone has s₀·s₁ of the volume of the triangle's.
    Rows 0 to 3 sum that volume, and its product with the sum of the tip's corners. Row 3 leaves out
    the plane's own level, which the caller adds.

    Rows 4 to 9 are the surface's integrals by Green's theorem, before they are multiplied by
    `_SURFACE_SHARES`. With c = u₀·v₁ − u₁·v₀:

        A = Σc / 2
        ∫u dA = Σc·(u₀ + u₁) / 6, and likewise for v
        ∫u² dA = Σc·(u₀² + u₀·u₁ + u₁²) / 12, and likewise for v
        ∫uv dA = Σc·((u₀ + u₁)·(v₀ + v₁) + u₀·v₀ + u₁·v₁) / 24
    """
    u, v, height = crossings.corners
    shares = height[0] / (height[0] - height[1:])
    ends = crossings.corners[:UP, 1:] - crossings.corners[:UP, :1]
    ends *= shares
    ends += crossings.corners[:UP, :1]
    (u0, u1), (v0, v1) = ends
    terms = np.empty((10, len(u0)))
    both = np.add(ends[:, 0], ends[:, 1], out=terms[5:7])
    tip = np.multiply(crossings.volumes, shares[0] * shares[1], out=terms[0])
    np.add(both[0], u[0], out=terms[1])
    np.add(both[1], v[0], out=terms[2])
    terms[1:3] *= tip
    np.multiply(height[0], tip, out=terms[3])
    np.subtract(both * both, ends[:, 0] * ends[:, 1], out=terms[7::2])
    np.add(both[0] * both[1], u0 * v0 + u1 * v1, out=terms[8])
    terms[5:] *= np.subtract(u0 * v1, u1 * v0, out=terms[4])
    starts = crossings.starts
    (cut,) = (starts[1:] > starts[:-1]).nonzero()
    sums[:, cut] = np.add.reduceat(terms, starts.take(cut), axis=1)
