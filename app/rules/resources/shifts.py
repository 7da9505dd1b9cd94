"""Shifts, from scans or typed in, and the work and rest that they add up to."""

from bisect import bisect_left
from dataclasses import dataclass
from itertools import pairwise

from app.rules.core import times
from app.rules.core.names import KindName
from app.rules.core.record import Step, WorkLimits, last, steps_of
from app.rules.resources.presence import DEPARTURES, happened
from app.rules.resources.self_reports import without_unconfirmed_outs

_ENDS: tuple[KindName, ...] = ("shift_ended", "went_off_site", *DEPARTURES)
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


class ShiftEnds:
    """Says when the scanned shifts among these steps ended."""

    def __init__(self, steps: list[Step]) -> None:
        self._scans = sorted(happened(step) for step in steps_of(steps, *_ENDS))
        # Each as its end and its start, in order of ending.
        self._typed = sorted((step["data"]["end"], step["data"]["start"]) for step in steps_of(steps, "shift_worked"))

    def of(self, start: str) -> str | None:
        """Returns when the one that began then ended: at the next scan out, or with a typed one that stands for it."""
        following = bisect_left(self._scans, start)
        ends = self._scans[following : following + 1]
        if typed := self.typed_for(start):
            ends.append(typed)
        return min(ends, default=None)

    def typed_for(self, start: str) -> str | None:
        """Returns the first end of a typed shift that stands for a scanned one: one that began about when it did."""
        not_over = self._typed[bisect_left(self._typed, (start, "")) :]
        if not not_over:
            return None
        soon_after = times.later(start, hours=1)
        return next((end for end, began in not_over if began <= soon_after), None)


def with_teams_work(steps: list[Step]) -> list[Step]:
    """Returns the steps, with each of the server's notes of work with a team as the step that it stands for."""
    return [_as_its_own(step) if step["kind"] == "worked_with_team" else step for step in steps]


def _as_its_own(note: Step) -> Step:
    if note["data"]["work"] == "assigned":
        return {**note, "kind": "status_changed", "data": {"status": "assigned"}}
    return {**note, "kind": note["data"]["work"]}


def on_shift(steps: list[Step]) -> bool:
    """Whether these steps leave a shift open. Whether a member works with its team is for the timeline to say."""
    steps = with_teams_work(steps)
    started = last(steps, "shift_started")
    return started is not None and ShiftEnds(steps).of(started["at"]) is None


def may_be_on_shift(steps: list[Step]) -> bool:
    """Whether it is on shift, or has only its own word at a poster that it went out."""
    return on_shift(without_unconfirmed_outs(steps))


def last_end(steps: list[Step]) -> str | None:
    """Returns when its last shift ended, if one has. The first scan out after a shift starts ends it too.

    Rest runs from then, so an Out at a poster counts only once it is confirmed.
    """
    steps = with_teams_work(without_unconfirmed_outs(steps))
    ends: list[str] = [step["data"].get("end", step["at"]) for step in steps_of(steps, "shift_ended", "shift_worked")]
    started = last(steps, "shift_started")
    if started:
        outs = [happened(step) for step in steps_of(steps, "went_off_site")]
        outs_since = [out for out in outs if out > started["at"]]
        if outs_since:
            ends.append(min(outs_since))
    return max(ends, default=None)


def shifts(steps: list[Step], now: str) -> list[Shift]:
    """Lists its shifts in order. Those that overlap are one, so that no hour is counted twice."""
    typed = [step["data"] for step in steps if step["kind"] == "shift_worked"]
    found = [Shift(data["start"], data["end"]) for data in typed if data["start"] < data["end"]]
    ends = ShiftEnds(steps)
    for step in steps_of(steps, "shift_started"):
        start = step["at"]
        end = ends.of(start)
        found.append(Shift(start, end or max(now, start), open=end is None))
    joined: list[Shift] = []
    for shift in sorted(found, key=lambda each: each.start):
        if joined and shift.start <= joined[-1].end:
            before = joined.pop()
            shift = Shift(before.start, max(before.end, shift.end), before.open or shift.open)
        joined.append(shift)
    return joined


def too_little_rest(worked: list[Shift], limits: WorkLimits, now: str) -> bool:
    """Whether it went back to work too soon, or worked more in the last 24 hours than the ratio allows."""
    ratio = limits["work_per_rest"]
    if not worked or not ratio:
        return False
    for before, after in pairwise(worked):
        if after.open and before.hours >= 8 and hours_between(before.end, after.start) < before.hours / ratio:
            return True
    return _hours_to_spare(worked, ratio, now) < 0


def days_in_a_row(checked_in_at: str, worked: list[Shift], now: str) -> int:
    """Counts the days since check-in, or since the last gap of a whole day between recorded shifts."""
    return int(hours_between(_run_start(checked_in_at, worked, now), now) // _DAY_HOURS) + 1


def turns(checked_in_at: str, worked: list[Shift], limits: WorkLimits, now: str) -> list[str]:
    """Lists the times at which `too_little_rest` or `days_in_a_row` may next change."""
    start = _run_start(checked_in_at, worked, now)
    found = [times.later(start, days=days_in_a_row(checked_in_at, worked, now))]
    found += [times.later(shift.start, days=-1) for shift in worked]
    found += [times.later(shift.end, days=1) for shift in worked]
    if worked and limits["work_per_rest"]:
        # The hours of the last day change by at most one an hour. At the very limit, look again each minute.
        hours_from_the_limit = abs(_hours_to_spare(worked, limits["work_per_rest"], now))
        found.append(times.later(now, hours=max(hours_from_the_limit, 1 / 60)))
    return found


def _hours_to_spare(worked: list[Shift], ratio: float, now: str) -> float:
    """Returns how many more of the last 24 hours it could have worked; negative if it is past the limit."""
    since = times.later(now, hours=-_DAY_HOURS)
    today = sum(hours_between(max(shift.start, since), shift.end) for shift in worked if shift.end > since)
    return _DAY_HOURS * ratio / (ratio + 1) - today


def _run_start(checked_in_at: str, worked: list[Shift], now: str) -> str:
    """Returns when its present run of days began: at check-in, or at the end of its last whole day off."""
    start = checked_in_at
    for before, after in pairwise([*worked, Shift(now, now)]):
        if hours_between(before.end, after.start) >= _DAY_HOURS:
            start = max(start, after.start)
    return start
