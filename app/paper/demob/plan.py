"""The Demobilization Plan: six sections of text and settings, then the signature page."""

import re

from reportlab.lib.pagesizes import letter

from app.paper.demob.plan_settings import settings
from app.paper.demob.plan_signatures import signature_page
from app.paper.kit.pages import Side, Stationery, print_forms
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import SHADE, Row, Stack, beside, block
from app.paper.kit.text import RIGHT, Text
from app.rules.core.record import Plan
from app.rules.demob.plan_blocks import SECTIONS
from app.store.incidents import Incident

_SIZE = 10
_MARGIN = 14
_LIST_ITEM = re.compile(r"([-*•]|\d{1,2}[.)])\s+(.+)")
_STATUS = {
    "none": "DRAFT: starting text, not yet edited",
    "draft": "DRAFT: not yet approved",
    "approved": "Approved",
}


def render(incident: Incident, plan: Plan, preparer: Preparer) -> bytes:
    stationery = Stationery("DEMOBILIZATION PLAN", letter, incident, preparer, draft=plan["stage"] != "approved")
    cells = [
        block("Incident Name:", incident.name),
        block("Incident Number:", incident.number),
        block("Status:", _STATUS[plan["stage"]]),
    ]
    head = Row(cells, (40, 24, 36), padding=(_MARGIN, 2), least=30)
    text = [row for number, name in enumerate(SECTIONS, 1) for row in _section(number, name, plan)]
    signatures = [_heading(len(SECTIONS) + 1, "Signature Page"), *signature_page(plan, incident.zone)]
    return print_forms(stationery, [[Side(head, text, _space()), Side(head, signatures, Stack())]])


def _heading(number: int, name: str) -> Row:
    return Row([Text(f"{number}. {name}", 11.5, bold=True)], padding=(_MARGIN, 3), shade=SHADE, keep_with_next=True)


def _section(number: int, name: str, plan: Plan) -> list[Row]:
    rows = [_paragraph(line.strip()) for line in plan["fields"].get(name, "").splitlines() if line.strip()]
    for heading, lines in settings(name, plan["fields"]).items():
        rows += [_subheading(heading), *map(_paragraph, lines)]
    return [
        _heading(number, SECTIONS[name]),
        _space(True),
        *(rows or [_paragraph("Nothing is written here.")]),
        _space(),
    ]


def _subheading(text: str) -> Row:
    words = Stack(_space(), Text(text, _SIZE, bold=True))
    return Row([words], rules="none", padding=(_MARGIN, 1), keep_with_next=True)


def _paragraph(line: str) -> Row:
    """A line that starts with a dash or a number is an item of a list, and hangs from its marker."""
    if item := _LIST_ITEM.fullmatch(line):
        marker = Text(item[1] if item[1][0].isdigit() else "•", _SIZE, align=RIGHT)
        words = beside(marker, Text(item[2], _SIZE, indent=6), shares=(17, 511))
        return Row([words], rules="none", padding=(_MARGIN, 1.5))
    return Row([Text(line, _SIZE)], rules="none", padding=(_MARGIN, 2.5))


def _space(keep_with_next: bool = False) -> Row:
    return Row([Stack()], rules="none", least=5, keep_with_next=keep_with_next)
