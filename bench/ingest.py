"""10 phones send 10,000 check-ins in batches of 200. The two sides take turns.

Cold is the first round on servers that have just started, and the median of three starts. Warm is the median of the
two rounds that follow each of those.
"""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from statistics import median
from typing import Any

from msgspec import json

from app.store import incidents
from bench import made_up, servers
from bench.client import Client, Phone, check_recorded
from bench.figure import Figure, timed

PHONES, BATCH, CHECK_INS, STARTS, ROUNDS = 10, 200, 10_000, 3, 3


def measure() -> Iterator[Figure]:
    starts = [_rounds() for _ in range(STARTS)]
    yield _figure("on a server just started", [rounds[0] for rounds in starts])
    yield _figure("warm", [each for rounds in starts for each in rounds[1:]])


def _rounds() -> list[tuple[float, float]]:
    """Starts both servers, and returns the seconds that each round took on each."""
    found = []
    with servers.muster() as server, servers.pouchdb() as port:
        # Beforehand, since a new incident sets off a backup.
        invites = [_invite(server, number) for number in range(ROUNDS)]
        for number, invite in enumerate(invites):
            batches = [made_up.check_ins(BATCH, first) for first in range(0, CHECK_INS, BATCH)]
            ours = _muster([Phone(server.port, invite) for _ in range(PHONES)], batches)
            servers.await_quiet(server)
            found.append((ours, _pouchdb(port, f"/db/round{number}", batches)))
    return found


def _figure(when: str, rounds: list[tuple[float, float]]) -> Figure:
    rate, peer = (CHECK_INS / median(seconds) for seconds in zip(*rounds, strict=True))
    work, beside = f"10 phones send 10,000 check-ins, {when}", f"express-pouchdb, {peer:,.0f} a second"
    return Figure(work, f"{rate:,.0f} a second", beside, f"{rate / peer:.2f} of its rate", "0.6", rate / peer >= 0.6)


def _invite(server: Any, number: int) -> str:
    with server.store():
        incidents.start(f"Round {number}", "UTC")
    return str(server.invite("recorder"))


def _muster(phones: list[Phone], batches: list[list[made_up.Entry]]) -> float:
    bodies = [json.encode({"entries": batch, "limit": 0}) for batch in batches]
    seconds, answers = _send(phones, "/api/v1/sync", bodies)
    for answer in answers:
        check_recorded(json.decode(answer), BATCH)
    return seconds


def _pouchdb(port: int, database: str, batches: list[list[made_up.Entry]]) -> float:
    Client(port).ask("PUT", database)
    bodies = [json.encode({"docs": [{"_id": entry["id"], **entry} for entry in batch]}) for batch in batches]
    seconds, answers = _send([Client(port) for _ in range(PHONES)], f"{database}/_bulk_docs", bodies)
    if sum(each["ok"] for answer in answers for each in json.decode(answer)) != CHECK_INS:
        raise RuntimeError("express-pouchdb did not store every document.")
    return seconds


def _send(clients: Sequence[Client], path: str, bodies: list[bytes]) -> tuple[float, list[bytes]]:
    answers: list[bytes] = []

    def send(number: int) -> None:
        answers.extend([clients[number].ask("POST", path, body) for body in bodies[number::PHONES]])

    servers.settle()
    with ThreadPoolExecutor(PHONES) as pool:
        return timed(lambda: list(pool.map(send, range(PHONES)))), answers
