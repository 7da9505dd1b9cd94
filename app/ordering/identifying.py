"""Finds the id under which an offered unit or a crew member is known, so that its own tag and its order agree."""

from collections.abc import Callable
from typing import Any
from uuid import UUID, uuid5

from app.rules.orders import identity
from app.rules.record import GONE
from app.store import records
from app.store.incidents import Incident


def known_ids(incident: Incident) -> Callable[[dict[str, Any]], str]:
    """By agency and name: one who is here already, else one on the roster, else an id made from those two."""
    holders = [holder for holder in records.holders() if holder["stage"] != "retired"]
    resources = [each for each in records.resources(incident.id) if each["stage"] != "struck"]
    here = sorted(resources, key=lambda resource: resource["stage"] not in GONE)
    ids = {identity(each["fields"]): each["id"] for each in (*holders, *here) if "name" in each["fields"]}

    def id_of(described: dict[str, Any]) -> str:
        return ids.get(identity(described)) or str(uuid5(UUID(incident.id), "\0".join(identity(described))))

    return id_of
