"""What people leave out of a list that is kept by hand: a value that repeats, and the date that a time is on."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from app.importing import dates
from app.sheets.grid import Row

_DITTOS = frozenset({'"', "''", "”", "〃", "ditto", "same as above"})
_DATED = re.compile(
    r"\d{4}[/.-]\d\d?[/.-]\d\d?|\d\d?[/.-]\d\d?[/.-]\d{2,4}|(\d\d? )?[A-Za-z]{3,9}\.?( \d\d?)?,? 20\d\d"
)
_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d)? ?([ap]\.?m?\.?)?|\d{3,4}( ?h(rs)?)?|\d\d? ?[ap]\.?m?\.?", re.IGNORECASE)
_LOOSE_CLOCK = re.compile(r"([01]?\d|2[0-3])(?:[.h]([0-5]\d))?( ?[ap]\.?m?\.?)?", re.IGNORECASE)
_PART_OF_A_DAY = re.compile(r"0[.,](\d|\d{3,}|25|75)")
_NAMED_TIMES = {"noon": "12:00", "midnight": "00:00", "2400": "00:00", "24:00": "00:00"}
_YEARLESS = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]* )?"
    r"(\d\d?/\d\d?|\d\d?[ -][a-z]{3,9}|[a-z]{3,9}\.? \d\d?(?:st|nd|rd|th)?)(?=$|,? \d\d?:\d\d|,? [01]\d{3}$)",
    re.IGNORECASE,
)


def without_dittos(cells: tuple[str, ...], above: tuple[str, ...]) -> tuple[str, ...]:
    """`cells` itself if it has none."""
    if _DITTOS.isdisjoint(map(str.lower, cells)):
        return cells
    above += ("",) * len(cells)
    return tuple(over if cell.lower() in _DITTOS else cell for cell, over in zip(cells, above, strict=False))


def title_date(titles: Iterable[Row], order: dates.Order) -> date | None:
    """The day that a sign-in sheet is for, if the rows above its headings name just one."""
    days = set()
    for found in (found for _, cells in titles for cell in cells for found in _DATED.finditer(cell)):
        with suppress(ValueError):
            days.add(dates.read(found[0], order).date())
    return days.pop() if len(days) == 1 else None


def with_year(cell: str, year: int) -> str:
    """Adds a year to a date such as `8/1` or `Aug 1 08:00`. Any other cell is returned as it is."""
    found = _YEARLESS.match(cell)
    if found is None or bare_time(cell):
        return cell
    return f"{found[1]}{'/' if '/' in found[1] else ' '}{year}{cell[found.end() :]}"


@lru_cache(maxsize=4096)
def as_clock(cell: str) -> str:
    """Respells a time such as `8`, `8.30`, `noon` or a spreadsheet's 0.5. Any other cell is returned as it is."""
    if _PART_OF_A_DAY.fullmatch(cell):
        hours, minutes = divmod(round(float(cell.replace(",", ".")) * 1440) % 1440, 60)
        return f"{hours:02}:{minutes:02}"
    if found := _LOOSE_CLOCK.fullmatch(cell):
        return f"{found[1]}:{found[2] or '00'}{found[3] or ''}"
    return _NAMED_TIMES.get(cell.lower(), cell)


@lru_cache(maxsize=4096)
def bare_time(cell: str) -> time | None:
    with suppress(ValueError):
        return dates.read_clock(cell.lower()) if _CLOCK.fullmatch(cell) else None
    return None


def first_from(start: datetime, clock: time) -> datetime:
    """Both are on the local clock. One who signs in at 2200 and out at 0600 leaves the next day."""
    moment = datetime.combine(start.date(), clock)
    return moment if moment >= start else moment + timedelta(days=1)
