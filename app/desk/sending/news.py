"""Puts into words what has happened since a form was drawn."""

from app.desk.common import context
from app.desk.common.formatting import few_names, when
from app.desk.resources import history
from app.rules.core.entry import Entry
from app.rules.engine.bearing import topic_of
from app.rules.engine.kinds import label_of
from app.store import records

# A button's news waits in a cookie, which has room for little.
_MOST_LINES = 5
_LONGEST_DETAILS = 200


def lines(log: str, entries: list[Entry]) -> list[str]:
    """Returns a sentence for each thing that happened, with reports of missing first and then the latest."""
    latest_first = sorted(entries, key=lambda entry: (bool(entry.data.get("missing")), entry.at), reverse=True)
    # One tap on a team writes the same entry for each member.
    concerned: dict[str, list[str]] = {}
    for entry in latest_first:
        concerned.setdefault(_what_happened(log, entry), []).extend(_names(log, entry))
    told = []
    for what, names in list(concerned.items())[:_MOST_LINES]:
        told.append(f"{few_names(sorted(set(names)))}: {what}" if names else what)
    if len(concerned) > _MOST_LINES:
        told.append(f"There are {len(concerned) - _MOST_LINES} more such entries.")
    return told


def _names(log: str, entry: Entry) -> list[str]:
    """Lists the name of the entry's subject, if it has one."""
    record = records.find(log, entry.subject) or {}
    if record.get("type") in ("resource", "holder") and "name" in record["fields"]:
        return [record["fields"]["name"]]
    return []


def _what_happened(log: str, entry: Entry) -> str:
    words = label_of(entry.kind, entry.data)
    if topic_of(entry) == "membership":
        words = "Changed team or vehicle"
    if entry.kind in ("struck", "holder_struck"):
        for other in records.entries_about(log, entry.subject):
            if other.id == entry.data["entry"]:
                words = f"“{label_of(other.kind, other.data)}” was voided"
    if not context.signed_in():
        # A private link shows neither the incident's staff nor their details.
        return f"{words}, at {when(entry.at)}."
    words = f"{words}, by {entry.author.name} at {when(entry.at)}."
    named = {each["id"]: each for each in records.some_resources(log, history.named_in([entry]))}
    details = "; ".join(f"{label}: {value}" for label, value in history.details(entry.kind, entry.data, named))
    if len(details) > _LONGEST_DETAILS:
        details = f"{details[:_LONGEST_DETAILS]}…"
    return f"{words} {details}".strip()
