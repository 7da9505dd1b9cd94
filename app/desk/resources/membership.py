"""The form field that puts a resource in a team, or a person aboard a vehicle."""

from typing import Any

from wtforms import SelectField

from app.desk.common import context
from app.rules.core.record import Resource, name_of
from app.rules.core.search import natural
from app.store import overview_cache


def membership_field(resource: Resource | None = None, default: str = "") -> Any:
    present = (resource["fields"].get("aboard") or resource["fields"].get("team") or "") if resource else default
    teams = overview_cache.teams_of(context.incident().id, [resource["id"] if resource else "", present])
    own = {member["id"] for member, _ in teams.walk(resource)} if resource else set()
    with overview_cache.up_to_date(context.incident().id) as surveyed:
        offered = {subject: name for subject, name in surveyed.ledger.under("carrier") if subject not in own}
    if present in teams.by_id:
        offered[present] = name_of(teams.by_id[present])
    if present:
        offered.setdefault(present, "A team that was struck or has not synced")
    choices = {"": "None", **dict(sorted(offered.items(), key=lambda pair: natural(pair[1])))}
    hint = "Someone aboard a vehicle is part of its head count, not extra to it."
    return SelectField("Member of, or aboard", choices=choices, default=present, description=hint)


def membership_of(chosen: str) -> dict[str, str | None]:
    parent = overview_cache.teams_of(context.incident().id, [chosen]).by_id.get(chosen)
    if parent is None or parent["fields"].get("formation"):
        return {"team": chosen if parent else None, "aboard": None}
    return {"team": parent["fields"].get("team"), "aboard": chosen}
