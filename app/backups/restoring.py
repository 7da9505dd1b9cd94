"""Restores a backup. All the work is done on a copy, which takes the database's place only once it is ready."""

import sqlite3
from contextlib import closing
from datetime import UTC, datetime
from itertools import count
from pathlib import Path
from typing import NamedTuple

from flask import Flask

from app.backups import archive, carry_over, durable, taking
from app.backups.archive import Manifest
from app.rules import times
from app.store import clock, database, epoch, in_use, restores, scratch, soundness, upgrade
from app.store.location import DATABASE_NAME

# A journal left beside the restored database would be played into it.
_JOURNALS = [f"{DATABASE_NAME}{ending}" for ending in ("-journal", "-wal", "-shm")]


class Restored(NamedTuple):
    taken: str
    carried_over: bool
    set_aside: Path | None


def restore(file: Path, folder: Path) -> Restored:
    """`file` may also be a bare database: the copy made before an upgrade, or one that a restore set aside."""
    taking.require_sqlite()
    bare = _is_database(file)
    manifest = _check_database(file) if bare else archive.check(file)
    if not upgrade.knows(manifest.schema):
        raise archive.newer(file)
    with in_use.alone(folder), scratch.folder(folder) as staged:
        if bare:
            _copy_database(file, staged / DATABASE_NAME)
        else:
            archive.unpack(file, manifest, staged)
        if faults := soundness.file_faults(staged / DATABASE_NAME):
            raise archive.damaged(file, faults[0])
        carried_over = _prepare(staged, manifest.taken, carry_over.read(folder / DATABASE_NAME))
        return Restored(manifest.taken, carried_over, _swap(staged, folder))


def _is_database(file: Path) -> bool:
    with file.open("rb") as opened:
        return opened.read(16) == b"SQLite format 3\0"


def _check_database(file: Path) -> Manifest:
    taken = times.stamp(datetime.fromtimestamp(file.stat().st_mtime, UTC))
    if faults := soundness.file_faults(file):
        raise archive.damaged(file, faults[0])
    try:
        with closing(sqlite3.connect(file)) as connection:
            connection.execute("SELECT last_seq, seq FROM logs, entries LIMIT 1")
        return Manifest(archive.FORMAT, archive.VERSION, taken, taking.schema_of(file), {})
    except sqlite3.OperationalError:
        raise archive.foreign(file) from None


def _copy_database(file: Path, target: Path) -> None:
    target.touch(mode=0o600)
    with closing(sqlite3.connect(file)) as source, closing(sqlite3.connect(target)) as copy:
        source.backup(copy)


def _prepare(staged: Path, taken: str, shut_out: carry_over.ShutOut | None) -> bool:
    app = Flask(__name__)
    database.connect(app, staged)
    with app.app_context():
        try:
            upgrade.upgrade(None)
            with database.writing() as connection:
                carried_over = shut_out is not None and carry_over.apply(connection, shut_out)
                epoch.renew(connection)
                restores.note(connection, taken, carried_over)
        finally:
            database.db.engine.dispose()
    return carried_over


def _swap(staged: Path, folder: Path) -> Path | None:
    """A backup with no certificates leaves the present ones, which phones may trust by now."""
    coming = [name for name in ("tls", DATABASE_NAME) if (staged / name).exists()]
    for file in [staged / DATABASE_NAME, *staged.glob("tls/*")]:
        durable.flush(file)
    going = [name for name in (*coming, *_JOURNALS) if (folder / name).exists()]
    aside = _new_folder(folder) if going else None
    for name in going:
        durable.move(folder / name, Path(str(aside), name))
    for name in coming:
        durable.move(staged / name, folder / name)
    return aside


def _new_folder(folder: Path) -> Path:
    name = f"replaced-{clock.now()[:19].replace(':', '')}Z"
    names = (folder / (f"{name}-{attempt}" if attempt > 1 else name) for attempt in count(1))
    made = next(path for path in names if not path.exists())
    made.mkdir(mode=0o700)
    return made
