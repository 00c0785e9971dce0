"""Working formulas out in Python, for many loadings at once.

A search works the same formulas hundreds of times. So they are turned once into a plain list of
operations on arrays, in which a part that comes twice is worked only once.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from typing import Any

import numpy as np

from booklet.basics.arrays import Floats, floats
from booklet.worksheet.formulas import FUNCTIONS, Formula, in_order, substituted

# These take any number of terms, and are worked two at a time from the left.
_IN_PAIRS = {"+": np.add, "min": np.minimum, "max": np.maximum}


def evaluated(formulas: Sequence[Formula], inputs: Mapping[str, Any], count: int) -> list[Floats]:
    """For `count` loadings at once. An input is one number or [loading], and is 0 if left out."""
    program = _program(tuple(formulas), frozenset(inputs), int(inputs.get("mode", 0)))
    values = list(program.constants)
    for name, place in program.inputs.items():
        values[place] = inputs[name]
    for function, arguments, place, spent in program.operations:
        values[place] = function(*[values[one] for one in arguments])
        # Freeing an array at once lets the next one use memory that is still in the cache.
        for one in spent:
            values[one] = None
    return [np.broadcast_to(floats(values[place]), count) for place in program.results]


@dataclass(frozen=True, eq=False)
class _Program:
    """Every value has a place in one list."""

    constants: list[Any]  # that list, with None for what is given or worked out
    inputs: dict[str, int]
    # A function, the places of its arguments and of its result, and those that nothing later needs.
    operations: list[tuple[Callable[..., Any], tuple[int, ...], int, list[int]]]
    results: list[int]


@lru_cache(maxsize=64)
def _program(formulas: tuple[Formula, ...], names: frozenset[str], mode: int) -> _Program:
    """`names` are those of the inputs that are given."""
    inputs = (one.name for one in in_order(formulas) if one.operator == "input")
    needed = substituted(formulas, {name: 0.0 for name in inputs if name not in names})
    listing = _Listing(mode)
    for formula in in_order(needed):
        listing.add(formula)
    results = [listing.places[formula] for formula in needed]
    # Going backwards shows which operations are needed, and where each value is last used.
    used = set(results)
    operations = []
    for (function, arguments), place in reversed(listing.operations.items()):
        if place in used:
            spent = [one for one in arguments if one not in used]
            operations.append((function, arguments, place, spent))
            used.update(arguments)
    return _Program(listing.constants, listing.inputs, operations[::-1], results)


class _Listing:
    """Gives each formula a place. Two that do the same to the same values get the same one."""

    def __init__(self, mode: int) -> None:
        self.constants: list[Any] = []
        self.inputs: dict[str, int] = {}
        self.operations: dict[tuple[Callable[..., Any], tuple[int, ...]], int] = {}
        self.places: dict[Formula, int] = {}
        self._mode = mode
        self._arrays: dict[tuple[int, bytes], int] = {}

    def add(self, formula: Formula) -> None:
        """Its arguments must have been added."""
        self.places[formula] = self._place(formula)

    def _place(self, formula: Formula) -> int:
        operator = formula.operator
        arguments = [self.places[one] for one in formula.arguments]
        if operator == "number":
            return self._constant(floats(formula.value))
        if operator == "input":
            return self._kept(self.inputs, formula.name)
        if operator in ("step", "by_mode"):
            return arguments[self._mode if operator == "by_mode" else 0]
        if operator in _IN_PAIRS:
            return reduce(lambda *pair: self._operation(_IN_PAIRS[operator], *pair), arguments)
        if formula.table is None:
            return self._operation(FUNCTIONS[operator], *arguments)
        entries = formula.table.by_mode[self._mode]
        if operator == "interval":
            return self._operation(_interval, self._constant(entries[1:-1]), *arguments)
        # The neighbours of an entry are read with its own index, from further along the table.
        index, further = _index_and_offset(formula.arguments[0])
        whole = self._operation(_whole, self.places[index])
        return self._operation(np.ndarray.take, self._constant(entries[further:]), whole)

    def _operation(self, function: Callable[..., Any], *arguments: int) -> int:
        return self._kept(self.operations, (function, arguments))

    def _constant(self, array: Floats) -> int:
        return self._kept(self._arrays, (array.ndim, array.tobytes()), array)

    def _kept(self, places: dict[Any, int], key: object, constant: Floats | None = None) -> int:
        if key not in places:
            places[key] = len(self.constants)
            self.constants.append(constant)
        return places[key]


def _index_and_offset(index: Formula) -> tuple[Formula, int]:
    if index.operator == "+" and len(index.arguments) == 2:
        first, offset = index.arguments
        if offset.is_number() and offset.value > 0:
            return first, int(offset.value)
    return index, 0


def _interval(inner_entries: Floats, figures: Any) -> Any:
    return inner_entries.searchsorted(figures, "right").astype(float)


def _whole(index: Any) -> Any:
    return np.asarray(index).astype(int)
