"""Compares two listings of a resource, and says in words what changed for a roll call."""

from app.rules.core.record import Listing, first, steps_of
from app.rules.resources.presence import presence_at, presence_spans
from app.rules.resources.progress import DEPARTURES
from app.rules.roll_call.schedule import Call

_TAKEN_OFF = {"gone": "Recorded as gone before the call", "off_site": "Recorded as off site before the call"}


def is_listed(state: Listing, call: Call) -> bool:
    """Whether the resource had come, and was not away when the call began."""
    spans = presence_spans([state])
    if state["stage"] == "struck" or not spans:
        return False
    return presence_at(spans, call.started) not in ("gone", "off_site")


def parent_id(state: Listing) -> str | None:
    """Returns the id of the vehicle that the resource is aboard, or else of its team."""
    return state["fields"].get("aboard") or state["fields"].get("team")


def differences(was: Listing, now: Listing, call: Call) -> list[str]:
    """Lists in words each change between two listings that matters to this call."""
    if was["tour"] < now["tour"] and first(was["steps"], *DEPARTURES):
        # It left and came back for a new tour, which corrects nothing.
        return []
    if was["stage"] != "struck" and (now["stage"] == "struck" or now["tour"] < was["tour"]):
        if first(now["steps"], "merged"):
            return ["Merged into another record"]
        return ["Check-in voided"]
    was_listed = is_listed(was, call)
    now_listed = is_listed(now, call)
    if was_listed and not now_listed:
        presence = presence_at(presence_spans([now]), call.started)
        return [_TAKEN_OFF.get(presence, "Check-in voided")]
    words = []
    if now_listed and not was_listed:
        words.append("Recorded as on site before the call")
    return words + _changed_details(was, now, call)


def _changed_details(was: Listing, now: Listing, call: Call) -> list[str]:
    words = []
    if _differ(was, now, "personnel"):
        before = was["fields"].get("personnel", "none")
        after = now["fields"].get("personnel", "none")
        words.append(f"Number of people changed from {before} to {after}")
    if parent_id(was) != parent_id(now):
        words.append("Moved to another team or vehicle" if parent_id(now) else "Taken out of its team or vehicle")
    if _differ(was, now, "remote"):
        words.append("Marked as working remotely" if now["fields"].get("remote") else "No longer working remotely")
    if _differ(was, now, "checked_in_at"):
        words.append("Check-in time changed")
    if _differ(was, now, "kind", "resource_class", "vehicle", "formation"):
        words.append("Kind changed")
    if _differ(was, now, "assignment", "location") or _moves_before(was, call) != _moves_before(now, call):
        words.append("Place changed")
    return words


def _differ(was: Listing, now: Listing, *names: str) -> bool:
    """Whether any of these fields differs. Absent, blank, zero and false are all the same."""
    for name in names:
        before = was["fields"].get(name) or None
        after = now["fields"].get(name) or None
        if before != after:
            return True
    return False


def _moves_before(state: Listing, call: Call) -> list[str]:
    """Lists the ids of its moves on the board up to the start of the call."""
    return [step["id"] for step in steps_of(state["steps"], "status_changed") if step["at"] <= call.started]
