"""The Available Resource Inquiry to one county, and that county's Resource Availability form."""

from typing import Any

from app.paper.common.phrases import dotted, people
from app.paper.kit.pages import when
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import Row
from app.paper.ordering import typing_sheet, wording
from app.paper.ordering.layout import Letterhead, Paper, banner, labelled, note, printed, prose, table
from app.rules.core.record import Document
from app.rules.ordering.mobilization import Mobilization, Request
from app.rules.ordering.orders import Order, identity
from app.store.incidents import Incident

TITLE = "Available Resource Inquiry"
_NOT_AN_ORDER = "THIS IS NOT AN ORDER"
_WANTED = {"Kind": 32, "Type": 10, wording.SETTING: 22, "How many": 11, "Deployment period": 25}
_TYPING = (
    "Give each resource the kind and type that it meets in the plan's typing tables. One that arrives below the kind "
    "and type asked for will be sent home."
)
_WAIT = "We are only finding out what is available. Send nothing unless you receive a deployment order."


def render(
    incident: Incident,
    ordering: Mobilization,
    request: Request,
    inquiry_document: Document,
    county_id: str,
    preparer: Preparer,
) -> bytes:
    head = Letterhead(incident, ordering.directory.office, preparer)
    kinds = [line["kind"] for line in inquiry_document["fields"]["lines"]]
    tables = ordering.directory.tables_for(kinds)
    enclosed = [typing_sheet.paper(incident, ordering.directory, tables, preparer)] if tables else []
    return printed(TITLE, [*papers(head, ordering, request, inquiry_document, county_id), *enclosed])


def papers(head: Letterhead, ordering: Mobilization, request: Request, inquiry: Document, county: str) -> list[Paper]:
    names = {row.get("id"): row.get("name", "") for row in inquiry["fields"]["counties"]}
    if county not in names:
        raise ValueError("That inquiry did not go to this county.")
    coordinator = wording.addressee(ordering.directory, county, names[county])
    answer, reference = request.answer(inquiry["id"], county), dotted(request.fields["number"], names[county])
    orders = [order for order in request.orders if order.terms.get("county") == county]
    form = [
        *_answer_heading(head, inquiry, coordinator),
        *_contact(head, names[county], answer),
        *_offers(head, answer, orders),
    ]
    return [
        head.paper(TITLE, f"Not an order · {reference}", _inquiry(head, inquiry, coordinator)),
        head.paper("Resource Availability", f"Not an order · {reference}", form),
    ]


def _inquiry(head: Letterhead, inquiry: Document, coordinator: str) -> list[Row]:
    fields = inquiry["fields"]
    memo: dict[str, str | None] = {
        "To": coordinator,
        "From": wording.logistics(head.office),
        "Subject": wording.subject(head.office),
        "Date and time": when(inquiry["steps"][0]["at"], head.incident.zone),
        "Incident": head.incident.name,
    }
    named = ("kind", "type", "setting", "count")
    lines = [[*(str(line.get(name, "")) for name in named), fields.get("period", "")] for line in fields["lines"]]
    asking = [banner(_NOT_AN_ORDER, "Do not deploy"), prose(*_asking(head, fields)), *table(_WANTED, lines)]
    return [*labelled(memo), *asking, prose(_TYPING, _WAIT), banner(_NOT_AN_ORDER)]


def _asking(head: Letterhead, fields: dict[str, Any]) -> list[str]:
    office, zone = head.office, head.incident.zone
    orders_by = when(fields.get("orders_by"), zone)
    return [
        "The resources below may be needed. Please find out which of them your county could send.",
        f"Answer by {when(fields['deadline'], zone)}. Use your county's page in Muster, or send the Resource "
        f"Availability form that follows to the {office['center']}{wording.by_email_or_fax(office)}.",
        orders_by and f"If we need what you offer, you will have the orders by {orders_by}.",
    ]


def _answer_heading(head: Letterhead, inquiry: Document, coordinator: str) -> list[Row]:
    office, zone = head.office, head.incident.zone
    memo = {
        "To": f"Logistics Section, {office['center']}",
        "From": coordinator,
        "Subject": wording.subject(office),
        "Date and time of inquiry": when(inquiry["steps"][0]["at"], zone),
        "Incident": head.incident.name,
        "Deployment period": inquiry["fields"].get("period"),
    }
    due = when(inquiry["fields"]["deadline"], zone)
    return [prose(f"Due back at the {office['center']} by {due}{wording.by_email_or_fax(office)}."), *labelled(memo)]


def _contact(head: Letterhead, county_name: str, answer: Document | None) -> list[Row]:
    given = answer["fields"] if answer else {}
    return labelled(
        {
            "County": county_name,
            "County's contact": given.get("contact"),
            "Contact's phone": given.get("phone"),
            "Contact's email": given.get("email"),
            "Date and time completed": when(answer["last_at"] if answer else None, head.incident.zone),
        }
    )


def _offers(head: Letterhead, answer: Document | None, orders: list[Order]) -> list[Row]:
    columns = {"Agency and unit": 29, "Kind": 15, "Type": 7, wording.SETTING: 13, "Total": 6}
    columns |= {f"{head.office['state_system']} (office use)": 15, "Order # (office use)": 15}
    if answer is None:
        return [*table(columns, [], 16), note("Give each resource a line of its own, with its unit's name.")]
    lines = [_offer(unit, orders) for unit in answer["fields"].get("offers", [])]
    return [*table(columns, lines), *([] if lines else [note("The county answered that it has nothing available.")])]


def _offer(unit: dict[str, Any], orders: list[Order]) -> list[str]:
    own = [order for order in orders if identity(order.terms) == identity(unit)]
    crew = people(unit["personnel"]) if "personnel" in unit else ""
    away = f"{unit['travel_hours']:g} h away" if "travel_hours" in unit else ""
    who = f"{unit['agency']}\n{dotted(unit['name'], crew, away)}"
    numbers = [wording.state_numbers(own), "\n".join(map(wording.numbered, own))]
    return [who, unit["kind"], unit.get("type", ""), unit.get("setting", ""), "1", *numbers]
