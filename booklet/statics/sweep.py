"""Solving a hull's equilibrium at a series of heels, from upright."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from booklet.basics.arrays import Floats, Integers, join, put, take
from booklet.statics.equilibrium import Attitude, mirrored
from booklet.statics.solver import Solver, StillWaterSolver

STARBOARD, PORT = 1.0, -1.0

HEEL_STEP = 5.0
# Heels this many steps apart are solved each from the last, which keeps to one branch of
# equilibrium; every heel is then solved at once, starting from those.
_STEPS_PER_STRIDE = 3


@dataclass(frozen=True, eq=False)
class HeelSweep:
    """Each case solved at every `HEEL_STEP` from upright, towards its own side."""

    solver: Solver
    sides: Floats
    heels: Floats  # degrees, never negative
    attitudes: Attitude  # case by case, and heel by heel within each
    # The sweep of every other case, where the rest are their mirror images.
    half: "HeelSweep | None" = None

    def grid(self, values: NDArray[Any]) -> NDArray[Any]:
        """A field of the attitudes as [case, heel]."""
        return values.reshape(len(self.sides), len(self.heels), *values.shape[1:])

    def at(self, cases: Integers, heels: Floats, quickly: bool = False) -> Attitude:
        """These cases at any heels in degrees. Heels that the sweep lacks are solved now."""
        nearest = np.minimum(np.round(heels / HEEL_STEP).astype(np.intp), len(self.heels) - 1)
        found = take(self.attitudes, cases * len(self.heels) + nearest)
        new = heels != self.heels[nearest]
        if new.any():
            cases, heels, nearest = cases[new], heels[new], nearest[new]
            other = np.where(heels > self.heels[nearest], nearest + 1, nearest - 1)
            far = take(self.attitudes, cases * len(self.heels) + other.clip(0, len(self.heels) - 1))
            heel = np.radians(heels) * self.sides[cases]
            start = self.solver.start_between(take(found, new), far, heel)
            solve = self.solver.solve_quickly if quickly else self.solver.solve
            put(found, new, solve(cases, heel, start))
        return found


def sweep_heels(
    solver: Solver,
    sides: Floats,
    last_heel: float,
    near: Attitude | None = None,
    until_wet: Sequence[Floats] = (),
    least_heel: float = 0.0,
) -> HeelSweep:
    """Solve each case at every `HEEL_STEP` from upright to `last_heel` degrees, or just beyond.

    `near` is the attitudes of an earlier sweep of nearly the same cases, to start from.

    Each of `until_wet` is [point, xyz]. Once a point of each has gone under, and `least_heel` is
    reached, the further heels are left unsolved and repeat that heel's attitude. Only the criteria,
    which stop there, may use such a sweep.
    """
    heels = HEEL_STEP * np.arange(max(np.ceil(last_heel / HEEL_STEP), 1) + 1)
    cases, steps = np.divmod(np.arange(len(sides) * len(heels)), len(heels))
    heel = np.radians(heels[steps]) * sides[cases]
    if near is None:
        strides = _strides(solver, sides, heels, until_wet, least_heel)
        stride = np.minimum(np.round(steps / _STEPS_PER_STRIDE).astype(np.intp), len(strides) - 1)
        other = np.where(steps > stride * _STEPS_PER_STRIDE, stride + 1, stride - 1)
        every = join(strides)
        other = other.clip(0, len(strides) - 1)
        near, far = (take(every, number * len(sides) + cases) for number in (stride, other))
        near = solver.start_between(near, far, heel)
    attitudes = take(near, np.arange(len(heel)))
    solved = np.zeros(len(heel), dtype=bool)
    while True:
        last = np.full(len(sides), max(int(least_heel / HEEL_STEP), 1) if until_wet else len(heels))
        for points in until_wet:
            # Until a heel is solved, flooding there is judged from its starting attitude.
            height, rate = solver.heights(cases, attitudes, points)
            wet = (height + rate * (heel - attitudes.heel)[:, None] <= 0).any(axis=1)
            wet = wet.reshape(-1, len(heels))
            last = np.maximum(last, np.where(wet.any(axis=1), wet.argmax(axis=1), len(heels)))
        last = last[cases]
        rows = np.flatnonzero((steps <= last) & ~solved)
        if not len(rows):
            break
        put(attitudes, rows, solver.solve_quickly(cases[rows], heel[rows], take(attitudes, rows)))
        solved[rows] = True
    return HeelSweep(
        solver, sides, heels, take(attitudes, cases * len(heels) + np.minimum(steps, last))
    )


def mirrored_sweep(
    solver: StillWaterSolver,
    sides: Floats,
    last_heel: float,
    near: Attitude | None,
    until_wet: Sequence[Floats],
    least_heel: float,
) -> HeelSweep:
    """As `sweep_heels`, where each second case is the mirror image of the one before it."""
    firsts = replace(solver, weights=take(solver.weights, np.arange(0, len(sides), 2)))
    if near is not None:
        near = take(near, np.arange(len(near.gz)).reshape(len(sides), -1)[::2].ravel())
    on_both_sides = [points * [1, side, 1] for points in until_wet for side in (1, -1)]
    half = sweep_heels(firsts, sides[::2], last_heel, near, on_both_sides, least_heel)
    both = join([half.attitudes, mirrored(half.attitudes)])
    order = np.arange(len(both.gz)).reshape(2, -1, len(half.heels)).swapaxes(0, 1)
    return HeelSweep(solver, sides, half.heels, take(both, order.ravel()), half)


def _strides(
    solver: Solver, sides: Floats, heels: Floats, until_wet: Sequence[Floats], least_heel: float
) -> list[Attitude]:
    """Rough attitudes at every third heel, each found from the last, until the sweep may stop."""
    cases = np.arange(len(sides))
    # GM is read where the last cut was made, so a close start for the upright attitude improves it.
    # Where liquids are read from tables, a rough one saves more than it costs.
    solve = solver.solve_roughly if solver.reads_tables else solver.solve
    strides = [solve(cases, np.zeros(len(sides)), None)]
    for degrees in heels[_STEPS_PER_STRIDE::_STEPS_PER_STRIDE]:
        stride = take(strides[-1], cases)
        going = np.full(len(cases), degrees <= least_heel or not until_wet)
        if not going.all():
            for points in until_wet:
                going |= (solver.heights(cases, stride, points)[0] > 0).all(axis=1)
        if going.any():
            heel = np.radians(degrees) * sides[going]
            put(stride, going, solver.solve_roughly(cases[going], heel, take(stride, going)))
        strides.append(stride)
    return strides
