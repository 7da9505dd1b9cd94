"""A record as a patch to the copy that a phone has, so that one more entry costs the same on any day.

The server works out that copy from the phone's cursor, and may be wrong. So a patch names the digest of the record that
it fits, and a phone that has another asks again for whole records. `pwa/src/sync/patches.ts` applies them.
"""

from collections.abc import Callable
from hashlib import sha256
from typing import Any

from msgspec import json

from app.store import changes

Patch = dict[str, Any]
_Path = tuple[str | int, ...]

# A shorter record costs little more than the answer around it.
LONG_BYTES = 4000
# A value shorter than this is sent as it is.
_SMALL_BYTES = 300
# Working out a phone's copy takes time, so one answer stops doing it after this much of its records.
_MOST_BYTES = 1_500_000


def shortened(
    log: str, cursor: str | None, records: list[dict[str, Any]], shown: Callable[[dict[str, Any]], dict[str, Any]]
) -> tuple[list[dict[str, Any]], list[Patch]]:
    """Returns the records to send whole, and patches for the rest. Each long one gains its `digest`.

    `shown` gives a stored record as this phone is sent it. With no cursor, all are sent whole.
    """
    whole, patches, spent = [], [], 0
    for record in records:
        lasting = _lasting(record)
        if len(lasting) < LONG_BYTES:
            whole.append(record)
            continue
        named = {**record, "digest": _digest(lasting)}
        earlier = changes.record_at(log, record["id"], cursor) if cursor and spent < _MOST_BYTES else None
        spent += len(lasting)
        patch = _patch(shown(earlier), named) if earlier else None
        if patch:
            patches.append(patch)
        else:
            whole.append(named)
    return whole, patches


def _lasting(record: dict[str, Any]) -> bytes:
    """Encodes a record without its holds, which are as of each answer."""
    return json.encode({**record, "holds": None})


def _digest(lasting: bytes) -> str:
    return sha256(lasting).hexdigest()[:24]


def _patch(old: dict[str, Any], new: dict[str, Any]) -> Patch | None:
    """Returns what makes the new record of the old, or None if the old was too short to have had a digest."""
    lasting = _lasting(old)
    if len(lasting) < LONG_BYTES:
        return None
    base = json.decode(lasting)
    places: dict[bytes, tuple[_Path, int]] = {}
    _note_places(base, (), places)
    return {"id": new["id"], "fits": _digest(lasting), **_difference(base, new, places)}


def _note_places(value: Any, path: _Path, places: dict[bytes, tuple[_Path, int]]) -> None:
    """Notes the list and position of each item, by its JSON. So a step is found even if it moves to another tour."""
    if isinstance(value, dict):
        for name, member in value.items():
            _note_places(member, (*path, name), places)
    elif isinstance(value, list):
        for position, item in enumerate(value):
            encoded = json.encode(item)
            places.setdefault(encoded, (path, position))
            if len(encoded) >= _SMALL_BYTES:
                _note_places(item, (*path, position), places)


def _difference(old: Any, new: Any, places: dict[bytes, tuple[_Path, int]]) -> Patch:
    if not isinstance(new, dict | list) or len(json.encode(new)) < _SMALL_BYTES:
        return {"is": new}
    if isinstance(new, list):
        return {"join": _parts(new, places)}
    before = old if isinstance(old, dict) else {}
    changed = {}
    for name, member in new.items():
        if name not in before or json.encode(before[name]) != json.encode(member):
            changed[name] = _difference(before.get(name), member, places)
    return {"set": changed, "drop": [name for name in before if name not in new]}


def _parts(items: list[Any], places: dict[bytes, tuple[_Path, int]]) -> list[Patch]:
    """Gives a list as runs of items to copy from the old record, and the new items between them."""
    parts: list[Patch] = []
    for item in items:
        place = places.get(json.encode(item))
        if place is None:
            parts.append(_difference(None, item, places))
        elif parts and (parts[-1].get("copy"), parts[-1].get("to")) == place:
            parts[-1]["to"] += 1
        else:
            path, position = place
            parts.append({"copy": path, "from": position, "to": position + 1})
    return parts
