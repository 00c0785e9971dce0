"""The keys of the vessel file, and the values that each may take."""

import datetime
import unicodedata
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from booklet.vessel import Form, Point, SpaceKind, TankKind

FORMAT = 1


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _lowered(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def _dated(value: Any) -> Any:
    return value.isoformat() if isinstance(value, datetime.date) else value


def _one_line(text: str) -> str:
    printable = (" " if unicodedata.category(letter) in ("Cc", "Cs") else letter for letter in text)
    return " ".join("".join(printable).split())


def _named(text: str) -> str:
    if not text:
        raise ValueError("it is blank. Give it some words")
    return text


def _rising(ends: list[float]) -> list[float]:
    if ends[0] >= ends[1]:
        raise ValueError("the first number must be less than the second")
    return ends


# Far beyond any ship, and far below where arithmetic on them would overflow.
Number = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=-1e7, le=1e7)]
Positive = Annotated[float, Field(strict=True, allow_inf_nan=False, gt=0, le=1e7)]
Triple = Annotated[list[Number], Field(min_length=3, max_length=3)]
Pair = Annotated[list[Number], Field(min_length=2, max_length=2)]
Span = Annotated[Pair, AfterValidator(_rising)]
Text = Annotated[str, BeforeValidator(_dated), Field(max_length=400), AfterValidator(_one_line)]
Name = Annotated[Text, AfterValidator(_named)]
Lowered = BeforeValidator(_lowered)
Units = Annotated[Literal["m", "cm", "mm", "ft", "in"], Lowered]
Axis = Annotated[Literal["x", "y", "z", "-x", "-y", "-z"], Lowered]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Particulars(Section):
    name: Name
    identity: Text = ""
    length_bp: Positive
    max_draught: Positive
    # From warm fresh water to the Dead Sea; it catches kg/m³.
    water_density: Annotated[Number, Field(ge=0.95, le=1.25)] = 1.025
    bilge: Annotated[Literal["round", "sharp"], Lowered] = "round"


class HullSection(Section):
    file: Annotated[list[str], BeforeValidator(_listed), Field(min_length=1)]
    units: Units = "m"
    axes: Annotated[list[Axis], Field(min_length=3, max_length=3)] = ["x", "y", "z"]
    origin: Triple = [0.0, 0.0, 0.0]
    half: bool | None = None
    decked: bool | None = None
    fair: bool | None = None
    sheet: str | None = None
    station_spacing: Positive | None = None


class LightshipSection(Section):
    mass: Positive
    lcg: Number
    kg: Number
    tcg: Number = 0.0
    basis: Text = ""


class Box(Section):
    x: Span
    y: Span
    z: Span

    @property
    def corners(self) -> tuple[Point, Point]:
        return (self.x[0], self.y[0], self.z[0]), (self.x[1], self.y[1], self.z[1])


class TankSection(Section):
    name: Name
    # From liquefied gas to heavy drilling mud; it catches kg/m³.
    density: Annotated[Number, Field(ge=0.3, le=4.0)]
    box: Box | None = None
    mesh: str | None = None
    kind: Annotated[TankKind, Lowered] | None = None
    permeability: Annotated[Number, Field(gt=0, le=1)] = 1.0


class SpaceSection(Section):
    name: Name
    capacity: Positive
    lcg: Number
    kg: Number
    tcg: Number = 0.0
    kind: Annotated[SpaceKind, Lowered] | None = None
    box: Box | None = None


class OpeningSection(Section):
    name: Name
    at: Triple
    both_sides: bool = True


class Windage(Section):
    profile: Annotated[list[Pair], Field(min_length=3)] | None = None


class Rules(Section):
    sets: Annotated[list[Annotated[str, Lowered]], BeforeValidator(_listed), Field(min_length=1)]


class LimitsSection(Section):
    displacements: Annotated[list[Positive], Field(min_length=1)] | None = None
    trims: Annotated[list[Number], Field(min_length=1)] | None = None
    # The steady heel that the IS Code accepts under crowding or turning (A 3.1).
    max_list: Annotated[Number, Field(gt=0, le=15)] = 10.0


class Margins(Section):
    free_surface: Annotated[Literal["worst"], Lowered] = "worst"
    tolerance: Annotated[Number, Field(ge=0)] | None = None


class Condition(Section):
    name: Name
    load: dict[str, Any] = {}


class PapersSection(Section):
    form: Annotated[Form, Lowered] = "kg"
    page: Annotated[Literal["a4", "letter"], Lowered] = "a4"
    keep_closed: Annotated[list[Name], BeforeValidator(_listed)] = []
    issued_by: Text = ""
    date: Text = ""


class VesselFile(Section):
    format: Annotated[int, Field(strict=True)]
    vessel: Particulars
    hull: HullSection
    lightship: LightshipSection
    rules: Rules
    tanks: list[TankSection] = []
    spaces: list[SpaceSection] = []
    openings: list[OpeningSection] = []
    windage: Windage = Windage()
    limits: LimitsSection = LimitsSection()
    margins: Margins = Margins()
    conditions: list[Condition] = []
    papers: PapersSection = PapersSection()
