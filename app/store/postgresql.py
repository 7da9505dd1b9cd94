"""Makes PostgreSQL keep SQLite's promises, which the store rests on, whatever the database's own defaults are.

One writer works on an incident at a time, across all servers, and any other writer works alone.
A read sees one instant. A commit is on disk. Text sorts by its bytes.
"""

import time
import zlib
from typing import Any

from sqlalchemy import URL, Connection, Engine, event, text
from sqlalchemy.engine import ExceptionContext
from sqlalchemy.exc import OperationalError

from app.rules.core.errors import RefusedError
from app.store import disk, tables

WAIT_SECONDS = 60
# Advisory locks, each within one database. The first number spells "Must".
WRITER = "1299542900, 1"
# An incident's writer shares that one, and takes one of these alone. The second number is a digest of its id.
_INCIDENTS = 1299542901
# Every connection shares it for as long as it lasts, and a restore needs it alone.
_IN_USE = "1299542900, 2"
_READ_ONLY = "25006"
# A database that has gone silent is given up on, and not waited for until the system's own TCP limits.
_PATIENCE = {"connect_timeout": 10, "keepalives_idle": 10, "keepalives_interval": 5, "tcp_user_timeout": 30_000}
# Under a stricter isolation, a writer would not see the commit that it had waited for.
# The idle limit frees the lock of a server that froze while it held it.
_BEGIN_WRITING = f"""
    SET TRANSACTION ISOLATION LEVEL READ COMMITTED;
    SET LOCAL lock_timeout = '{WAIT_SECONDS}s';
    SET LOCAL idle_in_transaction_session_timeout = '{WAIT_SECONDS}s';
    SELECT set_config(
        'synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on'), true
    );
"""
_SORTED_BY_LOCALE = text("""
    SELECT column_name FROM information_schema.columns
    WHERE table_schema = current_schema() AND table_name = :table
    AND data_type = 'text' AND collation_name IS DISTINCT FROM 'C'
""")


class UnavailableError(RuntimeError):
    """The database cannot be used for now.

    It is no RefusedError, which is a final answer: the same request will work once the database is back.
    """


def engine_options(url: URL) -> dict[str, Any]:
    """Returns SQLAlchemy's settings for this database. A time limit that the URL gives is left as it is."""
    chosen = {name: value for name, value in _PATIENCE.items() if name not in url.query}
    return {
        "isolation_level": "REPEATABLE READ",
        # A worker has far more threads than PostgreSQL allows connections.
        "pool_size": 5,
        "max_overflow": 0,
        "pool_timeout": WAIT_SECONDS,
        "pool_pre_ping": True,
        "connect_args": {**chosen, "client_encoding": "utf8", "fallback_application_name": "Muster"},
    }


def prepare(engine: Engine) -> None:
    """Adds the listeners that keep these promises on each of the engine's connections."""
    event.listen(engine, "connect", _admit)
    event.listen(engine, "begin", _begin)
    event.listen(engine, "before_cursor_execute", _without_nul, retval=True)
    event.listen(engine, "handle_error", _name_an_outage)


def sort_by_bytes(connection: Connection) -> None:
    """Makes every text column sort by its bytes, which ranges of ids and of times depend on.

    It runs after migrations, so that none has to remember it.
    """
    for table in tables.metadata.tables:
        columns = connection.execute(_SORTED_BY_LOCALE, {"table": table}).scalars().all()
        if columns:
            changes = ", ".join(f'ALTER "{column}" TYPE text COLLATE "C"' for column in columns)
            connection.exec_driver_sql(f'ALTER TABLE "{table}" {changes}')


def shut_others_out(connection: Connection) -> None:
    """Keeps every other connection out until this transaction ends, or refuses if one is open."""
    connection.exec_driver_sql("SET LOCAL idle_in_transaction_session_timeout = 0; SET LOCAL statement_timeout = 0")
    # The connections of a server that has just stopped take a moment to close.
    for _ in range(10):
        if connection.exec_driver_sql(f"SELECT pg_try_advisory_xact_lock({_IN_USE})").scalar():
            return
        time.sleep(0.1)
    raise RefusedError(
        "A Muster server or command is running on this PostgreSQL database, perhaps on another computer. "
        "Stop them all, then restore. Phones keep their entries meanwhile."
    )


def _admit(connection: Any, _record: Any) -> None:
    """Marks the database as in use by a new connection. It refuses during a restore, or if it is not UTF8."""
    query = f"SELECT current_setting('server_encoding'), pg_try_advisory_lock_shared({_IN_USE})"
    encoding, admitted = connection.execute(query).fetchone()
    connection.commit()
    if encoding != "UTF8":
        connection.close()
        raise RefusedError(f"The PostgreSQL database's encoding is {encoding}. Muster needs one made with UTF8.")
    if not admitted:
        connection.close()
        raise UnavailableError("a backup is being restored into it. Try again when that has finished")


def _begin(connection: Connection) -> None:
    options = connection.get_execution_options()
    if not options.get("writes"):
        return
    locking = f"SELECT pg_advisory_xact_lock({WRITER})"
    if options.get("incident"):
        number = zlib.crc32(options["incident"].encode()) // 2
        locking = f"SELECT pg_advisory_xact_lock({_INCIDENTS}, {number}); SELECT pg_advisory_xact_lock_shared({WRITER})"
    connection.exec_driver_sql(_BEGIN_WRITING + locking)


def _without_nul(_connection: Connection, _cursor: Any, statement: str, given: Any, *_more: Any) -> tuple[str, Any]:
    """Replaces NUL in a statement's values.

    PostgreSQL's text cannot hold NUL. Entries never do, but a search, a file's name or a refusal's words may.
    """
    return statement, _storable(given)


def _storable(given: Any) -> Any:
    if isinstance(given, str):
        return given.replace("\0", "\ufffd")
    if isinstance(given, dict):
        return {name: _storable(value) for name, value in given.items()}
    if type(given) is list:
        return [_storable(value) for value in given]
    if type(given) is tuple:
        return tuple(_storable(value) for value in given)
    return given


def _name_an_outage(context: ExceptionContext) -> None:
    """Raises UnavailableError in place of a database error that will pass."""
    cause = context.original_exception
    # After a failover, the old connections may lead to what is now a standby.
    if getattr(cause, "sqlstate", None) == _READ_ONLY:
        context.is_disconnect = True
    lost = context.is_disconnect and context.sqlalchemy_exception is not None
    passing = lost or isinstance(context.sqlalchemy_exception, OperationalError)
    if passing and not context.is_pre_ping and not disk.is_full(cause):
        raise UnavailableError(str(cause).partition("\n")[0].rstrip("."))
