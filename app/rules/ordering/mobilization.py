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
from app.rules.ordering.orders import Order, identity
from app.rules.resources.spelling import words_of

# How an offer may fit, the best first, each with the tone that it is shown in.
FIT_TONES = {
    "Exact fit": "good",
    "More capable": "good",
    "Other setting": "warn",
    "People not given": "warn",
    "Type not given": "warn",
    "Too few people": "bad",
    "Lower type": "bad",
    "Another kind": "bad",
}
FITS = tuple(FIT_TONES)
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
    # Its typing tables say how many people each type needs.
    directory: Directory | None = None

    def least_people(self, wanted: dict[str, Any]) -> int:
        """Returns the fewest people that it may have: for the type that it is offered as, and for the one wanted."""
        if self.directory is None:
            return 0
        judged = [self.unit, wanted] if same_kind(self.unit["kind"], wanted["kind"]) else [self.unit]
        return max(self.directory.least_staffing(each["kind"], each.get("type")) or 0 for each in judged)

    def fit(self, wanted: dict[str, Any]) -> int:
        """Ranks how well the unit fits a line of a request, as a position in FITS. Lower is better."""
        has, needs = type_number(self.unit.get("type")), type_number(wanted.get("type"))
        if not same_kind(self.unit["kind"], wanted["kind"]):
            return FITS.index("Another kind")
        if has and needs and has > needs:
            return FITS.index("Lower type")
        least = self.least_people(wanted)
        if self.unit.get("personnel", least) < least:
            return FITS.index("Too few people")
        if needs and not has:
            return FITS.index("Type not given")
        if least and "personnel" not in self.unit:
            return FITS.index("People not given")
        suits, asked = _settings(self.unit), _settings(wanted)
        if suits and asked and suits.isdisjoint(asked):
            return FITS.index("Other setting")
        return FITS.index("More capable" if has and needs and has < needs else "Exact fit")


def _settings(described: dict[str, Any]) -> set[str]:
    """Reads urban, suburban and rural as their first letters, from `U, S`, `US` or `Urban/suburban`."""
    letters: set[str] = set()
    for word in words_of(described.get("setting", "")):
        if word in ("urban", "suburban", "rural"):
            letters.add(word[0])
        elif set(word) <= set("usr"):
            letters.update(word)
    return letters


@dataclass(frozen=True)
class Request:
    """A county's request for resources, with the inquiries, answers and orders that came of it."""

    document: Document
    inquiries: list[Document]
    # The latest of each county to each inquiry.
    answers: list[Document]
    # With cancelled ones.
    orders: list[Order]
    directory: Directory | None = None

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

        A unit is on offer while any of its county's answers lists it, and as the latest of those describes it.
        """

        def by_fit_then_distance(offer: Offer) -> tuple[int, float]:
            return offer.fit(line.wanted), offer.unit.get("travel_hours", _UNKNOWN_TRAVEL_HOURS)

        offers = {}
        for answer in sorted(self.answers, key=lambda answer: answer["last_at"]):
            for unit in answer["fields"].get("offers", []):
                offers[answer["fields"]["county"], identity(unit)] = Offer(answer, unit, self.directory)
        return sorted(offers.values(), key=by_fit_then_distance)

    def offered_elsewhere(self, inquiry: str, county: str) -> list[dict[str, Any]]:
        """Lists the units that a county offered to this request's other inquiries, and that are not ordered."""
        ordered = {identity(order.terms) for order in self.orders if not order.cancelled}
        units: dict[tuple[str, str], dict[str, Any]] = {}
        for answer in self.answers:
            if answer["fields"]["county"] == county and answer["fields"]["inquiry"] != inquiry:
                units |= {identity(unit): unit for unit in answer["fields"].get("offers", [])}
        return [unit for key, unit in units.items() if key not in ordered]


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

    @property
    def closing(self) -> Step | None:
        """Returns the step that de-activated the plan, or refused to activate it. None once it is asked for again."""
        activation = self.activation
        if activation is None:
            return None
        return activation.decision if activation.state == "refused" else activation.ending

    def came_after_closing(self, step: Step) -> bool:
        """Tells whether a step reached the server only after the plan's `closing`."""
        closing = self.closing
        return closing is not None and (step["at"] > closing["at"] or step["received"] > closing["received"])

    def is_stranded(self, request: Request) -> bool:
        """Tells whether a request's sender is still waiting, though the plan is closed and nothing can be ordered."""
        if not self.closing or not request.unfilled:
            return False
        return request.decision is None or self.came_after_closing(request.decision)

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
        return Request(document, inquiries, answers, orders, self.directory)
