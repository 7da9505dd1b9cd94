"""What to tell the home dispatch. The phone fills in the same lines."""

from app.rules.core import times
from app.rules.core.record import Resource, last, name_of
from app.rules.demob import teamwork, travel
from app.rules.resources.headcount import Teams
from app.rules.resources.progress import released_at

# A line whose value is not known is left out.
LINES = (
    ("name", "Resource: {}"),
    ("incident", "Released from: {}"),
    ("order", "Order: {}"),
    ("members", "With: {}"),
    ("left", "Left: {}"),
    ("leaving", "Expected to leave: {}"),
    ("method", "Traveling by: {}"),
    ("destination", "Going to: {}"),
    ("overnight", "Stops overnight: {}"),
    ("eta", "Expected to arrive: {}"),
    ("contact", "Contact on the road: {}"),
)
_TIME = "%b %d %H:%M %Z"


def message(teams: Teams, resource: Resource, incident_name: str, zone: str) -> str:
    """Writes the message for a resource's home dispatch. Times are on the home's clock, and name their zone."""
    steps, fields = resource["steps"], resource["fields"]
    journey = travel.itinerary(steps)
    zone = journey.get("home_zone", zone)
    members = [name_of(member) for member in teamwork.travelers(teams, resource) if member is not resource]
    values = {
        "name": name_of(resource),
        "incident": incident_name,
        "order": fields.get("order_number"),
        "members": ", ".join(members),
        "method": journey.get("method"),
        "destination": journey.get("destination") or fields.get("home_unit"),
        "overnight": "yes" if journey.get("overnight") else "",
        "eta": times.show(travel.eta(steps), zone, _TIME),
        "contact": teamwork.leader_contact(teams, resource)[1],
    }
    released = released_at(steps)
    if released:
        values["left"] = times.show(released, zone, _TIME)
    else:
        values["leaving"] = times.show(travel.planned_departure(steps), zone, _TIME)
    reassigned = last(steps, "reassigned")
    if reassigned:
        values["destination"] = reassigned["data"]["incident_name"]
    return "\n".join(line.format(values[name]) for name, line in LINES if values.get(name))
