"""A resource's fields as a type, so that mypy refuses a misspelt one.

`tests/parity/test_typed_names.py` keeps it equal to `RESOURCE_FIELDS` in `resources/ics211_blocks.py`.
"""

from collections.abc import Mapping
from typing import Any, Literal, TypedDict, cast


class ResourceFields(TypedDict, total=False):
    """What is known of a resource. A blank field is left out."""

    name: str
    kind: str
    type: str
    agency: str
    resource_class: str
    vehicle: bool
    personnel: int
    order_number: str
    leader: str
    contact: str
    assignment: str
    checked_in_at: str
    expected_at: str
    by_radio: bool
    remote: bool
    location: str
    location_kind: str
    home_unit: str
    departure_point: str
    departed_at: str
    travel_method: str
    manifest: bool
    weight: int
    state: str
    member_id: str
    call_sign: str
    plate: str
    category: str
    formation: str
    qualifications: str
    remarks: str
    last_work_day: str
    lodging: str
    emergency_contact: str
    trainee: bool
    extra: dict[str, str]
    team: str
    aboard: str
    seed: str


# The fields that hold another resource's id. A vehicle comes before a team.
LINKS: tuple[Literal["aboard", "team"], ...] = ("aboard", "team")


def as_fields(data: Mapping[str, Any]) -> ResourceFields:
    """Returns the same data, typed as a resource's fields. It checks nothing, so give it only what was validated."""
    return cast(ResourceFields, data)


def untyped(fields: ResourceFields) -> dict[str, Any]:
    """Returns the same fields as a plain dictionary, for code that learns their names only as it runs."""
    return cast(dict[str, Any], fields)
