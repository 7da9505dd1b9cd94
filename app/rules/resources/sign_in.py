"""The sign-in sheet: each stay on site, with its time in, its time out and its hours."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby

from app.rules.core import times
from app.rules.core.record import Presence, Resource, first, name_of
from app.rules.resources.clock_times import CLOCK_JUMPED, is_touched
from app.rules.resources.progress import missing_report
from app.rules.resources.resource_kinds import FORMATIONS, class_of
from app.rules.resources.self_reports import unconfirmed
from app.rules.resources.shifts import hours_between
from app.rules.resources.stays import Stay, stays
from app.rules.resources.time_worked import span_hours
from app.rules.resources.timeline import Span

HEADINGS = ("Name", "In", "Out", "Hours", "Agency", "Kind", "People", "Person-hours", "Team or vehicle", "Note")
STILL_ON_SITE, MISSING = "Still on site", "REPORTED MISSING"
# Scanning a crew in, one at a time, takes less than this.
_A_MOMENT_HOURS = 0.1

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
    # Those that this visit stands for at its end, and no other does; None if nobody has given their number.
    people: int | None
    has_check_in: bool
    # Only on the latest visit of one who is reported missing.
    is_missing: bool
    # Each of its hours, times the people that it then stood for.
    person_hours: float
    # What to say if that number changed.
    changed_number: str
    clock_jumped: bool = False
    # Its In or its Out was made at a poster, and no recorder has confirmed that.
    is_self_reported: bool = False
    # It is a time of working remotely, which the sign-in sheet leaves out.
    is_remote: bool = False


def visits(resources: list[Resource], now: str) -> list[Visit]:
    """Lists every time on site, in order of coming in. `resources` is every record."""
    return visits_in(stays(resources), now)


def visits_in(every_tour: list[Stay], now: str, presence: Presence = "on_site") -> list[Visit]:
    """Lists every time on site in these tours, or with `presence` every time remote."""
    tours: dict[str, list[Stay]] = defaultdict(list)
    for stay in every_tour:
        tours[stay.resource["id"]].append(stay)
    found: list[Visit] = []
    for own_tours in tours.values():
        found += _visits_of(sorted(own_tours, key=lambda stay: stay.number), now, presence)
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
    if visit.is_self_reported:
        found.append("Self-reported")
    if not visit.has_check_in:
        found.append("Seen, with no check-in")
    if visit.people is None:
        found.append("No head count")
    if visit.changed_number:
        found.append(visit.changed_number)
    if times.local(visit.came, zone).utcoffset() != times.local(visit.went or now, zone).utcoffset():
        found.append("The clocks changed")
    return found


def changed_number(spans: list[Span]) -> str:
    """Says how the head count went in these spans, unless it stayed the same but for moments."""
    numbers: list[int] = []
    for people, run in groupby(spans, key=lambda span: span.people):
        alike = list(run)
        is_lasting = alike[-1] is spans[-1] or hours_between(alike[0].start, alike[-1].end or "") >= _A_MOMENT_HOURS
        if people is not None and is_lasting and numbers[-1:] != [people]:
            numbers.append(people)
    return "People: " + ", then ".join(map(str, numbers)) if len(numbers) > 1 else ""


def _visits_of(tours: list[Stay], now: str, presence: Presence) -> list[Visit]:
    resource = tours[0].resource
    runs = list(_runs(tours, presence))
    names = {span.member_of: name_of(parent.tour) for stay in tours for span, parent in stay.memberships}
    reported = [step for stay in tours for step in unconfirmed(stay.tour["steps"])]
    found = []
    for spans in runs:
        came, last = spans[0].start, spans[-1]
        stay = tours[last.tour - 1]
        is_missing = spans is runs[-1] and missing_report(resource["steps"]) is not None
        person_hours = sum(span_hours(span, now) * (span.people or 0) for span in spans)
        if class_of(stay.fields) == "group" and last.people == 0 and not round(person_hours, 2) and not is_missing:
            # All of its people have rows of their own.
            continue
        teams = [names[span.member_of] for span in spans if span.member_of]
        visit = Visit(
            subject=resource["id"],
            name=name_of(stay.tour),
            agency=stay.agency,
            kind=FORMATIONS.get(stay.fields.get("formation", "")) or stay.fields.get("kind", ""),
            member_of=", ".join(dict.fromkeys(teams)),
            came=came,
            went=last.end,
            hours=max(0.0, hours_between(came, last.end or now)),
            people=last.people,
            has_check_in=first(stay.tour["steps"], "checked_in") is not None,
            is_missing=is_missing,
            person_hours=person_hours,
            changed_number=changed_number(spans),
            clock_jumped=is_touched(resource, came, last.end or now),
            is_self_reported=any(came <= step["at"] <= (last.end or times.NEVER) for step in reported),
            is_remote=presence == "remote",
        )
        found.append(visit)
    return found


def _runs(tours: list[Stay], wanted: Presence) -> Iterator[list[Span]]:
    """Yields each unbroken run of spans with that presence."""
    timeline = [span for stay in tours for span in stay.spans]
    for presence, run in groupby(timeline, key=lambda span: span.presence):
        if presence == wanted:
            yield list(run)
