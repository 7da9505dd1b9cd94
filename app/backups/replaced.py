"""Reads the database that a restore replaces, as far as any damage to it allows."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from types import SimpleNamespace
from typing import Any
from uuid import UUID

from app.rules.core import times
from app.rules.core.entry import Entry
from app.store import entry_rows
from app.store.database import text_of
from app.store.upkeep import damage

_TIMES = ("at", "claimed", "received")


class Reader:
    """Reads as much of each query as it can, and remembers whether anything was out of reach."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection
        self.read_all = True

    def rows(self, query: str, *values: object) -> Iterator[Any]:
        try:
            yield from self._connection.execute(query, values)
        except sqlite3.Error:
            self.read_all = False

    def column(self, query: str, *values: object) -> list[Any]:
        return [next(iter(vars(row).values())) for row in self.rows(query, *values)]

    def every(self, table: str, condition: str = "1") -> Iterator[Any]:
        """Yields the entries or the records that meet a condition. Past a damaged page, it asks for each in turn."""
        query = f"SELECT rowid AS number, * FROM main.{table} AS old NOT INDEXED WHERE ({condition})"
        reached = 0
        try:
            for row in self._connection.execute(query):
                reached = row.number
                yield row
        except sqlite3.Error:
            self.read_all = False
            # No table has more rows than there are entries, and the table's own last page may be the damaged one.
            last = max([0, *self.column("SELECT coalesce(sum(last_seq), 0) FROM main.logs")])
            for number in range(reached + 1, last + 1):
                yield from self.rows(f"{query} AND rowid = ?", number)

    def tag_key(self, schema: str = "main") -> list[str]:
        """Reads the key that tells one server's database from another's. Empty if it is out of reach."""
        return self.column(f"SELECT value FROM {schema}.secrets WHERE name = 'tag_key'")

    def record(self, log: str, subject: str, schema: str = "main") -> dict[str, Any] | None:
        for body in self.column(f"SELECT body FROM {schema}.records WHERE log = ? AND id = ?", log, subject):
            return damage.decoded(body, dict)
        return None

    def entry(self, row: Any) -> Entry | None:
        """Returns a row's entry, or what can be made up for it if it is damaged."""
        if not isinstance(row.log, str) or not is_id(row.id) or not (is_id(row.subject) or row.subject == row.log):
            self.read_all = False
            return None
        sound_times = [getattr(row, name) for name in _TIMES if is_time(getattr(row, name))]
        if len(sound_times) < len(_TIMES):
            self.read_all = False
            if not sound_times:
                return None
            vars(row).update({name: sound_times[0] for name in _TIMES if not is_time(getattr(row, name))})
        if not isinstance(row.marks, str):
            self.read_all = False
            return None
        try:
            return entry_rows.from_row(row)
        except damage.DamagedRecordError:
            self.read_all = False
            return entry_rows.made_up(row, self.record(row.log, row.subject))


@contextmanager
def opened(database: Path) -> Iterator[Reader | None]:
    """Gives a reader of the file; None if the file is missing or empty."""
    if not database.exists() or not database.stat().st_size:
        yield None
        return
    with closing(sqlite3.connect(database)) as connection:
        connection.row_factory = _named
        connection.text_factory = text_of
        yield Reader(connection)


def is_id(stored: object) -> bool:
    try:
        return str(UUID(str(stored))) == stored
    except ValueError:
        return False


def is_time(stored: object) -> bool:
    try:
        return times.restamp(str(stored)) == stored
    except ValueError:
        return False


def _named(cursor: sqlite3.Cursor, values: tuple[Any, ...]) -> SimpleNamespace:
    return SimpleNamespace(**{column[0]: value for column, value in zip(cursor.description, values, strict=True)})
