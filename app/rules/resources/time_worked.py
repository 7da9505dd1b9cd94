"""The hours of each tour, for the time report and the claims."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from app.rules.core.record import Resource, name_of
from app.rules.core.times import NEVER
from app.rules.resources.clock_times import is_touched
from app.rules.resources.headcount import is_one_person
from app.rules.resources.left_open import ran_overnight, scanned_shifts
from app.rules.resources.presence import PresenceSpan
from app.rules.resources.resource_kinds import class_of, is_vehicle
from app.rules.resources.shifts import Shift, hours_between, shifts
from app.rules.resources.stays import Stay, stays


@dataclass(frozen=True)
class Worked:
    """The shifts and hours of one tour."""

    stay: Stay
    shifts: list[Shift]
    # The team or vehicle whose shifts these are; empty if they are its own.
    taken_from: str
    # On site or working remotely, up to now. None if it has shifts but was never seen.
    incident_hours: float | None
    # The stretches of its shifts that rest on scans alone.
    scanned: list[Shift] = field(default_factory=list)
    # Those of them, and of its stretches at the incident, that a jump of the server's clock touched.
    jumped_shifts: list[Shift] = field(default_factory=list)
    jumped_spans: list[PresenceSpan] = field(default_factory=list)

    def clock_jumped(self, during: Shift | None = None) -> bool:
        """Whether a jump of the server's clock may have made its hours wrong, or those of that shift."""
        if during is None:
            return bool(self.jumped_shifts or self.jumped_spans)
        return any(during.start <= stretch.start <= during.end for stretch in self.jumped_shifts)

    def left_open(self, zone: str, during: Shift | None = None) -> bool:
        """Whether a shift, or that one, was left open overnight, so that its hours may be too many."""
        for stretch in self.scanned:
            is_meant = during is None or during.start <= stretch.start < during.end
            if is_meant and ran_overnight(stretch, zone):
                return True
        return False

    @property
    def shift_hours(self) -> float | None:
        """The hours of its shifts. None, not zero, if none is recorded: nobody knows how long it worked."""
        return sum(shift.hours for shift in self.shifts) if self.shifts else None

    @property
    def open(self) -> bool:
        """Whether one of its shifts is still running."""
        return any(shift.open for shift in self.shifts)

    @property
    def is_vehicle(self) -> bool:
        """Whether it is a vehicle, an aircraft or equipment.

        A strike team is not one, when its engines have lines of their own.
        """
        fields = self.stay.fields
        if fields.get("formation") and not all(is_one_person(member.fields) for member in self.stay.members):
            return False
        return is_vehicle(fields) or class_of(fields) not in ("person", "group")


def time_worked(resources: list[Resource], now: str) -> list[Worked]:
    """Lists the hours of each tour that has time at the incident, or a shift."""
    found: dict[Stay, Worked] = {}
    for stay in stays(resources):
        worked = shifts(stay.tour["steps"], now)
        scanned = scanned_shifts(stay.tour["steps"], now)
        jumped_with_team: list[Shift] = []
        source = ""
        if not worked and stay.parent:
            team = found[stay.parent]
            worked = list(_while_present(team.shifts, stay))
            scanned = list(_while_present(team.scanned, stay))
            jumped_with_team = list(_while_present(team.jumped_shifts, stay))
            if worked:
                source = team.taken_from or name_of(stay.parent.tour)
        jumped = [shift for shift in scanned if is_touched(stay.resource, shift.start, shift.end)] + jumped_with_team
        spans = _at_work(stay)
        hours = [max(0.0, hours_between(span.start, span.end or now)) for span in spans]
        jumped_spans = [span for span in spans if is_touched(stay.resource, span.start, span.end or now)]
        found[stay] = Worked(stay, worked, source, sum(hours) if hours else None, scanned, jumped, jumped_spans)
    return [each for each in found.values() if each.incident_hours is not None or each.shifts]


def person_hours(worked: Iterable[Worked]) -> float:
    """Totals the recorded shifts, each times the people that it stands for."""
    return float(sum((each.shift_hours or 0) * (each.stay.people or 0) for each in worked))


def _while_present(worked: list[Shift], stay: Stay) -> Iterator[Shift]:
    """Yields the parts of a team's shifts during which this member was at work."""
    for span in _at_work(stay):
        came, went = span.start, span.end or NEVER
        for shift in worked:
            start, end = max(shift.start, came), min(shift.end, went)
            if start < end:
                yield Shift(start, end, shift.open and went > shift.end)


def _at_work(stay: Stay) -> list[PresenceSpan]:
    return [span for span in stay.spans if span.presence in ("on_site", "remote")]
