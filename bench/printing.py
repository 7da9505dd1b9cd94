"""300 phones poll an incident of 5,000 resources, first in quiet and then while its ICS 211 is printed."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from threading import Event

from bench import client, made_up, servers
from bench.figure import Figure, ms, p95, timed

PHONES, RESOURCES, QUIET_SECONDS, PRINTS = 300, 5000, 45, 3
# As the app does while it is open.
POLL_SECONDS = 10


def measure() -> Iterator[Figure]:
    with servers.muster(made_up.check_ins(RESOURCES)) as server:
        invite, desk = server.invite("recorder"), client.desk(server.port, server.setup_link)
        phones = [client.Phone(server.port, invite, f"Recorder {number}") for number in range(PHONES)]
        has = phones[0].catch_up().has
        for phone in phones:
            phone.has = dict(has)
            phone.sync()
        pages = f"/incidents/{server.incident.id}/"
        for page in ("", "resources", "board", "attention", "paperwork") * 4:
            desk.ask("GET", pages + page)
        prints: list[float] = []

        def print_lists() -> None:
            prints.extend(timed(lambda: _print(desk, pages + "ics211.pdf")) for _ in range(PRINTS))

        (quiet, failed), (busy, more_failed) = (
            _poll(phones, lambda: time.sleep(QUIET_SECONDS)),
            _poll(phones, print_lists),
        )
        megabytes, idle, errors = servers.worker_megabytes(server), phones[-1].bytes_read, failed + more_failed
    ratio, work = p95(busy) / p95(quiet), f"300 phones poll while a 5,000-line ICS 211 prints in {min(prints):.0f} s"
    ours, beside = f"95th percentile {ms(p95(busy))}, {errors} errors", f"In quiet, {ms(p95(quiet))}"
    yield Figure(work, ours, beside, f"{ratio:.1f} times", "3, and no errors", ratio <= 3 and not errors)
    yield Figure("A worker's peak memory through that", f"{megabytes:.0f} MB", "", "", "200 MB", megabytes < 200)
    yield Figure("An idle sync's answer, with its headers", f"{idle} bytes", "", "", "1 KB", idle < 1000)


def _print(desk: client.Client, address: str) -> None:
    if not desk.ask("GET", address).startswith(b"%PDF"):
        raise RuntimeError("The ICS 211 is no PDF.")


def _poll(phones: list[client.Phone], meanwhile: Callable[[], None]) -> tuple[list[float], int]:
    """The time of each sync, and how many failed."""
    done, seconds, errors = Event(), [], []

    def poll(number: int) -> None:
        pause = POLL_SECONDS * number / PHONES
        while not done.wait(pause):
            try:
                seconds.append(timed(phones[number].sync))
            except (RuntimeError, OSError) as error:
                errors.append(error)
            pause = POLL_SECONDS

    with ThreadPoolExecutor(PHONES) as pool:
        polling = pool.map(poll, range(PHONES))
        try:
            meanwhile()
        finally:
            done.set()
        list(polling)
    return seconds, len(errors)
