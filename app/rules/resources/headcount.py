"""Counts resources and people, each once, however a team and its members were checked in."""

from collections.abc import Iterable
from dataclasses import astuple, dataclass
from functools import cached_property
from operator import add

from app.rules.core import times
from app.rules.core.entry import ONE_SAVE_SECONDS
from app.rules.core.record import AT_THE_INCIDENT, Resource, Tour, first
from app.rules.core.resource_fields import ResourceFields
from app.rules.resources.changes import head_counts_after, linked_since, recounted_at
from app.rules.resources.membership import Membership, was_relieved
from app.rules.resources.namesakes import likely_duplicates
from app.rules.resources.presence import left_at
from app.rules.resources.resource_kinds import class_of


@dataclass
class Count:
    resources: int = 0
    # On scene. Those who work remotely or are off site are counted apart.
    people: int = 0
    remote: int = 0
    # Vehicles, crews and aircraft whose number of people nobody has given yet.
    uncounted: int = 0
    off_site: int = 0
    # A resource that has not come is at least one, whether or not anyone has said how many it brings.
    expected: int = 0

    def __add__(self, other: "Count") -> "Count":
        return Count(*map(add, astuple(self), astuple(other)))


def is_one_person(fields: ResourceFields) -> bool:
    return class_of(fields) == "person"


def covers(parent: ResourceFields, member: ResourceFields) -> bool:
    """A team's number covers all its members; a vehicle's covers its riders, and no other vehicle's crew."""
    return bool(parent.get("formation")) or is_one_person(member)


def is_awaited(resource: Resource) -> bool:
    """Whether someone has said that it is coming. A stray entry about a resource that nobody knows does not."""
    return resource["presence"] == "expected" and first(resource["steps"], "expected", "ordered") is not None


class Teams(Membership):
    """The teams and vehicles among some resources, with their numbers of people."""

    def strength(self, resource: Resource) -> int:
        """ICS 211 block 9: the number given, or the members' total if that is more."""
        return self.unnamed(resource) + sum(map(self.strength, self.members(resource)))

    def unnamed(self, resource: Resource) -> int:
        """The people that this line stands for and no member's line does. These add up to everyone."""
        fields = resource["fields"]
        covered = self.covered(resource)
        former = self._former.get(resource["id"], {}).values()
        if "changes" in resource:
            covered = [member for member in covered if not self._is_extra(member, resource)]
        named = sum(self._seats(member, resource) for member in covered) + sum(map(_own_number, former))
        if is_one_person(fields):
            return max(1, int(fields.get("personnel", 1)) - named)
        return max(0, int(fields.get("personnel", 0)) - named)

    def covered(self, resource: Resource) -> list[Resource]:
        """Lists the members whose people are part of the number that is given for it."""
        members = self.members(resource) if resource["presence"] == "expected" else self._who_have_come(resource)
        return [member for member in members if covers(resource["fields"], member["fields"])]

    def _who_have_come(self, resource: Resource) -> list[Resource]:
        """One that is still on the way was not counted at the gate. Any of its riders who are here already were."""
        found = []
        for member in self.members(resource):
            found += self._who_have_come(member) if member["presence"] == "expected" else [member]
        return found

    def crew_size(self, resource: Resource) -> int:
        """Returns the number that a change of its crew starts from: those whom its number covers, and who are here."""
        # One that has left is no part of a new number, and nor are any of its riders who stayed.
        staying = [member for member in self.covered(resource) if not left_at(member["steps"])]
        return self.unnamed(resource) + sum(map(self.here, staying))

    def _is_extra(self, member: Resource, parent: Resource) -> bool:
        """Whether it was in the crew when that last changed, and was not counted. It takes nobody else's seat."""
        if self._is_counted_in(member, parent) is not False:
            return False
        return linked_since(member) <= times.later(recounted_at(parent), seconds=ONE_SAVE_SECONDS)

    def _seats(self, member: Resource, top: Resource) -> int:
        """Counts how many of the number that was given for `top` are this member and its members.

        A crew that has changed since then keeps the seats that it had, so that its team grows and shrinks with it.
        """
        if "changes" in member:
            counted_at = recounted_at(top) or top["fields"].get("checked_in_at", "")
            if changed := head_counts_after(member, counted_at):
                return int(changed[0]["had"] if changed[0]["was"] is None else changed[0]["was"])
        own = 0 if self._parent.get(member["id"]) != top["id"] and was_relieved(member, top) else self.unnamed(member)
        return own + sum(self._seats(each, top) for each in self.members(member))

    def here(self, resource: Resource) -> int:
        """Counts the people of this resource and its members who are still at the incident, on site or off."""
        return sum(self.unnamed(member) for member, _ in self.walk(resource) if member["presence"] in AT_THE_INCIDENT)

    def namesakes(self) -> list[list[Resource]]:
        """Lists the pairs that may be one counted twice."""
        return likely_duplicates(self.by_id.values())

    @cached_property
    def doubled(self) -> set[str]:
        return {resource["id"] for group in self.namesakes() for resource in group}

    def count(self, resources: Iterable[Resource] | None = None) -> Count:
        """Counts resources and people by their presence, of all or of some."""
        count = Count()
        for resource in self.by_id.values() if resources is None else resources:
            presence = resource["presence"]
            if presence in ("on_site", "remote"):
                count.resources += self._is_counted_resource(resource)
                count.uncounted += self.is_uncounted(resource)
            if presence == "on_site":
                count.people += self.unnamed(resource)
            elif presence == "remote":
                count.remote += self.unnamed(resource)
            elif presence == "off_site":
                count.off_site += self.unnamed(resource)
            elif presence == "expected" and is_awaited(resource):
                count.expected += self.unnamed(resource) or int(self.is_uncounted(resource))
        return count

    def lacks_head_count(self, resource: Resource) -> bool:
        fields = resource["fields"]
        known = "personnel" in fields or self.members(resource) or is_one_person(fields)
        return not known and class_of(fields) != "equipment"

    def is_uncounted(self, resource: Resource) -> bool:
        """Its people are in no total."""
        return self.lacks_head_count(resource) and not self._is_in_team_count(resource)

    def _is_in_team_count(self, resource: Resource) -> bool:
        """A team's number covers its vehicles' crews, unless it is too small to give each a driver."""
        team = self.parent(resource)
        if team is None or not team["fields"].get("formation") or team["presence"] != resource["presence"]:
            return False
        return bool(
            team["fields"].get("personnel", 0) >= sum(not is_one_person(m["fields"]) for m in self.members(team))
        )

    def _is_counted_resource(self, resource: Resource) -> bool:
        """A strike team counts as its engines and leader; a crew or an engine counts as one."""
        if _is_grouping(resource) and self.members(resource):
            return False
        # A team that has lost all its people is no resource.
        if resource["fields"].get("formation") and resource["fields"].get("personnel") == 0 and not self.here(resource):
            return False
        parent = self.parent(resource)
        rides_along = parent is not None and parent["presence"] == resource["presence"] and not _is_grouping(parent)
        return not (rides_along and is_one_person(resource["fields"]))


def _own_number(tour: Tour) -> int:
    """Counts the people that a resource stood for in that tour."""
    fields = tour["fields"]
    return int(fields.get("personnel", is_one_person(fields)))


def _is_grouping(resource: Resource) -> bool:
    return resource["fields"].get("formation") in ("strike_team", "task_force")
