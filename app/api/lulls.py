"""Spares the work of a sync that would be told, once again, that nothing is new.

Each process remembers its empty answers for as long as an incident's lull lasts. Every poll checks that against
the database and the clock, so no answer is ever older than it would be without this.
"""

from dataclasses import dataclass, field, replace
from typing import Any

from flask import current_app

from app.access import invites
from app.access.phones import Asked, Phone
from app.api.answer import answer
from app.api.scene import scene
from app.rules.core import times
from app.rules.core.record import Operations
from app.rules.resources.operations import period_at, period_numbered
from app.store import clock, editions, records
from app.store.timekeeping import jumps_forward, set_backs, watch

_NEWS = ("records", "patches", "more", "reset", "briefing", "action_plan", "people", "messages")


@dataclass
class Lull:
    """A time in which nothing changes for an incident's phones, and the server's clock has no jump to note."""

    edition: tuple[object, ...]
    began: str
    latest_jump: watch.Jump | None
    operations: Operations
    # What time alone can change: a timer starts a roll call, and a new period brings another action plan.
    scene: dict[str, Any]
    next_period: str
    # By each phone's id: what it asked, and the empty answer.
    _answers: dict[str, tuple[object, dict[str, Any]]] = field(default_factory=dict)

    def lasts(self, look: editions.Look) -> bool:
        now = clock.now()
        return (
            look.edition == self.edition
            and self.began <= now < self.next_period
            and look.last_contact <= times.later(now, seconds=set_backs.TOLERANCE_SECONDS)
            and watch.latest_jump() == self.latest_jump
            and scene(self.operations) == self.scene
        )

    def answer(self, phone: Phone, asked: Asked, limit: int, takes_patches: bool | None) -> dict[str, Any]:
        """Returns what `answer` would."""
        question = (replace(phone, last_contact="", waiting=0, clock_error=0, asked=asked), limit)
        earlier_question, found = self._answers.get(phone.id, (None, {}))
        if question != earlier_question:
            found = answer(phone, asked, limit, takes_patches)
            if not _has_news(found) and not _has_news(found.get("roster", {})):
                self._answers[phone.id] = (question, found)
        return found


def at(incident: str, look: editions.Look) -> Lull | None:
    """Returns the incident's present lull, or None if it cannot have one now.

    The look comes before all that rests on it, so a change between the two ends the lull and is not missed.
    """
    lulls: dict[str, Lull | None] = current_app.extensions.setdefault("lulls", {})
    lull = lulls.get(incident)
    if lull is None or not lull.lasts(look):
        lull = lulls[incident] = _begin(incident, look.edition)
    return lull


def _begin(incident: str, edition: tuple[object, ...]) -> Lull | None:
    now, jump = clock.now(), watch.latest_jump()
    if jumps_forward.unnoted(incident) or set_backs.unnoted(incident):
        return None
    # An offer to come along ends by the clock, or by an entry in the other incident's log.
    if invites.offers_from(incident):
        return None
    operations = records.plan(incident)["operations"]
    present = period_numbered(operations, period_at(operations, now))
    return Lull(edition, now, jump, operations, scene(operations), present.end or times.NEVER)


def _has_news(found: dict[str, Any]) -> bool:
    return any(found.get(name) for name in _NEWS)
