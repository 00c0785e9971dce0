"""The cut under a wave, against the trochoid's own equation and against cuts by planes."""

import numpy as np
import pytest
from pytest import approx

import booklet
from booklet.geometry.frames import water_frames
from booklet.geometry.immersion import immerse
from booklet.geometry.trochoid import Trochoid, profile
from booklet.geometry.wave_immersion import RISE, anchors_at, cut_slabs, immerse_in_wave
from tests.making import REFERENCE


@pytest.mark.parametrize(("steepness", "tilt"), [(0.1, 0.0), (0.45, -0.6), (0.7, 0.7), (0.99, 0.0)])
def test_the_profile_is_a_trochoid_many_waves_from_the_crest(steepness, tilt):
    phase = np.linspace(-300, 300, 20_001)
    along, up = phase - steepness * np.sin(phase), steepness * np.cos(phase)
    wave = Trochoid(2 * np.pi, 2 * steepness)
    found = profile(wave, along * np.cos(tilt) + up * np.sin(tilt), tilt)
    assert np.abs(np.array(found) - [along, up]).max() < 2e-6


def test_a_wave_of_no_height_cuts_as_a_plane_does():
    """There are enough surfaces for several lots, and some miss the hull on either side."""
    hull = booklet.load(REFERENCE / "chine-workboat").shape.solid
    heel, pitch, crests, levels = (
        np.random.default_rng(0).uniform([-3, -0.2, 0, -8], [3, 0.2, 18, 8], (1000, 4)).T
    )
    frames = water_frames(heel, pitch)
    anchors = anchors_at(crests)
    found = immerse_in_wave(cut_slabs(hull, 36), Trochoid(18, 0), frames, crests, levels)
    plane = immerse(hull, frames, levels + np.einsum("pi,pi->p", frames[:, 2], anchors))
    moments = np.einsum("pij,pj,p->pi", frames, plane.centroid - anchors, plane.volume)
    assert found.sums == approx(np.column_stack([plane.volume, moments]), abs=1e-8)
    assert found.gains[:, 0, RISE] == approx(plane.area, abs=1e-8)
