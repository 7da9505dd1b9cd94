"""One order's costs as items: its hours, miles, expenses and losses."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from app.rules.claims.hours import Span, Unit
from app.rules.claims.items import Item
from app.rules.claims.responsibility import Responsibility, to_the_minute
from app.rules.core import times
from app.rules.core.record import Step, steps_of
from app.rules.core.search import plain
from app.rules.ordering.cost_entries import Book, Rates
from app.rules.ordering.order_kinds import LOSSES
from app.rules.ordering.orders import Order
from app.rules.ordering.road_logs import mileage


class Counted:
    """The time already on a claim, by person or vehicle, so that no minute is on one twice."""

    def __init__(self) -> None:
        self._spans: dict[str, list[Span]] = {}

    def take(self, who: str, span: Span) -> list[Span]:
        """The parts of the span that were still free."""
        taken, free = self._spans.setdefault(who, []), [(to_the_minute(span[0]), to_the_minute(span[1]))]
        for since, until in taken:
            parts = (part for start, end in free for part in ((start, min(end, since)), (max(start, until), end)))
            free = [(start, end) for start, end in parts if start < end]
        taken += (free := [(start, end) for start, end in free if start < end])
        return free


@dataclass(frozen=True)
class Costs:
    order: Order
    book: Book
    rates: Rates
    responsibility: Responsibility

    def hours(self, units: list[Unit], counted: Counted) -> Iterator[Item]:
        """Shifts go first, so that a shift typed in for the drive is not also counted as travel."""
        for activity in ("On shift", "Travel"):
            minutes: Counter[tuple[int, date, str]] = Counter()
            for number, unit in enumerate(units):
                spans = unit.shifts if activity == "On shift" else unit.travel
                for free in (part for span in spans for part in counted.take(unit.id, span)):
                    for day, aided, length in self.responsibility.split(*free):
                        minutes[number, day, aided] += length
            for (number, day, aided), length in minutes.items():
                yield from self._priced(units[number], activity, day, aided, length)

    def logs(self) -> Iterator[Item]:
        steps = self.book.with_paper_logs(self.order)
        yield from map(self._leg, mileage(steps))
        yield from map(self._expense, steps_of(steps, "expense_logged"))
        yield from map(self._loss, steps_of(steps, "loss_reported"))

    def _priced(self, unit: Unit, activity: str, day: date, aided: str, minutes: int) -> Iterator[Item]:
        number = self.order.number
        for basis, heads in (("person", unit.heads), ("apparatus", int(unit.is_vehicle))):
            name = unit.name if unit.is_person or basis == "apparatus" else ""
            if heads:
                yield Item(
                    key=f"{number}/{unit.id}/{basis}/{plain(activity)}/{day}",
                    aided=aided,
                    order=number,
                    day=day,
                    category=basis,
                    what=name or f"Unnamed crew of {unit.name}",
                    detail=activity,
                    name=name,
                    heads=heads,
                    minutes=minutes,
                    rate=self.rates.of(basis, name),
                )

    def _leg(self, step: Step) -> Item:
        data = step["data"]
        start, end, vehicle = data["start"], data.get("end"), data.get("vehicle", "")
        odometer = f"Odometer {start:,} to {'?' if end is None else format(end, ',')}"
        item = self._logged(step, "mile", vehicle or self.order.terms["name"], data.get("route"), odometer)
        return replace(
            item,
            key=f"{self.order.number}/{plain(vehicle)[:100]}/{start}",
            miles=end - start if end is not None and end >= start else None,
            rate=self.rates.of("mile"),
        )

    def _expense(self, step: Step) -> Item:
        return self._logged(step, "expense", step["data"]["category"], step["data"].get("vendor"))

    def _loss(self, step: Step) -> Item:
        item = self._logged(step, "loss", LOSSES[step["data"]["what"]], step["data"]["description"])
        costed = self.book.latest("claim_loss_costed", item=item.key)
        return replace(item, cost=Decimal(costed["amount"])) if costed else item

    def _logged(self, step: Step, category: str, what: str, *details: str | None) -> Item:
        data, day = step["data"], date.fromisoformat(step["data"]["day"])
        return Item(
            key=step["id"],
            aided=self._aided(step, day),
            order=self.order.number,
            day=day,
            category=category,
            what=what,
            detail=" · ".join(filter(None, details)),
            cost=Decimal(data["amount"]) if "amount" in data else None,
            photos=(*data.get("photos", ()), *self.book.photos(step["id"])),
            typed=step["id"] if "order" in data else "",
            logged=data | {"order": self.order.number},
        )

    def _aided(self, step: Step, day: date) -> str:
        """On a day that two share: the claim that it was typed into, or who had it when it was logged, or the first."""
        that_day = self.responsibility.on(day)
        if chosen := [who for who in that_day if plain(who) == plain(step["data"].get("aided", ""))]:
            return chosen[0]
        logged_that_day = times.local(step["at"], self.responsibility.zone).date() == day
        return self.responsibility.at(step["at"]) if logged_that_day else that_day[0]
