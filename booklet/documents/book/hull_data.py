"""The full data: hydrostatics, cross curves, and the angles of immersion and downflooding."""

import numpy as np
from reportlab.lib.units import mm
from reportlab.platypus import Flowable, KeepTogether

from booklet.documents.book.condition_tables import close_table
from booklet.documents.book.context import Book
from booklet.documents.charts.curves import cross_curves_chart
from booklet.documents.typesetting.blocks import cell, data_table, dense, padding, users
from booklet.documents.typesetting.style import colour


def hydrostatics(book: Book) -> list[Flowable]:
    words = book.words
    density = f"{book.result.vessel.water_density:.3f}"
    head = [book.chapter("hydrostatics.title"), book.introduction("hydrostatics", density=density)]
    story: list[Flowable] = []
    for tables in (one for one in book.result.tables if one.hydrostatics):
        rows = [
            [
                book.length(row.draught),
                book.mass(row.displacement),
                *map(book.length, (row.lcb, row.kb, row.km)),
                *(words.figure(value, 2) for value in (row.kml, row.waterplane_area)),
                *map(book.length, (row.lcf, row.tpc, row.mct)),
            ]
            for row in tables.hydrostatics
        ]
        shares = [1, 1.35, 1, 1, 1, 1, 1.2, 1, 1, 1.1]
        table = data_table(
            words.each("hydrostatics.columns"), rows, book.width, shares, (), dense()
        )
        title = book.subheading("hydrostatics.table", trim=words.trim(tables.trim))
        story.append(KeepTogether([*([] if story else head), title, table]))
    return story


def cross_curves(book: Book) -> list[Flowable]:
    words = book.words
    chart = cross_curves_chart(book.result, words, (book.width, 60 * mm))
    story: list[Flowable] = [
        KeepTogether([book.chapter("cross.title"), book.introduction("cross"), chart])
    ]
    for tables in book.result.tables:
        curves = tables.cross_curves
        both = bool((curves.heels < 0).any())
        for side, sign in (("starboard", 1), ("port", -1))[: 1 + both]:
            columns = np.flatnonzero(sign * curves.heels > 0)
            headings = [f"{abs(heel):g}°" for heel in curves.heels[columns]]
            rows = [
                [
                    f"{mass:g}",
                    *map(book.length, (upright.draught, upright.lcb, upright.km)),
                    *(book.length(sign * kn) for kn in levers[columns]),
                ]
                for mass, upright, levers in zip(
                    curves.displacements, tables.upright, curves.kn, strict=True
                )
            ]
            title = book.subheading(
                "cross.table_side" if both else "cross.table",
                trim=words.trim(tables.trim),
                side=words.plain(f"side.{side}"),
            )
            headings[:0] = words.markup("cross.first_column"), *words.each("cross.upright")
            shares = [1.15, 1.3, 1.15, 1.15] + [1.0] * len(columns)
            commands = [*padding(1, 0.7), ("LINEAFTER", (3, 0), (3, -1), 0.5, colour("ink"))]
            table = close_table(headings, rows, book.width, shares, (), commands)
            story.append(KeepTogether([title, table]))
    return story


def angles(book: Book) -> list[Flowable]:
    words = book.words
    rows = [
        [
            f"{row.displacement:g}",
            book.length(row.draught),
            book.angle(row.deck_edge_angle),
            book.angle(row.flooding_angle),
            cell("") if row.flooding_opening is None else users(row.flooding_opening),
        ]
        for row in book.result.angles
    ]
    indent = [*dense(), ("LEFTPADDING", (4, 0), (4, -1), 18)]
    table = data_table(
        words.each("angles.columns"), rows, book.width, [1, 1, 1, 1, 2.4], [4], indent
    )
    return [KeepTogether([book.chapter("angles.title"), book.introduction("angles"), table])]
