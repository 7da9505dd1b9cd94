"""The entries that one click or scan saved. Their ids share a beginning, so any one of them leads to the rest."""

from itertools import count
from uuid import uuid4

from app.access.tags import mark_doubtful_tag
from app.desk.common import context
from app.rules.core.entry import Entry
from app.rules.engine.strikes import find_strikes
from app.store import log, records
from app.store.log import Draft

# The last digits of an entry's id number it within its click.
_DIGITS = 5


def click_of(entry_id: str) -> str:
    """The id of a click, which is that of its first entry."""
    return entry_id[:-_DIGITS] + "0" * _DIGITS


def save(drafts: list[Draft], click: str = "") -> str:
    """Writes the drafts as a new click, or as more of an earlier one, and returns that click's id."""
    numbers = count(len(_saved(click)) if click else 0)
    click = click or click_of(str(uuid4()))

    def next_id() -> str:
        return f"{click[:-_DIGITS]}{next(numbers):0{_DIGITS}x}"

    log.write(context.incident().id, context.account().author, drafts, mark_doubtful_tag, next_id)
    return click


def active_entries(click: str) -> list[Entry]:
    """The click's entries that nobody has struck, in their order. Another account's click has none."""
    me = context.account().author.id
    own = [entry for entry in _saved(click) if entry.author.id == me and entry.kind != "struck"]
    struck: set[str] = set()
    for history in records.histories(context.incident().id, {entry.subject for entry in own}):
        struck.update(find_strikes(history).struck)
    return [entry for entry in own if entry.id not in struck]


def _saved(click: str) -> list[Entry]:
    start = click[:-_DIGITS]
    return records.entries_between(context.incident().id, start + "0" * _DIGITS, start + "f" * _DIGITS)
