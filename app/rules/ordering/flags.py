"""Flags that come of ordering: no order, less than was ordered, and a report from the road."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from app.rules.core.entry import Entry
from app.rules.core.marks import ORDER_WANTED
from app.rules.core.names import Flag
from app.rules.core.record import Tour, first, steps_of
from app.rules.core.search import plain
from app.rules.ordering import orders
from app.rules.resources.resource_kinds import FORMED_HERE

_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii")


def causes(tours: list[Tour], standing: list[Entry]) -> Iterator[tuple[Flag, str]]:
    """Yields each flag that ordering raises on a resource, with the id of the entry that caused it.

    `standing` holds the resource's entries that are not struck.
    """
    needing_an_order = {entry.id for entry in standing if ORDER_WANTED in entry.marks}
    for tour in tours:
        for report in steps_of(tour["steps"], "loss_reported"):
            flag: Flag = "injury_reported" if report["data"]["what"] == "injury" else "loss_reported"
            yield flag, report["id"]
        check_in = first(tour["steps"], "checked_in")
        if check_in:
            for flag in _check_in_flags(tour, check_in["id"] in needing_an_order):
                yield flag, check_in["id"]


def _check_in_flags(tour: Tour, order_wanted: bool) -> Iterator[Flag]:
    fields = tour["fields"]
    active_orders = [order for order in orders.of_tour("", tour) if not order.cancelled]
    if active_orders and falls_short(fields, active_orders[-1].terms):
        yield "below_order"
    # Its team or its vehicle answers for a member.
    is_member = fields.get("team") or fields.get("aboard")
    is_formed_here = fields.get("formation") and fields.get("remarks") == FORMED_HERE
    if order_wanted and not active_orders and not is_member and not is_formed_here:
        yield "no_order"


def type_number(typed: str | None) -> int | None:
    """Reads a resource's type as a number, or None if it is not one. `Type III`, `T3` and `3` are all 3."""
    match = re.fullmatch(r"(?:type|t)?([0-9]{1,2}|[iv]+)[a-hl-p]?", plain(typed or ""))
    if not match:
        return None
    numeral = match[1]
    if numeral in _ROMAN:
        return _ROMAN.index(numeral) + 1
    return int(numeral) if numeral.isdigit() else None


def same_kind(one: str, other: str) -> bool:
    """Tells whether two names are of one kind of resource, which they are if one ends in the other.

    `Tender` is a `Water tender`. An `Engine boss` is no `Engine`.
    """
    if plain(one) == plain(other):
        return True
    one_words = [plain(word) for word in one.split()]
    other_words = [plain(word) for word in other.split()]
    shared = min(len(one_words), len(other_words))
    return shared > 0 and one_words[-shared:] == other_words[-shared:]


def falls_short(found: Mapping[str, Any], wanted: Mapping[str, Any]) -> bool:
    """Tells whether a resource is of another kind than was ordered, has too few people, or is of a lower type.

    Type 1 is the most capable. What nobody has recorded is not held against it.
    """
    if found.get("kind") and not same_kind(found["kind"], wanted["kind"]):
        return True
    if "personnel" in found and found["personnel"] < wanted.get("least_personnel", 0):
        return True
    has, needs = type_number(found.get("type")), type_number(wanted.get("type"))
    if not has or not needs:
        return False
    return has > needs
