"""Decides whether what a phone or a form sent is an entry, and says why not."""

import json
from contextlib import suppress
from dataclasses import replace
from typing import Any

import msgspec

from app.rules.core import times
from app.rules.core.entry import Author, Entry
from app.rules.core.errors import RefusedError
from app.rules.core.field import Field
from app.rules.core.kind import Kind
from app.rules.core.roles import ROLES, unit_label
from app.rules.engine import documents
from app.rules.engine.kinds import KINDS
from app.rules.ordering.directory.kinds import DIRECTORY_KINDS

# The ids of the standing logs. Every other log is an incident's, under its id.
ROSTER = "roster"
DIRECTORY, PRACTICE_DIRECTORY = DIRECTORIES = ("directory", "practice-directory")
_OF_A_DIRECTORY = frozenset(kind.name for kind in DIRECTORY_KINDS)
ENTRY_LIMIT = 64_000
# A corrected clock may still run this far ahead of the server's.
CLOCK_SLACK_MINUTES = 2

_EARLIEST = times.stamp(times.EARLIEST)
_ID = Field("id", "The entry's id", "id", required=True)
_SUBJECT = Field("subject", "The entry's subject", "id", required=True)
_BY = Field("by", "The author's name")


class BeyondRoleError(RefusedError):
    """The entry is sound, but its author may not write it."""

    def __init__(self, entry: Entry, reason: str = "") -> None:
        super().__init__(reason or _beyond_role(KINDS[entry.kind], entry.data))
        self.entry = entry


def admit(raw: object, author: Author, now: str, log: str) -> Entry:
    if not isinstance(raw, dict):
        raise RefusedError("An entry must be an object with an id, a kind, a subject and a time.")
    _check_text(raw)
    kind = KINDS.get(str(raw.get("kind")))
    if (
        kind is None
        or (kind.record == "holder") != (log == ROSTER)
        or (kind.name in _OF_A_DIRECTORY) != (log in DIRECTORIES)
    ):
        raise RefusedError(f"Muster has no kind of entry called “{str(raw.get('kind'))[:40]}”.")
    claimed = _claimed(raw.get("at"))
    data = clean_data(kind, {} if raw.get("data") is None else raw["data"])
    entry_id, subject = clean_value(_ID, raw.get("id")), clean_value(_SUBJECT, raw.get("subject"))
    if (kind.record == "plan") != (subject == log):
        raise RefusedError("The incident's own id is the subject of its plan, and of nothing else.")
    if documents.type_of(subject) != (kind.record if kind.record in documents.TYPES else None):
        raise RefusedError(f"The entry's subject is not one that “{kind.label}” can be about.")
    # An entry that waited while the phone changed hands still names the person who made it.
    if (by := clean_value(_BY, raw.get("by"))) and by != author.name:
        author = replace(author, name=by)
    entry = Entry(entry_id, kind.name, subject, claimed, data, author, now, claimed)
    if claimed < _EARLIEST or (claimed > now and claimed > times.later(now, minutes=CLOCK_SLACK_MINUTES)):
        entry = replace(entry, at=now, marks=("wrong_clock",))
    if not kind.may_write(author.roles, data):
        raise BeyondRoleError(entry)
    return entry


def clean_data(kind: Kind, data: object) -> dict[str, Any]:
    """Fields that this version does not know stay in the log, unread: a newer app may have sent them."""
    if not isinstance(data, dict):
        raise RefusedError("An entry's data must be an object.")
    cleaned = dict(data)
    for field in kind.fields_to_check(data):
        cleaned[field.name] = value = clean_value(field, data.get(field.name))
        if value is None and not kind.amends:
            del cleaned[field.name]
    return cleaned


def clean_value(field: Field, value: object) -> Any:
    try:
        cleaned = field.clean(value)
    except ValueError as error:
        raise RefusedError(str(error)) from None
    if cleaned is None and field.required:
        raise RefusedError(f"{field.label} is needed.")
    return cleaned


def _claimed(at: object) -> str:
    try:
        return times.restamp(str(at))
    except ValueError as error:
        raise RefusedError(f"The entry's time {error}.") from None


def _check_text(raw: dict[str, Any]) -> None:
    # msgspec is ten times quicker, but writes a number that is not finite as null, and leaves out the spaces.
    with suppress(ValueError, TypeError, OverflowError):
        brief = msgspec.json.encode(raw)
        if len(brief) < ENTRY_LIMIT // 4 and b"null" not in brief and b"\\u0000" not in brief:
            return
    try:
        size = len((text := json.dumps(raw, ensure_ascii=False, allow_nan=False)).encode())
    except ValueError:
        raise RefusedError("The entry holds a broken character or a number that is not finite.") from None
    if size > ENTRY_LIMIT:
        raise RefusedError(f"The entry is {size:,} bytes; the limit is {ENTRY_LIMIT:,}.")
    if "\\u0000" in text.replace("\\\\", ""):
        raise RefusedError("The entry holds a NUL character.")


def _beyond_role(kind: Kind, data: dict[str, Any]) -> str:
    if kind.own_role:
        return f"Only {unit_label(data[kind.own_role])} may {'sign' if 'sign' in kind.name else 'write'} its line."
    if kind.writers.isdisjoint(ROLES):
        return f"Only the server records “{kind.label}”."
    if kind.name == "struck":
        return "A viewer may not strike an entry."
    return f"Only {' or '.join(sorted(ROLES[role] for role in kind.writers & ROLES.keys()))} may record “{kind.label}”."
