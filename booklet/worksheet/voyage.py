"""The rest of the voyage, as formulas.

On a voyage each fuel and water tank is drawn down to a tenth, and so are the stores. Where the file
states an order of burning, a tenth of the liquid is left in the last tanks of that order. Service
tanks stay topped up, and waste tanks fill. A tank that is never slack is not drawn on.
"""

from collections.abc import Sequence

from booklet.model.load import Load
from booklet.model.operation import ON_ARRIVAL
from booklet.model.tank import Tank
from booklet.worksheet.formulas import (
    Formula,
    Term,
    at_most,
    choose,
    greatest,
    least,
    number,
    step,
    substituted,
    total,
)
from booklet.worksheet.model import Worksheet
from booklet.worksheet.steps import Steps
from booklet.worksheet.totals import mass_input

# The shares of the voyage at which the loading is judged. At the first, nothing has been used yet,
# but every tank that will be drawn on counts as slack.
_STAGES = (0.0, 0.5, 1.0)
# A change of tanks is judged with this share of the used tanks' liquid left, so they are slack.
_LAST_DROP = 1e-6


def stages_of(sheet: Worksheet, masses: Sequence[Formula]) -> list[Term]:
    """The shares of the voyage at which a loading of these weights is judged."""
    return [*_STAGES, *changes_of_tank(sheet, masses)]


def changes_of_tank(sheet: Worksheet, masses: Sequence[Formula]) -> list[Formula]:
    """The stages at which each step in a stated order of burning is used up.

    G's path turns a corner there, so the worst trim, list or KG of the voyage is often at one.
    """
    stages = []
    for steps in sheet.operation.burning if "burn" in sheet.operation.stated else ():
        used = drawn_on(sheet, steps)
        aboard, on_arrival = _liquid(sheet, masses, used)
        for count in range(1, len(used)):
            burnt = (1 - _LAST_DROP) * total(masses[index] for own in used[:count] for index in own)
            stage = least(burnt / greatest(aboard - on_arrival, 1e-9), 1)
            stages.append(step("change_of_tank", stage))
    return stages


def masses_at(sheet: Worksheet, masses: Sequence[Formula], stage: Term) -> list[Formula]:
    """Each load's weight at a stage of the voyage, from its weight now."""
    if number(stage).is_number(0):
        return list(masses)
    later = [
        mass + stage * (_on_arrival(item, mass) - mass) if is_used_up(item) else mass
        for item, mass in zip(sheet.items, masses, strict=True)
    ]
    if "burn" in sheet.operation.stated:
        for steps in sheet.operation.burning:
            for index, mass in _in_order(sheet, masses, steps, stage).items():
                later[index] = mass
    return [
        mass if mass is now else step(f"mass_{count}", mass)
        for count, (mass, now) in enumerate(zip(later, masses, strict=True), 1)
    ]


def is_used_up(item: Load) -> bool:
    """Whether it changes on a voyage. A waste tank counts too, though it fills."""
    if isinstance(item, Tank):
        return item.kind == "consumable" and not item.is_service and not item.is_never_slack
    return item.kind == "stores"


def _on_arrival(item: Load, mass: Formula) -> Formula:
    if isinstance(item, Tank) and item.is_waste:
        return greatest(mass, (1 - ON_ARRIVAL) * item.capacity)
    return least(mass, max(ON_ARRIVAL * item.capacity, item.least))


def drawn_on(sheet: Worksheet, steps: Sequence[Sequence[str]]) -> list[list[int]]:
    """The numbers of the tanks in each step of an order of burning, without the service tanks."""
    numbers = {item.name: index for index, item in enumerate(sheet.items) if is_used_up(item)}
    return [own for names in steps if (own := [numbers[n] for n in names if n in numbers])]


def _liquid(
    sheet: Worksheet, masses: Sequence[Formula], used: Sequence[Sequence[int]]
) -> tuple[Formula, Formula]:
    """What those tanks hold together, now and on arrival."""
    aboard = total(masses[index] for own in used for index in own)
    capacity = sum(sheet.items[index].capacity for own in used for index in own)
    return aboard, least(aboard, ON_ARRIVAL * capacity)


def _in_order(
    sheet: Worksheet, masses: Sequence[Formula], steps: Sequence[Sequence[str]], stage: Term
) -> dict[int, Formula]:
    """By the tanks' numbers. Each step keeps what the later ones cannot hold of what is left."""
    used = drawn_on(sheet, steps)
    aboard, on_arrival = _liquid(sheet, masses, used)
    left = step("liquid_left", aboard + stage * (on_arrival - aboard))
    later: dict[int, Formula] = {}
    for own in reversed(used):
        held = total(masses[index] for index in own)
        kept = step("share_kept", least(left / greatest(held, 1e-9), 1))
        later |= {index: kept * masses[index] for index in own}
        left = step("liquid_left", greatest(left - held, 0))
    return later


def at_stage(
    sheet: Worksheet, formulas: Sequence[Formula], masses: Sequence[Formula], stage: Term
) -> list[Formula]:
    """Formulas of the sheet, for a loading of these weights at a stage of its voyage."""
    later = masses_at(sheet, masses, stage)
    inputs: dict[str, Term] = {mass_input(index): mass for index, mass in enumerate(later)}
    return substituted(formulas, inputs | {"under_way": 1})


def voyage_outcome(sheet: Worksheet, steps: Steps) -> Formula:
    """As `Steps.outcome`, at the worst of the stages. The check of tolerance is the last one."""
    masses = [line.mass for line in steps.lines]
    safe = len(steps.checks) + 1
    outcomes = (
        at_stage(sheet, [steps.outcome], masses, stage)[0] for stage in stages_of(sheet, masses)
    )
    worst = step("worst_outcome", least(*(choose(one, one, safe) for one in outcomes)))
    return step("voyage_outcome", choose(at_most(safe, worst), 0, worst))


def is_safe_for_voyage(sheet: Worksheet, steps: Steps) -> Formula:
    masses = [line.mass for line in steps.lines]
    each = (
        at_stage(sheet, [steps.is_safe], masses, stage)[0] for stage in stages_of(sheet, masses)
    )
    return step("is_safe_for_voyage", least(*each))
