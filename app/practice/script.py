"""Collects the practice incident's entries, then sends them as its phones would have."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property
from random import Random
from typing import Any
from uuid import uuid4

from app.access import invites, phones
from app.rules.core import times
from app.rules.core.entry import Author
from app.store import log
from app.store.incidents import Incident

# Name, roles, place and its kind, by what the script calls each phone.
STAFF = {
    "north": ("Riley Chen", "recorder", "North Staging", "staging"),
    "base": ("Dana Whitfield", "recorder", "Fairgrounds Base", "base"),
    "icp": ("Omar Haddad", "recorder", "Cedar School ICP", "icp"),
    "command": ("Chief Marta Reyes", "command", "", ""),
    "planning": ("Theo Banks", "planning_chief", "", ""),
    "resources": ("Nell Avery", "resources", "", ""),
    "operations": ("Ines Calder", "operations", "", ""),
    "staging": ("Bo Marsh", "staging", "North Staging", "staging"),
    "demob": ("Priya Raman", "demob", "", ""),
    "supply": ("Walt Okafor", "supply", "", ""),
    "communications": ("June Park", "communications", "", ""),
    "ground_support": ("Luis Ferreira", "ground_support", "", ""),
    "time": ("Greta Lindqvist", "time", "", ""),
}
# Phones find coverage this often.
_SYNC_MINUTES = 20
_BATCH = 1000


@dataclass
class ScriptLine:
    """One resource, with what its check-in says."""

    data: dict[str, Any]
    id: str = field(default_factory=lambda: str(uuid4()))
    came_minutes_ago: float = 0
    released_minutes_ago: float = 0
    # What its arrival inspection found.
    on_arrival: dict[str, Any] = field(default_factory=dict)


@dataclass
class Script:
    incident: Incident
    now: str
    random: Random
    _sent: dict[tuple[float, str], list[dict[str, Any]]] = field(default_factory=lambda: defaultdict(list))
    staff: dict[str, tuple[str, str, str, str]] = field(default_factory=STAFF.copy)

    def ago(self, minutes: float) -> str:
        return times.later(self.now, minutes=-minutes)

    def add(self, phone: str, entry_kind: str, line: ScriptLine, minutes_ago: float, /, **data: Any) -> None:
        entry = {"id": str(uuid4()), "kind": entry_kind, "subject": line.id, "at": self.ago(minutes_ago), "data": data}
        self._sent[minutes_ago // _SYNC_MINUTES * _SYNC_MINUTES, phone].append(entry)

    def scrawl(self) -> str:
        """A made-up signature."""
        points = [(40 + 22 * n + self.random.randint(-14, 14), self.random.randint(45, 160)) for n in range(22)]
        return "M" + "L".join(f"{x} {y}" for x, y in points)

    def perform(self, but: Collection[str] = ()) -> None:
        """Sends all that is unsent, but for the entries about those subjects."""
        for (minutes_ago, phone), waiting in sorted(self._sent.items(), reverse=True):
            entries = [entry for entry in waiting if entry["subject"] not in but]
            self._sent[minutes_ago, phone] = [entry for entry in waiting if entry["subject"] in but]
            for start in range(0, len(entries), _BATCH):
                batch = entries[start : start + _BATCH]
                log.append(self.incident.id, self._authors[phone], batch, received=self.ago(minutes_ago))

    @cached_property
    def _authors(self) -> dict[str, Author]:
        authors = {}
        for phone, (name, role, place, place_kind) in self.staff.items():
            invite = invites.create(self.incident.id, [role], place, place_kind)
            joined = phones.join(invite, name, self.incident.started)[0]
            phones.note_contact(joined, 0, 0, self.ago(95 if phone == "north" else 1))
            authors[phone] = joined.author
        return authors
