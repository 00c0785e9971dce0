"""A matplotlib figure as a ReportLab flowable: paths stay paths, and text stays text."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from matplotlib import rc_context, rcParams, rcParamsDefault
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from reportlab.platypus import Flowable

from booklet.documents.charts.recorder import Recorder
from booklet.documents.charts.scales import GRID_COLOUR, GRID_WIDTH
from booklet.documents.typesetting.style import colour, style

_POINTS_PER_INCH = 72


class Chart(Flowable):
    """`plot` fills a figure whose pixels are the page's points."""

    def __init__(self, width: float, height: float, plot: Callable[[Figure], None]) -> None:
        super().__init__()
        self.width, self.height = width, height
        self._plot = plot

    @cached_property
    def _recorder(self) -> Recorder:
        """A chart that is only measured, and left out for want of room, is never plotted."""
        recorder = Recorder(self.width, self.height)
        with rc_context(_settings()):
            size = (self.width / _POINTS_PER_INCH, self.height / _POINTS_PER_INCH)
            figure = Figure(figsize=size, dpi=_POINTS_PER_INCH, frameon=False)
            self._plot(figure)
            figure.draw(recorder)
        return recorder

    def draw(self) -> None:
        self._recorder.replay(self.canv)


def axes_within(figure: Figure, left: float, bottom: float, right: float, top: float) -> Any:
    """Axes that leave these margins, in points."""
    width, height = figure.bbox.size
    size = (width - left - right) / width, (height - bottom - top) / height
    return figure.add_axes((left / width, bottom / height, *size), axes_class=_Axes)


class _Axes(Axes):
    """Axes that make their ticks only if they are drawn, which they are not after `add_scales`.

    New axes make four ticks only to turn their grid off, and that is over half of their cost.
    """

    def __init__(self, *arguments: Any, **options: Any) -> None:
        self._is_new = True
        super().__init__(*arguments, **options)
        self._is_new = False
        for axis in (self.xaxis, self.yaxis):
            del axis.majorTicks, axis.minorTicks  # matplotlib makes them when they are next read
        # It is in making a tick that matplotlib would put the sides of the frame in their places.
        self.spines[["bottom", "top"]].set_transform(self.get_xaxis_transform())
        self.spines[["left", "right"]].set_transform(self.get_yaxis_transform())

    def grid(self, *arguments: Any, **options: Any) -> None:
        if self._is_new:
            for axis in (self.xaxis, self.yaxis):
                axis.majorTicks = []
                axis.minorTicks = []
        super().grid(*arguments, **options)


def _settings() -> dict[Any, Any]:
    """matplotlib's defaults and the papers' style, so that a user's matplotlibrc has no effect."""
    # Setting a value checks it, so only those that differ are set.
    keys = [key for key in rcParams if key != "backend" and rcParams[key] != rcParamsDefault[key]]
    defaults = {key: rcParamsDefault[key] for key in keys}
    return defaults | {
        "font.size": style().type["table"],
        "text.parse_math": False,
        "text.color": colour("ink"),
        "axes.formatter.useoffset": False,
        "axes.axisbelow": True,
        "grid.color": GRID_COLOUR,
        "grid.linewidth": GRID_WIDTH,
    }
