"""Tells two vehicles of one name apart by the numbers that only one can have."""

from collections.abc import Mapping
from typing import Any

from app.importing.shapes import heading_words, word_set
from app.rules.core.resource_fields import as_fields
from app.rules.core.search import plain
from app.rules.resources.resource_kinds import class_of

# By a word in the heading of an extra field.
_KEPT_AS_EXTRA = {
    "vin": "VIN",
    "chassis": "VIN",
    "serial": "serial number",
    "hin": "hull number",
    "hull": "hull number",
    "tail": "tail number",
}
_UNKNOWN = word_set("none na tbd tba unk unknown pending temp exempt")


def of(fields: Mapping[str, Any]) -> dict[str, str]:
    """Returns each number by what it is called. People have none, as they may come in another car."""
    found = {"plate": fields["plate"]} if "plate" in fields else {}
    for heading, value in fields.get("extra", {}).items():
        for word in heading_words(heading):
            if word in _KEPT_AS_EXTRA and any(map(str.isdigit, value)):
                found[_KEPT_AS_EXTRA[word]] = value
    if not found or not is_a_thing(fields):
        return {}
    return {label: plain(value) for label, value in found.items() if plain(value) not in _UNKNOWN}


def is_a_thing(fields: Mapping[str, Any]) -> bool:
    return class_of(as_fields(dict(fields))) not in ("person", "group")


def differing(one: Mapping[str, Any], other: Mapping[str, Any]) -> str:
    """Names a number that both have and that differs, or returns nothing."""
    own = of(one)
    others = of(other) if own else {}
    return next((label for label, value in own.items() if others.get(label, value) != value), "")
