"""Folds a subject even if the rules fail on some of its entries, so that one entry never takes a record with it."""

from dataclasses import replace
from typing import NamedTuple

from app.rules.core.entry import Entry
from app.rules.core.record import Record
from app.rules.engine.fold import fold, in_order
from app.rules.engine.kinds import KINDS


class Salvaged(NamedTuple):
    # None if no entry is left to make one of.
    record: Record | None
    # The entries that made the record.
    history: list[Entry]
    # The error that each entry which was left out had raised, by that entry's id.
    left_out: dict[str, Exception]


def salvage(history: list[Entry]) -> Salvaged:
    """Folds a history. If that fails, it takes the entries one by one, and leaves out each that makes it fail."""
    try:
        return Salvaged(fold(history), history, {})
    except Exception:
        return _one_by_one(in_order(history))


def _one_by_one(ordered: list[Entry]) -> Salvaged:
    kept: list[Entry] = []
    left_out = {}
    for entry in ordered:
        try:
            fold([*kept, entry])
        except Exception as error:
            left_out[entry.id] = error
            if KINDS[entry.kind].record == "resource":
                kept.append(stand_in(entry))
        else:
            kept.append(entry)
    return Salvaged(fold(kept) if kept else None, kept, left_out)


def stand_in(entry: Entry) -> Entry:
    """Makes an entry that changes nothing, as a review of no flag does, but asks a person to look."""
    return replace(entry, kind="reviewed", data={"flag": "", "causes": []}, marks=("entry_left_out",))
