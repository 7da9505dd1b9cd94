"""One agency's lines for one day, and how much of them its supervisor has signed for."""

import json
from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from hashlib import sha256
from math import fsum
from typing import Literal

from app.rules.core import times
from app.rules.core.documents import new_id
from app.rules.core.record import Step
from app.rules.core.search import natural
from app.rules.hours.day_lines import NO_ASSIGNMENT, DayLine
from app.rules.hours.decisions import Decisions
from app.rules.resources.agency_names import agency_key
from app.rules.resources.summary import NO_AGENCY

# `in_part`: what was signed for is as it was, and more time has been added after it.
Standing = Literal["unsigned", "signed", "in_part", "changed"]
_STANDINGS = {
    "unsigned": "Not signed",
    "signed": "Signed",
    "in_part": "Signed in part",
    "changed": "Changed since signed",
}


@dataclass(frozen=True)
class DailySheet:
    id: str
    agency: str
    day: date
    lines: list[DayLine]
    # The latest. The log keeps any before it.
    signature: Step | None
    # What someone typed as the work of lines with no assignment. A new name for the incident voids no signature.
    typed_work: str = ""

    @property
    def title(self) -> str:
        return f"{self.agency}, {self.day:%b %d}"

    @property
    def person_hours(self) -> float:
        return fsum(line.person_hours for line in self.lines)

    @property
    def vehicle_hours(self) -> float:
        return fsum(line.hours for line in self.lines if line.worked.is_vehicle)

    def digest(self, until: str) -> str:
        """Sums up who was at what work, when and as how many, up to that time. A signature is given for this."""
        rows = []
        for line in self.lines:
            parts = [part for part in line.parts if part.start < until]
            if not parts:
                continue
            # A line is also cut into parts by things that the sheet does not show.
            counts: list[tuple[str, int | None]] = []
            for part in parts:
                if not counts or counts[-1][1] != part.span.people:
                    counts.append((part.start, part.span.people))
            work = line.work if line.has_assignment else self.typed_work or NO_ASSIGNMENT
            rows.append(json.dumps([line.name, line.place, work, line.presence, counts, min(line.end, until)]))
        return sha256("\n".join(sorted(rows)).encode()).hexdigest()[:32]

    @property
    def standing(self) -> Standing:
        if self.signature is None:
            return "unsigned"
        signed = self.signature["data"]
        if self.digest(signed["as_of"]) != signed["digest"]:
            return "changed"
        if any(line.is_open or line.end > signed["as_of"] for line in self.lines):
            return "in_part"
        return "signed"

    @property
    def standing_words(self) -> str:
        return _STANDINGS[self.standing]

    @property
    def needs_signing_again(self) -> bool:
        """Whether its signature no longer covers it. More hours are to be expected while anyone on it is still in."""
        if self.standing == "in_part":
            return not any(line.is_open for line in self.lines)
        return self.standing == "changed"

    def signature_words(self, zone: str) -> str:
        """Says who signed, when, and whether that covers the sheet as it now is."""
        if self.signature is None:
            return "Not signed."
        signed = self.signature["data"]
        words = f"Signed by {signed['signed_by']} on {times.show(self.signature['at'], zone)}"
        words += f", for {signed['person_hours']:,.2f} person-hours."
        if self.standing == "changed":
            return f"{words} The sheet has changed since, so that signature does not cover it."
        if self.standing == "in_part":
            return f"{words} It covers nothing after {times.show(signed['as_of'], zone)}."
        return words


def daily_sheets(lines: list[DayLine], decisions: Decisions) -> list[DailySheet]:
    """Lists a sheet for each day and agency that has a line, by day and then by agency."""
    grouped: dict[tuple[date, str], list[DayLine]] = defaultdict(list)
    for line in lines:
        grouped[line.day, agency_key(line.stay.agency)].append(line)
    sheets = []
    for (day, agency), own in grouped.items():
        sheet_id = new_id("hours", "sheet", agency, day.isoformat())
        signatures = decisions.signatures.get(sheet_id)
        latest = signatures[-1] if signatures else None
        sheets.append(DailySheet(sheet_id, own[0].stay.agency or NO_AGENCY, day, own, latest, decisions.work))
    return sorted(sheets, key=lambda sheet: (sheet.day, sheet.agency == NO_AGENCY, natural(sheet.agency)))
