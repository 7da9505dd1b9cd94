"""Stores a resource's earlier listings so that each holds only what the one before it lacks.

A long list keeps its new items, and under `runs` how to make the whole again: the ranges to take, in order, from the
whole list of the listing before followed by those new items.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from app.rules.core.record import Listing

# A list no longer than this is stored whole.
_SHORT = 20
_Runs = list[list[int]]


def extended(packed: Sequence[Listing], whole: list[Listing]) -> list[Listing]:
    """Returns the packed listings, followed by these, packed."""
    found = list(packed)
    if not whole:
        return found
    before = [*unpacked(packed)][-1] if packed else None
    for state in whole:
        found.append(_packed(state, before) if before else state)
        before = state
    return found


def unpacked(packed: Sequence[Listing]) -> Iterator[Listing]:
    """Yields each listing whole, oldest first."""
    before: Listing | None = None
    for state in packed:
        whole = state.copy()
        runs = whole.pop("runs", None)
        if before and runs:
            whole["steps"] = _joined(runs["steps"], before["steps"] + state["steps"])
            whole["changes"] = _joined(runs["changes"], before["changes"] + state["changes"])
        yield whole
        before = whole


def _packed(state: Listing, before: Listing) -> Listing:
    if len(state["steps"]) + len(state["changes"]) <= _SHORT:
        return state
    steps, step_runs = _difference(state["steps"], before["steps"])
    changes, change_runs = _difference(state["changes"], before["changes"])
    return {**state, "steps": steps, "changes": changes, "runs": {"steps": step_runs, "changes": change_runs}}


def _difference(items: list[Any], before: list[Any]) -> tuple[list[Any], _Runs]:
    """Returns the items that the list before lacks, and the runs that make the list."""
    positions = {_key(item): position for position, item in enumerate(before)}
    new: list[Any] = []
    runs: _Runs = []
    for item in items:
        position = positions.get(_key(item))
        if position is None or before[position] != item:
            position = len(before) + len(new)
            new.append(item)
        if runs and runs[-1][1] == position:
            runs[-1][1] += 1
        else:
            runs.append([position, position + 1])
    return new, runs


def _key(item: dict[str, Any]) -> str:
    """Names a step, or a change, which has no id."""
    return str(item.get("id") or item["name"] + item["at"])


def _joined(runs: _Runs, items: list[Any]) -> list[Any]:
    found = []
    for start, stop in runs:
        found += items[start:stop]
    return found
