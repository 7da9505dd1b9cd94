"""`muster backup`, `muster restore` and `muster start-afresh`."""

from pathlib import Path

import click

from app.backups import restoring, taking
from app.cli.opening import explained, opened, require_data
from app.rules.core import times
from app.store import disk, incidents, records
from app.store.location import DATABASE_NAME, data_folder, described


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
    click.echo("\n".join(listed) or "  It holds no incident.")
    if done.set_aside:
        click.echo(f"What was there before is kept in {done.set_aside}")
    click.echo("Anything done at the desk after the backup is gone: entries, imports, roster, accounts and invites.")
    if done.carried_over:
        click.echo("Phones that were revoked or signed out, and invites that were withdrawn, stay so.")
    else:
        click.echo("Revoke again any phone, and withdraw again any invite, that was shut out after the backup.")
    click.echo("Now start the server. Each phone sends its entries again at its next sync.")


@click.command("start-afresh")
def start_afresh() -> None:
    """Begin again with no data, where the database is lost and no backup is wanted."""
    with explained():
        set_aside = restoring.start_afresh(data_folder())
    click.echo(f"Made an empty database in {described(data_folder())}. The backups are as they were.")
    if set_aside:
        click.echo(f"What was left of the old one is kept in {set_aside}")
    click.echo("Phones must join again, and tags that were printed before will be flagged.")


def _local(at: str) -> str:
    return times.show(at, incidents.local_zone(), "%Y-%m-%d %H:%M:%S %Z")
