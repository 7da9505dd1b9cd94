"""The approved plan for a phone. It is built once for each approval, and a poll only asks whether there was one."""

from dataclasses import asdict
from functools import lru_cache
from hashlib import sha256
from typing import Any

from msgspec import json

from app.access.phones import Phone
from app.rules.core.search import natural
from app.rules.engine.privacy import CONTACTS
from app.rules.iap.phone_view import as_on_a_phone, forms_for
from app.rules.resources import operations
from app.store import action_plans, changes, clock, records


def action_plan(phone: Phone, epoch: str) -> dict[str, Any] | None:
    if phone.roles == {"kiosk"} or not (latest := changes.latest_of(phone.incident, "approvals")):
        return None
    present = operations.period_at(records.plan(phone.incident)["operations"], clock.now())
    return _built(phone.incident, present, bool(phone.roles & CONTACTS.readers("phone")), (epoch, latest))


@lru_cache(maxsize=32)
def _built(incident: str, present: int, contacts: bool, _as_of: tuple[str, int]) -> dict[str, Any] | None:
    """The periods to come, and the last two that have begun: a new period's forms may be approved one at a time."""
    listed = (_period(incident, each["steps"], contacts) for each in records.documents(incident, "approvals"))
    periods = sorted(filter(None, listed), key=lambda period: period["number"])
    begun = sum(period["number"] <= present for period in periods)
    kept = periods[max(0, begun - 2) :]
    return {"version": sha256(json.encode(kept)).hexdigest()[:16], "periods": kept} if kept else None


def _period(incident: str, approvals: list[Any], contacts: bool) -> dict[str, Any] | None:
    wanted = forms_for(contacts)
    latest = {step["data"]["sheet"]: step["data"]["version"] for step in approvals if step["data"]["form"] in wanted}
    sheets = [action_plans.version(incident, version) for version in latest.values()]
    if not sheets:
        return None
    period = max(sheets, key=lambda sheet: sheet.approval.at if sheet.approval else "").period
    sheets.sort(key=lambda sheet: (wanted.index(sheet.name), natural(sheet.rack_name)))
    return asdict(period) | {"sheets": [as_on_a_phone(sheet, contacts) for sheet in sheets]}
