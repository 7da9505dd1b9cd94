"""How the incident is laid out and timed: racks, minimums, operational periods, work limits and roll calls."""

from dataclasses import dataclass
from typing import Any

from app.rules.core import times
from app.rules.core.entry import Entry
from app.rules.core.record import Minimum, Operations, Rack, WorkLimits
from app.rules.core.search import plain
from app.rules.resources.staging import with_minimum

# A timer shorter than this would start the next roll call before anyone could answer the last.
SHORTEST_TIMER_MINUTES = 5


@dataclass(frozen=True)
class Period:
    number: int
    start: str
    end: str


def no_operations() -> Operations:
    """Returns the operations of an incident for which nothing has been set."""
    limits: WorkLimits = {"work_per_rest": 2, "most_days": 14}
    return {"racks": {}, "periods": [], "limits": limits, "roll_calls": [], "ended": {}, "timers": [], "closed": None}


def apply(operations: Operations, entry: Entry) -> None:
    """Changes `operations` in place by one entry. An entry of another kind changes nothing."""
    data: dict[str, Any] = {**entry.data, "at": entry.at, "by": entry.author.name}
    if entry.kind == "rack_set":
        _set_rack(operations["racks"], data)
    elif entry.kind == "minimum_set":
        new = Minimum(rack=data["rack"], kind=data["kind"], type=data.get("type", ""), least=data["least"])
        operations["minimums"] = with_minimum(operations.get("minimums", []), new)
    elif entry.kind == "periods_set":
        earlier = [anchor for anchor in operations["periods"] if anchor[0] < data["start"]]
        operations["periods"] = [*earlier, (data["start"], int(data["hours"]))]
    elif entry.kind == "limits_set":
        operations["limits"] = {"work_per_rest": data["work_per_rest"], "most_days": data["most_days"]}
    elif entry.kind in ("roll_call_started", "roll_call_timer"):
        call = {name: data.get(name) for name in ("at", "by", "rack", "rack_name", "minutes")}
        operations["roll_calls" if entry.kind == "roll_call_started" else "timers"].append(call)
    elif entry.kind == "roll_call_ended":
        operations["ended"][data["started"]] = entry.at
    elif entry.kind in ("incident_closed", "incident_reopened"):
        operations["closed"] = entry.at if entry.kind == "incident_closed" else None
    elif entry.kind == "clock_went_back":
        set_back = {"at": entry.at, "was": data["was"], "became": entry.received, "entries": data["entries"]}
        operations.setdefault("set_backs", []).append(set_back)
    elif entry.kind == "clock_went_forward":
        jump = {"became": data["became"], "was": entry.at, "era": data.get("set_backs", 0)}
        operations.setdefault("jumps_forward", []).append(jump)


def _set_rack(racks: dict[str, Rack], data: dict[str, Any]) -> None:
    before = racks.get(data["rack"])
    if before and not before["removed"] and data.get("if_new"):
        return
    rack: Rack = {
        "name": data["name"],
        "kind": data["kind"],
        "branch": data.get("branch"),
        "removed": data.get("removed"),
        # Those who checked in under an earlier name of the rack stay in it.
        "former_names": _names_so_far(before),
    }
    if data.get("removed"):
        rack["removed_at"] = data["at"]
    if before and plain(before["name"]) == plain(rack["name"]):
        if "named_at" in before:
            rack["named_at"] = before["named_at"]
    elif any(plain(rack["name"]) in map(plain, other["former_names"]) for other in racks.values()):
        rack["named_at"] = data["at"]
    racks[data["rack"]] = rack


def _names_so_far(rack: Rack | None) -> list[str]:
    """Lists every name that a rack has had. A new rack has had none."""
    if not rack:
        return []
    return list(dict.fromkeys([*rack.get("former_names", []), rack["name"]]))


def periods(operations: Operations, until: str) -> list[Period]:
    """Lists every period that has begun by then. A new setting cuts short the period that it falls in."""
    found: list[Period] = []
    settings = operations["periods"]
    for position, (start, hours) in enumerate(settings):
        is_last = position == len(settings) - 1
        next_setting = times.NEVER if is_last else settings[position + 1][0]
        while start < next_setting and start <= until:
            end = min(next_setting, times.later(start, hours=hours))
            found.append(Period(len(found) + 1, start, end))
            start = end
    return found


def period_numbered(operations: Operations, number: int) -> Period:
    """Returns the period of that number, past or to come. Until the periods are set, it has no times."""
    if not operations["periods"]:
        return Period(number, "", "")
    start, hours = operations["periods"][-1]
    return periods(operations, times.later(start, hours=hours * number))[number - 1]


def period_at(operations: Operations, now: str) -> int:
    """Returns the number of the period at that time. Before the first has begun, it is 1."""
    return max(1, len(periods(operations, now)))
