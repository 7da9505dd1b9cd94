"""The Deployed Resource Information: who is on the crew, and how to reach them."""

import re
from collections.abc import Collection
from itertools import combinations
from typing import Any

from app.actions.ordering.deploying import as_desk, expecting
from app.actions.ordering.identifying import known_ids
from app.rules.core.entry import Author
from app.rules.core.errors import RefusedError
from app.rules.core.search import plain
from app.rules.ordering.orders import Order
from app.rules.resources.person_names import one_named, same_person
from app.rules.resources.resource_kinds import is_vehicle_kind, kind_in_name
from app.store import log, mobilization
from app.store.incidents import Incident
from app.store.log import Draft


def list_crew(
    incident: Incident, author: Author, number: str, rows: list[dict[str, Any]], shown: Collection[str] = ()
) -> None:
    """Each row has a `name`, and may be a `vehicle`, or have a `phone` and say what it `rides_in`.

    The first person is the leader. `shown` has the ids of the members whom the author saw, and so could take off.
    """
    for one, other in combinations(rows, 2):
        if plain(one["name"]) == plain(other["name"]) or same_person(one["name"], other["name"]):
            raise RefusedError(f"{one['name']} is listed twice. If they are two people, add an initial to one.")
    if not (people := [row for row in rows if not row.get("vehicle")]):
        raise RefusedError("Name the leader.")
    with log.exclusive():
        order = mobilization.of(incident).order(number)
        if order is None or not order.is_open:
            raise RefusedError(f"Order {number} is closed.")
        ids = _ids(incident, order, rows)
        vehicles = {plain(row["name"]): each for each, row in zip(ids, rows, strict=True) if row.get("vehicle")}
        crew = [
            {"id": each, "name": row["name"], **(_vehicle(row, order) if row.get("vehicle") else _seat(row, vehicles))}
            for each, row in zip(ids, rows, strict=True)
        ]
        numbers = {each: row["phone"] for each, row in zip(ids, rows, strict=True) if row.get("phone")}
        details = {"leader": people[0]["name"], "contact": people[0].get("phone"), "personnel": len(people)}
        data: dict[str, Any] = {"crew": crew, "cell_numbers": numbers}
        removed = [each.id for each in order.crew if each.verified and each.id in shown and each.id not in ids]
        if removed:
            data["removed"] = removed
        listed = Draft("crew_listed", order.subject, data)
        log.write(incident.id, as_desk(author), [listed, *expecting(order, details)])


def _vehicle(row: dict[str, Any], order: Order) -> dict[str, Any]:
    """Its name may give its kind. Failing that, `E-71` in an engine strike team is an engine."""
    in_name = kind_in_name(row["name"])
    in_order = re.sub(r"strike\W*team", "", order.terms["kind"], flags=re.IGNORECASE).strip(" ,")
    return {"vehicle": True, "kind": next(filter(is_vehicle_kind, (in_name, in_order)), None)}


def _seat(row: dict[str, Any], vehicles: dict[str, str]) -> dict[str, str]:
    """A vehicle's number is enough, if no other's name ends in it."""
    if not (typed := plain(row.get("rides_in") or "")):
        return {}
    ending = (each for name, each in vehicles.items() if re.search(rf"(?<!\d){re.escape(typed)}$", name))
    found = [vehicles[typed]] if typed in vehicles else list(ending)
    if len(found) != 1:
        advice = "Give its whole name." if found else "Give that vehicle a line, and mark it as a vehicle."
        raise RefusedError(f"{row['name']} rides in {row['rides_in']}. {advice}")
    return {"aboard": found[0]}


def _ids(incident: Incident, order: Order, rows: list[dict[str, Any]]) -> list[str]:
    """Two crews of one agency may each have a Sam Lee, so a name on another open order gets an id of its own."""
    id_of, agency = known_ids(incident), order.terms.get("agency", "")
    others = (each for each in mobilization.of(incident).orders if each.is_open and each.number != order.number)
    elsewhere = {order.subject, *(member.id for each in others for member in each.crew)}
    own = {member.name: member.id for member in order.crew}
    usual = [one_named(row["name"], own) or id_of({"agency": agency, **row}) for row in rows]
    ids: list[str] = []
    for each, row in zip(usual, rows, strict=True):
        # Two of one name and different ranks may both have been taken for one person.
        is_taken = each in elsewhere or each in ids
        ids.append(id_of({"agency": order.terms["tracking"], **row}) if is_taken else each)
    return ids
