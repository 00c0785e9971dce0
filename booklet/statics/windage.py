"""The side view, and the areas of it that the wind and the water act on."""

from collections.abc import Iterable

import numpy as np

from booklet.basics.arrays import Floats, ratio
from booklet.geometry.polygons import above, anticlockwise, merged
from booklet.model.space import Space
from booklet.model.vessel import Vessel

_STRIPS = 24


def side_view(vessel: Vessel, stacks: Iterable[Space] = ()) -> list[Floats]:
    """As loops of [point, x then z], with the whole boxes of those stacks that catch the wind."""
    hull = vessel.hull.side_view
    sides = hull if vessel.profile is None else [anticlockwise(np.array(vessel.profile))]
    boxes = [
        np.array([(space.box[x][0], space.box[z][2]) for x, z in ((0, 0), (1, 0), (1, 1), (0, 1))])
        for space in stacks
        if space.catches_wind and space.box is not None
    ]
    return merged([*hull, *sides, *boxes]) if sides else []


def tiers_under(vessel: Vessel, space: Space) -> list[Space]:
    below = next((one for one in vessel.spaces if one.name == space.on_top_of), None)
    return [] if below is None else [below, *tiers_under(vessel, below)]


def side_areas(
    vessel: Vessel, at_stern: Floats, slope: Floats, exposures: Floats
) -> dict[str, Floats]:
    """The fields of `Ship` that come from the side view, at waterlines z = at_stern + slope·x.

    Each stack adds its exposure times what its whole box would add, strip by strip. That puts a
    part load at the full height of its box. Stacks side by side hide each other, so a strip never
    has more area than with every stack whole.
    """
    bare = side_view(vessel)
    if not bare:
        unknown = np.full(len(slope), np.nan)
        strips = np.full((len(slope), _STRIPS), np.nan)
        known = dict.fromkeys(("lateral_area", "windage_area", "windage_height"), unknown)
        return known | {"strip_areas": strips, "strip_heights": strips}
    # A loading's sides and stacks share one waterline, at which the side view is measured once.
    is_new = np.r_[True, (np.diff(at_stern) != 0) | (np.diff(slope) != 0)]
    likes = is_new.cumsum() - 1
    at_stern, slope = at_stern[is_new], slope[is_new]
    laden = side_view(vessel, vessel.spaces)
    points = np.concatenate(laden)
    highest = (points[:, 1] - at_stern[:, None] - slope[:, None] * points[:, 0]).max(axis=1)
    levels = np.maximum(highest, 0)[:, None] * np.linspace(0, 1, _STRIPS + 1)

    def strips_of(loops: list[Floats]) -> Floats:
        """Each strip's area and its moment about the water, as [2, case, strip].

        Let A(h) be the area above a line that is h over the water, and M(h) its moment about that
        line. The strip from h₁ to h₂ has the area A(h₁) − A(h₂). Its moment about the water is the
        same difference of M + A·h.
        """
        lines = (at_stern[:, None] + levels).ravel()
        areas, moments = np.reshape(
            above(loops, lines, slope.repeat(_STRIPS + 1)), (2, *levels.shape)
        )
        return -np.diff([areas, moments + areas * levels])[:, likes]

    found = strips_of(laden)
    stacks = [number for number, space in enumerate(vessel.spaces) if space.catches_wind]
    if exposures.size and (exposures[:, stacks] < 1).any():
        without = strips_of(bare)
        partial = without + sum(
            exposures[:, [number]]
            * (strips_of(side_view(vessel, [vessel.spaces[number]])) - without)
            for number in stacks
        )
        found = np.where(partial[0] < found[0], partial, found)
    areas, about_water = np.maximum(found, 0)
    whole = above(bare, np.array([np.concatenate(bare)[:, 1].min()]), np.zeros(1))[0]
    return {
        "lateral_area": whole - above(bare, at_stern, slope)[0][likes],
        "windage_area": areas.sum(axis=1),
        "windage_height": ratio(about_water.sum(axis=1), areas.sum(axis=1)),
        "strip_areas": areas,
        "strip_heights": np.clip(ratio(about_water, areas), levels[likes, :-1], levels[likes, 1:]),
    }
