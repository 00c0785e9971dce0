"""The profile of a trochoid, measured from a crest and from the level midway to a trough."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from booklet.basics.arrays import Floats

# A Newton step below this, in radians of phase, leaves an error of about its square.
_PHASE_TOLERANCE = 3e-4
# Near a cusp each step gains only a third, so the tolerance takes about 20 of them.
_MOST_STEPS = 50
# Danby's start for Kepler's equation, from which Newton's method converges for any eccentricity.
_START = 0.85
# An eccentricity that single precision can tell from 1, at which Newton's step is 0 / 0 on a crest.
_NEARLY_ONE = 1 - 1e-6


@dataclass(frozen=True)
class Trochoid:
    """At phase t it passes through (R·t − r·sin t, r·cos t), so that its crests are sharp.

    R is the rolling radius, length / 2π, and r is the orbit radius, height / 2.
    """

    length: float
    height: float

    @property
    def rolling_radius(self) -> float:
        return self.length / (2 * np.pi)

    @property
    def orbit_radius(self) -> float:
        return self.height / 2

    @property
    def steepness(self) -> float:
        """r / R. At 1 the crests are cusps, and beyond it they are loops."""
        return self.orbit_radius / self.rolling_radius

    @property
    def greatest_tilt(self) -> float:
        """arccos(r / R), in radians: the angle between upright and the steepest flank."""
        return float(np.arccos(self.steepness))


def profile(wave: Trochoid, distances: Floats, tilt: Floats | float = 0.0) -> tuple[Floats, Floats]:
    """The point (along, up) on each line `along·cos(tilt) + up·sin(tilt) = distance`.

    A line meets the profile only once while its tilt is less than the wave's `greatest_tilt`.
    """
    up = wave.orbit_radius * np.cos(_phases(wave, distances, tilt)).astype(np.float64)
    return (distances - up * np.sin(tilt)) / np.cos(tilt), up


def elevation(wave: Trochoid, along: Floats) -> tuple[Floats, Floats]:
    """The profile's height r·cos t, and its slope −r·sin t / (R − r·cos t), at each distance."""
    phase = _phases(wave, along, 0.0).astype(np.float64)
    cosine = np.cos(phase)
    slope = -wave.steepness * np.sin(phase) / (1 - wave.steepness * cosine)
    return wave.orbit_radius * cosine, slope


def _phases(wave: Trochoid, distances: Floats, tilt: Floats | float) -> NDArray[np.float32]:
    """The phase t at which each line of `profile` meets the wave, less whole turns.

    E = t − tilt obeys Kepler's equation E − e·sin E = M, with e = r / (R·cos tilt) and M = distance
    / (R·cos tilt) − tilt. Newton's method solves it in single precision, in which sines cost a
    tenth as much. That places the surface to about a millionth of the wave's height.
    """
    eccentricity = np.minimum(wave.steepness / np.cos(tilt), _NEARLY_ONE).astype(np.float32)
    turns = (distances / (wave.rolling_radius * np.cos(tilt)) - tilt) / (2 * np.pi)
    mean = (2 * np.pi * (turns - np.rint(turns))).astype(np.float32)
    angle = mean + _START * eccentricity * np.sign(mean)
    # A phase that has converged is left alone, so that it does not depend on the rest of its batch.
    going = np.ones(angle.shape, dtype=bool)
    for _ in range(_MOST_STEPS):
        step = (mean - angle + eccentricity * np.sin(angle)) / (1 - eccentricity * np.cos(angle))
        angle += step * going
        going &= np.abs(step) >= _PHASE_TOLERANCE
        if not going.any():
            break
    return angle + np.asarray(tilt, dtype=np.float32)
