"""Reads an incident's ICS 213 messages."""

from app.rules.messages.message import Message, message_in
from app.store import records


def of_incident(incident: str) -> list[Message]:
    """Lists the incident's messages, oldest first."""
    messages = []
    for document in records.documents(incident, "message"):
        message = message_in(document)
        if message:
            messages.append(message)
    return messages


def find(incident: str, message_id: str) -> Message | None:
    found = records.find(incident, message_id)
    return message_in(found) if found and found["type"] == "message" else None
