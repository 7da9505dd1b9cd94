"""A folder of regular backups: their names, and which of them to keep."""

import re
from datetime import datetime, timedelta
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from app.access.keys import secret
from app.rules.core import times
from app.store import clock, disk

_NEWEST = 6
# Within each age, the first backup of every such span stays. Beyond the last, none does.
_SPANS = (
    (timedelta(days=1), timedelta(hours=1)),
    (timedelta(days=14), timedelta(days=1)),
    (timedelta(weeks=8), timedelta(weeks=1)),
)
_FEWEST = 2


class Kept(NamedTuple):
    taken: str
    path: Path


def name_for(at: str) -> str:
    return f"{_prefix()}{at[:23].replace(':', '')}Z.backup"


def name_if_damaged() -> str:
    """Names the one copy of damaged data that a folder keeps, which is not among its backups."""
    return f"{_prefix()}latest.damaged"


def listed(folder: Path, now: str = "") -> list[Kept]:
    """Lists this server's, newest first. Those dated ahead of the clock come last: it has been set back since."""
    now = now or clock.now()
    pattern = re.compile(rf"{_prefix()}(\d{{4}}-\d\d-\d\dT\d\d)(\d\d)(\d\d\.\d{{3}})Z\.backup")
    found = ((pattern.fullmatch(path.name), path) for path in folder.glob("muster-*"))
    kept = [Kept(":".join(match.groups()) + "000Z", path) for match, path in found if match]
    return sorted(kept, key=lambda each: (each.taken <= now, each.taken), reverse=True)


def thin(folder: Path, now: str) -> None:
    kept = listed(folder, now)
    # It may be the clock that is wrong now, so the newest of these stay too.
    ahead = [each for each in kept if each.taken > now]
    firsts = {_span(times.instant(each.taken), times.instant(now)): each for each in kept}
    wanted = {*kept[:_NEWEST], *ahead[:_NEWEST], *(each for span, each in firsts.items() if span)}
    for each in set(kept) - wanted:
        each.path.unlink(missing_ok=True)


def make_room(folder: Path, wanted: int) -> None:
    """Gives up the oldest, but never the last two."""
    for each in reversed(listed(folder)[_FEWEST:]):
        if disk.free_bytes(folder) < wanted:
            each.path.unlink(missing_ok=True)


def _prefix() -> str:
    """Names the server, so that a spare laptop given the same drive never thins out the dead one's backups."""
    return f"muster-{sha256(secret('tag_key').encode()).hexdigest()[:6]}-"


def _span(taken: datetime, now: datetime) -> tuple[timedelta, int] | None:
    return next(((span, (taken - times.EARLIEST) // span) for age, span in _SPANS if now - taken < age), None)
