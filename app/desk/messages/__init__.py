"""ICS 213 messages."""
