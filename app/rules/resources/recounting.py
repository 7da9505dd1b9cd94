"""The head counts that change when people leave or join a crew. `pwa/src/rules/recounting.ts` is its twin."""

from collections import Counter, defaultdict
from typing import Any

from app.rules.core.field import LIST_LIMIT
from app.rules.core.record import AT_THE_INCIDENT, Resource
from app.rules.core.resource_fields import ResourceFields
from app.rules.resources.changes import head_counts_after
from app.rules.resources.headcount import Teams, covers, is_one_person
from app.rules.resources.presence import left_at


class Recount:
    """Tell it who leaves and who joins, then ask for the data of each `crew_changed`."""

    def __init__(self, teams: Teams) -> None:
        self._teams = teams
        self._gained: Counter[str] = Counter()
        self._changed: dict[str, Resource] = {}
        self._left: dict[str, list[str]] = defaultdict(list)
        self._joined: dict[str, list[str]] = defaultdict(list)

    def leaves(self, member: Resource) -> None:
        """Notes that it leaves whatever it is in."""
        parent = self._teams.parent(member)
        if parent and member in self._teams.covered(parent) and not left_at(member["steps"]):
            self._left[parent["id"]].append(member["id"])
            self.gains(parent, -self._teams.here(member))

    def joins(self, parent: Resource, subject: str, fields: ResourceFields, people: int) -> None:
        if covers(parent["fields"], fields):
            self._joined[parent["id"]].append(subject)
            self.gains(parent, people)

    def gains(self, resource: Resource, people: int) -> None:
        """Notes that it has this many more people, or fewer, and so has every team above it."""
        self._changed[resource["id"]] = resource
        self._gained[resource["id"]] += people
        while (above := self._teams.parent(resource)) and resource in self._teams.covered(above):
            self._gained[above["id"]] += people
            resource = above

    def changes(self, at: str | None = None) -> list[tuple[str, dict[str, Any]]]:
        """Lists each id with its data, members first. A team that only its members' changes reach needs none."""
        found = []
        for resource in sorted(self._changed.values(), key=self._depth, reverse=True):
            subject = resource["id"]
            who = {"left": self._left[subject][:LIST_LIMIT], "joined": self._joined[subject][:LIST_LIMIT]}
            if at and head_counts_after(resource, at):
                dated, *restated = self._restated(resource, at)
                found += [(subject, dated | who), *((subject, data) for data in restated)]
                continue
            before = self._teams.crew_size(resource)
            here = [each for each in self._teams.covered(resource) if each["presence"] in AT_THE_INCIDENT]
            with_it = [each["id"] for each in here if not left_at(each["steps"])]
            found.append((subject, self._data(resource, before, with_it, at) | who | {"people_before": before}))
        return found

    def _restated(self, resource: Resource, at: str) -> list[dict[str, Any]]:
        """Gives a change that is dated before others, and then each of those again with its effect."""
        later = head_counts_after(resource, at)
        numbers = [change["had"] if change["was"] is None else change["was"] for change in later]
        numbers.append(resource["fields"].get("personnel", 0))
        found = [self._data(resource, numbers[0], None, at)]
        for change, number in zip(later, numbers[1:], strict=True):
            found.append(self._data(resource, number, change.get("counted"), change["at"]))
        return found

    def _data(self, resource: Resource, before: int, counted: list[str] | None, at: str | None) -> dict[str, Any]:
        subject, least = resource["id"], int(is_one_person(resource["fields"]))
        data: dict[str, Any] = {"personnel": max(least, before + self._gained[subject])}
        if counted is not None:
            staying = [each for each in counted if each not in self._left[subject]]
            if len(staying) + len(self._joined[subject]) <= LIST_LIMIT:
                data["counted"] = staying + self._joined[subject]
        if at:
            data["happened_at"] = at
        return data

    def _depth(self, resource: Resource) -> int:
        parent = self._teams.parent(resource)
        return 1 + self._depth(parent) if parent else 0
