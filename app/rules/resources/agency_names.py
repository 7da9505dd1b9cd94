"""Tells whether two spellings may be of one agency: `Red Mesa FD`, `Red Mesa Fire Dept.` and `RMFD`."""

import re
from functools import lru_cache
from typing import NamedTuple

from app.rules.resources.spelling import are_alike, words_of

_DOT_IN_INITIALS = re.compile(r"(?<=\b\w)\.(?=\w\b)")
_IN_FULL = {
    "fd": "fire department",
    "vfd": "volunteer fire department",
    "vfc": "volunteer fire company",
    "fpd": "fire protection district",
    "pd": "police department",
    "so": "sheriff office",
    "sheriffs": "sheriff",
    "sar": "search rescue",
    "ems": "emergency medical services",
    "dept": "department",
    "dist": "district",
    "vol": "volunteer",
    "co": "county",
    "cnty": "county",
    "twp": "township",
    "mt": "mount",
    "ft": "fort",
    "st": "saint",
}
# One town's fire department and its police are two agencies.
_SERVICES = frozenset({"fire", "police", "sheriff", "search", "medical", "ambulance"})
_JOINING = ("of", "the", "and")
# These are as often left out as written.
_OPTIONAL = frozenset(
    {"department", "district", "protection", "volunteer", "company", "office", "rescue", "emergency"}
    | {"service", "services", "city", "town", "inc", "no"}
)


class _Agency(NamedTuple):
    # The words that tell it from others of its service.
    place: list[str]
    services: frozenset[str]
    as_typed: str
    initials: str


def agency_key(agency: str) -> str:
    """Returns what an agency's hours are grouped by: its name, whatever the capitals and spaces."""
    return " ".join(agency.casefold().split())


def may_be_one_agency(one: str, other: str) -> bool:
    """Whether nothing in these two spellings shows that they are of different agencies. A blank may be any."""
    first, second = _read(one), _read(other)
    if not first.as_typed or not second.as_typed:
        return True
    if first.as_typed in (second.as_typed, second.initials) or second.as_typed == first.initials:
        return True
    if first.services and second.services and first.services.isdisjoint(second.services):
        return False
    if not first.place and not second.place:
        return bool(first.services & second.services)
    return are_alike(first.place, second.place)


@lru_cache(maxsize=2048)
def _read(agency: str) -> _Agency:
    typed = words_of(_DOT_IN_INITIALS.sub("", agency))
    words: list[str] = []
    for word in typed:
        if word == "co" and words[-1:] == ["fire"]:
            words.append("company")
        elif word not in _JOINING:
            words += _IN_FULL.get(word, word).split()
    place = [word for word in words if word not in _SERVICES and word not in _OPTIONAL]
    # In `US Forest Service`, `US` is initials already.
    initials = "".join(word if len(word) <= 2 else word[0] for word in words)
    return _Agency(place, _SERVICES.intersection(words), "".join(typed), initials)
