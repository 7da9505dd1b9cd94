"""Checks of the database's file and of each log's numbering."""

import sqlite3
from contextlib import closing
from pathlib import Path

from sqlalchemy import func, inspect, select

from app.store import disk, scratch, tables
from app.store.database import BUSY_SECONDS, reading


def file_faults(database: Path) -> list[str]:
    """Lists the faults that SQLite's own checks find, in a file that nobody is writing to."""
    with closing(sqlite3.connect(database, timeout=BUSY_SECONDS)) as connection:
        try:
            faults = [fault for (fault,) in connection.execute("PRAGMA integrity_check(10)") if fault != "ok"]
            orphans = {row[0] for row in connection.execute("PRAGMA foreign_key_check")}
        except sqlite3.DatabaseError as error:
            return [str(error)]
    return [*faults, *(f"rows of {table} belong to something that is missing" for table in sorted(orphans))]


def live_file_faults(database: Path) -> list[str]:
    """Lists the faults of a database file that is in use.

    It checks a copy where there is room: commits wait for a reader, and copying is far quicker than checking.
    """
    if disk.free_bytes(database.parent) < database.stat().st_size + disk.LOW_BYTES:
        return file_faults(database)
    with scratch.folder(database.parent) as drafts:
        with (
            closing(sqlite3.connect(database, timeout=BUSY_SECONDS)) as source,
            closing(sqlite3.connect(drafts / "copy")) as copy,
        ):
            copy.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF")
            source.backup(copy)
        return file_faults(drafts / "copy")


def missing_tables() -> list[str]:
    """Lists the tables of this version's schema that the database lacks."""
    with reading() as connection:
        return sorted(set(tables.metadata.tables) - set(inspect(connection).get_table_names()))


def numbering(log: str) -> tuple[int, str]:
    """Returns how many entries the log has, and what is wrong with their numbers, if anything."""
    seq = tables.entries.c.seq
    with reading() as connection:
        last = select(tables.logs.c.last_seq).filter_by(id=log).scalar_subquery()
        query = select(func.count(seq), func.coalesce(func.max(seq), 0), last).where(tables.entries.c.log == log)
        count, highest, given = connection.execute(query).one()
        if count == highest == given:
            return count, ""
        if highest > given:
            return count, f"its entries are numbered up to {highest:,}, but its counter stands at {given:,}"
        ranked = select(seq, func.row_number().over(order_by=seq).label("rank")).filter_by(log=log).subquery()
        gap = connection.execute(select(func.min(ranked.c.rank)).where(ranked.c.seq != ranked.c.rank)).scalar()
    return count, f"the log lacks {given - count:,} of its {given:,} entries, first number {gap or highest + 1:,}"
