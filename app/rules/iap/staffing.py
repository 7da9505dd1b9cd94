"""Who holds each position: from the check-ins, unless the ICS 203 names someone for it."""

import re
from collections.abc import Iterator
from typing import Any

from app.rules.core.record import Resource, name_of
from app.rules.core.search import plain
from app.rules.iap import positions
from app.rules.iap.assigning import Assignments
from app.rules.resources.headcount import is_one_person

Row = dict[str, Any]


def holders(assigned: Assignments, named: list[Row]) -> list[Row]:
    """Each with its position, rack, name, contact and whether a trainee, in the order of the form."""
    people = [resource for resource in assigned.present if is_one_person(resource["fields"])]
    contacts = {plain(name_of(person)): person["fields"].get("contact") for person in people}
    typed = [_typed(row, assigned, contacts) for row in named if row.get("name") and row.get("position")]
    replaced = set(map(_seat, typed))
    found = [row for person in people for row in _held_by(person, assigned) if _seat(row) not in replaced]
    # A supervisor who is named for one division has left any other.
    placed = {(row["position"], plain(row["name"])) for row in typed}
    found = [row for row in found if (row["position"], plain(row["name"])) not in placed]
    rank = {position: number for number, position in enumerate(positions.POSITIONS)}
    rows = [{name: value for name, value in row.items() if value} for row in (*found, *typed)]
    return sorted(
        rows, key=lambda row: (rank.get(row["position"], len(rank)), row.get("rack", ""), "trainee" in row, row["name"])
    )


def shown(holder: Row) -> str:
    return str(holder["name"]) + " (T)" * bool(holder.get("trainee"))


def _seat(row: Row) -> tuple[str, str, bool]:
    """A trainee sits beside the holder, and takes nobody's place."""
    return row["position"], row.get("rack") or "", bool(row.get("trainee"))


def _typed(row: Row, assigned: Assignments, contacts: dict[str, Any]) -> Row:
    position, rack = positions.named(row["position"]) or row["position"], assigned.rack_name(row.get("rack", ""))
    return {"contact": contacts.get(plain(row["name"])), **row, "position": position, "rack": rack}


def _held_by(person: Resource, assigned: Assignments) -> Iterator[Row]:
    """`Division A Supervisor`; or a supervisor by kind or assignment, whose card is in Division A."""
    fields = person["fields"]
    assignment, kind = fields.get("assignment", ""), fields.get("kind", "")
    mentioned = assigned.mentioned(assignment)
    rest = re.sub(re.escape(mentioned[0]), "", assignment, flags=re.IGNORECASE) if mentioned else assignment
    # Someone who is qualified for one position may have been assigned to other work.
    position = positions.named(assignment) or positions.named(rest) or (None if plain(rest) else positions.named(kind))
    if position:
        # A supervisor who is waiting in a staging area does not supervise it.
        stands_in = assigned.racks.get(assigned.place(person).rack, {})
        on_the_board = stands_in["name"] if stands_in.get("kind") in positions.OF_A_RACK.get(position, ()) else None
        moved = any(step["kind"] in ("status_changed", "assignment_planned") for step in person["steps"])
        rack = (on_the_board if moved or not mentioned else mentioned[0]) if position in positions.OF_A_RACK else None
        trainee = fields.get("trainee") or positions.says_trainee(assignment) or positions.says_trainee(kind)
        yield {
            "position": position,
            "rack": rack,
            "name": name_of(person),
            "contact": fields.get("contact"),
            "trainee": trainee,
        }
