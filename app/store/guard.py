"""Lets a caller check the writes that its code goes on to make, under the write lock."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import Protocol

from sqlalchemy import Connection

from app.rules.core.entry import Entry


class Guard(Protocol):
    """If `around` or `check` raises, its transaction stores nothing."""

    def around(self, connection: Connection) -> AbstractContextManager[None]:
        """Wraps the inside of each transaction that writes."""

    def committed(self) -> None:
        """Hears that such a transaction is on disk."""

    def check(self, connection: Connection, log: str, last_seq: int, entries: list[Entry]) -> None:
        """Sees a desk action's entries before they are added to a log."""


_current: ContextVar[Guard | None] = ContextVar("guard", default=None)


def current_guard() -> Guard | None:
    return _current.get()


def check_entries(connection: Connection, log: str, last_seq: int, entries: list[Entry]) -> None:
    if guard := current_guard():
        guard.check(connection, log, last_seq, entries)


@contextmanager
def guarded_by(guard: Guard) -> Iterator[None]:
    outer = _current.set(guard)
    try:
        yield
    finally:
        _current.reset(outer)
