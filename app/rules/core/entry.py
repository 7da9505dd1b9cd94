"""An entry: one immutable fact about one subject."""

from dataclasses import dataclass, field
from typing import Any

from app.rules.core.names import KindName

# The entries of one save are stamped within this time of each other.
ONE_SAVE_SECONDS = 2


@dataclass(frozen=True, slots=True)
class Author:
    """A phone or a desk account, as it stood when its entry arrived."""

    id: str
    name: str
    roles: frozenset[str]
    place: str = ""
    place_kind: str = ""


@dataclass(frozen=True, slots=True)
class Entry:
    id: str
    kind: KindName
    subject: str
    at: str
    # Only the fields that its kind declares. `engine/declared_data.py` sees to that.
    data: dict[str, Any]
    author: Author
    received: str
    # The author's own stamp. It differs from `at` only when that clock was plainly wrong.
    claimed: str
    # Flags that the server raised on arrival, such as a tag that did not verify.
    marks: tuple[str, ...] = ()
    # The rest of the data that was sent. The log keeps it, and no rule or page reads it.
    unread: dict[str, Any] = field(default_factory=dict)
