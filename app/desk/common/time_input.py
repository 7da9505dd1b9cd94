"""The desk's input for a time: a clock and a date, and how they are read."""

from datetime import date
from typing import Any

import wtforms

from app.desk.common import context
from app.rules.core import times
from app.rules.core.field import Field
from app.store import clock

# A time with no date that would be older than this is more likely a slip for today.
_SURELY_YESTERDAY_HOURS = 21


class TimeField(wtforms.Field):
    """A clock typed any usual way, then a date that may be left out."""

    data: Any

    def process_formdata(self, valuelist: list[Any]) -> None:
        self.data = [*valuelist, "", ""][:2]


def time_as_typed(at: str | None) -> list[str]:
    """Returns a stamp as the clock and the date that the input shows."""
    return [times.show(at, context.incident().zone, pattern) for pattern in ("%H:%M", "%Y-%m-%d")]


def read_time(field: Field, typed_clock: str, typed_day: str) -> str | None:
    if not (typed_clock.strip() or typed_day):
        return None
    hour, minute = times.read_clock(typed_clock)
    zone, now = context.incident().zone, clock.now()
    if not typed_day:
        at = times.nearest(hour, minute, now, zone, field.direction)
        if at < times.later(now, hours=-_SURELY_YESTERDAY_HOURS):
            raise ValueError("is in the future. For yesterday, give the date")
        if at > times.later(now, hours=field.undated_hours):
            raise ValueError(f"would be {times.show(at, zone)}. If that is right, give the date")
        return at
    try:
        at = times.from_local(date.fromisoformat(typed_day), hour, minute, zone)
    except (ValueError, OverflowError):
        raise ValueError("needs a date such as 2026-07-04") from None
    if field.direction == "back" and at > times.later(now, minutes=times.WATCH_SLACK_MINUTES):
        raise ValueError("is in the future")
    return at
