"""From surplus to the tentative list to the final one, in the plan's order."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta

from app.rules.core import times
from app.rules.core.record import PRESENT, Plan, Resource, Step, first, last
from app.rules.core.search import plain
from app.rules.demob import teamwork, travel
from app.rules.demob.plan_blocks import PRIORITIES
from app.rules.resources import progress
from app.rules.resources.headcount import Count, Teams

_INITIAL_HOURS = 12
_LAST_DAY_WITHIN = timedelta(days=2)


@dataclass(frozen=True)
class Line:
    """A resource, with the members that are on the same list."""

    resource: Resource
    members: list[Resource]
    people: int
    # Its place among the plan's priorities, from 1, and that priority's words.
    rank: int
    priority: str
    planned: str | None
    short_notice: bool
    # The `kept_back` step of a critical resource.
    kept: Step | None


@dataclass(frozen=True)
class Lists:
    surplus: list[Line]
    kept_back: list[Line]
    tentative: list[Line]
    final: list[Line]


def standing(teams: Teams) -> dict[str, str]:
    """The list that each is on, of those present that are on any."""
    present = (resource for resource in teams.by_id.values() if resource["stage"] in PRESENT)
    return {each["id"]: name for each in present if (name := progress.release_list(each["steps"]))}


def build(teams: Teams, plan: Plan, started: str, now: str, zone: str) -> Lists:
    """`started` is the incident's start."""
    on = standing(teams)
    lists: dict[str, list[Line]] = defaultdict(list)
    for subject, name in on.items():
        resource = teams.by_id[subject]
        parent = teams.parent(resource)
        if not parent or on.get(parent["id"]) != name or first(resource["steps"], "split"):
            members = [member for member in teamwork.convoy(teams, resource) if on.get(member["id"]) == name]
            group = _group(resource, plan, started, times.local(now, zone).date())
            lists[name].append(_line(teams, members, plan, group))
    return Lists(*(sorted(lists[name], key=_order) for name in ("surplus", "kept_back", "tentative", "final")))


def coming_days(teams: Teams, today: date, days: int = 14) -> dict[date, Count]:
    """Those present, by their last work day. One that has passed counts under today; a member's is its team's."""
    leaving: dict[date, list[Resource]] = {today + timedelta(offset): [] for offset in range(days)}
    for resource in teams.by_id.values():
        given = resource["fields"].get("last_work_day") or teamwork.head(teams, resource)["fields"].get("last_work_day")
        if given:
            leaving.get(max(today, date.fromisoformat(given)), []).append(resource)
    return {day: teams.count(resources) for day, resources in leaving.items()}


def _group(resource: Resource, plan: Plan, started: str, today: date) -> str | None:
    """The first of the plan's priorities that fits."""
    fields = resource["fields"]
    local = plain(fields.get("agency", "")) in set(
        filter(None, map(plain, plan["fields"]["local_agencies"].splitlines()))
    )
    fits = {
        "last_day": fields.get("last_work_day", times.NEVER) <= (today + _LAST_DAY_WITHIN).isoformat(),
        "initial": fields.get("checked_in_at", times.NEVER) <= times.later(started, hours=_INITIAL_HOURS),
        "distant_teams": not local and "formation" in fields,
        "distant_singles": not local and "formation" not in fields,
        "local": local,
    }
    return next((name for name in plan["fields"]["priorities"] if fits[name]), None)


def _line(teams: Teams, members: list[Resource], plan: Plan, group: str | None) -> Line:
    steps, order = members[0]["steps"], plan["fields"]["priorities"]
    planned, posted = travel.planned_release(steps), first(steps, "listed", "checkout_opened")
    short = bool(planned and posted and planned < times.later(posted["at"], hours=plan["fields"]["notice_hours"]))
    rank, words = (order.index(group) + 1, PRIORITIES[group]) if group else (len(order) + 1, "No priority applies")
    kept = last(steps, "kept_back") if progress.release_list(steps) == "kept_back" else None
    return Line(members[0], members, sum(map(teams.unnamed, members)), rank, words, planned, short, kept)


def _order(line: Line) -> tuple[int, float, str]:
    hours = travel.itinerary(line.resource["steps"]).get("travel_hours", 0)
    return line.rank, -hours, line.resource["fields"].get("checked_in_at", "")
