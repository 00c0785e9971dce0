"""The limit table of a pencil sheet.

The master makes the displacement up to the next row, and counts the difference at the make-up
height. The curve rises no faster than that, so passing from one row to the next never helps.
"""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from booklet.basics.arrays import Floats, floats
from booklet.basics.rounding import round_down, round_half_up, round_step, round_up
from booklet.model.papers import Form
from booklet.pencil.bound import Loadings, least_failing, least_of
from booklet.pencil.curve import fitted_curve, worth_of
from booklet.pencil.entries import Rounding
from booklet.pencil.listed_limit import ListedLimit
from booklet.pencil.printed import LENGTH_DECIMALS, DisplacementRow, Zones
from booklet.surface.model import NO_LIMIT

# A row is so many of the table's unit of weight.
UNITS_IN_A_ROW = 10
_MOST_ROWS = 36
# In metres of KG: for the slight bends between the nodes of the limit's grid.
_MARGIN = 0.0005


@dataclass(frozen=True, eq=False)
class Bounds:
    """Moments about the keel as the sheet counts them, at each of the limit's rows."""

    masses: Floats
    safe: Floats
    caution: Floats
    lowest: Floats  # that any loading has
    too_low: Floats | None  # the greatest of any loading whose G is too low, if there is one


@dataclass(frozen=True)
class Spare:
    """The most by which the master's totals can exceed the true ones, and what a voyage changes."""

    mass: float
    moment: float  # beyond that weight at the make-up height
    shortfall: float  # the most by which the moment can fall short, by rounding weights up
    burnt: float
    sag: float  # of the moment under its chord, as fuel and water are used


def bounds_of(loadings: Loadings, limit: ListedLimit, keeps_trim: bool, metre: float) -> Bounds:
    masses = limit.masses
    margin = _MARGIN * metre * masses
    kg_max = floats([limit.kg_safe, limit.kg_max])
    closed = np.where(limit.is_overloaded, NO_LIMIT, kg_max)
    found = least_failing(loadings, limit, closed, keeps_trim)
    # The loads cannot make the vessel so heavy, so any figure would be safe there.
    unreached = masses * kg_max.max(axis=(1, 3)).clip(0)
    safe, caution = np.where(np.isfinite(found), found, unreached) - margin
    too_low = _too_low(loadings, limit)
    lowest = least_of(loadings, masses)
    return Bounds(masses, safe, caution, lowest, None if too_low is None else too_low + margin)


def _too_low(loadings: Loadings, limit: ListedLimit) -> Floats | None:
    """The same bound with its signs turned."""
    masses = limit.masses
    light = loadings.lightship
    solid = replace(loadings, loads=[replace(x, counted=x.solid) for x in loadings.loads])
    # A standing liquid that is absent lowers G a little more; the caller has put that in `kg_min`.
    can_fail = least_of(solid, masses)[:, None] < masses[:, None] * limit.kg_min
    aft, forward = lcg_reach(loadings, masses)
    cell = np.diff(limit.lcg).max(axis=1)
    is_reached = (limit.lcg > (aft - cell)[:, None]) & (limit.lcg < (forward + cell)[:, None])
    if not (can_fail & is_reached).any():
        return None
    turned = Loadings(
        replace(light, kg=-light.kg),
        [replace(x, counted=-x.counted, vertical=-x.solid) for x in loadings.loads],
        loadings.cases,
    )
    kg_min = np.tile(limit.kg_min, (1, len(limit.stacks), 1, 1))
    (found,) = -least_failing(turned, limit, -kg_min, keeps_trim=True, weights=[1.0])
    return np.where(np.isfinite(found), found, masses * limit.kg_min.max(axis=1))


def lcg_reach(loadings: Loadings, masses: Floats) -> tuple[Floats, Floats]:
    """The least and the greatest LCG of any loading, at each displacement."""
    flat = Loadings(
        replace(loadings.lightship, kg=0.0),
        [replace(load, counted=0 * load.counted) for load in loadings.loads],
        loadings.cases,
    )
    lightest, heaviest = flat.lightship.capacity + np.sum(
        [x.masses[[0, -1]] for x in flat.loads], axis=0
    )
    held = masses.clip(lightest, heaviest)
    return least_of(flat, held, trim=-1) / held, -least_of(flat, held, trim=1) / held


def unit_of_weight(masses: Floats, decimals: int) -> float:
    least = float(np.ptp(masses)) / (_MOST_ROWS * UNITS_IN_A_ROW)
    return round_up(round_step(least, (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)), decimals)


def displacement_rows(
    bounds: Bounds,
    limit: ListedLimit,
    ordinary: Floats,
    rounding: Rounding,
    spare: Spare,
    lightest: float,
    lightship_moment: float,
) -> tuple[DisplacementRow, ...]:
    """The rows in which some loading is SAFE. `lightest` is the least that any loading weighs."""
    masses = bounds.masses
    decimals = rounding.decimals
    height = rounding.height
    is_open = bounds.safe > bounds.lowest
    if not is_open.any():
        return ()
    unit = unit_of_weight(masses, decimals)
    start = float(masses[is_open][0])
    # The true displacement may be less than the master's, and must still be within the curve.
    first = start if start <= lightest + 1e-9 else start + spare.mass
    first = round_down(first, decimals) if first == start else round_up(first, decimals)
    last = round(round_down(float(masses[is_open][-1]) / unit, 0) * unit, decimals)
    if last <= max(first, start):
        return ()
    step = UNITS_IN_A_ROW * unit
    between = np.round(step * np.arange(np.floor(start / step) + 1, last / step - 1e-6), decimals)
    knots = np.r_[start, between[between > start + 1e-9], last]
    worth = worth_of(knots, ordinary)
    safe = fitted_curve(knots, masses, bounds.safe, worth, spare.burnt, height)
    caution = fitted_curve(knots, masses, bounds.caution, worth, 0.0, height)
    caution = caution.clip(safe, safe + knots * np.interp(knots, masses, limit.tolerance))
    least = None
    if bounds.too_low is not None:
        least = -fitted_curve(knots, masses, -bounds.too_low, worth, spare.burnt, None)

    def printed(moments: Floats) -> list[float]:
        """Deadweight moments, rounded down so that no step between rows outruns the height."""
        found = [round_down(moments[0] - spare.shortfall - lightship_moment, decimals)]
        for moment, width in zip(moments[1:].tolist(), np.diff(knots).tolist(), strict=True):
            most = min(moment - spare.shortfall - lightship_moment, found[-1] + height * width)
            found.append(round_down(most, decimals))
        return found[1:]

    def least_moment(over: float, up_to: float) -> float | None:
        if least is None:
            return None
        true = knots.clip(over - spare.mass, up_to)
        needed = np.interp(true, knots, least) + height * (up_to - true)
        return round_up(float(needed.max()) + spare.moment + spare.sag - lightship_moment, decimals)

    rows = [
        _row(
            limit,
            (max(over, first) if over > start else first, up_to),
            Zones(*moments),
            lightship_moment,
            least_moment(over, up_to),
        )
        for (over, up_to), *moments in zip(
            pairwise(knots.tolist()), printed(safe), printed(caution), strict=True
        )
        if up_to > first
    ]
    while rows and rows[-1].zones["moment"].safe + lightship_moment < np.interp(
        rows[-1].over, masses, bounds.lowest
    ):
        rows.pop()
    return tuple(rows)


def _row(
    limit: ListedLimit,
    ends: tuple[float, float],
    moments: Zones,
    lightship_moment: float,
    least_moment: float | None,
) -> DisplacementRow:
    over, up_to = ends

    def here(values: Floats) -> float:
        return float(np.interp(up_to, limit.masses, values))

    def at_level_trim(table: Floats) -> float:
        each = zip(limit.trim, table, strict=True)
        return here(np.array([np.interp(0, -trims, values) for trims, values in each]))

    km = round_down(at_level_trim(limit.km), LENGTH_DECIMALS)
    safe, caution = (
        round_down((moment + lightship_moment) / up_to, LENGTH_DECIMALS)
        for moment in (moments.safe, moments.caution)
    )
    zones: dict[Form, Zones] = {
        "kg": Zones(safe, caution),
        "gm": Zones(round(km - safe, LENGTH_DECIMALS), round(km - caution, LENGTH_DECIMALS)),
        "moment": moments,
    }
    return DisplacementRow(
        over=over,
        up_to=up_to,
        draught=round_half_up(at_level_trim(limit.draught), LENGTH_DECIMALS + 1),
        km=km,
        zones=zones,
        least_moment=least_moment,
        kg_least=0.0 if least_moment is None else (least_moment + lightship_moment) / up_to,
        lcg_least=round_up(here(limit.lcg[:, 0]), LENGTH_DECIMALS),
        lcg_greatest=round_down(here(limit.lcg[:, -1]), LENGTH_DECIMALS),
    )
