"""Decides what each column becomes, from its heading and from what it holds."""

import re
from collections.abc import Callable, Mapping
from itertools import islice, pairwise

from app.importing import conditions, contents, legends, name_columns, shapes, time_columns, words
from app.importing.column import Column
from app.importing.headings import EXTRA, LABELS, ON_THE_ROSTER, SKIP, STATUS_COLUMNS, TIMES, exactly, recognise
from app.importing.layout import Layout
from app.importing.shapes import word_set
from app.rules.core.search import plain
from app.sheets import own_columns as own

_OWN = {plain(label): target for target, label in LABELS.items()} | {plain(label): SKIP for label in own.WORKED_OUT}
# A date and its time, or a person and their number, may have a column each.
_SHARED = (*TIMES, "emergency_contact", "remarks", EXTRA, SKIP)
_OF_A_PHONE = word_set(
    "phone telephone tel ph cell cellular cellphone mobile home work office business day daytime evening "
    "night primary secondary main alt alternate alternative other personal best preferred landline contact "
    "number no num nbr phn mob mbl hm wk member volunteer your h w c m"
)
_MOBILE = re.compile(r"cell|mob|mbl|\b[cm]\b", re.IGNORECASE)
# Headings that mean a kind or an agency only where their values do.
_OF_A_KIND = word_set("description desc descr")
_OF_AN_AGENCY = word_set("group groupname grouporganization groupagency club church congregation representing")
# A group of the incident's own, such as `A`, `Team 2` or `Medical Group`.
_ICS_GROUP = re.compile(r".{1,2}|(div|division|group|team)\b.*|.*\b(group|grp)|day|night", re.IGNORECASE)
# The headings by which Muster's own sign-in sheet is known, and those of it that an import has no use for.
_OF_THE_SIGN_IN_SHEET = {"in", "out", "personhours", plain(own.ZONE)}
_WORKED_OUT = {"hours", "personhours", "teamorvehicle", "note", plain(own.INCIDENT)}
_HOME_UNIT = re.compile(r"[A-Za-z]{2}-[A-Za-z0-9]{3,4}")
is_ssn = re.compile(r"\d{3}-\d\d-\d{4}").fullmatch
_NAME_LIMIT = 56
_SAMPLED = 50
_ROWS_COMPARED = 500

# For a heading that has several meanings: what most of the column must look like, for it to be this.
_EVIDENCE: dict[str, Callable[[str], object]] = {
    "personnel": lambda cell: re.search(r"\d", cell) and not re.match(r"[A-Za-z]+\W*\d+$", cell),
    "vehicle": words.yes_or_no,
    "formation": lambda cell: words.formation(cell) is not None,
    "stage": lambda cell: words.stage(cell) is not None or conditions.is_of_service(cell),
    "days": lambda cell: re.match(r"\d", cell),
}


def choose(layout: Layout, roster: bool, chosen: Mapping[int, str]) -> list[Column]:
    """`chosen` is what a person has said, by each column's place."""
    columns = [column for column in _columns(layout) if column.heading or column.samples]
    if {plain(own.NAME.label), plain(own.CODE)} <= {plain(column.heading) for column in columns}:
        _read_own(columns)
    else:
        _guess(columns)
    for column in columns:
        if chosen.get(column.place) in LABELS:
            _overrule(column, chosen[column.place], columns)
    for column in columns:
        if roster and column.target not in ON_THE_ROSTER:
            column.target = SKIP if column.target in STATUS_COLUMNS else EXTRA
    return columns


def _overrule(column: Column, target: str, columns: list[Column]) -> None:
    """Gives a column the meaning that a person chose. Names that Muster had found elsewhere give way."""
    column.target, column.is_chosen = target, True
    column.also, column.is_spare, column.is_guess = "", False, False
    if target != "name":
        return
    for other in columns:
        # Two columns of people under no heading for names are two lists.
        is_second_list = other.is_guess and not column.heading and other.mostly(shapes.is_full_name)
        if other.target == "name" and not other.is_chosen and other.shares_a_row(column) and not is_second_list:
            other.target, other.also, other.is_guess = other.also or EXTRA, "", False


def _columns(layout: Layout) -> list[Column]:
    columns, taken = [], set()
    key = legends.find(layout).key
    body = [cells for number, cells in layout.body if number not in key]
    for place, heading in enumerate(layout.headings):
        filled = (cells[place] for cells in body if len(cells) > place and not words.is_blank(cells[place]))
        column = Column(place, heading, heading.removeprefix(own.OTHER)[:60].strip(), list(islice(filled, _SAMPLED)))
        if not column.name or column.name in taken:
            column.name = f"{column.name[:_NAME_LIMIT] or 'Column'} {column.letter}"
        taken.add(column.name)
        column.cells = [column.cell_in(cells) for cells in body[:_ROWS_COMPARED]]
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
    of_kin = _phones_of_kin(columns)
    meanings = [(meaning, column) for column in columns if column not in of_kin and (meaning := _meaning(column))]
    for column in of_kin:
        column.target = "emergency_contact"
    taken = set()
    for (target, _), column in sorted(meanings, key=lambda pair: (not pair[1].samples, pair[0][1])):
        if target not in taken or target in _SHARED:
            column.target = target
            taken.add(target)
    time_columns.settle(columns)
    name_columns.settle(columns)
    _take_other_phones(columns)
    _prefer_the_mobile(columns)
    _take_kinds(columns)
    _take_agencies(columns)
    if {plain(column.heading) for column in columns} >= _OF_THE_SIGN_IN_SHEET:
        for column in columns:
            if plain(column.heading) in _WORKED_OUT:
                column.target = SKIP


def _phones_of_kin(columns: list[Column]) -> list[Column]:
    """Finds each bare `Phone` that follows an emergency contact, in a list that has given its own phone already."""
    found, has_own = [], False
    for before, column in pairwise(columns):
        if _target_of(column) != "contact":
            continue
        is_after_kin = _target_of(before) == "emergency_contact" or plain(before.heading) == "relationship"
        is_bare = {"phone", "number", "contact", "tel", "telephone"}.issuperset(shapes.heading_words(column.heading))
        if has_own and is_after_kin and is_bare:
            found.append(column)
        has_own = True
    return found


def _target_of(column: Column) -> str:
    return (recognise(column.heading) or ("",))[0]


def _take_other_phones(columns: list[Column]) -> None:
    """Lets each further column of a row's own phone numbers stand in where the first is empty."""
    for column in columns:
        said = set(shapes.heading_words(column.heading))
        if (
            column.target == EXTRA
            and said <= _OF_A_PHONE
            and said - {"number", "no", "num", "nbr"}
            and column.mostly(shapes.is_phone)
        ):
            column.is_spare = any(each.target == "contact" for each in columns)
            column.target = "contact"


def _prefer_the_mobile(columns: list[Column]) -> None:
    phones = sorted((each for each in columns if each.target == "contact"), key=lambda each: each.is_spare)
    mobiles = [column for column in phones if _MOBILE.search(column.heading) and column.mostly(shapes.is_phone)]
    if mobiles:
        for column in phones:
            column.is_spare = column is not mobiles[0]


def _take_kinds(columns: list[Column]) -> None:
    """Reads a `Description` that is mostly such as `Backhoe` as the kind, in a list of things that gives no other."""
    if any(column.target == "kind" for column in columns) or contents.names_people(columns):
        return
    for column in columns:
        is_headed = _OF_A_KIND.intersection(shapes.heading_words(column.heading))
        if column.target == EXTRA and is_headed and column.mostly(words.is_a_thing):
            column.target = "kind"
            return


def _take_agencies(columns: list[Column]) -> None:
    """Reads a `Group` as the agency, in a list that gives no other, unless it holds kinds or the incident's groups."""
    if any(column.target == "agency" for column in columns):
        return
    for column in columns:
        is_another_sort = column.mostly(_ICS_GROUP.fullmatch) or column.mostly(words.known_kind)
        if column.target == EXTRA and plain(column.heading) in _OF_AN_AGENCY and not is_another_sort:
            column.target = "agency"
            return


def _meaning(column: Column) -> tuple[str, int] | None:
    meaning = recognise(column.heading) if column.heading else None
    if column.mostly(is_ssn):
        return SKIP, 0
    if not (meaning and column.samples):
        return meaning
    target, rank = meaning
    if target == "home_unit" and column.mostly(shapes.is_phone):
        return "contact", 100
    if target == "contact" and not any(map(shapes.is_phone, column.samples)):
        # It may be a radio channel, but only under a heading that is spelled right, and if no column has phones.
        return (target, 200 + rank) if exactly(column.heading) else None
    if target == "member_id" and "unit" in plain(column.heading) and column.mostly(_HOME_UNIT.fullmatch):
        return "home_unit", rank
    if target == "type" and column.mostly(words.known_kind):
        return "kind", 100
    if target in _EVIDENCE and not any(map(_EVIDENCE[target], column.samples)):
        return None
    return meaning
