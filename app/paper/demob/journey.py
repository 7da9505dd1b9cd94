"""Where a resource is going and when it gets there, as ICS 221 and the manifest print it."""

from app.paper.kit.pages import CLOCK, DATE, when
from app.rules.core import times
from app.rules.core.record import Step, Tour, last
from app.rules.demob import travel


def destination(tour: Tour) -> str:
    """The same that the home dispatch is told."""
    if onward := last(tour["steps"], "reassigned"):
        return str(onward["data"]["incident_name"])
    return str(travel.itinerary(tour["steps"]).get("destination") or tour["fields"].get("home_unit", ""))


def arrival(steps: list[Step], zone: str) -> str:
    """On the incident's clock, and also on the home's if that is in another zone."""
    due, home = travel.eta(steps), travel.itinerary(steps).get("home_zone", zone)
    if not due or home == zone:
        return when(due, zone)
    same_day = times.show(due, home, DATE) == times.show(due, zone, DATE)
    there = times.show(due, home, f"{CLOCK} %Z" if same_day else f"{DATE} {CLOCK} %Z")
    return f"{when(due, zone)} ({there} there)"
