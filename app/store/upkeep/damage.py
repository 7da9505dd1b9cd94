"""Notices damage to the database while the server runs, and remembers it for every process of the data folder."""

import sqlite3
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from flask import current_app, has_app_context
from msgspec import DecodeError, json
from sqlalchemy.exc import DBAPIError

from app.store.database import FileGoneError

Shape = TypeVar("Shape")

_NOTE = "damaged"
_SQLITE_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
# SQLite has no code of its own for these.
_SQLITE_WORDS = ("Could not decode to UTF-8", "no such table")
_POSTGRESQL_DAMAGE = ("XX001", "XX002")


class DamagedRecordError(RuntimeError):
    """A stored row is not the JSON that was written, and nothing can take its place."""


def is_damage(error: BaseException) -> bool:
    """Whether the error means that the database no longer holds what was written to it."""
    cause = error.orig if isinstance(error, DBAPIError) else error
    if isinstance(cause, FileGoneError):
        return True
    if isinstance(cause, sqlite3.Error):
        if getattr(cause, "sqlite_errorcode", 0) == sqlite3.SQLITE_READONLY_DBMOVED:
            return True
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


def met() -> None:
    """Notes damage that its finder can work around, in the data folder of the running application."""
    if has_app_context():
        note(Path(current_app.instance_path))


def decoded(text: str, shape: type[Shape]) -> Shape | None:
    """Returns the value of a stored column of JSON. If it cannot be read, it notes the damage and returns None."""
    try:
        return json.decode(text, type=shape)
    except (DecodeError, TypeError, UnicodeError):
        met()
        return None
