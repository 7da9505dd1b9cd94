"""The form field that puts a resource in a team, or a person aboard a vehicle."""

from typing import Any

from wtforms import SelectField

from app.actions.swapping import links_to
from app.desk.common import context
from app.rules.core.record import Resource, name_of
from app.rules.core.resource_fields import as_fields
from app.rules.core.search import natural
from app.rules.resources.headcount import is_one_person
from app.store import overview_cache
from app.store.log import Draft


def membership_field(resource: Resource | None = None, default: str = "") -> Any:
    present = (resource["fields"].get("aboard") or resource["fields"].get("team") or "") if resource else default
    teams = overview_cache.teams_of(context.incident().id, [resource["id"] if resource else "", present])
    own = {member["id"] for member, _ in teams.walk(resource)} if resource else set()
    with overview_cache.up_to_date(context.incident().id) as surveyed:
        offered = {subject: name for subject, name in surveyed.ledger.under("carrier") if subject not in own}
    if present in teams.by_id:
        offered[present] = name_of(teams.by_id[present])
    if present:
        offered.setdefault(present, "A team that is void or has not synced")
    choices = {"": "None", **dict(sorted(offered.items(), key=lambda pair: natural(pair[1])))}
    hint = "Someone aboard a vehicle is part of its head count, not extra to it."
    return SelectField("Member of, or aboard", choices=choices, default=present, description=hint)


def membership_of(chosen: str) -> dict[str, str | None]:
    parent = overview_cache.teams_of(context.incident().id, [chosen]).by_id.get(chosen)
    return links_to(parent) if parent else {"team": None, "aboard": None}


def leadership(newcomer: dict[str, Any]) -> list[Draft]:
    """Names the first person who is checked in as a team's own member as its leader, if it has none."""
    if newcomer.get("aboard") or not newcomer.get("team") or not is_one_person(as_fields(newcomer)):
        return []
    teams = overview_cache.teams_of(context.incident().id, [newcomer["team"]])
    team = teams.by_id.get(newcomer["team"])
    if team is None or team["fields"].get("leader"):
        return []
    if any(is_one_person(member["fields"]) for member in teams.members(team)):
        return []
    return [Draft("corrected", team["id"], {"leader": newcomer["name"], "was": {"leader": None}})]
