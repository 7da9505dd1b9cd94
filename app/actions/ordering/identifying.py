"""Finds the id under which an offered unit or a crew member is known, so that its own tag and its order agree."""

from collections.abc import Callable
from typing import Any
from uuid import UUID, uuid5

from app.rules.core.record import GONE
from app.rules.ordering.orders import identity
from app.store import records
from app.store.incidents import Incident


def known_ids(incident: Incident) -> Callable[[dict[str, Any]], str]:
    """By agency and name: one who is here already, else one on the roster, else an id made from those two."""
    holders = [holder for holder in records.holders() if holder["stage"] != "retired"]
    ids = {identity(each["fields"]): each["id"] for each in holders if "name" in each["fields"]}
    here: dict[tuple[str, str], str] = {}
    for each in records.each_resource(incident.id):
        if each["stage"] != "struck" and "name" in each["fields"]:
            (ids if each["stage"] in GONE else here)[identity(each["fields"])] = each["id"]
    ids |= here

    def id_of(described: dict[str, Any]) -> str:
        return ids.get(identity(described)) or str(uuid5(UUID(incident.id), "\0".join(identity(described))))

    return id_of
