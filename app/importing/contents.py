"""Tells what a list is of, from its headings and values together, for the rows whose kind does not say."""

import re
from typing import NamedTuple
from unicodedata import normalize

from app.importing import shapes, words
from app.importing.column import Column
from app.importing.headings import EXTRA
from app.importing.line import ImportLine
from app.importing.shapes import word_set
from app.rules.resources.resource_kinds import KIND_OF_CLASS, class_of_kind

# What a person can say that a list is of, and the class of each row then.
LIST_OF = {
    "people": "person",
    "vehicles": "vehicle",
    "crews": "group",
    "boats": "watercraft",
    "aircraft": "aircraft",
    "equipment": "equipment",
}
_THINGS = ("vehicle", "watercraft", "aircraft", "equipment")
_KINDS = KIND_OF_CLASS | {"watercraft": "Boat", "aircraft": "Aircraft"}
# Words of headings that only a list of such things has. The first class with one is taken.
_HEADED = {
    "aircraft": frozenset({"tail", "aircraft", "airframe"}),
    "watercraft": frozenset({"hull", "hin", "vessel", "boat"}),
    "vehicle": word_set(
        "vin plate odometer odo mileage gvw gvwr chassis vehicle vehicles veh apparatus fleet rego truck rig"
    ),
    "equipment": frozenset({"serial", "asset", "equipment", "make", "model", "manufacturer"}),
}
_MAKES = re.compile(
    r"(\d{2,4} )?(ford|chev(rolet|y)|gmc|dodge|ram|jeep|toyota|nissan|subaru|hyundai|kia|mazda|volkswagen"
    r"|mercedes|isuzu|hino"
    r"|freightliner|international|kenworth|peterbilt|mack|volvo|pierce|e-one|spartan|rosenbauer|seagrave|iveco"
    r"|scania|land rover|tesla|sprinter)\b",
    re.IGNORECASE,
)
# An ordering system's number and item say what a row is.
_ORDERED = re.compile(r"[A-Z]-[\d.]+")
_OF_PEOPLE = re.compile(r"\b(person|personnel|overhead|individual|team|force)\b|crew$", re.IGNORECASE)
_SORTING = frozenset({"category", "class", "classification", "catalog", "type", "group", "kind", "body", "style"})


class Contents(NamedTuple):
    # The class of a row that does not tell its own. Empty if nothing shows that they are not people.
    usual: str = ""
    # Why, for the preview.
    reason: str = ""
    # A person said so, and it is true of every row.
    is_chosen: bool = False
    # The columns that may sort rows into people and things, and those that only a thing would fill.
    sorting: tuple[Column, ...] = ()
    telling: tuple[Column, ...] = ()
    # The list has the columns of a thing beside names that may be people's.
    is_mixed: bool = False


def find(columns: list[Column], chosen: str = "") -> Contents:
    """Works out what the list is of. `chosen` is a key of `LIST_OF`, if a person has said."""
    if chosen:
        return Contents(LIST_OF[chosen], "as chosen", is_chosen=True)
    if any(column.target == "code" for column in columns):
        return Contents()
    sorting = tuple(column for column in columns if _sorts(column))
    usual, telling = _by_headings(columns)
    has_phones = any(column.target == "contact" and column.samples for column in columns)
    named = [column for column in columns if column.target == "name"]
    names_things = any(column in telling or column.mostly(_is_a_things) for column in named)
    has_a_thing = any(words.is_a_thing(cell) for column in named for cell in column.samples)
    is_described = len(telling) > (1 if has_a_thing else 2) and not has_phones
    if names_people(columns) or not (names_things or is_described):
        return Contents(sorting=sorting, is_mixed=bool(usual) and (len(telling) > 2 or not has_phones))
    if usual in ("", "equipment") and (shown := _by_values(columns)):
        return Contents("vehicle", f"as column {shown.letter} shows", sorting=sorting, telling=tuple(telling))
    reason = "as it has " + ", ".join(f"“{column.heading}”" for column in telling[:3])
    return Contents(usual, reason, sorting=sorting, telling=tuple(telling))


def names_people(columns: list[Column]) -> bool:
    """Whether the list's names are mostly those of people."""
    for column in columns:
        if column.target in ("first_name", "last_name") and column.samples:
            return True
        is_of_a_thing = any(known.intersection(shapes.heading_words(column.heading)) for known in _HEADED.values())
        if column.target == "name" and not is_of_a_thing and column.mostly(_is_a_persons):
            return True
    return False


def settle(line: ImportLine, contents: Contents, cells: tuple[str, ...], item: str) -> None:
    """Says what a row is, where its list tells that better than its own kind does."""
    fields = line.fields
    if not contents.is_chosen and (line.code or fields.keys() & {"resource_class", "formation", "vehicle"}):
        return
    own = class_of_kind(fields.get("kind") or words.known_kind(fields.get("type", "")) or "")
    own = own or class_of_kind(words.known_kind(item) or words.kind_in_name(line.name) or "")
    if contents.is_chosen:
        found = contents.usual
        fields.pop("vehicle", None)
    elif own in _THINGS or (item and _ORDERED.fullmatch(fields.get("order_number", ""))):
        return
    else:
        found = _of_row(line, contents, cells, own)
    if not found or found == own or (found == "person" and not own and not contents.is_chosen):
        return
    if "kind" not in fields and not own:
        # `Type` says what sort it is where it is no number, as with `ERV`.
        sort = fields.pop("type") if len(fields.get("type", "")) > 1 and found != "person" else ""
        fields["kind"] = sort or _KINDS[found]
    if class_of_kind(fields.get("kind", "")) != found:
        fields["resource_class"] = found
    if found == "vehicle":
        fields["vehicle"] = True


def _of_row(line: ImportLine, contents: Contents, cells: tuple[str, ...], own: str | None) -> str:
    """Returns the class of a row whose kind is unknown, or is one of people. Empty leaves it to its kind."""
    is_a_persons = _is_a_persons(line.name)
    for column in contents.sorting:
        cell = normalize("NFKC", column.cell_in(cells))
        sort = class_of_kind(cell)
        # Beside a person's name, `Boat` is more likely their team.
        if sort in _THINGS and (not is_a_persons or cell.lower() in LIST_OF or cell.lower() == "vehicle"):
            return str(sort)
        if sort == "person" and (is_a_persons or not contents.usual):
            return "person"
    if not contents.usual or _OF_PEOPLE.search(line.fields.get("kind", "")):
        return ""
    filled = [column for column in contents.telling if column.cell_in(cells) and column.target != "kind"]
    is_described = len(filled) > 1 or any(column.target == "name" for column in filled)
    # With a plate or an odometer, `Squad` and `Chief` are vehicles too.
    if is_described or (filled and not is_a_persons):
        return contents.usual
    if words.is_a_thing(line.name) and not own:
        return str(class_of_kind(line.name))
    if own or class_of_kind(line.name):
        return ""
    if shapes.is_numbered(line.name):
        return contents.usual
    if filled or (contents.telling and not is_a_persons):
        line.doubt("Its name could be a person’s, so it is counted as one, though most of the list is of things.")
    return ""


def _is_a_things(name: str) -> bool:
    return shapes.is_numbered(name) or words.is_a_thing(name)


def _is_a_persons(name: str) -> bool:
    return shapes.is_full_name(name) and not _MAKES.match(name)


def _sorts(column: Column) -> bool:
    if column.target in ("category", "type"):
        return True
    return column.target == EXTRA and bool(_SORTING.intersection(shapes.heading_words(column.heading)))


def _by_headings(columns: list[Column]) -> tuple[str, list[Column]]:
    """Returns the class that the headings point to, with the columns that do."""
    for resource_class, known in _HEADED.items():
        telling = []
        for column in columns:
            said = shapes.heading_words(column.heading)
            is_about_a_row = column.target != "vehicle" and "team" not in said and not column.mostly(shapes.is_answer)
            if known.intersection(said) and is_about_a_row:
                telling.append(column)
        if any(column.target == "name" or resource_class in ("vehicle", "equipment") for column in telling):
            return resource_class, telling
        if any({"tail", "hull", "hin"}.intersection(shapes.heading_words(each.heading)) for each in telling):
            return resource_class, telling
    return "", []


def _by_values(columns: list[Column]) -> Column | None:
    """Finds a column that is mostly of vehicles or their makes."""
    for column in columns:
        if column.target in (EXTRA, "name", "kind", "type", "item", "category") and column.mostly(_is_a_vehicle):
            return column
    return None


def _is_a_vehicle(cell: str) -> bool:
    return bool(_MAKES.match(cell)) or words.is_plainly_a_vehicle(cell.rstrip(" #-0123456789"))
