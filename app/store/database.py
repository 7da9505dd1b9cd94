"""Connections and transactions. A commit has reached the disk by the time `writing()` ends."""

import sqlite3
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from typing import Any, cast

from flask import Flask
from flask_sqlalchemy import SQLAlchemy
from sqlalchemy import Connection, Engine, NullPool, PoolProxiedConnection, create_engine, event
from sqlalchemy.exc import DataError, DBAPIError, IntegrityError, SQLAlchemyError

from app.store import disk, postgresql
from app.store.guard import current_guard
from app.store.location import database_url, file_url, uses_sqlite

db = SQLAlchemy()

BUSY_SECONDS = 60
_BE_PATIENT = f"PRAGMA busy_timeout = {BUSY_SECONDS * 1000}"
_PROMPT_TRIES = 300
# SQLite's busy handler sleeps and retries, so it can starve a thread. A lock queues a process's writers.
_one_writer = threading.Lock()
# On PostgreSQL, a writer that is waiting for one incident must not take up a connection that another could use.
_one_writer_of: defaultdict[str, threading.Lock] = defaultdict(threading.Lock)
_under_way: ContextVar[Connection | None] = ContextVar("transaction", default=None)


class FileGoneError(sqlite3.DatabaseError):
    """The file that a connection has open has been deleted, or another has taken its name."""


class BeyondIncidentError(Exception):
    """A transaction that holds one incident's lock has met work on another log. It must be run again with none."""


def connect(app: Flask, folder: Path) -> None:
    url = database_url(folder)
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    app.config["SQLALCHEMY_DATABASE_URI"] = url
    app.config["SQLALCHEMY_ENGINE_OPTIONS"] = {"max_overflow": -1} if uses_sqlite() else postgresql.engine_options(url)
    db.init_app(app)
    with app.app_context():
        (_prepare_file if uses_sqlite() else postgresql.prepare)(db.engine)


@contextmanager
def connected(folder: Path) -> Iterator[None]:
    """The database as it is, without the rest of the application and without migrating it."""
    app = Flask(__name__, instance_path=str(folder.resolve()))
    connect(app, folder)
    with app.app_context():
        try:
            yield
        finally:
            db.engine.dispose()


@contextmanager
def reading() -> Iterator[Connection]:
    """It sees one instant. Keep it short: without WAL, SQLite's commits wait for its readers."""
    if connection := _under_way.get():
        yield connection
        return
    with db.engine.connect() as connection:
        yield connection


@contextmanager
def writing(incident: str = "") -> Iterator[Connection]:
    """No two run at once, on any server. Reads and writes made inside it join its transaction.

    With `incident`, it promises to change only what is that incident's. PostgreSQL then runs it beside the writers of
    other incidents.
    """
    if connection := _under_way.get():
        yield connection
        return
    guard = current_guard()
    if db.engine.dialect.name == "sqlite":
        incident = ""
    in_turn = _one_writer_of[incident] if incident else _one_writer
    with in_turn, _transaction(db.engine, incident) as connection, guard.around(connection) if guard else nullcontext():
        yield connection
    if guard:
        guard.committed()


def is_writing() -> bool:
    return _under_way.get() is not None


def check_may_write(connection: Connection, log: str) -> None:
    """Raises if the transaction is another incident's. Waiting for a second lock could deadlock with its holder."""
    if connection.get_execution_options().get("incident", "") not in ("", log):
        raise BeyondIncidentError


def is_outage(error: Exception) -> bool:
    """Whether the error is the database's or the machine's, so that the same write may work another time."""
    if isinstance(error, DataError | IntegrityError):
        return False
    faults = (SQLAlchemyError, sqlite3.Error, postgresql.UnavailableError, disk.DiskFullError, OSError, MemoryError)
    return isinstance(error, (*faults, BeyondIncidentError))


@contextmanager
def writing_to(file: Path) -> Iterator[Connection]:
    """As `writing()`, but in a SQLite file that nothing else is using."""
    engine = create_engine(file_url(file), poolclass=NullPool)
    _prepare_file(engine)
    with _transaction(engine) as connection:
        yield connection


@contextmanager
def _transaction(engine: Engine, incident: str = "") -> Iterator[Connection]:
    try:
        with engine.connect() as connection:
            with connection.execution_options(writes=True, incident=incident).begin():
                outer = _under_way.set(connection)
                try:
                    yield connection
                finally:
                    _under_way.reset(outer)
            check_file(connection)
    except DBAPIError as error:
        if disk.is_full(error):
            raise disk.DiskFullError from error
        raise


def wal_is_safe(version: tuple[int, ...]) -> bool:
    """Before these releases, a rare race in WAL mode could lose a commit."""
    return version >= (3, 51, 3) or (3, 50, 7) <= version < (3, 51) or (3, 44, 6) <= version < (3, 45)


def _prepare_file(engine: Engine) -> None:
    # The file holds the signing key.
    file = Path(str(engine.url.database))
    file.touch(mode=0o600)
    event.listen(engine, "connect", partial(_prepare_sqlite, file))
    event.listen(engine, "begin", _begin_sqlite)


def text_of(stored: bytes) -> str:
    """Decodes a stored text. JSON that is not UTF-8 comes as text that is not JSON, so that only its own row fails."""
    try:
        return stored.decode()
    except UnicodeDecodeError:
        if stored.startswith(b"{") or stored.endswith(b"}"):
            return "\N{REPLACEMENT CHARACTER}"
        raise sqlite3.OperationalError("Could not decode to UTF-8 a stored text") from None


def _identity(file: Path) -> tuple[int, int] | None:
    try:
        found = file.stat()
    except FileNotFoundError:
        return None
    return found.st_dev, found.st_ino


def check_file(connection: Connection | PoolProxiedConnection) -> None:
    """Raises if the connection's SQLite file is gone. SQLite would go on reading it, and with WAL writing it too."""
    if "file" in connection.info:
        file, opened = connection.info["file"]
        if opened is None or _identity(file) != opened:
            raise FileGoneError(f"{file.name} was deleted or replaced while it was open")


def _prepare_sqlite(file: Path, connection: sqlite3.Connection, record: Any) -> None:
    record.info["file"] = file, _identity(file)
    connection.text_factory = text_of
    connection.isolation_level = None
    connection.execute(_BE_PATIENT)
    connection.execute("PRAGMA foreign_keys = ON")
    # EXTRA is FULL, and also syncs the folder once a rollback journal is deleted.
    connection.execute("PRAGMA synchronous = EXTRA")
    connection.execute("PRAGMA fullfsync = ON")
    # A statement that inserts many rows keeps an undo list, which no crash needs.
    connection.execute("PRAGMA temp_store = MEMORY")
    # Spilling changed pages before the commit costs an extra wait for the disk, and shuts readers out early.
    connection.execute("PRAGMA cache_spill = 5000")
    mode = "WAL" if wal_is_safe(sqlite3.sqlite_version_info) else "DELETE"
    connection.execute(f"PRAGMA journal_mode = {mode}")


def _begin_sqlite(connection: Connection) -> None:
    check_file(connection)
    # A read that later becomes a write fails at once with "database is locked", so a write locks first.
    if not connection.get_execution_options().get("writes"):
        connection.exec_driver_sql("BEGIN")
    elif not _began_promptly(cast(sqlite3.Connection, connection.connection.driver_connection)):
        connection.exec_driver_sql("BEGIN IMMEDIATE")


def _began_promptly(connection: sqlite3.Connection) -> bool:
    """Tries every millisecond for a while. SQLite's own waits grow to 100 ms, and meanwhile nobody writes."""
    connection.execute("PRAGMA busy_timeout = 0")
    try:
        for _ in range(_PROMPT_TRIES):
            try:
                connection.execute("BEGIN IMMEDIATE")
            except sqlite3.Error as error:
                if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                    return False
                time.sleep(0.001)
            else:
                return True
        return False
    finally:
        connection.execute(_BE_PATIENT)
