"""Tells whether an entry that a restore took away seems to have been entered again, under another id."""

from collections.abc import Collection
from hashlib import sha256
from typing import NamedTuple

from sqlalchemy import select

from app.rules.core.entry import Entry
from app.rules.resources.progress import ARRIVALS
from app.store import entry_rows, records, tables
from app.store.database import reading


class Made(NamedTuple):
    """An entry that was made since a restore, and what its subject is called, if anything."""

    entry: Entry
    name: str


def gist(entry: Entry) -> str:
    """Digests what an entry says, without what would differ if someone typed it again from memory."""
    said = {}
    if entry.kind not in ARRIVALS:
        said = {name: value for name, value in entry.data.items() if name != "saw" and not name.endswith("_at")}
    return sha256(entry_rows.to_text([entry.kind, sorted(said.items())]).encode()).hexdigest()[:16]


def made_since(log: str, since: str, gists: Collection[str]) -> dict[str, list[Made]]:
    """Lists, by gist, the entries made after that time which have one of these gists, oldest first."""
    stored = tables.entries.c
    query = select(tables.entries).filter_by(log=log).where(stored.at > since).order_by(stored.at)
    with reading() as connection:
        entries = entry_rows.from_rows(connection, connection.execute(query).all())
    found: dict[str, list[Made]] = {each: [] for each in gists}
    for entry in entries:
        alike = found.get(gist(entry))
        if alike is None:
            continue
        record = records.find(log, entry.subject)
        if record and entry.id not in record.get("struck", {}):
            alike.append(Made(entry, record.get("fields", {}).get("name", "")))
    return found
