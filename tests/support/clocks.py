"""A server whose clock can jump, and phones that stamp their entries as each kind of client does."""

from datetime import timedelta
from uuid import uuid4

from app.rules.core import times
from tests.support.cast import START

HOUR, DAY, YEAR = timedelta(hours=1), timedelta(days=1), timedelta(days=365)


class Clocks:
    """The true time, and the server's reading of it. Each look at either takes a few milliseconds."""

    def __init__(self):
        self._true, self.error = times.instant(START), timedelta()

    def wait(self, **length):
        self._true += timedelta(**length)

    def true(self):
        self.wait(milliseconds=3)
        return times.stamp(self._true)

    def server(self):
        return times.stamp(times.instant(self.true()) + self.error)


class Client:
    """Corrects its stamps by its last sync, and never stamps before what it has seen of a subject.

    The `app` gives its own clock with each batch and each entry, the `released` app only with each batch, and a `bare`
    client never.
    """

    def __init__(self, phone, clocks, style):
        self.phone, self.clocks, self.style = phone, clocks, style
        self.outbox, self.last_at, self.cursor = [], {}, None
        self.sync()

    def make(self, kind, subject, /, **data):
        own_clock = self.clocks.true()
        at = times.stamp(times.instant(own_clock) + self.offset)
        if subject in self.last_at:
            at = max(at, times.later(self.last_at[subject], milliseconds=1))
        self.last_at[subject] = at
        entry = {"id": str(uuid4()), "kind": kind, "subject": subject, "at": at, "data": data}
        if self.style == "app":
            entry["clock"] = own_clock
        self.outbox.append(entry)

    def sync(self):
        said = {} if self.style == "bare" else {"clock": self.clocks.true()}
        answer = self.phone.sync(*self.outbox, cursor=self.cursor, **said)
        assert [receipt["status"] for receipt in answer["receipts"]] == ["recorded"] * len(self.outbox)
        self.outbox, self.cursor = [], answer["cursor"]
        self.offset = times.instant(answer["now"]) - times.instant(self.clocks.true())
        self.last_at |= {record["id"]: record["last_at"] for record in answer["records"]}

    def send(self, kind, subject, /, **data):
        """Records something with a signal, so having just synced."""
        self.sync()
        self.make(kind, subject, **data)
        self.sync()
