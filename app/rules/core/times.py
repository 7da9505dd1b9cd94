"""Times are UTC stamps of one fixed width, so that they sort as text in Python, SQL and TypeScript."""

import re
from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from typing import Literal
from zoneinfo import ZoneInfo, available_timezones

Way = Literal["back", "ahead", "either"]

EARLIEST = datetime(2000, 1, 1, tzinfo=UTC)
LATEST = datetime(2200, 1, 1, tzinfo=UTC)
# A time that never comes. It sorts after every stamp.
NEVER = "9"
WATCH_SLACK_MINUTES = 5
_STAMP = re.compile(r"\d{4}-\d\d-\d\dT([01]\d|2[0-3]):\d\d:\d\d\.\d{6}Z", re.ASCII)
_CLOCK = re.compile(r"(\d{1,2})(?:[:.h ]?(\d\d))?\s*(?:([ap])\.?\s*m?\.?|h|hrs?|hours)?")


def stamp(moment: datetime) -> str:
    """Writes a moment as a stamp, such as `2026-07-04T14:30:00.000000Z`."""
    return moment.astimezone(UTC).isoformat(timespec="microseconds").replace("+00:00", "Z")


def instant(text: str) -> datetime:
    """Reads ISO 8601. A time with no offset could be any of 24 instants, so it is refused."""
    try:
        moment = datetime.fromisoformat(text.strip().upper())
        utc = moment.astimezone(UTC) if moment.tzinfo else None
    except (ValueError, OverflowError):
        raise ValueError("is not a date and time in ISO 8601") from None
    if utc is None:
        raise ValueError("has no time zone: end it with Z or an offset")
    return utc


def restamp(text: str) -> str:
    """Returns any ISO 8601 time as a stamp. One that is a stamp already is only checked."""
    moment = instant(text)
    return text if _STAMP.fullmatch(text) else stamp(moment)


def later(text: str, **by: float) -> str:
    """Returns the stamp that is so much later, as in `later(now, hours=2)`. A negative amount goes back."""
    return stamp(instant(text) + timedelta(**by))


def local(text: str, zone: str) -> datetime:
    """Returns a stamp as a datetime in that zone."""
    return instant(text).astimezone(ZoneInfo(zone))


def show(text: str | None, zone: str, pattern: str = "%b %d %H:%M") -> str:
    """Writes a stamp on the incident's 24-hour clock, or nothing for no stamp."""
    return local(text, zone).strftime(pattern) if text else ""


def read_clock(typed: str) -> tuple[int, int]:
    """Reads the hour and minute of `1430`, `14:30`, `930` or `2:30 pm`."""
    match = _CLOCK.fullmatch(typed.strip().lower())
    if match:
        hour, minute, half = int(match[1]), int(match[2] or 0), match[3]
        if half and 1 <= hour <= 12:
            hour %= 12
            if half == "p":
                hour += 12
            half = None
        if not half and hour < 24 and minute < 60:
            return hour, minute
    raise ValueError("should be a time such as 1430 or 2:30 pm")


def from_local(day: date, hour: int, minute: int, zone: str) -> str:
    """Returns the stamp of that day and time on the zone's clock."""
    return stamp(datetime.combine(day, time(hour, minute), ZoneInfo(zone)))


def nearest(hour: int, minute: int, now: str, zone: str, way: Way) -> str:
    """Returns the last time that the clock showed this, or the next if `way` is `ahead`.

    A watch may be a few minutes out.
    """
    today = local(now, zone).date()
    around = [from_local(today + timedelta(days), hour, minute, zone) for days in (-1, 0, 1)]
    if way == "ahead":
        return next(at for at in around if at >= later(now, minutes=-WATCH_SLACK_MINUTES))
    return next(at for at in reversed(around) if at <= later(now, minutes=WATCH_SLACK_MINUTES))


@cache
def zones() -> dict[str, str]:
    """Returns every zone that browsers know too, by its name in lower case."""
    return {name.lower(): name for name in sorted(available_timezones()) if "/" in name or name == "UTC"}


def zone_named(typed: str) -> str:
    """Returns the proper spelling of a typed zone, or raises ValueError."""
    name = zones().get(typed.strip().lower().replace(" ", "_"))
    if name is None:
        raise ValueError(f"“{typed[:60]}” is not a time zone. Use a name such as America/Denver")
    return name


def wall_clock(at: str | None, zone: str) -> datetime | None:
    """Returns the local time to the second with no zone attached, as a spreadsheet holds a time."""
    return local(at, zone).replace(tzinfo=None, microsecond=0) if at else None
