"""The figures printed on the pencil sheet. Every one is rounded against the master."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np

from booklet.arrays import Floats
from booklet.limiting.forms import as_deadweight_moment, as_gm
from booklet.loading.sheet import TANK_PERCENTS, Sheet, SheetItem
from booklet.rounding import round_down, round_half_up, round_step, round_up
from booklet.vessel import PERCENT, Form

LENGTH_DECIMALS = 2
# The limit table shares its page with the items: the fewer of those, the finer its lines.
_LINES_ON_PAGE, _FEWEST_BANDS, _MOST_BANDS = 38, 16, 32
_SOUNDINGS_PRINTED = 12
_BAND_WIDTHS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)


@dataclass(frozen=True)
class PaperItem:
    name: str
    is_tank: bool
    capacity: float
    kg: float  # for a tank, when full: a part-filled one is lower, which errs on the safe side
    lcg: float
    tcg: float
    unit: str  # of a tank's readings
    # Readings from empty to full, and their weights. The master works in proportion between them.
    readings: tuple[float, ...]
    masses: tuple[float, ...]

    def mass_at(self, reading: float) -> float:
        return float(np.interp(reading, self.readings, self.masses))


@dataclass(frozen=True)
class Zones:
    """Where SAFE ends and where CAUTION ends. For GM these are least values."""

    safe: float
    caution: float


@dataclass(frozen=True)
class Band:
    """The strictest limits found anywhere in a range of displacement."""

    over: float
    up_to: float
    draught: float  # at the top of the band
    km: float
    zones: dict[Form, Zones]
    kg_least: float
    lcg_least: float
    lcg_greatest: float


@dataclass(frozen=True)
class Paper:
    form: Form
    decimals: int  # of weights and moments
    lightship: PaperItem
    lightship_moment: float
    items: tuple[PaperItem, ...]
    bands: tuple[Band, ...]
    max_draught: float
    trim_by_marks: tuple[float, float] | None  # where no arithmetic can find her trim
    checks_trim: bool
    checks_least_kg: bool
    list_factor: int
    max_side_moment: float | None


@dataclass(frozen=True)
class _Slack:
    """The most by which the master's totals can be more lenient than unrounded ones."""

    mass: float
    vertical: float
    vertical_excess: float
    lengthwise: float
    sideways: float


def make_paper(sheet: Sheet, form: Form, trim_by_marks: Sequence[float] | None = None) -> Paper:
    mass = sheet.lightship.capacity
    decimals = 3 if mass < 10 else 2 if mass < 500 else 1
    lightship, *items = (_printed(item, decimals) for item in (sheet.lightship, *sheet.items))
    lightship_moment = round_up(mass * sheet.lightship.kg, decimals)
    slack_at = partial(_slack, sheet, [lightship, *items], decimals)
    slack = slack_at(sheet.limits[-1].displacement)
    bands = pairwise(_edges(sheet, slack, decimals))
    most_side = sheet.max_side_moment
    return Paper(
        form=form,
        decimals=decimals,
        lightship=lightship,
        lightship_moment=lightship_moment,
        items=tuple(items),
        bands=tuple(_band(sheet, slack_at(up_to), over, up_to, decimals) for over, up_to in bands),
        max_draught=_deepest(sheet),
        trim_by_marks=None
        if trim_by_marks is None
        else (
            round_up(trim_by_marks[0], LENGTH_DECIMALS),
            round_down(trim_by_marks[1], LENGTH_DECIMALS),
        ),
        checks_trim=sheet.checks_trim,
        checks_least_kg=sheet.checks_least_kg,
        list_factor=sheet.list_factor,
        max_side_moment=None if most_side is None else round_down(most_side - slack.sideways, 1),
    )


def _deepest(sheet: Sheet) -> float:
    # The load line's own draught comes back from the solver a hair under its round figure.
    return round_down(sheet.limits[-1].draught + 1e-6, LENGTH_DECIMALS)


def _printed(item: SheetItem, decimals: int) -> PaperItem:
    gauge = item.gauge or PERCENT
    readings = [0.0, max(round_half_up(gauge.full, 0), 1.0)]
    if len(gauge.marks) > 2:
        step = round_step(gauge.full / _SOUNDINGS_PRINTED, _BAND_WIDTHS)
        readings[1:1] = np.round(np.arange(step, readings[1] - step / 3, step), 6).tolist()
    shares = [*map(gauge.share, readings[:-1]), 1.0]
    return PaperItem(
        name=item.name,
        is_tank=item.gauge is not None,
        capacity=round_half_up(item.capacity, decimals),
        kg=round_up(item.kg, LENGTH_DECIMALS),
        lcg=round_half_up(item.lcg, LENGTH_DECIMALS),
        tcg=round_half_up(item.tcg, LENGTH_DECIMALS),
        unit=gauge.unit,
        readings=tuple(readings),
        masses=tuple(round_half_up(share * item.capacity, decimals) for share in shares),
    )


def _misreading(exact: SheetItem, printed: PaperItem) -> float:
    """The most by which a tank's printed figures can miss its weight."""
    if exact.gauge is None:
        return 0.0
    readings = np.union1d(exact.gauge.marks, printed.readings).tolist()
    return max(abs(printed.mass_at(r) - exact.gauge.share(r) * exact.capacity) for r in readings)


def _slack(sheet: Sheet, printed: list[PaperItem], decimals: int, heaviest: float) -> _Slack:
    """For any loading that the master adds up to `heaviest` or less."""
    half = 0.5 / 10**decimals
    exact = [sheet.lightship, *sheet.items]
    capacity = np.array([item.capacity for item in exact])
    weight = half + np.array(list(map(_misreading, exact, printed)))
    weight[0] = abs(printed[0].capacity - sheet.lightship.capacity)
    aboard = np.full(len(exact), heaviest + weight.sum() - capacity[0])
    aboard[0] = capacity[0]

    def along(axis: str, about: list[float]) -> float:
        """For a centre near `about`: a weight's error counts by its distance from there."""
        shown, true = (np.array([getattr(i, axis) for i in items]) for items in (printed, exact))
        arm = np.abs(shown[:, None] - about).max(axis=1)
        # Heights are rounded up. Other arms can gain most with every item full that errs one way.
        errors = np.zeros(1) if axis == "kg" else np.minimum(capacity, aboard) * (shown - true)
        misprint = max(errors[errors > 0].sum(), -errors[errors < 0].sum())
        return float(weight @ arm + half * np.count_nonzero(shown) + misprint)

    heights = [limit.kg_safe for limit in sheet.limits] + [x.kg_caution for x in sheet.limits]
    places = [limit.lcg_least for limit in sheet.limits] + [x.lcg_greatest for x in sheet.limits]
    vertical = along("kg", heights)
    shares = np.array(TANK_PERCENTS) / 100
    overstated = sum(
        max(
            share * item.capacity * shown.kg - item.moment(share * item.capacity)
            for share in shares
        )
        for item, shown in zip(exact, printed, strict=True)
    )
    return _Slack(
        mass=float(weight.sum()),
        vertical=vertical,
        vertical_excess=vertical + overstated,
        lengthwise=along("lcg", places),
        sideways=along("tcg", [0.0]),
    )


def _edges(sheet: Sheet, slack: _Slack, decimals: int) -> list[float]:
    lightest, deepest = sheet.limits[0].displacement, sheet.limits[-1].displacement
    first = round_half_up(lightest, decimals)
    if lightest > sheet.lightship.capacity:
        first = round_up(lightest + slack.mass, decimals - 1)
    last = max(round_down(deepest - slack.mass, decimals - 1), first)
    count = min(max(_LINES_ON_PAGE - 1.25 * len(sheet.items), _FEWEST_BANDS), _MOST_BANDS)
    width = round_step((deepest - lightest) / count, _BAND_WIDTHS)
    step = round_up(width, decimals - 1)
    between = np.round(np.arange(np.floor(first / step), last / step + 1) * step, decimals)
    return [
        first,
        *between[(between > first + step / 4) & (between < last - step / 4)].tolist(),
        last,
    ]


def _band(sheet: Sheet, slack: _Slack, over: float, up_to: float, decimals: int) -> Band:
    rows = np.array([limit.displacement for limit in sheet.limits])
    # The curves are straight between rows, so their extremes lie at rows or at the band's ends.
    low, high = over - slack.mass, up_to + slack.mass
    masses = np.union1d(np.linspace(low, high, 9), rows[(rows > low) & (rows < high)])
    limits = [sheet.limit_at(mass) for mass in masses]

    def column(name: str) -> Floats:
        return np.array([getattr(limit, name) for limit in limits])

    km = round_down(float(column("km").min()), LENGTH_DECIMALS)
    light_moment = sheet.lightship.capacity * sheet.lightship.kg
    rounding = (slack.vertical + sheet.list_factor * slack.sideways) / low

    def forms(name: str) -> tuple[float, float, float]:
        heights = column(name) - rounding
        kg = round_down(float(heights.min()), LENGTH_DECIMALS)
        # The GM must be enough both by the printed KM and by the true one.
        gm = max(as_gm(kg, km), float(as_gm(heights, column("km")).max()))
        # Each stretch's least displacement times its least KG is under the limit all along it.
        moment = as_deadweight_moment(
            np.minimum(heights[:-1], heights[1:]), masses[:-1], light_moment
        )
        moment_decimals = max(decimals - 1, 0)
        return kg, round_up(gm, LENGTH_DECIMALS), round_down(float(moment.min()), moment_decimals)

    names: tuple[Form, ...] = ("kg", "gm", "moment")
    pairs = zip(names, forms("kg_safe"), forms("kg_caution"), strict=True)
    # The master rounds the LCG to the nearest centimetre.
    drift = slack.lengthwise / low + 0.5 / 10**LENGTH_DECIMALS
    least = float(column("kg_least").max()) + slack.vertical_excess / low + 1 / 10**LENGTH_DECIMALS
    return Band(
        over=over,
        up_to=up_to,
        draught=min(round_half_up(sheet.limit_at(up_to).draught, LENGTH_DECIMALS), _deepest(sheet)),
        km=km,
        zones={form: Zones(safe, caution) for form, safe, caution in pairs},
        kg_least=round_up(least, LENGTH_DECIMALS),
        lcg_least=round_up(float(column("lcg_least").max()) + drift, LENGTH_DECIMALS),
        lcg_greatest=round_down(float(column("lcg_greatest").min()) - drift, LENGTH_DECIMALS),
    )
