"""Tells morning from afternoon for a time such as `1:00`, by its heading and by the times before it."""

import re
from collections import defaultdict
from contextlib import suppress
from datetime import date, datetime, time
from typing import NamedTuple

from app.importing import dates, shorthand
from app.importing.column import Column
from app.importing.headings import LABELS, TIMES
from app.importing.layout import Layout
from app.importing.line import ImportLine
from app.importing.register import key
from app.importing.row_times import TimeReader
from app.importing.time_columns import IN, OUT

# A time with no AM, PM or zone, alone or after a date. `2026` in `Aug 1 2026` is told apart by `_written`.
_UNMARKED = re.compile(r"(?P<day>.*[ T])?(?P<hour>\d\d?)(?P<colon>:?)(?P<minute>[0-5]\d)(?::\d\d)?")
_STAMP = re.compile(r"\d{4}-\d\d-\d\d[ T]\d\d:")
_AM = re.compile(r"\b(a\.?m|morning)\b", re.IGNORECASE)
_PM = re.compile(r"\b(p\.?m|afternoon|evening)\b", re.IGNORECASE)
_NOON = 12
# Few come or go from 0100 to this hour, so such a time is more likely in the afternoon.
_LAST_SMALL_HOUR = 4
# Up to this hour, a time is as likely in either half of the day.
_LAST_EARLY_HOUR = 6


class Written(NamedTuple):
    """A time that does not say which half of the day it is in."""

    clock: time
    # What stands before it in its cell, such as a date.
    day: str
    text: str
    # It is written as on a 24-hour clock: `0100`, or less surely `01:00`, as a workbook gives every time.
    is_military: bool
    is_padded: bool

    @property
    def other_half(self) -> time:
        return self.clock.replace(hour=(self.clock.hour + _NOON) % 24)


class HalfDays:
    def __init__(self, layout: Layout, columns: list[Column], reader: TimeReader, remarks: set[str]) -> None:
        self._reader, self._remarks = reader, remarks
        self._columns = [column for column in columns if column.target in TIMES]
        cells = (shorthand.as_clock(column.cell_in(row)) for _, row in layout.body for column in self._columns)
        self._has_late_hours = any(found and found.clock.hour > _NOON for found in map(_written, cells))
        # The times that each resource has had so far on each day.
        self._so_far: dict[tuple[str, date | None], list[time]] = defaultdict(list)

    def settle(self, line: ImportLine, given: dict[str, str], cells: tuple[str, ...], now: datetime) -> None:
        """Rewrites each such time in `given` by the 24-hour clock, and doubts the row where that is a guess."""
        who = key("name", " ".join(given.get(part, "") for part in ("name", "first_name", "last_name", "agency")))
        came, came_on = None, None
        for target in (IN, OUT, "expected_at", "departed_at"):
            if target not in given:
                continue
            day = self._reader.day_of(given[target])
            is_same_stay = target == OUT and (day == came_on or bool(shorthand.bare_time(given[OUT])))
            so_far = self._so_far[who, came_on if came and is_same_stay else day] if target in (IN, OUT) else []
            written = _written(given[target])
            sources = [each for each in self._columns if each.target == target and each.cell_in(cells)]
            is_stamp = any(_STAMP.match(column.cell_in(cells)) for column in sources)
            half = _half_in(" ".join(column.heading for column in sources))
            if written and 0 < written.clock.hour <= _NOON and (half or not is_stamp):
                if came and is_same_stay:
                    clock = self._time_out(line, written, half, came)
                elif half:
                    clock = self._by_heading(line, target, written, half)
                else:
                    is_to_come = target == IN and day is not None and datetime.combine(day, written.other_half) > now
                    clock = self._by_order(line, target, written, so_far, is_to_come)
                if clock != written.clock:
                    given[target] = f"{written.day}{clock:%H:%M}"
            settled = self._reader.clock_of(given[target])
            if settled:
                so_far.append(settled)
            if target == IN:
                came, came_on = settled, day

    def _by_heading(self, line: ImportLine, target: str, written: Written, half: str) -> time:
        hour = written.clock.hour
        if half == "am":
            if hour == _NOON and target != OUT:
                _doubt(line, target, written, written.clock)
            return written.clock
        if hour == _NOON:
            return written.clock
        # One who is back early from lunch writes 11:30 under `PM In`.
        if self._has_late_hours or hour == _NOON - 1:
            _doubt(line, target, written, written.other_half)
        self._remarks.add("A time under a heading that says PM is read as after noon.")
        return written.other_half

    def _by_order(self, line: ImportLine, target: str, written: Written, so_far: list[time], is_to_come: bool) -> time:
        """Reads a time by the resource's earlier ones on that day, or else by its hour."""
        clock, afternoon = written.clock, written.other_half
        if written.is_military or clock.hour == _NOON or (written.is_padded and self._has_late_hours):
            return clock
        if clock in so_far and clock.hour > _LAST_EARLY_HOUR:
            return clock
        if so_far and clock < so_far[-1] <= afternoon:
            if self._has_late_hours or written.is_padded or clock.hour > _LAST_EARLY_HOUR:
                likelier = afternoon if clock.hour <= _LAST_EARLY_HOUR else clock
                return _doubt(line, target, written, likelier)
            self._remarks.add("A time such as 1:00 that follows one such as 12:00 is read as after noon.")
            return afternoon
        if clock.hour <= _LAST_SMALL_HOUR:
            is_night = written.is_padded or self._has_late_hours or is_to_come
            return _doubt(line, target, written, clock if is_night else afternoon)
        if not (written.is_padded or self._has_late_hours):
            if clock.hour <= _LAST_EARLY_HOUR:
                return _doubt(line, target, written, clock)
            self._remarks.add(
                "A time from 7:00 to 11:59 with no AM or PM is read as morning, if nothing shows otherwise."
            )
        return clock

    def _time_out(self, line: ImportLine, written: Written, half: str, came: time) -> time:
        """Reads a time out by the row's time in."""
        clock, other = written.clock, written.other_half
        is_other_sooner = _minutes_from(came, other) < _minutes_from(came, clock) and other != came
        if clock == came and not (written.is_military or written.is_padded):
            return _doubt(line, OUT, written, other)
        if half == "pm" and clock.hour < _NOON and other > came:
            return self._by_heading(line, OUT, written, half)
        if not is_other_sooner or written.is_military or (half == "am" and came.hour >= _NOON):
            return clock
        if written.is_padded and (self._has_late_hours or (came.hour < _NOON and clock.hour > _LAST_EARLY_HOUR)):
            return clock
        if came.hour > _NOON and self._has_late_hours:
            return _doubt(line, OUT, written, clock)
        # A time in that is known to be after noon leaves no doubt. `9:00` to `5:00` may be a night.
        is_sure = _NOON <= came.hour <= _NOON + _LAST_SMALL_HOUR and not (self._has_late_hours or written.is_padded)
        return other if is_sure else _doubt(line, OUT, written, other)


def _written(cell: str) -> Written | None:
    found = _UNMARKED.fullmatch(cell)
    if found is None:
        return None
    with suppress(ValueError):
        clock, day = time(int(found["hour"]), int(found["minute"])), found["day"] or ""
        if day and not found["colon"]:
            dates.read(shorthand.with_year(day.strip(), 2000), dates.EITHER_ORDER)
        is_military = not found["colon"] and len(found["hour"]) == 2
        return Written(clock, day, found[0].removeprefix(day), is_military, found["hour"].startswith("0"))
    return None


def _half_in(heading: str) -> str:
    """Returns `am` or `pm` if the heading names just one of them."""
    spaced = re.sub(r"_|(?<=[a-z])(?=[A-Z])|(?<=M)(?=[IO])", " ", heading)
    halves = [half for half, named in (("am", _AM), ("pm", _PM)) if named.search(spaced)]
    return halves[0] if len(halves) == 1 else ""


def _minutes_from(start: time, end: time) -> int:
    return ((end.hour - start.hour) * 60 + end.minute - start.minute) % (24 * 60)


def _doubt(line: ImportLine, target: str, written: Written, taken: time) -> time:
    """Doubts the row, and returns the time that is taken."""
    label = {IN: "Its time in", OUT: "Its time out"}.get(target, LABELS[target])
    line.doubt(f"{label}, “{written.text}”, may be AM or PM. It is read as {taken:%H%M}.")
    return taken
