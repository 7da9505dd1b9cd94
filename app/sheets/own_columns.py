"""The columns of Muster's own lists, which its exports write and its import reads back."""

from collections.abc import Iterable, Mapping
from typing import Any

from app.rules.core.search import plain
from app.rules.resources.ics211_blocks import RESOURCE_FIELDS

NAME, *DETAILS = (field for field in RESOURCE_FIELDS if field.name not in ("seed", "extra"))
CODE, STAGE, RELEASED, ZONE = "Short code", "Stage", "Release time", "Time zone"
PEOPLE, ON_SCENE = "People (each counted once)", "People on scene now"
TOUR, INCIDENT, TAG = "Tour", "Incident", "Tag"
# Only in a list that was filtered.
FILTER = "This list has only"
BOARD = {"status": "Board status", "rack": "Rack", "rack_kind": "Kind of rack", "back_at": "Expected back"}
BOARD |= {"place": "Place now", "since": "As it is now since"}
# How it stands, beyond its stage.
STATUS = {
    "presence": "Presence",
    "off_site": "Off site",
    "off_site_since": "Off site since",
    "at_the_gate": "Checked out at the gate",
    "on_shift_since": "On shift since",
    "last_shift_end": "End of the last shift",
    "units": "ICS 221 boxes ticked",
    "lent": "Property not returned",
    "holds": "Holds",
    "flags": "Flags",
}
# These follow from the entries, so an import has no use for them.
WORKED_OUT = (PEOPLE, ON_SCENE, TOUR, INCIDENT, TAG, FILTER)
# In a list that was written before these columns were, such a heading is that of an extra field.
ADDED_LATER = ("resource_class", "call_sign", "plate", "presence", "off_site_since", "at_the_gate", "place", "since")
# Before an extra field's name, where that is also one of Muster's headings.
OTHER = "Other: "

_HEADINGS = (CODE, STAGE, RELEASED, ZONE, *WORKED_OUT, *BOARD.values(), *STATUS.values())
_TAKEN = set(map(plain, (*_HEADINGS, *(field.label for field in RESOURCE_FIELDS))))


def extra_headings(listed: Iterable[Mapping[str, Any]]) -> dict[str, str]:
    """A heading for each extra field that any of these resources' fields hold."""
    names = dict.fromkeys(name for fields in listed for name in fields.get("extra", ()))
    return {name: OTHER + name if plain(name) in _TAKEN or name.startswith(OTHER) else name for name in names}
