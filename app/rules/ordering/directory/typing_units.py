"""A department's resource against its kind's typing table."""

import re
from collections.abc import Mapping
from typing import Any

from app.rules.ordering.directory.typing_tables import Table
from app.rules.ordering.flags import type_number


def capabilities(table: Table, unit: Mapping[str, Any]) -> dict[str, str]:
    """Its staffing is its `personnel`, so that the number is kept in one place."""
    staffed = {table.staffing.name: str(unit["personnel"])} if table.staffing and "personnel" in unit else {}
    return dict(unit.get("capabilities", {})) | staffed


def typed(table: Table, unit: Mapping[str, Any], has: Mapping[str, str]) -> dict[str, Any]:
    """What changes in it. An aerial keeps the letter that says ladder or platform."""
    kept, earned = dict(has), table.type_of(has)
    letter = re.search(r"(?<=[0-9IV]) ?([LP])$", unit.get("type", "").upper())
    changes: dict[str, Any] = {"type": f"{earned}{letter[1] if letter else ''}" if earned else None}
    if table.staffing:
        changes["personnel"] = kept.pop(table.staffing.name, None)
    return changes | {"capabilities": kept or None}


def doubts(table: Table | None, unit: Mapping[str, Any]) -> list[str]:
    """Where what is recorded falls short of the type that it is listed as."""
    listed = type_number(unit.get("type"))
    if table is None or listed is None:
        return []
    has = capabilities(table, unit)
    known = (each for each in table.measures if unit.get("capabilities") or each.name in has)
    return [lack for each in known if (lack := each.shortfall(listed, has.get(each.name)))]
