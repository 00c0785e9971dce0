"""The upright vessel's measurements that some rules need beside her righting curve."""

from dataclasses import dataclass

from booklet.arrays import Floats


@dataclass(frozen=True, eq=False)
class Ship:
    """One row for each curve, in metres and tonnes. NaN stands for what is not known."""

    displacement: Floats
    kg: Floats  # corrected for free surface
    draught: Floats  # amidships
    length_bp: Floats
    length_waterline: Floats
    breadth: Floats  # the hull's greatest
    depth: Floats  # to the deck edge amidships
    block_coefficient: Floats  # on the waterline length, that breadth and that draught
    freeboard: Floats  # amidships
    least_freeboard: Floats
    stern_freeboard: Floats
    deck_edge_angle: Floats  # at which any part of the deck goes under; infinity if none does
    lateral_area: Floats  # of the side view under water
    windage_area: Floats  # of the side view above water
    windage_height: Floats  # of that area's centre above the water
    strip_areas: Floats  # [row, strip]: the same area in level strips
    strip_heights: Floats

    @property
    def wind_arm(self) -> Floats:
        """From half the draught to the centre of the windage."""
        return self.windage_height + self.draught / 2
