"""ICS 213, the General Message: one form for each message, with its replies."""

from dataclasses import dataclass

from reportlab.lib.pagesizes import letter

from app.paper.common.signing import drawn, signature
from app.paper.kit.marks import Answer
from app.paper.kit.pages import CLOCK, DATE, Side, Stationery, print_forms, when
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import Row, Stack, block, title
from app.paper.kit.text import Piece, Text
from app.rules.core import times
from app.rules.core.record import Step
from app.rules.messages.message import Message, signed
from app.store.incidents import Incident

_LEAST = 60
_SIGNATURE_HEIGHT = 18


def render(incident: Incident, messages: list[Message], preparer: Preparer) -> bytes:
    """With none, a blank form."""
    stationery = Stationery("GENERAL MESSAGE (ICS 213)", letter, incident, preparer)
    return print_forms(stationery, [[_form(stationery, each)] for each in messages] or [[_form(stationery, None)]])


def _form(stationery: Stationery, message: Message | None) -> Side:
    zone = stationery.incident.zone
    sent, replies = (message.sent["data"], message.replies) if message else ({}, [])
    last = replies[-1] if replies else None
    head, approved, replied = _blocks_1_to_6(stationery.incident, message), _block_8(message), _block_10(last)
    foot = Row([title("ICS 213"), Answer("Date/Time:", when(last and last["at"], zone))], (40, 60), least=18)
    texts = [_prose("7. Message", Text(sent.get("message", ""), 10)), _prose("9. Reply", *_replies(replies, zone))]
    _share(stationery.height - Stack(head, approved, replied, foot).fit(stationery.width), texts, stationery.width)
    return Side(head, [texts[0], approved, texts[1], replied], foot)


def _blocks_1_to_6(incident: Incident, message: Message | None) -> Stack:
    to, sender, subject = (message.to, message.sender, message.subject) if message else ("", "", "")
    day, clock = (times.show(message.sent["at"] if message else None, incident.zone, each) for each in (DATE, CLOCK))
    return Stack(
        Row([block("1. Incident Name (Optional):", incident.name)]),
        Row([block("2. To (Name and Position):", to)], least=30),
        Row([block("3. From (Name and Position):", sender)], least=30),
        Row([block("4. Subject:", subject), block("5. Date:", day), block("6. Time", clock)], (73, 14, 13), least=30),
    )


@dataclass(eq=False)
class _Prose(Row):
    """It is headed again on each page that it runs on to."""

    heading: str = ""

    def cut(self, height: float) -> tuple[Piece | None, Piece | None]:
        head, rest = super().cut(height)
        if head and isinstance(rest, Row):
            rest.under = Row([title(f"{self.heading} (continued):")])
        return head, rest


def _prose(heading: str, *texts: Piece) -> Row:
    return _Prose([Stack(title(f"{heading}:"), *texts, gap=3)], least=_LEAST, grows=True, heading=heading)


def _replies(replies: list[Step], zone: str) -> list[Piece]:
    """Block 10 names the last. Where there are several, each is headed with its own author."""
    pieces: list[Piece] = []
    for reply in replies:
        if len(replies) > 1:
            pieces.append(Text(f"{signed(reply)}, {when(reply['at'], zone)}", 8, bold=True))
        pieces.append(Text(reply["data"]["reply"], 10))
    return pieces


def _share(room: float, texts: list[Row], width: float) -> None:
    """Blocks 7 and 9 halve the page, as on the blank, unless one needs more."""
    message, reply = (text.fit(width) for text in texts)
    if message + reply < room - 1:
        texts[1].least = min(max(reply, room / 2), room - message - 1)


def _block_8(message: Message | None) -> Row:
    sent = message.sent["data"] if message else {}
    answers = (
        Answer("Name:", sent.get("approved_by", "")),
        _signature(drawn(sent["signature"], _SIGNATURE_HEIGHT) if "signature" in sent else None),
        Answer("Position/Title:", sent.get("approved_title", "")),
    )
    return Row([title("8. Approved by:"), *answers], (14, 27, 26, 33), rules="box", least=24, middle=True)


def _block_10(reply: Step | None) -> Row:
    answers = (
        Answer("Name:", reply["by"] if reply else ""),
        Answer("Position/Title:", reply["data"].get("position", "") if reply else ""),
        _signature(signature(reply, _SIGNATURE_HEIGHT) if reply else None),
    )
    return Row([title("10. Replied by:"), *answers], (14, 27, 33, 26), rules="box", least=24, middle=True)


def _signature(mark: Piece | None) -> Piece:
    if mark is None:
        return Answer("Signature:")
    return Row([Text("Signature:", 8), mark], (32, 68), rules="none", padding=(0, 0), middle=True)
