"""One condition's tables: its weights, how it floats, and its righting levers."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

import numpy as np
from reportlab.platypus import Table

from booklet.basics.rounding import round_down
from booklet.documents.book.context import Book
from booklet.documents.typesetting.blocks import (
    EVERYWHERE,
    Command,
    bold,
    data_table,
    dense,
    padding,
    users,
)
from booklet.documents.typesetting.style import style
from booklet.loading.breakdown import TABULATED_HEELS
from booklet.loading.full import Floating, FullCheck
from booklet.results.model import Condition

# The name under which results file the ice.
_ICING = "icing"
# In points.
_SPACE_AFTER = 5


def close_table(
    headings: Sequence[str] | None,
    rows: Sequence[Sequence[Any]],
    width: float,
    shares: Sequence[float],
    left: Collection[int] = (0,),
    commands: Iterable[Command] = (),
) -> Table:
    """A table in small type with little space between its rows."""
    close = [*dense(), *padding(2, 0.7)]
    table = data_table(headings, rows, width, shares, left, [*close, *commands])
    table.spaceAfter = _SPACE_AFTER
    return table


def weight_decimals(book: Book) -> int:
    """Enough for a printed weight times its arm to give the printed moment, nearly."""
    return max(book.result.paper.decimals, 2)


def rounded_down(book: Book, length: float | None) -> str:
    return book.length(None if length is None else round_down(length, 3))


def weights_table(book: Book, full: FullCheck, condition: Condition | None) -> Table:
    """Without a `condition` it is the lightship's. What a hazard adds follows the total."""
    words = book.words
    lightship = book.result.vessel.lightship
    decimals = weight_decimals(book)
    rows: list[list[Any]] = []
    totals = []
    sums = np.zeros(5)  # the weight, its three moments, and the free-surface moment

    def line(
        name: str, share: float | None, mass: float, centre: Iterable[float], slack: float = 0
    ) -> None:
        arms = np.array(list(centre))
        sums[:] += [mass, *(mass * arms), slack]
        rows.append([users(name, "small"), *_figures(book, share, mass, arms, slack)])

    def total(name: str) -> None:
        totals.append(bold(0, len(rows) + 1, -1))
        rows.append([name, *_figures(book, None, sums[0], sums[1:4] / sums[0], sums[4])])

    light = lightship.lcg, lightship.tcg, lightship.kg
    line(words.plain("conditions.lightship"), None, lightship.mass, light)
    if condition is not None:
        loading = condition.loading
        for name, liquid in condition.contents.items():
            centre = liquid.lcg, liquid.tcg, liquid.kg
            line(name, liquid.percent / 100, liquid.mass, centre, liquid.free_surface_moment)
        for space in book.result.vessel.spaces:
            if mass := loading.mass(space.name):
                slack = space.free_surface_moment or 0.0
                line(space.name, mass / space.capacity, mass, loading.centre(space), slack)
        for one in loading.unlisted:
            line(one.name, None, one.mass, one.centre)
        if floating := full.floating:
            # A tank's line is that of its table, at level trim.
            run = (
                full.displacement * np.array([floating.lcg, floating.tcg, floating.kg]) - sums[1:4]
            )
            sums[:4] = full.displacement, *(sums[1:4] + run)
            if run.round(decimals - 1).any():
                moments = [
                    part for moment in run for part in ("", words.figure(moment, decimals - 1))
                ]
                rows.append([words.plain("worked.liquids_run"), "", "", *moments, ""])
        total(words.plain("conditions.total"))
        for load in full.added:
            centre = load.lcg, load.tcg, load.kg
            line(words.plain(f"worked.added.{load.hazard}"), None, load.mass, centre)
            total(words.plain(f"worked.total.{load.hazard}"))
    shares = [3.1, 0.6, 1.1, 1, 1.2, 1, 1.1, 1, 1.2, 0.9]
    return close_table(words.each("worked.columns"), rows, book.width, shares, commands=totals)


def _figures(book: Book, share: float | None, mass: float, arms: Any, slack: float) -> list[str]:
    figure = book.words.figure
    decimals = weight_decimals(book)
    return [
        "" if share is None else figure(100 * share, 0),
        figure(mass, decimals),
        *(text for arm in arms for text in (book.length(arm), figure(mass * arm, decimals - 1))),
        figure(slack, decimals) if slack else "",
    ]


def end_draughts(book: Book, floating: Floating) -> tuple[float | None, float | None]:
    """As the marks read, aft and forward."""
    if not book.result.knows_trim:
        return None, None
    return book.result.vessel.marks.readings(floating.draught, floating.trim)


def facts_tables(book: Book, full: FullCheck, width: float) -> list[Table]:
    """Two, each `width` wide: the waterline, and the stability. Ice has a column of its own."""
    words = book.words
    states = [one for one in (full.floating, full.iced) if one]
    headings = [words.markup("worked.facts.heading"), words.markup("conditions.as_loaded")]
    headings += [words.markup(f"conditions.hazards.{_ICING}")] * bool(full.iced)
    greatest = [rounded_down(book, kg) for kg in (full.greatest_kg, full.greatest_kg_iced)]
    panels = (
        [_waterline(book, one) for one in states],
        [_stability(book, *pair) for pair in zip(states, greatest, strict=False)],
    )
    tables = []
    for columns in panels:
        keys = list(columns[0])
        rows = [
            [words.plain(f"worked.facts.{key}"), *(column[key] for column in columns)]
            for key in keys
        ]
        stressed = [
            bold(0, row, -1)
            for row, key in enumerate(keys, 1)
            if key in ("fluid_kg", "greatest_kg")
        ]
        shares = [2.2] + [1.0] * len(states)
        tables.append(close_table(headings, rows, width, shares, commands=stressed))
    return tables


def _waterline(book: Book, floating: Floating) -> dict[str, str]:
    facts: dict[str, float | None] = {"draught": floating.draught}
    aft, forward = end_draughts(book, floating)
    if aft is not None and forward is not None:
        if book.result.vessel.marks.are_at_perpendiculars:
            facts = {"draught_aft": aft, **facts, "draught_forward": forward}
        else:
            facts = {
                "aft_mark": aft,
                "forward_mark": forward,
                "trim_by_marks": aft - forward,
                **facts,
            }
        facts["trim"] = floating.trim
    printed = {key: book.length(value) for key, value in facts.items()}
    if freeboards := floating.freeboards:
        heights = {
            "least_freeboard": freeboards.least,
            "freeboard": freeboards.amidships,
            "bow_height": freeboards.bow_height,
        }
        printed |= {key: rounded_down(book, height) for key, height in heights.items()}
    return printed


def _stability(book: Book, floating: Floating, greatest_kg: str) -> dict[str, str]:
    return {
        "km": book.length(floating.km),
        "kg": book.length(floating.kg),
        "correction": book.length(floating.free_surface_correction),
        "fluid_kg": book.length(floating.fluid_kg),
        "greatest_kg": greatest_kg,
        "gm": rounded_down(book, floating.gm),
        "list": book.words.figure(floating.list, 1),
        "deck_edge": book.angle(floating.deck_edge_angle),
        "downflooding": book.angle(floating.flooding_angle),
    }


def levers_table(book: Book, full: FullCheck, floating: Floating) -> Table:
    """From KN to GZ, as loaded and iced, and then the weakest GZ under each other hazard."""
    words = book.words
    rows = []
    stressed = []

    def line(name: str, heels: Sequence[float], levers: Sequence[float]) -> None:
        by_heel = dict(zip(heels, levers, strict=True))
        rows.append([name, *(book.length(by_heel.get(heel)) for heel in TABULATED_HEELS.tolist())])

    for state in (floating, full.iced):
        if state is None or (working := state.lever_working) is None:
            continue
        for key in ("kn", "by_kg", "by_tcg", "by_liquids", "gz"):
            levers = getattr(working, key)
            if key in ("by_tcg", "by_liquids") and not np.round(levers, 3).any():
                continue
            name = words.plain(f"worked.levers.{key}")
            if state is full.iced and key in ("kn", "gz"):
                name = words.plain("worked.levers.iced", name=name)
            line(name, working.heels, levers)
        stressed.append(bold(0, len(rows)))
    for name, curve in full.hazards.items():
        if name != _ICING:
            line(words.plain(f"conditions.hazards.{name}"), curve.heels, curve.gz)
    side = words.plain(f"side.{floating.side}")
    headings = [
        words.markup("worked.levers.heel", side=side),
        *(f"{heel:g}" for heel in TABULATED_HEELS),
    ]
    narrow = "FONTSIZE", (0, 1), (-1, -1), 0.92 * style().type["small"]
    shares = [2.5] + [1.0] * len(TABULATED_HEELS)
    commands = [*stressed, *padding(1, 0.7), narrow, ("NOSPLIT", *EVERYWHERE)]
    return close_table(headings, rows, book.width, shares, commands=commands)
