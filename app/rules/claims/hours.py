"""The time that an order's people and apparatus spent on shift and on the road."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from app.rules.claims.items import Gap
from app.rules.claims.responsibility import to_the_minute
from app.rules.core import times
from app.rules.core.record import first, name_of
from app.rules.ordering import crew
from app.rules.ordering.orders import Order
from app.rules.resources.headcount import is_one_person
from app.rules.resources.resource_kinds import is_vehicle_kind
from app.rules.resources.stays import Stay
from app.rules.resources.time_worked import Worked

Span = tuple[str, str]
# A member who passes the gate this close to its team has traveled with it.
_TOGETHER_HOURS = 2


@dataclass
class Unit:
    """A person, a vehicle, or the people of a vehicle or team who are not listed by name."""

    id: str
    name: str
    heads: int
    is_person: bool
    is_vehicle: bool
    shifts: list[Span] = field(default_factory=list)
    travel: list[Span] = field(default_factory=list)


class Deployment:
    def __init__(self, order: Order, worked: dict[Stay, Worked], typed: dict[str, Any]) -> None:
        """`typed` holds the desk's travel times, which go before those of the record."""
        self.order, self.name = order, f"{order.terms['name']} ({order.number})"
        self.arrived, self.released = order.deployment
        departed, back = first(order.steps, "departed"), first(order.steps, "back_at_base")
        home = first(order.steps, "arrived_home") if self.arrived else back
        # One that was turned back, and came after all, was not on the road in between.
        self._trip_out_ended = min(self.arrived, back["at"]) if self.arrived and back else self.arrived
        self.left: str | None = typed.get("left") or (departed["at"] if departed else None)
        self.home: str | None = typed.get("home") or (home["at"] if home else None)
        issued = order.versions[0]["id"]
        own = (each for stay, each in worked.items() if any(step["id"] == issued for step in stay.tour["steps"]))
        root = next(own, None) if self.arrived else None
        self.worked = [worked[stay] for stay in _with_members(root.stay) if stay in worked] if root else []

    @property
    def began(self) -> str:
        return self.left or self.arrived or self.order.versions[0]["at"]

    @property
    def never_left(self) -> bool:
        return bool(self.order.cancelled) and not (self.left or self.arrived)

    def units(self) -> list[Unit]:
        return [self._unit(each) for each in self.worked] if self.worked else list(self._turned_back())

    def gaps(self) -> Iterator[Gap]:
        if self.worked:
            yield from self._shift_gaps()
            yield from self._travel_gaps()
        elif not self.order.cancelled:
            yield Gap(f"{self.name} has not checked in, so no hours are counted yet.", self.began)
        elif self.left and not self.home:
            yield Gap(f"{self.name} was turned back and is not reported home. Its hours stop at the cancellation.")
        if not self.worked and self.left and not any(unit.heads for unit in self.units()) and self.order.cancelled:
            yield Gap(f"Nobody has given the number of people with {self.name}, so their hours are not counted.")

    def _unit(self, worked: Worked) -> Unit:
        stay = worked.stay
        legs = [(self.left if self._came_along(stay) else None, self._trip_out_ended), (stay.end, self._home_of(stay))]
        return Unit(
            stay.resource["id"],
            name_of(stay.tour),
            stay.people or 0,
            is_one_person(stay.fields) and stay.people == 1 and not worked.is_vehicle,
            worked.is_vehicle,
            [(shift.start, shift.end) for shift in worked.shifts],
            [(start, end) for start, end in legs if start and end],
        )

    def _came_along(self, stay: Stay) -> bool:
        listed = any(member.id == stay.resource["id"] for member in crew.coming(self.order.steps))
        return listed or _together(stay.start, self.arrived)

    def _home_of(self, stay: Stay) -> str | None:
        own = first(stay.tour["steps"], "arrived_home")
        reported = first(self.order.steps, "arrived_home")
        with_team = _together(stay.end, self.released) and (
            not own or _together(own["at"], reported and reported["at"])
        )
        return self.home if with_team else own["at"] if own else None

    def _turned_back(self) -> Iterator[Unit]:
        """It never reached the gate, so the order and its crew list say who went."""
        order, terms = self.order, self.order.terms
        if not (self.left and order.cancelled):
            return
        trip, named = [(self.left, self.home or order.cancelled["at"])], crew.coming(order.steps)
        alone = bool(terms.get("staff"))
        unnamed = int(terms.get("personnel", alone)) - sum(not member.vehicle for member in named)
        heads = 0 if first(order.steps, "crew_listed") else max(0, unnamed)
        is_vehicle = is_vehicle_kind(terms.get("kind", ""))
        yield Unit(order.subject, terms["name"], heads, alone, is_vehicle, travel=trip)
        for member in named:
            yield Unit(member.id, member.name, int(not member.vehicle), not member.vehicle, member.vehicle, travel=trip)

    def _shift_gaps(self) -> Iterator[Gap]:
        counted = [each for each in self.worked if each.stay.people or each.is_vehicle]
        if not any(each.shifts for each in self.worked):
            yield Gap(f"{self.name} has no shifts recorded, so no hours of work are counted.", self.arrived)
        elif idle := [each for each in counted if not each.shifts]:
            yield Gap(f"{self.name}: no shifts are recorded for {_names(idle)}.", self.arrived)
        if working := [each for each in counted if each.open]:
            yield Gap(f"{self.name}: a shift is still open for {_names(working)}, and is counted up to now.")
        if early := [each for each in counted if each.shifts and each.shifts[0].start < to_the_minute(self.began)]:
            yield Gap(f"{self.name}: a shift of {_names(early)} starts before the deployment did. Check its times.")
        if uncounted := [each for each in self.worked if each.stay.people is None]:
            yield Gap(f"{self.name}: nobody has given the number of people with {_names(uncounted)}.", self.arrived)
        if self.worked[0].stay.fields.get("formation") == "strike_team" and not any(e.is_vehicle for e in self.worked):
            yield Gap(f"{self.name} has no vehicles checked in, so no apparatus hours are counted.")

    def _travel_gaps(self) -> Iterator[Gap]:
        if not self.left or self.left > (self.arrived or ""):
            yield Gap(f"{self.name} has no time of leaving home, so the trip out is not counted.", self.arrived)
        elif apart := [each for each in self.worked if not self._came_along(each.stay)]:
            yield Gap(f"{self.name}: {_names(apart)} checked in separately, and no trip out is counted for them.")
        if not self.home:
            yield Gap(f"{self.name} is not home yet, so the trip back is not counted.")
        elif self.home == self.released:
            yield Gap(f"{self.name} was reported home with no release, so the trip back is not counted.")
        elif away := [each for each in self.worked if not self._home_of(each.stay)]:
            yield Gap(f"{self.name}: no trip back is counted for {_names(away)}, not yet reported home.")


def _with_members(stay: Stay) -> Iterator[Stay]:
    """A member on an order of its own is claimed under that one."""
    yield stay
    for member in stay.members:
        steps = member.tour["steps"]
        if not first(steps, "ordered"):
            yield from _with_members(member)


def _together(one: str | None, other: str | None) -> bool:
    return bool(one and other and max(one, other) <= times.later(min(one, other), hours=_TOGETHER_HOURS))


def _names(worked: list[Worked]) -> str:
    return ", ".join(dict.fromkeys(name_of(each.stay.tour) for each in worked))
