"""Another system's badge, known only by a hash. `pwa/src/scanner/identify.ts` makes the same one."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from hashlib import sha256
from uuid import UUID, uuid5

from app.rules.core.entry import Entry
from app.rules.core.names import KindName
from app.rules.core.record import Holder, Resource, Step, steps_of, tours_of
from app.rules.core.resource_fields import untyped
from app.rules.resources.roster import unenrolled


def digest(salt: str, scanned: str) -> str:
    """Hashes a scanned badge, without its spaces and control characters.

    A camera and a scanner that types differ in the control characters that they pass on.
    """
    return sha256((salt + re.sub(r"[\x00-\x20]", "", scanned)).encode(errors="replace")).hexdigest()[:32]


def digests(salt: str, scanned: str) -> list[str]:
    """Lists a badge's hash as scanned, then as it would be had Caps Lock not been on, now or when it was linked."""
    spellings = dict.fromkeys([scanned, scanned.swapcase(), scanned.upper(), scanned.lower()])
    return [digest(salt, spelling) for spelling in spellings]


def is_licence(scanned: str) -> bool:
    """Whether the scan is the barcode of a driver's licence."""
    return bool(re.search(r"(ANSI ?|AAMVA)\d{6}", scanned[:40]))


def links(resource: Resource) -> list[Step]:
    """Lists the steps that linked a badge to this resource, in any tour."""
    found = []
    for tour in tours_of(resource):
        found += steps_of(tour["steps"], "badge_linked")
    return found


def holder_of(badge: str, resources: Iterable[Resource], roster: Iterable[Holder]) -> str | None:
    """Returns the id that a badge was last linked to at this incident, or else on the roster."""
    linked_here: list[tuple[str, str]] = []
    for resource in resources:
        if resource["stage"] != "struck":
            linked_here += [(link["at"], resource["id"]) for link in links(resource) if link["data"]["badge"] == badge]
    on_the_roster = []
    for holder in roster:
        if holder["stage"] != "retired" and badge in holder["badges"].values():
            on_the_roster.append((holder["last_at"], holder["id"]))
    candidates = linked_here or on_the_roster
    if not candidates:
        return None
    _, subject = max(candidates)
    return subject


def owed_to_roster(resource: Resource, history: list[Entry], enrolled: bool) -> Iterator[Entry]:
    """Yields the entries that the roster should have for this resource's badges.

    A badge is linked once, so the link goes on the roster for later incidents, and comes off if it is struck.
    """
    active = {step["id"] for step in links(resource)} if resource["stage"] != "struck" else set()
    linkings = [entry for entry in history if entry.kind == "badge_linked"]
    for link in linkings:
        if link.id in active and not enrolled and "name" in resource["fields"]:
            yield _caused_by(link, "enrolled", untyped(unenrolled(resource)["fields"]))
        if link.id in active:
            yield _caused_by(link, "badge_added", {"link": link.id, "badge": link.data["badge"]})
        elif enrolled:
            yield _caused_by(link, "badge_removed", {"link": link.id})


def _caused_by(link: Entry, kind: KindName, data: dict[str, object]) -> Entry:
    return replace(link, id=str(uuid5(UUID(link.id), kind)), kind=kind, data=data, marks=())
