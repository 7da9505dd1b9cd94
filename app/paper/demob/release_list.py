"""The tentative and final release lists. They go on a board, so the type is large and no phone number is on them."""

from itertools import groupby
from typing import Literal

from reportlab.lib.pagesizes import landscape, letter

from app.paper.common.phrases import counted, dotted, people
from app.paper.common.signing import approver
from app.paper.kit.pages import CLOCK, DATE, Side, Stationery, print_forms, print_papers, when
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import SHADE, Row, Stack, block, column_headings
from app.paper.kit.text import CENTRE, Piece, Text
from app.rules.core import times
from app.rules.core.record import Resource, last
from app.rules.demob.plan_blocks import PRIORITIES
from app.rules.demob.release_lists import Lists, ReleaseLine
from app.rules.resources import progress
from app.rules.resources.headcount import is_one_person
from app.rules.resources.presence import left_at
from app.rules.resources.progress import marked_name
from app.store.incidents import Incident

_NOTICES = {
    "tentative": "Do not leave yet. This list is not yet approved, and may change. Wait for the final list.",
    "final": "These releases are approved. Go to Demobilization for your ICS 221, and leave only once it is signed.",
    "completed": "These releases were approved, and they have left.",
}
_COLUMNS = {"Resource": 250, "Agency": 130, "Order No.": 80, "People": 52, "Planned Release": 124}
_APPROVED = {"Approved by": 120}
_SIZE = 12


def render(
    incident: Incident, which: Literal["tentative", "final"], lines: list[ReleaseLine], preparer: Preparer
) -> bytes:
    stationery, sides = _paper(incident, which, lines, preparer)
    return print_forms(stationery, [sides])


def render_all(incident: Incident, lists: Lists, gone: list[ReleaseLine], preparer: Preparer) -> bytes:
    """Prints each list that has anyone on it, for the record. `gone` are those who were approved and have left."""
    papers = []
    for which, lines in (("final", lists.final), ("tentative", lists.tentative), ("completed", gone)):
        if lines:
            papers.append(_paper(incident, which, lines, preparer))
    return print_papers("RELEASE LISTS", landscape(letter), papers or [_paper(incident, "final", [], preparer)])


def _paper(
    incident: Incident, which: str, lines: list[ReleaseLine], preparer: Preparer
) -> tuple[Stationery, list[Side]]:
    stationery = Stationery(f"{which.upper()} RELEASE LIST", landscape(letter), incident, preparer)
    columns = _COLUMNS | ({} if which == "tentative" else _APPROVED)
    widths = list(columns.values())
    head = Stack(_heading(stationery, which), column_headings(list(columns), widths, 10))
    body: list[Row] = []
    for (rank, words), group in groupby(lines, lambda line: (line.rank, line.priority)):
        heading = f"Priority {rank}: {words}" if words in PRIORITIES.values() else words
        body.append(Row([Text(heading, 11, bold=True)], shade=SHADE, keep_with_next=True))
        body += [Row(_cells(line, incident.zone)[: len(widths)], widths, padding=(4, 4)) for line in group]
    empty = Row([Text("Nobody is on this list.", 16, align=CENTRE)], least=60, middle=True)
    return stationery, [Side(head, body or [empty], _foot(lines, preparer))]


def _heading(stationery: Stationery, which: str) -> Stack:
    incident = stationery.incident
    cells = [
        Text(which.upper(), 26, bold=True, align=CENTRE),
        Stack(Text(incident.name, 16, bold=True, tallest=42), Text(incident.number, 9, tallest=24)),
        block("As of:", when(stationery.preparer.at, incident.zone)),
    ]
    return Stack(
        Row(cells, (24, 60, 16), middle=True),
        Row([Text(_NOTICES[which], _SIZE, bold=True, align=CENTRE)], padding=(4, 5)),
    )


def _cells(line: ReleaseLine, zone: str) -> list[Piece]:
    fields = line.resource["fields"]
    return [
        Stack(Text(marked_name(line.resource), 15, bold=True), *(Text(text, 11, indent=10) for text in _members(line))),
        Text(fields.get("agency", ""), _SIZE, whole_words_to=9),
        Text(fields.get("order_number", ""), _SIZE, whole_words_to=9),
        Text(f"{line.people:,}" if line.people else "", _SIZE, align=CENTRE),
        _planned(line, zone),
        Text("; ".join(_approvers(line)), 10),
    ]


def _members(line: ReleaseLine) -> list[str]:
    """A line for each vehicle or crew, and then the people run together."""
    members = [member for member in line.members if member["id"] != line.resource["id"]]
    persons = ", ".join(_member(member) for member in members if is_one_person(member["fields"]))
    return [*(_member(member) for member in members if not is_one_person(member["fields"])), persons]


def _member(member: Resource) -> str:
    order = member["fields"].get("order_number")
    return f"{marked_name(member)} ({order})" if order else marked_name(member)


def _planned(line: ReleaseLine, zone: str) -> Stack:
    if left := left_at(line.resource["steps"]):
        planned = when(line.planned, zone) or "None set"
        return Stack(Text(planned, 10), Text(f"Left {when(left, zone)}", 10, bold=True))
    return Stack(
        Text(times.show(line.planned, zone, f"%a {DATE}") or "Not yet set", _SIZE),
        Text(times.show(line.planned, zone, CLOCK), _SIZE, bold=True),
        Text("SHORT NOTICE" if line.short_notice else "", _SIZE, bold=True),
    )


def _approvers(line: ReleaseLine) -> list[str]:
    steps = (last(member["steps"], *progress.APPROVALS) for member in line.members)
    return list(dict.fromkeys(approver(step) for step in steps if step))


def _foot(lines: list[ReleaseLine], preparer: Preparer) -> Row:
    total = f"In all: {counted(len(lines), 'release')}, {people(sum(line.people for line in lines))}."
    by = dotted(preparer.name, preparer.position)
    return Row([Text(total, 10, bold=True), Text(by and f"Prepared by {by}", 10, tallest=26)], middle=True)
