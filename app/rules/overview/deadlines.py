"""What the clock makes worth a look. Each is derived afresh, so a correction ends it."""

from datetime import date, timedelta

from app.rules.core import times
from app.rules.core.record import PRESENT, Resource, WorkLimits
from app.rules.demob.travel import GRACE_HOURS, road_deadlines
from app.rules.resources import board, shifts
from app.rules.resources.board import Placement
from app.rules.resources.headcount import Teams
from app.rules.resources.progress import release_list
from app.rules.resources.timeline import Timelines

_LAST_DAY_WITHIN = timedelta(days=2)


def concern(
    resource: Resource, limits: WorkLimits, now: str, place: Placement | None = None, family: Timelines | None = None
) -> tuple[str, str | None] | None:
    """Returns what is worrying about a resource, if anything, and the time that it is about.

    That is `late` with the time expected, or else `not_back` or the words of a work limit, with no time.
    `place` is where the board has it, and `family` has its timeline. Without those, here and below,
    it is taken to be in no team.
    """
    if is_late(resource, now):
        return "late", resource["fields"]["expected_at"]
    if is_not_back(resource, now, place):
        return "not_back", None
    words = fatigue(resource, limits, now, family)
    return (words, None) if words else None


def steady_until(
    resource: Resource, limits: WorkLimits, now: str, place: Placement | None = None, family: Timelines | None = None
) -> str | None:
    """Returns the time before which the clock alone changes neither its concern nor its alarm. None for never."""
    turns = [_late_after(resource), _back_by(resource, place)]
    turns += [after for _, after in road_deadlines(resource["steps"])]
    since = resource["fields"].get("checked_in_at")
    if resource["stage"] in PRESENT and since:
        turns += shifts.turns(since, _worked(resource, now, family), limits, now)
    return min((turn for turn in turns if now <= turn < times.NEVER), default=None)


def is_late(resource: Resource, now: str) -> bool:
    """Whether it was expected by now and has not come."""
    return _late_after(resource) < now


def is_not_back(resource: Resource, now: str, place: Placement | None = None) -> bool:
    """Whether the time by which it was to be back in service has passed."""
    return _back_by(resource, place) < now


def last_day(resource: Resource) -> str | None:
    """Returns its last work day, unless someone has begun to send it home."""
    staying = resource["stage"] == "checked_in" and release_list(resource["steps"]) is None
    return resource["fields"].get("last_work_day") if staying else None


def is_near(day: str | None, today: date) -> bool:
    """Whether that day is at most two days away, or has passed."""
    return (day or times.NEVER) <= (today + _LAST_DAY_WITHIN).isoformat()


def last_day_is_near(resource: Resource, today: date) -> bool:
    return is_near(last_day(resource), today)


def fatigue(resource: Resource, limits: WorkLimits, now: str, family: Timelines | None = None) -> str | None:
    """Says which limit on work the resource is past, if any."""
    if resource["stage"] not in PRESENT or "checked_in_at" not in resource["fields"]:
        return None
    worked = _worked(resource, now, family)
    if shifts.too_little_rest(worked, limits, now):
        return f"Too little rest for {limits['work_per_rest']}:1 work to rest"
    days = shifts.days_in_a_row(resource["fields"]["checked_in_at"], worked, now)
    return f"On day {days} with no day off" if 0 < limits["most_days"] < days else None


def _worked(resource: Resource, now: str, family: Timelines | None) -> list[shifts.Shift]:
    return (family or Timelines([resource])).shifts(resource, now)


def _late_after(resource: Resource) -> str:
    due = resource["fields"].get("expected_at")
    return times.later(due, hours=GRACE_HOURS) if due and resource["presence"] == "expected" else times.NEVER


def _back_by(resource: Resource, place: Placement | None) -> str:
    if resource["stage"] not in PRESENT:
        return times.NEVER
    place = place or board.placed(Teams([resource]), resource, {})
    return place.back_at or times.NEVER
