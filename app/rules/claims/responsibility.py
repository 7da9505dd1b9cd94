"""Which jurisdiction answers for an order's costs at each moment."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from app.rules.core import times
from app.rules.core.search import plain
from app.rules.core.times import NEVER
from app.rules.ordering.cost_entries import ClaimEntries
from app.rules.ordering.orders import Order


def to_the_minute(stamp: str) -> str:
    """Drops the seconds from a time.

    Claims count whole minutes, so that anyone can check them against the times that are shown.
    """
    return times.stamp(times.instant(stamp).replace(second=0, microsecond=0))


class _Handover(NamedTuple):
    """A change of jurisdiction. They sort by when they took effect, then by when they were recorded."""

    since: str
    recorded_at: str
    jurisdiction: str


def _handovers(order: Order, book: ClaimEntries) -> list[_Handover]:
    """Lists the amendments that named another receiving agency, and the handovers that the desk recorded."""
    handovers = []
    for number, amendment in enumerate(order.versions[1:], 1):
        before = order.terms_at(number - 1)["receiving_agency"]
        after = order.terms_at(number)["receiving_agency"]
        if plain(before) != plain(after):
            handovers.append(_Handover(to_the_minute(amendment["at"]), amendment["at"], after))
    for step in book.all("responsibility_passed", order=order.number):
        handovers.append(_Handover(to_the_minute(step["data"]["since"]), step["at"], step["data"]["to"]))
    return sorted(handovers)


class Responsibility:
    """The jurisdictions that answer for one order's costs, each in its turn."""

    def __init__(self, order: Order, book: ClaimEntries, zone: str) -> None:
        self.zone = zone
        handovers = _handovers(order, book)
        # When a handover was last recorded. Empty if there was none.
        self.changed = max((handover.recorded_at for handover in handovers), default="")
        # From when, and who. The first turn's empty time sorts before every stamp.
        self.turns: list[tuple[str, str]] = [("", order.terms_at(0)["receiving_agency"])]
        for handover in handovers:
            self.turns.append((handover.since, handover.jurisdiction))

    def at(self, moment: str) -> str:
        """Returns the jurisdiction that is responsible at this moment."""
        so_far = [who for since, who in self.turns if since <= moment]
        return so_far[-1]

    def during(self, start: str, end: str) -> Iterator[tuple[str, str, str]]:
        """Yields each jurisdiction that is responsible between two times, with the start and end of its part."""
        for (since, who), (until, _) in pairwise([*self.turns, (NEVER, "")]):
            part_start, part_end = max(since, start), min(until, end)
            if part_start < part_end:
                yield who, part_start, part_end

    def on(self, day: date) -> list[str]:
        """Returns the jurisdictions that are responsible for some part of a local day, in turn."""
        return [who for who, _, _ in self.during(self._midnight(day), self._midnight(day + timedelta(1)))]

    def split(self, start: str, end: str) -> Iterator[tuple[date, str, int]]:
        """Cuts a span at each local midnight and handover, and yields each part's day, jurisdiction and minutes.

        They are the minutes that really passed, also on a night when the clocks change.
        """
        day = times.local(start, self.zone).date()
        while start < end:
            next_day = day + timedelta(1)
            stop = min(end, self._midnight(next_day))
            for who, since, until in self.during(start, stop):
                elapsed = times.instant(until) - times.instant(since)
                yield day, who, elapsed // timedelta(minutes=1)
            start, day = stop, next_day

    def _midnight(self, day: date) -> str:
        return times.from_local(day, 0, 0, self.zone)
