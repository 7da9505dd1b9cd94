"""What the ICS 218 lists: a line for each tour of each vehicle and piece of equipment."""

from dataclasses import dataclass

from app.paper.common.phrases import dotted, kind_and_type
from app.paper.demob.inspected import details_then
from app.paper.kit.pages import when
from app.rules.core.field import WITHHELD
from app.rules.core.log_time import just_before
from app.rules.core.record import Resource, Tour, first, tours_of
from app.rules.core.resource_fields import ResourceFields
from app.rules.core.short_code import short_code
from app.rules.core.times import NEVER
from app.rules.demob.inspection import failure_words
from app.rules.resources import belonging, board, defects
from app.rules.resources.board import Racks
from app.rules.resources.changes import came_at
from app.rules.resources.headcount import Teams
from app.rules.resources.presence import left_at
from app.rules.resources.progress import marked_name
from app.rules.resources.resource_kinds import class_of, is_vehicle
from app.rules.resources.team_doubts import leader_of
from app.rules.resources.whereabouts import whereabouts

# Each class that is listed: what one of it is called, and its category (block 4).
CLASSES = {
    "vehicle": ("Road vehicle", "Road vehicles"),
    "watercraft": ("Boat", "Boats"),
    "aircraft": ("Aircraft", "Aircraft"),
    "equipment": ("Equipment", "Equipment"),
}
_FEATURE_HEADINGS = ("feature", "capabilit")
_IN_SERVICE = {"assigned": "Assigned", "available": "Available", "": ""}


@dataclass(frozen=True)
class InventoryLine:
    resource_class: str
    started: str
    is_here: bool
    # Block 5's twelve columns. Each is its main words, then any that are printed smaller.
    cells: list[tuple[str, ...]]
    # Why it may not be used; empty if it may.
    warning: str


def lines_of(teams: Teams, racks: Racks, zone: str) -> list[InventoryLine]:
    """Lists the lines in order of arrival. One that is void, or has not come, has none."""
    lines = []
    for _, _, resource, _ in teams.in_order():
        for tour in tours_of(resource):
            if listed_class(tour) and came_at(tour) != NEVER:
                lines.append(_line(teams, resource, tour, racks, zone))
    return sorted(lines, key=lambda line: line.started)


def listed_class(tour: Tour) -> str:
    """Returns the class that it is listed under, if any. Whatever is inspected is a vehicle, whatever it is called."""
    resource_class = class_of(tour["fields"])
    if resource_class in CLASSES:
        return resource_class
    return "vehicle" if is_vehicle(tour["fields"]) or defects.inspections(tour["steps"]) else ""


def _line(teams: Teams, resource: Resource, tour: Tour, racks: Racks, zone: str) -> InventoryLine:
    fields, known = tour["fields"], details_then(resource, tour)
    is_here = tour is resource and resource["presence"] != "gone"
    which_tour = ""
    if resource["past_tours"]:
        which_tour = f"tour {tours_of(resource).index(tour) + 1}"
    operator = known.get("operator", "")
    if tour is resource and operator == fields.get("leader"):
        operator = leader_of(teams, resource)
    contact = fields.get("contact", "")
    if is_here:
        assignment, warning = _present_assignment(teams, resource, racks), _out_of_service(teams, resource, racks, zone)
    else:
        assignment, warning = _last_assignment(teams, resource, tour, racks), _left_unsafe(tour)
    cells = [
        belonging.order_number(tour, belonging.above(teams, resource, tour)),
        (
            marked_name(tour),
            dotted(fields.get("member_id"), fields.get("call_sign"), short_code(resource["id"]), which_tour),
        ),
        (CLASSES[listed_class(tour)][0],),
        (known.get("make", ""),),
        (dotted(fields.get("category"), kind_and_type(fields)),),
        ("", _features(fields)),
        (fields.get("agency", ""),),
        (operator, "" if contact == WITHHELD else contact),
        (known.get("license", ""), known.get("vin", "")),
        assignment,
        (when(came_at(tour), zone),),
        (when(left_at(tour["steps"]), zone),),
    ]
    return InventoryLine(listed_class(tour), came_at(tour), is_here, cells, warning)


def _features(fields: ResourceFields) -> str:
    """Returns its "Other qualifications", and any column of an imported list that is headed as features."""
    found = [fields.get("qualifications", "")]
    for heading, text in fields.get("extra", {}).items():
        if text != WITHHELD and any(word in heading.casefold() for word in _FEATURE_HEADINGS):
            found.append(text)
    return dotted(*found)


def _present_assignment(teams: Teams, resource: Resource, racks: Racks) -> tuple[str, ...]:
    now = whereabouts(teams, resource, racks)
    if now is None:
        return ("",)
    place = now.place if now.rack else _typed_assignment(teams, resource, resource) or now.place
    notes = [_IN_SERVICE.get(now.status, "OUT OF SERVICE")]
    if resource["presence"] == "off_site":
        notes.append("Off site now")
    elif left_at(resource["steps"]):
        notes.append("Seen on site since its release")
    return place, dotted(*notes)


def _last_assignment(teams: Teams, resource: Resource, tour: Tour, racks: Racks) -> tuple[str, ...]:
    left = left_at(tour["steps"])
    rack = board.placed_in_tour(teams, resource, tour, racks, just_before(left) if left else NEVER).rack
    place = racks[rack]["name"] if rack else _typed_assignment(teams, resource, tour)
    return "Has left", f"Last: {place}" if place else ""


def _typed_assignment(teams: Teams, resource: Resource, tour: Tour) -> str:
    """Returns the assignment given at check-in, which holds until it or its team is first moved."""
    for each in (tour, *belonging.above(teams, resource, tour)):
        if first(each["steps"], "status_changed"):
            return ""
    return tour["fields"].get("assignment", "")


def _out_of_service(teams: Teams, resource: Resource, racks: Racks, zone: str) -> str:
    card = board.placed(teams, resource, racks)
    if card.status in _IN_SERVICE:
        return ""
    failed = failure_words(resource["steps"])
    words = f"OUT OF SERVICE: failed on {failed}." if failed else f"OUT OF SERVICE: {card.status}."
    if card.back_at:
        return f"{words} Expected back {when(card.back_at, zone)}."
    return words


def _left_unsafe(tour: Tour) -> str:
    failed = failure_words(tour["steps"])
    return f"LEFT WITH A FAILED SAFETY ITEM: {failed}." if failed else ""
