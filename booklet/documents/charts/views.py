"""The vessel from the side and from above, with its tanks, spaces, openings and compartments."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import IdentityTransform

from booklet.basics.arrays import Floats
from booklet.documents.charts.scales import Lettering, add_scales
from booklet.documents.charts.vector import Chart, axes_within
from booklet.documents.typesetting.style import colour
from booklet.documents.words.wording import Words
from booklet.model.damage import Closure
from booklet.model.vessel import Opening
from booklet.results.inspection import Drawings
from booklet.results.model import Layout
from booklet.results.subdivision import SubdivisionLayout

_MARGINS = 26, 26, 6, 12
_LABEL_SPACING = 13.0
_LETTERING = Lettering(figures=7, titles=7, title_gap=2)
# The shape and the colour of an opening's label.
_CLOSURE_MARKS: dict[Closure, tuple[str, str]] = {
    "unprotected": ("circle", "black"),
    "weathertight": ("square", "black"),
    "watertight": ("square", "silver"),
}
# Its text, the point that it names, and the shape and the colour of its box.
_Label = tuple[str, tuple[float, float], str, str]


@dataclass(frozen=True)
class Captions:
    """For a side view on a wheelhouse page, which says beside the picture what its lines are."""

    title: str
    axis: str
    freeboard: float | None  # to be marked amidships, up from the waterline


def opening_letter(number: int) -> str:
    return chr(ord("A") + number % 26) + (str(number // 26 + 1) if number >= 26 else "")


def vessel_view(
    layout: Layout,
    words: Words,
    width: float,
    plan: bool = False,
    labelled: bool = True,
    captions: Captions | None = None,
) -> Chart:
    vessel = layout.vessel
    view = layout.plan if plan else layout.side
    profile = [] if plan or vessel.profile is None else [np.array(vessel.profile)]
    marks = [
        (str(number), (item.lcg, item.tcg if plan else item.kg), item.is_liquid)
        for number, item in enumerate(layout.items, start=1)
    ]
    # The master's legend names only the openings that cannot be shut.
    openings = _opening_marks(vessel.openings if captions else vessel.every_opening, plan)
    up = 1 if plan else 2
    spaces = [
        np.array([(space.box[x][0], space.box[y][up]) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))])
        for space in vessel.spaces
        if space.box is not None
    ]
    keel = np.array([(0, 0), (vessel.length_bp, 0 if plan else layout.waterline)])
    points = np.vstack(
        [keel, *view.hull_loops, *profile, *spaces, *(mark[1] for mark in (*marks, *openings))]
    )
    room = 0.04 * vessel.length_bp
    low, high = points.min(axis=0) - room, points.max(axis=0) + room
    inner = width - _MARGINS[0] - _MARGINS[2]
    height = min(inner * (high[1] - low[1]) / (high[0] - low[0]), 0.42 * inner)

    top = _MARGINS[3] + (12 if captions else 0)

    def plot(figure: Figure) -> None:
        axes = axes_within(figure, *_MARGINS[:3], top)
        axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
        axes.apply_aspect()
        _shape(axes, profile, fc="white", ec=colour("rule"), lw=0.8)
        _shape(axes, view.hull_loops, fc=colour("hull"), ec=colour("ink"), lw=1.3)
        level, dashes = (0.0, "-.") if plan else (layout.waterline, "--")
        axes.axhline(level, color=colour("water"), lw=0.8, ls=dashes, zorder=3)
        if not labelled:
            axes.set_axis_off()
            return
        if not plan and not captions:
            draught = words.plain("layout.waterline", draught=f"{level:.2f}")
            axes.text(
                high[0], level, draught, color=colour("water"), size=7, ha="right", va="bottom"
            )
        for loops in view.tank_loops:
            _shape(axes, loops, fc=colour("tank"), lw=0)
        for loops in view.tank_loops:
            _shape(axes, loops, fc="none", ec=colour("accent"), lw=0.6)
        _shape(axes, spaces, fc="none", ec=colour("ink"), lw=0.6, ls="--")
        taken: list[Floats] = []
        if captions and captions.freeboard:
            taken.append(_freeboard(axes, vessel.length_bp / 2, level, captions.freeboard))
        labels = [
            (text, at, "square" if is_liquid else "circle", "white")
            for text, at, is_liquid in marks
        ]
        labels += [(text, at, *_CLOSURE_MARKS[closure]) for text, at, closure in openings]
        _labels(axes, labels, taken)
        axes.spines[["top", "right"]].set_visible(False)
        add_scales(axes, captions.axis if captions else words.plain("layout.axis"), type=_LETTERING)
        if captions:
            for number, line in enumerate(captions.title.splitlines()):
                place = (_MARGINS[0], figure.bbox.height - 10 * (number + 1))
                axes.text(*place, line, weight="bold", transform=IdentityTransform())
            return
        title = words.plain("layout.plan" if plan else "layout.side")
        axes.text(0.01, 1.0, title, weight="bold", transform=axes.transAxes)

    return Chart(width, height + _MARGINS[1] + top, plot)


def subdivision_view(
    layout: Layout, subdivision: SubdivisionLayout, words: Words, width: float, plan: bool
) -> Chart:
    """The compartments and bulkheads with every opening, and from the side the margin line."""
    hull = (layout.plan if plan else layout.side).hull_loops
    shapes = [one.plan_loops if plan else one.side_loops for one in subdivision.compartments]
    openings = _opening_marks(layout.vessel.every_opening, plan)
    points = np.vstack([*hull, *(mark[1] for mark in openings)])
    room = 0.04 * layout.vessel.length_bp
    low = points.min(axis=0) - room
    high = points.max(axis=0) + room
    inner = width - _MARGINS[0] - _MARGINS[2]
    height = inner * min((high[1] - low[1]) / (high[0] - low[0]), 0.42)

    def plot(figure: Figure) -> None:
        axes = axes_within(figure, *_MARGINS)
        axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
        axes.apply_aspect()
        for loops in shapes:
            _shape(axes, loops, fc=colour("hull"), lw=0)
        for loops in shapes:
            _shape(axes, loops, fc="none", ec=colour("accent"), lw=0.6)
        _shape(axes, hull, fc="none", ec=colour("ink"), lw=1.3)
        for x in subdivision.bulkheads:
            deck = np.inf if plan else np.interp(x, *subdivision.deck.T)
            ends = np.minimum(_span_at(hull, x), deck)
            axes.plot([x, x], ends, color=colour("ink"), lw=2, solid_capstyle="butt")
        if not plan:
            axes.axhline(layout.waterline, color=colour("water"), lw=0.8, ls="--", zorder=3)
            axes.plot(*subdivision.deck.T, color=colour("ink"), lw=0.8)
            axes.plot(*subdivision.margin_line.T, color=colour("ink"), lw=0.9, ls=":")
        labels: list[_Label] = []
        for number, one in enumerate(subdivision.compartments, start=1):
            at = one.centre[0], one.centre[1 if plan else 2]
            mark = words.plain("compartments.mark", number=number)
            labels.append((mark, at, "round", "white"))
        labels += [(text, at, *_CLOSURE_MARKS[closure]) for text, at, closure in openings]
        _labels(axes, labels)
        axes.spines[["top", "right"]].set_visible(False)
        add_scales(axes, words.plain("layout.axis"), type=_LETTERING)
        title = words.plain("layout.plan" if plan else "layout.side")
        axes.text(0.01, 1.0, title, weight="bold", transform=axes.transAxes)

    return Chart(width, height + _MARGINS[1] + _MARGINS[3], plot)


def body_plan(drawings: Drawings, words: Words, size: tuple[float, float]) -> Chart:
    """Half sections: to port forward, and to starboard aft.

    A hull that lies wholly to one side of the centreline has its sections drawn whole.
    """
    half = len(drawings.sections) // 2
    across = np.concatenate(drawings.sections)[..., 1]
    whole = not across.min() < 0 < across.max()

    def plot(figure: Figure) -> None:
        axes = axes_within(figure, *_MARGINS)
        for number, section in enumerate(drawings.sections):
            points = section[..., 1:].copy()
            if not whole and number != half:
                side = 1 if number > half else -1
                points = points[(side * points[..., 0] > 0).any(axis=1)]
                points[..., 0] = side * np.maximum(side * points[..., 0], 0)
            axes.add_collection(LineCollection(list(points), colors=colour("ink"), lw=0.5))
        axes.axhline(drawings.layout.waterline, color=colour("water"), lw=0.8, ls="--")
        axes.axvline(0, color=colour("water"), lw=0.8, ls="-.")
        axes.set_aspect("equal", adjustable="datalim")
        axes.autoscale()
        axes.spines[["top", "right"]].set_visible(False)
        add_scales(axes, type=_LETTERING)
        title = words.plain("inspection.body_plan")
        axes.text(0.01, 1.0, title, weight="bold", transform=axes.transAxes)

    return Chart(*size, plot)


def _opening_marks(
    openings: Sequence[Opening], plan: bool
) -> list[tuple[str, tuple[float, float], Closure]]:
    return [
        (opening_letter(number), (one.at[0], side * one.at[1] if plan else one.at[2]), one.closure)
        for number, one in enumerate(openings)
        for side in ((1, -1) if plan and one.both_sides and one.at[1] else (1,))
    ]


def _span_at(loops: list[Floats], x: float) -> Floats:
    """The least and the greatest ordinate at which closed loops cross this x."""
    start = np.vstack(loops)
    end = np.vstack([np.roll(loop, -1, axis=0) for loop in loops])
    crossing = (start[:, 0] < x) != (end[:, 0] < x)
    (x0, y0), (x1, y1) = start[crossing].T, end[crossing].T
    found = y0 + (x - x0) / (x1 - x0) * (y1 - y0)
    return np.array([found.min(), found.max()]) if len(found) else np.zeros(2)


def _freeboard(axes: Any, x: float, waterline: float, freeboard: float) -> Floats:
    """Draw it as a double arrow, and return its middle on the page."""
    options = {"color": colour("ink"), "zorder": 6}
    ends = axes.transData.transform([(x, waterline), (x, waterline + freeboard)])
    axes.plot([x, x], [waterline, waterline + freeboard], lw=1.2, **options)
    for end, inward in zip(ends, (1, -1), strict=True):
        head = end + np.array([(-2.2, 2.6 * inward), (0, 0), (2.2, 2.6 * inward)])
        axes.plot(*axes.transData.inverted().transform(head).T, lw=1.2, **options)
    return np.asarray(ends.mean(axis=0))


def _shape(axes: Any, loops: list[Floats], **options: Any) -> None:
    if loops:
        closed = [Path(np.vstack([loop, loop[:1]]), closed=True) for loop in loops]
        axes.add_artist(PathPatch(Path.make_compound_path(*closed), **options))


def _labels(axes: Any, labels: Sequence[_Label], taken: Sequence[Floats] = ()) -> None:
    """Put each label on its point, or beside it with a leader where another is there already.

    `taken` holds places on the page that are to be kept clear.
    """
    steps = [(x, y) for x in range(-4, 5) for y in range(-2, 3)]
    offsets = _LABEL_SPACING * np.array(sorted(steps, key=lambda s: abs(s[0]) + 1.4 * abs(s[1])))
    others = np.reshape(taken, (-1, 2))
    leaders = []
    for text, at, shape, face in labels:
        choices = axes.transData.transform(at) + offsets
        is_clear = (np.abs(choices[:, None] - others).max(axis=2) > _LABEL_SPACING - 1.5).all(
            axis=1
        )
        chosen = choices[is_clear.argmax()]  # the first, if none is clear
        others = np.vstack([others, chosen])
        place = axes.transData.inverted().transform(chosen)
        leaders += [at, place, (np.nan, np.nan)]
        _label(axes, text, place, shape, face)
    axes.plot(*np.reshape(leaders, (-1, 2)).T, "k", lw=0.5, marker=".", ms=2, zorder=4)


def _label(axes: Any, text: str, place: Floats, shape: str, face: str) -> None:
    axes.text(
        *place,
        text,
        size=6.5,
        weight="bold",
        color="white" if face == "black" else "black",
        ha="center",
        va="center",
        zorder=5,
        bbox={"boxstyle": f"{shape},pad=0.22", "fc": face, "lw": 0.6},
    )
