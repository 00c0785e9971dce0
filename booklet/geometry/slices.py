"""The lines in which a plane square to one axis cuts triangles."""

import numpy as np

from booklet.arrays import Floats


def slice_segments(triangles: Floats, axis: int, position: float) -> Floats:
    """One segment for each triangle that the plane crosses: [segment, end, xyz]."""
    start = triangles.reshape(-1, 3)
    end = np.roll(triangles, -1, axis=1).reshape(-1, 3)
    crossing = (start[:, axis] < position) != (end[:, axis] < position)
    start, end = start[crossing], end[crossing]
    share = (position - start[:, axis]) / (end[:, axis] - start[:, axis])
    return (start + share[:, None] * (end - start)).reshape(-1, 2, 3)
