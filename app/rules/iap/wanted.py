"""Reads a kind that is typed on an ICS 215, and tells whether a resource is of it."""

import re
from collections.abc import Mapping
from typing import Any

from app.rules.ordering.flags import same_kind, type_number
from app.rules.resources.resource_kinds import FORMATIONS

_STRIKE_TEAM = re.compile(r"strike\W*teams?(\s+of\b)?", re.IGNORECASE)
_PLURAL = re.compile(r"(?<=[^s\W])s$", re.IGNORECASE)


def kind_and_type(wanted: str) -> tuple[str, str | None]:
    """Splits `Engine type 3` into `Engine` and `3`. The type is None if the text names none."""
    match = re.search(r"\b(?:type\s*|t)(\d|[iv]+)\b", wanted, re.IGNORECASE)
    if not match:
        return wanted, None
    kind = wanted.replace(match[0], " ").replace("()", "").strip(" ,")
    return kind, match[1]


def unit_kind(kind: str) -> str:
    """Returns the kind of one unit: `Engine` for `Engines`, `Type 3 Engine` and `Engine strike team`."""
    bare, _ = kind_and_type(kind)
    return _PLURAL.sub("", _STRIKE_TEAM.sub(" ", bare).strip(" ,-"))


def names_a_strike_team(kind: str) -> bool:
    return _STRIKE_TEAM.search(kind) is not None


def type_of(fields: Mapping[str, Any]) -> str | None:
    """Returns a resource's type, even if it was typed as part of its kind."""
    return fields.get("type") or kind_and_type(fields.get("kind", ""))[1]


def meets(fields: Mapping[str, Any], wanted: str) -> bool:
    """Tells whether a resource is what is wanted: `Engine`, or `Engine type 3`, which a type 1 or 2 meets too."""
    kind, type_ = kind_and_type(wanted)
    if not _is_of_kind(fields, kind):
        return False
    has, needs = type_number(type_of(fields)), type_number(type_)
    if needs is None:
        return True
    return has is not None and has <= needs


def _is_of_kind(fields: Mapping[str, Any], kind: str) -> bool:
    formation, own_kind = fields.get("formation", ""), fields.get("kind", "")
    own, wanted = unit_kind(own_kind), unit_kind(kind)
    if formation == "strike_team" or names_a_strike_team(own_kind):
        return names_a_strike_team(kind) and (not own or not wanted or same_kind(own, wanted))
    if names_a_strike_team(kind):
        return False
    if formation and same_kind(FORMATIONS[formation], wanted):
        return True
    # A task force of engines is not an engine.
    return formation != "task_force" and bool(own) and same_kind(own, wanted)
