"""Costs that may be on an agency's claims twice, for a person to settle."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import combinations

from app.rules.claims.items import Double, Item
from app.rules.core import money
from app.rules.core.search import plain
from app.rules.ordering import overlaps
from app.rules.ordering.overlaps import Pair
from app.rules.ordering.road_logs import Leg


def doubles(claimed: list[Item], alike: list[tuple[Item, Item]]) -> list[Double]:
    """Makes one question of each of a claim's items that is the first of any pair in `alike`."""
    found = []
    for item in claimed:
        others = [other for doubted, other in alike if doubted.key == item.key]
        if not others:
            continue
        named = described(others[0])
        if len(others) > 1:
            named = " or ".join(_briefly(other, item) for other in others)
        counted = _miles_counted(item) if item.category == "mile" else _costs_counted(item, others[0], claimed)
        found.append(Double(item, others, f"{described(item)} may be the same as {named}. {counted}"))
    return found


def _briefly(other: Item, beside: Item) -> str:
    """Describes an item without what it has in common with the one just described."""
    if (other.what, other.day, other.order) != (beside.what, beside.day, beside.order):
        return described(other)
    whose = "the desk's" if other.typed else "a phone's"
    return f"{whose} {_figure(other)}"


def _miles_counted(item: Item) -> str:
    driven = Leg(list(item.steps)).miles
    return f"Counted now: {item.miles:,} of its {driven:,} mi."


def _costs_counted(item: Item, other: Item, claimed: list[Item]) -> str:
    """Says which of two costs are in the total. One may have no cost yet, be donated, or be on another claim."""
    in_total = {each.key for each in claimed if each.amount is not None}
    if item.key in in_total:
        return "Both are in the total." if other.key in in_total else "Only the first is in this total."
    return "Only the second is in this total." if other.key in in_total else "Neither is in this total."


def described(item: Item) -> str:
    """Describes an item from a log well enough to tell it from one like it."""
    where = "at the desk" if item.typed else "on a phone"
    return f"{item.what}, {_figure(item)} ({item.day:%b %d}, {item.order}, by {item.steps[-1]['by']} {where})"


def _figure(item: Item) -> str:
    """Returns a leg's readings, or any other logged item's cost."""
    if item.category == "mile":
        return Leg(list(item.steps)).readings
    return "no cost yet" if item.cost is None else money.show(item.cost)


def among(items: list[Item], separate: Collection[Pair]) -> Iterator[tuple[Item, Item]]:
    """Yields each of one agency's logged items that is like an earlier one, with the first that it is like.

    Legs of one order are left to `overlaps.py`.
    """
    by_category: dict[bool, list[Item]] = defaultdict(list)
    for item in sorted((item for item in items if item.steps), key=lambda item: item.steps[0]["at"]):
        by_category[item.category == "mile"].append(item)
    for are_legs, logged in by_category.items():
        are_alike = _are_one_drive if are_legs else _are_one_cost
        doubted = set()
        for earlier, later in combinations(logged, 2):
            if later.key in doubted or not are_alike(earlier, later):
                continue
            # One answer settles it, or ten like tolls would take forty-five.
            doubted.add(later.key)
            if frozenset({earlier.entry, later.entry}) not in separate:
                yield later, earlier


def _are_one_drive(one: Item, other: Item) -> bool:
    """Tells whether legs of two orders overlap on one odometer, as when a log is typed in under the wrong order."""
    if one.order == other.order:
        return False
    one_leg, other_leg = Leg(list(one.steps)), Leg(list(other.steps))
    if one_leg.start < overlaps.TRIP_METER_LIMIT or not overlaps.share_readings(one_leg, other_leg):
        return False
    is_a_copy = bool(one.typed) != bool(other.typed) and one_leg.readings == other_leg.readings
    return is_a_copy or overlaps.same_vehicle(one.what, other.what)


def _are_one_cost(one: Item, other: Item) -> bool:
    """Tells whether two expenses or losses may be one."""
    if set(one.photos) & set(other.photos):
        return True
    have_one_source = overlaps.have_one_source(one.steps[-1], other.steps[-1])
    have_one_heading = (one.order, one.day, one.what) == (other.order, other.day, other.what)
    if one.category == "loss" and have_one_heading and not have_one_source:
        # Two reports of one mishap seldom agree on its cost.
        return True
    if not one.cost or one.cost != other.cost:
        return False
    if one.order != other.order:
        # Two crews that travel together pay the same tolls, and each logs its own.
        return one.day == other.day and bool(one.typed) != bool(other.typed)
    if one.category != other.category:
        # Damage, and the bill for mending it.
        return True
    have_the_same_words = (plain(one.what), plain(one.detail)) == (plain(other.what), plain(other.detail))
    if have_one_source:
        return one.day == other.day and have_the_same_words
    # A paper that is typed in later may bear the next day's date.
    days_apart = abs((one.day - other.day).days)
    return days_apart == 0 or (days_apart == 1 and plain(one.what) == plain(other.what))
