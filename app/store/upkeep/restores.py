"""Each restore that this database has been through, and what has come back since the last."""

from typing import NamedTuple

from sqlalchemy import Connection, func, insert, select, update

from app.rules.core.entry import Author
from app.store import clock, entry_rows, tables
from app.store.database import reading, writing
from app.store.upkeep import damage


class Restore(NamedTuple):
    restored: str
    taken: str
    # Each log's last number in the backup.
    reached: dict[str, int]
    # Whether the replaced database gave up its revocations.
    carried_over: bool
    dismissed_by: str


def note(connection: Connection, taken: str, carried_over: bool) -> str:
    """Records that the database has just been restored from a backup taken at that time, and returns when."""
    reached = entry_rows.to_text({row.id: row.last_seq for row in connection.execute(select(tables.logs))})
    now = clock.now()
    row = {"restored": now, "taken": taken, "reached": reached, "carried_over": carried_over}
    connection.execute(insert(tables.restores).values(**row, dismissed_by=""))
    return now


def latest() -> Restore | None:
    with reading() as connection:
        row = connection.execute(select(tables.restores).order_by(tables.restores.c.number.desc())).first()
    if row is None:
        return None
    reached = damage.decoded(row.reached, dict) or {}
    return Restore(row.restored, row.taken, reached, row.carried_over, row.dismissed_by)


def dismiss(restore: Restore, by: str) -> None:
    """Records who dismissed the notice of this restore."""
    with writing() as connection:
        connection.execute(update(tables.restores).filter_by(restored=restore.restored).values(dismissed_by=by))


def came_back(restore: Restore, log: str) -> list[tuple[Author, int]]:
    """Counts, by author, the entries from before the restore that the backup lacked and the log now has."""
    entries = tables.entries.c
    query = select(entries.author, func.count()).filter_by(log=log).group_by(entries.author)
    query = query.where(entries.seq > restore.reached.get(log, 0), entries.at < restore.restored)
    with reading() as connection:
        return [(entry_rows.read_author(author), count) for author, count in connection.execute(query)]
