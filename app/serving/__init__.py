"""Puts the application on its ports."""

import ctypes
import gc
import os
import platform
import sys
from collections.abc import Callable
from dataclasses import dataclass
from ssl import SSLContext

# How long a request may take to arrive. Phones give up after 30 seconds.
STALL_SECONDS = float(os.environ.get("MUSTER_STALL_SECONDS", "60"))

# M_ARENA_MAX in malloc.h.
_MOST_HEAPS = -8

Hook = Callable[[], None]


@dataclass(frozen=True)
class Listener:
    host: str
    port: int
    # Asked at each connection, so that a renewed certificate needs no restart.
    tls: Callable[[], SSLContext] | None = None


def tune_interpreter() -> None:
    """Sets how threads take turns, and how memory is collected. Call it once everything is loaded."""
    # After each statement, a check-in waits this long behind a thread that is folding another phone's batch.
    sys.setswitchinterval(0.001)
    # Requests make many short-lived objects and few cycles, and what is loaded by now is never garbage.
    gc.freeze()
    gc.set_threshold(20_000)
    # glibc would keep a heap for each thread, and what one long page freed would be of no use to the next.
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_MOST_HEAPS, 1)
