"""Divides the timelines into tours, each under the tour of the team or vehicle that it was last with."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from app.rules.core.record import GONE, STAGES, Resource, Tour, first, tours_of
from app.rules.core.resource_fields import ResourceFields
from app.rules.resources.board import Racks
from app.rules.resources.presence import left_at
from app.rules.resources.progress import arrival
from app.rules.resources.timeline import Span, Timelines


@dataclass(eq=False)
class Stay:
    resource: Resource
    number: int
    tour: Tour
    parent: "Stay | None" = None
    members: list["Stay"] = field(default_factory=list)
    # The people that it stands for and no member does, now or as it left; None if nobody has given their number.
    people: int | None = None
    # Its part of its resource's timeline.
    spans: list[Span] = field(default_factory=list)
    # Each span that it spent in a team or vehicle, with that one's stay.
    memberships: list[tuple[Span, "Stay"]] = field(default_factory=list)

    @property
    def fields(self) -> ResourceFields:
        return self.tour["fields"]

    @property
    def start(self) -> str | None:
        check_in = first(self.tour["steps"], "checked_in")
        return self.fields.get("checked_in_at", check_in["at"]) if check_in else None

    @property
    def end(self) -> str | None:
        return left_at(self.tour["steps"])

    @property
    def agency(self) -> str:
        return str(self.fields.get("agency") or (self.parent.agency if self.parent else ""))


def stays(resources: list[Resource], racks: Racks | None = None) -> list[Stay]:
    """In order of arrival, each team before its members. Struck records have none. With `racks`, spans have places."""
    timelines = Timelines(resources, racks)
    by_resource = {subject: _stays_of(timelines, resource) for subject, resource in timelines.teams.by_id.items()}
    found = [stay for own in by_resource.values() for stay in own]
    found.sort(key=lambda stay: arrival({**stay.resource, "fields": stay.fields}))
    for stay in found:
        for span in stay.spans:
            if span.member_of:
                number = timelines.tour_number(span.member_of, span.start)
                stay.memberships.append((span, by_resource[span.member_of][number - 1]))
    for stay in found:
        parent = _last_with(timelines, stay, by_resource)
        # Two that were each in the other, at different times, cannot both be listed under the other.
        if parent and parent not in (member for member, _ in under(stay)):
            stay.parent = parent
            parent.members.append(stay)
    listed = []
    for stay in found:
        if stay.parent is None:
            listed += [stay, *(member for member, _ in under(stay))]
    return listed


def _stays_of(timelines: Timelines, resource: Resource) -> list[Stay]:
    own = [Stay(resource, number, tour) for number, tour in enumerate(tours_of(resource), 1)]
    for span in timelines.of(resource):
        own[span.tour - 1].spans.append(span)
    for stay in own:
        if last := _last_span(stay):
            stay.people = last.people
        elif not timelines.teams.is_uncounted(resource):
            stay.people = timelines.teams.unnamed(resource)
    return own


def _last_span(stay: Stay) -> Span | None:
    """Returns its present span, or the last before it left."""
    staying = [span for span in stay.spans if span.presence != "gone"] or stay.spans
    return staying[-1] if staying else None


def _last_with(timelines: Timelines, stay: Stay, by_resource: dict[str, list[Stay]]) -> Stay | None:
    last = _last_span(stay)
    if last is None:
        coming_with = timelines.teams.parent(stay.resource) if stay.tour is stay.resource else None
        return by_resource[coming_with["id"]][-1] if coming_with else None
    return next((parent for span, parent in stay.memberships if span is last), None)


def under(stay: Stay, depth: int = 0) -> Iterator[tuple[Stay, int]]:
    for member in stay.members:
        yield member, depth
        yield from under(member, depth + 1)


def paperwork_note(resource: Resource) -> str:
    """Says how the paperwork stands of one who is at the incident. Empty if they are simply checked in."""
    stage = resource["stage"]
    if stage == "expected":
        return "No check-in"
    if stage in GONE:
        return f"{STAGES[stage]}, but seen since"
    return "" if stage == "checked_in" else STAGES[stage]
