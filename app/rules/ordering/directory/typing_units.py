"""A department's resource against its kind's typing table."""

import re
from collections.abc import Mapping
from typing import Any

from app.rules.ordering.directory.typing_tables import Table
from app.rules.ordering.flags import type_number


def capabilities(table: Table, unit: Mapping[str, Any]) -> dict[str, str]:
    """Returns a unit's figures by the name of the measure.

    Its staffing comes from its `personnel`, so that the number is kept in one place.
    """
    figures = dict(unit.get("capabilities", {}))
    if table.staffing and "personnel" in unit:
        figures[table.staffing.name] = str(unit["personnel"])
    return figures


def typed(table: Table, unit: Mapping[str, Any], has: Mapping[str, str]) -> dict[str, Any]:
    """Returns the fields that change when a unit is typed by the figures that it `has`."""
    changes: dict[str, Any] = {"type": None}
    earned = table.type_of(has)
    if earned:
        changes["type"] = f"{earned}{_aerial_letter(unit)}"
    figures = dict(has)
    if table.staffing:
        changes["personnel"] = figures.pop(table.staffing.name, None)
    changes["capabilities"] = figures or None
    return changes


def _aerial_letter(unit: Mapping[str, Any]) -> str:
    """Returns the L for ladder or P for platform that ends an aerial's type. Empty for any other unit."""
    match = re.search(r"(?<=[0-9IV]) ?([LP])$", unit.get("type", "").upper())
    return match[1] if match else ""


def doubts(table: Table | None, unit: Mapping[str, Any]) -> list[str]:
    """Lists in words where a unit's recorded figures fall short of the type that it is listed as."""
    listed_type = type_number(unit.get("type"))
    if table is None or listed_type is None:
        return []
    figures = capabilities(table, unit)
    shortfalls = []
    for measure in table.measures:
        # A unit with no capabilities entered is judged by its staffing alone.
        if not unit.get("capabilities") and measure.name not in figures:
            continue
        shortfall = measure.shortfall(listed_type, figures.get(measure.name))
        if shortfall:
            shortfalls.append(shortfall)
    return shortfalls
