"""A subject's entries as a person reads them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from app.access import phones
from app.desk.common import context
from app.desk.common.formatting import shown_value, when
from app.desk.resources.retiming import changeable_step
from app.rules.core.entry import Entry
from app.rules.core.field import Field
from app.rules.core.names import KindName
from app.rules.core.record import Resource, name_of, steps_of, tours_of
from app.rules.core.roles import unit_label
from app.rules.core.short_code import short_code
from app.rules.demob.ics212_items import ITEMS
from app.rules.engine import server_notes, withholding
from app.rules.engine.abridging import TO_FOLLOW
from app.rules.engine.kinds import KINDS, label_of
from app.rules.engine.strikes import find_strikes, may_strike
from app.rules.engine.unaccepted import counts_at_once, meanwhile
from app.rules.resources.move_times import time_of
from app.rules.resources.wording import FLAGS, flag_words
from app.rules.roll_call.snapshots import COPIED_AT
from app.store import added_lists

# They serve the rules, and mean nothing to a reader.
_UNSHOWN = (
    "was",
    "causes",
    "entry",
    "finishes",
    "saw",
    "missing",
    "issue",
    "other_issue",
    "other_name",
    "incident",
    "from_incident",
    "photos",
    "seed",
    "poster",
    "badge",
    "link",
    "rack",
    "others",
    "unlisted",
    "counted",
    "removed",
    "request",
    "county",
    "assigned_county",
    "member",
    "listed",
    "cell_numbers",
    "person",
    COPIED_AT,
    TO_FOLLOW,
)


@dataclass
class HistoryLine:
    entry: Entry
    title: str
    details: list[tuple[str, str]]
    struck_by: Entry | None
    may_strike: bool
    # The phone that wrote it, if a phone did.
    phone: str = ""
    # While it waits for review, how much of it counts.
    review: str = ""
    # When it happened, which may be before it was recorded.
    happened: str = ""
    may_change_time: bool = False


def lines(entries: list[Entry], resources: dict[str, Resource]) -> list[HistoryLine]:
    """Newest first. A struck entry stays, marked."""
    strikes, roles = find_strikes(entries), context.account().roles
    struck, written_on = strikes.struck, phones_behind(entries)
    by_id = {entry.id: entry for entry in entries}
    titles = {entry.id: label_of(entry.kind, entry.data) for entry in entries}
    resource = resources.get(entries[0].subject) if entries else None
    happened = _arrival_times(resource) if resource else {}
    return [
        HistoryLine(
            entry,
            ": ".join(filter(None, [titles[entry.id], titles.get(str(entry.data.get("entry")))])),
            [
                *_target_details(entry, by_id, strikes.unaccepted, resources),
                *details(entry.kind, _without_its_time(entry), resources),
            ],
            struck.get(entry.id),
            entry.id not in struck and may_strike(roles, entry),
            written_on.get(entry.author.id, ""),
            _while_it_waits(entry) if entry.id in strikes.unaccepted else "",
            happened.get(entry.id) or min(entry.data.get(_time_field(entry)) or entry.at, entry.at),
            bool(resource and changeable_step(resource, entry)),
        )
        for entry in reversed(server_notes.without_lifted(entries))
    ]


def _arrival_times(resource: Resource) -> dict[str, str]:
    """Returns the time of each check-in as it has been corrected, by the entry's id."""
    found = {}
    for tour in tours_of(resource):
        for step in steps_of(tour["steps"], "checked_in"):
            found[step["id"]] = time_of(tour, step)
    return found


def _time_field(entry: Entry) -> str:
    """Names the field in which an entry may say when it happened. A correction's times are details."""
    if entry.kind == "corrected":
        return ""
    return "checked_in_at" if entry.kind == "checked_in" else "happened_at"


def _without_its_time(entry: Entry) -> dict[str, Any]:
    return {name: value for name, value in entry.data.items() if name != _time_field(entry)}


def _target_details(
    entry: Entry, by_id: dict[str, Entry], unaccepted: set[str], resources: dict[str, Resource]
) -> list[tuple[str, str]]:
    """Describes what a strike would take away, while it waits for review."""
    target = by_id.get(entry.data.get("entry", "")) if entry.kind == "struck" and entry.id in unaccepted else None
    if target is None:
        return []
    written = ("First entered by", f"{target.author.name}, {when(target.at)}")
    return [written, *details(target.kind, target.data, resources)]


def phones_behind(entries: list[Entry]) -> dict[str, str]:
    """Names each phone or list behind these entries, by its id. An entry's own `by` can say anything."""
    lists = added_lists.where(incident=context.incident().id)
    found = {each.id: f"the list “{each.name}”, added by {each.added_by}" for each in lists}
    for author in dict.fromkeys(entry.author.id for entry in entries):
        if phone := phones.find(context.incident().id, author):
            found[author] = _phone_words(phone)
    return found


def _phone_words(phone: phones.Phone) -> str:
    return f"{phone.joined_as or phone.name}’s phone ({short_code(phone.id)})"


def _while_it_waits(entry: Entry) -> str:
    if counts_at_once(entry):
        return "Waits for review. It counts meanwhile."
    if meanwhile(entry):
        return "Waits for review. Meanwhile it counts only as a sighting."
    return "Waits for review. It does not count yet."


def named_in(entries: list[Entry]) -> set[str]:
    """The ids that their details may have to put a name to."""
    ids = ((entry, field.name) for entry in entries for field in KINDS[entry.kind].fields if field.shape == "id")
    return {entry.data[name] for entry, name in ids if entry.data.get(name)}


def details(kind: KindName, data: dict[str, Any], resources: dict[str, Resource]) -> Iterator[tuple[str, str]]:
    """Yields the label and words of each value that this account may read."""
    fields, was = {field.name: field for field in KINDS[kind].fields}, data.get("was")
    shown = withholding.from_data(KINDS[kind], data, context.withheld("page"))
    for name, value in data.items():
        field = fields.get(name) or Field(name, name.replace("_", " ").capitalize())
        if (
            name in _UNSHOWN
            or field.shape == "signature"
            or value in ([], {})
            or (name == "relieved" and not value)
            or shown[name] != value
        ):
            continue
        words = _words(field, value, resources)
        if isinstance(was, dict) and was.get(name) is not None and field.shape in ("text", "count", "choice"):
            words += f" (was {shown_value(field, was[name])})"
        yield field.label, words


def _words(field: Field, value: Any, resources: dict[str, Resource]) -> str:
    if field.name == "tag":
        return "Scanned"
    if field.name == "phone" and field.shape == "id":
        phone = phones.find(context.incident().id, value)
        return _phone_words(phone) if phone else "A phone that the server does not know"
    if field.name == "flag":
        return flag_words(value)[0] if value.partition(":")[0] in FLAGS else value
    if field.shape == "id" and value:
        return name_of(resources[value]) if value in resources else "A team that has not synced"
    if field.name in ("without", "left", "joined") and field.shape == "ids":
        return ", ".join(name_of(resources[each]) for each in value if each in resources)
    if field.shape == "items":
        return ", ".join(f"{item}. {ITEMS[item]}" for item in value)
    if field.shape == "notes":
        return "; ".join(f"{item}. {comment}" for item, comment in value.items())
    if field.shape == "names":
        return ", ".join(dict(field.choices).get(name) or unit_label(name) for name in value)
    return unit_label(value) if field.name == "unit" and isinstance(value, str) else shown_value(field, value)
