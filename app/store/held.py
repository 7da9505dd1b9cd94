"""Entries that could not be recorded, kept whole until a person at the desk has seen them."""

import json
from dataclasses import dataclass
from hashlib import sha256
from typing import Any, Literal

from sqlalchemy import Connection, func, insert, select, update

from app.rules.core.entry import Author
from app.store import entry_rows, tables
from app.store.database import reading, writing
from app.store.upkeep import damage

UNREADABLE = "What was sent can no longer be read."


@dataclass(frozen=True, slots=True)
class Held:
    digest: str
    # Whatever was sent: any JSON value.
    raw: Any
    reason: str
    author: Author
    received: str
    # Empty until it is reviewed.
    outcome: str
    reviewed_by: str


def keep(connection: Connection, log: str, raw: object, reason: str, author: Author, now: str) -> None:
    """Stores what was sent with the reason why it is held, unless the very same is there already."""
    # The standard encoder escapes what a database would refuse, such as NUL or half a surrogate pair.
    text = json.dumps(raw, sort_keys=True)
    key = {"log": log, "digest": _digest(raw)}
    if connection.execute(select(tables.held.c.digest).filter_by(**key)).first() is None:
        row = {"raw": text, "reason": reason, "author": entry_rows.to_text(author), "received": now}
        connection.execute(insert(tables.held).values(**key, **row, outcome="", reviewed_by=""))


def _digest(raw: object) -> str:
    # An updated phone adds the subject's name to an entry that it sent before. It is still the same entry.
    if isinstance(raw, dict):
        raw = {name: value for name, value in raw.items() if name != "subject_name"}
    return sha256(json.dumps(raw, sort_keys=True).encode()).hexdigest()


def waiting(log: str) -> list[Held]:
    """Lists the held entries that nobody has reviewed, oldest first."""
    return _where(log=log, outcome="")


def count(log: str) -> int:
    """Counts the held entries that nobody has reviewed."""
    with reading() as connection:
        query = select(func.count()).select_from(tables.held).filter_by(log=log, outcome="")
        return connection.execute(query).scalar_one()


def everything(log: str) -> list[Held]:
    """Lists every held entry, reviewed or not, oldest first."""
    return _where(log=log)


def find(log: str, digest: str) -> Held | None:
    found = _where(log=log, digest=digest)
    return found[0] if found else None


def settle(log: str, digest: str, outcome: Literal["accepted", "dismissed"], reviewer: str) -> None:
    """Records how a held entry was reviewed, and by whom."""
    with writing() as connection:
        chosen = update(tables.held).filter_by(log=log, digest=digest)
        connection.execute(chosen.values(outcome=outcome, reviewed_by=reviewer))


def what_was_sent(text: str) -> Any:
    """Returns the value of a stored `raw`, or UNREADABLE."""
    try:
        return json.loads(text)
    except (ValueError, TypeError):
        damage.met()
        return UNREADABLE


def _where(**where: str) -> list[Held]:
    with reading() as connection:
        rows = connection.execute(select(tables.held).filter_by(**where).order_by("received", "digest")).all()
    return [
        Held(
            row.digest,
            what_was_sent(row.raw),
            row.reason,
            entry_rows.read_author(row.author),
            row.received,
            row.outcome,
            row.reviewed_by,
        )
        for row in rows
    ]
