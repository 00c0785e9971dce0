"""Advice on a method that allows much less deck load than the full calculation does."""

from collections.abc import Iterator

from booklet.auditing.deck_load import DeckLoads
from booklet.auditing.margins import Allowance
from booklet.auditing.methods import LOAD_TABLE, PENCIL, WORKBOOK
from booklet.basics.rounding import round_down
from booklet.model.vessel import Vessel
from booklet.statics.tanks import greatest_free_surface_moment

# Each method's title, and the share of the attainable deck load under which it is poor. These
# shares are ours.
METHODS = {
    WORKBOOK: ("The workbook", 0.8),
    PENCIL: ("The pencil sheet", 0.7),
    LOAD_TABLE: ("The load table", 0.7),
}
# For a method's reasons that have a cure of their own: the cause, and that cure.
_REFUSALS = {
    "list": ("the list that the loadings give", "Allow more under [operation] list"),
    "trim": ("the range of trim that it covers", "State a wider one, as [operation] trim"),
    "too_heavy": (
        "the greatest displacement that it covers, at which some trim nears the load line",
        "State [operation] trim, or look at [limits] displacements",
    ),
    "too_light": (
        "the least displacement that it covers",
        "Add fixed ballast if the vessel fails when light, or look at [limits] displacements",
    ),
    "no_sailing": (
        "cells that say NO, since some loading in them fails even with a clear deck",
        "Give a least to any load that is always aboard, or add fixed ballast",
    ),
}


def poor_shares(vessel: Vessel, found: DeckLoads) -> Iterator[str]:
    def amount(tonnes: float) -> str:
        count = found.counted_in
        return f"{tonnes / count.mass:.1f} {count.name}" if count else units.say_mass(tonnes)

    units = vessel.printed_units
    for name, (title, poor) in METHODS.items():
        share = found.share(name)
        if share is None or share >= poor:
            continue
        own = "its holding for the worst loading that it covers", _narrowing(vessel)
        cause, cure = _REFUSALS.get(found.costliest_refusal(name), own)
        note = (
            f"{title} allows only {round_down(100 * share, 0):.0f}% of the attainable deck load. "
            f"It loses {amount(found.simplification(name))}, mostly to {cause}. {cure}."
        )
        if (costliest := found.costs[0]).mass > found.simplification(name) / 4:
            cause, cure = _allowance(costliest.allowance)
            note += f" Even in full, {cause} costs {amount(costliest.mass)}: {cure}."
        yield note


def _narrowing(vessel: Vessel) -> str:
    """The keys that would narrow the loadings for which a page must hold, the likeliest first."""
    operation = vessel.operation
    slack = [one for one in vessel.tanks if one.kind != "consumable" and not one.is_never_slack]
    keys = []
    if slack:
        keys.append(f'slack = false for "{max(slack, key=greatest_free_surface_moment).name}"')
    keys += [f'a smaller placed for "{one.name}"' for one in vessel.spaces if one.placed][:1]
    if operation.pairs and "pairs" not in operation.stated:
        keys.append("[operation] pairs")
    if any(len(steps) > 1 for steps in operation.burning) and "burn" not in operation.stated:
        keys.append("[operation] burn")
    if "trim" not in operation.stated:
        keys.append("[operation] trim")
    keys.append("[operation] totals for loads that are never carried together")
    return f"If the vessel is worked so, state {', or '.join(keys[:3])}"


def _allowance(allowance: Allowance) -> tuple[str, str]:
    """Its name, and the key that bears on it."""
    names = ", ".join(allowance.names)
    return {
        "tolerance": (
            "the tolerance band",
            "a closer inclining test would narrow [margins] tolerance",
        ),
        "list": ("the list allowed", "see [operation] list"),
        "free_surface": (f"the free surface in {names}", "see slack = false and [operation] burn"),
        "hazard": (f"the hazard {names}", "give the vessel other [[modes]] without it"),
        "damage": ("surviving damage", "see [subdivision] bulkheads and [[openings]] closure"),
        "trim": ("trim", "stow nearer level, and see [operation] trim"),
    }[allowance.kind]
