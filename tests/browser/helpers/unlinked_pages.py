"""A practice incident that has a use for every page, and the addresses that no link leads to."""

from uuid import UUID, uuid4

from app import practice
from app.access import home_links, invites, posters, sheet_links
from app.actions.ordering import crewing, deploying
from app.actions.poster import reporting
from app.rules.claims import claim as claims
from app.rules.core.documents import new_id
from app.rules.core.roles import ARRIVING, COUNTY
from app.rules.demob.step_labels import STEPS
from app.rules.resources.progress import DEPARTURES, is_on_the_road
from app.store import clock, hours, incidents, log, mobilization, records
from app.store.database import writing
from app.store.log import Draft
from app.store.upkeep import restores
from tests.support.cast import author, subject
from tests.support.office import CHIEF

ANA, BEN, CREW, ENGINE, LEAVER = map(subject, ("Ana", "Ben", "Crew", "Engine", "Leaver"))
_OF_A_UNIT = ("signed_off", "signed_on_paper", "sign_refused", "property_issued", "property_settled")


def steps(incident):
    """For each step, a resource that can take it and a unit or "". This and the next need an application context."""
    released = _released(incident)["id"]
    special = {"found": BEN, "released": LEAVER, "release_signed": LEAVER, "inspected": ENGINE}
    special |= dict.fromkeys(("home_notified", "road_check_in", "delayed", "arrived_home"), released)
    return {name: (special.get(name, ANA), "supply" * (name in _OF_A_UNIT)) for name in STEPS}


def _doubted(incident):
    """A team whose number is more than its members add up to."""
    team = subject("Doubted team")
    engine = {"name": "Engine 77", "kind": "Engine", "personnel": 4, "team": team}
    drafts = [Draft("checked_in", team, {"name": "Task Force 77", "formation": "task_force", "personnel": 9})]
    log.write(incident.id, author("recorder"), [*drafts, Draft("checked_in", subject("Engine 77"), engine)])
    return team


def _posters(incident):
    """The addresses of a poster that works, and of one that let someone in and was withdrawn."""
    working, withdrawn = (posters.for_place(incident.id, place) for place in ("North Gate", "South Gate"))
    walk_up = subject("Ed")
    accepted = Draft("notice_accepted", walk_up, {"version": "1", "text": "Stay off the levee."})
    reporting.save(withdrawn, "Ed Fox", [Draft("checked_in", walk_up, {"name": "Ed Fox"}), accepted], uuid4)
    posters.withdraw(withdrawn)
    at_the_desk = f"/incidents/{incident.id}/posters"
    return [f"/here/{working.code}", f"{at_the_desk}/{working.code}.pdf", f"{at_the_desk}/{withdrawn.code}/void"]


def _crew_named_late(incident):
    """The pages of an order that has a rider who was checked in today, and another who is still awaited."""
    order = mobilization.of(incident).orders[0]
    leaving = [step for step in order.steps if step["kind"] in DEPARTURES]
    if leaving:
        log.write(incident.id, author("demob"), [Draft("struck", order.subject, {"entry": x["id"]}) for x in leaving])
    crewing.list_crew(incident, CHIEF, order.number, [{"name": "Flo Park"}])
    late = Draft("checked_in", subject("Gus"), {"name": "Gus Webb", "aboard": order.subject})
    log.write(incident.id, author("recorder"), [late])
    every = claims.build(mobilization.of(incident), records.resources(incident.id), incident.zone, clock.now())
    claim = next(each for each in every if any(sent.named_late for sent in each.deployments))
    return [f"orders/{order.number}/crew/check-in", f"claims/{claim.id}/came-with?order={order.number}"]


def addresses(incident):
    released, order = _released(incident), mobilization.of(incident).orders[0]
    listed = _counted(incident)
    log.write(incident.id, CHIEF, [Draft("corrected", listed["id"], {"personnel": 1})])
    claim = claims.build(mobilization.of(incident), records.resources(incident.id), incident.zone, clock.now())
    claim, loss = next((c.id, item.key) for c in claim for item in c.items if item.category == "loss")
    county = invites.create(incident.id, [COUNTY], order.terms["county"]).shown
    asked = invites.create(incident.id, [COUNTY], new_id("county", "Juniper")).shown
    home = home_links.link("", incident.id, released)
    of_the_incident = [
        *(f"demobilize/{name}?r={about}&unit={unit}" for name, (about, unit) in steps(incident).items()),
        *(f"board/{what}?r={ANA}" for what in ("change", "status", "plan", "planned")),
        *(f"claims/{claim}/{what}?item={loss}" for what in ("cost", "photo")),
        *(f"orders/{order.number}/{what}" for what in ("cancel", "reinstate")),
        *(f"teams/new?r={ANA}&r={BEN}", f"resources/{CREW}/split", f"duplicates/{ANA}/{BEN}"),
        *(f"resources/{CREW}/swap", f"resources/{CREW}/leader", f"resources/{_doubted(incident)}/number"),
        *(f"roll-call/confirm/{listed['id']}", f"resources/{ANA}/trust", "plan/sign/command", "activation/deactivated"),
        *_crew_named_late(incident),
    ]
    return [
        *(f"/incidents/{incident.id}/{each}" for each in ("", *of_the_incident)),
        *(f"/county/{county}", f"/county/{county}/orders/{order.number}/crew", f"/county/{asked}"),
        _county_reports_home(incident),
        *_posters(incident),
        sheet_links.link("", incident.id, hours.timebook(incident).sheets[0].id),
        f"/arriving/{incident.id}/{order.subject}/{invites.proof(order.subject)}",
        *(home, f"/arriving/{invites.create(incident.id, [ARRIVING]).shown}", "/restored"),
    ]


def at_the_gate(desk_author):
    """The addresses of a small incident, with someone whom that author has just recorded as out."""
    incident, click = incidents.start("Lost Hiker", "America/Denver"), str(UUID(int=1 << 100))
    log.write(incident.id, desk_author, [Draft("checked_in", ANA, {"name": "Ana Ito"})])
    log.write(incident.id, desk_author, [Draft("went_off_site", ANA, {})], new_id=lambda: click)
    return [f"/incidents/{incident.id}/{each}" for each in ("off-site", f"gate/{click}/time")]


def _county_reports_home(incident):
    """The page on which a county confirms that its resource is home. A small incident has released none yet."""
    orders = reversed(mobilization.of(incident).orders)
    order = next(each for each in orders if each.state in ("released", "checked_in"))
    if order.state == "checked_in":
        log.write(incident.id, author("demob"), [Draft("released", order.subject, {})])
    county = invites.create(incident.id, [COUNTY], order.terms["county"]).shown
    return f"/county/{county}/orders/{order.number}/arrived_home"


def _released(incident):
    return next(each for each in records.resources(incident.id) if is_on_the_road(each))


def _counted(incident):
    return next(each for each in records.resources(incident.id) if each["fields"].get("personnel", 0) > 2)


def make(resources=60):
    incident = practice.make(resources, "America/Denver")
    order = mobilization.of(incident).orders[0]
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
        Draft("loss_reported", order.subject, {"what": "damage", "day": clock.now()[:10], "description": "Burst hose"}),
    ]
    log.write(incident.id, deploying.as_desk(CHIEF), drafts)
    with writing() as connection:
        restores.note(connection, clock.now(), carried_over=False)
    return incident
