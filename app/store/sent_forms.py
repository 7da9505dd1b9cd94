"""The forms that have been saved, so that one which is sent again does nothing more."""

from typing import NamedTuple

from sqlalchemy import Connection, delete, insert, select, update

from app.rules.core import times
from app.store import clock, tables
from app.store.database import reading, writing

_KEPT_DAYS = 30


class Sent(NamedTuple):
    at: str
    # What its sender was told. It is empty until the request has ended.
    answer: str


def find(key: str) -> Sent | None:
    stored = tables.sent_forms.c
    with reading() as connection:
        row = connection.execute(select(stored.at, stored.answer).filter_by(key=key)).first()
    return Sent(*row) if row else None


def add(connection: Connection, key: str) -> None:
    """Notes a form in the transaction that saves it."""
    long_ago = times.later(clock.now(), days=-_KEPT_DAYS)
    connection.execute(delete(tables.sent_forms).where(tables.sent_forms.c.at < long_ago))
    connection.execute(insert(tables.sent_forms).values(key=key, at=clock.now(), answer=""))


def keep_answer(key: str, answer: str, incident: str = "") -> None:
    with writing(incident) as connection:
        if not find(key):
            add(connection, key)
        connection.execute(update(tables.sent_forms).filter_by(key=key).values(answer=answer))
