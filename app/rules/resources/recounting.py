"""The head counts that change when people leave or join a crew. `pwa/src/rules/recounting.ts` is its twin."""

from collections import Counter
from typing import Any

from app.rules.core.record import Resource
from app.rules.core.resource_fields import ResourceFields
from app.rules.resources.headcount import Teams, covers, is_one_person
from app.rules.resources.presence import left_at


class Recount:
    """Tell it who leaves and who joins, then ask for the data of each `crew_changed`."""

    def __init__(self, teams: Teams) -> None:
        self._teams = teams
        self._gained: Counter[str] = Counter()
        self._changed: dict[str, Resource] = {}

    def leaves(self, member: Resource) -> None:
        """Notes that it leaves whatever it is in."""
        parent = self._teams.parent(member)
        if parent and member in self._teams.covered(parent) and not left_at(member["steps"]):
            self.gains(parent, -self._teams.here(member))

    def joins(self, parent: Resource, fields: ResourceFields, people: int) -> None:
        if covers(parent["fields"], fields):
            self.gains(parent, people)

    def gains(self, resource: Resource, people: int) -> None:
        """Notes that it has this many more people, or fewer, and so has every team above it."""
        self._changed[resource["id"]] = resource
        self._gained[resource["id"]] += people
        while (above := self._teams.parent(resource)) and resource in self._teams.covered(above):
            self._gained[above["id"]] += people
            resource = above

    def changes(self) -> list[tuple[str, dict[str, Any]]]:
        """Lists each id with its data, members first. A team that only its members' changes reach needs none."""
        found = []
        for resource in sorted(self._changed.values(), key=self._depth, reverse=True):
            before = self._teams.crew_size(resource)
            least = int(is_one_person(resource["fields"]))
            after = max(least, before + self._gained[resource["id"]])
            found.append((resource["id"], {"personnel": after, "people_before": before}))
        return found

    def _depth(self, resource: Resource) -> int:
        parent = self._teams.parent(resource)
        return 1 + self._depth(parent) if parent else 0
