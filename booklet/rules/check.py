"""The evidence that a clause returns."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from booklet.basics.arrays import Flags, Floats, Integers, floats
from booklet.rules.working import Area, Step, Working
from booklet.statics.cubics import Cubics


@dataclass(frozen=True, eq=False)
class Diagram:
    """Two areas between GZ and a heeling lever, which is `lever` × cos(heel) ** `power`."""

    lever: Floats
    power: int
    start: Floats  # the heel at which the first area begins; negative is to windward
    crossing: Floats  # where it ends and the second begins
    end: Floats
    # A lever that follows no such law, and the heel at which it stops.
    tabulated: tuple[Cubics, Floats] | None = None


@dataclass(frozen=True, eq=False)
class Check:
    """One number for each curve judged. The units are m, m·rad, ° and × (a ratio)."""

    required: Floats
    attained: Floats
    margin: Floats
    unit: str
    is_maximum: bool = False
    parts: Mapping[str, "Check"] = field(default_factory=dict)  # by title
    diagram: Diagram | None = None
    working: Working = tuple

    def showing(self, working: Working) -> "Check":
        """The same check, with these steps ahead of the working that it has."""
        return Check(
            self.required,
            self.attained,
            self.margin,
            self.unit,
            self.is_maximum,
            self.parts,
            self.diagram,
            lambda: (*working(), *self.working()),
        )

    @property
    def passes(self) -> Flags:
        """False where the margin is NaN: what could not be evaluated is no pass."""
        return self.margin >= 0


def at_least(
    required: ArrayLike, attained: Floats, unit: str, diagram: Diagram | None = None
) -> Check:
    least = np.full(attained.shape, floats(required))
    return Check(least, attained, _finite(attained) - _finite(least), unit, diagram=diagram)


def at_most(allowed: ArrayLike, attained: Floats, unit: str) -> Check:
    most = np.full(attained.shape, floats(allowed))
    return Check(most, attained, _finite(most) - _finite(attained), unit, is_maximum=True)


def all_of(parts: Mapping[str, Check]) -> Check:
    """It attains the least share of its requirement that any part does."""
    return _combined(parts, _shares(parts).min(axis=0))


def either_of(parts: Mapping[str, Check]) -> Check:
    return _combined(parts, np.fmax.reduce(_shares(parts), axis=0))


def worst_check(checks: Sequence[Check]) -> Check:
    """Of one clause on several readings of the same curves: for each curve, the least margin."""
    if len(checks) == 1:
        return checks[0]
    # argmin picks a NaN first, which is what is wanted.
    return _chosen(checks, np.argmin([check.margin for check in checks], axis=0))


def _chosen(checks: Sequence[Check], which: Integers) -> Check:
    def choose(records: Sequence[object], *names: str) -> dict[str, Any]:
        return {name: np.choose(which, [getattr(one, name) for one in records]) for name in names}

    first, diagrams = checks[0], [check.diagram for check in checks]
    parts = {title: _chosen([one.parts[title] for one in checks], which) for title in first.parts}
    diagram = first.diagram and replace(
        first.diagram, **choose(diagrams, "lever", "start", "crossing", "end")
    )
    figures = choose(checks, "required", "attained", "margin")

    def working() -> Iterator[Step]:
        for steps in zip(*(check.working() for check in checks), strict=True):
            yield steps[0][0], _chosen_value([value for _, value in steps], which)

    return replace(first, parts=parts, diagram=diagram, working=working, **figures)


def _chosen_value(values: Sequence[Any], which: Integers) -> Floats | Area:
    if isinstance(values[0], Area):
        fields = zip(*(vars(area).values() for area in values), strict=True)
        return Area(*(_chosen_array(arrays, which) for arrays in fields))
    return _chosen_array(values, which)


def _chosen_array(arrays: Sequence[ArrayLike], which: Integers) -> Floats:
    choices = [floats(array) for array in arrays]
    return floats(np.choose(which[:, None] if choices[0].ndim == 2 else which, choices))


def _shares(parts: Mapping[str, Check]) -> Floats:
    """Each margin over its requirement. Where nothing is required, it is the margin itself."""
    sizes = [np.abs(_finite(part.required)) for part in parts.values()]
    return np.array(
        [
            part.margin / np.where(size < 1e-9, 1.0, size)
            for part, size in zip(parts.values(), sizes, strict=True)
        ]
    )


def _combined(parts: Mapping[str, Check], margin: Floats) -> Check:
    return Check(np.ones(len(margin)), 1 + margin, margin, "×", parts=parts)


def _finite(values: Floats) -> Floats:
    """An angle that is never reached is infinite, and the search needs margins that are not."""
    return np.minimum(np.maximum(values, -1e6), 1e6)
