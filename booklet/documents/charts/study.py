"""Drawing the charts that a study describes."""

import textwrap
from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import stringWidth

from booklet.basics.arrays import floats
from booklet.basics.units import Units
from booklet.documents.charts import vector
from booklet.documents.study_text import with_unit
from booklet.documents.typesetting.blocks import shortened
from booklet.documents.typesetting.fonts import REGULAR
from booklet.documents.typesetting.style import colour, style
from booklet.studies.model import Axis, Bars, Chart, Guide

# Each pen differs from the others in its dashes as well, for a monochrome copy.
_INKS = ("#1437b8", "#b3261e", "#1b7a43", "#a86400", "#7a3d9c", "#00798c", "#555555")
_DASHES = ((), (6, 2), (1, 1.5), (6, 2, 1, 2), (3, 2), (10, 2), (6, 2, 1, 2, 1, 2), (1, 3.5))
_SHADES: tuple[dict[str, str], ...] = (
    {"fc": "#bcd6ec"},
    {"fc": "#fbdcd7", "hatch": "/"},
    {"fc": "#d98c00"},
    {"fc": "#f2f2f2"},
    {"fc": "#5d7f9e"},
)
_FAINT = "#9aa1aa"
_PLOT_HEIGHT = 66 * mm
# In points.
_AXIS_ROOM = 32.0
_TOP_ROOM = 11.0
_KEY_HANDLE = 52.0
_BAR = 7.0
_NAME_LINE = 10.5
_NAME_LETTERS = 42


def study_chart(chart: Chart | Bars, units: Units, width: float) -> vector.Chart:
    """A study's chart, without its title. Its height allows for its key and its bars."""
    return _bars(chart, units, width) if isinstance(chart, Bars) else _lines(chart, units, width)


def _lines(chart: Chart, units: Units, width: float) -> vector.Chart:
    across, up = (axis.measure.factor_in(units) for axis in (chart.x, chart.y))
    areas = list(dict.fromkeys(area.label for area in chart.areas))
    shades = dict(zip(areas, cycle(_SHADES)))
    plain = dict.fromkeys(line.label for line in chart.lines if line.weight == "plain")
    pens = {
        label: {"color": ink, "linestyle": (0, dashes), "lw": 1.2}
        for label, ink, dashes in zip(plain, cycle(_INKS), cycle(_DASHES))
    }
    weights = {
        "bold": {"color": colour("ink"), "lw": 2.2, "zorder": 1.9},
        "faint": {"color": _FAINT, "lw": 0.6, "zorder": 1.8},
    }
    labels = list(filter(None, dict.fromkeys([*(line.label for line in chart.lines), *areas])))
    columns, key_height = _key_layout(labels, width)

    def plot(figure: Figure) -> None:
        axes = vector.axes_within(figure, 46, _AXIS_ROOM + key_height, 10, _TOP_ROOM)
        handles = {}
        for area in chart.areas:
            x, y = floats(area.x) * across, floats(area.y) * up
            if (known := np.isfinite(x + y)).any():
                shade = {"lw": 0.3, "ec": colour("rule"), "zorder": 0.4, **shades[area.label]}
                handles[area.label] = axes.fill(x[known], y[known], **shade)[0]
        for line in chart.lines:
            x, y = floats(line.x) * across, floats(line.y) * up
            pen = weights.get(line.weight) or pens[line.label]
            # A point with no neighbour would otherwise not show.
            known = np.r_[False, np.isfinite(x + y), False]
            alone = known[1:-1] & ~known[:-2] & ~known[2:]
            dots = {"marker": "o", "ms": 3.5, "markevery": alone} if alone.any() else {}
            handles[line.label] = axes.plot(x, y, **pen, **dots)[0]
        for mark in chart.marks:
            at = mark.x * across, mark.y * up
            axes.plot(*at, "o", color=colour("ink"), mfc="white", ms=5, mew=1.2, zorder=3)
        _guides(axes, chart.guides, across, up)
        _scale(axes.xaxis, axes.set_xlim, chart.x, units)
        _scale(axes.yaxis, axes.set_ylim, chart.y, units)
        for mark in chart.marks:
            at = mark.x * across, mark.y * up
            side = -1 if at[0] > np.mean(axes.get_xlim()) else 1
            place = {"textcoords": "offset points", "ha": "left" if side > 0 else "right"}
            axes.annotate(mark.label, at, (6 * side, 5), **place)
        _key(figure, {label: handles[label] for label in labels if label in handles}, columns)

    return vector.Chart(width, _PLOT_HEIGHT + _AXIS_ROOM + key_height, plot)


def _bars(bars: Bars, units: Units, width: float) -> vector.Chart:
    factor = bars.x.measure.factor_in(units)
    size = style().type["table"]
    names = [textwrap.wrap(name, _NAME_LETTERS, max_lines=2) or [""] for name in bars.names]
    room = max((stringWidth(line, REGULAR, size) for name in names for line in name), default=0)
    lines = max(map(len, names), default=1)
    pitch = max(_BAR * len(bars.series), _NAME_LINE * lines) + 4
    labels = list(bars.series) if len(bars.series) > 1 else []
    columns, key_height = _key_layout(labels, width)
    height = min(max(pitch * len(names), 25 * mm), 190 * mm)

    def plot(figure: Figure) -> None:
        axes = vector.axes_within(figure, room + 12, _AXIS_ROOM + key_height, 10, _TOP_ROOM)
        thickness = 0.72 / max(len(bars.series), 1)
        handles = {}
        for number, (label, values) in enumerate(bars.series.items()):
            at = np.arange(len(names)) + thickness * (number - (len(bars.series) - 1) / 2)
            lengths = np.nan_to_num(floats(values) * factor, posinf=0, neginf=0)
            shade = {"ec": colour("ink"), "lw": 0.4, **_SHADES[number % len(_SHADES)]}
            handles[label] = axes.barh(at, lengths, thickness, **shade)
        axes.set_yticks(range(len(names)), ["\n".join(name) for name in names])
        axes.set_ylim(max(len(names), 1) - 0.5, -0.5)
        _guides(axes, bars.guides, factor, 1.0)
        _scale(axes.xaxis, axes.set_xlim, bars.x, units)
        _key(figure, {label: handles[label] for label in labels}, columns)

    return vector.Chart(width, height + _AXIS_ROOM + key_height + _TOP_ROOM, plot)


def _scale(scale: Any, set_span: Any, axis: Axis, units: Units) -> None:
    scale.set_label_text(with_unit(axis.label, axis.measure, units))
    scale.get_major_locator().set_params(steps=[1, 2, 5, 10])
    scale.grid(True)
    scale.set_clip_path(scale.axes.patch)  # a grid line on the frame must not show outside it
    if axis.span is not None and np.isfinite(axis.span).all() and axis.span[0] != axis.span[1]:
        set_span(floats(axis.span) * axis.measure.factor_in(units))


def _guides(axes: Any, guides: Sequence[Guide], across: float, up: float) -> None:
    pen = {"color": colour("ink"), "lw": 0.7, "zorder": 2.5}
    box = {"boxstyle": "square,pad=0.1", "fc": "white", "lw": 0}
    text = {"textcoords": "offset points", "fontsize": style().type["small"], "bbox": box}
    upright = [guide for guide in guides if guide.axis == "x" and guide.label]
    for guide in (guide for guide in guides if np.isfinite(guide.at)):
        place: dict[str, Any] = {"ha": "right", "va": "bottom"}
        if guide.axis == "y":
            axes.axhline(guide.at * up, **pen)
            place |= {"xy": (1, guide.at * up), "xytext": (-3, 2)}
            place["xycoords"] = "axes fraction", "data"
        else:
            axes.axvline(guide.at * across, **pen)
            place |= {"xy": (guide.at * across, 1), "xycoords": ("data", "axes fraction")}
            # Above the frame a label hides nothing, but there is room for only one.
            inside = {"xytext": (-2, -3), "rotation": 90, "va": "top"}
            side = "right" if guide.at * across > np.mean(axes.get_xlim()) else "left"
            place |= inside if len(upright) > 1 else {"xytext": (0, 2), "ha": side}
        if guide.label:
            axes.annotate(guide.label, **text, **place)


def _key_layout(labels: Sequence[str], width: float) -> tuple[int, float]:
    """How many columns the key has, and its height."""
    if not labels:
        return 1, 0.0
    size = style().type["table"]
    widest = max(stringWidth(label, REGULAR, size) for label in labels)
    columns = int(np.clip(width // (widest + _KEY_HANDLE), 1, min(len(labels), 5)))
    return columns, -(-len(labels) // columns) * 1.55 * size + 6


def _key(figure: Figure, handles: dict[str, Any], columns: int) -> None:
    if handles:
        room = figure.bbox.width - _KEY_HANDLE
        labels = [shortened(label, REGULAR, style().type["table"], room) for label in handles]
        figure.legend(
            list(handles.values()),
            labels,
            loc="lower center",
            ncols=columns,
            frameon=False,
            handlelength=3.4,
            borderaxespad=0,
        )
