"""The hours of each tour, for the time report and the claims."""

from collections.abc import Iterator
from dataclasses import dataclass

from app.rules.headcount import is_one_person
from app.rules.record import Resource, name_of, steps_of
from app.rules.resource_kinds import look
from app.rules.shifts import Shift, hours_between, shifts
from app.rules.stays import Stay, stays


@dataclass(frozen=True)
class Worked:
    stay: Stay
    shifts: list[Shift]
    # The team or vehicle whose shifts these are; empty if they are its own.
    taken_from: str
    # From check-in to release, or to now. None if it has shifts but no check-in.
    incident_hours: float | None

    @property
    def shift_hours(self) -> float | None:
        """None, not zero, if no shift is recorded: nobody knows how long it worked."""
        return sum(shift.hours for shift in self.shifts) if self.shifts else None

    @property
    def open(self) -> bool:
        return any(shift.open for shift in self.shifts)

    @property
    def is_vehicle(self) -> bool:
        """Aircraft and equipment too. A strike team is not one, when its engines have lines of their own."""
        fields = self.stay.fields
        if fields.get("formation") and not all(is_one_person(member.fields) for member in self.stay.members):
            return False
        return bool(fields.get("vehicle")) or look(fields).icon not in ("user", "users")


def time_worked(resources: list[Resource], now: str) -> list[Worked]:
    """Each tour that has a check-in or a shift."""
    found: dict[Stay, Worked] = {}
    for stay in stays(resources):
        worked, source = shifts(stay.tour["steps"], now), ""
        if not worked and stay.parent:
            team = found[stay.parent]
            worked = list(_while_present(team.shifts, stay))
            source = (team.taken_from or name_of(stay.parent.tour)) if worked else ""
        hours = max(0.0, hours_between(stay.start, stay.end or now)) if stay.start else None
        found[stay] = Worked(stay, worked, source, hours)
    return [each for each in found.values() if each.stay.start or each.shifts]


def _while_present(worked: list[Shift], stay: Stay) -> Iterator[Shift]:
    for came, went in _on_site(stay):
        for shift in worked:
            start, end = max(shift.start, came), min(shift.end, went)
            if start < end:
                yield Shift(start, end, shift.open and went > shift.end)


def _on_site(stay: Stay) -> Iterator[tuple[str, str]]:
    """From check-in to release, less any time off site."""
    came, left = stay.start, stay.end or "9"
    for step in steps_of(stay.tour["steps"], "went_off_site", "back_on_site", "checked_in"):
        if step["kind"] != "went_off_site":
            came = came or (stay.start and step["at"])
        elif came:
            yield came, min(step["at"], left)
            came = None
    if came:
        yield came, left
