"""Counts hours as the papers print them, so that every column adds up and every paper has the same total.

A stay or a shift runs between its times to the minute, and is rounded once, to a hundredth of an hour. A part of it
is the difference of two readings, so however a paper cuts it, the parts add up to the whole.
"""

from bisect import bisect_right
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from app.rules.core import times
from app.rules.resources.timeline import AT_WORK, Span


class Figures(NamedTuple):
    hours: float
    person_hours: float


class _Reading(NamedTuple):
    """In hundredths of an hour."""

    hours: int = 0
    person_hours: int = 0


class _Leg(NamedTuple):
    """One span of a stay or shift, with what had been counted when it began."""

    start: str
    end: str
    people: int
    # Of the stays or shifts before this one.
    earlier: _Reading
    # Of this one.
    minutes: int
    person_minutes: int

    def reading(self, at: str) -> _Reading:
        more = _minutes_between(self.start, min(at, self.end))
        hours = self.earlier.hours + _hundredths(self.minutes + more)
        return _Reading(hours, self.earlier.person_hours + _hundredths(self.person_minutes + more * self.people))


class Meter:
    def __init__(self, runs: Iterable[Iterable[tuple[Span, str]]]) -> None:
        """Each run is one stay or shift: its spans in order, each with the time up to which it counts."""
        self._legs: list[_Leg] = []
        for run in runs:
            earlier, minutes, person_minutes = self._reading(times.NEVER), 0, 0
            for span, end in run:
                people = span.people or 0
                self._legs.append(_Leg(span.start, end, people, earlier, minutes, person_minutes))
                length = _minutes_between(span.start, end)
                minutes += length
                person_minutes += length * people

    def between(self, start: str, end: str) -> Figures:
        before, after = self._reading(start), self._reading(max(start, end))
        return Figures((after.hours - before.hours) / 100, (after.person_hours - before.person_hours) / 100)

    @property
    def total(self) -> Figures:
        return self.between("", times.NEVER)

    def _reading(self, at: str) -> _Reading:
        begun = bisect_right(self._legs, at, key=lambda leg: leg.start)
        return self._legs[begun - 1].reading(at) if begun else _Reading()


def at_work(spans: Iterable[Span], now: str) -> Meter:
    """Returns the meter of the time on site or remote in these spans, up to now."""
    runs = []
    for (_, presence), run in groupby(spans, key=lambda span: (span.tour, span.presence)):
        if presence in AT_WORK:
            runs.append([(span, min(span.end or now, now)) for span in run])
    return Meter(runs)


def on_shift(spans: Iterable[Span], now: str) -> Meter:
    """Returns the meter of the shifts in these spans. An open one runs to now."""
    runs = []
    for (_, is_on_shift), run in groupby(spans, key=lambda span: (span.tour, span.on_shift)):
        if is_on_shift:
            runs.append([(span, span.end or now) for span in run])
    return Meter(runs)


def printed_hours(start: str, end: str) -> float:
    """Returns the hours of a whole stay or shift with these times."""
    return _hundredths(_minutes_between(start, end)) / 100


def add_up(figures: Iterable[float]) -> float:
    """Adds printed figures, without the dust that adding floats leaves."""
    return round(sum(figures, 0.0), 2)


def _minutes_between(start: str, end: str) -> int:
    first, last = (int(times.instant(at).timestamp() // 60) for at in (start, end))
    return max(0, last - first)


def _hundredths(minutes: int) -> int:
    return round(minutes * 100 / 60)
