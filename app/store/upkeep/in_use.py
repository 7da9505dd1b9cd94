"""Keeps a restore from replacing the database under a process that has it open.

Each such process holds one numbered lock, and a restore needs them all. The system frees the locks of a process
that dies, however it dies. Servers that share a PostgreSQL database are known by their connections to it.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout
from flask import Flask

from app.rules.core.errors import RefusedError
from app.store.database import reading
from app.store.location import uses_sqlite

_GATE_SECONDS = 10
_RECONNECT_SECONDS = 1


def lock(folder: Path, name: str, seconds: float = 0) -> BaseFileLock:
    """Returns the folder's lock of that name. Entering it raises Timeout if another holds it for that long."""
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    (folder / "locks").mkdir(mode=0o700, exist_ok=True)
    return FileLock(folder / "locks" / f"{name}.lock", timeout=seconds, thread_local=False)


@contextmanager
def shared(folder: Path) -> Iterator[None]:
    """Marks the data folder as in use for the block, which keeps a restore out."""
    with ExitStack() as held:
        with _gate(folder):
            slot = 0
            while not _take(held, lock(folder, f"user-{slot}")):
                slot += 1
        yield


def mark_in_use(app: Flask) -> None:
    """Marks the data as in use for the life of a serving process, since a worker can outlive a killed master."""
    held = ExitStack()
    app.extensions["claim"] = held
    held.enter_context(shared(Path(app.instance_path)))
    if not uses_sqlite():
        threading.Thread(target=_stay_connected, args=[app], name="claim", daemon=True).start()


def _stay_connected(app: Flask) -> None:
    """Keeps a connection to PostgreSQL open.

    An idle server would otherwise have none, at first or once PostgreSQL has restarted.
    """
    while True:
        # Nothing may end this thread, and requests report an outage.
        with suppress(Exception), app.app_context(), reading():
            pass
        time.sleep(_RECONNECT_SECONDS)


@contextmanager
def exclusive(folder: Path) -> Iterator[None]:
    """Keeps every other process out of the data folder for the block, or refuses if one is using it."""
    with _gate(folder), ExitStack() as held:
        slots = [file.stem for file in folder.glob("locks/user-*.lock")]
        if not all(_take(held, lock(folder, slot)) for slot in slots):
            raise RefusedError(
                f"A Muster server or command is running on {folder}, and would go on writing to the database that "
                "a restore replaces. Stop it, then restore. Phones keep their entries meanwhile."
            )
        yield


@contextmanager
def _gate(folder: Path) -> Iterator[None]:
    """Holds the lock that a process needs to take a slot, and that a restore keeps throughout."""
    with ExitStack() as held:
        if not _take(held, lock(folder, "gate", _GATE_SECONDS)):
            raise RefusedError(f"A backup is being restored into {folder}. Try again when that has finished.")
        yield


def _take(held: ExitStack, wanted: BaseFileLock) -> bool:
    """Takes a lock until `held` closes. Returns False if another has it."""
    try:
        held.enter_context(wanted)
    except Timeout:
        return False
    return True
