"""The stored records, and the entries behind each."""

import gc
from collections import deque
from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import islice
from typing import Any

from sqlalchemy import ColumnElement, Connection, and_, func, or_, select

from app.rules.core.documents import prefix
from app.rules.core.entry import Entry
from app.rules.core.record import Document, Holder, Plan, Record, Resource
from app.rules.demob.plan import no_plan
from app.rules.demob.teamwork import add_team_holds, refresh_holds
from app.rules.engine.documents import TYPES, is_whole
from app.rules.engine.fold import in_order
from app.rules.engine.validation import ROSTER
from app.store import bulk, clock, entry_rows, lookups, record_rows, tables
from app.store.database import reading
from app.store.upkeep import damage, rules_version

_MANY = 1000
PAGE = 500


def save(connection: Connection, log: str, changed: list[tuple[int, Record]]) -> None:
    rows = [(log, record["id"], seq, record["type"], entry_rows.to_text(record)) for seq, record in changed]
    latest = "seq = excluded.seq, type = excluded.type, body = excluded.body"
    bulk.insert(connection, tables.records, rows, f"ON CONFLICT (log, id) DO UPDATE SET {latest}")
    rules_version.forget_if_different(connection)


def find(log: str, subject: str) -> dict[str, Any] | None:
    return next(_by_id(log, subject), None)


def resource(incident: str, subject: str) -> Resource | None:
    """Without the hold that depends on its team, which needs them all."""
    return next((refresh_holds(body, clock.now()) for body in _bodies(log=incident, id=subject, type="resource")), None)


def resources(incident: str) -> list[Resource]:
    """Every resource of an incident, struck ones too, with its holds as of now."""
    return with_holds(_bodies(log=incident, type="resource"))


def each_resource(incident: str) -> Iterator[Resource]:
    """As stored, with only a few in memory at a time. One that changes meanwhile comes again, so none is missed."""
    stored, after = tables.records.c, 0
    query = (
        select(stored.seq, stored.id, stored.body)
        .filter_by(log=incident, type="resource")
        .order_by(stored.seq)
        .limit(PAGE)
    )
    while True:
        with reading() as connection:
            rows = connection.execute(query.where(stored.seq > after)).all()
        yield from (record_rows.from_row(incident, row) for row in rows)
        if len(rows) < PAGE:
            return
        after = rows[-1].seq


def some_resources(incident: str, subjects: Collection[str]) -> list[Resource]:
    """As stored, in the order in which they last changed."""
    stored = tables.records.c
    with reading() as connection:
        query = select(stored.seq, stored.id, stored.body).filter_by(log=incident, type="resource")
        rows = sorted(entry_rows.among(connection, query, stored.id, subjects), key=lambda row: row.seq)
    return [record_rows.from_row(incident, row) for row in rows]


def with_holds(families: list[Resource]) -> list[Resource]:
    now = clock.now()
    return add_team_holds([refresh_holds(body, now) for body in families])


def plan(incident: str) -> Plan:
    return next(_by_id(incident, incident), None) or no_plan(incident)


def holder(subject: str) -> Holder | None:
    return next(_by_id(ROSTER, subject), None)


def holders() -> list[Holder]:
    return _bodies(log=ROSTER)


def documents(log: str, *types: str) -> list[Document]:
    """Oldest first. With no type named, all that the log holds."""
    found = _bodies(_of_types(log, types or tuple(TYPES)))
    return sorted(filter(is_whole, found), key=lambda document: (document["steps"][0]["at"], document["id"]))


@lru_cache(maxsize=256)
def _of_types(log: str, types: tuple[str, ...]) -> ColumnElement[bool]:
    """A range of ids, so that an incident's resources are not read."""
    stored = tables.records.c
    return or_(*(and_(stored.log == log, stored.id.between(f"{s}-0", f"{s}-g")) for s in map(prefix, types)))


def ordered(incident: str) -> list[Resource]:
    """The resources that an order has named."""
    subjects = select(tables.entries.c.subject).filter_by(log=incident).where(tables.ORDERED)
    return [refresh_holds(body, clock.now()) for body in _bodies(tables.records.c.id.in_(subjects), log=incident)]


def order_entries(incident: str) -> list[dict[str, Any]]:
    with reading() as connection:
        query = select(tables.entries.c.data).filter_by(log=incident).where(tables.ORDERED)
        found = [damage.decoded(data, dict) for data in connection.execute(query).scalars()]
    return [data for data in found if data is not None]


def history(log: str, subject: str) -> list[Entry]:
    """Lists a subject's entries with all the data that was sent, for scripts. Pages read `entries_about`."""
    return [entry_rows.as_sent(entry) for entry in entries_about(log, subject)]


def entries_about(log: str, subject: str) -> list[Entry]:
    """Lists a subject's entries in the order that they fold."""
    with reading() as connection:
        return in_order(entry_rows.by_subject(connection, log, [subject])[subject])


def histories(log: str, subjects: Collection[str]) -> list[list[Entry]]:
    with reading() as connection:
        return [in_order(entries) for entries in entry_rows.by_subject(connection, log, subjects).values()]


def entries_between(log: str, first_id: str, last_id: str) -> list[Entry]:
    """The entries whose ids are in that range, in the order of their ids."""
    stored = tables.entries.c
    query = select(tables.entries).filter_by(log=log).where(stored.id.between(first_id, last_id)).order_by(stored.id)
    with reading() as connection:
        return entry_rows.from_rows(connection, connection.execute(query).all())


def mentioning(log: str, text: str) -> list[Entry]:
    """Lists the entries whose data has this text anywhere in it. No index helps, so it searches the whole log."""
    query = select(tables.entries).filter_by(log=log).where(tables.entries.c.data.contains(text, autoescape=True))
    with reading() as connection:
        return entry_rows.from_rows(connection, connection.execute(query).all())


def whole_log(log: str) -> list[Entry]:
    """Lists every entry in the order of arrival, with all the data that was sent."""
    with reading() as connection:
        rows = connection.execute(select(tables.entries).filter_by(log=log).order_by(tables.entries.c.seq)).all()
        return [entry_rows.as_sent(entry) for entry in entry_rows.from_rows(connection, rows)]


def version(log: str) -> int:
    """Grows with every entry, so a live page can ask cheaply whether anything changed."""
    with reading() as connection:
        return int(connection.execute(select(tables.logs.c.last_seq).filter_by(id=log)).scalar_one())


def count_since_closing(incident: str) -> int:
    """Counts the entries of any kind that have reached the log since the incident was last closed."""
    stored = tables.entries.c
    closing = select(stored.seq).filter_by(log=incident, kind="incident_closed").order_by(stored.seq.desc()).limit(1)
    with reading() as connection:
        closed_at = connection.execute(closing).scalar()
        if closed_at is None:
            return 0
        query = select(func.count()).where(stored.log == incident, stored.seq > closed_at)
        return int(connection.execute(query).scalar_one())


def versions() -> dict[str, int]:
    """Returns the `version` of every log."""
    with reading() as connection:
        return {row.id: row.last_seq for row in connection.execute(select(tables.logs))}


def gather(found: Iterator[Any]) -> list[Any]:
    kept = list(islice(found, _MANY))
    if len(kept) == _MANY:
        # A rendered page keeps its records in a cycle, and two large pages' worth would double a worker's memory.
        gc.collect()
    return [*kept, *found]


def _by_id(log: str, subject: str) -> Iterator[Any]:
    return (record_rows.from_row(log, row) for row in lookups.rows(tables.records, log=log, id=subject))


def _bodies(*conditions: ColumnElement[bool], **where: str) -> list[Any]:
    with reading() as connection:
        query = select(tables.records).filter_by(**where).where(*conditions).order_by(tables.records.c.seq)
        rows = deque(connection.execute(query))
    drained = (rows.popleft() for _ in range(len(rows)))
    return gather(record_rows.from_row(row.log, row) for row in drained)
