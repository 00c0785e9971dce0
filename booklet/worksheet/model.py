"""The data of a loading sheet, and what it finds for a loading."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from booklet.basics.quantities import Angle, Length, Mass, Moment, Ratio
from booklet.basics.rounding import round_down
from booklet.model.limit_settings import LimitSettings
from booklet.model.load import Load
from booklet.model.loading import FRESH_WATER
from booklet.model.marks import DraughtMarks
from booklet.model.operation import LIST_READING, Operation, Restriction, RestrictionKind
from booklet.model.restrictions import restrictions_of
from booklet.model.vessel import Vessel
from booklet.surface.model import LimitSurface

Verdict = Literal["SAFE", "CAUTION", "UNSAFE"]
Reason = (
    Literal[
        "within",
        "tolerance",  # inside the tolerance band
        "too_high",
        "too_low",
        "too_heavy",
        "too_light",
        "trim",
        "list",  # more than is allowed, or too much for a G so high
    ]
    | RestrictionKind
)


def verdict_for(reason: Reason) -> Verdict:
    return "SAFE" if reason == "within" else "CAUTION" if reason == "tolerance" else "UNSAFE"


@dataclass(frozen=True)
class Cause:
    """Why a loading has its verdict. `templates/` words it."""

    reason: Reason
    restriction: Restriction | None = None
    # For the reasons that have more than one cause: the load line, a least freeboard, the list that
    # the vessel file allows, a criterion that no KG meets, or the end of the pencil sheet's table.
    detail: Literal["", "load_line", "freeboard", "allowed", "no_limit", "off_table"] = ""

    @property
    def verdict(self) -> Verdict:
        return verdict_for(self.reason)


@dataclass(frozen=True, eq=False)
class Worksheet:
    """For one mode."""

    lightship: Load
    items: tuple[Load, ...]
    operation: Operation
    restrictions: tuple[Restriction, ...]
    surface: LimitSurface
    marks: DraughtMarks
    max_draught: Length
    most_list: Angle  # that a loading may give, as the sheet works it out
    fresh_water_ratio: Ratio  # the density of the vessel file's water, over that of fresh water
    metre: Length = 1.0  # in the sheet's own unit of length, for the few constants that are lengths

    @property
    def printed_list(self) -> float:
        """The list to name when a loading gives more than `most_list`, in degrees."""
        is_stated = "list" in self.operation.stated
        return self.operation.list if is_stated else round_down(self.most_list, 1)

    @property
    def least_stable(self) -> float | None:
        """For a vessel that no KG makes safe when it is empty: the displacement that it needs.

        That is where the limit first reaches the lightship's KG at most trims. A catamaran is such
        a vessel if its windward hull leaves the water before the angle that GZ must peak beyond.
        """
        surface = self.surface
        is_enough = np.median(surface.kg_max[0, 0], axis=1) >= self.lightship.kg
        if surface.highest_limit[0] > 0 or not is_enough.any():
            return None
        return float(surface.displacements[is_enough][0])


def make_worksheet(vessel: Vessel, settings: LimitSettings, surface: LimitSurface) -> Worksheet:
    most_list = min(float(np.degrees(np.arctan(surface.lists[-1]))), settings.max_list)
    if "list" in vessel.operation.stated:
        most_list = vessel.operation.list + LIST_READING
    return Worksheet(
        lightship=vessel.lightship.as_load(),
        items=vessel.items,
        operation=vessel.operation,
        restrictions=restrictions_of(vessel),
        surface=surface,
        marks=vessel.marks,
        max_draught=vessel.max_draught,
        most_list=most_list,
        fresh_water_ratio=vessel.water_density / FRESH_WATER,
    )


@dataclass(frozen=True)
class SheetResult:
    """What the sheet finds for a loading. None stands for what lies outside its tables."""

    displacement: Mass
    moment: Moment  # about the keel, with the lightship's and with the liquids taken as solid
    deadweight_moment: Moment
    kg: Length
    lcg: Length
    side_moment: Moment  # positive to port
    kg_with_list: Length  # what is held against the limit: KG with the allowances for slack tanks
    kg_safe: Length | None  # at this trim and list, and with this much on deck
    draught: Length | None  # amidships
    trim: Length | None
    aft_mark: Length | None  # what the draught marks should read
    forward_mark: Length | None
    list: Angle | None  # to starboard
    governing: str | None  # the criterion that sets the limit there
    verdict: Verdict
    cause: Cause
    # The cause's own word. For a restriction the loads follow it, as in "slack: Crab tank".
    reason: str

    @property
    def restriction(self) -> Restriction | None:
        """The one that the loading breaks, if that is the cause."""
        return self.cause.restriction
