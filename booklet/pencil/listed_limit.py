"""The limit surface as the pencil sheet needs it: at the greatest list that keeps the rule."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from booklet.basics.arrays import Flags, Floats, floats
from booklet.model.operation import LIST_READING
from booklet.model.tank import Tank
from booklet.surface.model import NO_LIMIT
from booklet.surface.nodes import LEAST_GM
from booklet.worksheet.model import Worksheet

_ROWS = 64
# A cell with one corner that is short of freeboard is closed, so the cells are then made narrow.
_FREEBOARD_COLUMNS = 40
# The lists that are tried exceed the greatest that can be seen by these shares of it.
_LISTS = floats([0.002, 0.01, 0.02, 0.04, 0.07, 0.11, 0.16, 0.25, 0.4, 0.7, 1.3, 3])


@dataclass(frozen=True, eq=False)
class ListedLimit:
    """On a finer grid than the surface's. The tables are [row, column]."""

    masses: Floats
    columns: Floats
    stacks: Floats
    lcg: Floats
    kg_max: Floats  # [stack, row, column], before the tolerance band
    tolerance: Floats  # [row]
    kg_min: Floats
    km: Floats
    draught: Floats
    trim: Floats
    is_overloaded: Flags  # past the load line, or short of freeboard

    @property
    def kg_safe(self) -> Floats:
        return self.kg_max - self.tolerance[:, None]


def along(places: Floats, values: Floats, wanted: Any, axis: int = 0) -> Floats:
    """Straight lines along one axis of a table. An axis with one place holds everywhere."""
    if len(places) == 1:
        return values.take(np.zeros(np.shape(wanted), dtype=int), axis)
    return floats(scipy.interpolate.make_interp_spline(places, values, k=1, axis=axis)(wanted))


def listed_limit(sheet: Worksheet) -> ListedLimit:
    """The sheet has no step for list, so the limit must hold at any list that the rule lets pass.

    With t₀ the tangent of the list allowed and t₁ that of the greatest which reads as it, the
    calculating sheet (`worksheet/steps.py`) reads the surface at a tangent of up to

        max(t₁ + side error / (Δ·GM), t₀·(1 + free surface / (Δ·GM))).

    So any tangent t serves, if KG is under the limit at t and GM is enough to keep that within t.
    The best t is taken at each node.
    """
    surface = sheet.surface
    rows = surface.displacements
    even = np.linspace(rows[0], rows[-1], _ROWS)
    masses = np.union1d(rows, even[np.abs(even[:, None] - rows).min(axis=1) > np.ptp(rows) / 300])
    columns = np.union1d(surface.columns, (surface.columns[:-1] + surface.columns[1:]) / 2)
    while surface.spare_freeboard is not None and len(columns) < _FREEBOARD_COLUMNS:
        columns = np.union1d(columns, (columns[:-1] + columns[1:]) / 2)

    def finer(table: Floats) -> Floats:
        by_row = along(rows, table, masses, table.ndim - 2)
        return along(surface.columns, by_row, columns, table.ndim - 1)

    liquids = surface.free_surfaces
    pressed = {one.names[0] for one in sheet.restrictions if one.kind == "slack"}
    pressed -= {item.name for item in sheet.items if isinstance(item, Tank) and item.tank_group}
    slack = [one for name, one in liquids.allowances.items() if name not in pressed]
    side_error = sum(one.side_error for one in slack)
    free_surface = sum(max(one.when_slack) for one in slack)
    free_surface += sum(one.when_full for one in liquids.allowances.values())
    free_surface += sum(one.upright_moment + max(-one.credit, 0) for one in liquids.standing)
    allowed = surface.lists[0]
    seen = np.tan(np.radians(sheet.operation.list + LIST_READING))
    tangents = np.union1d(seen * (1 + _LISTS), surface.lists)
    tangents = tangents[(tangents > seen) & (tangents <= surface.lists[-1])]
    stiffness = np.maximum(
        side_error / (tangents - seen), allowed * free_surface / (tangents - allowed)
    )
    least_gm = np.maximum(stiffness[:, None] / masses, 2 * LEAST_GM * sheet.metre)
    km = finer(surface.km)
    by_list = finer(np.minimum.accumulate(surface.kg_max, axis=1))
    limits = np.minimum(along(surface.lists, by_list, tangents, 1), km - least_gm[..., None])
    least, greatest = (along(rows, x, masses) for x in (surface.lcg_least, surface.lcg_greatest))
    draught = finer(surface.draught)
    is_overloaded = draught > sheet.max_draught + 0.001 * sheet.metre
    if surface.spare_freeboard is not None:
        is_overloaded |= finer(surface.spare_freeboard) < 0
    return ListedLimit(
        masses=masses,
        columns=columns,
        stacks=surface.stacks,
        lcg=least[:, None] + columns * (greatest - least)[:, None],
        kg_max=limits.max(axis=1, initial=NO_LIMIT),
        tolerance=along(rows, surface.tolerance, masses),
        kg_min=finer(surface.kg_min),
        km=km,
        draught=draught,
        trim=finer(surface.trim),
        is_overloaded=is_overloaded,
    )
