"""What to ask before a typed time is saved for some resources. `pwa/src/rules/time-doubts.ts` is its twin."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.rules.core import times, typed_time
from app.rules.core.field import Field
from app.rules.core.names import Hold, KindName
from app.rules.core.record import Step, Tour, name_of
from app.rules.core.typed_time import Reading, Visit
from app.rules.demob import holds
from app.rules.resources.progress import released_at

_CLEARED: dict[Hold, str] = {"rest": "It makes {} count as rested.", "arrival": "It makes {} count as home in time."}


@dataclass(frozen=True)
class About:
    """Whom a form's times are about."""

    members: Sequence[Tour] = ()
    # The kind of entry that the form saves for each.
    kind: KindName | None = None


def ask(field: Field, reading: Reading, about: About, now: str, zone: str) -> str | None:
    """Returns the question that must be answered before this reading is saved, if there is one."""
    visits = []
    for member in about.members:
        visits.append(Visit(name_of(member), member["fields"].get("checked_in_at"), released_at(member["steps"])))
    found = typed_time.doubts(field, reading, visits, now, zone)
    lacks_its_start = field.required and field.timing.after and not reading.start
    if about.kind and field.timing.lifts_holds and not lacks_its_start:
        found += _holds_cleared(field, reading, about.kind, about.members, now, zone)
    return typed_time.question(field, reading, found, now, zone) if found else None


def _holds_cleared(
    field: Field, reading: Reading, kind: KindName, members: Sequence[Tour], now: str, zone: str
) -> list[str]:
    """Words each hold that the reading lifts, or that would stand if a day that was not typed were today."""

    def holds_with(member: Tour, at: str, leaving: str = now) -> list[Hold]:
        data = {field.timing.after: reading.start} if reading.start else {}
        step: Step = {"id": "", "kind": kind, "at": now, "received": now, "by": "", "data": data | {field.name: at}}
        return holds.outstanding(member["fields"], [*member["steps"], step], leaving)

    clock = times.local(reading.at, zone)
    if_today = times.from_local(times.local(now, zone).date(), clock.hour, clock.minute, zone)
    cleared: dict[Hold, str] = {}
    for member in members:
        if released_at(member["steps"]):
            continue
        at_stake = holds.outstanding(member["fields"], member["steps"], now)
        if reading.guessed or reading.left_over:
            at_stake += holds_with(member, if_today)
        remaining = holds_with(member, reading.at)
        lifted = set(at_stake) - set(remaining)
        # A journey that is still to start is judged for its departure too.
        if reading.start and reading.start > now:
            at_departure = holds.outstanding(member["fields"], member["steps"], reading.start)
            lifted |= set(at_departure) - set(holds_with(member, reading.at, reading.start))
        for hold, words in _CLEARED.items():
            if hold in lifted:
                cleared.setdefault(hold, words.format(name_of(member)))
    return list(cleared.values())
