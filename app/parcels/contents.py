"""What a parcel's sections hold. Each entry is a row of the first, and the rest hold the private parts of its data."""

from base64 import urlsafe_b64decode, urlsafe_b64encode
from typing import Annotated, Any
from uuid import UUID

import msgspec
from msgspec import Meta, Struct, field

from app.access.phones import Asked
from app.parcels.pieces import DamagedError, to_base32
from app.rules.engine.visibility import EVERYONE

ENTRIES_LIMIT = 1000
# Id, kind, subject, time, author's name and data. Admission judges each, so that one bad entry spoils no other.
_Row = tuple[str, Any, str, Any, Any, dict[str, Any]]


class _Label(Struct):
    sender: Any = field(name="from")
    at: str
    entries: Annotated[list[_Row], Meta(max_length=ENTRIES_LIMIT)] = []
    # In a hand-over: what its phone would ask of the server.
    asked: Asked | None = None


class Contents(Struct):
    sender: Any
    at: str
    asked: Asked | None
    # As a sync sends them.
    entries: list[dict[str, Any]]


def read(sections: dict[int, Any]) -> Contents:
    try:
        label = msgspec.convert(sections[EVERYONE], _Label)
        private = [msgspec.convert(each, list[dict[str, Any]]) for n, each in sections.items() if n != EVERYONE]
        entries = [_entry(row, parts) for row, *parts in zip(label.entries, *private, strict=True)]
    except (ValueError, TypeError):
        raise DamagedError from None
    return Contents(label.sender, label.at, label.asked, entries)


def short_id(uuid: str) -> str:
    return urlsafe_b64encode(UUID(uuid).bytes).decode().rstrip("=")


def _entry(row: _Row, parts: list[dict[str, Any]]) -> dict[str, Any]:
    entry_id, kind, subject, at, by, shown = row
    # What the carriers saw stands, whatever a private section says.
    data = {name: value for part in [*parts, shown] for name, value in part.items()}
    about = UUID(bytes=_bytes(subject))
    if isinstance(data.get("tag"), list):
        prefix, before, between, after = data["tag"]
        whole = _bytes(before) + about.bytes + _bytes(between) + str(data.get("name")).encode() + _bytes(after)
        data["tag"] = prefix + to_base32(whole)
    named = {"id": str(UUID(bytes=_bytes(entry_id))), "subject": str(about)}
    return {**named, "kind": kind, "at": at, "by": by, "data": data}


def _bytes(coded: str) -> bytes:
    return urlsafe_b64decode(coded + "==")
