"""Rest, the journey home, and who is overdue. `pwa/src/rules/travel.ts` is its twin."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from app.rules.core import times
from app.rules.core.record import Step, first, last, steps_of
from app.rules.resources import shifts
from app.rules.resources.progress import RELEASES, released_at
from app.rules.resources.timeline import happened

USUAL_RULES: dict[str, Any] = {"rest_hours": 8, "latest_arrival": "22:00", "day_starts": "05:00", "check_in_hours": 2}
# Nobody is called overdue for being this late.
GRACE_HOURS = 0.5


def rules(steps: list[Step]) -> dict[str, Any]:
    applied = last(steps, "rules_applied")
    return applied["data"] if applied else USUAL_RULES


def itinerary(steps: list[Step]) -> dict[str, Any]:
    """ICS 221 block 8. Each `travel_planned` entry changes only the fields that it names."""
    merged = {name: value for step in steps_of(steps, "travel_planned") for name, value in step["data"].items()}
    return {name: value for name, value in merged.items() if value is not None}


def rested_at(steps: list[Step]) -> str | None:
    ended = max(itinerary(steps).get("last_shift_end", ""), shifts.last_end(steps) or "")
    return times.later(ended, hours=rules(steps)["rest_hours"]) if ended else None


def arrival(steps: list[Step], leaving: str) -> str | None:
    """When it is home if it leaves then. A night's stop takes the hours of rest."""
    way = itinerary(steps)
    if "travel_hours" not in way:
        return way.get("eta")
    stop = rules(steps)["rest_hours"] if way.get("overnight") else 0
    return max(str(way.get("eta", "")), times.later(leaving, hours=way["travel_hours"] + stop))


def arrives_late(steps: list[Step], leaving: str) -> bool:
    """Still on the road at the limit, or home in the small hours, by the home's clock."""
    way, home = itinerary(steps), arrival(steps, leaving)
    if home is None or way.get("overnight"):
        return False
    zone, limits = way.get("home_zone", "UTC"), rules(steps)
    # With a fixed arrival, as by air, the journey starts no sooner than it must.
    start = max(leaving, times.later(home, hours=-way.get("travel_hours", 0)))
    limit = times.from_local(times.local(start, zone).date(), *times.read_clock(limits["latest_arrival"]), zone)
    return bool(home > limit or times.show(home, zone, "%H:%M") < limits["day_starts"])


def earliest_departure(steps: list[Step], now: str, waived: set[str]) -> str | None:
    """The first time that meets the rest and arrival rules; None if the journey needs a night's stop."""
    start = max(now, ("rest" not in waived and rested_at(steps)) or now)
    if "arrival" in waived or not arrives_late(steps, start):
        return start
    zone, morning = itinerary(steps).get("home_zone", "UTC"), times.read_clock(rules(steps)["day_starts"])
    today = times.local(start, zone).date()
    mornings = (times.from_local(today + timedelta(days), *morning, zone) for days in (0, 1))
    return next((at for at in mornings if at > start and not arrives_late(steps, at)), None)


def eta(steps: list[Step]) -> str | None:
    """From the latest delay or its correction, or else from the actual departure, or else from the planned one."""
    given = [step for step in steps_of(steps, "delayed", "travel_planned") if step["data"].get("eta")]
    if first(steps, "delayed"):
        return str(given[-1]["data"]["eta"])
    leaving = released_at(steps) or planned_departure(steps)
    return (arrival(steps, leaving) or _as_it_came(steps, leaving)) if leaving else itinerary(steps).get("eta")


def _as_it_came(steps: list[Step], leaving: str) -> str | None:
    """With no journey planned, one that was ordered is as far from home as its order says."""
    order = None if first(steps, "reassigned") else last(steps, "ordered")
    hours = order["data"].get("travel_hours") if order else None
    return times.later(leaving, hours=hours) if hours else None


def planned_departure(steps: list[Step]) -> str | None:
    return itinerary(steps).get("departure") or planned_release(steps)


def planned_release(steps: list[Step]) -> str | None:
    """ICS 221 block 3."""
    given = (step["data"].get("planned_release") for step in steps_of(steps, "listed", "checkout_opened")[::-1])
    return next(filter(None, given), None)


def road_alarm(steps: list[Step], now: str) -> str | None:
    """`overdue` or `silent`, for a resource on the road. It is derived each time, so a correction ends it."""
    return next((alarm for alarm, after in road_deadlines(steps) if now > after), None)


def road_deadlines(steps: list[Step]) -> Iterator[tuple[str, str]]:
    """Each alarm and the time after which it sounds, the graver first."""
    heard = last(steps, *RELEASES, "road_check_in", "delayed")
    if not heard or not released_at(steps) or first(steps, "arrived_home"):
        return
    way, due, limits = itinerary(steps), eta(steps), rules(steps)
    if due:
        yield "overdue", times.later(due, hours=GRACE_HOURS)
    # An incident that plans no travel does not expect calls from the road, and nobody calls from the air.
    expected = (due or first(steps, "rules_applied")) and limits["check_in_hours"] and way.get("method") != "Air"
    quiet = limits["check_in_hours"] + GRACE_HOURS + (limits["rest_hours"] if heard["data"].get("for_the_night") else 0)
    if expected:
        yield "silent", times.later(happened(heard), hours=quiet)
