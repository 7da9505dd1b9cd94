"""`muster import`, and `muster imports` to list and undo them."""

import sys
from dataclasses import replace
from io import TextIOWrapper
from pathlib import Path
from typing import Any, BinaryIO

import click

from app.cli.opening import chosen_incident, opened
from app.importing import running
from app.importing.contents import LIST_OF
from app.importing.headings import EXTRA, LABELS, ON_THE_ROSTER
from app.importing.preview import OUTCOMES, Choices, Preview, prepare
from app.rules.core import times
from app.rules.core.search import plain
from app.rules.engine.validation import ROSTER
from app.sheets.cells import tidy
from app.sheets.grid import FILE_LIMIT
from app.store import imports, incidents

_BY = "Command line"
_REPORT_EVERY = 5000


@click.command("import")
@click.argument("file", type=click.File("rb"))
@click.option("--incident", "incident_id", metavar="ID", help="Without it: the standing roster.")
@click.option("--dry-run", is_flag=True, help="Say what would happen, and add nothing.")
@click.option("--column", "columns", multiple=True, metavar="HEADING=FIELD", help="Such as Cell=contact or F=skip.")
@click.option("--list-of", type=click.Choice(list(LIST_OF)), help="What every row is, if Muster has that wrong.")
@click.option("--afresh", is_flag=True, help="Set aside what was chosen for an earlier list with these headings.")
@click.option("--dates", type=click.Choice(["month", "day"]), help="Which comes first in 3/8/2026.")
@click.option("--sheet", help="The sheet of a workbook to read.")
@click.option("--heading-row", type=click.IntRange(0), metavar="N", help="The row of the headings; 0 for none.")
@click.option("--encoding", help="Of a text file, such as cp1250.")
@click.option("--checked-in", "arrived", is_flag=True, help="Rows with no status have arrived.")
@click.option("--overwrite", is_flag=True, help="Where the list and Muster differ, take the list's word.")
def import_list(file: BinaryIO, incident_id: str | None, dry_run: bool, columns: tuple[str, ...], **said: Any) -> None:
    """Add a list to an incident or to the roster: CSV, TSV, XLSX, XLS, ODS or IROC XML."""
    content = file.read(FILE_LIMIT + 1)
    if isinstance(sys.stdout, TextIOWrapper):
        # Windows writes a redirected report in a code page, which lacks most of the world's names.
        sys.stdout.reconfigure(errors="replace")
    choices = Choices(**{name: value for name, value in said.items() if value is not None})
    with opened():
        incident = chosen_incident(incident_id) if incident_id is not None else None
        if columns:
            choices = replace(choices, targets=_targets(prepare(content, incident, choices), columns))
        before = imports.made_in(incident.id if incident else ROSTER)
        preview = prepare(content, incident, choices)
        counts = _describe(preview, dry_run)
        if counts["left_out"] == len(preview.lines):
            raise click.ClickException("No row could be imported. `--column HEADING=name` says where the names are.")
        if dry_run or not (counts["new"] or counts["changed"]):
            click.echo("This was a dry run: nothing was added." if dry_run else "There was nothing to add.")
            return
        name = tidy(Path(click.format_filename(getattr(file, "name", "a list"))).name)[:100]
        job = imports.begin(imports.receive(preview.log, name, _BY), "importing")
        assert job is not None
        still_true = imports.made_in(preview.log)[1:] == before
        running.carry_out(job, lambda: preview if still_true else prepare(content, incident, choices), _progress)
    click.echo(f"Imported. To take it back: muster imports undo {job.id}")


@click.group("imports")
def past_imports() -> None:
    """List past imports, or undo one."""


@past_imports.command("list")
def list_imports() -> None:
    """Every import, with its id."""
    with opened():
        places = [(each.id, each.name, each.zone) for each in incidents.newest_first()]
        for log, place, zone in [*places, (ROSTER, "the roster", incidents.local_zone())]:
            for job in imports.made_in(log):
                click.echo(f"{job.id}  {times.show(job.started, zone)}  {job.state:9}  {job.name}, into {place}")


@past_imports.command()
@click.argument("import_id", metavar="ID")
def undo(import_id: str) -> None:
    """Take back what an import added and changed."""
    with opened():
        if (found := imports.find(import_id.strip().lower())) is None:
            raise click.ClickException(f"There is no import {import_id!r}. `muster imports list` shows them.")
        if (job := imports.begin(found, "undoing")) is None:
            raise click.ClickException(f"“{found.name}” is still under way, or has been undone already.")
        running.undo(job, _BY, _progress)
        for _, name in imports.report(job)["kept"]:
            click.echo(f"Kept {name}: more has been recorded about it since.")
    click.echo(f"Undid the import of {job.name}.")


def _targets(preview: Preview, said: tuple[str, ...]) -> dict[int, str]:
    allowed = [target for target in LABELS if preview.log != ROSTER or target in ON_THE_ROSTER]
    fields = {plain(spelling): target for target in allowed for spelling in (LABELS[target], target)}
    places = {plain(column.letter): column.place for column in preview.columns}
    places |= {plain(column.heading): column.place for column in preview.columns if column.heading}
    targets = {}
    for heading, _, field in (each.rpartition("=") for each in said):
        if plain(heading) not in places:
            raise click.ClickException(f"There is no column {heading or field!r}. Give --column HEADING=FIELD.")
        if plain(field) not in fields:
            raise click.ClickException(f"There is no field {field!r}. Use one of: {', '.join(allowed)}.")
        targets[places[plain(heading)]] = fields[plain(field)]
    return targets


def _describe(preview: Preview, with_rows: bool) -> dict[str, int]:
    report = preview.report()
    click.echo("\n".join(report["remarks"]))
    for column in preview.columns:
        becomes = "an extra field" if column.target == EXTRA else LABELS[column.target]
        if column.is_spare:
            becomes += ", where a row has no other"
        click.echo(f"  {column.letter:>2}  {column.heading or '(no heading)'} -> {becomes}")
    for line in preview.lines[:20] if with_rows else ():
        if line.outcome != "left_out":
            click.echo(f"Row {line.number}, {OUTCOMES[line.outcome].lower()}: {line.name}")
    for number, name, words in report["rows"]:
        click.echo(f"Row {number}{f' ({name})' if name else ''}: {words}")
    for caution in report["cautions"]:
        click.echo(f"Check: {caution}")
    click.echo(f"This adds {report['adds']}." + (f" People: {report['people']}." if report["people"] else ""))
    counts: dict[str, int] = report["counts"]
    click.echo(", ".join(f"{counts[outcome]:,} {label.lower()}" for outcome, label in OUTCOMES.items()) + ".")
    return counts


def _progress(done: int, total: int) -> None:
    if sys.stderr.isatty():
        click.echo(f"\r{done:,} of {total:,}", err=True, nl=done == total)
    elif done % _REPORT_EVERY == 0:
        click.echo(f"{done:,} of {total:,}", err=True)


COMMANDS: list[click.Command] = [import_list, past_imports]
