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
    """A member has a line of its own if its team is home without it, or if it alone is a worry."""
    out = {r["id"]: _traveler(teams, r, now) for r in teams.by_id.values() if is_on_the_road(r)}
    heads = {subject: out.get(teamwork.head(teams, each.resource)["id"], each) for subject, each in out.items()}
    listed = [
        each
        for subject, each in out.items()
        if heads[subject] is each or each.alarm not in (None, heads[subject].alarm)
    ]
    return sorted(listed, key=lambda each: (each.alarm != "overdue", not each.alarm, each.eta or times.NEVER))


def _traveler(teams: Teams, resource: Resource, now: str) -> Traveler:
    steps = resource["steps"]
    heard, notified = last(steps, "road_check_in", "delayed"), last(steps, "home_notified")
    missing = tuple(map(name_of, teams.missing(resource)))
    return Traveler(resource, travel.eta(steps), travel.road_alarm(steps, now), heard, notified, missing)
