"""The reimbursement claims: one from each assisting agency to each jurisdiction that it aided."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from decimal import Decimal

from app.rules.claims.costs import Costs, Counted
from app.rules.claims.hours import Deployment
from app.rules.claims.items import CATEGORIES, RATE_WORDS, Item
from app.rules.claims.responsibility import NEVER, Responsibility
from app.rules.core import documents, times
from app.rules.core.record import Resource, Step
from app.rules.core.search import natural, plain
from app.rules.ordering.cost_entries import Book, Rates
from app.rules.ordering.mobilization import Mobilization
from app.rules.resources.time_worked import time_worked

LIMIT_DAYS, WARNING_DAYS = 60, 14
_NO_AGENCY = "Agency not given"


@dataclass
class Claim:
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

    @property
    def total(self) -> Decimal:
        """Of the items that have an amount. `unpriced` has the others."""
        return _sum(self.items)

    @property
    def subtotals(self) -> dict[str, Decimal]:
        priced = [item for item in self.items if item.amount is not None]
        groups = {label: [item for item in priced if item.category == name] for name, label in CATEGORIES.items()}
        return {label: _sum(items) for label, items in groups.items() if items}

    @property
    def unpriced(self) -> list[Item]:
        return [item for item in self.items if item.amount is None]

    @property
    def earliest(self) -> date | None:
        return min([*(item.day for item in self.items), *self.unrecorded], default=None)

    @property
    def deadline(self) -> date | None:
        """The last day to serve it. None if there is nothing to claim."""
        return self.earliest + timedelta(LIMIT_DAYS) if self.earliest else None

    @property
    def served_on(self) -> date | None:
        return date.fromisoformat(self.served["data"]["day"]) if self.served else None

    @property
    def changed_since_served(self) -> bool:
        return self.served is not None and Decimal(self.served["data"]["total"]) != self.total

    def gaps(self, has_photo: Callable[[str], object] = lambda _: True) -> list[str]:
        """All that it lacks, in words."""
        lacking = {item.category for item in self.items if item.lacks_rate}
        rates = [f"The rate {words} is missing. Those lines are not in the total." for words in _of(lacking)]
        return [*rates, *self.time_gaps, *(words for item in self.items for words in _item_gaps(item, has_photo))]


def build(ordering: Mobilization, resources: list[Resource], zone: str, now: str) -> list[Claim]:
    """`resources` holds at least those that were ordered, with their families."""
    book, counted = ordering.book, Counted()
    worked = {each.stay: each for each in time_worked(resources, now)}
    claims: dict[str, Claim] = {}
    passed: dict[str, str] = {}
    for order in ordering.orders:
        deployment = Deployment(order, worked, book.latest("claim_travel_set", order=order.number))
        costs = Costs(order, book, book.rates(_claimant(deployment)), Responsibility(order, book, zone))
        for item in (*costs.hours(deployment.units(), counted), *costs.logs()):
            _claim_for(claims, book, deployment, item.aided).items.append(item)
            passed[item.key] = costs.responsibility.changed
        _note_gaps(claims, book, deployment, costs.responsibility)
    for claim in claims.values():
        _arrange(claim, book.donated(claim.id, passed))
    return sorted(claims.values(), key=lambda claim: (natural(claim.claimant), natural(claim.aided)))


def due_soon(claims: list[Claim], today: date) -> list[Claim]:
    """Unserved, and near or past the limit. The most pressing first."""
    near = today + timedelta(WARNING_DAYS)
    due = (claim for claim in claims if not claim.served and claim.deadline and claim.deadline <= near)
    return sorted(due, key=lambda claim: claim.deadline or near)


def _claimant(deployment: Deployment) -> str:
    return str(deployment.order.terms.get("agency") or _NO_AGENCY)


def _claim_for(claims: dict[str, Claim], book: Book, deployment: Deployment, aided: str) -> Claim:
    claimant = _claimant(deployment)
    key = documents.new_id("claim", plain(claimant), plain(aided))
    if key not in claims:
        served = book.all("claim_served", claim=key)
        claims[key] = Claim(key, claimant, aided, book.rates(claimant), served[-1] if served else None)
    if deployment not in claims[key].deployments:
        claims[key].deployments.append(deployment)
    return claims[key]


def _note_gaps(claims: dict[str, Claim], book: Book, deployment: Deployment, responsibility: Responsibility) -> None:
    """Each jurisdiction that had the deployment gets a claim, though no cost is recorded yet."""
    if deployment.never_left:
        return
    gaps = list(deployment.gaps())
    for aided, since, until in responsibility.during(deployment.began, deployment.home or NEVER):
        claim = _claim_for(claims, book, deployment, aided)
        claim.passings[deployment.order.number] = responsibility.turns[1:]
        claim.time_gaps += [gap.words for gap in gaps if gap.words not in claim.time_gaps]
        starts = (max(gap.since, since) for gap in gaps if gap.since and gap.since < until)
        claim.unrecorded += [times.local(start, responsibility.zone).date() for start in starts]


def _arrange(claim: Claim, donated: set[str]) -> None:
    categories = list(CATEGORIES)
    items = sorted(_joined(claim.items), key=lambda i: (i.day, natural(i.order), categories.index(i.category)))
    claim.items = [item for item in items if item.key not in donated]
    claim.donated = [item for item in items if item.key in donated]


def _joined(items: list[Item]) -> list[Item]:
    """Someone who left and came back has one line for the day."""
    joined: dict[tuple[str, int], Item] = {}
    for item in items:
        before = joined.get((item.key, item.heads))
        minutes = (before.minutes or 0) + (item.minutes or 0) if before else item.minutes
        joined[item.key, item.heads] = replace(item, minutes=minutes)
    return list(joined.values())


def _sum(items: list[Item]) -> Decimal:
    return sum((item.amount for item in items if item.amount is not None), Decimal("0.00"))


def _of(bases: set[str]) -> list[str]:
    return [words for basis, words in RATE_WORDS.items() if basis in bases]


def _item_gaps(item: Item, has_photo: Callable[[str], object]) -> Iterator[str]:
    which = f"{item.what}, {item.day:%b %d} ({item.order})"
    if item.category == "mile" and item.miles is None:
        yield f"{which}: a mileage leg has no end, or ends below its start. It is not in the total."
    if item.category == "loss" and item.cost is None:
        yield f"{which}: no cost has been put on it. It is not in the total."
    if not all(map(has_photo, item.photos)):
        yield f"{which}: a {'receipt ' if item.category == 'expense' else ''}photo has not arrived from the phone."
