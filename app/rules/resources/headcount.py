"""Counts resources and people, each once, however a team and its members were checked in."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import astuple, dataclass
from functools import cached_property
from operator import add

from app.rules.core import times
from app.rules.core.entry import ONE_SAVE_SECONDS
from app.rules.core.record import AT_THE_INCIDENT, Resource, Tour, first, tours_of
from app.rules.core.resource_fields import LINKS, ResourceFields
from app.rules.core.times import NEVER
from app.rules.resources.changes import ever_linked_to, fields_at, head_counts_after, moves, recounted_at, tour_at
from app.rules.resources.namesakes import likely_duplicates
from app.rules.resources.presence import left_at
from app.rules.resources.progress import arrival, missing_report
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


class Teams:
    """Who belongs to what. A person is under the vehicle that they are aboard, or else under their team."""

    def __init__(self, resources: Iterable[Resource]) -> None:
        resources = list(resources)
        # With those that are struck or merged.
        self.every = {resource["id"]: resource for resource in resources}
        self.by_id = {resource["id"]: resource for resource in resources if resource["stage"] != "struck"}
        self.merged = {r["id"]: step["data"]["into"] for r in resources if (step := first(r["steps"], "merged"))}
        self._parent: dict[str, str] = {}
        self._members: dict[str, list[Resource]] = defaultdict(list)
        # Those who left a team or a vehicle and have come back without it: the last tour that each had with it.
        self._former: dict[str, dict[str, Tour]] = defaultdict(dict)
        for resource in sorted(self.by_id.values(), key=arrival):
            self._attach(resource)
        for resource in self.by_id.values():
            for tour in resource["past_tours"]:
                self._attach_former(resource, tour)

    def parent(self, resource: Resource) -> Resource | None:
        return self.by_id.get(self._parent.get(resource["id"], ""))

    def parent_at(self, resource: Resource, tour: Tour, at: str) -> Resource | None:
        """Returns the vehicle or team that it was in at that time of that tour."""
        left = left_at(tour["steps"])
        is_as_now = tour is resource and not left and all(move["at"] <= at for move in moves(tour))
        if is_as_now or at == NEVER:
            return self.parent(resource)
        parent = self.linked(fields_at(tour, at))
        if parent is None or left is None or left > at:
            return parent
        # One that had left is no part of a later tour, or of a later head count.
        then = tour_at(parent, at)
        is_recounted = any(change["at"] <= at for change in head_counts_after(then, _a_save_before(left)))
        is_back = then is not tours_of(parent)[0] and left < then["fields"].get("checked_in_at", "") <= at
        return None if is_recounted or is_back else parent

    def linked(self, fields: ResourceFields) -> Resource | None:
        """Returns the vehicle that these fields name, or else the team, whether or not the link still holds."""
        for link in LINKS:
            named = fields.get(link, "")
            if found := self.by_id.get(self.merged.get(named, named)):
                return found
        return None

    def ever_above(self, resource: Resource) -> list[Resource]:
        """Lists the resource, then every team and vehicle that it or any of those has ever been in."""
        found = {resource["id"]: resource}
        waiting = [resource]
        while waiting:
            for named in ever_linked_to(waiting.pop()):
                above = self.by_id.get(self.merged.get(named, named))
                if above and above["id"] not in found:
                    found[above["id"]] = above
                    waiting.append(above)
        return list(found.values())

    def ever_below(self, resource: Resource) -> list[Resource]:
        """Lists all that have ever been in it, at any depth, even those whose check-in is void."""
        found = {resource["id"]: resource}
        waiting = [resource["id"]]
        while waiting:
            for below in self._ever_members.get(waiting.pop(), []):
                if below["id"] not in found:
                    found[below["id"]] = below
                    waiting.append(below["id"])
        return list(found.values())[1:]

    @cached_property
    def _ever_members(self) -> dict[str, list[Resource]]:
        found = defaultdict(list)
        for resource in self.every.values():
            for named in ever_linked_to(resource):
                found[self.merged.get(named, named)].append(resource)
        return found

    def top(self, resource: Resource) -> Resource:
        """Returns the outermost team or vehicle that it is in, or itself if it is in none."""
        while parent := self.parent(resource):
            resource = parent
        return resource

    def members(self, resource: Resource) -> list[Resource]:
        return self._members.get(resource["id"], [])

    def walk(self, resource: Resource, depth: int = 0) -> Iterator[tuple[Resource, int]]:
        """The resource, then everything under it, each with its depth."""
        yield resource, depth
        for member in self.members(resource):
            yield from self.walk(member, depth + 1)

    def missing(self, resource: Resource) -> list[Resource]:
        """Those who are reported missing, of it and everything under it."""
        return [member for member, _ in self.walk(resource) if missing_report(member["steps"])]

    def roots(self) -> list[Resource]:
        return sorted((r for r in self.by_id.values() if r["id"] not in self._parent), key=arrival)

    def in_order(self) -> Iterator[tuple[tuple[str, ...], int, Resource, int]]:
        """Each with its root's arrival, its place under that root and its depth. These order it among any others."""
        for root in self.roots():
            arrived = arrival(root)
            for place, (resource, depth) in enumerate(self.walk(root)):
                yield arrived, place, resource, depth

    def strength(self, resource: Resource) -> int:
        """ICS 211 block 9: the number given, or the members' total if that is more."""
        return self.unnamed(resource) + sum(map(self.strength, self.members(resource)))

    def unnamed(self, resource: Resource) -> int:
        """The people that this line stands for and no member's line does. These add up to everyone."""
        fields = resource["fields"]
        covered = self.covered(resource)
        former = self._former.get(resource["id"], {}).values()
        named = sum(self._seats(member, resource) for member in covered) + sum(map(_own_number, former))
        if is_one_person(fields):
            return max(1, int(fields.get("personnel", 1)) - named)
        return max(0, int(fields.get("personnel", 0)) - named)

    def covered(self, resource: Resource) -> list[Resource]:
        """Lists the members whose people are part of the number that is given for it."""
        # One who is still on the way is not among those who were counted at the gate.
        is_expected = resource["presence"] == "expected"
        members = [member for member in self.members(resource) if is_expected or member["presence"] != "expected"]
        return [member for member in members if covers(resource["fields"], member["fields"])]

    def crew_size(self, resource: Resource) -> int:
        """Returns the number that a change of its crew starts from: those whom its number covers, and who are here."""
        return self.unnamed(resource) + sum(map(self.here, self.covered(resource)))

    def _seats(self, member: Resource, top: Resource) -> int:
        """Counts how many of the number that was given for `top` are this member and its members.

        A crew that has changed since then keeps the seats that it had, so that its team grows and shrinks with it.
        """
        if "changes" in member:
            counted_at = recounted_at(top) or top["fields"].get("checked_in_at", "")
            if changed := head_counts_after(member, counted_at):
                return int(changed[0]["had"] if changed[0]["was"] is None else changed[0]["was"])
        own = 0 if _was_relieved(member, top) else self.unnamed(member)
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
        parent = self.parent(resource)
        rides_along = parent is not None and parent["presence"] == resource["presence"] and not _is_grouping(parent)
        return not (rides_along and is_one_person(resource["fields"]))

    def _attach(self, resource: Resource) -> None:
        for link in LINKS:
            parent = resource["fields"].get(link, "")
            parent = self.merged.get(parent, parent)
            if parent in self.by_id and _was_relieved(resource, self.by_id[parent]):
                return
            if (
                parent in self.by_id
                and not _left_before(resource, self.by_id[parent])
                and self._has_room(parent, resource)
            ):
                self._parent[resource["id"]] = parent
                self._members[parent].append(resource)
                return

    def _attach_former(self, resource: Resource, tour: Tour) -> None:
        was = self.by_id.get(tour["fields"].get("aboard") or tour["fields"].get("team", ""))
        left = left_at(tour["steps"])
        # It is part of that one's number only if that one has stayed since before it left.
        stayed = was and left and was["fields"].get("checked_in_at", NEVER) < left
        if was and stayed and was is not self.parent(resource) and not _was_relieved(tour, was):
            self._former[was["id"]][resource["id"]] = tour

    def _has_room(self, parent: str, resource: Resource) -> bool:
        """A link that would close a loop, or nest deeper than any real team, is left out."""
        chain = [parent]
        while chain[-1] in self._parent:
            chain.append(self._parent[chain[-1]])
        below = max(depth for _, depth in self.walk(resource))
        return resource["id"] not in chain and len(chain) + below <= _DEEPEST


_DEEPEST = 4


def _left_before(member: Resource, parent: Resource) -> bool:
    """It belonged to an earlier tour of that vehicle or team, and is no part of the number that came back."""
    left = left_at(member["steps"])
    return bool(left and parent["past_tours"] and left < parent["fields"].get("checked_in_at", ""))


def _was_relieved(member: Tour, parent: Tour) -> bool:
    """Whether it had left when the head count of that vehicle or team last changed, and so is no part of it."""
    recounted = recounted_at(parent)
    left = left_at(member["steps"]) if recounted else None
    return left is not None and left <= times.later(recounted, seconds=ONE_SAVE_SECONDS)


def _a_save_before(at: str) -> str:
    return times.later(at, seconds=-ONE_SAVE_SECONDS)


def _own_number(tour: Tour) -> int:
    """Counts the people that a resource stood for in that tour."""
    fields = tour["fields"]
    return int(fields.get("personnel", is_one_person(fields)))


def _is_grouping(resource: Resource) -> bool:
    return resource["fields"].get("formation") in ("strike_team", "task_force")
