"""What is refused in a typing table."""

from collections.abc import Mapping, Sequence

from app.rules.core.errors import RefusedError
from app.rules.core.search import plain
from app.rules.ordering.directory.county_checks import check_names
from app.rules.ordering.directory.typing_tables import PEOPLE, YES, figure


def check_measures(rows: Sequence[Mapping[str, str]]) -> None:
    """Refuses a typing table that names a measure twice, or has a row whose figures cannot be used."""
    check_names([row["name"] for row in rows], [], "in this table")
    for row in rows:
        cells = [cell for column, cell in row.items() if column.startswith("type_")]
        fault = _fault(row["name"], cells)
        if fault:
            raise RefusedError(f"{row['name']}: {fault}.")


def _fault(name: str, cells: list[str]) -> str:
    """Says what is wrong with one measure's cells. Empty if nothing is."""
    figures = [figure(cell) for cell in cells]
    if not cells:
        return "give a number, or “yes”, for at least one type"
    if None in figures:
        unreadable = cells[figures.index(None)]
        return f"“{unreadable}” is neither a number nor “yes”. Leave a blank where none is needed"
    if YES in figures and set(figures) != {YES}:
        return "give numbers or “yes”, not both"
    if plain(name) == plain(PEOPLE) and not all(_is_head_count(each) for each in figures):
        return "give whole numbers below 1,000"
    return ""


def _is_head_count(stored: str | None) -> bool:
    return stored is not None and stored.isdigit() and int(stored) < 1000
