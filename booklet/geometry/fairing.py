"""Smooth curves through points that never overshoot them."""

from itertools import pairwise

import numpy as np

from booklet.arrays import Floats


def fair(knots: Floats, values: Floats, at: Floats) -> Floats:
    """Interpolate along the first axis with a cubic spline whose slopes are limited.

    The limit is Hyman's (1983): the curve rises and falls only where the points do, so a flat
    side stays flat, while a parabola is still reproduced exactly.
    """
    from scipy.interpolate import CubicHermiteSpline, CubicSpline

    if len(knots) == 1:
        return np.repeat(values, len(at), axis=0)
    slopes = CubicSpline(knots, values)(knots, 1)
    chords = np.diff(values, axis=0) / np.diff(knots).reshape(-1, *[1] * (values.ndim - 1))
    before, after = np.concatenate([chords[:1], chords]), np.concatenate([chords, chords[-1:]])
    direction = np.where(before * after > 0, np.sign(after), 0.0)
    steepest = 3 * np.minimum(np.abs(before), np.abs(after))
    limited = direction * np.clip(direction * slopes, 0, steepest)
    return CubicHermiteSpline(knots, values, limited)(at)


def subdivide(knots: Floats, parts: int) -> Floats:
    """The knots, with enough points between them to make about `parts` even steps."""
    step = (knots[-1] - knots[0]) / parts
    spans = [
        np.linspace(start, end, int(np.ceil((end - start) / step - 1e-9)), endpoint=False)
        for start, end in pairwise(knots)
    ]
    return np.concatenate([*spans, knots[-1:]])
