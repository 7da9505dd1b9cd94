"""The time that an order's people and apparatus spent on shift and on the road."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from app.rules.claims.items import Gap
from app.rules.claims.ordered_with import worked_under
from app.rules.claims.responsibility import to_the_minute
from app.rules.core import times
from app.rules.core.names import KindName
from app.rules.core.record import Resource, Step, Tour, first, name_of
from app.rules.core.search import plain
from app.rules.ordering import crew
from app.rules.ordering.orders import Order
from app.rules.resources.changes import TOGETHER_HOURS, is_relief
from app.rules.resources.clock_times import is_touched
from app.rules.resources.headcount import is_one_person
from app.rules.resources.presence import happened, left_at
from app.rules.resources.resource_kinds import is_vehicle_kind
from app.rules.resources.stays import Stay
from app.rules.resources.time_worked import Worked

Span = tuple[str, str]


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
    # Each time from which it stood for another number than `heads`, in order.
    later_heads: list[tuple[str, int]] = field(default_factory=list)

    def by_heads(self, start: str, end: str) -> Iterator[tuple[str, str, int]]:
        """Cuts a stretch of time wherever the number of its people changed, and gives each part's number."""
        heads = self.heads
        for at, number in self.later_heads:
            if start < at < end:
                yield start, at, heads
                start = at
            if at < end:
                heads = number
        yield start, end, heads


class Deployment:
    """One order from leaving home to getting back: its times, and who worked under it."""

    def __init__(
        self,
        order: Order,
        worked: dict[Stay, Worked],
        typed: dict[str, Any],
        zone: str = "UTC",
        resource: Resource | None = None,
    ) -> None:
        """Reads the times from the order's steps. The desk's travel times, in `typed`, override them."""
        self.order, self.zone, self._resource = order, zone, resource
        self.name = f"{order.terms['name']} ({order.number})"
        self.arrived, self.released = order.deployment
        back_at_base = _time_of(order.steps, "back_at_base")
        reported_home = _time_of(order.steps, "arrived_home") if self.arrived else back_at_base
        given_at_the_gate = _departure_time(order.tour, self.arrived)
        self.left: str | None = typed.get("left") or _time_of(order.steps, "departed") or given_at_the_gate
        self.home: str | None = typed.get("home") or reported_home
        self._trip_out_ended = self.arrived
        if self.arrived and back_at_base:
            # One that was turned back, and came after all, was not on the road in between.
            self._trip_out_ended = min(self.arrived, back_at_base)
        # The ordered resource comes first, then its members.
        self.worked = worked_under(order, worked) if self.arrived else []
        self._travelers = [each for each in self.worked if self._came_along(each.stay)]

    @property
    def began(self) -> str:
        """Returns when it left home; failing that, when it checked in, or when it was ordered."""
        return self.left or self.arrived or self.order.versions[0]["at"]

    @property
    def never_left(self) -> bool:
        """Tells whether the order was cancelled with no departure and no check-in."""
        return bool(self.order.cancelled) and not (self.left or self.arrived)

    @cached_property
    def named_late(self) -> list[Stay]:
        """Lists the members who were checked in well after the team, though they may have come with it."""
        if not self.worked or not self.arrived:
            return []
        top, *members = self.worked
        first_shift = top.shifts[0].start if top.shifts else times.NEVER
        late_from = min(times.later(self.arrived, hours=TOGETHER_HOURS), max(first_shift, self.arrived))
        late = []
        for each in members:
            stay = each.stay
            if to_the_minute(stay.start or late_from) > late_from and _may_have_come_at(stay, self.arrived):
                late.append(stay)
        return late

    def units(self) -> list[Unit]:
        """Returns the people and vehicles whose hours are claimed, each with its shifts and travel."""
        if self.worked:
            return [self._unit(each) for each in self.worked]
        return list(self._turned_back_units())

    def gaps(self) -> Iterator[Gap]:
        """Yields each thing that is missing or doubtful in the deployment's hours."""
        yield from self._clock_gaps()
        if self.worked:
            yield from self._shift_gaps()
            yield from self._travel_gaps()
        elif not self.order.cancelled:
            yield Gap(f"{self.name} has not checked in, so no hours are counted yet.", self.began)
        elif self.left:
            yield from self._turned_back_gaps()

    def _unit(self, worked: Worked) -> Unit:
        stay = worked.stay
        travel = []
        if own_trip := self._own_trip_out(stay):
            travel.append(own_trip)
        elif self.left and self._trip_out_ended and self._came_along(stay):
            travel.append((self.left, self._trip_out_ended))
        home = self._home_of(stay)
        if stay.end and home:
            travel.append((stay.end, home))
        # Until it arrived, those who came along are paid for the trip, each on a line of their own.
        counted_from = (self.arrived or "") if self.left else ""
        later_heads = [(to_the_minute(max(span.start, counted_from)), span.people or 0) for span in stay.spans]
        return Unit(
            id=stay.resource["id"],
            name=name_of(stay.tour),
            heads=self._heads_on_the_way_out(stay),
            later_heads=later_heads,
            is_person=is_one_person(stay.fields) and stay.people == 1 and not worked.is_vehicle,
            is_vehicle=worked.is_vehicle,
            shifts=[(shift.start, shift.end) for shift in worked.shifts],
            travel=travel,
        )

    def _own_trip_out(self, stay: Stay) -> Span | None:
        """Returns the trip of a member whom its agency sent after the team, if their check-in says when they left."""
        left = _departure_time(stay.tour, stay.start)
        is_of_its_agency = plain(stay.agency) == plain(self.order.terms.get("agency", ""))
        if not left or not stay.start or not is_of_its_agency or _together(stay.start, self.arrived):
            return None
        return left, stay.start

    def _came_along(self, stay: Stay) -> bool:
        """Tells whether a member made the trip out with the team: on its crew list, or checked in with it."""
        listed = any(member.id == stay.resource["id"] for member in crew.coming(self.order.steps))
        return listed or (_together(stay.start, self.arrived) and not _is_relief(stay))

    def _heads_on_the_way_out(self, stay: Stay) -> int:
        """Returns the people that it stood for once all who came along had been named."""
        all_in = max([self.arrived or "", *(each.stay.start or "" for each in self._travelers)])
        by_then = [span for span in stay.spans if span.start <= all_in] or stay.spans[:1]
        return (by_then[-1].people if by_then else stay.people) or 0

    def _home_of(self, stay: Stay) -> str | None:
        """Returns when a member got home: the team's time if they traveled with it, or else their own."""
        member_home = _time_of(stay.tour["steps"], "arrived_home")
        team_home = _time_of(self.order.steps, "arrived_home")
        left_together = _together(stay.end, self.released)
        if left_together and (not member_home or _together(member_home, team_home)):
            return self.home
        return member_home

    def _turned_back_units(self) -> Iterator[Unit]:
        """Yields who went on an order that never reached the gate, going by the order and its crew list."""
        order, terms = self.order, self.order.terms
        if not (self.left and order.cancelled):
            return
        trip = [(self.left, self.home or order.cancelled["at"])]
        is_staff = bool(terms.get("staff"))
        named = crew.coming(order.steps)
        unnamed = 0
        if not first(order.steps, "crew_listed"):
            people_ordered = int(terms.get("personnel", 1 if is_staff else 0))
            named_people = [member for member in named if not member.vehicle]
            unnamed = max(0, people_ordered - len(named_people))
        is_vehicle = is_vehicle_kind(terms.get("kind", ""))
        yield Unit(order.subject, terms["name"], heads=unnamed, is_person=is_staff, is_vehicle=is_vehicle, travel=trip)
        for member in named:
            if member.vehicle:
                yield Unit(member.id, member.name, heads=0, is_person=False, is_vehicle=True, travel=trip)
            else:
                yield Unit(member.id, member.name, heads=1, is_person=True, is_vehicle=False, travel=trip)

    def _turned_back_gaps(self) -> Iterator[Gap]:
        if not self.home:
            yield Gap(f"{self.name} was turned back and is not reported home. Its hours stop at the cancellation.")
        if not any(unit.heads for unit in self.units()):
            yield Gap(f"Nobody has given the number of people with {self.name}, so their hours are not counted.")

    def _clock_gaps(self) -> Iterator[Gap]:
        jumped = [each for each in self.worked if each.jumped_shifts]
        if jumped:
            yield Gap(f"{self.name}: the server's clock jumped. Check the shifts of {_names(jumped)}.")
        trips = [trip for unit in self.units() for trip in unit.travel]
        if self._resource and any(is_touched(self._resource, *trip) for trip in trips):
            yield Gap(f"{self.name}: the server's clock jumped. Check the times of travel.")

    def _shift_gaps(self) -> Iterator[Gap]:
        counted = [each for each in self.worked if each.most_people or each.is_vehicle]
        idle = [each for each in counted if not each.shifts]
        too_late = [each for each in idle if each.stay in self.named_late and self.worked[0].shifts]
        unexplained = [each for each in idle if each not in too_late]
        if not any(each.shifts for each in self.worked):
            yield Gap(f"{self.name} has no shifts recorded, so no hours of work are counted.", self.arrived)
        elif unexplained:
            yield Gap(f"{self.name}: no shifts are recorded for {_names(unexplained)}.", self.arrived)
        if too_late:
            outcome = "people are claimed only as unnamed crew, and vehicles not at all"
            words = f"{self.name}: {_names(too_late)} checked in after its shifts. For those shifts, {outcome}."
            yield Gap(words, self.arrived)

        working = [each for each in counted if each.open]
        if working:
            yield Gap(f"{self.name}: a shift is still open for {_names(working)}, and is counted up to now.")

        overnight = [each for each in counted if each.left_open(self.zone)]
        if overnight:
            yield Gap(f"{self.name}: a shift was left open overnight for {_names(overnight)}. Type in when it ended.")

        early = [each for each in counted if each.shifts and each.shifts[0].start < to_the_minute(self.began)]
        if early:
            yield Gap(f"{self.name}: a shift of {_names(early)} starts before the deployment did. Check its times.")

        uncounted = [each for each in self.worked if each.stay.people is None]
        if uncounted:
            yield Gap(f"{self.name}: nobody has given the number of people with {_names(uncounted)}.", self.arrived)

        is_strike_team = self.worked[0].stay.fields.get("formation") == "strike_team"
        if is_strike_team and not any(each.is_vehicle for each in self.worked):
            yield Gap(f"{self.name} has no vehicles checked in, so no apparatus hours are counted.")

    def _travel_gaps(self) -> Iterator[Gap]:
        apart = [each for each in self.worked if not (self._came_along(each.stay) or self._own_trip_out(each.stay))]
        if not self.left or self.left > (self.arrived or ""):
            yield Gap(f"{self.name} has no time of leaving home, so the trip out is not counted.", self.arrived)
        elif apart:
            yield Gap(f"{self.name}: {_names(apart)} checked in separately, and no trip out is counted for them.")

        recounted = [each for each in self.worked if first(each.stay.tour["steps"], "crew_changed")]
        if recounted:
            yield Gap(f"{self.name}: the crew of {_names(recounted)} changed. Check who traveled, and when.")

        away = [each for each in self.worked if not self._home_of(each.stay)]
        if not self.home:
            yield Gap(f"{self.name} is not home yet, so the trip back is not counted.")
        elif self.home == self.released:
            yield Gap(f"{self.name} was reported home with no release, so the trip back is not counted.")
        elif away:
            yield Gap(f"{self.name}: no trip back is counted for {_names(away)}, not yet reported home.")


def _time_of(steps: list[Step], kind: KindName) -> str | None:
    """Returns the time of the first step of this kind, if there is one."""
    step = first(steps, kind)
    return happened(step) if step else None


def _departure_time(tour: Tour, arrived: str | None) -> str | None:
    """Returns the departure time that its check-in gives, if that is before it arrived."""
    departed = tour["fields"].get("departed_at")
    return departed if departed and arrived and departed <= arrived else None


def _is_relief(stay: Stay) -> bool:
    """Tells whether it joined its first vehicle or team with a change of that one's crew, or after one."""
    if not stay.memberships:
        return False
    span, parent = stay.memberships[0]
    return is_relief(span.start, parent.tour)


def _may_have_come_at(stay: Stay, arrived: str) -> bool:
    """Tells whether nothing on a member's record says that they came later than that."""
    resource = stay.resource
    if stay.tour is not resource or _is_relief(stay) or stay.fields.get("departed_at", "") > arrived:
        return False
    return all((left_at(tour["steps"]) or "") < arrived for tour in resource["past_tours"])


def _together(one: str | None, other: str | None) -> bool:
    """Tells whether both times are known, and close enough to belong to one trip."""
    if not one or not other:
        return False
    earlier, later = sorted([one, other])
    return later <= times.later(earlier, hours=TOGETHER_HOURS)


def _names(worked: list[Worked]) -> str:
    """Joins the resources' names with commas, each name once."""
    return ", ".join(dict.fromkeys(name_of(each.stay.tour) for each in worked))
