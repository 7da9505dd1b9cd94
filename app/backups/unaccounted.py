"""Carries what says that someone is unaccounted for into the restored database, so that a restore finds nobody.

That is each roll call, and the whole history of whoever is missing or was counted short. Other answers are left
behind: without them a line reads "No answer", which is the safe side.
"""

from collections import defaultdict
from dataclasses import replace
from typing import cast

from sqlalchemy import Connection, select

from app.backups.replaced import Reader, is_id, is_time
from app.rules.core.entry import Entry
from app.rules.core.record import Resource, first, steps_of
from app.rules.engine.salvage import salvage
from app.rules.ordering.order_kinds import ORDER_STEPS
from app.rules.roll_call.due import reported_missing
from app.rules.roll_call.kinds import CALL_KINDS
from app.store import entry_rows, incidents, log, tables
from app.store.incidents import Incident
from app.store.upkeep import damage

# A log's id, and that of a subject in it.
Subject = tuple[str, str]

_OF_A_CALL = frozenset(kind.name for kind in CALL_KINDS)


def carry(connection: Connection, old: Reader) -> list[tuple[str, Entry]]:
    """Adds those entries to the restored database. Returns the reports and calls among them, each with its log."""
    wanted: dict[str, list[Entry]] = defaultdict(list)
    headlines: set[str] = set()
    for (log_id, subject), history in _histories(old).items():
        if subject == log_id:
            wanted[log_id] += _of_the_calls(history)
            headlines.update(entry.id for entry in history if entry.kind == "roll_call_started")
            continue
        resource = cast(Resource | None, salvage(history).record)
        if resource is None or resource["type"] != "resource" or first(resource["steps"], "merged"):
            continue
        report = reported_missing(resource)
        if report:
            headlines.add(report["id"])
        if report or _was_counted_short(resource):
            # An order means nothing without its request.
            wanted[log_id] += [entry for entry in history if entry.kind not in ORDER_STEPS]
    carried = []
    for log_id, entries in wanted.items():
        if entries and _has_log(connection, old, log_id):
            added = log.reinstate(log_id, sorted(entries, key=lambda entry: entry.received))
            carried += [(log_id, entry) for entry in added if entry.id in headlines]
    return carried


def _histories(old: Reader) -> dict[Subject, list[Entry]]:
    """Reads the entries about each incident itself, and about each resource that was reported missing or counted."""
    in_doubt = set()
    for row in old.every("entries", "kind = 'accounted_for'"):
        answer = old.entry(row)
        if answer and (answer.data.get("missing") or "people" in answer.data):
            in_doubt.add((row.log, row.subject))
    recorded = _recorded_reports(old)
    found: dict[Subject, list[Entry]] = defaultdict(list)
    for row in old.every("entries"):
        about = row.log, row.subject
        if (row.subject == row.log or about in in_doubt or about in recorded) and (entry := old.entry(row)):
            found[about].append(entry)
    for about, report in recorded.items():
        if all(entry.id != report.id for entry in found[about]):
            found[about].append(report)
    return found


def _recorded_reports(old: Reader) -> dict[Subject, Entry]:
    """Makes each standing report again from its subject's record, in case its entry was on a damaged page."""
    found = {}
    for row in old.every("records", """type = 'resource' AND instr(body, '"missing":true')"""):
        resource = cast(Resource | None, damage.decoded(row.body, dict))
        if resource is None:
            old.read_all = False
            continue
        try:
            step = reported_missing(resource)
            if step is None or first(resource["steps"], "merged"):
                continue
            if not (is_id(row.id) and is_id(step["id"]) and is_time(step["at"]) and is_time(step["received"])):
                old.read_all = False
                continue
            author = replace(entry_rows.UNKNOWN_AUTHOR, name=step["by"])
            at, data = step["at"], step["data"]
            found[row.log, row.id] = Entry(step["id"], "accounted_for", row.id, at, data, author, step["received"], at)
        except KeyError:
            old.read_all = False
    return found


def _of_the_calls(history: list[Entry]) -> list[Entry]:
    """Picks the entries that start and end roll calls, with the racks if one is called: an unknown rack has nobody."""
    calls = [entry for entry in history if entry.kind in _OF_A_CALL]
    if any(entry.data.get("rack") for entry in calls):
        return [*(entry for entry in history if entry.kind == "rack_set"), *calls]
    return calls


def _was_counted_short(resource: Resource) -> bool:
    """Whether its last head count is below an earlier one, which would otherwise take its place."""
    answers = steps_of(resource["steps"], "accounted_for")
    counts = [answer["data"]["people"] for answer in answers if "people" in answer["data"]]
    return bool(counts) and counts[-1] < max(counts)


def _has_log(connection: Connection, old: Reader, log_id: str) -> bool:
    """Whether the restored database has the log, after taking back a real incident of its own that it lacked."""
    if connection.execute(select(tables.logs.c.id).filter_by(id=log_id)).first():
        return True
    tag_key = connection.execute(select(tables.secrets.c.value).filter_by(name="tag_key")).scalar()
    if old.tag_key() != [tag_key]:
        return False
    for row in list(old.rows("SELECT * FROM incidents WHERE id = ? AND NOT practice", log_id)):
        incidents.readmit(Incident(row.id, row.name, row.number, row.zone, row.started, practice=False))
        return True
    return False
