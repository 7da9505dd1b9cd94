"""What has changed since a phone last asked, as its roles may see it."""

from functools import partial
from typing import Any

from msgspec import UNSET

from app.access.keys import lasting_secret
from app.access.phones import Asked, Phone
from app.api import messages, patches
from app.api.action_plan import action_plan
from app.api.briefing import briefing
from app.api.older_apps import without_spent_clearances
from app.parcels import vouchers
from app.rules.core.log_time import LogTime
from app.rules.demob.teamwork import refresh_holds
from app.rules.engine.validation import ROSTER
from app.rules.engine.visibility import for_phone
from app.store import changes, clock, records

PAGE_LIMIT = 5000
# Those who scan no tag but their own get no roster.
_NO_ROSTER = frozenset({"member", "viewer"})
_UNKNOWN_CURSOR = "restored"


def answer(phone: Phone, asked: Asked, limit: int, takes_patches: bool | None = None) -> dict[str, Any]:
    """Gathers all that the phone lacks. `takes_patches` is False if it can, but wants whole records now."""
    # A restore changes the epoch. It tells of lost photos and held entries too, which move no cursor.
    epoch = lasting_secret("epoch")[:12]
    restored = asked.epoch not in (UNSET, None, epoch)
    # Only an app asks for the briefing. A program gets whole records.
    is_an_older_app = asked.briefing is not UNSET and asked.reads is UNSET
    found = changes_for(phone, phone.incident, _UNKNOWN_CURSOR if restored else asked.cursor, limit, is_an_older_app)
    if takes_patches is not None:
        _shorten(found, phone, asked.cursor if takes_patches and not found["reset"] else None)
    if asked.epoch is not UNSET:
        found["epoch"] = epoch
    if asked.roster_cursor is not UNSET and not phone.roles <= _NO_ROSTER:
        found["roster"] = changes_for(phone, ROSTER, asked.roster_cursor, limit)
    if asked.briefing is not UNSET and (latest := briefing(phone))["version"] != asked.briefing:
        found["briefing"] = latest
    if asked.action_plan is not UNSET:
        found |= _if_changed("action_plan", action_plan(phone, epoch), asked.action_plan)
    if asked.people is not UNSET:
        found |= _if_changed("people", messages.people(phone, asked.people), asked.people)
    set_backs = LogTime.of(records.plan(phone.incident)["operations"]).set_backs
    if set_backs:
        found["clock_set_back"] = sum(set_back.size.total_seconds() for set_back in set_backs)
    return found


def _shorten(found: dict[str, Any], phone: Phone, cursor: str | None) -> None:
    shown = partial(for_phone, roles=phone.roles, device=phone.id)
    found["records"], patched = patches.shortened(phone.incident, cursor, found["records"], shown)
    if patched:
        found["patches"] = patched


def _if_changed(name: str, latest: dict[str, Any] | None, version: str | None) -> dict[str, Any]:
    return {} if (latest["version"] if latest else None) == version else {name: latest}


def changes_for(
    phone: Phone, log_id: str, cursor: str | None, limit: int, is_an_older_app: bool = False
) -> dict[str, Any]:
    found, now = changes.since(log_id, cursor, min(limit, PAGE_LIMIT)), clock.now()
    # What a phone needs of the plan and the documents comes apart from its records.
    listed: list[Any] = [record for record in found.records if record["type"] in ("resource", "holder")]
    fresh: list[Any] = [refresh_holds(record, now) if record["type"] == "resource" else record for record in listed]
    if is_an_older_app:
        fresh = list(map(without_spent_clearances, fresh))
    seen = found._asdict() | {"records": [for_phone(record, phone.roles, phone.id) for record in fresh]}
    if phone.certificate and log_id != ROSTER and (made := vouchers.for_records(log_id, fresh, now)):
        seen["vouchers"] = made
    if changed_messages := messages.messages_for(phone, found.records):
        seen["messages"] = changed_messages
    return seen
