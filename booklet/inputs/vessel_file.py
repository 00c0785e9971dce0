"""The vessel file, read with everything that it points to."""

from collections.abc import Collection, Iterable
from pathlib import Path

from booklet.errors import InputError, suggestion
from booklet.geometry.mesh import Mesh
from booklet.inputs.hull import placement_of, read_hull
from booklet.inputs.loadings import make_loading
from booklet.inputs.schema import FORMAT, SpaceSection, VesselFile
from booklet.inputs.tanks import read_tanks
from booklet.inputs.text import folded
from booklet.inputs.validation import read_toml
from booklet.vessel import Lightship, Loading, Opening, Papers, Space, SpaceKind, Tank, Vessel

_KIND_BY_WORD: dict[str, SpaceKind] = {"crew": "crew", "passenger": "passengers", "store": "stores"}


def read_vessel(path: Path, rule_sets: Collection[str]) -> Vessel:
    """`path` is the file, or a folder that holds `vessel.toml`."""
    source = path / "vessel.toml" if path.is_dir() else path
    file = read_toml(source, VesselFile, FORMAT)
    for name in file.rules.sets:
        if name not in rule_sets:
            offer = suggestion(name, rule_sets)
            raise InputError(f'{source}: [rules] sets: there is no rule set "{name}". {offer}')
    names = [tank.name for tank in file.tanks] + [space.name for space in file.spaces]
    _refuse_repeats(source, "tanks or spaces", names)
    _refuse_repeats(source, "conditions", (condition.name for condition in file.conditions))
    hull = read_hull(source, file.hull, file.vessel)
    _check_positions(source, file, hull.solid.mesh)
    tanks = read_tanks(source, file.tanks, hull.solid.mesh, placement_of(source, file.hull))
    spaces = tuple(_space(section) for section in file.spaces)
    profile, papers = file.windage.profile, file.papers
    return Vessel(
        source=source,
        **file.vessel.model_dump(),
        hull=hull,
        lightship=Lightship(**file.lightship.model_dump()),
        tanks=tanks,
        spaces=spaces,
        openings=tuple(
            Opening(opening.name, (opening.at[0], opening.at[1], opening.at[2]), opening.both_sides)
            for opening in file.openings
        ),
        profile=None if profile is None else tuple((x, z) for x, z in profile),
        rule_sets=tuple(dict.fromkeys(file.rules.sets)),
        displacements=_ordered(file.limits.displacements),
        trims=_ordered(file.limits.trims),
        max_list=file.limits.max_list,
        tolerance=file.margins.tolerance,
        conditions=_conditions(source, file, (*tanks, *spaces)),
        papers=Papers(
            form=papers.form,
            page="A4" if papers.page == "a4" else "Letter",
            keep_closed=tuple(papers.keep_closed),
            issued_by=papers.issued_by,
            date=papers.date,
        ),
    )


def _ordered(values: list[float] | None) -> tuple[float, ...] | None:
    return None if values is None else tuple(sorted(set(values)))


def _refuse_repeats(source: Path, what: str, names: Iterable[str]) -> None:
    seen = set()
    for name in names:
        if folded(name) in seen:
            raise InputError(f'{source}: two {what} are named "{name}". Rename one of them.')
        seen.add(folded(name))


def _space(section: SpaceSection) -> Space:
    named = [kind for word, kind in _KIND_BY_WORD.items() if word in section.name.casefold()]
    kind = section.kind or (named[0] if named else "cargo")
    box = section.box.corners if section.box else None
    return Space(section.name, kind, section.capacity, section.lcg, section.tcg, section.kg, box)


def _conditions(
    source: Path, file: VesselFile, items: tuple[Tank | Space, ...]
) -> tuple[Loading, ...]:
    loadings = []
    for condition in file.conditions:
        place = f'{source}: condition "{condition.name}"'
        entries = [(place, name, amount) for name, amount in condition.load.items()]
        loadings.append(make_loading(condition.name, entries, items))
    return tuple(loadings)


def _check_positions(source: Path, file: VesselFile, hull: Mesh) -> None:
    """Catch a wrong origin or unit: nothing aboard lies far from the hull."""
    light = file.lightship
    places = [("[lightship]", (light.lcg, light.tcg, light.kg), 0.0)]
    places += [(f'space "{s.name}"', (s.lcg, s.tcg, s.kg), 0.25) for s in file.spaces]
    places += [(f'opening "{o.name}"', (o.at[0], o.at[1], o.at[2]), 0.25) for o in file.openings]
    extent = hull.high - hull.low
    for place, point, overhang in places:
        low, high = hull.low - overhang * extent, hull.high + overhang * extent
        low[1], high[1] = min(low[1], 0.0), max(high[1], 0.0)
        low[2], high[2] = min(low[2], 0.0), hull.high[2] + extent[0]
        for axis, value in enumerate(point):
            if not low[axis] <= value <= high[axis]:
                raise InputError(
                    f"{source}: {place}: {'xyz'[axis]} = {value:g} m is far from the hull, which "
                    f"reaches from {hull.low[axis]:.2f} to {hull.high[axis]:.2f} m. Give metres "
                    "forward of the aft perpendicular, to port, and above the baseline."
                )
    for trim in file.limits.trims or ():
        if abs(trim) > file.vessel.length_bp / 4:
            raise InputError(
                f"{source}: [limits] trims: {trim:g} m is over a quarter of her length. Give the "
                "aft draught less the forward draught, in metres."
            )
