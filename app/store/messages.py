"""Reads an incident's ICS 213 messages."""

from app.rules.messages.message import Message, message_in
from app.store import records


def of_incident(incident: str) -> list[Message]:
    """Oldest first."""
    return list(filter(None, map(message_in, records.documents(incident, "message"))))


def find(incident: str, message_id: str) -> Message | None:
    found = records.find(incident, message_id)
    return message_in(found) if found and found["type"] == "message" else None
