"""The entries that form a team from resources that are here, or split one. `pwa/src/rules/regrouping.ts` is its twin.

Each is a change from now on, so the number of people and the hours so far stay as they were.
"""

from typing import Any

from app.rules.core.names import KindName
from app.rules.core.record import AT_THE_INCIDENT, Resource, last
from app.rules.resources import board
from app.rules.resources.board import Racks
from app.rules.resources.headcount import Teams, is_one_person
from app.rules.resources.resource_kinds import FORMED_HERE
from app.rules.resources.staging import is_grouping

# An entry's kind, subject and data.
Change = tuple[KindName, str, dict[str, Any]]


def recruits(teams: Teams, chosen: list[Resource]) -> list[Resource]:
    """Lists who would join a team made of these. A strike team or task force gives up its members."""
    found: dict[str, Resource] = {}
    for resource in chosen:
        members = [each for each in teams.members(resource) if each["presence"] in AT_THE_INCIDENT]
        for each in members if is_grouping(resource) and members else [resource]:
            found[each["id"]] = each
    return list(found.values())


def forming(teams: Teams, members: list[Resource], team_id: str, given: dict[str, Any], racks: Racks) -> list[Change]:
    """Lists the entries that form a team. It stands where its first member does, and forming it moves nobody."""
    place = board.placed(teams, members[0], racks)
    # Its people are those of its members, who are counted already.
    fields = {**given, "personnel": 0, "remarks": FORMED_HERE}
    if location := members[0]["fields"].get("location"):
        fields["location"] = location
    changes: list[Change] = [("checked_in", team_id, fields)]
    if racks or place.status != "available":
        changes.append(_staying(team_id, place, racks))
    moved = {member["id"] for member in members}
    riders = [rider for member in members for rider in _staying_with(teams, member, moved)]
    for member in members + riders:
        own = board.placed(teams, member, racks)
        # A status would count one who is off site as in.
        if own != place and not last(member["steps"], "status_changed") and member["presence"] != "off_site":
            changes.append(_staying(member["id"], own, racks))
    return changes + moving(teams, members, team_id)


def _staying(subject: str, place: board.Placement, racks: Racks) -> Change:
    data = {"status": place.status, **board.rack_data(racks, place.rack), "saw": []}
    if place.back_at:
        data["back_at"] = place.back_at
    return "status_changed", subject, data


def moving(teams: Teams, members: list[Resource], team_id: str | None) -> list[Change]:
    """Lists the entries that put these in that team, or in none, and take their people off the numbers they leave."""
    moved = {member["id"] for member in members}
    changes = []
    # Each team or vehicle that any of them is under, by its id.
    left: dict[str, Resource] = {}
    for member in members:
        changes.append(_relinked(member, {"team": team_id, "aboard": None}))
        old_teams = {each["id"] for each in _above(teams, member)}
        for rider in _staying_with(teams, member, moved):
            if rider["fields"].get("team") in old_teams:
                changes.append(_relinked(rider, {"team": team_id}))
        left |= {each["id"]: each for each in _above(teams, member)}
    # An engine's number changes before that of its team, which then holds the engine as it now is.
    for former in sorted(left.values(), key=lambda each: (-len(_above(teams, each)), each["id"])):
        changes += _recounted(teams, former, moved)
    return changes


def _relinked(resource: Resource, links: dict[str, Any]) -> Change:
    was = {name: resource["fields"].get(name) for name in links}
    return "corrected", resource["id"], {**links, "was": was}


def _above(teams: Teams, resource: Resource) -> list[Resource]:
    parent = teams.parent(resource)
    return [parent, *_above(teams, parent)] if parent else []


def _staying_with(teams: Teams, top: Resource, moved: set[str]) -> list[Resource]:
    """Lists all that will still be under it, and are at the incident."""
    found = []
    for member in teams.members(top):
        if member["id"] in moved:
            continue
        if member["presence"] in AT_THE_INCIDENT:
            found.append(member)
        found += _staying_with(teams, member, moved)
    return found


def _people_with(teams: Teams, top: Resource, moved: set[str]) -> int:
    """Counts the people whom its number stands for, without those who move. A vehicle's leaves out another's crew."""
    staying = _staying_with(teams, top, moved)
    if not top["fields"].get("formation"):
        staying = [each for each in staying if is_one_person(each["fields"]) and teams.parent(each) is top]
    return sum(teams.unnamed(each) for each in [top, *staying])


def _recounted(teams: Teams, former: Resource, moved: set[str]) -> list[Change]:
    """Gives the new head count of a team or a vehicle that members leave, if it needs one."""
    fields = former["fields"]
    before, after = _people_with(teams, former, set()), _people_with(teams, former, moved)
    # With neither members nor a number, it would be taken for a team that nobody has counted.
    is_emptied = "formation" in fields and "personnel" not in fields and not _staying_with(teams, former, moved)
    if former["presence"] not in AT_THE_INCIDENT or not (is_emptied or fields.get("personnel")):
        return []
    changes = []
    # A new number leaves out an engine that has gone home, and would leave out its riders who stayed.
    for member in _stranded(teams, former, moved):
        changes.append(_relinked(member, {"team": former["id"], "aboard": None}))
    return [*changes, ("crew_changed", former["id"], {"personnel": after, "people_before": before})]


def _stranded(teams: Teams, team: Resource, moved: set[str]) -> list[Resource]:
    """Lists those who stay in a team, and are in it through a member that has gone."""
    found = []
    for member in teams.members(team):
        if member["presence"] == "gone" and team["fields"].get("formation"):
            riders = teams.members(member)
            found += [each for each in riders if each["presence"] in AT_THE_INCIDENT and each["id"] not in moved]
    return found
