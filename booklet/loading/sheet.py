"""The loading sheet without rounding. The workbook's formulas do exactly this arithmetic."""

from dataclasses import astuple, dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from booklet.afloat.tanks import tank_table
from booklet.arrays import Floats
from booklet.limiting.model import Limits
from booklet.limiting.reach import centre_of
from booklet.vessel import Gauge, Loading, Space, Tank, Vessel

Verdict = Literal["SAFE", "CAUTION", "UNSAFE"]
Reason = Literal[
    "within", "tolerance", "too_high", "too_low", "too_heavy", "too_light", "trim", "list"
]

# Moments between these fills lie on straight lines. A liquid's moment about the keel curves
# upward as it fills, so each line is on the safe side.
TANK_PERCENTS = tuple(float(percent) for percent in range(0, 101, 5))
# Sums that should equal an end of the range may miss it by this, in tonnes.
SUM_ROUNDING = 1e-9


@dataclass(frozen=True)
class SheetItem:
    name: str
    capacity: float
    lcg: float
    tcg: float
    kg: float  # for a tank, when full
    tank_moments: tuple[float, ...] | None  # about the keel, at each of `TANK_PERCENTS`
    gauge: Gauge | None

    def moment(self, mass: float) -> float:
        if self.tank_moments is None:
            return mass * self.kg
        return float(np.interp(100 * mass / self.capacity, TANK_PERCENTS, self.tank_moments))


@dataclass(frozen=True)
class SheetLimit:
    """The limits at one displacement, already drawn in so that straight lines can join them."""

    displacement: float
    draught: float
    km: float
    kg_safe: float
    kg_caution: float
    kg_least: float
    lcg_least: float
    lcg_greatest: float


@dataclass(frozen=True)
class Sheet:
    lightship: SheetItem
    items: tuple[SheetItem, ...]
    limits: tuple[SheetLimit, ...]
    checks_trim: bool
    checks_least_kg: bool
    list_factor: int  # zero where the sheet need not check list
    max_side_moment: float | None

    @cached_property
    def _columns(self) -> Floats:
        return np.array([astuple(limit) for limit in self.limits]).T

    def limit_at(self, displacement: float) -> SheetLimit:
        columns = self._columns
        return SheetLimit(*(float(np.interp(displacement, columns[0], col)) for col in columns))


@dataclass(frozen=True)
class SheetResult:
    displacement: float
    moment: float  # about the keel, the lightship's included
    deadweight_moment: float
    kg: float
    lcg: float
    side_moment: float  # positive to port
    kg_with_list: float  # what is held against the limit
    kg_safe: float | None  # None outside the range of displacement
    verdict: Verdict
    reason: Reason


def make_sheet(vessel: Vessel, limits: Limits) -> Sheet:
    light = vessel.lightship
    least = [row.kg_minimum for row in limits.usable]
    return Sheet(
        lightship=SheetItem("", light.mass, light.lcg, light.tcg, light.kg, None, None),
        items=tuple(make_item(item) for item in vessel.items),
        limits=tuple(
            SheetLimit(
                displacement=row.displacement,
                draught=row.draught,
                km=row.km,
                kg_safe=row.kg_safe - row.interpolation_margin,
                kg_caution=row.kg_safe + row.tolerance - row.interpolation_margin,
                kg_least=(row.kg_minimum or 0.0) + row.interpolation_margin,
                lcg_least=row.lcg_least + row.interpolation_margin,
                lcg_greatest=row.lcg_greatest - row.interpolation_margin,
            )
            for row in limits.usable
            if row.kg_safe is not None
        ),
        checks_trim=limits.checks_trim,
        checks_least_kg=any(kg is not None for kg in least),
        list_factor=limits.list_factor,
        max_side_moment=limits.max_side_moment,
    )


def work_sheet(sheet: Sheet, loading: Loading) -> SheetResult:
    light = sheet.lightship
    aboard = [(light, light.capacity), *((item, loading.mass(item.name)) for item in sheet.items)]
    displacement = sum(mass for _, mass in aboard)
    moment = sum(item.moment(mass) for item, mass in aboard)
    lcg = sum(item.lcg * mass for item, mass in aboard) / displacement
    side_moment = sum(item.tcg * mass for item, mass in aboard)
    kg = moment / displacement
    kg_with_list = (moment + sheet.list_factor * abs(side_moment)) / displacement

    limit = None
    if sheet.limits and displacement < sheet.limits[0].displacement - SUM_ROUNDING:
        reason: Reason = "too_light"
    elif not sheet.limits:
        reason = "too_high"
    elif displacement > sheet.limits[-1].displacement + SUM_ROUNDING:
        reason = "too_heavy"
    else:
        limit = sheet.limit_at(displacement)
        reason = first_fault(
            trim=sheet.checks_trim and not limit.lcg_least <= lcg <= limit.lcg_greatest,
            list=sheet.max_side_moment is not None and abs(side_moment) > sheet.max_side_moment,
            too_low=sheet.checks_least_kg and kg < limit.kg_least,
            too_high=kg_with_list > limit.kg_caution,
            tolerance=kg_with_list > limit.kg_safe,
        )
    return SheetResult(
        displacement=displacement,
        moment=moment,
        deadweight_moment=moment - light.moment(light.capacity),
        kg=kg,
        lcg=lcg,
        side_moment=side_moment,
        kg_with_list=kg_with_list,
        kg_safe=None if limit is None else limit.kg_safe,
        verdict=verdict_for(reason),
        reason=reason,
    )


def first_fault(
    *, trim: bool, list: bool, too_low: bool, too_high: bool, tolerance: bool
) -> Reason:
    faults: dict[Reason, bool] = {
        "trim": trim,
        "list": list,
        "too_low": too_low,
        "too_high": too_high,
        "tolerance": tolerance,
    }
    return next((reason for reason, found in faults.items() if found), "within")


def verdict_for(reason: Reason) -> Verdict:
    return "SAFE" if reason == "within" else "CAUTION" if reason == "tolerance" else "UNSAFE"


def make_item(item: Tank | Space) -> SheetItem:
    moments = gauge = None
    if isinstance(item, Tank):
        moments = tuple(row.mass * row.kg for row in tank_table(item, np.array(TANK_PERCENTS)))
        gauge = item.gauge
    return SheetItem(item.name, item.capacity, *centre_of(item), moments, gauge)
