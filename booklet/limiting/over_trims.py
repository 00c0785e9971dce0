"""Each displacement solved over the range of trim, with the dips between trims followed."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from booklet.basics.arrays import Flags, Floats, Integers, floats, join, take
from booklet.limiting.cases import CaseLimits, Cases, solve_cases
from booklet.limiting.envelope import LimitEnvelope

# A dip between trims is followed until less than this could remain, in metres.
_DIP = 2e-4
_MOST_DIP_ROUNDS = 4


@dataclass(frozen=True, eq=False)
class OverTrims:
    """The cases solved so far at one displacement, and their limits."""

    displacement: float
    trim_range_ends: Floats  # [trim range, 2], on the envelope's axis
    trims_or_lcgs: Floats  # [case], on the same axis
    cases: Cases
    found: CaseLimits
    kg_max_beyond_trims: Floats  # [extra case, criterion]: see `_with_liquids_run`

    def within(self, ends: Floats) -> Flags:
        """Which cases lie in a trim range. One that is out of reach takes the nearest cases."""
        tried = self.trims_or_lcgs
        first, last = np.clip(ends, tried.min(), tried.max())
        return (tried >= first - 1e-6) & (tried <= last + 1e-6)

    def expected(self, trims_or_lcgs: Floats) -> Floats:
        """The lowest limit at other trims, on straight lines between those tried."""
        tried, numbers = np.unique(self.trims_or_lcgs, return_inverse=True)
        lowest = np.full(len(tried), np.nan)
        np.fmin.at(lowest, numbers, np.fmin.reduce(self.found.kg_max, axis=1))
        return np.interp(trims_or_lcgs, tried, np.nan_to_num(lowest))


def first_tries(
    envelope: LimitEnvelope, displacements: Floats, known: Collection[OverTrims] = ()
) -> list[OverTrims]:
    """Solve at evenly spread trims. These are not safe until their dips have been followed.

    Displacements that are `known` already show the search where to start.
    """
    rows, trims_or_lcgs, cases = _cases_for(
        envelope, displacements, envelope.first_trims_or_lcgs(displacements)
    )
    at_ends, beyond = _with_liquids_run(envelope, trims_or_lcgs, cases)
    beyond_rows = rows[at_ends]
    expected = None
    if known:
        expected = _expected(known, trims_or_lcgs, cases)
        expected = np.r_[expected, expected[at_ends]]
    found = solve_cases(envelope.rulebook, join([cases, beyond]), expected)
    kg_max_beyond_trims = np.nan_to_num(found.kg_max[len(rows) :])
    trim_range_ends = envelope.trim_range_ends(displacements)
    solved = []
    for row, mass in enumerate(displacements.tolist()):
        own = np.flatnonzero(rows == row)
        solved.append(
            OverTrims(
                displacement=mass,
                trim_range_ends=trim_range_ends[row],
                trims_or_lcgs=trims_or_lcgs[own],
                cases=take(cases, own),
                found=take(found, own),
                kg_max_beyond_trims=kg_max_beyond_trims[beyond_rows == row],
            )
        )
    return solved


def following_dips(envelope: LimitEnvelope, tried: Sequence[OverTrims]) -> list[OverTrims]:
    """Add cases wherever the limit may dip between those tried, for a few rounds."""
    solved = list(tried)
    going = list(range(len(tried)))
    for _ in range(_MOST_DIP_ROUNDS):
        fresh = {number: _possible_dips(solved[number]) for number in going}
        going = [number for number in going if len(fresh[number])]
        if not going:
            break
        masses = floats([solved[number].displacement for number in going])
        rows, trims_or_lcgs, cases = _cases_for(
            envelope, masses, [fresh[number] for number in going]
        )
        found = solve_cases(envelope.rulebook, cases, _expected(solved, trims_or_lcgs, cases))
        for row, number in enumerate(going):
            one = solved[number]
            own = rows == row
            solved[number] = replace(
                one,
                trims_or_lcgs=np.r_[one.trims_or_lcgs, trims_or_lcgs[own]],
                cases=join([one.cases, take(cases, own)]),
                found=join([one.found, take(found, own)]),
            )
    return solved


def _expected(known: Collection[OverTrims], trims_or_lcgs: Floats, cases: Cases) -> Floats:
    """Each case's lowest limit, on a straight line between the known displacements beside it."""
    rising = sorted(known, key=lambda one: one.displacement)
    masses = [one.displacement for one in rising]
    limits = np.zeros(len(cases.side))
    for one, marks in zip(rising, np.eye(len(rising)), strict=True):
        shares = np.interp(cases.displacement, masses, marks)
        if shares.any():
            limits += shares * one.expected(trims_or_lcgs)
    return limits


def _cases_for(
    envelope: LimitEnvelope, displacements: Floats, by_displacement: list[Floats]
) -> tuple[Integers, Floats, Cases]:
    """For each case: the index of its displacement, its trim or LCG, and the case itself."""
    rows = np.repeat(np.arange(len(by_displacement)), [len(own) for own in by_displacement])
    trims_or_lcgs = np.concatenate(by_displacement)
    cases, pair = envelope.cases(displacements[rows], trims_or_lcgs)
    return rows[pair], trims_or_lcgs[pair], cases


def _with_liquids_run(
    envelope: LimitEnvelope, trims_or_lcgs: Floats, cases: Cases
) -> tuple[Integers, Cases]:
    """Extra cases beyond each end of the given trims, and the number of the case at that end.

    Heeling can run the liquids further fore and aft than the sheet's range of LCG allows for. So G
    is moved outward from each end by that further moment / Δ, and what this costs goes into the
    free-surface allowance. There are no such cases on an `LcgAxis`, whose ends include the whole
    run, nor for a per-tank sheet, whose range of LCG is narrowed by all of it.
    """
    trims = envelope.trims
    further = np.maximum(
        np.subtract(envelope.liquid_trimming_moments, envelope.lcg_range_moments), 0
    )
    if trims is None or not further.any():
        return np.zeros(0, dtype=np.intp), take(cases, np.s_[:0])
    ends = [np.flatnonzero(np.isclose(trims_or_lcgs, trim)) for trim in (trims[-1], trims[0])]
    beyond = take(cases, np.concatenate(ends))
    moments = np.repeat(further * [-1, 1], [len(end) for end in ends])
    beyond.lcg_at_keel[:] += moments / beyond.displacement
    return np.concatenate(ends), beyond


def _possible_dips(one: OverTrims) -> Floats:
    parts = [np.ones(len(one.trims_or_lcgs), dtype=bool), *map(one.within, one.trim_range_ends)]
    dips = [_dips(one.trims_or_lcgs[part], one.found.kg_max[part]) for part in parts]
    return np.unique(np.concatenate(dips))


def _dips(trims_or_lcgs: Floats, kg_max: Floats) -> Floats:
    """The trims or LCGs at which a limit may be lower than at any tried.

    `trims_or_lcgs` is [case] and `kg_max` is [case, criterion]. Through each three neighbours goes
    a parabola, KG = KG₁ + slope·d + bend·d², where d is the distance from the middle one. Its
    lowest point, at d = -slope / (2·bend), is tried if it lies between them and more than `_DIP`
    under that criterion's lowest so far. A governing limit that is lowest at an inner case may
    have a sharp dip beside it, which no parabola shows, so the gaps on both sides are halved too.
    """
    tried, numbers = np.unique(trims_or_lcgs, return_inverse=True)
    if len(tried) < 3 or np.isnan(kg_max).any():
        return np.zeros(0)
    lowest = np.array([kg_max[numbers == number].min(axis=0) for number in range(len(tried))])
    gaps = np.diff(tried)[:, None]
    slopes = np.diff(lowest, axis=0) / gaps
    bend = np.diff(slopes, axis=0) / (gaps[:-1] + gaps[1:])
    slope = slopes[:-1] + bend * gaps[:-1]
    offset = -slope / (2 * np.where(bend > 0, bend, np.inf))
    inside = (bend > 0) & (offset > -gaps[:-1]) & (offset < gaps[1:])
    deeper = inside & (lowest[1:-1] + slope * offset / 2 < lowest.min(axis=0) - _DIP)
    wanted = list((tried[1:-1, None] + offset)[deeper])
    governing = lowest.min(axis=1)
    at = int(governing.argmin())
    if 0 < at < len(tried) - 1 and governing[[at - 1, at + 1]].max() > governing[at] + 10 * _DIP:
        wanted += [tried[at - 1 : at + 1].mean(), tried[at : at + 2].mean()]
    fresh: list[float] = []
    for trim_or_lcg in wanted:
        if np.abs(np.r_[tried, fresh] - trim_or_lcg).min() > (tried[-1] - tried[0]) / 200:
            fresh.append(trim_or_lcg)
    return np.array(fresh)
