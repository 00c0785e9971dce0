"""What lies under each of a batch of trochoidal surfaces.

A surface is given by a frame, as a plane is, with `across` square to the solid's x axis; by an
anchor on that axis; and by a level, the height of the middle of the wave above the anchor. A crest
stands over the line in which that level meets the solid's section through the anchor.

Each slab of the solid is cut by the plane that best fits the surface there, so the size of its
triangles does not matter.

With u, v and w along, across and up, the divergence theorem gives ∫f dV = ∮(∫f dv)·n_v dS. Neither
the planes nor the slabs' ends face across, so only the wet part of the solid's own skin counts.
"""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from booklet.basics.arrays import Floats, Integers
from booklet.geometry.booleans import box, intersection
from booklet.geometry.crossings import TURNED
from booklet.geometry.immersion import ACROSS, ALONG, CLEARANCE, UP
from booklet.geometry.mesh import Mesh
from booklet.geometry.solid import Solid
from booklet.geometry.trochoid import Trochoid, elevation, profile

# The surface rises; the solid's x axis tilts upward; the solid rolls about that axis.
RISE, TILT, ROLL = 0, 1, 2

# How far a slab's plane may lie from the surface, as a share of the solid's size. It lies as much
# above as below, so the error in a centroid is some fifty times less.
_FIT_TOLERANCE = 5e-4
# A crest's curvature grows without bound towards a cusp, but over an ever shorter stretch. Slabs
# are made no thinner than for this steepness, which is beyond that of a breaking wave (0.45).
_SHARPEST_FOLLOWED = 0.7
# A line through a curve at the Gauss points has the curve's area and first moment.
_GAUSS_SHARES = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
# ∫vⁿ dv = vⁿ⁺¹ / (n + 1). This is that divisor for each sum, and for each sum and motion.
_SUM_DIVISORS = np.array([1, 1, 2, 1])
_GAIN_DIVISORS = _SUM_DIVISORS[:, None] + np.array([0, 0, 1])

# These affect speed only. A lot of surfaces is as large as stays in the processor's cache.
_BLOCK_VERTICES = 16
_PLANES_AT_ONCE = 16_000
_CUTS_AT_ONCE = 1600


@dataclass(frozen=True, eq=False)
class WaveImmersion:
    """One row for each surface, in its own frame and measured from its anchor."""

    sums: Floats  # [surface, volume then moment along, across and up]
    # [surface, sum, motion]: the rate at which each sum gains by what passes through the surface
    gains: Floats


@dataclass(frozen=True, eq=False)
class Slabs:
    """A solid's skin, cut square to its x axis so that a wave is nearly flat within each part."""

    ends: Floats  # [slab, least then greatest x]
    size: float  # of the whole solid
    vertices: Floats  # [block, vertex, xyz then 1]; all of a block's vertices are in one slab
    block_slabs: Integers  # [block]
    faces: Integers  # [corner, triangle]: a vertex, counting through all the blocks
    face_slabs: Integers  # [triangle]
    turned: Integers  # [corner, 8 × triangle + pattern]: a vertex
    integrals: Floats  # [triangle, 12], from `_integrals`


def cut_slabs(solid: Solid, count: int) -> Slabs:
    """Slabs of equal thickness, less any that fall in a gap between bodies."""
    stations = np.linspace(solid.mesh.low[0], solid.mesh.high[0], count + 1)
    meshes = _halved(solid.mesh, stations)
    blocks = [-(-len(mesh.vertices) // _BLOCK_VERTICES) for mesh in meshes]
    vertices = np.ones((sum(blocks) * _BLOCK_VERTICES, 4))
    skins = []
    for mesh, block in zip(meshes, accumulate(blocks, initial=0), strict=False):
        first = block * _BLOCK_VERTICES
        vertices[first : first + len(mesh.vertices), :3] = mesh.vertices
        is_skin = np.ptp(mesh.vertices[mesh.faces, 0], axis=1) > CLEARANCE * solid.size
        skins.append(first + mesh.faces[is_skin])
    faces = np.concatenate(skins).astype(np.intp)
    numbers = np.arange(len(meshes))
    return Slabs(
        ends=np.array([[mesh.low[0], mesh.high[0]] for mesh in meshes]),
        size=solid.size,
        vertices=vertices.reshape(-1, _BLOCK_VERTICES, 4),
        block_slabs=numbers.repeat(blocks),
        faces=faces.T.copy(),
        face_slabs=numbers.repeat([len(skin) for skin in skins]),
        turned=np.ascontiguousarray(faces[:, TURNED].transpose(1, 0, 2).reshape(3, -1)),
        integrals=_integrals(vertices[faces]),
    )


def _integrals(corners: Floats) -> Floats:
    """∫v·q·n_v dS over each triangle, for q = x, y, z and 1. `corners` is [triangle, corner, q].

    If `across` is (0, a, b), then v = a·y + b·z and n_v = a·n_y + b·n_z. The result has the four
    factors of a², then those of a·b, and then those of b². On a triangle of area S, linear
    functions have ∫v·q dS = S·Σ(vᵢ + Σv)·qᵢ / 12, summed over its corners.
    """
    sides = corners[:, 1:, :3] - corners[:, :1, :3]
    _, area_y, area_z = np.cross(sides[:, 0], sides[:, 1]).T[..., None] / 2
    weights = (corners + corners.sum(axis=1, keepdims=True))[..., 1:3] / 12
    of_y, of_z = np.einsum("tcv,tcq->vtq", weights, corners)
    return np.hstack([area_y * of_y, area_y * of_z + area_z * of_y, area_z * of_z])


def _halved(mesh: Mesh, stations: Floats) -> list[Mesh]:
    """Cutting in halves handles each triangle a few times, and not once for every slab."""
    if len(stations) == 2:
        return [mesh]
    low, high = mesh.low - mesh.size, mesh.high + mesh.size
    middle = len(stations) // 2
    cut = stations[middle]
    if cut <= mesh.low[0]:
        return _halved(mesh, stations[middle:])
    if cut >= mesh.high[0]:
        return _halved(mesh, stations[: middle + 1])
    halves = (
        (intersection(mesh, box([*low], [cut, *high[1:]])), stations[: middle + 1]),
        (intersection(mesh, box([cut, *low[1:]], [*high])), stations[middle:]),
    )
    return [slab for half, within in halves if half is not None for slab in _halved(half, within)]


def slab_count(solid: Solid, wave: Trochoid) -> int:
    """How many slabs follow the wave closely enough.

    The best line misses an arc of curvature κ and length t by κ·t² / 12, which must be within
    `_FIT_TOLERANCE` of the solid's size. κ is greatest at a crest, where it is r / (R − r)².
    """
    sharpening = (1 - min(wave.steepness, _SHARPEST_FOLLOWED)) ** -2
    curvature = wave.steepness / wave.rolling_radius * sharpening
    per_metre = np.sqrt(curvature / (12 * _FIT_TOLERANCE * solid.size))
    return max(1, int(np.ceil(per_metre * (solid.mesh.high[0] - solid.mesh.low[0]))))


def immerse_in_wave(
    slabs: Slabs, wave: Trochoid, frames: Floats, crests: Floats, levels: Floats
) -> WaveImmersion:
    """What lies under each surface. `frames` is [surface, 3, 3], and the rest are [surface].

    `crests` is the x of each anchor. No frame may tilt the x axis by as much as the wave's
    `greatest_tilt`.
    """
    sums = np.empty((len(frames), 4))
    gains = np.empty((len(frames), 4, 3))
    size = _PLANES_AT_ONCE // len(slabs.ends) + 1
    for start in range(0, len(frames), size):
        lot = slice(start, start + size)
        sums[lot], gains[lot] = _immerse(slabs, wave, frames[lot], crests[lot], levels[lot])
    # An area that is only rounding would send Newton's method astray.
    gains[gains[:, 0, RISE] < 1e-14 * slabs.size**2] = 0.0
    return WaveImmersion(sums, gains)


def _immerse(
    slabs: Slabs, wave: Trochoid, frames: Floats, crests: Floats, levels: Floats
) -> tuple[Floats, Floats]:
    """The fields of `WaveImmersion`, from whole triangles and from the tips that are cut off."""
    tilt = _tilt(frames)
    slopes, heights = _fitted_planes(slabs, wave, tilt, crests, levels)
    # These take x, y, z and 1 to a point's u, v and w, and to its height above each slab's plane.
    views = np.empty((3, 4, len(frames)))
    views[:, :3] = frames.transpose(1, 2, 0)
    views[:, 3] = -crests * views[:, 0]
    planes = views[UP] - slopes[:, None] * views[ALONG]
    planes[:, 3] -= heights - CLEARANCE * slabs.size
    # Each motion sinks a plane by minus the rate of `heights_above`, which is made of these.
    shift_per_level, shift_per_tilt = _crest_shift(tilt, levels)
    motions = np.array([1 - slopes * shift_per_level, slopes, slopes * shift_per_tilt])

    whole = np.empty((len(frames), 12))
    cuts = np.zeros((16, len(frames)))
    size = int(_CUTS_AT_ONCE / len(slabs.face_slabs) ** 0.5) + 1
    for start in range(0, len(frames), size):
        lot = slice(start, start + size)
        whole[lot] = _cut(slabs, views[..., lot], planes[..., lot], motions[..., lot], cuts[:, lot])

    _, a, b = views[ACROSS, :3]
    whole = np.einsum("kp,pkq->pq", [a * a, a * b, b * b], whole.reshape(-1, 3, 4))
    sums = cuts[:4].T + np.column_stack([whole[:, 3], np.einsum("iqp,pq->pi", views, whole)])
    gains = cuts[4:].T.reshape(-1, 4, 3) / _GAIN_DIVISORS
    gains[:, :, TILT] *= -1
    gains[:, :, ROLL] *= -np.cos(tilt)[:, None]
    return sums / _SUM_DIVISORS, gains


def _cut(slabs: Slabs, views: Floats, planes: Floats, motions: Floats, cuts: Floats) -> Floats:
    """The total `integrals` of the triangles with most corners under, as [surface, 12].

    What the crossed triangles give is written into `cuts`, which is [`_cut_terms`, surface].
    """
    count = views.shape[-1]
    placed = np.empty((4, *slabs.vertices.shape[:2], count))
    np.matmul(slabs.vertices, planes.take(slabs.block_slabs, axis=0), out=placed[3])
    placed = placed.reshape(4, -1, count)
    np.matmul(slabs.vertices.reshape(-1, 4), views, out=placed[:3])
    first, second, third = (placed[3] < 0).view(np.uint8).take(slabs.faces, axis=0)
    whole = (first + second + third > 1).astype(np.float64)
    pattern = (first + 2 * second + 4 * third).T.ravel()
    (crossed,) = ((pattern > 0) & (pattern < 7)).nonzero()
    surfaces = crossed // len(whole)
    faces = crossed - surfaces * len(whole)
    places = slabs.turned.take(8 * faces + pattern.take(crossed), axis=1) * count + surfaces
    terms = _cut_terms(
        placed.reshape(4, -1).take(places, axis=1),
        motions.reshape(3, -1).take(slabs.face_slabs.take(faces) * count + surfaces, axis=1),
    )
    starts = surfaces.searchsorted(np.arange(count + 1))
    (cut,) = (starts[1:] > starts[:-1]).nonzero()
    cuts[:, cut] = np.add.reduceat(terms, starts.take(cut), axis=1)
    return whole.T @ slabs.integrals


def _cut_terms(corners: Floats, motions: Floats) -> Floats:
    """What each crossed triangle adds to the 4 sums and the 4 × 3 gains, before their divisors.

    `corners` is [u, v, w and height above the plane; corner as turned; triangle], and is used up.
    The tip at the lone corner gives ∫v·q·n_v dS for q = 1, u, v and w, as in `_integrals`.

    A motion that sinks the plane by s gains ∬q·s du dv. By Green's theorem that is −∫v·q·s du along
    the cuts, which is a cubic, so two Gauss points give it exactly.
    """
    tip, height = corners[:3], corners[3]
    sides = tip[:, 1:]
    sides -= tip[:, :1]
    sides *= height[0] / (height[0] - height[1:])
    # As the corners are turned, this is negative for a tip that is to be taken off.
    area = sides[ALONG, 0] * sides[UP, 1] - sides[UP, 0] * sides[ALONG, 1]
    area /= 24
    sides += tip[:, :1]
    terms = np.empty((16, len(area)))
    weights = tip[ACROSS] + tip[ACROSS].sum(axis=0)
    weights *= area
    weights.sum(axis=0, out=terms[0])
    np.einsum("ct,qct->qt", weights, tip, out=terms[1:4])

    run = tip[:, 2] - tip[:, 1]
    points = run[:, None] * _GAUSS_SHARES[:, None]
    points += tip[:, 1:2]
    by_rise, slope, shift = motions
    sinking = np.empty_like(points)
    np.multiply(points[ACROSS], run[ALONG] / -2, out=sinking[RISE])
    np.multiply(points[ALONG] + slope * points[UP] + shift, sinking[RISE], out=sinking[TILT])
    sinking[RISE] *= by_rise
    np.multiply(points[ACROSS], sinking[RISE], out=sinking[ROLL])
    np.add(sinking[:, 0], sinking[:, 1], out=terms[4:7])
    np.einsum("qgt,mgt->qmt", points, sinking, out=terms[7:].reshape(3, 3, -1))
    return terms


def heights_above(
    wave: Trochoid, frames: Floats, crests: Floats, levels: Floats, points: Floats
) -> tuple[Floats, Floats]:
    """Each point's height above each surface, and the rate at which each motion changes that.

    The heights are [surface, point], and the rates are [motion, surface, point].
    """
    anchors = anchors_at(crests)[:, :, None]
    along, across, up = (frames @ points.T - frames @ anchors).swapaxes(0, 1)
    tilt = _tilt(frames)[:, None]
    levels = levels[:, None]
    shift_per_level, shift_per_tilt = _crest_shift(tilt, levels)
    surface, slope = elevation(wave, along - levels * shift_per_level)
    rates = [
        slope * shift_per_level - 1,
        along + slope * (up + shift_per_tilt),
        across * (np.cos(tilt) + slope * np.sin(tilt)),
    ]
    return up - levels - surface, np.array(rates)


def anchors_at(crests: Floats) -> Floats:
    return np.outer(crests, [1.0, 0.0, 0.0])


def _tilt(frames: Floats) -> Floats:
    return np.arctan2(frames[:, UP, 0], frames[:, ALONG, 0])


def _crest_shift(tilt: Floats, levels: Floats) -> tuple[Floats, Floats]:
    """The rates, with level and with tilt, of the crest's distance −level·tan(tilt) along."""
    return -np.tan(tilt), -levels / np.cos(tilt) ** 2


def _fitted_planes(
    slabs: Slabs, wave: Trochoid, tilt: Floats, crests: Floats, levels: Floats
) -> tuple[Floats, Floats]:
    """Each slab's plane: its slope dw/du, and its w over the anchor, as [slab, surface].

    The plane passes through the wave's profile at the slab's two Gauss points.
    """
    stations = slabs.ends[:, 0] + np.outer(_GAUSS_SHARES, slabs.ends[:, 1] - slabs.ends[:, 0])
    along, up = profile(wave, stations[:, :, None] - crests, tilt)
    slopes = (up[1] - up[0]) / (along[1] - along[0])
    return slopes, levels + up[0] - slopes * (along[0] - levels * np.tan(tilt))
