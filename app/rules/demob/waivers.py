"""The arrival and the shift that a waiver was given for. `pwa/src/rules/demob/waivers.ts` is its twin.

A waiver says what its author saw, in `home_at`, `leaves_at` and `worked_until`.
One that does not goes by the steps before it.
"""

from typing import NamedTuple

from app.rules.core import times
from app.rules.core.names import Hold
from app.rules.core.record import Step, first
from app.rules.demob import travel
from app.rules.resources.presence import DEPARTURES, happened

# The time that it may take to finish the paperwork and get on the road.
SLACK_HOURS = 1


class Limit(NamedTuple):
    """How far a waiver of the arrival reaches."""

    # None if the arrival is not known.
    home_by: str | None
    # Only where the length of the journey is not known, so that leaving late would not move the arrival.
    leave_by: str | None


def facts(steps: list[Step], holds: list[Hold], now: str) -> dict[str, str]:
    """Returns the data by which a waiver of these holds, given now, says what it is for."""
    found = {}
    if "arrival" in holds:
        leaving = _departure(steps, holds, now)
        found["home_at"] = travel.arrival(steps, leaving)
        if travel.hours_on_the_way(steps) is None:
            found["leaves_at"] = leaving
    if "rest" in holds:
        found["worked_until"] = travel.worked_until(steps, now)
    return {name: at for name, at in found.items() if at}


def is_outrun(steps: list[Step], holds: list[Hold], shown_at: str, now: str) -> bool:
    """Whether a waiver, as a form showed it at that time, no longer reaches what it would be for now."""
    shown = facts(steps, holds, shown_at)
    for name, at in facts(steps, holds, now).items():
        if name not in shown or at > times.later(shown[name], hours=SLACK_HOURS):
            return True
    return False


def last_work(waiver: Step, before: list[Step]) -> str | None:
    """Returns the end of the work after which rest was waived, if that was known."""
    return waiver["data"].get("worked_until") or travel.worked_until(before, waiver["at"])


def arrival_limit(waiver: Step, before: list[Step]) -> Limit:
    data = waiver["data"]
    return limit_for(before, data["holds"], waiver["at"], data.get("home_at"), data.get("leaves_at"))


def limit_for(
    steps: list[Step], holds: list[Hold], at: str, home_at: str | None = None, leaves_at: str | None = None
) -> Limit:
    """Returns how far a waiver of these holds reaches if it is given at that time."""
    leaving = leaves_at or _departure(steps, holds, at)
    home = home_at or travel.arrival(steps, leaving)
    home_by = times.later(home, hours=SLACK_HOURS) if home else None
    if travel.hours_on_the_way(steps) is None:
        return Limit(home_by, times.later(leaving, hours=SLACK_HOURS))
    return Limit(home_by, None)


def _departure(steps: list[Step], holds: list[Hold], at: str) -> str:
    """Returns the departure that a waiver is about: a late one planned for that day, or else the first possible."""
    left = first(steps, *DEPARTURES)
    if left:
        return happened(left)
    planned = travel.planned_departure(steps) or at
    is_today = at < planned < travel.next_morning(steps, at)
    if is_today and (travel.arrives_late(steps, planned) or travel.arrival(steps, planned) is None):
        return planned
    if travel.arrives_late(steps, at):
        return at
    free = travel.worked_until(steps, at) if "rest" in holds else travel.rested_at(steps)
    if free and free > at and travel.arrives_late(steps, free):
        return free
    return at
