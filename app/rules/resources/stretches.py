"""Who worked where, and when: each stretch of a resource in one place, status and team, read off the timelines."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from app.rules.core import times
from app.rules.core.entry import ONE_SAVE_SECONDS
from app.rules.core.record import Presence, Resource, Tour, name_of, tours_of
from app.rules.core.search import natural
from app.rules.resources.board import Racks
from app.rules.resources.clock_times import is_touched
from app.rules.resources.shifts import hours_between
from app.rules.resources.timeline import AT_WORK, Span, Timelines

# A crew's unnamed people fall by one as each is scanned. A number that lasted less than this gets no row of its own.
_SHORTEST_COUNT_MINUTES = 5


@dataclass(frozen=True)
class Standing:
    """All that stays the same through a stretch."""

    tour: int
    presence: Presence
    # A rack's id; empty for one that is in none.
    rack: str
    # Empty for a shift that was typed in for a time before its arrival or after it left.
    status: str
    # The id of its vehicle or team; empty if it is in none.
    member_of: str
    # The people that it stands for and no member does; None if nobody has given their number.
    people: int | None


@dataclass
class Stretch:
    resource: Resource
    standing: Standing
    start: str
    # None while it goes on.
    end: str | None
    # When its number of people last changed, or else its start.
    counted_at: str
    # Elapsed, so they hold across a change of the clocks. Up to now while it goes on.
    hours: float = 0
    shift_hours: float = 0
    person_hours: float = 0
    shift_person_hours: float = 0

    @property
    def tour(self) -> Tour:
        return tours_of(self.resource)[self.standing.tour - 1]

    def clock_jumped(self, now: str) -> bool:
        return is_touched(self.resource, self.start, self.end or now)


def stretches(resources: list[Resource], racks: Racks, now: str) -> list[Stretch]:
    """Lists them by name, then by time. `resources` is every record, as `by_the_clock` gives them."""
    timelines = Timelines(resources, racks)
    found: list[Stretch] = []
    for resource in sorted(resources, key=lambda each: (natural(name_of(each)), each["id"])):
        found += _stretches_of(resource, timelines.of(resource), now)
    return found


def _stretches_of(resource: Resource, spans: list[Span], now: str) -> list[Stretch]:
    found: list[Stretch] = []
    for span in _worked(spans):
        standing = _standing(span)
        if not found or not _runs_on(found[-1], standing, span.start):
            found.append(Stretch(resource, standing, span.start, span.end, counted_at=span.start))
        stretch = found[-1]
        if stretch.standing != standing:
            stretch.standing, stretch.counted_at = standing, span.start
        hours = max(0.0, hours_between(span.start, span.end or now))
        stretch.end = span.end
        stretch.hours += hours
        stretch.person_hours += hours * (span.people or 0)
        if span.on_shift:
            stretch.shift_hours += hours
            stretch.shift_person_hours += hours * (span.people or 0)
    return found


def _worked(spans: list[Span]) -> Iterator[Span]:
    """Yields the spans at work or on shift, less the instants that lie between the entries of one save."""
    for span in spans:
        is_an_instant = span.end is not None and _is_one_save(span.start, span.end)
        if (span.presence in AT_WORK or span.on_shift) and not is_an_instant:
            yield span


def _standing(span: Span) -> Standing:
    rack, status = (span.place.rack, span.place.status) if span.place else ("", "")
    return Standing(span.tour, span.presence, rack, status, span.member_of, span.people)


def _runs_on(stretch: Stretch, standing: Standing, start: str) -> bool:
    if not _is_one_save(stretch.end or start, start):
        return False
    if start < times.later(stretch.counted_at, minutes=_SHORTEST_COUNT_MINUTES):
        return replace(stretch.standing, people=standing.people) == standing
    return stretch.standing == standing


def _is_one_save(start: str, end: str) -> bool:
    return end <= times.later(start, seconds=ONE_SAVE_SECONDS)
