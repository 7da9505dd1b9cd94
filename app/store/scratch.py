"""Folders for files that are not finished yet."""

import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

_PREFIX = ".muster-draft-"
_ABANDONED_SECONDS = 3600
# A drive may keep a clock of its own, so a folder's age alone does not show that it is abandoned.
_in_use: set[str] = set()


@contextmanager
def folder(inside: Path) -> Iterator[Path]:
    """Makes a private folder that is gone after the block. It also clears those that a killed process left."""
    for left in inside.glob(f"{_PREFIX}*"):
        with suppress(OSError):
            last_touched = max(path.stat().st_mtime for path in [left, *left.iterdir()])
            if left.name not in _in_use and last_touched < time.time() - _ABANDONED_SECONDS:
                shutil.rmtree(left)
    with TemporaryDirectory(prefix=_PREFIX, dir=inside, ignore_cleanup_errors=True) as made:
        draft = Path(made)
        _in_use.add(draft.name)
        try:
            yield draft
        finally:
            _in_use.discard(draft.name)
