"""The draughts and freeboards of an inclining test, and the list that they show."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from booklet.basics.arrays import Floats
from booklet.basics.errors import InputError
from booklet.geometry.slices import slice_segments
from booklet.inputs.inclining.schema import MOST_LIST, FreeboardSection, IncliningFile, MarkSection
from booklet.model.inclining import WaterLevel
from booklet.model.vessel import Vessel

# Marks that are closer together than this share of the vessel's breadth cannot show a list.
_LEAST_BREADTH = 0.25


@dataclass(frozen=True)
class _Sides:
    """The readings to port and to starboard at one station, in metres."""

    x: float
    deeper: float  # how much deeper the starboard side lies
    breadth: float | None  # between the readings, where it is known


def read_waterline(
    path: Path, file: IncliningFile, vessel: Vessel, warnings: list[str]
) -> tuple[tuple[WaterLevel, ...], float]:
    """The water's height at each station, and the initial list in degrees to starboard."""
    ends = (0.0, file.draught_aft), (vessel.length_bp, file.draught_forward)
    levels = [WaterLevel(x, draught) for x, draught in ends if draught is not None]
    sides = []
    for mark in file.draughts:
        draught = (mark.port + mark.starboard) / 2
        levels.append(WaterLevel(mark.x, draught))
        sides.append(_Sides(mark.x, mark.starboard - mark.port, _breadth(mark, draught, vessel)))
    for mark in file.freeboards:
        deck = _deck(path, mark, vessel)
        levels.append(WaterLevel(mark.x, deck - (mark.port + mark.starboard) / 2))
        sides.append(_Sides(mark.x, mark.port - mark.starboard, _breadth(mark, deck, vessel)))
    if not levels or np.ptp([level.x for level in levels]) < vessel.length_bp / 4:
        raise InputError(
            f"{path}: her trim is not known. Give draught_aft and draught_forward, or draughts or "
            "freeboards from both ends of her."
        )
    return tuple(levels), _initial_list(path, file, vessel, sides, warnings)


def _initial_list(
    path: Path, file: IncliningFile, vessel: Vessel, sides: list[_Sides], warnings: list[str]
) -> float:
    """The list that is stated, or else the one that the marks show.

    Marks a breadth b apart differ by d = b·tan φ, so by least squares tan φ = Σb·d / Σb².
    """
    say = vessel.units.say_length
    stated = file.initial_list
    # The most by which two honest readings differ.
    allowed = 2 * file.uncertainty.draught + 1e-9
    if not any(one.deeper for one in sides):
        return stated or 0.0
    known = [one for one in sides if one.breadth is not None]
    breadths = np.array([one.breadth for one in known], dtype=float)
    deeper = np.array([one.deeper for one in known])
    least = _LEAST_BREADTH * (vessel.hull.breadth or vessel.breadth or 0.0)
    if breadths.max(initial=0) <= least:
        widest = max(sides, key=lambda one: abs(one.deeper))
        if stated is None and abs(widest.deeper) > allowed:
            warnings.append(
                f"Port and starboard differ by {say(abs(widest.deeper), 3)} at x = {say(widest.x)}"
                ", but no list was taken from that. Give the mark its breadth, or add initial_list."
            )
        return stated or 0.0
    slope = float(breadths @ deeper / (breadths @ breadths))
    shown = float(np.degrees(np.arctan(slope)))
    if abs(shown) > MOST_LIST:
        raise InputError(
            f"{path}: the marks show a list of {abs(shown):.1f}°, and no test can start from over "
            f"{MOST_LIST:g}°. Check the readings to port and to starboard."
        )
    if np.abs(deeper - slope * breadths).max() > allowed:
        each = "; ".join(f"{say(one.deeper, 3)} at x = {say(one.x)}" for one in known)
        warnings.append(
            f"The marks contradict each other on the list. Starboard is deeper by {each}. See "
            "whether port and starboard are exchanged at one of them."
        )
    if stated is None:
        return shown
    if abs(np.tan(np.radians(stated)) - slope) * breadths.max() > allowed:
        warnings.append(
            f"The marks show a list of {shown:.2f}° to starboard, but initial_list is {stated:g}°, "
            "which was used. Check both."
        )
    return stated


def _breadth(mark: MarkSection, height: float, vessel: Vessel) -> float | None:
    """As stated, or of the hull at this height. Without a shape it is known only near midships."""
    if mark.breadth is not None:
        return mark.breadth
    if vessel.hull.shape is None:
        is_amidships = abs(mark.x / vessel.length_bp - 0.5) <= 1 / 6
        return vessel.breadth if is_amidships else None
    section = _section(vessel.hull.shape.solid.mesh.triangles, mark.x)
    if not len(section):
        return None
    level = min(height, section[..., 2].max() - 1e-6)
    first, last = section[(section[:, 0, 2] < level) != (section[:, 1, 2] < level)].swapaxes(0, 1)
    shares = (level - first[:, 2]) / (last[:, 2] - first[:, 2])
    across = first[:, 1] + shares * (last[:, 1] - first[:, 1])
    return float(np.ptp(across)) if len(across) else None


def _deck(path: Path, station: FreeboardSection, vessel: Vessel) -> float:
    if station.deck is not None:
        return station.deck
    points = _section(vessel.hull.deck_triangles, station.x).reshape(-1, 3)
    if len(points):
        return float(points[np.abs(points[:, 1]).argmax(), 2])
    raise InputError(
        f"{path}: freeboards: no deck edge is known at x = {vessel.units.say_length(station.x)}. "
        "Add deck = its height above the baseline."
    )


def _section(triangles: Floats, x: float) -> Floats:
    """The segments of the section at x. At the very end of the hull it is cut just inside."""
    for inward in (0, 1e-6, -1e-6):
        section = slice_segments(triangles, 0, x + inward)
        if len(section):
            break
    return section
