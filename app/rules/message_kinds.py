"""ICS 213: a message and its reply."""

from app.rules.kind import Kind

MESSAGE_KINDS: tuple[Kind, ...] = ()
