"""Reads a row's cells as a resource's fields. What cannot be read is kept as an extra field, and doubted."""

import re
from collections import defaultdict
from collections.abc import Callable
from datetime import date, timedelta
from typing import Any

from app.importing import (
    conditions,
    contents,
    dates,
    inference,
    legends,
    name_columns,
    shapes,
    shorthand,
    time_columns,
    words,
)
from app.importing.column import Column
from app.importing.contents import Contents
from app.importing.half_days import HalfDays
from app.importing.headings import DAYS, EXTRA, HAPPENED, LABELS, SKIP, STATUS_COLUMNS, TIMES
from app.importing.layout import Layout
from app.importing.line import ImportLine, brief
from app.importing.row_times import TimeReader
from app.importing.time_columns import IN, OUT
from app.rules.core import times
from app.rules.core.field import WITHHELD
from app.rules.core.record import GONE
from app.rules.core.search import plain
from app.rules.core.short_code import ALPHABET, read_code
from app.rules.resources.ics211_blocks import BY_NAME
from app.rules.resources.resource_kinds import class_of_kind
from app.rules.resources.sign_in import MISSING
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
# A crew and its officer.
_SUM = re.compile(r"(\d\d?) ?\+ ?(\d\d?)")
_LONGEST_ASSIGNMENT = 366
_LONGEST_NAME_WORDS = 5


class RowReader:
    def __init__(
        self,
        layout: Layout,
        columns: list[Column],
        zone: str,
        chosen_order: str,
        now: str,
        listed: Contents | None = None,
    ) -> None:
        self._zone, self._layout, self._now = zone, layout, times.local(now, zone).replace(tzinfo=None)
        self._contents = listed or contents.find(columns)
        self._above: tuple[str, ...] = ()
        self._columns = sorted((each for each in columns if each.target != SKIP), key=lambda each: each.is_spare)
        self._names = {column.target: column.name for column in reversed(columns)}
        self._is_own = "code" in self._names
        self._foot = legends.Foot() if self._is_own else legends.find(layout)
        names = name_columns.side_by_side(columns)
        self._groups = [[column] for column in names] if names[1:] else time_columns.pairs(columns)
        # In a column of ones and noughts, 1 is a tick and not an hour.
        self._timed = {each.place for each in columns if each.target in (IN, OUT) and set(each.samples) - {"0", "1"}}
        self._days = [each for each in columns if each.target in (IN, HAPPENED) and each.mostly(shapes.is_day)]
        self._clocked = {each.target for each in columns if each.target in (IN, OUT) and each.mostly(shapes.is_time)}
        self._standing = [target for target in self._names if target in STATUS_COLUMNS]
        self._headings = {tuple(cell.casefold() for cell in cells) for _, cells in layout.heading_rows}
        self._headings.add(tuple(cell.casefold() for cell in _without_blank_end(layout.headings)))
        self._width = max((len(cells) for _, cells in layout.heading_rows), default=0)
        self._is_ragged = sum(len(cells) > self._width for _, cells in layout.body) * 2 <= len(layout.body)
        table = [cells for number, cells in layout.body if number not in self._foot.key]
        self._is_detailed = sum(_filled(cells) > 1 for cells in table) * 2 > len(table)
        dated = [column.place for column in columns if column.target in (*TIMES, *DAYS)]
        cells = ((number, row[place]) for number, row in layout.body for place in dated if place < len(row))
        self.order = dates.order_of(cells, chosen_order)
        # What was taken for granted of more than one row, for the preview.
        self.remarks: set[str] = set()
        day = shorthand.title_date(layout.above, self.order)
        day = day or shorthand.title_date([(0, (layout.sheet.name,))], self.order)
        self._times = TimeReader(self.order, day, now, self.remarks)
        self._half_days = HalfDays(layout, columns, self._times, self.remarks)
        self._conditions = [] if self._is_own else conditions.columns_in(columns)
        if key := [
            f"row {number} “{brief(' '.join(cells))}”" for number, cells in layout.body if number in self._foot.key
        ]:
            self.remarks.add(f"Left out, as a key to the list: {', '.join(key)}.")

    def read_all(self, row: Row) -> list[ImportLine]:
        """Reads a row once for each name, or for each time in and out, that it has side by side."""
        number, cells = row
        filled = time_columns.filled_in(self._groups, cells)
        if len(self._groups) == 1 or not filled:
            return [self.read(row)]
        lines = []
        for group in filled:
            others = {column.place for each in self._groups for column in each if column not in group}
            lines.append(self.read((number, tuple("" if at in others else cell for at, cell in enumerate(cells)))))
        return lines

    def read(self, row: Row) -> ImportLine:
        line, cells = ImportLine(row[0]), row[1]
        opening = next(filter(None, cells))
        if self._above and not self._is_own and (cells := shorthand.without_dittos(cells, self._above)) is not row[1]:
            self.remarks.add("A ditto mark is read as the value above it.")
        self._above = cells
        if line.number in self._foot.key:
            line.outcome = "left_out"
            return line
        if why := self._why_no_resource(line.number, cells, opening):
            line.leave_out(why)
            return line
        given = self._gather(line, cells)
        errors = " ".join(line.doubts)
        if _FOOTER.match(opening) and not line.code:
            line.fields.clear()
            line.leave_out(f"“{brief(opening)}” is a footer or a remark.")
            return line
        self._doubt_its_shape(line, cells)
        for column in self._days:
            self._times.note_day(column.cell_in(cells))
        self._read_values(line, given, cells)
        inference.settle_name(line, given)
        if line.name:
            contents.settle(line, self._contents, cells, given.get("item", ""))
        inference.complete(line, given)
        for column in self._conditions:
            if cell := column.cell_in(cells):
                conditions.read(line, column, self._spelled_out(cell))
        if not (line.code and line.name) and not any(map(str.isalnum, line.name)):
            line.leave_out(f"it has no name. {errors or f'It begins “{brief(opening)}”.'}")
        return line

    def _spelled_out(self, status: str) -> str:
        """Returns what the list's key says that a status means, unless Muster knows only the status itself."""
        meaning = self._foot.meanings.get(status, status)
        is_known = words.stage(meaning) or conditions.is_of_service(meaning)
        return status if conditions.is_of_service(status) and not is_known else meaning

    def _why_no_resource(self, number: int, cells: tuple[str, ...], opening: str) -> str:
        if tuple(cell.casefold() for cell in cells) in self._headings:
            return "it repeats the headings."
        if number == self._foot.other_headings:
            return "it holds the headings of another table."
        if _filled(cells) == 1 and not self._is_own and self._times.takes_day(opening):
            return "it holds only a date, which is that of the rows below."
        if _filled(cells) == 1 and self._is_detailed and not self._is_own:
            is_sort = opening.isalpha() and opening.lower().endswith("s") and class_of_kind(opening)
            if is_sort or len(opening.split()) > _LONGEST_NAME_WORDS:
                return f"“{brief(opening)}” is a subheading or a remark."
        return ""

    def _doubt_its_shape(self, line: ImportLine, cells: tuple[str, ...]) -> None:
        if self._layout.sheet.separator and self._is_ragged and len(cells) > self._width > 0:
            line.doubt("It has more cells than there are headings, so its values may be in the wrong columns.")
        if 0 < self._foot.other_headings < line.number:
            line.doubt(f"It is under the headings in row {self._foot.other_headings}, and is read by those at the top.")
        if self._is_detailed and _filled(cells) == 1:
            line.note("It has nothing but a name. If it is a subheading, delete it from the list.")
        if not self._is_own and any(MISSING in cell for cell in cells):
            line.doubt("The list has it reported missing. That report is not imported.")

    def _gather(self, line: ImportLine, cells: tuple[str, ...]) -> dict[str, str]:
        filled = [(column, cells[column.place]) for column in self._columns if column.place < len(cells)]
        code = next((read_code(cell) for column, cell in filled if column.target == "code"), "")
        line.code = code if len(code) == 6 and set(code) <= set(ALPHABET) else ""
        parts: dict[str, list[str]] = defaultdict(list)
        for column, cell in filled:
            if cell and is_error(cell):
                _report_error(line, column, cell)
            elif cell and cell != WITHHELD and (line.code or not words.is_blank(cell)):
                is_unwanted = column.is_spare and column.target in parts
                if column.target == EXTRA or is_unwanted or (column.target == "code" and not line.code):
                    line.keep_extra(column.name, cell)
                    continue
                parts[column.target].append(shorthand.as_clock(cell) if column.place in self._timed else cell)
                if column.also:
                    parts[column.also].append(cell)
        return {target: _joined(target, each) for target, each in parts.items()}

    def _read_values(self, line: ImportLine, given: dict[str, str], cells: tuple[str, ...]) -> None:
        zone = times.zones().get(given.get("zone", "").lower(), self._zone)
        if given.get("zone", zone).lower() != zone.lower():
            line.doubt(f"“{brief(given['zone'])}” is not a time zone, so its times are read as {zone}.")
        if "stage" in given:
            given["stage"] = self._spelled_out(given["stage"])
        self._settle_in_and_out(line, given)
        if not line.code:
            self._half_days.settle(line, given, cells, self._now)
        # A check-in comes first, since a bare time of release counts from it.
        for target, cell in sorted(given.items(), key=lambda each: each[0] == OUT):
            if target not in BY_NAME and target not in (*TIMES, *DAYS, "days"):
                continue
            try:
                value = self._value(line, target, cell, zone)
            except ValueError as error:
                line.doubt(f"{LABELS[target]} “{brief(cell)}” {error}. It is kept as an extra field.")
                line.keep_extra(self._names.get(target, LABELS[target]), cell)
                line.has_signed_in |= target == IN and any(map(str.isdigit, cell))
            else:
                line.fields |= {} if value in (None, "") else {target: value}
        line.released_at = line.fields.pop(OUT, "")
        line.has_time_out = not line.code and shapes.is_time(given.get(OUT, ""))
        said = {name: line.fields.pop(name, "") if name in TIMES else given.get(name) for name in self._standing}
        line.status_cells = {name: cell for name, cell in said.items() if cell} or line.status_cells
        self._count_work_days(line)

    def _settle_in_and_out(self, line: ImportLine, given: dict[str, str]) -> None:
        """Reads what stands in for a time in or out: a tick, a date alone, or one time with a word for its way."""
        if HAPPENED in given:
            given[OUT if words.stage(given.get("stage", "")) in GONE else IN] = given.pop(HAPPENED)
        for way, stage in ((OUT, "released"), (IN, "checked in")):
            answer = words.yes_or_no(given.get(way, "?"))
            if answer:
                del given[way]
            if answer == "yes" and OUT not in given:
                given.setdefault("stage", stage)
        if OUT in self._clocked and shapes.is_day(given.get(OUT, "")):
            line.doubt("It has a date out and no time out, so it is taken to be still here.")
            line.keep_extra(self._names[OUT], given.pop(OUT))
        elif IN in self._clocked and self._days and shapes.is_day(given.get(IN, "")):
            line.doubt("It has a date and no time in, so it is taken to have come at 0000. Check that it came.")

    def _value(self, line: ImportLine, target: str, cell: str, zone: str) -> Any:
        if target in (*TIMES, *DAYS):
            return self._times.read(line, target, cell, zone)
        if target == "days":
            if not 0 < (days := words.count(cell)) <= _LONGEST_ASSIGNMENT:
                raise ValueError(f"is not from 1 to {_LONGEST_ASSIGNMENT} days")
            return days
        return _field_value(line, target, cell)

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


def _without_blank_end(cells: list[str]) -> list[str]:
    return cells[: max((place + 1 for place, cell in enumerate(cells) if cell), default=0)]


def _joined(target: str, cells: list[str]) -> str:
    """Makes one value of the cells that mean one thing, such as a date and its time."""
    if target not in TIMES:
        return (" " if target == "name" else "; ").join(cells)
    if len(cells) > 1 and sum(map(shapes.is_date, cells)) > 1:
        cells = [cell for cell in cells if not shapes.is_day(cell)] or cells[:1]
    return " ".join(sorted(cells, key=lambda cell: shorthand.bare_time(cell) is not None))


def _count(line: ImportLine, target: str, cell: str) -> int:
    added = _SUM.fullmatch(cell) if target == "personnel" else None
    if added is None:
        return words.count(cell)
    total = int(added[1]) + int(added[2])
    line.note(f"“{cell}” is read as {total} people.")
    return total


def _field_value(line: ImportLine, target: str, cell: str) -> Any:
    field = BY_NAME[target]
    match field.shape:
        case "count":
            if (number := _count(line, target, cell)) > field.limit:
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
