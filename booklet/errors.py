"""The errors that a user can act on."""

import difflib
from collections.abc import Iterable


class BookletError(Exception):
    """Any failure whose message is written for the user."""


class InputError(BookletError):
    """Unusable input. The message names the file, the place and the cure."""


class StabilityError(BookletError):
    """The input is sound, but the vessel has no safe loading to print."""


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, or else lists them all."""
    by_folded = {choice.casefold(): choice for choice in choices}
    nearest = difflib.get_close_matches(word.casefold(), by_folded, n=1)
    if nearest:
        return f'Did you mean "{by_folded[nearest[0]]}"?'
    if not by_folded:
        return "There are none to choose from."
    return "Choose from: " + ", ".join(f'"{choice}"' for choice in by_folded.values()) + "."
