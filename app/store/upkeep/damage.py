"""Notices damage to the database while the server runs, and remembers it for every process of the data folder."""

import sqlite3
from contextlib import suppress
from pathlib import Path

from msgspec import DecodeError, Raw, json
from sqlalchemy import and_, literal, select, tuple_
from sqlalchemy.exc import DBAPIError

from app.store import tables
from app.store.database import reading

# A log's id and a number in it.
Place = tuple[str, int]
START: Place = ("", 0)

_NOTE = "damaged"
_PAGE = 500
_SQLITE_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
# SQLite has no code of its own for these.
_SQLITE_WORDS = ("Could not decode to UTF-8", "no such table")
_POSTGRESQL_DAMAGE = ("XX001", "XX002")


class DamagedRecordError(RuntimeError):
    """A stored record is not the JSON that was written."""


def is_damage(error: BaseException) -> bool:
    """Whether the error means that the database no longer holds what was written to it."""
    cause = error.orig if isinstance(error, DBAPIError) else error
    if isinstance(cause, sqlite3.Error):
        # The low byte of an extended code is the plain one.
        code = getattr(cause, "sqlite_errorcode", 0) & 0xFF
        return code in _SQLITE_DAMAGE or str(cause).startswith(_SQLITE_WORDS)
    return isinstance(cause, DamagedRecordError) or getattr(cause, "sqlstate", None) in _POSTGRESQL_DAMAGE


def note(folder: Path) -> None:
    """Remembers that damage was met. It is a file, since the database cannot be trusted to take a row."""
    with suppress(OSError):
        (folder / _NOTE).touch(mode=0o600)


def is_noted(folder: Path) -> bool:
    return (folder / _NOTE).exists()


def forget(folder: Path) -> None:
    """Drops the note, once the database has been replaced or found whole."""
    (folder / _NOTE).unlink(missing_ok=True)


def probe(after: Place) -> Place:
    """Reads what a pull reads, for one page of records, and returns where to go on. It raises at any damage."""
    records, entries = tables.records.c, tables.entries.c
    its_last_entry = and_(entries.log == records.log, entries.seq == records.seq)
    query = select(records.log, records.seq, records.body, entries.received)
    query = query.outerjoin_from(tables.records, tables.entries, its_last_entry)
    query = query.where(tuple_(records.log, records.seq) > tuple_(literal(after[0]), literal(after[1])))
    with reading() as connection:
        for table in (tables.logs, tables.incidents, tables.phones, tables.secrets):
            connection.execute(select(table).limit(_PAGE)).all()
        rows = connection.execute(query.order_by(records.log, records.seq).limit(_PAGE)).all()
    for row in rows:
        try:
            json.decode(row.body, type=Raw)
        except (DecodeError, TypeError) as error:
            raise DamagedRecordError(error) from error
    if len(rows) < _PAGE:
        return START
    return rows[-1].log, rows[-1].seq
