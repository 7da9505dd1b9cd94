"""Who is on the way home, a line for each convoy, with the most worrying first."""

from dataclasses import dataclass

from app.rules.core import times
from app.rules.core.record import Resource, Step, Tour, first, last, name_of
from app.rules.demob import teamwork, travel
from app.rules.resources.headcount import Teams
from app.rules.resources.progress import is_on_the_road, left_at_the_gate
from app.rules.resources.wording import ROAD_ALARMS

# The states that need nobody's attention. A table stresses any other.
CALM_STATES = ("Not released", "Left at the gate", "On the road", "On time", "Home", "Has a later tour")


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


def eta_and_state(teams: Teams, resource: Resource, tour: Tour, now: str) -> tuple[str | None, str]:
    """Returns when a tour's resource is now due home, if it is on the road, and in words how it stands.

    With no `now` it cannot be called either on time or overdue.
    """
    if first(tour["steps"], "arrived_home"):
        return None, "Home"
    if left_at_the_gate(tour["steps"]) and (tour is not resource or resource["presence"] == "gone"):
        return None, "Left at the gate"
    if tour is not resource:
        return None, "Has a later tour"
    if resource["stage"] != "released":
        return None, "Not released"
    if resource["presence"] != "gone":
        return None, "Seen on site since it left"
    traveler = _traveler(teams, resource, now)
    missing = traveler.missing
    if traveler.eta is None:
        # A member with no journey of its own is due when its team is.
        with_team = _traveler(teams, teamwork.head(teams, resource), now)
        if with_team.eta and is_on_the_road(with_team.resource):
            traveler = with_team
    words = [f"Missing: {name}" for name in missing]
    if traveler.alarm:
        words.append(ROAD_ALARMS[traveler.alarm][0])
    if first(traveler.resource["steps"], "delayed"):
        words.append("Delayed")
    return traveler.eta, ". ".join(words) or _untroubled(traveler.eta, now)


def _untroubled(eta: str | None, now: str) -> str:
    if not eta:
        return "On the road, with no ETA"
    if not now:
        return "On the road"
    return "On time" if now <= eta else "Due now"


def _most_worrying_first(traveler: Traveler) -> tuple[bool, bool, str]:
    """Sorts the overdue first, then the silent, then the rest, each by when they are due home."""
    return traveler.alarm != "overdue", not traveler.alarm, traveler.eta or times.NEVER


def _traveler(teams: Teams, resource: Resource, now: str) -> Traveler:
    steps = resource["steps"]
    heard = last(steps, "road_check_in", "delayed")
    notified = last(steps, "home_notified")
    missing = tuple(map(name_of, teams.missing(resource)))
    return Traveler(resource, travel.eta(steps), travel.road_alarm(steps, now), heard, notified, missing)
