"""The reimbursement claims: one from each assisting agency to each jurisdiction that it aided."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from decimal import Decimal

from app.rules.claims import twice
from app.rules.claims.costs import Costs, Counted
from app.rules.claims.hours import Deployment
from app.rules.claims.items import CATEGORIES, RATE_WORDS, Double, Item
from app.rules.claims.responsibility import Responsibility
from app.rules.core import documents, times
from app.rules.core.marks import NOT_THEIRS
from app.rules.core.record import Operations, Resource, Step
from app.rules.core.search import natural, plain
from app.rules.ordering import orders
from app.rules.ordering.cost_entries import ClaimEntries, Rates
from app.rules.ordering.mobilization import Mobilization
from app.rules.resources.clock_times import by_the_clock
from app.rules.resources.operations import no_operations
from app.rules.resources.time_worked import time_worked

LIMIT_DAYS, WARNING_DAYS = 60, 14
_NO_AGENCY = "Agency not given"


@dataclass
class Claim:
    """What one assisting agency, the `claimant`, asks of one jurisdiction that it `aided`."""

    id: str
    claimant: str
    aided: str
    rates: Rates
    # The latest record of its service.
    served: Step | None
    deployments: list[Deployment] = field(default_factory=list)
    # By date, without the donated ones.
    items: list[Item] = field(default_factory=list)
    donated: list[Item] = field(default_factory=list)
    time_gaps: list[str] = field(default_factory=list)
    # The days on which hours began that are not recorded yet.
    unrecorded: list[date] = field(default_factory=list)
    # By order, each time that responsibility for it passed, and to whom.
    passings: dict[str, list[tuple[str, str]]] = field(default_factory=dict)
    # Its items that may be the same cost as another.
    doubles: list[Double] = field(default_factory=list)
    # By item, the entries which say that it is not the same as another that still stands.
    settled: dict[str, list[str]] = field(default_factory=dict)
    # The names in its agency's special rates for which no hours are claimed.
    unused_rates: list[str] = field(default_factory=list)

    @property
    def total(self) -> Decimal:
        """Adds up the items that have an amount. `unpriced` has the others."""
        return _sum(self.items)

    @property
    def subtotals(self) -> dict[str, Decimal]:
        """Returns the total of each category that has a priced item, by the category's label."""
        priced = [item for item in self.items if item.amount is not None]
        subtotals = {}
        for category, label in CATEGORIES.items():
            items = [item for item in priced if item.category == category]
            if items:
                subtotals[label] = _sum(items)
        return subtotals

    @property
    def unpriced(self) -> list[Item]:
        return [item for item in self.items if item.amount is None]

    @property
    def earliest(self) -> date | None:
        """Returns the first day with a cost, counting hours that are not recorded yet."""
        days = [item.day for item in self.items]
        return min(days + self.unrecorded, default=None)

    @property
    def deadline(self) -> date | None:
        """Returns the last day to serve the claim, or None if there is nothing to claim."""
        return self.earliest + timedelta(LIMIT_DAYS) if self.earliest else None

    @property
    def served_on(self) -> date | None:
        return date.fromisoformat(self.served["data"]["day"]) if self.served else None

    @property
    def changed_since_served(self) -> bool:
        """Tells whether the total now differs from the one on the notice that was served."""
        return self.served is not None and Decimal(self.served["data"]["total"]) != self.total

    def gaps(self, has_photo: Callable[[str], object] = lambda _: True) -> list[str]:
        """Lists in words all that a person must see to: what the claim lacks, then what may be on it twice."""
        return [*self.lacks(has_photo), *(double.words for double in self.doubles)]

    def lacks(self, has_photo: Callable[[str], object] = lambda _: True) -> list[str]:
        """Lists in words all that the claim lacks: rates, then times, then what single items lack."""
        without_rate = {item.category for item in self.items if item.lacks_rate}
        gaps = []
        for basis, words in RATE_WORDS.items():
            if basis in without_rate:
                gaps.append(f"The rate {words} is missing. Those lines are not in the total.")
        for name in self.unused_rates:
            gaps.append(f"The special rate for {name} is not used: no hours are claimed under that name.")
        gaps.extend(self.time_gaps)
        for item in self.items:
            gaps.extend(_item_gaps(item, has_photo))
        return gaps


def build(
    ordering: Mobilization, resources: list[Resource], zone: str, now: str, operations: Operations | None = None
) -> list[Claim]:
    """Works out every claim of an incident, sorted by claimant and then by aided jurisdiction.

    `resources` holds at least those that were ordered, with their families. `operations` has any jumps of the clock.
    """
    timed = by_the_clock(resources, operations or no_operations())
    sent = ordering.orders if timed is resources else orders.of_resources(timed)
    by_id = {resource["id"]: resource for resource in timed}
    book = ordering.book
    counted = Counted()
    worked = {each.stay: each for each in time_worked(timed, now)}
    unreviewed = {entry_id for resource in resources for entry_id in resource["causes"].get(NOT_THEIRS, [])}
    claims: dict[str, Claim] = {}
    # By item, when its order last changed hands.
    passed_at: dict[str, str] = {}
    overlapping_legs: list[tuple[Item, Item]] = []
    for order in sent:
        travel = book.latest("claim_travel_set", order=order.number)
        deployment = Deployment(order, worked, travel, zone, by_id.get(order.subject))
        responsibility = Responsibility(order, book, zone)
        costs = Costs(order, book, book.rates(_claimant(deployment)), responsibility)
        for item in (*costs.hours(deployment.units(), counted), *costs.logs()):
            claim = _join_claim(claims, book, deployment, item.aided)
            claim.items.append(replace(item, awaits_review=any(step["id"] in unreviewed for step in item.steps)))
            passed_at[item.key] = responsibility.changed
        overlapping_legs.extend(costs.overlapping_legs())
        _note_gaps(claims, book, deployment, responsibility)
    for claim in claims.values():
        _arrange(claim, book.donated(claim.id, passed_at))
    _compare(list(claims.values()), overlapping_legs, book)
    return sorted(claims.values(), key=lambda claim: (natural(claim.claimant), natural(claim.aided)))


def due_soon(claims: list[Claim], today: date) -> list[Claim]:
    """Returns the unserved claims that are near or past their deadline, the most pressing first."""
    near = today + timedelta(WARNING_DAYS)
    due = []
    for claim in claims:
        if not claim.served and claim.deadline and claim.deadline <= near:
            due.append(claim)
    return sorted(due, key=lambda claim: claim.deadline or near)


def _claimant(deployment: Deployment) -> str:
    return str(deployment.order.terms.get("agency") or _NO_AGENCY)


def _join_claim(claims: dict[str, Claim], book: ClaimEntries, deployment: Deployment, aided: str) -> Claim:
    """Puts the deployment on its agency's claim to `aided`, starting one if there is none, and returns that claim."""
    claimant = _claimant(deployment)
    claim_id = documents.new_id("claim", plain(claimant), plain(aided))
    if claim_id not in claims:
        servings = book.all("claim_served", claim=claim_id)
        served = servings[-1] if servings else None
        claims[claim_id] = Claim(claim_id, claimant, aided, book.rates(claimant), served)
    claim = claims[claim_id]
    if deployment not in claim.deployments:
        claim.deployments.append(deployment)
    return claim


def _note_gaps(
    claims: dict[str, Claim], book: ClaimEntries, deployment: Deployment, responsibility: Responsibility
) -> None:
    """Notes the deployment's missing times on the claim to each jurisdiction that had it.

    Each of them gets a claim, though no cost is recorded yet.
    """
    if deployment.never_left:
        return
    gaps = list(deployment.gaps())
    for aided, since, until in responsibility.during(deployment.began, deployment.home or times.NEVER):
        claim = _join_claim(claims, book, deployment, aided)
        claim.passings[deployment.order.number] = responsibility.turns[1:]
        claim.time_gaps += [gap.words for gap in gaps if gap.words not in claim.time_gaps]
        for gap in gaps:
            if gap.since and gap.since < until:
                start = max(gap.since, since)
                claim.unrecorded.append(times.local(start, responsibility.zone).date())


def _arrange(claim: Claim, donated: set[str]) -> None:
    """Joins and sorts the claim's items, and sets the donated ones apart."""
    items = sorted(_joined(claim.items), key=_by_day_order_and_category)
    claim.items = [item for item in items if item.key not in donated]
    claim.donated = [item for item in items if item.key in donated]


def _compare(claims: list[Claim], overlapping_legs: list[tuple[Item, Item]], book: ClaimEntries) -> None:
    """Notes on each claim what shows only when all its agency's claims are read together."""
    by_agency: dict[str, list[Claim]] = defaultdict(list)
    for claim in claims:
        by_agency[plain(claim.claimant)].append(claim)
    for own in by_agency.values():
        items = [item for claim in own for item in (*claim.items, *claim.donated)]
        alike = [*overlapping_legs, *twice.among(items, book.separate)]
        names = {plain(item.name) for item in items}
        for claim in own:
            claim.doubles = twice.doubles(claim.items, alike)
            claim.settled = _settled(items, book)
            special = claim.rates.given.get("exceptions", [])
            claim.unused_rates = [row["name"] for row in special if plain(row["name"]) not in names]


def _settled(items: list[Item], book: ClaimEntries) -> dict[str, list[str]]:
    """Returns, by item, the ids of the entries that told it from another of these items."""
    keys = {item.entry: item.key for item in items}
    settled = defaultdict(list)
    for step in book.all("claim_both_counted"):
        one, other = step["data"]["one"], step["data"]["other"]
        if one in keys and other in keys:
            settled[keys[one]].append(step["id"])
    return dict(settled)


def _by_day_order_and_category(item: Item) -> tuple[object, ...]:
    return item.day, natural(item.order), list(CATEGORIES).index(item.category)


def _joined(items: list[Item]) -> list[Item]:
    """Adds up the minutes of like items, so that someone who left and came back has one line for the day."""
    joined: dict[tuple[str, int], Item] = {}
    for item in items:
        key = (item.key, item.heads)
        minutes = item.minutes
        if key in joined:
            minutes = (joined[key].minutes or 0) + (item.minutes or 0)
        joined[key] = replace(item, minutes=minutes)
    return list(joined.values())


def _sum(items: list[Item]) -> Decimal:
    return sum((item.amount for item in items if item.amount is not None), Decimal("0.00"))


def _item_gaps(item: Item, has_photo: Callable[[str], object]) -> Iterator[str]:
    which = f"{item.what}, {item.day:%b %d} ({item.order})"
    if item.category == "mile" and item.miles is None:
        yield f"{which}: a mileage leg has no end, or ends below its start. It is not in the total."
    if item.category == "loss" and item.cost is None:
        yield f"{which}: no cost has been put on it. It is not in the total."
    if item.awaits_review:
        yield f"{which}: logged by someone outside its team. It is on the claim, and waits for review."
    if not all(has_photo(photo) for photo in item.photos):
        missing = "receipt photo" if item.category == "expense" else "photo"
        yield f"{which}: a {missing} has not arrived from the phone."
