"""Writes an import to its log, or undoes it, in short transactions so that phones can sync between them."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar, cast

from msgspec import json

from app.importing import entries, listed_holds
from app.importing.preview import Preview
from app.rules.core import times
from app.rules.core.entry import Author, Entry
from app.rules.core.errors import RefusedError
from app.rules.core.names import KindName
from app.rules.core.record import AT_THE_INCIDENT, Rack
from app.rules.core.roles import DESK
from app.rules.engine.validation import ROSTER
from app.rules.resources import board
from app.rules.resources.board import Racks
from app.store import clock, import_mappings, imports, log, records
from app.store.imports import Import

Progress = Callable[[int, int], None]
_Item = TypeVar("_Item")

_ROLES = frozenset({"recorder", "resources", "demob", *listed_holds.LENDERS, DESK})
_STRIKES: tuple[KindName, ...] = ("struck", "holder_struck")
_BEGINNINGS: tuple[KindName, ...] = ("expected", "checked_in", "enrolled")
_BATCH = 250
# SQLite queues no writers: another process gets its turn only if it finds the lock free.
_PAUSE_SECONDS = 0.02


def carry_out(job: Import, prepare: Callable[[], Preview], progress: Progress = lambda done, total: None) -> None:
    """`job` has been claimed. The list is compared with the log only now, so no other import can slip between."""
    with _reporting(job, "imported", {}) as report:
        preview = prepare()
        report.update(preview.report())
        if preview.mapping:
            import_mappings.keep(job.id, preview.mapping)
        _set_racks(job, job.by, preview.racks)
        write = entries.for_roster if job.log == ROSTER else entries.for_incident
        for batch in _batches(job, [line for line in preview.lines if line.outcome in ("new", "changed")], progress):
            now = clock.now()
            sent = [each for line in batch for each in write(line, preview.here.by_id.get(line.subject), now)]
            log.append(job.log, _author(job, job.by), sent, all_or_nothing=True)


def undo(job: Import, by: str, progress: Progress = lambda done, total: None) -> None:
    """Strikes its entries. A resource that it added, and that others have written about since, is kept."""
    with _reporting(job, "undone", imports.report(job)) as report:
        report["kept"], subjects = [], imports.subjects_of(job)
        for batch in _batches(job, [subject for subject in subjects if subject != job.log], progress):
            sent: list[dict[str, Any]] = []
            for history in imports.histories_since(job, batch).values():
                own, later = _not_struck(job, history)
                if later and (added := next((entry for entry in own if entry.kind in _BEGINNINGS), None)):
                    report["kept"].append((added.subject, added.data["name"]))
                else:
                    at = times.later(max(clock.now(), *(entry.at for entry in history)), microseconds=1)
                    sent += [_strike(job, entry, at) for entry in own]
            log.append(job.log, _author(job, by), sent, all_or_nothing=True)
        if job.log in subjects:
            _remove_racks(job, by)


def _set_racks(job: Import, by: str, racks: Racks) -> None:
    if racks:
        at = times.later(max(clock.now(), records.plan(job.log)["last_at"]), microseconds=1)
        sent = [entries.entry("rack_set", job.log, at, {"rack": rack, **about}) for rack, about in racks.items()]
        log.append(job.log, _author(job, by), sent, all_or_nothing=True)


def _remove_racks(job: Import, by: str) -> None:
    """Those that it set up, unless someone has changed one since or a card stands in it."""
    latest = {e.data["rack"]: e for e in imports.histories_since(job, [job.log])[job.log] if e.kind == "rack_set"}
    racks = records.plan(job.log)["operations"]["racks"]
    every = map(json.decode, imports.each_record(job.log))
    here = (each for each in every if each.get("presence") in AT_THE_INCIDENT)
    used = {board.placement(each["fields"], each["steps"], racks).rack for each in here}
    empty = [entry for rack, entry in latest.items() if entry.author.id == job.id and rack not in used]
    _set_racks(job, by, {entry.data["rack"]: cast(Rack, entry.data | {"removed": True}) for entry in empty})


def _author(job: Import, by: str) -> Author:
    return Author(job.id, f"{by} (import of {job.name})", _ROLES)


@contextmanager
def _reporting(job: Import, end: imports.State, report: dict[str, Any]) -> Iterator[dict[str, Any]]:
    report.pop("fault", None)
    try:
        yield report
    except BaseException as error:
        imports.finish(job, "stopped", report | {"fault": str(error) if isinstance(error, RefusedError) else ""})
        raise
    imports.finish(job, end, report)


def _batches(job: Import, items: Sequence[_Item], progress: Progress) -> Iterator[list[_Item]]:
    for start in range(0, len(items), _BATCH):
        if start:
            time.sleep(_PAUSE_SECONDS)
        yield list(items[start : start + _BATCH])
        done = min(start + _BATCH, len(items))
        imports.advance(job, done, len(items))
        progress(done, len(items))


def _not_struck(job: Import, history: list[Entry]) -> tuple[list[Entry], list[Entry]]:
    """Of the entries that nobody has struck: the import's own, and those of others."""
    struck = {entry.data.get("entry") for entry in history if entry.kind in _STRIKES}
    active = [entry for entry in history if entry.id not in struck and entry.kind not in (*_STRIKES, "reviewed")]
    return [e for e in active if e.author.id == job.id], [e for e in active if e.author.id != job.id]


def _strike(job: Import, target: Entry, at: str) -> dict[str, Any]:
    kind: KindName = "holder_struck" if job.log == ROSTER else "struck"
    return entries.entry(kind, target.subject, at, {"entry": target.id, "reason": "The import was undone"})
