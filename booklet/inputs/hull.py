"""The hull's files, joined into one solid and checked against the vessel's dimensions."""

from pathlib import Path

import numpy as np

from booklet.arrays import Floats
from booklet.errors import InputError
from booklet.geometry.booleans import NotSolidError, union
from booklet.geometry.mesh import Mesh, area_vectors
from booklet.geometry.solid import make_solid
from booklet.inputs import meshes, offsets
from booklet.inputs.schema import HullSection, Particulars
from booklet.inputs.shape import Placement, Request
from booklet.units import METRES
from booklet.vessel import Hull

# Overall length as a share of the length between perpendiculars: room for any overhang, yet
# narrower than the step between any two units.
_LENGTH_RANGE = (0.8, 1.6)
# A face within 45° of level that looks upward is deck.
_DECK_SLOPE = np.cos(np.radians(45))


def placement_of(source: Path, section: HullSection) -> Placement:
    if {axis[-1] for axis in section.axes} != set("xyz"):
        raise InputError(
            f'{source}: [hull] axes: name x, y and z once each, such as ["x", "-y", "-z"].'
        )
    return Placement(section.units, tuple(section.axes), tuple(section.origin))


def read_hull(source: Path, section: HullSection, particulars: Particulars) -> Hull:
    given = section.model_fields_set
    request = Request(
        placement_of(source, section),
        "units" in given,
        "axes" in given,
        particulars.length_bp,
        section.half,
        section.decked,
        section.fair,
        section.sheet,
        section.station_spacing,
    )
    paths = [source.parent / name for name in section.file]
    for path in paths:
        if not meshes.is_mesh(path) and path.suffix.lower() not in offsets.SUFFIXES:
            known = ", ".join(meshes.SUFFIXES + offsets.SUFFIXES)
            raise InputError(f'{source}: [hull] file: "{path.name}" must end in one of {known}.')
    shapes = [offsets.read_offsets(path, request) for path in paths if not meshes.is_mesh(path)]
    if meshed := [path for path in paths if meshes.is_mesh(path)]:
        shapes.append(meshes.read_meshes(meshed, request))
    parts = [body for shape in shapes for body in shape.bodies]
    notes = [note for shape in shapes for note in shape.notes]
    if len(parts) > 1:
        notes.append(f"{len(parts)} separate bodies were joined; any overlap counts once.")
    mesh = joined(parts, f"{source}: [hull] file")
    _check_size(source, mesh, section, particulars)
    files = tuple(Path(name).name for name in section.file)
    return Hull(make_solid(mesh), _deck(mesh, particulars.max_draught), files, tuple(notes))


def joined(parts: list[Mesh], place: str) -> Mesh:
    solid = [part for part in parts if len(part.faces) and part.volume > 1e-12 * part.size**3]
    try:
        if solid:
            return union(solid)
    except NotSolidError:
        pass
    raise InputError(f"{place}: its surface does not enclose a volume. Give a closed solid.")


def _check_size(source: Path, mesh: Mesh, section: HullSection, particulars: Particulars) -> None:
    (aft, _, bottom), (forward, _, top) = mesh.low, mesh.high
    length = particulars.length_bp

    def fits(overall: float) -> bool:
        return _LENGTH_RANGE[0] <= overall / length <= _LENGTH_RANGE[1]

    if not fits(forward - aft):
        drawn = (forward - aft) / METRES[section.units]
        cures = [f'units = "{name}" would fit' for name, m in METRES.items() if fits(drawn * m)]
        cure = cures[0] if cures else "check length_bp, and the hull's units and axes"
        raise InputError(
            f"{source}: [hull]: the hull is {forward - aft:.6g} m long, but length_bp is "
            f"{length:g} m; {cure}."
        )
    if not bottom < particulars.max_draught <= top + 1e-6 * length:
        raise InputError(
            f"{source}: [vessel] max_draught: {particulars.max_draught:g} m misses the hull, which "
            f"reaches from z = {bottom:.2f} to {top:.2f} m. Check it, and the hull's origin."
        )


def _deck(mesh: Mesh, load_line: float) -> Floats:
    triangles = mesh.triangles
    areas = area_vectors(triangles)
    upward = areas[:, 2] > _DECK_SLOPE * np.linalg.norm(areas, axis=1)
    # The top of a bulb or a keel also looks upward, but from under water.
    return triangles[upward & (triangles[:, :, 2].max(axis=1) >= load_line - 1e-6 * mesh.size)]
