"""Swapping a crew: who leaves a vehicle or team and who joins it, as the entries of one save.

`pwa/src/resources/crew/swapping.ts` does the same on a phone.
"""

from dataclasses import dataclass, field
from typing import Any

from app.rules.core.errors import RefusedError
from app.rules.core.names import KindName
from app.rules.core.record import AT_THE_INCIDENT, Resource, last, name_of
from app.rules.core.resource_fields import LINKS, as_fields
from app.rules.engine.kinds import KINDS
from app.rules.resources import board, gate
from app.rules.resources.headcount import Teams, is_one_person
from app.rules.resources.recounting import Recount
from app.rules.resources.shifts import on_shift
from app.store.log import Draft


@dataclass
class Arrival:
    resource: Resource
    # What the gate would write to let it in, its own entry first.
    coming_in: list[Draft]


@dataclass
class Swap:
    top: Resource
    leaving: list[Resource] = field(default_factory=list)
    arriving: list[Arrival] = field(default_factory=list)
    # Those who leave are checked out. Otherwise they stay at the incident, on their own.
    going_home: bool = False
    # How many more people who are not listed by name it has afterwards, or fewer.
    unnamed_gained: int = 0
    happened_at: str | None = None


def drafts(teams: Teams, racks: board.Racks, swap: Swap, roles: frozenset[str]) -> list[Draft]:
    """Lists the entries of a swap, or refuses it and says why."""
    leaving = [each for each in swap.leaving if not _is_in_another(teams, each, swap.leaving)]
    _check(teams, swap, leaving)
    recount = Recount(teams)
    made: list[Draft] = []
    seats = []
    for member in leaving:
        recount.leaves(member)
        made += _checking_out(teams, racks, member) if swap.going_home else _taken_out(teams, member)
        if is_one_person(member["fields"]):
            seats.append(teams.parent(member) or swap.top)
    for arrival in swap.arriving:
        fields = arrival.resource["fields"] | as_fields(arrival.coming_in[0].data)
        # Each newcomer takes the seat of one who left, while there are any.
        parent = seats.pop(0) if seats and is_one_person(fields) else swap.top
        if arrival.resource["presence"] in AT_THE_INCIDENT:
            recount.leaves(arrival.resource)
            people = teams.here(arrival.resource)
        else:
            people = int(fields.get("personnel", is_one_person(fields)))
        recount.joins(parent, arrival.resource["id"], fields, people)
        made += _joining(teams, racks, arrival, parent)
    if swap.unnamed_gained:
        recount.gains(swap.top, swap.unnamed_gained)
    made += [Draft("crew_changed", subject, data) for subject, data in recount.changes(swap.happened_at)]
    needed = [draft for draft in made if draft.kind not in _IF_ALLOWED or KINDS[draft.kind].may_write(roles, {})]
    return [_dated(teams, draft, swap.happened_at) for draft in needed]


# Without these the timeline still has the right place and hours.
_IF_ALLOWED: tuple[KindName, ...] = ("shift_started", "shift_ended", "status_changed")


def _is_in_another(teams: Teams, member: Resource, others: list[Resource]) -> bool:
    return any(member is each for other in others for each, depth in teams.walk(other) if depth)


def _check(teams: Teams, swap: Swap, leaving: list[Resource]) -> None:
    if not (leaving or swap.arriving or swap.unnamed_gained):
        raise RefusedError("Tick who leaves, or give who arrives.")
    arriving = [arrival.resource for arrival in swap.arriving]
    for member in (*leaving, *arriving):
        for lost in teams.missing(member):
            raise RefusedError(f"{name_of(lost)} is reported missing. Record them as found first.")
    for newcomer in arriving:
        is_here = newcomer["presence"] in AT_THE_INCIDENT
        if newcomer is swap.top or _is_in_another(teams, swap.top, [newcomer]):
            raise RefusedError(f"{name_of(newcomer)} cannot join itself, or one of its own members.")
        if is_here and _is_in_another(teams, newcomer, [swap.top]):
            raise RefusedError(f"{name_of(newcomer)} is with {name_of(swap.top)} already.")


def _checking_out(teams: Teams, racks: board.Racks, member: Resource) -> list[Draft]:
    # A vehicle's riders go with it, and come back with it if it is seen again.
    along = gate.along(teams, member, racks)
    return [Draft("checked_out", each["id"], {"relieved": len(along) == 1}) for each in along]


def _taken_out(teams: Teams, member: Resource) -> list[Draft]:
    """One who stays is no longer on the crew's shift, whose end would not reach them."""
    made = [relink(member, {"team": None, "aboard": None})]
    riders = [rider for rider, depth in teams.walk(member) if depth and "team" in rider["fields"]]
    made += [relink(rider, {"team": None}) for rider in riders]
    return made + [Draft("shift_ended", each["id"], {}) for each, _ in teams.walk(member) if on_shift(each["steps"])]


def _joining(teams: Teams, racks: board.Racks, arrival: Arrival, parent: Resource) -> list[Draft]:
    newcomer, (own, *of_its_members) = arrival.resource, arrival.coming_in
    links = links_to(parent)
    if own.kind == "checked_in":
        given = {name: value for name, value in own.data.items() if name not in LINKS}
        location = {"location": parent["fields"].get("location")}
        made = [Draft(own.kind, own.subject, location | given | links), *of_its_members]
    else:
        made = [own, *of_its_members, relink(newcomer, links)]
    place, former = board.placed(teams, parent, racks), teams.parent(newcomer)
    for each, _ in teams.walk(newcomer):
        if each is not newcomer and each["id"] not in (draft.subject for draft in of_its_members):
            continue
        moved = last(each["steps"], "status_changed")
        if moved and own.kind != "checked_in" and board.placed(teams, each, racks) != place:
            status = {"status": place.status, "back_at": place.back_at, "saw": [moved["id"]]}
            made.append(Draft("status_changed", each["id"], status | board.rack_data(racks, place.rack)))
        if on_shift(parent["steps"]):
            made.append(Draft("shift_started", each["id"], {}))
        elif on_shift(each["steps"]) and former and on_shift(former["steps"]):
            # It was the shift of the crew that they leave, whose end would not reach them.
            made.append(Draft("shift_ended", each["id"], {}))
    return made


def links_to(parent: Resource) -> dict[str, Any]:
    """Returns the fields that put a resource in this team, or aboard this vehicle."""
    if parent["fields"].get("formation"):
        return {"team": parent["id"], "aboard": None}
    return {"team": parent["fields"].get("team"), "aboard": parent["id"]}


def relink(member: Resource, links: dict[str, Any]) -> Draft:
    return Draft("corrected", member["id"], links | {"was": {name: member["fields"].get(name) for name in links}})


def _dated(teams: Teams, draft: Draft, at: str | None) -> Draft:
    """Gives an entry the time at which the swap happened, if that was not now."""
    if at is None or draft.kind in ("status_changed", "shift_started", "crew_changed"):
        return draft
    if draft.kind == "shift_ended":
        started = last(teams.by_id[draft.subject]["steps"], "shift_started")
        if started and started["at"] < at:
            return Draft("shift_worked", draft.subject, {"start": started["at"], "end": at})
        return draft
    name = "checked_in_at" if draft.kind == "checked_in" else "happened_at"
    return Draft(draft.kind, draft.subject, draft.data | {name: at})
