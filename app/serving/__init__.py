"""Puts the application on its ports."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from ssl import SSLContext

# How long a request may take to arrive. Phones give up after 30 seconds.
STALL_SECONDS = float(os.environ.get("MUSTER_STALL_SECONDS", "60"))

Hook = Callable[[], None]


@dataclass(frozen=True)
class Listener:
    host: str
    port: int
    # Asked at each connection, so that a renewed certificate needs no restart.
    tls: Callable[[], SSLContext] | None = None
