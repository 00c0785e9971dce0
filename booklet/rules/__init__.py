"""Stability criteria: one module a rule book, one small function a clause."""

from booklet.rules import imo_2008, imo_operations, imo_ship_types, imo_weather, uk_workboat
from booklet.rules.book import RuleSet

_SETS = (
    imo_2008.GENERAL,
    imo_weather.WEATHER,
    imo_ship_types.PASSENGER,
    imo_ship_types.FISHING,
    imo_ship_types.FISHING_WEATHER,
    imo_ship_types.PONTOON,
    imo_ship_types.OFFSHORE_SUPPLY,
    imo_operations.TOWING,
    imo_operations.LIFTING,
    uk_workboat.MONOHULL,
    uk_workboat.MULTIHULL,
)
RULE_SETS: dict[str, RuleSet] = {rules.name: rules for rules in _SETS}
