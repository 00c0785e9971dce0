"""The limiting curve with its three zones."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Polygon
from reportlab.lib.units import mm

from booklet.basics.arrays import Floats
from booklet.basics.rounding import round_step
from booklet.documents.charts.scales import Lettering, add_rulings, add_scales, set_ticks
from booklet.documents.charts.vector import Chart, axes_within
from booklet.documents.typesetting.style import colour
from booklet.documents.words.wording import Words
from booklet.documents.zones import ZoneLines, zone_lines
from booklet.model.papers import Form
from booklet.results.model import Result

# Grid lines any closer run together in a photocopy.
_FINEST_GRID = 1.15 * mm


@dataclass(frozen=True)
class Mark:
    displacement: float
    value: float
    label: str


def limit_chart(
    result: Result,
    words: Words,
    form: Form,
    size: tuple[float, float],
    marks: Sequence[Mark] = (),
) -> Chart:
    """The zones against displacement. Given two marks, an arrow joins the first to the second."""
    lines = zone_lines(result, form)

    def plot(figure: Figure) -> None:
        axes = axes_within(figure, 46, 41, 8, 29)
        axes.set_xlim(_holding(lines.across, [mark.displacement for mark in marks]))
        axes.set_ylim(_holding(lines.up, [mark.value for mark in marks]))
        _zones(axes, lines, form)
        across, up = _grid(axes, form)
        titles = words.plain("chart.sheet_displacement"), words.plain(f"chart.sheet_{form}")
        add_scales(axes, *titles, type=Lettering(figures=9, bold=True))
        _draught_scale(axes, result, words)
        _labels(axes, lines, form, words, marks)
        unit = words.plain(f"form.{form}.unit")
        note = words.plain("chart.grid", across=f"{across:g}", up=f"{up:g}", unit=unit)
        below = -36 / axes.bbox.height
        axes.text(1, below, note, size=6.5, ha="right", va="center", transform=axes.transAxes)
        _marks(axes, marks)

    return Chart(*size, plot)


def _holding(window: tuple[float, float], values: list[float]) -> tuple[float, float]:
    room = 0.07 * (window[1] - window[0])
    return min([window[0], *(v - room for v in values if v < window[0])]), max(
        [window[1], *(v + room for v in values)]
    )


def _far_edge(axes: Any, lines: ZoneLines, form: Form) -> Floats:
    """Where SAFE ends on the side away from the limit."""
    if lines.least is not None:
        return lines.least
    return np.full(len(lines.safe), axes.get_ylim()[form == "gm"])


def _zones(axes: Any, lines: ZoneLines, form: Form) -> None:
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    masses = lines.displacements
    far = _far_edge(axes, lines, form)
    whole = [left, right, right, left], [bottom, bottom, top, top]
    axes.add_artist(Polygon(np.transpose(whole), facecolor=colour("unsafe"), hatch="/", lw=0))
    sense = -1 if form == "gm" else 1
    for edge, zone in ((lines.caution, "caution"), (lines.safe, "safe")):
        near = sense * np.maximum(sense * edge, sense * far)
        outline = np.c_[np.r_[masses, masses[::-1]], np.r_[near, far[::-1]]]
        axes.add_artist(Polygon(outline, color=colour(zone), lw=0))
    ink = colour("ink")
    axes.plot(masses, lines.caution, color=ink, lw=1.0, zorder=4)
    ring = np.r_[masses[0], masses, masses[::-1]], np.r_[far[0], lines.safe, far[::-1]]
    axes.plot(*ring, color=ink, lw=2.2, zorder=4)
    axes.plot([masses[-1]] * 2, [bottom, top], color=ink, lw=1.0, zorder=4)


def _grid(axes: Any, form: Form) -> tuple[float, float]:
    """Draw squared paper, and return the size of its small squares."""
    across = axes.get_xlim()
    up = axes.get_ylim()
    box = axes.bbox
    # Nobody works a KG or a GM to less than a centimetre.
    finest = max(_FINEST_GRID * (up[1] - up[0]) / box.height, 0.01 * (form != "moment"))
    wide = 1.6 * _FINEST_GRID * (across[1] - across[0]) / box.width
    return (
        _rule(axes.xaxis, across, wide, lambda at: (at, up[0], at, up[1])),
        _rule(axes.yaxis, up, finest, lambda at: (across[0], at, across[1], at)),
    )


def _rule(axis: Any, window: tuple[float, float], finest: float, ends: Any) -> float:
    small = round_step(finest)
    large = round_step(4 * small)
    for step, shade, width in ((small, "#b0b0b0", 0.25), (large, "#333333", 0.55)):
        places = np.arange(np.ceil(window[0] / step - 1e-6), window[1] / step + 1e-6) * step
        add_rulings(axis.axes, ends(places), shade, width, zorder=2 + width)
    crowded = axis.axis_name == "x" and len(places) * max(len(f"{at:g}") for at in places) > 60
    set_ticks(axis, places[np.round(places / large) % 2 == 0] if crowded else places)
    return small


def _draught_scale(axes: Any, result: Result, words: Words) -> None:
    """At level trim, as the marks read."""
    paper = result.paper
    masses, draughts = np.array([(row.up_to, row.draught) for row in paper.rows]).T
    draughts += paper.marks_above_draught
    if draughts[-1] <= draughts[0]:
        return
    step = round_step((draughts[-1] - draughts[0]) / min(13, axes.bbox.width / 32))
    marks = np.arange(np.ceil(draughts[0] / step), draughts[-1] / step + 1e-6) * step
    decimals = 2 if step >= 0.01 else 3
    place = {"transform": axes.get_xaxis_transform(), "clip_on": False}
    at = np.interp(marks, draughts, masses)
    bottom, top = axes.get_ylim()
    add_rulings(axes, (at, top, at, top + 4 * (top - bottom) / axes.bbox.height), "black", 0.8)
    for draught, mass in zip(marks, at, strict=True):
        label = f"{draught:.{decimals}f}"
        axes.text(mass, 1 + 7 / axes.bbox.height, label, ha="center", size=8.5, **place)
    title = words.plain("chart.marks")
    above = 1 + 19 / axes.bbox.height
    axes.text(0.5, above, title, ha="center", weight="bold", transform=axes.transAxes)


def _labels(axes: Any, lines: ZoneLines, form: Form, words: Words, marks: Sequence[Mark]) -> None:
    (_, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    masses = lines.displacements
    size = min(24.0, axes.bbox.height / 16)
    safe, caution = (np.clip(edge, bottom, top) for edge in (lines.safe, lines.caution))
    far = np.clip(_far_edge(axes, lines, form), bottom, top)
    beyond = bottom if form == "gm" else top
    shares = (masses - masses[0]) / (masses[-1] - masses[0])
    inner = np.flatnonzero((shares > 0.16) & (shares < 0.86))
    marked = (np.array([mark.displacement for mark in marks]) - masses[0]) / np.ptp(masses)
    crowded = (np.abs(shares[:, None] - marked) < 0.22).any(axis=1)
    # Each label goes where its zone is tallest across the label's whole width.
    beside = np.abs(shares[inner, None] - shares) < 0.16
    for zone, edge, other in (("SAFE", safe, far), ("UNSAFE", caution, np.full(len(safe), beyond))):
        room = np.where(beside, np.abs(other - edge), np.inf).min(axis=1)
        best = int((room * np.where(crowded[inner], 0.25, 1)).argmax())
        at = inner[best]
        height = other[at] + np.sign(edge[at] - other[at]) * room[best] / 2
        _boxed(axes, masses[at], height, words.plain(f"zone.{zone}"), size, weight="bold")
    mid_caution = (safe + caution) / 2
    visible = (mid_caution > bottom) & (mid_caution < top)
    at = int((np.abs(shares - 0.5) + ~visible + 0.3 * crowded).argmin())
    # The label stands off the CAUTION zone at a right angle, on its SAFE side.
    around = [max(at - 6, 0), min(at + 6, len(masses) - 1)]
    run, rise = np.diff(axes.transData.transform(np.c_[masses, mid_caution][around]), axis=0)[0]
    away = np.array([-rise, run]) / np.hypot(run, rise) * (1 if form == "gm" else -1)
    axes.annotate(
        words.plain("zone.CAUTION"),
        (masses[at], mid_caution[at]),
        away * size * [3.6, 2.4],
        textcoords="offset points",
        ha="center",
        va="center",
        visible=bool((lines.safe != lines.caution).any()),
        size=size * 0.55,
        weight="bold",
        zorder=6,
        bbox={"boxstyle": "square,pad=0.3", "fc": colour("caution"), "lw": 0.8},
        arrowprops={"arrowstyle": "-|>", "color": "black", "lw": 1.2, "shrinkA": 0, "shrinkB": 0},
    )
    deepest = words.plain("chart.deepest")
    middle = (masses[-1] + right) / 2, (bottom + top) / 2
    _boxed(axes, *middle, deepest, size * 0.45, weight="bold", rotation=90)


def _boxed(axes: Any, x: float, y: float, text: str, size: float, **options: Any) -> None:
    box = {"boxstyle": "square,pad=0.25", "fc": "white", "lw": 0.8}
    options = {"ha": "center", "va": "center", **options}
    axes.text(x, y, text, size=size, bbox=box, zorder=6, **options)


def _marks(axes: Any, marks: Sequence[Mark]) -> None:
    left, right = axes.get_xlim()
    bottom = axes.get_ylim()[0]
    ink = colour("pencil")
    for mark in marks:
        x, y = mark.displacement, mark.value
        axes.plot([left, x, x], [y, y, bottom], color=ink, lw=1.1, ls=":", zorder=7)
        axes.plot(x, y, "o", color=ink, mec="white", ms=8, zorder=9)
        leftward = x > left + 0.8 * (right - left)
        above = y >= max(other.value for other in marks) and len(marks) > 1
        axes.annotate(
            mark.label,
            (x, y),
            (-9 if leftward else 9, 11 if above else -11),
            textcoords="offset points",
            ha="right" if leftward else "left",
            va="center",
            color=ink,
            weight="bold",
            zorder=9,
            bbox={"boxstyle": "square,pad=0.2", "fc": "white", "ec": ink, "lw": 0.6},
        )
    if len(marks) == 2:
        start, end = ((mark.displacement, mark.value) for mark in marks)
        arrow = {"arrowstyle": "-|>", "color": ink, "lw": 1.6, "shrinkA": 5, "shrinkB": 5}
        axes.annotate("", end, start, arrowprops=arrow, zorder=8)
