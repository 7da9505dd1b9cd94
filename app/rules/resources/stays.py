"""Every tour of every resource, each under the tour of its team or vehicle that it came with."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from app.rules.core.record import GONE, STAGES, Resource, Tour, first, tours_of
from app.rules.core.resource_fields import LINKS, ResourceFields, as_fields
from app.rules.core.times import NEVER
from app.rules.resources.headcount import Teams
from app.rules.resources.presence import PresenceSpan, left_at, presence_spans


@dataclass(eq=False)
class Stay:
    resource: Resource
    number: int
    tour: Tour
    parent: "Stay | None" = None
    members: list["Stay"] = field(default_factory=list)
    # The people that it stands for and no member does; None if nobody has given their number.
    people: int | None = None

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
    def spans(self) -> list[PresenceSpan]:
        """Its part of its resource's timeline."""
        own = presence_spans([self.tour])
        following = presence_spans(tours_of(self.resource)[self.number :])
        if own and following:
            own[-1] = replace(own[-1], end=max(own[-1].start, following[0].start))
        return own

    @property
    def agency(self) -> str:
        return str(self.fields.get("agency") or (self.parent.agency if self.parent else ""))


def stays(resources: list[Resource]) -> list[Stay]:
    """In order of arrival, each team before its members. Struck records have none."""
    live = Teams(resources)
    found = {
        f"{resource['id']}/{number}": Stay(resource, number, tour)
        for resource in live.by_id.values()
        for number, tour in enumerate(tours_of(resource), 1)
    }
    teams = Teams(_as_resource(key, stay, live) for key, stay in found.items())
    for key, stay in found.items():
        stay.members = [found[member["id"]] for member in teams.members(teams.by_id[key])]
        stay.people = _people(teams, teams.by_id[key])
        for member in stay.members:
            member.parent = stay
    return [found[tour["id"]] for root in teams.roots() for tour, _ in teams.walk(root)]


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


def _as_resource(key: str, stay: Stay, live: Teams) -> Resource:
    links: dict[str, str] = {
        name: _joined(stay.fields[name], stay.start or NEVER, live) for name in LINKS if name in stay.fields
    }
    tour = stay.resource.copy()
    tour["id"], tour["stage"], tour["past_tours"] = key, "checked_in" if stay.start else "expected", []
    tour["fields"], tour["steps"] = stay.fields | as_fields(links), stay.tour["steps"]
    tour["presence"] = "on_site" if stay.spans else "expected"
    return tour


def _joined(team: str, arrival: str, live: Teams) -> str:
    team = live.merged.get(team, team)
    earlier = live.by_id[team]["past_tours"] if team in live.by_id else []
    ended_before = [tour for tour in earlier if (left_at(tour["steps"]) or NEVER) < arrival]
    return f"{team}/{len(ended_before) + 1}"


def _people(teams: Teams, tour: Resource) -> int | None:
    if teams.is_uncounted(tour):
        return None
    # A member who leaves and comes back fills one place, not two.
    once = {each["id"].partition("/")[0]: each for each, _ in teams.walk(tour)}
    return Teams(once.values()).unnamed(tour)
