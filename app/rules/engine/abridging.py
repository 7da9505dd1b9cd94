"""A receipt has no room for drawn signatures. It carries their digest, and they follow when their phone syncs."""

from dataclasses import replace
from hashlib import sha256

from app.rules.core.entry import Entry
from app.rules.engine.kinds import KINDS

TO_FOLLOW = "to_follow"


def abridged(entry: Entry) -> Entry:
    """`pwa/src/parcels/contents.ts` does the same."""
    drawn = [
        field.name for field in KINDS[entry.kind].fields if field.shape == "signature" and field.name in entry.data
    ]
    if not drawn:
        return entry
    digest = sha256(";".join(f"{name}={entry.data[name]}" for name in drawn).encode()).hexdigest()[:16]
    return replace(entry, data={n: value for n, value in entry.data.items() if n not in drawn} | {TO_FOLLOW: digest})


def completes(whole: Entry, known: Entry) -> bool:
    return whole.data != known.data and abridged(whole).data == known.data
