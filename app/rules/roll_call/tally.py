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
from app.rules.demob.holds import holds_at_departure as left_with
from app.rules.resources import board
from app.rules.resources.changes import recounted_at
from app.rules.resources.headcount import Teams, is_one_person
from app.rules.resources.presence import happened, presence_at, presence_spans
from app.rules.resources.progress import DEPARTURES, left_at_the_gate, missing_report
from app.rules.roll_call.due import Change, counts_void_before, due, reported_missing
from app.rules.roll_call.schedule import Call, calls

__all__ = ["Call", "Result", "RollCallLine", "calls", "reported_missing", "take"]


@dataclass(frozen=True)
class RollCallLine:
    """One resource's line in a roll call."""

    resource: Resource
    # `accounted`, `silent`, `missing`, `short`, or `recount` when a confirmed change has voided its count.
    status: str
    # How many people it should have, with its members.
    expected: int
    answer: Step | None
    # How many more were counted than the list has.
    extra: int = 0


@dataclass
class Result:
    """A roll call's lines and totals."""

    # The list that the call goes by.
    teams: Teams
    lines: list[RollCallLine] = field(default_factory=list)
    people: int = 0
    unaccounted: int = 0
    off_site: list[Resource] = field(default_factory=list)
    changes: dict[str, Change] = field(default_factory=dict)


class _Verdict(NamedTuple):
    """What the answers say of one resource, before its members are looked at."""

    # `accounted`, `silent`, `missing` or `short`.
    status: str
    answer: Step | None
    # The full head count that accounts for its members, if there is one.
    team_count: Step | None
    expected: int
    counted: int
    # A confirmed change to the list has voided its count.
    is_void: bool


class _Tally(NamedTuple):
    """The totals of one resource with its members."""

    unaccounted: int
    # Those of them whom somebody has reported missing or short.
    reported: int
    # The oldest of the answers that together account for all of it; empty if they do not.
    since: str


def take(teams: Teams, call: Call, racks: board.Racks) -> Result:
    """Works out a roll call's result: a line for each resource that is due, and how many are unaccounted for."""
    return _Count(teams, call, racks).result


class _Count:
    """Works out `result` by going through each team from the top down."""

    def __init__(self, listed: Teams, call: Call, racks: board.Racks) -> None:
        self.call, self.listed = call, listed
        self.teams, self.changes = due(listed, call)
        self.result = Result(self.teams)
        self.called_racks = _called_racks(call, racks)
        self.rack_of = self._racks_at_the_start(racks)
        self.void_before = counts_void_before(listed, call, self.changes)
        self.moved_into: dict[str | None, list[Change]] = defaultdict(list)
        for change in self.changes.values():
            self.moved_into[change.joined].append(change)
        self.called: set[str] = set()
        self._count_everyone()
        for subject, change in self.changes.items():
            if change.confirmed or subject in self.called or change.joined in self.called:
                self.result.changes[subject] = change

    def _racks_at_the_start(self, racks: board.Racks) -> dict[str, str]:
        """Returns the rack that each resource was in when the call began, by the resource's id."""
        racks = dict(racks)
        # Removing a rack does not excuse those who were called in it.
        for rack_id in self.called_racks:
            racks[rack_id] = {**racks[rack_id], "removed": None}
        rack_of = {}
        for subject, resource in self.teams.by_id.items():
            rack_of[subject] = board.placed(self.teams, resource, racks, self.call.started).rack
        return rack_of

    def _count_everyone(self) -> None:
        # A team comes before its members, since whether a member is called can depend on whether its team is.
        everyone: list[Resource] = []
        for root in self.teams.roots():
            everyone += [resource for resource, _ in self.teams.walk(root)]
        for resource in everyone:
            if self._is_called(resource):
                self.called.add(resource["id"])
        for resource in everyone:
            if not self._is_with_parent(resource):
                self.result.people += self._expected(resource)
                self.result.unaccounted += self._visit(resource, None).unaccounted

    def _is_called(self, resource: Resource) -> bool:
        """Whether it is missing, or was on site in the place that is called when the call began.

        One that was off site then is added to the result's list of those.
        """
        if self._is_missing(resource):
            return True
        if self.call.rack and self.rack_of[resource["id"]] not in self.called_racks:
            return False
        spans = presence_spans(tours_of(resource))
        at_the_start = presence_at(spans, self.call.started)
        if at_the_start == "off_site":
            self.result.off_site.append(resource)
        if at_the_start in ("expected", "gone") and self._was_named_since(resource):
            return True
        return at_the_start == "on_site"

    def _was_named_since(self, resource: Resource) -> bool:
        """Whether it checked in after the call began, as a member of a team that is called.

        Such a member may be one of the team's number, who was here all along.
        """
        fields = resource["fields"]
        parent = self.teams.parent(resource)
        if parent is None or parent["id"] not in self.called or fields.get("remote"):
            return False
        return bool(first(resource["steps"], "checked_in")) and fields.get("checked_in_at", "") > self.call.started

    def _is_with_parent(self, resource: Resource) -> bool:
        """Whether it is in the same rack as its team or vehicle.

        A leader cannot count a member who is in another rack, so that one answers alone.
        """
        parent = self.teams.parent(resource)
        return parent is not None and self.rack_of[parent["id"]] == self.rack_of[resource["id"]]

    def _members(self, resource: Resource) -> list[Resource]:
        """Lists its members that are in the same rack."""
        return [member for member in self.teams.members(resource) if self._is_with_parent(member)]

    def _walk(self, resource: Resource) -> Iterator[Resource]:
        """Yields the resource, then its members in the same rack, at any depth."""
        yield resource
        for member in self._members(resource):
            yield from self._walk(member)

    def _own_people(self, resource: Resource) -> int:
        """Counts the called people of this resource who have no record of their own."""
        if resource["id"] not in self.called:
            return 0
        unnamed = self.teams.unnamed(resource)
        as_listed = self.listed.by_id.get(resource["id"])
        if as_listed and any(self._is_recounted(each) for each, _ in self.listed.walk(as_listed)):
            # Those who came as relief during the call are none of the people whom it began with.
            unnamed = max(unnamed, self.listed.unnamed(as_listed))
        if unnamed:
            return unnamed
        if self._is_with_parent(resource):
            number_unknown = self.teams.is_uncounted(resource)
        else:
            number_unknown = self.teams.lacks_head_count(resource)
        # A vehicle that nobody has counted has at least a driver.
        return 1 if number_unknown or self._is_missing(resource) else 0

    def _is_recounted(self, resource: Resource) -> bool:
        return self.call.started < recounted_at(resource) < self.call.end

    def _expected(self, resource: Resource) -> int:
        """Counts the called people of this resource and its members."""
        return sum(self._own_people(each) for each in self._walk(resource))

    def _expected_at(self, resource: Resource, at: str) -> int:
        """Returns the number that a head count made at that time must reach.

        Members released by then are taken off. Any moved in are added, so that none stands in for one who is lost.
        """
        inside = {each["id"]: each for each in self._walk(resource)}
        expected = self._expected(resource)
        for subject, member in inside.items():
            if subject != resource["id"]:
                release = self._release(member)
                if release and release["at"] < at:
                    expected -= self._own_people(member)
            for change in self.moved_into[subject]:
                if change.at < at and change.resource["id"] not in inside:
                    expected += self.teams.strength(change.resource)
        return expected

    def _release(self, resource: Resource) -> Step | None:
        """Returns its departure, if it was properly released during the call.

        Such a one has been seen. One who just left has not.
        """
        steps = resource["steps"]
        left = first(steps, *DEPARTURES)
        if left is None or left_at_the_gate(steps) or left_with(resource["fields"], steps):
            return None
        if self.call.started < happened(left) and left["at"] < self.call.end:
            return left
        return None

    def _answer(self, resource: Resource) -> Step | None:
        """Returns its own answer to this call, if it has one.

        An earlier answer is no answer, unless it was "missing": a new call does not find anyone.
        """
        steps = [step for step in resource["steps"] if step["at"] < self.call.end]
        latest = missing_report(steps) or last(steps, "accounted_for")
        if latest and (latest["at"] >= self.call.started or latest["data"].get("missing")):
            return latest
        return None

    def _is_missing(self, resource: Resource) -> bool:
        answer = self._answer(resource)
        return bool(answer and answer["data"].get("missing"))

    def _judge(self, resource: Resource, team_count: Step | None, people_due: int) -> _Verdict:
        """Weighs its own answer against `team_count`, the latest full head count of a team that it is in."""
        change = self.changes.get(resource["id"])
        if team_count and change and change.left_team and change.at < team_count["at"]:
            # It had left the team by then, so it was not among those counted.
            team_count = None
        answer = self._answer(resource)
        is_missing = self._is_missing(resource)
        if answer and team_count and answer["at"] < team_count["at"] and not is_missing:
            # The team's count is the later word.
            answer = None
        if answer is None:
            seen = team_count or self._release(resource)
            status = "accounted" if seen else "silent"
            return _Verdict(status, seen, team_count, people_due, counted=0, is_void=False)

        expected = self._expected_at(resource, answer["at"]) if people_due else 0
        is_void = "people" in answer["data"] and answer["at"] < self.void_before.get(resource["id"], "")
        counted = 0 if is_void else _people_counted(resource, answer)
        if is_missing:
            # Only word of that very one takes "missing" back. A head count could have counted the wrong person.
            return _Verdict("missing", answer, None, expected, counted, is_void)
        if counted < expected:
            return _Verdict("short", answer, None, expected, counted, is_void)
        return _Verdict("accounted", answer, answer, expected, counted, is_void)

    def _visit(self, resource: Resource, team_count: Step | None) -> _Tally:
        """Adds the lines of a resource and its members to the result, and returns their totals."""
        own = self._own_people(resource)
        people_due = self._expected(resource)
        verdict = self._judge(resource, team_count, people_due)
        status, answer = verdict.status, verdict.answer
        # Its line goes above those of its members, but depends on them.
        position = len(self.result.lines)
        members = self._visit_members(resource, verdict.team_count)
        # Each must have been found since the short count: one who was seen before it may be the one who is gone.
        if answer and status == "short" and not own and members.since >= answer["at"]:
            status, answer = "accounted", None

        extra = max(0, verdict.counted - verdict.expected) if people_due else 0
        if own or extra or status == "short":
            shown = "recount" if verdict.is_void and status == "short" else status
            self.result.lines.insert(position, RollCallLine(resource, shown, verdict.expected, answer, extra))

        if status == "short":
            gap = min(people_due, max(verdict.expected - verdict.counted, members.reported))
            return _Tally(unaccounted=gap, reported=gap, since="")
        if not own:
            return members
        if status == "accounted":
            since = min(members.since, answer["at"]) if answer else members.since
            return _Tally(members.unaccounted, members.reported, since)
        if status == "missing":
            return _Tally(members.unaccounted + own, members.reported + own, since="")
        return _Tally(members.unaccounted + own, members.reported, since="")

    def _visit_members(self, resource: Resource, team_count: Step | None) -> _Tally:
        """Visits each of its members, and adds up their totals."""
        unaccounted = 0
        reported = 0
        since = times.NEVER
        for member in self._members(resource):
            tally = self._visit(member, team_count)
            unaccounted += tally.unaccounted
            reported += tally.reported
            since = min(since, tally.since)
        return _Tally(unaccounted, reported, since)


def _called_racks(call: Call, racks: board.Racks) -> set[str]:
    """Returns the ids of the rack that is called and of those in its branch. A call of everyone has none."""
    if not call.rack:
        return set()
    return {rack_id for rack_id, rack in racks.items() if call.rack in (rack_id, rack["branch"])}


def _people_counted(resource: Resource, answer: Step) -> int:
    """Returns how many people an answer counts. With no number, it counts a single person and nobody in a group."""
    if "people" in answer["data"]:
        people: int = answer["data"]["people"]
        return people
    return 1 if is_one_person(resource["fields"]) else 0
