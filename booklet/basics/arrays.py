"""Names for the array types, and helpers for records whose fields are parallel arrays."""

from collections.abc import Sequence
from dataclasses import fields
from functools import cache
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
Flags = NDArray[np.bool_]

Record = TypeVar("Record", bound=Any)

# Once glibc has freed a block this large, it keeps twice that much memory in hand. Otherwise it
# gives each batch's arrays back to the system and asks for them again, which can double the time.
np.empty(30_000_000, dtype=np.uint8)


def floats(values: ArrayLike) -> Floats:
    """The values as an array of floats with at least one axis, copied only if they must be."""
    return np.array(values, dtype=np.float64, copy=None, ndmin=1)


def dot(first: Floats, second: Floats) -> Floats:
    """The scalar product along the last axis."""
    return np.einsum("...i,...i->...", first, second)


def ratio(numerator: ArrayLike, denominator: ArrayLike, otherwise: float = 0.0) -> Floats:
    """A quotient that is `otherwise` where the denominator is zero."""
    top, bottom = floats(numerator), floats(denominator)
    zero = bottom == 0
    if not np.count_nonzero(zero):
        return top / bottom
    return np.where(zero, otherwise, top / (bottom + zero))


def optional(value: float) -> float | None:
    """A plain number, or None in place of NaN and infinity."""
    return float(value) if np.isfinite(value) else None


def take(record: Record, rows: Any) -> Record:
    """The chosen rows of every field."""
    kind: Any = type(record)
    if isinstance(rows, np.ndarray) and rows.ndim == 1:
        numbers = rows.nonzero()[0] if rows.dtype == bool else rows
        return kind(*[getattr(record, name).take(numbers, axis=0) for name in _names(kind)])
    return kind(*[getattr(record, name)[rows] for name in _names(kind)])


def put(record: Record, rows: Any, values: Record) -> None:
    """Overwrite the chosen rows of every field."""
    kind: Any = type(record)
    for name in _names(kind):
        getattr(record, name)[rows] = getattr(values, name)


def join(records: Sequence[Record]) -> Record:
    """The rows of several records, one after another."""
    kind: Any = type(records[0])
    return kind(*[np.concatenate([getattr(one, name) for one in records]) for name in _names(kind)])


@cache
def _names(kind: Any) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind))


def evenly_among(values: ArrayLike, count: int) -> list[int]:
    """The numbers of the rising values that lie nearest to `count` even steps from end to end."""
    rising = floats(values)
    steps = np.linspace(rising[0], rising[-1], count)
    return sorted({int(np.abs(rising - step).argmin()) for step in steps})
