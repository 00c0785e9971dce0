"""What a method of floating a hull must provide."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from booklet.basics.arrays import Flags, Floats
from booklet.basics.errors import InputError
from booklet.model.vessel import Vessel
from booklet.statics.equilibrium import Attitude
from booklet.statics.heeled import Heeled
from booklet.statics.hydrostatics import Hydrostatics
from booklet.statics.wave_equilibrium import Waves
from booklet.statics.weights import Weights, in_pairs, is_centred


@dataclass(frozen=True)
class Extent:
    """The range in which a vessel's flotation is known. Each pair is the least and the greatest."""

    displacements: tuple[float, float]
    draughts: tuple[float, float]  # at `level_trim`
    trims: tuple[float, float] | None  # None where any trim can be calculated
    level_trim: float  # zero, or the nearest to it that is tabulated
    trims_assumed: bool  # tables for one trim stand for those near it
    knows_trim: bool  # whether the trim can be found from the LCG

    def holds(self, displacements: Floats) -> Flags:
        return (displacements >= self.displacements[0]) & (displacements <= self.displacements[1])


class FlotationMethod(ABC):
    """One vessel's hull, ready to be floated. Callers use it through `statics/flotation.py`.

    Lengths are in metres, masses in tonnes and heels in degrees. Trim is positive by the stern.
    An array has one value for each case, unless its shape is given.
    """

    vessel: Vessel

    @abstractmethod
    def extent(self) -> Extent:
        """The displacements, draughts and trims at which the hull can be floated."""

    def require_known(self, displacements: Floats) -> None:
        """Refuse the first displacement that is outside the extent."""
        unknown = displacements[~self.extent().holds(displacements)]
        if len(unknown):
            raise InputError(f"{self.vessel.source}: {self.why_unknown(float(unknown[0]))}")

    @abstractmethod
    def why_unknown(self, displacement: float) -> str:
        """A message for the user about a displacement that is outside the extent."""

    @abstractmethod
    def at_draughts(self, draughts: Floats, trim: float) -> list[Hydrostatics]:
        """The upright hydrostatics at each draught amidships."""

    @abstractmethod
    def at_displacements(self, displacements: Floats, trims: Floats) -> list[Hydrostatics]:
        """The upright hydrostatics at each displacement, with its own trim."""

    @abstractmethod
    def load_line_displacement(self) -> float | None:
        """At the greatest draught and level trim. None where the tables stop short of it."""

    @abstractmethod
    def km(self, displacements: Floats, trims: Floats, draughts: Floats) -> Floats:
        """The upright KM. `draughts` are estimates, which only speed the search."""

    @abstractmethod
    def gravity_line(self, displacements: Floats, trims: Floats) -> tuple[Floats, Floats]:
        """The a and b of LCG = a + b·KG, the line on which G gives each upright trim."""

    @abstractmethod
    def upright_marks(self, weights: Weights) -> tuple[Floats, Floats]:
        """The draught amidships and the trim of each case, with the vessel held upright."""

    def has_mirrored_levers(self) -> bool:
        """Whether the hull is the same to port and to starboard, whatever its openings are."""
        return self.is_symmetric()

    @abstractmethod
    def is_symmetric(self) -> bool:
        """Whether the hull and its openings are the same to port and to starboard."""

    def are_mirror_images(self, weights: Weights, sides: Floats) -> bool:
        """Whether each second case is the mirror image of the one before it."""
        return is_centred(weights) and in_pairs(weights, sides) and self.has_mirrored_levers()

    @abstractmethod
    def heel(
        self,
        weights: Weights,
        sides: Floats,
        last_heel: float,
        fixed_trim: float | None,
        start: Attitude | None,
        least_heel: float,
        waves: Waves | None,
    ) -> Heeled:
        """As `flotation.heel`, but only the real shift of liquids in shaped tanks is counted."""

    @abstractmethod
    def levers(
        self,
        weights: Weights,
        heels: Floats,
        fixed_trim: float | None,
        waves: Waves | None,
        tolerance: float,
    ) -> tuple[Floats, Floats]:
        """GZ and the trim, as [case, heel]. Negative heels are to port."""

    @abstractmethod
    def depth(self) -> float | None:
        """The depth that the rules use. None where it is not known."""

    @abstractmethod
    def waterline_lengths(self, draughts: Floats, trims: Floats) -> Floats:
        """The length of the upright waterline at each draught amidships and trim."""

    @abstractmethod
    def freeboards(self, draughts: Floats, trims: Floats) -> tuple[Floats, Floats]:
        """The least freeboard anywhere, and that at the stern. NaN where they are not known."""

    @abstractmethod
    def deck_edge_angles(self, heeled: Heeled, breadths: Floats) -> Floats:
        """The heel at which the deck edge goes under, as the rules use it."""
