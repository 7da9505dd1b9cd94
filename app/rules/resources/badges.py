"""Another system's badge, known only by a hash. `pwa/src/scanner/identify.ts` makes the same one."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from hashlib import sha256
from uuid import UUID, uuid5

from app.rules.core.entry import Entry
from app.rules.core.record import Holder, Resource, Step, steps_of, tours_of
from app.rules.resources.roster import unenrolled


def digest(salt: str, scanned: str) -> str:
    """A camera and a scanner that types differ in the control characters that they pass on."""
    return sha256((salt + re.sub(r"[\x00-\x20]", "", scanned)).encode(errors="replace")).hexdigest()[:32]


def digests(salt: str, scanned: str) -> list[str]:
    """As scanned, then as it would have been had Caps Lock not been on, now or when it was linked."""
    spellings = dict.fromkeys([scanned, scanned.swapcase(), scanned.upper(), scanned.lower()])
    return [digest(salt, spelling) for spelling in spellings]


def is_licence(scanned: str) -> bool:
    return bool(re.search(r"(ANSI ?|AAMVA)\d{6}", scanned[:40]))


def links(resource: Resource) -> list[Step]:
    return [step for tour in tours_of(resource) for step in steps_of(tour["steps"], "badge_linked")]


def holder_of(badge: str, resources: Iterable[Resource], roster: Iterable[Holder]) -> str | None:
    """The latest link at this incident, or else on the roster."""
    here = [
        (s["at"], r["id"]) for r in resources if r["stage"] != "struck" for s in links(r) if s["data"]["badge"] == badge
    ]
    listed = [(h["last_at"], h["id"]) for h in roster if h["stage"] != "retired" and badge in h["badges"].values()]
    return max(here or listed)[1] if here or listed else None


def owed_to_roster(resource: Resource, history: list[Entry], enrolled: bool) -> Iterator[Entry]:
    """A badge is linked once, so the link goes on the roster for later incidents, and comes off if it is struck."""
    standing = {step["id"] for step in links(resource)} if resource["stage"] != "struck" else set()
    for link in (entry for entry in history if entry.kind == "badge_linked"):
        if link.id in standing and not enrolled and "name" in resource["fields"]:
            yield _from(link, "enrolled", unenrolled(resource)["fields"])
        if link.id in standing:
            yield _from(link, "badge_added", {"link": link.id, "badge": link.data["badge"]})
        elif enrolled:
            yield _from(link, "badge_removed", {"link": link.id})


def _from(link: Entry, kind: str, data: dict[str, object]) -> Entry:
    return replace(link, id=str(uuid5(UUID(link.id), kind)), kind=kind, data=data, marks=())
