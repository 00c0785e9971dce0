"""Stability criteria: one module a rule book, one small function a clause."""

from collections.abc import Iterable

from booklet.rules import imo_2008
from booklet.rules.check import Criterion, RuleSet

RULE_SETS: dict[str, RuleSet] = {rules.name: rules for rules in (imo_2008.GENERAL,)}


def criteria_of(names: Iterable[str]) -> dict[str, Criterion]:
    """The criteria of these sets, under names such as `imo-general/area_0_30`."""
    return {
        f"{name}/{criterion.name}": criterion
        for name in names
        for criterion in RULE_SETS[name].criteria
    }
