"""Which curves of a batch need not be searched, since a neighbour has the same limit or a lower.

A batch lists each loading's sides and deck stacks together. Those curves are often the same but for
their downflooding angles, or but for measures that a criterion does not use.
"""

import numpy as np

from booklet.basics.arrays import Flags, Floats, Integers
from booklet.statics.curve import RightingCurve


def is_as_before(curve: RightingCurve, others: list[Floats], tolerance: float) -> Flags:
    """Whether each curve, and each of its `others`, is within `tolerance` of the one before.

    The downflooding angle is not compared.
    """
    is_same = np.zeros(len(curve.gm), dtype=bool)
    if curve.flooded or curve.passing_wave or curve.error_bounds:
        return is_same
    tables = [curve.gm, *others, curve.last_solved, curve.levers.values, curve.levers.slopes]
    for record in filter(None, (curve.measures, curve.deck_water)):
        tables += vars(record).values()
    if curve.windward:
        tables += [curve.windward.values, curve.windward.slopes]
    rows = np.arange(1, len(is_same))
    for table in tables:
        one = table[rows]
        before = table[rows - 1]
        with np.errstate(invalid="ignore"):
            is_near = ~(np.abs(one - before) > tolerance) & (np.isnan(one) == np.isnan(before))
        rows = rows[is_near if is_near.ndim == 1 else is_near.all(axis=1)]
        if not len(rows):
            break
    is_same[rows] = True
    return is_same


def stand_ins(
    is_same: Flags, flooding_angle: Floats, by_earliest: bool
) -> tuple[Integers, Integers]:
    """The curves to search, and for every curve the number among those of the one that it takes.

    `by_earliest` lets the curve that floods first stand for its run. Otherwise a different
    downflooding angle begins a new run.
    """
    if not by_earliest:
        is_same = is_same & np.r_[False, flooding_angle[1:] == flooding_angle[:-1]]
    runs = np.cumsum(~is_same) - 1
    return np.lexsort([flooding_angle, runs])[~is_same], runs
