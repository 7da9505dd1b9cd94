"""Compares the database that a restore replaces with the one that takes its place. The first may be damaged."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from msgspec import DecodeError, json

from app.rules.engine.kinds import kind_named, label_of
from app.rules.engine.riders import CARRIED_BY
from app.rules.engine.validation import DIRECTORY, PRACTICE_DIRECTORY, ROSTER
from app.rules.roll_call.snapshots import COPIED_AT
from app.store import entry_rows
from app.store.upkeep.losses import Losses, LostEntry

_LASTING_LOGS = {ROSTER: "The roster", DIRECTORY: "The directory", PRACTICE_DIRECTORY: "The practice directory"}
_ENTRIES = """
    SELECT * FROM main.entries AS old
    WHERE NOT EXISTS (SELECT 1 FROM restored.entries WHERE log = old.log AND id = old.id)
"""
_TAG_KEY = "SELECT value FROM {}.secrets WHERE name = 'tag_key'"


class _Reader:
    """Reads as much of each query as the damage allows, and remembers whether any was cut short."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection
        self.read_all = True

    def rows(self, query: str, *values: str) -> Iterator[sqlite3.Row]:
        try:
            yield from self._connection.execute(query, values)
        except sqlite3.Error:
            self.read_all = False

    def column(self, query: str, *values: str) -> list[Any]:
        return [row[0] for row in self.rows(query, *values)]


def losses(replaced: Path, restored: Path) -> Losses | None:
    """Lists what the replaced database has and the restored one lacks. None if the first has nothing to tell."""
    if not replaced.exists() or not replaced.stat().st_size:
        return None
    with suppress(sqlite3.Error), closing(sqlite3.connect(replaced)) as connection:
        connection.row_factory = sqlite3.Row
        connection.execute("ATTACH ? AS restored", [str(restored)])
        found = _compare(_Reader(connection))
        if found.complete or found.entries or found.incidents:
            return found
    return None


def _compare(reader: _Reader) -> Losses:
    found = Losses(entries=_lost_entries(reader))
    found.log_names = _LASTING_LOGS | {row["id"]: row["name"] for row in reader.rows("SELECT * FROM main.incidents")}
    for log, subject in {(entry.log, entry.subject) for entry in found.entries}:
        query = "SELECT json_extract(body, '$.fields.name') FROM main.records WHERE log = ? AND id = ?"
        for name in reader.column(query, log, subject):
            if isinstance(name, str):
                found.names[subject] = name
    found.incidents = reader.column(_only_in_the_old("incidents", "name", "id"))
    found.accounts = reader.column(_only_in_the_old("accounts", "name", "id"))
    found.invites = len(reader.column(_only_in_the_old("invites", "code", "code")))
    same_server = reader.column(_TAG_KEY.format("main")) == reader.column(_TAG_KEY.format("restored"))
    found.complete = same_server and reader.read_all
    return found


def _only_in_the_old(table: str, column: str, key: str) -> str:
    return f"SELECT {column} FROM main.{table} WHERE {key} NOT IN (SELECT {key} FROM restored.{table}) ORDER BY 1"


def _lost_entries(reader: _Reader) -> list[LostEntry]:
    phones = set(reader.column("SELECT id FROM main.phones WHERE standing = 'active'"))
    found = []
    for row in reader.rows(_ENTRIES):
        kind = kind_named(row["kind"])
        try:
            data, author = json.decode(row["data"], type=dict), entry_rows.read_author(row["author"])
        except (DecodeError, TypeError):
            kind = None
        if kind is None:
            reader.read_all = False
        # The server makes its copies again when their originals come back.
        elif COPIED_AT not in data and CARRIED_BY not in data:
            entry = LostEntry(
                log=row["log"],
                id=row["id"],
                subject=row["subject"],
                at=row["at"],
                what=label_of(kind.name, data),
                by=author.name,
                will_return=author.id in phones,
                reports_missing=kind.name == "accounted_for" and bool(data.get("missing")),
            )
            found.append(entry)
    return sorted(found, key=lambda entry: entry.at)
