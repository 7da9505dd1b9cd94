"""Tells the sheet of a workbook that holds the list from those that hold its pick lists and instructions."""

import re

from app.importing import columns, shapes
from app.importing.column import Column
from app.importing.layout import Layout

_HELPING = re.compile(
    r"pick|look ?-?up|drop ?-?down|validation|^lists$|^(codes?|keys?|legend|options|values|choices|settings|config)\b"
    r"|instruction|read ?me|^help|^ref(erence)?s?\b|^example$|^sample$|template",
    re.IGNORECASE,
)
_NONE, _UNLIKELY, _LIKELY = 0, 1, 2


def likeliest(layouts: list[Layout]) -> Layout:
    return max(layouts, key=_merit) if layouts[1:] else layouts[0]


def is_a_list(layout: Layout) -> bool:
    """Whether a sheet seems to hold resources."""
    if layout.sheet.hidden or _HELPING.search(layout.sheet.name):
        return False
    mapped = columns.choose(layout, False, {})
    return _names(mapped) == _LIKELY and not _are_pick_lists(mapped)


def _merit(layout: Layout) -> tuple[int, ...]:
    mapped = columns.choose(layout, False, {})
    is_helping = _HELPING.search(layout.sheet.name) is not None
    has_rows = bool(layout.body)
    return (
        not layout.sheet.hidden,
        not is_helping,
        has_rows,
        _names(mapped),
        not _are_pick_lists(mapped),
        layout.score,
    )


def _names(mapped: list[Column]) -> int:
    """Says how likely it is that a sheet names people or things."""
    filled = [column for column in mapped if column.samples]
    if {"first_name", "last_name"} <= {column.target for column in filled}:
        return _LIKELY
    named = [column for column in filled if column.target in ("name", "last_name", "order_number")]
    for column in named:
        if column.mostly(shapes.is_full_name) or (column.mostly(shapes.is_numbered) and not column.is_guess):
            return _LIKELY
    return _UNLIKELY if any(not column.is_guess for column in named) else _NONE


def _are_pick_lists(mapped: list[Column]) -> bool:
    """Whether each column is a list of its own: filled from the top with no repeats, and some longer than the names."""
    lengths: dict[str, int] = {}
    for column in mapped:
        filled = [cell for cell in column.cells if cell]
        if column.cells[: len(filled)] != filled or len(set(filled)) < len(filled):
            return False
        lengths[column.target] = max(len(filled), lengths.get(column.target, 0))
    return lengths.get("name", 0) not in (0, max(lengths.values(), default=0))
