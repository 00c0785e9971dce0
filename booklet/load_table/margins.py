"""How far loadings are inside each limit of the calculating sheet, with the list allowed."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from booklet.basics.arrays import Floats, floats
from booklet.load_table.cells import Batch
from booklet.model.load import TANK_PERCENTS
from booklet.model.operation import LIST_READING
from booklet.surface.nodes import LEAST_GM
from booklet.worksheet.evaluating import evaluated
from booklet.worksheet.formulas import (
    Formula,
    at_most,
    choose,
    in_order,
    least,
    substituted,
)
from booklet.worksheet.totals import mass_input, shift_input
from booklet.worksheet.working import Working

# The columns of `Margins.of`. Each is a length, and is negative for a loading beyond the limit.
HIGH, DEEP, AFT, FORWARD, LOW = range(5)
# The columns of `Margins.floating`.
DISPLACEMENT, LCG, DRAUGHT, TRIM = range(4)
# Each part of a formula holds an array this long while it is worked out.
_AT_ONCE = 6000
# In metres: a loading that is on a limit may miss it by this, through rounding.
_ROUNDING = 1e-7


@dataclass(frozen=True, eq=False)
class Margins:
    working: Working

    def of(self, batch: Batch) -> Floats:
        """[loading, limit]."""
        return self._values(self._margins, batch) + _ROUNDING

    def floating(self, batch: Batch) -> Floats:
        """[loading, figure]."""
        names = "table_displacement", "lcg", "draught", "trim"
        return self._values([self.working.steps.figures[name] for name in names], batch)

    @cached_property
    def _margins(self) -> list[Formula]:
        sheet = self.working.sheet
        figures = self.working.steps.figures
        mass = figures["table_displacement"]
        lightest, deepest = sheet.surface.displacements[[0, -1]].tolist()
        # About the sinkage for each tonne. It serves only to put these two margins in metres.
        sinkage = sheet.max_draught / deepest
        steady = figures["km"] - 2 * LEAST_GM
        margins = [
            least(figures["kg_safe"], steady) - figures["fluid_kg"],
            least(sheet.max_draught - figures["draught"], (deepest - mass) * sinkage),
            figures["lcg_aft"] - figures["lcg_least"],
            figures["lcg_greatest"] - figures["lcg_forward"],
            least(figures["lowest_kg"] - figures["kg_least"], (mass - lightest) * sinkage),
        ]
        if (spare := figures.get("spare_freeboard")) is not None:
            # Freeboard can run out at either end, so each end's limit takes the loadings that trim
            # its way. The search then follows both.
            by_stern = at_most(0, figures["trim"])
            margins[AFT] = least(margins[AFT], choose(by_stern, spare, margins[AFT]))
            margins[FORWARD] = least(margins[FORWARD], choose(by_stern, margins[FORWARD], spare))
        # A side moment of Δ·(GM·tan θ − offset of G) gives the list θ, in place of the loading's.
        named = {one.name: one for one in in_order([figures["list"]]) if one.operator == "step"}
        slope = math.tan(math.radians(sheet.operation.list + LIST_READING))
        to_list = figures["displacement"] * (slope * named["gm"] - named["offset"])
        return substituted(margins, {"unlisted_y": to_list})

    def _values(self, formulas: list[Formula], batch: Batch) -> Floats:
        inputs = {mass_input(number): masses for number, masses in enumerate(batch.masses.T)}
        inputs["fresh_water"] = batch.in_fresh_water
        for number, centres in batch.centres.items():
            shifts = centres - self._own_centres(number, batch.masses[:, number])
            inputs |= {shift_input(number, axis): shifts[:, axis] for axis in range(3)}
        count = len(batch.masses)
        values = np.zeros((count, len(formulas)))
        for start in range(0, count, _AT_ONCE):
            part = np.s_[start : start + _AT_ONCE]
            own = {name: np.ascontiguousarray(given[part]) for name, given in inputs.items()}
            found = evaluated(formulas, own | {"under_way": 1}, len(values[part]))
            values[part] = np.column_stack(found)
        return values

    def _own_centres(self, number: int, masses: Floats) -> Floats:
        """Where the sheet's own tables put these weights of a load, as [loading, 3]."""
        item = self.working.sheet.items[number]
        fills = floats(TANK_PERCENTS) / 100 * item.capacity
        masses = np.maximum(masses, 1e-9)
        moments = item.lengthwise_moment, item.side_moment, item.solid_moment
        return np.column_stack(
            [np.interp(masses, fills, list(map(moment, fills))) / masses for moment in moments]
        )
