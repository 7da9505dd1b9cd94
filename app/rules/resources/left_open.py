"""Shifts that nobody scanned out of overnight. `pwa/src/rules/shifts.ts` has the twin of `still_open`."""

from app.rules.core import times
from app.rules.core.record import Step, steps_of
from app.rules.resources.shifts import Shift, ShiftEnds

# A night shift of 12 hours, with its briefings, is shorter than this.
_TOO_LONG_HOURS = 13


def scanned_shifts(steps: list[Step], now: str) -> list[Shift]:
    """Lists the shifts that were started by a scan, and whose end nobody has typed in."""
    found, ends = [], ShiftEnds(steps)
    for step in steps_of(steps, "shift_started"):
        if not ends.typed_for(step["at"]):
            end = ends.of(step["at"])
            found.append(Shift(step["at"], end or max(now, step["at"]), open=end is None))
    return found


def ran_overnight(shift: Shift, zone: str) -> bool:
    """Whether it ran past midnight, and for too long to be a night shift."""
    past_midnight = times.local(shift.start, zone).date() < times.local(shift.end, zone).date()
    return past_midnight and shift.hours >= _TOO_LONG_HOURS


def still_open(steps: list[Step], now: str, zone: str) -> str | None:
    """Returns the start of a shift that was left open overnight and is open now, if there is one."""
    for shift in scanned_shifts(steps, now):
        if shift.open and ran_overnight(shift, zone):
            return shift.start
    return None
