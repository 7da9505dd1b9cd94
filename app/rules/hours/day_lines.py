"""Cuts the timelines into lines: one resource, on one day, at one piece of work, from a time in to a time out."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property

from app.rules.core import times
from app.rules.core.record import Presence, name_of
from app.rules.core.search import natural
from app.rules.resources.board import Racks
from app.rules.resources.kinds import STATUSES
from app.rules.resources.rack_names import rack_named
from app.rules.resources.shifts import hours_between
from app.rules.resources.stays import Stay
from app.rules.resources.time_worked import Worked
from app.rules.resources.timeline import AT_WORK, Span

NO_ASSIGNMENT = "No assignment recorded"
# One who is checked in and placed at once has one line, and not a first of a few seconds.
_SHORTEST_MINUTES = 1


@dataclass(frozen=True)
class Part:
    """The part of a span that lies within one day, and not after now unless it is a typed shift."""

    span: Span
    day: date
    start: str
    end: str
    # On site or remote. None for a shift that was recorded for a time when it was neither.
    presence: Presence | None
    # It has not ended, and runs to now.
    is_open: bool = False

    @cached_property
    def hours(self) -> float:
        return hours_between(self.start, self.end)


@dataclass(eq=False)
class DayLine:
    """Its hours are elapsed time, so they hold across a change of the clocks."""

    worked: Worked
    place: str
    work: str
    parts: list[Part]
    # The few minutes by which a typed shift starts before its time in, or ends after its time out.
    overhang: list[Part] = field(default_factory=list)
    # Without one, its work is that of the whole incident.
    has_assignment: bool = True

    @property
    def stay(self) -> Stay:
        return self.worked.stay

    @property
    def subject(self) -> str:
        return self.stay.resource["id"]

    @property
    def name(self) -> str:
        return name_of(self.stay.tour)

    @property
    def day(self) -> date:
        return self.parts[0].day

    @property
    def start(self) -> str:
        return self.parts[0].start

    @property
    def end(self) -> str:
        return self.parts[-1].end

    @property
    def is_open(self) -> bool:
        return self.parts[-1].is_open

    @property
    def presence(self) -> Presence | None:
        return self.parts[0].presence

    @property
    def people(self) -> int | None:
        """Those that it stands for at its end, and no other line does; None if nobody has given their number."""
        return self.parts[-1].span.people

    @property
    def hours(self) -> float:
        """On site or remote."""
        return sum((part.hours for part in self.parts if part.presence), 0.0)

    @property
    def person_hours(self) -> float:
        return sum((part.hours * (part.span.people or 0) for part in self.parts if part.presence), 0.0)

    @property
    def shift_hours(self) -> float:
        return sum((part.hours for part in self._on_shift), 0.0)

    @property
    def shift_person_hours(self) -> float:
        return sum((part.hours * (part.span.people or 0) for part in self._on_shift), 0.0)

    @property
    def _on_shift(self) -> list[Part]:
        return [part for part in (*self.parts, *self.overhang) if part.span.on_shift]

    @property
    def has_people(self) -> bool:
        """Whether it has, had or may have people who are on no other line."""
        return self.people != 0 or bool(round(self.person_hours + self.shift_person_hours, 2))


def day_lines(worked: Iterable[Worked], racks: Racks, zone: str, now: str, usual_work: str = "") -> list[DayLine]:
    """Lists the lines by day, name and time. A team whose people all have lines of their own has none.

    `usual_work` is the work of a line that has no assignment.
    """
    found = []
    for each in worked:
        found += [line for line in _lines_of(each, racks, zone, now) if each.is_vehicle or line.has_people]
    for line in found:
        if line.work == NO_ASSIGNMENT:
            line.work, line.has_assignment = usual_work or NO_ASSIGNMENT, False
    return sorted(found, key=lambda line: (line.day, natural(name_of(line.stay.resource)), line.subject, line.start))


def _lines_of(worked: Worked, racks: Racks, zone: str, now: str) -> list[DayLine]:
    lines: list[DayLine] = []
    for span in worked.stay.spans:
        place, work = _place_and_work(worked.stay, span, racks)
        for part in _parts(span, zone, now):
            if lines and _runs_on(lines[-1], part, place, work):
                lines[-1].parts.append(part)
                lines[-1].place, lines[-1].work = place, work
            else:
                lines.append(DayLine(worked, place, work, [part]))
    return _without_overhangs(lines)


def _without_overhangs(lines: list[DayLine]) -> list[DayLine]:
    """Gives the odd minutes of a shift that was typed in round numbers to the line that they touch."""
    kept = []
    for position, line in enumerate(lines):
        touching = []
        if line.presence is None and line.end <= times.later(line.start, minutes=times.WATCH_SLACK_MINUTES):
            for other in lines[max(0, position - 1) : position + 2]:
                if other.presence and other.day == line.day and (other.end == line.start or other.start == line.end):
                    touching.append(other)
        if touching:
            touching[0].overhang += line.parts
        else:
            kept.append(line)
    return kept


def _runs_on(line: DayLine, part: Part, place: str, work: str) -> bool:
    if (line.day, line.end, line.presence) != (part.day, part.start, part.presence):
        return False
    return (line.place, line.work) == (place, work) or part.start < times.later(line.start, minutes=_SHORTEST_MINUTES)


def _parts(span: Span, zone: str, now: str) -> Iterator[Part]:
    end = span.end or max(now, span.start)
    counted_to = span.start
    # A phone's clock may be a little ahead of the server's.
    soon = times.later(now, minutes=times.WATCH_SLACK_MINUTES)
    if span.presence in AT_WORK and span.start <= soon:
        counted_to = max(span.start, min(end, now))
        is_open = span.end is None or span.end > soon
        for day, start, until in _by_day(span.start, counted_to, zone):
            yield Part(span, day, start, until, span.presence, is_open and until == counted_to)
    if span.on_shift and counted_to < end:
        for day, start, until in _by_day(counted_to, end, zone):
            yield Part(span, day, start, until, None)


def _by_day(start: str, end: str, zone: str) -> Iterator[tuple[date, str, str]]:
    """Cuts a stretch of time at each midnight of the zone."""
    day = times.local(start, zone).date()
    while True:
        midnight = times.from_local(day + timedelta(days=1), 0, 0, zone)
        yield day, start, min(end, midnight)
        if end <= midnight:
            return
        day, start = day + timedelta(days=1), midnight


def _place_and_work(stay: Stay, span: Span, racks: Racks) -> tuple[str, str]:
    """Returns its rack or else where it checked in; and the assignment that was typed or else its rack."""
    rack = racks.get(span.place.rack) if span.place else None
    rack_name = rack["name"] if rack else ""
    place = ""
    if span.presence == "on_site":
        place = rack_name or stay.fields.get("location", "")
    elif span.presence == "remote":
        place = "Remote"

    if span.place and span.place.status not in ("assigned", "available"):
        return place, STATUSES[span.place.status]
    typed = _typed_assignment(stay, span)
    # A group is named for its work, and an assignment that names a rack ends with a move to another.
    if rack and (rack["kind"] == "group" or rack_named(typed, racks)):
        return place, rack_name
    return place, typed or rack_name or NO_ASSIGNMENT


def _typed_assignment(stay: Stay, span: Span) -> str:
    """Returns its own assignment, or else that of the nearest team or vehicle that has one."""
    above = next((parent for each, parent in stay.memberships if each is span), None)
    typed = stay.fields.get("assignment", "")
    while above and not typed:
        typed, above = above.fields.get("assignment", ""), above.parent
    return typed
