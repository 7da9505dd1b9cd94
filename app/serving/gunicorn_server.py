"""gunicorn, set up for phones that walk out of coverage in the middle of a request."""

import socket
import time
from collections.abc import Callable
from contextlib import suppress
from ssl import SSLContext
from typing import Any, ClassVar
from wsgiref.types import WSGIApplication

from gunicorn.app.base import BaseApplication
from gunicorn.config import Config
from gunicorn.workers.gthread import ThreadWorker

from app.serving import STALL_SECONDS, Hook, Listener

_SETTINGS = {
    # Two processes, so that a long PDF in one does not hold up every phone.
    "workers": 2,
    # Threads are made as needed. There are enough for many to be stalled at once.
    "threads": 400,
    "graceful_timeout": 5,
    # A phone that does not trust the certificate yet would log a warning at every try.
    "loglevel": "error",
    "control_socket_disable": True,
    # A list's bulk action names up to a page of resources in its address.
    "limit_request_line": 8190,
    # Whether to believe a proxy is the application's setting.
    "forwarded_allow_ips": "",
    "sendfile": False,
}


class Worker(ThreadWorker):  # type: ignore[misc]
    """The stock worker has TLS on every port or on none, and waits for the rest of a request forever."""

    tls_by_port: ClassVar[dict[int, Config]] = {}

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._began: dict[Any, float] = {}

    def accept(self, listener: Any) -> None:
        """The worker with fewer connections gets there first. Left alone, one takes nearly all and a core idles."""
        time.sleep(min(self.nr_conns, 10) * 0.0003)
        super().accept(listener)

    def handle(self, conn: Any) -> Any:
        conn.cfg = self.tls_by_port.get(conn.server[1], conn.cfg)
        self._began[conn] = time.monotonic()
        try:
            if not (kept := super().handle(conn)):
                _close_in_this_thread(conn)
            return kept
        finally:
            self._began.pop(conn, None)

    def notify(self) -> None:
        """The main loop calls this at least once a second."""
        super().notify()
        for conn, began in list(self._began.items()):
            if time.monotonic() - began > STALL_SECONDS:
                # Only the reading half: a long PDF still goes out.
                with suppress(OSError):
                    socket.socket.shutdown(conn.sock, socket.SHUT_RD)


def _close_in_this_thread(conn: Any) -> None:
    """A graceful close waits seconds for a silent phone. The stock worker does it in the loop that accepts everyone."""
    with suppress(OSError):
        conn.close(graceful=True)
    conn.close = lambda **_how: None


def run(application: WSGIApplication, listeners: list[Listener], ready: Hook, in_each_process: Hook) -> None:
    Worker.tls_by_port = {listener.port: _with_tls(listener.tls) for listener in listeners if listener.tls}
    bind = [f"{listener.host}:{listener.port}" for listener in listeners]
    hooks = {"when_ready": lambda _server: ready(), "post_worker_init": lambda _worker: in_each_process()}

    class Server(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            _configured(self.cfg, {"bind": bind, "worker_class": Worker, **hooks})

        def load(self) -> WSGIApplication:
            return application

    Server().run()


def _with_tls(tls: Callable[[], SSLContext]) -> Config:
    # Naming a file is what turns TLS on; the hook supplies the context.
    return _configured(Config(), {"certfile": "in the context", "ssl_context": lambda _config, _default: tls()})


def _configured(config: Config, more: dict[str, Any]) -> Config:
    for name, value in (_SETTINGS | more).items():
        config.set(name, value)
    return config
