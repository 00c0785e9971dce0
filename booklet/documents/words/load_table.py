"""The load table's headings, figures and verdicts in words. The text is plain.

The table and the loads are in the papers' units.
"""

from collections.abc import Mapping

from booklet.basics.rounding import round_down, round_up
from booklet.documents.words.restrictions import cause_text
from booklet.documents.words.wording import Words
from booklet.load_table.model import Case, DeckLoad, Heading, Permission, Range
from booklet.model.load import Load, shared_count
from booklet.worksheet.model import Worksheet

_TANK_STATES = {(0, 0): "empty", (0, 0.5): "low", (0.5, 1): "high", (1, 1): "full", (0, 1): "any"}
# Converting to the papers' units leaves a round figure this far out.
_NOISE = 1e-6
# Tanks whose readings differ by less than this share of the gauge are given one figure.
_SAME_READING = 0.02


def unit_of(load: Load, words: Words) -> str:
    return load.counted_in.name if load.counted_in else words.units.mass


def amount_of(load: Load, share: float) -> str:
    """So much of a space in the crew's unit, rounded down."""
    count = load.counted_in
    amount = share * load.capacity / (count.mass if count else 1)
    return f"{round_down(amount + _NOISE, 0 if count else 2):g}"


def deck_amount(deck: DeckLoad, mass: float) -> str:
    return f"{round(mass / deck.unit_mass, 4):g}"


def heading_text(words: Words, heading: Heading, items: Mapping[str, Load]) -> str:
    names = ", ".join(heading.names)
    if heading.kind == "space":
        return f"{names} ({unit_of(items[names], words)})"
    is_plural = len(heading.names) > 1 and heading.kind in ("fuel", "tanks")
    return words.plain(f"carry.heading.{heading.kind}{'_several' * is_plural}", names=names)


def case_text(words: Words, heading: Heading, case: Case, items: Mapping[str, Load]) -> str:
    if heading.kind == "stowage":
        (aft, _, _), (forward, _, top) = case.stowages[0].corners
        return words.plain(
            "carry.case.stowage",
            aft=f"{round_up(aft - _NOISE, 2):g}",
            forward=f"{round_down(forward + _NOISE, 2):g}",
            top=f"{round_down(top + _NOISE, 2):g}",
        )
    first = case.ranges[0]
    if heading.kind == "space" and first.most:
        least, most = (amount_of(items[first.name], share) for share in (first.least, first.most))
        return words.plain("carry.case.between", least=least, most=most)
    if heading.kind == "fuel":
        text = words.plain("carry.case.up_to", percent=f"{100 * first.most:g}")
        return _with_reading(words, text, case, items)
    if heading.kind == "ballast":
        return _ballast_text(words, case.ranges)
    text = words.plain(f"carry.case.{_TANK_STATES[first.least, first.most]}")
    return _with_reading(words, text, case, items)


def _with_reading(words: Words, text: str, case: Case, items: Mapping[str, Load]) -> str:
    """Half a tank is seldom half its depth, so the reading is added if the tanks share one.

    It is rounded towards the inside of the case's range.
    """
    first = case.ranges[0]
    share = first.least or first.most
    gauges = [items[one.name].scale.gauge for one in case.ranges]
    kinds = {(gauge.unit, gauge.is_ullage) for gauge in gauges}
    readings = [gauge.reading(share) for gauge in gauges]
    (unit, is_ullage), *others = kinds
    if others or unit in ("", "%") or share in (0, 1):
        return text
    if max(readings) - min(readings) > _SAME_READING * gauges[0].marks[-1]:
        return text
    is_most = bool(first.least) == is_ullage
    amount = round_down(min(readings) + _NOISE, 0) if is_most else round_up(max(readings), 0)
    key = "carry.case.with_ullage" if is_ullage else "carry.case.with_reading"
    return words.plain(key, text=text, amount=f"{amount:g}", unit=words.term(unit))


def _ballast_text(words: Words, ranges: tuple[Range, ...]) -> str:
    states = {_TANK_STATES[one.least, one.most] for one in ranges}
    if len(states) == 1:
        return words.plain(f"carry.case.all_{states.pop()}")
    full = ", ".join(one.name for one in ranges if one.least)
    return words.plain("carry.case.only", names=full)


def permission_text(words: Words, permission: Permission, sheet: Worksheet) -> str:
    """Why the load table permits a loading, or does not."""
    if permission.cause:
        return cause_text(words, permission.cause, sheet.items, sheet.operation.list)
    count = shared_count(item for item in sheet.items if item.name in sheet.operation.deck_load)
    most = round_down((permission.most or 0) / (count.mass if count else 1) + _NOISE, 2)
    return words.plain(
        f"carry.why.{permission.ground}",
        most=f"{most:g} {count.name if count else words.units.mass}",
        names=", ".join(permission.names),
    )
