"""A team leaves together unless it is split. `pwa/src/rules/teamwork.ts` is its twin."""

from collections.abc import Iterable, Iterator
from typing import Any

from app.rules.core import times
from app.rules.core.errors import RefusedError
from app.rules.core.record import GONE, PRESENT, Resource, Step, first, name_of
from app.rules.demob.holds import outstanding
from app.rules.demob.travel import itinerary
from app.rules.resources.headcount import Teams
from app.rules.resources.progress import missing_report, released_at


def convoy(teams: Teams, top: Resource) -> Iterator[Resource]:
    """The resource and the members that travel with it."""
    yield top
    for member in teams.members(top):
        if not first(member["steps"], "split"):
            yield from convoy(teams, member)


def party(teams: Teams, chosen: Iterable[str]) -> list[Resource]:
    """Those whom a check-out step carries to: the chosen and their convoys, but none that has left."""
    tops = (teams.by_id[subject] for subject in chosen if subject in teams.by_id)
    members = {member["id"]: member for top in tops for member in convoy(teams, top)}
    return [member for member in members.values() if member["stage"] not in GONE]


def travelers(teams: Teams, top: Resource) -> list[Resource]:
    """Its convoy, less any who stayed when it left or left when it stayed."""
    return [member for member in convoy(teams, top) if (member["stage"] in GONE) == (top["stage"] in GONE)]


def reporting(kind: str, given: dict[str, Any], members: list[Resource], ticked: list[Resource]) -> list[Resource]:
    """Those that a word from the road is recorded for."""
    if any(given.get("eta", times.NEVER) < (released_at(member["steps"]) or "") for member in ticked):
        raise RefusedError("That time of arrival is before it left.")
    return arriving(members, ticked) if kind == "arrived_home" else ticked


def arriving(members: list[Resource], ticked: list[Resource]) -> list[Resource]:
    """Of those ticked as home: a team's own line is not, while any of it is still out. Nor is anyone who is missing."""
    if lost := [name_of(member) for member in ticked if missing_report(member["steps"])]:
        raise RefusedError(f"Reported missing: {', '.join(lost)}. The incident must record them as found first.")
    return ticked if len(ticked) == len(members) else [m for m in ticked if not m["fields"].get("formation")]


def head(teams: Teams, resource: Resource) -> Resource:
    """The team that it leaves with, or left with; itself if it goes alone."""
    parent = teams.parent(resource)
    together = parent and (parent["stage"] in GONE) == (resource["stage"] in GONE)
    return head(teams, parent) if parent and together and not first(resource["steps"], "split") else resource


def refresh(resource: Resource, now: str) -> Resource:
    """Rest and arrival depend on the time, so a stored record's holds are worked out again when it is read."""
    if first(resource["steps"], "travel_planned", "shift_started", "shift_ended", "shift_worked"):
        resource["holds"] = outstanding(resource["fields"], resource["steps"], now)
    return resource


def add_team_holds(resources: list[Resource]) -> list[Resource]:
    """Holds each member that is ready, for as long as another is not."""
    ready = [resource for resource in resources if resource["stage"] in PRESENT and not resource["holds"]]
    if ready:
        teams = Teams(resources)
        held = [r for r in ready if any(member["holds"] for member in party(teams, [head(teams, r)["id"]]))]
        for resource in held:
            resource["holds"] = ["team"]
    return resources


def leader_contact(teams: Teams, resource: Resource) -> tuple[str, str]:
    """The name and number to call: its own, or else its team's, or else that of anyone in its team."""
    parent = teams.parent(resource)
    nearest = [resource, *([parent] if parent else []), *convoy(teams, head(teams, resource))]
    for each in nearest:
        if number := itinerary(each["steps"]).get("contact") or each["fields"].get("contact"):
            return each["fields"].get("leader") or each["fields"].get("name", ""), number
    return resource["fields"].get("leader", ""), ""


def taken_with(teams: Teams, top: Resource, step: Step) -> list[tuple[Resource, Step]]:
    """The members' copies of a step that was taken for the whole team: one kind, one author, one moment."""
    soon, late = (times.later(step["at"], seconds=by) for by in (-1, 1))
    members = [] if step["kind"] == "checked_in" else [member for member, depth in teams.walk(top) if depth]
    same = (step["kind"], step["by"], step["data"].get("unit"))
    return [
        (member, own)
        for member in members
        for own in member["steps"]
        if (own["kind"], own["by"], own["data"].get("unit")) == same and soon < own["at"] < late
    ]
