"""ICS 211, the Incident Check-In List: one run of pages for each check-in location."""

from collections import Counter

from reportlab.lib.pagesizes import landscape, legal

from app.paper.common.on_site_now import on_site_now
from app.paper.common.phrases import counted, people
from app.paper.common.signing import prepared_by
from app.paper.kit.marks import Ticks
from app.paper.kit.pages import CLOCK, DATE, Side, Stationery, print_forms
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import SHADE, Row, Stack, band, block, title
from app.paper.kit.text import CENTRE, RIGHT, Text
from app.paper.resources import ics211_columns as columns
from app.paper.resources.ics211_lines import CheckInLine, lines_by_place, place_key
from app.rules.core import times
from app.rules.core.record import Resource
from app.rules.resources.headcount import Teams
from app.rules.resources.resource_kinds import PLACE_KINDS
from app.store.incidents import Incident

_BOXES = ("base", "staging", "icp", "helibase")
_NO_PLACE = "No location recorded"
_BRACKETS = (
    "Block 9: add only the numbers outside brackets. People in (brackets) are counted on another line: "
    "their team’s, their own at another location, or that of their first tour."
)
_REMARKS_WIDTHS = (24, 200, 728)
_BLANK_LINES = 11


def render(incident: Incident, resources: list[Resource], preparer: Preparer, location: str | None = None) -> bytes:
    """`location` keeps one place's list; the empty string keeps those with no location."""
    stationery = Stationery("INCIDENT CHECK-IN LIST (ICS 211)", landscape(legal), incident, preparer)
    places, present = lines_by_place(resources), on_site_now(Teams(resources).count())
    if location is not None:
        lines = places.get(place_key(location), [])
        form = _form(stationery, lines, _place_name(lines, location), _filtered(location), present)
        return print_forms(stationery, [form])
    everywhere = [line for lines in places.values() for line in lines]
    overall = f"All {len(places)} lists together: {_total(everywhere)}" if len(places) > 1 else ""
    forms = (_form(stationery, lines, _place_name(lines, ""), overall, present) for lines in places.values())
    return print_forms(stationery, forms if places else [_form(stationery, [], "", "", present)])


def _filtered(location: str) -> str:
    kept = "at the location in block 3" if place_key(location) else "with no location"
    return f"Filtered: only check-ins {kept}. Other locations are left out."


def _place_name(lines: list[CheckInLine], asked: str) -> str:
    """The spelling that most check-ins used."""
    spellings = Counter(line.fields.get("location", "") for line in lines)
    return (spellings.most_common(1)[0][0] if lines else asked.strip()) or _NO_PLACE


def _form(stationery: Stationery, lines: list[CheckInLine], place: str, scope: str, present: str) -> list[Side]:
    zone = stationery.incident.zone
    top = _blocks_1_to_4(stationery.incident, lines, place)
    prepared = prepared_by(stationery, "ICS 211", "17. Prepared by:")
    body = _list(lines, zone) if lines else [columns.blank_row() for _ in range(_BLANK_LINES)]
    body.append(Row([title(f"Whole incident. {present}")], shade=SHADE))
    front = Side(
        Stack(top, band("Check-In Information"), columns.headings()), body, Stack(_notes(_BRACKETS, scope), prepared)
    )
    remarks = [_remarks(number, line) for number, line in enumerate(lines, 1) if _remark_texts(line)]
    headings = Row(
        [title("Line"), title("Resource Name or Identifier"), title("Remarks")], _REMARKS_WIDTHS, padding=(3, 2)
    )
    foot = Stack(_notes("", scope), prepared) if scope else prepared
    return [front, Side(Stack(top, band("Remarks or Comments"), headings), remarks, foot)]


def _list(lines: list[CheckInLine], zone: str) -> list[Row]:
    rows = [columns.line_row(number, line, zone) for number, line in enumerate(lines, 1)]
    rows[-1].keep_with_next = True
    total = f"Total for this list, including any who are off site, remote or gone: {_total(lines)}"
    return [*rows, Row([title(total)], shade=SHADE, keep_with_next=True)]


def _blocks_1_to_4(incident: Incident, lines: list[CheckInLine], place: str) -> Row:
    started = min((line.fields["checked_in_at"] for line in lines), default=None)
    date, clock = (times.show(started, incident.zone, pattern) for pattern in (DATE, CLOCK))
    cells = [
        block("1. Incident Name:", incident.name),
        block("2. Incident Number:", incident.number),
        _block_3(lines, place),
        Stack(title("4. Start Date/Time:"), Text(f"Date: {date}"), Text(f"Time: {clock}"), gap=2),
    ]
    return Row(cells, (24, 18, 42, 16), least=42)


def _block_3(lines: list[CheckInLine], place: str) -> Stack:
    kinds = {line.fields["location_kind"] for line in lines if "location_kind" in line.fields}
    boxes = {PLACE_KINDS[kind]: kind in kinds for kind in _BOXES}
    boxes["Other: Camp" if "camp" in kinds else "Other"] = bool(kinds.difference(_BOXES))
    return Stack(title("3. Check-In Location:"), Ticks(boxes), Text(place, 10, bold=True, tallest=30), gap=2)


def _total(lines: list[CheckInLine]) -> str:
    return f"{people(sum(line.counted for line in lines))} on {counted(len(lines), 'line')}."


def _notes(key: str, scope: str) -> Row:
    return Row([Text(key, 7), Text(scope, 7, bold=True, align=RIGHT)], (66, 34), rules="box")


def _remark_texts(line: CheckInLine) -> list[str]:
    qualifications = columns.long_qualifications(line)
    texts = (line.fields.get("remarks"), qualifications and f"Other qualifications: {qualifications}")
    return [text for text in texts if text]


def _remarks(number: int, line: CheckInLine) -> Row:
    texts = Stack(*(Text(text, 8) for text in _remark_texts(line)), gap=3)
    cells = [Text(str(number), 7, align=CENTRE), Text(line.fields.get("name", ""), 8, bold=True), texts]
    return Row(cells, _REMARKS_WIDTHS, padding=(3, 3))
