"""An order, read from the steps of the resource that it sends."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

from app.rules.core.documents import merged
from app.rules.core.names import KindName
from app.rules.core.record import Resource, Step, Tour, first, last, steps_of, tours_of
from app.rules.core.resource_fields import ResourceFields, as_fields
from app.rules.core.search import natural, plain
from app.rules.ordering.crew import Member, members
from app.rules.resources.presence import happened, left_at
from app.rules.resources.resource_kinds import is_vehicle_kind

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
_MILESTONES: tuple[tuple[KindName, str], ...] = (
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
        """Returns the step that issued the order, then each amendment."""
        return steps_of(self.steps, "ordered", "order_amended")

    def terms_at(self, amendments: int) -> dict[str, Any]:
        """Returns the order's terms as they stood after so many amendments."""
        return merged(step["data"] for step in self.versions[: amendments + 1])

    @cached_property
    def terms(self) -> dict[str, Any]:
        """Returns the order's terms with every amendment applied."""
        return self.terms_at(self.amendments)

    @property
    def amendments(self) -> int:
        return len(self.versions) - 1

    @property
    def number(self) -> str:
        return str(self.terms["number"])

    @property
    def cancelled(self) -> Step | None:
        """Returns the step that cancelled the order, if one did."""
        return first(self.steps, "order_cancelled")

    @property
    def may_be_reinstated(self) -> bool:
        """Tells whether the resource came though cancelled, and neither another order nor tour has followed."""
        is_latest_tour = "past_tours" in self.tour
        is_latest_order = last(self.tour["steps"], "ordered") is self.versions[0]
        return bool(is_latest_tour and is_latest_order and self.cancelled and first(self.steps, "checked_in"))

    @property
    def fields(self) -> ResourceFields:
        """Returns the resource's details, with any gap filled from the order.

        A cancellation takes the order's own details out of the record.
        """
        ordered = {name: value for name, value in details(self.terms).items() if value is not None}
        return as_fields(ordered) | self.tour["fields"]

    @cached_property
    def state_and_step(self) -> tuple[str, Step]:
        """Returns the order's state, and the step that brought it there."""
        for kind, state in _MILESTONES:
            step = first(self.steps, kind)
            if step:
                return state, step
        departed, back = last(self.steps, "departed"), last(self.steps, "back_at_base")
        if self.cancelled:
            is_back = departed and back and back["at"] > departed["at"]
            if departed and not is_back:
                return "turned_back", self.cancelled
            return "cancelled", back or self.cancelled
        if departed:
            return "en_route", departed
        return "ordered", self.versions[0]

    @property
    def state(self) -> str:
        return self.state_and_step[0]

    @property
    def since(self) -> str:
        """Returns when it came to its present state, which may be before that was recorded."""
        state, step = self.state_and_step
        arrived, _ = self.deployment
        return arrived if arrived and state == "checked_in" else happened(step)

    @property
    def is_open(self) -> bool:
        return self.state not in ("home", "cancelled")

    @property
    def deployment(self) -> tuple[str | None, str | None]:
        """Returns the times of the first check-in and the final check-out. Each is None until it happens."""
        check_in = first(self.steps, "checked_in")
        began = None
        if check_in:
            began = self.tour["fields"].get("checked_in_at", check_in["at"])
        return began, left_at(self.steps)

    @property
    def departure_time(self) -> str | None:
        """Returns when it left home: as was last reported, or else as its check-in says."""
        arrived, _ = self.deployment
        departed = last(self.steps, "departed")
        if departed:
            return departed["at"]
        return self.tour["fields"].get("departed_at") if arrived else None

    @property
    def crew(self) -> list[Member]:
        return members(self.steps)

    @property
    def is_short_staffed(self) -> bool:
        """Tells whether it has yet to arrive, and is to come with fewer people than its type needs."""
        least = self.terms.get("least_personnel", 0)
        return self.state in ("ordered", "en_route") and self.fields.get("personnel", least) < least

    def ride_of(self, member: Member) -> str:
        """Returns the name of the listed vehicle that a member rides in. Empty if the list does not say."""
        for listed in self.crew:
            if listed.id == member.details.get("aboard"):
                return listed.name
        return ""

    @property
    def cell_numbers(self) -> dict[str, str]:
        """Returns the crew's cell numbers, by the name on the crew list."""
        listing = last(self.steps, "crew_listed")
        if not listing:
            return {}
        numbers = listing["data"].get("cell_numbers", {})
        return {row["name"]: numbers[row["id"]] for row in listing["data"]["crew"] if row["id"] in numbers}


def details(order: dict[str, Any]) -> dict[str, Any]:
    """Returns the check-in fields that an order's terms supply, which the gate would otherwise type."""
    formation = _formation_in(order["kind"])
    vehicle = order.get("vehicle", not formation and is_vehicle_kind(order["kind"]))
    given = {name: order.get(name) for name in ("name", "agency", "kind", "type", "personnel", "contact")}
    return given | {
        "vehicle": vehicle,
        "formation": formation,
        "home_unit": order.get("county_name"),
        "assignment": _first_assignment(order.get("shifts", [])),
        "expected_at": order["report_at"],
    }


def _formation_in(kind: str) -> str | None:
    """Returns the formation that a kind names, such as `strike_team` for `Engine strike team`."""
    for words, formation in _FORMATIONS.items():
        if words in plain(kind):
            return formation
    return None


def _first_assignment(shifts: list[dict[str, str]]) -> str | None:
    for shift in shifts:
        if "assignment" in shift:
            return shift["assignment"]
    return None


def identity(described: Mapping[str, Any]) -> tuple[str, str]:
    """Returns what tells one offered unit from another: its agency and name, without case or punctuation."""
    return plain(described.get("agency", "")), plain(described["name"])


def of_tour(subject: str, tour: Tour) -> Iterator[Order]:
    """Yields the orders of one tour, each with the steps up to the next order. The first has the earlier ones too."""
    steps = tour["steps"]
    starts = [position for position, step in enumerate(steps) if step["kind"] == "ordered"]
    for start, end in pairwise([*starts, len(steps)]):
        ordered_at = steps[start]["at"]
        own = steps[:end] if start == starts[0] else steps[start:end]
        # An amendment whose own order was struck must not come before this one.
        kept = [step for step in own if step["kind"] != "order_amended" or step["at"] > ordered_at]
        yield Order(subject, tour, kept)


def of_resources(resources: Iterable[Resource]) -> list[Order]:
    """Returns the orders of all these resources' tours, sorted by number."""
    orders: list[Order] = []
    for resource in resources:
        # A merged duplicate's orders went with its entries to the resource that was kept.
        if first(resource["steps"], "merged"):
            continue
        for tour in tours_of(resource):
            orders.extend(of_tour(resource["id"], tour))
    return sorted(orders, key=lambda order: natural(order.number))
