"""What the desk has recorded for an incident's claims, less what it has withdrawn."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from app.rules.core.documents import new_id
from app.rules.core.record import Document, Step, steps_of
from app.rules.core.search import plain
from app.rules.ordering.order_kinds import ROAD_LOGS
from app.rules.ordering.orders import Order

SUBJECT = new_id("claim", "book")


@dataclass(frozen=True)
class Rates:
    given: dict[str, Any]

    def of(self, basis: str, name: str = "") -> Decimal | None:
        """`basis` is `person`, `apparatus` or `mile`. None, never zero, for a rate that nobody has entered."""
        own = {plain(row["name"]): row["rate"] for row in self.given.get("exceptions", [])} if name else {}
        rate = own.get(plain(name), self.given.get(basis))
        return None if rate is None else Decimal(rate)


class Book:
    def __init__(self, claim_documents: list[Document]) -> None:
        steps = sorted((step for each in claim_documents for step in each["steps"]), key=lambda step: step["at"])
        withdrawn = {step["data"]["entry"] for step in steps_of(steps, "claim_entry_withdrawn")}
        self.steps = [step for step in steps if step["id"] not in withdrawn]

    def all(self, kind: str, **about: str) -> list[Step]:
        return [step for step in steps_of(self.steps, kind) if about.items() <= step["data"].items()]

    def latest(self, kind: str, **about: str) -> dict[str, Any]:
        found = self.all(kind, **about)
        return found[-1]["data"] if found else {}

    def rates(self, claimant: str) -> Rates:
        latest = {plain(step["data"]["claimant"]): step["data"] for step in self.all("claim_rates_set")}
        return Rates(latest.get(plain(claimant), {}))

    def donated(self, claim: str, passed: Mapping[str, str] | None = None) -> set[str]:
        """`passed` is when each item's order last changed hands. A mark made before then goes with the item."""
        marks = {
            data["item"]: data["donated"]
            for step in self.all("claim_item_donated")
            if (data := step["data"])["claim"] == claim or step["at"] < (passed or {}).get(data["item"], "")
        }
        return {item for item, donated in marks.items() if donated}

    def photos(self, item: str) -> dict[str, str]:
        """Those added to an item at the desk, each with the id of its entry."""
        return {photo: s["id"] for s in self.all("claim_photo_added", item=item) for photo in s["data"]["photos"]}

    def with_paper_logs(self, order: Order) -> list[Step]:
        """Its steps, and what the desk typed in from paper as the steps that a phone would have sent."""
        typed: list[Step] = [
            {**step, "kind": kind} for kind in ROAD_LOGS for step in self.all(f"claim_{kind}", order=order.number)
        ]
        return sorted([*order.steps, *typed], key=lambda step: step["at"])
