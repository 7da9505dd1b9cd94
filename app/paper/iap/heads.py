"""The blocks at the top of every page of a form."""

from app.paper.iap.blocks import Table
from app.paper.iap.printing import Line, Printing
from app.paper.kit.nested import Abreast, Column, padded
from app.paper.kit.pages import CLOCK, DATE
from app.paper.kit.rows import SHADE, Row, Stack, beside, block, title
from app.paper.kit.text import CENTRE, RIGHT, Piece, Text
from app.rules.core import times
from app.rules.iap import positions

_SENSITIVE = "SENSITIVE: personal contact details. Do not post this list or release it to the public."
_RACKS = {"branch": "Branch", "division": "Division", "group": "Group", "staging": "Staging Area"}
# Block 4 of an ICS 204 is on every page, so it cannot grow without end.
_PERSONNEL_IN_HEAD = 6
_MORE_PERSONNEL = Table(
    "4. Further Operations Personnel",
    "personnel",
    (("Position", 30, "position"), ("Name", 40, "name"), ("Contact Number(s)", 30, "contact")),
    lines=1,
)


def usual(printing: Printing) -> list[Piece]:
    return [Row([_name(printing), _period(printing, 2)], (40, 60), least=36)]


def sensitive(printing: Printing) -> list[Piece]:
    return [Row([Text(_SENSITIVE, 9, bold=True, align=CENTRE)], shade=SHADE), *usual(printing)]


def briefing(printing: Printing) -> list[Piece]:
    incident = printing.stationery.incident
    initiated = _dated(printing, "3. Date/Time Initiated:", incident.started)
    return [Row([_name(printing), block("2. Incident Number:", incident.number), initiated], (34, 32, 34), least=36)]


def radio(printing: Printing) -> list[Piece]:
    prepared = _dated(printing, "2. Date/Time Prepared:", printing.sheet.prepared_at)
    return [Row([_name(printing), prepared, _period(printing, 3)], (33, 32, 35), least=36)]


def assignment(printing: Printing) -> list[Piece]:
    top = Row([_name(printing), _period(printing, 2)], (40, 60), least=36)
    personnel = _person(title("4. Operations Personnel:"), Text("Name", 8), Text("Contact Number(s)", 8))
    held = Row([Stack(personnel, *map(_holder, _seats(printing)), gap=3)], padding=(4, 3), grows=1)
    racks = (
        beside(title(f"{label}:"), Text(printing.text(kind), 10, bold=True, tallest=38), shares=(42, 58))
        for kind, label in _RACKS.items()
    )
    return [Abreast([Column(top, held), padded(title("3."), *racks, gap=7)], (74, 26))]


def more_personnel(printing: Printing) -> list[Piece]:
    rest = printing.lines("personnel")[_PERSONNEL_IN_HEAD:]
    return _MORE_PERSONNEL.of(printing, rest) if rest else []


def _seats(printing: Printing) -> list[Line]:
    """A position that nobody holds has an empty line."""
    held = printing.lines("personnel")[:_PERSONNEL_IN_HEAD]
    leads = positions.STAGING if printing.text("staging") else positions.SUPERVISOR
    seats = (positions.OPERATIONS_CHIEF, positions.DIRECTOR, leads)
    return [line for seat in seats for line in [h for h in held if h["position"] == seat] or [{"position": seat}]]


def _holder(line: Line) -> Row:
    name, contact = (Text(line.get(field, ""), 9, tallest=23) for field in ("name", "contact"))
    return _person(Text(f"{line['position']}:", 8.5, align=RIGHT), name, contact)


def _person(*cells: Piece) -> Row:
    return Row(cells, (32, 40, 28), rules="none", padding=(2, 0))


def _name(printing: Printing) -> Stack:
    return block("1. Incident Name:", printing.stationery.incident.name)


def _dated(printing: Printing, heading: str, stamp: str) -> Stack:
    date, clock = (times.show(stamp, printing.zone, pattern) for pattern in (DATE, CLOCK))
    return Stack(title(heading), beside(Text(f"Date: {date}"), Text(f"Time: {clock}")), gap=3)


def _period(printing: Printing, number: int) -> Stack:
    period = printing.sheet.period
    lines = (
        beside(
            Text(f"{what} From: {times.show(period.start, printing.zone, pattern)}"),
            Text(f"{what} To: {times.show(period.end, printing.zone, pattern)}"),
        )
        for what, pattern in (("Date", DATE), ("Time", CLOCK))
    )
    return Stack(title(f"{number}. Operational Period: {period.number}"), *lines)
