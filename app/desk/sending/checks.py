"""Checks a form's writes under the write lock: that it has not been saved before, and that nothing has overtaken it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from sqlalchemy import Connection

from app.desk.common.stamp import Seen, sending
from app.rules.core.entry import Entry
from app.rules.engine.bearing import bears_on, kinds_heeded_anywhere
from app.store import entry_rows, epoch, sent_forms


class SentBeforeError(Exception):
    """Another request has saved the same form."""


@dataclass
class OvertakenError(Exception):
    """Something that bears on the form has happened since it was drawn."""

    # What its user will have seen once they are told.
    seen: Seen
    log: str = ""
    news: list[Entry] = field(default_factory=list)


class Checks:
    """The `Guard` of one request."""

    def __init__(self, key: str, seen: Seen) -> None:
        self.key = key
        self.seen = seen
        if seen.epoch and seen.epoch != epoch.current():
            self.seen = Seen(epoch.current(), {})
        self.has_written = False
        # Where each log stood before this request added to it. Its own entries are no news.
        self._before: dict[str, int] = {}

    @contextmanager
    def around(self, connection: Connection) -> Iterator[None]:
        if not self.has_written:
            if sent_forms.find(self.key):
                raise SentBeforeError
            sent_forms.add(connection, self.key)
        yield
        if sending().clashes:
            raise OvertakenError(self.seen)

    def committed(self) -> None:
        self.has_written = True

    def check(self, connection: Connection, log: str, last_seq: int, entries: list[Entry]) -> None:
        after, until = self.seen.logs.get(log, 0), self._before.setdefault(log, last_seq)
        if after >= until:
            return
        members = sending().members
        subjects = {entry.subject for entry in entries} | members
        kinds = {kind for entry in entries for kind in kinds_heeded_anywhere(entry)}
        since = entry_rows.numbered_between(connection, log, after, until, subjects, kinds)
        struck = entry_rows.by_id(connection, log, {each.data["entry"] for each in since if _is_a_strike(each)})
        news = []
        for each in since:
            meant = struck.get(each.data["entry"], each) if _is_a_strike(each) else each
            if meant.subject in members:
                meant = replace(meant, subject=entries[0].subject)
            if any(bears_on(meant, entry) for entry in entries):
                news.append(each)
        if news:
            raise OvertakenError(Seen(self.seen.epoch, self.seen.logs | {log: until}), log, news)


def _is_a_strike(entry: Entry) -> bool:
    return entry.kind in ("struck", "holder_struck")
