"""One interface for finding equilibrium at a heel, in still water or on a wave."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import cast

from booklet.basics.arrays import Floats, Integers, take
from booklet.model.vessel import Vessel
from booklet.statics.equilibrium import (
    ROUGH_TOLERANCE,
    STEP_TOLERANCE,
    Attitude,
    heights_above_water,
    solve_equilibrium,
    start_between,
)
from booklet.statics.liquid_tables import Placing, placing_for
from booklet.statics.wave_equilibrium import (
    WAVE_TOLERANCE,
    HullOnWave,
    WaveAttitude,
    Waves,
    heights_above_wave,
    hull_on_wave,
    nearest_crests,
    solve_in_halves,
)
from booklet.statics.weights import Weights

# In still water, one cut at a new heel nearly always gives an attitude to start others from.
_STRIDE_TOLERANCE = 0.01


class Solver(ABC):
    """Finds the equilibrium of any of a batch of cases. Heels are in radians.

    `cases` picks rows of the batch, and may repeat them. Every other argument has one row for each
    of `cases`. An attitude that is passed in must have come from the same solver.
    """

    @abstractmethod
    def solve(self, cases: Integers, heel: Floats, near: Attitude | None) -> Attitude:
        """The equilibrium at each heel, starting from a nearby attitude if one is known."""

    @property
    def reads_tables(self) -> bool:
        """Whether the batch is large enough to read its liquids from `liquid_tables.py`."""
        return False

    def solve_quickly(self, cases: Integers, heel: Floats, near: Attitude | None) -> Attitude:
        """As `solve`, but a large batch may read its liquids from tables."""
        return self.solve(cases, heel, near)

    @abstractmethod
    def solve_roughly(self, cases: Integers, heel: Floats, near: Attitude | None) -> Attitude:
        """As `solve`, but the result need only be good enough to start other heels from."""

    def start_between(self, near: Attitude, far: Attitude, heel: Floats) -> Attitude:
        """A first guess at a heel that lies between two solved attitudes."""
        return start_between(near, far, heel)

    @abstractmethod
    def heights(self, cases: Integers, attitude: Attitude, points: Floats) -> tuple[Floats, Floats]:
        """The points' heights above the water in m, and their rates in m/rad, as [case, point]."""

    @property
    def area_is_rise_of_g(self) -> bool:
        """Whether the work of heeling is Δ times the gain in G's height above B (Moseley).

        That fails where the trim is held, or on a wave, since other work is then done too.
        """
        return False


@dataclass(frozen=True, eq=False)
class StillWaterSolver(Solver):
    vessel: Vessel
    weights: Weights
    fixed_pitch: float | None
    tolerance: float

    def solve(self, cases: Integers, heel: Floats, near: Attitude | None) -> Attitude:
        return self._solve(cases, heel, near, self.tolerance, "cut")

    @property
    def reads_tables(self) -> bool:
        liquids = self.weights.liquids
        return placing_for(len(liquids)) == "read" and bool(liquids.any())

    def solve_quickly(self, cases: Integers, heel: Floats, near: Attitude | None) -> Attitude:
        placing: Placing = "read" if self.reads_tables else "cut"
        return self._solve(cases, heel, near, self.tolerance, placing)

    def solve_roughly(self, cases: Integers, heel: Floats, near: Attitude | None) -> Attitude:
        placing: Placing = "rough" if self.reads_tables else "loose"
        return self._solve(cases, heel, near, ROUGH_TOLERANCE, placing, _STRIDE_TOLERANCE)

    def _solve(
        self,
        cases: Integers,
        heel: Floats,
        near: Attitude | None,
        tolerance: float,
        placing: Placing,
        heeled_tolerance: float = 0.0,
    ) -> Attitude:
        weights = take(self.weights, cases)
        return solve_equilibrium(
            self.vessel,
            weights,
            heel,
            near,
            self.fixed_pitch,
            tolerance,
            None,
            placing,
            heeled_tolerance,
        )

    def heights(self, cases: Integers, attitude: Attitude, points: Floats) -> tuple[Floats, Floats]:
        return heights_above_water(attitude, points)

    @property
    def area_is_rise_of_g(self) -> bool:
        return self.fixed_pitch is None


@dataclass(frozen=True, eq=False)
class WaveSolver(Solver):
    on_wave: HullOnWave
    weights: Weights
    crests: Floats  # [case]: the x of the crest that is nearest amidships
    fixed_pitch: float | None
    tolerance: float = WAVE_TOLERANCE

    def solve(self, cases: Integers, heel: Floats, near: Attitude | None) -> Attitude:
        weights = take(self.weights, cases)
        start = cast(WaveAttitude | None, near)
        return solve_in_halves(
            self.on_wave, weights, self.crests[cases], heel, start, self.fixed_pitch, self.tolerance
        )

    def solve_roughly(self, cases: Integers, heel: Floats, near: Attitude | None) -> Attitude:
        return replace(self, tolerance=ROUGH_TOLERANCE).solve(cases, heel, near)

    def heights(self, cases: Integers, attitude: Attitude, points: Floats) -> tuple[Floats, Floats]:
        solved = cast(WaveAttitude, attitude)
        return heights_above_wave(self.on_wave.wave, self.crests[cases], solved, points)


def solver_for(
    vessel: Vessel,
    weights: Weights,
    fixed_pitch: float | None,
    waves: Waves | None = None,
    tolerance: float = STEP_TOLERANCE,
) -> Solver:
    """`fixed_pitch` is in radians, or None for free trim. `tolerance` applies in still water."""
    if waves is None:
        return StillWaterSolver(vessel, weights, fixed_pitch, tolerance)
    on_wave = hull_on_wave(vessel, waves.shape)
    return WaveSolver(on_wave, weights, nearest_crests(on_wave, waves.crests), fixed_pitch)
