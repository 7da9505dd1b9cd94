"""Makes up for an entry whose stored data cannot be read, from what its subject's record still says of it."""

from dataclasses import replace
from typing import Any

from app.rules.core.entry import Entry
from app.rules.core.record import UNNAMED
from app.rules.engine import declared_data
from app.rules.engine.kinds import KINDS
from app.rules.engine.salvage import stand_in
from app.rules.resources.progress import ARRIVALS


def made_up(shell: Entry, record: dict[str, Any] | None) -> Entry | None:
    """Returns what takes the place of an entry of which all but the data is known; None if nothing safely can."""
    kind = KINDS[shell.kind]
    data = _as_recorded(shell, record or {})
    if data is None:
        data = _at_worst(shell)
    if data is None:
        return stand_in(shell) if kind.record == "resource" else None
    if shell.kind in ARRIVALS:
        data = {"name": UNNAMED, **data}
    readable, _ = declared_data.of_stored(kind, data, shell.author, shell.id)
    return replace(shell, data=readable, marks=(*shell.marks, "entry_left_out"))


def _as_recorded(shell: Entry, record: dict[str, Any]) -> dict[str, Any] | None:
    """Returns the entry's data as far as the record holds it; None if the record does not name the entry."""
    for tour in [*record.get("past_tours", []), record]:
        for step in tour.get("steps", []):
            if step["id"] != shell.id:
                continue
            if shell.kind in ARRIVALS:
                return {**tour["fields"], **step["data"]}
            return dict(step["data"])
    for target, strike in record.get("struck", {}).items():
        if strike == shell.id:
            return {"entry": target}
    return None


def _at_worst(shell: Entry) -> dict[str, Any] | None:
    """Returns the data that leaves nobody out: in doubt they are here, they are missing, and the call is of all."""
    if shell.kind == "accounted_for":
        return {"missing": True}
    if shell.kind in ("checked_in", "roll_call_started"):
        return {}
    return None
