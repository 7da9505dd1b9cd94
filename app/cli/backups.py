"""`muster backup`, `muster restore` and `muster start-afresh`."""

from pathlib import Path

import click

from app.backups import restoring, taking
from app.cli.opening import explained, opened, require_data
from app.rules.core import times
from app.store import disk, incidents, records
from app.store.location import DATABASE_NAME, data_folder, described
from app.store.upkeep import losses
from app.store.upkeep.losses import Losses, LostEntry

_MOST_LISTED = 50
_NOT_LISTED = "What was lost cannot be listed, because there is no readable copy here of the database as it was."
_ASK = "Ask whether anyone was reported missing after the backup, and start a new roll call."


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def backup(file: Path) -> None:
    """Write everything to one file, keys included. The server may be running."""
    folder, target = data_folder(), file.resolve()
    with explained():
        require_data()
    is_data = target.parent == folder / "tls" or (target.parent == folder and target.name.startswith(DATABASE_NAME))
    if is_data or (target.exists() and not target.is_file()):
        raise click.ClickException(f"A backup must not take the place of {file}. Give it another name.")
    with opened():
        manifest = taking.take(folder, target)
    click.echo(f"Backed up everything as of {_local(manifest.taken)}. The file holds the keys, so keep it safe.")
    click.echo(f"Wrote and checked {file} ({disk.size_words(target.stat().st_size)})")


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
def restore(file: Path) -> None:
    """Go back to a backup, setting the present data aside. Stop every server first."""
    with explained():
        done = restoring.restore(file, data_folder())
    click.echo(f"Restored the backup of {_local(done.taken)} into {described(data_folder())}")
    with opened():
        listed = [f"  {each.name}: {records.version(each.id):,} entries" for each in incidents.newest_first()]
        lost = losses.of_latest_restore()
        carried_lines = [_carried_line(entry, lost) for entry in lost.carried] if lost else []
        lost_lines = _lost_lines(lost) if lost else [_NOT_LISTED, _ASK]
    click.echo("\n".join(listed) or "  It holds no incident.")
    if done.set_aside:
        click.echo(f"What was there before is kept in {done.set_aside}")
    click.echo("What was done at the desk after the backup is gone: entries, imports, roster, accounts and invites.")
    click.echo("\n".join(carried_lines), nl=bool(carried_lines))
    click.echo("\n".join(lost_lines))
    if done.carried_over:
        click.echo("Phones that were revoked or signed out, and invites that were withdrawn, stay so.")
    else:
        click.echo("Revoke again any phone, and withdraw again any invite, that was shut out after the backup.")
    click.echo("Now start the server. Each phone sends its entries again at its next sync.")
    if done.fault:
        click.echo(f"What was restored is damaged ({done.fault}). Run `muster verify`, or restore an earlier backup.")


@click.command("start-afresh")
def start_afresh() -> None:
    """Begin again with no data, where the database is lost and no backup is wanted."""
    with explained():
        set_aside = restoring.start_afresh(data_folder())
    click.echo(f"Made an empty database in {described(data_folder())}. The backups are as they were.")
    if set_aside:
        click.echo(f"What was left of the old one is kept in {set_aside}")
    click.echo("Phones must join again, and tags that were printed before will be flagged.")


def _lost_lines(lost: Losses) -> list[str]:
    """Lists what the database that was set aside has, and the restored one lacks."""
    lines = []
    for log, entries in losses.still_lost(lost).items():
        to_enter = sum(entry.is_to_enter for entry in entries)
        lines.append(f"{lost.name_of_log(log)}: entries lost: {len(entries):,}, of which to enter again: {to_enter:,}")
        lines += [_lost_line(entry, lost) for entry in entries[:_MOST_LISTED]]
        if len(entries) > _MOST_LISTED:
            lines.append(f"  And {len(entries) - _MOST_LISTED:,} more. See “Restored from a backup” on the desk.")
    if lost.incidents:
        lines.append(f"Incidents lost, until one of their phones syncs: {', '.join(lost.incidents)}")
    if lost.accounts:
        lines.append(f"Accounts lost: {', '.join(lost.accounts)}")
    if lost.invites:
        lines.append(f"Invites lost: {lost.invites:,}")
    if not lost.complete:
        lines.append("The database that was set aside is damaged, or is another server's, so more may be lost.")
        lines.append(_ASK)
    return lines or ["The database that was set aside had no entry, incident, account or invite that the backup lacks."]


def _lost_line(entry: LostEntry, lost: Losses) -> str:
    return f"  {_local(entry.at)}  {lost.title_of(entry)}, by {entry.by}. {entry.advice}"


def _carried_line(entry: LostEntry, lost: Losses) -> str:
    return f"Carried over: {lost.title_of(entry)}, by {entry.by}, {_local(entry.at)}, at {lost.name_of_log(entry.log)}."


def _local(at: str) -> str:
    return times.show(at, incidents.local_zone(), "%Y-%m-%d %H:%M:%S %Z")
