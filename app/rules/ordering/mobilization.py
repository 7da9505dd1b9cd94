"""All of an incident's ordering, read together: each request with its inquiries, offers and orders."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from app.rules.core.record import Document, Step, last
from app.rules.core.search import natural
from app.rules.ordering.activation import Activation
from app.rules.ordering.cost_entries import Book
from app.rules.ordering.directory.counties import Directory
from app.rules.ordering.flags import same_kind, type_number
from app.rules.ordering.orders import Order

FITS = ("Exact fit", "More capable", "Type not given", "Lower type", "Another kind")


@dataclass(frozen=True)
class Line:
    """One line of a request, with the orders that stand against it."""

    number: int
    wanted: dict[str, Any]
    orders: list[Order]

    @property
    def unfilled(self) -> int:
        return max(0, int(self.wanted["count"]) - len(self.orders))

    @property
    def awaited(self) -> int:
        """Asked for, and not yet arrived."""
        return self.unfilled + sum(order.state in ("ordered", "en_route") for order in self.orders)


@dataclass(frozen=True)
class Offer:
    answer: Document
    unit: dict[str, Any]

    def fit(self, wanted: dict[str, Any]) -> int:
        """A position in FITS."""
        has, needs = type_number(self.unit.get("type")), type_number(wanted.get("type"))
        if not same_kind(self.unit["kind"], wanted["kind"]):
            return 4
        if needs is None or has == needs:
            return 0
        return 2 if has is None else 1 if has < needs else 3


@dataclass(frozen=True)
class Request:
    document: Document
    inquiries: list[Document]
    # The latest of each county to each inquiry.
    answers: list[Document]
    # With cancelled ones.
    orders: list[Order]

    @property
    def id(self) -> str:
        return self.document["id"]

    @property
    def fields(self) -> dict[str, Any]:
        return self.document["fields"]

    @property
    def decision(self) -> Step | None:
        return last(self.document["steps"], "request_decided")

    @property
    def verdict(self) -> str:
        """`asked`, `approved`, `amended` or `denied`."""
        return str(self.decision["data"]["decision"]) if self.decision else "asked"

    @property
    def is_approved(self) -> bool:
        return self.verdict in ("approved", "amended")

    @cached_property
    def lines(self) -> list[Line]:
        """As approved; before that, as asked."""
        rows = (self.decision["data"] if self.decision else self.fields)["lines"]
        standing = [order for order in self.orders if not order.cancelled]
        return [Line(n, row, [o for o in standing if o.terms.get("line") == n]) for n, row in enumerate(rows, 1)]

    @property
    def unfilled(self) -> int:
        return 0 if self.verdict == "denied" else sum(line.unfilled for line in self.lines)

    @property
    def progress(self) -> Counter[str]:
        return Counter(order.state for order in self.orders)

    def answer(self, inquiry: str, county: str) -> Document | None:
        return next(
            (a for a in self.answers if (a["fields"]["inquiry"], a["fields"]["county"]) == (inquiry, county)), None
        )

    def offers(self, line: Line) -> list[Offer]:
        """The best fit first, then the nearest. A county's latest answer replaces its earlier ones."""
        latest = {a["fields"]["county"]: a for a in sorted(self.answers, key=lambda each: each["last_at"])}
        found = [Offer(answer, unit) for answer in latest.values() for unit in answer["fields"].get("offers", [])]
        return sorted(found, key=lambda offer: (offer.fit(line.wanted), offer.unit.get("travel_hours", 999)))


@dataclass(frozen=True)
class Mobilization:
    directory: Directory
    # Oldest first. With none, the incident does not use ordering.
    activations: list[Activation]
    documents: list[Document]
    orders: list[Order]

    @property
    def activation(self) -> Activation | None:
        return self.activations[-1] if self.activations else None

    @property
    def is_active(self) -> bool:
        return self.activation is not None and self.activation.state == "active"

    def of_type(self, document_type: str) -> list[Document]:
        return [each for each in self.documents if each["type"] == document_type]

    @cached_property
    def requests(self) -> list[Request]:
        return [
            self._request(each)
            for each in sorted(self.of_type("request"), key=lambda d: natural(d["fields"]["number"]))
        ]

    @cached_property
    def book(self) -> Book:
        return Book(self.of_type("claim"))

    @property
    def everyone_sent(self) -> list[str]:
        """The ids of all that the orders send, crews included."""
        return [subject for order in self.orders for subject in (order.subject, *(each.id for each in order.crew))]

    def order(self, number: str) -> Order | None:
        return next((order for order in self.orders if order.number == number), None)

    def _request(self, document: Document) -> Request:
        inquiries = [each for each in self.of_type("inquiry") if each["fields"]["request"] == document["id"]]
        asked = {inquiry["id"] for inquiry in inquiries}
        answers = [each for each in self.of_type("answer") if each["fields"]["inquiry"] in asked]
        return Request(
            document, inquiries, answers, [o for o in self.orders if o.terms.get("request") == document["id"]]
        )
