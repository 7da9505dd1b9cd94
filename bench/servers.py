"""Muster as `muster serve` runs it, and express-pouchdb, each on a folder of its own."""

import os
import signal
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from subprocess import PIPE, Popen
from tempfile import TemporaryDirectory
from typing import Any

import psutil

from bench import made_up
from bench.client import Phone
from tests.support.running import Server, eventually, free_port

PEERS = Path(__file__).with_name("peers")


@contextmanager
def muster(entries: Iterable[made_up.Entry] = ()) -> Iterator[Any]:
    """With one incident, to which a phone has sent the entries."""
    with TemporaryDirectory() as folder:
        server = Server(Path(folder))
        try:
            server.incident = server.start().start_incident()
            phone, waiting = Phone(server.port, server.invite(made_up.ROLES)), iter(entries)
            while batch := list(islice(waiting, 1000)):
                phone.sync(*batch, limit=0)
            yield server
        finally:
            server.kill()


@contextmanager
def pouchdb() -> Iterator[int]:
    """Gives its port."""
    port = free_port()
    command = ["node", "--no-warnings", str(PEERS / "server.cjs"), str(port)]
    with TemporaryDirectory() as folder, Popen(command, cwd=folder, stdout=PIPE, start_new_session=True) as process:
        try:
            if not (process.stdout and process.stdout.readline()):
                raise RuntimeError("express-pouchdb did not start.")
            yield port
        finally:
            os.killpg(process.pid, signal.SIGKILL)


def worker_megabytes(server: Any) -> float:
    """The most that either worker has had resident at any time. Linux only."""
    pid = server.process.pid
    workers = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    lines = (line for each in workers for line in Path(f"/proc/{each}/status").read_text().splitlines())
    return max(int(line.split()[1]) for line in lines if line.startswith("VmHWM")) * 1024 / 10**6


def await_counts(server: Any) -> None:
    """Waits until the server, left alone after a flood of entries, has counted its incident and saved the counts."""
    eventually((server.data / "counts" / server.incident.id).exists, seconds=600)


def await_quiet(server: Any) -> None:
    """Waits until the server has done the counting that follows a flood of entries, which would slow its peer."""
    workers = psutil.Process(server.process.pid).children()

    def busy_seconds() -> float:
        return float(sum(each.cpu_times().user for each in workers))

    before = -1.0
    while (so_far := busy_seconds()) - before > 0.2:
        before = so_far
        time.sleep(2.5)


def settle() -> None:
    """So that what one side left unwritten, or does in the background, does not slow the other."""
    time.sleep(2)
    os.sync()
