"""Verifying a booklet that was made from CAD files, with the extra `cad` or without it.

With the extra, the CAD files are meshed again. Another machine may cut other triangles from the
same surfaces, so those that the booklet carries are used if they fill the same space. Without the
extra, they are taken as they stand.
"""

from dataclasses import replace
from pathlib import Path

import numpy as np

from booklet.basics.arrays import Floats
from booklet.geometry.booleans import intersection
from booklet.geometry.mesh import Mesh, areas
from booklet.geometry.solid import Solid
from booklet.inputs.cad.drawing import Drawing, decoded
from booklet.inputs.cad.reading import INSTALL, can_read, is_cad
from booklet.model.project import Project
from booklet.model.sources import digest_of
from booklet.review.carried import Carried
from booklet.review.findings import Finding, Log, quoted

# Two meshes of one surface, each good to 0.05% in volume, differ by less than this in the space
# that they fill, their area and their bounds.
_ALIKE = 0.002
_CURE = f"To check that, install the extra cad ({INSTALL}) and verify again."


def without_unreadable(carried: Carried, log: Log) -> Carried:
    """A withheld CAD file that has been supplied is of no use without the extra."""
    listed = carried.manifest.inputs
    useless = [key for key in carried.inputs if _is_beyond_us(key) and not listed[key].attachment]
    for key in useless:
        log.unsettled.append(f"The booklet against {quoted(key)}, which is a CAD file. {_CURE}")
    inputs = {key: data for key, data in carried.inputs.items() if key not in useless}
    return replace(carried, inputs=inputs)


def vessel_to_check(carried: Carried, log: Log) -> tuple[Project, bool]:
    """The vessel, and whether it has the very triangles that the booklet was made from."""
    vessel = carried.vessel()
    keys = [key for key in vessel.sources.digests if is_cad(Path(key))]
    for key in filter(_is_beyond_us, keys):
        log.scope = "The triangles that it carries were not checked against its CAD files."
        log.not_checked.append(
            f"That the triangles which the booklet carries are the shape in {quoted(key)}. "
            f"Everything was found from them, and the fingerprint does not cover them. {_CURE}"
        )
    names = ", ".join(quoted(key) for key in keys if not _is_beyond_us(key))
    if not names:
        return vessel, True
    fresh = vessel.sources.triangles
    issued = {meshing: one.sha256 for meshing, one in carried.manifest.meshings.items()}
    if all(issued.get(meshing) == digest_of(data) for meshing, data in fresh.items()):
        log.checked.append(f"The booklet's triangles, made again from {names}.")
        return vessel, True
    if vessel.mistakes or not fresh.keys() <= carried.triangles.keys():
        log.notes.append(f"Other triangles than the booklet's are made here from {names}.")
        return vessel, False
    pairs = ((decoded(names, carried.triangles[one]), decoded(names, fresh[one])) for one in fresh)
    if all(_are_alike(*pair) for pair in pairs):
        as_issued = carried.vessel(as_issued=True)
        if all(map(_fill_one_space, _solids(as_issued), _solids(vessel))):
            log.checked.append(
                f"The booklet's triangles, within {_ALIKE:.1%} of the volume of the other "
                f"triangles that are made here from {names}."
            )
            return as_issued, True
    message = "The triangles that the booklet carries are not the shape in this file."
    log.add(Finding("inputs", names, message))
    return vessel, False


def _solids(vessel: Project) -> list[Mesh]:
    shapes = [tank.shape for tank in vessel.tanks]
    shapes += [compartment.solid for compartment in vessel.subdivision.compartments]
    shapes += [vessel.shape.solid] if vessel.hull.shape else []
    return [shape.mesh for shape in shapes if isinstance(shape, Solid)]


def _fill_one_space(one: Mesh, other: Mesh) -> bool:
    """Whether the volume that lies in only one of them is slight."""
    common = intersection(one, other)
    apart = one.volume + other.volume - 2 * (common.volume if common else 0.0)
    return apart <= _ALIKE * other.volume


def _is_beyond_us(key: str) -> bool:
    return is_cad(Path(key)) and not can_read(Path(key))


def _are_alike(one: Drawing, other: Drawing) -> bool:
    reach = _ALIKE * np.ptp(other.points, axis=0)
    return (
        one.unit == other.unit
        and bool((np.abs(_bounds(one) - _bounds(other)) <= reach + 1e-6 * reach.max()).all())
        and abs(_area(one) - _area(other)) <= _ALIKE * _area(other)
    )


def _bounds(drawing: Drawing) -> Floats:
    return np.array([drawing.points.min(axis=0), drawing.points.max(axis=0)])


def _area(drawing: Drawing) -> float:
    return float(areas(drawing.triangles).sum())
