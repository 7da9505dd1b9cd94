"""What a phone's briefing says of ordering. Nothing, at an incident that does not use it."""

from typing import Any

from app.rules.core.roles import ORDERERS
from app.store import mobilization
from app.store.incidents import Incident

_KNOW_THE_CODE_WORD = ORDERERS | {"leader", "recorder", "security"}


def ordering(incident: Incident, roles: frozenset[str]) -> dict[str, Any] | None:
    if not (activations := mobilization.activations(incident.id)):
        return None
    directory, latest = mobilization.directory(incident.practice), activations[-1]
    return {
        "active": latest.state == "active",
        "code_word": latest.fields.get("code_word", "") if roles & _KNOW_THE_CODE_WORD else "",
        "phone": directory.office.get("planning_phone") or directory.office.get("phone", ""),
        "checklists": {key: checklist._asdict() for key, checklist in directory.checklists.items()},
    }
