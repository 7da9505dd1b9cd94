"""Finds the hours that an auditor would question."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from itertools import product

from app.rules.core import times
from app.rules.core.record import Resource, Step, last, name_of, steps_of
from app.rules.core.search import natural
from app.rules.hours.day_lines import DayLine
from app.rules.hours.decisions import Decisions
from app.rules.resources.left_open import ran_overnight
from app.rules.resources.namesakes import namesakes_among
from app.rules.resources.self_reports import says_it_left
from app.rules.resources.shifts import Shift
from app.rules.resources.sign_in import Visit
from app.rules.resources.time_worked import Worked

LONGEST_HOURS = 16
NEVER_OUT = "Never signed out"
TOO_LONG = f"Over {LONGEST_HOURS} hours"
SELF_REPORTED = "Self-reported"
OVERLAPPING = "Overlapping"
LEFT_OPEN = "Shift left open"
NOT_ON_SITE = "Shift while not on site"
_A_MINUTE = 1 / 60
# A shift that is typed in round numbers often starts a little before the scan at the gate.
_MOST_HOURS_OFF_SITE = 0.5


@dataclass(eq=False)
class Doubt:
    """One stay, shift or day of one resource, with what is doubtful about it."""

    resource: Resource
    name: str
    reasons: list[str]
    start: str
    end: str
    # It says what was recorded, as a sentence.
    words: str
    # It has not ended, so its end is now.
    is_open: bool = False
    # What it is about, if that is a time on site or remote.
    visit: Visit | None = None
    # Or the entries that started or typed the shifts that it is about.
    shifts: list[Step] = field(default_factory=list)
    # Or the stays of a day that is too long.
    visits: list[Visit] = field(default_factory=list)
    # Or another record that may be of the same person.
    namesake: Resource | None = None
    # For each reason, what a check of it names. It changes with the hours, and each day while they run on.
    keys: dict[str, str] = field(default_factory=dict)
    # For each reason that someone has checked and found right, their entry.
    checks: dict[str, Step] = field(default_factory=dict)

    @property
    def unchecked(self) -> list[str]:
        return [reason for reason in self.reasons if reason not in self.checks]

    def touches(self, start: str, end: str) -> bool:
        return start == self.start or (start < self.end and self.start < end)


def find(
    worked: list[Worked],
    lines: list[DayLine],
    visits: list[Visit],
    decisions: Decisions,
    zone: str,
    now: str,
    is_closed: bool,
) -> list[Doubt]:
    """Lists every doubt, checked or not, by time and then by name."""
    resources = {each.stay.resource["id"]: each.stay.resource for each in worked}
    finder = _Finder(resources, zone, now, is_closed)
    found = [*finder.of_visits(visits), *finder.of_namesakes(visits), *finder.of_shifts_off_site(lines)]
    for each in worked:
        if each.is_vehicle or each.most_people or each.stay.people is None:
            found += [*finder.of_long_shifts(each), *finder.of_typed_shifts(each)]
    found += finder.of_long_days(lines, visits, found)

    for doubt in found:
        until = str(times.local(now, zone).date()) if doubt.is_open else doubt.end
        about = "visit" if doubt.visit else "shift"
        for reason in doubt.reasons:
            key = doubt.keys[reason] = f"{doubt.resource['id']}/{reason}/{about}/{doubt.start}/{until}"
            if key in decisions.checks:
                doubt.checks[reason] = decisions.checks[key]
    # Three shifts that were typed alike overlap twice, in the same way.
    distinct = {tuple(doubt.keys.values()): doubt for doubt in found}
    return sorted(distinct.values(), key=lambda doubt: (doubt.start, natural(doubt.name)))


@dataclass(frozen=True)
class _Finder:
    resources: dict[str, Resource]
    zone: str
    now: str
    # Of the incident.
    is_closed: bool

    def of_visits(self, visits: list[Visit]) -> Iterator[Doubt]:
        for visit in visits:
            reasons = []
            if visit.went is None and self._should_have_left(visit):
                reasons.append(NEVER_OUT)
            # A parked vehicle or a generator may well stay for days.
            if _is_too_long(visit.hours) and (visit.people != 0 or round(visit.person_hours, 2)):
                reasons.append(TOO_LONG)
            if visit.is_self_reported:
                reasons.append(SELF_REPORTED)
            if reasons:
                resource, time = self.resources[visit.subject], self._time_of(visit)
                words = f"In {self._from_to(time)}."
                said = last(resource["steps"], "said_leaving")
                if said and time.open and says_it_left(resource):
                    words += f" At {times.show(said['at'], self.zone)} they said at a poster that they were leaving."
                yield Doubt(resource, visit.name, reasons, time.start, time.end, words, time.open, visit)

    def of_namesakes(self, visits: list[Visit]) -> Iterator[Doubt]:
        """Yields a doubt for each time that two records, which may be of one person, were both here."""
        own: dict[str, list[Shift]] = defaultdict(list)
        for visit in visits:
            own[visit.subject].append(self._time_of(visit))
        for one, other in namesakes_among([self.resources[subject] for subject in own]):
            for first, second in product(own[one["id"]], own[other["id"]]):
                both = Shift(max(first.start, second.start), min(first.end, second.end), first.open and second.open)
                if not both.open and both.hours < _A_MINUTE:
                    continue
                words = f"Another record, {name_of(other)}, was also in {self._from_to(both)}."
                words += " If the two are one, those hours count twice."
                yield Doubt(one, name_of(one), [OVERLAPPING], both.start, both.end, words, both.open, namesake=other)

    def of_long_shifts(self, worked: Worked) -> Iterator[Doubt]:
        for shift in worked.shifts:
            reasons = []
            if worked.left_open(self.zone, shift):
                reasons.append(LEFT_OPEN)
            if _is_too_long(shift.hours):
                reasons.append(TOO_LONG)
            if reasons:
                yield self._of_a_shift(worked, shift, reasons, f"On shift {self._from_to(shift)}.")

    def of_typed_shifts(self, worked: Worked) -> Iterator[Doubt]:
        """Yields a doubt for each typed shift that starts before an earlier one has ended."""
        typed = [step["data"] for step in steps_of(worked.stay.tour["steps"], "shift_worked")]
        latest_end = ""
        for data in sorted(typed, key=lambda each: each["start"]):
            both = Shift(data["start"], min(latest_end, data["end"]))
            if both.start < both.end:
                words = f"Two shifts were typed in that both run {self._from_to(both)}. That time counts once."
                yield self._of_a_shift(worked, both, [OVERLAPPING], words)
            latest_end = max(latest_end, data["end"])

    def of_shifts_off_site(self, lines: list[DayLine]) -> Iterator[Doubt]:
        for line in lines:
            if line.presence is None and line.shift_hours > _MOST_HOURS_OFF_SITE:
                shift = Shift(line.start, line.end)
                words = f"On shift, but not signed in, {self._from_to(shift)}."
                yield self._of_a_shift(line.worked, shift, [NOT_ON_SITE], words)

    def of_long_days(self, lines: list[DayLine], visits: list[Visit], known: list[Doubt]) -> list[Doubt]:
        """Lists the days whose stays add up to too much, although none of them is too long alone."""
        too_long: dict[str, list[Doubt]] = defaultdict(list)
        for doubt in known:
            if TOO_LONG in doubt.reasons:
                too_long[doubt.resource["id"]].append(doubt)
        days: dict[tuple[str, date], list[DayLine]] = defaultdict(list)
        for line in lines:
            if line.presence and line.has_people:
                days[line.subject, line.day].append(line)

        found = []
        for (subject, day), own in days.items():
            first, final, hours = own[0], own[-1], sum(line.hours for line in own)
            if _is_too_long(hours) and not any(doubt.touches(first.start, final.end) for doubt in too_long[subject]):
                words = f"In for {hours:.2f} hours in all on {day:%b %d}."
                doubt = Doubt(first.stay.resource, first.name, [TOO_LONG], first.start, final.end, words, final.is_open)
                for visit in visits:
                    if visit.subject == subject and doubt.touches(visit.came, visit.went or self.now):
                        doubt.visits.append(visit)
                found.append(doubt)
        return found

    def _of_a_shift(self, worked: Worked, shift: Shift, reasons: list[str], words: str) -> Doubt:
        steps = []
        for step in steps_of(worked.stay.tour["steps"], "shift_started", "shift_worked"):
            start, end = step["data"].get("start", step["at"]), step["data"].get("end", step["at"])
            if start < shift.end and shift.start <= end:
                steps.append(step)
        if not steps and worked.taken_from:
            words += f" It is the shift of {worked.taken_from}."
        stay = worked.stay
        return Doubt(
            stay.resource, name_of(stay.tour), reasons, shift.start, shift.end, words, shift.open, shifts=steps
        )

    def _should_have_left(self, visit: Visit) -> bool:
        """Tells a stay whose time out was probably missed from that of someone who is simply at work."""
        if self.is_closed or says_it_left(self.resources[visit.subject]):
            return True
        return _is_too_long(visit.hours) or ran_overnight(self._time_of(visit), self.zone)

    def _time_of(self, visit: Visit) -> Shift:
        return Shift(visit.came, visit.went or max(self.now, visit.came), open=visit.went is None)

    def _from_to(self, time: Shift) -> str:
        end = "now" if time.open else times.show(time.end, self.zone)
        return f"from {times.show(time.start, self.zone)} to {end} ({time.hours:,.2f} hours)"


def _is_too_long(hours: float) -> bool:
    return round(hours, 2) > LONGEST_HOURS
