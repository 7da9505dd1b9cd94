"""The entries that one incident owes another. Each id is derived from its cause, so it is written once."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any
from uuid import UUID, uuid5

from app.rules.core import times
from app.rules.core.entry import Entry
from app.rules.core.record import Resource, first, last, tours_of
from app.rules.resources.ics211_blocks import STANDING

LINKING_KINDS = frozenset({"reassigned", "expected"})
# Beyond who it is, these go with a resource to its next incident.
_CARRIED = (*STANDING, "personnel", "leader", "formation", "team", "aboard", "category", "trainee", "last_work_day")


def owed(resource: Resource, history: list[Entry], here: str, here_name: str) -> Iterator[tuple[str, Entry]]:
    """Each entry with the incident whose log should hold it, given this resource's record and entries here."""
    standing = _standing_causes(resource)
    source = next((e.data.get("from_incident") for e in reversed(history) if e.kind == "expected"), None)
    for cause in history:
        if cause.kind == "reassigned" and (target := cause.data.get("incident", here)) != here:
            details = {name: value for name, value in resource["fields"].items() if name in _CARRIED}
            details |= {"from_incident": here, "from_name": here_name}
            details |= {"order_number": cause.data["order_number"]} if "order_number" in cause.data else {}
            consequence = _from(cause, "expected", {"name": "Unnamed resource", **details})
        elif cause.kind == "checked_in" and source:
            # ICS 238-CG block 20: a resource is tracked until it reaches home, or another incident.
            target, consequence = standing.get(cause.id) or source, _arrival(cause, here_name)
        else:
            continue
        if cause.id in standing:
            yield target, consequence
        else:
            undone = _from(consequence, "struck", {"entry": consequence.id, "reason": f"Changed at {here_name}"})
            yield target, replace(undone, at=times.later(undone.at, microseconds=1))


def _standing_causes(resource: Resource) -> dict[str, str | None]:
    """Each tour's latest reassignment, and the check-in of each tour that was expected, with where from."""
    causes: dict[str, str | None] = {}
    for tour in tours_of(resource):
        expected, check_in = last(tour["steps"], "expected"), first(tour["steps"], "checked_in")
        if reassigned := last(tour["steps"], "reassigned"):
            causes[reassigned["id"]] = None
        if expected and check_in:
            causes[check_in["id"]] = expected["data"].get("from_incident")
    return causes


def _arrival(check_in: Entry, here_name: str) -> Entry:
    return _from(check_in, "arrived_home", {"remarks": f"Checked in at {here_name}"})


def _from(cause: Entry, kind: str, data: dict[str, Any]) -> Entry:
    return replace(cause, id=str(uuid5(UUID(cause.id), kind)), kind=kind, data=data, marks=())
