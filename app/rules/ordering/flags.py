"""Flags that come of ordering: no order, less than was ordered, and a report from the road."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from app.rules.core.entry import Entry
from app.rules.core.marks import ORDER_WANTED
from app.rules.core.record import Tour, first, steps_of
from app.rules.core.search import plain
from app.rules.ordering import orders

_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii")


def causes(tours: list[Tour], standing: list[Entry]) -> Iterator[tuple[str, str]]:
    marked = {entry.id for entry in standing if ORDER_WANTED in entry.marks}
    for tour in tours:
        for report in steps_of(tour["steps"], "loss_reported"):
            yield "injury_reported" if report["data"]["what"] == "injury" else "loss_reported", report["id"]
        if arrived := first(tour["steps"], "checked_in"):
            yield from ((flag, arrived["id"]) for flag in _at_the_gate(tour, arrived["id"] in marked))


def _at_the_gate(tour: Tour, order_wanted: bool) -> Iterator[str]:
    fields, good = tour["fields"], [order for order in orders.of_tour("", tour) if not order.cancelled]
    if good and falls_short(fields, good[-1].terms):
        yield "below_order"
    # Its team or its vehicle answers for a member.
    if order_wanted and not good and not (fields.get("team") or fields.get("aboard")):
        yield "no_order"


def type_number(typed: str | None) -> int | None:
    """`Type III`, `T3` and `3` are all 3."""
    match = re.fullmatch(r"(?:type|t)?([0-9]{1,2}|[iv]+)[a-hl-p]?", plain(typed or ""))
    if match and match[1] in _ROMAN:
        return _ROMAN.index(match[1]) + 1
    return int(match[1]) if match and match[1].isdigit() else None


def same_kind(one: str, other: str) -> bool:
    """`Tender` is a `Water tender`. An `Engine boss` is no `Engine`."""
    first_words, other_words = (list(map(plain, each.split())) for each in (one, other))
    shared = min(len(first_words), len(other_words))
    return plain(one) == plain(other) or (shared > 0 and first_words[-shared:] == other_words[-shared:])


def falls_short(found: Mapping[str, Any], wanted: Mapping[str, Any]) -> bool:
    """Type 1 is the most capable. What nobody has recorded is not held against it."""
    has, needs = type_number(found.get("type")), type_number(wanted.get("type"))
    understaffed = found.get("personnel", 10**4) < wanted.get("least_personnel", 0)
    other_kind = not same_kind(found.get("kind") or wanted["kind"], wanted["kind"])
    return bool(other_kind or understaffed or (has and needs and has > needs))
