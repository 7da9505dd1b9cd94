"""Checks in everything that an order sends, as a gate's phone does from its code."""

from app.access import order_codes
from app.rules.core.entry import Author
from app.rules.core.record import PRESENT, first
from app.rules.ordering import crew
from app.rules.ordering.orders import Order
from app.store import log, records
from app.store.incidents import Incident
from app.store.log import Draft


def check_in(incident: Incident, author: Author, order: Order) -> str:
    """Gives what to tell the recorder."""
    name = order.terms["name"]
    if first(order.steps, "checked_in"):
        return f"{name} has checked in on this order already."
    log.write(incident.id, author, drafts(incident, order))
    people = _people(order)
    return f"Checked in {name}{', with ' + ', '.join(people) + '. Count them' if people else ''}."


def drafts(incident: Incident, order: Order) -> list[Draft]:
    """The entries that check in the resource, then each of its crew."""
    fields, people = order_codes.contents(incident.id, order)["fields"], _people(order)
    made = [Draft("checked_in", order.subject, fields | ({"personnel": len(people)} if people else {}))]
    return [*made, *boarding(incident, order, crew.coming(order.steps))]


def boarding(incident: Incident, order: Order, members: list[crew.Member], at: str | None = None) -> list[Draft]:
    """Lists the entries that check in these members with the ordered resource, now or at that time."""
    fields = order.fields
    link = "team" if fields.get("formation") else "aboard"
    made = []
    for member in members:
        known = records.resource(incident.id, member.id)
        if known and known["stage"] in PRESENT:
            made.append(Draft("corrected", member.id, {**member.details, link: order.subject}))
            if known["presence"] == "off_site":
                made.append(Draft("back_on_site", member.id, {}))
        else:
            own = {"name": member.name, "agency": fields.get("agency"), "vehicle": member.vehicle}
            if at:
                own["checked_in_at"] = at
            made.append(Draft("checked_in", member.id, {**own, **member.details, link: order.subject}))
    return made


def _people(order: Order) -> list[str]:
    return [member.name for member in crew.coming(order.steps) if not member.vehicle]
