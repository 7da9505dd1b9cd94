"""`muster verify`: rebuilds every record from the log, and compares."""

from collections import Counter

import click

from app.cli.opening import explained, opened, require_data
from app.rules.engine.validation import DIRECTORY, PRACTICE_DIRECTORY, ROSTER
from app.store import incidents
from app.store.database import reading, writing
from app.store.location import DATABASE_NAME, data_folder, uses_sqlite
from app.store.upkeep import damage, integrity, refold, unreadable_rows

_NAMED = 50
_RESTORE = "Restore a backup with `muster restore FILE`; phones will send their entries again."


@click.command()
@click.option("--mend", is_flag=True, help="Store the rebuilt records, and have phones pull them.")
def verify(mend: bool) -> None:
    """Rebuild every record from the log, and compare. The server may be running."""
    with explained():
        require_data()
    tally: Counter[str] = Counter()
    with opened():
        if uses_sqlite() and (faults := integrity.live_file_faults(data_folder() / DATABASE_NAME)):
            damage.note(data_folder())
            raise click.ClickException("\n  ".join(["The database's file is damaged:", *faults]) + f"\n{_RESTORE}")
        if missing := integrity.missing_tables():
            raise click.ClickException(f"The database has lost tables: {', '.join(missing)}. {_RESTORE}")
        permanent = {ROSTER: "The roster", DIRECTORY: "The directory", PRACTICE_DIRECTORY: "The practice directory"}
        for log, name in (permanent | {each.id: each.name for each in incidents.newest_first()}).items():
            _verify_log(log, name, mend, tally)
        other_rows = unreadable_rows.outside_the_log()
    if tally["records"] > _NAMED:
        click.echo(f"And {tally['records'] - _NAMED:,} more.")
    if tally["mended"]:
        click.echo(f"Records mended: {tally['mended']:,}. Phones pull them at their next sync.")
    if tally["beyond mending"]:
        raise click.ClickException(f"The log itself is damaged. {_RESTORE}")
    if other_rows:
        raise click.ClickException(f"The database has {other_rows}. {_RESTORE}")
    if tally["records"] and not mend:
        advice = "`muster verify --mend` stores the rebuilt ones."
        raise click.ClickException(f"Records that differ from the log: {tally['records']:,}. {advice}")
    damage.forget(data_folder())
    click.echo(f"Every record matches the log. Entries checked: {tally['entries']:,}.")


def _verify_log(log: str, name: str, mend: bool, tally: Counter[str]) -> None:
    entries, fault = integrity.numbering(log)
    tally["entries"] += entries
    if fault:
        tally["beyond mending"] += 1
        click.echo(f"{name}: {fault}.")
    for page in refold.differences(log, reading):
        for each in page:
            tally.update({"records": 1, "beyond mending": not each.mendable})
            if tally["records"] <= _NAMED:
                click.echo(f"{name}, {_called(each)}: {each.what}.")
        # Where entries are lost, the stored records are all that is left of them.
        if mend and not fault:
            with writing() as connection:
                refold.mend(connection, log, [each.subject for each in page])
            tally["mended"] += sum(each.mendable for each in page)


def _called(difference: refold.Difference) -> str:
    fields = dict(difference.rebuilt[1]).get("fields") if difference.rebuilt else None
    name = fields.get("name") if isinstance(fields, dict) else None
    return f"{name} ({difference.subject})" if name else difference.subject
