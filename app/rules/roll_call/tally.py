"""A roll call (PAR): who is accounted for since it started. Silence never counts as an answer.

An answer is an entry about the resource, not about the roll call, so a leader who hears the call by radio can
answer on a phone that has not synced.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from app.rules.core import times
from app.rules.core.record import Resource, Step, first, last, tours_of
from app.rules.demob.holds import left_with
from app.rules.resources import board
from app.rules.resources.headcount import Teams, is_one_person
from app.rules.resources.progress import DEPARTURES, left_at_the_gate, missing_report
from app.rules.resources.timeline import happened, presence_at, timeline
from app.rules.roll_call.due import Change, counts_void_before, due, reported_missing
from app.rules.roll_call.schedule import Call, calls

__all__ = ["Call", "Line", "Result", "calls", "reported_missing", "take"]


@dataclass(frozen=True)
class Line:
    resource: Resource
    # `accounted`, `silent`, `missing`, `short`, or `recount` when a confirmed change has voided its count.
    standing: str
    # With its members.
    expected: int
    answer: Step | None
    # How many more were counted than the list has.
    extra: int = 0


@dataclass
class Result:
    # The list that the call goes by.
    teams: Teams
    lines: list[Line] = field(default_factory=list)
    people: int = 0
    unaccounted: int = 0
    off_site: list[Resource] = field(default_factory=list)
    changes: dict[str, Change] = field(default_factory=dict)


class _Tally(NamedTuple):
    unaccounted: int
    # Those of them whom somebody has reported missing or short.
    reported: int
    # The oldest of the answers that together account for all of it; empty if they do not.
    since: str


def take(teams: Teams, call: Call, racks: board.Racks) -> Result:
    return _Count(teams, call, racks).result


class _Count:
    def __init__(self, listed: Teams, call: Call, racks: board.Racks) -> None:
        teams, self.changes = due(listed, call)
        self.teams, self.call, self.result = teams, call, Result(teams)
        self.scope = {key for key, rack in racks.items() if call.rack and call.rack in (key, rack["branch"])}
        # Removing a rack does not excuse those who were called in it.
        racks = racks | {key: {**racks[key], "removed": None} for key in self.scope}
        self.racks = {key: board.placed(teams, each, racks, call.started).rack for key, each in teams.by_id.items()}
        self.joined: dict[str | None, list[Change]] = defaultdict(list)
        for change in self.changes.values():
            self.joined[change.joined].append(change)
        self.recount = counts_void_before(listed, call, self.changes)
        self.called: set[str] = set()
        everyone = [resource for root in teams.roots() for resource, _ in teams.walk(root)]
        for resource in everyone:
            if self._is_called(resource):
                self.called.add(resource["id"])
        for resource in everyone:
            if not self._is_with_parent(resource):
                self.result.people += self._expected(resource)
                self.result.unaccounted += self._visit(resource, None).unaccounted
        self.result.changes = {
            key: change
            for key, change in self.changes.items()
            if change.confirmed or not self.called.isdisjoint((key, change.joined))
        }

    def _is_called(self, resource: Resource) -> bool:
        """Whether it was on site when the call began, in the place that is called."""
        if self._is_missing(resource):
            return True
        if self.call.rack and self.racks[resource["id"]] not in self.scope:
            return False
        spans = timeline(tours_of(resource))
        at_the_start = presence_at(spans, self.call.started)
        if at_the_start == "off_site":
            self.result.off_site.append(resource)
        if at_the_start in ("expected", "gone") and self._was_named_since(resource):
            return True
        return at_the_start == "on_site"

    def _was_named_since(self, resource: Resource) -> bool:
        """A member who is named during the call may be one of the team's number, who was here all along."""
        fields, parent = resource["fields"], self.teams.parent(resource)
        if parent is None or parent["id"] not in self.called or fields.get("remote"):
            return False
        return bool(first(resource["steps"], "checked_in")) and fields.get("checked_in_at", "") > self.call.started

    def _is_with_parent(self, resource: Resource) -> bool:
        """A leader cannot count a member who is in another rack, so that one answers alone."""
        parent = self.teams.parent(resource)
        return parent is not None and self.racks[parent["id"]] == self.racks[resource["id"]]

    def _members(self, resource: Resource) -> list[Resource]:
        return list(filter(self._is_with_parent, self.teams.members(resource)))

    def _walk(self, resource: Resource) -> Iterator[Resource]:
        yield resource
        for member in self._members(resource):
            yield from self._walk(member)

    def _own(self, resource: Resource) -> int:
        """A vehicle that nobody has counted has at least a driver."""
        if resource["id"] not in self.called:
            return 0
        unknown = self.teams.is_uncounted if self._is_with_parent(resource) else self.teams.lacks_head_count
        return self.teams.unnamed(resource) or int(unknown(resource) or self._is_missing(resource))

    def _expected(self, resource: Resource) -> int:
        return sum(map(self._own, self._walk(resource)))

    def _to_count(self, resource: Resource, at: str) -> int:
        """Less the members released by then, and with any moved in, who must not stand in for one who is lost."""
        inside = {each["id"]: each for each in self._walk(resource)}
        gone = [each for each in [*inside.values()][1:] if (left := self._release(each)) and left["at"] < at]
        came = [c.resource for key in inside for c in self.joined[key] if c.at < at and c.resource["id"] not in inside]
        return self._expected(resource) - sum(map(self._own, gone)) + sum(map(self.teams.strength, came))

    def _release(self, resource: Resource) -> Step | None:
        """One who was properly released during the call has been seen. One who just left has not."""
        left = first(resource["steps"], *DEPARTURES)
        if left is None or left_at_the_gate(resource["steps"]) or left_with(resource["fields"], resource["steps"]):
            return None
        return left if self.call.started < happened(left) and left["at"] < self.call.end else None

    def _answer(self, resource: Resource) -> Step | None:
        """An earlier answer is no answer, unless it was "missing": a new call does not find anyone."""
        steps = [step for step in resource["steps"] if step["at"] < self.call.end]
        latest = missing_report(steps) or last(steps, "accounted_for")
        return latest if latest and (latest["at"] >= self.call.started or latest["data"].get("missing")) else None

    def _is_missing(self, resource: Resource) -> bool:
        answer = self._answer(resource)
        return bool(answer and answer["data"].get("missing"))

    def _visit(self, resource: Resource, cover: Step | None) -> _Tally:
        """`cover` is the latest full head count of a team that it is in."""
        own, answer, change = self._own(resource), self._answer(resource), self.changes.get(resource["id"])
        if cover and change and change.left_team and change.at < cover["at"]:
            cover = None
        if answer and cover and answer["at"] < cover["at"] and not answer["data"].get("missing"):
            answer = None
        due_now = self._expected(resource)
        expected = self._to_count(resource, answer["at"]) if answer and due_now else due_now
        counted = answer["data"].get("people", int(is_one_person(resource["fields"]))) if answer else 0
        void = bool(answer and "people" in answer["data"] and answer["at"] < self.recount.get(resource["id"], ""))
        counted = 0 if void else counted
        if self._is_missing(resource):
            # Only word of that very one takes "missing" back. A head count could have counted the wrong person.
            standing, cover = "missing", None
        elif answer:
            standing, cover = ("accounted", answer) if counted >= expected else ("short", None)
        else:
            answer = cover or self._release(resource)
            standing = "accounted" if answer else "silent"
        place = len(self.result.lines)
        members = [self._visit(member, cover) for member in self._members(resource)]
        unaccounted, reported = sum(each.unaccounted for each in members), sum(each.reported for each in members)
        since = min((each.since for each in members), default=times.NEVER)
        # Each must have been found since the short count: one who was seen before it may be the one who is gone.
        if answer and standing == "short" and not own and since >= answer["at"]:
            standing, answer = "accounted", None
        extra = max(0, counted - expected) if due_now else 0
        if own or extra or standing == "short":
            self.result.lines.insert(
                place, Line(resource, "recount" if void and standing == "short" else standing, expected, answer, extra)
            )
        if standing == "short":
            gap = min(due_now, max(expected - counted, reported))
            return _Tally(gap, gap, "")
        if standing == "accounted":
            return _Tally(unaccounted, reported, min(since, answer["at"]) if answer and own else since)
        return _Tally(unaccounted + own, reported + (own if standing == "missing" else 0), "" if own else since)
