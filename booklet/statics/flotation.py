"""How a vessel floats. Callers need not know whether its hull came as a shape or as tables.

Heels are in degrees. `sides` holds `STARBOARD` or `PORT` for each case.
"""

from dataclasses import replace

import numpy as np

from booklet.basics.arrays import Floats, floats, take
from booklet.model.vessel import Vessel
from booklet.statics.curve import LAST_HEEL
from booklet.statics.equilibrium import STEP_TOLERANCE, Attitude
from booklet.statics.extent import extent_of, require_known
from booklet.statics.heeled import Heeled
from booklet.statics.hydrostatics import Hydrostatics, pitch_of
from booklet.statics.measures import measure
from booklet.statics.methods import method_for
from booklet.statics.sweep import PORT, STARBOARD
from booklet.statics.wave_equilibrium import Waves
from booklet.statics.weights import Weights, in_pairs, is_centred
from booklet.statics.worst_fill import worst_fill_levers

# Further than any rule rolls a vessel to windward, in degrees.
LAST_WINDWARD = 60.0


def at_draughts(vessel: Vessel, draughts: Floats, trim: float | None = None) -> list[Hydrostatics]:
    """The upright hydrostatics, by default at level trim or the nearest to it that is tabulated."""
    trim = extent_of(vessel).level_trim if trim is None else trim
    return method_for(vessel).at_draughts(draughts, trim)


def at_displacements(
    vessel: Vessel, displacements: Floats, trims: Floats | None = None
) -> list[Hydrostatics]:
    """The upright hydrostatics, by default at level trim or the nearest to it that is tabulated."""
    require_known(vessel, displacements)
    if trims is None:
        trims = np.full(len(displacements), extent_of(vessel).level_trim)
    return method_for(vessel).at_displacements(displacements, trims)


def load_line_displacement(vessel: Vessel) -> float | None:
    """The displacement at the greatest draught. None where the tables stop short of it."""
    return method_for(vessel).load_line_displacement()


def working_range(vessel: Vessel) -> tuple[float, float]:
    """The displacements from lightship to the load line, as far as the flotation is known."""
    least, most = extent_of(vessel).displacements
    loaded = min(load_line_displacement(vessel) or most, most)
    # Until the lightship is given, only tables of the hull are made, and these may start anywhere.
    light = vessel.lightship.mass if vessel.lightship.is_given else loaded / 4
    return max(light, least), loaded


def gravity_line(vessel: Vessel, displacements: Floats, trims: Floats) -> tuple[Floats, Floats]:
    """The a and b of LCG = a + b·KG, the line on which G gives each upright trim.

    a is in metres. b is trim / LBP for a shape, and zero for tables.
    """
    require_known(vessel, displacements)
    return method_for(vessel).gravity_line(displacements, trims)


def is_symmetric(vessel: Vessel) -> bool:
    return method_for(vessel).is_symmetric()


def are_mirror_images(vessel: Vessel, weights: Weights, sides: Floats) -> bool:
    return method_for(vessel).are_mirror_images(weights, sides)


def sides_of(vessel: Vessel, side_moment: float = 0.0) -> Floats:
    """The sides to which the vessel must be heeled. One serves if hull and load are symmetric."""
    return floats([STARBOARD] if is_symmetric(vessel) and not side_moment else [STARBOARD, PORT])


def heel(
    vessel: Vessel,
    weights: Weights,
    sides: Floats,
    last_heel: float = LAST_HEEL,
    fixed_trim: float | None = None,
    start: Attitude | None = None,
    least_heel: float = np.inf,
    waves: Waves | None = None,
) -> Heeled:
    """The righting curve of each case, corrected for free surface.

    Liquid in a shaped tank really shifts as the vessel heels. Two further corrections follow. A
    moment m of `Weights.surface_moments` acts as a rise of G, and takes (m / Δ)·sin φ off GZ. A
    tank that the rules count at its greatest also costs what `worst_fill.py` finds.

    The trim is free unless `fixed_trim` is given. `start` comes from `Heeled.start_for`, and only
    saves time. Beyond both `least_heel` and the downflooding angle, the curves mean nothing.
    """
    method = method_for(vessel, on_wave=waves is not None)
    heeled = method.heel(weights, sides, last_heel, fixed_trim, start, least_heel, waves)
    upright, when_heeled = weights.surface_moments.T / weights.displacement
    curve = replace(heeled.curve.shifted(when_heeled), gm=heeled.curve.gm - upright)
    if weights.at_greatest.any():
        pitches = pitch_of(vessel, np.nan_to_num(heeled.trim))
        loss = worst_fill_levers(vessel, weights, sides, pitches, curve.levers.knots)
        heeled = replace(heeled, worst_fill=loss)
        curve = replace(
            curve,
            levers=curve.levers.less(loss.values, loss.slopes),
            gm=curve.gm - np.degrees(loss.slopes[:, 0]),
        )
    return replace(heeled, curve=curve)


def upright_marks(vessel: Vessel, weights: Weights) -> tuple[Floats, Floats]:
    """The draught amidships and the trim. NaN where the vessel sinks or is outside its tables."""
    known = extent_of(vessel).holds(weights.displacement)
    found = np.full((2, len(known)), np.nan)
    if known.any():
        found[:, known] = method_for(vessel).upright_marks(take(weights, known))
    return found[0], found[1]


def with_measures(vessel: Vessel, weights: Weights, heeled: Heeled) -> Heeled:
    """Add the dimensions, freeboards and windage that some rules need."""
    ship = measure(vessel, weights, heeled)
    return replace(heeled, curve=replace(heeled.curve, measures=ship))


def with_windward(
    vessel: Vessel,
    weights: Weights,
    sides: Floats,
    heeled: Heeled,
    waves: Waves | None = None,
    fixed_trim: float | None = None,
    liquids_are_mirrored: bool = False,
) -> Heeled:
    """Add the levers for a heel to the other side, which a rule needs for a roll to windward.

    The vessel is heeled again only if symmetry or the batch itself does not already give them.
    With `liquids_are_mirrored`, the tanks counted at their worst fill do not spoil the symmetry.
    """
    is_even = is_centred(weights) and (liquids_are_mirrored or not weights.at_greatest.any())
    other = heeled.curve
    if waves is None and in_pairs(weights, sides):
        other = other.rows(np.arange(len(sides)) ^ 1)
    elif not (is_even and method_for(vessel).has_mirrored_levers()):
        other = heel(vessel, weights, -sides, LAST_WINDWARD, fixed_trim, waves=waves).curve
    # A roll to windward that passes the known part of the curve is not evaluated.
    known = other.levers.knots <= other.last_solved[:, None]
    levers = other.levers.less(np.where(known, 0.0, np.nan), np.zeros(1))
    return replace(heeled, curve=replace(heeled.curve, windward=levers))


def levers(
    vessel: Vessel,
    weights: Weights,
    heels: Floats,
    fixed_trim: float | None,
    waves: Waves | None = None,
    tolerance: float = STEP_TOLERANCE,
) -> tuple[Floats, Floats]:
    """GZ and the trim in metres, as [case, heel], for solid weights. GZ is NaN where not known."""
    require_known(vessel, weights.displacement)
    method = method_for(vessel, on_wave=waves is not None)
    return method.levers(weights, heels, fixed_trim, waves, tolerance)
