"""What a restore took away: the difference from the database that it set aside, kept in a file beside that."""

from functools import lru_cache
from pathlib import Path

from flask import current_app
from msgspec import DecodeError, Struct, json
from sqlalchemy import select

from app.store import entry_rows, tables
from app.store.database import reading
from app.store.upkeep import restores

FILE = "lost.json"


class LostEntry(Struct):
    """Enough for a person to know what to enter again. Its data stays in the database that was set aside."""

    log: str
    id: str
    subject: str
    at: str
    what: str
    by: str
    # It is from a phone that is still in use, which sends it again.
    will_return: bool
    reports_missing: bool


class Losses(Struct):
    # When the restore was made, which tells this file from those of earlier restores.
    restored: str = ""
    # The database that was set aside was this server's own, and all of it could be read.
    complete: bool = False
    # Oldest first.
    entries: list[LostEntry] = []
    # What each log is called, and each subject of those entries, by its id.
    log_names: dict[str, str] = {}
    names: dict[str, str] = {}
    # The names of each.
    incidents: list[str] = []
    accounts: list[str] = []
    invites: int = 0

    def name_of_log(self, log: str) -> str:
        return self.log_names.get(log, "An incident whose name cannot be read")


def keep(losses: Losses, set_aside: Path) -> None:
    (set_aside / FILE).touch(mode=0o600)
    (set_aside / FILE).write_bytes(json.encode(losses))


def of_latest_restore() -> Losses | None:
    """Returns what the latest restore took away; None if there was no restore, or nothing here to compare with."""
    restore = restores.latest()
    if restore is None:
        return None
    for file in sorted(Path(current_app.instance_path).glob(f"replaced-*/{FILE}"), reverse=True):
        found = _read(file)
        if found and found.restored == restore.restored:
            return found
    return None


def still_lost(losses: Losses) -> dict[str, list[LostEntry]]:
    """Lists, by log, the entries that have not come back. Reports of missing are first, then those to enter again."""
    by_log: dict[str, list[LostEntry]] = {}
    for entry in losses.entries:
        by_log.setdefault(entry.log, []).append(entry)
    found = {}
    for log, lost in by_log.items():
        with reading() as connection:
            query = select(tables.entries.c.id).filter_by(log=log)
            rows = entry_rows.among(connection, query, tables.entries.c.id, [entry.id for entry in lost])
            back = {row.id for row in rows}
        remaining = [entry for entry in lost if entry.id not in back]
        if remaining:
            found[log] = sorted(remaining, key=lambda entry: (not entry.reports_missing, entry.will_return))
    return found


@lru_cache(maxsize=1)
def _read(file: Path) -> Losses | None:
    try:
        return json.decode(file.read_bytes(), type=Losses)
    except (OSError, DecodeError):
        return None
