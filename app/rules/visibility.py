"""A record as one set of roles may see it on a phone."""

from typing import Any

from app.rules.field import Field
from app.rules.ics211_blocks import RESOURCE_FIELDS
from app.rules.kinds import KINDS

# A kiosk stands unattended, and anyone may be a member. They get what the rules need and a holder's own screen
# shows, and none of what people have written.
_BYSTANDERS = frozenset({"kiosk", "member"})
_BARE_FIELDS = {
    *("name", "agency", "kind", "type", "vehicle", "formation", "team", "aboard", "trainee"),
    *("checked_in_at", "assignment", "location", "remote"),
}
_BARE_TEXT = {"unit", "method", "item", "rack_name"}


def readable(values: dict[str, Any], fields: tuple[Field, ...], roles: frozenset[str]) -> dict[str, Any]:
    hidden = {field.name for field in fields if field.readers and not field.readers & roles}
    return {name: value for name, value in values.items() if name not in hidden}


def for_phone(record: dict[str, Any], roles: frozenset[str], device: str = "") -> dict[str, Any]:
    """`device` is the phone's id: a member reads back what that phone added to an ICS 214."""
    fields = readable(record["fields"], RESOURCE_FIELDS, roles)
    seen = {
        **record,
        "fields": {n: v for n, v in fields.items() if n in _BARE_FIELDS} if roles <= _BYSTANDERS else fields,
    }
    seen.pop("earlier", None)
    if "steps" in record:
        seen["steps"] = [
            step if step["data"].get("device") == device else _step(step, roles) for step in record["steps"]
        ]
    if "past_tours" in record:
        seen["past_tours"] = [for_phone(tour, roles) for tour in record["past_tours"]]
    return seen


def _step(step: dict[str, Any], roles: frozenset[str]) -> dict[str, Any]:
    """Drawn signatures stay on the server: they are large, and only paper needs them."""
    fields = KINDS[step["kind"]].fields
    shapes = ("signature", "text", "paragraph", "notes") if roles <= _BYSTANDERS else ("signature",)
    left_out = {field.name for field in fields if field.shape in shapes} - _BARE_TEXT - {"badge"}
    data = readable(step["data"], fields, roles)
    return {**step, "data": {name: value for name, value in data.items() if name not in left_out}}
