"""A copy of an incident's overview cache in the data folder, so that a restart need not count every resource again.

It may be deleted at any time. A copy that is damaged, or was made by other code or for another database, is ignored.
One that is merely old is as a cache that has fallen behind: its epoch and cursor say what to count again.
"""

import hmac
import os
import pickle
from contextlib import suppress
from pathlib import Path

from flask import current_app

from app.store import disk
from app.store.overview_cache import OverviewCache
from app.store.upkeep import rules_version

_CODE = rules_version.CURRENT + rules_version.digest_of(Path(__file__).parent)
_SEAL_BYTES = 32


def save(cache: OverviewCache) -> None:
    """Writes the copy, unless the disk is low on space or refuses it. A power cut may leave it damaged."""
    with cache.lock:
        cache.unsaved = 0
        content = pickle.dumps({name: value for name, value in vars(cache).items() if name != "lock"})
    file = _folder() / cache.incident
    draft = file.with_suffix(f".{os.getpid()}")
    with suppress(OSError):
        file.parent.mkdir(mode=0o700, exist_ok=True)
        if disk.free_bytes(file.parent) > disk.LOW_BYTES:
            draft.write_bytes(_seal(cache.incident, content) + content)
            draft.replace(file)


def load(cache: OverviewCache) -> None:
    """Fills the cache from its copy, if there is one that can be trusted."""
    try:
        stored = (_folder() / cache.incident).read_bytes()
    except OSError:
        return
    seal, content = stored[:_SEAL_BYTES], stored[_SEAL_BYTES:]
    # Unpickling can run code, so only what this server sealed with its own secret gets that far.
    if hmac.compare_digest(seal, _seal(cache.incident, content)):
        with cache.lock:
            vars(cache).update(pickle.loads(content))


def keep_only(incidents: list[str]) -> None:
    """Deletes the copies of all other incidents, and any that was left half written."""
    with suppress(OSError):
        for file in _folder().iterdir():
            if file.name not in incidents:
                file.unlink()


def _folder() -> Path:
    return Path(current_app.instance_path, "counts")


def _seal(incident: str, content: bytes) -> bytes:
    key = f"overview {incident} {_CODE} {current_app.secret_key!r}"
    return hmac.digest(key.encode(), content, "sha256")
