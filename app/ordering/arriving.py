"""Checks in everything that an order sends, as a gate's phone does from its code."""

from app.access import order_codes
from app.rules import crew
from app.rules.entry import Author
from app.rules.orders import Order
from app.rules.record import PRESENT, first
from app.store import log, records
from app.store.incidents import Incident
from app.store.log import Draft


def check_in(incident: Incident, author: Author, order: Order) -> str:
    """Gives what to tell the recorder."""
    name = order.terms["name"]
    if first(order.steps, "checked_in"):
        return f"{name} has checked in on this order already."
    fields = order_codes.contents(incident.id, order)["fields"]
    coming, link = crew.coming(order.steps), "team" if fields.get("formation") else "aboard"
    people = [member.name for member in coming if not member.vehicle]
    drafts = [Draft("checked_in", order.subject, fields | ({"personnel": len(people)} if people else {}))]
    for member in coming:
        known = records.resource(incident.id, member.id)
        if known and known["stage"] in PRESENT:
            drafts.append(Draft("corrected", member.id, {**member.details, link: order.subject}))
        else:
            own = {"name": member.name, "agency": fields.get("agency"), "vehicle": member.vehicle}
            drafts.append(Draft("checked_in", member.id, {**own, **member.details, link: order.subject}))
    log.write(incident.id, author, drafts)
    return f"Checked in {name}{', with ' + ', '.join(people) + '. Count them' if people else ''}."
