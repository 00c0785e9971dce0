"""The rule sets that a vessel file chooses, with their inputs filled in."""

from dataclasses import dataclass

from booklet.afloat.equilibrium import Attitude
from booklet.afloat.flotation import heel, with_measures, with_windward
from booklet.afloat.heeled import Heeled
from booklet.afloat.weights import Weights
from booklet.arrays import Floats
from booklet.errors import InputError, suggestion
from booklet.rules import RULE_SETS
from booklet.rules.book import Criterion, Given, Input, Need, RuleSet
from booklet.rules.own import own_set
from booklet.tabulated import HullTables
from booklet.vessel import Vessel


@dataclass(frozen=True)
class Rulebook:
    vessel: Vessel
    sets: tuple[RuleSet, ...]
    given: Given
    criteria: dict[str, Criterion]  # under names such as `imo-general/area_0_30`

    @property
    def needs(self) -> set[Need]:
        return {need for rules in self.sets for need in rules.needs}

    def heel(
        self, weights: Weights, sides: Floats, start: Attitude | None = None, brief: bool = False
    ) -> Heeled:
        """Curves with all that these rules need, and if `brief` with nothing more."""
        vessel, needs = self.vessel, self.needs
        heeled = heel(vessel, weights, sides, start=start, until_flooded=brief and not needs)
        if needs & {"form", "windage"}:
            heeled = with_measures(vessel, weights, heeled)
        return with_windward(vessel, weights, sides, heeled) if "roll" in needs else heeled


def rulebook_of(vessel: Vessel) -> Rulebook:
    sets = tuple(
        RULE_SETS[one] if isinstance(one, str) else own_set(one) for one in vessel.mode.rule_sets
    )
    wanted = {one.name for rules in sets for one in rules.inputs}
    for name in vessel.mode.rule_inputs.keys() - wanted:
        raise InputError(
            f'{vessel.source}: [rules.inputs]: none of her rule sets takes "{name}". '
            f"{suggestion(name, sorted(wanted))}"
        )
    given: dict[str, object] = {"bilge": vessel.bilge}
    criteria: dict[str, Criterion] = {}
    for rules in sets:
        _require_measures(vessel, rules)
        given |= {one.name: _value(vessel, rules, one) for one in rules.inputs}
        criteria |= {f"{rules.name}/{one.name}": one for one in rules.criteria(dict(given))}
    return Rulebook(vessel, sets, given, criteria)


def _value(vessel: Vessel, rules: RuleSet, wanted: Input) -> float | str:
    place, value = f"{vessel.source}: [rules.inputs]", vessel.mode.rule_inputs.get(wanted.name)
    if value is None and wanted.default is not None:
        return wanted.default
    choices = " or ".join(f'"{choice}"' for choice in wanted.choices)
    if value is None:
        raise InputError(
            f'{place}: {rules.name} needs "{wanted.name}". {wanted.meaning}. '
            f"Add a line: {wanted.name} = {choices or '...'}"
        )
    if wanted.choices:
        for choice in wanted.choices:
            if str(value).casefold() == choice.casefold() or (
                not isinstance(value, str) and f"{value:g}" == choice
            ):
                return choice
        raise InputError(f"{place} {wanted.name}: {value!r} cannot be used. Write {choices}.")
    if isinstance(value, str) or value < 0 or (value == 0 and not wanted.may_be_zero):
        least = "zero or more" if wanted.may_be_zero else "above zero"
        raise InputError(
            f"{place} {wanted.name}: {value!r} cannot be used. Write a number {least}."
        )
    units = vessel.units
    return value * {"length": units.metres, "area": units.metres**2, "mass": units.tonnes}.get(
        wanted.kind, 1
    )


def _require_measures(vessel: Vessel, rules: RuleSet) -> None:
    if not isinstance(vessel.hull, HullTables):
        return
    place = f"{vessel.source}: {rules.name} needs more of her hull than her tables give."
    if {"form", "windage"} & set(rules.needs) and None in (vessel.breadth, vessel.depth):
        raise InputError(f"{place} Add breadth and depth to [vessel].")
    if "windage" in rules.needs and vessel.profile is None:
        raise InputError(f"{place} Add her side view, as profile under [windage].")
