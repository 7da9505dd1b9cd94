"""A T-card's status blocks: the present one, and empty ones to write in."""

from app.paper.common.phrases import dotted
from app.paper.kit.marks import Answer, Ticks
from app.paper.kit.pages import when
from app.paper.kit.rows import Row, Stack, beside
from app.paper.kit.text import Text
from app.rules.core.record import Resource, tours_of
from app.rules.resources.board import Placement, Racks, placed_since, planned
from app.rules.resources.headcount import Teams
from app.rules.resources.kinds import STATUSES
from app.rules.resources.presence import presence_spans
from app.rules.resources.progress import left_at_the_gate, missing_report
from app.rules.resources.stays import paperwork_note
from app.rules.resources.whereabouts import NO_RACK

_BOXES = (
    {"assigned": "Assigned", "rest": "O/S Rest", "personnel": "O/S Pers"},
    {"available": "Available", "mechanical": "O/S Mech"},
)


def field(label: str, text: str) -> Stack:
    return Stack(Text(label, 6, bold=True), Text(text))


def status_block(location: str = "", time: str = "", status: str = "") -> Stack:
    upper, lower = (Ticks({label: key == status for key, label in boxes.items()}) for boxes in _BOXES)
    where = Row([field("Incident Location:", location), field("Time:", time)], (106, 82), least=23)
    boxes = Stack(upper, lower if status else beside(lower, Answer("ETR:"), shares=(2, 1)), gap=2)
    # The double rule shows where one status ends and the next begins.
    return Stack(Row([Stack()], padding=(0, 1)), where, Row([boxes], padding=(4, 3)))


def present_status(teams: Teams, racks: Racks, resource: Resource, place: Placement, zone: str) -> Stack:
    location = racks[place.rack]["name"] if place.rack else NO_RACK
    notes = dotted(
        "REPORTED MISSING" if missing_report(resource["steps"]) else STATUSES[place.status],
        f"ETR {when(place.back_at, zone)}" if place.back_at else "",
        "Off site" if resource["presence"] == "off_site" else "",
        "Working remotely" if resource["presence"] == "remote" else "",
        paperwork_note(resource),
    )
    words = Stack(
        Text("Status when printed:", 6, bold=True), Text(notes, bold=True), Text(_plan(resource, racks, zone))
    )
    return Stack(status_block(location, when(placed_since(teams, resource, racks), zone), place.status), Row([words]))


def released_status(racks: Racks, resource: Resource, last_place: Placement, zone: str) -> Stack:
    """Says when it left and where it last stood. No box is ticked, so that it cannot pass for one that is here."""
    notes = dotted(
        "REPORTED MISSING" if missing_report(resource["steps"]) else "",
        "CHECKED OUT" if left_at_the_gate(resource["steps"]) else "RELEASED",
        "Home" if resource["stage"] == "home" else "",
    )
    last = f"Last at {racks[last_place.rack]['name']}" if last_place.rack else ""
    words = Stack(Text("Status when printed:", 6, bold=True), Text(notes, 11, bold=True), Text(last))
    return Stack(status_block("Left the incident", when(gone_since(resource), zone)), Row([words]))


def gone_since(resource: Resource) -> str:
    """Returns when one that has gone last left."""
    return presence_spans(tours_of(resource))[-1].start


def _plan(resource: Resource, racks: Racks, zone: str) -> str:
    if not (step := planned(resource["steps"])):
        return ""
    data = step["data"]
    name = racks[data["rack"]]["name"] if data.get("rack") in racks else data.get("rack_name", "a move")
    return f"Planned: {name} from {when(data['starts'], zone)}"
