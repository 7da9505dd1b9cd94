"""Reads the words that lists use for kinds, types, stages, names and numbers."""

import re
from functools import lru_cache
from unicodedata import normalize

from app.rules.core.search import plain
from app.rules.resources.resource_kinds import RESOURCE_KINDS, VEHICLE_WORDS, class_of_kind, is_vehicle_kind
from app.sheets.grid import is_error


def _by_spelling(meanings: dict[str, str]) -> dict[str, str]:
    return {plain(spelling): meaning for meaning, spelled in meanings.items() for spelling in spelled.split(",")}


UNSURE, CANCELLED = "unsure", "cancelled"
_STAGES = _by_spelling(
    {
        "expected": "expected, f, filled, ordered, requested, en route, mob en route, dispatched, responding, reserved",
        "checked_in": "checked in, check in, c, in, on scene, at incident, on site, arrived, present, assigned, "
        "staged, staging, in staging, signed in, sign in, clock in, clocked in, working, rehab",
        "excess": "excess, p, pending demob, pending release, surplus",
        "checking_out": "checking out",
        "released": "released, d, demobed, demobbed, demobilized, checked out, departed, demob en route, "
        "check out, signed out, sign out, clock out, clocked out, left, out",
        "home": "home, arrived home, returned",
        "struck": "struck",
        CANCELLED: "cancelled, canceled, utf, unable to fill",
        UNSURE: "r",
    }
)
_KINDS = {plain(kind): kind for kind in (*(word.capitalize() for word in VEHICLE_WORDS), *RESOURCE_KINDS)}
_KINDS |= _by_spelling(
    {
        "Engine": "pumper, eng, fire engine, brush engine, wildland engine, brush truck, brush",
        "Tender": "tanker, water tender, wt, water tanker, tender water, tender water support, tender water tactical",
        "Dozer": "bulldozer, doz",
        "Ambulance": "amb",
        "Crew": "hand crew, hc, hotshot crew, hotshots",
        "Person": "overhead, personnel, individual",
        "Helicopter": "helo, heli, hel",
    }
)
_FORMATIONS = _by_spelling(
    {"strike_team": "strike team, st", "task_force": "task force, tf", "crew": "crew", "": "single, single resource, s"}
)
_ANSWERS = _by_spelling({"yes": "yes, y, true, t, 1, x", "no": "no, n, false, f, 0"})
_ROMAN = {numeral: str(number) for number, numeral in enumerate(("i", "ii", "iii", "iv", "v", "vi", "vii"), 1)}
_TYPE = re.compile(r"(?:type|t)?[\s-]*(\d|[iv]{1,3})(?:[.,]0+)?", re.IGNORECASE)
_TYPE_WITHIN = re.compile(r"[\s,(-]*\b(?:type[\s-]*|t-?(?=\d))(\d|[iv]{1,3})\b\)?", re.IGNORECASE)
_ORDER = re.compile(r"([A-Za-z])[\s‐-―−-]*0*(\d+(?:\.\d+)*)")
_COUNT = re.compile(r"(\d{1,3}(?:[, '’]\d{3})+|\d+)(?:[.,]0{1,2})?\s*(?:people|persons?|pax|days?|lbs?\.?)?")
_NO_FIRST_NAME = re.compile(r"(jr|sr|ii|iii|iv|md|rn|emt|phd|inc|llc|ltd|co)\.?", re.IGNORECASE)
_BLANKS = frozenset({"", ".", "-", "--", "---", "–", "—", "?", "n/a", "null"})


def is_blank(cell: str) -> bool:
    return (len(cell) < 5 and cell.lower() in _BLANKS) or is_error(cell)


def stage(cell: str) -> str | None:
    return _STAGES.get(plain(cell))


def is_in_or_out(cell: str) -> bool:
    """Whether it is such as `In` or `Signed out`."""
    return plain(cell).endswith(("in", "out")) and stage(cell) is not None


def formation(cell: str) -> str | None:
    return _FORMATIONS.get(plain(cell))


def yes_or_no(cell: str) -> str | None:
    return "yes" if cell in "✓✔☑" else _ANSWERS.get(plain(cell))


def count(cell: str) -> int:
    cell = normalize("NFKC", cell)
    if re.fullmatch(r"\d(\.\d+)?[eE]\+?0?\d", cell):
        cell = f"{float(cell):f}".rstrip("0").rstrip(".")
    if not (found := _COUNT.fullmatch(cell.lower().removeprefix("+"))) or len(cell) > 20:
        raise ValueError("is not a whole number")
    return int(re.sub(r"\D", "", found[1]))


def type_number(cell: str) -> str:
    """`Type II` is 2. Any other type stays as typed."""
    found = _TYPE.fullmatch(normalize("NFKC", cell))
    return _ROMAN.get(found[1].lower(), found[1]) if found else cell


@lru_cache(maxsize=1024)
def kind_and_type(cell: str) -> tuple[str, str]:
    """`Engine, Type 3` is an Engine of type 3. A kind that Muster does not know stays as typed."""
    found = _TYPE_WITHIN.search(cell)
    kind = _TYPE_WITHIN.sub("", cell).strip(" ,-") or cell
    return _KINDS.get(plain(kind), kind), type_number(found[1]) if found else ""


def known_kind(cell: str) -> str | None:
    kind = kind_and_type(cell)[0]
    return kind if plain(kind) in _KINDS or is_plainly_a_vehicle(kind) else None


def is_vehicle(kind: str) -> bool:
    return is_vehicle_kind(kind)


def is_plainly_a_vehicle(cell: str) -> bool:
    """Whether it names a vehicle under any heading. `Rescue` and `Transport` may be a person's work."""
    return is_vehicle_kind(cell) and cell.lower().split()[-1] in VEHICLE_WORDS


def is_a_thing(kind: str) -> bool:
    """Whether the vocabulary knows the kind, as something other than people."""
    return class_of_kind(kind) not in (None, "person", "group")


def kind_in_name(name: str) -> str | None:
    """`Engine 4` is an engine. `Van Example` is not a van."""
    found = re.search(r"([A-Za-z]+)[\s#-]*\d+[A-Za-z]?$", name)
    if found is None:
        return None
    word = found[1]
    if word.lower() in _KINDS:
        return _KINDS[word.lower()]
    # Not equipment, which nobody is asked to count: `Radio 1` may be a person.
    return word if class_of_kind(word) in ("vehicle", "watercraft", "aircraft") else None


def order_number(cell: str) -> str:
    """`e 13` is E-13. It stays text, as E-1.10 is not E-1.1."""
    found = _ORDER.fullmatch(cell)
    return f"{found[1].upper()}-{found[2]}" if found else cell


def first_name_first(name: str) -> str:
    last, *rest = (part.strip() for part in name.split(","))
    if not (rest and last and rest[0]) or any(map(str.isdigit, name)) or _NO_FIRST_NAME.fullmatch(rest[0]):
        return name
    return " ".join([rest[0], last, *rest[1:]]) if all(map(_NO_FIRST_NAME.fullmatch, rest[1:])) else name


def listed(cell: str) -> str:
    """`EMT, ROPE,,K9` is `EMT, ROPE, K9`."""
    return ", ".join(dict.fromkeys(filter(None, (" ".join(part.split()) for part in re.split(r"[,;|\n]", cell)))))
