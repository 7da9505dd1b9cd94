"""Who holds each position: from the check-ins, unless the ICS 203 names someone for it."""

import re
from typing import Any

from app.rules.core.record import Resource, first, name_of
from app.rules.core.search import plain
from app.rules.iap import positions
from app.rules.iap.assigning import Assignments
from app.rules.resources.headcount import is_one_person
from app.rules.resources.person_names import one_named, same_person

Row = dict[str, Any]
_RANKS = {position: rank for rank, position in enumerate(positions.POSITIONS)}


def holders(assigned: Assignments, named: list[Row]) -> list[Row]:
    """Returns a row for each holder of a position, in the order of the form.

    A row has the position, rack, name, contact and whether a trainee, with blanks left out. `named` holds the rows that
    were typed on the ICS 203, which override the check-ins.
    """
    people = [resource for resource in assigned.present if is_one_person(resource["fields"])]
    contacts = {name_of(person): person["fields"].get("contact") for person in people}
    typed = [_typed_row(row, assigned, contacts) for row in named if row.get("name") and row.get("position")]
    typed_seats = {_seat(row) for row in typed}
    rows = []
    for person in people:
        row = _checked_in_row(person, assigned)
        if row and _seat(row) not in typed_seats and not _is_named_elsewhere(row, typed):
            rows.append(_filled_cells(row))
    for row in typed:
        rows.append(_filled_cells(row))
    return sorted(rows, key=_form_order)


def shown(holder: Row) -> str:
    """Returns a holder's name as a form prints it, with `(T)` after a trainee's."""
    if holder.get("trainee"):
        return f"{holder['name']} (T)"
    return str(holder["name"])


def _is_named_elsewhere(row: Row, typed: list[Row]) -> bool:
    """Tells whether the ICS 203 names this person for their position. One named for a division has left any other."""
    return any(each["position"] == row["position"] and same_person(each["name"], row["name"]) for each in typed)


def _filled_cells(row: Row) -> Row:
    return {name: value for name, value in row.items() if value}


def _form_order(row: Row) -> tuple[int, str, bool, str]:
    """Sorts by position, with unlisted ones last, then by rack, then the holder before a trainee."""
    rank = _RANKS.get(row["position"], len(_RANKS))
    return rank, row.get("rack", ""), "trainee" in row, row["name"]


def _seat(row: Row) -> tuple[str, str, bool]:
    """Returns the seat that a row fills. A trainee sits beside the holder, and takes nobody's place."""
    return row["position"], row.get("rack") or "", bool(row.get("trainee"))


def _typed_row(row: Row, assigned: Assignments, contacts: dict[str, Any]) -> Row:
    """Completes a row of the ICS 203 with the proper names of its position and rack, and a contact if it has none."""
    position = positions.named(row["position"]) or row["position"]
    rack = assigned.rack_name(row.get("rack", ""))
    return {"contact": one_named(row["name"], contacts), **row, "position": position, "rack": rack}


def _checked_in_row(person: Resource, assigned: Assignments) -> Row | None:
    """Returns the row for the position that a person's check-in gives them, if it gives one.

    That is `Division A Supervisor`; or a supervisor by kind or assignment, whose card is in Division A.
    """
    fields = person["fields"]
    assignment, kind = fields.get("assignment", ""), fields.get("kind", "")
    mentioned = assigned.mentioned(assignment)
    named_rack = mentioned[0] if mentioned else None
    position = _position(assignment, kind, named_rack)
    if not position:
        return None
    return {
        "position": position,
        "rack": _rack_led(person, assigned, position, named_rack),
        "name": name_of(person),
        "contact": fields.get("contact"),
        "trainee": fields.get("trainee") or positions.says_trainee(assignment) or positions.says_trainee(kind),
    }


def _position(assignment: str, kind: str, named_rack: str | None) -> str | None:
    """Returns the position that the assignment names; or, if it names no more than a rack, the one that `kind` does."""
    work = assignment
    if named_rack:
        work = re.sub(re.escape(named_rack), "", assignment, flags=re.IGNORECASE)
    position = positions.named(assignment) or positions.named(work)
    if position:
        return position
    # Someone who is qualified for one position may have been assigned to other work.
    if plain(work):
        return None
    return positions.named(kind)


def _rack_led(person: Resource, assigned: Assignments, position: str, named_rack: str | None) -> str | None:
    """Returns the rack that a person leads: the one in their assignment until their card is moved, then the card's.

    Their card also moves with their vehicle or team.
    """
    if position not in positions.OF_A_RACK:
        return None
    with_its_team = [person]
    while parent := assigned.teams.parent(with_its_team[-1]):
        with_its_team.append(parent)
    moved = any(first(each["steps"], "status_changed", "assignment_planned") for each in with_its_team)
    if named_rack and not moved:
        return named_rack
    stands_in = assigned.racks.get(assigned.place(person).rack, {})
    # A supervisor who is waiting in a staging area does not supervise it.
    if stands_in.get("kind") in positions.OF_A_RACK[position]:
        return str(stands_in["name"])
    return None
