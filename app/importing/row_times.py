"""Reads a row's dates and times, and supplies the day or the year that a hand-kept list leaves out."""

from contextlib import suppress
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from app.importing import dates, shapes, shorthand
from app.importing.headings import DAYS, HAPPENED, LABELS, TIMES
from app.importing.line import ImportLine, brief
from app.rules.core import times

_LONGEST_NIGHT = timedelta(hours=16)
_HALF_A_YEAR = timedelta(days=183)


class TimeReader:
    def __init__(self, order: dates.Order, title_date: date | None, now: str, remarks: set[str]) -> None:
        self._order, self._title_date, self._now, self._remarks = order, title_date, now, remarks
        # The day that a row above gave, for rows that give only a time.
        self._day_above: date | None = None
        self._cell_above = ""

    def takes_day(self, cell: str) -> bool:
        """Dates the rows that follow by a row that holds only this cell. Returns whether it is a day."""
        day = cell.partition(":")[2].strip() or cell
        if not (shapes.is_day(day) and shapes.is_date(day)):
            return False
        self.note_day(day)
        return True

    def read(self, line: ImportLine, target: str, cell: str, zone: str) -> str:
        """Returns a day in ISO form, or a stamp. Raises ValueError, with the cause, for a cell that is neither."""
        clock = shorthand.bare_time(cell) if target in TIMES else None
        if clock and target == "released_at" and "checked_in_at" in line.fields:
            moment = _time_out(line, cell, clock, zone)
        elif clock:
            moment = self._dated(line, target, clock, zone)
        else:
            moment = self._with_its_date(line, target, cell, zone)
            if target == "released_at" and _is_next_morning(line, cell, moment, zone):
                line.doubt(f"Its time out, “{brief(cell)}”, is before its time in. It is read as the next day.")
                moment += timedelta(days=1)
        if target in DAYS:
            return moment.date().isoformat()
        stamp = times.stamp(moment if moment.tzinfo else moment.replace(tzinfo=ZoneInfo(zone)))
        if not str(times.EARLIEST.year) <= stamp < str(times.LATEST.year):
            raise ValueError(f"is no {LABELS[target].lower()} from {times.EARLIEST.year} on")
        return stamp

    def note_day(self, cell: str) -> None:
        """Remembers the day in a column of dates, which a sheet may fill only when the day changes."""
        if cell != self._cell_above and shapes.is_date(cell):
            self._cell_above = cell
            self._day_above = shorthand.title_date([(0, (cell,))], self._order)

    def day_of(self, cell: str) -> date | None:
        """Returns the day that a time is on, if the list says."""
        moment = self._moment_in(cell)
        return moment.date() if moment else self._day_above or self._title_date

    def clock_of(self, cell: str) -> time | None:
        """Returns the time of day in a cell, if it has one."""
        moment = self._moment_in(cell) if shapes.has_clock(cell) else None
        return moment.time() if moment else shorthand.bare_time(cell)

    def _moment_in(self, cell: str) -> datetime | None:
        year = self._title_date.year if self._title_date else int(self._now[:4])
        with suppress(ValueError):
            return dates.read(shorthand.with_year(cell, year), self._order)
        return None

    def _with_its_date(self, line: ImportLine, target: str, cell: str, zone: str) -> datetime:
        today = times.local(self._now, zone).date()
        year = (self._title_date or today).year
        whole = shorthand.with_year(cell, year)
        moment = dates.read(whole, self._order)
        if whole != cell:
            if not self._title_date and moment.date() > today + _HALF_A_YEAR:
                moment = dates.read(shorthand.with_year(cell, year - 1), self._order)
            line.doubt(f"{LABELS[target]} “{brief(cell)}” has no year. It is read as {_day_words(moment)}.")
        if unsure := dates.doubt(cell, self._order):
            line.doubt(f"{LABELS[target]} “{brief(cell)}” {unsure}. It is read as {moment:%B} {moment.day}.")
        return moment

    def _dated(self, line: ImportLine, target: str, clock: time, zone: str) -> datetime:
        """Gives a day to a time that has none of its own."""
        if self._day_above and target in ("checked_in_at", "released_at", HAPPENED):
            self._remarks.add("A time with no date is on the last day that is given above it.")
            return datetime.combine(self._day_above, clock)
        if day := self._title_date:
            self._remarks.add(f"Times with no date are on {_day_words(day)}, as the title says.")
            return datetime.combine(day, clock)
        earliest = times.later(self._now, hours=-12 if target == "expected_at" else -24)
        moment = shorthand.first_from(times.local(earliest, zone).replace(tzinfo=None), clock)
        line.doubt(f"{LABELS[target]} {clock:%H%M} has no date. It is read as {moment:%B} {moment.day}.")
        return moment


def _time_out(line: ImportLine, cell: str, clock: time, zone: str) -> datetime:
    """Dates a bare time out by the row's time in."""
    came = times.local(line.fields["checked_in_at"], zone).replace(tzinfo=None)
    moment = shorthand.first_from(came, clock.replace(tzinfo=None))
    if moment.date() == came.date():
        return moment
    if moment - came > _LONGEST_NIGHT:
        line.doubt(f"Its time out, “{cell}”, is before its time in. It is read as the next day.")
    return moment


def _is_next_morning(line: ImportLine, cell: str, left: datetime, zone: str) -> bool:
    """Whether a time out bears the date of the evening on which the stay began."""
    if line.code or left.tzinfo or "checked_in_at" not in line.fields or not shapes.has_clock(cell):
        return False
    came = times.local(line.fields["checked_in_at"], zone).replace(tzinfo=None)
    return left.date() == came.date() and left < came and left + timedelta(days=1) - came <= _LONGEST_NIGHT


def _day_words(day: date) -> str:
    return f"{day:%B} {day.day}, {day.year}"
