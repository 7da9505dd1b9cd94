"""Where a resource is going and when it gets there, as ICS 221 and the manifest print it."""

from app.paper.kit.pages import CLOCK, DATE, when
from app.rules.core import times
from app.rules.core.record import Step, Tour, last, steps_of
from app.rules.demob import travel

# A form sends nothing for a box that was left unticked. So once any of these is given, an absent answer is a No.
_PLANNED_BY = ("travel_hours", "departure", "eta", "destination", "method")


def _is_planned(tour: Tour) -> bool:
    return not travel.itinerary(tour["steps"]).keys().isdisjoint(_PLANNED_BY)


def stops_overnight(convoy: list[Tour]) -> bool | None:
    """Whether the first of these stops for a night, by its own journey or else by the next one's. None if unknown."""
    for tour in convoy:
        if any(step["data"].get("for_the_night") for step in steps_of(tour["steps"], "road_check_in")):
            return True
        way = travel.itinerary(tour["steps"])
        if "overnight" in way or _is_planned(tour):
            return bool(way.get("overnight"))
    return None


def has_manifest(tour: Tour) -> bool | None:
    """Whether it travels with a manifest; None if unknown, as it is for one that came with one and has not said."""
    way = travel.itinerary(tour["steps"])
    if "manifest" in way:
        return bool(way["manifest"])
    if "manifest_number" in way:
        return True
    return False if _is_planned(tour) and not tour["fields"].get("manifest") else None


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
