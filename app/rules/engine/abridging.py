"""A receipt has no room for drawn signatures. It carries their digest, and they follow when their phone syncs."""

from dataclasses import replace
from hashlib import sha256

from app.rules.core.entry import Entry
from app.rules.engine.kinds import KINDS

TO_FOLLOW = "to_follow"


def abridged(entry: Entry) -> Entry:
    """Returns the entry with a digest in place of its drawn signatures. `pwa/src/parcels/contents.ts` does the same."""
    fields = KINDS[entry.kind].fields
    drawn = [field.name for field in fields if field.shape == "signature" and field.name in entry.data]
    if not drawn:
        return entry
    signatures = ";".join(f"{name}={entry.data[name]}" for name in drawn)
    data = {name: value for name, value in entry.data.items() if name not in drawn}
    data[TO_FOLLOW] = sha256(signatures.encode()).hexdigest()[:16]
    return replace(entry, data=data)


def completes(whole: Entry, known: Entry) -> bool:
    """Whether `whole` brings the drawn signatures whose digest `known` holds."""
    return whole.data != known.data and abridged(whole).data == known.data
