"""A few made-up holders on the standing roster, so that there are tags to print and scan."""

from uuid import NAMESPACE_URL, uuid5

from app.rules.core.entry import Author
from app.rules.engine.validation import ROSTER
from app.rules.resources.resource_kinds import RESOURCE_KINDS
from app.store import log, records

_PEOPLE = ("Linh Nguyễn", "Łukasz Wójcik", "Tess Marlowe", "Isaac Bell")
_VEHICLES = ("Engine 71", "Engine 72", "Tender 7", "Ambulance 70")
_AUTHOR = Author("practice", "The practice incident", frozenset({"resources"}))


def enrol(now: str) -> None:
    """The same eight every time, so that a second practice incident adds none."""
    entries = []
    for name in (*_PEOPLE, *_VEHICLES):
        subject, kind = str(uuid5(NAMESPACE_URL, f"muster:practice:{name}")), name.split()[0]
        facts = {"kind": kind, "type": "3", "vehicle": True} if kind in RESOURCE_KINDS else {"kind": "Person"}
        data = {"name": name, "agency": "Practice Fire (made up)", **facts}
        if not records.holder(subject):
            entries.append({"id": subject, "kind": "enrolled", "subject": subject, "at": now, "data": data})
    log.append(ROSTER, _AUTHOR, entries)
