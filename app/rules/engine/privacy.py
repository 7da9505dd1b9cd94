"""Who may read each private detail. Pages, files, the API and the table in `docs/security.md` all follow this.

A field is private if it names its `readers`. `withholding.py` takes such values out of records and entries.
"""

from dataclasses import dataclass
from typing import Literal

from app.rules.core.field import Field
from app.rules.core.kind import Kind
from app.rules.core.roles import CONTACT_READERS, COORDINATORS, EMERGENCY_READERS
from app.rules.demob.ics225_blocks import RATING_READERS
from app.rules.messages.kinds import KEEPERS
from app.rules.ordering.order_kinds import CELL_NUMBERS, LODGING

# Paperwork is every file that the desk gives out, and the two kinds of form that it also shows on screen: the ICS 238
# and those of the action plan. A page is any other part of the desk.
Where = Literal["phone", "page", "paperwork"]


@dataclass(frozen=True)
class Detail:
    """One sort of private detail, and the roles that it reaches."""

    label: str
    # On phones, pages and paperwork.
    everywhere: frozenset[str] = frozenset()
    # On pages and paperwork.
    at_the_desk: frozenset[str] = frozenset()
    on_paperwork: frozenset[str] = frozenset()

    def readers(self, where: Where) -> frozenset[str]:
        if where == "phone":
            return self.everywhere
        if where == "page":
            return self.everywhere | self.at_the_desk
        return self.everywhere | self.at_the_desk | self.on_paperwork


_FILERS = frozenset({"planning_chief", "documentation"})

CONTACTS = Detail("People's phone numbers, lodging and a list's extra fields", CONTACT_READERS, on_paperwork=_FILERS)
# Logistics types both, hands the order over, and must call a crew whose order is cancelled.
ORDER_CONTACTS = Detail(
    "An order's lodging, and the cell numbers on its crew list",
    CONTACT_READERS,
    at_the_desk=frozenset({"logistics_chief"}),
    on_paperwork=_FILERS,
)
EMERGENCY_CONTACTS = Detail("Emergency contacts", EMERGENCY_READERS)
COSTS = Detail("Expenses, claims, and reports of injury, loss or damage, with their photos", COORDINATORS)
RATINGS = Detail("Ratings", RATING_READERS)
MESSAGES = Detail("Other people's ICS 213 messages", at_the_desk=KEEPERS)
# Command has it so that one role can export the whole log.
TAG_SEEDS = Detail(
    "The secret behind a tag on a phone's screen", frozenset({"recorder"}), on_paperwork=frozenset({"command"})
)
DETAILS = (CONTACTS, ORDER_CONTACTS, EMERGENCY_CONTACTS, COSTS, RATINGS, MESSAGES, TAG_SEEDS)

_BY_READERS = {detail.everywhere: detail for detail in (CONTACTS, EMERGENCY_CONTACTS, COSTS, RATINGS, TAG_SEEDS)}


def detail_of(field: Field, kind: Kind | None = None) -> Detail | None:
    """Returns the private detail that a field holds, or None if it holds none. All of a message is private."""
    if kind and kind.record == "message":
        return MESSAGES
    if not field.readers:
        return None
    if field in (LODGING, CELL_NUMBERS):
        return ORDER_CONTACTS
    return _BY_READERS[field.readers]


def may_read(field: Field, roles: frozenset[str], where: Where) -> bool:
    """Whether someone with these roles may read this field there."""
    detail = detail_of(field)
    return detail is None or not roles.isdisjoint(detail.readers(where))


def withheld_from(roles: frozenset[str], where: Where) -> frozenset[Detail]:
    """Returns the details that someone with these roles may not read there."""
    return frozenset(detail for detail in DETAILS if roles.isdisjoint(detail.readers(where)))
