"""The full data's charts: a GZ curve, the cross curves, and the limit under each criterion."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from booklet.basics.rounding import round_down
from booklet.documents.charts.scales import add_scales, set_ticks
from booklet.documents.charts.vector import Chart, axes_within
from booklet.documents.typesetting.style import colour
from booklet.documents.words.wording import Words
from booklet.loading.evidence import AreaDiagram
from booklet.loading.full import Floating, HazardCurve
from booklet.results.model import Result

Size = tuple[float, float]

# Lines differ in their dashes and markers as well as their colours, for monochrome copies.
_LINES = (
    ("#0072b2", "-", "o"),
    ("#d55e00", "--", "s"),
    ("#009e73", "-.", "^"),
    ("#7b3294", ":", "D"),
    ("#8c6d00", "--", "v"),
    ("#444444", "-.", "x"),
)
_CHARTED_HEELS = (10, 20, 30, 40, 60, 90)
# More lines cannot be told apart. Those that come nearest to the limit are drawn.
_MOST_CRITERIA = 12


def gz_chart(
    floating: Floating, hazards: Mapping[str, HazardCurve], words: Words, size: Size
) -> Chart:
    heels = np.array(floating.heels)
    gz = np.array(floating.gz)
    end = min(floating.flooding_angle or np.inf, heels[-1]) if floating.flooding_angle != 0 else 0

    def plot(figure: Figure) -> None:
        side = words.plain(f"side.{floating.side}")
        titles = words.plain("conditions.heel", side=side), words.plain("conditions.gz")
        axes = plain_axes(figure, 88 if hazards else 8, *titles)
        counted = np.r_[heels[heels < end], end]
        levers = np.interp(counted, heels, gz)
        axes.fill_between(counted, levers, color=colour("shade"), lw=0, zorder=0.4)
        axes.plot(heels, gz, color=colour("accent"), lw=0.9, ls="--")
        axes.plot(
            counted, levers, color=colour("accent"), lw=2, label=words.plain("conditions.as_loaded")
        )
        for (name, curve), line in zip(hazards.items(), _LINES[::-1], strict=False):
            _line(axes, curve.heels, curve.gz, line, words.plain(f"conditions.hazards.{name}"))
        if hazards:
            _legend(axes)
        axes.axhline(0, color="black", lw=0.7)
        top = max(float(gz.max()) * 1.3, 0.25 / words.units.metres)
        axes.set(xlim=(0, 90), ylim=(min(max(gz.min(), -top / 2), -top / 10), top))
        set_ticks(axes.xaxis, range(0, 91, 10))
        for angle, key, height in (
            (floating.deck_edge_angle, "deck_mark", 0.04),
            (floating.flooding_angle, "flooding_mark", 1 - 9 / axes.bbox.height),
        ):
            if angle is not None:
                axes.axvline(angle, color=colour("ink"), lw=0.8, ls=":")
                label = f" {words.plain(f'conditions.{key}')} {round_down(angle, 1):.1f}° "
                align = "right" if angle > 45 else "left"
                place = {"ha": align, "transform": axes.get_xaxis_transform(), "zorder": 5}
                axes.text(angle, height, label, bbox={"fc": "white", "lw": 0, "pad": 0.5}, **place)

    return Chart(*size, plot)


def area_chart(diagram: AreaDiagram, words: Words, size: Size) -> Chart:
    heels, gz, lever = map(np.array, (diagram.heels, diagram.gz, diagram.heeling_lever))

    def plot(figure: Figure) -> None:
        # A legend would hide some of the curves, wherever it stood.
        names = (words.plain(f"conditions.{key}") for key in ("heel_row", "heeling_lever"))
        axes = plain_axes(figure, 8, "      - - -  ".join(names), words.plain("conditions.gz"))
        axes.plot(heels, gz, color=colour("accent"), lw=2)
        axes.plot(heels, lever, "k--", lw=1)
        axes.axhline(0, color="black", lw=0.7)
        for label, first, last, shade in (
            ("a", diagram.start, diagram.crossing, "#c4c4c4"),
            ("b", diagram.crossing, diagram.end, colour("shade")),
        ):
            part = (heels >= first) & (heels <= last)
            depth = np.abs(gz - lever)[part]
            if depth.any():
                axes.fill_between(heels[part], gz[part], lever[part], color=shade, lw=0, zorder=0.4)
                centre = (
                    np.average(along[part], weights=depth) for along in (heels, (gz + lever) / 2)
                )
                axes.text(*centre, label, size=11, weight="bold", ha="center", va="center")

    return Chart(*size, plot)


def cross_curves_chart(result: Result, words: Words, size: Size) -> Chart:
    curves = result.tables[0].cross_curves

    def plot(figure: Figure) -> None:
        axes = plain_axes(figure, 58, words.plain("cross.across"), words.plain("cross.up"))
        for heel, line in zip(_CHARTED_HEELS, _LINES, strict=True):
            kn = curves.kn[:, curves.heels == heel]
            if kn.size:
                _line(axes, curves.displacements, kn, line, f"{heel}°")
        axes.set_ylim(bottom=0)
        _legend(axes, reverse=True)

    return Chart(*size, plot)


def criteria_chart(result: Result, words: Words, size: Size) -> Chart:
    rows = result.limits.rows
    masses = [row.displacement for row in rows]

    def plot(figure: Figure) -> None:
        axes = plain_axes(figure, 58, words.plain("criteria.across"), words.plain("criteria.up"))
        limit = np.array([row.kg_limit for row in rows], dtype=float)
        axes.plot(masses, limit, color="#c4c4c4", lw=6, label=words.plain("criteria.limit"))
        every = np.array([list(row.by_criterion.values()) for row in rows], dtype=float).T
        nearest = np.nan_to_num(every - limit, nan=np.inf).min(axis=1).argsort()[:_MOST_CRITERIA]
        for count, (index, line) in enumerate(zip(sorted(nearest), cycle(_LINES))):
            # Each time round, the lines take the next one's marker.
            marker = _LINES[(count + count // len(_LINES)) % len(_LINES)][2]
            _line(axes, masses, every[index], (*line[:2], marker), str(index + 1))
        lowest = min(row.kg_limit or 0.0 for row in result.limits.usable)
        highest = 1.1 * max(row.km for row in rows)
        bottom, top = axes.get_ylim()
        axes.set_ylim(max(bottom, 0.8 * lowest), min(top, max(highest, 1.05 * np.nanmax(limit))))
        _legend(axes)

    return Chart(*size, plot)


def plain_axes(figure: Figure, right: float, across: str, up: str) -> Any:
    axes = axes_within(figure, 44, 30, right, 6)
    add_scales(axes, across, up, grid=True)
    return axes


def _line(axes: Any, x: Any, y: Any, line: tuple[str, str, str], label: str) -> None:
    every = max(len(x) // 8, 1)
    axes.plot(
        x, y, color=line[0], ls=line[1], marker=line[2], ms=3.5, markevery=every, lw=1, label=label
    )


def _legend(axes: Any, reverse: bool = False) -> None:
    axes.legend(
        loc="upper left", bbox_to_anchor=(1, 1), frameon=False, reverse=reverse, labelspacing=0.2
    )
