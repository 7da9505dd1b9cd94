"""What each amendment changed in an order."""

from typing import Any

from app.paper.common.phrases import dotted
from app.paper.kit.pages import day, when
from app.paper.kit.rows import Row
from app.paper.kit.text import Text
from app.paper.ordering.layout import Letterhead, titled
from app.paper.ordering.wording import commas, who_and_when
from app.rules.core.field import WITHHELD, Field
from app.rules.ordering.order_kinds import STAFF_TERMS, TERMS
from app.rules.ordering.orders import Order

ADVICE = {field.name: field.label for field in TERMS if field.shape == "paragraph"}
_COLUMNS = {"Amendment": 26, "What changed": 18, "From": 28, "To": 28}


def rows(head: Letterhead, order: Order, version: int) -> list[Row]:
    """Up to that version, with the latest first."""
    lines = [line for number in range(version, 0, -1) for line in _amendment(head, order, number)]
    first_issued = when(order.versions[0]["at"], head.incident.zone)
    return titled(f"Changes since the order of {first_issued}", _COLUMNS, lines) if version else []


def _amendment(head: Letterhead, order: Order, number: int) -> list[list[str | Text]]:
    step, zone = order.versions[number], head.incident.zone
    before, after = order.terms_at(number - 1), order.terms_at(number)
    changes: list[list[str | Text]] = [
        [_label(head, field), _shown(field, before, zone), Text(_shown(field, after, zone), bold=True)]
        for field in (*TERMS, *STAFF_TERMS)
        if before.get(field.name) != after.get(field.name) or step["data"].get(field.name) == WITHHELD
    ]
    about = f"{number}. {who_and_when(step['by'], step['at'], zone)}\n{step['data'].get('reason') or ''}"
    return [["" if n else about, *change] for n, change in enumerate(changes)] or [[about, "Nothing", "", ""]]


def _label(head: Letterhead, field: Field) -> str:
    return str(head.office["state_system"]) if field.name == "state_number" else field.label


def _shown(field: Field, terms: dict[str, Any], zone: str) -> str:
    if not (value := terms.get(field.name)):
        return "(none)"
    if field.name == "shifts":
        return "\n".join(map(_shift, value))
    return when(value, zone) if field.shape == "time" else str(value)


def _shift(shift: dict[str, Any]) -> str:
    hours = " to ".join(filter(None, (shift["start"], shift.get("end"))))
    return dotted(f"{day(shift['day'])} {hours}", commas(*map(shift.get, ("location", "report_to", "assignment"))))
