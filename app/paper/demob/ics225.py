"""ICS 225, the Incident Personnel Performance Rating: one form for each rating."""

from typing import Any

from reportlab.lib.pagesizes import letter

from app.paper.common.signing import drawn, signature, signer
from app.paper.common.subject import NOBODY, Subject, each_tour
from app.paper.demob.ics225_factors import evaluation
from app.paper.kit.marks import Answer, Ticks
from app.paper.kit.pages import Side, Stationery, day, print_forms, when
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import Row, Stack, band, beside, block, title
from app.paper.kit.text import Text
from app.rules.core.record import Resource, Step, steps_of
from app.store.incidents import Incident

_PURPOSE = "CONFIDENTIAL. This rating judges one person’s work on this incident, and is for no other use."
_SIGNATURE_HEIGHT = 28


def render(incident: Incident, resources: list[Resource], preparer: Preparer) -> bytes:
    """If there is no rating, a blank form."""
    stationery = Stationery("INCIDENT PERSONNEL PERFORMANCE RATING (ICS 225)", letter, incident, preparer)
    forms = [_form(incident, s, step) for s in each_tour(resources) for step in steps_of(s.tour["steps"], "rated")]
    return print_forms(stationery, forms or [_form(incident, NOBODY, None)])


def _form(incident: Incident, subject: Subject, step: Step | None) -> list[Side]:
    data, at = (step["data"], when(step["at"], incident.zone)) if step else ({}, "")
    body = [
        *_blocks_4_to_9(data),
        *evaluation(data),
        Row([Stack(title("24. Remarks:"), Text(data.get("remarks", "")), gap=1)], least=40, grows=True),
        Stack(_block_25(data, at), _block_26(step)),
    ]
    foot = Row([title("ICS 225"), Answer("Date/Time:", at)], (4, 6), least=18, middle=True)
    return [Side(_blocks_1_to_3(incident, subject, data.get("name", "")), body, foot)]


def _blocks_1_to_3(incident: Incident, subject: Subject, name: str) -> Stack:
    resource = subject.tour["fields"].get("name", name)
    cells = [
        block("1. Name:", name, "" if resource == name else f"with {resource}"),
        block("2. Incident Name:", incident.name),
        block("3. Incident Number:", incident.number),
    ]
    return Stack(band(_PURPOSE), Row(cells, (38, 38, 24), least=32))


def _blocks_4_to_9(data: dict[str, Any]) -> list[Row]:
    addresses = [
        block("4. Home Unit Name and Address:", data.get("home_unit", "")),
        block("5. Incident Agency and Address:", data.get("incident_agency", "")),
    ]
    days = beside(
        Text(f"From: {day(data.get('from_day'))}", 8), Text(f"To: {day(data.get('to_day'))}", 8), shares=(7, 6)
    )
    levels = Ticks({level: level == data.get("complexity") for level in "12345"})
    assignment = [
        block("6. Position Held on Incident:", data.get("position", "")),
        Stack(title("7. Date(s) of Assignment:"), days, gap=3),
        Stack(title("8. Incident Complexity Level:"), levels, gap=3),
        block("9. Incident Definition:", data.get("definition", "")),
    ]
    return [Row(addresses, least=32), Row(assignment, (27, 27, 26, 20), least=32)]


def _block_25(data: dict[str, Any], at: str) -> Row:
    strokes = data.get("rated_signature")
    signed = beside(Text("Signature:", 8), drawn(strokes, _SIGNATURE_HEIGHT), shares=(1, 5))
    left = Stack(
        title("25. Rated Individual (we have discussed this rating):"),
        Answer("Date/Time:", at if strokes else ""),
        gap=8,
    )
    return Row([left, signed], least=36, padding=(4, 3.5))


def _block_26(step: Step | None) -> Row:
    data = step["data"] if step else {}
    who = Stack(
        title("26. Rated by:"),
        Answer("Name:", signer(step) if step else ""),
        Answer("Home Unit:", data.get("rater_home_unit", "")),
        Answer("Position Held on This Incident:", data.get("rater_position", "")),
        gap=4,
    )
    signed = beside(Text("Signature:", 8), signature(step, _SIGNATURE_HEIGHT) if step else Stack(), shares=(1, 5))
    return Row([who, signed], padding=(4, 3.5))
