"""A team leaves together unless it is split. `pwa/src/rules/demob/teamwork.ts` is its twin."""

from collections.abc import Iterable, Iterator
from typing import Any

from app.rules.core import times
from app.rules.core.errors import RefusedError
from app.rules.core.names import KindName
from app.rules.core.record import GONE, PRESENT, Resource, Step, first, name_of, steps_of
from app.rules.demob.holds import outstanding
from app.rules.demob.travel import itinerary
from app.rules.resources.headcount import Teams
from app.rules.resources.progress import missing_report, released_at
from app.rules.resources.team_doubts import leader_of


def convoy(teams: Teams, top: Resource) -> Iterator[Resource]:
    """Yields the resource and the members that travel with it."""
    yield top
    for member in teams.members(top):
        if not first(member["steps"], "split"):
            yield from convoy(teams, member)


def party(teams: Teams, chosen: Iterable[str]) -> list[Resource]:
    """Lists those whom a check-out step carries to: the chosen and their convoys, but none that has left."""
    members = {}
    for subject in chosen:
        if subject in teams.by_id:
            for member in convoy(teams, teams.by_id[subject]):
                members[member["id"]] = member
    return [member for member in members.values() if member["stage"] not in GONE]


def travelers(teams: Teams, top: Resource) -> list[Resource]:
    """Lists a resource's convoy, without any who stayed when it left or left when it stayed."""
    return [member for member in convoy(teams, top) if (member["stage"] in GONE) == (top["stage"] in GONE)]


def reporting(kind: KindName, given: dict[str, Any], members: list[Resource], ticked: list[Resource]) -> list[Resource]:
    """Lists those that a word from the road is recorded for. It refuses an arrival before the departure."""
    eta = given.get("eta", times.NEVER)
    for member in ticked:
        if eta < (released_at(member["steps"]) or ""):
            raise RefusedError("That time of arrival is before it left.")
    return arriving(members, ticked) if kind == "arrived_home" else ticked


def arriving(members: list[Resource], ticked: list[Resource]) -> list[Resource]:
    """Lists those of the ticked who are recorded as home, and refuses if one is reported missing.

    A team's own line is not home while any of it is still out.
    """
    missing = [name_of(member) for member in ticked if missing_report(member["steps"])]
    if missing:
        raise RefusedError(f"Reported missing: {', '.join(missing)}. The incident must record them as found first.")
    if len(ticked) == len(members):
        return ticked
    return [member for member in ticked if not member["fields"].get("formation")]


def head(teams: Teams, resource: Resource) -> Resource:
    """Returns the team that a resource leaves with, or left with; the resource itself if it goes alone."""
    parent = teams.parent(resource)
    if not parent or first(resource["steps"], "split"):
        return resource
    if (parent["stage"] in GONE) != (resource["stage"] in GONE):
        return resource
    return head(teams, parent)


def refresh_holds(resource: Resource, now: str) -> Resource:
    """Works out a stored record's holds again, in place, since rest and arrival depend on the time."""
    if first(resource["steps"], "travel_planned", "shift_started", "shift_ended", "shift_worked", "waived"):
        resource["holds"] = outstanding(resource["fields"], resource["steps"], now)
    return resource


def add_team_holds(resources: list[Resource]) -> list[Resource]:
    """Gives the `team` hold to each member that is ready while another is not. It changes the records in place."""
    ready = [resource for resource in resources if resource["stage"] in PRESENT and not resource["holds"]]
    if not ready:
        return resources
    teams = Teams(resources)
    waiting = []
    for resource in ready:
        companions = party(teams, [head(teams, resource)["id"]])
        if any(member["holds"] for member in companions):
            waiting.append(resource)
    # Only now, so that one member's `team` hold is not the cause of another's.
    for resource in waiting:
        resource["holds"] = ["team"]
    return resources


def leader_contact(teams: Teams, resource: Resource) -> tuple[str, str]:
    """Returns the name and number to call: its own, or else its team's, or else that of anyone in its team."""
    parent = teams.parent(resource)
    nearest = [resource]
    if parent:
        nearest.append(parent)
    nearest += convoy(teams, head(teams, resource))
    for each in nearest:
        number = itinerary(each["steps"]).get("contact") or each["fields"].get("contact")
        if number:
            return leader_of(teams, each) or each["fields"].get("name", ""), number
    return leader_of(teams, resource), ""


def taken_with(teams: Teams, top: Resource, step: Step) -> list[tuple[Resource, Step]]:
    """Lists the members' copies of a step that was taken for the whole team: one kind, one author, one moment."""
    if step["kind"] == "checked_in":
        return []
    just_before = times.later(step["at"], seconds=-1)
    just_after = times.later(step["at"], seconds=1)
    members = [member for member, depth in teams.walk(top) if depth]
    copies = []
    for member in members:
        for own in steps_of(member["steps"], step["kind"]):
            alike = own["by"] == step["by"] and own["data"].get("unit") == step["data"].get("unit")
            if alike and just_before < own["at"] < just_after:
                copies.append((member, own))
    return copies
