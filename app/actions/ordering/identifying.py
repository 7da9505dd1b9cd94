"""Finds the id under which an offered unit or a crew member is known, so that its own tag and its order agree."""

from collections.abc import Callable
from typing import Any
from uuid import UUID, uuid5

from app.rules.core.record import GONE
from app.rules.ordering.orders import identity
from app.rules.resources.person_names import one_named, without_rank
from app.store import records
from app.store.incidents import Incident


def known_ids(incident: Incident) -> Callable[[dict[str, Any]], str]:
    """By agency and name: one who is here already, else one on the roster, else an id made from those two."""
    holders = [holder for holder in records.holders() if holder["stage"] != "retired"]
    names = {identity(each["fields"]): each["fields"]["name"] for each in holders if "name" in each["fields"]}
    ids = {identity(each["fields"]): each["id"] for each in holders if "name" in each["fields"]}
    here: dict[tuple[str, str], str] = {}
    for each in records.each_resource(incident.id):
        if each["stage"] != "struck" and "name" in each["fields"]:
            (ids if each["stage"] in GONE else here)[identity(each["fields"])] = each["id"]
            names[identity(each["fields"])] = each["fields"]["name"]
    ids |= here

    def id_of(described: dict[str, Any]) -> str:
        agency, name = identity(described)
        found = ids.get((agency, name))
        # One word is too little to go by: `Fire Boat` is not `Boat`.
        if not found and len(without_rank(described["name"])) > 1:
            of_the_agency = {names[known]: known_id for known, known_id in ids.items() if known[0] == agency}
            found = one_named(described["name"], of_the_agency)
        return found or str(uuid5(UUID(incident.id), f"{agency}\0{name}"))

    return id_of
