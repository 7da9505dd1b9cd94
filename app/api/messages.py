"""What a phone gets of ICS 213: the form, the people whom it can name, and its own messages."""

from hashlib import sha256
from typing import Any

from msgspec import json

from app.access import address_book
from app.access.phones import Phone
from app.rules.core.documents import prefix
from app.rules.core.roles import ROLES
from app.rules.engine.declaration import declared_field
from app.rules.messages.kinds import CORRESPONDENTS, MESSAGE_KINDS, POSITIONS, position_of
from app.rules.messages.message import Message, message_in, named, signed

# They are left out of the briefing's `declared`, so a parcel seals all of a message for the server alone.
_KINDS = {kind.name: {"label": kind.label, "fields": list(map(declared_field, kind.fields))} for kind in MESSAGE_KINDS}


def form(roles: frozenset[str]) -> dict[str, Any] | None:
    if roles.isdisjoint(CORRESPONDENTS):
        return None
    return {"prefix": prefix("message"), "position": ROLES[position_of(roles)], "kinds": _KINDS}


def people(phone: Phone, known: str | None) -> dict[str, Any] | None:
    """A member writes to positions only. Nobody is listed for a phone that has the `known` version."""
    if phone.roles.isdisjoint(POSITIONS):
        return None
    others = [person for person in address_book.people(phone.incident) if person.id != phone.id]
    version = sha256(json.encode(others)).hexdigest()[:16]
    return {"version": version, "listed": [] if version == known else [each._asdict() for each in others]}


def messages_for(phone: Phone, changed: list[dict[str, Any]]) -> list[dict[str, Any]]:
    found = filter(None, (message_in(record) for record in changed if record["type"] == "message"))
    return [_shown(each, phone) for each in found if each.is_from(phone.author) or each.is_for(phone.author)]


def _shown(message: Message, phone: Phone) -> dict[str, Any]:
    data, mine = message.sent["data"], message.is_from(phone.author)
    return {
        "id": message.id,
        "at": message.sent["at"],
        "to": message.to,
        "from": message.sender,
        "subject": message.subject,
        "message": data["message"],
        "approved": named(data.get("approved_by", ""), data.get("approved_title", "")),
        "mine": mine,
        # Whoever takes up a position can read what it was sent, and is not called to what was dealt with before.
        "dealt_with": not mine and any(reply["received"] < phone.joined for reply in message.replies),
        "delivered": [{"by": step["by"], "at": step["at"]} for step in message.deliveries] if mine else [],
        "replies": [
            {"id": step["id"], "at": step["at"], "from": signed(step), "reply": step["data"]["reply"]}
            for step in message.replies
        ],
    }
