"""What the limiting curve must cover: the trims, the sides and the movement of the liquids."""

from dataclasses import dataclass, field, replace

import numpy as np

from booklet.basics.arrays import Floats, Integers, floats
from booklet.basics.errors import InputError
from booklet.limiting.cases import Cases, heel_cases
from booklet.limiting.cg_range import GREATEST, LEAST, CentreOfGravityRange, X, Y, Z, cg_range_of
from booklet.limiting.free_surface import (
    LiquidBounds,
    TankBounds,
    liquid_bounds,
    tank_bounds,
    upright_run,
)
from booklet.limiting.model import Span
from booklet.limiting.rulebook import Rulebook, rulebook_of
from booklet.limiting.screening import SCREENED_DISPLACEMENTS, SCREENED_TRIMS, screening_of
from booklet.limiting.search import intervals_in
from booklet.limiting.situations import Situations
from booklet.limiting.trim_axis import LcgAxis, TrimAxis
from booklet.model.limit_settings import LimitSettings
from booklet.model.vessel import Vessel
from booklet.rules.book import Criterion
from booklet.statics.extent import extent_of
from booklet.statics.flotation import gravity_line, sides_of
from booklet.statics.free_surface_rules import always_slack, full_cargo_moment, space_moments
from booklet.statics.hydrostatics import pitch_of
from booklet.statics.methods.tables import trim_for
from booklet.statics.weights import solid_weights

# The first trims tried lie this share of the length apart, at most; dips between are refined.
_TRIM_STEP = 0.0125
_MOST_TRIM_STEPS = 8
# The offsets of G, as shares of the length, at which the cost of a list is measured.
_TRIAL_OFFSETS = (-0.006, 0.0015, 0.006)
# An added weight's change of trim is found at the ends of the tables. Just inside them it differs
# a little, so it is multiplied by this.
_TRIM_CHANGE_MARGIN = 1.1


@dataclass(frozen=True, eq=False)
class LimitEnvelope:
    """All the states of the vessel, at any one displacement, for which the limit must hold."""

    rulebook: Rulebook
    settings: LimitSettings
    cg_range: CentreOfGravityRange
    # The vessel file's trims, or else those of the tables. None covers every attainable LCG.
    trims: tuple[float, ...] | None
    sides: Floats  # to which the vessel is heeled: one, or both where they can differ
    built_in_side_moment: float  # the lightship's, in t·m, unless the sheet checks list
    liquids: LiquidBounds  # with every tank at its worst fill
    # What stays in the curve when the sheet counts each slack tank: whatever the rules count even
    # with every tank full, and the tanks that an open cross-connection joins.
    standing: LiquidBounds
    tanks: dict[str, TankBounds] = field(default_factory=dict)  # by tank group
    # In t·m, aft and forward: how far the liquids can run beyond where the sheet puts them. The
    # first pair holds at any heel, and the second upright at the ends of the trims given.
    liquid_trimming_moments: tuple[float, float] = (0.0, 0.0)
    upright_trimming_moments: tuple[float, float] = (0.0, 0.0)
    list_factor: int = 0  # the most KG that any criterion loses for each metre of TCG
    trim_ranges: tuple[Span, ...] = ()  # narrower ones, each with its own limit
    # With damage, `rulebook` may have only the cases that could govern. This has them all.
    unscreened: Rulebook | None = None

    @property
    def axis(self) -> TrimAxis | LcgAxis:
        """What the search steps through to cover the vessel's trims."""
        if self.trims is None:
            return LcgAxis(self.vessel, self.cg_range, self.liquid_trimming_moments)
        return TrimAxis(self.vessel, self.trims)

    @property
    def lcg_range_moments(self) -> Span:
        """The liquids' run, aft and forward in t·m, by which the sheet's range of LCG is narrowed.

        Where this is only their upright run, the free-surface allowance covers the rest.
        """
        if self.trims is None or self.settings.per_tank:
            return self.liquid_trimming_moments
        return self.upright_trimming_moments

    @property
    def trim_span(self) -> Span | None:
        return None if self.trims is None else (self.trims[0], self.trims[-1])

    @property
    def vessel(self) -> Vessel:
        return self.rulebook.vessel

    @property
    def criteria(self) -> dict[str, Criterion]:
        return self.rulebook.criteria

    def trim_range_ends(self, displacements: Floats) -> Floats:
        """The ends of each trim range on `axis`, attainable or not: [displacement, range, 2]."""
        trims = np.tile(np.reshape(self.trim_ranges, (-1, 2)), (len(displacements), 1, 1))
        return self.axis.spans_of(displacements, trims)

    def first_trims_or_lcgs(self, displacements: Floats) -> list[Floats]:
        """For each displacement, the values on `axis` to try first, in rising order.

        They are even steps, the trims given, and the ends of the trim ranges.
        """
        return [
            _spread(first, last, (last - first) / length, np.r_[self.trims or (), edges.ravel()])
            for (first, last), length, edges in zip(
                self.axis.ends(displacements),
                self.axis.metres_per_radian(displacements),
                self.trim_range_ends(displacements),
                strict=True,
            )
        ]

    def cases(self, displacements: Floats, trims_or_lcgs: Floats) -> tuple[Cases, Integers]:
        """A case on each side for each pair of a displacement and a value on `axis`.

        Also returns, for each case, the index of the pair from which it comes.
        """
        lcg, lcg_per_kg = self.axis.gravity_line(displacements, trims_or_lcgs)
        pair = np.repeat(np.arange(len(trims_or_lcgs)), len(self.sides))
        tcg = self.built_in_side_moment / displacements[pair]
        sides = np.tile(self.sides, len(trims_or_lcgs))
        return Cases(displacements[pair], lcg[pair], lcg_per_kg[pair], tcg, sides), pair


def envelope_of(
    vessel: Vessel, settings: LimitSettings, displacements: Floats, screen: bool = True
) -> LimitEnvelope:
    """Heel the vessel at five displacements, to learn how far it trims and what a list costs.

    The tanks are then bounded at level trim and at the two extreme angles of trim that were met.
    """
    cg_range = cg_range_of(vessel)
    rulebook = rulebook_of(vessel)
    side_moment = (
        0.0 if cg_range.lopsided else cg_range.lightship * float(cg_range.lightship_centre[Y])
    )
    sides = sides_of(vessel, side_moment)
    shifting_cargo = float(space_moments(vessel).sum())
    trims = covered_trims(rulebook, settings, cg_range, displacements)
    none = liquid_bounds((), list(rulebook.criteria.values()))
    dry = LimitEnvelope(rulebook, settings, cg_range, trims, sides, side_moment, none, none)
    if rulebook.damage:
        dry = _screened(dry, displacements) if screen else replace(dry, unscreened=rulebook)
    rulebook = dry.rulebook
    rules = list(rulebook.criteria.values())
    still = liquid_bounds((), rules, shifting_cargo)
    dry = replace(dry, liquids=still, standing=still)
    if not vessel.tanks and not cg_range.lopsided:
        return dry

    some = np.unique(np.linspace(displacements[0], displacements[-1], 5))
    cases, _ = dry.cases(np.repeat(some, 2), dry.axis.ends(some).ravel())
    kg = np.full(len(cases.side), vessel.lightship.kg)
    heeled = heel_cases(rulebook, cases, kg)
    pitches = heeled.pitches
    tried = np.unique([pitches.min(), 0.0, pitches.max()])
    tanks = {tank_group.name: tank_bounds(tank_group, tried) for tank_group in vessel.tank_groups}
    never_slack = _never_slack(vessel)
    moving = [bounds for name, bounds in tanks.items() if name not in never_slack]
    full_cargo = (full_cargo_moment(vessel, t) for t in vessel.tanks if t.name in never_slack)
    liquids = liquid_bounds(moving, rules, shifting_cargo + sum(full_cargo))
    last = max(one.curve.end.max() for one in heeled.every)
    aft, forward = (liquids.up_to(way, last) for way in (liquids.aft, liquids.forward))
    upright_trimming_moments = _upright_trimming_moments(vessel, trims)
    return replace(
        dry,
        liquids=liquids,
        standing=_standing_bounds(vessel, tanks, rules),
        tanks=tanks,
        # Tables take no account of what liquids do fore and aft as the vessel heels.
        liquid_trimming_moments=upright_trimming_moments
        if extent_of(vessel).trims
        else (float(aft), float(forward)),
        upright_trimming_moments=upright_trimming_moments,
        list_factor=_list_factor(heeled, kg, rules, vessel.length_bp),
    )


def _screened(envelope: LimitEnvelope, displacements: Floats) -> LimitEnvelope:
    """Without the damage cases that lie well above the limit at every displacement and trim."""
    rulebook = envelope.rulebook
    masses = np.unique(np.linspace(displacements[0], displacements[-1], SCREENED_DISPLACEMENTS))
    first, last = envelope.axis.ends(masses).T
    places = np.linspace(first, last, SCREENED_TRIMS, axis=1).ravel()
    cases, _ = envelope.cases(masses.repeat(SCREENED_TRIMS), places)
    kg = np.full(len(cases.side), envelope.vessel.lightship.kg)
    floor = np.minimum(envelope.cg_range.extreme(Z, LEAST, cases.displacement), kg) / 2
    lists = [0.0, float(np.tan(np.radians(envelope.vessel.operation.list)))]
    found = screening_of(rulebook, heel_cases(rulebook, cases, kg), kg, floor, lists)
    every_case = rulebook.with_only(dict.fromkeys([*found.worst, *found.distinct]))
    return replace(envelope, rulebook=rulebook.with_only(found.distinct), unscreened=every_case)


def _never_slack(vessel: Vessel) -> set[str]:
    """The tanks that are pressed full or empty at sea, unless the rules count them all the same."""
    return {tank.name for tank in vessel.tanks if tank.is_never_slack} - {*always_slack(vessel)}


def _standing_bounds(
    vessel: Vessel, tanks: dict[str, TankBounds], criteria: list[Criterion]
) -> LiquidBounds:
    """The part of the free-surface allowance that stays in the curve under a per-tank sheet."""
    connected = vessel.connected_groups
    in_curve = dict.fromkeys([*connected, *always_slack(vessel)])
    full_cargo = [
        full_cargo_moment(vessel, t) for t in vessel.tank_groups if t.name not in in_curve
    ]
    steady_moment = float(space_moments(vessel).sum()) + sum(full_cargo)
    bounds = liquid_bounds([tanks[name] for name in in_curve], criteria, steady_moment)
    # The sheet knows the side moment of every tank but a connected one.
    sideways = liquid_bounds([tanks[name] for name in connected], criteria).sideways
    return replace(bounds, sideways=sideways)


def covered_trims(
    rulebook: Rulebook,
    settings: LimitSettings,
    cg_range: CentreOfGravityRange,
    displacements: Floats,
) -> tuple[float, ...] | None:
    """The trims that the limit must cover, in metres. None stands for every attainable LCG."""
    vessel = rulebook.vessel
    extent = extent_of(vessel)
    say = vessel.units.say_length
    if extent.trims is None:
        return settings.trims
    least, greatest = _tabulated_trims(rulebook, extent.trims, displacements)
    if settings.trims is not None:
        if settings.trims[0] < least - 1e-9 or settings.trims[-1] > greatest + 1e-9:
            raise InputError(
                f"{vessel.source}: [limits] trims: her tables hold only from {say(least)} to "
                f"{say(greatest)}. Stay within that, or add tables for other trims."
            )
        if len(settings.trims) > 1 or not extent.trims_assumed:
            return settings.trims
    if extent.trims_assumed:
        return least, greatest
    # Trims that no loading can give would only cost cargo. Drop all but two steps of them.
    masses = np.linspace(displacements[0], displacements[-1], 9)
    trims = np.linspace(least, greatest, 41)
    lcg = gravity_line(vessel, np.tile(masses, len(trims)), np.repeat(trims, len(masses)))[0]
    lcg = lcg.reshape(len(trims), len(masses))
    by_head = (lcg > cg_range.extreme(X, GREATEST, masses)).all(axis=1).sum()
    by_stern = (lcg < cg_range.extreme(X, LEAST, masses)).all(axis=1).sum()
    first, last = np.clip(
        [by_head - 2, len(trims) + 1 - by_stern], [0, 1], [len(trims) - 2, len(trims) - 1]
    )
    return float(trims[first]), float(trims[last])


def _tabulated_trims(
    rulebook: Rulebook, trims: tuple[float, float], displacements: Floats
) -> tuple[float, float]:
    """The trims from which ice or a lifted load does not trim the vessel off its tables."""
    vessel = rulebook.vessel
    (least, greatest) = trims
    if not rulebook.hazards or vessel.hull.tables is None:
        return trims
    masses = np.repeat(np.linspace(displacements[0], displacements[-1], 41), 2)
    before = np.resize(trims, len(masses))
    lcg = gravity_line(vessel, masses, before)[0]
    batches = rulebook.with_added_weights(solid_weights(masses, lcg, 0.0, 0.0))
    for heavier in batches:
        total = heavier.displacement
        after = trim_for(vessel, vessel.hull.tables, total, heavier.fixed_moment[:, 0] / total)
        change = _TRIM_CHANGE_MARGIN * np.nan_to_num(after - before)
        least = max(least, trims[0] - float(change[::2].min()))
        greatest = min(greatest, trims[1] - float(change[1::2].max()))
    if batches and least >= greatest:
        raise InputError(
            f'{vessel.source}: mode "{vessel.mode.name}": the ice or the lifted load trims her '
            "further than her tables hold. Add tables for other trims, or give a hull file."
        )
    return least, greatest


def _upright_trimming_moments(
    vessel: Vessel, trims: tuple[float, ...] | None
) -> tuple[float, float]:
    """The liquids' run aft at the greatest trim, and forward at the least, in t·m."""
    if trims is None:
        return 0.0, 0.0
    return upright_run(vessel.tank_groups, pitch_of(vessel, floats([trims[-1], trims[0]])))


def _spread(first: float, last: float, pitch_span: float, wanted: Floats) -> Floats:
    """`wanted`, and even steps between two ends that are `pitch_span` radians of trim apart."""
    steps = int(np.clip(np.ceil(pitch_span / _TRIM_STEP), 2, _MOST_TRIM_STEPS))
    even = np.linspace(first, last, steps + 1)
    return np.unique(np.round(np.r_[even, np.clip(wanted, first, last)], 9))


def _list_factor(heeled: Situations, kg: Floats, criteria: list[Criterion], length: float) -> int:
    """The most KG that any criterion loses for each metre of TCG, rounded up to a whole number.

    It is measured as (KGmax upright - KGmax listed) / |TCG| at `_TRIAL_OFFSETS`. As a check: an
    offset takes TCG·sin 30° off the area to 30°, and a rise a takes a·(1 - cos 30°), so for that
    criterion it is sin 30° / (1 - cos 30°) = 3.73, whatever the hull.

    This factor prices the liquids' sideways error. The sheet's own is found in `list_allowance.py`.
    """
    offsets = length * floats([0, *_TRIAL_OFFSETS])
    cases = np.tile(np.arange(len(kg)), len(offsets))
    found, _ = intervals_in(heeled, kg[cases], criteria, offsets.repeat(len(kg)), chosen=cases)
    upright = found[: len(kg)]
    listed = np.nan_to_num(found[len(kg) :]).reshape(-1, *upright.shape)
    # Above M, a criterion that still passes says nothing of the limit.
    highest = np.fmax(kg + heeled.still.curve.gm, upright.min(axis=1))[:, None]
    losses = np.minimum(upright, highest) - np.minimum(listed, highest)
    losses /= np.abs(offsets[1:, None, None])
    # Downflooding before 30° cuts the area short and the factor soars, but then no KG passes.
    passing = np.isfinite(upright).all(axis=1)
    counted = losses[:, passing] if passing.any() else np.nan_to_num(losses)
    return max(int(np.ceil(counted.max())), 1)
