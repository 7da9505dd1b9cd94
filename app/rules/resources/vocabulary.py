"""The kinds of resource that Muster knows by name, and what each is. An agency can add its own at the desk.

A typed kind is known by its last words, so "Type 6 brush engine" needs only "Engine" here, and "Engine boss" is a boss.
A word that may as well be a person's job, such as "Rescue" or "Shelter", is left out, so that a form asks.
"""

import json
from pathlib import Path

CLASSES = {
    "person": "One person",
    "group": "A group of people",
    "vehicle": "A road vehicle",
    "watercraft": "A boat",
    "aircraft": "An aircraft",
    "equipment": "Equipment",
}

# The phone's build reads the same file.
_NAMES: dict[str, list[str]] = json.loads(Path(__file__).with_suffix(".json").read_bytes())

# The class of each kind, by its name as a list shows it.
KNOWN_KINDS = {name: resource_class for resource_class, names in _NAMES.items() for name in names}
