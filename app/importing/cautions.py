"""Says what may be wrong with the reading of a list as a whole, and doubts the rows that it bears on."""

from itertools import pairwise

from app.importing import name_columns, shapes, time_columns, words
from app.importing.column import Column
from app.importing.contents import Contents
from app.importing.layout import Layout
from app.importing.line import ImportLine
from app.importing.time_columns import IN, OUT
from app.rules.core.resource_fields import as_fields
from app.rules.resources.headcount import is_one_person

_NAMING = {*name_columns.NAMES, "order_number"}
# With one of these, a list says in another way how far along each row is.
_PROGRESS = {"stage", "expected_at", "departed_at", "code"}


def about_names(layout: Layout, columns: list[Column], lines: list[ImportLine]) -> list[str]:
    found = []
    if _NAMING.isdisjoint(column.target for column in columns):
        found.append("No column holds names. Say which one does.")
    for column in columns:
        if column.target != "name" or not column.is_guess or len(columns) == 1:
            continue
        found.append(f"Column {column.title} is taken for the names, though no heading says so.")
        if column.heading and not column.mostly(shapes.is_full_name):
            for line in lines:
                line.doubt(f"Its name is taken from “{column.heading}”, which may not hold names.")
    for column in name_columns.unused(columns):
        found.append(
            f"Column {column.title} seems to hold names too. Those in it are not imported, unless you make it a name."
        )
    if (blocks := max(layout.blocks, len(name_columns.side_by_side(columns)))) > 1:
        found.append(f"The sheet is read as {blocks} lists side by side, so each name in a row is a resource.")
    return found


def doubt_the_foot(layout: Layout, lines: list[ImportLine]) -> None:
    """Doubts each row under a list of people, and set apart from it, that does not look like one of them."""
    numbers = [number for number, _ in layout.body]
    starts = [later for earlier, later in pairwise(numbers) if later > earlier + 1]
    above = [line for line in lines if starts and line.number < starts[-1]]
    if sum(shapes.is_full_name(line.name) for line in above) * 2 <= len(above):
        return
    for line in lines:
        is_unlike = not shapes.is_full_name(line.name) and not line.fields.keys() & {"kind", "contact", "checked_in_at"}
        if line.number >= starts[-1] and is_unlike and not line.code:
            line.doubt("It stands apart under the list, and may be a key or a remark.")


def about_times(columns: list[Column], lines: list[ImportLine]) -> list[str]:
    """Warns of each unused column of times. Where it could be the missing time in or out, its rows are doubted."""
    found = []
    targets = {column.target for column in columns}
    could_matter = not {IN, OUT} <= targets and (IN in targets or targets.isdisjoint(_PROGRESS))
    for column in time_columns.unused(columns) if "code" not in targets else []:
        found.append(f"Column {column.title} holds times that are not used. Say what they are, or leave it out.")
        is_of_days = column.mostly(shapes.is_day)
        for line in lines:
            if (
                could_matter
                and (IN in targets or not is_of_days)
                and (cell := line.fields.get("extra", {}).get(column.name))
            ):
                line.doubt(f"{column.name} “{cell}” is not used. It may be when it came or left.")
    return found


def about_contents(contents: Contents, lines: list[ImportLine]) -> list[str]:
    if contents.is_chosen:
        return []
    if contents.is_mixed:
        return ["The list has columns about vehicles or equipment, but people’s names. Its rows are counted as people."]
    odd = [line for line in lines if _is_an_unlikely_person(line)]
    if not odd:
        return []
    rows = "1 row is counted as a person" if len(odd) == 1 else f"{len(odd):,} rows are counted as people"
    return [f"{rows} only because nothing says otherwise, such as “{odd[0].name}” in row {odd[0].number}."]


def _is_an_unlikely_person(line: ImportLine) -> bool:
    if line.code or not is_one_person(as_fields(line.fields)) or line.fields.get("kind") == "Person":
        return False
    return words.is_a_thing(line.name) or (shapes.is_numbered(line.name) and "call_sign" not in line.fields)
