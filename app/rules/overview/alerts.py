"""The resources that need a person, under topics, each with its place in its topic's order."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from app.rules.core import times
from app.rules.core.marks import NOT_THEIRS
from app.rules.core.names import Flag
from app.rules.core.record import Resource, WorkLimits
from app.rules.demob.road import on_the_road
from app.rules.overview import deadlines
from app.rules.resources import board, team_doubts
from app.rules.resources.board import Racks
from app.rules.resources.headcount import Teams
from app.rules.resources.timeline import Timelines
from app.rules.resources.wording import flag_rank
from app.rules.roll_call.due import everyone_missing

Topic = Literal["missing", "road", "flag", "clock", "team", "namesake"]


class Alert(NamedTuple):
    topic: Topic
    rank: str
    resource: Resource
    # The flag, the alarm or the concern, and the time that it is about.
    what: str = ""
    at: str | None = None


def alerts(
    teams: Teams, limits: WorkLimits, now: str, racks: Racks | None = None, timelines: Timelines | None = None
) -> Iterator[Alert]:
    """Yields every alert about these resources, except for namesakes, which are in different families.

    A caller that has their `timelines` already saves working them out again.
    """
    timelines = timelines or Timelines(teams.every.values())
    for resource, report in everyone_missing(teams.every.values()):
        yield Alert("missing", report["at"], resource, at=report["at"])
    for traveler in on_the_road(teams, now):
        if traveler.alarm:
            urgency = "0" if traveler.alarm == "overdue" else "1"
            rank = urgency + (traveler.eta or times.NEVER)
            yield Alert("road", rank, traveler.resource, traveler.alarm, traveler.eta)
    for resource, flag in _flags(teams):
        yield Alert("flag", f"{flag_rank(flag):03}{resource['last_at']}", resource, flag)
    concerns = {}
    for subject, resource in teams.by_id.items():
        place = board.placed(teams, resource, racks or {})
        concerns[subject] = deadlines.concern(resource, limits, now, place, timelines)
    for subject, resource in teams.by_id.items():
        concern = concerns[subject]
        parent = teams.parent(resource)
        # A member is listed only if its team is not, for the same reason.
        if concern and not (parent and concern == concerns[parent["id"]]):
            what, at = concern
            yield Alert("clock", resource["last_at"], resource, what, at)
        if resource["presence"] != "gone" and team_doubts.has_lost_its_leader(teams, resource):
            yield Alert("team", resource["last_at"], resource, "leader")
        if team_doubts.unexplained(teams, resource):
            yield Alert("team", resource["last_at"], resource, "number")


def _flags(teams: Teams) -> Iterator[tuple[Resource, Flag]]:
    """Yields each resource's flags. Entries from outside a team are reviewed together, so a team has one such flag."""
    to_review: dict[str, Resource] = {}
    for resource in teams.every.values():
        for flag in resource["flags"]:
            if flag != NOT_THEIRS:
                yield resource, flag
                continue
            top = teams.top(resource)
            if top["id"] not in to_review or resource is top:
                to_review[top["id"]] = resource
    for resource in to_review.values():
        yield resource, NOT_THEIRS
