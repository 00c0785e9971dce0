"""Results as tables on a terminal."""

from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import groupby
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from booklet.afloat.hydrostatics import Hydrostatics
from booklet.afloat.levers import CrossCurves, GzCurve
from booklet.api import Built
from booklet.limiting.model import LimitRow
from booklet.results.model import LoadingCheck
from booklet.rounding import round_down, round_up

_VERDICT_STYLES = {"SAFE": "bold green", "CAUTION": "bold yellow", "UNSAFE": "bold red"}


def _say(text: str | Text) -> None:
    Console(highlight=False, markup=False, emoji=False, soft_wrap=True).print(text)


def _table(
    headings: Sequence[str], rows: Iterable[Sequence[str]], left: Collection[int] = ()
) -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
    for column, heading in enumerate(headings):
        table.add_column(Text(heading), justify="left" if column in left else "right", no_wrap=True)
    for row in rows:
        table.add_row(*(Text(cell, _VERDICT_STYLES.get(cell, "")) for cell in row))
    # A figure is never cut short to fit a narrow terminal.
    Console(width=10_000).print(table)


def _figure(value: float | None, decimals: int = 3, way: Callable[..., float] = round) -> str:
    return "-" if value is None else f"{way(value, decimals):z.{decimals}f}"


def _hydrostatics(rows: list[Hydrostatics]) -> None:
    columns = {
        "draught": "Draught\nm",
        "displacement": "Displ.\nt",
        "lcb": "LCB\nm",
        "kb": "KB\nm",
        "km": "KM\nm",
        "kml": "KML\nm",
        "lcf": "LCF\nm",
        "tpc": "TPC\nt/cm",
        "mct": "MCT\nt·m/cm",
    }
    _table(
        list(columns.values()), ([_figure(getattr(row, key)) for key in columns] for row in rows)
    )


def _gz(curve: GzCurve) -> None:
    rows = zip(curve.heels, curve.gz, curve.trim, strict=True)
    _table(["Heel °", "GZ m", "Trim m"], ([f"{h:g}", _figure(gz), _figure(t)] for h, gz, t in rows))
    _say(f"\nGM {curve.gm:.3f} m")
    if curve.deck_edge_angle is not None:
        _say(f"The deck edge goes under at {_figure(curve.deck_edge_angle, 1, round_down)}°")
    if curve.flooding_angle is None:
        _say("No opening goes under")
    else:
        _say(f"{curve.flooding_opening} floods at {_figure(curve.flooding_angle, 1, round_down)}°")


def _cross_curves(curves: CrossCurves) -> None:
    held = curves.fixed_trim
    _say("KN in metres, " + ("free to trim" if held is None else f"with trim held at {held:g} m"))
    _table(
        ["Displ. t", *(f"{heel:g}°" for heel in curves.heels)],
        (
            [f"{mass:g}", *map(_figure, levers)]
            for mass, levers in zip(curves.displacements, curves.kn, strict=True)
        ),
    )


def _limits(rows: list[LimitRow]) -> None:
    headings = ["Displ.\nt", "Draught\nm", "KG\nlimit", "Free\nsurf.", "Toler-\nance", "KG\nsafe"]
    _table(
        [*headings, "GM\nsafe", "Moment\nsafe", "Governing\ncriterion"],
        (
            [
                _figure(row.displacement, 2),
                _figure(row.draught),
                _figure(row.kg_limit, 3, round_down),
                _figure(row.free_surface_allowance, 3, round_up),
                _figure(row.tolerance, 3, round_up),
                _figure(row.kg_safe, 3, round_down),
                _figure(row.gm_safe, 3, round_up),
                _figure(row.moment_safe, 1, round_down),
                _short(row.governing),
            ]
            for row in rows
        ),
        left=[8],
    )
    _why_none(rows)


def _by_criterion(rows: list[LimitRow]) -> None:
    _say("The highest KG under each criterion, in metres; * governs")
    _table(
        ["Displ. t", *map(_short, rows[0].by_criterion), "At trim"],
        (
            [
                _figure(row.displacement, 2),
                *(
                    "*" * (name == row.governing) + _figure(top, 3, round_down)
                    for name, top in row.by_criterion.items()
                ),
                _figure(row.governing_trim, 2),
            ]
            for row in rows
        ),
    )
    _why_none(rows)


def _short(criterion: str) -> str:
    return criterion.split("/")[-1]


def _why_none(rows: list[LimitRow]) -> None:
    for failing, run in groupby(rows, lambda row: row.kg_limit is None):
        if failing:
            first, *rest = run
            span = f"From {first.displacement:.2f} to {rest[-1].displacement:.2f}" if rest else ""
            _say(f"\n{span or f'At {first.displacement:.2f}'} t no KG passes: {first.reason}.")


def _checks(checks: list[LoadingCheck]) -> None:
    from booklet.documents.wording import english

    for check in checks:
        sheet, full = check.sheet, check.full
        why = english().plain(f"reason.{sheet.reason}")
        verdict = (sheet.verdict, _VERDICT_STYLES[sheet.verdict])
        _say(Text.assemble(f"{check.name}: ", verdict, f" by the loading sheet ({why})"))
        figures = f"Displacement {sheet.displacement:.2f} t, KG {sheet.kg:.3f} m"
        if sheet.kg_with_list > sheet.kg + 5e-4:
            figures += f" ({sheet.kg_with_list:.3f} m allowing for list)"
        if sheet.kg_safe is not None:
            figures += f", SAFE up to {_figure(sheet.kg_safe, 3, round_down)} m"
        _say(figures)
        _say(f"The full calculation {'passes' if full.passes else 'FAILS'}.")
        if (afloat := full.floating) is None:
            _say("She sinks, or finds no equilibrium.\n")
            continue
        _say(
            f"Draught {afloat.draught:.2f} m, trim {afloat.trim:z.2f} m, "
            f"list {_figure(afloat.list, 1)}°, GM {afloat.gm:.3f} m\n"
        )
        if full.submerges_load_line:
            _say("At this trim her load line is under water.\n")
        _table(
            ["Criterion", "Required", "Attained", "Unit", ""],
            (
                [
                    name,
                    f"{one.required:g}",
                    _figure(one.attained, 4, round_down),
                    one.unit,
                    "passes" if one.passes else "FAILS",
                ]
                for name, one in full.criteria.items()
            ),
            left=[0, 3, 4],
        )
        _say("")


def _built(built: Built) -> None:
    _table(
        ["Condition", "Displ. t", "KG m", "Safe KG", "Sheet", "Full"],
        (
            [
                check.name,
                _figure(check.sheet.displacement, 2),
                _figure(check.sheet.kg_with_list),
                _figure(check.sheet.kg_safe, 3, round_down),
                check.sheet.verdict,
                "passes" if check.full.passes else "FAILS",
            ]
            for check in built.conditions
        ),
        left=[0, 4, 5],
    )
    _say("")
    for path in built.files:
        _say(f"Wrote {path}")


LAYOUTS: dict[str, Callable[[Any], None]] = {
    "hydrostatics": _hydrostatics,
    "gz": _gz,
    "cross_curves": _cross_curves,
    "limits": _limits,
    "by_criterion": _by_criterion,
    "checks": _checks,
    "built": _built,
}
