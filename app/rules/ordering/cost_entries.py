"""What the desk has recorded for an incident's claims, less what it has withdrawn."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, cast

from app.rules.core.documents import new_id
from app.rules.core.names import KindName
from app.rules.core.record import Document, Step, steps_of
from app.rules.core.search import plain
from app.rules.ordering.order_kinds import ROAD_LOGS
from app.rules.ordering.orders import Order
from app.rules.ordering.overlaps import MileageLog, Pair
from app.rules.ordering.road_logs import legs

SUBJECT = new_id("claim", "book")


def is_from_paper(step: Step) -> bool:
    """Tells whether a line of a road log was typed in at the desk."""
    return "order" in step["data"]


@dataclass(frozen=True)
class Rates:
    """An assisting agency's rates, as the desk last entered them."""

    given: dict[str, Any]

    def of(self, basis: str, name: str = "") -> Decimal | None:
        """Returns the special rate for `name`, or else the one for `basis`: `person`, `apparatus` or `mile`.

        It is None, never zero, for a rate that nobody has entered.
        """
        rate = self.given.get(basis)
        if name:
            special = {plain(row["name"]): row["rate"] for row in self.given.get("exceptions", [])}
            rate = special.get(plain(name), rate)
        return None if rate is None else Decimal(rate)


class ClaimEntries:
    """The desk's entries for the claims, oldest first, without those that were withdrawn."""

    def __init__(self, claim_documents: list[Document]) -> None:
        steps: list[Step] = []
        for document in claim_documents:
            steps.extend(document["steps"])
        steps.sort(key=lambda step: step["at"])
        withdrawn = {step["data"]["entry"] for step in steps_of(steps, "claim_entry_withdrawn")}
        self.steps = [step for step in steps if step["id"] not in withdrawn]

    def all(self, kind: KindName, **about: str) -> list[Step]:
        """Returns the steps of a kind whose data has every value in `about`."""
        return [step for step in steps_of(self.steps, kind) if about.items() <= step["data"].items()]

    def latest(self, kind: KindName, **about: str) -> dict[str, Any]:
        """Returns the data of the last step that `all` finds. Empty if it finds none."""
        found = self.all(kind, **about)
        return found[-1]["data"] if found else {}

    def rates(self, claimant: str) -> Rates:
        latest = {plain(step["data"]["claimant"]): step["data"] for step in self.all("claim_rates_set")}
        return Rates(latest.get(plain(claimant), {}))

    def donated(self, claim: str, passed: Mapping[str, str] | None = None) -> set[str]:
        """Returns the keys of the items that are marked as donated on this claim.

        `passed` is when each item's order last changed hands. A mark made before then goes with the item.
        """
        passed = passed or {}
        marks = {}
        for step in self.all("claim_item_donated"):
            data = step["data"]
            made_before_handover = step["at"] < passed.get(data["item"], "")
            if data["claim"] == claim or made_before_handover:
                marks[data["item"]] = data["donated"]
        return {item for item, donated in marks.items() if donated}

    def photos(self, item: str) -> dict[str, str]:
        """Returns the photos that were added to an item at the desk, each with the id of its entry."""
        entry_ids = {}
        for step in self.all("claim_photo_added", item=item):
            for photo in step["data"]["photos"]:
                entry_ids[photo] = step["id"]
        return entry_ids

    @cached_property
    def separate(self) -> dict[Pair, str]:
        """Returns the pairs of like costs that a person has said are two, each with the id of that entry."""
        pairs = {}
        for step in self.all("claim_both_counted"):
            pairs[frozenset({step["data"]["one"], step["data"]["other"]})] = step["id"]
        return pairs

    def mileage_log(self, order: Order) -> MileageLog:
        """Returns an order's legs, from phones and from paper."""
        return MileageLog(legs(self.with_paper_logs(order)), order.terms["name"], self.separate)

    def with_paper_logs(self, order: Order) -> list[Step]:
        """Returns the order's steps, with the logs typed in from paper as the steps that a phone would have sent."""
        steps = list(order.steps)
        for kind in ROAD_LOGS:
            for step in self.all(cast(KindName, f"claim_{kind}"), order=order.number):
                steps.append({**step, "kind": kind})
        return sorted(steps, key=lambda step: step["at"])
