"""Rest, the journey home, and who is overdue. `pwa/src/rules/travel.ts` is its twin."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from app.rules.core import times
from app.rules.core.names import Hold
from app.rules.core.record import Step, first, last, steps_of
from app.rules.resources import shifts
from app.rules.resources.progress import RELEASES, released_at
from app.rules.resources.timeline import happened

USUAL_RULES: dict[str, Any] = {"rest_hours": 8, "latest_arrival": "22:00", "day_starts": "05:00", "check_in_hours": 2}
# Nobody is called overdue for being this late.
GRACE_HOURS = 0.5


def rules(steps: list[Step]) -> dict[str, Any]:
    """Returns the plan's rules as they were last applied to this resource, or else the usual ones."""
    applied = last(steps, "rules_applied")
    return applied["data"] if applied else USUAL_RULES


def itinerary(steps: list[Step]) -> dict[str, Any]:
    """Returns the planned journey (ICS 221 block 8). Each `travel_planned` entry changes only the fields it names."""
    latest: dict[str, Any] = {}
    for step in steps_of(steps, "travel_planned"):
        latest.update(step["data"])
    return {name: value for name, value in latest.items() if value is not None}


def rested_at(steps: list[Step]) -> str | None:
    """Returns when it will have had its rest after its last shift; None if no shift's end is known."""
    ended = max(itinerary(steps).get("last_shift_end", ""), shifts.last_end(steps) or "")
    return times.later(ended, hours=rules(steps)["rest_hours"]) if ended else None


def arrival(steps: list[Step], leaving: str) -> str | None:
    """Returns when it would be home if it left at that time. A night's stop takes the hours of rest."""
    journey = itinerary(steps)
    if "travel_hours" not in journey:
        return journey.get("eta")
    stop = rules(steps)["rest_hours"] if journey.get("overnight") else 0
    return max(str(journey.get("eta", "")), times.later(leaving, hours=journey["travel_hours"] + stop))


def arrives_late(steps: list[Step], leaving: str) -> bool:
    """Whether it would still be on the road at the limit, or be home in the small hours, by the home's clock."""
    journey = itinerary(steps)
    home = arrival(steps, leaving)
    if home is None or journey.get("overnight"):
        return False
    zone = journey.get("home_zone", "UTC")
    limits = rules(steps)
    # With a fixed arrival, as by air, the journey starts no sooner than it must.
    start = max(leaving, times.later(home, hours=-journey.get("travel_hours", 0)))
    hour, minute = times.read_clock(limits["latest_arrival"])
    limit = times.from_local(times.local(start, zone).date(), hour, minute, zone)
    return bool(home > limit or times.show(home, zone, "%H:%M") < limits["day_starts"])


def earliest_departure(steps: list[Step], now: str, waived: set[Hold]) -> str | None:
    """Returns the first time that meets the rest and arrival rules; None if the journey needs a night's stop."""
    start = now
    if "rest" not in waived:
        start = max(now, rested_at(steps) or now)
    if "arrival" in waived or not arrives_late(steps, start):
        return start
    zone = itinerary(steps).get("home_zone", "UTC")
    hour, minute = times.read_clock(rules(steps)["day_starts"])
    today = times.local(start, zone).date()
    for day in (today, today + timedelta(days=1)):
        morning = times.from_local(day, hour, minute, zone)
        if morning > start and not arrives_late(steps, morning):
            return morning
    return None


def eta(steps: list[Step]) -> str | None:
    """Returns when the resource is expected home, if that can be told.

    It goes by the latest delay or its correction, or else by the actual departure, or else by the planned one.
    """
    if first(steps, "delayed"):
        given = [step for step in steps_of(steps, "delayed", "travel_planned") if step["data"].get("eta")]
        return str(given[-1]["data"]["eta"])
    leaving = released_at(steps) or planned_departure(steps)
    if not leaving:
        return itinerary(steps).get("eta")
    return arrival(steps, leaving) or _arrival_by_order(steps, leaving)


def _arrival_by_order(steps: list[Step], leaving: str) -> str | None:
    """Returns when it would be home by the travel time on its order, for one with no journey planned."""
    order = last(steps, "ordered")
    if order is None or first(steps, "reassigned"):
        return None
    hours = order["data"].get("travel_hours")
    return times.later(leaving, hours=hours) if hours else None


def planned_departure(steps: list[Step]) -> str | None:
    """Returns when its journey is planned to start, or else its planned release."""
    return itinerary(steps).get("departure") or planned_release(steps)


def planned_release(steps: list[Step]) -> str | None:
    """Returns the time of release that was last planned (ICS 221 block 3)."""
    for step in reversed(steps_of(steps, "listed", "checkout_opened")):
        planned: str | None = step["data"].get("planned_release")
        if planned:
            return planned
    return None


def road_alarm(steps: list[Step], now: str) -> str | None:
    """Returns `overdue`, `silent` or None for a resource on the road. It is never stored, so a correction ends it."""
    for alarm, after in road_deadlines(steps):
        if now > after:
            return alarm
    return None


def road_deadlines(steps: list[Step]) -> Iterator[tuple[str, str]]:
    """Yields each alarm with the time after which it sounds, the graver first."""
    heard = last(steps, *RELEASES, "road_check_in", "delayed")
    if not heard or not released_at(steps) or first(steps, "arrived_home"):
        return
    due = eta(steps)
    if due:
        yield "overdue", times.later(due, hours=GRACE_HOURS)
    limits = rules(steps)
    # An incident that plans no travel does not expect calls from the road, and nobody calls from the air.
    travel_is_planned = due or first(steps, "rules_applied")
    if not travel_is_planned or not limits["check_in_hours"] or itinerary(steps).get("method") == "Air":
        return
    quiet_hours = limits["check_in_hours"] + GRACE_HOURS
    if heard["data"].get("for_the_night"):
        quiet_hours += limits["rest_hours"]
    yield "silent", times.later(happened(heard), hours=quiet_hours)
