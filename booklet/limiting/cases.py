"""The highest KG for single cases, each confirmed by floating the vessel with G at that height."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from booklet.basics.arrays import Floats, Integers, join, put, ratio, take
from booklet.limiting.rulebook import Rulebook
from booklet.limiting.search import ROUGH_PRECISION, heels_needed, intervals_in, known_to_pass
from booklet.limiting.situations import Situations, Starts, situations_of
from booklet.rules.book import Criterion
from booklet.statics.flotation import are_mirror_images
from booklet.statics.weights import Weights, solid_weights

# G's height changes the trim a little, and so the curve. The search is repeated from its own
# answer until a further pass would move that by less than this, in metres.
_SETTLED = 1e-4
_MOST_PASSES = 12
# In metres: whatever that further pass would do, G must have stood this near to the answer.
_NEAR = 0.05
# In metres. Where a margin jumps, each further decimal place costs two more rounds of trials.
_PRECISION = 2e-6
# The peak of GZ can jump at a limit. G is put this far under it, in metres, to be sure of passing.
_INSIDE = 1e-6
# Up to so many cases, a batch takes hardly longer for being doubled.
_SMALL_BATCH = 60


@dataclass(frozen=True, eq=False)
class Cases:
    """A case is a displacement, a place of G in plan, and a side. Every field is [case]."""

    displacement: Floats  # t
    # LCG = lcg_at_keel + lcg_per_kg·KG, in metres. The slope keeps a given upright trim as G rises.
    lcg_at_keel: Floats
    lcg_per_kg: Floats
    tcg: Floats  # m, positive to port
    side: Floats  # to which the vessel is heeled: 1 for starboard and -1 for port


@dataclass(frozen=True, eq=False)
class CaseLimits:
    """The limits of a batch of cases. Heights and trims are in metres, and angles in degrees."""

    kg_max: Floats  # [case, criterion]; NaN where no KG passes
    kg_min: Floats  # [case, criterion]; NaN there too, and where KG 0 passes
    flooding_angle: Floats  # [case]: the least downflooding angle, under the governing hazard
    flooding_opening: NDArray[np.object_]  # [case]: the name of the opening that sets it, or None
    liquid_heels: Floats  # [case, criterion]: the last heel that it uses, with G at its own limit
    last_solved: Floats  # [case]: the heel past which no intact equilibrium was found
    upright_trim: Floats  # [case]


def weights_for(cases: Cases, kg: Floats) -> Weights:
    """Each case as one solid weight, with G at `kg`, which is [case]."""
    lcg = cases.lcg_at_keel + cases.lcg_per_kg * kg
    return solid_weights(cases.displacement, lcg, cases.tcg, kg)


def heel_cases(
    rulebook: Rulebook, cases: Cases, kg: Floats, starts: Starts | None = None
) -> Situations:
    """The righting curves of each case, with G at `kg`, which is [case]."""
    return situations_of(rulebook, weights_for(cases, kg), cases.side, starts, brief=True)


def solve_cases(rulebook: Rulebook, cases: Cases, expected: Floats | None = None) -> CaseLimits:
    """The interval of KG in which each case passes each criterion.

    The search moves G on a curve that was calculated with G at one height. But that height changes
    the trim a little, so the limit found, L(KG), depends on it, and the true limit solves KG =
    L(KG).

    The first pass has G at the keel. Each later pass puts G where the secant method expects the
    lowest limit to settle. A case is done when |f·(L - KG)| is under 0.1 mm, where f = dL/dKG. The
    criteria that do not govern are not floated at their own limits: they are extrapolated there,
    each with its own f between the first pass and the last. So is the side of a symmetric hull that
    does not govern. Its two sides then stay mirror images, and only one need be floated.

    `expected` is [case]: a guess at the lowest limit, which can save a pass.
    """
    criteria = list(rulebook.criteria.values())
    rows = np.arange(len(cases.side))
    weights = weights_for(cases, np.ones(len(rows)))
    sides = 2 if are_mirror_images(rulebook.vessel, weights, cases.side) else 1
    heeled, heights, first = _first_pass(rulebook, cases, expected)
    at_keel = first.kg_max[rows]
    # Where a guess leaves a criterion with no limit, it may only have been too high.
    is_lost = np.isnan(first.kg_max[-len(rows) :]) & ~np.isnan(at_keel)
    is_lost = is_lost.reshape(-1, sides * len(criteria)).any(axis=1).repeat(sides)
    in_batch = np.where(is_lost, rows, rows + len(heights) - len(rows))
    kg, found = heights[in_batch], take(first, in_batch)
    # There are two estimates of the slope f, each [case, criterion].
    slope_from_last_pass = np.nan_to_num(ratio(found.kg_max - at_keel, kg[:, None]))
    for count in range(_MOST_PASSES + 1):
        found.kg_max[np.isnan(at_keel)] = np.nan
        slope_from_keel = ratio(found.kg_max - at_keel, kg[:, None])
        lowest = _lowest(found.kg_max, rows, sides)
        limit = found.kg_max[lowest]
        step = np.abs(limit - kg[rows])
        unsettled = (step > _NEAR) | (np.abs(slope_from_keel[lowest]) * step > _SETTLED)
        (done,) = np.nonzero(~unsettled | (count == _MOST_PASSES))
        if len(done):
            up = np.nan_to_num(found.kg_max[rows[done]]) - _INSIDE - kg[rows[done], None]
            found.liquid_heels[rows[done]] = heels_needed(heeled, criteria, up, in_batch[done])
        if len(done) == len(rows):
            break
        next_kg = _settled_limit(limit, kg[rows], slope_from_last_pass[lowest])
        next_kg = np.maximum(next_kg[unsettled], 0)
        rows = rows[unsettled]
        starts = heeled.starts_for(in_batch[unsettled])
        heeled = heel_cases(rulebook, take(cases, rows), next_kg, starts)
        in_batch = np.arange(len(rows))
        before = found.kg_max[rows]
        # What passed from the keel up in the last pass need not be scanned again.
        passes_to = known_to_pass(criteria, before - _NEAR, found.kg_min[rows])
        put(found, rows, _limits(heeled, next_kg, criteria, _PRECISION, passes_to))
        slope_from_last_pass[rows] = np.nan_to_num(
            ratio(found.kg_max[rows] - before, (next_kg - kg[rows])[:, None])
        )
        kg[rows] = next_kg
    # A search that swings between two answers keeps the lower.
    swinging = rows[unsettled]
    found.kg_max[swinging] = np.minimum(found.kg_max[swinging], kg[swinging, None])
    found.kg_max[:] = _settled_limit(found.kg_max, kg[:, None], slope_from_keel.clip(-0.5))
    return found


def _lowest(kg_max: Floats, rows: Integers, sides: int) -> tuple[Integers, Integers]:
    """For each of these rows, the row and the column of the lowest limit on any of its sides."""
    count = kg_max.shape[1]
    places = np.nan_to_num(kg_max[rows], nan=np.inf).reshape(-1, sides * count).argmin(axis=1)
    side, column = np.divmod(places, count)
    return (rows[::sides] + side).repeat(sides), column.repeat(sides)


def _first_pass(
    rulebook: Rulebook, cases: Cases, expected: Floats | None
) -> tuple[Situations, Floats, CaseLimits]:
    """The curves, the heights of G and the limits, with G at the keel.

    In a small batch the same cases then follow again, with G where it is `expected`.
    """
    criteria = list(rulebook.criteria.values())
    kg = np.zeros(len(cases.side))
    precision = ROUGH_PRECISION
    if expected is not None and len(kg) <= _SMALL_BATCH:
        cases, kg, precision = join([cases, cases]), np.r_[kg, expected], _PRECISION
    heeled = heel_cases(rulebook, cases, kg)
    return heeled, kg, _limits(heeled, kg, criteria, precision)


def _settled_limit(kg_max: Floats, kg: Floats, slope: Floats) -> Floats:
    """Solve KG = L(KG), given one point L(`kg`) = `kg_max` and the slope f = dL/dKG:

        KG = kg_max + f / (1 - f)·(kg_max - kg)

    The slope is taken as at most 0.5, so that the correction is never more than the step itself.
    """
    # A slope measured over less than 0.05 m of KG is mostly rounding, and is taken as zero.
    slope = np.minimum(slope, 0.5) * (kg > 0.05)
    return kg_max + slope / (1 - slope) * (kg_max - kg)


def _limits(
    heeled: Situations,
    kg: Floats,
    criteria: Sequence[Criterion],
    precision: float,
    passes_to: Floats | float = np.nan,
) -> CaseLimits:
    """One pass of the search, on curves that were calculated with G at `kg`."""
    kg_max, kg_min = intervals_in(heeled, kg, criteria, precision=precision, passes_to=passes_to)
    governing = np.array([one.hazard for one in criteria])[
        np.nan_to_num(kg_max, nan=-1).argmin(axis=1)
    ]
    hazards = np.array([one.hazard for one in heeled.every for _ in one.crests])
    flooding, points, last_solved = (
        np.hstack([getattr(one.curve, name).reshape(len(kg), -1) for one in heeled.every])
        for name in ("flooding_angle", "flooding_point", "last_solved")
    )
    counted = np.where(hazards == governing[:, None], flooding, np.inf)
    first = (np.arange(len(kg)), counted.argmin(axis=1))
    names = heeled.still.opening_names
    is_intact = [one.curve.flooded is None for one in heeled.every for _ in one.crests]
    openings = [
        names[point] if np.isfinite(angle) else None
        for angle, point in zip(counted[first], points[first], strict=True)
    ]
    return CaseLimits(
        kg_max,
        kg_min,
        counted[first],
        np.array(openings, dtype=object),
        np.full(kg_max.shape, np.nan),  # known once the limits have settled
        last_solved[:, is_intact].min(axis=1),
        heeled.still.trim.copy(),
    )
