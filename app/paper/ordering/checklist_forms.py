"""The checklists of the point of departure, with who ticked what and when."""

from collections.abc import Sequence
from itertools import zip_longest

from app.paper.common.phrases import dotted
from app.paper.kit.marks import Box
from app.paper.kit.pages import when
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import Row, Stack, beside
from app.paper.kit.text import Piece, Text
from app.paper.ordering import road_forms
from app.paper.ordering.layout import Cell, Letterhead, Paper, labelled, note, printed, titled
from app.paper.ordering.wording import commas, numbered, who_and_when
from app.rules.core.record import Step, last, name_of, steps_of
from app.rules.ordering.checklists import Checklist, ticks
from app.rules.ordering.crew import Member
from app.rules.ordering.mobilization import Mobilization
from app.rules.ordering.orders import Order
from app.rules.resources.resource_kinds import is_vehicle
from app.store.incidents import Incident

TITLE = "Deployment Checklists"
_MEMBERS = {
    "Member": 17,
    "Identification and protective equipment": 63,
    "Result, by whom": 20,
}
_ITEMS = {"Done": 6, "Item": 44, "Note, name or number": 23, "By whom and when": 27}
# What the phone records as lacking for someone who is not there.
_ABSENT = "Did not come"
_RULE = "Anyone who lacks one of these items stays behind, and is to be replaced."
_LOGS_WITHHELD = "The road logs are withheld from this copy: they hold expenses, and reports of injury or loss."
_BLANK_MEMBERS, _BLANK_VEHICLES, _ACROSS = 4, 2, 3


def render(
    incident: Incident, ordering: Mobilization, orders: list[Order], preparer: Preparer, road_logs: bool = True
) -> bytes:
    """With no orders, blank ones to fill by hand."""
    head = Letterhead(incident, ordering.directory.office, preparer)
    subjects: Sequence[Order | None] = orders or [None]
    return printed(TITLE, [paper for order in subjects for paper in _papers(head, ordering, order, road_logs)])


def _papers(head: Letterhead, ordering: Mobilization, order: Order | None, road_logs: bool) -> list[Paper]:
    zone, lists = head.incident.zone, ordering.directory.checklists
    steps = ordering.book.with_paper_logs(order) if order else []
    reference = dotted(numbered(order), order.terms["name"]) if order else ""
    body = [*_heading(order, zone), *_members(lists, order, zone)]
    for key, checklist in lists.items():
        for vehicle, heading in _rounds(key, checklist, order):
            body += titled(heading, _ITEMS, _items(checklist.items, ticks(steps, key, vehicle), zone))
    if not road_logs:
        return [head.paper(TITLE, reference, [*body, note(_LOGS_WITHHELD)])]
    mileage = ordering.book.mileage_log(order) if order else None
    logs = [*_heading(order, zone), *road_forms.rows(steps, zone, mileage)]
    return [head.paper(TITLE, reference, body), head.paper(road_forms.TITLE, reference, logs)]


def _heading(order: Order | None, zone: str) -> list[Row]:
    terms = order.terms if order else {}
    return labelled(
        {
            "Resource and agency": commas(terms.get("name"), terms.get("agency")),
            "Order # and tracking #": dotted(terms.get("number"), terms.get("tracking")),
            "Report to, and by when": commas(terms.get("report_to"), when(terms.get("report_at"), zone)),
            "Left for the incident": _left(order, zone) if order else "",
        }
    )


def _left(order: Order, zone: str) -> str:
    reported = last(order.steps, "departed")
    if reported and reported["at"] == order.departure_time:
        return f"{when(reported['at'], zone)}, recorded by {reported['by']}"
    return when(order.departure_time, zone)


def _members(lists: dict[str, Checklist], order: Order | None, zone: str) -> list[Row]:
    items = list(dict.fromkeys(item for each in lists.values() if each.per == "member" for item in each.items))
    crew = [member for member in order.crew if not member.vehicle] if order else []
    lines = [_member(member, items, zone) for member in crew or [Member("", "")] * _BLANK_MEMBERS]
    return [*titled("Members", _MEMBERS, lines), note(_RULE)]


def _member(member: Member, items: list[str], zone: str) -> list[Cell]:
    has = member.verified["data"].get("has", []) if member.verified else []
    boxes = [
        beside(
            Box(item in has and item not in member.lacks),
            Text(_worded(item, items), 8, bold=item in member.lacks),
            shares=(1, 7.5),
        )
        for item in dict.fromkeys([*items, *has, *member.lacks])
        if item != _ABSENT
    ]
    across = zip_longest(*[iter(boxes)] * _ACROSS, fillvalue=Stack())
    unchecked = [item for item in items if item not in has]
    return [
        Text(member.name, bold=True),
        Stack(*(beside(*line) for line in across), gap=1),
        _result(member, unchecked, zone),
    ]


def _result(member: Member, unchecked: list[str], zone: str) -> Piece:
    """An item that was added to the list afterwards has not been checked."""
    if (step := member.verified) is None:
        return Text("Not yet verified" if member.name else "")
    verdict = "TO BE REPLACED" if member.lacks else "Partly verified" if unchecked else "Verified"
    detail = f"Lacks: {commas(*member.lacks)}" if member.lacks else unchecked and f"Not checked: {commas(*unchecked)}"
    detail = _ABSENT if _ABSENT in member.lacks else detail
    return Stack(Text(verdict, bold=True), Text(detail or "", 8), Text(f"{step['by']}\n{when(step['at'], zone)}", 8))


def _rounds(key: str, checklist: Checklist, order: Order | None) -> list[tuple[str, str]]:
    """Each time that the list is gone through: the vehicle that its ticks name, and the heading."""
    if checklist.per != "vehicle":
        return [("", checklist.title)] if checklist.per == "order" else []
    if order is None:
        return [("", f"{checklist.title}:")] * _BLANK_VEHICLES
    ticked = (step["data"] for step in steps_of(order.steps, "item_ticked") if step["data"]["checklist"] == key)
    itself = [name_of(order.tour)] if is_vehicle(order.tour["fields"]) else []
    listed = (member.name for member in order.crew if member.vehicle)
    names = dict.fromkeys([*itself, *listed, *(data.get("vehicle", "") for data in ticked)])
    return [(name, f"{checklist.title}: {name}") for name in names or [""]]


def _items(items: Sequence[str], done: dict[str, Step], zone: str) -> list[list[Cell]]:
    lines: list[list[Cell]] = []
    for item in dict.fromkeys([*items, *done]):
        step = done.get(item)
        signed = [step["data"].get("note", ""), who_and_when(step["by"], step["at"], zone)] if step else ["", ""]
        lines.append([Box(step is not None), _worded(item, items), *signed])
    return lines


def _worded(item: str, items: Sequence[str]) -> str:
    return item if item in items else f"{item} (no longer on the list)"
