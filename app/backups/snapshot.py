"""Copies the live database as it stood at one instant, without holding up its writers.

Without WAL a commit waits for every reader, and SQLite's own stepwise backup starts again after each commit. So the
large tables are copied in short reads, and one last read takes the small tables and whatever changed meanwhile.
That rests on the write path's rules: no photo changes; no entry does, but to gain its drawn signatures; and a
record changes only with its entries or with a new epoch.
"""

import sqlite3
from contextlib import closing
from pathlib import Path

from app.rules.core.errors import RefusedError
from app.rules.engine.abridging import TO_FOLLOW
from app.store import clock
from app.store.database import BUSY_SECONDS

# With the rows that one read takes. Records come last, so that none is older than an entry that was copied.
_PAGED = {"photos": 10, "entries": 2000, "records": 1000}
_UNSIGNED = f"""SELECT log, seq, subject FROM main.entries WHERE instr(data, '"{TO_FOLLOW}"')"""
_EPOCH = "SELECT value FROM live.secrets WHERE name = 'epoch'"


def copy(database: Path, target: Path) -> str:
    """Gives the instant."""
    with closing(sqlite3.connect(target.as_uri(), timeout=BUSY_SECONDS, isolation_level=None, uri=True)) as both:
        both.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF")
        both.execute("ATTACH ? AS live", [f"{database.as_uri()}?mode=rw"])
        schema, epoch = _schema(both), both.execute(_EPOCH).fetchall()
        logs = dict(both.execute("SELECT id, last_seq FROM live.logs"))
        tables = {name: sql for kind, name, sql in schema if kind == "table"}
        for sql in tables.values():
            both.execute(sql)
        reached = {table: _copy_in_pages(both, table, rows) for table, rows in _PAGED.items()}
        unsigned = both.execute(_UNSIGNED).fetchall()

        both.execute("BEGIN")
        if _schema(both) != schema:
            raise RefusedError("The database was upgraded while it was being copied. Try again.")
        taken = clock.now()
        for table in tables.keys() - {"records"}:
            both.execute(f'INSERT INTO main."{table}" {_rows(table)} WHERE rowid > ?', [reached.get(table, 0)])
        _catch_up_records(both, logs if both.execute(_EPOCH).fetchall() == epoch else {})
        _catch_up_signatures(both, unsigned)
        both.execute("COMMIT")

        both.execute("DETACH live")
        for sql in (sql for kind, _, sql in schema if kind != "table"):
            both.execute(sql)
    return taken


def _schema(both: sqlite3.Connection) -> list[tuple[str, str, str]]:
    return both.execute("SELECT type, name, sql FROM live.sqlite_master WHERE name NOT LIKE 'sqlite%'").fetchall()


def _rows(table: str) -> str:
    return f'SELECT * FROM live."{table}"'


def _copy_in_pages(both: sqlite3.Connection, table: str, rows: int) -> int:
    """Up to the row that was last when it began, which it gives."""
    [(last,)] = both.execute(f"SELECT coalesce(max(rowid), 0) FROM live.{table}")
    for start in range(0, last, rows):
        page = [start, min(start + rows, last)]
        both.execute(f"INSERT OR REPLACE INTO main.{table} {_rows(table)} WHERE rowid > ? AND rowid <= ?", page)
    return int(last)


def _catch_up_records(both: sqlite3.Connection, copied: dict[str, int]) -> None:
    """`copied` is each log's number when the copy began; empty if no record can be trusted to be as it was."""
    if not copied:
        both.execute("DELETE FROM main.records")
    for (log,) in both.execute("SELECT id FROM live.logs").fetchall():
        changed = f"{_rows('records')} WHERE log = ? AND seq > ?"
        both.execute(f"INSERT OR REPLACE INTO main.records {changed}", [log, copied.get(log, 0)])


def _catch_up_signatures(both: sqlite3.Connection, unsigned: list[tuple[str, int, str]]) -> None:
    for log, seq, subject in unsigned:
        both.execute(f"INSERT OR REPLACE INTO main.entries {_rows('entries')} WHERE log = ? AND seq = ?", [log, seq])
        both.execute(f"INSERT OR REPLACE INTO main.records {_rows('records')} WHERE log = ? AND id = ?", [log, subject])
