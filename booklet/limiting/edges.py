"""Finding where a criterion's margin changes sign as G rises. Heights are in metres."""

from collections.abc import Callable

import numpy as np

from booklet.basics.arrays import Flags, Floats, Integers

# A root is trusted if it is known to within this share of its bracket.
_SMOOTH = 0.15
# A batch of fewer trials than this takes hardly less time, so small batches are filled up.
_TRIALS_AT_ONCE = 256

# One criterion's margins, [curve, trial], for some curves with G at heights [curve, trial].
Margins = Callable[[Integers, Floats], Floats]


def scanned_interval(
    margins: Margins,
    heights: Floats,
    passes_to: Floats,
    precision: float,
    enough: Floats,
    crests: int,
) -> tuple[Floats, Floats]:
    """The top and the bottom of the longest passing run among `heights`, which is [curve, step].

    The other arguments are as for `search.passing_intervals`.
    """
    margin, passes = _scanned(margins, heights, passes_to, enough)
    first, last = _longest_run(passes)
    every = np.arange(len(last))
    last_step = heights.shape[1] - 1
    failing = heights[every, np.minimum(last + 1, last_step)]
    enough = np.minimum(enough, failing.reshape(-1, crests).min(axis=1).repeat(crests))
    top = np.full(len(last), np.nan)
    bottom = np.full(len(last), np.nan)
    for edge, inside, step, rows, most in (
        (top, last, 1, every[last >= 0], enough),
        (bottom, first, -1, every[(last >= 0) & (first > 0)], np.full(len(last), np.inf)),
    ):
        # The passing step, the failing one, and the next beyond each.
        steps = (inside[rows, None] + step * np.array([0, 1, -1, 2])).clip(0, last_step)
        four = rows[:, None], steps
        edge[rows] = _edge(margins, rows, heights[four], margin[four], precision, most[rows])
    return top, bottom


def _scanned(
    margins: Margins, heights: Floats, passes_to: Floats, enough: Floats
) -> tuple[Floats, Flags]:
    """The margin at each height that had to be tried, and whether each height passes.

    A curve that is known to pass up to some height is tried from the step under that, and upward
    until it fails or reaches `enough`. If it fails there after all, every step is tried.
    """
    every = np.arange(len(heights))
    if np.isnan(passes_to).all():
        margin = margins(every, heights)
        return margin, margin >= 0
    steps = np.arange(heights.shape[1])
    start = (heights <= passes_to[:, None]).sum(axis=1) - 1
    margin = np.full(heights.shape, np.nan)
    is_tried = np.zeros(heights.shape, dtype=bool)
    is_needed = np.c_[every >= 0, heights[:, :-1] < enough[:, None]]
    wanted = (steps >= start[:, None]) & (steps <= start[:, None] + 2) & is_needed
    wanted[start < 0] = True
    while wanted.any():
        rows, _ = wanted.nonzero()
        margin[wanted] = margins(rows, heights[wanted][:, None])[:, 0]
        is_tried |= wanted
        start = np.where(margin[every, start] >= 0, start, -1)
        is_climbing = (is_tried & ~(margin >= 0)).sum(axis=1) == 0
        reach = is_tried.sum(axis=1) * 2 + start
        wanted = is_climbing[:, None] & (steps > start[:, None]) & (steps < reach[:, None])
        wanted = ((wanted & is_needed) | (start < 0)[:, None]) & ~is_tried
    return margin, (margin >= 0) | (steps < start[:, None])


def _longest_run(passes: Flags) -> tuple[Integers, Integers]:
    """The first and last index of each row's longest run; the last is -1 where there is none."""
    index = np.arange(passes.shape[1])
    lengths = index - np.maximum.accumulate(np.where(passes, -1, index), axis=1)
    last = lengths.argmax(axis=1)
    return last - lengths.max(axis=1) + 1, np.where(passes.any(axis=1), last, -1)


def _edge(
    margins: Margins,
    rows: Integers,
    known: Floats,
    margin: Floats,
    precision: float,
    enough: Floats,
) -> Floats:
    """Narrow each bracket on KG to `precision`, and return its passing end, which is the safe one.

    `known` is [row, 4]: a KG that passes, one that fails, and the next beyond each. `margin` holds
    the criterion's margin at each, and `margins(rows, KGs)` gives it at others. A row is left as
    soon as it passes at `enough`.

    Most margins are smooth in KG, so a trial either side of the estimated root soon ends the
    search. Where a margin jumps or bends sharply, evenly spaced trials close the bracket instead.
    """
    is_slow = np.zeros(len(rows), dtype=bool)
    while True:
        # A vast KG has fewer decimals than the precision asks for.
        closed = np.maximum(precision, 64 * np.spacing(known[:, 0]))
        is_open = np.abs(known[:, 1] - known[:, 0]) > closed
        (wide,) = (is_open & (known[:, 0] < enough)).nonzero()
        if not len(wide):
            return known[:, 0]
        passing = known[wide, 0]
        width = known[wide, 1] - passing
        at = margin[wide].T
        root, doubt = _root_share((known[wide, 2:].T - passing) / width, at)
        reach = doubt + closed[wide] / 50 / np.abs(width)
        is_smooth = (doubt < _SMOOTH) & ~is_slow[wide]
        parts = _TRIALS_AT_ONCE // len(wide)
        shares = np.empty((len(wide), max(parts, 1) + 3))
        shares[:, 2:] = np.linspace(0, 1, max(parts, 1) + 1)
        shares[:, 0] = np.where(is_smooth, root - reach, 1 / 3)
        shares[:, 1] = np.where(is_smooth, root + reach, 2 / 3)
        trials = passing[:, None] + np.sort(shares.clip(0, 1), axis=1) * width[:, None]
        found = np.column_stack([at[0], margins(rows[wide], trials[:, 1:-1]), at[1]])
        # With the outer two beside them, the new bracket always has a KG beyond each end.
        first = (found >= 0).argmin(axis=1)
        trials = np.column_stack([known[wide, 2], trials, known[wide, 3]])
        found = np.column_stack([at[2], found, at[3]])
        four = np.arange(len(wide))[:, None], first[:, None] + np.array([0, 1, -1, 2])
        known[wide] = trials[four]
        margin[wide] = found[four]
        is_slow[wide] = np.abs(known[wide, 1] - known[wide, 0]) > 0.7 * np.abs(width)


def _root_share(beyond: Floats, margins: Floats) -> tuple[Floats, Floats]:
    """Estimate where the margin is zero, as a share s of the bracket, and that estimate's error.

    `margins` is [4, row], at s = 0, 1 and the two shares `beyond`. Through the first two and either
    other goes a parabola, m(s) = m(0) + slope·s + bend·s·(s - 1). The root lies about half way
    between those of the two parabolas. Where only one is known, its step from the secant's root is
    the error. The estimate only places trials, so it affects the speed and not the safety.
    """
    with np.errstate(all="ignore"):
        slope = margins[1] - margins[0]
        secant = -margins[0] / slope
        bend = ((margins[2:] - margins[0]) / beyond - slope) / (beyond - 1)
        linear = slope - bend
        radical = np.copysign(np.sqrt(linear**2 - 4 * bend * margins[0]), slope)
        roots = -2 * margins[0] / (linear + radical)
        least, greatest = np.fmin(*roots), np.fmax(*roots)
        doubt = np.where(
            np.isnan(roots).any(axis=0), np.abs(least - secant), (greatest - least) / 2
        )
        return (least + greatest) / 2, doubt
