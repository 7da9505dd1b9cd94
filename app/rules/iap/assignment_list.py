"""Fills an ICS 204 from the board, the ICS 203, the 205 and the 215."""

from collections.abc import Iterator
from typing import Any

from app.rules.core.record import Resource, name_of
from app.rules.core.search import plain
from app.rules.iap import positions, staffing
from app.rules.iap.assigning import Assignments
from app.rules.iap.known import WORKING, Known, Values
from app.rules.iap.staffing import Row
from app.rules.resources.headcount import is_one_person
from app.rules.resources.kinds import STATUSES
from app.rules.resources.stays import paperwork_note


def ics204(known: Known, own: Values, rack_id: str) -> Values:
    assigned = known.assigned
    rack = assigned.every_rack[rack_id]
    branch = rack["name"] if rack["kind"] == "branch" else known.branch_of(rack)
    planned = [
        row
        for row in known.typed("ics215").get("assignments", [])
        if assigned.rack_name(row.get("rack", "")) == rack["name"]
    ]
    notes = [(plain(row.get("name", "")), row.get("notes")) for row in own.get("notes", [])]
    return {
        "branch": branch,
        rack["kind"]: rack["name"],
        "personnel": list(_personnel(known, rack, branch)),
        "resources": [_assigned(known, card, notes, _reporting(planned)) for card in assigned.cards.get(rack_id, [])],
        "work": own.get("own_work") or "\n".join(filter(None, (row.get("work") for row in planned))),
        "communications": [*_channels(known, {rack["name"], branch}), *own.get("contacts", [])],
    }


def _personnel(known: Known, rack: Values, branch: str | None) -> Iterator[Row]:
    leads = positions.STAGING if rack["kind"] == "staging" else positions.SUPERVISOR
    seats = {
        (positions.OPERATIONS_CHIEF, None),
        (leads, rack["name"]),
        *([(positions.DIRECTOR, branch)] if branch else []),
    }
    for holder in known.holders:
        if (holder["position"], holder.get("rack")) in seats:
            yield {"position": holder["position"], "name": staffing.shown(holder), "contact": holder.get("contact")}


def _reporting(planned: list[Row]) -> str:
    """Where and when to report, and with what. The 215 can say so only if it gives the rack one assignment."""
    task = planned[0] if len(planned) == 1 else {}
    return ", ".join(task[field] for field in ("location", "arrival", "equipment") if task.get(field))


def _assigned(known: Known, card: Resource, notes: list[tuple[str, Any]], reporting: str) -> Row:
    fields, assigned, status = card["fields"], known.assigned, known.assigned.places[card["id"]].status
    together = assigned.with_it(card)
    own = [note for name, note in notes if note and name == plain(name_of(card))]
    remarks = [
        None if status in WORKING else STATUSES[status],
        paperwork_note(card),
    ]
    return {
        "id": card["id"],
        # So that each member's phone finds its own assignment.
        "members": [each["id"] for each in together[1:]],
        "name": name_of(card),
        "leader": fields.get("leader") or (name_of(card) if is_one_person(fields) else None),
        "people": None if assigned.teams.lacks_head_count(card) else sum(map(assigned.teams.unnamed, together)),
        "contact": known.contact_of(card),
        "notes": ". ".join(filter(None, [*remarks, *(own or [reporting])])),
    }


def stray_channels(assigned: Assignments, ics205: Values) -> Iterator[str]:
    """In words, each channel whose assignment names no rack, and which is thus on no ICS 204."""
    for channel in ics205.get("channels", []):
        if not (_is_for_all(to := channel.get("assignment", "")) or assigned.mentioned(to)):
            yield f"{channel.get('name') or channel.get('function') or 'A channel'} is assigned to “{to}”"


def _is_for_all(assignment: str) -> bool:
    return not assignment or assignment.lower().split()[0] in ("all", "everyone")


def _channels(known: Known, ours: set[str | None]) -> Iterator[Row]:
    for channel in known.typed("ics205").get("channels", []):
        assignment = channel.get("assignment", "")
        named = known.assigned.mentioned(assignment)
        if (not named and _is_for_all(assignment)) or ours.intersection(named):
            number = f"Ch {channel['number']}" if "number" in channel else None
            ways = [
                " ".join(filter(None, [way.upper(), channel[way], channel.get(f"{way}_tone")]))
                for way in ("rx", "tx")
                if way in channel
            ]
            yield {
                "name": channel.get("name"),
                "function": channel.get("function"),
                "contact": ", ".join(filter(None, [number, *ways])),
            }
