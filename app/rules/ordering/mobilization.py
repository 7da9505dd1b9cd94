"""All of an incident's ordering, read together: each request with its inquiries, offers and orders."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from app.rules.core.record import Document, Step, last
from app.rules.core.search import natural
from app.rules.ordering.activation import Activation
from app.rules.ordering.cost_entries import ClaimEntries
from app.rules.ordering.directory.counties import Directory
from app.rules.ordering.flags import same_kind, type_number
from app.rules.ordering.orders import Order

FITS = ("Exact fit", "More capable", "Type not given", "Lower type", "Another kind")
# An offer that gives no travel time sorts after those that do.
_UNKNOWN_TRAVEL_HOURS = 999


@dataclass(frozen=True)
class RequestLine:
    """One line of a request, with the orders that stand against it."""

    number: int
    wanted: dict[str, Any]
    orders: list[Order]

    @property
    def unfilled(self) -> int:
        """Counts the resources that were asked for and have no order yet."""
        return max(0, int(self.wanted["count"]) - len(self.orders))

    @property
    def awaited(self) -> int:
        """Counts the resources that were asked for and have not yet arrived."""
        on_the_way = [order for order in self.orders if order.state in ("ordered", "en_route")]
        return self.unfilled + len(on_the_way)


@dataclass(frozen=True)
class Offer:
    """One unit that a county offered in its answer to an inquiry."""

    answer: Document
    unit: dict[str, Any]

    def fit(self, wanted: dict[str, Any]) -> int:
        """Ranks how well the unit fits a line of a request, as a position in FITS. Lower is better."""
        has, needs = type_number(self.unit.get("type")), type_number(wanted.get("type"))
        if not same_kind(self.unit["kind"], wanted["kind"]):
            return FITS.index("Another kind")
        if needs is None or has == needs:
            return FITS.index("Exact fit")
        if has is None:
            return FITS.index("Type not given")
        if has < needs:
            return FITS.index("More capable")
        return FITS.index("Lower type")


@dataclass(frozen=True)
class Request:
    """A county's request for resources, with the inquiries, answers and orders that came of it."""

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
        """Returns `asked`, `approved`, `amended` or `denied`."""
        return str(self.decision["data"]["decision"]) if self.decision else "asked"

    @property
    def is_approved(self) -> bool:
        return self.verdict in ("approved", "amended")

    @cached_property
    def lines(self) -> list[RequestLine]:
        """Returns the request's lines as they were decided; before a decision, as they were asked."""
        rows = self.decision["data"]["lines"] if self.decision else self.fields["lines"]
        active_orders = [order for order in self.orders if not order.cancelled]
        lines = []
        for number, wanted in enumerate(rows, 1):
            orders = [order for order in active_orders if order.terms.get("line") == number]
            lines.append(RequestLine(number, wanted, orders))
        return lines

    @property
    def unfilled(self) -> int:
        """Counts the resources on all its lines that have no order yet. A denied request has none."""
        if self.verdict == "denied":
            return 0
        return sum(line.unfilled for line in self.lines)

    @property
    def progress(self) -> Counter[str]:
        """Counts its orders by state."""
        return Counter(order.state for order in self.orders)

    def answer(self, inquiry: str, county: str) -> Document | None:
        """Returns a county's answer to an inquiry, if it has given one."""
        for answer in self.answers:
            if answer["fields"]["inquiry"] == inquiry and answer["fields"]["county"] == county:
                return answer
        return None

    def offers(self, line: RequestLine) -> list[Offer]:
        """Returns every unit on offer, the best fit for the line first, then the nearest.

        A county's latest answer replaces its earlier ones.
        """

        def by_fit_then_distance(offer: Offer) -> tuple[int, float]:
            return offer.fit(line.wanted), offer.unit.get("travel_hours", _UNKNOWN_TRAVEL_HOURS)

        oldest_first = sorted(self.answers, key=lambda answer: answer["last_at"])
        latest_by_county = {answer["fields"]["county"]: answer for answer in oldest_first}
        offers = []
        for answer in latest_by_county.values():
            for unit in answer["fields"].get("offers", []):
                offers.append(Offer(answer, unit))
        return sorted(offers, key=by_fit_then_distance)


@dataclass(frozen=True)
class Mobilization:
    directory: Directory
    # Oldest first. With none, the incident does not use ordering.
    activations: list[Activation]
    documents: list[Document]
    orders: list[Order]

    @property
    def activation(self) -> Activation | None:
        """Returns the latest activation, if there is one."""
        return self.activations[-1] if self.activations else None

    @property
    def is_active(self) -> bool:
        return self.activation is not None and self.activation.state == "active"

    def of_type(self, document_type: str) -> list[Document]:
        return [each for each in self.documents if each["type"] == document_type]

    @cached_property
    def requests(self) -> list[Request]:
        """Returns the requests, sorted by number."""
        documents = sorted(self.of_type("request"), key=lambda document: natural(document["fields"]["number"]))
        return [self._request(document) for document in documents]

    @cached_property
    def book(self) -> ClaimEntries:
        """Returns what the desk has recorded for the claims."""
        return ClaimEntries(self.of_type("claim"))

    @property
    def everyone_sent(self) -> list[str]:
        """Lists the ids of all that the orders send, crews included."""
        ids = []
        for order in self.orders:
            ids.append(order.subject)
            ids.extend(member.id for member in order.crew)
        return ids

    def order(self, number: str) -> Order | None:
        for order in self.orders:
            if order.number == number:
                return order
        return None

    def _request(self, document: Document) -> Request:
        inquiries = [each for each in self.of_type("inquiry") if each["fields"]["request"] == document["id"]]
        asked = {inquiry["id"] for inquiry in inquiries}
        answers = [each for each in self.of_type("answer") if each["fields"]["inquiry"] in asked]
        orders = [order for order in self.orders if order.terms.get("request") == document["id"]]
        return Request(document, inquiries, answers, orders)
