"""Works out what an ICS 215 has and needs."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from app.rules.core.record import Resource, name_of
from app.rules.core.search import plain
from app.rules.iap.assigning import Assignments
from app.rules.iap.known import WORKING, Known, Values
from app.rules.ordering.flags import same_kind, type_number
from app.rules.resources.resource_kinds import FORMATIONS, is_vehicle, kind_in_name


def ics215(known: Known, own: Values, _rack: str) -> Values:
    """Fills in the worksheet: what each rack requires, has and needs, the totals, and each assignment's branch."""
    assigned = known.assigned
    racks = {rack["name"]: rack for rack in assigned.racks.values()}
    required = _required(assigned, own.get("required", []))
    have = _on_hand(assigned, required)
    counts: list[Values] = []
    for (rack, kind), count in required.items():
        counts.append(
            {
                "branch": known.branch_of(racks.get(rack, {})),
                "rack": rack,
                "kind": kind,
                "required": count,
                "have": have[rack, kind],
                "need": max(0, count - have[rack, kind]),
            }
        )
    tasks = []
    for row in own.get("assignments", []):
        rack = assigned.rack_name(row.get("rack", ""))
        tasks.append({**row, "rack": rack, "branch": known.branch_of(racks.get(rack, {}))})
    return {"counts": counts, "totals": _totals(counts), "assignments": tasks}


def _required(assigned: Assignments, rows: list[Values]) -> Counter[tuple[str, str]]:
    """Adds up the typed rows by rack and kind. A kind is spelled as in the first row that has it."""
    required: Counter[tuple[str, str]] = Counter()
    spellings: dict[str, str] = {}
    for row in rows:
        if "kind" in row:
            kind = spellings.setdefault(plain(row["kind"]), row["kind"])
            rack = assigned.rack_name(row.get("rack", ""))
            required[rack, kind] += row.get("count", 0)
    return required


def _totals(counts: list[Values]) -> list[Values]:
    """Adds up the racks' counts for each kind."""
    totals: dict[str, Values] = {}
    for row in counts:
        total = totals.setdefault(row["kind"], {"kind": row["kind"], "required": 0, "have": 0, "need": 0})
        for column in ("required", "have", "need"):
            total[column] += row[column]
    return list(totals.values())


def _on_hand(assigned: Assignments, required: Counter[tuple[str, str]]) -> Counter[tuple[str, str]]:
    """Counts the working resources in each rack, by the kind required there that they meet."""
    have: Counter[tuple[str, str]] = Counter()
    for rack_id, rack in assigned.racks.items():
        kinds = [kind for rack_name, kind in required if rack_name == rack["name"]]
        for card in assigned.cards.get(rack_id, []):
            for kind in _counts_as(assigned, card, kinds):
                have[rack["name"], kind] += 1
    return have


def _counts_as(assigned: Assignments, resource: Resource, kinds: list[str]) -> Iterator[str]:
    """Yields the most exact of the kinds that a resource meets. A team that meets none is counted member by member."""
    if assigned.places[resource["id"]].status not in WORKING:
        return
    met = [kind for kind in kinds if meets(_described(assigned, resource), kind)]
    if met:
        yield max(met, key=len)
    elif resource["fields"].get("formation"):
        for member in assigned.with_it(resource):
            if assigned.teams.parent(member) is resource:
                yield from _counts_as(assigned, member, kinds)


def _described(assigned: Assignments, resource: Resource) -> Mapping[str, Any]:
    """Returns a resource's fields, with a kind and type for a team's vehicle that checked in with only a name.

    The kind comes from its name. A strike team's vehicles are all of the team's type.
    """
    fields, team = resource["fields"], assigned.teams.parent(resource)
    if not is_vehicle(fields) or team is None:
        return fields
    type_ = team["fields"].get("type") if team["fields"].get("formation") == "strike_team" else None
    return {"kind": kind_in_name(name_of(resource)), "type": type_, **fields}


def kind_and_type(wanted: str) -> tuple[str, str | None]:
    """Splits `Engine type 3` into `Engine` and `3`. The type is None if the text names none."""
    match = re.search(r"\b(?:type\s*|t)(\d|[iv]+)\b", wanted, re.IGNORECASE)
    if not match:
        return wanted, None
    kind = wanted.replace(match[0], " ").strip(" ,")
    return kind, match[1]


def meets(fields: Mapping[str, Any], wanted: str) -> bool:
    """Tells whether a resource is what is wanted: `Engine`, or `Engine type 3`, which a type 1 or 2 meets too."""
    kind, type_ = kind_and_type(wanted)
    formation = FORMATIONS.get(fields.get("formation", ""))
    if not same_kind(formation or fields.get("kind", ""), kind):
        return False
    has, needs = type_number(fields.get("type")), type_number(type_)
    if needs is None:
        return True
    return has is not None and has <= needs
