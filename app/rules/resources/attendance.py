"""How many people were on site, hour by hour, read off the timelines. The overview and the summary both chart it."""

from collections import Counter, deque
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import timedelta
from math import ceil

from app.rules.core import times
from app.rules.resources.shifts import hours_between
from app.rules.resources.timeline import Span

_MOST_BARS = 72
_MOST_LABELS = 8
_LABEL_STEPS = (1, 2, 3, 4, 6, 8, 12)
# These divide a day. Past the last, a bar is some whole days.
_BAR_HOURS = (1, 2, 3, 6, 12, 24)


@dataclass(frozen=True)
class Bar:
    start: str
    # The most who were on site at once, from its start until the next bar's.
    people: int


@dataclass(frozen=True)
class Chart:
    """It runs from the first arrival to now or, if nobody is left, to the last departure."""

    hours_per_bar: int
    bars: list[Bar]
    people_now: int
    most_at_once: int
    # When there were first that many; None if nobody has been on site.
    most_at: str | None

    @property
    def bar_length(self) -> str:
        """Says how long a bar is, to follow the word "each"."""
        if self.hours_per_bar == 1:
            return "hour"
        if self.hours_per_bar < 24:
            return f"{self.hours_per_bar} hours"
        if self.hours_per_bar == 24:
            return "day"
        return f"{self.hours_per_bar // 24} days"

    @property
    def labelled(self) -> list[int]:
        """Lists the positions of the bars that have their time under them. The last few leave room for "Now"."""
        every = next(step for step in _LABEL_STEPS if len(self.bars) <= step * _MOST_LABELS)
        return list(range(0, len(self.bars) - every // 2, every))


def comings_and_goings(spans: Iterable[Span]) -> Counter[str]:
    """Returns by how many the people on site went up or down, at each time."""
    changes: Counter[str] = Counter()
    for span in spans:
        if span.presence == "on_site" and span.people:
            changes[span.start] += span.people
            if span.end:
                changes[span.end] -= span.people
    return changes


def chart(changes: Mapping[str, int], now: str, zone: str) -> Chart:
    """Makes the chart of these comings and goings."""
    levels = _levels(changes, now)
    if not levels:
        return Chart(1, [], 0, 0, None)
    first_in = levels[0][0]
    last_change, people_now = levels[-1]
    until = now if people_now else last_change
    hours = _hours_per_bar(hours_between(first_in, until))
    starts = _starts(first_in, until, hours, zone)

    bars, waiting, people = [], deque(levels), 0
    for start, end in zip(starts, [*starts[1:], times.NEVER], strict=True):
        # One who left on the stroke of the hour was not here during it.
        most = 0 if waiting and waiting[0][0] == start else people
        while waiting and waiting[0][0] < end:
            _, people = waiting.popleft()
            most = max(most, people)
        bars.append(Bar(start, most))
    most_at, most_at_once = max(levels, key=lambda level: level[1])
    return Chart(hours, bars, people_now, most_at_once, most_at)


def _levels(changes: Mapping[str, int], now: str) -> list[tuple[str, int]]:
    """Lists each time that the number on site changed, with the new number.

    What a fast clock stamped later than now has happened all the same, so it counts as now.
    """
    levels: dict[str, int] = {}
    people = 0
    for at in sorted(changes):
        if changes[at]:
            people += changes[at]
            levels[min(at, now)] = people
    return list(levels.items())


def _hours_per_bar(hours_in_all: float) -> int:
    for hours in _BAR_HOURS:
        if hours_in_all <= hours * _MOST_BARS:
            return hours
    return 24 * ceil(hours_in_all / 24 / _MOST_BARS)


def _starts(first: str, last: str, hours: int, zone: str) -> list[str]:
    """Lists the bars' starts, at round times on the incident's clock."""
    came = times.local(first, zone)
    start = times.stamp(came.replace(hour=came.hour - came.hour % hours, minute=0, second=0, microsecond=0))
    starts = []
    while start <= last:
        starts.append(start)
        if hours == 1:
            # By elapsed time, so that the hour which the clocks repeat has two bars.
            start = times.later(start, hours=1)
        else:
            start = times.stamp(times.local(start, zone) + timedelta(hours=hours))
    return starts
