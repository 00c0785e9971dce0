"""What one loading attained under one criterion."""

from dataclasses import dataclass

import numpy as np

from booklet.afloat.curve import RightingCurve
from booklet.arrays import optional
from booklet.rules.book import Criterion
from booklet.rules.check import Check, Diagram

_DIAGRAM_STEPS = 60


@dataclass(frozen=True)
class AreaDiagram:
    """GZ and a heeling lever. Area a runs from `start` to `crossing`, and b from there to `end`."""

    start: float
    crossing: float
    end: float
    heels: tuple[float, ...]
    gz: tuple[float, ...]
    heeling_lever: tuple[float, ...]


@dataclass(frozen=True)
class CriterionResult:
    """On the worse side. None stands for what could not be evaluated, or is never reached."""

    title: str
    clause: str
    required: float | None
    is_maximum: bool
    attained: float | None
    margin: float | None
    unit: str
    passes: bool
    parts: tuple["CriterionResult", ...]
    diagram: AreaDiagram | None


def worse_side(
    criterion: Criterion, check: Check, curve: RightingCurve, loading: int, afloat: bool
) -> CriterionResult:
    """Each loading has two rows: heeling to starboard, then to port."""
    # argmin picks a NaN first, which is what is wanted.
    row = 2 * loading + int(check.margin[2 * loading : 2 * loading + 2].argmin())

    def result(title: str, check: Check) -> CriterionResult:
        return CriterionResult(
            title=title,
            clause=criterion.clause,
            required=optional(check.required[row]),
            is_maximum=check.is_maximum,
            attained=optional(check.attained[row]) if afloat else None,
            margin=optional(check.margin[row]) if afloat else None,
            unit=check.unit,
            passes=afloat and bool(check.passes[row]),
            parts=tuple(result(*part) for part in check.parts.items()),
            diagram=_drawn(check.diagram, curve, row) if check.diagram and afloat else None,
        )

    return result(criterion.title, check)


def _drawn(diagram: Diagram, curve: RightingCurve, row: int) -> AreaDiagram | None:
    angles = [float(angle[row]) for angle in (diagram.start, diagram.crossing, diagram.end)]
    if not np.isfinite(angles).all():
        return None
    last = min(angles[2] + 10, float(curve.last_solved[row]))
    heels = np.union1d(np.linspace(min(angles[0], 0), last, _DIAGRAM_STEPS), angles)
    one = curve.rows(np.full(len(heels), row))
    gz = one.levers.value(np.abs(heels))
    if one.windward is not None:
        gz = np.where(heels < 0, -one.windward.value(np.abs(heels)), gz)
    lever = diagram.lever[row] * np.cos(np.radians(heels)) ** diagram.power
    start, crossing, end = angles
    return AreaDiagram(
        start, crossing, end, *(tuple(values.tolist()) for values in (heels, gz, lever))
    )
