"""The sign-in sheet: each stay on site, with its time in, its time out and its hours."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime

from app.rules.core import times
from app.rules.core.record import Resource, first, name_of, tours_of
from app.rules.resources.clock_times import CLOCK_JUMPED, is_touched
from app.rules.resources.headcount import Teams
from app.rules.resources.presence import PresenceSpan, presence_spans
from app.rules.resources.progress import missing_report
from app.rules.resources.resource_kinds import FORMATIONS, class_of
from app.rules.resources.shifts import hours_between
from app.rules.resources.stays import Stay, stays

HEADINGS = ("Name", "In", "Out", "Hours", "Agency", "Kind", "People", "Person-hours", "Team or vehicle", "Note")
STILL_ON_SITE, MISSING = "Still on site", "REPORTED MISSING"

Cell = str | int | float | datetime | None


@dataclass(frozen=True)
class Visit:
    """One unbroken time on site. A tour has as many as the times that it came in."""

    subject: str
    name: str
    agency: str
    kind: str
    # The team or vehicle that it is with.
    member_of: str
    came: str
    # None while it is on site.
    went: str | None
    # Elapsed, so they hold across a change of the clocks. Up to now while it is on site.
    hours: float
    # Those that this visit stands for and no other does; None if nobody has given their number.
    people: int | None
    has_check_in: bool
    # Only on the latest visit of one who is reported missing.
    is_missing: bool
    clock_jumped: bool = False

    @property
    def person_hours(self) -> float:
        return self.hours * (self.people or 0)


def visits(resources: list[Resource], now: str) -> list[Visit]:
    """Lists every time on site, in order of coming in. `resources` is every record."""
    teams = Teams(resources)
    tours: dict[str, list[Stay]] = defaultdict(list)
    for stay in stays(resources):
        tours[stay.resource["id"]].append(stay)
    found: list[Visit] = []
    for own_tours in tours.values():
        found += _visits_of(teams, sorted(own_tours, key=lambda stay: stay.number), now)
    return sorted(found, key=lambda visit: visit.came)


def rows(resources: list[Resource], zone: str, now: str) -> list[list[Cell]]:
    """Returns the headings, then a row for each visit, with times on the clock of `zone`."""
    table: list[list[Cell]] = [list(HEADINGS)]
    for visit in visits(resources, now):
        came, went = times.wall_clock(visit.came, zone), times.wall_clock(visit.went, zone)
        person_hours = None if visit.people is None else round(visit.person_hours, 2)
        note = ". ".join(notes(visit, zone, now))
        row: list[Cell] = [visit.name, came, went, round(visit.hours, 2), visit.agency, visit.kind]
        table.append([*row, visit.people, person_hours, visit.member_of, note])
    return table


def notes(visit: Visit, zone: str, now: str) -> list[str]:
    """Says what a reader could not tell from a visit's times and numbers."""
    found = []
    if visit.is_missing:
        found.append(MISSING)
    if visit.clock_jumped:
        found.append(CLOCK_JUMPED)
    if visit.went is None:
        found.append(STILL_ON_SITE)
    if not visit.has_check_in:
        found.append("Seen, with no check-in")
    if visit.people is None:
        found.append("No head count")
    if times.local(visit.came, zone).utcoffset() != times.local(visit.went or now, zone).utcoffset():
        found.append("The clocks changed")
    return found


def _visits_of(teams: Teams, tours: list[Stay], now: str) -> list[Visit]:
    resource = tours[0].resource
    on_site = [span for span in presence_spans(tours_of(resource)) if span.presence == "on_site"]
    found = []
    for span in on_site:
        stay = _tour_during(span, tours)
        people = _people(teams, stay)
        is_missing = span is on_site[-1] and missing_report(resource["steps"]) is not None
        if class_of(stay.fields) == "group" and people == 0 and not is_missing:
            # All of its people have rows of their own.
            continue
        visit = Visit(
            subject=resource["id"],
            name=name_of(stay.tour),
            agency=stay.agency,
            kind=FORMATIONS.get(stay.fields.get("formation", "")) or stay.fields.get("kind", ""),
            member_of=name_of(stay.parent.tour) if stay.parent else "",
            came=span.start,
            went=span.end,
            hours=max(0.0, hours_between(span.start, span.end or now)),
            people=people,
            has_check_in=first(stay.tour["steps"], "checked_in") is not None,
            is_missing=is_missing,
            clock_jumped=is_touched(resource, span.start, span.end or now),
        )
        found.append(visit)
    return found


def _tour_during(span: PresenceSpan, tours: list[Stay]) -> Stay:
    """Returns the latest tour that had begun by the end of the span."""
    if span.end is None:
        return tours[-1]
    for stay in reversed(tours[1:]):
        if stay.spans and stay.spans[0].start <= span.end:
            return stay
    return tours[0]


def _people(teams: Teams, stay: Stay) -> int | None:
    """Counts a present tour as the overview does, so that those who are still on site add up to its number."""
    if stay.tour is not stay.resource:
        return stay.people
    if teams.is_uncounted(stay.resource):
        return None
    return teams.unnamed(stay.resource)
