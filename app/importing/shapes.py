"""Tells what a cell looks like, whatever its heading says, and splits a heading into its words."""

import re
from functools import lru_cache

from app.importing import dates, shorthand, words
from app.rules.core.search import plain
from app.rules.resources.resource_kinds import class_of_kind

_PHONE = re.compile(r"(?:[A-Za-z]{1,6}[:.]? ?)?\+?(?P<number>[\d\s().‐-―−/-]{7,})(?:[ ,;(x].*)?")
_CALL_SIGN = re.compile(r"(?:[A-Z]{1,2}|\d[A-Z])\d[A-Z]{1,4}(?:/\w{1,3})?|[A-Z]{3,4}\d{3,4}", re.IGNORECASE)
_NAME_PART = re.compile(r"[^\W\d_]+(?:['’.-][^\W\d_]+)*\.?")
_ASIDE = re.compile(r"\(.*?\)|\[.*?\]|[\"“].*?[\"”]")
_CLOCK = re.compile(r"\d:\d\d|\d ?[ap]\.?m\b|[ T]\d{4}(?: ?h(?:rs)?)?$", re.IGNORECASE)
_MOST_NAME_PARTS = 5
_FEWEST_PHONE_DIGITS = 7


def word_set(spelled: str) -> frozenset[str]:
    return frozenset(spelled.split())


@lru_cache(maxsize=4096)
def heading_words(heading: str) -> tuple[str, ...]:
    """Returns a heading's words in lower case, without numbers or what is in brackets: `TimeIn 2` is time, in."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _ASIDE.sub(" ", heading))
    return tuple(map(plain, re.findall(r"[^\W\d_]+", spaced)))


def is_phone(cell: str) -> bool:
    found = _PHONE.fullmatch(cell)
    if not found or is_date(cell):
        return False
    return sum(map(str.isdigit, found["number"])) >= _FEWEST_PHONE_DIGITS


def is_call_sign(cell: str) -> bool:
    return _CALL_SIGN.fullmatch(cell) is not None


def is_full_name(cell: str) -> bool:
    """Whether it could be a person's two or more names. `Water Tender` could not."""
    parts = _ASIDE.sub(" ", cell).replace(",", " ").split()
    if not 2 <= len(parts) <= _MOST_NAME_PARTS or not all(map(_NAME_PART.fullmatch, parts)):
        return False
    return "," in cell or class_of_kind(cell) in (None, "person")


def is_numbered(cell: str) -> bool:
    """Whether it has a digit, as the names of most vehicles do."""
    return any(map(str.isdigit, cell))


@lru_cache(maxsize=4096)
def is_date(cell: str) -> bool:
    """Whether it is a date with its year, with or without a time. A bare number is none."""
    if re.fullmatch(r"[\d.,]+", cell) and cell.count(".") < 2:
        return False
    try:
        dates.read(cell, dates.EITHER_ORDER)
    except ValueError:
        return False
    return True


@lru_cache(maxsize=4096)
def is_day(cell: str) -> bool:
    """Whether it is a date with no time of day. It may lack its year."""
    return is_date(shorthand.with_year(cell, 2000)) and not has_clock(cell)


@lru_cache(maxsize=4096)
def has_clock(cell: str) -> bool:
    """Whether it plainly holds a time of day. `0800` alone does not, as it may be any number."""
    found = _CLOCK.search(cell)
    if found is None:
        return False
    if found[0][0] in " T":
        return is_date(shorthand.with_year(cell[: found.start()], 2000))
    return len(re.findall(r"[A-Za-z]{4,}", cell)) <= 2


@lru_cache(maxsize=4096)
def is_time(cell: str) -> bool:
    """Whether it can be read as a time of day, under a heading that says it is one."""
    return has_clock(cell) or shorthand.bare_time(cell) is not None or dates.is_serial_time(cell)


def is_answer(cell: str) -> bool:
    return words.yes_or_no(cell) is not None and not cell.isdigit()
