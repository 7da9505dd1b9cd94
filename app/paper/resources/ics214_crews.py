"""ICS 214 block 6: who was with a resource for some of a form's time, as the timelines have it."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from app.rules.core import times
from app.rules.core.record import AT_THE_INCIDENT, Resource, Tour, tours_of
from app.rules.resources.changes import head_counts_after
from app.rules.resources.headcount import is_one_person
from app.rules.resources.progress import arrival
from app.rules.resources.timeline import Span, Timelines

# A start, and an end that is not included.
Window = tuple[str, str]


class Assigned(NamedTuple):
    id: str
    tour: Tour
    # 0 for the resource's own members, 1 for theirs.
    depth: int
    # Its own, or else that of its vehicle or team.
    agency: str


class Crews:
    """The crews of these resources, who must be whole families."""

    def __init__(self, resources: Iterable[Resource]) -> None:
        timelines = Timelines(resources)
        self._spans: dict[str, list[Span]] = {}
        self._ever_in: dict[str, list[Resource]] = defaultdict(list)
        for resource in sorted(timelines.teams.by_id.values(), key=arrival):
            spans = self._spans[resource["id"]] = timelines.of(resource)
            for above in {span.member_of for span in spans}:
                self._ever_in[above].append(resource)

    def members(self, resource: Resource, number: int, window: Window) -> list[Assigned]:
        """Lists those who were in it during that tour and window, each once and with its own members after it."""
        agency = tours_of(resource)[number - 1]["fields"].get("agency", "")
        windows = [self._within_tour(resource, number, window)]
        found: dict[str, Assigned] = {}
        for member in self._members(resource["id"], windows, agency, (resource["id"],)):
            found.setdefault(member.id, member)
        return list(found.values())

    def unnamed(self, resource: Resource, number: int, window: Window) -> list[int]:
        """Lists how many of its people were never named in that window: at first, and after each change of crew."""
        tour = tours_of(resource)[number - 1]
        changed_at = [change["at"] for change in head_counts_after(tour, "")]
        fewest: dict[int, int] = {}
        for span in self._spans.get(resource["id"], []):
            is_here = span.tour == number and span.presence in AT_THE_INCIDENT
            if is_here and span.people is not None and _overlaps(span, [window]):
                crew = bisect_right(changed_at, span.start)
                people = span.people - is_one_person(tour["fields"])
                fewest[crew] = min(people, fewest.get(crew, people))
        counts: list[int] = []
        for people in fewest.values():
            if counts[-1:] != [people]:
                counts.append(people)
        return counts

    def _within_tour(self, resource: Resource, number: int, window: Window) -> Window:
        """Cuts a window to one tour. The first has no start, since a member may check in before its vehicle."""
        start, end = window
        spans = self._spans.get(resource["id"], [])
        if number > 1:
            start = max(start, min((span.start for span in spans if span.tour == number), default=times.NEVER))
        return start, min([end, *(span.start for span in spans if span.tour > number)])

    def _members(self, subject: str, windows: list[Window], agency: str, above: tuple[str, ...]) -> Iterator[Assigned]:
        for member in self._ever_in.get(subject, []):
            together: list[Window] = []
            number = 0
            for span in self._spans[member["id"]]:
                shared = _overlaps(span, windows)
                if shared and span.member_of == subject and span.presence in AT_THE_INCIDENT:
                    together += shared
                    number = span.tour
            if together and member["id"] not in above:
                tour = tours_of(member)[number - 1]
                its_agency = tour["fields"].get("agency") or agency
                yield Assigned(member["id"], tour, len(above) - 1, its_agency)
                yield from self._members(member["id"], together, its_agency, (*above, member["id"]))


def _overlaps(span: Span, windows: list[Window]) -> list[Window]:
    """Lists the parts of these windows that the span covers."""
    parts = [(max(start, span.start), min(end, span.end or times.NEVER)) for start, end in windows]
    return [(start, end) for start, end in parts if start < end]
