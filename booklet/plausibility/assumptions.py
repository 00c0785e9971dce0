"""What had to be assumed where the vessel file is silent and no safe value can be worked out.

Each assumption is printed on the wheelhouse page and in the booklet, and the architect is warned.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from booklet.basics.arrays import floats
from booklet.geometry.polygons import above, chords
from booklet.limiting.rule_inputs import sets_of
from booklet.model.project import Project
from booklet.model.sounding_table import TankTable
from booklet.model.space import Space
from booklet.model.vessel import Vessel
from booklet.statics.windage import side_view

# Loads that may be carried loose, so that they run to the low side as a liquid does.
_MAY_BE_LOOSE = r"\b(fish|catch|bulk|grain|pescado|captura|granel)"
# In metres. Marks are read to the centimetre, so a keel this near the baseline is on it.
_ON_BASELINE = 0.02
# In m². Less than this beyond the side view is a difference in drawing, not a load in the wind.
_NOTICEABLE_AREA = 0.1


@dataclass(frozen=True)
class Assumption:
    key: str  # of its wording, under [assumed] in the templates
    names: tuple[str, ...]  # of the tanks or spaces that it is about
    warning: str | None  # for the architect, with the cure. None where the file itself says so


def assumptions_of(vessel: Project) -> tuple[Assumption, ...]:
    """The assumptions for the mode that the vessel is in."""
    wind = _of_wind(vessel) if _uses_side_view(vessel) else ()
    return (*wind, *_of_hull(vessel), *_of_loads(vessel))


def _uses_side_view(vessel: Vessel) -> bool:
    has_wind = any("windage" in rules.needs for rules in sets_of(vessel))
    return has_wind or vessel.mode.hazards.icing is not None


def _of_wind(vessel: Vessel) -> Iterator[Assumption]:
    if vessel.profile is None:
        yield Assumption(
            "no_profile",
            (),
            "Wind or icing acts on the side view, but none is given, so the windage is of the hull "
            "and cargo alone: no deckhouse, bulwark or mast that is not in the hull file catches "
            "wind or ice. The limits may be much too high. Add profile under [windage].",
        )
    if names := tuple(one.name for one in vessel.spaces if _escapes_the_wind(vessel, one)):
        yield Assumption(
            "no_windage",
            names,
            f"{_quoted(names)}: it stands above her deck, but adds nothing to the windage, so the "
            "limits may be too high. Give its outline as box = { x, y, z }, and remove any "
            "windage = false.",
        )


def _escapes_the_wind(vessel: Vessel, space: Space) -> bool:
    """Whether the space is cargo in the open that the side view does not count."""
    if space.catches_wind or space.kind != "cargo":
        return False
    if space.box is None:
        return space.kg > _top_of_hull(vessel, space.lcg)
    counted = side_view(vessel, vessel.spaces)
    if not counted:
        return True
    spaces = (*vessel.spaces, replace(space, catches_wind=True))
    with_cargo = side_view(vessel, spaces)
    # Only what stands above the load line can catch any wind.
    waterline = floats(vessel.max_draught), np.zeros(1)
    return bool(above(with_cargo, *waterline)[0] > above(counted, *waterline)[0] + _NOTICEABLE_AREA)


def _top_of_hull(vessel: Vessel, x: float) -> float:
    if not vessel.hull.side_view:
        return vessel.depth or vessel.max_draught
    return float(chords(vessel.hull.side_view, floats(x))[1][0])


def _of_hull(vessel: Vessel) -> Iterator[Assumption]:
    if not vessel.can_flood:
        what = "flooding_angles" if vessel.hull.tables else "[[openings]]"
        warning = f"No {what} are given, so the limits assume that she never floods."
        yield Assumption("no_openings", (), warning)
    trim = vessel.hull.levers_trim
    if trim is None:
        yield Assumption(
            "trim_not_known",
            (),
            "Her KN tables may be for fixed trim, which overstates GZ once a low stern goes under. "
            'If her book says which, add cross_curves_trim = "free" or "fixed" under [hull].',
        )
    if trim == "fixed":
        yield Assumption(
            "fixed_trim",
            (),
            "Her KN tables are for fixed trim, which overstates GZ once a low stern goes under. "
            "Nothing is taken off for that: widen [margins] tolerance, or give her hull.",
        )
    if not vessel.hull.tables and vessel.shape.deck_assumed:
        # The hull's reader has already said so in a note.
        yield Assumption("decked", (), None)
    keel = 0.0 if vessel.hull.tables else float(vessel.shape.solid.mesh.low[2])
    if keel > _ON_BASELINE and vessel.marks.are_at_perpendiculars:
        yield Assumption(
            "marks_from_baseline",
            (),
            f"Her keel is {vessel.units.say_length(keel)} above the baseline. If her marks read "
            "from the keel, she is that much deeper than they show: say where they are, under "
            "[marks].",
        )


def _of_loads(vessel: Project) -> Iterator[Assumption]:
    if not vessel.tanks:
        warning = "No [[tanks]] are given, so the limits allow for no free surface."
        yield Assumption("no_tanks", (), warning)
    if names := tuple(
        tank.name
        for tank in vessel.tanks
        if isinstance(tank.shape, TankTable) and not tank.shape.tcg_given
    ):
        yield Assumption(
            "on_centreline",
            names,
            f"{_quoted(names)}: the table has no TCG, so the tank is taken to lie on the "
            "centreline. Give each a line tcg = ..., even if it is 0.",
        )
    if hiding := [(t.name, t.pipe.unsounded) for t in vessel.tanks if t.pipe and t.pipe.unsounded]:
        shares = ", ".join(f'{share:.1%} of "{name}"' for name, share in hiding)
        yield Assumption(
            "dry_pipe",
            tuple(name for name, _ in hiding),
            f"A dry sounding pipe is taken as an empty tank, but {shares} lies under its foot. "
            "The pages tell the master to count such a tank as empty only once it is pumped dry.",
        )
    loose = [
        space
        for space in vessel.spaces
        if re.search(_MAY_BE_LOOSE, space.name, re.IGNORECASE) and not space.free_surface_moment
    ]
    unstated = tuple(s.name for s in loose if s.free_surface_moment is None and not s.counted_in)
    warning = (
        f"{_quoted(unstated)}: the load is taken not to shift. If it is carried in bulk, give its "
        "free_surface_moment; if it is boxed or held by boards, give 0."
    )
    if loose:
        yield Assumption("no_shift", tuple(s.name for s in loose), warning if unstated else None)
    if vessel.inclining is None and not vessel.lightship.tcg:
        yield Assumption("upright", (), None)


def _quoted(names: tuple[str, ...]) -> str:
    return ", ".join(f'"{name}"' for name in names)
