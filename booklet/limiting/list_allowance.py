"""What weight on one side costs, and how much of it the sheet may allow."""

from collections.abc import Sequence

import numpy as np

from booklet.basics.arrays import Floats
from booklet.limiting.cases import heel_cases
from booklet.limiting.cg_range import GREATEST, LEAST, Y, Z
from booklet.limiting.envelope import LimitEnvelope
from booklet.limiting.model import LimitRow
from booklet.limiting.search import ROUGH_PRECISION, intervals_in, passes_in
from booklet.limiting.tank_allowances import excess_moments, liquid_heels

# The offsets of G that are tried, as shares of the greatest that the sheet can allow. One away
# from the heel raises the levers, but brings their peak earlier.
_OFFSETS = np.array([1.0, -1.0, 0.03, -0.03, 0.2, 0.5, -0.4, 0.75])
# Each is easy to multiply by. Tables, in which that is done already, may take half steps.
_FACTORS = (1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50, 70, 100)
_HALF_STEPS = (0.5, 1.5, 2.5, 3.5, 4.5)
# The limit is only known to this, in metres.
_PRECISION = 2e-4


def list_allowance(envelope: LimitEnvelope, rows: Sequence[LimitRow]) -> tuple[float, float | None]:
    """The least list factor k that keeps every criterion met, and the side moment's cap in t·m.

    The sheet holds KG + k·|TCG| under the limit. So k is enough if the vessel passes with G moved
    sideways by any TCG that the sheet can allow, and lowered by k·|TCG|. That is tried at each row,
    trim and side, for the eight offsets in `_OFFSETS`.

    Each criterion is tried from the highest G that it can meet on a SAFE sheet: the limit plus its
    `excess_moments` / Δ, but not above its own limit. So a criterion with KG to spare may lose more
    than k allows for. If no factor is enough, the cap is zero and no side moment is allowed.
    """
    masses = np.array([row.displacement for row in rows])
    criteria = [*envelope.criteria.values()]
    trims_or_lcgs = envelope.first_trims_or_lcgs(masses)
    numbers = np.repeat(np.arange(len(rows)), [len(own) for own in trims_or_lcgs])
    cases, pair = envelope.cases(masses[numbers], np.concatenate(trims_or_lcgs))
    limits = np.concatenate(
        [_limits_at(envelope, row, own) for row, own in zip(rows, trims_or_lcgs, strict=True)]
    )[pair]
    heeled = heel_cases(envelope.rulebook, cases, limits)
    needed = limits[:, None] + excess_moments(envelope, rows) / cases.displacement[:, None]
    kg_max, _ = intervals_in(heeled, limits, criteria, precision=ROUGH_PRECISION, highest=needed)
    heights = np.fmin(needed, kg_max) - _PRECISION - limits[:, None]
    lowest = envelope.cg_range.extreme(Z, LEAST, cases.displacement)
    sideways = (envelope.cg_range.extreme(Y, end, cases.displacement) for end in (LEAST, GREATEST))
    reached = np.abs(list(sideways)).max(axis=0)
    until = liquid_heels(rows)
    for factor in sorted(_FACTORS + _HALF_STEPS * envelope.settings.uses_tables):
        cap = _side_moment_cap(envelope, rows, factor)
        # Beyond the first of these, G would have to lie lower than any loading puts it.
        most = np.minimum(np.maximum(limits - lowest, 0) / factor, reached)
        most = most if cap is None else np.minimum(most, cap / cases.displacement)
        most = most + (most > 0) * envelope.liquids.sideways / cases.displacement
        trials = (
            passes_in(heeled, criteria, heights - factor * np.abs(offset)[:, None], offset, until)
            for offset in np.outer(_OFFSETS, most)
        )
        if all(passes[most > 0].all() for passes in trials):
            return factor, cap
    return _FACTORS[-1], 0.0


def _limits_at(envelope: LimitEnvelope, row: LimitRow, trims_or_lcgs: Floats) -> Floats:
    """The highest limit that the sheet could use at each trim or LCG, in any trim range."""
    limits = np.full(len(trims_or_lcgs), row.kg_limit)
    edges = envelope.trim_range_ends(np.array([row.displacement]))[0]
    for trim_range, (first, last) in zip(row.trim_bands, edges, strict=True):
        within = (trims_or_lcgs >= first - 1e-6) & (trims_or_lcgs <= last + 1e-6)
        limits[within] = np.maximum(limits[within], trim_range.kg_limit or 0.0)
    return limits


def _side_moment_cap(
    envelope: LimitEnvelope, rows: Sequence[LimitRow], factor: float
) -> float | None:
    """The side moment, in t·m, up to which a SAFE loading lists by no more than `max_list`.

    A SAFE loading has GM ≥ GM₀ + k·TCG, where GM₀ is the GM at the limit and k the list factor. Its
    list is taken as tan φ = TCG / GM. With t = tan(max_list), the list is in range if

        Δ·TCG ≤ Δ·GM₀·t / (1 - k·t)

    The cap is the least of that over the rows. It is None where k·t ≥ 1, since the factor alone
    then keeps the list in range, and where no loading can reach it.
    """
    cg_range = envelope.cg_range
    slope = np.tan(np.radians(envelope.settings.max_list))
    if factor * slope >= 1:
        return None
    moments = [row.displacement * max(row.km - row.highest_limit, 0) for row in rows]
    most = float(min(moments) * slope / (1 - factor * slope))
    reached = max(np.abs(cg_range.turning_points(Y, end)[1]).max() for end in (LEAST, GREATEST))
    return most if reached > most else None
