"""The parts of a rule set: its criteria, its inputs, and what it needs on a curve."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, Protocol

from booklet.basics.arrays import Flags
from booklet.basics.units import Units
from booklet.rules.check import Check, worst_check
from booklet.rules.damage_extent import Extent, Subdivided
from booklet.statics.curve import RightingCurve
from booklet.statics.error_bounds import BEST_ESTIMATE, HIGH_AND_EARLY, LOW_AND_EARLY, LOW_AND_LATE
from booklet.statics.particulars import DryLine

# A rule set's inputs by name, in metres and tonnes, with the vessel's "bilge" among them.
RuleInputs = Mapping[str, Any]
# Every curve has GZ up to the downflooding angle. A set may ask for more:
#   "form"     the hull's dimensions and freeboards, as `curve.ship`
#   "windage"  the same, with the side view above water
#   "roll"     GZ to windward
#   "range"    GZ past the downflooding angle
#   "well"     the water on deck, as `curve.water`
#   "deck"     with "form": freeboards to the hull's own deck, which tables cannot give
# Two more are met by the hooks of the set that has them (see `limiting/extension.py`):
#   "wave"     the changes that a passing wave makes, as `curve.wave`
#   "damping"  the vessel's roll damping, among the inputs
# In a rulebook, "short range" stands in place of "range" for a set that `has_short_range`.
Need = Literal["form", "windage", "roll", "range", "well", "deck", "wave", "damping", "short range"]
SHORT_RANGE = 60.0  # degrees
Confirmation = Literal["checked", "second-hand", "recalled", "own"]


@dataclass(frozen=True)
class Criterion:
    """One clause of a rule set, as a function of a batch of GZ curves. Angles are in degrees."""

    name: str
    formula: Callable[[RightingCurve], Check]  # call `check`, which allows for error bounds
    clause: str
    title: str
    # The free-surface band assumes that larger levers never hurt a criterion. Set `peak_beyond`
    # where it asks only that the peak lie beyond an angle, and `shape_until` where it depends in
    # any other way on the curve's shape up to a heel: an area to the peak, a ratio of areas.
    peak_beyond: float | None = None
    shape_until: float | None = None
    # Flooding before this angle cuts short the part of the curve that the criterion needs.
    needs_heel: float = 0.0
    advice: str = ""  # for a vessel that this criterion rules out
    has_alternatives: bool = False  # it may be met in several ways, so its limit can dip sharply
    is_freeboard: bool = False  # its margin is a height of the deck, which KG hardly changes
    # Its margin is a straight line in the place of G, as is GM or an area between fixed heels.
    is_linear: bool = False
    is_monotone: bool = False  # if it passes, it passes with G any lower, so few KGs need be tried
    suffers_flooding: bool = False  # an earlier downflooding angle never raises its margin
    needs: tuple[Need, ...] | None = None  # those of its set, once it is in a rulebook
    hazard: str = ""  # the one under which it is judged, if any
    is_damage: bool = False  # it is one damage case, whose own name stands in `hazard`

    def check(self, curve: RightingCurve) -> Check:
        """A curve that was interpolated in tables must pass with its errors at their worst."""
        if curve.error_bounds is None or curve.error_case != BEST_ESTIMATE:
            return self.formula(curve)
        error_cases = [LOW_AND_EARLY]
        if self.shape_until is not None:
            error_cases += [LOW_AND_LATE, HIGH_AND_EARLY]
        return worst_check(
            [self.formula(curve.with_errors(error_case)) for error_case in error_cases]
        )

    @property
    def sees_only_levers(self) -> bool:
        """Whether it is known to use none of the vessel's measures, and no roll to windward."""
        return self.needs is not None and set(self.needs) <= {"range", "well"}

    @property
    def sees_deck_water(self) -> bool:
        return self.needs is None or "well" in self.needs

    def blames_flooding(self, flooding_angle: float | None) -> bool:
        """Whether downflooding cuts off a part of the curve that the criterion needs."""
        return flooding_angle is not None and flooding_angle < self.needs_heel


@dataclass(frozen=True)
class Input:
    """A key under [rules.inputs]. Sets that share a name share its meaning."""

    name: str
    meaning: str
    # A length, area or mass is given in the vessel's units. Any other number states its own.
    kind: Literal["length", "area", "mass", "number"] = "number"
    default: float | str | None = None  # None where it is required
    choices: tuple[str, ...] = ()  # where it is a word
    may_be_zero: bool = False
    most: float | None = None  # for a plain number

    def unit_in(self, units: Units) -> float:
        """The size, in metres and tonnes, of the unit in which a vessel file gives this input."""
        sizes = {"length": units.metres, "area": units.metres**2, "mass": units.tonnes}
        return sizes.get(self.kind, 1.0)


class Survival(Protocol):
    def __call__(self, curve: RightingCurve, given: RuleInputs, compartments: int) -> Check:
        """Judge the curves of a damage case that counts as so many compartments."""


@dataclass(frozen=True)
class DamageRules:
    """The damage that a set assumes, and what it asks of each case."""

    clause: str
    title: str  # of what it asks, for the list of rule sets
    extent: Callable[[RuleInputs, Subdivided], Extent]
    survival: Survival
    dry: tuple[DryLine, ...]  # those whose heights `survival` reads
    last_heel: float  # the curves are followed no further, in degrees
    # The shares of the floodwater at which `survival` is tried on the way, and their last heel.
    stages: tuple[float, ...] = ()
    last_heel_on_the_way: float = 0.0
    shape_until: float | None = None  # as for a `Criterion`


def _none(curve: RightingCurve, given: RuleInputs) -> Mapping[str, Flags]:
    return {}


@dataclass(frozen=True)
class RuleSet:
    name: str
    title: str
    # How well its least certain figure is confirmed: read in a text of the rule, taken from
    # a secondary source, or not confirmed against any text.
    confirmation: Confirmation
    source: str  # the texts against which the figures were checked, and what was not or is assumed
    scope: str  # the vessels that it is written for, and the range in which its formulas hold
    criteria: Callable[[RuleInputs], tuple[Criterion, ...]]
    inputs: tuple[Input, ...] = ()
    needs: tuple[Need, ...] = ()
    # It gives each way of being outside the formulas' range, in words, with the curves that are.
    cautions: Callable[[RightingCurve, RuleInputs], Mapping[str, Flags]] = _none
    # Persons to a square metre, where the rule says how a crowd's offset follows from the decks.
    crowd_density: float | None = None
    damage: DamageRules | None = None  # it gives one more criterion for each damage case
    # With "range": no verdict depends on a lever beyond both downflooding and `SHORT_RANGE`.
    has_short_range: bool = False

    @property
    def curve_needs(self) -> set[Need]:
        short = self.has_short_range
        return {"short range" if short and need == "range" else need for need in self.needs}

    def example_inputs(self) -> RuleInputs:
        """Placeholder inputs, which serve only to list the set's clauses."""
        values = {
            one.name: one.default or (one.choices[0] if one.choices else 1.0) for one in self.inputs
        }
        return {"bilge": "round", "max_heel": 10.0, **values}
