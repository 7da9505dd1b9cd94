"""Decides whether what a phone or a form sent is an entry, and says why not."""

import json
from contextlib import suppress
from dataclasses import replace
from typing import Any, cast

import msgspec

from app.rules.core import times
from app.rules.core.entry import Author, Entry
from app.rules.core.errors import RefusedError
from app.rules.core.field import Field
from app.rules.core.kind import Kind
from app.rules.core.marks import NAME
from app.rules.core.roles import ROLES, unit_label
from app.rules.engine import declared_data, documents
from app.rules.engine.kinds import KINDS, kind_named
from app.rules.ordering.directory.kinds import DIRECTORY_KINDS
from app.rules.resources.ics211_blocks import BY_NAME

# The ids of the logs that outlast an incident. Every other log is an incident's, under its id.
ROSTER = "roster"
DIRECTORY = "directory"
PRACTICE_DIRECTORY = "practice-directory"
DIRECTORIES = (DIRECTORY, PRACTICE_DIRECTORY)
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
    """Turns what was sent into an entry for this log, or raises a RefusedError that says what is wrong."""
    if not isinstance(raw, dict):
        raise RefusedError("An entry must be an object with an id, a kind, a subject and a time.")
    _check_text(raw)
    kind = kind_named(raw.get("kind"))
    if kind is None or not _belongs_in(kind, log):
        raise RefusedError(f"Muster has no kind of entry called “{str(raw.get('kind'))[:40]}”.")
    stamped = _read_stamp(raw.get("at"))
    given = raw.get("data")
    data, unread = declared_data.of_arriving(kind, clean_data(kind, {} if given is None else given), author)
    entry_id = clean_value(_ID, raw.get("id"))
    subject = clean_value(_SUBJECT, raw.get("subject"))
    _check_subject(kind, subject, log)
    # An entry that waited while the phone changed hands still names the person who made it.
    made_by = clean_value(_BY, raw.get("by"))
    if made_by and made_by != author.name:
        author = replace(author, name=made_by)
    entry = Entry(entry_id, kind.name, subject, stamped, data, author, received=now, claimed=stamped, unread=unread)
    if _is_clock_wrong(stamped, now):
        entry = replace(entry, at=now, marks=("wrong_clock",))
    known_as = _known_as(kind, raw.get("subject_name"))
    if known_as:
        entry = replace(entry, marks=(*entry.marks, NAME + known_as))
    if not kind.may_write(author.roles, data):
        raise BeyondRoleError(entry)
    return entry


def clean_data(kind: Kind, data: object) -> dict[str, Any]:
    """Returns an entry's data as it is stored, or raises RefusedError.

    Fields that this version does not know stay in the log, unread: a newer app may have sent them.
    """
    if not isinstance(data, dict):
        raise RefusedError("An entry's data must be an object.")
    cleaned = dict(data)
    for field in kind.fields_to_check(data):
        value = clean_value(field, data.get(field.name))
        # In an amendment a blank is kept, since it clears the field.
        if value is None and not kind.amends:
            cleaned.pop(field.name, None)
        else:
            cleaned[field.name] = value
    return cleaned


def clean_value(field: Field, value: object) -> Any:
    """Returns a value as it is stored, or raises RefusedError if it is wrong, or blank but required."""
    try:
        cleaned = field.clean(value)
    except ValueError as error:
        raise RefusedError(str(error)) from None
    if cleaned is None and field.required:
        raise RefusedError(f"{field.label} is needed.")
    return cleaned


def _known_as(kind: Kind, given: object) -> str | None:
    """Returns the name that the sender knows a resource by. It is only a help, so a wrong one holds no entry."""
    if given is None or kind.record != "resource" or kind.name == "checked_in":
        return None
    with suppress(ValueError):
        return cast(str | None, BY_NAME["name"].clean(given))
    return None


def _belongs_in(kind: Kind, log: str) -> bool:
    """Whether this kind of entry may go in that log. The roster and the directories take their own kinds alone."""
    is_for_the_roster = kind.record == "holder"
    is_for_a_directory = kind.name in _OF_A_DIRECTORY
    return is_for_the_roster == (log == ROSTER) and is_for_a_directory == (log in DIRECTORIES)


def _check_subject(kind: Kind, subject: str, log: str) -> None:
    """Refuses an entry whose subject is the id of another type of record."""
    if (kind.record == "plan") != (subject == log):
        raise RefusedError("The incident's own id is the subject of its plan, and of nothing else.")
    document_type = kind.record if kind.record in documents.TYPES else None
    if documents.type_of(subject) != document_type:
        raise RefusedError(f"The entry's subject is not one that “{kind.label}” can be about.")


def _is_clock_wrong(stamped: str, now: str) -> bool:
    if stamped < _EARLIEST:
        return True
    # The first comparison spares nearly every entry the slower second one.
    return stamped > now and stamped > times.later(now, minutes=CLOCK_SLACK_MINUTES)


def _read_stamp(at: object) -> str:
    try:
        return times.restamp(str(at))
    except ValueError as error:
        raise RefusedError(f"The entry's time {error}.") from None


def _check_text(raw: dict[str, Any]) -> None:
    """Refuses an entry that is too large, or that holds something which cannot be stored."""
    # msgspec is ten times quicker, but writes a number that is not finite as null, and leaves out the spaces.
    with suppress(ValueError, TypeError, OverflowError):
        brief = msgspec.json.encode(raw)
        if len(brief) < ENTRY_LIMIT // 4 and b"null" not in brief and b"\\u0000" not in brief:
            return
    try:
        text = json.dumps(raw, ensure_ascii=False, allow_nan=False)
        size = len(text.encode())
    except ValueError:
        raise RefusedError("The entry holds a broken character or a number that is not finite.") from None
    if size > ENTRY_LIMIT:
        raise RefusedError(f"The entry is {size:,} bytes; the limit is {ENTRY_LIMIT:,}.")
    if "\\u0000" in text.replace("\\\\", ""):
        raise RefusedError("The entry holds a NUL character.")


def _beyond_role(kind: Kind, data: dict[str, Any]) -> str:
    """Says who may write an entry of this kind, for one who may not."""
    if kind.own_role:
        verb = "sign" if "sign" in kind.name else "write"
        return f"Only {unit_label(data[kind.own_role])} may {verb} its line."
    if kind.writers.isdisjoint(ROLES):
        return f"Only the server records “{kind.label}”."
    if kind.name == "struck":
        return "A viewer may not void an entry."
    writers = sorted(ROLES[role] for role in kind.writers if role in ROLES)
    return f"Only {' or '.join(writers)} may record “{kind.label}”."
