"""The Deployment Order Summary: everything that one county sends."""

from typing import Any

from app.paper.kit.pages import when
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import Row
from app.paper.ordering import wording
from app.paper.ordering.layout import Letterhead, Paper, labelled, note, printed, prose, section, table, titled
from app.rules.ordering.mobilization import Mobilization
from app.rules.ordering.orders import STATES, Order
from app.store.incidents import Incident

TITLE = "Deployment Order Summary"
_COLUMNS = {
    "Kind": 16,
    "Type": 7,
    "Agency and unit": 27,
    "Requesting agency": 24,
    "Order #": 14,
    "Now": 12,
}


def render(incident: Incident, ordering: Mobilization, county_id: str, preparer: Preparer) -> bytes:
    return printed(TITLE, [paper(Letterhead(incident, ordering.directory.office, preparer), ordering, county_id)])


def paper(head: Letterhead, ordering: Mobilization, county: str) -> Paper:
    orders = [order for order in ordering.orders if order.terms.get("county") == county]
    listed = ordering.directory.counties.get(county)
    name = listed["fields"]["name"] if listed else orders[-1].terms.get("county_name", "") if orders else ""
    memo = {
        "To": wording.addressee(ordering.directory, county, name),
        "From": wording.logistics(head.office),
        "Subject": wording.subject(head.office),
        "Date and time": when(head.preparer.at, head.incident.zone),
        "Incident": head.incident.name,
        "County": name,
    }
    steps = [section("What we ask of you"), prose(*_steps(head.office))] if orders else []
    return head.paper(TITLE, name, [*labelled(memo), *_resources(ordering, orders), *steps])


def _resources(ordering: Mobilization, orders: list[Order]) -> list[Row]:
    active = [_line(ordering, order) for order in orders if not order.cancelled]
    cancelled = [_line(ordering, order) for order in orders if order.cancelled]
    assigned = table(_COLUMNS, active) if active else [note("No order stands for this county.")]
    withdrawn = titled("Cancelled: do not send these", _COLUMNS, cancelled) if cancelled else []
    return [section("Resources assigned to this incident"), *assigned, *withdrawn]


def _line(ordering: Mobilization, order: Order) -> list[str]:
    terms = order.terms
    lines = (line for request in ordering.requests if request.id == terms.get("request") for line in request.lines)
    asking = next(
        (line.wanted["agency"] for line in lines if line.number == terms.get("line") and not order.cancelled), ""
    )
    number = order.number + (f"\nAmendment {order.amendments}" if order.amendments else "")
    unit = f"{terms.get('agency', '')}\n{terms['name']}"
    return [
        terms["kind"],
        terms.get("type", ""),
        unit,
        asking or terms.get("receiving_agency", ""),
        number,
        STATES[order.state],
    ]


def _steps(office: dict[str, Any]) -> list[str]:
    return [
        "1. Hand each agency its own deployment orders.",
        "2. Where you can, have the resources travel together as a convoy.",
        f"3. Tell {wording.planning(office)} when they leave, and again when they are home.",
        "4. Get the Deployed Resource Information from each agency. Enter it on your county's page in Muster, or send "
        f"it to the Planning Section{wording.by_email_or_fax(office)}.",
    ]
