"""Reads dates and times however they are spelled, and decides whether a list puts the day or the month first."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from functools import lru_cache
from typing import NamedTuple

from app.rules.core import times

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?P<m>{'|'.join(_MONTHS)})[a-z]*\.?"
_DAY, _YEAR = r"(?P<d>\d\d?)(?:st|nd|rd|th)?", r"(?P<y>20\d\d|19\d\d|\d\d)(?![\d:])"
_EITHER_WAY = re.compile(rf"(?P<a>\d\d?)(?P<mark>[/.-]) ?(?P<b>\d\d?)[/.-] ?{_YEAR}\.?")
_SPELLINGS = (
    re.compile(r"(?P<y>\d{4})[/.年-] ?(?P<m>\d\d?)[/.月-] ?(?P<d>\d\d?)日?"),
    _EITHER_WAY,
    re.compile(rf"{_DAY}[ ./-]*(?:of )?{_MONTH}[ ,/-]*{_YEAR}"),
    re.compile(rf"{_MONTH}[ /-]*{_DAY}[ ,/-]+{_YEAR}"),
    re.compile(rf"(?P<y>\d{{4}})[ /-]{_MONTH}[ /-]{_DAY}"),
    re.compile(r"(?P<y>20\d\d)(?P<m>\d\d)(?P<d>\d\d)"),
)
_WEEKDAY = re.compile(r"\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b[.,]*")
_OFFSET = re.compile(r"(?<=[\dm ]) ?(?:z|utc|gmt|(?:utc|gmt)?([+-])(\d\d):?(\d\d)?|([ecmp])([sd])t)$")
_SECONDS = re.compile(r"(?<=\d:\d\d):\d\d(?:[.,]\d+)?|(?<=^\d{4})\d\d$")
_HOURS_WEST = {"e": 5, "c": 6, "m": 7, "p": 8}
# A spreadsheet's date, where its cell has lost its format: days since this one.
_SERIAL, _DAY_ZERO = re.compile(r"[3-7]\d{4}([.,]\d+)?"), date(1899, 12, 30)
_NO_DATE = "is not a date with its year, such as 8/3/2026 or 3 Aug 2026"


class Order(NamedTuple):
    day_first: bool
    # For the preview. It is empty if no date could be read two ways.
    words: str
    # The list holds dates of both orders, so none that could be either is sure.
    mixed: bool = False


# For telling whether a cell is a date at all, before the list's order is known.
EITHER_ORDER = Order(day_first=False, words="", mixed=True)


def is_serial_time(cell: str) -> bool:
    """Whether it is a spreadsheet's date with a time of day, in a cell that has lost its format."""
    return _SERIAL.fullmatch(cell) is not None and not cell.isdigit()


def order_of(cells: Iterable[tuple[int, str]], chosen: str = "") -> Order:
    """From every date in the list, each with its row's number."""
    shown: dict[bool, list[tuple[int, str]]] = {True: [], False: []}
    marks = set()
    for number, cell in cells:
        if found := _either_way(cell):
            marks.add(found["mark"])
            if (int(found["a"]) > 12) != (int(found["b"]) > 12) and max(int(found["a"]), int(found["b"])) <= 31:
                shown[int(found["a"]) > 12].append((number, cell))
    day_first = len(shown[True]) > len(shown[False])
    if chosen:
        day_first, why = chosen == "day", "as chosen"
    elif shown[day_first]:
        why = "as row {} shows with “{}”".format(*shown[day_first][0])
    elif marks == {"."}:
        day_first, why = True, "as they are written with points"
    else:
        why = "as nothing in the list shows otherwise"
    way = "day first (3/8 is 3 August)" if day_first else "month first (8/3 is August 3)"
    mixed = all(shown.values()) or {".", "/"} <= marks
    return Order(day_first, f"Dates are read {way}, {why}." if marks else "", mixed and not chosen)


def doubt(cell: str, order: Order) -> str:
    found = _either_way(cell) if order.mixed else None
    unsure = found and int(found["a"]) != int(found["b"]) and max(int(found["a"]), int(found["b"])) <= 12
    return "could be read either way, as the list writes its dates in two ways" if unsure else ""


@lru_cache(maxsize=4096)
def read(cell: str, order: Order) -> datetime:
    """With a zone only if the cell names one. A date with no time is at midnight."""
    text = " ".join(_WEEKDAY.sub("", cell.lower()).split())
    if _SERIAL.fullmatch(text):
        minutes = round(float(text.replace(",", ".")) * 1440)
        return datetime.combine(_DAY_ZERO, time()) + timedelta(minutes=minutes)
    for spelling in _SPELLINGS:
        if (found := spelling.search(text)) and not text[: found.start()][-1:].isdigit():
            rest = f"{text[: found.start()]} {text[found.end() :]}"
            return datetime.combine(_day(found.groupdict(), order), read_clock(rest))
    raise ValueError(_NO_DATE)


def _either_way(cell: str) -> re.Match[str] | None:
    return None if _SPELLINGS[0].search(cell) else _EITHER_WAY.search(cell)


def _day(parts: dict[str, str], order: Order) -> date:
    if "a" in parts:
        day, month = (parts["a"], parts["b"]) if order.day_first else (parts["b"], parts["a"])
        day, month = (month, day) if order.mixed and int(month) > 12 else (day, month)
    else:
        day, month = parts["d"], parts["m"]
    year = int(parts["y"]) + (2000 if len(parts["y"]) == 2 else 0)
    with suppress(ValueError):
        if times.EARLIEST.year <= year < times.LATEST.year:
            return date(year, _MONTHS.index(month) + 1 if month in _MONTHS else int(month), int(day))
    raise ValueError(f"is no day from {times.EARLIEST.year} on")


def read_clock(text: str) -> time:
    text = re.sub(r"^(?:at|t|@|-) ?", "", text.strip(" ,")).strip()
    if not text:
        return time()
    offset = _OFFSET.search(text)
    try:
        hour, minute = times.read_clock(_SECONDS.sub("", text[: offset.start()].strip() if offset else text))
        return time(hour, minute, tzinfo=_zone(offset) if offset else None)
    except ValueError:
        raise ValueError("has no time such as 1430 or 2:30 pm after its date") from None


def _zone(offset: re.Match[str]) -> tzinfo:
    sign, hours, minutes, region, season = offset.groups()
    if region:
        return timezone(timedelta(hours=(season == "d") - _HOURS_WEST[region]))
    return timezone(timedelta(hours=int(hours or 0), minutes=int(minutes or 0)) * (-1 if sign == "-" else 1))
