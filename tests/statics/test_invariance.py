"""Seeded hulls, drawn in other ways that must not change an answer, or must change it one way."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import booklet
from booklet.basics.resources import shipped
from booklet.statics.flotation import heel, working_range
from booklet.statics.weights import solid_weights
from tests.making import make_vessel, random_vessel, subdivided, tank

FOOT, LONG_TON = 0.3048, 1.0160469088
HEELS = np.arange(-180, 181, 20)


class Drawing:
    """A sheared, and so lopsided, boat with a wing tank and a vent on one side only."""

    def __init__(self, folder, seed):
        self.folder, self.random = folder, np.random.default_rng(seed)
        self.plain = random_vessel(folder, seed)
        self.triangles = self.plain.hull.solid.mesh.triangles
        self.triangles[..., 1] += 0.02 * self.triangles[..., 2]
        self.expected = self.answers()

    def vessel(self, triangles=None, scale=1.0, side=1, weight=None, hull=None, **particulars):
        """`scale` and `weight` multiply the numbers that are written in her file."""
        plain, light = self.plain, self.plain.lightship
        length, (_, half, depth) = plain.length_bp * scale, plain.hull.solid.mesh.high * scale
        mass, (x, y, z) = light.mass * (weight or scale**3), plain.openings[0].at
        wing = sorted([0.3 * side * half, 2 * side * half])
        particulars |= {"length_bp": length, "max_draught": plain.max_draught * scale}
        return make_vessel(
            self.folder,
            self.triangles * [scale, side * scale, scale] if triangles is None else triangles,
            vessel=particulars,
            hull=hull or {},
            lightship={"mass": mass, "lcg": light.lcg * scale, "kg": light.kg * scale},
            tanks=[tank("Wing", [0.3 * length, 0.35 * length], wing, [0, 0.5 * depth])],
            openings=[
                {"name": "V", "at": [x * scale, side * y * scale, z * scale], "both_sides": False}
            ],
            limits={"displacements": [1.05 * mass], "trims": [0.01 * length]},
        )

    def answers(self, vessel=None, scale=1.0, side=1):
        """Lengths and angles, brought back to the first drawing's size and side."""
        vessel = vessel or self.vessel()
        light = vessel.lightship
        curve = booklet.gz(
            vessel, displacement=light.mass, kg=light.kg, lcg=light.lcg, heels=side * HEELS
        )
        (level,) = booklet.hydrostatics(vessel, [vessel.max_draught], trim=0.1 * scale)
        upright = level.lcb, side * level.tcb, level.kb, level.km, level.volume ** (1 / 3)
        lengths = np.r_[side * np.array(curve.gz), curve.trim, curve.gm, upright] / scale
        (row,) = booklet.limits(vessel)
        tops = np.array([*row.by_criterion.values(), row.free_surface_allowance], dtype=float)
        return lengths, (curve.flooding_angle, curve.deck_edge_angle), tops / scale

    def check(self, vessel, scale=1.0, side=1):
        lengths, angles, tops = self.answers(vessel, scale, side)
        assert lengths == approx(self.expected[0], abs=1e-6)
        assert angles == approx(self.expected[1], abs=1e-3)
        if scale == 1:
            assert tops == approx(self.expected[2], abs=1e-5)
        return tops


@pytest.fixture(scope="module", params=[1, 4])
def drawing(request, tmp_path_factory):
    return Drawing(tmp_path_factory.mktemp("drawing"), request.param)


def test_the_order_of_triangles_and_of_their_corners(drawing):
    shuffled = drawing.random.permutation(drawing.triangles)
    turns = (drawing.random.integers(3, size=(len(shuffled), 1)) + np.arange(3)) % 3
    drawing.check(drawing.vessel(np.take_along_axis(shuffled, turns[..., None], axis=1)))


def test_subdivision(drawing):
    drawing.check(drawing.vessel(subdivided(subdivided(drawing.triangles))))


def test_mirroring(drawing):
    drawing.check(drawing.vessel(side=-1), side=-1)


def test_the_units_axes_and_origin_of_the_mesh(drawing):
    origin = drawing.random.uniform(-2e5, 2e5, 3)
    drawn = 1000 * drawing.triangles[..., [1, 0, 2]] * [1, -1, -1] + origin
    hull = {"units": "mm", "axes": ["-y", "x", "-z"], "origin": origin.tolist()}
    drawing.check(drawing.vessel(drawn, hull=hull))


def test_feet_and_long_tons(drawing):
    drawing.check(drawing.vessel(scale=1 / FOOT, weight=1 / LONG_TON, units="imperial"))


def test_scaling(drawing):
    """The rules' own 0.055 m·rad and 0.15 m do not grow with her, which leaves her more KG."""
    scale = drawing.random.uniform(1.5, 3)
    found = drawing.check(drawing.vessel(scale=scale), scale)
    gained = np.array([0.055 / (1 - np.cos(np.radians(30))), 0.15]) * (1 - 1 / scale)
    assert (found - drawing.expected[2])[[0, 5]] == approx(gained, abs=5e-4)


def limits_by_criterion(vessel):
    """At the rows asked for. Where no KG passes, the limit is as low as can be."""
    rows = [
        row for row in booklet.limits(vessel) if row.displacement in vessel.settings.displacements
    ]
    tops = np.array([[*row.by_criterion.values(), row.kg_limit] for row in rows], dtype=float)
    return np.nan_to_num(tops, nan=-1)


def test_a_lower_opening_never_raises_a_limit(drawing):
    vessel, found = drawing.vessel(), []
    (vent,) = vessel.openings
    for share in (2, 0.9, 0.7, 0.6, 0.45):
        lowered = replace(vent, at=(*vent.at[:2], share * vent.at[2]))
        found.append(limits_by_criterion(replace(vessel, openings=(lowered,))))
    # The search settles to 0.1 mm.
    assert np.diff(found, axis=0).max() < 1e-4
    assert found[-1][0, -1] < found[0][0, -1] - 0.01


def test_a_stricter_rule_or_one_more_never_raises_a_limit(drawing):
    vessel, found = drawing.vessel(), []
    for sets, inputs in [
        (["imo-general"], {}),
        (["imo-general", "rahola"], {}),
        (["imo-general", "rahola", "imo-weather"], {"wind_pressure": 500.0}),
        (["imo-general", "rahola", "imo-weather"], {"wind_pressure": 1500.0}),
        (["imo-general", "rahola", "imo-weather"], {"wind_pressure": 3000.0}),
    ]:
        mode = replace(vessel.mode, rule_sets=tuple(sets), rule_inputs=inputs)
        found.append(limits_by_criterion(replace(vessel, mode=mode, modes=(mode,)))[0, -1])
    assert np.diff(found).max() < 1e-4
    assert found[-1] < found[0] - 0.01


def test_a_curve_has_the_same_slopes_in_a_large_batch_as_in_a_small_one():
    """They place the peak of GZ, and change fast as one of a catamaran's hulls lifts."""
    vessel = booklet.load(shipped("samples") / "catamaran" / "vessel.toml")
    random = np.random.default_rng(0)
    masses = random.uniform(*working_range(vessel), 60)
    lcg = vessel.lightship.lcg + random.uniform(-0.2, 0.2, 60)

    def slopes(rows):
        weights = solid_weights(masses[rows], lcg[rows], 0, vessel.lightship.kg)
        return heel(vessel, weights, np.ones(len(rows))).curve.levers.at(np.arange(60.0)).slopes

    apart = np.vstack([slopes(rows) for rows in np.arange(60).reshape(6, 10)])
    assert slopes(np.arange(60)) == approx(apart, abs=1e-5)
