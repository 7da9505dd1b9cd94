"""Shifts, from scans or typed in, and the work and rest that they add up to."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from app.rules.core import times
from app.rules.core.record import Step, last
from app.rules.resources.timeline import DEPARTURES, happened

_ENDS = ("shift_ended", "went_off_site", *DEPARTURES)
_DAY_HOURS = 24


@dataclass(frozen=True)
class Shift:
    start: str
    end: str
    # It has not been ended, and runs to now.
    open: bool = False

    @property
    def hours(self) -> float:
        return hours_between(self.start, self.end)


def hours_between(start: str, end: str) -> float:
    return (times.instant(end) - times.instant(start)).total_seconds() / 3600


def _end_of(steps: list[Step], start: str) -> str | None:
    """A scanned shift ends at the next scan out, or with a typed shift that began about when it did."""
    typed = (step["data"] for step in steps if step["kind"] == "shift_worked")
    ends = [data["end"] for data in typed if data["start"] <= times.later(start, hours=1)]
    ends += [happened(step) for step in steps if step["kind"] in _ENDS]
    return min((end for end in ends if end >= start), default=None)


def on_shift(steps: list[Step]) -> bool:
    started = last(steps, "shift_started")
    return started is not None and _end_of(steps, started["at"]) is None


def last_end(steps: list[Step]) -> str | None:
    ends = [step["data"].get("end", step["at"]) for step in steps if step["kind"] in ("shift_ended", "shift_worked")]
    started = last(steps, "shift_started")
    outs = [happened(step) for step in steps if step["kind"] == "went_off_site"]
    ends += sorted(out for out in outs if started and out > started["at"])[:1]
    return max(ends, default=None)


def shifts(steps: list[Step], now: str) -> list[Shift]:
    """In order. Those that overlap are one, so that no hour is counted twice."""
    typed = [step["data"] for step in steps if step["kind"] == "shift_worked"]
    found = [Shift(data["start"], data["end"]) for data in typed if data["start"] < data["end"]]
    for start in (step["at"] for step in steps if step["kind"] == "shift_started"):
        end = _end_of(steps, start)
        found.append(Shift(start, end or max(now, start), open=end is None))
    joined: list[Shift] = []
    for shift in sorted(found, key=lambda each: each.start):
        if joined and shift.start <= joined[-1].end:
            before = joined.pop()
            shift = Shift(before.start, max(before.end, shift.end), before.open or shift.open)
        joined.append(shift)
    return joined


def too_little_rest(worked: list[Shift], limits: dict[str, Any], now: str) -> bool:
    """In the last 24 hours it worked more than the ratio allows, or it went back to work too soon."""
    ratio = limits["work_per_rest"]
    if not worked or not ratio:
        return False
    long_and_short = any(
        after.open and before.hours >= 8 and hours_between(before.end, after.start) < before.hours / ratio
        for before, after in pairwise(worked)
    )
    return long_and_short or _hours_to_spare(worked, ratio, now) < 0


def days_in_a_row(checked_in_at: str, worked: list[Shift], now: str) -> int:
    """Since check-in, or since the last gap of a whole day between recorded shifts."""
    return int(hours_between(_run_start(checked_in_at, worked, now), now) // _DAY_HOURS) + 1


def turns(checked_in_at: str, worked: list[Shift], limits: dict[str, Any], now: str) -> list[str]:
    """Times before which neither `too_little_rest` nor `days_in_a_row` can change."""
    start, days = _run_start(checked_in_at, worked, now), days_in_a_row(checked_in_at, worked, now)
    found = [times.later(start, days=days), *(times.later(shift.start, days=-1) for shift in worked)]
    found += [times.later(shift.end, days=1) for shift in worked]
    if worked and limits["work_per_rest"]:
        # The hours of the last day change by at most one an hour. At the very limit, look again each minute.
        found.append(times.later(now, hours=max(abs(_hours_to_spare(worked, limits["work_per_rest"], now)), 1 / 60)))
    return found


def _hours_to_spare(worked: list[Shift], ratio: int, now: str) -> float:
    since = times.later(now, hours=-_DAY_HOURS)
    today = sum(hours_between(max(shift.start, since), shift.end) for shift in worked if shift.end > since)
    return _DAY_HOURS * ratio / (ratio + 1) - today


def _run_start(checked_in_at: str, worked: list[Shift], now: str) -> str:
    breaks = [b.start for a, b in pairwise([*worked, Shift(now, now)]) if hours_between(a.end, b.start) >= _DAY_HOURS]
    return max([checked_in_at, *breaks])
