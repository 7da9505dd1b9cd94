"""The hours of each tour, read from its timeline, for the time report and the claims."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from app.rules.core.record import Resource, name_of
from app.rules.resources.clock_times import is_touched
from app.rules.resources.headcount import is_one_person
from app.rules.resources.left_open import ran_overnight, scanned_shifts
from app.rules.resources.resource_kinds import class_of, is_vehicle
from app.rules.resources.shifts import Shift, hours_between, shifts
from app.rules.resources.stays import Stay, stays
from app.rules.resources.timeline import AT_WORK, Span, shifts_in

# The entries of one save are moments apart, which is no time worked for another.
_A_MINUTE = 1 / 60


@dataclass(frozen=True)
class Stint(Shift):
    """A shift, or a part of one, with one head count throughout."""

    people: int | None = None


class _Recorded(NamedTuple):
    """The shifts that one tour's own entries give, and the stretches of them that rest on scans alone."""

    shifts: list[Shift]
    scanned: list[Shift]


@dataclass(frozen=True)
class Worked:
    """The shifts and hours of one tour."""

    stay: Stay
    shifts: list[Shift]
    # The team or vehicle that some of these shifts were recorded for; empty if all are its own.
    taken_from: str
    # On site or working remotely, up to now. None if it has shifts but was never seen.
    incident_hours: float | None
    # The stretches of its shifts that rest on scans alone.
    scanned: list[Shift] = field(default_factory=list)
    # Those of them, and of its stretches at the incident, that a jump of the server's clock touched.
    jumped_shifts: list[Shift] = field(default_factory=list)
    jumped_spans: list[Span] = field(default_factory=list)
    # Each of its hours at the incident, times the people that it then stood for.
    incident_person_hours: float | None = None
    # The same two without its time remote.
    site_hours: float | None = None
    site_person_hours: float | None = None

    @cached_property
    def stints(self) -> list[Stint]:
        """Its shifts, cut wherever its head count changed."""
        return [stint for shift in self.shifts for stint in _stints(shift, self.stay)]

    @property
    def shift_person_hours(self) -> float | None:
        """Each hour of its shifts, times the people that it then stood for. None if either is not known."""
        counted = [stint.hours * stint.people for stint in self.stints if stint.people is not None]
        return sum(counted) if counted else None

    @property
    def most_people(self) -> int:
        """The most people that it stood for on a shift, or at the end."""
        lasting = [stint.people or 0 for stint in self.stints if stint.hours >= _A_MINUTE]
        return max([self.stay.people or 0, *lasting])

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
    return worked_in(stays(resources), now)


def worked_in(tours: list[Stay], now: str) -> list[Worked]:
    recorded = {
        stay: _Recorded(shifts(stay.tour["steps"], now), scanned_shifts(stay.tour["steps"], now)) for stay in tours
    }
    found = [_worked(stay, recorded, now) for stay in tours]
    return [each for each in found if each.incident_hours is not None or each.shifts]


def person_hours(worked: Iterable[Worked]) -> float:
    """Totals the recorded shifts, each hour times the people that it stood for."""
    return float(sum(each.shift_person_hours or 0 for each in worked))


def span_hours(span: Span, now: str) -> float:
    """Returns the length of a span, up to now."""
    return max(0.0, hours_between(span.start, min(span.end or now, now)))


def _worked(stay: Stay, recorded: dict[Stay, _Recorded], now: str) -> Worked:
    worked = list(shifts_in(stay.spans, now))
    own = recorded[stay].shifts
    taken = [shift for shift in worked if not own or shift.hours - _hours_within(own, shift) >= _A_MINUTE]
    scanned, jumped = [], []
    for shift, recorded_for in _scanned(stay, recorded, taken):
        scanned.append(shift)
        if is_touched(recorded_for, shift.start, shift.end) or is_touched(stay.resource, shift.start, shift.end):
            jumped.append(shift)
    at_work = [span for span in stay.spans if span.presence in AT_WORK]
    on_site = [span for span in at_work if span.presence == "on_site"]
    return Worked(
        stay=stay,
        shifts=worked,
        taken_from=_taken_from(stay, recorded, taken),
        incident_hours=_hours_of(at_work, now),
        scanned=scanned,
        jumped_shifts=jumped,
        jumped_spans=[span for span in at_work if is_touched(stay.resource, span.start, span.end or now)],
        incident_person_hours=_person_hours_of(at_work, now),
        site_hours=_hours_of(on_site, now),
        site_person_hours=_person_hours_of(on_site, now),
    )


def _hours_of(spans: list[Span], now: str) -> float | None:
    return sum(span_hours(span, now) for span in spans) if spans else None


def _person_hours_of(spans: list[Span], now: str) -> float | None:
    counted = [span_hours(span, now) * span.people for span in spans if span.people is not None]
    return sum(counted) if counted else None


def _stints(shift: Shift, stay: Stay) -> list[Stint]:
    first = bisect_right(stay.spans, shift.start, key=lambda span: span.start)
    found = [Stint(shift.start, shift.end, shift.open, stay.spans[first - 1].people if first else stay.people)]
    for span in stay.spans[first:]:
        if span.start >= shift.end:
            break
        if span.people != found[-1].people:
            found[-1] = replace(found[-1], end=span.start, open=False)
            found.append(Stint(span.start, shift.end, shift.open, span.people))
    return found


def _ever_above(stay: Stay) -> list[Stay]:
    """Lists the stays that it has been in, and those that they have been in, nearest first."""
    found = [stay]
    for each in found:
        found += [parent for parent in dict.fromkeys(parent for _, parent in each.memberships) if parent not in found]
    return found[1:]


def _scanned(stay: Stay, recorded: dict[Stay, _Recorded], taken: list[Shift]) -> Iterator[tuple[Shift, Resource]]:
    """Yields each stretch of its shifts that rests on scans alone, with the resource that was scanned."""
    for shift in recorded[stay].scanned:
        yield shift, stay.resource
    for shift in taken:
        for above in _ever_above(stay):
            for theirs in recorded[above].scanned:
                if part := _overlap(theirs, shift):
                    yield part, above.resource


def _taken_from(stay: Stay, recorded: dict[Stay, _Recorded], taken: list[Shift]) -> str:
    """Names the nearest team or vehicle whose shift it worked with no entry of its own."""
    for above in _ever_above(stay):
        if any(_overlap(theirs, shift) for theirs in recorded[above].shifts for shift in taken):
            return name_of(above.tour)
    return ""


def _hours_within(others: list[Shift], shift: Shift) -> float:
    return sum(part.hours for other in others if (part := _overlap(other, shift)))


def _overlap(one: Shift, other: Shift) -> Shift | None:
    start, end = max(one.start, other.start), min(one.end, other.end)
    return Shift(start, end, one.open and other.open) if start < end else None
