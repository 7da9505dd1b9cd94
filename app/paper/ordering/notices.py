"""The notices that the plan is activated and de-activated, and the permanent register of both."""

from typing import Any

from app.paper.common.phrases import counted, kind_and_type
from app.paper.kit.pages import DATE, when
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import Row, Stack
from app.paper.kit.text import CENTRE, Text
from app.paper.ordering import activations
from app.paper.ordering.layout import Letterhead, Paper, banner, note, printed, prose, section, table
from app.paper.ordering.wording import commas
from app.rules.core import times
from app.rules.core.record import Step, first
from app.rules.core.resource_fields import as_fields
from app.rules.ordering.activation import Activation
from app.rules.ordering.mobilization import Mobilization
from app.rules.ordering.orders import Order
from app.store.incidents import Incident

register = activations.render

_SIZE = 11
_USED = {
    "Order #": 9,
    "Resource": 19,
    "Kind and type": 17,
    "Agency and county": 23,
    "First check-in": 16,
    "Final check-out": 16,
}


def activation(incident: Incident, ordering: Mobilization, activation: Activation, preparer: Preparer) -> bytes:
    head = Letterhead(incident, ordering.directory.office, preparer)
    return printed("Notice of Activation", [activation_paper(head, ordering, activation)])


def deactivation(incident: Incident, ordering: Mobilization, activation: Activation, preparer: Preparer) -> bytes:
    head = Letterhead(incident, ordering.directory.office, preparer)
    return printed("Notice of De-activation", [deactivation_paper(head, ordering, activation)])


def activation_paper(head: Letterhead, ordering: Mobilization, activation: Activation) -> Paper:
    title, decision, zone = "Notice of Activation", activation.decision, head.incident.zone
    if decision is None or activation.state == "refused":
        asked, why = when(activation.fields["asked_at"], zone), "was refused" if decision else "awaits a decision"
        return head.nothing(title, f"The plan has not been activated on the request of {asked}, which {why}.")
    decided, ending = decision["data"], activation.ending
    paragraphs = (
        _event(activation.fields),
        f"To bring help, the {head.office['plan']} is active from {when(decided['decided_at'], zone)}.",
        _requests(ordering, activation),
        _center_opens(head, decided),
        decided.get("remarks", ""),
        _contacts(head.office),
    )
    over = [banner("NO LONGER IN FORCE", f"De-activated {when(ending['data']['decided_at'], zone)}")] if ending else []
    body = [*over, *_opening(head, "Activation", decision), prose(*paragraphs, size=_SIZE), _authority(head, decided)]
    return head.paper(title, times.show(decided["decided_at"], zone, DATE), body)


def deactivation_paper(head: Letterhead, ordering: Mobilization, activation: Activation) -> Paper:
    title, ending, zone = "Notice of De-activation", activation.ending, head.incident.zone
    if ending is None:
        return head.nothing(title, f"The {head.office['plan']} has not been de-activated.")
    ended, fields = ending["data"], activation.fields
    news = f"The {head.office['plan']} is de-activated as of {when(ended['decided_at'], zone)}."
    cause = f"It was activated for this event: {fields['event']}. Counties affected: {fields['affected']}."
    body = [*_opening(head, "De-activation", ending), prose(f"{news} {cause}", _closing(head, ended), size=_SIZE)]
    if ended.get("remarks"):
        body += [section("Actions taken"), prose(ended["remarks"])]
    body += [*_resources_used(ordering, activation, zone), _authority(head, ended)]
    return head.paper(title, times.show(ended["decided_at"], zone, DATE), body)


def _opening(head: Letterhead, what: str, step: Step) -> list[Row]:
    subject = Text(f"{head.office['plan']}: {what}", 13, bold=True, align=CENTRE)
    date = Text(times.show(step["data"]["decided_at"], head.incident.zone, DATE), _SIZE, align=CENTRE)
    urgent = banner("EMERGENCY COMMUNICATION", "Pass this to the County Fire Coordinator at once")
    return [urgent, Row([Stack(subject, date)], padding=(6, 8))]


def _event(fields: dict[str, Any]) -> str:
    event, counties = ("Expected event", "at risk") if fields.get("anticipated") else ("Event", "affected")
    return f"{event}: {fields['event']}\nCounties {counties}: {fields['affected']}"


def _during(activation: Activation, step: Step) -> bool:
    """By when each was recorded, since the typed times of two activations can overlap."""
    ending = activation.ending
    return activation.document["steps"][0]["at"] <= step["at"] and (ending is None or step["at"] <= ending["at"])


def _requests(ordering: Mobilization, activation: Activation) -> str:
    count = sum(_during(activation, request.document["steps"][0]) for request in ordering.requests)
    return f"{counted(count, 'request') if count else 'No request'} for resources had come in when this was printed."


def _center_opens(head: Letterhead, decided: dict[str, Any]) -> str:
    opens = decided.get("center_opens")
    state = f"opens on {when(opens, head.incident.zone)}" if opens and opens > head.preparer.at else "is open"
    return f"The {head.office['center']} {state}, and stays open while the plan is active. Wait for its instructions."


def _contacts(office: dict[str, Any]) -> str:
    ways = {"phone": "Phone", "planning_phone": "Departures and returns", "fax": "Fax", "email": "Email"}
    lines = [f"{label}: {office[name]}" for name, label in ways.items() if office.get(name)]
    return "\n".join([f"To reach the {office['center']}:", *lines]) if lines else ""


def _closing(head: Letterhead, ended: dict[str, Any]) -> str:
    closes, desk = (when(ended.get(name), head.incident.zone) for name in ("center_closes", "desk_until"))
    center = f"is closed from {closes}" if closes else "stays open for now"
    staffed = f"is staffed until {desk}" if desk else "has closed"
    return f"The {head.office['center']} {center}. The state fire desk {staffed}."


def _resources_used(ordering: Mobilization, activation: Activation, zone: str) -> list[Row]:
    """One whose order was cancelled before it left was not used."""
    issued = (order for order in ordering.orders if _during(activation, order.versions[0]))
    used = [order for order in issued if not order.cancelled or first(order.steps, "departed", "checked_in")]
    listed = table(_USED, [_used(order, zone) for order in used]) if used else [note("No resource was deployed.")]
    return [section("Resources used"), *listed]


def _used(order: Order, zone: str) -> list[str]:
    terms, (began, ended) = order.terms, order.deployment
    arrival = when(began, zone) or ("Turned back" if order.cancelled else "No check-in")
    source = commas(terms.get("agency"), terms.get("county_name"))
    return [
        order.number,
        terms["name"],
        kind_and_type(as_fields(terms)),
        source,
        arrival,
        when(ended, zone) if began else "",
    ]


def _authority(head: Letterhead, decided: dict[str, Any]) -> Row:
    """With no signer set, whoever decided."""
    office, decider = head.office, (decided["decided_by"], decided.get("title", ""))
    name, title = (office["authority"], office.get("authority_title", "")) if office.get("authority") else decider
    signer = Stack(Text("Authority:", 8.5, bold=True), Text(name, _SIZE, bold=True), Text(title, _SIZE))
    return Row([Stack(), signer], rules="box", padding=(6, 12))
