"""The highest KG for single cases, each confirmed by floating the vessel with G at that height."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from booklet.basics.arrays import Floats, put, ratio, take
from booklet.limiting.rulebook import Rulebook
from booklet.limiting.search import ROUGH_PRECISION, heels_needed, intervals_in
from booklet.limiting.situations import Situations, Starts, situations_of
from booklet.rules.book import Criterion
from booklet.statics.weights import Weights, solid_weights

# G's height changes the trim a little, and so the curve. The search is repeated from its own
# answer until a further pass would move that by less than this, in metres.
_SETTLED = 1e-4
_MOST_PASSES = 12
# In metres. Where a margin jumps, each further decimal place costs two more rounds of trials.
_PRECISION = 2e-6
# The peak of GZ can jump at a limit. G is put this far under it, in metres, to be sure of passing.
_INSIDE = 1e-6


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


def solve_cases(rulebook: Rulebook, cases: Cases) -> CaseLimits:
    """The interval of KG in which each case passes each criterion.

    The search moves G on a curve that was calculated with G at one height. But that height changes
    the trim a little, so the limit found, L(KG), depends on it, and the true limit solves KG =
    L(KG).

    The first pass has G at the keel. Each later pass puts G where the secant method expects the
    lowest limit to settle. A case is done when |f·(L - KG)| is under 0.1 mm, where f = dL/dKG. The
    criteria that do not govern are not floated at their own limits: they are extrapolated there,
    each with its own f between the first pass and the last.
    """
    criteria = list(rulebook.criteria.values())
    kg = np.zeros(len(cases.side))
    rows = np.arange(len(cases.side))
    heeled = heel_cases(rulebook, cases, kg)
    found = _limits(heeled, kg, criteria, ROUGH_PRECISION)
    at_keel = found.kg_max.copy()
    # Two estimates of the slope f, each [case, criterion]. The first starts at 1 to force a pass.
    slope_from_keel = np.ones_like(at_keel)
    slope_from_last_pass = np.zeros_like(at_keel)
    for count in range(_MOST_PASSES + 1):
        lowest = np.nan_to_num(found.kg_max[rows], nan=np.inf).argmin(axis=1)
        next_kg = np.nan_to_num(found.kg_max[rows, lowest])
        unsettled = np.abs(slope_from_keel[rows, lowest] * (next_kg - kg[rows])) > _SETTLED
        if not unsettled.all() or count == _MOST_PASSES:
            up = np.nan_to_num(found.kg_max[rows]) - _INSIDE - kg[rows, None]
            found.liquid_heels[rows] = heels_needed(heeled, criteria, up)
        if not unsettled.any() or count == _MOST_PASSES:
            break
        next_kg = np.maximum(
            _settled_limit(next_kg, kg[rows], slope_from_last_pass[rows, lowest]), 0
        )
        rows = rows[unsettled]
        next_kg = next_kg[unsettled]
        heeled = heel_cases(
            rulebook, take(cases, rows), next_kg, heeled.starts_for(np.flatnonzero(unsettled))
        )
        before = found.kg_max[rows]
        put(found, rows, _limits(heeled, next_kg, criteria, _PRECISION))
        slope_from_last_pass[rows] = np.nan_to_num(
            ratio(found.kg_max[rows] - before, (next_kg - kg[rows])[:, None])
        )
        kg[rows] = next_kg
        found.kg_max[np.isnan(at_keel)] = np.nan
        slope_from_keel[rows] = ratio(found.kg_max[rows] - at_keel[rows], next_kg[:, None])
    # A search that swings between two answers keeps the lower.
    swinging = rows[unsettled]
    found.kg_max[swinging] = np.minimum(found.kg_max[swinging], kg[swinging, None])
    found.kg_max[:] = _settled_limit(found.kg_max, kg[:, None], slope_from_keel.clip(-0.5))
    return found


def _settled_limit(kg_max: Floats, kg: Floats, slope: Floats) -> Floats:
    """Solve KG = L(KG), given one point L(`kg`) = `kg_max` and the slope f = dL/dKG:

        KG = kg_max + f / (1 - f)·(kg_max - kg)

    The slope is taken as at most 0.5, so that the correction is never more than the step itself.
    """
    # A slope measured over less than 0.05 m of KG is mostly rounding, and is taken as zero.
    slope = np.minimum(slope, 0.5) * (kg > 0.05)
    return kg_max + slope / (1 - slope) * (kg_max - kg)


def _limits(
    heeled: Situations, kg: Floats, criteria: Sequence[Criterion], precision: float
) -> CaseLimits:
    """One pass of the search, on curves that were calculated with G at `kg`."""
    kg_max, kg_min = intervals_in(heeled, kg, criteria, precision=precision)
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
