"""A line of a claim, and something that a claim still lacks."""

from dataclasses import dataclass, field
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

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

    @property
    def quantity(self) -> Decimal | None:
        """Miles, or the hours of all its heads."""
        if self.minutes is not None:
            return Decimal(self.heads * self.minutes) / 60
        return None if self.miles is None else Decimal(self.miles)

    @property
    def amount(self) -> Decimal | None:
        """Rounded once, half a cent upward. None if it cannot be priced yet."""
        if self.rate is None or self.quantity is None:
            return self.cost
        exact = self.rate * (self.miles or 0) if self.minutes is None else self.rate * self.heads * self.minutes / 60
        return exact.quantize(_CENT, ROUND_HALF_UP)

    @property
    def lacks_rate(self) -> bool:
        return self.quantity is not None and self.rate is None

    @property
    def lack(self) -> str:
        """What stands in place of a missing amount."""
        if self.amount is not None:
            return ""
        return "No rate" if self.lacks_rate else "No end" if self.category == "mile" else "No cost yet"

    @property
    def measure(self) -> str:
        if self.minutes is None:
            return "" if self.miles is None else f"{self.miles:,} mi"
        hours, minutes = divmod(self.minutes, 60)
        length = f"{hours} h {minutes:02} min" if minutes else f"{hours} h"
        return length if self.heads == 1 else f"{self.heads} \N{MULTIPLICATION SIGN} {length}"


@dataclass(frozen=True)
class Gap:
    words: str
    # When hours began that are not on the claim. The limit runs from them all the same.
    since: str | None = None
