"""The County Resource Request, as asked and as decided."""

from typing import Any

from app.paper.kit.marks import Ticks
from app.paper.kit.pages import when
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import Row, Stack
from app.paper.kit.text import Text
from app.paper.ordering.layout import SIZE, Letterhead, Paper, banner, labelled, printed, section, titled
from app.paper.ordering.wording import SETTING, numbered, state_numbers, who_and_when
from app.rules.ordering.mobilization import Mobilization, Request
from app.rules.ordering.orders import Order
from app.rules.ordering.request_kinds import DECISIONS
from app.store.incidents import Incident

TITLE = "County Resource Request"
_LABELS = 44


def render(incident: Incident, ordering: Mobilization, request: Request, preparer: Preparer) -> bytes:
    head = Letterhead(incident, ordering.directory.office, preparer)
    return printed(TITLE, [paper(head, request, ordering.is_stranded(request))])


def paper(head: Letterhead, request: Request, is_stranded: bool = False) -> Paper:
    fields, zone = request.fields, head.incident.zone
    where = {
        "10. Expected length of deployment": fields.get("period"),
        "11. Report to staging by (date and time)": when(fields.get("report_at"), zone),
        "12. Requesting county's staging area": fields.get("report_to"),
        "13. Comments and special instructions": fields.get("comments"),
    }
    body = [*labelled(_who(fields, zone), _LABELS), *_resources(head, request), *labelled(where, _LABELS)]
    if is_stranded:
        body.insert(0, banner("THE PLAN IS NOT ACTIVE", "Nothing can be ordered for this request"))
    return head.paper(TITLE, f"Request # {fields['number']}", [*body, *_decision(request, zone)])


def _who(fields: dict[str, Any], zone: str) -> dict[str, str | None]:
    return {
        "1. County asking for help": fields.get("county_name"),
        "2. Person making the request (name, title)": fields["asked_by"],
        "3. Person relaying it, if another (name, title)": fields.get("relayed_by"),
        "4. Phone": fields.get("phone"),
        "5. Email": fields.get("email"),
        "6. Date and time of the request": when(fields["asked_at"], zone),
        "7. Received by (office use)": fields.get("received_by"),
        "8. How it came: verbal, phone, email, fax (office use)": fields.get("method"),
    }


def _resources(head: Letterhead, request: Request) -> list[Row]:
    """Orders go by the approved lines, so an amended request has its numbers in the second table."""
    columns = {"Requesting agency": 24, "Kind": 17, "Type": 7, SETTING: 13, "Total": 7}
    columns |= {f"{head.office['state_system']} (office use)": 15, "Order # (office use)": 17}
    asked = [_line(wanted, []) for wanted in request.fields["lines"]]
    current_rows = [
        _line(line.wanted, [o for o in request.orders if o.terms.get("line") == line.number]) for line in request.lines
    ]
    if [line.wanted for line in request.lines] == request.fields["lines"]:
        return titled("9. Resources requested", columns, current_rows, 4)
    if not request.is_approved:
        return titled("9. Resources requested", columns, asked, 4)
    before = titled("9. Resources requested: as asked", columns, asked)
    return [*before, *titled("As amended and approved", columns, current_rows)]


def _line(wanted: dict[str, Any], orders: list[Order]) -> list[str]:
    described = [str(wanted.get(name, "")) for name in ("agency", "kind", "type", "setting", "count")]
    return [*described, state_numbers(orders, wanted.get("state_number")), "\n".join(map(numbered, orders))]


def _decision(request: Request, zone: str) -> list[Row]:
    step = request.decision
    boxes = Ticks({words: request.verdict == verdict for verdict, words in DECISIONS.items()}, bold=True)
    by = f"Decided by {who_and_when(step['by'], step['at'], zone)}" if step else "Not yet decided."
    said = Stack(boxes, Text(by, SIZE), Text(step["data"].get("remarks", "") if step else "", SIZE), gap=4)
    return [section("Decision: Operations decides, then passes it to Logistics"), Row([said], padding=(6, 6))]
