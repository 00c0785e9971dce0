"""Adding rows to the limiting curve until straight lines can join them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from booklet.basics.arrays import Floats, floats
from booklet.limiting.cg_range import LEAST, Z
from booklet.limiting.envelope import LimitEnvelope
from booklet.limiting.model import LimitRow, OnStage, Stage
from booklet.limiting.over_trims import OverTrims, first_tries, following_dips
from booklet.limiting.rows import INTERPOLATION_MARGIN, rows_of

# Steps are halved, as shares of the range, down to the first for safety and the second for cargo.
_FINEST_STEP = 1 / 500
_FINEST_STEP_FOR_CARGO = 1 / 40
# A straight line may give away this much KG, in metres, before a row is added to win it back.
_GIVEN_AWAY = 0.004


def refined_rows(
    envelope: LimitEnvelope, displacements: Floats, on_stage: OnStage
) -> list[LimitRow]:
    """Rows at these displacements, and between them wherever the limit bends.

    A small batch costs nearly as much as a large one. So the rows are chosen first, and then all
    their dips between trims are followed together, and the choice is made again with those known.
    """
    solved: dict[float, OverTrims] = {}

    def solved_at(masses: Floats, with_dips: bool) -> list[OverTrims]:
        if new := [mass for mass in masses.tolist() if mass not in solved]:
            on_stage(Stage("displacements", len(new)))
            tried = first_tries(envelope, floats(new), solved.values())
            tried = following_dips(envelope, tried) if with_dips else tried
            solved.update(zip(new, tried, strict=True))
        return [solved[mass] for mass in masses.tolist()]

    solved_at(np.r_[displacements, (displacements[:-1] + displacements[1:]) / 2], with_dips=False)
    _refined(envelope, displacements, partial(solved_at, with_dips=False))
    on_stage(Stage("dips"))
    solved.update({one.displacement: one for one in following_dips(envelope, [*solved.values()])})
    return _refined(envelope, displacements, partial(solved_at, with_dips=True))


def _refined(
    envelope: LimitEnvelope, displacements: Floats, solved_at: Callable[[Floats], list[OverTrims]]
) -> list[LimitRow]:
    """Halve each gap until the straight line across it is close to the row in its middle.

    Close means no more than `INTERPOLATION_MARGIN` on the unsafe side, which is what the sheets
    lower the line by, and no more than three times `_GIVEN_AWAY` on the safe side. Only the middle
    is tried.
    """
    rows = {row.displacement: row for row in rows_of(envelope, solved_at(displacements))}
    whole = displacements[-1] - displacements[0]
    gaps = list(pairwise(rows))
    while gaps := [
        gap for gap in gaps if _is_worth_refining(envelope, *map(rows.__getitem__, gap))
    ]:
        middles = rows_of(envelope, solved_at(np.mean(gaps, axis=1)))
        halves = []
        for (light, deep), middle in zip(gaps, middles, strict=True):
            share = (deep - light) / 2 / whole
            above, below = _departure(envelope, rows[light], middle, rows[deep])
            if above < INTERPOLATION_MARGIN / 3 and below < _GIVEN_AWAY / 2:
                continue
            rows[middle.displacement] = middle
            unsafe = above > INTERPOLATION_MARGIN
            if (unsafe and share > _FINEST_STEP) or (
                below > 3 * _GIVEN_AWAY and share > _FINEST_STEP_FOR_CARGO
            ):
                halves += [(light, middle.displacement), (middle.displacement, deep)]
            elif unsafe and np.isfinite(above):
                # A jump, which no step resolves: its neighbours carry the whole of it.
                for key in (light, middle.displacement, deep):
                    rows[key] = _with_margin(rows[key], 2 * above)
        gaps = halves
    return [rows[key] for key in sorted(rows)]


def _with_margin(row: LimitRow, least: float) -> LimitRow:
    """Raise the row's interpolation margin to `least`, and its LCG margin in proportion."""
    margin = max(row.interpolation_margin, least)
    growth = margin / row.interpolation_margin
    return replace(row, interpolation_margin=margin, lcg_margin=growth * row.lcg_margin)


def _is_worth_refining(envelope: LimitEnvelope, light: LimitRow, deep: LimitRow) -> bool:
    """Just where the limit vanishes matters only if the vessel can be loaded under it nearby."""
    is_whole = light.kg_safe is not None and deep.kg_safe is not None
    return is_whole or is_attainable(envelope, light) or is_attainable(envelope, deep)


def _departure(
    envelope: LimitEnvelope, light: LimitRow, middle: LimitRow, deep: LimitRow
) -> tuple[float, float]:
    """How far a straight line lies on the unsafe side of the middle row, and on the safe side.

    Both are in metres. The first is the worst over every figure that the sheets interpolate, with
    the ends of the range of LCG scaled to their own margin. It is infinite where a row has no
    limit. The second is of the safe KG alone.
    """
    if light.kg_safe is None or middle.kg_safe is None or deep.kg_safe is None:
        return np.inf, 0.0
    lcg_weight = middle.interpolation_margin / middle.lcg_margin

    def lines(row: LimitRow) -> Floats:
        """Every figure that the sheets join by straight lines, signed so that more is unsafe."""
        every = row.every_range
        heights = [kg or 0.0 for one in every for kg in (one.kg_safe, one.kg_safe_no_slack)]
        heights += [kg + row.tolerance for kg in heights]
        checked = every[envelope.trims is None :]
        ends = [end for one in checked for end in (-one.lcg_least, one.lcg_greatest)]
        return np.array([*heights, -(row.kg_minimum or 0.0), *np.multiply(ends, lcg_weight)])

    above = (lines(light) + lines(deep)) / 2 - lines(middle)
    matters = any(is_attainable(envelope, row) for row in (light, deep))
    return float(above.max()), -float(above[0]) if matters else 0.0


def is_attainable(envelope: LimitEnvelope, row: LimitRow) -> bool:
    """Whether any loading of this displacement has G low enough to escape UNSAFE."""
    lowest = envelope.cg_range.extreme(Z, LEAST, floats(row.displacement))[0]
    highest = max(one.kg_safe or 0.0 for one in row.every_range)
    return row.kg_safe is not None and bool(lowest <= highest + row.tolerance)
