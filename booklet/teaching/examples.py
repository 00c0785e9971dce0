"""Loadings for the worked examples: a sound one, one that fails, and its cure."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from booklet.basics.rounding import round_step
from booklet.limiting.search import passes_in
from booklet.loading.full import heeled_batches
from booklet.model.load import PAYLOAD, Load
from booklet.model.loading import Loading
from booklet.model.restrictions import most_of
from booklet.model.vessel import Vessel
from booklet.pencil.printing import Printed

# A loading that is UNSAFE only for its height teaches the most; one that is overweight, the least.
_LESSONS = ("too_high", "trim", "too_heavy")
_CHECKED_IN_FULL = 16
_STARTS = 6
_STEPS = 40


@dataclass(frozen=True)
class Mishap:
    failing: Loading
    cured: Loading


def best_example(conditions: Sequence[Loading], printed: Printed) -> Loading:
    """A SAFE condition if there is one, and of those the one that fills in the most lines."""
    merits = [
        (
            pencil.verdict == "SAFE",
            pencil.voyage_verdict == "SAFE",
            sum(line.mass > 0 for line in pencil.lines),
            pencil.now.total.mass,
        )
        for pencil in printed.fill_in(conditions)
    ]
    return conditions[merits.index(max(merits))]


def find_mishap(conditions: Sequence[Loading], printed: Printed) -> Mishap | None:
    """A mistake that a crew could make from a SAFE condition without breaking any of the rules.

    The best is the least overloading that the full calculation fails too.
    """
    vessel = printed.vessel
    verdicts = zip(conditions, printed.verdicts(conditions), strict=True)
    sound = [loading for loading, verdict in verdicts if verdict == "SAFE"][:_STARTS]
    mistakes = [(start, one) for start in sound for one in _mistakes(vessel, start)]
    if not mistakes:
        return None
    loadings = [failing for _, failing in mistakes]
    each = zip(
        mistakes, printed.judged(loadings), printed.working.rules_broken(loadings), strict=True
    )
    ranked = []
    for (start, failing), pencil, broken in each:
        if pencil.reason in _LESSONS and not broken:
            row = pencil.now.row
            excess = (pencil.now.moment or 0) - row.zones["moment"].caution if row else 0.0
            ranked.append((_LESSONS.index(pencil.reason), excess, start, failing))
    if not ranked:
        return None
    ranked.sort(key=lambda mistake: mistake[:2])
    best = [mistake for mistake in ranked if mistake[0] == ranked[0][0]]
    tried = best[:: -(-len(best) // _CHECKED_IN_FULL)]
    *_, start, failing = tried[_first_to_fail(vessel, [mistake[-1] for mistake in tried])]
    return Mishap(failing, _cure(printed, start, failing))


def _first_to_fail(vessel: Vessel, loadings: Sequence[Loading]) -> int:
    """By the full calculation. It is 0 if none does."""
    passes = np.ones(len(loadings), dtype=bool)
    for numbers, criteria, heeled in heeled_batches(vessel, loadings):
        each_side = passes_in(heeled, criteria, np.zeros((2 * len(numbers), 1)))
        passes[numbers] = each_side.reshape(-1, 2).all(axis=1)
    return int(passes.argmin())


def _deck(vessel: Vessel) -> list[Load]:
    """In the order of filling. A vessel with no deck load has its highest load in its place."""
    by_name = {item.name: item for item in vessel.items}
    highest = sorted(vessel.items, key=lambda item: item.kg)[-1:]
    return [by_name[name] for name in vessel.operation.deck_load] or highest


def _round_masses(item: Load, least: float, most: float) -> list[float]:
    """Those in between that the crew would call round, in rising order."""
    scale = item.scale
    step = round_step(max(scale.gauge.marks[-1] / _STEPS, scale.is_whole))
    masses = sorted(map(scale.mass, np.arange(0, scale.gauge.marks[-1] + 1e-6, step).tolist()))
    return [mass for mass in masses if least + 1e-9 < mass < most - 1e-9]


def _mistakes(vessel: Vessel, start: Loading) -> Iterator[Loading]:
    """Ever more on deck: as the vessel lies, and with the ballast or the cargo below left out."""
    deck = _deck(vessel)
    names = {item.name for item in deck}
    for kinds in ((), ("ballast",), ("ballast", *PAYLOAD)):
        below = {x.name: x.least for x in vessel.items if x.kind in kinds and x.name not in names}
        if kinds and all(start.mass(name) == least for name, least in below.items()):
            continue
        loading = Loading("", {**start.masses, **below})
        for item in deck:
            most = most_of(vessel, item)
            for mass in [*_round_masses(item, loading.mass(item.name), most)[1::2], most]:
                loading = loading.with_masses({item.name: mass})
                yield loading


def _cure(printed: Printed, start: Loading, failing: Loading) -> Loading:
    """The least that makes the whole voyage SAFE, or else the loading as it stands.

    Going back to `start` is the last resort, since it may need cargo that is not aboard.
    """
    cures = list(_cures(printed, failing))
    for judge in (printed.voyage_verdicts, printed.verdicts):
        verdicts = judge(cures) if cures else []
        if "SAFE" in verdicts:
            return cures[verdicts.index("SAFE")]
    return start


def _cures(printed: Printed, failing: Loading) -> Iterator[Loading]:
    """In a seaman's order: stow deck load below, press up a ballast tank, and last land some."""
    vessel = printed.vessel
    deck = _deck(vessel)
    lighter = []
    loading = failing
    for item in reversed(deck):
        for mass in [*_round_masses(item, item.least, failing.mass(item.name))[::-1], item.least]:
            loading = loading.with_masses({item.name: mass})
            lighter.append(loading)
    top = deck[-1]
    holds = [
        space
        for space in vessel.spaces
        if space.kg < deck[0].kg
        and space.kind == top.kind
        and top.counted_in in (None, space.counted_in)
        and space.name not in vessel.operation.deck_load
    ]
    largest = sorted(holds, key=lambda hold: hold.capacity)[-1:]
    for hold, loading in product(largest, lighter):
        moved = sum(failing.mass(item.name) - loading.mass(item.name) for item in deck)
        units = moved / hold.counted_in.mass if hold.counted_in else 0.0
        if failing.mass(hold.name) + moved <= hold.capacity and abs(units - round(units)) < 1e-6:
            yield loading.with_masses({hold.name: failing.mass(hold.name) + moved})
    ballast = {item.name: item.capacity for item in vessel.items if item.kind == "ballast"}
    groups = [line.names for line in printed.paper.lines if line.names[0] in ballast]
    for names in sorted(groups, key=lambda names: sum(ballast[name] for name in names)):
        yield failing.with_masses({name: ballast[name] for name in names})
    yield from lighter
