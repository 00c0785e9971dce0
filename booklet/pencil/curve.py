"""The sheet's curve: straight lines between the rows of its table, under the bound."""

from itertools import combinations

import numpy as np
import scipy

from booklet.basics.arrays import Floats
from booklet.basics.errors import StabilityError
from booklet.pencil.listed_limit import along


def no_steeper(masses: Floats, moments: Floats, slope: float) -> Floats:
    """The highest curve under this one that nowhere rises faster than `slope`."""
    return np.minimum.accumulate(moments - slope * masses) + slope * masses


def worth_of(knots: Floats, ordinary: Floats) -> Floats:
    """A knot counts for more, the more of these displacements lie near it."""
    reach = 2 * np.diff(knots).max()
    near = np.maximum(1 - np.abs(ordinary[:, None] - knots) / reach, 0).sum(axis=0)
    return np.asarray(near / max(near.mean(), 1e-9) + 0.2)


def fitted_curve(
    knots: Floats,
    masses: Floats,
    bound: Floats,
    worth: Floats,
    burnt: float,
    slope: float | None,
) -> Floats:
    """The moments K at the knots that have the greatest Σ worth × K, such that:

    - K lies under the bound, which is given at `masses`;
    - so does every chord of K that spans no more than `burnt`. A voyage whose two ends are under K
      is then under the bound throughout, since its moment lies under its own chord;
    - K rises no faster than `slope`.

    The unknowns are K, and a second curve on the same knots that lies between those chords and the
    bound.
    """
    count = len(knots)
    places = np.union1d(knots, masses.clip(knots[0], knots[-1]))
    chords = [
        (first, middle, last)
        for first, last in combinations(range(count), 2)
        if knots[last - 1] - knots[first + 1] < burnt
        for middle in range(first + 1, last)
    ]
    chords += [(number, number, number) for number in range(count)]
    first, middle, last = np.transpose(chords)
    share = (knots[middle] - knots[first]) / np.maximum(knots[last] - knots[first], 1e-12)
    each = np.arange(len(chords))
    on_chords = scipy.sparse.coo_array(
        (np.r_[1 - share, share], (np.r_[each, each], np.r_[first, last]))
    )
    rows = [
        [on_chords, -scipy.sparse.eye_array(count, format="csr")[middle]],
        [None, scipy.sparse.csr_array(along(knots, np.eye(count), places))],
    ]
    most = [np.zeros(len(chords)), np.interp(places, masses, bound)]
    if slope is not None:
        rows.append([scipy.sparse.csr_array(np.diff(np.eye(count), axis=0)), None])
        most.append(slope * np.diff(knots))
    found = scipy.optimize.linprog(
        np.r_[-worth, np.zeros(count)],
        scipy.sparse.block_array(rows),
        np.concatenate(most),
        bounds=(None, None),
    )
    if not found.success:
        raise StabilityError(
            "The loading sheet's curve could not be drawn. This is a fault in the program: please "
            "report it, with the vessel's files."
        )
    return np.asarray(found.x[:count])
