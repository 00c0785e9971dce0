"""The highest KG for single cases, each confirmed by floating her with G at that height."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from booklet.afloat.heeling import Sweep, righting_curve, sweep
from booklet.afloat.weights import solid_weights
from booklet.arrays import Floats, Integers, put, ratio, take
from booklet.limiting.search import passing_intervals
from booklet.rules.check import Criterion
from booklet.vessel import Vessel

# G's height changes her trim a little, and so the curve. The search is repeated from its own
# answer until a further pass would move that by less than this, in metres.
_SETTLED = 2e-5
_MOST_PASSES = 12


@dataclass(frozen=True, eq=False)
class Cases:
    """One row for each displacement, place of G in plan, and side to which she heels."""

    displacement: Floats
    lcg_at_keel: Floats
    lean: Floats  # the change in LCG for each metre of KG, which keeps an upright trim as it is
    tcg: Floats
    side: Floats


@dataclass(frozen=True, eq=False)
class CaseLimits:
    tops: Floats  # [case, criterion]; NaN where no KG passes
    bottoms: Floats
    flooding_angle: Floats
    flooding_point: Integers
    last_solved: Floats
    upright_pitch: Floats


def sweep_cases(vessel: Vessel, cases: Cases, kg: Floats, earlier: Sweep | None = None) -> Sweep:
    weights = solid_weights(cases.displacement, cases.lcg_at_keel + cases.lean * kg, cases.tcg, kg)
    return sweep(vessel, weights, cases.side, near=None if earlier is None else earlier.attitudes)


def solve_cases(
    vessel: Vessel,
    criteria: Sequence[Criterion],
    cases: Cases,
    first_guess: Floats,
    wanted: Integers | None = None,
) -> CaseLimits:
    """Exact for each case's `wanted` criterion, or else its lowest; close for the others."""
    kg, rows = first_guess.copy(), np.arange(len(first_guess))
    swept = sweep_cases(vessel, cases, kg)
    found = _limits(swept, kg, criteria)
    # How far the answer moves for each metre that G does. Until that is measured it is taken as
    # large for the governing limit, and as small for a criterion that does not govern.
    feedback = np.full(len(kg), 1.0 if wanted is None else 0.02)

    def target() -> Floats:
        tops = np.nan_to_num(found.tops[rows])
        return tops.min(axis=1) if wanted is None else tops[np.arange(len(rows)), wanted[rows]]

    for _ in range(_MOST_PASSES):
        aim = target()
        going = feedback[rows] * np.abs(aim - kg[rows]) > _SETTLED
        # That no KG passes is believed only with G at the keel.
        going |= (aim == 0) & (kg[rows] > 0)
        if not going.any():
            return found
        rows, aim = rows[going], aim[going]
        swept = sweep_cases(vessel, take(cases, rows), aim, swept.only(np.flatnonzero(going)))
        put(found, rows, _limits(swept, aim, criteria))
        feedback[rows] = np.abs(ratio(target() - aim, aim - kg[rows]))
        kg[rows] = aim
    # A search that swings between two answers keeps the lower.
    found.tops[rows] -= np.maximum(target() - kg[rows], 0)[:, None]
    return found


def _limits(swept: Sweep, kg: Floats, criteria: Sequence[Criterion]) -> CaseLimits:
    curve = righting_curve(swept)
    tops, bottoms = passing_intervals(curve, kg, criteria)
    pitch = swept.grid(swept.attitudes.pitch)[:, 0].copy()
    return CaseLimits(
        tops, bottoms, curve.flooding_angle, curve.flooding_point, curve.last_solved, pitch
    )
