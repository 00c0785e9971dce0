"""The standard conditions that each rule book lists, and which list a mode follows."""

from dataclasses import dataclass
from typing import Literal

from booklet.model.project import Project

Stage = Literal["departure", "reaching_grounds", "leaving_grounds", "arrival"]
# Where the cargo or catch goes: below deck, below and on deck in proportion, on deck alone, in any
# space from the lowest up, or nowhere.
Stowage = Literal["below", "spread", "deck", "any", "none"]
PlanName = Literal["cargo", "passenger", "supply", "fishing", "uk_fishing", "spain", "uk_workboat"]


@dataclass(frozen=True)
class Standard:
    """One condition. In its title, {full} becomes "full" or "reduced"."""

    title: str
    stage: Stage
    share: float  # of the voyage's cargo or catch


@dataclass(frozen=True)
class Cycle:
    """Conditions that have one cargo or catch, and one state of the ballast."""

    stowage: Stowage
    standards: tuple[Standard, ...]


@dataclass(frozen=True)
class Plan:
    name: PlanName
    cycles: tuple[Cycle, ...]
    is_fishing: bool = False
    leaving_grounds: float | None = None  # the share of consumables then, where the rule fixes it


def _pair(stowage: Stowage, title: str) -> Cycle:
    share = float(stowage != "none")
    ends: tuple[Stage, ...] = "departure", "arrival"
    return Cycle(stowage, tuple(Standard(f"{title}, {stage}", stage, share) for stage in ends))


def _with_deck_catch(*standards: Standard) -> Cycle:
    on_deck = (Standard(f"{one.title}, some on deck", one.stage, one.share) for one in standards)
    return Cycle("spread", tuple(on_deck))


NO_CARGO = _pair("none", "no cargo")
_IN_HOLDS = _pair("below", "{full} load")
_WITH_DECK_CARGO = _pair("spread", "{full} load with deck cargo")

_LEAVING_PORT = Standard("leaving port", "departure", 0.0)
_REACHING = Standard("reaching the grounds", "reaching_grounds", 0.0)
_LEAVING_FULL = Standard("leaving the grounds, {full} catch", "leaving_grounds", 1.0)
_LEAVING_POOR = Standard("leaving the grounds, 20% of {full} catch", "leaving_grounds", 0.2)
_ARRIVING_FULL = Standard("arrival, {full} catch", "arrival", 1.0)
_ARRIVING_POOR = Standard("arrival, 20% of {full} catch", "arrival", 0.2)
_FISHING_CYCLES = (
    Cycle("below", (_LEAVING_PORT, _LEAVING_FULL, _ARRIVING_FULL, _ARRIVING_POOR)),
    _with_deck_catch(_LEAVING_FULL, _ARRIVING_FULL),
)
_UK_CATCHES = _LEAVING_FULL, _LEAVING_POOR, _ARRIVING_FULL, _ARRIVING_POOR

# IS Code 2008, B 3.4.1. A supply vessel's are a cargo ship's, and one more pair that is ours.
CARGO = Plan("cargo", (_IN_HOLDS, _WITH_DECK_CARGO, NO_CARGO))
SUPPLY = Plan(
    "supply", (_IN_HOLDS, _WITH_DECK_CARGO, _pair("deck", "{full} deck cargo alone"), NO_CARGO)
)
PASSENGER = Plan(
    "passenger",
    (_pair("any", "passengers and {full} cargo"), _pair("none", "passengers, no cargo")),
)
FISHING = Plan("fishing", _FISHING_CYCLES, is_fishing=True)
# Fishing Vessels (Safety Provisions) Rules 1975, schedule 3.
UK_FISHING = Plan(
    "uk_fishing",
    (Cycle("below", (_LEAVING_PORT, _REACHING, *_UK_CATCHES)), _with_deck_catch(*_UK_CATCHES)),
    is_fishing=True,
)
# Real Decreto 543/2007, annex II, 3.
SPAIN = Plan("spain", _FISHING_CYCLES, is_fishing=True, leaving_grounds=0.35)
# MGN 280, 11.3. The pair with no cargo stands for its conditions of service.
UK_WORKBOAT = Plan("uk_workboat", (_pair("any", "{full} load"), NO_CARGO))

# The first of these whose sets a mode has is followed. A name stands for all that begin with it.
_BY_SETS = (
    (UK_FISHING, ("uk-fishing", "uk-beam-trawler")),
    (SPAIN, ("spain-",)),
    (FISHING, ("imo-fishing", "uscg-28.", "imco-a168")),
    (UK_WORKBOAT, ("uk-workboat",)),
    (SUPPLY, ("imo-offshore-supply", "uscg-174.185")),
)


def plan_for(vessel: Project) -> Plan:
    """By the mode's rule sets. Under rules for any ship, by the stated service and the spaces."""
    names = [one for one in vessel.mode.rule_sets if isinstance(one, str)]
    for plan, sets in _BY_SETS:
        if any(name.startswith(sets) for name in names):
            return plan
    if vessel.record.service == "fishing":
        return FISHING
    return PASSENGER if any(space.kind == "passengers" for space in vessel.spaces) else CARGO
