"""Finds the columns that hold names, from their headings and their values together."""

from app.importing import shapes
from app.importing.column import Column
from app.importing.headings import EXTRA, recognise
from app.importing.shapes import heading_words, word_set
from app.rules.core.search import plain

NAMES = ("name", "first_name", "last_name")
_UNITS = word_set("unit vehicle veh apparatus crew team fleet asset equipment truck rig boat vessel aircraft tail")
_OF_A_UNIT = frozenset({"", "name", "id", "no", "num", "nbr", "number", "tag", "identifier", "description"})
_PEOPLE = frozenset(
    {"operator", "op", "driver", "holder", "ham", "handle", "owner", "contact", "staff", "personnel", "crew"}
)
_NO_NAMES = word_set(
    "country nation city town county region district address street email mail zip postcode make model "
    "manufacturer color colour status task activity location place site gender sex size shirt date time title "
    "rank class relationship signature incident event emergency quantity qty count total qth"
)


def settle(columns: list[Column]) -> None:
    """Leaves the list with its likeliest column of names, or with none if no column could hold them."""
    _take_call_signs(columns)
    _drop_false_names(columns)
    taken = {column.target: column for column in columns if column.target in NAMES}
    named = taken.get("name")
    if not taken:
        _take_likeliest(columns)
    elif named and len(taken) == len(NAMES) and plain(named.heading) == "radioname":
        named.target = EXTRA
    elif named and len(taken) == 2:
        _take_as_other_half(named, taken)
    _take_other_sets(columns)


def unused(columns: list[Column]) -> list[Column]:
    """Lists the columns that seem to hold more people than those who are imported."""
    is_guess = any(column.target == "name" and column.is_guess for column in columns)
    found = []
    for column in columns:
        if column.target != EXTRA or column.is_chosen or not _could_name(column):
            continue
        if column.mostly(shapes.is_full_name) and (is_guess or not column.heading or _meaning(column) == "name"):
            found.append(column)
    return found


def side_by_side(columns: list[Column]) -> list[Column]:
    """Lists the columns that a person has made names, if each holds other people. Else they are parts of one name."""
    named = [column for column in columns if column.target == "name"]
    if any(column.is_chosen for column in named) and all(column.mostly(shapes.is_full_name) for column in named):
        return named
    return []


def _meaning(column: Column) -> str:
    meaning = recognise(" ".join(heading_words(column.heading)))
    return meaning[0] if meaning else ""


def _take_call_signs(columns: list[Column]) -> None:
    if any(column.target == "call_sign" for column in columns):
        return
    for column in columns:
        is_called = not column.heading or {"call", "callsign", "station"} & set(heading_words(column.heading))
        if column.target in (EXTRA, "home_unit") and is_called and column.mostly(shapes.is_call_sign):
            column.target = "call_sign"
            return


def _drop_false_names(columns: list[Column]) -> None:
    """Takes the names from elsewhere if `Member` holds ticks or numbers, or `Name` holds call signs."""
    named = next((column for column in columns if column.target == "name"), None)
    if named is None:
        return
    others = [column for column in columns if column.target == EXTRA and column.mostly(shapes.is_full_name)]
    better = [column for column in others if _meaning(column) == "name"]
    has_halves = {"first_name", "last_name"} <= {column.target for column in columns if column.samples}
    targets = {column.target for column in columns}
    is_of_a_person = not {"member", "volunteer", "employee", "responder", "person"}.isdisjoint(
        heading_words(named.heading)
    )
    if named.mostly(shapes.is_call_sign) and (has_halves or any(map(_could_name, others))):
        named.target = EXTRA if "call_sign" in targets else "call_sign"
    elif named.mostly(str.isdigit) and is_of_a_person and (has_halves or better):
        named.target = EXTRA if "member_id" in targets else "member_id"
    elif named.samples and all(map(shapes.is_answer, named.samples)):
        named.target = EXTRA
    elif _is_constant(named):
        has_better = has_halves or any(not _is_constant(column) for column in better)
        if has_better or _is_code(named.samples[0]):
            named.target = EXTRA


def _take_as_other_half(named: Column, taken: dict[str, Column]) -> None:
    """Reads `Name` beside `Surname` as the first name, unless it holds whole names."""
    half = taken.get("last_name") or taken["first_name"]
    pairs = [(whole, part) for whole, part in zip(named.cells, half.cells, strict=True) if whole and part]
    if sum(part in whole.replace(",", " ").split() and part != whole for whole, part in pairs) * 2 <= len(pairs):
        named.target = "first_name" if half.target == "last_name" else "last_name"


def _is_constant(column: Column) -> bool:
    return len(column.samples) > 1 and len({cell.casefold() for cell in column.samples}) == 1


def _is_code(cell: str) -> bool:
    """Whether it is such as `US` or `N/A`."""
    return len(cell) <= 3 and cell.isupper() and not shapes.is_numbered(cell)


def _could_name(column: Column) -> bool:
    if not column.mostly(lambda cell: any(map(str.isalpha, cell)) and "@" not in cell):
        return False
    if column.mostly(_is_code) or column.mostly(shapes.is_answer) or column.mostly(shapes.has_clock):
        return False
    return _NO_NAMES.isdisjoint(heading_words(column.heading)) and not column.mostly(shapes.is_day)


def _is_unit(column: Column) -> bool:
    """Whether its heading is such as `Unit`, `Vehicle ID` or `Fleet no.`"""
    first, *rest = heading_words(column.heading) or ("",)
    if column.target in ("kind", "type", "personnel", "vehicle") or not column.samples:
        return False
    return not _UNITS.isdisjoint((first, first.removesuffix("s"))) and _OF_A_UNIT.issuperset(rest)


def _is_a_team(column: Column) -> bool:
    """Whether it holds what people belong to, and not what each row is called."""
    if heading_words(column.heading)[0] not in ("team", "crew", "unit"):
        return False
    return not (column.mostly(shapes.is_numbered) and column.is_varied)


def _take_likeliest(columns: list[Column]) -> None:
    """Finds the names of a list that has no heading for them."""
    free = [column for column in columns if column.target == EXTRA and _could_name(column)]
    people = [column for column in free if column.mostly(shapes.is_full_name)]
    headed = [column for column in free if _meaning(column) == "name"]
    by_heading = [column for column in people if _PEOPLE.intersection(heading_words(column.heading))]
    call_signs = [column for column in columns if column.target == "call_sign" and column.samples]
    units = [column for column in columns if _is_unit(column)]
    plates = [column for column in columns if column.target == "plate" and column.samples]
    if call_signs and call_signs[0].mostly(shapes.is_call_sign):
        headed += [column for column in free if _PEOPLE.intersection(heading_words(column.heading))]
        headed += [column for column in free if "name" in heading_words(column.heading)]
        if people and not headed:
            people[0].target, people[0].is_guess = "name", True
            return
    if people and not plates:
        units = [column for column in units if not _is_a_team(column)]
    plates += [column for column in columns if "vin" in heading_words(column.heading) and column.samples]
    if plates:
        units += [column for column in columns if column.target == "member_id" and column.samples]
    for column in [*headed, *call_signs, *units, *plates, *by_heading][:1]:
        if column.target in ("call_sign", "plate", "member_id"):
            column.also = column.target
        column.target = "name"
        return
    varied = [column for column in free if column.is_varied or len(columns) == 1]
    if varied and not varied[0].heading:
        # With no headings, the first words of a row are its name, and `Example Falls` may be its agency.
        people = []
    for column in [*people, *varied][:1]:
        column.target, column.is_guess = "name", True


def _take_other_sets(columns: list[Column]) -> None:
    """Adds each further column of names that is filled only where the first of its sort is empty."""
    for column in columns:
        meaning = _meaning(column)
        if column.target != EXTRA or meaning not in NAMES or not _could_name(column):
            continue
        taken = [each for each in columns if each.target == meaning]
        if taken and not any(column.shares_a_row(each) for each in taken):
            column.target = meaning
