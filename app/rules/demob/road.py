"""Who is on the way home, a line for each convoy, with the most worrying first."""

from dataclasses import dataclass

from app.rules.core import times
from app.rules.core.record import Resource, Step, last, name_of
from app.rules.demob import teamwork, travel
from app.rules.resources.headcount import Teams
from app.rules.resources.progress import is_on_the_road


@dataclass(frozen=True)
class Traveler:
    resource: Resource
    eta: str | None
    alarm: str | None
    heard: Step | None
    notified: Step | None
    # The names of those in it who are reported missing.
    missing: tuple[str, ...] = ()


def on_the_road(teams: Teams, now: str) -> list[Traveler]:
    """Lists those on the way home, the most worrying first.

    A member has a line of its own if its team is home without it, or if it alone is a worry.
    """
    travelers = {}
    for resource in teams.by_id.values():
        if is_on_the_road(resource):
            travelers[resource["id"]] = _traveler(teams, resource, now)
    listed = []
    for traveler in travelers.values():
        head = travelers.get(teamwork.head(teams, traveler.resource)["id"], traveler)
        if head is traveler or traveler.alarm not in (None, head.alarm):
            listed.append(traveler)
    return sorted(listed, key=_most_worrying_first)


def _most_worrying_first(traveler: Traveler) -> tuple[bool, bool, str]:
    """Sorts the overdue first, then the silent, then the rest, each by when they are due home."""
    return traveler.alarm != "overdue", not traveler.alarm, traveler.eta or times.NEVER


def _traveler(teams: Teams, resource: Resource, now: str) -> Traveler:
    steps = resource["steps"]
    heard = last(steps, "road_check_in", "delayed")
    notified = last(steps, "home_notified")
    missing = tuple(map(name_of, teams.missing(resource)))
    return Traveler(resource, travel.eta(steps), travel.road_alarm(steps, now), heard, notified, missing)
