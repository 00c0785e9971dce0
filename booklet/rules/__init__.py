"""Stability criteria: one module a rule book, one small function a clause."""

from booklet.rules import imo_2008, imo_weather
from booklet.rules.book import RuleSet

_SETS = (imo_2008.GENERAL, imo_weather.WEATHER)
RULE_SETS: dict[str, RuleSet] = {rules.name: rules for rules in _SETS}
