"""The records that changed since a cursor.

A cursor is an entry's number and a digest of that entry's arrival. A server restored from an older copy
does not have that arrival under that number, and so knows to answer `reset`.
"""

import re
from hashlib import sha256
from typing import Any, NamedTuple

from msgspec import json
from sqlalchemy import Connection, bindparam, func, select

from app.rules.core.documents import prefix
from app.rules.engine.abridging import TO_FOLLOW
from app.store import tables
from app.store.database import reading

# Every poll runs these, and building a query takes longer than running it.
_NEWER = (
    select(tables.records.c.seq, tables.records.c.body)
    .where(tables.records.c.log == bindparam("log"), tables.records.c.seq > bindparam("after"))
    .order_by(tables.records.c.seq)
    .limit(bindparam("most"))
)
_ARRIVAL = select(tables.entries.c.id, tables.entries.c.received).filter_by(log=bindparam("log"), seq=bindparam("seq"))
# Not the bare column: SQLite would walk the whole log backwards by its index, and not take the range of ids.
_LATEST = select(func.max(tables.records.c.seq + 0)).where(
    tables.records.c.log == bindparam("log"), tables.records.c.id.between(bindparam("least"), bindparam("most"))
)


class Changes(NamedTuple):
    records: list[dict[str, Any]]
    cursor: str | None
    more: bool
    reset: bool


def since(log: str, cursor: str | None, limit: int) -> Changes:
    with reading() as connection:
        start = _position(connection, log, cursor)
        rows = connection.execute(_NEWER, {"log": log, "after": start or 0, "most": limit + 1}).all()
        page = rows[:limit]
        after = _cursor(connection, log, page[-1].seq) if page else cursor if start else None
    return Changes([json.decode(row.body) for row in page], after, len(rows) > limit, start is None)


def latest_of(log: str, document_type: str) -> int:
    """The number of the last entry about any document of that type; 0 if there is none."""
    start = prefix(document_type)
    with reading() as connection:
        return connection.execute(_LATEST, {"log": log, "least": f"{start}-0", "most": f"{start}-g"}).scalar() or 0


def unknown(log: str, cursors: list[str]) -> str | None:
    """The first of them that this log never gave out."""
    with reading() as connection:
        return next((cursor for cursor in cursors if _position(connection, log, cursor) is None), None)


def written_by(log: str, author: str, after: str | None, until: str | None) -> list[str]:
    """The ids of one author's entries between two cursors, less those whose drawn signatures have yet to come."""
    entries = tables.entries.c
    with reading() as connection:
        start, end = (_position(connection, log, cursor) or 0 for cursor in (after, until))
        theirs = entries.author.startswith(f'{{"id":"{author}"')
        whole = ~entries.data.contains(f'"{TO_FOLLOW}":')
        query = select(entries.id).filter_by(log=log).where(entries.seq > start, entries.seq <= end, theirs, whole)
        return list(connection.execute(query).scalars())


def _position(connection: Connection, log: str, cursor: str | None) -> int | None:
    """None for a cursor that this log never gave out."""
    if cursor is None:
        return 0
    match = re.fullmatch(r"([0-9]{1,9})\.\w+", cursor)
    return int(match[1]) if match and _cursor(connection, log, int(match[1])) == cursor else None


def _cursor(connection: Connection, log: str, seq: int) -> str | None:
    row = connection.execute(_ARRIVAL, {"log": log, "seq": seq}).first()
    return f"{seq}.{sha256((row.id + row.received).encode()).hexdigest()[:16]}" if row else None
