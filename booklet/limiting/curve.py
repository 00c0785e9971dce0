"""The limiting curve: rows close enough to join by straight lines, and the range that holds."""

from collections.abc import Callable
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from booklet.afloat.extent import extent_of, require_known
from booklet.afloat.flotation import working_range
from booklet.arrays import Floats, floats
from booklet.errors import InputError
from booklet.limiting.coverage import Coverage, coverage_of
from booklet.limiting.model import LimitRow, Limits, RangeEnd
from booklet.limiting.reach import GREATEST, LEAST, X, Y, Z
from booklet.limiting.rows import INTERPOLATION_MARGIN, limit_rows
from booklet.vessel import Vessel

Progress = Callable[[str], None]

_FIRST_STEPS = 8
# Steps are halved, as shares of the range, down to the first for safety and the second for cargo.
_FINEST_STEP, _FINEST_STEP_FOR_CARGO = 1 / 500, 1 / 40
# A straight line may give away this much KG, in metres, before a row is added to win it back.
_GIVEN_AWAY = 0.004


def limiting_curve(vessel: Vessel, progress: Progress) -> Limits:
    lightest, load_line = working_range(vessel)
    if lightest >= load_line:
        say = vessel.units.say_mass
        raise InputError(
            f"{vessel.source}: [lightship] mass: at {say(lightest)} there is nothing to load, "
            f"since she displaces {say(load_line)} at her deepest. Check it and max_draught."
        )
    asked = floats(vessel.displacements or (lightest, load_line))
    require_known(vessel, asked)
    progress("Finding the worst that the tanks can do")
    coverage = coverage_of(vessel, asked)
    rows = _refined(coverage, _first_displacements(coverage, asked, load_line), progress)
    return _with_range(coverage, rows, load_line)


def _first_displacements(coverage: Coverage, asked: Floats, load_line: float) -> Floats:
    """Those asked for, the ends of the papers, the turns in the trims reached, and even steps."""
    first, last = asked[0], asked[-1]
    ends = [end for end in (coverage.vessel.lightship.mass, load_line) if first < end < last]
    turns = _turns_in_reach(coverage) if coverage.trims is None else []
    step = (last - first) / _FIRST_STEPS
    chosen = [*asked, *ends]
    for extras, apart in (
        (turns, step / 50),
        (np.linspace(first, last, _FIRST_STEPS + 1), step / 2),
    ):
        for extra in extras:
            if first < extra < last and np.abs(np.array(chosen) - extra).min() > apart:
                chosen.append(extra)
    return np.unique(chosen)


def _turns_in_reach(coverage: Coverage) -> list[float]:
    """The extreme LCG has a corner wherever an item is full, and there the limit can dip."""
    turns = []
    for end in (LEAST, GREATEST):
        masses, _ = coverage.reach.turning_points(X, end)
        turns += masses[1:].tolist()
    return turns


def _refined(coverage: Coverage, displacements: Floats, progress: Progress) -> list[LimitRow]:
    progress(f"Searching for the highest KG at {len(displacements)} displacements")
    rows = {row.displacement: row for row in limit_rows(coverage, displacements)}
    whole = displacements[-1] - displacements[0]
    gaps = list(pairwise(rows))
    while gaps := [gap for gap in gaps if any(rows[end].kg_safe is not None for end in gap)]:
        progress(f"Looking for dips in {len(gaps)} gaps of the curve")
        middles = limit_rows(coverage, np.mean(gaps, axis=1))
        halves = []
        for (light, deep), middle in zip(gaps, middles, strict=True):
            share = (deep - light) / 2 / whole
            above, below = _departure(coverage, rows[light], middle, rows[deep])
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
                    margin = max(rows[key].interpolation_margin, 2 * above)
                    rows[key] = replace(rows[key], interpolation_margin=margin)
        gaps = halves
    return [rows[key] for key in sorted(rows)]


def _departure(
    coverage: Coverage, light: LimitRow, middle: LimitRow, deep: LimitRow
) -> tuple[float, float]:
    """How far a straight line lies on the unsafe side of the middle row, and on the safe side."""
    if light.kg_safe is None or middle.kg_safe is None or deep.kg_safe is None:
        return np.inf, 0.0

    def excess(value: Callable[[LimitRow], float]) -> float:
        return (value(light) + value(deep)) / 2 - value(middle)

    above = (light.kg_safe + deep.kg_safe) / 2 - middle.kg_safe
    unsafe = [above, -excess(lambda row: row.kg_minimum or 0.0)]
    if coverage.trims is not None:
        unsafe += [-excess(lambda row: row.lcg_least), excess(lambda row: row.lcg_greatest)]
    return max(unsafe), -above if any(_within_reach(coverage, r) for r in (light, deep)) else 0.0


def _within_reach(coverage: Coverage, row: LimitRow) -> bool:
    """Whether she could be loaded with G low enough to escape UNSAFE."""
    lowest = coverage.reach.extreme(Z, LEAST, floats(row.displacement))[0]
    return row.kg_safe is not None and bool(lowest <= row.kg_safe + row.tolerance)


def _with_range(coverage: Coverage, rows: list[LimitRow], load_line: float) -> Limits:
    vessel, reach = coverage.vessel, coverage.reach
    afloat = [row for row in rows if vessel.lightship.mass <= row.displacement <= load_line]
    runs = [list(run) for ok, run in groupby(afloat, lambda row: row.kg_safe is not None) if ok]
    runs = [run for run in runs if any(_within_reach(coverage, row) for row in run)]
    run = max(runs, key=lambda run: run[-1].displacement - run[0].displacement, default=[])
    light_end = deep_end = None
    if run:
        before, after = afloat[: afloat.index(run[0])], afloat[afloat.index(run[-1]) + 1 :]
        if before:
            light_end = _range_end(coverage, run[0], before[-1], before[-1].reason or "")
        last = max(number for number, row in enumerate(run) if _within_reach(coverage, row))
        deep_end = _deep_end(coverage, run, last, after[0] if after else None)
        run = run[: last + 2]
    masses = np.array([row.displacement for row in run])
    return Limits(
        rows=tuple(rows),
        usable=tuple(run),
        light_end=light_end,
        deep_end=deep_end,
        tolerance_is_default=vessel.tolerance is None,
        trims=None if coverage.trims is None else (coverage.trims[0], coverage.trims[-1]),
        checks_trim=bool(run) and _must_check_trim(coverage, run),
        checks_list=reach.lopsided,
        list_factor=coverage.list_factor if reach.lopsided else 0,
        max_side_moment=_max_side_moment(coverage, run, masses) if run else None,
    )


def _deep_end(
    coverage: Coverage, run: list[LimitRow], last_within_reach: int, failed: LimitRow | None
) -> RangeEnd | None:
    end = run[min(last_within_reach + 1, len(run) - 1)]
    reasons = []
    if end is not run[-1]:
        title = coverage.criteria[end.governing].title
        reasons.append(f'she cannot be loaded with G low enough for "{title}"')
    if failed is not None:
        reasons.append(
            f"at {coverage.vessel.papers.units.say_mass(failed.displacement)}, {failed.reason}"
        )
    if not reasons:
        return None
    return _range_end(
        coverage, end, end if end is not run[-1] else failed or end, "; ".join(reasons)
    )


def _range_end(coverage: Coverage, end: LimitRow, cause: LimitRow, reason: str) -> RangeEnd:
    floods = coverage.criteria[cause.governing].blames_flooding(cause.flooding_angle)
    return RangeEnd(
        end.displacement, cause.governing, cause.flooding_opening if floods else None, reason
    )


def _must_check_trim(coverage: Coverage, run: list[LimitRow]) -> bool:
    if coverage.trims is None or not extent_of(coverage.vessel).knows_trim:
        return False
    masses = [row.displacement for row in run]
    places = np.clip(np.r_[masses, _turns_in_reach(coverage)], masses[0], masses[-1])
    least = np.interp(places, masses, [r.lcg_least + r.interpolation_margin for r in run])
    greatest = np.interp(places, masses, [r.lcg_greatest - r.interpolation_margin for r in run])
    reach = coverage.reach
    return bool(
        (reach.extreme(X, LEAST, places) < least).any()
        or (reach.extreme(X, GREATEST, places) > greatest).any()
    )


def _max_side_moment(coverage: Coverage, run: list[LimitRow], masses: Floats) -> float | None:
    """A SAFE loading has GM ≥ gm_limit + factor × TCG, and lists by TCG / GM."""
    reach, slope = coverage.reach, np.tan(np.radians(coverage.vessel.max_list))
    if not reach.lopsided or coverage.list_factor * slope >= 1:
        return None
    least_gm = np.array([max(row.gm_limit or 0.0, 0.0) for row in run])
    most = float((masses * least_gm).min() * slope / (1 - coverage.list_factor * slope))
    reached = max(np.abs(reach.turning_points(Y, end)[1]).max() for end in (LEAST, GREATEST))
    return most if reached > most else None
