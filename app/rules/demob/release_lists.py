"""From surplus to the tentative list to the final one, in the plan's order."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta

from app.rules.core import times
from app.rules.core.record import GONE, PRESENT, Plan, Resource, Step, first, last
from app.rules.core.search import plain
from app.rules.demob import teamwork, travel
from app.rules.demob.plan_blocks import PRIORITIES
from app.rules.resources import progress
from app.rules.resources.headcount import Count, Teams

_INITIAL_HOURS = 12
_LAST_DAY_WITHIN = timedelta(days=2)


@dataclass(frozen=True)
class ReleaseLine:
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
    surplus: list[ReleaseLine]
    kept_back: list[ReleaseLine]
    tentative: list[ReleaseLine]
    final: list[ReleaseLine]


def list_of_each(teams: Teams) -> dict[str, str]:
    """Returns the name of the release list that each present resource is on, by id. Those on none are left out."""
    list_of = {}
    for resource in teams.by_id.values():
        if resource["stage"] in PRESENT:
            name = progress.release_list(resource["steps"])
            if name:
                list_of[resource["id"]] = name
    return list_of


def build(teams: Teams, plan: Plan, started: str, now: str, zone: str) -> Lists:
    """Builds the four release lists, each in the plan's order. `started` is the incident's start."""
    lists = _lines_by_list(teams, list_of_each(teams), plan, started, times.local(now, zone).date())
    return Lists(lists["surplus"], lists["kept_back"], lists["tentative"], lists["final"])


def approved_and_gone(teams: Teams, plan: Plan, started: str, now: str, zone: str) -> list[ReleaseLine]:
    """Lists those who were on the final list and have since left, in the plan's order."""
    list_of = {}
    for resource in teams.by_id.values():
        if resource["stage"] in GONE and progress.release_list(resource["steps"]) == "final":
            list_of[resource["id"]] = "gone"
    return _lines_by_list(teams, list_of, plan, started, times.local(now, zone).date())["gone"]


def _lines_by_list(
    teams: Teams, list_of: dict[str, str], plan: Plan, started: str, today: date
) -> dict[str, list[ReleaseLine]]:
    lists: dict[str, list[ReleaseLine]] = defaultdict(list)
    for subject, name in list_of.items():
        resource = teams.by_id[subject]
        parent = teams.parent(resource)
        if parent and list_of.get(parent["id"]) == name and not first(resource["steps"], "split"):
            # It is on its team's line.
            continue
        members = [member for member in teamwork.convoy(teams, resource) if list_of.get(member["id"]) == name]
        group = _group(resource, plan, started, today)
        lists[name].append(_line(teams, members, plan, group))
    for lines in lists.values():
        lines.sort(key=_order)
    return lists


def coming_days(teams: Teams, today: date, days: int = 14) -> dict[date, Count]:
    """Counts those present by their last work day, for each of the coming days.

    A day that has passed counts under today. A member with none has its team's.
    """
    leaving: dict[date, list[Resource]] = {today + timedelta(offset): [] for offset in range(days)}
    for resource in teams.by_id.values():
        given = resource["fields"].get("last_work_day") or teamwork.head(teams, resource)["fields"].get("last_work_day")
        if given:
            day = max(today, date.fromisoformat(given))
            if day in leaving:
                leaving[day].append(resource)
    return {day: teams.count(resources) for day, resources in leaving.items()}


def _group(resource: Resource, plan: Plan, started: str, today: date) -> str | None:
    """Returns the first of the plan's priorities that fits the resource, if any does."""
    fields = resource["fields"]
    agency = plain(fields.get("agency", ""))
    local_agencies = {plain(line) for line in plan["fields"]["local_agencies"].splitlines()}
    local = agency != "" and agency in local_agencies
    fits = {
        "last_day": fields.get("last_work_day", times.NEVER) <= (today + _LAST_DAY_WITHIN).isoformat(),
        "initial": fields.get("checked_in_at", times.NEVER) <= times.later(started, hours=_INITIAL_HOURS),
        "distant_teams": not local and "formation" in fields,
        "distant_singles": not local and "formation" not in fields,
        "local": local,
    }
    priorities: list[str] = plan["fields"]["priorities"]
    for name in priorities:
        if fits[name]:
            return name
    return None


def _line(teams: Teams, members: list[Resource], plan: Plan, group: str | None) -> ReleaseLine:
    """Makes the line of the first of `members`, which the rest travel with."""
    steps = members[0]["steps"]
    priorities = plan["fields"]["priorities"]
    if group:
        rank, words = priorities.index(group) + 1, PRIORITIES[group]
    else:
        rank, words = len(priorities) + 1, "No priority applies"
    planned = travel.planned_release(steps)
    posted = first(steps, "listed", "checkout_opened")
    short_notice = False
    if planned and posted:
        short_notice = planned < times.later(posted["at"], hours=plan["fields"]["notice_hours"])
    kept = last(progress.keepings_back(steps), "kept_back")
    people = sum(teams.unnamed(member) for member in members)
    return ReleaseLine(members[0], members, people, rank, words, planned, short_notice, kept)


def _order(line: ReleaseLine) -> tuple[int, float, str]:
    """Sorts by priority, then the longest journey first, then by check-in."""
    hours = travel.itinerary(line.resource["steps"]).get("travel_hours", 0)
    return line.rank, -hours, line.resource["fields"].get("checked_in_at", "")


def open_request(resource: Resource) -> Step | None:
    """Returns its own request to be released, until someone puts it on a list or keeps it back."""
    if resource["stage"] != "checked_in":
        return None
    latest = last(resource["steps"], "release_asked", "kept_back")
    return latest if latest and latest["kind"] == "release_asked" else None
