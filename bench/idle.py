"""A sync that finds nothing new, beside express-pouchdb's `_changes` from its latest number.

Each side holds the same 5,000 check-ins. A phone sends all that the app does. One phone polls without a pause, and then
ten at once, each on a connection that stays open. The sides take turns, one to warm up and then nine, and the figure
is the median rate.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import median

from msgspec import json

from bench import made_up, servers
from bench.client import Client, Phone
from bench.figure import Figure, timed

RESOURCES, PHONES, POLLS, TURNS = 5000, 10, 500, 9

# It gives the changes that it found.
Poll = Callable[[], list[object]]


def measure() -> Iterator[Figure]:
    entries = made_up.check_ins(RESOURCES)
    with servers.muster(entries) as server, servers.pouchdb() as port:
        invite = server.invite("recorder")
        phones = [Phone(server.port, invite, f"Recorder {number}").catch_up() for number in range(PHONES)]
        ours: list[Poll] = [partial(_sync, phone.catch_up()) for phone in phones]
        path = _filled(Client(port), entries)
        theirs: list[Poll] = [partial(_changes, Client(port), path) for _ in range(PHONES)]
        servers.settle()
        for count, who in ((1, "one phone"), (PHONES, "10 phones at once")):
            turns = [(_rate(ours[:count]), _rate(theirs[:count])) for _ in range(TURNS + 1)]
            rate, peer = (median(side) for side in zip(*turns[1:], strict=True))
            yield Figure(
                f"An idle sync, as the app sends it, from {who}",
                f"{rate:,.0f} a second",
                f"express-pouchdb's idle `_changes`, {peer:,.0f} a second",
                f"{rate / peer:.2f} of its rate",
                "0.6",
                rate / peer >= 0.6,
            )


def _filled(client: Client, entries: list[made_up.Entry]) -> str:
    """Stores the entries, and returns the address of the changes after them."""
    client.ask("PUT", "/db/idle")
    client.ask("POST", "/db/idle/_bulk_docs", json.encode({"docs": [{"_id": each["id"], **each} for each in entries]}))
    latest = json.decode(client.ask("GET", "/db/idle"))["update_seq"]
    return f"/db/idle/_changes?since={latest}"


def _sync(phone: Phone) -> list[object]:
    return list(phone.sync(limit=500)["records"])


def _changes(client: Client, path: str) -> list[object]:
    return list(json.decode(client.ask("GET", path))["results"])


def _rate(polls: list[Poll]) -> float:
    def repeat(poll: Poll) -> None:
        for _ in range(POLLS // len(polls)):
            if poll():
                raise RuntimeError("A poll found a change.")

    with ThreadPoolExecutor(len(polls)) as pool:
        return POLLS / timed(lambda: list(pool.map(repeat, polls)))
