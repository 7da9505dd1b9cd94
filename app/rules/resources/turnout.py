"""Who came to an incident, from where and for how long, whether or not they are still at it."""

from collections import defaultdict
from dataclasses import dataclass

from app.rules.core.record import AT_THE_INCIDENT, Resource, name_of
from app.rules.resources.families import Families
from app.rules.resources.stays import Stay
from app.rules.resources.timeline import Span


@dataclass(frozen=True)
class Attendee:
    """A resource that has come, however many times."""

    subject: str
    name: str
    agency: str
    home_unit: str
    # It is in a team or vehicle of its own agency, whose name stands for it.
    is_member: bool
    # Those whom it stands for and no other does.
    people: int
    first_in: str
    # None while it is at the incident.
    last_out: str | None


def attendees(resources: list[Resource], tours: list[Stay]) -> list[Attendee]:
    """Lists all that have come, in order of arrival. `resources` is every record, and `tours` their stays."""
    latest: dict[str, Stay] = {}
    spans: dict[str, list[Span]] = defaultdict(list)
    for stay in sorted(tours, key=lambda stay: stay.number):
        for span in stay.spans:
            if span.presence in AT_THE_INCIDENT:
                latest[stay.resource["id"]] = stay
                spans[stay.resource["id"]].append(span)

    families = Families()
    for resource in resources:
        families.note(resource)
    people: dict[str, int] = {}
    for family in families.of(latest):
        people |= _at_its_largest({subject: spans[subject] for subject in family if subject in latest})

    found = []
    for subject, stay in latest.items():
        attendee = Attendee(
            subject=subject,
            name=name_of(stay.tour),
            agency=stay.agency,
            home_unit=stay.fields.get("home_unit", ""),
            is_member=stay.parent is not None and stay.parent.agency == stay.agency,
            people=people.get(subject, 0),
            first_in=spans[subject][0].start,
            last_out=spans[subject][-1].end,
        )
        found.append(attendee)
    return sorted(found, key=lambda attendee: attendee.first_in)


def _at_its_largest(spans: dict[str, list[Span]]) -> dict[str, int]:
    """Returns each one's people when the family, with those of it who had left, was at its largest.

    So a crew that shrank counts as it came, and a rider who was named later is not counted twice.
    """
    changes: dict[str, dict[str, int]] = defaultdict(dict)
    for subject, own in spans.items():
        for span in own:
            changes[span.start][subject] = span.people or 0
    people: dict[str, int] = {}
    largest: dict[str, int] = {}
    for at in sorted(changes):
        people |= changes[at]
        if sum(people.values()) >= sum(largest.values()):
            largest = dict(people)
    return largest
