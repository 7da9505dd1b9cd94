"""The claims of the incident that a page is about."""

from datetime import date

from flask import abort, request

from app.desk import where
from app.desk.mobilize.present import ordering
from app.rules import claims, times
from app.rules.claim_items import Item
from app.rules.claims import Claim
from app.store import clock, survey


def all_claims() -> list[Claim]:
    incident, present = where.incident(), ordering()
    sent = survey.teams_of(incident.id, (order.subject for order in present.orders))
    return claims.build(present, list(sent.every.values()), incident.zone, clock.now())


def claim_of(claim_id: object) -> Claim:
    found = (each for each in all_claims() if each.id == str(claim_id))
    return next(found, None) or abort(404, "This incident has no such claim. Its costs may have moved to another.")


def today() -> date:
    return times.local(clock.now(), where.incident().zone).date()


def item_of(claim: Claim) -> Item:
    """The one that the address names."""
    found = (item for item in (*claim.items, *claim.donated) if item.key == request.args.get("item"))
    return next(found, None) or abort(404, "That item is no longer on this claim.")
