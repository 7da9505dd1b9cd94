"""Works out what an ICS 215 has and needs."""

import re
from collections import Counter

from app.rules.core.record import Resource, name_of
from app.rules.core.search import plain
from app.rules.iap.assigning import Assignments
from app.rules.iap.known import WORKING, Known, Values
from app.rules.ordering.flags import same_kind, type_number
from app.rules.resources.resource_kinds import FORMATIONS, is_vehicle, kind_in_name


def ics215(known: Known, own: Values, _rack: str) -> Values:
    assigned, required, spelled = known.assigned, Counter[tuple[str, str]](), dict[str, str]()
    for row in (row for row in own.get("required", []) if "kind" in row):
        kind = spelled.setdefault(plain(row["kind"]), row["kind"])
        required[assigned.rack_name(row.get("rack", "")), kind] += row.get("count", 0)
    have, racks = _on_hand(assigned, required), {rack["name"]: rack for rack in assigned.racks.values()}
    counts: list[Values] = [
        {
            "branch": known.branch_of(racks.get(rack, {})),
            "rack": rack,
            "kind": kind,
            "required": count,
            "have": have[rack, kind],
            "need": max(0, count - have[rack, kind]),
        }
        for (rack, kind), count in required.items()
    ]
    totals = [
        {
            "kind": kind,
            **{name: sum(row[name] for row in counts if row["kind"] == kind) for name in ("required", "have", "need")},
        }
        for kind in spelled.values()
    ]
    tasks = [
        {
            **row,
            "rack": (name := assigned.rack_name(row.get("rack", ""))),
            "branch": known.branch_of(racks.get(name, {})),
        }
        for row in own.get("assignments", [])
    ]
    return {"counts": counts, "totals": totals, "assignments": tasks}


def _on_hand(assigned: Assignments, required: Counter[tuple[str, str]]) -> Counter[tuple[str, str]]:
    """Each resource counts once, for the most exact line that it meets. A team that meets a line takes its members."""
    have = Counter[tuple[str, str]]()

    def count(resource: Resource, rack: str) -> None:
        if assigned.places[resource["id"]].status not in WORKING:
            return
        lines = [kind for name, kind in required if name == rack and meets(_described(assigned, resource), kind)]
        if lines:
            have[rack, max(lines, key=len)] += 1
        elif resource["fields"].get("formation"):
            for member in (each for each in assigned.with_it(resource) if assigned.teams.parent(each) is resource):
                count(member, rack)

    for rack_id, rack in assigned.racks.items():
        for card in assigned.cards.get(rack_id, []):
            count(card, rack["name"])
    return have


def _described(assigned: Assignments, resource: Resource) -> Values:
    """A team's vehicle may have checked in with only a name. A strike team's are all of its type."""
    fields, team = resource["fields"], assigned.teams.parent(resource)
    if not is_vehicle(fields) or team is None:
        return fields
    type_ = team["fields"].get("type") if team["fields"].get("formation") == "strike_team" else None
    return {"kind": kind_in_name(name_of(resource)), "type": type_, **fields}


def kind_and_type(wanted: str) -> tuple[str, str | None]:
    typed = re.search(r"\b(?:type\s*|t)(\d|[iv]+)\b", wanted, re.IGNORECASE)
    return (wanted.replace(typed[0], " ").strip(" ,"), typed[1]) if typed else (wanted, None)


def meets(fields: Values, wanted: str) -> bool:
    """`Engine`, or `Engine type 3`, which a type 1 or 2 meets too."""
    kind, type_ = kind_and_type(wanted)
    formation = FORMATIONS.get(fields.get("formation", ""))
    has, needs = type_number(fields.get("type")), type_number(type_)
    return same_kind(formation or fields.get("kind", ""), kind) and (
        needs is None or (has is not None and has <= needs)
    )
