"""An office that has activated its plan, with three made-up counties. Use it inside an application context."""

from app.actions.ordering import activating, crewing, deploying, requesting
from app.rules.core import documents, times
from app.rules.core.entry import Author
from app.rules.core.roles import ROLES
from app.store import clock, log, mobilization
from app.store.log import Draft

CHIEF = Author("chief", "Morgan Tate", frozenset(ROLES))
COUNTIES = {name: documents.new_id("county", name) for name in ("Alder", "Birch", "Cedar")}
SITUATION = {"asked_through": "county", "asked_by": "Jo Marsh, Coordinator", "event": "Wildfire", "affected": "Cedar"}
ENGINES = {"agency": "Cedar Fire District", "kind": "Engine", "type": "1", "count": 2}


def unit(name, agency="Alder Volunteer Fire", **more):
    return {"agency": agency, "name": name, "kind": "Engine", "type": "1", "personnel": 4, "travel_hours": 2, **more}


class Office:
    def __init__(self, incident, hours_ago=1):
        self.incident, since = incident, times.later(clock.now(), hours=-hours_ago)
        coordinator = {"coordinators": [{"name": "Jo Marsh", "title": "Coordinator", "phone": "555-0101"}]}
        counties = [Draft("county_set", each, {"name": name, **coordinator}) for name, each in COUNTIES.items()]
        log.write(mobilization.directory(incident.practice).log, CHIEF, counties)
        activating.ask(incident, CHIEF, SITUATION | {"asked_at": since, "code_word": "Juniper"})
        activating.decide(incident, CHIEF, "activated", {"decided_by": "Lee Ortiz", "decided_at": since})

    @property
    def now(self):
        return mobilization.of(self.incident)

    def request(self, *lines):
        """Cedar's, approved."""
        asked = {"asked_by": "Jo Marsh", "asked_at": clock.now(), "lines": list(lines or [ENGINES])}
        request = requesting.make(self.incident, CHIEF, COUNTIES["Cedar"], asked)
        requesting.decide(self.incident, CHIEF, request, False, {"lines": asked["lines"]})
        return request

    def offer(self, request, county, *units):
        deadline = {"deadline": times.later(clock.now(), hours=2)}
        inquiry = requesting.inquire(self.incident, CHIEF, request, [COUNTIES[county]], deadline)
        requesting.answer(
            self.incident, CHIEF, inquiry, COUNTIES[county], {"contact": "Jo Marsh", "offers": list(units)}
        )
        return inquiry

    def fill(self, request, *names, line=1, **terms):
        found = requesting.find(self.now, request)
        keys = [
            deploying.offer_key(offer) for offer in found.offers(found.lines[line - 1]) if offer.unit["name"] in names
        ]
        due = times.later(clock.now(), hours=6)
        usual = {"receiving_agency": "Cedar Fire District", "report_at": due, "report_to": "North Staging"}
        return deploying.fill(self.incident, CHIEF, request, line, keys, usual | terms)

    def order(self, name="Engine 12", crew=(), **more):
        """From request to order in one go."""
        offered = unit(name, **more)
        request = self.request(ENGINES | {"kind": offered["kind"], "count": 1})
        self.offer(request, "Alder", offered)
        (number,) = self.fill(request, name)
        if crew:
            rows = [{"name": each, "phone": f"555-01{n:02}"} for n, each in enumerate(crew, 10)]
            crewing.list_crew(self.incident, CHIEF, number, rows)
        return self.now.order(number)
