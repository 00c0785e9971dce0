"""From a file's own units, axes and origin to the vessel's."""

from dataclasses import dataclass

import numpy as np

from booklet.arrays import Floats

# The foot and the inch are the international ones of 1959.
METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}


@dataclass(frozen=True)
class Placement:
    units: str = "m"
    axes: tuple[str, ...] = ("x", "y", "z")  # the file's axes that point forward, to port and up
    origin: tuple[float, ...] = (0.0, 0.0, 0.0)

    def apply(self, points: Floats) -> Floats:
        order = ["xyz".index(axis[-1]) for axis in self.axes]
        signs = np.array([-1.0 if axis.startswith("-") else 1.0 for axis in self.axes])
        return (points - self.origin)[..., order] * signs * METRES[self.units]
