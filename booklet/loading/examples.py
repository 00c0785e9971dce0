"""Loadings for the worked examples: a sound one, one that fails, and its cure."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from booklet.limiting.reach import Z, centre_of
from booklet.loading.full import full_checks
from booklet.loading.pencil import FillIn
from booklet.rounding import round_step
from booklet.vessel import Loading, Space, Tank, Vessel

# A loading that is UNSAFE only for its height teaches the most; one that is overweight, the least.
_LESSONS = ("too_high", "trim", "list", "too_heavy")
_CHECKED_IN_FULL = 12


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


def find_mishap(vessel: Vessel, conditions: Sequence[Loading], fill_in: FillIn) -> Mishap | None:
    """A mistake that a crew could make from one of her SAFE conditions, if there is one."""
    highest_first = sorted(vessel.items, key=lambda item: -centre_of(item)[Z])
    sound = [loading for loading in conditions if fill_in(loading).verdict == "SAFE"]
    ranked = []
    for start, failing in _mistakes(highest_first, sound):
        pencil = fill_in(failing)
        if pencil.reason in _LESSONS:
            excess = pencil.kg - pencil.band.zones["kg"].caution if pencil.band else 0.0
            changes = sum(start.mass(item.name) != failing.mass(item.name) for item in vessel.items)
            ranked.append((_LESSONS.index(pencil.reason), changes, -excess, start, failing))
    if not ranked:
        return None
    ranked.sort(key=lambda mistake: mistake[:3])
    best = [mistake for mistake in ranked if mistake[0] == ranked[0][0]]
    # Best of all is a simple one that the full calculation fails too.
    half = _CHECKED_IN_FULL // 2
    tried = best[:half] + sorted(best[half:], key=lambda mistake: mistake[2])[:half]
    checks = full_checks(vessel, [mistake[-1] for mistake in tried])
    *_, start, failing = min(zip(tried, checks, strict=True), key=lambda pair: pair[1].passes)[0]
    return Mishap(failing, _cure(highest_first, start, failing, fill_in))


def _mistakes(
    highest_first: list[Tank | Space], sound: Sequence[Loading]
) -> Iterator[tuple[Loading, Loading]]:
    """Load the highest items, with and without running down the lowest."""
    movable = [item for item in highest_first if item.kind not in ("crew", "stores")]
    movable = movable or highest_first
    counts = sorted({*range(min(len(movable), 3) + 1), len(movable)})
    for start, filled, emptied, share in product(sound[:6], counts[1:], counts, (1, 0.75, 0.5)):
        masses = dict(start.masses)
        for item in movable[filled:][::-1][:emptied]:
            dregs = 0.1 * item.capacity if item.kind == "consumable" else 0.0
            masses[item.name] = min(start.mass(item.name), dregs)
        for item in movable[:filled]:
            masses[item.name] = max(start.mass(item.name), share * item.capacity)
        yield start, Loading("", masses)


def _cure(
    highest_first: list[Tank | Space], start: Loading, failing: Loading, fill_in: FillIn
) -> Loading:
    """Undo the mistake a step at a time, the highest item first, until the sheet says SAFE."""
    masses = dict(failing.masses)
    for item in highest_first:
        now, before = failing.mass(item.name), start.mass(item.name)
        step = item.capacity / 20 if isinstance(item, Tank) else round_step(item.capacity / 40)
        between = np.arange(1, item.capacity / step) * step
        between = between[(between - now) * (between - before) < 0]
        for mass in [*sorted(between.tolist(), key=lambda mass: abs(mass - now)), before]:
            masses[item.name] = mass
            if fill_in(Loading("", masses)).verdict == "SAFE":
                return Loading("", masses)
    return start
