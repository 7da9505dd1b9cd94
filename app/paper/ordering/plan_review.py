"""The checklist by which a county's mutual aid plan is reviewed."""

from collections.abc import Iterator, Mapping
from typing import Any

from reportlab.lib.pagesizes import letter

from app.paper.common.phrases import dotted
from app.paper.kit.marks import Box, Ticks
from app.paper.kit.pages import Side, Stationery, day, print_forms, when
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import LIGHT_SHADE, Row, Stack, block, column_headings, title
from app.paper.kit.text import Text
from app.rules.core.record import Document
from app.rules.ordering.directory import plan_review
from app.rules.ordering.directory.kinds import REVIEW_FIELDS
from app.store.incidents import Incident

_FIELDS = {field.name: field for field in REVIEW_FIELDS}
_COLUMNS = {"Met": 26, "The plan": 330, "Ticked by": 120, "When": 80}
_WIDTHS = list(_COLUMNS.values())


def render(incident: Incident, office: Mapping[str, Any], county: str, review: Document, preparer: Preparer) -> bytes:
    fields, stationery = review["fields"], Stationery("COUNTY PLAN REVIEW", letter, incident, preparer)
    head = Row(
        [block("County:", county), block("Reviewing office:", dotted(office["office"], office.get("state", "")))]
    )
    body = [*_details(fields), column_headings(list(_COLUMNS), _WIDTHS), *_items(review, incident.zone)]
    remarks = Row([Stack(title("Corrections and remarks:"), Text(fields.get("remarks", "")))], least=30, grows=True)
    return print_forms(stationery, [[Side(head, [*body, remarks], _foot(review))]])


def _details(fields: Mapping[str, Any]) -> list[Row]:
    revised = Stack(title("Submission:"), Ticks({"Revised": bool(fields.get("revised"))}))
    return [
        Row([*(_answer(fields, name) for name in ("received_on", "reviewed_on", "reviewer"))], least=27),
        Row([revised, _decision(fields, "decision"), _decision(fields, "supervisor_decision")], least=27),
        Row([_answer(fields, name) for name in ("approved_on", "returned_on", "adopted_on")], least=27),
    ]


def _answer(fields: Mapping[str, Any], name: str) -> Stack:
    field = _FIELDS[name]
    return block(f"{field.label}:", day(fields.get(name)) if field.shape == "date" else fields.get(name, ""))


def _decision(fields: Mapping[str, Any], name: str) -> Stack:
    field = _FIELDS[name]
    return Stack(title(f"{field.label}:"), Ticks({label: fields.get(name) == key for key, label in field.choices}))


def _items(review: Document, zone: str) -> Iterator[Row]:
    ticks = plan_review.ticks(review)
    for heading, items in plan_review.SECTIONS.items():
        yield Row([title(heading)], padding=(4, 0.75), shade=LIGHT_SHADE, keep_with_next=True)
        for key, words in items.items():
            by, at = (ticks[key]["by"], when(ticks[key]["at"], zone)) if key in ticks else ("", "")
            yield Row([Box(key in ticks), *(Text(text, 8) for text in (words, by, at))], _WIDTHS, padding=(3, 1))


def _foot(review: Document) -> Row:
    approved = review["fields"].get("approved_on")
    due = f"The next review is due by {day(plan_review.due_after(approved))}." if approved else "No final approval yet."
    return Row([Text(f"{len(plan_review.ticks(review))} of {len(plan_review.ITEMS)} items met. {due}", 9, bold=True)])
