"""What one resource's long history costs: to add to it, to other phones, to the overview and to the export.

A history is Ins, Outs and shifts, with 2% corrections of the head count and 1% void entries. The two sides of each
figure take turns on one server.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import count
from random import Random
from statistics import median
from typing import Any

from app import exports
from app.paper.kit.preparer import Preparer
from app.rules.core import times
from app.store import clock, incidents
from bench import client, made_up, servers
from bench.figure import Figure, ms, timed

TURNS, BATCH = 30, 1000
_numbers = count(10**6)


def measure() -> Iterator[Figure]:
    with servers.muster() as server:
        yield _one_more(server)
        yield from _beside_a_flood(server)
        desk = client.desk(server.port, server.setup_link)
        yield _overview(server, desk)
        yield _export(server)
        yield _poll(server)


def _new_incident(server: Any) -> tuple[str, client.Phone]:
    with server.store():
        incident = incidents.start(f"Incident {next(_numbers)}", "UTC")
    return incident.id, client.Phone(server.port, server.invite(made_up.ROLES))


def _send(phone: client.Phone, entries: list[made_up.Entry]) -> None:
    for start in range(0, len(entries), BATCH):
        phone.sync(*entries[start : start + BATCH], limit=0)


def _compared(work: str, beside: str, long: Callable[[], object], short: Callable[[], object], most: float) -> Figure:
    servers.settle()
    turns = [(timed(long), timed(short)) for _ in range(TURNS)]
    more, less = (median(side) for side in zip(*turns, strict=True))
    ratio = more / less
    return Figure(work, ms(more), f"{beside}, {ms(less)}", f"{ratio:.1f} times", f"At most {most:g}", ratio <= most)


def _history(length: int) -> list[made_up.Entry]:
    dice, made = Random(length), made_up.check_ins(1, 4 * next(_numbers), hours_ago=30 * 24)
    subject, start = made[0]["subject"], made[0]["at"]
    for number in range(1, length):
        kind = ("went_off_site", "back_on_site", "shift_started", "shift_ended")[number % 4]
        data: dict[str, Any] = {}
        if number % 50 == 0:
            kind, data = "corrected", {"personnel": number % 7 + 1}
        elif number % 100 == 25:
            kind, data = "struck", {"entry": dice.choice(made[1:])["id"]}
        made.append(made_up.entry(kind, subject, times.later(start, minutes=5 * number), data))
    return made


def _add(phone: client.Phone, subject: str) -> None:
    phone.sync(made_up.entry("seen", subject, clock.now(), {}), limit=0)


def _one_more(server: Any) -> Figure:
    _, phone = _new_incident(server)
    long, short = _history(1000), _history(100)
    _send(phone, [*long, *short])
    add_to_long, add_to_short = (partial(_add, phone, history[0]["subject"]) for history in (long, short))
    return _compared("One more entry, with 1,000 on the resource", "With 100", add_to_long, add_to_short, 5)


def _floods(phone: client.Phone) -> Iterator[tuple[str, list[made_up.Entry]]]:
    """Yields each of the costliest batches that are known, once what it is about has been sent."""
    history = _history(BATCH)
    _send(phone, history)
    subject = history[0]["subject"]
    yield "voids", [made_up.entry("struck", subject, clock.now(), {"entry": each["id"]}) for each in history[::-1]]
    history = _history(BATCH)
    _send(phone, history)
    corrections = [{"personnel": number % 9 + 1} for number in range(BATCH)]
    dated_back = zip(history, corrections, strict=True)
    yield "dated-back corrections", [made_up.entry("corrected", x["subject"], x["at"], data) for x, data in dated_back]
    histories = [_history(100) for _ in range(200)]
    _send(phone, [entry for history in histories for entry in history])
    voided = [entry for history in histories for entry in history[-5:]]
    yield (
        "voids among 200 resources",
        [made_up.entry("struck", each["subject"], clock.now(), {"entry": each["id"]}) for each in voided],
    )


def _beside_a_flood(server: Any) -> Iterator[Figure]:
    """The slowest check-in at another incident during each batch. Several phones take turns, to reach each worker."""
    _, careless = _new_incident(server)
    _new_incident(server)
    gates = [client.Phone(server.port, server.invite("recorder")) for _ in range(4)]

    def check_in() -> float:
        number = next(_numbers)
        return timed(lambda: gates[number % len(gates)].sync(*made_up.check_ins(1, number), limit=0))

    for name, batch in _floods(careless):
        servers.await_quiet(server)
        quiet = median(check_in() for _ in range(TURNS))
        with ThreadPoolExecutor(1) as pool:
            sending = pool.submit(_send, careless, batch)
            slowest = check_in()
            while not sending.done():
                slowest = max(slowest, check_in())
            sending.result()
        work, ratio = f"The slowest check-in while another phone sends 1,000 {name}", slowest / quiet
        yield Figure(work, ms(slowest), f"In quiet, {ms(quiet)}", f"{ratio:.1f} times", "At most 20", ratio <= 20)


def _overview(server: Any, desk: client.Client) -> Figure:
    def with_shifts(shifts: int) -> Callable[[], object]:
        incident, phone = _new_incident(server)
        (arrival,) = made_up.check_ins(1, hours_ago=5 * shifts)
        entries = [arrival]
        for hour in range(2 * shifts):
            kind = "shift_ended" if hour % 2 else "shift_started"
            entries.append(made_up.entry(kind, arrival["subject"], times.later(arrival["at"], hours=2 * hour + 1), {}))
        _send(phone, entries)

        def add_and_look() -> None:
            _add(phone, arrival["subject"])
            desk.ask("GET", f"/incidents/{incident}/")

        return add_and_look

    return _compared(
        "An entry and the overview, with 300 shifts on it", "With 30", with_shifts(300), with_shifts(30), 5
    )


def _export(server: Any) -> Figure:
    def with_calls(calls: int) -> Callable[[], object]:
        incident, phone = _new_incident(server)
        arrivals = made_up.check_ins(20, hours_ago=calls + 2)
        entries = list(arrivals)
        for hour in range(1, calls + 1):
            started = times.later(arrivals[0]["at"], hours=hour)
            entries.append(made_up.entry("roll_call_started", incident, started, {}))
            answered = times.later(started, minutes=1)
            entries += [made_up.entry("accounted_for", each["subject"], answered, {}) for each in arrivals]
        _send(phone, entries)

        return partial(export, incident)

    def export(incident_id: str) -> None:
        (incident,) = (each for each in incidents.newest_first() if each.id == incident_id)
        exports.FILES["roll-calls"][".csv"](exports.Source(incident, Preparer("", "", clock.now())))

    many, few = with_calls(200), with_calls(20)
    with server.store():
        return _compared("Exporting 200 roll calls of 20 resources", "20 roll calls", many, few, 12)


def _poll(server: Any) -> Figure:
    def with_changes(changes: int) -> Callable[[], object]:
        incident, phone = _new_incident(server)
        stamps = [times.later(clock.now(), hours=hour - changes) for hour in range(changes)]
        _send(phone, [made_up.entry("roll_call_timer", incident, at, {"minutes": 5}) for at in stamps])
        return phone.catch_up().sync

    return _compared("An idle sync after 200 changes of timer", "After 20", with_changes(200), with_changes(20), 2)
