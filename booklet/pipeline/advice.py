"""What the architect should know before issuing the papers."""

from collections.abc import Sequence

import numpy as np

from booklet.limiting.model import LimitRow
from booklet.limiting.rulebook import rulebook_of
from booklet.limiting.spot import spot_limits
from booklet.model.vessel import Vessel
from booklet.pipeline.poor_shares import poor_shares
from booklet.plausibility.questions import questions_about
from booklet.results.model import Result
from booklet.statics.extent import extent_of
from booklet.statics.table_errors import at_face_value

# In degrees: the most that the IS Code accepts before an inclining test.
_NOTICEABLE_LIST = 0.5
# Tables whose coarseness costs less KG than this, in metres, are not worth making again.
_COSTLY_TABLES = 0.02
# In degrees. Finer steps win nothing more from levers that are printed to the millimetre.
_FINEST_USEFUL_STEP = 2.5
# Displacements that differ by less than this share are alike, for advice.
_NEARLY = 0.01


def advice(result: Result) -> list[str]:
    notes = [question.text for question in questions_about(result.vessel)]
    vessel = result.vessel
    derived = max(one.tolerance for one in result.tolerance_budget)
    if vessel.lightship.is_estimated:
        notes.append(
            "The lightship counts as an estimate, so every page is marked provisional. Under "
            '[lightship], give inclining = "inclining.toml", or the kg_uncertainty of the test.'
        )
    if vessel.settings.tolerance is not None and vessel.settings.tolerance < derived / 2:
        notes.append(
            f"[margins] tolerance is under half the {vessel.printed_units.say_length(derived, 3)} "
            "that the uncertainties give."
        )
    has_ice = vessel.voyage.ice_to_catch or vessel.voyage.melting
    if has_ice and not any(one.voyage.is_fishing for one in result.by_mode):
        notes.append(
            "[voyage] gives ice, but no mode has a fishing vessel's conditions. Choose rules for "
            'fishing vessels, or write service = "fishing" under [vessel].'
        )
    sets = [use.rules for one in result.by_mode for use in one.rule_sets]
    if vessel.subdivision.compartments and not any(rules.damage for rules in sets):
        notes.append(
            "No mode has a rule set for damage, so the compartments are only drawn. "
            "`booklet rules` lists the sets."
        )
    if result.must_incline_again:
        notes.append("The modifications are large enough that the vessel should be inclined again.")
    notes += [
        f"Inclining test: {one}" for one in (result.inclined.warnings if result.inclined else ())
    ]
    for one in result.by_mode:
        mode = f"{one.vessel.mode.name}: " if one.vessel.has_modes else ""
        notes += [mode + note for note in _for_one_mode(one)]
        if all(each.is_damage for use in one.rule_sets for each in use.criteria.values()):
            notes.append(
                f"{mode}Every criterion is for damage, so the intact vessel is not judged. Add a "
                'set for that, such as "imo-general".'
            )
    return notes


def _for_one_mode(result: Result) -> list[str]:
    vessel = result.vessel
    limits = result.limits
    units = result.vessel.printed_units
    notes = []
    for use in result.rule_sets:
        notes += [f"{use.rules.name} is used outside its range: {why}." for why in use.cautions]
    # The master's pages follow the trim and the deck stack, so they may go beyond Herd's curve.
    deepest = result.paper.rows[-1].up_to * units.tonnes
    if (end := limits.deep_end) is not None and deepest < (1 + _NEARLY) * end.displacement:
        notes.append(
            f"Stability ends the range at {units.say_mass(end.displacement)}, short of "
            "the load line. "
            f"Any deeper, {end.reason}."
        )
    if (end := limits.light_end) is not None:
        notes.append(
            f"The range begins at {units.say_mass(end.displacement)}. Any lighter, {end.reason}."
        )
    notes += _too_light(result)
    notes += cost_of_tables(vessel, limits.rows)
    if result.audit.deck_load:
        notes += poor_shares(vessel, result.audit.deck_load)
    if (light := result.lightship.floating) and abs(light.list or 0) > _NOTICEABLE_LIST:
        notes.append(
            f"Empty, the vessel lists {abs(light.list or 0):.1f}°. The limits allow for it."
        )
    if missing := "; ".join(result.voyage.missing):
        notes.append(
            f"These standard conditions are not evidently among [[conditions]]: {missing}. Add "
            "them, or remove [[conditions]] to have them all made."
            if vessel.mode.conditions
            else f"The pencil sheet allows none of these standard conditions: {missing}."
        )
    for condition in result.conditions:
        if condition.full.submerges_load_line:
            notes.append(f'"{condition.loading.name}" puts the load line under water.')
    return notes


def _too_light(result: Result) -> list[str]:
    sheet = result.worksheet
    if sheet.least_stable is None:
        return []
    units = result.vessel.printed_units
    empty = sheet.lightship.capacity + sum(item.least for item in sheet.items)
    failed = [one.title for one in result.lightship.criteria.values() if not one.passes]
    if not failed or empty >= sheet.least_stable:
        return []
    return [
        f"The vessel must weigh about {units.say_mass(sheet.least_stable)} to be stable: empty, "
        f'it fails "{failed[0]}". So the pages forbid it to sail nearly empty. To allow that, it '
        f"needs at least {units.say_mass(sheet.least_stable - empty)} of fixed ballast."
    ]


def cost_of_tables(vessel: Vessel, rows: Sequence[LimitRow]) -> list[str]:
    """How much higher the limit would be if the best estimate from the tables could be trusted."""
    if (tables := vessel.hull.tables) is None:
        return []
    level = extent_of(vessel).level_trim
    masses = np.array([row.displacement for row in rows])
    trims = np.array([level if row.governing_trim is None else row.governing_trim for row in rows])
    safe = spot_limits(rulebook_of(vessel), masses, trims)
    likely = spot_limits(rulebook_of(at_face_value(vessel)), masses, trims)
    costs = np.nan_to_num(likely.limit) - np.nan_to_num(safe.limit)
    worst = int(costs.argmax())
    units = vessel.printed_units
    if costs[worst] < _COSTLY_TABLES:
        return []
    step = np.diff(tables.heels, prepend=0).max()
    finer = "5°" if step > 5 else f"{_FINEST_USEFUL_STEP:g}°"
    return [
        "What the tables cannot show between their heels and rows costs up to "
        f"{units.say_length(costs[worst])} of KG, at {units.say_mass(masses[worst])} under "
        f"{safe.governing[worst]}. KN every {finer} at closely spaced displacements would win much "
        "of that back, if the hull bears out the best estimate. A hull file would settle it."
    ]
