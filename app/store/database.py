"""Connections and transactions. A commit has reached the disk by the time `writing()` ends."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from flask import Flask
from flask_sqlalchemy import SQLAlchemy
from sqlalchemy import Connection, event
from sqlalchemy.exc import DBAPIError

from app.store import disk
from app.store.location import database_url

db = SQLAlchemy()

BUSY_SECONDS = 60
# SQLite's busy handler sleeps and retries, so it can starve a thread. A lock queues a process's writers.
_one_writer = threading.Lock()
_under_way: ContextVar[Connection | None] = ContextVar("transaction", default=None)


def connect(app: Flask, folder: Path) -> None:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    url = database_url(folder)
    app.config["SQLALCHEMY_DATABASE_URI"] = url
    app.config["SQLALCHEMY_ENGINE_OPTIONS"] = {"max_overflow": -1}
    db.init_app(app)
    if url.get_backend_name() == "sqlite" and url.database:
        # The file holds the signing key.
        Path(url.database).touch(mode=0o600)
        with app.app_context():
            event.listen(db.engine, "connect", _prepare_sqlite)
            event.listen(db.engine, "begin", _begin_sqlite)


@contextmanager
def reading() -> Iterator[Connection]:
    """Keep it short: without WAL, SQLite's commits wait for its readers."""
    if connection := _under_way.get():
        yield connection
        return
    with db.engine.connect() as connection:
        yield connection


@contextmanager
def writing() -> Iterator[Connection]:
    """Reads and writes made inside it join its transaction."""
    if connection := _under_way.get():
        yield connection
        return
    try:
        with _one_writer, db.engine.connect() as connection, connection.execution_options(writes=True).begin():
            outer = _under_way.set(connection)
            try:
                yield connection
            finally:
                _under_way.reset(outer)
    except DBAPIError as error:
        if disk.is_full(error):
            raise disk.DiskFullError from error
        raise


def wal_is_safe(version: tuple[int, ...]) -> bool:
    """Before these releases, a rare race in WAL mode could lose a commit."""
    return version >= (3, 51, 3) or (3, 50, 7) <= version < (3, 51) or (3, 44, 6) <= version < (3, 45)


def _prepare_sqlite(connection: sqlite3.Connection, _record: Any) -> None:
    connection.isolation_level = None
    connection.execute(f"PRAGMA busy_timeout = {BUSY_SECONDS * 1000}")
    connection.execute("PRAGMA foreign_keys = ON")
    # EXTRA is FULL, and also syncs the folder once a rollback journal is deleted.
    connection.execute("PRAGMA synchronous = EXTRA")
    connection.execute("PRAGMA fullfsync = ON")
    mode = "WAL" if wal_is_safe(sqlite3.sqlite_version_info) else "DELETE"
    connection.execute(f"PRAGMA journal_mode = {mode}")


def _begin_sqlite(connection: Connection) -> None:
    # A read that later becomes a write fails at once with "database is locked", so a write locks first.
    connection.exec_driver_sql("BEGIN IMMEDIATE" if connection.get_execution_options().get("writes") else "BEGIN")
