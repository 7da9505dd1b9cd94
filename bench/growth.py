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
_WHOLE = ["resources", "board", "roll-call", "attention", "release-lists", "demobilize", "road", "tracking"]
_WHOLE += ["paperwork", "close", "action-plan/1", "action-plan/1/ics201"]
_numbers = count(10**6)


class _Incident:
    def __init__(self, server: Any) -> None:
        self.phone = client.Phone(server.port, server.invite("recorder")).catch_up()
        self.desk, self.overview = client.desk(server.port, server.setup_link), f"/incidents/{server.incident.id}/"
        self.cold = timed(self._first_page)
        self.seconds: dict[str, list[float]] = defaultdict(list)

    def turn(self) -> None:
        """The page follows a check-in, so it is never the same page twice."""
        (arrival,) = made_up.check_ins(1, next(_numbers))
        self.seconds["One check-in"].append(timed(lambda: self.phone.sync(arrival)))
        self.seconds["An idle sync"].append(timed(self.phone.sync))
        self.seconds["The desk's first page"].append(timed(lambda: self._first_page(arrival["data"]["name"])))

    def _first_page(self, showing: str = "Needs attention") -> None:
        if showing.encode() not in self.desk.ask("GET", self.overview):
            raise RuntimeError(f"The first page lacks “{showing}”.")


def measure() -> Iterator[Figure]:
    with servers.muster(made_up.stays(SMALL)) as one, servers.muster(made_up.stays(LARGE)) as other:
        small, large = _Incident(one), _Incident(other)
        servers.settle()
        for _ in range(TURNS):
            small.turn()
            large.turn()
    for work in small.seconds:
        less, more = median(small.seconds[work]), median(large.seconds[work])
        beside, ratio = f"At a tenth, {ms(less)}", more / less
        yield Figure(f"{work}, at 500,000 entries", ms(more), beside, f"{ratio:.2f} times", "1.5", ratio <= 1.5)
    work, ratio = "A worker's very first desk page, at 500,000 entries", large.cold / small.cold
    yield Figure(work, ms(large.cold), f"At a tenth, {ms(small.cold)}", f"{ratio:.1f} times", "1.5", ratio <= 1.5)
    yield from _memory()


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
    yield Figure(work, f"{megabytes:.0f} MB", "", times, "150 MB", megabytes < 150)
