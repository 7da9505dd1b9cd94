"""Every demobilization form, printed from records whose every typed field is at its limit."""

from dataclasses import replace

from app.paper.demob import ics212, ics218, ics221, ics225, ics238, manifest, release_list
from app.paper.demob import plan as demob_plan
from app.paper.kit.preparer import Preparer
from app.rules.demob import release_lists, tracking_table
from app.rules.demob.ics212_items import ITEMS
from app.rules.engine.kinds import KINDS
from app.rules.resources.headcount import Teams
from tests.support.cast import SCRAWL, START, at, author, entry, record, subject
from tests.support.scene import LINK, arrival, at_their_limits, filled, journey, plan, rating

FORMS = ("ics212", "ics218", "ics221", "ics225", "ics238", "demob_plan", "release_list", "manifest")


def typed(kind, pattern, most=2000):
    fields = (field for field in KINDS[kind].fields if field.shape in ("text", "paragraph"))
    return {field.name: filled(pattern, min(field.limit, most)) for field in fields}


def records(pattern):
    who = author("demob command ground_support supply", filled(pattern, 200))

    def made(kind, **data):
        return entry(who, kind, 50, **typed(kind, pattern) | data)

    engine = record(
        arrival("Engine 12", **at_their_limits(pattern), vehicle=True, personnel=3, weight=99_999),
        made("property_issued", unit="supply"),
        made("listed", planned_release=at(90)),
        made("approval_relayed"),
        made("checkout_opened", units=["supply"]),
        journey(**typed("travel_planned", pattern)),
        made("sign_refused", unit="supply"),
        entry(who, "inspected", 40, **typed("inspected", pattern), purpose="arrival", failed=[]),
        entry(who, "repair_noted", 60, **typed("repair_noted", pattern)),
        made("inspected", failed=[8], comments={str(n): filled(pattern, 200) for n in ITEMS}, signature=SCRAWL),
        rating(**typed("rated", pattern)),
        made("waived", holds=["rest"]),
        *map(made, ("reassigned", "home_notified", "tracked", "briefed")),
    )
    rider = arrival("Ana", **at_their_limits(pattern), aboard="Engine 12")
    return [engine, record(rider, entry(who, "release_approved", 50, subject("Ana")))]


def printed(form, incident, pattern):
    incident = replace(incident, name=filled(pattern, 100), number=filled(pattern, 60))
    preparer = Preparer(filled(pattern, 200), filled(pattern, 200), at(600))
    resources = records(pattern)
    teams, written = Teams(resources), plan(("command", filled(pattern, 200)), **typed("plan_edited", pattern))
    added = [filled(pattern, 40).strip(), *(filled(pattern, 38) + str(n) for n in range(12))]
    return {
        "ics212": lambda: ics212.render(incident, resources, preparer),
        "ics218": lambda: ics218.render(incident, resources, written["operations"], preparer),
        "ics221": lambda: ics221.render(incident, resources, preparer, lambda _: LINK),
        "ics225": lambda: ics225.render(incident, resources, preparer),
        "ics238": lambda: ics238.render(incident, tracking_table.build(teams, added, incident.zone), preparer),
        "demob_plan": lambda: demob_plan.render(incident, written, preparer),
        "release_list": lambda: release_list.render(
            incident, "final", release_lists.build(teams, written, START, at(600), incident.zone).final, preparer
        ),
        "manifest": lambda: manifest.render(incident, resources, resources[:1], preparer),
    }[form]()
