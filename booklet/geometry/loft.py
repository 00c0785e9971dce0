"""A closed, symmetric solid stretched over half-sections.

A half-section is an array of (x, y, z) points with y ≥ 0, in order from the bottom to the top.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from booklet.arrays import Floats
from booklet.geometry.mesh import Mesh, weld

_ONTO_CENTRE = np.array([1.0, 0.0, 1.0])
_MIRROR = np.array([1.0, -1.0, 1.0])


def loft(sections: Sequence[Floats], twisted: bool = True) -> Mesh:
    """Join the sections by straight lines, and close the bottom, the top and the ends flat.

    With `twisted`, each panel is split at its middle, so that no choice of diagonal biases the
    volume. Closely spaced sections do not need that.
    """
    parts = [_end(sections[0]), _end(sections[-1])[:, ::-1]]
    for aft, forward in pairwise(sections):
        same = len(aft) == len(forward)
        parts.append(_panels(aft, forward, twisted) if same else _stitch(aft, forward))
        parts.append(_panels(_to_centre(aft[0])[::-1], _to_centre(forward[0])[::-1], False))
        parts.append(_panels(_to_centre(aft[-1]), _to_centre(forward[-1]), False))
    half = np.concatenate(parts)
    # A triangle in the centreplane and its mirror image would enclose nothing.
    half = half[(half[:, :, 1] > 0).any(axis=1)]
    return weld(np.concatenate([half, (half * _MIRROR)[:, ::-1]]))


def girth_shares(section: Floats) -> Floats:
    """How far round the section each point lies, from 0 to 1."""
    girth = np.r_[0.0, np.cumsum(np.linalg.norm(np.diff(section, axis=0), axis=1))]
    return girth / girth[-1] if girth[-1] > 0 else np.linspace(0, 1, len(section))


def _to_centre(point: Floats) -> Floats:
    return np.array([point, point * _ONTO_CENTRE])


def _panels(aft: Floats, forward: Floats, twisted: bool) -> Floats:
    ring = [aft[:-1], aft[1:], forward[1:], forward[:-1]]
    if twisted:
        middle = np.mean(ring, axis=0)
        corners = [(first, second, middle) for first, second in pairwise([*ring, ring[0]])]
    else:
        corners = [(ring[0], ring[1], ring[2]), (ring[0], ring[2], ring[3])]
    return np.concatenate([np.stack(triangle, axis=1) for triangle in corners])


def _stitch(aft: Floats, forward: Floats) -> Floats:
    """Join sections with different numbers of points, keeping level in girth."""
    steps = [
        ((below + above) / 2, side)
        for side, section in enumerate((aft, forward))
        for below, above in pairwise(girth_shares(section))
    ]
    triangles, at = [], [0, 0]
    for _, side in sorted(steps):
        reached = (aft, forward)[side][at[side] + 1]
        triangles.append([aft[at[0]], reached, forward[at[1]]])
        at[side] += 1
    return np.array(triangles).reshape(-1, 3, 3)


def _end(section: Floats) -> Floats:
    """The flat face that looks aft, as a fan from the top of its centreline."""
    rim = np.vstack([section[:1] * _ONTO_CENTRE, section])
    apex = np.broadcast_to(section[-1] * _ONTO_CENTRE, section.shape)
    return np.stack([apex, rim[1:], rim[:-1]], axis=1)
