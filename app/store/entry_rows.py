"""Entries to and from their table. A row that cannot be read is noted as damage, and fails no other."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from typing import Any
from urllib.parse import quote, unquote

from msgspec import json, to_builtins
from sqlalchemy import Column, ColumnElement, Connection, Row, bindparam, select

from app.rules.core.entry import Author, Entry
from app.rules.engine import declared_data, unreadable
from app.rules.engine.kinds import KINDS
from app.store import bulk, tables
from app.store.upkeep import damage

# Well under SQLite's limit on the variables of one statement.
_CHUNK = 500
UNKNOWN_AUTHOR = Author("unreadable", "Someone whose name cannot be read", frozenset())


def to_text(value: object) -> str:
    """Returns a value as the JSON text that is stored."""
    return json.encode(value).decode()


def read_author(text: str) -> Author:
    return damage.decoded(text, Author) or UNKNOWN_AUTHOR


def save(connection: Connection, log: str, numbered: list[tuple[int, Entry]]) -> None:
    """Inserts entries, each under its number in the log."""
    bulk.insert(connection, tables.entries, [(log, seq, *_columns(entry)) for seq, entry in numbered])


def as_sent(entry: Entry) -> Entry:
    """Returns the entry with its unread data back in place, as the log keeps it. No rule or page may read that."""
    if not entry.unread:
        return entry
    return replace(entry, data=entry.data | entry.unread, unread={})


def as_logged(entry: Entry) -> str:
    """Returns a whole entry as JSON text, with all the data that was sent."""
    whole = to_builtins(as_sent(entry))
    del whole["unread"]
    return to_text(whole)


def may_have_mark(mark: str) -> ColumnElement[bool]:
    """Gives the condition that finds the entries with this mark, and any with a longer one that contains it."""
    return tables.entries.c.marks.contains(_stored_mark(mark), autoescape=True)


def _stored_mark(mark: str) -> str:
    """Spells a mark as one word, whatever its value holds, since spaces divide the stored marks."""
    return quote(mark, safe=":")


def _columns(entry: Entry) -> tuple[str, ...]:
    written = to_text(as_sent(entry).data), to_text(entry.author), " ".join(map(_stored_mark, entry.marks))
    return entry.id, entry.kind, entry.subject, entry.at, entry.claimed, entry.received, *written


def from_row(row: Row[Any]) -> Entry:
    """Returns the entry as it was written, or raises DamagedRecordError."""
    author, stored = read_author(row.author), damage.decoded(row.data, dict)
    if author is UNKNOWN_AUTHOR or stored is None or row.kind not in KINDS:
        raise damage.DamagedRecordError(f"entry {row.id} cannot be read")
    return _entry(row, author, stored)


def from_rows(connection: Connection, rows: Iterable[Row[Any]]) -> list[Entry]:
    """Returns the rows' entries, with what can be made up for each that is damaged."""
    found = []
    for row in rows:
        try:
            found.append(from_row(row))
        except damage.DamagedRecordError:
            damage.met()
            body = connection.execute(select(tables.records.c.body).filter_by(log=row.log, id=row.subject)).scalar()
            if entry := made_up(row, damage.decoded(body, dict) if body else None):
                found.append(entry)
    return found


def made_up(row: Any, record: dict[str, Any] | None) -> Entry | None:
    """Returns what takes the place of a damaged row, given its subject's stored record; None if nothing can."""
    if row.kind not in KINDS:
        return None
    author, stored = read_author(row.author), damage.decoded(row.data, dict)
    if stored is None:
        return unreadable.made_up(_entry(row, author, {}), record)
    return _entry(row, author, stored)


def _entry(row: Row[Any], author: Author, stored: dict[str, Any]) -> Entry:
    data, unread = declared_data.of_stored(KINDS[row.kind], stored, author, row.id)
    marks = tuple(map(unquote, row.marks.split()))
    return Entry(row.id, row.kind, row.subject, row.at, data, author, row.received, row.claimed, marks, unread)


def by_id(connection: Connection, log: str, ids: Collection[str]) -> dict[str, Entry]:
    """Reads those of these entries that the log has."""
    return {entry.id: entry for entry in _where(connection, log, "id", ids)}


def by_subject(connection: Connection, log: str, subjects: Collection[str]) -> dict[str, list[Entry]]:
    """Reads all the entries of each subject, in no set order. A subject with none gives an empty list."""
    found: dict[str, list[Entry]] = defaultdict(list)
    for entry in _where(connection, log, "subject", subjects):
        found[entry.subject].append(entry)
    return found


def numbered_between(
    connection: Connection, log: str, after: int, until: int, subjects: Collection[str], kinds: Collection[str]
) -> list[Entry]:
    """Reads the entries in that range of numbers that have one of these subjects or kinds, in order of arrival."""
    stored = tables.entries.c
    query = select(tables.entries).filter_by(log=log).where(stored.seq > after, stored.seq <= until)
    rows = [*among(connection, query, stored.subject, subjects), *among(connection, query, stored.kind, kinds)]
    by_number = {row.seq: row for row in rows}
    return from_rows(connection, [by_number[seq] for seq in sorted(by_number)])


def among(connection: Connection, query: Any, column: Column[str], values: Collection[str]) -> Iterator[Row[Any]]:
    """Yields the query's rows in which the column has one of these values, however many values there are."""
    wanted = list(values)
    chosen = query.where(column.in_(bindparam("among", expanding=True)))
    for start in range(0, len(wanted), _CHUNK):
        yield from connection.execute(chosen, {"among": wanted[start : start + _CHUNK]}).all()


def _where(connection: Connection, log: str, column: str, values: Collection[str]) -> list[Entry]:
    query = select(tables.entries).filter_by(log=log)
    return from_rows(connection, among(connection, query, tables.entries.c[column], values))
