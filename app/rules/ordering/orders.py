"""An order, read from the steps of the resource that it sends."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from app.rules.core.documents import merged
from app.rules.core.record import Resource, Step, Tour, first, last, steps_of, tours_of
from app.rules.core.search import natural, plain
from app.rules.ordering.crew import Member, members
from app.rules.resources.resource_kinds import is_vehicle_kind
from app.rules.resources.timeline import left_at

STATES = {
    "ordered": "Ordered",
    "en_route": "En route",
    "checked_in": "Checked in",
    "released": "Released",
    "home": "Home",
    "turned_back": "Turned back",
    "cancelled": "Cancelled",
}
_FORMATIONS = {"striketeam": "strike_team", "taskforce": "task_force"}
_MILESTONES = (
    ("arrived_home", "home"),
    ("released", "released"),
    ("checked_out", "released"),
    ("checked_in", "checked_in"),
)


@dataclass(frozen=True)
class Order:
    # The id of the resource.
    subject: str
    tour: Tour
    # The part of the tour that is this order's: all of it, unless a cancelled order came first or another followed.
    steps: list[Step]

    @cached_property
    def versions(self) -> list[Step]:
        return steps_of(self.steps, "ordered", "order_amended")

    def terms_at(self, amendments: int) -> dict[str, Any]:
        """As it stood after so many amendments."""
        return merged(step["data"] for step in self.versions[: amendments + 1])

    @cached_property
    def terms(self) -> dict[str, Any]:
        return self.terms_at(self.amendments)

    @property
    def amendments(self) -> int:
        return len(self.versions) - 1

    @property
    def number(self) -> str:
        return str(self.terms["number"])

    @property
    def cancelled(self) -> Step | None:
        return first(self.steps, "order_cancelled")

    @property
    def may_be_reinstated(self) -> bool:
        """It came though cancelled, and neither another order nor another tour has followed."""
        is_latest = "past_tours" in self.tour and last(self.tour["steps"], "ordered") is self.versions[0]
        return bool(is_latest and self.cancelled and first(self.steps, "checked_in"))

    @property
    def fields(self) -> dict[str, Any]:
        """The resource's details. A cancellation takes the order's own out of the record, so they fill any gap."""
        return {name: value for name, value in details(self.terms).items() if value is not None} | self.tour["fields"]

    @cached_property
    def standing(self) -> tuple[str, Step]:
        """Its state, and the step that brought it there."""
        for kind, state in _MILESTONES:
            if step := first(self.steps, kind):
                return state, step
        left, back = last(self.steps, "departed"), last(self.steps, "back_at_base")
        if self.cancelled:
            out = left and not (back and back["at"] > left["at"])
            return "turned_back" if out else "cancelled", back if back and not out else self.cancelled
        return ("en_route", left) if left else ("ordered", self.versions[0])

    @property
    def state(self) -> str:
        return self.standing[0]

    @property
    def is_open(self) -> bool:
        return self.state not in ("home", "cancelled")

    @property
    def deployment(self) -> tuple[str | None, str | None]:
        """From first check-in to final check-out."""
        arrived, left = first(self.steps, "checked_in"), left_at(self.steps)
        began = self.tour["fields"].get("checked_in_at", arrived["at"]) if arrived else None
        return began, left

    @property
    def crew(self) -> list[Member]:
        return members(self.steps)

    def ride_of(self, member: Member) -> str:
        """The name of the listed vehicle that they ride in, if the list says."""
        return next((each.name for each in self.crew if each.id == member.details.get("aboard")), "")

    @property
    def cell_numbers(self) -> dict[str, str]:
        """By the name on the crew list."""
        listing = last(self.steps, "crew_listed")
        numbers = listing["data"].get("cell_numbers", {}) if listing else {}
        rows = listing["data"]["crew"] if listing else []
        return {row["name"]: numbers[row["id"]] for row in rows if row["id"] in numbers}


def details(order: dict[str, Any]) -> dict[str, Any]:
    """What the gate would otherwise type."""
    formation = next((name for words, name in _FORMATIONS.items() if words in plain(order["kind"])), None)
    vehicle = order.get("vehicle", not formation and is_vehicle_kind(order["kind"]))
    given = {name: order.get(name) for name in ("name", "agency", "kind", "type", "personnel", "contact")}
    return given | {
        "vehicle": vehicle,
        "formation": formation,
        "home_unit": order.get("county_name"),
        "assignment": next((row["assignment"] for row in order.get("shifts", []) if "assignment" in row), None),
        "expected_at": order["report_at"],
    }


def identity(described: dict[str, Any]) -> tuple[str, str]:
    """What tells one offered unit from another."""
    return plain(described.get("agency", "")), plain(described["name"])


def of_tour(subject: str, tour: Tour) -> Iterator[Order]:
    steps = tour["steps"]
    starts = [position for position, step in enumerate(steps) if step["kind"] == "ordered"]
    for number, start in enumerate(starts):
        end = starts[number + 1] if number + 1 < len(starts) else len(steps)
        own = steps[start if number else 0 : end]
        # An amendment whose own order was struck must not come before this one.
        yield Order(subject, tour, [s for s in own if s["kind"] != "order_amended" or s["at"] > steps[start]["at"]])


def of_resources(resources: Iterable[Resource]) -> list[Order]:
    """By number. A merged duplicate's orders went with its entries to the resource that was kept."""
    kept = (resource for resource in resources if not first(resource["steps"], "merged"))
    found = (order for resource in kept for tour in tours_of(resource) for order in of_tour(resource["id"], tour))
    return sorted(found, key=lambda order: natural(order.number))
