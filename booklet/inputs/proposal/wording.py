"""The choices that meshes and offsets share, in words."""

from booklet.basics.units import METRES
from booklet.inputs.proposal.choices import Certainty, Choice, Given

# No vessel is 500 m long, and no boat that needs a booklet is under 2.5 m.
_LONGEST, _SHORTEST = 500.0, 2.5
_IN_WORDS = {"m": "metres", "cm": "centimetres", "mm": "millimetres", "ft": "feet", "in": "inches"}

CLOSED_OVER = Choice(
    "Deck",
    "decked",
    "weathertight, from sheer to sheer",
    "a guess",
    "The hull is closed across its top, and gives buoyancy up to the top of its sides.",
    "For an open boat, write decked = false under [hull]. Leave bulwarks out of the file.",
)


def again(option: str) -> str:
    """The origin, length and draught hang on the units and axes, so these are found afresh."""
    return f"If this is wrong, start again in a new folder, with {option}."


def unit_for(drawn: float, given: Given) -> tuple[str, Choice]:
    """The unit of a file that states none, and whose hull is `drawn` units long."""
    certainty: Certainty = "a guess"
    if given.units:
        unit = given.units
        certainty = "given"
        reason = ""
    elif given.length:
        length = given.length
        unit = min(METRES, key=lambda name: abs(length / (drawn * METRES[name]) - 1))
        certainty = "likely"
        reason = "The file states none, and this agrees best with the length that was given."
    else:
        fitting = [name for name in ("m", "mm", "cm") if _is_vessel(drawn * METRES[name])]
        unit = "m" if drawn <= _LONGEST else (fitting or ["mm"])[0]
        others = [
            f"{drawn * metres:.4g} m in {_IN_WORDS[name]}"
            for name, metres in METRES.items()
            if name != unit and _is_vessel(drawn * metres)
        ]
        reason = f"The file states none. The hull is then {drawn * METRES[unit]:.4g} m long"
        reason += f"; it would be {', or '.join(others)}." if others else "."
    change = again("--units ft or the like") + " A model must be exported at full size."
    return unit, Choice("Units", "units", _IN_WORDS[unit], certainty, reason, change)


def stated_unit(unit: str | None) -> Choice:
    answer = _IN_WORDS[unit] if unit else "the file's own"
    change = "If the length is wrong, correct the unit in the file."
    return Choice("Units", "units", answer, "sure", "The file states its unit.", change)


def bow_choice(forward: str, ends_differ: bool, given: Given) -> Choice:
    reason = "That end is the finer." if ends_differ else "The two ends are much alike."
    other = forward[1:] if forward.startswith("-") else f"-{forward}"
    return Choice(
        "Bow",
        "axes",
        f"towards the file's {signed(forward)}",
        "given" if given.forward else "a guess",
        "" if given.forward else reason,
        "The drawing must have the bow on the right. " + again(f"--forward={other}"),
    )


def signed(axis: str) -> str:
    return axis if axis.startswith("-") else f"+{axis}"


def _is_vessel(length: float) -> bool:
    return _SHORTEST <= length <= _LONGEST
