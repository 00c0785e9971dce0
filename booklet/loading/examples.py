"""Loadings for the worked examples: a sound one, one that fails, and its cure."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from booklet.loading.pencil import Pencil
from booklet.rounding import round_down, round_step
from booklet.loading.sheet import Sheet, SheetItem
from booklet.vessel import Loading

FillIn = Callable[[Loading], Pencil]

_STEPS = 40
# A loading that is UNSAFE only for its height teaches the most; one that is overweight, the least.
_LESSONS = ("too_high", "trim", "list", "too_heavy")


@dataclass(frozen=True)
class Mishap:
    failing: Loading
    cured: Loading


def best_example(conditions: Sequence[Loading], fill_in: FillIn) -> Loading:
    """A SAFE condition if there is one, with as many lines in use as may be."""

    def merit(loading: Loading) -> tuple[bool, int, float]:
        pencil = fill_in(loading)
        used = sum(line.mass > 0 for line in pencil.lines)
        return pencil.verdict == "SAFE", used, pencil.displacement

    return max(conditions, key=merit)


def find_mishap(
    sheet: Sheet, conditions: Sequence[Loading], fill_in: FillIn, fails: Callable[[Loading], bool]
) -> Mishap | None:
    """A mistake that a crew could make from one of her conditions. None if nothing is UNSAFE."""
    sound = [loading for loading in conditions if fill_in(loading).verdict == "SAFE"]
    mistakes = [
        (_LESSONS.index(pencil.reason), changes, -_excess(pencil), number, start, failing)
        for number, (start, failing) in enumerate(_mistakes(sheet, sound))
        if (pencil := fill_in(failing)).reason in _LESSONS
        and (changes := sum(start.mass(i.name) != failing.mass(i.name) for i in sheet.items))
    ]
    ranked = [(start, failing) for *_, start, failing in sorted(mistakes, key=lambda m: m[:4])]
    if not ranked:
        return None
    # Best of all is one that the full calculation fails too. Trying them all would be slow.
    tried = ranked[:: max(len(ranked) // 6, 1)]
    start, failing = next((pair for pair in tried if fails(pair[1])), ranked[0])
    return Mishap(failing, _cure(sheet, start, failing, fill_in))


def _excess(pencil: Pencil) -> float:
    return 0.0 if pencil.band is None else pencil.kg - pencil.band.zones["kg"].caution


def _mistakes(sheet: Sheet, sound: Sequence[Loading]) -> Iterator[tuple[Loading, Loading]]:
    """Fill the highest items, with and without emptying the lowest."""
    by_height = sorted(sheet.items, key=lambda item: -item.kg)
    for start in sound:
        for filled in range(1, len(by_height) + 1):
            lower = by_height[filled:][::-1]
            for emptied in range(min(len(lower), 8) + 1):
                masses = dict(start.masses)
                masses |= {item.name: item.capacity for item in by_height[:filled]}
                masses |= {item.name: _run_down(item, start) for item in lower[:emptied]}
                yield start, Loading("", masses)


def _run_down(item: SheetItem, start: Loading) -> float:
    return min(start.mass(item.name), 0.1 * item.capacity) if item.tank_moments else 0.0


def _cure(sheet: Sheet, start: Loading, failing: Loading, fill_in: FillIn) -> Loading:
    """Undo the mistake a step at a time, the highest item first, until the sheet says SAFE."""
    masses = dict(failing.masses)
    for item in sorted(sheet.items, key=lambda item: -item.kg):
        now, before = failing.mass(item.name), start.mass(item.name)
        step = item.capacity / 20 if item.tank_moments else round_step(item.capacity / _STEPS)
        between = np.arange(1, item.capacity / step) * step
        between = between[(between - now) * (between - before) < 0]
        for mass in [*sorted(between.tolist(), key=lambda mass: abs(mass - now)), before]:
            masses[item.name] = mass if item.tank_moments else round_down(mass, 6)
            if fill_in(Loading("", masses)).verdict == "SAFE":
                return Loading("", masses)
    return start
