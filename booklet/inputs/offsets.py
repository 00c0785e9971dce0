"""A hull from a table of offsets: a grid of half-breadths, or a list of x, y, z points."""

import re
from itertools import groupby
from pathlib import Path

import numpy as np

from booklet.arrays import Floats
from booklet.errors import InputError
from booklet.geometry.fairing import fair, subdivide
from booklet.geometry.loft import girth_shares, loft
from booklet.inputs.shape import Placement, Request, Shape
from booklet.inputs.table import Row, Table, parse_number, read_table
from booklet.inputs.text import folded

SUFFIXES = (".csv", ".txt", ".tsv")

# Facets this small lose under 0.1% of a Wigley hull's volume.
_STEPS_ALONG, _STEPS_AROUND = 60, 28
_NO_HULL = ("", "-", "–", "—")


def read_offsets(path: Path, request: Request) -> Shape:
    table, placement, faired = read_table(path, request.sheet), request.placement, request.fair
    for number, row in enumerate(table.rows):
        body = table.rows[number + 1 :]
        headings = [re.sub(r"[\s_]*([(\[].*[)\]]|_\w+)$", "", folded(cell)) for cell in row.cells]
        if {"x", "y", "z"} <= set(headings):
            columns = [headings.index(axis) for axis in "xyz"]
            sections = _listed_sections(table, body, columns, placement)
            faired = bool(faired)
            sections = _same_counts(sections) if faired else sections
            break
        if len(row.cells) > 2 and all(parse_number(cell) is not None for cell in row.cells[1:]):
            if parse_number(row.cells[0]) is not None:
                raise table.error(row, _NO_HEADER)
            faired = faired is not False
            sections = _grid_sections(table, row, body, placement, faired)
            break
    else:
        raise InputError(f"{path}: {_NO_HEADER}")
    if len(sections) < 2:
        raise InputError(f"{path}: a hull needs two stations or more. Add the others.")
    if not any(section[:, 1].any() for section in sections):
        raise InputError(f"{path}: every half-breadth is zero. Fill them in.")
    how = "faired by cubic splines that cannot overshoot" if faired else "joined by straight lines"
    note = (
        f"{path.name}: {len(sections)} stations of offsets, {how}. The top is closed straight "
        "across from sheer to sheer as a weathertight deck, and the end stations are closed flat."
    )
    return Shape(
        (loft(_faired_along(sections) if faired else sections, twisted=not faired),), (note,)
    )


_NO_HEADER = (
    "the offsets have no header. A list of points needs the header x,y,z. A grid needs x and then "
    "the waterline heights, such as x,0,0.5,1.0, with a row of half-breadths for each station."
)


def _listed_sections(
    table: Table, rows: tuple[Row, ...], columns: list[int], placement: Placement
) -> list[Floats]:
    given = [[table.number(row, row.cell(column)) for column in columns] for row in rows]
    points = placement.apply(np.array(given).reshape(-1, 3))
    if (points[:, 1] <= 0).all():
        points[:, 1] = np.abs(points[:, 1])
    for number in np.flatnonzero(points[:, 1] < 0):
        raise table.error(rows[number], "this point is on the other side. Give one side only.")
    sections: dict[float, Floats] = {}
    for x, group in groupby(range(len(rows)), key=lambda number: float(points[number, 0])):
        numbers = list(group)
        section = points[numbers]
        if x in sections:
            raise table.error(
                rows[numbers[0]],
                "this station has been listed before. Keep each station's points together, in "
                "order from the keel to the deck edge.",
            )
        sections[x] = section if section[0, 2] <= section[-1, 2] else section[::-1]
    if len(sections) > 2 and all(len(section) == 1 for section in sections.values()):
        raise table.error(rows[0], "no two points share a station. Give each station one x.")
    return [sections[x] for x in sorted(sections)]


def _grid_sections(
    table: Table, header: Row, rows: tuple[Row, ...], placement: Placement, faired: bool
) -> list[Floats]:
    heights = np.array([table.number(header, cell) for cell in header.cells[1:]])
    if len(set(heights)) < len(heights):
        raise table.error(header, "two waterlines have the same height. Correct one of them.")
    sections: dict[float, Floats] = {}
    for row in rows:
        if len(row.cells) > len(header.cells):
            raise table.error(row, "it has more half-breadths than there are waterlines.")
        cells = [row.cell(column) for column in range(1, len(header.cells))]
        breadths = np.array([np.nan if c in _NO_HULL else table.number(row, c) for c in cells])
        if (breadths < 0).any():
            raise table.error(row, "a half-breadth is negative. Give distances from the centre.")
        x = table.number(row, row.cell(0))
        if x in sections:
            raise table.error(row, f"station x = {x:g} has been given before. Remove one.")
        section = placement.apply(np.column_stack([np.full(len(cells), x), breadths, heights]))
        sections[x] = _without_blanks(table, row, section[np.argsort(section[:, 2])])
    ordered = sorted(sections.values(), key=lambda section: section[0, 0])
    if not ordered:
        return []
    levels = np.unique(np.concatenate([section[:, 2] for section in ordered]))
    levels = subdivide(levels, _STEPS_AROUND) if faired and len(levels) > 1 else levels
    # A station with no breadth at all, such as a stem, starts as low as its neighbour does.
    broad = [section for section in ordered if section[:, 1].any()] or ordered
    nearest = (min(broad, key=lambda other: abs(other[0, 0] - one[0, 0])) for one in ordered)
    keels = [section[max(int((section[:, 1] > 0).argmax()) - 1, 0), 2] for section in nearest]
    return [_at_levels(one, keel, levels, faired) for one, keel in zip(ordered, keels, strict=True)]


def _without_blanks(table: Table, row: Row, section: Floats) -> Floats:
    """Blanks under the hull mean no breadth; blanks above it mean that the deck is lower."""
    given = np.flatnonzero(np.isfinite(section[:, 1]))
    if not len(given):
        raise table.error(row, "this station has no half-breadths. Give them, or remove it.")
    if len(given) != given[-1] - given[0] + 1:
        raise table.error(row, "a half-breadth is missing between two others. Fill it in.")
    section[:, 1] = np.abs(np.nan_to_num(section[:, 1]))
    return section[: given[-1] + 1]


def _at_levels(section: Floats, keel: float, levels: Floats, faired: bool) -> Floats:
    """Levels under the keel or over the deck all fall on it, so stations keep equal counts."""
    hull = section[section[:, 2] >= min(keel, section[-1, 2])]
    heights = np.clip(levels, hull[0, 2], hull[-1, 2])
    breadths = (fair if faired else _straight)(hull[:, 2], hull[:, 1], heights)
    return np.column_stack([np.full(len(levels), section[0, 0]), breadths, heights])


def _straight(knots: Floats, values: Floats, at: Floats) -> Floats:
    return np.interp(at, knots, values)


def _same_counts(sections: list[Floats]) -> list[Floats]:
    """Fair each station by its girth, and give all the same number of points."""
    shares = np.linspace(0, 1, _STEPS_AROUND + 1)
    faired = []
    for section in sections:
        distinct = section[np.r_[True, np.diff(section, axis=0).any(axis=1)]]
        faired.append(fair(girth_shares(distinct), distinct, shares))
    return faired


def _faired_along(sections: list[Floats]) -> list[Floats]:
    stations = np.array([section[0, 0] for section in sections])
    between = subdivide(stations, _STEPS_ALONG)
    points = fair(stations, np.array(sections), between)
    points[..., 0] = between[:, None]
    points[..., 1] = np.where(points[..., 1] > 1e-9, points[..., 1], 0.0)
    return list(points)
