"""A loading, from amounts as they are written in a condition, a table or a workbook."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any

from booklet.basics.errors import InputError, suggestion
from booklet.basics.units import CUBIC_METRES, METRES, TONNES, Units
from booklet.inputs.gauges import gauge_in, ullages_of
from booklet.inputs.remarks import Remarks
from booklet.inputs.tables.headings import split_unit, unit_named
from booklet.inputs.tables.table import doubtful_mark, parse_number
from booklet.inputs.tables.unread import near_miss
from booklet.inputs.text import folded
from booklet.inputs.vessel.names import side_named
from booklet.model.gauges import Gauge
from booklet.model.hazards import Point
from booklet.model.load import Load
from booklet.model.loading import Loading, UnlistedWeight
from booklet.model.tank import Tank

# An amount copied from the papers may be over a tank's capacity by half their last digit.
_PRINTED_MASS = 0.005
# Amounts in these units are often given to three decimals. In kg or litres they hardly ever are.
LARGE_UNITS = ("", "t", "LT", "m³", "m", "ft", "in", "%")
# In a small unit, 14.000 may be meant as thousands although that overloads the item this often.
_MOST_OVERLOAD = 10
# The names by which a centre may be given.
CENTRE_NAMES = {"lcg": "lcg", "tcg": "tcg", "kg": "kg", "vcg": "kg"}


@dataclass(frozen=True)
class Entry:
    place: str
    item: str
    amount: float
    unit: str  # empty for the vessel's own unit of mass
    doubtful: str = ""  # as it was typed, if it was read as a decimal but could be thousands
    # Whichever of lcg, tcg and kg were given, in the vessel's own unit of length.
    centre: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Entries:
    """All that a loading file says."""

    lines: list[Entry]
    mode: str  # empty if it names none
    in_fresh_water: bool = False


def written_entry(place: str, item: str, amount: object) -> Entry:
    """From a number, from text such as "50%" or "900 litres", or from a table with a centre."""
    if isinstance(amount, Mapping):
        return _placed_entry(place, item, amount)
    if isinstance(amount, float) and abs(amount) < 1e7:
        return Entry(place, item, float(amount), "")
    figure, unit = split_unit(str(amount))
    value = None if isinstance(amount, bool) else parse_number(figure)
    if value is None:
        refuse_blank_or_sum(place, item, str(amount))
        raise InputError(
            f'{place}: "{item}": "{amount}" is not an amount. Write a weight, or a share: "50%".'
        )
    mark = doubtful_mark(figure) if isinstance(amount, str) else None
    if mark == ",":
        raise InputError(
            f'{place}: "{item}": "{amount}" could be a decimal or thousands. Leave out the comma.'
        )
    return Entry(place, item, value, unit, figure if mark else "")


def refuse_blank_or_sum(place: str, item: str, amount: str) -> None:
    """A blank may be an amount that was forgotten, so it is never taken for nothing."""
    if not amount.strip(" -–—"):
        raise InputError(f'{place}: "{item}": its amount is missing. Write it, or 0 for none.')
    if re.match(r" *(=|[\d.,( ]+[+*×x][ (]*\d)", amount):
        raise InputError(
            f'{place}: "{item}": "{amount}" is not a number but a formula. Write its result.'
        )


def _placed_entry(place: str, item: str, given: Mapping[str, Any]) -> Entry:
    """From a table such as { amount = 8, lcg = 20, tcg = 2, kg = 4 }."""
    centre: dict[str, float] = {}
    for key, value in given.items():
        if key == "amount":
            continue
        axis = CENTRE_NAMES.get(str(key).casefold())
        if axis is None or axis in centre:
            raise InputError(
                f'{place}: "{item}": "{key}" is unknown or repeated. Write amount, lcg, tcg and kg.'
            )
        if isinstance(value, bool) or not isinstance(value, Real) or not abs(float(value)) < 1e7:
            raise InputError(f'{place}: "{item}": {key} is not a number. Write a plain number.')
        centre[axis] = float(value)
    if "amount" not in given or isinstance(given["amount"], Mapping):
        raise InputError(f'{place}: "{item}": it has no amount. Add amount = ...')
    return replace(written_entry(place, item, given["amount"]), centre=centre)


def mass_of(place: str, amount: object, item: Load, units: Units) -> float:
    """In tonnes, from an amount of one item as it is written in the vessel file."""
    return _mass(written_entry(place, item.name, amount), item, units)[0]


def make_loading(
    name: str,
    entries: Iterable[Entry],
    items: Sequence[Load],
    units: Units,
    remarks: Remarks | None = None,
) -> Loading:
    """An item that is left out has only what is always aboard.

    An amount in doubt is refused, unless there are `remarks` to record the mistake on.
    """
    by_name = {folded(item.name): item for item in items}
    masses: dict[str, float] = {}
    centres: dict[str, Point] = {}
    unlisted: list[UnlistedWeight] = []
    for entry in entries:
        item = by_name.get(folded(entry.item))
        if item is None:
            unlisted.append(_unlisted(entry, items, units))
            continue
        if item.name in masses:
            raise InputError(f'{entry.place}: "{item.name}" is listed twice. Give it one amount.')
        masses[item.name], most = _mass(entry, item, units)
        if entry.centre:
            centres[item.name] = _centre(entry, item, masses[item.name], units)
        if doubt := _doubt(entry, most):
            if remarks is None:
                raise InputError(doubt)
            remarks.mistakes.append(doubt)
    masses |= {item.name: item.least for item in items if item.least and item.name not in masses}
    notes = tuple(_unlisted_note(weight, items) for weight in unlisted)
    return Loading(name, masses, notes=notes, centres=centres, unlisted=tuple(unlisted))


def _centre(entry: Entry, item: Load, mass: float, units: Units) -> Point:
    """Along an axis that is left out, the load's own figure holds."""
    if item.is_liquid:
        raise InputError(
            f'{entry.place}: "{item.name}": a liquid\'s centre follows from its tank. Leave its '
            "lcg, tcg and kg blank."
        )
    lcg, tcg, kg = (
        entry.centre[axis] * units.metres if axis in entry.centre else own
        for axis, own in zip(("lcg", "tcg", "kg"), item.centre_at(mass), strict=True)
    )
    return lcg, tcg, kg


def _unlisted(entry: Entry, items: Sequence[Load], units: Units) -> UnlistedWeight:
    place = f'{entry.place}: "{entry.item}"'
    if not entry.centre:
        offer = suggestion(entry.item, (item.name for item in items))
        raise InputError(
            f'{entry.place}: the vessel has no tank or space "{entry.item}". {offer} For an '
            "unlisted weight, give its lcg, tcg and kg."
        )
    for axis in ("lcg", "kg", *["tcg"] * bool(side_named(entry.item))):
        if axis not in entry.centre:
            raise InputError(f"{place}: an unlisted weight needs its own centre. Add its {axis}.")
    unit = entry.unit or units.mass
    if unit not in TONNES or entry.amount < 0:
        raise InputError(
            f"{place}: give an unlisted weight as 0 or more, in one of: {', '.join(TONNES)}."
        )
    if entry.doubtful:
        raise InputError(_doubt(entry, math.inf))
    if entry.centre["kg"] < 0:
        raise InputError(f"{place}: its kg is under the baseline. Give its height above that.")
    lcg, tcg, kg = (entry.centre.get(axis, 0.0) * units.metres for axis in ("lcg", "tcg", "kg"))
    return UnlistedWeight(entry.item, entry.amount * TONNES[unit], (lcg, tcg, kg))


def _unlisted_note(weight: UnlistedWeight, items: Sequence[Load]) -> str:
    note = f'"{weight.name}" is an unlisted weight. It is taken to catch no wind and no ice.'
    meant = near_miss(weight.name, tuple(item.name for item in items))
    return note + (f' If "{meant}" was meant, correct the name.' if meant else "")


def _doubt(entry: Entry, most: float) -> str:
    """Empty unless the item, which holds `most`, might be meant to hold a thousand times more."""
    thousands = 1000 * entry.amount
    believable = most if entry.unit in LARGE_UNITS else _MOST_OVERLOAD * most
    if not entry.doubtful or thousands > believable:
        return ""
    decimal = f"{entry.amount:g}"
    decimal += "0" if doubtful_mark(decimal) else ""
    return (
        f'{entry.place}: "{entry.item}": "{entry.doubtful}" could be a decimal or thousands. '
        f"Write {thousands:.0f} or {decimal}."
    )


def _mass(entry: Entry, item: Load, units: Units) -> tuple[float, float]:
    """In tonnes; and the most that the item holds, in the entry's own unit."""
    place, amount, unit = f'{entry.place}: "{item.name}"', entry.amount, entry.unit or units.mass
    if amount < 0:
        raise InputError(f"{place}: the amount {amount:g} is negative. Write 0 or more.")
    if unit in ("gal", "gallons") and item.scale.unit.endswith("gal"):
        unit = item.scale.unit
    if item.counted_in and is_counted_in(unit, item):
        most, mass, spare = item.capacity / item.counted_in.mass, amount * item.counted_in.mass, 0.0
    elif unit in TONNES:
        most, mass = item.capacity / TONNES[unit], amount * TONNES[unit]
        spare = _PRINTED_MASS * item.is_liquid
    elif unit == "%":
        most, mass, spare = 100.0, amount / 100 * item.capacity, 0.0
    elif isinstance(item, Tank) and (gauge := _gauge(place, unit, item)):
        unit = gauge.unit
        most = gauge.marks[-1]
        mass = gauge.share(amount) * item.capacity
        spare = gauge.most - most if unit == item.gauge.unit else _PRINTED_MASS
        if gauge.is_ullage and not gauge.full - spare <= amount <= most + spare:
            raise InputError(
                f"{place}: an ullage of {amount:g} {unit} cannot be. It is {gauge.full:.2f} {unit} "
                f"when the tank is full, and {most:.2f} {unit} when it is empty."
            )
    else:
        known = ["%", *TONNES]
        if item.is_liquid:
            known += [*CUBIC_METRES, *METRES, "cm ullage", "in ullage"]
        elif item.counted_in:
            known.append(item.counted_in.name)
        raise InputError(
            f'{place}: the unit "{unit}" is unclear here. Write one of: {", ".join(known)}.'
        )
    if amount > most * (1 + 1e-9) + spare:
        hint = f' For a share, write "{amount:g}%".' if not entry.unit and amount <= 100 else ""
        raise InputError(
            f"{place}: {amount:g} {unit} is more than it holds ({most:.2f} {unit}). Load "
            f"less.{hint}"
        )
    return min(mass, item.capacity), most


def _gauge(place: str, unit: str, tank: Tank) -> Gauge | None:
    """For a unit of volume or of length, such as "cm" or "cm ullage". None for any other.

    A length with neither "ullage" nor "sounding" after it is read the way that the tank is.
    """
    found = re.fullmatch(r"(.*?) ?(ullage|sounding)", unit)
    if found:
        unit = unit_named(found[1]) or tank.gauge.unit
    if unit not in METRES and (found or unit not in CUBIC_METRES):
        return None
    is_ullage = found[2] == "ullage" if found else tank.gauge.is_ullage
    lengths = ullages_of(tank.shape, tank.soundings, tank.pipe) if is_ullage else tank.soundings
    gauge = gauge_in(unit, tank.capacity / tank.density, lengths)
    if gauge is None:
        raise InputError(f"{place}: its table has no soundings. Give a volume or a share.")
    return gauge


def is_counted_in(unit: str, item: Load) -> bool:
    """A unit that was typed has lost its spaces, and one from the workbook has not."""
    name = folded(item.counted_in.name) if item.counted_in else ""
    return bool(name) and any(
        unit in (one, one.removesuffix("s")) for one in (name, name.replace(" ", ""))
    )
