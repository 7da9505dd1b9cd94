"""Who is in a log already, kept small, and found by the things that a list may know them by."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from msgspec import json
from rapidfuzz import fuzz

from app.importing import words
from app.rules.core.names import HolderStage, Stage
from app.rules.core.record import first
from app.rules.core.search import plain
from app.rules.core.short_code import read_code, short_code
from app.rules.resources.presence import left_at
from app.store import imports

# Beyond this many with one key, the key tells nothing.
_MOST_ALIKE = 50
_ALIKE = 85


class Known(NamedTuple):
    stage: Stage | HolderStage
    last_at: str
    packed: bytes
    # When each of its stays began, when it was first heard of, and when it left if it has.
    arrivals: tuple[str, ...] = ()
    first_at: str = ""
    left_at: str = ""

    @property
    def fields(self) -> dict[str, Any]:
        return json.decode(self.packed)  # type: ignore[no-any-return]


class Register:
    def __init__(self, log: str | None) -> None:
        self.by_id: dict[str, Known] = {}
        self._merged: dict[str, str] = {}
        self._by_key: dict[str, tuple[str, ...]] = defaultdict(tuple)
        for body in imports.each_record(log) if log else ():
            self._add(json.decode(body))

    def survivor(self, subject: str) -> str | None:
        """The standing record that an id leads to, through any merges."""
        for _ in range(len(self._merged) + 1):
            if subject not in self._merged:
                break
            subject = self._merged[subject]
        return subject if subject in self.by_id else None

    def find(self, key: str) -> list[str]:
        return list(dict.fromkeys(filter(None, map(self.survivor, self._by_key.get(key, ())))))

    def _add(self, record: dict[str, Any]) -> None:
        subject, fields = record["id"], record["fields"]
        code = read_code(short_code(subject))
        if merged := first(record.get("steps", []), "merged"):
            self._merged[subject] = merged["data"]["into"]
        elif record["stage"] == "struck" or "name" not in fields:
            return
        else:
            self.by_id[subject] = _known(record)
        for each in (f"code {code}", *keys(fields)):
            if len(self._by_key[each]) < _MOST_ALIKE:
                self._by_key[each] += (subject,)


def _known(record: dict[str, Any]) -> Known:
    known = Known(record["stage"], record["last_at"], json.encode(record["fields"]))
    tours = [*record.get("past_tours", []), record]
    arrivals = tuple(tour["fields"]["checked_in_at"] for tour in tours if "checked_in_at" in tour["fields"])
    if not arrivals:
        return known
    first_at = min([arrivals[0], *(step["at"] for step in tours[0]["steps"])])
    left = left_at(record["steps"]) if record["presence"] == "gone" else None
    return known._replace(arrivals=arrivals, first_at=first_at, left_at=left or "")


def key(by: str, text: str) -> str:
    """Equal for `Sample, Dana` and `dana sample`, for `e 13` and `E-13`, and for ids 007 and 7."""
    if by == "name":
        spelled = "".join(sorted(map(plain, re.findall(r"[^\s,\d-]+", text)))) + "-".join(re.findall(r"\d+", text))
    elif by == "order_number":
        spelled = ".".join(map(plain, words.order_number(text).split(".")))
    else:
        spelled = plain(text).lstrip("0")
    return f"{by} {spelled or text}" if text else ""


def keys(fields: Mapping[str, Any]) -> Iterator[str]:
    return (key(by, fields[by]) for by in ("order_number", "member_id", "name") if by in fields)


def disagree(one: Mapping[str, Any], other: Mapping[str, Any], *names: str) -> bool:
    return any(name in one and name in other and key(name, one[name]) != key(name, other[name]) for name in names)


def names_are_alike(one: str, other: str) -> bool:
    """`E431` may be `Engine 431`, and `Dana R Sample` may be `Sample, Dana`."""
    numbers = [re.findall(r"\d+", name) for name in (one, other)]
    if all(numbers):
        return numbers[0] == numbers[1]
    spelled = [" ".join(map(plain, re.split(r"[\s,]+", name))) for name in (one, other)]
    return fuzz.token_set_ratio(spelled[0], spelled[1]) >= _ALIKE
