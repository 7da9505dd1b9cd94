"""A roll call of the whole incident, as its page shows it: the totals, and one page of those who are wanted."""

from collections import Counter
from typing import NamedTuple

from app.desk.common import listing
from app.rules.core.record import name_of
from app.rules.resources.board import Racks
from app.rules.roll_call import tally
from app.rules.roll_call.due import Change
from app.rules.roll_call.export_rows import STATUS_LABELS
from app.rules.roll_call.tally import Call, Result, RollCallLine
from app.store import overview_cache


class _Wanted(NamedTuple):
    worry: int
    arrived: tuple[str, ...]
    place: int
    subject: str


class Sheet:
    def __init__(self, incident: str, call: Call, others: list[Call], racks: Racks) -> None:
        self.people = self.unaccounted = 0
        self.over: list[RollCallLine] = []
        self.changes: dict[str, Change] = {}
        self.off_site: list[str] = []
        # How many are unaccounted for in each of the other calls.
        self.also_open: Counter[Call] = Counter()
        self._wanted: list[_Wanted] = []
        for part in overview_cache.in_parts(incident):
            self._add(tally.take(part, call, racks))
            self.also_open += {other: tally.take(part, other, racks).unaccounted for other in others}
        self.page = listing.page_of(sorted(self._wanted))
        self.listed = overview_cache.teams_of(incident, (each.subject for each in self.page.items))
        shown = tally.take(self.listed, call, racks)
        lines = {line.resource["id"]: line for line in shown.lines}
        self.teams, self.lines = shown.teams, [lines[each.subject] for each in self.page.items if each.subject in lines]

    def _add(self, result: Result) -> None:
        self.people += result.people
        self.unaccounted += result.unaccounted
        self.over += [line for line in result.lines if line.extra]
        self.changes |= result.changes
        self.off_site += map(name_of, result.off_site)
        arrivals = {resource["id"]: arrived for arrived, _, resource, _ in result.teams.in_order()}
        for place, line in enumerate(result.lines):
            if line.status != "accounted":
                subject = line.resource["id"]
                self._wanted.append(_Wanted([*STATUS_LABELS].index(line.status), arrivals[subject], place, subject))
