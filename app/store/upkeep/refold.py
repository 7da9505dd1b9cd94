"""Rebuilds records from the log, a page of subjects at a time, and finds where the stored ones differ."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from typing import Any, NamedTuple

from msgspec import DecodeError, json
from sqlalchemy import Connection, Row, delete, or_, select

from app.rules.core.record import Record
from app.rules.engine.salvage import salvage
from app.store import entry_rows, epoch, records, tables

Transaction = Callable[[], AbstractContextManager[Connection]]

_PAGE = 200


class Difference(NamedTuple):
    """A stored record that is not what its entries fold into."""

    log: str
    subject: str
    what: str
    # What should be stored, and under which number. None if nothing should.
    rebuilt: tuple[int, Record] | None = None
    mendable: bool = True


def differences(log: str, transaction: Transaction) -> Iterator[list[Difference]]:
    """Yields the stored records that differ from the log, a page at a time.

    An entry and its record are written together, so each page is true to itself whatever is written between.
    """
    after = ""
    while True:
        with transaction() as connection:
            subjects = _subjects(connection, log, after)
            rows = _read(connection, log, subjects)
        if not subjects:
            return
        after = subjects[-1]
        found = _compare(log, *rows)
        if found:
            yield found


def mend(connection: Connection, log: str, subjects: list[str]) -> None:
    """Replaces the wrong records of these subjects with those that their entries fold into.

    It compares them again under the log's lock, since entries may have arrived.
    """
    connection.execute(select(tables.logs).filter_by(id=log).with_for_update())
    found = [each for each in _compare(log, *_read(connection, log, subjects)) if each.mendable]
    if not found:
        return
    rebuilt = [each.rebuilt for each in found if each.rebuilt]
    stored = tables.records.c
    wrong = or_(stored.id.in_([each.subject for each in found]), stored.seq.in_([seq for seq, _ in rebuilt]))
    connection.execute(delete(tables.records).filter_by(log=log).where(wrong))
    if rebuilt:
        records.save(connection, log, rebuilt)
    # A record's number is that of its last entry, which phones' cursors have passed already.
    epoch.renew(connection)


def everything(connection: Connection) -> None:
    """Mends every record of every log, inside the caller's transaction."""
    for log in connection.execute(select(tables.logs.c.id)).scalars().all():
        for page in differences(log, lambda: nullcontext(connection)):
            mend(connection, log, [each.subject for each in page])


def _subjects(connection: Connection, log: str, after: str) -> list[str]:
    """Lists the next page of subjects that have an entry or a record."""
    pages = [
        select(column.label("subject")).filter_by(log=log).where(column > after).distinct().order_by(column)
        for column in (tables.entries.c.subject, tables.records.c.id)
    ]
    both = select(pages[0].limit(_PAGE).subquery()).union(select(pages[1].limit(_PAGE).subquery()))
    return list(connection.execute(both.order_by("subject").limit(_PAGE)).scalars())


def _read(connection: Connection, log: str, subjects: list[str]) -> tuple[list[Row[Any]], list[Row[Any]]]:
    """Reads these subjects' entries and their stored records."""
    entries = select(tables.entries).filter_by(log=log).where(tables.entries.c.subject.in_(subjects))
    stored = select(tables.records).filter_by(log=log).where(tables.records.c.id.in_(subjects))
    return list(connection.execute(entries)), list(connection.execute(stored))


def _compare(log: str, entries: list[Row[Any]], stored: list[Row[Any]]) -> list[Difference]:
    by_id = {row.id: row for row in stored}
    histories: dict[str, list[Row[Any]]] = {subject: [] for subject in by_id}
    for row in entries:
        histories.setdefault(row.subject, []).append(row)
    found = []
    for subject, history in histories.items():
        difference = _difference(log, subject, history, by_id.get(subject))
        if difference:
            found.append(difference)
    return found


def _difference(log: str, subject: str, history: list[Row[Any]], stored: Row[Any] | None) -> Difference | None:
    if not history:
        return Difference(log, subject, "the record has no entry in the log")
    try:
        record, _, left_out = salvage([entry_rows.from_row(row) for row in history])
    except Exception as error:  # A damaged entry can fail in any way, and must not hide the other subjects.
        return Difference(log, subject, f"its entries cannot be read ({error!r})", mendable=False)
    if record is None:
        return Difference(log, subject, "none of its entries can be used", mendable=False)
    seq = max(row.seq for row in history)
    what = _how(stored, seq, record) if stored else "its record is missing"
    if what and left_out:
        what += f"; the rules fail on {len(left_out)} of its entries, which the rebuilt record leaves out"
    return Difference(log, subject, what, (seq, record)) if what else None


def _how(stored: Row[Any], seq: int, record: Record) -> str:
    """Says how a stored record differs from the rebuilt one; empty if it does not."""
    try:
        kept = json.decode(stored.body, type=dict)
    except DecodeError:
        return "its record cannot be read"
    rebuilt = json.decode(entry_rows.to_text(record))
    parts = [name for name in rebuilt | kept if rebuilt.get(name, ...) != kept.get(name, ...)]
    if stored.seq != seq:
        parts.append("number")
    if stored.type != record["type"]:
        parts.append("type")
    return f"its record differs from the log in: {', '.join(parts)}" if parts else ""
