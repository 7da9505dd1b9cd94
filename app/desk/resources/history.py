"""A subject's entries as a person reads them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from app.desk.common import context
from app.desk.common.formatting import shown_value
from app.rules.core.entry import Entry
from app.rules.core.field import Field
from app.rules.core.names import KindName
from app.rules.core.record import Resource, name_of
from app.rules.core.roles import unit_label
from app.rules.demob.ics212_items import ITEMS
from app.rules.engine import withholding
from app.rules.engine.abridging import TO_FOLLOW
from app.rules.engine.kinds import KINDS, label_of
from app.rules.engine.strikes import find_strikes, may_strike
from app.rules.resources.wording import FLAGS, flag_words

# They serve the rules, and mean nothing to a reader.
_UNSHOWN = (
    "was",
    "causes",
    "entry",
    "saw",
    "missing",
    "issue",
    "incident",
    "from_incident",
    "photos",
    "seed",
    "badge",
    "link",
    "rack",
    "others",
    "request",
    "county",
    "assigned_county",
    "member",
    "listed",
    "cell_numbers",
    "person",
    TO_FOLLOW,
)


@dataclass
class HistoryLine:
    entry: Entry
    title: str
    details: list[tuple[str, str]]
    struck_by: Entry | None
    may_strike: bool


def lines(entries: list[Entry], resources: dict[str, Resource]) -> list[HistoryLine]:
    """Newest first. A struck entry stays, marked."""
    struck, roles = find_strikes(entries).struck, context.account().roles
    titles = {entry.id: label_of(entry.kind, entry.data) for entry in entries}
    return [
        HistoryLine(
            entry,
            ": ".join(filter(None, [titles[entry.id], titles.get(str(entry.data.get("entry")))])),
            list(details(entry.kind, entry.data, resources)),
            struck.get(entry.id),
            entry.id not in struck and may_strike(roles, entry),
        )
        for entry in reversed(entries)
    ]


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
        if name in _UNSHOWN or field.shape == "signature" or value in ([], {}) or shown[name] != value:
            continue
        words = _words(field, value, resources)
        if isinstance(was, dict) and was.get(name) is not None and field.shape in ("text", "count", "choice"):
            words += f" (was {shown_value(field, was[name])})"
        yield field.label, words


def _words(field: Field, value: Any, resources: dict[str, Resource]) -> str:
    if field.name == "tag":
        return "Scanned"
    if field.name == "flag":
        return flag_words(value)[0] if value.partition(":")[0] in FLAGS else value
    if field.shape == "id" and value:
        return name_of(resources[value]) if value in resources else "A team that has not synced"
    if field.shape == "items":
        return ", ".join(f"{item}. {ITEMS[item]}" for item in value)
    if field.shape == "notes":
        return "; ".join(f"{item}. {comment}" for item, comment in value.items())
    if field.shape == "names":
        return ", ".join(dict(field.choices).get(name) or unit_label(name) for name in value)
    return unit_label(value) if field.name == "unit" and isinstance(value, str) else shown_value(field, value)
