"""Names for the array types, and helpers for records whose fields are parallel arrays."""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
Flags = NDArray[np.bool_]

Record = TypeVar("Record", bound=Any)


def floats(values: ArrayLike) -> Floats:
    return np.atleast_1d(np.asarray(values, dtype=np.float64))


def dot(first: Floats, second: Floats) -> Floats:
    """The scalar product along the last axis."""
    return np.einsum("...i,...i->...", first, second)


def ratio(numerator: ArrayLike, denominator: ArrayLike, otherwise: float = 0.0) -> Floats:
    """A quotient that is `otherwise` where the denominator is zero."""
    top, bottom = np.broadcast_arrays(floats(numerator), floats(denominator))
    return np.divide(top, bottom, out=np.full(top.shape, otherwise), where=bottom != 0)


def optional(value: float) -> float | None:
    """A plain number, or None in place of NaN and infinity."""
    return float(value) if np.isfinite(value) else None


def take(record: Record, rows: Any) -> Record:
    """The chosen rows of every field."""
    return replace(record, **{f.name: getattr(record, f.name)[rows] for f in fields(record)})


def put(record: Record, rows: Any, values: Record) -> None:
    """Overwrite the chosen rows of every field."""
    for field in fields(record):
        getattr(record, field.name)[rows] = getattr(values, field.name)


def join(records: Sequence[Record]) -> Record:
    """The rows of several records, one after another."""
    return replace(
        records[0],
        **{
            f.name: np.concatenate([getattr(record, f.name) for record in records])
            for f in fields(records[0])
        },
    )
