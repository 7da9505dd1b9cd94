"""Makes an invite for phones, and the staging area that a Staging Area Manager's names."""

from collections.abc import Iterable

from app.access import invites
from app.access.invites import Invite
from app.rules.core.entry import Author
from app.rules.core.errors import RefusedError
from app.rules.core.times import NEVER
from app.rules.engine.validation import clean_value
from app.rules.resources.board import Racks
from app.rules.resources.kinds import RACK_KINDS
from app.rules.resources.rack_names import area_of, new_rack_id, rack_named
from app.store import log, records
from app.store.log import Draft

_USUAL_AREA = "Staging"


def invite(incident: str, author: Author, roles: Iterable[str], place: str, place_kind: str, hours: int) -> Invite:
    """Makes the invite. Only one with the staging role adds a rack, so a plain gate needs no board."""
    chosen = frozenset(roles)
    if "staging" not in chosen:
        return invites.create(incident, chosen, place, place_kind, hours)
    with log.exclusive():
        racks = records.plan(incident)["operations"]["racks"]
        name = clean_value(invites.PLACE, place) or _only_area(racks)
        if name and not area_of(name, racks, NEVER):
            _check_is_free(name, racks)
            rack = {"rack": new_rack_id(name, racks), "name": name, "kind": "staging", "if_new": True}
            log.write(incident, author, [Draft("rack_set", incident, rack)])
        return invites.create(incident, chosen, name, place_kind or "staging", hours)


def _only_area(racks: Racks) -> str:
    """Names the area of an invite that gives no place; empty if there are several that it could be."""
    names = [rack["name"] for rack in racks.values() if rack["kind"] == "staging" and not rack["removed"]]
    if len(names) > 1:
        return ""
    return names[0] if names else _USUAL_AREA


def _check_is_free(name: str, racks: Racks) -> None:
    if taken := rack_named(name, racks):
        what = RACK_KINDS[racks[taken]["kind"]].lower()
        raise RefusedError(f"“{name}” is a {what}. Give the staging area a name of its own, such as “{name} Staging”.")
