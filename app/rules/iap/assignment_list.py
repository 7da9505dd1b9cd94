"""Fills an ICS 204 from the board, the ICS 203, the 205 and the 215."""

from collections.abc import Iterator

from app.rules.core.record import Rack, Resource, name_of
from app.rules.core.search import plain
from app.rules.iap import positions, staffing
from app.rules.iap.assigning import Assignments
from app.rules.iap.known import WORKING, Known, Values
from app.rules.iap.staffing import Row
from app.rules.resources.headcount import Teams, is_one_person
from app.rules.resources.kinds import STATUSES
from app.rules.resources.stays import paperwork_note
from app.rules.resources.team_doubts import leader_of


def ics204(known: Known, own: Values, rack_id: str) -> Values:
    """Returns what Muster fills in on one rack's Assignment List. `own` is what was typed on that form."""
    assigned = known.assigned
    rack = assigned.every_rack[rack_id]
    branch = rack["name"] if rack["kind"] == "branch" else known.branch_of(rack)
    tasks = []
    for task in known.typed("ics215").get("assignments", []):
        if assigned.rack_name(task.get("rack", "")) == rack["name"]:
            tasks.append(task)
    planned_work = "\n".join(task["work"] for task in tasks if task.get("work"))
    notes, reporting = _notes_by_resource(own), _reporting(tasks)
    return {
        "branch": branch,
        rack["kind"]: rack["name"],
        "personnel": list(_personnel(known, rack, branch)),
        "resources": [_resource_row(known, card, notes, reporting) for card in assigned.cards.get(rack_id, [])],
        "work": own.get("own_work") or planned_work,
        "communications": [*_channels(known, {rack["name"], branch}), *own.get("contacts", [])],
    }


def _notes_by_resource(own: Values) -> dict[str, list[str]]:
    """Groups the notes that were typed in block 5 by the plain name of their resource."""
    notes: dict[str, list[str]] = {}
    for row in own.get("notes", []):
        if row.get("notes"):
            notes.setdefault(plain(row.get("name", "")), []).append(row["notes"])
    return notes


def _personnel(known: Known, rack: Rack, branch: str | None) -> Iterator[Row]:
    """Yields the rows of block 4: the operations chief, the branch's director, and whoever leads the rack."""
    leads = positions.STAGING if rack["kind"] == "staging" else positions.SUPERVISOR
    seats = {(positions.OPERATIONS_CHIEF, None), (leads, rack["name"])}
    if branch:
        seats.add((positions.DIRECTOR, branch))
    for holder in known.holders:
        if (holder["position"], holder.get("rack")) in seats:
            yield {"position": holder["position"], "name": staffing.shown(holder), "contact": holder.get("contact")}


def _reporting(tasks: list[Row]) -> str:
    """Says where and when to report, and with what. The 215 can say so only if it gives the rack one assignment."""
    if len(tasks) != 1:
        return ""
    task = tasks[0]
    return ", ".join(task[field] for field in ("location", "arrival", "equipment") if task.get(field))


def _resource_row(known: Known, card: Resource, notes: dict[str, list[str]], reporting: str) -> Row:
    """Returns one card's row of block 5."""
    assigned = known.assigned
    together = assigned.with_it(card)
    people = None
    if not assigned.teams.lacks_head_count(card):
        people = sum(assigned.teams.unnamed(resource) for resource in together)
    status = assigned.places[card["id"]].status
    out_of_service = None if status in WORKING else STATUSES[status]
    instructions = notes.get(plain(name_of(card)), [reporting])
    remarks = [out_of_service, paperwork_note(card), *instructions]
    return {
        "id": card["id"],
        # So that each member's phone finds its own assignment.
        "members": [member["id"] for member in together[1:]],
        "name": name_of(card),
        "leader": _leader(assigned.teams, card),
        "people": people,
        "contact": known.contact_of(card),
        "notes": ". ".join(remark for remark in remarks if remark),
    }


def _leader(teams: Teams, card: Resource) -> str | None:
    """Returns the name of a resource's leader. A single person is their own."""
    if leader := leader_of(teams, card):
        return leader
    if is_one_person(card["fields"]):
        return name_of(card)
    return None


def stray_channels(assigned: Assignments, ics205: Values) -> Iterator[str]:
    """Describes each channel whose assignment names no rack, and which is thus on no ICS 204."""
    for channel in ics205.get("channels", []):
        assignment = channel.get("assignment", "")
        if not _is_for_all(assignment) and not assigned.mentioned(assignment):
            name = channel.get("name") or channel.get("function") or "A channel"
            yield f"{name} is assigned to “{assignment}”"


def _is_for_all(assignment: str) -> bool:
    return not assignment or assignment.lower().split()[0] in ("all", "everyone")


def _channels(known: Known, rack_and_branch: set[str | None]) -> Iterator[Row]:
    """Yields a row of block 8 for each channel that is assigned to the rack, to its branch, or to all."""
    for channel in known.typed("ics205").get("channels", []):
        assignment = channel.get("assignment", "")
        named = known.assigned.mentioned(assignment)
        is_for_all = not named and _is_for_all(assignment)
        if is_for_all or rack_and_branch.intersection(named):
            yield {"name": channel.get("name"), "function": channel.get("function"), "contact": _tuning(channel)}


def _tuning(channel: Row) -> str:
    """Says how to reach a channel, such as `Ch 3, RX 154.280 156.7, TX 154.280`."""
    parts = []
    if "number" in channel:
        parts.append(f"Ch {channel['number']}")
    for direction in ("rx", "tx"):
        if direction in channel:
            words = [direction.upper(), channel[direction], channel.get(f"{direction}_tone")]
            parts.append(" ".join(word for word in words if word))
    return ", ".join(parts)
