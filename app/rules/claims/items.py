"""A line of a claim, and something that a claim still lacks."""

from dataclasses import dataclass, field
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from app.rules.core.record import Step

CATEGORIES = {
    "person": "Personnel",
    "apparatus": "Apparatus",
    "mile": "Mileage",
    "expense": "Expense",
    "loss": "Loss, damage or injury",
}
RATE_WORDS = {"person": "per person-hour", "apparatus": "per apparatus-hour", "mile": "per mile"}
_CENT = Decimal("0.01")


@dataclass(frozen=True, kw_only=True)
class Item:
    """One line of a claim: a day's hours, a mileage leg, an expense or a loss."""

    # It stays the same as more is recorded, so that a mark on the item stays with it.
    key: str
    aided: str
    order: str
    day: date
    category: str
    what: str
    detail: str = ""
    # The name that an exception to the rates would go by.
    name: str = ""
    heads: int = 1
    minutes: int | None = None
    miles: int | None = None
    rate: Decimal | None = None
    cost: Decimal | None = None
    photos: tuple[str, ...] = ()
    # The id of the desk's entry, for an item that came on paper.
    typed: str = ""
    # What was entered, for an item from a log.
    logged: dict[str, Any] = field(default_factory=dict)
    # Someone outside the resource's team logged it, and nobody has accepted that yet.
    awaits_review: bool = False
    # The entries that make up an item from a log, oldest first.
    steps: tuple[Step, ...] = ()

    @property
    def entry(self) -> str:
        """Returns the id of its first entry. Empty for hours, which are from no log."""
        return self.steps[0]["id"] if self.steps else ""

    @property
    def quantity(self) -> Decimal | None:
        """Returns the miles, or the hours of all its heads together. None for an item that has neither."""
        if self.minutes is not None:
            return Decimal(self.heads * self.minutes) / 60
        return None if self.miles is None else Decimal(self.miles)

    @property
    def amount(self) -> Decimal | None:
        """Returns what is claimed for the item, or None if it cannot be priced yet.

        A rate times a quantity is rounded once, half a cent upward.
        """
        if self.rate is None or self.quantity is None:
            return self.cost
        if self.minutes is None:
            return _to_the_cent(self.rate * self.quantity)
        # Dividing last keeps an exact half cent exact, which `quantity` would not.
        return _to_the_cent(self.rate * self.heads * self.minutes / 60)

    @property
    def lacks_rate(self) -> bool:
        return self.quantity is not None and self.rate is None

    @property
    def lack(self) -> str:
        """Returns the words to show in place of a missing amount. Empty if the item has an amount."""
        if self.amount is not None:
            return ""
        if self.lacks_rate:
            return "No rate"
        if self.category == "mile":
            return "No end"
        return "No cost yet"

    @property
    def measure(self) -> str:
        """Returns the quantity in words, such as `120 mi` or `2 h 30 min`. Empty if there is none."""
        if self.minutes is None:
            return "" if self.miles is None else f"{self.miles:,} mi"
        hours, minutes = divmod(self.minutes, 60)
        length = f"{hours} h"
        if minutes:
            length += f" {minutes:02} min"
        if self.heads == 1:
            return length
        return f"{self.heads} \N{MULTIPLICATION SIGN} {length}"


@dataclass(frozen=True)
class Gap:
    """Something that a claim lacks, in words."""

    words: str
    # When hours began that are not on the claim. The limit runs from them all the same.
    since: str | None = None


@dataclass(frozen=True)
class Double:
    """An item that may be the same cost as others. One answer settles it."""

    item: Item
    others: list[Item]
    words: str


def _to_the_cent(exact: Decimal) -> Decimal:
    return exact.quantize(_CENT, ROUND_HALF_UP)
