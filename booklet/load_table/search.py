"""Searching each cell for its worst loadings, and for the deck load that they all allow.

The search uses the calculating sheet, which is fast and errs to the safe side. It starts from the
corners of a cell that lie furthest in weight, trim and height, and from the worst of those it moves
one load at a time. The worst fill of a tank is rarely its top or its bottom, so it tries between.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from booklet.basics.arrays import Floats, Integers, floats
from booklet.load_table.cells import Batch, Cells
from booklet.load_table.margins import AFT, DEEP, DISPLACEMENT, FORWARD, HIGH, LCG, LOW, Margins

# The limit against which each of a cell's worst loadings is sought. The height of G has four: the
# light and the heavy loadings, each trimmed aft and forward, since it can dip at any of those.
LIMITS = np.array([HIGH, HIGH, HIGH, HIGH, DEEP, AFT, FORWARD, LOW])
# A tank this near to empty or to full is slack.
_HAIR = 1e-4
_TRIED = floats([0, _HAIR, 0.25, 0.5, 0.75, 1 - _HAIR, 1])
_NUDGES = floats([-0.12, -0.05, 0.05, 0.12])
# Weights on x / L and on z / T, by which loads are ranked to give the corners.
_DIRECTIONS = (1, 0), (-1, 0), (0, 1), (3, 1), (-3, 1), (0, -1)
_CORNERS_EACH_WAY = 7
_RANDOM_STARTS = 12
_MOST_SWEEPS = 4
# In metres. A move must cost the first of these to count. A start that has the second to spare, as
# a share of the draught, is too far from its limit to be worth moving.
_WORTH_A_MOVE = 1e-4
_AMPLE = 0.15
# In metres: loadings with margins this close are taken to be the same one.
_ALIKE = 5e-4
_HALVINGS = 7
# Passing is not always monotone in load, so the deck load is tried at so many steps on the way up.
_STEPS_UP = 8


@dataclass(frozen=True, eq=False)
class Search:
    """A figure is a cell's deck load in tonnes, and is NaN where the cell permits nothing."""

    margins: Margins
    cells: Cells
    # [cell], in metres: how much higher than the sheet the full calculation lets G be there.
    credits: Floats | None = None
    # [cell, point, coordinate]: the worst points of an earlier search, which serve as more starts.
    known: Floats | None = None

    def estimates(self) -> Floats:
        """Each cell's figure by its starting points alone. It is quick, and may be too high."""
        every = np.arange(len(self.cells))
        return self._most(every, self._starts_for(every), self.cells.greatest_deck_loads(), 1)

    def settled(
        self, figures: Floats, rounded: Callable[[Floats], Floats]
    ) -> tuple[Floats, Floats]:
        """Lower the figures until no loading is found to fail.

        Returns them, and the worst loadings as points: [cell, one for each of LIMITS, coordinate].
        """
        figures = rounded(figures)
        worst = np.zeros((len(figures), len(LIMITS), self.cells.dimensions))
        unsettled = np.flatnonzero(np.isfinite(figures))
        worst[unsettled] = self._worst_starts(unsettled, figures[unsettled])
        while len(unsettled):
            before = figures[unsettled]
            points = worst[unsettled] = self._descended(unsettled, worst[unsettled], before)
            most = self._most(unsettled, points, before, _STEPS_UP)
            # A dip between two steps is at the deck load where the descent found it.
            fails = self._margins(unsettled, points, before).min(axis=2) < 0
            dips = np.where(fails, points[..., -1], np.inf).min(axis=1)
            least = self.cells.least_deck_load
            most = np.minimum(most, least + np.minimum(dips - 1e-6, 1) * (before - least))
            most = np.where(fails.any(axis=1) & (before <= least), np.nan, most)
            figures[unsettled] = np.where(most < before, rounded(most), np.minimum(most, before))
            unsettled = unsettled[figures[unsettled] < before]
        return figures, worst

    def batch(self, cells: Integers, points: Floats, figures: Floats) -> Batch:
        """`points` is [cell, point, coordinate], and the loadings run in that order."""
        count = points.shape[1]
        flat = points.reshape(-1, self.cells.dimensions)
        return self.cells.batch(np.repeat(cells, count), flat, np.repeat(figures, count))

    def starting_also_from(self, cells: Integers, worst: Floats) -> "Search":
        """With the worst points of these cells among their starts, in place of any known before."""
        known = self._starts_for(np.arange(len(self.cells)))[:, : len(LIMITS)]
        known[cells] = worst
        return replace(self, known=known)

    def worst(self, cells: Integers, figures: Floats) -> Floats:
        """The points of these cells that are nearest to each of LIMITS, with these figures."""
        return self._descended(cells, self._worst_starts(cells, figures), figures)

    def tenderest(self, cells: Integers, worst: Floats, figures: Floats, count: int) -> Floats:
        """Of each cell's worst points and its starts, those nearest the limit on KG, once each."""
        points = np.concatenate([worst, self._starts_for(cells)], axis=1)
        spare = self._margins(cells, points, figures)[..., HIGH]
        order = np.argsort(spare, axis=1)
        in_order = np.take_along_axis(spare, order, axis=1)
        is_repeated = np.diff(in_order, axis=1, prepend=-np.inf) < _ALIKE
        chosen = np.take_along_axis(order, np.argsort(is_repeated, axis=1, kind="stable"), axis=1)
        return np.take_along_axis(points, chosen[:, :count, None], axis=1)

    def extremes(self, cells: Integers, figures: Floats) -> Batch:
        """The starting points of these cells, with no deck load and with the most."""
        return self.batch(cells, _at_deck_shares(self._starts_for(cells), floats([0, 1])), figures)

    def _margins(self, cells: Integers, points: Floats, figures: Floats) -> Floats:
        """[cell, point, limit]."""
        found = self.margins.of(self.batch(cells, points, figures))
        found = found.reshape(*points.shape[:2], found.shape[1])
        if self.credits is not None:
            found[..., HIGH] += self.credits[cells, None]
        return found

    def _starts_for(self, cells: Integers) -> Floats:
        starts = np.tile(self._starts, (len(cells), 1, 1))
        return starts if self.known is None else np.hstack([self.known[cells], starts])

    @cached_property
    def _starts(self) -> Floats:
        """[point, coordinate]. A corner has the loads that lie furthest one way, and no others."""
        sheet = self.cells.sheet
        count = len(sheet.items)
        places = np.reshape([(item.lcg, item.kg) for item in sheet.items], (count, 2))
        places = places / [sheet.marks.length_bp, sheet.max_draught]
        is_liquid = np.array([item.is_liquid for item in sheet.items], dtype=bool)
        points = []
        for along, up in _DIRECTIONS:
            ranks = np.argsort(np.argsort(-(places @ [along, up])))
            centres = [along > 0, up >= 0] * len(self.cells.placed)
            for aboard in np.linspace(0, count, _CORNERS_EACH_WAY).round():
                corner = 1.0 * (ranks < aboard)
                slack = np.where(is_liquid, np.clip(corner, _HAIR, 1 - _HAIR), corner)
                points.append(np.r_[slack, centres, 1])
                if up > 0 and not along:
                    points.append(np.r_[np.where(is_liquid, 0.5, corner), centres, 1])
        drawn = np.random.default_rng(0).choice(_TRIED, (_RANDOM_STARTS, self.cells.dimensions))
        return np.vstack([np.unique(points, axis=0), drawn])

    def _worst_starts(self, cells: Integers, figures: Floats) -> Floats:
        points = _at_deck_shares(self._starts_for(cells), floats([0, 1]))
        margins = self._margins(cells, points, figures)[..., LIMITS]
        floating = self.margins.floating(self.batch(cells, points, figures))
        floating = floating.reshape(*points.shape[:2], floating.shape[1])
        # The quarters are drawn among the loadings that have the whole deck load.
        loaded = floating[:, points.shape[1] // 2 :]
        is_beyond = floating > (loaded.min(axis=1) + loaded.max(axis=1))[:, None] / 2
        quarters = 2 * is_beyond[..., DISPLACEMENT] + is_beyond[..., LCG]
        margins[..., :4] += 1e9 * (quarters[..., None] != np.arange(4))
        return np.take_along_axis(points, margins.argmin(axis=1)[..., None], axis=1)

    def _descended(self, cells: Integers, starts: Floats, figures: Floats) -> Floats:
        """Move each point, a coordinate at a time, to where its own limit has least to spare."""
        points = starts.reshape(-1, self.cells.dimensions).copy()
        limits = np.tile(LIMITS, len(cells))
        cells = np.repeat(cells, len(LIMITS))
        figures = np.repeat(figures, len(LIMITS))

        def spare(rows: Integers, tried: Floats) -> Floats:
            found = self._margins(cells[rows], tried, figures[rows])
            return found[np.arange(len(rows)), :, limits[rows]]

        least = spare(np.arange(len(points)), points[:, None])[:, 0]
        rows = np.flatnonzero(least < _AMPLE * self.cells.sheet.max_draught)
        for sweep in range(_MOST_SWEEPS):
            before = least[rows]
            for axis in self._free_axes if len(rows) else ():
                now = points[rows, axis, None]
                values = np.tile(_TRIED, (len(rows), 1))
                # A point that lies inside its range tries its neighbours in place of the far ends.
                is_inside = (now > 0.1) & (now < 0.9)
                ends = [0, 1, -2, -1]
                if sweep:
                    values[:, ends] = np.where(is_inside, now + _NUDGES, values[:, ends])
                tried = np.repeat(points[rows, None], len(_TRIED), axis=1)
                tried[..., axis] = values = values.clip(0, 1)
                found = spare(rows, tried)
                is_worse = found.min(axis=1) < least[rows] - 1e-9
                moved = rows[is_worse]
                points[moved, axis] = values[is_worse, found.argmin(axis=1)[is_worse]]
                least[moved] = found.min(axis=1)[is_worse]
            rows = rows[least[rows] < before - _WORTH_A_MOVE]
        return points.reshape(starts.shape)

    @cached_property
    def _free_axes(self) -> list[int]:
        """Those that can change a loading."""
        cells = self.cells
        is_fixed = np.diff(cells.shares, axis=1).max(axis=(0, 1)) == 0
        is_fixed[[cells.numbers[layer[-1]] for layer in cells.deck.layers]] = True
        return [*np.flatnonzero(~is_fixed).tolist(), *range(len(is_fixed), cells.dimensions)]

    def _most(self, cells: Integers, points: Floats, figures: Floats, steps: int) -> Floats:
        """The deck load, up to each figure, at which the first of a cell's points fails.

        Between the last step that passes and the next, only the points that fail there are tried.
        """
        least = self.cells.least_deck_load
        known = np.nan_to_num(figures, nan=least)
        shares = np.linspace(0, 1, steps + 1)
        margins = self._margins(cells, _at_deck_shares(points, shares), known).min(axis=2)
        fails = ~(margins >= 0).reshape(len(cells), len(shares), points.shape[1])
        passed = np.logical_and.accumulate(~fails.any(axis=2), axis=1).sum(axis=1)
        good = np.where(np.isfinite(figures) & (passed > 0), shares[passed - 1], np.nan)
        at_next = fails[np.arange(len(cells)), np.minimum(passed, steps)]
        rows, numbers = np.nonzero(at_next & (good < 1)[:, None])
        for halving in range(1, _HALVINGS + 1 + 2 * (steps == 1)) if len(rows) else ():
            more = 0.5**halving / steps
            tried = points[rows, numbers]
            tried[:, -1] = good[rows] + more
            passes = self._margins(cells[rows], tried[:, None], known[rows]).min(axis=(1, 2)) >= 0
            is_refused = np.isin(rows, rows[~passes])
            good[rows[~is_refused]] += more
            rows, numbers = np.array([rows, numbers])[:, ~(is_refused & passes)]
        return np.where(good == 1, figures, least + good * (known - least))


def _at_deck_shares(points: Floats, shares: Floats) -> Floats:
    """All of each cell's points at the first share of its figure, then all at the next."""
    each = np.tile(points, (1, len(shares), 1))
    each[..., -1] = np.repeat(shares, points.shape[1])
    return each
