"""The overview just after a roll call starts or ends, or a rack changes, beside the overview just before."""

import time
from collections import defaultdict
from collections.abc import Iterator
from statistics import median
from typing import Any
from uuid import uuid4

from app.rules.core import times
from app.rules.resources.operations import SHORTEST_TIMER_MINUTES
from app.store import clock
from bench import client, made_up, servers
from bench.figure import Figure, ms

RESOURCES, TURNS, TARGET = 5000, 9, 5
# Half of the made-up resources have this as their assignment.
_DIVISION = {"rack": str(uuid4()), "name": "Division A", "kind": "division"}
_TIMER_DUE_SECONDS = 0.5


class _Incident:
    def __init__(self, server: Any) -> None:
        self.id = server.incident.id
        self.caller = client.Phone(server.port, server.invite("resources command"))
        self.desk = client.desk(server.port, server.setup_link)
        # For each piece of work, its seconds and those of the overview before it.
        self.seconds: dict[str, list[tuple[float, float]]] = defaultdict(list)

    def send(self, kind: str, at: str = "", /, **data: object) -> None:
        self.caller.sync(made_up.entry(kind, self.id, at or clock.now(), data), limit=0)

    def open(self, page: str = "", calling: bool = False) -> float:
        """Returns the seconds that a page takes. It must say that people are unaccounted for only during a call."""
        began = time.perf_counter()
        shown = self.desk.ask("GET", f"/incidents/{self.id}/{page}")
        seconds = time.perf_counter() - began
        if (b"people unaccounted for" in shown) != calling:
            raise RuntimeError(f"The page /{page} is wrong about the roll call.")
        return seconds

    def usual(self) -> float:
        """Returns the seconds that the overview takes with no roll call open."""
        return median(self.open() for _ in range(3))

    def call(self, whom: str, **scope: str) -> None:
        before, started = self.usual(), clock.now()
        self.send("roll_call_started", started, **scope)
        during = self.open(calling=True)
        self.seconds[f"The overview just after a roll call of {whom} starts"].append((during, before))
        self.seconds[f"Then the page of that call of {whom}"].append((self.open("roll-call", calling=True), before))
        self.send("roll_call_ended", started=started)
        self.seconds["The overview just after a roll call ends"].append((self.open(), during))

    def call_by_timer(self) -> None:
        """Sets a timer so long ago that its first call is about to start."""
        before = self.usual()
        started = times.later(clock.now(), seconds=_TIMER_DUE_SECONDS)
        set_at = times.later(started, minutes=-SHORTEST_TIMER_MINUTES)
        self.send("roll_call_timer", set_at, minutes=SHORTEST_TIMER_MINUTES)
        time.sleep(_TIMER_DUE_SECONDS)
        self.seconds["The overview just after a timer starts a roll call"].append((self.open(calling=True), before))
        self.send("roll_call_timer")
        self.send("roll_call_ended", started=started)

    def set_rack(self, what: str, rack: dict[str, str]) -> None:
        before = self.usual()
        self.send("rack_set", **rack)
        self.seconds[f"The overview just after {what}"].append((self.open(), before))


def measure() -> Iterator[Figure]:
    with servers.muster(made_up.stays(RESOURCES)) as server:
        incident = _Incident(server)
        servers.await_counts(server)
        servers.settle()
        incident.set_rack("a new rack takes in half of the resources by its name", _DIVISION)
        servers.settle()
        incident.call_by_timer()
        for turn in range(TURNS):
            incident.call("everyone")
            incident.call("a rack", rack=_DIVISION["rack"])
            incident.set_rack("a rack is added", {"rack": str(uuid4()), "name": f"Staging {turn}", "kind": "staging"})
            incident.set_rack("a full rack is renamed", _DIVISION | {"name": f"Division A{turn}"})
    for work, pairs in incident.seconds.items():
        after, before = median(pair[0] for pair in pairs), median(pair[1] for pair in pairs)
        beside, ratio = f"The overview before, {ms(before)}", after / before
        work = f"{work}, at {RESOURCES:,} resources"
        yield Figure(work, ms(after), beside, f"{ratio:.1f} times", str(TARGET), ratio <= TARGET)
