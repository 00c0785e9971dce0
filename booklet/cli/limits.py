"""The commands that apply the vessel's rules: `limits`, `check` and `audit`."""

import sys
from pathlib import Path
from typing import Any

import click

import booklet
from booklet.cli import options, schemas
from booklet.cli.running import FAILS_CHECK, judging, note, show, spinner


@click.command()
@options.vessel_argument
@click.option("--by-criterion", is_flag=True, help="Show the highest KG under each criterion.")
@options.mode_option
@options.json_option
def limits(vessel: Path, by_criterion: bool, mode: str | None, as_json: bool) -> None:
    """The limiting KG, GM and deadweight moment, with their bands.

    \b
    Example:
      booklet limits boat/vessel.toml --by-criterion
    """
    from booklet.cli.printing.limits import show_by_criterion, show_limits

    with judging(vessel) as loaded, spinner() as progress:
        rows = booklet.limits(loaded, mode=mode, progress=progress)
    show(loaded, rows, as_json, show_by_criterion if by_criterion else show_limits, schemas.limits)


@click.command()
@options.vessel_argument
@click.argument("loadings", metavar="LOADING...", type=options.PATH, nargs=-1, required=True)
@options.mode_option
@options.json_option
def check(vessel: Path, loadings: tuple[Path, ...], mode: str | None, as_json: bool) -> None:
    """Judge loadings by the sheet and by the full calculation.

    A loading is a CSV file with the columns item,amount, or a filled loading-sheet.xlsx. An amount
    is a weight, a share such as 50%, or a reading or count such as 150 cm or 200 boxes. The exit
    status is 1 unless every loading is SAFE and passes.

    \b
    Example:
      booklet check boat/vessel.toml boat/loading.csv
    """
    from booklet.cli.printing.limits import show_checks

    with judging(vessel) as loaded, spinner() as progress:
        checks = booklet.check(loaded, loadings, mode=mode, working=as_json, progress=progress)
    show(loaded, checks, as_json, show_checks, schemas.check)
    for one in checks:
        for text in one.notes:
            note(text)
    sound = all(one.sheet.verdict == "SAFE" and one.full.passes for one in checks)
    sys.exit(0 if sound else FAILS_CHECK)


@click.command()
@options.vessel_argument
@click.option("--loadings", default=2000, show_default=True, help="How many, in each mode.")
@click.option("--seed", default=0, show_default=True, help="Another gives other loadings.")
@click.option("--mode", help="One of her modes. Default: all.")
@options.json_option
def audit(vessel: Path, as_json: bool, **choices: Any) -> None:
    """Try to make a printed page say SAFE of a loading that fails.

    Each method is followed as a master would follow it, near the limit and through whole voyages.
    Each method's share of the attainable deck load is shown, and what each allowance costs.
    The exit status is 1 if a false SAFE is found, or if no loading was SAFE, so that nothing was
    shown.

    \b
    Example:
      booklet audit boat/vessel.toml --loadings 300
    """
    from booklet.cli.printing.audit import show_audit

    with judging(vessel) as loaded, spinner() as progress:
        found = booklet.audit(loaded, progress=progress, **choices)
    show(loaded, found, as_json, show_audit, schemas.audit)
    sys.exit(FAILS_CHECK if found.false_safe or not found.conclusive else 0)
