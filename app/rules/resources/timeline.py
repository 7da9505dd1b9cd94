"""Turns records into timelines: where each resource was, with whom, as how many, and whether it was on shift.

A span depends only on what had happened by its start, so nothing but a correction or a void entry changes the past.
Each part has one rule, which the pages also ask about the present: `presence.py`, `board.py`, `headcount.py` and
`shifts.py`. So the last span is what every page shows. `pwa/src/rules/timeline.ts` is its twin.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from app.rules.core.record import Presence, Resource, every_step, first, steps_of, tours_of
from app.rules.core.times import NEVER
from app.rules.resources import board, crews
from app.rules.resources.board import Placement, Racks
from app.rules.resources.headcount import Teams
from app.rules.resources.presence import presence_spans
from app.rules.resources.shared_shift import steps_as_worked
from app.rules.resources.shifts import Shift, ShiftEnds, shifts
from app.rules.resources.track import Track

AT_WORK: tuple[Presence, ...] = ("on_site", "remote")
_State = tuple[Presence, Placement | None, crews.Seat, bool]


@dataclass(frozen=True, slots=True)
class Span:
    start: str
    # None for the last span, which is the present.
    end: str | None
    # Which of its tours, from 1.
    tour: int
    presence: Presence
    # Its rack and status. None while it is expected or gone, or if no racks were given.
    place: Placement | None
    # The id of its vehicle or team; empty if it is in none.
    member_of: str
    # The people that it stands for and no member does; None if nobody has given their number.
    people: int | None
    on_shift: bool


class Timelines:
    """The timelines of these resources, who must be whole families. Without `racks`, it works out no places."""

    def __init__(self, resources: Iterable[Resource], racks: Racks | None = None) -> None:
        self.teams, self._racks = Teams(resources), racks
        self._spans: dict[str, list[Span]] = {}

    @cached_property
    def _seats(self) -> dict[str, Track[crews.Seat]]:
        return crews.seats(self.teams)

    @cached_property
    def _own(self) -> dict[str, "_OwnTime"]:
        return {subject: _OwnTime(self.teams, resource) for subject, resource in self.teams.by_id.items()}

    def shifts(self, resource: Resource, now: str) -> list[Shift]:
        """Lists the shifts that it has worked, by itself or with a team, in all its tours."""
        # Most have none, and then nothing need be played through.
        for each in self.teams.ever_above(resource):
            if first(every_step(each), "shift_started", "shift_worked"):
                return list(shifts_in(self.of(resource), now))
        return []

    def on_shift_since(self, resource: Resource) -> str | None:
        """Returns the start of the shift that it is on now, if it is on one."""
        worked = self.shifts(resource, NEVER)
        return worked[-1].start if worked and worked[-1].open else None

    def of(self, resource: Resource) -> list[Span]:
        """Returns its consecutive spans, from its first arrival or shift. A void resource has none."""
        subject = resource["id"]
        if subject not in self.teams.by_id:
            return []
        if subject not in self._spans:
            self._spans[subject] = self._play(resource)
        return self._spans[subject]

    def _play(self, resource: Resource) -> list[Span]:
        subject = resource["id"]
        seats, places = self._seats[subject], self._places(resource)
        moments = set(places.times)
        for each in self.teams.ever_above(resource):
            moments.update(self._own[each["id"]].moments, self._seats[each["id"]].times)

        # Each span's start, and all that holds during it.
        turns: list[tuple[str, _State]] = []
        for at in sorted(moments):
            presence, on_shift = self._presence(subject, at), bool(self._shift_began(subject, at))
            if not turns and presence == "expected" and not on_shift:
                continue
            place = None if presence in ("expected", "gone") else places.at(at)
            state = (presence, place, seats.at(at), on_shift)
            if not turns or turns[-1][1] != state:
                turns.append((at, state))

        spans = []
        ends = [*(start for start, _ in turns[1:]), None]
        for (start, (presence, place, seat, on_shift)), end in zip(turns, ends, strict=False):
            spans.append(Span(start, end, seat.tour, presence, place, seat.member_of, seat.people, on_shift))
        return spans

    def tour_number(self, subject: str, at: str) -> int:
        """Returns which of its tours a resource was on at that time, from 1."""
        return self._seats[subject].at(at).tour

    def _places(self, resource: Resource) -> Track[Placement | None]:
        places: Track[Placement | None] = Track(None)
        if self._racks is None:
            return places
        seats, tours = self._seats[resource["id"]], tours_of(resource)
        moments = board.moments(self.teams, resource, self._racks)
        # A member follows no team that is only expected.
        for each in self.teams.ever_above(resource):
            moments.update(self._own[each["id"]].presence.times)
        for at in sorted({*moments, *seats.times}):
            places.set(at, board.placed_in_tour(self.teams, resource, tours[seats.at(at).tour - 1], self._racks, at))
        return places

    def _presence(self, subject: str, at: str) -> Presence:
        """Returns its presence at that time.

        A member who worked a shift before anyone named them was one of the crew's number, and so where the crew was.
        """
        own, member_of = self._own[subject], self._seats[subject].at(at).member_of
        presence = own.presence.at(at)
        if presence == "expected" and member_of and own.shift_began.at(at):
            its_crews = self._presence(member_of, at)
            return its_crews if its_crews in AT_WORK else presence
        return presence

    def _shift_began(self, subject: str, at: str) -> str:
        """Returns the start of the shift that it was working at that time; empty if it was on none.

        A member who is at work is on its team's shift, unless it was left out or has ended its own since that began.
        """
        own = self._own[subject]
        if began := own.shift_began.at(at):
            return began
        member_of = self._seats[subject].at(at).member_of
        if not member_of or own.presence.at(at) not in AT_WORK:
            return ""
        began = self._shift_began(member_of, at)
        if not began or own.has_ended_a_shift(began, at) or self._own[member_of].leaves_out(subject, at):
            return ""
        return began


def shifts_in(spans: list[Span], now: str) -> Iterator[Shift]:
    """Yields each run of spans that are on shift. One that has not ended runs to now."""
    start = None
    for span in spans:
        if span.on_shift and start is None:
            start = span.start
        elif not span.on_shift and start is not None:
            yield Shift(start, span.start)
            start = None
    if start is not None:
        end = spans[-1].end
        yield Shift(start, end or max(now, start), open=end is None)


class _OwnTime:
    """What a resource's own steps say of its time."""

    def __init__(self, teams: Teams, resource: Resource) -> None:
        tours = tours_of(resource)
        self.presence: Track[Presence] = Track("expected")
        for span in presence_spans(tours):
            self.presence.set(span.start, span.presence)

        # The start of its own shift, or empty between shifts.
        self.shift_began = Track("")
        steps = [step for tour in tours for step in steps_as_worked(teams, resource, tour)]
        ends = [step["at"] for step in steps_of(steps, "shift_ended")]
        for shift in shifts(steps, NEVER):
            self.shift_began.set(shift.start, shift.start)
            if not shift.open:
                self.shift_began.set(shift.end, "")
                ends.append(shift.end)
        self._shift_ends = sorted(ends)

        self._left_out: list[tuple[str, str, list[str]]] = []
        scanned_ends = ShiftEnds(steps)
        for step in steps_of(steps, "shift_started", "shift_worked"):
            if "without" in step["data"]:
                start = step["data"].get("start", step["at"])
                end = step["data"].get("end") or scanned_ends.of(start) or NEVER
                self._left_out.append((start, end, step["data"]["without"]))

    @cached_property
    def moments(self) -> set[str]:
        """Returns every time at which any of this changes."""
        found = {*self.presence.times, *self.shift_began.times, *self._shift_ends}
        for start, end, _ in self._left_out:
            found.update((start, end))
        return found - {NEVER}

    def has_ended_a_shift(self, after: str, by: str) -> bool:
        return bisect_right(self._shift_ends, after) < bisect_right(self._shift_ends, by)

    def leaves_out(self, member: str, at: str) -> bool:
        """Whether its shift at that time was recorded as not being this member's."""
        return any(start <= at < end and member in without for start, end, without in self._left_out)
