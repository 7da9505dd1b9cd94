"""Folds a subject even if the rules fail on some of its entries, so that one entry never takes a record with it."""

from dataclasses import replace
from typing import NamedTuple

from app.rules.core.entry import Entry
from app.rules.core.record import Record
from app.rules.engine.fold import fold, in_order
from app.rules.engine.kinds import KINDS
from app.rules.roll_call.snapshots import NOTHING_SETTLED, Settled


class Salvaged(NamedTuple):
    # None if no entry is left to make one of.
    record: Record | None
    # The entries that made the record.
    history: list[Entry]
    # The error that each entry which was left out had raised, by that entry's id.
    left_out: dict[str, Exception]


def salvage(history: list[Entry], settled: Settled = NOTHING_SETTLED) -> Salvaged:
    """Folds a history. If that fails, it leaves out each entry that makes it fail."""
    try:
        return Salvaged(fold(history, settled), history, {})
    except Exception:
        kept: list[Entry] = []
        left_out: dict[str, Exception] = {}
        if history:
            _take_usable(in_order(history), kept, left_out)
        return Salvaged(fold(kept) if kept else None, kept, left_out)


def _take_usable(entries: list[Entry], kept: list[Entry], left_out: dict[str, Exception]) -> None:
    """Adds the entries to those kept. If they do not fold, it takes each half in turn, down to the ones at fault."""
    try:
        fold([*kept, *entries])
    except Exception as error:
        if len(entries) > 1:
            _take_usable(entries[: len(entries) // 2], kept, left_out)
            _take_usable(entries[len(entries) // 2 :], kept, left_out)
            return
        left_out[entries[0].id] = error
        if KINDS[entries[0].kind].record == "resource":
            kept.append(stand_in(entries[0]))
    else:
        kept += entries


def stand_in(entry: Entry) -> Entry:
    """Makes an entry that changes nothing, as a review of no flag does, but asks a person to look."""
    return replace(entry, kind="reviewed", data={"flag": "", "causes": []}, marks=("entry_left_out",))
