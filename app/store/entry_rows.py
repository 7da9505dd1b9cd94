"""Entries to and from their table."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import Any

from msgspec import json, to_builtins
from sqlalchemy import Column, Connection, Row, bindparam, select

from app.rules.core.entry import Author, Entry
from app.rules.engine import declared_data
from app.rules.engine.kinds import KINDS
from app.store import bulk, tables

# Well under SQLite's limit on the variables of one statement.
_CHUNK = 500
_authors = json.Decoder(Author)


def to_text(value: object) -> str:
    """Returns a value as the JSON text that is stored."""
    return json.encode(value).decode()


def read_author(text: str) -> Author:
    return _authors.decode(text)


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


def _columns(entry: Entry) -> tuple[str, ...]:
    written = to_text(as_sent(entry).data), to_text(entry.author), " ".join(entry.marks)
    return entry.id, entry.kind, entry.subject, entry.at, entry.claimed, entry.received, *written


def from_row(row: Row[Any]) -> Entry:
    author = read_author(row.author)
    data, unread = declared_data.of_stored(KINDS[row.kind], json.decode(row.data), author, row.id)
    marks = tuple(row.marks.split())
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
    return [from_row(by_number[seq]) for seq in sorted(by_number)]


def among(connection: Connection, query: Any, column: Column[str], values: Collection[str]) -> Iterator[Row[Any]]:
    """Yields the query's rows in which the column has one of these values, however many values there are."""
    wanted = list(values)
    chosen = query.where(column.in_(bindparam("among", expanding=True)))
    for start in range(0, len(wanted), _CHUNK):
        yield from connection.execute(chosen, {"among": wanted[start : start + _CHUNK]}).all()


def _where(connection: Connection, log: str, column: str, values: Collection[str]) -> Iterator[Entry]:
    query = select(tables.entries).filter_by(log=log)
    return map(from_row, among(connection, query, tables.entries.c[column], values))
