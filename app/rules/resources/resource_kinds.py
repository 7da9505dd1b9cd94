"""What a resource is, and how its T-card looks. `pwa/src/rules/classes.ts` is its twin."""

import re
from functools import lru_cache
from typing import NamedTuple

from app.rules.core.resource_fields import ResourceFields
from app.rules.resources.vocabulary import KNOWN_KINDS


class ResourceKind(NamedTuple):
    card: str
    icon: str
    vehicle: bool = False


# Each has a T-card colour of its own (ICS 219), and its own boxes in a demobilization plan.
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

KIND_OF_CLASS = {
    "person": "Person",
    "group": "Crew",
    "vehicle": "Vehicle",
    "watercraft": "Equipment",
    "aircraft": "Helicopter",
    "equipment": "Equipment",
}
# Until an agency chooses its own.
USUAL_TILES = (*RESOURCE_KINDS, "Boat")
# What is in brackets, and a type, say nothing of what a thing is.
_QUALIFIERS = re.compile(r"\([^)]*\)|\b(?:type\s*(?:[0-9]+|[iv]+)|t[0-9])\b")

# The commonest words for a vehicle, which an import looks for in a name such as "Pumper 4".
VEHICLE_WORDS = (
    *(name.lower() for name, kind in RESOURCE_KINDS.items() if kind.vehicle),
    *("truck", "tanker", "ladder", "aerial", "pumper", "bus", "van", "pickup", "car", "suv", "trailer", "excavator"),
)

FORMATIONS = {"strike_team": "Strike team", "task_force": "Task force", "crew": "Crew"}
# The remark on the check-in of a team that is made of resources that had come already.
FORMED_HERE = "Formed at the incident"

PLACE_KINDS = {
    "base": "Base",
    "staging": "Staging Area",
    "icp": "ICP",
    "helibase": "Helibase",
    "camp": "Camp",
    "other": "Other",
}


def kind_key(kind: str) -> str:
    """Returns a kind as it is looked up: `Engine, Type 3` and `ENGINE` are both `engine`."""
    words = re.findall(r"[^\W_]+", _QUALIFIERS.sub(" ", kind.lower()))
    return " ".join(word for word in words if not (word.isascii() and word.isdigit()))


_CLASS_BY_KEY = {kind_key(name): resource_class for name, resource_class in KNOWN_KINDS.items()}


@lru_cache(maxsize=4096)
def class_of_kind(kind: str) -> str | None:
    """Returns the class of the longest known ending of a kind, singular or plural. None if it cannot be told."""
    words = kind_key(kind).split()
    for start in range(len(words)):
        ending = " ".join(words[start:])
        for spelling in (ending, ending.removesuffix("s"), ending.removesuffix("es")):
            if spelling in _CLASS_BY_KEY:
                return _CLASS_BY_KEY[spelling]
    return None


def class_of(fields: ResourceFields) -> str:
    """Returns what a resource is: one of `vocabulary.CLASSES`.

    If nothing tells, it is a person, so that it is counted.
    """
    if fields.get("formation"):
        return "group"
    kind = str(fields.get("kind") or "")
    told = fields.get("resource_class") or class_of_kind(kind)
    if told:
        return str(told)
    if fields.get("vehicle"):
        return "vehicle"
    if fields.get("personnel", 1) > 1:
        return "group"
    return "equipment" if kind and fields.get("personnel") == 0 else "person"


def is_vehicle(fields: ResourceFields) -> bool:
    """Whether it goes on the road, and so is inspected. A class that was given outranks the older `vehicle`."""
    if "vehicle" in fields and not fields.get("resource_class"):
        return bool(fields["vehicle"])
    return class_of(fields) == "vehicle"


def is_vehicle_kind(kind: str) -> bool:
    return class_of_kind(kind) == "vehicle"


def kind_in_name(name: str) -> str:
    """Returns a name without its numbers: `Water Tender 5` is a water tender."""
    return re.sub(r"\S*\d\S*", "", name).strip()


def kind_name(fields: ResourceFields) -> str:
    """Returns the one of `RESOURCE_KINDS` that a resource is treated as."""
    resource_class = class_of(fields)
    last_word = kind_key(str(fields.get("kind") or "")).rpartition(" ")[2].capitalize()
    if last_word in RESOURCE_KINDS and KNOWN_KINDS[last_word] == resource_class:
        return last_word
    return KIND_OF_CLASS[resource_class]


def look(fields: ResourceFields) -> ResourceKind:
    """Returns the card colour and icon of a resource."""
    listed = RESOURCE_KINDS[kind_name(fields)]
    if class_of(fields) == "watercraft":
        return listed._replace(card="yellow", icon="ship")
    return listed._replace(card="tan") if fields.get("formation") == "task_force" else listed
