"""Where the liquid lies in shaped tanks, for many cases at once.

A large batch asks for the same tank at the same heels again and again, with only the fill and the
pitch changed. So the tank is cut once at a series of levels, at each such heel and at the even
degrees of pitch on either side, and the cases are read between those cuts. That moves GZ by under
0.2 mm, and its slope by up to about 0.01 m/rad.
"""

from collections.abc import Sequence
from typing import Literal
from weakref import WeakKeyDictionary

import numpy as np

from booklet.basics.arrays import Flags, Floats, Integers, ratio
from booklet.geometry.frames import water_frames
from booklet.geometry.immersion import ACROSS, ALONG, UP, fill_each, immerse
from booklet.geometry.mesh import bodies
from booklet.geometry.solid import Solid

# How liquids are placed. With "cut", every tank is cut for every case. With "read", it is cut only
# where the surface changes suddenly: upright and on the beam ends, as it meets a flat face, and
# wherever else the table shows it. With "rough", it is cut only beyond the reach of the tables.
# With "loose", every tank is cut, but only closely enough to start another attitude from.
Placing = Literal["cut", "read", "rough", "loose"]

# For fewer curves than this, the tables would cost more than they save.
_FEWEST_TO_TABULATE = 40
_HEEL_STEP = np.radians(1.25)
_PITCH_STEP = np.radians(2.0)
# The tables reach so many steps each way.
_HEEL_STEPS = 72
_PITCH_STEPS = 15
# The levels, as shares of the way from the tank's lowest corner to its highest. They are closest
# at the ends, where the surface changes fastest, and stop just short, where there is none.
_LEVELS = np.clip((1 - np.cos(np.linspace(0, np.pi, 49))) / 2, 1e-6, 1 - 1e-6)
# A table is not trusted between cuts whose surfaces' transverse inertias differ by more than this
# length, in metres, times the tank's volume. A wide, shallow tank at a small heel does that.
_SUDDEN = 0.2
# How much less closely a heeled tank is placed. Among others that are read, this leaves about a
# hundred-millionth of its size, and for a start about a ten-thousandth.
LOOSENESS = {"cut": 1.0, "read": 100.0, "rough": 10_000.0, "loose": 10_000.0}


def placing_for(curves: int) -> Placing:
    return "read" if curves >= _FEWEST_TO_TABULATE else "cut"


def liquids_in(
    solids: Sequence[Solid], frames: Floats, volumes: Floats, through: Floats, placing: Placing
) -> tuple[Floats, Floats, Floats]:
    """The liquid's moment of volume, its surface's centroid, and that surface's inertias.

    Each result is [solid, case, 3], and the inertias are ordered as in `Immersion`. `frames` is
    [case, 3, 3]. `volumes` is [solid, case], and where it is zero so are the results. `through` is
    [solid, case, xyz]: a point from which to start looking for each level, or NaN.
    """
    found = np.zeros((*volumes.shape, 9))
    found[..., 3:6] = np.where(volumes[..., None] > 0, through, 0.0)
    to_cut = volumes > 0
    if placing in ("read", "rough"):
        heels = np.arctan2(-frames[:, ACROSS, 2], frames[:, ACROSS, 1]) / _HEEL_STEP
        pitches = np.arctan2(frames[:, UP, 0], frames[:, ALONG, 0]) / _PITCH_STEP
        # A heel between the steps is read from the nearest even one, to keep the tables few.
        is_between = np.abs(heels - np.round(heels)) > 1e-9
        steps = np.where(is_between, 2 * np.round(heels / 2), np.round(heels))
        tabulated = (np.abs(steps) <= _HEEL_STEPS) & (np.abs(pitches) < _PITCH_STEPS)
        is_sure = np.zeros(volumes.shape, dtype=bool)
        for number, solid in enumerate(solids):
            if len(cases := np.flatnonzero(to_cut[number] & tabulated)):
                if solid not in _TABLES:
                    _TABLES[solid] = _Table(solid)
                found[number, cases], is_sure[number, cases] = _TABLES[solid].read(
                    solid, steps[cases], pitches[cases], volumes[number, cases]
                )
        # A further heel δφ moves the moment by −δφ·cos θ times the surface's product of inertia
        # along, and its transverse inertia across.
        if len(odd := np.flatnonzero(is_between)):
            turn = (heels - steps)[odd] * _HEEL_STEP * frames[odd, ALONG, 0]
            axes = turn[:, None, None] * frames[odd, :UP]
            found[:, odd, :3] -= np.einsum("spi,pij->spj", found[:, odd, 7:], axes)
        to_cut &= ~(tabulated if placing == "rough" else is_sure & (steps % _HEEL_STEPS != 0))
    if to_cut.any():
        numbers, cases = to_cut.nonzero()
        found[to_cut] = _cut(
            solids, numbers, frames[cases], volumes[to_cut], found[to_cut, 3:6], placing
        )
    return found[..., :3], found[..., 3:6], found[..., 6:]


def _cut(
    solids: Sequence[Solid],
    numbers: Integers,
    frames: Floats,
    volumes: Floats,
    through: Floats,
    placing: Placing,
) -> Floats:
    """The three results of `liquids_in` side by side, as [row, 9], from the tanks themselves."""
    # A loading's two sides are alike when upright, and are cut once.
    new = np.ones(len(numbers), dtype=bool)
    new[1:] = (np.diff(numbers) != 0) | (np.diff(volumes) != 0)
    new[1:] |= (frames[1:, UP] != frames[:-1, UP]).any(axis=1)
    # GM depends on the upright surface's inertia, which is read at the last cut.
    looseness = np.where(frames[new, ACROSS, 2] != 0, LOOSENESS[placing], 1.0)
    cut = fill_each(solids, numbers[new], frames[new], volumes[new], through[new], looseness)
    moments = cut.volume[:, None] * cut.centroid
    return np.hstack([moments, cut.surface_centroid, cut.inertia])[new.cumsum() - 1]


class _Table:
    """One tank's cuts. A series of levels is added when its heel and pitch are first asked for."""

    def __init__(self, solid: Solid) -> None:
        # Between connected tanks, the surface can leap from one to the other unseen by the cuts.
        self._is_one_body = len(bodies(solid.mesh)) == 1
        # [heel, pitch], in steps from the least: the number of the series, or −1.
        self._series = np.full((2 * _HEEL_STEPS + 1, 2 * _PITCH_STEPS + 1), -1, dtype=np.int32)
        # [cut]: twice the number of its series, plus the share of the tank that is filled.
        self._keys = np.zeros(0)
        # [cut, 12]: the moment, the surface's centroid, its inertias, and the moment's rate with
        # the steps of pitch. Rows are kept spare, so that it is seldom copied as it grows.
        self._cuts = np.zeros((0, 12))

    def read(
        self, solid: Solid, heels: Floats, pitches: Floats, volumes: Floats
    ) -> tuple[Floats, Flags]:
        """The three results of `liquids_in` as [case, 9], and which are sure. Angles are in steps.

        Between two levels, the moment M follows the cubic whose slope dM/dV at each is the
        surface's centroid. At a share t of the way between two pitches, with M′ its rate,

            M = (1 − t)·M₀ + t·M₁ + t·(1 − t)·(M′₀ − M′₁) / 2,

        which is exact for a parabola. The surface's centroid and inertias follow straight lines.
        """
        lower = np.floor(pitches)
        onward = pitches - lower
        places = (heels + _HEEL_STEPS) * self._series.shape[1] + lower + _PITCH_STEPS
        # Until the weights are made, arrays are [lower then upper pitch, case].
        series = self._series_at(solid, places.astype(np.intp) + np.array([[0], [1]]))
        keys = 2 * series + np.minimum(volumes / solid.volume, 1)
        first = series * len(_LEVELS)
        below = (self._keys.searchsorted(keys) - 1).clip(first, first + len(_LEVELS) - 2)
        start = self._keys.take(below)
        span = self._keys.take(below + 1) - start
        share = ratio(keys - start, span).clip(0, 1)
        rest = 1 - share
        of_pitch = np.array([1 - onward, onward])
        bend = onward * (1 - onward) * np.array([[0.5], [-0.5]])
        of_slope = of_pitch * share * rest * span * solid.volume
        of_lower = of_pitch * rest**2 * (1 + 2 * share)
        # [sum, lower then upper level, lower then upper pitch, case]
        weights = np.array(
            [
                [of_pitch * rest, of_pitch * share],  # a straight line
                [of_lower, of_pitch - of_lower],  # the cubic's values
                [of_slope * rest, -of_slope * share],  # its slopes
                [bend * rest, bend * share],  # the parabola's slopes
            ]
        )
        cuts = self._cuts.take(np.concatenate([below, below + 1]).T, axis=0)
        sums = np.ascontiguousarray(weights.reshape(4, 4, -1).transpose(2, 0, 1)) @ cuts
        found = sums[:, 0, :9]
        found[:, :3] = sums[:, 1, :3] + sums[:, 2, 3:6] + sums[:, 3, 9:]
        inertias = cuts[..., 8].T.copy()
        return found, self._is_one_body & (np.ptp(inertias, axis=0) <= _SUDDEN * solid.volume)

    def _series_at(self, solid: Solid, places: Integers) -> Integers:
        """The number of the series at each place in the flattened `_series`."""
        missing = np.unique(places[self._series.take(places) < 0])
        if len(missing):
            numbers = len(self._keys) // len(_LEVELS) + np.arange(len(missing))
            heels, pitches = np.divmod(missing, self._series.shape[1])
            frames = water_frames(
                (heels - _HEEL_STEPS) * _HEEL_STEP, (pitches - _PITCH_STEPS) * _PITCH_STEP
            )
            shares, cuts = _cut_at_levels(solid, frames)
            used = len(self._keys)
            self._keys = np.append(self._keys, 2 * numbers[:, None] + shares)
            if len(self._keys) > len(self._cuts):
                self._cuts = np.vstack([self._cuts[:used], np.empty((len(self._keys), 12))])
            self._cuts[used : len(self._keys)] = cuts
            self._series.put(missing, numbers)
        return self._series.take(places).astype(np.intp)


def _cut_at_levels(solid: Solid, frames: Floats) -> tuple[Floats, Floats]:
    """The share of the tank that is filled, as [frame, level], and the rows of `_Table._cuts`.

    A pitch δθ moves the moment by −δθ times the surface's longitudinal inertia along, and its
    product of inertia across.
    """
    heights = frames[:, UP] @ solid.mesh.vertices.T
    levels = heights.min(axis=1, keepdims=True) + np.ptp(heights, axis=1, keepdims=True) * _LEVELS
    frames = frames.repeat(len(_LEVELS), axis=0)
    cut = immerse(solid, frames, levels.ravel())
    rates = -_PITCH_STEP * np.einsum("pi,pij->pj", cut.inertia[:, :UP], frames[:, :UP])
    moments = cut.volume[:, None] * cut.centroid
    # Rounding must not make the shares fall where the level rises between two separate bodies.
    shares = np.maximum.accumulate(cut.volume.reshape(levels.shape) / solid.volume, axis=1)
    return shares, np.hstack([moments, cut.surface_centroid, cut.inertia, rates])


_TABLES = WeakKeyDictionary[Solid, _Table]()
