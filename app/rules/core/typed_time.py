"""What a typed time is taken to mean, and what is doubtful about it. `pwa/src/rules/typed-time.ts` is its twin."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import NamedTuple

from app.rules.core import times
from app.rules.core.field import OUT_OF_RANGE, Field

# Just after midnight, a time of the evening can only mean yesterday's.
_LAST_NIGHT_HOURS = 3
# Late in the evening, a time of the small hours that could lie either way means the coming ones.
_COMING_NIGHT_HOURS = 6


class Typed(NamedTuple):
    """A time as it stands in a form. The day may be blank."""

    clock: str = ""
    day: str = ""
    # The clock was retyped, and the day is still the one that the form opened with.
    kept: bool = False


class Visit(NamedTuple):
    """When a resource that a form is about checked in and left, as far as that is known."""

    name: str
    came: str | None
    left: str | None


@dataclass(frozen=True)
class Reading:
    at: str
    # Its day was chosen by the present time: neither typed, nor taken from the other end of its span.
    guessed: bool = False
    # The time of the field that it comes after, or before.
    start: str | None = None
    end: str | None = None
    # Its day was left over from the stored time, and the new clock may be meant for another.
    left_over: bool = False
    # It ends a span and has no date, and was taken as the day after the start.
    rolled_over: bool = False


def read(field: Field, typed: Mapping[str, Typed], now: str, zone: str) -> Reading | None:
    """Reads one of a form's times, or gives None for a blank. A mistake raises a ValueError that follows the label."""
    own = typed.get(field.name, Typed())
    if not (own.clock.strip() or own.day):
        return None
    timing = field.timing
    other = _if_readable(typed.get(timing.after or timing.before), zone)
    reading = _beside(field, own, other, now, zone)
    if own.kept:
        undated = _beside(field, Typed(own.clock), other, now, zone)
        is_of_a_past_day = _day(reading.at, zone) < _day(now, zone)
        reading = replace(reading, left_over=is_of_a_past_day or undated.at != reading.at)
        if _is_too_late(field, reading, now):
            # Nobody chose that date, so a past event is the last such time.
            reading = undated
    if _is_too_late(field, reading, now):
        raise ValueError(f"is in the future: {day_and_clock(reading.at, now, zone)}. Check the date")
    if field.required and reading.start and reading.at <= reading.start:
        raise ValueError(f"is not later than {timing.other}: it must end after it starts")
    return reading


def _is_too_late(field: Field, reading: Reading, now: str) -> bool:
    return field.direction == "back" and reading.at > times.later(now, minutes=times.WATCH_SLACK_MINUTES)


def _beside(field: Field, own: Typed, other: Typed | None, now: str, zone: str) -> Reading:
    """Reads a time beside the other end of its span, if it has one."""
    if other is None:
        return Reading(_alone(field, own, now, zone), guessed=not own.day)
    if field.timing.after:
        start, end = _span(field, other, own, now, zone)
        return Reading(end, start=start, rolled_over=not own.day and _day(end, zone) > _day(start, zone))
    start, end = _span(field, own, other, now, zone)
    return Reading(start, guessed=not (own.day or other.day), end=end)


def _if_readable(typed: Typed | None, zone: str) -> Typed | None:
    """Returns the other end of a span, unless it is blank or has a mistake, which its own field reports."""
    if typed is None:
        return None
    try:
        times.read_clock(typed.clock)
        if typed.day:
            _dated(typed, zone)
    except ValueError:
        return None
    return typed


def _span(field: Field, start: Typed, end: Typed, now: str, zone: str) -> tuple[str, str]:
    """Reads both ends of a span. An end with no date is read from the start, and a start with none from a dated end."""
    if end.day and not start.day and field.direction == "back":
        ends = _dated(end, zone)
        return max(at for at in _around(start, ends, zone) if at < ends), ends
    starts = _alone(field, start, now, zone)
    if end.day or not field.timing.after:
        return starts, _alone(field, end, now, zone)
    return starts, min(at for at in _around(end, starts, zone) if at > starts)


def _around(typed: Typed, near: str, zone: str) -> list[str]:
    """Lists that time of day on the day of `near`, and on the days before and after."""
    hour, minute = times.read_clock(typed.clock)
    day = times.local(near, zone).date()
    return [times.from_local(day + timedelta(days), hour, minute, zone) for days in (-1, 0, 1)]


def _dated(typed: Typed, zone: str) -> str:
    hour, minute = times.read_clock(typed.clock)
    try:
        day = date.fromisoformat(typed.day)
    except ValueError:
        raise ValueError("needs a date such as 2026-07-04") from None
    if not times.EARLIEST.year <= day.year < times.LATEST.year:
        raise ValueError(OUT_OF_RANGE)
    return times.from_local(day, hour, minute, zone)


def _alone(field: Field, typed: Typed, now: str, zone: str) -> str:
    """Reads a time by its own date, or else by the present."""
    if typed.day:
        return _dated(typed, zone)
    hour, minute = times.read_clock(typed.clock)
    last = times.nearest(hour, minute, now, zone, "back")
    coming = times.nearest(hour, minute, now, zone, "ahead")
    if field.direction != "either":
        return last if field.direction == "back" else coming
    is_soon = _day(coming, zone) == _day(now, zone) or _hours(now, coming) <= _COMING_NIGHT_HOURS
    return coming if is_soon and _hours(now, coming) < _hours(last, now) else last


def understood(field: Field, reading: Reading, now: str, zone: str) -> str:
    """Says what was understood, such as `Wed 23 Dec 06:00, 30 h ago`, and on a second line the length of its span."""
    hours = _hours(now, reading.at)
    if abs(hours) < 1 / 60:
        distance = "now"
    elif hours < 0:
        distance = f"{_roughly(-hours)} ago"
    else:
        distance = f"in {_roughly(hours)}"
    words = f"{day_and_clock(reading.at, now, zone)}, {distance}"
    if reading.start and reading.start < reading.at:
        return f"{words}\n{_length(_hours(reading.start, reading.at))} after {field.timing.other}"
    return words


def day_and_clock(at: str, now: str, zone: str) -> str:
    """Writes a time as `Tue 22 Dec 22:00`, with the year unless it is this one."""
    moment = times.local(at, zone)
    year = "" if moment.year == times.local(now, zone).year else f" {moment.year}"
    return f"{moment:%a} {moment.day} {moment:%b}{year} {moment:%H:%M}"


def doubts(field: Field, reading: Reading, visits: Iterable[Visit], now: str, zone: str) -> list[str]:
    """Lists what is implausible about a reading, a sentence each. None of them changes from minute to minute."""
    found = [_about_the_guess(field, reading, now, zone), _about_the_span(field, reading)]
    known = [visit for visit in visits if visit.came]
    if field.timing.outside_visit_hours is not None and known:
        found.append(_about_the_visits(field.timing.outside_visit_hours, reading, known))
    elif reading.at < times.later(now, days=-field.timing.usual_days):
        found.append(f"That is more than {field.timing.usual_days} days ago.")
    if reading.at > times.later(now, days=field.timing.usual_days):
        found.append(f"That is more than {field.timing.usual_days} days from now.")
    if field.direction == "ahead" and reading.at < times.later(now, minutes=-times.WATCH_SLACK_MINUTES):
        found.append("That has already passed.")
    return [doubt for doubt in found if doubt]


def _about_the_guess(field: Field, reading: Reading, now: str, zone: str) -> str:
    if reading.left_over:
        return "Only the time was changed, and not the date."
    if not reading.guessed:
        return ""
    today = _day(now, zone)
    if _hours(now, reading.at) > field.undated_hours:
        if _day(reading.at, zone) > today:
            return "With no date, it was taken as tomorrow."
        if field.direction == "either":
            return "With no date, it was taken as later today."
    ran_into_today = reading.end and _day(reading.end, zone) == today
    if _day(reading.at, zone) < today and _hours(reading.at, now) > _LAST_NIGHT_HOURS and not ran_into_today:
        return "With no date, it was taken as yesterday."
    return ""


def _about_the_span(field: Field, reading: Reading) -> str:
    timing = field.timing
    if reading.start and reading.at < reading.start:
        return f"That is before {timing.other}."
    if reading.start and _hours(reading.start, reading.at) > timing.longest_hours:
        return f"That is {_length(_hours(reading.start, reading.at))} after {timing.other}."
    if reading.start and reading.rolled_over and _hours(reading.start, reading.at) > timing.overnight_hours:
        length = _length(_hours(reading.start, reading.at))
        return f"With no date, it was taken as the next day, {length} after {timing.other}."
    # A span that must have both its ends is refused at its end, if they are the wrong way round.
    if reading.end and reading.at > reading.end and not field.required:
        return f"That is after {timing.other}."
    return ""


def _about_the_visits(slack_hours: int, reading: Reading, visits: list[Visit]) -> str:
    for name, came, left in visits:
        # One question is enough for a span: its start answers for being early, and its end for being late.
        if came and not reading.start and _hours(reading.at, came) > slack_hours:
            return f"That is {_roughly(_hours(reading.at, came))} before {name} checked in."
        if left and not reading.end and _hours(left, reading.at) > slack_hours:
            return f"That is {_roughly(_hours(left, reading.at))} after {name} left."
    return ""


def question(field: Field, reading: Reading, found: list[str], now: str, zone: str) -> str:
    """Words the doubts as one question. A yes is to these very words, so it covers no other reading."""
    return f"“{field.label}” would be {day_and_clock(reading.at, now, zone)}. {' '.join(found)} Is that right?"


def other_days(field: Field, reading: Reading, now: str, zone: str) -> list[tuple[str, str]]:
    """Lists the days around today that the clock could be meant for instead, each as a date and the answer to offer."""
    clock, offered = times.local(reading.at, zone), []
    around = _around(Typed(f"{clock:%H:%M}"), now, zone)
    for name, at in zip(("yesterday", "today", "tomorrow"), around, strict=True):
        if _day(at, zone) != clock.date() and _could_be(field, reading, at, now, zone):
            offered.append((_day(at, zone).isoformat(), f"No, {name}: {day_and_clock(at, now, zone)}"))
    return offered


def _could_be(field: Field, reading: Reading, at: str, now: str, zone: str) -> bool:
    if reading.start and not 0 < _hours(reading.start, at) <= field.timing.longest_hours:
        return False
    if field.direction == "back":
        return at <= now
    if field.direction == "ahead":
        return at >= now
    return _day(at, zone) <= _day(now, zone) or _hours(now, at) <= _COMING_NIGHT_HOURS


def _day(at: str, zone: str) -> date:
    return times.local(at, zone).date()


def _hours(start: str, end: str) -> float:
    return (times.instant(end) - times.instant(start)).total_seconds() / 3600


def _length(hours: float) -> str:
    """Writes a length to the minute, such as `8 h` or `7 h 30 min`."""
    whole, minutes = divmod(int(hours * 60 + 0.5), 60)
    if not whole:
        return f"{minutes} min"
    return f"{whole} h {minutes} min" if minutes else f"{whole} h"


def _roughly(hours: float) -> str:
    """Writes a length in its largest unit, such as `20 min`, `8 h` or `2 days`."""
    if hours < 2:
        return _length(hours)
    return f"{int(hours + 0.5)} h" if hours < 36 else f"{int(hours / 24 + 0.5)} days"
