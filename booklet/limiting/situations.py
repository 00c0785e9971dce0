"""A batch of cases heeled in still water, and under each of the mode's hazards."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from booklet.basics.arrays import Floats, Integers, take
from booklet.hazards.interface import STILL, Batch, Situation
from booklet.limiting.rulebook import Rulebook
from booklet.model.vessel import Vessel
from booklet.rules.book import SHORT_RANGE, Need
from booklet.statics import flotation
from booklet.statics.curve import LAST_HEEL, RightingCurve
from booklet.statics.deck_water import with_deck_water
from booklet.statics.equilibrium import Attitude
from booklet.statics.extent import extent_of
from booklet.statics.heeled import Heeled
from booklet.statics.wave_equilibrium import Waves
from booklet.statics.weights import Weights, distinct_afloat

# The label that a hazard gave to a call of `Batch.heel`, and the name of the background hazard.
Flotation = tuple[str, str]
Starts = Mapping[Flotation, Attitude | None]

# The heel, in degrees, to which a curve must run for each need although the vessel has flooded. Any
# other need takes the whole curve. The rules use a deck-edge angle only where it is small.
_PAST_FLOODING: dict[Need, float] = {
    "well": 0.0,
    "form": 60.0,
    "windage": 60.0,
    "deck": 60.0,
    "roll": flotation.LAST_WINDWARD,
    "short range": SHORT_RANGE,
}


@dataclass(frozen=True, eq=False)
class Situations:
    displacement: Floats  # [case], as it was loaded
    floated: dict[Flotation, Heeled] = field(default_factory=dict)
    every: list[Situation] = field(default_factory=list)

    @property
    def still(self) -> Heeled:
        """The cases as they were loaded, in still water."""
        return self.floated[STILL, STILL]

    @property
    def pitches(self) -> Floats:
        """Each case's extreme pitches under every hazard, as [case, any number], in radians."""
        every = [one.pitches for one in self.floated.values()]
        every += [one.pitches for one in self.every if one.pitches is not None]
        return np.hstack([pitches.reshape(len(self.displacement), -1) for pitches in every])

    def of(self, hazard: str) -> list[Situation]:
        return [one for one in self.every if one.hazard == hazard]

    def starts_for(self, cases: Integers) -> Starts:
        """The attitudes to start from when these cases are heeled again with G a little moved."""
        count = len(self.displacement)
        return {
            key: heeled.start_for(np.arange(len(heeled.trim)).reshape(count, -1)[cases].ravel())
            for key, heeled in self.floated.items()
        }


def situations_of(
    rulebook: Rulebook,
    weights: Weights,
    sides: Floats,
    starts: Starts | None = None,
    brief: bool = False,
) -> Situations:
    """The curves on which the rulebook's criteria are judged, for each case of `weights`.

    `sides` is [case]. With `brief`, a curve stops at downflooding unless a criterion needs more.
    """
    found = Situations(weights.displacement)

    def heel(
        background: str,
        judged: Sequence[str],
        label: str,
        vessel: Vessel,
        weights: Weights,
        waves: Waves | None = None,
    ) -> RightingCurve:
        key = label, background
        needs = {need for name in judged for need in rulebook.needs[name]}
        if label == STILL:
            needs.update(need for one in rulebook.events for need in one.intact_needs)
        towards = np.repeat(sides, len(weights.displacement) // len(sides))
        start = (starts or {}).get(key)
        found.floated[key] = _heeled(rulebook, vessel, weights, towards, needs, start, brief, waves)
        return found.floated[key].curve

    sharing = [name for one in rulebook.events if one.USES_INTACT_CURVES for name in one.names]
    for background in (None, *rulebook.backgrounds):
        names = background.names if background else [STILL]
        aboard = background.with_weight(weights) if background else weights
        intact = heel(names[0], [*names, *sharing], STILL, rulebook.vessel, aboard)
        batch = Batch(
            weights, aboard, sides, names[0], intact, partial(heel, names[0], names), brief
        )
        if background:
            found.every.extend(background.situations(batch))
        else:
            found.every.append(batch.situation(STILL, intact, weights))
        for hazard in rulebook.events:
            its_batch = replace(batch, heel=partial(heel, names[0], hazard.names))
            found.every.extend(hazard.situations(its_batch))
    return found


def _heeled(
    rulebook: Rulebook,
    vessel: Vessel,
    weights: Weights,
    sides: Floats,
    needs: set[Need],
    start: Attitude | None,
    brief: bool,
    waves: Waves | None,
) -> Heeled:
    """Heel each case, and add to its curve whatever `needs` asks for."""
    extent = extent_of(vessel)
    # A case that sinks or is off the tables is floated at a displacement that is known, to keep
    # the batch whole. Its curve is then marked as unsolved, which fails every criterion.
    unknown = ~extent.holds(weights.displacement)
    if unknown.any():
        weights = take(weights, np.arange(len(sides)))  # a copy
        stand_in = np.mean(extent.displacements)
        weights.fixed_moment[unknown] *= (stand_in / weights.displacement[unknown])[:, None]
        weights.displacement[unknown] = stand_in
        weights.liquids[unknown] = 0.0
    # The other needs are defined only in still water.
    needs = needs & {"roll", "range", "short range"} if waves else needs
    heels = [_PAST_FLOODING.get(need, LAST_HEEL) for need in needs]
    least_heel = max(heels, default=0.0) if brief else LAST_HEEL

    def afloat(weights: Weights, sides: Floats) -> Heeled:
        trim = rulebook.fixed_trim
        heeled = flotation.heel(vessel, weights, sides, LAST_HEEL, trim, start, least_heel, waves)
        if "roll" in needs:
            are_mirrored = rulebook.liquids_are_mirrored
            heeled = flotation.with_windward(
                vessel, weights, sides, heeled, waves, trim, are_mirrored
            )
        if "well" in needs and vessel.well:
            heeled = with_deck_water(vessel, vessel.well, weights, sides, heeled)
        return heeled

    if weights.exposures.size and start is None and waves is None:
        distinct, likes = distinct_afloat(weights, sides)
        heeled = afloat(take(weights, distinct), sides[distinct]).rows(likes)
    else:
        heeled = afloat(weights, sides)
    if needs & {"form", "windage"}:
        heeled = flotation.with_measures(vessel, weights, heeled)
    for need, hook in rulebook.curve_hooks.items():
        if need in needs:
            heeled = hook(vessel, rulebook.given, weights, sides, heeled)
    heeled.curve.gm[unknown] = np.nan
    heeled.curve.last_solved[unknown] = 0.0
    return heeled
