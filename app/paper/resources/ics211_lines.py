"""The lines of an ICS 211: which tour is listed where, under what, and how many people it adds."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from unicodedata import normalize

from app.rules.core.record import Resource, Step, Tour, first, last, name_of, tours_of
from app.rules.core.resource_fields import LINKS, ResourceFields, as_fields
from app.rules.resources.changes import head_counts_after
from app.rules.resources.headcount import Teams
from app.rules.resources.presence import happened, is_sighting, left_at
from app.rules.resources.progress import missing_report
from app.rules.resources.team_doubts import has_lost_its_leader

_ST_OR_TF = {"strike_team": "ST", "task_force": "TF"}


@dataclass(frozen=True)
class CheckInLine:
    fields: ResourceFields
    # For one that never checked in, the step by which it was first seen.
    check_in: Step
    tour: int
    # How far it is indented under the team above it.
    depth: int
    leads: bool
    belongs_to: str
    st_or_tf: str
    # Block 9: the people that this line adds to the total, and those of its people that another line adds.
    counted: int
    counted_elsewhere: int
    missing: bool = False


def place_key(location: str) -> str:
    return " ".join(normalize("NFC", location).casefold().split())


def lines_by_place(resources: list[Resource]) -> dict[str, list[CheckInLine]]:
    """By `place_key`, in alphabetical order, with those that have no location last."""
    teams = Teams(resources)
    listing = _Listing([_without_a_lost_leader(teams, resource) for resource in teams.by_id.values()])
    places: dict[str, list[CheckInLine]] = defaultdict(list)
    for tour in listing.tops():
        places[_place(tour)] += listing.lines(tour)
    return {key: places[key] for key in sorted(places, key=lambda key: (not key, key))}


def _without_a_lost_leader(teams: Teams, resource: Resource) -> Resource:
    if not has_lost_its_leader(teams, resource):
        return resource
    return {**resource, "fields": resource["fields"] | {"leader": ""}}


class _Listing:
    """Treats each tour as a resource of its own, so that a past tour stays under the team that it came with."""

    def __init__(self, resources: list[Resource]) -> None:
        self.missing = {resource["id"] for resource in resources if missing_report(resource["steps"])}
        self.names = {resource["id"]: name_of(resource) for resource in resources}
        self.tours = {r["id"]: [t for t in tours_of(r) if _arrival(t)] for r in resources}
        self.teams = Teams(self._as_resource(r, n) for r in resources for n in range(len(self.tours[r["id"]])))

    def tops(self) -> list[Resource]:
        tops = [tour for tour in self.teams.by_id.values() if not self._is_under_its_team(tour)]
        return sorted(tops, key=lambda tour: (tour["fields"]["checked_in_at"], name_of(tour), tour["id"]))

    def lines(self, top: Resource) -> Iterator[CheckInLine]:
        here = list(self._walk(top))
        people = sum(self._newcomers(tour) for tour, _ in here)
        for tour, depth in here:
            counted, arrival = 0 if depth else people, _arrival(tour)
            assert arrival
            yield CheckInLine(
                fields=tour["fields"],
                check_in=arrival,
                tour=_parts(tour["id"])[1] + 1,
                depth=depth,
                leads=bool(self.teams.members(tour) or tour["fields"].get("formation")),
                belongs_to=self._belongs_to(tour),
                st_or_tf=self._st_or_tf(tour),
                counted=counted,
                counted_elsewhere=self.teams.strength(tour) - counted,
                missing=_parts(tour["id"])[0] in self.missing,
            )

    def _as_resource(self, resource: Resource, index: int) -> Resource:
        tour = self.tours[resource["id"]][index]
        arrival = _arrival(tour)
        assert arrival
        fields: ResourceFields = {"checked_in_at": happened(arrival), **tour["fields"]}
        # Block 9 is of all who came, so a crew that has shrunk keeps its number, and its relieved members their lines.
        if earlier := [change["was"] or 0 for change in head_counts_after(tour, "")]:
            fields["personnel"] = max(fields.get("personnel", 0), *earlier)
        if left := last(tour["steps"], "departed"):
            fields.setdefault("departed_at", left["at"])
        links: dict[str, str] = {
            name: self._tour_joined(fields[name], fields["checked_in_at"]) for name in LINKS if name in fields
        }
        listed = resource.copy()
        listed["id"], listed["steps"] = f"{resource['id']}/{index}", tour["steps"]
        listed["changes"] = []
        listed["fields"] = fields | as_fields(links)
        # Every listed tour came, wherever its resource is now.
        listed["presence"] = "on_site"
        return listed

    def _tour_joined(self, team: str, arrival: str) -> str:
        ended = sum(_left_before(tour, arrival) for tour in self.tours.get(team, [])[:-1])
        return f"{team}/{ended}"

    def _is_under_its_team(self, tour: Resource) -> bool:
        parent = self.teams.parent(tour)
        return parent is not None and _place(parent) == _place(tour)

    def _walk(self, tour: Resource, depth: int = 0) -> Iterator[tuple[Resource, int]]:
        yield tour, depth
        for member in filter(self._is_under_its_team, self.teams.members(tour)):
            yield from self._walk(member, depth + 1)

    def _newcomers(self, tour: Resource) -> int:
        """Those who return were counted on their first tour."""
        subject, index = _parts(tour["id"])
        before = max((self.teams.unnamed(self.teams.by_id[f"{subject}/{n}"]) for n in range(index)), default=0)
        return max(0, self.teams.unnamed(tour) - before)

    def _belongs_to(self, tour: Resource) -> str:
        if parent := self.teams.parent(tour):
            return name_of(parent)
        linked = (_parts(tour["fields"][name])[0] for name in LINKS if name in tour["fields"])
        return next((self.names[subject] for subject in linked if subject in self.names), "")

    def _st_or_tf(self, tour: Resource) -> str:
        parent = self.teams.parent(tour)
        return _ST_OR_TF.get(tour["fields"].get("formation", "")) or (self._st_or_tf(parent) if parent else "")


def _arrival(tour: Tour) -> Step | None:
    """Returns the check-in, or failing that the first step that shows that it was at the incident."""
    if check_in := first(tour["steps"], "checked_in"):
        return check_in
    signs = [step for step in tour["steps"] if is_sighting(step) or step["kind"] == "went_off_site"]
    return min(signs, key=happened, default=None)


def _parts(tour_id: str) -> tuple[str, int]:
    subject, _, index = tour_id.rpartition("/")
    return subject, int(index)


def _place(tour: Tour) -> str:
    return place_key(tour["fields"].get("location", ""))


def _left_before(tour: Tour, stamp: str) -> bool:
    left = left_at(tour["steps"])
    return left is not None and left < stamp
