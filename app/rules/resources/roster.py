"""The roster: people and vehicles that hold a tag from one incident to the next."""

from app.rules.core import times
from app.rules.core.entry import Entry
from app.rules.core.record import Holder, Resource, name_of
from app.rules.core.resource_fields import ResourceFields, as_fields, untyped
from app.rules.resources.ics211_blocks import CARRIED_FIELDS

# The issue number of a tag whose details came from its holder, ahead of arrival.
SELF_DECLARED = 0


def fold_holder(ordered: list[Entry]) -> Holder:
    """Builds the record of a person or vehicle on the roster from its entries."""
    holder = _first_issue(ordered[0].subject, {}, ordered[-1].at)
    struck = {entry.data["entry"] for entry in ordered if entry.kind == "holder_struck"}
    for entry in ordered:
        if entry.id in struck or entry.kind == "holder_struck":
            continue
        if entry.kind in ("enrolled", "holder_corrected"):
            merged = untyped(holder["fields"]) | {
                name: entry.data[name] for name in CARRIED_FIELDS if name in entry.data
            }
            holder["fields"] = as_fields({name: value for name, value in merged.items() if value is not None})
        elif entry.kind == "badge_added":
            holder["badges"][entry.data["link"]] = entry.data["badge"]
        elif entry.kind == "badge_removed":
            holder["badges"].pop(entry.data["link"], None)
        else:
            _end_tag(holder, entry)
    if "name" not in holder["fields"]:
        # Its enrolment was struck, as when an import is undone.
        holder["stage"] = "retired"
    return holder


def unenrolled(resource: Resource) -> Holder:
    """Returns a resource as it would be on the roster. Its tag stays good if it is enrolled later."""
    fields = {name: value for name, value in resource["fields"].items() if name in CARRIED_FIELDS}
    return _first_issue(resource["id"], as_fields({"name": name_of(resource), **fields}), resource["last_at"])


def blank(subject: str) -> Holder:
    """Returns the holder of a tag printed ahead with nobody on it, to be bound to a walk-up at the gate."""
    return _first_issue(subject, {}, "")


def _first_issue(subject: str, fields: ResourceFields, at: str) -> Holder:
    return {
        "id": subject,
        "type": "holder",
        "stage": "active",
        "fields": fields,
        "issue": 1,
        "revoked": {},
        "badges": {},
        "last_at": at,
    }


def _end_tag(holder: Holder, entry: Entry) -> None:
    """Ends the holder's present tag, as revoking, reissuing and retiring all do. Only reissuing makes another."""
    holder["revoked"].setdefault(str(holder["issue"]), entry.at)
    if entry.kind == "tag_reissued":
        holder["stage"] = "active"
        holder["issue"] += 1
    else:
        holder["stage"] = "retired" if entry.kind == "retired" else "revoked"


def was_revoked(holder: Holder, issue: int, at: str) -> bool:
    """Whether the tag of that issue had been revoked by that time. A self-declared tag counts as the first."""
    return holder["revoked"].get(str(max(issue, 1)), times.NEVER) <= at
