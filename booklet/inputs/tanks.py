"""Tanks, cut to the hull."""

from itertools import combinations
from pathlib import Path

import numpy as np

from booklet.errors import InputError
from booklet.geometry.booleans import NotSolidError, box, intersection
from booklet.geometry.mesh import Mesh
from booklet.geometry.solid import make_solid
from booklet.inputs import meshes
from booklet.inputs.hull import joined
from booklet.inputs.schema import TankSection
from booklet.inputs.shape import Placement, Request
from booklet.vessel import Tank

# Tanks drawn by hand may overlap by a plate's thickness.
_OVERLAP_SHARE = 0.01


def read_tanks(
    source: Path, sections: list[TankSection], hull: Mesh, placement: Placement
) -> tuple[Tank, ...]:
    try:
        tanks = tuple(_tank(source, section, hull, placement) for section in sections)
        for first, second in combinations(tanks, 2):
            _refuse_overlap(source, first, second)
    except NotSolidError:
        raise InputError(
            f"{source}: the tanks cannot be cut to the hull, since a surface does not enclose a "
            "volume. Export each mesh as a watertight solid."
        ) from None
    return tanks


def _tank(source: Path, section: TankSection, hull: Mesh, placement: Placement) -> Tank:
    place = f'{source}: tank "{section.name}"'
    if section.box is not None and section.mesh is None:
        shape, word = box(*section.box.corners), "box"
    elif section.mesh is not None and section.box is None:
        path = source.parent / section.mesh
        if not meshes.is_mesh(path):
            raise InputError(f"{place}: its mesh must end in one of {', '.join(meshes.SUFFIXES)}.")
        request = Request(placement, True, True, hull.size, half=False)
        shape, word = joined(list(meshes.read_meshes([path], request).bodies), place), "mesh"
    else:
        raise InputError(
            f"{place}: give its shape once, as box = {{ x = [6, 8], y = [-1, 1], z = [0, 2] }} "
            'or as mesh = "tank.stl".'
        )
    inside = intersection(shape, hull)
    if inside is None:
        gaps = np.maximum(shape.low - hull.high, hull.low - shape.high)
        axis = int(gaps.argmax())
        detail = (
            f" ({'xyz'[axis]} {shape.low[axis]:g} to {shape.high[axis]:g} m; the hull reaches "
            f"from {hull.low[axis]:.4g} to {hull.high[axis]:.4g} m)"
        )
        raise InputError(
            f"{place}: its {word} lies outside the hull{detail * bool(gaps[axis] >= 0)}. "
            "Move it inside."
        )
    kind = section.kind or ("ballast" if "ballast" in section.name.casefold() else "consumable")
    return Tank(section.name, kind, make_solid(inside), section.density, section.permeability)


def _refuse_overlap(source: Path, first: Tank, second: Tank) -> None:
    one, other = first.solid.mesh, second.solid.mesh
    if (one.low >= other.high).any() or (other.low >= one.high).any():
        return
    common = intersection(one, other)
    if common and common.volume > _OVERLAP_SHARE * min(first.solid.volume, second.solid.volume):
        raise InputError(
            f'{source}: tanks "{first.name}" and "{second.name}" share {common.volume:.2f} m³. '
            "Move or shorten one of them."
        )
