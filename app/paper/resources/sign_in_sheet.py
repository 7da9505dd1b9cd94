"""The sign-in sheet on paper: a line for each stay on site, and their totals."""

from reportlab.lib.pagesizes import landscape, letter

from app.paper.common.on_site_now import on_site_now
from app.paper.common.phrases import counted
from app.paper.kit.marks import Answer
from app.paper.kit.pages import Side, Stationery, print_forms, when
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import SHADE, Row, Stack, beside, block, column_headings
from app.paper.kit.text import CENTRE, RIGHT, Piece, Text
from app.rules.core.record import Resource
from app.rules.resources import sign_in
from app.rules.resources.clock_times import CLOCK_JUMPED
from app.rules.resources.headcount import Teams
from app.rules.resources.sign_in import Visit
from app.store.incidents import Incident

_COLUMNS = {
    "No.": 28,
    "Name": 160,
    "Agency": 114,
    "Kind": 64,
    "In": 84,
    "Out": 84,
    "Hours": 42,
    "People": 38,
    "Person-hours": 54,
    "Note": 92,
}
_WIDTHS = list(_COLUMNS.values())
_LINE_HEIGHT, _BLANK_LINE_HEIGHT, _BLANK_LINES = 16, 24, 16
_KEY = (
    "People are those that a line stands for and no other line does, so nobody is counted twice. "
    "The hours of those still on site run to the time of printing. The total is added before rounding."
)


def render(incident: Incident, resources: list[Resource], preparer: Preparer) -> bytes:
    """Prints the sheet. `resources` is every record; if nobody has been on site, it has empty lines to write on."""
    stationery = Stationery("SIGN-IN SHEET", landscape(letter), incident, preparer)
    visits = sign_in.visits(resources, preparer.at)
    about = [
        block("Incident:", incident.name, incident.number),
        block(f"As of {when(preparer.at, incident.zone)}:", on_site_now(Teams(resources).count())),
    ]
    head = Stack(Row(about, least=30), column_headings(list(_COLUMNS), _WIDTHS))
    foot = Stack(Row([Text(_KEY, 7)]), _signature(preparer))
    if not visits:
        return print_forms(stationery, [[Side(head, _blank_lines(), foot)]])
    lines = [_line(number, visit, incident.zone, preparer.at) for number, visit in enumerate(visits, 1)]
    lines[-1].keep_with_next = True
    return print_forms(stationery, [[Side(head, [*lines, _total(visits)], foot)]])


def _line(number: int, visit: Visit, zone: str, now: str) -> Row:
    name: list[Piece] = [Text(visit.name, 8.5, bold=True)]
    if visit.member_of:
        name.append(Text(f"with {visit.member_of}", 7))
    people = person_hours = ""
    if visit.people is not None:
        people, person_hours = f"{visit.people:,}", f"{visit.person_hours:,.2f}"
    notes = [Text(note, 7, bold=note in (sign_in.MISSING, CLOCK_JUMPED)) for note in sign_in.notes(visit, zone, now)]
    cells = [
        Text(str(number), 7, align=CENTRE),
        Stack(*name),
        Text(visit.agency, 8, whole_words_to=6),
        Text(visit.kind, 8, whole_words_to=6),
        Text(when(visit.came, zone), 8, align=CENTRE),
        Text(when(visit.went, zone), 8, align=CENTRE),
        _figure(f"{visit.hours:,.2f}"),
        _figure(people),
        _figure(person_hours),
        Stack(*notes),
    ]
    return Row(cells, _WIDTHS, padding=(3, 2), least=_LINE_HEIGHT, middle=True)


def _figure(text: str, bold: bool = False) -> Text:
    return Text(text, 8, bold=bold, align=RIGHT, whole_words_to=5)


def _total(visits: list[Visit]) -> Row:
    not_ended = sum(visit.went is None for visit in visits)
    words = f"Total: {counted(len(visits), 'stay')}, of which {not_ended:,} with no time out yet"
    person_hours = sum(visit.person_hours for visit in visits)
    cells = [Text(words, 9, bold=True), _figure(f"{person_hours:,.2f}", bold=True), Text("person-hours", 8, bold=True)]
    widths = (sum(_WIDTHS[:-2]), *_WIDTHS[-2:])
    return Row(cells, widths, padding=(3, 2), least=20, shade=SHADE, middle=True)


def _signature(preparer: Preparer) -> Row:
    who = ", ".join(filter(None, (preparer.name, preparer.position)))
    return Row([beside(Answer("Prepared by:", who), Answer("Signature:"))], least=24, middle=True)


def _blank_lines() -> list[Row]:
    return [Row([Stack() for _ in _WIDTHS], _WIDTHS, least=_BLANK_LINE_HEIGHT, grows=1) for _ in range(_BLANK_LINES)]
