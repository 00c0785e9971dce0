"""How the crew measure a load: by a reading, by a count or by weight."""

from dataclasses import dataclass

import numpy as np

from booklet.basics.arrays import Floats, floats
from booklet.basics.quantities import Length, Mass, Ratio
from booklet.basics.rounding import round_down, round_half_up, round_up


@dataclass(frozen=True)
class Gauge:
    """How the crew read a tank. Between its marks, the share of the volume is a straight line."""

    unit: str
    marks: tuple[float, ...]  # in rising order
    shares: tuple[float, ...]  # they rise too, but for an ullage, whose last mark is for empty

    @property
    def is_ullage(self) -> bool:
        return self.shares[0] > self.shares[-1]

    @property
    def full(self) -> float:
        """The reading of a full tank."""
        return self.marks[0 if self.is_ullage else -1]

    @property
    def most(self) -> float:
        """The highest reading accepted: the papers print the last mark to the nearest whole one."""
        return self.marks[-1] if self.unit == "%" else self.marks[-1] + 0.5

    def share(self, reading: float) -> float:
        return float(np.interp(reading, self.marks, self.shares))

    def reading(self, share: float) -> float:
        return float(self.readings(floats(share))[0])

    def readings(self, shares: Floats) -> Floats:
        order = np.s_[:: -1 if self.is_ullage else 1]
        return floats(np.interp(shares, self.shares[order], self.marks[order]))


PERCENT = Gauge("%", (0.0, 100.0), (0.0, 1.0))


@dataclass(frozen=True)
class SoundingPipe:
    """It is straight and upright. Soundings are from its foot, and ullages from its top."""

    x: Length
    y: Length
    foot: Length  # above the baseline, as is the top
    top: Length
    unsounded: Ratio  # the share of the tank that lies under the foot, which a dry pipe hides
    # From the pipe to the centre of the liquid's surface with the tank half full: forward, and to
    # port. The surface pivots about that centre, so a trim t by the stern raises the liquid in the
    # pipe by t·forward / L, and a list φ to starboard raises it by to_port·tan φ.
    to_surface: tuple[Length, Length]


@dataclass(frozen=True)
class Count:
    """What the crew count a load in, such as boxes or persons."""

    name: str
    mass: Mass  # of one


@dataclass(frozen=True)
class Scale:
    """Turns an amount in the crew's own unit into a weight, and back."""

    gauge: Gauge  # its unit is empty where the amount is a plain weight
    capacity: float
    is_whole: bool  # whether amounts are given without decimals

    @property
    def unit(self) -> str:
        return self.gauge.unit

    @property
    def full(self) -> float:
        return self.gauge.full

    def mass(self, amount: float) -> float:
        return self.gauge.share(amount) * self.capacity

    def amount(self, mass: float) -> float:
        return round_half_up(self.gauge.reading(mass / self.capacity), 9)

    def printed(self, amount: float) -> float:
        """The amount as a page shows it. Only the full amount is not a round figure already."""
        decimals = 0 if self.is_whole else 2
        if self.gauge.is_ullage:
            return amount if amount > self.full else round_up(amount, decimals)
        return amount if amount < self.full else round_down(amount, decimals)
