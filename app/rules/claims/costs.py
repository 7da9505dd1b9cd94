"""One order's costs as items: its hours, miles, expenses and losses."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property

from app.rules.claims.hours import Span, Unit
from app.rules.claims.items import Item
from app.rules.claims.responsibility import Responsibility, to_the_minute
from app.rules.core import times
from app.rules.core.record import Step, steps_of
from app.rules.core.search import plain
from app.rules.ordering.cost_entries import ClaimEntries, Rates, is_from_paper
from app.rules.ordering.order_kinds import LOSSES
from app.rules.ordering.orders import Order
from app.rules.ordering.overlaps import MileageLog
from app.rules.ordering.road_logs import Leg


class Counted:
    """The time already on a claim, by person or vehicle, so that no minute is on one twice."""

    def __init__(self) -> None:
        self._spans: dict[str, list[Span]] = {}

    def take(self, who: str, span: Span) -> list[Span]:
        """Marks the span as counted for `who`, and returns the parts of it that were not counted before."""
        start, end = to_the_minute(span[0]), to_the_minute(span[1])
        if start >= end:
            return []
        taken = self._spans.setdefault(who, [])
        free = [(start, end)]
        for counted in taken:
            free = _without(free, counted)
        taken.extend(free)
        return free


def _without(spans: list[Span], cut: Span) -> list[Span]:
    """Returns the parts of the spans that lie before or after `cut`."""
    cut_start, cut_end = cut
    parts = []
    for start, end in spans:
        if start < cut_start:
            parts.append((start, min(end, cut_start)))
        if cut_end < end:
            parts.append((max(start, cut_end), end))
    return parts


@dataclass(frozen=True)
class Costs:
    """Turns what is recorded of one order into items, at its agency's rates."""

    order: Order
    book: ClaimEntries
    rates: Rates
    responsibility: Responsibility

    def hours(self, units: list[Unit], counted: Counted) -> Iterator[Item]:
        """Yields the items for each unit's shifts and travel, by day and aided jurisdiction.

        Shifts go first, so that a shift typed in for the drive is not also counted as travel.
        """
        for unit in units:
            yield from self._time_items(unit, "On shift", unit.shifts, counted)
        for unit in units:
            yield from self._time_items(unit, "Travel", unit.travel, counted)

    def logs(self) -> Iterator[Item]:
        """Yields an item for each mileage leg, expense and loss, whether logged on a phone or on paper."""
        steps = self.book.with_paper_logs(self.order)
        yield from self._legs.values()
        for step in steps_of(steps, "expense_logged"):
            yield self._expense(step)
        for step in steps_of(steps, "loss_reported"):
            yield self._loss(step)

    def overlapping_legs(self) -> Iterator[tuple[Item, Item]]:
        """Yields each doubted leg with each leg that may cover the same road."""
        for leg, item in self._legs.items():
            for other in self._mileage.rivals(leg):
                yield item, self._legs[other]

    @cached_property
    def _mileage(self) -> MileageLog:
        return self.book.mileage_log(self.order)

    @cached_property
    def _legs(self) -> dict[Leg, Item]:
        return {leg: self._leg(leg) for leg in self._mileage.legs}

    def _time_items(self, unit: Unit, activity: str, spans: list[Span], counted: Counted) -> Iterator[Item]:
        """Yields the items for those minutes of the spans that are on no claim yet."""
        # By day and aided jurisdiction, the minutes at each number of people.
        totals: dict[tuple[date, str], Counter[int]] = defaultdict(Counter)
        for span in spans:
            for uncounted in counted.take(unit.id, span):
                for start, end, heads in unit.by_heads(*uncounted):
                    for day, aided, minutes in self.responsibility.split(start, end):
                        totals[day, aided][heads] += minutes
        for (day, aided), minutes_by_heads in totals.items():
            yield from self._priced(unit, activity, day, aided, minutes_by_heads)

    def _priced(self, unit: Unit, activity: str, day: date, aided: str, minutes: Counter[int]) -> Iterator[Item]:
        """Yields an item for each number of people that the unit had, and one for its apparatus if it is a vehicle."""
        number = self.order.number
        # The basis of the rate, how many are paid for, for how long, and the name that a special rate would go by.
        charges = [("person", heads, minutes[heads], unit.name if unit.is_person else "") for heads in minutes if heads]
        if unit.is_vehicle:
            charges.append(("apparatus", 1, minutes.total(), unit.name))
        for position, (basis, heads, length, name) in enumerate(charges):
            key = f"{number}/{unit.id}/{basis}/{plain(activity)}/{day}"
            yield Item(
                key=f"{key}/{heads}" if basis == "person" and position else key,
                aided=aided,
                order=number,
                day=day,
                category=basis,
                what=name or f"Unnamed crew of {unit.name}",
                detail=activity,
                name=name,
                heads=heads,
                minutes=length,
                rate=self.rates.of(basis, name),
            )

    def _leg(self, leg: Leg) -> Item:
        miles = self._mileage.miles(leg)
        details = [leg.step["data"].get("route"), f"Odometer {leg.readings}"]
        if leg.miles and miles is not None and miles < leg.miles:
            details.append(f"Less {leg.miles - miles:,} mi that another leg covers")
        item = self._logged(leg.step, "mile", leg.vehicle or self.order.terms["name"], *details)
        return replace(item, key=self._key_of(leg), miles=miles, rate=self.rates.of("mile"), steps=tuple(leg.steps))

    def _key_of(self, leg: Leg) -> str:
        """Returns a leg's id; or, for one that 0.1.0 marked as donated, the key under which it did.

        That key was the vehicle and the start, and meant the last such leg that had been logged.
        """
        vehicle = plain(leg.vehicle)
        old_key = f"{self.order.number}/{vehicle[:100]}/{leg.start}"
        marks = self.book.all("claim_item_donated", item=old_key)
        if not marks:
            return leg.id
        alike = [each for each in self._mileage.legs if (plain(each.vehicle), each.start) == (vehicle, leg.start)]
        logged_by_then = [each for each in alike if each.steps[0]["at"] <= marks[0]["at"]]
        return old_key if logged_by_then[-1:] == [leg] else leg.id

    def _expense(self, step: Step) -> Item:
        return self._logged(step, "expense", step["data"]["category"], step["data"].get("vendor"))

    def _loss(self, step: Step) -> Item:
        item = self._logged(step, "loss", LOSSES[step["data"]["what"]], step["data"]["description"])
        costed = self.book.latest("claim_loss_costed", item=item.key)
        if costed:
            return replace(item, cost=Decimal(costed["amount"]))
        return item

    def _logged(self, step: Step, category: str, what: str, *details: str | None) -> Item:
        data = step["data"]
        day = date.fromisoformat(data["day"])
        return Item(
            key=step["id"],
            aided=self._aided(step, day),
            order=self.order.number,
            day=day,
            category=category,
            what=what,
            detail=" · ".join(detail for detail in details if detail),
            cost=Decimal(data["amount"]) if "amount" in data else None,
            photos=(*data.get("photos", ()), *self.book.photos(step["id"])),
            typed=step["id"] if is_from_paper(step) else "",
            logged=data | {"order": self.order.number},
            steps=(step,),
        )

    def _aided(self, step: Step, day: date) -> str:
        """Returns the jurisdiction that pays for a logged cost.

        On a day that two share, it is the one whose claim the cost was typed into; or else, for a cost that was
        logged on that day, whoever had the order at that moment; or else the first.
        """
        that_day = self.responsibility.on(day)
        typed_into = plain(step["data"].get("aided", ""))
        for jurisdiction in that_day:
            if plain(jurisdiction) == typed_into:
                return jurisdiction
        logged_on = times.local(step["at"], self.responsibility.zone).date()
        if logged_on == day:
            return self.responsibility.at(step["at"])
        return that_day[0]
