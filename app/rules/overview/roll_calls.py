"""Roll calls, counted so that starting one reads almost no record.

A family with no entry since a call began has not answered it, and its part is the same whenever the call began.
That part is worked out beforehand, for each rack: the family **stands by**. Only the others are counted for the call.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from app.rules.core import times
from app.rules.core.record import Resource, name_of, tours_of
from app.rules.overview import places
from app.rules.overview.index import Key, OverviewIndex
from app.rules.resources import board
from app.rules.resources.board import Racks
from app.rules.resources.headcount import Teams
from app.rules.roll_call import tally
from app.rules.roll_call.due import reported_missing
from app.rules.roll_call.export_rows import STATUS_LABELS
from app.rules.roll_call.schedule import Call

# A call of everyone that begins after every entry.
_NEXT_CALL = Call("8999-01-01T00:00:00.000000Z", "", None, None)


class Outline(NamedTuple):
    """As much of a call's result as its page needs to know which records to read."""

    people: int
    unaccounted: int
    # The ids of those who are not accounted for, the most worrying first.
    wanted: list[str]
    # The names of those who were off site.
    off_site: list[str]
    # The ids of those who counted too many, or whose place on the list has changed.
    noted: list[str]


class _Followed:
    """One call, with the families that do not stand by for it."""

    def __init__(self, call: Call) -> None:
        self.call = call
        self.apart: set[str] = set()
        # Their keys, and how their sums differ from those that they stand by with.
        self.index = OverviewIndex()


class RollCalls:
    """What every family stands by with, and the count of each call that is followed."""

    def __init__(self) -> None:
        self._standing_by = OverviewIndex()
        self._followed: dict[Call, _Followed] = {}

    def follow(self, calls: list[Call], racks: Racks, mentions: OverviewIndex) -> set[str]:
        """Follows these calls and no others. Returns the ids of those whose families must be `put` again."""
        before, self._followed = self._followed, {}
        stale: set[str] = set()
        for call in calls:
            followed = before.get(_as_begun(call))
            if followed is None:
                followed = _Followed(call)
                stale |= self._active_since(_earliest(call))
                for mention in _mentions_of_racks_put_back(call, racks):
                    stale.update(subject for (subject,) in mentions.under("mentions", mention))
            elif followed.call != call:
                # Its end makes no difference to a family with no entry since then.
                stale |= self._active_since(min(call.end, followed.call.end))
                followed.call = call
            self._followed[_as_begun(call)] = followed
        return stale

    def follows(self, call: Call) -> bool:
        return any(followed.call == call for followed in self._followed.values())

    def put(self, family: list[Resource], teams: Teams, racks: Racks) -> None:
        """Counts a family in place of whatever its members added before. The first of them carries it all."""
        for resource in family:
            self._forget(resource["id"])
        owner, last_active = family[0]["id"], _last_active(family)
        keys, due = _standing_by(teams, racks)
        sums: dict[Key, int] = {(rack,): people for rack, people in due.items()}
        self._standing_by.put(owner, [("active", last_active, owner), *keys], sums)
        for followed in self._followed.values():
            call = followed.call
            put_back = _mentions_of_racks_put_back(call, racks)
            if last_active < _earliest(call) and not (put_back and put_back & places.mentioned_by(family)):
                continue
            result = tally.take(teams, call, racks)
            counted = sum(due[rack] for rack in _racks_called(call, racks))
            sums = {("people",): result.people - counted, ("unaccounted",): result.unaccounted - counted}
            followed.index.put(owner, _keys(result), sums)
            followed.apart.update(teams.every)

    def total(self, name: str, call: Call, racks: Racks) -> int:
        """Returns the `people` of a call that is followed, or those `unaccounted` for."""
        standing_by = sum(self._standing_by.sums[rack,] for rack in _racks_called(call, racks))
        return standing_by + self._followed[_as_begun(call)].index.sums[name,]

    def outline(self, call: Call, racks: Racks) -> Outline:
        """Returns the outline of a call that is followed."""
        followed = self._followed[_as_begun(call)]
        keys = followed.index.under("call")
        for rack in _racks_called(call, racks):
            keys += [key for key in self._standing_by.under("call", rack) if key[-1] not in followed.apart]
        return _outline(self.total("people", call, racks), self.total("unaccounted", call, racks), keys)

    def _forget(self, subject: str) -> None:
        self._standing_by.put(subject, [], {})
        for followed in self._followed.values():
            followed.index.put(subject, [], {})
            followed.apart.discard(subject)

    def _active_since(self, at: str) -> set[str]:
        return {subject for _, subject in self._standing_by.since("active", at)}


def outline_of(parts: Iterable[Teams], call: Call, racks: Racks) -> Outline:
    """Returns the outline of any call, by going through the whole incident."""
    people, unaccounted = 0, 0
    keys: list[Key] = []
    for part in parts:
        result = tally.take(part, call, racks)
        people += result.people
        unaccounted += result.unaccounted
        keys += [key[1:] for key in _keys(result)]
    return _outline(people, unaccounted, keys)


def _keys(result: tally.Result) -> Iterator[Key]:
    """Yields what an outline is made from. Each key ends with the id of its resource."""
    arrivals = {resource["id"]: arrived for arrived, _, resource, _ in result.teams.in_order()}
    for place, line in enumerate(result.lines):
        subject = line.resource["id"]
        if line.status != "accounted":
            worry = list(STATUS_LABELS).index(line.status)
            yield "call", "wanted", str(worry), *arrivals[subject], f"{place:06}", subject
        if line.extra:
            yield "call", "noted", subject
    for subject in result.changes:
        yield "call", "noted", subject
    for resource in result.off_site:
        yield "call", "off_site", name_of(resource), resource["id"]


def _outline(people: int, unaccounted: int, keys: list[Key]) -> Outline:
    outline = Outline(people, unaccounted, [], [], [])
    for key in sorted(keys):
        if key[0] == "wanted":
            outline.wanted.append(key[-1])
        elif key[0] == "off_site":
            outline.off_site.append(key[1])
        else:
            outline.noted.append(key[-1])
    return outline


def _standing_by(teams: Teams, racks: Racks) -> tuple[list[Key], Counter[str]]:
    """Returns a family's keys in a call that has yet to begin, each under its rack, and its people due by rack."""
    due: Counter[str] = Counter()
    if not any(resource["presence"] in ("on_site", "off_site") for resource in teams.by_id.values()):
        return [], due
    result = tally.take(teams, _NEXT_CALL, racks)
    rack_of = {}
    for subject, resource in result.teams.by_id.items():
        rack_of[subject] = board.placed(result.teams, resource, racks, _NEXT_CALL.started).rack
    # Nearly every family is in one rack. The first takes whoever is in none of the others.
    first_rack, *other_racks = sorted(set(rack_of.values()))
    for rack in other_racks:
        # A call of a branch would take in its divisions too.
        without_branches: Racks = {rack_id: {**each, "branch": None} for rack_id, each in racks.items()}
        due[rack] = tally.take(teams, replace(_NEXT_CALL, rack=rack), without_branches).people
    due[first_rack] = result.people - due.total()
    return [("call", rack_of[key[-1]], *key[1:]) for key in _keys(result)], due


def _last_active(family: list[Resource]) -> str:
    """Returns the latest time in any of its records. A call that begins after that finds the family standing by."""
    moments = []
    for resource in family:
        if reported_missing(resource):
            # Every call wants one who is missing, whichever rack it is of.
            return times.NEVER
        moments.append(resource["last_at"])
        moments += [listing["until"] for listing in resource.get("earlier", [])]
        for tour in tours_of(resource):
            moments.append(tour["fields"].get("checked_in_at", ""))
            moments += [change["at"] for change in tour.get("changes", [])]
    return max(moments)


def _racks_called(call: Call, racks: Racks) -> list[str]:
    """Lists the ids of the racks that a call covers. The empty id is for those who are in none."""
    if not call.rack:
        return ["", *racks]
    return [rack_id for rack_id, rack in racks.items() if call.rack in (rack_id, rack["branch"])]


def _mentions_of_racks_put_back(call: Call, racks: Racks) -> set[str]:
    """Returns the mentions of the removed racks that a call still goes by. Nobody stands by in those."""
    found = set()
    for rack_id, rack in racks.items():
        is_called = call.rack and call.rack in (rack_id, rack["branch"])
        if rack["removed"] and (is_called or rack.get("removed_at", "") > call.started):
            found |= places.mentions_of(rack_id, rack)
    return found


def _earliest(call: Call) -> str:
    """Returns when a call began, or when it ended if a slow clock stamped that earlier still."""
    return min(call.started, call.end)


def _as_begun(call: Call) -> Call:
    return replace(call, until=None)
