"""The claims of the incident that a page is about."""

from datetime import date

from flask import abort, request, url_for

from app.desk.common import context
from app.desk.ordering.current import ordering
from app.rules.claims import claim as claims
from app.rules.claims.claim import Claim
from app.rules.claims.hours import Deployment
from app.rules.claims.items import Item
from app.rules.core import times
from app.store import clock, overview_cache, records


def all_claims() -> list[Claim]:
    incident, present = context.incident(), ordering()
    sent = overview_cache.teams_of(incident.id, (order.subject for order in present.orders))
    operations = records.plan(incident.id)["operations"]
    return claims.build(present, list(sent.every.values()), incident.zone, clock.now(), operations)


def claim_of(claim_id: object) -> Claim:
    found = (each for each in all_claims() if each.id == str(claim_id))
    return next(found, None) or abort(404, "This incident has no such claim. Its costs may have moved to another.")


def address_of(claim: Claim) -> str:
    """Returns the claim's page; or the list, if the last of its costs has just gone."""
    if any(each.id == claim.id for each in all_claims()):
        return url_for("claims.one", claim_id=claim.id)
    return url_for("claims.page")


def today() -> date:
    return times.local(clock.now(), context.incident().zone).date()


def deployment_of(claim: Claim) -> Deployment:
    """Returns the deployment that the address names."""
    found = (each for each in claim.deployments if each.order.number == request.args.get("order"))
    return next(found, None) or abort(404, "That order is not on this claim.")


def item_of(claim: Claim) -> Item:
    """The one that the address names."""
    found = (item for item in (*claim.items, *claim.donated) if item.key == request.args.get("item"))
    return next(found, None) or abort(404, "That item is no longer on this claim.")
