"""Each change of place or status, read off the timelines, for the ICS 210."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from app.rules.core import times
from app.rules.core.entry import ONE_SAVE_SECONDS
from app.rules.core.record import Resource, Tour, name_of, tours_of
from app.rules.core.search import natural
from app.rules.resources.board import Placement, Racks
from app.rules.resources.timeline import Span, Timelines

# How a resource stands that has just come, and that nobody has placed.
_UNPLACED = Placement("", "available")


@dataclass(eq=False)
class StatusChange:
    # The resource, as it was named in that tour.
    tour: Tour
    # None if it came to the incident by this move.
    before: Placement | None
    after: Placement
    # The span that the change began.
    span: Span
    # The same change of each member that made it with this one, at any depth.
    members: list["StatusChange"] = field(default_factory=list)

    @property
    def at(self) -> str:
        return self.span.start

    @property
    def people(self) -> int:
        """Counts those who moved. A member who was off site had only their card moved."""
        together = [each.span for each in (self, *self.members) if each.span.presence == self.span.presence]
        return sum(span.people or 0 for span in together)


def status_changes(resources: list[Resource], racks: Racks) -> list[StatusChange]:
    """Lists the changes in order of time, with one for a team that moved as one. `resources` is every record."""
    timelines = Timelines(resources, racks)
    own = {each["id"]: list(_changes_of(each, timelines.of(each))) for each in resources}
    found = []
    for changes in own.values():
        for change in changes:
            top = _outermost(change, own)
            if top is change:
                found.append(change)
            else:
                top.members.append(change)
    return sorted(found, key=lambda change: (change.at, natural(name_of(change.tour))))


def _changes_of(resource: Resource, spans: list[Span]) -> Iterator[StatusChange]:
    """A check-in is no change: the ICS 211 has it. An arrival straight into a rack, with no check-in then, is one."""
    tours = tours_of(resource)
    before = None
    for span in spans:
        tour, after = tours[span.tour - 1], span.place
        if after and before and not _is_same(before, after):
            yield StatusChange(tour, before, after, span)
        elif after and not before and after != _UNPLACED and span.start != tour["fields"].get("checked_in_at"):
            yield StatusChange(tour, None, after, span)
        before = after


def _outermost(change: StatusChange, own: dict[str, list[StatusChange]]) -> StatusChange:
    """Returns the same change of the outermost team or vehicle that made it too, or else the change itself."""
    passed = [change]
    while True:
        of_its_team = own.get(passed[-1].span.member_of, [])
        shared = next((each for each in of_its_team if _is_one_move(each, change)), None)
        if shared is None:
            return passed[-1]
        if shared in passed:
            # Two that changed places as member and team within one save.
            return change
        passed.append(shared)


def _is_one_move(one: StatusChange, other: StatusChange) -> bool:
    if not _is_same(one.before, other.before) or not _is_same(one.after, other.after):
        return False
    return abs((times.instant(one.at) - times.instant(other.at)).total_seconds()) <= ONE_SAVE_SECONDS


def _is_same(one: Placement | None, other: Placement | None) -> bool:
    """A new time to be expected back is no change of status."""
    if one is None or other is None:
        return one is other
    return (one.rack, one.status) == (other.rack, other.status)
