"""ICS 210, the Resource Status Change: one form for each operational period in which something changed."""

from bisect import bisect_right
from collections import defaultdict

from reportlab.lib.pagesizes import letter

from app.paper.common.phrases import counted, dotted, people
from app.paper.kit.marks import Answer
from app.paper.kit.pages import CLOCK, DATE, Side, Stationery, print_forms, when
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import LIGHT_SHADE, Row, Stack, beside, block, title
from app.paper.kit.ruled import Ruled
from app.paper.kit.text import CENTRE, Text
from app.rules.core import times
from app.rules.core.record import Operations, Resource, name_of
from app.rules.resources.board import Placement, Racks
from app.rules.resources.operations import Period, periods
from app.rules.resources.status_changes import StatusChange, status_changes
from app.rules.resources.whereabouts import NO_RACK
from app.store.incidents import Incident

# Blocks 3 to 6, then block 7's time and date. Block 3 is wider than the blank's, since it holds names.
_WIDTHS = (140, 80, 120, 120, 40, 56)
_HEADINGS = {
    "3. Resource Number": "",
    "4. New Status": "(Available, Assigned, O/S)",
    "5. From": "(Assignment and Status):",
    "6. To": "(Assignment and Status):",
    "7. Time and Date of Change:": "",
}
_STATUSES = {
    "assigned": "Assigned",
    "available": "Available",
    "rest": "O/S Rest",
    "mechanical": "O/S Mechanical",
    "personnel": "O/S Personnel",
}
_PITCH = 18
_KEY = (
    "A team or vehicle that moved as one has one line. A member that moved apart from it has its own. "
    "O/S is out of service, and ETR is when it is expected back. Check-ins are on the ICS 211."
)


def render(incident: Incident, resources: list[Resource], operations: Operations, preparer: Preparer) -> bytes:
    """`resources` is every record. If nothing has changed, it prints a form with empty lines."""
    stationery = Stationery("RESOURCE STATUS CHANGE (ICS 210)", letter, incident, preparer)
    changes = status_changes(resources, operations["racks"])
    # A phone's clock may run a little ahead, into a period that has not begun.
    until = max([preparer.at, *(change.at for change in changes)])
    begun = periods(operations, until)
    starts = [period.start for period in begun]
    by_number: dict[int, list[StatusChange]] = defaultdict(list)
    for change in changes:
        by_number[bisect_right(starts, change.at)].append(change)

    forms = []
    for number, listed in (by_number or {len(begun): []}).items():
        if number:
            period = begun[number - 1]
        elif listed:
            period = Period(0, listed[0].at, starts[0] if starts else until)
        else:
            period = Period(0, "", "")
        lines = [_line(change, operations["racks"], incident.zone) for change in listed]
        body = [*lines, Ruled(_PITCH, _WIDTHS)]
        forms.append([Side(_head(incident, period), body, _foot(preparer, incident.zone))])
    return print_forms(stationery, forms)


def _head(incident: Incident, period: Period) -> Stack:
    what = [block("1. Incident Name:", incident.name, incident.number), _block_2(period, incident.zone)]
    headings = [Stack(title(heading), Text(hint, 8)) for heading, hint in _HEADINGS.items()]
    widths = (*_WIDTHS[:4], sum(_WIDTHS[4:]))
    return Stack(Row(what, (sum(_WIDTHS[:2]), sum(_WIDTHS[2:])), least=32), Row(headings, widths, shade=LIGHT_SHADE))


def _block_2(period: Period, zone: str) -> Row:
    """Period 0 is the time before any period that is set."""
    ends = []
    for end, at in (("From", period.start), ("To", period.end)):
        day, clock = times.show(at, zone, DATE), times.show(at, zone, CLOCK)
        ends.append(Stack(Text(f"Date {end}: {day}"), Text(f"Time {end}: {clock}"), gap=3))
    if period.number:
        return beside(block("2. Operational Period:", str(period.number)), *ends)
    return beside(block("2. Operational Period:", "", "None set" if period.start else ""), *ends)


def _line(change: StatusChange, racks: Racks, zone: str) -> Row:
    back = f"ETR {when(change.after.back_at, zone)}" if change.after.back_at else ""
    cells = [
        Stack(Text(name_of(change.tour), bold=True), Text(_details(change), 7)),
        Stack(Text(_STATUSES[change.after.status], bold=True), Text(back, 6.5)),
        _assignment_and_status(change.before, racks),
        _assignment_and_status(change.after, racks),
        Text(times.show(change.at, zone, CLOCK), align=CENTRE),
        Text(times.show(change.at, zone, DATE), align=CENTRE),
    ]
    return Row(cells, _WIDTHS, least=_PITCH, middle=True)


def _details(change: StatusChange) -> str:
    return dotted(
        change.tour["fields"].get("order_number"),
        f"with {counted(len(change.members), 'member')}" if change.members else "",
        people(change.people) if change.people > 1 else "",
    )


def _assignment_and_status(place: Placement | None, racks: Racks) -> Stack:
    if place is None:
        return Stack(Text("Not at the incident"))
    return Stack(Text(racks[place.rack]["name"] if place.rack else NO_RACK), Text(_STATUSES[place.status], 7))


def _foot(preparer: Preparer, zone: str) -> Stack:
    comments = Row([Stack(title("8. Comments:"), Text(_KEY, 7))], least=72)
    answers = (Answer("Name:", preparer.name), Answer("Position/Title:", preparer.position), Answer("Signature:"))
    prepared = Row([beside(title("9. Prepared by:"), *answers, shares=(7, 15, 19, 14))], least=22, middle=True)
    dated = Row([title("ICS 210"), Answer("Date/Time:", when(preparer.at, zone))], (2, 3), least=18, middle=True)
    return Stack(comments, prepared, dated)
