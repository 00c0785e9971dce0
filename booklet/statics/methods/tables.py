"""Hydrostatics and righting curves from an existing book's tables.

Interpolation between displacements and between trims is by cubics that cannot overshoot. Outside
the tables everything is NaN. All that is returned is the best estimate, and a righting curve
carries the bounds on its error beside it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from booklet.basics.arrays import Flags, Floats, floats, optional, take
from booklet.basics.errors import InputError
from booklet.geometry.fairing import fair
from booklet.geometry.frames import level_frames, water_frames
from booklet.model.hull import ASSUMED_TRIM, HullTables, TrimTable
from booklet.model.vessel import Vessel
from booklet.statics.cubics import Cubics
from booklet.statics.curve import LAST_HEEL, RightingCurve
from booklet.statics.equilibrium import Attitude
from booklet.statics.heeled import Heeled
from booklet.statics.hydrostatics import Hydrostatics, pitch_of
from booklet.statics.methods.base import Extent, FlotationMethod
from booklet.statics.sweep import HEEL_STEP, PORT, STARBOARD
from booklet.statics.table_errors import error_bounds_for, has_error_bounds
from booklet.statics.wave_equilibrium import Waves
from booklet.statics.weights import Weights, level_liquids

# A trim found from an LCG may miss the end of its range by this, in metres.
_TRIM_ROUNDING = 1e-6
# No waterplane is finer than a diamond, whose moment to trim is TPC × length / 24. A moment taken
# too low makes the trim seem larger, which errs on the safe side.
_LEAST_MCT = 1 / 24


@dataclass(frozen=True, eq=False)
class FromTables(FlotationMethod):
    """The vessel keeps its upright trim as it heels, and heels as far as the cross curves go."""

    vessel: Vessel
    hull: HullTables

    def extent(self) -> Extent:
        hydrostatics = self.hull.hydrostatics
        spans = np.array([_trim_span(self.vessel, tables) for tables in self.hull.needed])
        trims = float(spans[:, 0].max()), float(spans[:, 1].min())
        level_trim = float(np.clip(0.0, hydrostatics[0].trim, hydrostatics[-1].trim))
        draughts = np.array([table.columns["draught"][[0, -1]] for table in hydrostatics])
        return Extent(
            displacements=_displacement_span(
                [table for tables in self.hull.needed for table in tables]
            ),
            draughts=(float(draughts[:, 0].max()), float(draughts[:, 1].min())),
            trims=trims,
            level_trim=float(np.clip(level_trim, *trims)),
            trims_assumed=any(len(tables) == 1 for tables in self.hull.needed),
            knows_trim="lcb" in hydrostatics[0].columns,
        )

    def why_unknown(self, displacement: float) -> str:
        least, most = self.extent().displacements
        say = self.vessel.units.say_mass
        return (
            f"{say(displacement)} is outside her tables, which run from {say(least)} to "
            f"{say(most)} and are never extrapolated. Stay within them, or extend them."
        )

    def at_draughts(self, draughts: Floats, trim: float) -> list[Hydrostatics]:
        # The same curve is followed both ways, so a draught and its displacement always agree.
        least, most = _displacement_span(self.hull.hydrostatics)
        tabulated = np.concatenate([table.displacements for table in self.hull.hydrostatics])
        masses = np.union1d(np.linspace(least, most, 5000), np.clip(tabulated, least, most))
        curve = _draught(self.vessel, self.hull, masses, np.full(len(masses), trim))
        say = self.vessel.units.say_length
        if np.isnan(curve).any():
            first, last = _trim_span(self.vessel, self.hull.hydrostatics)
            raise InputError(
                f"{self.vessel.source}: a trim of {say(trim)} is outside her tables, which hold "
                f"from {say(first)} to {say(last)}. Stay within them, or add a table for that trim."
            )
        for draught in draughts[
            (draughts < curve[0] - 1e-9) | (draughts > curve[-1] + 1e-9)
        ].tolist():
            raise InputError(
                f"{self.vessel.source}: a draught of {say(draught)} is outside her tables, which "
                f"run from {say(curve[0])} to {say(curve[-1])} and are never extrapolated. "
                "Stay within them."
            )
        trims = np.full(len(draughts), trim)
        return self.at_displacements(np.interp(draughts, curve, masses), trims)

    def at_displacements(self, displacements: Floats, trims: Floats) -> list[Hydrostatics]:
        known = {
            name: _look_up(self.vessel, self.hull.hydrostatics, name, displacements, trims)
            for name in self.hull.hydrostatics[0].columns
        }
        known |= {"trim": trims, "displacement": displacements}
        known["draught"] = _draught(self.vessel, self.hull, displacements, trims)
        known["volume"] = displacements / self.vessel.water_density
        rows = []
        for row in range(len(displacements)):
            values = {
                field.name: float(known[field.name][row]) if field.name in known else np.nan
                for field in fields(Hydrostatics)
            }
            rows.append(Hydrostatics(lcf=optional(values.pop("lcf")), **values))
        return rows

    def load_line_displacement(self) -> float | None:
        extent = self.extent()
        if self.vessel.max_draught > extent.draughts[1]:
            return None
        return self.at_draughts(floats(self.vessel.max_draught), extent.level_trim)[0].displacement

    def km(self, displacements: Floats, trims: Floats, draughts: Floats) -> Floats:
        self.require_known(displacements)
        return _look_up(self.vessel, self.hull.hydrostatics, "km", displacements, trims)

    def gravity_line(self, displacements: Floats, trims: Floats) -> tuple[Floats, Floats]:
        """As in the books themselves, G is taken to lie at the LCB, whatever its height."""
        lcg_per_kg = np.zeros(len(displacements))
        if not self.extent().knows_trim:
            return np.full(len(displacements), self.vessel.lightship.lcg), lcg_per_kg
        known_trims, lcbs = _buoyancy_by_trim(self.vessel, self.hull, displacements)
        lcg = [np.interp(trim, known_trims, row) for trim, row in zip(trims, lcbs, strict=True)]
        return np.array(lcg), lcg_per_kg

    def upright_marks(self, weights: Weights) -> tuple[Floats, Floats]:
        masses = weights.displacement
        nowhere = np.full((len(masses), weights.liquids.shape[1], 3), np.nan)
        gravity, _, _ = level_liquids(self.vessel, weights, level_frames(len(masses)), nowhere)
        trims = trim_for(self.vessel, self.hull, masses, gravity[:, 0])
        # A trim outside the tables is still reported, with the draught at the nearest inside them.
        within = np.clip(trims, *_trim_span(self.vessel, self.hull.hydrostatics))
        return _draught(self.vessel, self.hull, masses, within), trims

    def is_symmetric(self) -> bool:
        """One set of tables serves both sides."""
        return True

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
        """GZ = KN + y·cos φ − z·sin φ, where G is y towards the high side and z above the keel.

        G is found again at each heel, with the liquids level. The slope of GZ also loses their
        inertia, Σρ·i / Δ.
        """
        count = len(sides)
        masses = weights.displacement
        nowhere = np.full((count, weights.liquids.shape[1], 3), np.nan)
        level = level_frames(count)
        gravity, _, surfaces = level_liquids(self.vessel, weights, level, nowhere)
        trims = trim_for(self.vessel, self.hull, masses, gravity[:, 0])
        trims = trims if fixed_trim is None else np.full(count, fixed_trim)
        pitch = np.nan_to_num(pitch_of(self.vessel, trims))
        kn, known = _cross_curves(self.vessel, self.hull, masses, trims)

        cases, steps = np.divmod(np.arange(kn.values.size), len(kn.knots))
        angle = np.radians(kn.knots[steps])
        frames = water_frames(angle * sides[cases], pitch[cases])
        moved, inertia, _ = level_liquids(
            self.vessel, take(weights, cases), frames, surfaces[cases]
        )
        uphill = moved[:, 1] * sides[cases]
        height = moved[:, 2]
        values = uphill * np.cos(angle) - height * np.sin(angle)
        slopes = -uphill * np.sin(angle) - height * np.cos(angle) - inertia[:, 2]
        shape = kn.values.shape
        levers = Cubics(
            kn.knots,
            kn.values + values.reshape(shape),
            kn.slopes + np.radians(slopes).reshape(shape),
        )

        flooding = _angles(self.vessel, self.hull.flooding, "flooding_angle", masses, trims)
        known &= ~np.isnan(flooding)
        draughts = _draught(self.vessel, self.hull, masses, trims)
        error_bounds = (
            error_bounds_for(self.hull, kn, masses, trims, draughts)
            if has_error_bounds(self.hull)
            else None
        )
        curve = RightingCurve(
            levers=levers if error_bounds is None else levers.at(error_bounds.levers.knots),
            gm=np.where(known, np.degrees(levers.slopes[:, 0]), np.nan),
            flooding_angle=np.where(known, flooding, np.inf),
            flooding_point=np.zeros(count, dtype=np.intp),
            last_solved=np.where(known, kn.knots[-1], 0.0),
            error_bounds=error_bounds,
        )
        return Heeled(
            curve=curve,
            opening_names=[
                self.vessel.openings[0].name if len(self.vessel.openings) == 1 else "an opening"
            ],
            gravity=gravity,
            trim=trims,
            draught=draughts,
            pitches=np.c_[pitch, pitch],
            angles_of=lambda _: np.full(count, np.inf),
            deck_edge_angles=lambda: _angles(
                self.vessel, self.hull.deck_edge, "deck_edge_angle", masses, trims
            ),
            start_for=lambda _: None,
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
        both = take(weights, np.arange(2 * count) % count)
        heeled = self.heel(
            both, np.repeat([STARBOARD, PORT], count), LAST_HEEL, fixed_trim, None, False, None
        )
        curve = heeled.curve
        values = np.column_stack([curve.levers.value(abs(angle)) for angle in heels])
        values[np.isnan(curve.gm)[:, None] | (np.abs(heels) > curve.last_solved[:, None])] = np.nan
        gz = np.where(heels < 0, -values[count:], values[:count])
        return gz, np.broadcast_to(heeled.trim[:count, None], gz.shape)

    def depth(self) -> float | None:
        return self.vessel.depth

    def waterline_lengths(self, draughts: Floats, trims: Floats) -> Floats:
        return np.full(len(draughts), self.vessel.length_bp)

    def freeboards(self, draughts: Floats, trims: Floats) -> tuple[Floats, Floats]:
        """The deck is taken as level, so the freeboard is least at the deeper end."""
        depth = self.vessel.depth or np.nan
        return depth - draughts - np.abs(trims) / 2, depth - (draughts + trims / 2)

    def deck_edge_angles(self, heeled: Heeled, breadths: Floats) -> Floats:
        """Without a table, the sides are taken as upright: tan φ = 2 × least freeboard / B."""
        if self.hull.deck_edge:
            return heeled.deck_edge_angles()
        least, _ = self.freeboards(heeled.draught, heeled.trim)
        return np.degrees(np.arctan(2 * least / breadths))


def trim_for(vessel: Vessel, hull: HullTables, displacements: Floats, lcg: Floats) -> Floats:
    """The upright trim at which the LCB equals each LCG, by straight lines between trims.

    Beyond the tables the last line runs on, only to show how far outside them the vessel is.
    """
    extent = FromTables(vessel, hull).extent()
    if not extent.knows_trim:
        return np.full(len(displacements), extent.level_trim)
    trims, centres = _buoyancy_by_trim(vessel, hull, displacements)
    span = np.clip((centres > lcg[:, None]).sum(axis=1) - 1, 0, len(trims) - 2)
    forward, aft = (centres[np.arange(len(span)), span + end] for end in (0, 1))
    return trims[span] + np.diff(trims)[span] * (forward - lcg) / (forward - aft)


def _trim_span(vessel: Vessel, tables: tuple[TrimTable, ...]) -> tuple[float, float]:
    """The trims for which the tables hold. A lone table holds within `ASSUMED_TRIM` of its own."""
    assumed = ASSUMED_TRIM * vessel.length_bp * (len(tables) == 1)
    return tables[0].trim - assumed, tables[-1].trim + assumed


def _displacement_span(tables: Sequence[TrimTable]) -> tuple[float, float]:
    """The displacements that all the tables cover."""
    return (
        max(float(table.displacements[0]) for table in tables),
        min(float(table.displacements[-1]) for table in tables),
    )


def _draught(vessel: Vessel, hull: HullTables, displacements: Floats, trims: Floats) -> Floats:
    """The draught amidships.

    At a trim δt beyond that of the nearest table, the vessel turns about its centre of flotation,
    so the draught changes by −δt·(½ − LCF / LBP).
    """
    tables = hull.hydrostatics
    draughts = _look_up(vessel, tables, "draught", displacements, trims)
    beyond = trims - np.clip(trims, tables[0].trim, tables[-1].trim)
    if "lcf" not in tables[0].columns or not beyond.any():
        return draughts
    lcf = _look_up(vessel, tables, "lcf", displacements, trims)
    return draughts - beyond * (0.5 - lcf / vessel.length_bp)


def _look_up(
    vessel: Vessel, tables: tuple[TrimTable, ...], name: str, displacements: Floats, trims: Floats
) -> Floats:
    """One column as [case, ...], interpolated by displacement and then by trim. NaN outside."""
    by_table = _by_table(tables, name, displacements)
    first, last = _trim_span(vessel, tables)
    knots = np.array([table.trim for table in tables])
    held = (trims >= first - _TRIM_ROUNDING) & (trims <= last + _TRIM_ROUNDING)
    held &= np.isfinite(by_table).reshape(len(tables), len(trims), -1).all(axis=(0, 2))
    found = np.full(by_table.shape[1:], np.nan)
    within = np.round(np.clip(trims, knots[0], knots[-1]), 9)
    for trim in np.unique(within[held]):
        cases = held & (within == trim)
        found[cases] = fair(knots, by_table[:, cases], np.array([trim]))[0]
    return found


def _by_table(tables: tuple[TrimTable, ...], name: str, displacements: Floats) -> Floats:
    """One column of each table at these displacements, as [table, case, ...]. NaN outside."""
    found = np.array([fair(t.displacements, t.columns[name], displacements) for t in tables])
    least, most = _displacement_span(tables)
    found[:, (displacements < least) | (displacements > most)] = np.nan
    return found


def _buoyancy_by_trim(
    vessel: Vessel, hull: HullTables, displacements: Floats
) -> tuple[Floats, Floats]:
    """Two or more trims, and the LCB at each of them, as [case, trim].

    With only one table, a further trim δt moves B aft by 100·MCT·δt / Δ. If MCT is not tabulated it
    is Δ·(KML − KM) / (100·LBP), or failing that `_LEAST_MCT` × TPC × LBP.
    """
    tables = hull.hydrostatics
    lcb = _by_table(tables, "lcb", displacements).T
    if len(tables) > 1:
        return np.array([table.trim for table in tables]), lcb
    (table,) = tables
    columns = table.columns
    length = vessel.length_bp
    if "mct" in columns:
        mct = columns["mct"]
    elif "kml" in columns:
        mct = table.displacements * (columns["kml"] - columns["km"]) / (100 * length)
    else:
        mct = _LEAST_MCT * length * np.gradient(table.displacements, columns["draught"]) / 100
    per_metre = 100 * np.interp(displacements, table.displacements, mct) / displacements
    trims = np.array(_trim_span(vessel, tables))
    return trims, lcb - per_metre[:, None] * (trims - table.trim)


def _cross_curves(
    vessel: Vessel, hull: HullTables, displacements: Floats, trims: Floats
) -> tuple[Cubics, Flags]:
    """KN against heel in degrees for each case, and the cases for which it is known.

    It is the cubic spline through the tabulated KN that leaves the origin with a slope of KM per
    radian. Its last two spans are one cubic (the not-a-knot condition).
    """
    from scipy.interpolate import CubicSpline

    if not hull.cross_curves:
        raise InputError(
            f'{vessel.source}: [hull]: this needs her KN. Add cross_curves = "kn.csv".'
        )
    kn = _look_up(vessel, hull.cross_curves, "kn", displacements, trims)
    km = _look_up(vessel, hull.hydrostatics, "km", displacements, trims)
    known = np.isfinite(km) & np.isfinite(kn).all(axis=1)
    heels = np.r_[0, hull.heels]
    values = np.nan_to_num(np.c_[0 * km, kn])
    ends = (1, np.radians(np.nan_to_num(km))), "not-a-knot"
    slopes = CubicSpline(heels, values, axis=1, bc_type=ends)(heels, 1)
    knots = np.union1d(np.arange(0, hull.heels[-1], HEEL_STEP), hull.heels)
    return Cubics(heels, values, slopes).at(knots), known


def _angles(
    vessel: Vessel, tables: tuple[TrimTable, ...], name: str, displacements: Floats, trims: Floats
) -> Floats:
    """A tabulated angle in degrees, or infinity if the book has no table of it."""
    if not tables:
        return np.full(len(displacements), np.inf)
    return _look_up(vessel, tables, name, displacements, trims)
