"""At each displacement, a figure that the sheet's moment exceeds in every loading that fails.

A loading has the weight Δ, the lengthwise moment X, the true moment Z about the keel, the sheet's
moment B, and its highest tier a share t of the way through a `StackCase`. It fails if Z is over the
limiting moment G(Δ, X, t). Then for any multipliers λ ≥ 0, ν and σ,

    B ≥ (B − λZ − νX − σt) + λG + νX + σt ≥ H(Δ) + λG + νX + σt.

H(Δ) is the least that the bracket can be at that displacement. The bracket is a sum over the loads,
so H is found by loading the cheapest tonnes first. G is straight along each side of a cell of the
limit's grid, so the rest is least at a corner. Each cell takes the best of many multipliers, and
the bound is that of the lowest cell. Any multipliers give a true bound: better ones only raise it.

λ is at most 1, so raising an unlisted weight, which adds alike to B and Z, never lowers the bound.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from booklet.basics.arrays import Floats, Integers, floats
from booklet.model.load import Load
from booklet.pencil.listed_limit import ListedLimit, along
from booklet.pencil.moments import Moments
from booklet.pencil.stacks import StackCase
from booklet.surface.model import NO_LIMIT

_WEIGHTS = (0.0, 0.25, 0.5, 0.7, 0.87, 1.0)  # λ
# ν is tried at these sizes either way, which shut out the cells that no loading reaches, and at
# these quantiles of the limit's own slope.
_STEEP = floats([0.02, 0.05, 0.1, 0.17, 0.25, 0.4, 0.6, 1, 1.5, 2.5, 4, 15, 100])
_TRIM_QUANTILES = np.linspace(0.01, 0.99, 45)
_STACK_MULTIPLIERS = 7
# The two ends of each interval along an axis.
_SIDES = np.s_[:-1], np.s_[1:]


@dataclass(frozen=True, eq=False)
class Loadings:
    """Every loading that the pencil sheet could be worked for."""

    lightship: Load
    loads: Sequence[Moments]
    cases: Sequence[StackCase]


def least_failing(
    loadings: Loadings,
    limit: ListedLimit,
    kg_max: Floats,
    keeps_trim: bool,
    weights: Sequence[float] = _WEIGHTS,
) -> Floats:
    """The bound at each of the limit's rows. Straight lines between them hold too.

    `kg_max` is [table, stack, row, column], and the bound is [table, row]. The tables share the
    multipliers that suit the first. Unless a rule `keeps_trim`, an LCG beyond the columns fails at
    any height. The bound is infinite where there is no loading.
    """
    masses = limit.masses
    lcg = limit.lcg
    trims = _trim_multipliers(kg_max[0], lcg)
    if not keeps_trim:
        far = 100 * np.ptp(lcg)
        lcg = np.c_[lcg[:, 0] - far, lcg, lcg[:, -1] + far]
        kg_max = np.pad(kg_max, [(0, 0), (0, 0), (0, 0), (1, 1)], constant_values=NO_LIMIT)
    pairs = floats(list(product(weights, trims)))
    segments = [_segments(load, pairs) for load in loadings.loads]
    ends = np.full((len(kg_max), 2, len(masses) - 1), np.inf)
    for case in loadings.cases:
        lightest, heaviest = _reach(loadings, case)
        (reached,) = np.nonzero((masses[1:] >= lightest) & (masses[:-1] <= heaviest))
        if not len(reached):
            continue
        rows = np.r_[reached, reached[-1] + 1]
        own = masses[rows]
        limits = along(limit.stacks, kg_max[:, :, rows], floats(case.stacks), 1) * own[:, None]
        found = _by_cell(loadings, case, pairs, segments, own, lcg[rows], limits)
        ends[..., reached] = np.minimum(ends[..., reached], found)
    return floats([np.minimum(np.r_[one[0], np.inf], np.r_[np.inf, one[1]]) for one in ends])


def least_of(loadings: Loadings, masses: Floats, weight: float = 0, trim: float = 0) -> Floats:
    """The least B − λZ − νX of any loading at each displacement, whatever stands on deck."""
    pairs = floats([(weight, trim)])
    segments = [_segments(load, pairs) for load in loadings.loads]
    anything = StackCase({}, None, (0, 0))
    return _cheapest(loadings, anything, pairs, segments, np.zeros((1, 1)), masses)[:, 0, 0]


def _reach(loadings: Loadings, case: StackCase) -> Floats:
    """The least and the greatest displacement of the case's loadings."""
    spans = (
        np.clip(case.masses.get(n, (0, np.inf)), *x.masses[[0, -1]])
        for n, x in enumerate(loadings.loads)
    )
    return loadings.lightship.capacity + floats(sum(spans)) + [-1e-9, 1e-9]


def _trim_multipliers(kg_max: Floats, lcg: Floats) -> Floats:
    slopes = np.diff(kg_max) / np.diff(lcg)
    usual = slopes[np.abs(slopes) < _STEEP[-3]]
    quantiles = np.quantile(-usual, _TRIM_QUANTILES) if usual.size else []
    return np.unique(np.round(np.r_[0, _STEEP, -_STEEP, quantiles], 3))


@dataclass(frozen=True, eq=False)
class _Segments:
    """The highest line that curves upward and is nowhere above a load's part of the bracket."""

    least: float  # the load's weight at its start
    start: Floats  # [multipliers]
    widths: Floats  # [segment]
    slopes: Floats  # [multipliers, segment]


def _segments(load: Moments, pairs: Floats) -> _Segments:
    """A segment's slope is the greatest, over points before it, of the least chord across it."""
    weight, trim = pairs.T[..., None, None]
    costs = (load.counted - weight * load.vertical - trim * load.lengthwise).min(axis=1)
    runs = load.masses[1:] - load.masses[:-1, None]
    chords = (costs[:, None, 1:] - costs[:, :-1, None]) / np.where(runs > 0, runs, 1)
    least = np.minimum.accumulate(chords[..., ::-1], axis=2)[..., ::-1]
    slopes = np.where(runs > 0, least, -np.inf).max(axis=1, initial=-np.inf)
    return _Segments(load.masses[0], costs[:, 0], np.diff(load.masses), slopes)


def _by_cell(
    loadings: Loadings,
    case: StackCase,
    pairs: Floats,
    segments: Sequence[_Segments],
    masses: Floats,
    lcg: Floats,
    limits: Floats,
) -> Floats:
    """The bound for one case, as [table, lighter then heavier end, interval between `masses`].

    `limits` are G at t = 0 and at t = 1, as [table, t, row, column]. A cell's σ is λ × its own drop
    in G between them. H is a least of straight lines in σ, so between two σ it is over their chord.
    """
    first, last = limits[0]
    drop = np.where((first > 0) & (last > 0), first - last, 0)
    least, greatest = np.quantile(drop, [0.03, 0.97])
    drops = np.unique(np.linspace(least, greatest, _STACK_MULTIPLIERS).round(3))
    weight = pairs[:, 0]
    places = np.r_[masses, (masses[:-1] + masses[1:]) / 2]
    cheapest = _cheapest(loadings, case, pairs, segments, np.outer(drops, weight), places)
    at_rows, between = np.split(cheapest, [len(masses)])
    # H curves upward with Δ, so it lies under its chord by at most twice what it does half way.
    sag = at_rows[:-1] + at_rows[1:] - 2 * between
    own = (drop[:-1, :-1] + drop[:-1, 1:] + drop[1:, :-1] + drop[1:, 1:]) / 4
    own = own.clip(drops[0], drops[-1])
    shares = along(drops, np.eye(len(drops)), own)
    # Every figure of a corner is the product of its factors (G, X, its shares of each σ) and the
    # multipliers' terms (λ, ν, H at each σ). The factors are [table, end, side, interval, cell, …].
    lengthwise = lcg * masses[:, None]
    factors = np.empty((len(limits), 2, 2, *own.shape, 2 + len(drops)))
    for (end, rows), (side, columns) in product(enumerate(_SIDES), repeat=2):
        at_first, at_last = limits[:, :, rows, columns].swapaxes(0, 1)
        factors[:, end, side, ..., 0] = np.minimum(at_first, at_last + own)
        factors[:, end, side, ..., 1] = lengthwise[rows, columns]
    factors[..., 2:] = shares
    terms = np.empty((2, len(sag), 2 + len(drops), len(pairs)))
    terms[:, :, :2] = pairs.T
    terms[:, :, 2:] = [at_rows[rows] - sag for rows in _SIDES]
    best = _best_multipliers(factors, terms, np.diff(masses) * loadings.lightship.kg)
    chosen = terms[:, np.arange(len(sag))[:, None], :, best]
    return floats(np.einsum("tesick,ticek->tesic", factors, chosen).min(axis=(2, 4)))


def _best_multipliers(factors: Floats, terms: Floats, rises: Floats) -> Integers:
    """Their number for each [table, interval, cell]: those that raise its lowest corner most.

    The lighter end of each interval is counted higher by its rise, to compare it with the heavier.
    Any multipliers give a true bound, so single precision is enough to choose them.
    """
    best = []
    for interval, rise in enumerate(rises.tolist()):
        own = factors[:, :, :, interval].astype(np.float32)
        corners = own @ terms[:, None, interval].astype(np.float32)
        lighter, heavier = np.minimum(corners[:, :, 0], corners[:, :, 1]).swapaxes(0, 1)
        best.append(np.minimum(lighter + rise, heavier).argmax(axis=2))
    return np.stack(best, axis=1)


def _cheapest(
    loadings: Loadings,
    case: StackCase,
    pairs: Floats,
    segments: Sequence[_Segments],
    drops: Floats,
    masses: Floats,
) -> Floats:
    """H as [displacement, σ, pair].

    `drops` is [σ, pair], for the `pairs` of λ and ν. Beyond the case's reach H runs straight on,
    so that it still curves upward.
    """
    light = loadings.lightship
    own = list(segments)
    for number, span in case.masses.items():
        own[number] = _segments(loadings.loads[number].between(*span), pairs)
    weight, trim = pairs.T
    start = light.capacity * ((1 - weight) * light.kg - trim * light.lcg)
    start = start + sum(one.start for one in own)
    lightest = light.capacity + sum(one.least for one in own)
    reach = sum(one.widths.sum() for one in own)
    # Only the leader's slopes depend on σ, so the other loads' segments are sorted just once.
    leader = _Segments(0.0, start, np.zeros(0), np.zeros((len(pairs), 0)))
    per_tonne = np.zeros(drops.shape)
    if case.leader is not None:
        first, last = case.masses[case.leader]
        leader = own.pop(case.leader)
        per_tonne = drops / (last - first)
        start = start - per_tonne * (leader.least - first)
    leading = leader.slopes - per_tonne[..., None]
    others = np.hstack([np.zeros((len(pairs), 0)), *(one.slopes for one in own)])
    order = others.argsort(axis=1)
    others = np.take_along_axis(others, order, axis=1)
    widths = np.concatenate([[], *(one.widths for one in own)])[order]
    places = np.pad(widths.cumsum(axis=1), [(0, 0), (1, 0)])
    values = np.pad((widths * others).cumsum(axis=1), [(0, 0), (1, 0)])

    added = masses - lightest
    left = np.tile(added.clip(0, reach), (*drops.shape, 1))
    found = np.zeros(left.shape) + start[..., None]
    for width, slopes in zip(leader.widths, np.moveaxis(leading, 2, 0), strict=True):
        # The leader's segment is loaded once all the cheaper tonnes of the other loads are.
        cheaper = places[np.arange(len(pairs)), (others < slopes[..., None]).sum(axis=2)]
        taken = (left - cheaper[..., None]).clip(0, width)
        found += taken * slopes[..., None]
        left -= taken
    for pair, line in enumerate(zip(places, values, strict=True)):
        found[:, pair] += np.interp(left[:, pair], *line)
    if others.size or leading.size:
        least = np.minimum(others.min(axis=1, initial=np.inf), leading.min(axis=2, initial=np.inf))
        most = np.maximum(others.max(axis=1, initial=-np.inf), leading.max(axis=2, initial=-np.inf))
        is_under = added < 0
        is_over = added > reach
        found[..., is_under] += least[..., None] * added[is_under]
        found[..., is_over] += most[..., None] * (added[is_over] - reach)
    return np.ascontiguousarray(np.moveaxis(found, 2, 0))
