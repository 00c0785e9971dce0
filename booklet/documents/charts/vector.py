"""A matplotlib figure as a ReportLab flowable: paths stay paths, and text stays text."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from matplotlib import rc_context, rcParamsDefault
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.path import Path
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.pathobject import PDFPathObject
from reportlab.platypus import Flowable

from booklet.documents.style import BOLD, REGULAR, colour, style

_POINTS_PER_INCH = 72
_HATCH_SPACING = 9.0


class Chart(Flowable):
    """`plot` fills a figure whose pixels are the page's points."""

    def __init__(self, width: float, height: float, plot: Callable[[Figure], None]) -> None:
        super().__init__()
        self.width, self.height = width, height
        self.recorder = _Recorder(width, height)
        with rc_context(_settings()):
            size = (width / _POINTS_PER_INCH, height / _POINTS_PER_INCH)
            figure = Figure(figsize=size, dpi=_POINTS_PER_INCH, frameon=False)
            plot(figure)
            figure.draw(self.recorder)

    def draw(self) -> None:
        for stroke in self.recorder.strokes:
            self.canv.saveState()
            stroke(self.canv)
            self.canv.restoreState()


def axes_within(figure: Figure, left: float, bottom: float, right: float, top: float) -> Any:
    """Axes that leave these margins, in points."""
    width, height = figure.bbox.size
    size = (width - left - right) / width, (height - bottom - top) / height
    return figure.add_axes((left / width, bottom / height, *size))


def _settings() -> dict[Any, Any]:
    """The same whatever the user's own matplotlibrc says."""
    defaults = {key: value for key, value in rcParamsDefault.items() if key != "backend"}
    return defaults | {
        "font.size": style().type["table"],
        "text.parse_math": False,
        "text.color": colour("ink"),
        "axes.formatter.useoffset": False,
        "axes.axisbelow": True,
        "grid.color": "#b5b5b5",
        "grid.linewidth": 0.3,
    }


class _Recorder(RendererBase):
    """Keeps what is drawn, since a booklet is laid out more than once to number its contents."""

    def __init__(self, width: float, height: float) -> None:
        super().__init__()
        self.size = width, height
        self.strokes: list[Callable[[Any], None]] = []

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self.size

    def get_text_width_height_descent(
        self, s: str, prop: Any, ismath: Any
    ) -> tuple[float, float, float]:
        size = prop.get_size_in_points()
        return stringWidth(s, _font(prop), size), 0.96 * size, 0.21 * size

    def draw_text(
        self,
        gc: Any,
        x: float,
        y: float,
        s: str,
        prop: Any,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        font = _font(prop), prop.get_size_in_points()
        self.strokes.append(partial(_text, s, (x, y), angle, font, gc.get_rgb()[:3]))

    def draw_path(self, gc: Any, path: Any, transform: Any, rgbFace: Any = None) -> None:
        outline = _outline(path, transform)
        if outline is None:
            return
        clip = gc.get_clip_rectangle()
        window = None if clip is None else clip.bounds
        fill = rgbFace[:3] if rgbFace is not None and tuple(rgbFace[3:]) != (0,) else None
        pen = None
        if gc.get_linewidth() > 0 and gc.get_rgb()[3] > 0:
            pen = gc.get_rgb()[:3], gc.get_linewidth(), gc.get_dashes()[1]
        hatch = self.size if gc.get_hatch() else None
        self.strokes.append(partial(_path, outline, window, fill, pen, hatch))


def _font(properties: Any) -> str:
    return BOLD if properties.get_weight() == "bold" else REGULAR


def _outline(path: Path, transform: Any) -> PDFPathObject | None:
    outline, here = PDFPathObject(), None
    for points, code in path.iter_segments(transform, simplify=False):
        points = np.round(points, 2)
        if code == Path.MOVETO or here is None:
            outline.moveTo(*points[-2:])
        elif code == Path.LINETO:
            outline.lineTo(*points)
        elif code == Path.CURVE3:
            control, end = points[:2], points[2:]
            outline.curveTo(*(here + 2 * control) / 3, *(end + 2 * control) / 3, *end)
        elif code == Path.CURVE4:
            outline.curveTo(*points)
        else:
            outline.close()
        here = points[-2:]
    return None if here is None else outline


def _text(text: str, at: Any, angle: float, font: Any, ink: Any, canvas: Any) -> None:
    canvas.translate(*at)
    canvas.rotate(angle)
    canvas.setFillColorRGB(*ink)
    canvas.setFont(*font)
    canvas.drawString(0, 0, text)


def _path(outline: Any, window: Any, fill: Any, pen: Any, hatch: Any, canvas: Any) -> None:
    if window is not None:
        frame = canvas.beginPath()
        frame.rect(*window)
        canvas.clipPath(frame, stroke=0)
    if fill is not None:
        canvas.setFillColorRGB(*fill)
    if pen is not None:
        canvas.setStrokeColorRGB(*pen[0])
        canvas.setLineWidth(pen[1])
        canvas.setLineJoin(1)
        canvas.setDash([] if pen[2] is None else [float(length) for length in pen[2]])
    canvas.drawPath(outline, stroke=int(pen is not None), fill=int(fill is not None))
    if hatch is not None:
        canvas.clipPath(outline, stroke=0)
        draw_hatching(canvas, *hatch)


def draw_hatching(canvas: Any, width: float, height: float) -> None:
    """The UNSAFE zone's diagonal lines, over whatever the canvas is clipped to."""
    canvas.setStrokeColor(colour("unsafe_hatch"))
    canvas.setLineWidth(0.7)
    starts = np.arange(-height, width, _HATCH_SPACING).tolist()
    canvas.lines([(start, 0, start + height, height) for start in starts])
