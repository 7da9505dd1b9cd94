"""Made-up resources, in engines of one vehicle and three people, and the entries of a stay."""

import random
from collections.abc import Iterator
from typing import Any
from uuid import uuid4

from app.rules.core import times
from app.store import clock

Entry = dict[str, Any]

ROLES = "recorder resources demob command time ground_support"
_FIRST = ("Ana", "Bo", "Di", "Eli", "Gus", "Ida", "Jo", "Kai", "Lee", "Mo", "Noor", "Pat", "Riley", "Sam", "Tess")
_LAST = ("Chen", "Marsh", "Nguyen", "Orr", "Ortiz", "Park", "Quill", "Ruiz", "Tate", "Vance", "Webb", "Young")


def entry(kind: str, subject: str, at: str, data: dict[str, Any]) -> Entry:
    return {"id": str(uuid4()), "kind": kind, "subject": subject, "at": at, "data": data}


def check_ins(count: int, first: int = 0, hours_ago: float = 0) -> list[Entry]:
    dice, start, engine = random.Random(first), times.later(clock.now(), hours=-hours_ago), ""
    made = []
    for number in range(first, first + count):
        data: dict[str, Any] = {"agency": f"District {number // 40}", "order_number": f"E-{number}"}
        if number % 4 == 0 or not engine:
            data |= {"name": f"Engine {number}", "kind": "Engine", "type": "3", "personnel": 3, "vehicle": True}
        else:
            data |= {"name": f"{dice.choice(_FIRST)} {dice.choice(_LAST)} {number}", "aboard": engine}
        data["contact"] = f"555-01{number % 100:02}"
        made.append(entry("checked_in", str(uuid4()), times.later(start, microseconds=number), data))
        engine = engine if "aboard" in data else made[-1]["subject"]
    return made


def stays(count: int) -> Iterator[Entry]:
    """Ten entries each. Half are still at work and half have gone home, and one in 25 needs a person."""
    for number, arrival in enumerate(check_ins(count, hours_ago=80)):
        steps: list[tuple[str, dict[str, Any]]] = [("shift_started", {}), ("shift_ended", {})] * 2
        if number // 4 % 2:
            inspection = {"failed": [1] if number % 200 < 16 else []}
            steps += [("release_approved", {}), ("checkout_opened", {"units": []}), ("inspected", inspection)]
            steps += [("released", {}), ("arrived_home", {})]
        else:
            steps += [*steps[:2], *(("activity_noted", {"activity": "Mopped up along the road."}),) * 2]
            steps += [("corrected", {"assignment": "Division A"})]
        yield arrival
        for hours, (kind, data) in zip((1, 11, 25, 35, 49, 59, 60, 61, 62), steps, strict=True):
            yield entry(kind, arrival["subject"], times.later(arrival["at"], hours=hours), data)
