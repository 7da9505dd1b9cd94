"""A county's line of authority: who can act, and what each appointment still lacks."""

from collections.abc import Mapping
from typing import Any

CONTACT = ("name", "title", "phone", "email")


def why_not(coordinator: Mapping[str, Any]) -> str:
    """Says why a coordinator cannot act for the county. Empty for one who can.

    Acting takes no appointment, since the line of authority stands in for one.
    """
    if coordinator.get("ended") == "rescinded":
        return "Appointment rescinded"
    if coordinator.get("ended"):
        return "Left the post"
    if coordinator.get("away"):
        return "Cannot act for now"
    return ""


def lacking(coordinator: Mapping[str, Any]) -> list[str]:
    """Lists in words what a current appointment still lacks: the oath, the ID card, or both."""
    if not coordinator.get("appointed_on") or coordinator.get("ended"):
        return []
    owed = {"oath_on": "Oath not filed", "card_on": "No ID card"}
    return [words for name, words in owed.items() if not coordinator.get(name)]
