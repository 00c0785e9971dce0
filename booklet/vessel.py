"""A checked vessel, in metres and tonnes: x forward, y to port, z up."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from booklet.arrays import Floats
from booklet.geometry.solid import Solid

Point = tuple[float, float, float]
Form = Literal["kg", "gm", "moment"]
TankKind = Literal["consumable", "ballast", "cargo"]
SpaceKind = Literal["cargo", "passengers", "crew", "stores"]


@dataclass(frozen=True)
class Hull:
    solid: Solid
    deck: Floats  # the upward-facing triangles above the load line
    files: tuple[str, ...]
    notes: tuple[str, ...]  # what was assumed or changed in reading it


@dataclass(frozen=True)
class Lightship:
    mass: float
    lcg: float
    tcg: float
    kg: float
    basis: str  # how and when it was measured, in the architect's words


@dataclass(frozen=True)
class Tank:
    name: str
    kind: TankKind
    solid: Solid
    density: float
    permeability: float

    @property
    def mass_per_volume(self) -> float:
        """Tonnes in each cubic metre of the tank's shape."""
        return self.density * self.permeability

    @property
    def capacity(self) -> float:
        return self.solid.volume * self.mass_per_volume


@dataclass(frozen=True)
class Space:
    name: str
    kind: SpaceKind
    capacity: float
    lcg: float
    tcg: float
    kg: float
    box: tuple[Point, Point] | None  # its least and greatest corners, only for drawing


@dataclass(frozen=True)
class Opening:
    """A point at which water floods in."""

    name: str
    at: Point
    both_sides: bool


@dataclass(frozen=True)
class Loading:
    name: str
    masses: Mapping[str, float]  # tonnes by item; an item left out is empty

    def mass(self, item: str) -> float:
        return self.masses.get(item, 0.0)


@dataclass(frozen=True)
class Papers:
    """The architect's choices for the printed pages."""

    form: Form
    page: Literal["A4", "Letter"]
    keep_closed: tuple[str, ...]
    issued_by: str
    date: str


@dataclass(frozen=True)
class Vessel:
    source: Path
    name: str
    identity: str
    length_bp: float
    water_density: float
    max_draught: float
    bilge: Literal["round", "sharp"]
    hull: Hull
    lightship: Lightship
    tanks: tuple[Tank, ...]
    spaces: tuple[Space, ...]
    openings: tuple[Opening, ...]
    profile: tuple[tuple[float, float], ...] | None
    rule_sets: tuple[str, ...]
    displacements: tuple[float, ...] | None
    trims: tuple[float, ...] | None
    max_list: float
    tolerance: float | None
    conditions: tuple[Loading, ...]
    papers: Papers

    @property
    def items(self) -> tuple[Space | Tank, ...]:
        """Everything that can be loaded, in the order of the loading sheet."""
        return (*self.tanks, *self.spaces)
