"""The kinds of resource offered as tiles, with their ICS 219 T-card colours. Any other kind may be typed."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple


class ResourceKind(NamedTuple):
    card: str
    icon: str
    vehicle: bool = False


RESOURCE_KINDS: dict[str, ResourceKind] = {
    "Person": ResourceKind("white", "user"),
    "Engine": ResourceKind("rose", "truck", vehicle=True),
    "Crew": ResourceKind("green", "users"),
    "Ambulance": ResourceKind("yellow", "ambulance", vehicle=True),
    "Tender": ResourceKind("yellow", "droplets", vehicle=True),
    "Dozer": ResourceKind("yellow", "tractor", vehicle=True),
    "Vehicle": ResourceKind("yellow", "car", vehicle=True),
    "Helicopter": ResourceKind("blue", "helicopter"),
    "Equipment": ResourceKind("tan", "package"),
}

# A typed kind that ends in one of these is a vehicle: "Water tender" is, and "Engine boss" is not.
VEHICLE_WORDS = (
    *(name.lower() for name, kind in RESOURCE_KINDS.items() if kind.vehicle),
    *("truck", "tanker", "ladder", "aerial", "pumper", "bus", "van", "pickup", "car", "suv", "trailer", "excavator"),
)

FORMATIONS = {"strike_team": "Strike team", "task_force": "Task force", "crew": "Crew"}

PLACE_KINDS = {
    "base": "Base",
    "staging": "Staging Area",
    "icp": "ICP",
    "helibase": "Helibase",
    "camp": "Camp",
    "other": "Other",
}


def is_vehicle_kind(kind: str) -> bool:
    return kind.lower().strip().rpartition(" ")[2] in VEHICLE_WORDS


def kind_in_name(name: str) -> str:
    """`Water Tender 5` is a water tender."""
    return re.sub(r"\S*\d\S*", "", name).strip()


def kind_name(fields: Mapping[str, Any]) -> str:
    """The listed kind that a resource is treated as."""
    if fields.get("formation"):
        return "Crew"
    given = str(fields.get("kind", "")).rpartition(" ")[2].capitalize()
    return given if given in RESOURCE_KINDS else "Vehicle" if fields.get("vehicle") else "Person"


def look(fields: Mapping[str, Any]) -> ResourceKind:
    """The card colour and icon of a resource."""
    listed = RESOURCE_KINDS[kind_name(fields)]
    return listed._replace(card="tan") if fields.get("formation") == "task_force" else listed
