"""One field of an entry: its label, limits and readers, and the check of a value against them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import Annotated, Any, Literal
from uuid import UUID

import msgspec
from msgspec import Meta

from app.rules.core import money, times

_Single = Literal["text", "paragraph", "choice", "count", "hours", "yes_no", "time", "date", "clock", "zone", "id"]
Shape = Literal[_Single, "money", "rate", "rows", "signature", "names", "items", "ids", "notes", "extras", "values"]

TEXT_LIMIT = 200
PARAGRAPH_LIMIT = 2000
SIGNATURE_LIMIT = 12_000
LIST_LIMIT = 40
# What stands in for a value that its reader may not see.
WITHHELD = "[withheld]"
# A signature is an SVG path of straight strokes on a grid of this width and height.
SIGNATURE_GRID = (600, 200)
_STROKES = r"^(M[0-9]{1,3} [0-9]{1,3}(L[0-9]{1,3} [0-9]{1,3})*)+$"
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
_PLAIN_ID = re.compile("[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}")
OUT_OF_RANGE = f"must be in the years {times.EARLIEST.year} to {times.LATEST.year - 1}"
_LIMITS = {"paragraph": PARAGRAPH_LIMIT, "signature": SIGNATURE_LIMIT}


@dataclass(frozen=True, slots=True)
class Timing:
    """How a typed time is read beside the rest of its form, and which readings are asked about."""

    # The field that starts the span which this one ends. With no date, this one is read from it.
    after: str = ""
    # The field that ends the span which this one starts. With no date, this one is read back from that one's date.
    before: str = ""
    # That other field, in words that fit "8 h after ...".
    other: str = ""
    longest_hours: int = 72
    # How long the span may be when this end has no date and is taken as the next day.
    overnight_hours: int = 16
    # How far from now it usually lies.
    usual_days: int = 7
    # For a time that belongs between a resource's check-in and its leaving: how far outside them it may lie.
    outside_visit_hours: int | None = None
    # It bears on the rest or the arrival rule.
    lifts_holds: bool = False


@dataclass(frozen=True, slots=True)
class Field:
    name: str
    label: str
    shape: Shape = "text"
    # The heading that forms show it under. A field with no group is filled in by the app, not typed.
    group: str = ""
    required: bool = False
    # Characters for text; the highest value of a number.
    maximum: int = 0
    # (value, label). They bind a `choice` or `names`; otherwise they are the tiles offered beside free typing.
    choices: tuple[tuple[str, str], ...] = ()
    hint: str = ""
    keyboard: Literal["text", "tel", "code"] = "text"
    # Which side of now a time lies on. With no date, `0700` is the next 0700 if ahead, and else the last.
    direction: times.Way = "back"
    # A time with no date that is further ahead than this many hours is asked about, as it is more likely a slip.
    undated_hours: int = 18
    # The roles that may read it everywhere; empty for all. `engine/privacy.py` has the whole rule.
    readers: frozenset[str] = frozenset()
    # What each of its `rows` holds. `maximum` is then the number of rows.
    columns: tuple["Field", ...] = ()
    timing: Timing = Timing()

    @property
    def limit(self) -> int:
        """The most that this field takes: `maximum`, or else the usual limit for its shape."""
        return self.maximum or _LIMITS.get(self.shape, TEXT_LIMIT)

    def clean(self, value: object) -> Any:
        """Returns the value as it is stored, or None for a blank. A wrong value raises a ValueError that says why."""
        if self.shape == "text" and type(value) in (int, float):
            value = str(value)
        if isinstance(value, str):
            value = value.strip()
            if not value.isprintable() and _UNSTORABLE.search(value):
                raise ValueError(f"{self.label} holds a broken character.")
            if self._is_as_stored(value):
                return value
        if value is None or value == "":
            return None
        if self.shape == "rows":
            return self._rows(value)
        if self.shape in money.PLACES:
            return money.read(value, money.PLACES[self.shape], self.label)
        try:
            return self._stored(msgspec.convert(value, _schema(self.shape, self.limit), strict=False))
        except msgspec.ValidationError:
            raise ValueError(f"{self.label} {self._expected(value)}.") from None
        except ValueError as error:
            raise ValueError(f"{self.label} {error}.") from None

    def clean_row(self, row: dict[str, Any]) -> dict[str, Any]:
        """Returns a row as it is stored, without its blank cells. A blank row comes back empty."""
        cells = {}
        for column in self.columns:
            cell = column.clean(row.get(column.name))
            if cell is not None and cell is not False:
                cells[column.name] = cell
        if not cells:
            return {}
        for column in self.columns:
            if column.required and column.name not in cells:
                raise ValueError(f"{column.label} is needed.")
        return cells

    def _is_as_stored(self, text: str) -> bool:
        """Whether the text needs no converting, as the commonest values do not."""
        if self.shape == "text":
            return 0 < len(text) <= (self.maximum or TEXT_LIMIT)
        return self.shape == "id" and _PLAIN_ID.fullmatch(text) is not None

    def _rows(self, value: object) -> list[dict[str, Any]] | None:
        if not isinstance(value, list) or len(value) > self.limit or not all(isinstance(row, dict) for row in value):
            raise ValueError(f"{self.label} must be a list of at most {self.limit} rows.")
        rows = []
        for number, row in enumerate(value, 1):
            try:
                rows.append(self.clean_row(row))
            except ValueError as error:
                raise ValueError(f"{self.label}, row {number}: {error}") from None
        filled = [row for row in rows if row]
        return filled or None

    def json_schema(self) -> dict[str, Any]:
        if self.shape == "rows":
            row = {"type": "object", "properties": {column.name: column.json_schema() for column in self.columns}}
            return {"type": "array", "maxItems": self.limit, "items": row}
        if self.shape == "choice":
            return {"enum": list(dict(self.choices))}
        if self.shape == "time":
            return {"type": "string", "format": "date-time"}
        return msgspec.json.schema(_schema(self.shape, self.limit))

    def _stored(self, value: Any) -> Any:
        """Checks a value against the field's choices, and returns it in the spelling that is stored."""
        if self.choices and self.shape in ("choice", "names"):
            allowed = dict(self.choices)
            chosen = [value] if self.shape == "choice" else value
            if not set(chosen) <= set(allowed):
                raise ValueError("must be one of: " + ", ".join(allowed))
        if self.shape in _NORMAL:
            return _NORMAL[self.shape](value)
        return value

    def _expected(self, value: object) -> str:
        """Says what a value of the wrong shape or size should have been, in words that follow the label."""
        if isinstance(value, str) and self.shape in ("text", "paragraph"):
            return f"is {len(value):,} characters long; the limit is {self.limit:,}"
        return {
            "count": f"must be a whole number from 0 to {self.limit:,}",
            "hours": f"must be a number of hours from 0 to {self.limit}",
            "date": "must be a date such as 2026-07-04",
            "ids": f"must be a list of at most {LIST_LIMIT} UUIDs",
            "notes": f"must be an object of item numbers and comments of at most {self.limit} characters",
            "extras": f"must be at most {LIST_LIMIT} named values, each of at most {self.limit} characters",
            "yes_no": "must be true or false",
            "time": "is not a date and time in ISO 8601",
            "id": "must be a UUID",
            "signature": f"must be a drawn signature of at most {self.limit:,} characters",
            "names": f"must be a list of at most {LIST_LIMIT} names, each of 1 to {self.limit} characters",
            "items": f"must be a list of item numbers from 1 to {self.limit}",
            "values": "must be an object of field names and values",
        }.get(self.shape, "must be text")


def _day(day: date) -> str:
    if not times.EARLIEST.year <= day.year < times.LATEST.year:
        raise ValueError(OUT_OF_RANGE)
    return day.isoformat()


def _moment(text: str) -> str:
    moment = times.instant(text)
    if not times.EARLIEST <= moment < times.LATEST:
        raise ValueError(OUT_OF_RANGE)
    return times.stamp(moment)


def _clock(typed: str) -> str:
    hour, minute = times.read_clock(typed)
    return f"{hour:02}:{minute:02}"


def _hours(hours: float) -> float:
    return int(hours) if hours.is_integer() else round(hours, 2)


def _ids(ids: list[UUID]) -> list[str]:
    return [str(each) for each in ids]


def _without_repeats(values: list[Any]) -> list[Any]:
    return list(dict.fromkeys(values))


# The one spelling in which a value of each shape is stored.
_NORMAL: dict[str, Callable[[Any], Any]] = {
    "time": _moment,
    "date": _day,
    "clock": _clock,
    "zone": times.zone_named,
    "hours": _hours,
    "id": str,
    "ids": _ids,
    "names": _without_repeats,
    "items": _without_repeats,
}


@cache
def _schema(shape: Shape, limit: int) -> Any:
    """Returns the type that msgspec checks a value of this shape against."""
    name = Annotated[str, Meta(min_length=1, max_length=limit)]
    schemas: dict[str, Any] = {
        "count": Annotated[int, Meta(ge=0, le=limit)],
        "hours": Annotated[float, Meta(ge=0, le=limit)],
        "date": date,
        "ids": Annotated[list[UUID], Meta(max_length=LIST_LIMIT)],
        "notes": Annotated[dict[Annotated[str, Meta(pattern="^[0-9]{1,2}$")], name], Meta(max_length=LIST_LIMIT)],
        "extras": Annotated[dict[Annotated[str, Meta(min_length=1, max_length=60)], name], Meta(max_length=LIST_LIMIT)],
        "yes_no": bool,
        "id": UUID,
        "signature": Annotated[str, Meta(max_length=limit, pattern=_STROKES)],
        "names": Annotated[list[name], Meta(max_length=LIST_LIMIT)],
        "items": Annotated[list[Annotated[int, Meta(ge=1, le=limit)]], Meta(max_length=LIST_LIMIT)],
        "values": dict[str, Any],
    }
    return schemas.get(shape, name)


def tiles(*labels: str) -> tuple[tuple[str, str], ...]:
    """Makes a field's choices from labels, each of which is its own value."""
    return tuple((label, label) for label in labels)
