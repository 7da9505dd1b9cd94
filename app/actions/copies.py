"""Marks each member's copy of an entry about its vehicle or team. `pwa/src/store/copies.ts` is its twin."""

from app.rules.core.names import KindName
from app.rules.resources.headcount import Teams
from app.store.log import Draft

_SIGHTINGS: tuple[KindName, ...] = ("seen", "back_on_site", "status_changed", "shift_started")


def marked(teams: Teams, drafts: list[Draft]) -> list[Draft]:
    """Nobody saw that member, so the copy must not bring back one who turns out to have been relieved by then."""
    seen = {draft.subject for draft in drafts if draft.kind in _SIGHTINGS}
    found = []
    for draft in drafts:
        member = teams.by_id.get(draft.subject)
        parent = teams.parent(member) if member and member["presence"] != "gone" else None
        is_a_copy = draft.kind in _SIGHTINGS and parent is not None and parent["id"] in seen
        found.append(Draft(draft.kind, draft.subject, draft.data | {"with_team": True}) if is_a_copy else draft)
    return found
