"""What is refused in a typing table."""

from collections.abc import Mapping, Sequence

from app.rules.core.errors import RefusedError
from app.rules.core.search import plain
from app.rules.ordering.directory.county_checks import check_names
from app.rules.ordering.directory.typing_tables import PEOPLE, YES, figure


def check_measures(rows: Sequence[Mapping[str, str]]) -> None:
    check_names([row["name"] for row in rows], [], "in this table")
    for row in rows:
        if fault := _fault(row["name"], [cell for column, cell in row.items() if column.startswith("type_")]):
            raise RefusedError(f"{row['name']}: {fault}.")


def _fault(name: str, cells: list[str]) -> str:
    figures = [figure(cell) for cell in cells]
    if not cells:
        return "give a number, or “yes”, for at least one type"
    if None in figures:
        return f"“{cells[figures.index(None)]}” is neither a number nor “yes”. Leave a blank where none is needed"
    if YES in figures and set(figures) != {YES}:
        return "give numbers or “yes”, not both"
    if plain(name) == plain(PEOPLE) and not all(str(each).isdigit() and int(str(each)) < 1000 for each in figures):
        return "give whole numbers below 1,000"
    return ""
