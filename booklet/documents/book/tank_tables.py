"""The full data: each tank's table, at round readings in the crew's unit."""

import math
from collections.abc import Sequence
from dataclasses import astuple, replace
from typing import Any

from reportlab.platypus import Flowable, KeepTogether, Table

from booklet.basics.rounding import round_up
from booklet.basics.units import METRES, METRIC
from booklet.documents.book.condition_tables import close_table, weight_decimals
from booklet.documents.book.context import Book
from booklet.documents.typesetting.blocks import data_table, dense, padding, paragraph, users
from booklet.loading.breakdown import TABULATED_HEELS
from booklet.model.gauges import SoundingPipe
from booklet.model.tank import Tank
from booklet.results.convert import in_units


def tank_tables(book: Book) -> list[Flowable]:
    tanks = book.result.vessel.tanks  # they belong to the mode, which is left in metres and tonnes
    head = [book.chapter("tanks.title"), book.note("tanks.text")] if tanks else []
    story: list[Flowable] = []
    for tank, *mirrored in _by_table(book, in_units(tanks, book.words.units)):
        title = book.subheading(
            "tanks.table" if tank.permeability == 1 else "tanks.table_permeability",
            name=tank.name,
            density=f"{tank.density:.3f}",
            permeability=f"{tank.permeability:g}",
        )
        note = [paragraph(_pipe_text(book, tank, tank.pipe), "table")] if tank.pipe else []
        note += [book.note("tanks.mirrored", name=other.name) for other in mirrored]
        story.append(KeepTogether([*head, title, *note, _table(book, tank)]))
        head = []
    return [*story, *_liquid_moments(book)]


def _liquid_moments(book: Book) -> list[Flowable]:
    words = book.words
    rows: list[list[Any]] = []
    for one in book.result.liquid_moments:
        fill = words.plain("worked.liquids.worst") if one.percent is None else f"{one.percent:g}%"
        starboard, port = (
            [
                words.figure(x, weight_decimals(book))
                for x in (one.free_surface_moment, *moments[1:])
            ]
            for moments in (one.starboard, one.port)
        )
        sides = {"side.starboard": starboard, "side.port": port}
        if starboard == port:
            sides = {"worked.liquids.either": port}
        name = users(one.name, "small")
        rows += [[name, fill, words.plain(key), *moments] for key, moments in sides.items()]
    if not rows:
        return []
    heels = [f"{heel:g}°" for heel in TABULATED_HEELS[1:]]
    headings = [*words.each("worked.liquids.columns"), *heels]
    shares = [3.2, 1.1, 1.7, 1.1] + [1.0] * len(heels)
    table = close_table(headings, rows, book.width, shares, range(3), padding(1, 0.7))
    title = book.subheading("worked.liquids.title")
    return [KeepTogether([title, book.note("worked.liquids.text"), table])]


def _by_table(book: Book, tanks: Sequence[Tank]) -> list[list[Tank]]:
    """Each tank, with any other whose table is the same but for the sign of TCG."""

    def figures(tank: Tank, side: int) -> list[object]:
        rows = (replace(row, tcg=side * row.tcg) for row in book.result.tank_tables[tank.name])
        printed = [book.length(value) for row in rows for value in astuple(row)]
        gauge = tank.gauge
        readings = [round(gauge.reading(share)) for share in (0.0, 0.5, 1.0)]
        return [printed, readings, gauge.unit, tank.density, tank.permeability]

    groups: list[list[Tank]] = []
    for tank in tanks:
        twins = (x for x in groups if not x[0].pipe and figures(x[0], 1) == figures(tank, -1))
        if group := not tank.pipe and next(twins, None):
            group.append(tank)
        else:
            groups.append([tank])
    return groups


def _table(book: Book, tank: Tank) -> Table:
    """The crew's reading comes first. Where that is a length, it stands in for the sounding."""
    words = book.words
    gauge = tank.gauge
    rows = [
        [
            words.figure(row.percent, 0 if gauge.unit == "%" else 1),
            *map(book.length, (row.sounding, row.volume, row.mass)),
            *(book.length(arm if row.mass else None) for arm in (row.lcg, row.tcg, row.kg)),
            book.length(row.free_surface_moment),
        ]
        for row in book.result.tank_tables[tank.name]
    ]
    headings = words.each("tanks.columns")
    if gauge.unit == "%":
        return data_table(headings, rows, book.width, commands=dense())
    is_length = gauge.unit in METRES
    kind = "ullage" if gauge.is_ullage else "sounding" if is_length else "reading"
    readings = [
        words.markup(f"tanks.{kind}", unit=gauge.unit),
        *(
            words.figure(gauge.reading(row.percent / 100), 0)
            for row in book.result.tank_tables[tank.name]
        ),
    ]
    headings, *rows = (
        [reading, line[0], *line[2 if is_length else 1 :]]
        for reading, line in zip(readings, [headings, *rows], strict=True)
    )
    return data_table(headings, rows, book.width, commands=dense())


def _pipe_text(book: Book, tank: Tank, pipe: SoundingPipe) -> str:
    """Where the pipe is, and what brings a reading back to level trim and no list."""
    words = book.words
    marks = book.result.vessel.marks
    small = 100 if words.units == METRIC else 12
    forward, to_port = pipe.to_surface
    # How far the liquid rises in the pipe, for a unit of difference in the marks and for a degree.
    rises = {
        "pipe_trim": small * forward / (marks.places[1] - marks.places[0]),
        "pipe_list": small * to_port * math.tan(math.radians(1)),
    }
    place = {name: words.figure(getattr(pipe, name), 2) for name in ("x", "foot", "top")}
    side = words.plain("side.port" if pipe.y >= 0 else "side.starboard")
    lines = [words.markup("tanks.pipe", y=words.figure(abs(pipe.y), 2), side=side, **place)]
    corrections = [
        words.markup(
            f"tanks.{key}",
            level=words.trim(marks.difference(0.0)),
            change=words.plain(
                "tanks.add" if (rise > 0) == tank.gauge.is_ullage else "tanks.subtract"
            ),
            size=words.figure(abs(rise), 1),
        )
        for key, rise in rises.items()
        if round(rise, 1)
    ]
    if corrections:
        lines += [*corrections, words.markup("tanks.pipe_other_way")]
    if pipe.unsounded:
        mass = words.figure(round_up(pipe.unsounded * tank.capacity, 2), 2)
        lines.append(words.markup("tanks.unsounded", mass=mass))
    return " ".join(lines)
