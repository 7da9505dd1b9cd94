"""Reads a row's cells as a resource's fields. What cannot be read is kept as an extra field, and doubted."""

import re
from collections import defaultdict
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from app.importing import dates, inference, shorthand, words
from app.importing.columns import Column
from app.importing.headings import DAYS, EXTRA, LABELS, SKIP, STATUS_COLUMNS, TIMES
from app.importing.layout import Layout
from app.importing.line import ImportLine, brief
from app.rules.core import times
from app.rules.core.field import WITHHELD
from app.rules.core.search import plain
from app.rules.core.short_code import ALPHABET, read_code
from app.rules.resources.ics211_blocks import BY_NAME
from app.sheets.grid import NO_RESULT, Row, is_error

_FOOTER = re.compile(
    r"(\d+\.\s*)?((prepared|approved|printed|generated|exported|updated) (by|on|at)\b|page \d+( of \d+)?$"
    r"|(grand |sub-?)?totals?\b\W*(\d|$|personnel|people|resources)"
    r"|end of (list|report)|(notes?|source):|ics 211\b|# )",
    re.IGNORECASE,
)
_TIDIED: dict[str, Callable[[str], str]] = {
    "type": words.type_number,
    "order_number": words.order_number,
    "qualifications": words.listed,
    "state": lambda cell: cell.upper() if len(cell) == 2 else cell,
}
_LONGEST_ASSIGNMENT = 366


class RowReader:
    def __init__(self, layout: Layout, columns: list[Column], zone: str, chosen_order: str, now: str) -> None:
        self._zone, self._layout, self._now = zone, layout, now
        self._above: tuple[str, ...] = ()
        self._columns = [column for column in columns if column.target != SKIP]
        self._names = {column.target: column.name for column in reversed(columns)}
        self._is_own = "code" in self._names
        self._standing = [target for target in self._names if target in STATUS_COLUMNS]
        self._headings = {tuple(cell.casefold() for cell in cells) for _, cells in layout.heading_rows}
        self._width = max((len(cells) for _, cells in layout.heading_rows), default=0)
        self._is_ragged = sum(len(cells) > self._width for _, cells in layout.body) * 2 <= len(layout.body)
        self._is_detailed = sum(_filled(cells) > 1 for _, cells in layout.body) * 2 > len(layout.body)
        dated = [column.place for column in columns if column.target in (*TIMES, *DAYS)]
        cells = ((number, row[place]) for number, row in layout.body for place in dated if place < len(row))
        self.order = dates.order_of(cells, chosen_order)
        self._title_date = shorthand.title_date(layout.above, self.order)
        # What was taken for granted of more than one row, for the preview.
        self.remarks: set[str] = set()

    def read(self, row: Row) -> ImportLine:
        line, cells = ImportLine(row[0]), row[1]
        opening = next(filter(None, cells))
        if self._above and not self._is_own and (cells := shorthand.without_dittos(cells, self._above)) is not row[1]:
            self.remarks.add("A ditto mark is read as the value above it.")
        self._above = cells
        if tuple(cell.casefold() for cell in cells) in self._headings:
            line.leave_out("it repeats the headings.")
            return line
        given = self._gather(line, cells)
        errors = " ".join(line.doubts)
        if _FOOTER.match(opening) and not line.code:
            line.fields.clear()
            line.leave_out(f"“{brief(opening)}” is a footer or a remark.")
            return line
        if self._layout.sheet.separator and self._is_ragged and len(cells) > self._width > 0:
            line.doubt("It has more cells than there are headings, so its values may be in the wrong columns.")
        if self._is_detailed and _filled(cells) == 1:
            line.note("It has nothing but a name. If it is a subheading, delete it from the list.")
        self._read_values(line, given)
        inference.complete(line, given)
        if not (line.code and line.name) and not any(map(str.isalnum, line.name)):
            line.leave_out(f"it has no name. {errors or f'It begins “{brief(opening)}”.'}")
        return line

    def _gather(self, line: ImportLine, cells: tuple[str, ...]) -> dict[str, str]:
        filled = [(column, cells[column.place]) for column in self._columns if column.place < len(cells)]
        code = next((read_code(cell) for column, cell in filled if column.target == "code"), "")
        line.code = code if len(code) == 6 and set(code) <= set(ALPHABET) else ""
        parts = defaultdict(list)
        for column, cell in filled:
            if cell and is_error(cell):
                _report_error(line, column, cell)
            elif cell and cell != WITHHELD and (line.code or not words.is_blank(cell)):
                if column.target == EXTRA or (column.target == "code" and not line.code):
                    line.keep_extra(column.name, cell)
                else:
                    parts[column.target].append(cell)
        return {target: (" " if target in (*TIMES, "name") else "; ").join(each) for target, each in parts.items()}

    def _read_values(self, line: ImportLine, given: dict[str, str]) -> None:
        zone = times.zones().get(given.get("zone", "").lower(), self._zone)
        if given.get("zone", zone).lower() != zone.lower():
            line.doubt(f"“{brief(given['zone'])}” is not a time zone, so its times are read as {zone}.")
        # A check-in comes first, since a bare time of release counts from it.
        for target, cell in sorted(given.items(), key=lambda each: each[0] == "released_at"):
            if target not in BY_NAME and target not in (*TIMES, *DAYS, "days"):
                continue
            try:
                value = self._value(line, target, cell, zone)
            except ValueError as error:
                line.doubt(f"{LABELS[target]} “{brief(cell)}” {error}. It is kept as an extra field.")
                line.keep_extra(self._names[target], cell)
            else:
                line.fields |= {} if value in (None, "") else {target: value}
        line.released_at = line.fields.pop("released_at", "")
        said = {name: line.fields.pop(name, "") if name in TIMES else given.get(name) for name in self._standing}
        line.status_cells = {name: cell for name, cell in said.items() if cell} or line.status_cells
        self._count_work_days(line)

    def _value(self, line: ImportLine, target: str, cell: str, zone: str) -> Any:
        if target in (*TIMES, *DAYS):
            clock = shorthand.bare_time(cell) if target in TIMES else None
            moment = self._dated(line, target, clock, zone) if clock else dates.read(cell, self.order)
            if unsure := dates.doubt(cell, self.order):
                line.doubt(f"{LABELS[target]} “{brief(cell)}” {unsure}. It is read as {moment:%B} {moment.day}.")
            if target in DAYS:
                return moment.date().isoformat()
            return _storable(target, times.stamp(moment if moment.tzinfo else moment.replace(tzinfo=ZoneInfo(zone))))
        if target == "days":
            if not 0 < (days := words.count(cell)) <= _LONGEST_ASSIGNMENT:
                raise ValueError(f"is not from 1 to {_LONGEST_ASSIGNMENT} days")
            return days
        return _field_value(line, target, cell)

    def _dated(self, line: ImportLine, target: str, clock: time, zone: str) -> datetime:
        """A time with no date of its own."""
        if target == "released_at" and (arrived := line.fields.get("checked_in_at")):
            return shorthand.first_from(times.local(arrived, zone).replace(tzinfo=None), clock)
        if day := self._title_date:
            self.remarks.add(f"Times with no date are on {day:%B} {day.day}, {day.year}, as the title says.")
            return datetime.combine(day, clock)
        earliest = times.later(self._now, hours=-12 if target == "expected_at" else -24)
        moment = shorthand.first_from(times.local(earliest, zone).replace(tzinfo=None), clock)
        line.doubt(f"{LABELS[target]} {clock:%H%M} has no date. It is read as {moment:%B} {moment.day}.")
        return moment

    def _count_work_days(self, line: ImportLine) -> None:
        """The first work day is one of the days."""
        first, days = line.fields.pop("first_work_day", None), line.fields.pop("days", None)
        if first and days and int(first[:4]) < times.LATEST.year - 2:
            line.fields.setdefault("last_work_day", (date.fromisoformat(first) + timedelta(days - 1)).isoformat())
        for target, value in (("first_work_day", first), ("days", days)):
            if value:
                line.keep_extra(LABELS[target], str(value))


def _report_error(line: ImportLine, column: Column, cell: str) -> None:
    what = "a formula that was never worked out" if cell == NO_RESULT else f"the error {cell}"
    tell = line.note if column.target == EXTRA else line.doubt
    tell(f"{column.name} (cell {column.letter}{line.number}) holds {what}, and is read as empty.")


def _filled(cells: tuple[str, ...]) -> int:
    return len(cells) - cells.count("")


def _storable(target: str, stamp: str) -> str:
    if not str(times.EARLIEST.year) <= stamp < str(times.LATEST.year):
        raise ValueError(f"is no {LABELS[target].lower()} from {times.EARLIEST.year} on")
    return stamp


def _field_value(line: ImportLine, target: str, cell: str) -> Any:
    field = BY_NAME[target]
    match field.shape:
        case "count":
            if (number := words.count(cell)) > field.limit:
                raise ValueError(f"is more than {field.limit:,}")
            return number
        case "yes_no":
            if not (answer := words.yes_or_no(cell)):
                raise ValueError("is neither yes nor no")
            return answer == "yes"
        case "choice":
            choices = {plain(label): value for value, label in field.choices}
            if (choice := words.formation(cell) if target == "formation" else choices.get(plain(cell))) is None:
                raise ValueError("is none of " + ", ".join(label for _, label in field.choices))
            return choice
        case "id":
            return cell
    if not line.code:
        cell = " ".join(cell.split()) if field.shape == "text" and ("  " in cell or "\n" in cell) else cell
        cell = _TIDIED[target](cell) if target in _TIDIED else cell
    if len(cell) > field.limit:
        line.doubt(f"{field.label} is cut to its first {field.limit:,} characters.")
    return cell[: field.limit].strip()
