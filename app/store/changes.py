"""The records that changed since a cursor.

A cursor is an entry's number and a digest of that entry's arrival. A server restored from an older copy
does not have that arrival under that number, and so knows to answer `reset`.
"""

import re
from hashlib import sha256
from typing import Any, NamedTuple

from sqlalchemy import Connection, bindparam, func, select

from app.rules.core.documents import prefix
from app.rules.engine.abridging import TO_FOLLOW
from app.rules.engine.salvage import salvage
from app.store import entry_rows, recent_records, record_rows, tables
from app.store.database import reading
from app.store.upkeep import damage

# Every poll runs these, and building a query takes longer than running it.
_NEWER = (
    select(tables.records.c.seq, tables.records.c.id, tables.records.c.body)
    .where(tables.records.c.log == bindparam("log"), tables.records.c.seq > bindparam("after"))
    .order_by(tables.records.c.seq)
    .limit(bindparam("most"))
)
_ARRIVAL = select(tables.entries.c.id, tables.entries.c.received).filter_by(log=bindparam("log"), seq=bindparam("seq"))
# Not the bare column: SQLite would walk the whole log backwards by its index, and not take the range of ids.
_LATEST = select(func.max(tables.records.c.seq + 0)).where(
    tables.records.c.log == bindparam("log"), tables.records.c.id.between(bindparam("least"), bindparam("most"))
)
# Likewise, so that SQLite goes by the index of subjects.
_ALL_ABOUT = (
    select(tables.entries)
    .filter_by(log=bindparam("log"), subject=bindparam("subject"))
    .where(tables.entries.c.seq + 0 <= bindparam("until"))
)
_LAST_ABOUT = _ALL_ABOUT.with_only_columns(func.max(tables.entries.c.seq + 0))


class Changes(NamedTuple):
    records: list[dict[str, Any]]
    cursor: str | None
    more: bool
    reset: bool


def since(log: str, cursor: str | None, limit: int) -> Changes:
    """Returns a page of the records that changed after the cursor. With an unknown cursor, it starts over."""
    with reading() as connection:
        start = _position(connection, log, cursor)
        rows = connection.execute(_NEWER, {"log": log, "after": start or 0, "most": limit + 1}).all()
        page = rows[:limit]
        if page:
            next_cursor = _cursor(connection, log, page[-1].seq)
        elif start:
            next_cursor = cursor
        else:
            next_cursor = None
    records = [record_rows.from_row(log, row) for row in page]
    for row in page:
        recent_records.keep(log, row.seq, row.body)
    return Changes(records, next_cursor, more=len(rows) > limit, reset=start is None)


def record_at(log: str, subject: str, cursor: str) -> dict[str, Any] | None:
    """Returns a subject's record as it was when the log had reached the cursor; None if it had none."""
    with reading() as connection:
        asked = {"log": log, "subject": subject, "until": _position(connection, log, cursor) or 0}
        seq = connection.execute(_LAST_ABOUT, asked).scalar()
    if seq is None:
        return None
    body = recent_records.find(log, seq)
    if body is None:
        with reading() as connection:
            history = entry_rows.from_rows(connection, connection.execute(_ALL_ABOUT, asked).all())
        if not history:
            return None
        body = entry_rows.to_text(salvage(history).record)
        recent_records.keep(log, seq, body)
    return damage.decoded(body, dict)


def latest_of(log: str, document_type: str) -> int:
    """Returns the number of the last entry about any document of that type; 0 if there is none."""
    start = prefix(document_type)
    with reading() as connection:
        return connection.execute(_LATEST, {"log": log, "least": f"{start}-0", "most": f"{start}-g"}).scalar() or 0


def unknown(log: str, cursors: list[str]) -> str | None:
    """Returns the first of these cursors that this log never gave out, if there is one."""
    if not cursors:
        return None
    with reading() as connection:
        for cursor in cursors:
            if _position(connection, log, cursor) is None:
                return cursor
    return None


def written_by(log: str, author: str, after: str | None, until: str | None) -> list[str]:
    """Lists the ids of one author's entries between two cursors, except those still without drawn signatures."""
    entries = tables.entries.c
    with reading() as connection:
        start = _position(connection, log, after) or 0
        end = _position(connection, log, until) or 0
        theirs = entries.author.startswith(f'{{"id":"{author}"')
        whole = ~entries.data.contains(f'"{TO_FOLLOW}":')
        query = select(entries.id).filter_by(log=log).where(entries.seq > start, entries.seq <= end, theirs, whole)
        return list(connection.execute(query).scalars())


def _position(connection: Connection, log: str, cursor: str | None) -> int | None:
    """Returns the entry number in a cursor: 0 for no cursor, and None for one that this log never gave out."""
    if cursor is None:
        return 0
    match = re.fullmatch(r"([0-9]{1,9})\.\w+", cursor)
    if match is None:
        return None
    seq = int(match[1])
    return seq if _cursor(connection, log, seq) == cursor else None


def _cursor(connection: Connection, log: str, seq: int) -> str | None:
    """Makes the cursor for the entry of that number; None if the log has no such entry."""
    row = connection.execute(_ARRIVAL, {"log": log, "seq": seq}).first()
    if row is None:
        return None
    digest = sha256((row.id + row.received).encode()).hexdigest()[:16]
    return f"{seq}.{digest}"
