"""The numbered blocks of an ICS 214."""

from app.paper.common.phrases import dotted, kind_and_type, people
from app.paper.common.signing import signature, signer
from app.paper.common.subject import Subject
from app.paper.kit.marks import Answer
from app.paper.kit.pages import CLOCK, DATE, when
from app.paper.kit.rows import Row, Stack, beside, block, column_headings, title
from app.paper.kit.text import Piece, Text
from app.paper.resources.ics214_crews import Assigned, Crews, Window
from app.paper.resources.ics214_logs import Log, LogLine
from app.rules.core import times
from app.rules.core.record import Tour, name_of
from app.rules.resources.stays import Stay, under
from app.store.incidents import Incident

PITCH = 17
LOG_COLUMNS = (17, 83)
_MEMBER_COLUMNS = ("Name", "ICS Position", "Home Agency (and Unit)")
_MEMBER_LINES, _INDENT = 8, 10


def blocks_1_to_5(incident: Incident, subject: Subject, log: Log, span: tuple[str, str]) -> Stack:
    fields = subject.tour["fields"]
    position = log.signature["data"].get("position") if log.signature else None
    who = [
        block("3. Name:", fields.get("name", ""), subject.described),
        block("4. ICS Position:", position or ""),
        block("5. Home Agency (and Unit):", fields.get("agency", ""), fields.get("home_unit", "")),
    ]
    what = [block("1. Incident Name:", incident.name, incident.number), _block_2(log, span, incident.zone)]
    return Stack(Row(what, (1, 2), least=32), Row(who, least=32))


def _block_2(log: Log, span: tuple[str, str], zone: str) -> Row:
    number = str(log.period.number) if log.period else ""
    ends = (
        Stack(
            Text(f"Date {end}: {times.show(at, zone, DATE)}"), Text(f"Time {end}: {times.show(at, zone, CLOCK)}"), gap=3
        )
        for end, at in zip(("From", "To"), span, strict=True)
    )
    return beside(block("2. Operational Period:", number, "None set" if span[0] and not number else ""), *ends)


def block_6(stay: Stay | None, span: tuple[str, str], crews: Crews | None = None) -> list[Piece]:
    """Lists who was with it in that span of time. Without `crews`, it knows of only the stay's own members."""
    rows = []
    if stay:
        crews = crews or Crews([stay.resource, *(member.resource for member, _ in under(stay))])
        window = _window(*span)
        rows = [_member(member) for member in crews.members(stay.resource, stay.number, window)]
        unnamed = crews.unnamed(stay.resource, stay.number, window)
        if any(unnamed):
            rows.append(_row(Text(_unnamed_words(unnamed)), Stack(), Stack()))
    rows += [_row(Stack(), Stack(), Stack()) for _ in range(_MEMBER_LINES - len(rows))]
    return [Row([title("6. Resources Assigned:")]), column_headings(_MEMBER_COLUMNS, ()), *rows]


def _window(start: str, end: str) -> Window:
    """A form with no times is about the whole tour, and one with a single time about that moment."""
    if not start:
        return "", times.NEVER
    return start, max(end, times.later(start, microseconds=1))


def _unnamed_words(counts: list[int]) -> str:
    later = "".join(f", then {count}" for count in counts[1:])
    return f"{people(counts[0])} not listed by name{later}"


def _member(member: Assigned) -> Row:
    name = Text(name_of(member.tour), indent=_INDENT * member.depth)
    home = dotted(member.agency, member.tour["fields"].get("home_unit"))
    return _row(name, Text(_position(member.tour)), Text(home))


def _position(tour: Tour) -> str:
    return "" if tour["fields"].get("kind") == "Person" else kind_and_type(tour["fields"])


def _row(*cells: Piece) -> Row:
    return Row(cells, least=PITCH, middle=True)


def block_7_heading(heading: str) -> Stack:
    return Stack(Row([title(heading)]), column_headings(("Date/Time", "Notable Activities"), LOG_COLUMNS))


def log_line(line: LogLine, log: Log, zone: str) -> Row:
    late = log.signature and not line.signature
    words = Stack(Text(line.activity.words), Text("Added after the last signature" if late else "", 7, bold=True))
    return Row([Text(when(line.activity.at, zone)), words], LOG_COLUMNS, least=PITCH, padding=(4, 3))


def block_8(log: Log, zone: str) -> Stack:
    step = log.signature
    unsigned = Text("NOT SIGNED" if log.lines else "", 8, bold=True)
    answers = Stack(
        title("8. Prepared by:"),
        Answer("Name:", signer(step) if step else ""),
        Answer("Position/Title:", step["data"].get("position", "") if step else ""),
        gap=3,
    )
    signed = beside(Text("Signature:", 8), signature(step, 34) if step else unsigned, shares=(1, 5))
    dated = [title("ICS 214"), Answer("Date/Time:", when(step["at"], zone) if step else "")]
    return Stack(Row([answers, signed], padding=(4, 4)), Row(dated, least=18, middle=True))
