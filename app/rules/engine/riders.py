"""Carries the In or Out of a vehicle or team to the members that its gate had not heard of.

A gate writes an entry for each member that it knows. For the others the server writes a copy, so that each record is
still the fold of its own entries. A copy is struck when later news shows that it was not due.
"""

from dataclasses import replace
from itertools import count
from uuid import UUID, uuid5

from app.rules.core import times
from app.rules.core.entry import ONE_SAVE_SECONDS, Entry
from app.rules.core.marks import BY_ICS221, ERA, MUST_PASS
from app.rules.core.names import KindName
from app.rules.core.record import Presence, Resource, first, last, tours_of
from app.rules.engine.fold import fold_resource, in_order
from app.rules.resources.gate import CARRIED_BY, WITH_MEMBERS, is_with
from app.rules.resources.presence import MOVEMENTS, happened
from app.rules.resources.progress import missing_report
from app.rules.resources.self_reports import is_by_poster
from app.rules.roll_call.snapshots import COPIED_AT, NO_LISTINGS

# For each kind of copy, where a member must have been for it to change anything.
_MOVES_FROM: dict[KindName, tuple[Presence, ...]] = {
    "back_on_site": ("off_site",),
    "went_off_site": ("on_site",),
    "checked_out": ("on_site", "off_site"),
}


def carrying(history: list[Entry]) -> list[Entry]:
    """Lists the entries of one resource, in time order, that may carry to its members."""
    found, has_been_out = [], False
    for entry in history:
        # A gate that has not heard of a vehicle takes its return for a check-in.
        is_a_return = entry.kind == "checked_in" and has_been_out and not is_by_poster(entry)
        if is_a_return or entry.data.get(WITH_MEMBERS):
            found.append(entry)
        has_been_out = has_been_out or entry.kind == "went_off_site"
    return found


def bears_from(history: list[Entry], fresh_ids: set[str]) -> str:
    """Returns the time of the earliest move whose copies these fresh entries can bear on; empty for any."""
    by_id = {entry.id: entry for entry in history}
    earliest = times.NEVER
    for entry in history:
        if entry.id not in fresh_ids:
            continue
        about = by_id.get(entry.data.get("entry", ""), entry) if entry.kind == "struck" else entry
        if about.kind in ("struck", "reviewed") or (about.kind == "corrected" and "checked_in_at" in about.data):
            return ""
        earliest = min(earliest, entry.at, about.at)
    return times.later(earliest, seconds=-ONE_SAVE_SECONDS) if earliest != times.NEVER else earliest


def owed_to_member(top_history: list[Entry], history: list[Entry], since: str = "") -> list[Entry]:
    """Gives the copies that a member lacks, and the strikes of those that are not due. Both are in time order.

    The moves before `since` are taken to have been judged already.
    """
    top_id = top_history[0].subject
    copies = {entry.id: entry for entry in history if _is_copy_from(top_id, entry) and entry.at >= since}
    own = [entry for entry in history if entry.id not in copies and entry.data.get("entry") not in copies]
    written = {entry.id for entry in history}
    withdrawn = {copy.id for copy in copies.values() if _strike(copy).id in written}

    due: dict[str, Entry] = {}
    for move in _moves(top_history):
        if move.at < since:
            continue
        copy = _copy(move, history[0].subject, withdrawn)
        if _goes_along(copy, top_history, [*own, *due.values()]):
            due[copy.id] = copy
    owed = [copy for copy in due.values() if copy.id not in written]
    owed += [_strike(copy) for copy in copies.values() if copy.id not in due and copy.id not in withdrawn]
    return in_order(owed)


def _is_copy_from(top_id: str, entry: Entry) -> bool:
    # What a merge has copied from a duplicate follows the duplicate's entries.
    return entry.data.get(CARRIED_BY) == top_id and COPIED_AT not in entry.data


def _moves(top_history: list[Entry]) -> list[Entry]:
    """Lists its Ins and Outs that carry and are not struck, each as a movement with the time at which it happened."""
    steps = {step["id"]: step for tour in tours_of(fold_resource(top_history, NO_LISTINGS)) for step in tour["steps"]}
    moves = []
    for entry in carrying(top_history):
        if entry.id in steps:
            kind = entry.kind if entry.kind in _MOVES_FROM else "back_on_site"
            moves.append(replace(entry, kind=kind, data={"happened_at": happened(steps[entry.id])}))
    return moves


def _copy(move: Entry, member_id: str, withdrawn: set[str]) -> Entry:
    """Makes a member's copy of a move. One that is due again after it was withdrawn needs a new id."""
    for attempt in count():
        copy_id = str(uuid5(UUID(move.id), f"{member_id} {move.data['happened_at']} {attempt}"))
        if copy_id not in withdrawn:
            break
    data = move.data | {WITH_MEMBERS: True, CARRIED_BY: move.subject}
    marks = tuple(mark for mark in move.marks if mark in (BY_ICS221, MUST_PASS) or mark.startswith(ERA))
    return replace(move, id=copy_id, subject=member_id, data=data, marks=marks)


def _strike(copy: Entry) -> Entry:
    data = {"entry": copy.id, "reason": "Its vehicle or team did not take it along"}
    at = times.later(copy.at, microseconds=1)
    return replace(copy, id=str(uuid5(UUID(copy.id), "struck")), kind="struck", data=data, at=at, marks=())


def _goes_along(copy: Entry, top_history: list[Entry], history: list[Entry]) -> bool:
    """Says whether a gate that had heard of everything before this move would have written it for the member."""
    if any(_is_of_the_same_save(entry, copy) for entry in history):
        return False
    member, top = _before(copy, history), _before(copy, top_history)
    if member is None or top is None or member["presence"] not in _MOVES_FROM[copy.kind]:
        return False
    if (member["fields"].get("aboard") or member["fields"].get("team")) != top["id"]:
        return False
    if missing_report(member["steps"]) or first(member["steps"], "split") or _works_elsewhere(member, top):
        return False
    return is_with(member, top)


def _is_of_the_same_save(entry: Entry, copy: Entry) -> bool:
    if entry.kind not in ("checked_in", *MOVEMENTS) or entry.author.id != copy.author.id:
        return False
    # A member's entry is stamped after that of its vehicle.
    return copy.at <= entry.at <= times.later(copy.at, seconds=ONE_SAVE_SECONDS)


def _before(copy: Entry, history: list[Entry]) -> Resource | None:
    """Folds the entries that were recorded before the move, with all that have since rewritten the past."""
    earlier = [entry for entry in history if entry.at < copy.at or _rewrites_the_past(entry)]
    return fold_resource(in_order(earlier), NO_LISTINGS) if earlier else None


def _rewrites_the_past(entry: Entry) -> bool:
    return entry.kind == "reviewed" or (entry.kind == "struck" and "entry" in entry.data)


def _works_elsewhere(member: Resource, top: Resource) -> bool:
    own, its = last(member["steps"], "status_changed"), last(top["steps"], "status_changed")
    if own is None:
        return False
    return its is None or own["data"].get("rack") != its["data"].get("rack")
