"""The rule sets and hazards that a mode chooses, with their inputs filled in."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from booklet.basics.errors import InputError, suggestion
from booklet.hazards import hazards_of
from booklet.hazards.damage import DamageHazard, Variant
from booklet.hazards.interface import STILL, Demand, Hazard, tables_lack
from booklet.limiting.damage_limit import damage_limit_sets
from booklet.limiting.extension import CurveHook, ExtendedRuleSet
from booklet.limiting.rule_inputs import inputs_for, mode_place, sets_of
from booklet.model.damage_limit import DAMAGE_LIMIT
from booklet.model.hazards import EVERY_CRITERION
from booklet.model.vessel import Vessel
from booklet.rules.book import Criterion, Need, RuleInputs, RuleSet
from booklet.statics.weights import Weights


@dataclass(frozen=True)
class Rulebook:
    """All that a vessel must meet in one mode."""

    vessel: Vessel
    sets: tuple[RuleSet, ...]  # the mode's own, then those of its hazards
    given: RuleInputs  # the inputs of all the sets; where two differ, the last set's
    inputs: dict[str, RuleInputs]  # by set, since two can have different defaults for one input
    # Under names such as `imo-general/area_0_30`, with the hazard's name in front if there is one.
    criteria: dict[str, Criterion]
    needs: dict[str, set[Need]]  # by `Criterion.hazard`
    hazards: tuple[Hazard, ...]
    curve_hooks: dict[Need, CurveHook]  # for the needs that the core cannot meet itself
    fixed_trim: float | None = None  # held as the vessel heels, only to compare with older practice
    # The tanks that are counted at their worst fill are known to cost as much GZ to either side.
    liquids_are_mirrored: bool = False

    @property
    def backgrounds(self) -> list[Hazard]:
        return [hazard for hazard in self.hazards if hazard.IS_BACKGROUND]

    @property
    def events(self) -> list[Hazard]:
        """The other hazards. They are tried one at a time, with and without each background."""
        return [hazard for hazard in self.hazards if not hazard.IS_BACKGROUND]

    @property
    def damage(self) -> list[DamageHazard]:
        return [hazard for hazard in self.hazards if isinstance(hazard, DamageHazard)]

    def with_only(self, variants: Collection[Variant]) -> "Rulebook":
        """For a search: without the other ways of flooding, or the cases that have none left."""
        names = {one.criterion for one in variants}
        hazards = [hazard for hazard in self.hazards if hazard not in self.damage]
        for hazard in self.damage:
            if chosen := tuple(one for one in variants if one.criterion in hazard.cases):
                hazards.append(replace(hazard, chosen=chosen))
        criteria = {n: one for n, one in self.criteria.items() if n in names or not one.is_damage}
        return replace(self, hazards=tuple(hazards), criteria=criteria)

    def with_added_weights(self, loaded: Weights) -> list[Weights]:
        """The batch with each weight, and each pair of weights, that the hazards add to it."""
        under_backgrounds = [hazard.with_weight(loaded) for hazard in self.backgrounds]
        return under_backgrounds + [
            added.added_to(weights)
            for hazard in self.events
            if (added := hazard.added_weight(loaded))
            for weights in (loaded, *under_backgrounds)
        ]


def rulebook_of(vessel: Vessel, as_written: bool = False) -> Rulebook:
    """With `as_written`, the crowd is not raised to what the spaces hold. Only studies ask that."""
    sets = sets_of(vessel) + damage_limit_sets(vessel)
    wanted = {one.name for rules in sets for one in rules.inputs}
    for name in vessel.mode.rule_inputs.keys() - wanted:
        raise InputError(
            f'{_place(vessel)} inputs: none of her rule sets takes "{name}". '
            f"{suggestion(name, sorted(wanted))}"
        )
    given: dict[str, object] = {"bilge": vessel.bilge}
    own: dict[str, Criterion] = {}
    inputs: dict[str, RuleInputs] = {}
    curve_hooks: dict[Need, CurveHook] = {}
    for number, rules in enumerate(sets):
        _require_measures(vessel, rules)
        inputs[rules.name] = inputs_for(vessel, rules, as_written)
        given |= inputs[rules.name]
        if isinstance(rules, ExtendedRuleSet):
            prepared = rules.prepare(vessel, inputs[rules.name])
            given |= prepared.given
            curve_hooks |= rules.curve_hooks
            sets[number] = replace(rules, source=f"{rules.source} {prepared.basis}")
        for one in rules.criteria(dict(given)):
            own[f"{rules.name}/{one.name}"] = replace(one, needs=rules.needs)

    criteria = dict(own)
    needs = {STILL: {need for rules in sets for need in rules.curve_needs}}
    hazards = hazards_of(vessel)
    for hazard in hazards:
        for demand in hazard.demands:
            _require_measures(vessel, demand.rules)
            repeated = _repeated(vessel, demand, own if hazard.IS_BACKGROUND else _intact(own))
            set_names = {name.split("/")[0] for name in repeated}
            repeated_sets = [rules for rules in sets if rules.name in set_names]
            if objection := hazard.objection(repeated_sets):
                raise InputError(f"{_place(vessel)} {objection}")
            filed_under = demand.rules.name
            for name, criterion in ({one.name: one for one in demand.own} | repeated).items():
                criteria[f"{filed_under}/{name}"] = replace(criterion, hazard=filed_under)
            needs[filed_under] = {*demand.rules.needs, *demand.extra_needs}.union(
                *(rules.curve_needs for rules in repeated_sets)
            )
    for number, rules in enumerate(sets):
        if damage := DamageHazard.for_set(vessel, rules, inputs.get(rules.name, {})):
            hazards += (damage,)
            criteria |= damage.criteria
            sets[number] = replace(rules, source=f"{rules.source} {damage.basis}".strip())
    sets += [demand.rules for hazard in hazards for demand in hazard.demands]
    return Rulebook(vessel, tuple(sets), given, inputs, criteria, needs, hazards, curve_hooks)


def _place(vessel: Vessel) -> str:
    return f"{vessel.source}: {mode_place(vessel)}"


def _intact(criteria: dict[str, Criterion]) -> dict[str, Criterion]:
    """A limit for damage holds with ice aboard, but is not met again on a wave or in a lift."""
    return {name: one for name, one in criteria.items() if name.split("/")[0] != DAMAGE_LIMIT}


def _repeated(vessel: Vessel, demand: Demand, own: dict[str, Criterion]) -> dict[str, Criterion]:
    """The mode's criteria that must hold again under a hazard, with their titles marked.

    A criterion is chosen by its full name, its short name, its set's name, or the word "all".
    """
    aliases = {name: {name, *name.split("/"), EVERY_CRITERION} for name in own}
    known = sorted(set().union(*aliases.values()))
    words = {word.strip().casefold() for word in demand.repeated}
    for word in sorted(words.difference(known)):
        raise InputError(
            f'{_place(vessel)} {demand.rules.name}: her sets have no criterion "{word}". '
            f"{suggestion(word, known)}"
        )
    return {
        name: replace(criterion, title=f"{criterion.title}, {demand.suffix}")
        for name, criterion in own.items()
        if aliases[name] & words
    }


def _require_measures(vessel: Vessel, rules: RuleSet) -> None:
    """Refuse a set that needs a well, or a measure of the hull, that the file does not give."""
    if "well" in rules.needs and vessel.well is None:
        raise InputError(
            f"{vessel.source}: {rules.name} needs the deck that holds the water. Add a section "
            "[well], with x = [0, 12] and bulwark = 1.0."
        )
    if vessel.hull.shape or rules.name == DAMAGE_LIMIT:
        return
    if "deck" in rules.needs:
        raise tables_lack(vessel, rules.name, "Give a hull file, or remove that set.")
    if {"form", "windage"} & set(rules.needs) and None in (vessel.breadth, vessel.depth):
        raise tables_lack(vessel, rules.name, "Add breadth and depth to [vessel].")
    if "windage" in rules.needs and vessel.profile is None:
        raise tables_lack(vessel, rules.name, "Add her side view, as profile under [windage].")
