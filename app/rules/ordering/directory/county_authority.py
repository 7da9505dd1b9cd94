"""A county's line of authority: who can act, and what each appointment still lacks."""

from collections.abc import Mapping
from typing import Any

CONTACT = ("name", "title", "phone", "email")


def why_not(coordinator: Mapping[str, Any]) -> str:
    """Empty for one who can act. That takes no appointment, since the line of authority stands in for one."""
    if ended := coordinator.get("ended"):
        return "Appointment rescinded" if ended == "rescinded" else "Left the post"
    return "Cannot act for now" if coordinator.get("away") else ""


def lacking(coordinator: Mapping[str, Any]) -> list[str]:
    if not coordinator.get("appointed_on") or coordinator.get("ended"):
        return []
    owed = {"oath_on": "Oath not filed", "card_on": "No ID card"}
    return [words for name, words in owed.items() if not coordinator.get(name)]
