"""What is shown of builds that may fail, as they end."""

import sys
from collections.abc import Sequence
from contextlib import closing

import click

from booklet.basics.errors import printable
from booklet.basics.parallel import usable_cores
from booklet.cli import schemas
from booklet.cli.building.attempt import Outcome, attempt
from booklet.cli.building.jobs import Job
from booklet.cli.building.workers import outcomes
from booklet.cli.running import note, print_json, show_in, spinner


def build_one(job: Job, as_json: bool) -> Outcome:
    from booklet.cli.printing.build import show_built

    with spinner() as progress:
        outcome = attempt(job, progress)
    if outcome.built is not None:
        show_in(outcome.units, outcome.built, as_json, show_built, schemas.build)
    _remarks(outcome)
    return outcome


def build_many(jobs: Sequence[Job], workers: int | None, as_json: bool) -> list[Outcome]:
    done: dict[Job, Outcome] = {}
    doing: dict[Job, str] = {}

    def progress(job: Job, text: str) -> None:
        doing[job] = text
        if update:
            lines = (f"  {one.vessel}: {step}" for one, step in doing.items() if one not in done)
            update("\n".join([f"{len(done)} of {len(jobs)} done", *lines]))

    with (
        spinner() as update,
        closing(outcomes(jobs, workers or usable_cores(), progress)) as ending,
    ):
        for outcome in ending:
            done[outcome.job] = outcome
            progress(outcome.job, "")
            line = f"[{len(done)}/{len(jobs)}] {outcome.job.vessel}: {_summary(outcome)}"
            click.echo(printable(line), sys.stderr)
            _remarks(outcome)
    ordered = [done[job] for job in jobs]
    if as_json:
        print_json(schemas.build_of_several(ordered))
    else:
        _as_table(ordered)
    return ordered


def _summary(outcome: Outcome) -> str:
    if outcome.built is None:
        return "NOT BUILT"
    return "built" if outcome.built.passes else "built, but a condition FAILS"


def _remarks(outcome: Outcome) -> None:
    if outcome.built is None:
        click.echo(outcome.error, sys.stderr)
        return
    for text in (*outcome.notes, *outcome.built.warnings):
        note(text)


def _as_table(ordered: list[Outcome]) -> None:
    from booklet.cli.terminal import table

    rows = (
        [str(one.job.vessel), _summary(one), str(one.job.folder) if one.built else "-"]
        for one in ordered
    )
    table(["Vessel", "Outcome", "Papers"], rows, left=range(3))
