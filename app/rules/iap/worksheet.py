"""Works out what an ICS 215 has and needs."""

from collections import Counter

from app.rules.core.search import plain
from app.rules.iap.assigning import Assignments
from app.rules.iap.known import Known, Values
from app.rules.iap.on_hand import on_hand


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
        wanted = {kind: count for (rack_name, kind), count in required.items() if rack_name == rack["name"]}
        for kind, count in on_hand(assigned, assigned.cards.get(rack_id, []), wanted).items():
            have[rack["name"], kind] += count
    return have
