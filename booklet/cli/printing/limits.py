"""Limits, checked loadings and an audit on a terminal."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from rich.text import Text

from booklet.basics.rounding import round_down, round_up
from booklet.basics.units import Units
from booklet.cli.terminal import VERDICT_STYLES, figure, say, table
from booklet.documents.words.load_table import permission_text
from booklet.documents.words.pencil import pencil_cause
from booklet.documents.words.restrictions import cause_text
from booklet.documents.words.wording import english
from booklet.limiting.model import LimitRow
from booklet.loading.damage import DamageResult
from booklet.model.load import PAYLOAD, Load

if TYPE_CHECKING:
    from booklet.results.model import LoadingCheck


def show_limits(rows: list[LimitRow], units: Units) -> None:
    headings = [
        f"Displ.\n{units.mass}",
        f"Draught\n{units.length}",
        "KG\nlimit",
        "Free\nsurf.",
        "Toler-\nance",
        "KG\nsafe",
    ]
    table(
        [*headings, "GM\nsafe", "Moment\nsafe", "Governing\ncriterion"],
        (
            [
                figure(row.displacement, 2),
                figure(row.draught),
                figure(row.kg_limit, 3, round_down),
                figure(row.free_surface_allowance, 3, round_up),
                figure(row.tolerance, 3, round_up),
                figure(row.kg_safe, 3, round_down),
                figure(row.gm_safe, 3, round_up),
                figure(row.moment_safe, 1, round_down),
                row.governing,
            ]
            for row in rows
        ),
        left=[8],
    )
    _why_none(rows, units)


def show_by_criterion(rows: list[LimitRow], units: Units) -> None:
    say(f"The highest KG under each criterion, in {units.length}; * governs")
    for rules, group in groupby(rows[0].by_criterion, lambda name: name.rpartition("/")[0]):
        names = list(group)
        say(f"\n{rules}")
        table(
            [f"Displ. {units.mass}", *(name.rpartition("/")[2] for name in names)],
            (
                [
                    figure(row.displacement, 2),
                    *(
                        "*" * (name == row.governing)
                        + figure(row.by_criterion[name], 3, round_down)
                        for name in names
                    ),
                ]
                for row in rows
            ),
        )
    _why_none(rows, units)


def _why_none(rows: list[LimitRow], units: Units) -> None:
    for failing, run in groupby(rows, lambda row: row.kg_limit is None):
        if failing:
            first, *rest = run
            span = f"At {first.displacement:.2f}"
            if rest:
                span = f"From {first.displacement:.2f} to {rest[-1].displacement:.2f}"
            say(f"\n{span} {units.mass} no KG passes: {first.reason}.")


def show_checks(checks: list[LoadingCheck], units: Units) -> None:
    for check in checks:
        full = check.full
        say(f"{check.name}, in the mode {check.mode}")
        _show_workbook(check, units)
        _show_load_table(check, units)
        _show_pencil(check, units)
        say(f"The full calculation {'passes' if full.passes else 'FAILS'}.")
        if (floating := full.floating) is None:
            say("She sinks, finds no equilibrium, or is outside her tables.\n")
            continue
        say(
            f"Draught {floating.draught:.2f} {units.length}, "
            f"trim {floating.trim:z.2f} {units.length}, "
            f"list {figure(floating.list, 1)}°, GM {floating.gm:.3f} {units.length}\n"
        )
        if full.submerges_load_line:
            say("At this trim her load line is under water.\n")
        table(
            ["Criterion", "Required", "Attained", "Unit", ""],
            (
                [
                    name,
                    "-"
                    if one.required is None
                    else f"{'<' if one.is_maximum else '>'}= {one.required:.4g}",
                    figure(one.attained, 4, round_up if one.is_maximum else round_down),
                    one.unit,
                    "passes" if one.passes else "FAILS",
                ]
                for name, one in full.criteria.items()
            ),
            left=[0, 3, 4],
        )
        if full.damage:
            say("")
            _show_damage(full.damage, units)
        say("")


def _show_damage(cases: Sequence[DamageResult], units: Units) -> None:
    def row(case: DamageResult) -> list[str]:
        water = case.final.waterline
        figures = ["-"] * 3
        if water:
            ends = water.draught_aft, water.draught_forward
            figures = [*(figure(end, 2) for end in ends), figure(water.heel, 1)]
        stages = (case.final, *case.stages)
        failed = (part.title for one in stages for part in one.result.parts if not part.passes)
        why = "; ".join(dict.fromkeys(failed)) if water else f"it {case.final.outcome}"
        return [case.name, *figures, "passes" if case.passes else f"FAILS: {why}"]

    draughts = f"Aft {units.length}", f"Forward {units.length}"
    table(["Flooded", *draughts, "Heel °", ""], map(row, cases), left=[0, 4])


def _show_workbook(check: LoadingCheck, units: Units) -> None:
    worksheet = check.worksheet
    sheet = check.sheet
    for label, result in (("now", sheet), ("for the rest of the voyage", check.arrival)):
        why = cause_text(english(units), result.cause, worksheet.items, worksheet.printed_list)
        verdict = result.verdict, VERDICT_STYLES[result.verdict]
        say(Text.assemble(verdict, f" by the workbook {label} ({why})"))
    figures = (
        f"Displacement {sheet.displacement:.2f} {units.mass}, KG {sheet.kg:.3f} {units.length}"
    )
    if abs(sheet.kg_with_list - sheet.kg) > 5e-4:
        # It is the lower where the limit allows for slack tanks that this loading does not have.
        figures += f" ({sheet.kg_with_list:.3f} {units.length} to hold against the limit)"
    if sheet.kg_safe is not None:
        figures += f", SAFE up to {figure(sheet.kg_safe, 3, round_down)} {units.length}"
    say(figures + (f", by {sheet.governing}" if sheet.governing else ""))
    if sheet.aft_mark is not None:
        marks = (figure(mark, 2) for mark in (sheet.aft_mark, sheet.forward_mark))
        say(
            "The marks should read {} {unit} aft and {} {unit} forward".format(
                *marks, unit=units.length
            )
        )
    rooms = [
        f"{item.name} {_room(item, check.room[item.name], units)}"
        for item in worksheet.items
        if item.kind in PAYLOAD and check.room[item.name]
    ]
    if rooms:
        say(f"Room for any one of: {'; '.join(rooms)}")


def _show_load_table(check: LoadingCheck, units: Units) -> None:
    permission = check.load_table
    why = permission_text(english(units), permission, check.worksheet)
    verdict = permission.verdict, VERDICT_STYLES[permission.verdict]
    say(Text.assemble(verdict, f" by the load table ({why})"))


def _show_pencil(check: LoadingCheck, units: Units) -> None:
    pencil = check.pencil
    why = pencil_cause(english(units), pencil.cause, check.worksheet)
    verdict = pencil.verdict, VERDICT_STYLES[pencil.verdict]
    say(Text.assemble(verdict, f" by the pencil sheet now ({why})"))
    if pencil.voyage_verdict != pencil.verdict:
        why = pencil_cause(english(units), pencil.arrival.cause, check.worksheet)
        verdict = pencil.voyage_verdict, VERDICT_STYLES[pencil.voyage_verdict]
        say(Text.assemble(verdict, f" by the pencil sheet on arrival ({why})"))


def _room(item: Load, mass: float, units: Units) -> str:
    if item.counted_in:
        return f"{round_down(mass / item.counted_in.mass + 1e-6, 0):g} {item.counted_in.name}"
    return f"{figure(mass, 2, round_down)} {units.mass}"
