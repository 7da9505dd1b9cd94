"""The long records that this process has read lately. Each spares a fold when the next patch to it is made."""

from collections import OrderedDict
from threading import Lock

from flask import current_app

# Both in characters. A shorter record is never sent as a patch.
_SHORTEST = 4000
_MOST_IN_ALL = 6_000_000


class _Recent:
    def __init__(self) -> None:
        self.lock = Lock()
        # By log and number, oldest first.
        self.bodies: OrderedDict[tuple[str, int], str] = OrderedDict()
        self.size = 0


def find(log: str, seq: int) -> str | None:
    """Returns the JSON of the record that the entry of that number made, if it is still kept."""
    return _recent().bodies.get((log, seq))


def keep(log: str, seq: int, body: str) -> None:
    if len(body) < _SHORTEST:
        return
    recent = _recent()
    with recent.lock:
        recent.size += len(body) - len(recent.bodies.pop((log, seq), ""))
        recent.bodies[log, seq] = body
        while recent.size > _MOST_IN_ALL:
            _, oldest = recent.bodies.popitem(last=False)
            recent.size -= len(oldest)


def _recent() -> _Recent:
    recent: _Recent = current_app.extensions.setdefault("recent_records", _Recent())
    return recent
