"""An incident's hours at one moment, worked out once for every page and file that shows them."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from functools import cached_property

from app.rules.core import times
from app.rules.core.record import Operations, Resource, Step
from app.rules.hours import doubts
from app.rules.hours.daily_sheets import DailySheet, daily_sheets
from app.rules.hours.day_lines import DayLine, day_lines
from app.rules.hours.decisions import Decisions
from app.rules.hours.doubts import NEVER_OUT, Doubt
from app.rules.hours.still_here import StillHere
from app.rules.hours.volunteers import Donated, donated
from app.rules.resources.clock_times import CLOCK_JUMPED, is_touched
from app.rules.resources.sign_in import Visit, changed_number, visits_in
from app.rules.resources.stays import stays
from app.rules.resources.time_worked import worked_in
from app.rules.resources.turnout import attendees

CHECK = "CHECK"


class Timebook:
    def __init__(
        self,
        resources: list[Resource],
        operations: Operations,
        decisions: Decisions,
        zone: str,
        now: str,
        name: str = "",
    ) -> None:
        """`resources` is every record, as `by_the_clock` gives them. `name` is the incident's."""
        self.decisions, self.zone, self.now = decisions, zone, now
        self._resources, self._is_closed = resources, bool(operations["closed"])
        self._tours = stays(resources, operations["racks"])
        # The work of a line that has no assignment.
        self.usual_work = decisions.work or name
        self.worked = worked_in(self._tours, now)
        self.lines = day_lines(self.worked, operations["racks"], zone, now, self.usual_work)

    @cached_property
    def visits(self) -> list[Visit]:
        """Every time on site or remote."""
        return [*visits_in(self._tours, self.now), *visits_in(self._tours, self.now, "remote")]

    @cached_property
    def people(self) -> dict[str, int]:
        """The people whom each resource that came stands for, as the summary counts them."""
        return {each.subject: each.people for each in attendees(self._resources, self._tours)}

    @cached_property
    def sheets(self) -> list[DailySheet]:
        return daily_sheets(self.lines, self.decisions)

    def sheet(self, sheet_id: str) -> DailySheet | None:
        return next((sheet for sheet in self.sheets if sheet.id == sheet_id), None)

    @cached_property
    def to_sign_again(self) -> list[DailySheet]:
        return [sheet for sheet in self.sheets if sheet.needs_signing_again]

    @property
    def signatures_without_a_sheet(self) -> list[Step]:
        """The latest signature of each sheet whose lines have all been voided, or moved to another agency or day."""
        present = {sheet.id for sheet in self.sheets}
        return [signed[-1] for sheet_id, signed in self.decisions.signatures.items() if sheet_id not in present]

    def donated(self, hourly_value: Decimal | None = None) -> Donated:
        """Returns the volunteers' time, at this value or else at the one that is stored."""
        if hourly_value is None:
            hourly_value = self.decisions.hourly_value
        return donated(self.lines, self.decisions, hourly_value)

    @cached_property
    def doubts(self) -> list[Doubt]:
        """All of them, with those that someone has checked."""
        return doubts.find(self.worked, self.lines, self.visits, self.decisions, self.zone, self.now, self._is_closed)

    @property
    def unchecked(self) -> list[Doubt]:
        return [doubt for doubt in self.doubts if doubt.unchecked]

    def doubts_on(self, lines: Iterable[DayLine]) -> list[Doubt]:
        """Lists the doubts, checked or not, that touch any of these lines."""
        found = []
        for line in lines:
            found += [doubt for doubt in self._doubts_of[line.subject] if doubt.touches(line.start, line.end)]
        return list(dict.fromkeys(found))

    def still_here(self, lines: Iterable[DayLine]) -> StillHere | None:
        """Picks the lines that run on, but for those that are in doubt for it. None if there are none."""
        found = []
        for line in lines:
            if line.is_open and not any(NEVER_OUT in doubt.unchecked for doubt in self.doubts_on([line])):
                found.append(line)
        return StillHere(found) if found else None

    def is_doubted(self, line: DayLine) -> bool:
        return any(doubt.unchecked for doubt in self.doubts_on([line]))

    def marks(self, lines: list[DayLine]) -> list[str]:
        """Words each doubt about these lines, for a paper. One that was checked says by whom."""
        found = []
        for doubt in self.doubts_on(lines):
            found += [f"{CHECK}: {reason.lower()}" for reason in doubt.unchecked]
            for reason, step in doubt.checks.items():
                found.append(f"{'Still here' if reason == NEVER_OUT else reason}, checked by {step['by']}")
        if here := self.still_here(lines):
            found.append(f"{here.label}, not signed out")
        return list(dict.fromkeys(found))

    def notes(self, lines: list[DayLine]) -> list[str]:
        """Says what a reader could not tell from the times and numbers of one resource's lines."""
        found = self.marks(lines)
        first, last = lines[0], lines[-1]
        if is_touched(first.stay.resource, first.start, last.end):
            found.append(CLOCK_JUMPED)
        if any(line.is_open for line in lines):
            found.append(f"Counted to {times.show(self.now, self.zone, '%H:%M')}")
        if off_site := sum(line.shift_hours for line in lines if line.presence is None):
            found.append(f"{off_site:.2f} hours on shift while not signed in")
        if last.people is None:
            found.append("No head count")
        spans = sorted({part.span for line in lines for part in line.parts}, key=lambda span: span.start)
        if changed := changed_number(spans):
            found.append(changed)
        if times.local(first.start, self.zone).utcoffset() != times.local(last.end, self.zone).utcoffset():
            found.append("The clocks changed")
        return found

    def in_and_out(self, line: DayLine) -> tuple[str, str]:
        """Returns a line's times on its day's clock. Its midnight is 24:00, and one that runs on has no time out."""
        came = times.show(line.start, self.zone, "%H:%M")
        if line.is_open:
            return came, ""
        if times.local(line.end, self.zone).date() > line.day:
            return came, "24:00"
        return came, times.show(line.end, self.zone, "%H:%M")

    @cached_property
    def _doubts_of(self) -> dict[str, list[Doubt]]:
        found = defaultdict(list)
        for doubt in self.doubts:
            found[doubt.resource["id"]].append(doubt)
            if doubt.namesake:
                found[doubt.namesake["id"]].append(doubt)
        return found
