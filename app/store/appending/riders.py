"""Finds the vehicles and members that new entries bear on. `rules/engine/riders.py` says what is owed to each."""

from typing import NamedTuple

from sqlalchemy import Connection

from app.rules.core.entry import Entry
from app.rules.core.resource_fields import LINKS, as_fields
from app.rules.core.times import NEVER
from app.rules.engine import riders
from app.rules.engine.fold import in_order
from app.rules.engine.salvage import salvage
from app.rules.resources.gate import WITH_MEMBERS
from app.rules.resources.headcount import is_one_person
from app.rules.resources.presence import MOVEMENTS
from app.rules.roll_call.snapshots import NO_LISTINGS
from app.store import entry_rows
from app.store.appending.links import LINKING_KINDS, links_to


class Pair(NamedTuple):
    top: str
    member: str
    # The time of the first move that must be judged again.
    since: str


def pairs(connection: Connection, log: str, histories: dict[str, list[Entry]], fresh_ids: set[str]) -> list[Pair]:
    """Lists each vehicle or team and member of which either is among these changed subjects, if anything may carry."""
    linked: set[tuple[str, str]] = set()
    for subject, history in histories.items():
        for entry in history:
            if entry.kind in LINKING_KINDS:
                linked.update((entry.data[link], subject) for link in LINKS if entry.data.get(link))
    named = entry_rows.by_subject(connection, log, {top for top, _ in linked} - histories.keys())
    moved_at = {subject: _last_moved(history) for subject, history in (named | histories).items()}

    def since(subject: str) -> str:
        return riders.bears_from(histories[subject], fresh_ids) if subject in histories else NEVER

    tops = [top for top in histories if moved_at[top] and moved_at[top] >= since(top)]
    linked.update(links_to(connection, log, [top for top in tops if not _is_a_person(histories[top])]))
    found = []
    for top, member in sorted(linked):
        if top != member and moved_at.get(top):
            pair = Pair(top, member, min(since(top), since(member)))
            if moved_at[top] >= pair.since:
                found.append(pair)
    return found


def owed(connection: Connection, log: str, pair: Pair) -> list[Entry]:
    histories = entry_rows.by_subject(connection, log, [pair.top, pair.member])
    of_top = salvage(histories[pair.top], NO_LISTINGS).history
    of_member = salvage(histories[pair.member], NO_LISTINGS).history
    return riders.owed_to_member(in_order(of_top), in_order(of_member), pair.since)


def _last_moved(history: list[Entry]) -> str:
    """Returns the time of its last In or Out that may carry to its members; empty if it has none."""
    if not any(entry.kind in MOVEMENTS for entry in history):
        return ""
    return max((entry.at for entry in riders.carrying(in_order(history))), default="")


def _is_a_person(history: list[Entry]) -> bool:
    """Says whether no entry has ever made it more than one person. That saves the search for its members."""
    if any(entry.data.get(WITH_MEMBERS) for entry in history):
        return False
    return all(is_one_person(as_fields(entry.data)) for entry in history if entry.kind in LINKING_KINDS)
