"""Brings the practice incident to where it has every page, and names those that no link leads to."""

from app.access import home_links, invites
from app.ordering import deploying
from app.rules import claims, documents
from app.rules.record import first
from app.rules.roles import ARRIVING, COUNTY
from app.rules.step_words import STEPS
from app.store import clock, log, mobilization, records, restores
from app.store.database import writing
from app.store.log import Draft
from tests.cast import subject
from tests.ordering.office import CHIEF

ANA, BEN, CREW, ENGINE, LEAVER = map(subject, ("Ana", "Ben", "Crew", "Engine", "Leaver"))
_OF_A_UNIT = ("signed_off", "signed_on_paper", "sign_refused", "property_issued", "property_settled")


def addresses(incident):
    """Call it inside an application context."""
    released = next(each for each in records.resources(incident.id) if first(each["steps"], "released"))
    listed = next(each for each in records.resources(incident.id) if each["fields"].get("personnel", 0) > 2)
    order = mobilization.of(incident).orders[0]
    _happen(incident, listed, order)
    claim = claims.build(mobilization.of(incident), records.resources(incident.id), incident.zone, clock.now())
    claim, loss = next((c.id, item.key) for c in claim for item in c.items if item.category == "loss")
    county = invites.create(incident.id, [COUNTY], order.terms["county"]).shown
    asked = invites.create(incident.id, [COUNTY], documents.new_id("county", "Juniper")).shown
    home = home_links.link("", incident.id, released)
    of_the_incident = [
        *(f"demobilize/{name}?r={_about(name, released)}{'&unit=supply' * (name in _OF_A_UNIT)}" for name in STEPS),
        *(f"board/{what}?r={ANA}" for what in ("change", "status", "plan", "planned")),
        *(f"claims/{claim}/{what}?item={loss}" for what in ("cost", "photo")),
        *(f"orders/{order.number}/{what}" for what in ("cancel", "reinstate")),
        *(f"teams/new?r={ANA}&r={BEN}", f"resources/{CREW}/split", f"duplicates/{ANA}/{BEN}"),
        *(f"roll-call/confirm/{listed['id']}", f"resources/{ANA}/trust", "plan/sign/command", "activation/deactivated"),
    ]
    return [
        *(f"/incidents/{incident.id}/{each}" for each in ("", *of_the_incident)),
        *(f"/county/{county}", f"/county/{county}/orders/{order.number}/crew", f"/county/{asked}"),
        f"/arriving/{incident.id}/{order.subject}/{invites.proof(order.subject)}",
        *(home, f"/arriving/{invites.create(incident.id, [ARRIVING]).shown}", "/restored"),
    ]


def _about(step, released):
    on_the_road = ("home_notified", "road_check_in", "delayed", "arrived_home")
    special = {"found": BEN, "released": LEAVER, "inspected": ENGINE, **dict.fromkeys(on_the_road, released["id"])}
    return special.get(step, ANA)


def _happen(incident, listed, order):
    drafts = [
        Draft("checked_in", CREW, {"name": "Crew 7", "formation": "crew"}),
        Draft("checked_in", ENGINE, {"name": "Engine 912", "vehicle": True, "team": CREW}),
        Draft("checked_in", BEN, {"name": "Ben Cole", "team": CREW}),
        *(Draft("checked_in", each, {"name": name}) for each, name in ((ANA, "Ana Ito"), (LEAVER, "Di Orr"))),
        Draft("accounted_for", BEN, {"missing": True}),
        Draft("checkout_opened", ANA, {"units": ["supply"]}),
        Draft("property_issued", ANA, {"unit": "supply", "item": "Pump"}),
        Draft("release_approved", LEAVER, {}),
        Draft("checkout_opened", LEAVER, {"units": []}),
        Draft("corrected", listed["id"], {"personnel": 1}),
        Draft("loss_reported", order.subject, {"what": "damage", "day": clock.now()[:10], "description": "Burst hose"}),
    ]
    log.write(incident.id, deploying.as_desk(CHIEF), drafts)
    with writing() as connection:
        restores.note(connection, clock.now(), carried_over=False)
