"""Who worked where, and when, as a spreadsheet with its headings in the first row."""

from collections.abc import Iterator

from app.rules.core import times
from app.rules.core.record import PRESENCES, Resource, name_of
from app.rules.core.short_code import short_code
from app.rules.resources.board import Racks
from app.rules.resources.clock_times import CLOCK_JUMPED
from app.rules.resources.kinds import STATUSES
from app.rules.resources.progress import missing_report
from app.rules.resources.resource_kinds import FORMATIONS
from app.rules.resources.stretches import Stretch, stretches
from app.rules.resources.timeline import AT_WORK
from app.rules.resources.whereabouts import NO_RACK
from app.sheets import own_columns as own
from app.sheets.cells import Cell, csv_bytes, xlsx_bytes
from app.store.incidents import Incident

_HEADINGS = (
    *("Name", "Place", "Status", "From", "To", "Hours", "People", "Person-hours", "Team or vehicle"),
    *("Hours on shift", "Person-hours on shift", "Presence", "Agency", "Kind", "Order number", "Note"),
    *(own.CODE, own.ZONE, own.INCIDENT),
)


def as_csv(incident: Incident, resources: list[Resource], racks: Racks, now: str) -> bytes:
    return csv_bytes(_rows(incident, resources, racks, now))


def as_xlsx(incident: Incident, resources: list[Resource], racks: Racks, now: str) -> bytes:
    return xlsx_bytes("Assignments", _rows(incident, resources, racks, now))


def _rows(incident: Incident, resources: list[Resource], racks: Racks, now: str) -> Iterator[list[Cell]]:
    """Yields the headings, then a row for each stretch. `resources` is every record, as `by_the_clock` gives them."""
    names = {resource["id"]: name_of(resource) for resource in resources}
    yield list(_HEADINGS)
    for stretch in stretches(resources, racks, now):
        standing, fields = stretch.standing, stretch.tour["fields"]
        yield [
            name_of(stretch.tour),
            *_place_and_status(stretch, racks),
            times.wall_clock(stretch.start, incident.zone),
            times.wall_clock(stretch.end, incident.zone),
            round(stretch.hours, 2),
            standing.people,
            _person_hours(stretch.person_hours, standing.people),
            names.get(standing.member_of),
            round(stretch.shift_hours, 2),
            _person_hours(stretch.shift_person_hours, standing.people),
            PRESENCES[standing.presence],
            fields.get("agency"),
            FORMATIONS.get(fields.get("formation", "")) or fields.get("kind"),
            fields.get("order_number"),
            ". ".join(_notes(stretch, now)),
            short_code(stretch.resource["id"]),
            incident.zone,
            f"PRACTICE: {incident.name}" if incident.practice else incident.name,
        ]


def _place_and_status(stretch: Stretch, racks: Racks) -> tuple[str, str]:
    """At an incident that has never had a rack, the place is the check-in location, and "Available" goes unsaid."""
    standing = stretch.standing
    if not standing.status:
        return "", ""
    if racks:
        return racks[standing.rack]["name"] if standing.rack else NO_RACK, STATUSES[standing.status]
    location = stretch.tour["fields"].get("location", "") if standing.presence == "on_site" else ""
    return location, "" if standing.status == "available" else STATUSES[standing.status]


def _person_hours(hours: float, people: int | None) -> float | None:
    return None if people is None else round(hours, 2)


def _notes(stretch: Stretch, now: str) -> list[str]:
    notes = []
    if stretch.end is None and missing_report(stretch.resource["steps"]):
        notes.append("REPORTED MISSING")
    if stretch.clock_jumped(now):
        notes.append(CLOCK_JUMPED)
    if stretch.end is None:
        notes.append("Not ended, so counted to now")
    if stretch.standing.presence not in AT_WORK:
        notes.append("On shift while not on site")
    if stretch.standing.people is None:
        notes.append("No head count")
    return notes
