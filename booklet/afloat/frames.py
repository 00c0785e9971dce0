"""The water's axes as seen from a heeled and trimmed vessel."""

import numpy as np

from booklet.arrays import Floats


def water_frames(heel: Floats, pitch: Floats) -> Floats:
    """Level-forward, level-to-port and upward unit vectors, in the vessel's axes.

    She heels to starboard about her own keel, then pitches by the stern about a level axis.
    Angles are in radians.
    """
    sin_heel, cos_heel = np.sin(heel), np.cos(heel)
    sin_pitch, cos_pitch = np.sin(pitch), np.cos(pitch)
    rows = [
        [cos_pitch, -sin_pitch * sin_heel, -sin_pitch * cos_heel],
        [np.zeros_like(heel), cos_heel, -sin_heel],
        [sin_pitch, cos_pitch * sin_heel, cos_pitch * cos_heel],
    ]
    return np.ascontiguousarray(np.array(rows).transpose(2, 0, 1))


def level_frames(count: int) -> Floats:
    return water_frames(np.zeros(count), np.zeros(count))
