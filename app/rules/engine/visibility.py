"""A record as one set of roles may see it on a phone."""

from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any

from app.rules.core.field import Field
from app.rules.core.names import KindName
from app.rules.core.roles import CONTACT_READERS, COORDINATORS, EMERGENCY_READERS, ROLES
from app.rules.demob.ics225_blocks import RATING_READERS
from app.rules.engine.carried import carried_as_shown
from app.rules.engine.kinds import KINDS
from app.rules.engine.privacy import Where, may_read
from app.rules.resources.ics211_blocks import RESOURCE_FIELDS

# A kiosk stands unattended, and anyone may be a member. They get what the rules need and a holder's own screen
# shows, and none of what people have written.
_BYSTANDERS = frozenset({"kiosk", "member"})
_BARE_FIELDS = {
    *("name", "agency", "kind", "type", "vehicle", "formation", "team", "aboard", "trainee"),
    *("resource_class", "personnel", "checked_in_at", "assignment", "location", "remote"),
}
_BARE_TEXT = {"unit", "method", "item", "rack_name", "badge", "version"}
_WRITTEN = ("text", "paragraph", "notes", "rows")
# Enough for a phone that has never heard of a resource to act on it and its team.
NAMING_FIELDS = ("name", "kind", "resource_class", "vehicle", "formation", "team", "aboard", "trainee")

# Who can read each section of a parcel. Their order is part of its format.
AUDIENCES = (
    frozenset(ROLES),
    frozenset(ROLES) - _BYSTANDERS,
    frozenset[str](),
    CONTACT_READERS,
    EMERGENCY_READERS,
    RATING_READERS,
    frozenset({"recorder"}),
    COORDINATORS,
)
EVERYONE, STAFF, SERVER = 0, 1, 2


@cache
def audiences(kind: KindName) -> dict[str, int]:
    """Returns who may read each field of this kind of entry, as a position in `AUDIENCES`."""
    return {field.name: _audience(field) for field in KINDS[kind].fields}


def _audience(field: Field) -> int:
    if field.shape in ("signature", "values") or field.name == "tag":
        return SERVER
    if field.readers:
        return AUDIENCES.index(field.readers)
    if field in RESOURCE_FIELDS:
        return EVERYONE if field.name in _BARE_FIELDS else STAFF
    return STAFF if field.shape in _WRITTEN and field.name not in _BARE_TEXT else EVERYONE


def readable(
    values: Mapping[str, Any], fields: tuple[Field, ...], roles: frozenset[str], where: Where = "phone"
) -> dict[str, Any]:
    """Returns the values without those that these roles may not read there."""
    hidden = {field.name for field in fields if field.readers and not may_read(field, roles, where)}
    return {name: value for name, value in values.items() if name not in hidden}


def for_phone(record: dict[str, Any], roles: frozenset[str], device: str = "") -> dict[str, Any]:
    """Returns a copy of the record with only what a phone with these roles may see.

    `device` is the phone's id: it reads back what it added to an ICS 214 or a road log itself.
    """
    fields = readable(record["fields"], RESOURCE_FIELDS, roles)
    if roles <= _BYSTANDERS:
        fields = {name: value for name, value in fields.items() if name in _BARE_FIELDS}
    visible = {**record, "fields": fields}
    visible.pop("earlier", None)
    if "steps" in record:
        visible["steps"] = [_step_for_phone(step, roles, device) for step in record["steps"]]
    if "past_tours" in record:
        visible["past_tours"] = [for_phone(tour, roles) for tour in record["past_tours"]]
    return visible


def _step_for_phone(step: dict[str, Any], roles: frozenset[str], device: str) -> dict[str, Any]:
    """Returns a step with only the data that this phone may see.

    Drawn signatures stay on the server: they are large, and only paper needs them.
    """
    if step["data"].get("device") == device:
        return step
    left_out = _left_out(step["kind"], roles)
    data = {name: value for name, value in step["data"].items() if name not in left_out}
    data |= carried_as_shown(data, lambda earlier: _step_for_phone(earlier, roles, device))
    return {**step, "data": data}


@lru_cache(maxsize=4096)
def _left_out(kind: KindName, roles: frozenset[str]) -> frozenset[str]:
    """Names the fields of this kind of entry that a phone with these roles does not get."""
    fields = KINDS[kind].fields
    hidden_shapes = ("signature", *_WRITTEN) if roles <= _BYSTANDERS else ("signature",)
    by_shape = {field.name for field in fields if field.shape in hidden_shapes} - _BARE_TEXT
    private = {field.name for field in fields if field.readers and not may_read(field, roles, "phone")}
    return frozenset(by_shape | private)
