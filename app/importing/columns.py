"""Decides what each column becomes, from its heading and from what it holds."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import islice

from openpyxl.utils import get_column_letter

from app.importing import words
from app.importing.headings import EXTRA, LABELS, ON_THE_ROSTER, SKIP, STATUS_COLUMNS, TIMES, recognise
from app.importing.layout import Layout
from app.rules.core.search import plain
from app.sheets import own_columns as own

_OWN = {plain(label): target for target, label in LABELS.items()} | {plain(label): SKIP for label in own.WORKED_OUT}
# A date and its time, or a person and their number, may have a column each.
_SHARED = (*TIMES, "emergency_contact", "remarks", EXTRA, SKIP)
_PHONE = re.compile(r"\+?[\d\s().-]{7,}(\D.*)?")
_HOME_UNIT = re.compile(r"[A-Za-z]{2}-[A-Za-z0-9]{3,4}")
is_ssn = re.compile(r"\d{3}-\d\d-\d{4}").fullmatch
_NAME_LIMIT = 56
_SAMPLED = 50

# For a heading that has several meanings: what most of the column must look like, for it to be this.
_EVIDENCE: dict[str, Callable[[str], object]] = {
    "personnel": lambda cell: re.search(r"\d", cell) and not re.match(r"[A-Za-z]+\W*\d+$", cell),
    "vehicle": words.yes_or_no,
    "formation": lambda cell: words.formation(cell) is not None,
    "stage": lambda cell: words.stage(cell) is not None,
    "days": lambda cell: re.match(r"\d", cell),
}


@dataclass
class Column:
    place: int
    heading: str
    # The name that it has as an extra field.
    name: str
    samples: list[str]
    target: str = EXTRA

    @property
    def letter(self) -> str:
        return get_column_letter(self.place + 1)

    def mostly(self, test: Callable[[str], object]) -> bool:
        return sum(bool(test(cell)) for cell in self.samples) * 2 > len(self.samples)


def choose(layout: Layout, roster: bool, chosen: Mapping[int, str]) -> list[Column]:
    """`chosen` is what a person has said, by each column's place."""
    columns = [column for column in _columns(layout) if column.heading or column.samples]
    if {plain(own.NAME.label), plain(own.CODE)} <= {plain(column.heading) for column in columns}:
        _read_own(columns)
    else:
        _guess(columns)
    for column in columns:
        column.target = chosen[column.place] if chosen.get(column.place) in LABELS else column.target
        if roster and column.target not in ON_THE_ROSTER:
            column.target = SKIP if column.target in STATUS_COLUMNS else EXTRA
    return columns


def _columns(layout: Layout) -> list[Column]:
    columns, taken = [], set()
    for place, heading in enumerate(layout.headings):
        filled = (cells[place] for _, cells in layout.body if len(cells) > place and not words.is_blank(cells[place]))
        column = Column(place, heading, heading.removeprefix(own.OTHER)[:60].strip(), list(islice(filled, _SAMPLED)))
        if not column.name or column.name in taken:
            column.name = f"{column.name[:_NAME_LIMIT] or 'Column'} {column.letter}"
        taken.add(column.name)
        columns.append(column)
    return columns


def _read_own(columns: list[Column]) -> None:
    """Gives each column of a list that Muster wrote the meaning that it was written with."""
    for column in columns:
        column.target = _OWN.get(plain(column.heading), EXTRA)
    targets = {column.target for column in columns}
    if "vehicle" in targets and "resource_class" not in targets:
        for column in columns:
            if column.target in own.ADDED_LATER:
                column.target = EXTRA


def _guess(columns: list[Column]) -> None:
    meanings = [(meaning, column) for column in columns if (meaning := _meaning(column))]
    taken = set()
    for (target, _), column in sorted(meanings, key=lambda pair: (not pair[1].samples, pair[0][1])):
        if target not in taken or target in _SHARED:
            column.target = target
            taken.add(target)
    _settle_names(columns, taken)
    if "checked_in_at" in taken:
        for column in columns:
            if plain(column.heading) in ("date", "time") and column.target == EXTRA:
                column.target = "checked_in_at"


def _meaning(column: Column) -> tuple[str, int] | None:
    meaning = recognise(column.heading) if column.heading else None
    if column.mostly(is_ssn):
        return SKIP, 0
    if not (meaning and column.samples):
        return meaning
    target, rank = meaning
    if target == "home_unit" and column.mostly(_PHONE.fullmatch):
        return "contact", 100
    if target == "member_id" and "unit" in plain(column.heading) and column.mostly(_HOME_UNIT.fullmatch):
        return "home_unit", rank
    if target == "type" and column.mostly(words.known_kind):
        return "kind", 100
    if target in _EVIDENCE and not any(map(_EVIDENCE[target], column.samples)):
        return None
    return meaning


def _settle_names(columns: list[Column], taken: set[str]) -> None:
    named = next((column for column in columns if column.target == "name"), None)
    if named and {"first_name", "last_name"} <= taken and plain(named.heading) == "radioname":
        named.target = EXTRA
    elif named and "last_name" in taken and "first_name" not in taken:
        named.target = "first_name"
    elif named and "first_name" in taken and "last_name" not in taken:
        named.target = "last_name"
    elif taken.isdisjoint(("name", "first_name", "last_name")):
        call_signs = [column for column in columns if column.target == "call_sign"]
        units = [c for c in columns if plain(c.heading).startswith(("unit", "vehicle", "apparatus", "crew", "team"))]
        units = [column for column in units if column.target not in ("kind", "type", "personnel", "vehicle")]
        worded = [c for c in columns if c.target == EXTRA and c.mostly(lambda cell: any(map(str.isalpha, cell)))]
        for column in [*call_signs, *units, *worded][:1]:
            column.target = "name"
