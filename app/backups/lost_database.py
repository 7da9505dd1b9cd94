"""Notices that a data folder's database is gone, so that an empty one never passes for the incident."""

import shlex
import sqlite3
import time
from contextlib import closing, suppress
from pathlib import Path

from sqlalchemy import inspect

from app.backups import status
from app.rules.core.errors import RefusedError
from app.store import database
from app.store.location import DATABASE_NAME, described, uses_sqlite

# An empty file, left in a folder once it has had a SQLite database.
_USED = "used"
# What shows the same of a folder that an earlier version used.
_SIGNS_OF_USE = (_USED, "backups/*.backup", "backups/*.sqlite3", "backups.json", "replaced-*")
# Every version's database has these.
_FIRST_TABLES = frozenset({"alembic_version", "logs", "entries", "records", "incidents", "secrets"})
MISSING, EMPTY = "is missing", "is empty"


def note_use(folder: Path) -> None:
    """Marks the folder as one that has had a database."""
    # A full disk must not keep the server from starting.
    with suppress(OSError):
        if uses_sqlite() and not (folder / _USED).exists():
            (folder / _USED).touch(mode=0o600)


def check(folder: Path) -> None:
    """Refuses a folder that has been used, if its database is missing, empty or without its tables."""
    # First, since another process may be giving a new folder its database, and marks it only afterwards.
    was_used = _was_used(folder)
    fault = what_is_wrong(folder)
    if not fault or (fault in (MISSING, EMPTY) and not was_used):
        return
    where = str(folder / DATABASE_NAME) if uses_sqlite() else described(folder)
    lines = [f"Muster has stopped, because {where} {fault}, though this data folder has been used."]
    newest = _newest_backup(folder)
    if newest:
        lines += ["To go back to its newest backup, run:", f"  muster restore {shlex.quote(str(newest))}"]
    else:
        lines += ["There is no backup in this folder. If you have one elsewhere, run:", "  muster restore FILE"]
    lines += ["To begin again with no incidents, accounts or keys, run:", "  muster start-afresh"]
    raise RefusedError("\n".join(lines))


def what_is_wrong(folder: Path) -> str:
    """Says how the database is lost, in words that follow its name. Empty if it has its tables."""
    if uses_sqlite() and not (folder / DATABASE_NAME).exists():
        return MISSING
    names = _table_names(folder)
    if not names:
        return EMPTY
    if not names >= _FIRST_TABLES:
        return f"has lost tables ({', '.join(sorted(_FIRST_TABLES - names))})"
    return ""


def _table_names(folder: Path) -> set[str]:
    if not uses_sqlite():
        with database.connected(folder), database.reading() as connection:
            # The database may hold another program's tables too.
            return set(inspect(connection).get_table_names()) & _FIRST_TABLES
    file = folder / DATABASE_NAME
    # Opening an empty file would delete the journal beside it, which may be all that is left.
    if file.stat().st_size == 0:
        return set()
    with closing(sqlite3.connect(file, timeout=database.BUSY_SECONDS)) as connection:
        return {name for (name,) in connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'")}


def _was_used(folder: Path) -> bool:
    return any(next(folder.glob(pattern), None) for pattern in _SIGNS_OF_USE)


def _newest_backup(folder: Path) -> Path | None:
    """Returns the newest regular backup, or else the newest copy that was made before an upgrade."""
    # The note of the last one holds whatever the clock has done.
    [place] = status.read(status.Schedule(folder.resolve(), None, 0))
    if place.taken:
        for file in folder.glob(f"backups/*-{place.taken[:23].replace(':', '')}Z.backup"):
            return file
    now = time.time()
    for pattern in ("backups/*.backup", "backups/*.sqlite3"):
        written = {file: file.stat().st_mtime for file in folder.glob(pattern)}
        if written:
            return max(written, key=lambda file: (written[file] <= now, written[file], file.name))
    return None
