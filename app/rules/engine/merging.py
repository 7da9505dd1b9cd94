"""A duplicate's entries are copied to the resource that it was merged into, and the copies are struck on unmerging.

Copies, and not a fold of both, so that each record is still the fold of its own entries. An entry that reaches the
duplicate later, from a phone that had not heard of the merge, is copied too.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any
from uuid import UUID, uuid5

from app.rules.core import times
from app.rules.core.entry import Entry
from app.rules.core.record import PRESENT, Resource, first, last, name_of
from app.rules.engine.fold import fold_resource, in_order
from app.rules.resources.progress import DEPARTURES
from app.rules.roll_call.due import reported_missing
from app.rules.roll_call.snapshots import COPIED_AT

_ABOUT_THE_DUPLICATE = ("merged", "distinct", "reviewed", "list_confirmed")


def owed_to_survivor(duplicate: Resource, history: list[Entry]) -> Iterator[Entry]:
    own = {entry.id for entry in history if entry.kind in _ABOUT_THE_DUPLICATE}
    carried = [entry for entry in history if entry.id not in own and entry.data.get("entry") not in own]
    standing = {step["id"] for step in duplicate["steps"]}
    for merge in (entry for entry in history if entry.kind == "merged"):
        for entry in carried:
            copy = _copy(entry, merge)
            if merge.id in standing:
                yield from _made_safe(copy, duplicate, merge)
            elif entry.kind != "struck":
                undone = {"entry": copy.id, "reason": "Unmerged", COPIED_AT: _unmerged_at(merge, history)}
                yield replace(
                    copy, id=_id(merge, copy.id), kind="struck", data=undone, at=times.later(copy.at, microseconds=1)
                )


def obstacle(kept: list[Entry], duplicate: list[Entry], merge: Entry) -> str | None:
    """Why these two histories must not be merged, found by trying it."""
    pair, merged = [fold_resource(kept), fold_resource(duplicate)], in_order([*duplicate, merge])
    after = fold_resource(
        in_order([*kept, *(e for e in owed_to_survivor(fold_resource(merged), merged) if e.subject == pair[0]["id"])])
    )
    for each in pair:
        if reported_missing(each):
            return f"{name_of(each)} is reported missing. Record them as found first."
        if each["stage"] in PRESENT and after["stage"] not in PRESENT:
            return (
                f"A merge would show {name_of(each)} as released while checked in. "
                "If it has gone, release it first. If it is here, strike the other's release."
            )
        if _is_on_scene(each) and not _is_on_scene(after):
            return (
                f"A merge would show {name_of(each)} as off site or remote while on scene. Correct the wrong one first."
            )
    return None


def _is_on_scene(resource: Resource) -> bool:
    return resource["presence"] == "on_site"


def _made_safe(copy: Entry, duplicate: Resource, merge: Entry) -> Iterator[Entry]:
    """A merge accounts for nobody, and releases nobody on the strength of an entry that the desk had not seen."""
    left = first(duplicate["steps"], *DEPARTURES)
    unseen = left and left["at"] < merge.at and left["received"] > merge.received
    if copy.kind in DEPARTURES and left and unseen and copy.at >= left["at"]:
        yield replace(copy, kind="duplicate_left", data={}, marks=("duplicate_left",))
    elif copy.kind == "accounted_for" and copy.at < merge.at:
        latest = last([step for step in duplicate["steps"] if step["at"] < merge.at], "accounted_for")
        if latest and latest["at"] == copy.at and copy.data.get("missing"):
            yield copy
    else:
        yield copy


def _unmerged_at(merge: Entry, history: list[Entry]) -> str:
    return max((e.at for e in history if e.kind == "struck" and e.data.get("entry") == merge.id), default=merge.at)


def _copy(entry: Entry, merge: Entry) -> Entry:
    # The seed and the tag belong to the duplicate's own id.
    data: dict[str, Any] = {name: value for name, value in entry.data.items() if name not in ("seed", "tag")}
    for name in ("entry", "issue"):
        if isinstance(data.get(name), str):
            data[name] = _id(merge, data[name])
    if isinstance(data.get("saw"), list):
        data["saw"] = [_id(merge, str(seen)) for seen in data["saw"]]
    return replace(entry, id=_id(merge, entry.id), subject=merge.data["into"], data=data | {COPIED_AT: merge.at})


def _id(merge: Entry, of: str) -> str:
    return str(uuid5(UUID(merge.id), of))
