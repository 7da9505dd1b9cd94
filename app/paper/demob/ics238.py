"""ICS 238-CG, the Demobilization Tracking Table. Columns that do not fit across the page follow in parts."""

from datetime import date, datetime
from math import ceil

from reportlab.lib.pagesizes import landscape, legal

from app.paper.common.signing import prepared_by
from app.paper.kit.marks import Box
from app.paper.kit.pages import CLOCK, DATE, Side, Stationery, print_forms, when
from app.paper.kit.preparer import Preparer
from app.paper.kit.rows import Row, Stack, band, block, column_headings, title
from app.paper.kit.text import CENTRE, LEFT, Piece, Text
from app.rules.demob.road import CALM_STATES
from app.rules.demob.tracking_table import ADDED, Table, Value
from app.store.incidents import Incident

_WIDTHS = {"name": 80, "contact": 58, "lodging": 58, "personnel": 40, "excess": 30, "travel_hours": 32}
_WIDTHS["road_state"] = 48
_WIDTHS |= dict.fromkeys(("agency", "leader", "home_unit", "assignment", "qualifications"), 54)
_USUAL_WIDTH, _ADDED_WIDTH, _LINE_WIDTH = 44, 54, 22
# Up to this total the columns are narrowed to fit. It is every block, the present state and ETA, and two added columns.
_WIDEST = 1120
_ADDED_IN_A_PART = 12
# Longer text would run down a narrow column for pages, so it goes under its line.
_LONGEST, _MOST_LINES = 80, 4
_BLANK_LINES = 12
_COUNTING = "Block 8: a team’s or a vehicle’s line counts only those who have no line of their own."


def render(incident: Incident, table: Table, preparer: Preparer) -> bytes:
    stationery = Stationery("DEMOBILIZATION TRACKING TABLE (ICS 238-CG)", landscape(legal), incident, preparer)
    parts = _parts(list(table.columns))
    captions = [
        f"Part {n} of {len(parts)}. A resource has the same line number in each." for n in range(1, len(parts) + 1)
    ]
    sides = [
        _side(stationery, table, keys, c if len(parts) > 1 else "") for keys, c in zip(parts, captions, strict=True)
    ]
    return print_forms(stationery, [sides])


def _width(key: str) -> int:
    return _ADDED_WIDTH if key.startswith(ADDED) else _WIDTHS.get(key, _USUAL_WIDTH)


def _parts(keys: list[str]) -> list[list[str]]:
    """The form's own blocks stay together, and each later part names the resource again."""
    if sum(map(_width, keys)) <= _WIDEST:
        return [keys]
    own, added = ([key for key in keys if key.startswith(ADDED) == wanted] for wanted in (False, True))
    size = ceil(len(added) / ceil(len(added) / _ADDED_IN_A_PART))
    named = ["name"] if "name" in own else []
    later = [[*named, *added[start : start + size]] for start in range(0, len(added), size)]
    return later if own == named else [own, *later]


def _side(stationery: Stationery, table: Table, keys: list[str], caption: str) -> Side:
    page_number = Text("1", 10)
    cells = [
        block("1. Incident Name:", stationery.incident.name, stationery.incident.number),
        block("2. Date/Time Prepared:", when(stationery.preparer.at, stationery.incident.zone)),
        Stack(title("3. Page:"), page_number),
    ]
    head = [Row(cells, (64, 22, 14)), *([band(caption)] if caption else [])]
    foot = Stack(*_notes(table, keys), prepared_by(stationery, "ICS 238-CG"))
    if not keys:
        return Side(
            Stack(*head), [Row([Text("Every column is hidden.", 10)], least=40, middle=True)], foot, page_number
        )
    widths = [_LINE_WIDTH, *map(_width, keys)]
    # A few columns grow to fill the page, but the line number need not grow with them.
    widths[0] = max(1, round(_LINE_WIDTH * sum(widths) / stationery.width))
    head.append(column_headings(["Line", *(table.columns[key] for key in keys)], widths, 6.8))
    return Side(Stack(*head), _body(table, keys, widths), foot, page_number)


def _notes(table: Table, keys: list[str]) -> list[Row]:
    notes = [Text(f"Filtered. {'. '.join(table.filters)}.", 7.5, bold=True, tallest=48)] if table.filters else []
    notes += [Text(_COUNTING, 7)] if "personnel" in keys else []
    return [Row([Stack(*notes)])] if notes else []


def _body(table: Table, keys: list[str], widths: list[int]) -> list[Row]:
    rows = []
    for number, (_, values) in enumerate(table.rows, 1):
        long = [f"{table.columns[key]}: {values[key]}" for key in keys if _is_long(values.get(key))]
        cells = [
            Text(str(number), 7, align=CENTRE),
            *(_cell(values.get(key), _is_stressed(key, values.get(key))) for key in keys),
        ]
        rows.append(Row(cells, widths, padding=(2.5, 2), keep_with_next=bool(long)))
        if long:
            below = [Stack(), Stack(*(Text(text, 7) for text in long))]
            rows.append(Row(below, (widths[0], sum(widths[1:])), padding=(2.5, 2)))
    return rows or [Row([Stack() for _ in widths], widths, least=30) for _ in range(_BLANK_LINES)]


def _is_stressed(key: str, value: Value) -> bool:
    return key == "name" or (key == "road_state" and value not in CALM_STATES)


def _is_long(value: Value) -> bool:
    return isinstance(value, str) and (len(value) > _LONGEST or len(value.splitlines()) > _MOST_LINES)


def _cell(value: Value, bold: bool) -> Piece:
    if isinstance(value, bool):
        return Box(value)
    align = CENTRE if isinstance(value, int | float) else LEFT
    return Text("See below" if _is_long(value) else _words(value), 7, bold=bold, align=align, whole_words_to=5.5)


def _words(value: Value) -> str:
    if isinstance(value, date):
        return value.strftime(f"{DATE} {CLOCK}" if isinstance(value, datetime) else DATE)
    return "" if value is None else str(value)
