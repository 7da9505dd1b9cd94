"""The same work at 5,000 resources and at 50,000, with ten entries each. The two servers take turns."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import count
from statistics import median
from typing import Any

from app.store import clock
from bench import client, made_up, servers
from bench.figure import Figure, ms, timed

SMALL, LARGE, TURNS = 5000, 50_000, 60
_RESTARTS = 5
# Connections that are open together are shared between the workers.
_DESKS = 4
_WHOLE = ["resources", "board", "roll-call", "attention", "release-lists", "demobilize", "road", "tracking"]
_WHOLE += ["paperwork", "close", "action-plan/1", "action-plan/1/ics201"]
_START, _FIRST = "A restart, until the server answers", "A worker's very first desk page after a restart"
_TARGETS = {"One check-in": 1.5, "An idle sync": 1.5, "The overview": 1.5, "The list": 2, "The board": 2}
_TARGETS |= {_FIRST: 2, _START: 2}
_numbers = count(10**6)


class _Incident:
    def __init__(self, server: Any) -> None:
        self.server = server
        self.phone = client.Phone(server.port, server.invite("recorder")).catch_up()
        self.desk, self.overview = client.desk(server.port, server.setup_link), f"/incidents/{server.incident.id}/"
        self.seconds: dict[str, list[float]] = defaultdict(list)

    def restart(self) -> None:
        """Kills the server and starts it again. The first page that counts is the slowest of several new desks'."""
        self.server.kill()
        self.seconds[_START].append(timed(self.server.start))
        desks = [client.Client(self.server.port) for _ in range(_DESKS)]
        for desk in desks:
            desk.headers = self.desk.headers
            desk.ask("GET", "/healthz")
        firsts = [timed(partial(self._open, desk, "", "Needs attention")) for desk in desks]
        self.seconds[_FIRST].append(max(firsts))

    def turn(self) -> None:
        """Each page follows a check-in, so it is never the same page twice."""
        (arrival,) = made_up.check_ins(1, next(_numbers))
        name = arrival["data"]["name"]
        self.seconds["One check-in"].append(timed(lambda: self.phone.sync(arrival)))
        self.seconds["An idle sync"].append(timed(self.phone.sync))
        self.seconds["The overview"].append(timed(lambda: self._open(self.desk, "", name)))
        self.seconds["The list"].append(timed(lambda: self._open(self.desk, "resources", name)))
        self.seconds["The board"].append(timed(lambda: self._open(self.desk, "board", "Engine 0")))

    def _open(self, desk: client.Client, page: str, showing: str) -> None:
        if showing.encode() not in desk.ask("GET", self.overview + page):
            raise RuntimeError(f"The page /{page} lacks “{showing}”.")


def measure() -> Iterator[Figure]:
    with servers.muster(made_up.stays(SMALL)) as one, servers.muster(made_up.stays(LARGE)) as other:
        yield from _compared(one, other)
    yield from _memory()


def _compared(one: Any, other: Any) -> Iterator[Figure]:
    small, large = _Incident(one), _Incident(other)
    servers.await_counts(one)
    servers.await_counts(other)
    for _ in range(_RESTARTS):
        small.restart()
        large.restart()
    servers.settle()
    for _ in range(TURNS):
        small.turn()
        large.turn()
    for work, target in _TARGETS.items():
        less, more = median(small.seconds[work]), median(large.seconds[work])
        beside, ratio = f"At a tenth, {ms(less)}", more / less
        work = f"{work}, at 500,000 entries"
        yield Figure(work, ms(more), beside, f"{ratio:.2f} times", str(target), ratio <= target)


def _memory() -> Iterator[Figure]:
    """Through a phone's first load, a sign-in, and each page that covers the whole incident, with a roll call open."""
    with servers.muster(made_up.stays(SMALL)) as server:
        incident = _Incident(server)
        caller = client.Phone(server.port, server.invite("resources"))
        caller.sync(made_up.entry("roll_call_started", server.incident.id, clock.now(), {}), limit=0)
        opened = {page: partial(incident.desk.ask, "GET", incident.overview + page) for page in _WHOLE}
        seconds = {page: median(timed(opening) for _ in range(3)) for page, opening in opened.items()}
        megabytes = servers.worker_megabytes(server)
    work = f"A worker's peak memory at {SMALL:,} resources, through {len(_WHOLE)} pages that cover them all"
    slowest = max(seconds, key=seconds.__getitem__)
    times = f"The list takes {ms(seconds['resources'])}, and the slowest, `{slowest}`, {ms(seconds[slowest])}"
    yield Figure(work, f"{megabytes:.0f} MB", "", times, "200 MB", megabytes < 200)
