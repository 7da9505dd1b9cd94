"""Which jurisdiction answers for an order's costs at each moment."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import pairwise

from app.rules.core import times
from app.rules.core.search import plain
from app.rules.ordering.cost_entries import Book
from app.rules.ordering.orders import Order

NEVER = "9"


def to_the_minute(stamp: str) -> str:
    """Claims count whole minutes, so that anyone can check them against the times that are shown."""
    return times.stamp(times.instant(stamp).replace(second=0, microsecond=0))


class Responsibility:
    def __init__(self, order: Order, book: Book, zone: str) -> None:
        self.zone = zone
        named = [order.terms_at(n)["receiving_agency"] for n in range(len(order.versions))]
        changes = [
            (to_the_minute(step["at"]), step["at"], after)
            for step, (before, after) in zip(order.versions[1:], pairwise(named), strict=True)
            if plain(before) != plain(after)
        ]
        passed = book.all("responsibility_passed", order=order.number)
        changes += [(to_the_minute(step["data"]["since"]), step["at"], step["data"]["to"]) for step in passed]
        # When the last of them was recorded.
        self.changed = max((recorded for _, recorded, _ in changes), default="")
        # From when, and who.
        self.turns: list[tuple[str, str]] = [("", named[0]), *((since, who) for since, _, who in sorted(changes))]

    def at(self, moment: str) -> str:
        return next(who for since, who in reversed(self.turns) if since <= moment)

    def during(self, start: str, end: str) -> Iterator[tuple[str, str, str]]:
        """Who, from when and until when."""
        for (since, who), (until, _) in pairwise([*self.turns, (NEVER, "")]):
            if max(since, start) < min(until, end):
                yield who, max(since, start), min(until, end)

    def on(self, day: date) -> list[str]:
        return [who for who, _, _ in self.during(self._midnight(day), self._midnight(day + timedelta(1)))]

    def split(self, start: str, end: str) -> Iterator[tuple[date, str, int]]:
        """The minutes that really passed, by local date and jurisdiction."""
        day = times.local(start, self.zone).date()
        while start < end:
            stop = min(end, self._midnight(day + timedelta(1)))
            for who, since, until in self.during(start, stop):
                yield day, who, (times.instant(until) - times.instant(since)) // timedelta(minutes=1)
            start, day = stop, day + timedelta(1)

    def _midnight(self, day: date) -> str:
        return times.from_local(day, 0, 0, self.zone)
