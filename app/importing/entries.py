"""The entries that one row becomes."""

from collections.abc import Iterator
from typing import Any
from uuid import uuid4

from app.importing.line import ImportLine, Told
from app.importing.register import Known
from app.rules.core import times
from app.rules.core.field import PARAGRAPH_LIMIT
from app.rules.core.names import HolderStage, KindName, Stage
from app.rules.core.record import GONE, PRESENT
from app.rules.resources.details import ARRIVAL

# In the data of a step that has a time of its own.
WHEN = "at"


def for_roster(line: ImportLine, known: Known | None, now: str) -> list[dict[str, Any]]:
    kind: KindName = "holder_corrected" if known else "enrolled"
    data = line.changes if known else line.fields
    return [entry(kind, line.subject, times.later(max(now, known.last_at if known else ""), microseconds=1), data)]


def for_incident(line: ImportLine, known: Known | None, now: str) -> list[dict[str, Any]]:
    """Returns a row's entries, after those of its earlier stays."""
    sent = []
    for stay in line.earlier:
        sent += _for_stay(stay, None, now)
    return sent + _for_stay(line, None if line.is_new_stay else known, now)


def _for_stay(line: ImportLine, known: Known | None, now: str) -> list[dict[str, Any]]:
    told: list[Told] = []
    if not line.only_leaves:
        told += _changes(line, known) if known else _arrival(line)
    told += line.steps
    if line.doubts:
        told.append(("doubted", {"doubt": f"Row {line.number}: {' '.join(line.doubts)}"[:PARAGRAPH_LIMIT]}))
    # The time of leaving is its entry's own, so one that is past takes the entries before it along.
    start = max(line.released_at or line.out_at or now, known.last_at if known else "")
    return [
        entry(kind, line.subject, data.get(WHEN) or times.later(start, microseconds=step), _without_time(data))
        for step, (kind, data) in enumerate(told, 1)
    ]


def entry(kind: KindName, subject: str, at: str, data: object) -> dict[str, Any]:
    return {"id": str(uuid4()), "kind": kind, "subject": subject, "at": at, "data": data}


def _without_time(data: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in data.items() if name != WHEN}


def _arrival(line: ImportLine) -> Iterator[Told]:
    yield "expected" if line.stage == "expected" else "checked_in", line.fields
    yield from _moves("expected", line)


def _changes(line: ImportLine, known: Known) -> Iterator[Told]:
    changes, had = dict(line.changes or {}), known.fields
    arrives = known.stage == "expected" and line.stage != "expected"
    arrival = {name: changes.pop(name) for name in ARRIVAL if arrives and name in changes}
    if changes:
        yield "corrected", {**changes, "was": {name: had.get(name) for name in changes}}
    if arrives:
        yield "checked_in", {"name": changes.get("name", had["name"]), **arrival}
    yield from _moves(known.stage, line)


def _moves(start: Stage | HolderStage, line: ImportLine) -> Iterator[Told]:
    """A check-out, and the departure of one that Muster never saw here, are among the row's own steps."""
    end = line.stage
    if start in ("expected", "checked_in") and end in ("excess", "checking_out"):
        yield "declared_surplus", {}
    if start in PRESENT and end in GONE:
        yield "checked_out" if line.at_the_gate else "released", {}
    if start in (*PRESENT, "released") and end == "home":
        yield "arrived_home", {}
