"""Hydrostatics and righting curves from a hull's shape."""

from dataclasses import dataclass
from functools import cache
from weakref import WeakKeyDictionary

import numpy as np

from booklet.basics.arrays import Floats, floats, optional, ratio, take
from booklet.basics.errors import InputError
from booklet.geometry.frames import water_frames
from booklet.geometry.immersion import UP, Immersion, fill, immerse
from booklet.geometry.polygons import length_along
from booklet.geometry.solid import Solid
from booklet.model.hull import HullShape
from booklet.model.vessel import Vessel
from booklet.statics.equilibrium import STEP_TOLERANCE, Attitude, retrimmed
from booklet.statics.heeled import Heeled
from booklet.statics.hydrostatics import (
    Hydrostatics,
    deck_height_amidships,
    draught_of,
    pitch_of,
    trim_of,
    waterlines,
)
from booklet.statics.immersion_angles import deck_points_along, flooding_points, immersion_angles
from booklet.statics.methods.base import Extent, FlotationMethod
from booklet.statics.righting import righting_curve
from booklet.statics.solver import Solver, StillWaterSolver, solver_for
from booklet.statics.sweep import HEEL_STEP, PORT, STARBOARD, mirrored_sweep, sweep_heels
from booklet.statics.wave_equilibrium import Waves, hull_on_wave
from booklet.statics.weights import Weights

# A hull is approached to within this share of sinking, or of leaving the water.
_NEARLY = 1e-4
# The deck within this share of the length from its after end is the stern.
_STERN = 0.02
# Mirrored levers that differ by less than this, in metres, count as equal.
_SYMMETRY_TOLERANCE = 1e-4
# Between points this close, the wave stands above a deck edge by under 1/50,000 of the length.
_DECK_POINTS_PER_SLAB = 7

_SYMMETRIC = WeakKeyDictionary[Solid, bool]()


@dataclass(frozen=True, eq=False)
class FromShape(FlotationMethod):
    """Every figure comes from cutting the hull's mesh with the water's surface."""

    vessel: Vessel
    hull: HullShape

    def extent(self) -> Extent:
        mesh = self.hull.solid.mesh
        most = self.hull.solid.volume * self.vessel.water_density
        room = _NEARLY * float(mesh.high[2] - mesh.low[2])
        return Extent(
            displacements=(1e-9 * most, (1 - _NEARLY) * most),
            draughts=(float(mesh.low[2]) + room, float(mesh.high[2]) - room),
            trims=None,
            level_trim=0.0,
            trims_assumed=False,
            knows_trim=True,
        )

    def why_unknown(self, displacement: float) -> str:
        least, most = self.extent().displacements
        say = self.vessel.units.say_mass
        if displacement < least:
            return f"a displacement must be more than zero, not {say(displacement)}."
        return (
            f"at {say(displacement)} she sinks: the whole hull displaces {say(most)}. "
            "Give a smaller displacement."
        )

    def at_draughts(self, draughts: Floats, trim: float) -> list[Hydrostatics]:
        trims = np.full(len(draughts), trim)
        frames = water_frames(np.zeros(len(draughts)), pitch_of(self.vessel, trims))
        levels = frames[:, UP, 0] * self.vessel.length_bp / 2 + frames[:, UP, 2] * draughts
        under = immerse(self.hull.solid, frames, levels)
        for draught in draughts[under.volume <= 1e-12 * self.hull.solid.volume]:
            raise InputError(
                f"{self.vessel.source}: at a draught of {draught:g} m the hull is clear of the "
                f"water: its lowest point is at {self.hull.keel:.3f} m. Give a deeper draught."
            )
        return _rows(self.vessel, under, draughts, trims)

    def at_displacements(self, displacements: Floats, trims: Floats) -> list[Hydrostatics]:
        pitch = pitch_of(self.vessel, trims)
        frames = water_frames(np.zeros(len(pitch)), pitch)
        under = fill(self.hull.solid, frames, displacements / self.vessel.water_density)
        return _rows(
            self.vessel, under, draught_of(self.vessel, under.surface_centroid, pitch), trims
        )

    def load_line_displacement(self) -> float | None:
        return self.at_draughts(floats(self.vessel.max_draught), 0.0)[0].displacement

    def km(self, displacements: Floats, trims: Floats, draughts: Floats) -> Floats:
        """KM = KB + (I / ∇)·cos θ, where I is the waterplane's transverse inertia."""
        pitch = pitch_of(self.vessel, trims)
        amidships = np.zeros((len(trims), 3))
        amidships[:, 0] = self.vessel.length_bp / 2
        amidships[:, 2] = draughts
        frames = water_frames(np.zeros(len(pitch)), pitch)
        under = fill(self.hull.solid, frames, displacements / self.vessel.water_density, amidships)
        return under.centroid[:, 2] + ratio(under.inertia[:, 2], under.volume) * np.cos(pitch)

    def gravity_line(self, displacements: Floats, trims: Floats) -> tuple[Floats, Floats]:
        """G lies on the true vertical through B, so LCG = LCB + (KG − KB)·trim / LBP."""
        rows = self.at_displacements(displacements, trims)
        lcg_per_kg = trims / self.vessel.length_bp
        lcb = np.array([row.lcb for row in rows])
        kb = np.array([row.kb for row in rows])
        return lcb - lcg_per_kg * kb, lcg_per_kg

    def upright_marks(self, weights: Weights) -> tuple[Floats, Floats]:
        solver = StillWaterSolver(self.vessel, weights, None, STEP_TOLERANCE)
        cases = np.arange(len(weights.displacement))
        level = np.zeros(len(cases))
        near = solver.solve_roughly(cases, level, None) if solver.reads_tables else None
        upright = solver.solve(cases, level, near)
        pitch = np.where(np.isnan(upright.gz), np.nan, upright.pitch)
        return draught_of(self.vessel, upright.surfaces[:, 0], pitch), trim_of(self.vessel, pitch)

    def is_symmetric(self) -> bool:
        if any(not opening.both_sides and opening.at[1] != 0 for opening in self.vessel.openings):
            return False
        return self.has_mirrored_levers()

    def has_mirrored_levers(self) -> bool:
        return is_solid_symmetric(self.hull.solid)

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
        points, names = flooding_points(self.vessel)
        solver = _solver(self.vessel, weights, fixed_trim, waves)
        if start is not None and not weights.liquids.any():
            gravity = weights.fixed_moment / weights.displacement[:, None]
            start = retrimmed(start, gravity.repeat(len(start.gz) // len(sides), axis=0))
        until_wet = [points] if least_heel < last_heel else []
        if isinstance(solver, StillWaterSolver) and self.are_mirror_images(weights, sides):
            swept = mirrored_sweep(solver, sides, last_heel, start, until_wet, least_heel)
        else:
            swept = sweep_heels(solver, sides, last_heel, start, until_wet, least_heel)
        curve = righting_curve(swept, points)
        upright = take(swept.attitudes, np.s_[:: len(swept.heels)])
        counted = swept.heels < curve.end[:, None] + HEEL_STEP
        pitches = np.where(counted, swept.grid(swept.attitudes.pitch), upright.pitch[:, None])
        rows = swept.grid(np.arange(len(swept.attitudes.gz)))

        def angles_of(points: Floats) -> Floats:
            # Where equilibrium is lost first, the points stay dry on the known part of the curve.
            return np.nan_to_num(immersion_angles(swept, points)[0], nan=np.inf, posinf=np.inf)

        return Heeled(
            curve=curve,
            opening_names=names,
            gravity=upright.gravity,
            trim=trim_of(self.vessel, upright.pitch),
            draught=draught_of(self.vessel, upright.surfaces[:, 0], upright.pitch),
            pitches=np.c_[pitches.min(axis=1), pitches.max(axis=1)],
            angles_of=angles_of,
            deck_edge_angles=cache(lambda: angles_of(_deck_points(self.vessel, waves))),
            start_for=lambda cases: take(swept.attitudes, rows[cases].ravel()),
        )

    def levers(
        self,
        weights: Weights,
        heels: Floats,
        fixed_trim: float | None,
        waves: Waves | None,
        tolerance: float,
    ) -> tuple[Floats, Floats]:
        count = len(weights.displacement)
        sides = np.repeat([STARBOARD, PORT] if (heels < 0).any() else [STARBOARD], count)
        both = np.arange(len(sides)) % count
        solver = _solver(
            self.vessel, take(weights, both), fixed_trim, waves and waves.rows(both), tolerance
        )
        swept = sweep_heels(solver, sides, float(np.abs(heels).max()))
        cases = np.arange(count)[:, None] + count * (heels < 0)
        found = swept.at(cases.ravel(), np.tile(np.abs(heels), count))
        return found.gz.reshape(cases.shape), trim_of(self.vessel, found.pitch).reshape(cases.shape)

    def depth(self) -> float | None:
        """As stated, but never above the hull's deck edge amidships."""
        measured = deck_height_amidships(self.vessel)
        if self.vessel.depth is None:
            return measured
        return min(self.vessel.depth, measured or float(self.hull.solid.mesh.high[2]))

    def waterline_lengths(self, draughts: Floats, trims: Floats) -> Floats:
        return length_along(self.hull.side_view, *waterlines(self.vessel, draughts, trims))

    def freeboards(self, draughts: Floats, trims: Floats) -> tuple[Floats, Floats]:
        deck = self.hull.deck_points
        if not len(deck):
            return np.full(len(trims), np.nan), np.full(len(trims), np.nan)
        at_stern, slope = waterlines(self.vessel, draughts, trims)
        heights = deck[:, 2] - at_stern[:, None] - slope[:, None] * deck[:, 0]  # [case, point]
        aft = deck[:, 0] <= deck[:, 0].min() + _STERN * self.vessel.length_bp
        return heights.min(axis=1), heights[:, aft].min(axis=1)

    def deck_edge_angles(self, heeled: Heeled, breadths: Floats) -> Floats:
        return heeled.deck_edge_angles()


def is_solid_symmetric(hull: Solid) -> bool:
    if hull not in _SYMMETRIC:
        _SYMMETRIC[hull] = _has_mirrored_levers(hull)
    return _SYMMETRIC[hull]


def _has_mirrored_levers(hull: Solid) -> bool:
    """Whether the buoyancy's moments agree to port and to starboard, at 32 waterplanes.

    Moments are compared, and not vertices, because a symmetric hull may be meshed unevenly. The
    tolerance is the moment of `_SYMMETRY_TOLERANCE` on a quarter of the hull's volume.
    """
    heel, pitch, share = (
        values.ravel()
        for values in np.meshgrid([0.0, 0.3, 0.7, 1.2], [-0.05, 0.05], [0.2, 0.35, 0.5, 0.8])
    )
    through = np.outer(np.ones_like(share), hull.origin * [1, 0, 0])
    through[:, 2] = hull.mesh.low[2] + share * (hull.mesh.high[2] - hull.mesh.low[2])
    moments = []
    for side in (STARBOARD, PORT):
        frames = water_frames(side * heel, pitch)
        under = immerse(hull, frames, np.einsum("pi,pi->p", frames[:, 2], through))
        moments.append(under.volume[:, None] * (under.centroid * [1, side, 1] - through))
    return bool(np.abs(moments[0] - moments[1]).max() < _SYMMETRY_TOLERANCE * hull.volume / 4)


def _solver(
    vessel: Vessel,
    weights: Weights,
    trim: float | None,
    waves: Waves | None,
    tolerance: float = STEP_TOLERANCE,
) -> Solver:
    pitch = None if trim is None else float(pitch_of(vessel, np.array(trim)))
    return solver_for(vessel, weights, pitch, waves, tolerance)


def _deck_points(vessel: Vessel, waves: Waves | None) -> Floats:
    """The points of the deck that could be the first to go under, as [point, xyz]."""
    if waves is None:
        return vessel.shape.deck_points
    first, last = hull_on_wave(vessel, waves.shape).slabs.ends.T
    stations = np.linspace(first, last, _DECK_POINTS_PER_SLAB, endpoint=False, axis=1)
    return deck_points_along(vessel.shape.deck, stations.ravel())


def _rows(vessel: Vessel, under: Immersion, draughts: Floats, trims: Floats) -> list[Hydrostatics]:
    """The hydrostatics of upright immersions, in water of density ρ and at a pitch θ.

    With I and I_L the waterplane's inertias about its centroid, and A its area:

        BM = I / ∇            KM = KB + BM·cos θ      TPC = ρ·A / 100
        BML = I_L / ∇         KML = KB + BML·cos θ    MCT = Δ·BML / (100·LBP)
    """
    displacement = under.volume * vessel.water_density
    bml, _, bm = ratio(under.inertia, under.volume[:, None]).T
    # M lies straight above B, which in a trimmed hull is not along its own vertical axis.
    upward = np.cos(pitch_of(vessel, trims))
    lcf = np.where(under.area > 0, under.surface_centroid[:, 0], np.nan)
    return [
        Hydrostatics(
            draught=float(draughts[row]),
            trim=float(trims[row]),
            displacement=float(displacement[row]),
            volume=float(under.volume[row]),
            lcb=float(lcb),
            tcb=float(tcb),
            kb=float(kb),
            bm=float(bm[row]),
            km=float(kb + bm[row] * upward[row]),
            kml=float(kb + bml[row] * upward[row]),
            waterplane_area=float(under.area[row]),
            lcf=optional(lcf[row]),
            tpc=float(under.area[row] * vessel.water_density / 100),
            mct=float(displacement[row] * bml[row] / (100 * vessel.length_bp)),
        )
        for row, (lcb, tcb, kb) in enumerate(under.centroid)
    ]
