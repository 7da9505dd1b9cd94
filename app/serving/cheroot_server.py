"""The server for where gunicorn does not run, as on Windows."""

import socket
import ssl
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any
from wsgiref.types import WSGIApplication

from cheroot import wsgi
from cheroot.makefile import MakeFile
from cheroot.server import HTTPConnection
from cheroot.ssl import Adapter

from app.serving import STALL_SECONDS, Hook, Listener

# cheroot makes them all at the start, and each stalled connection keeps one until it times out.
_THREADS = 200


class _LateHandshake(Adapter):  # type: ignore[misc]
    """cheroot's own adapter shakes hands in the one thread that accepts, so a stalled phone stops everyone."""

    def __init__(self, tls: Callable[[], ssl.SSLContext]) -> None:
        self._tls = tls

    def bind(self, sock: socket.socket) -> socket.socket:
        return sock

    def wrap(self, sock: socket.socket) -> tuple[ssl.SSLSocket, dict[str, str]]:
        return self._tls().wrap_socket(sock, server_side=True, do_handshake_on_connect=False), self.get_environ()

    def get_environ(self) -> dict[str, str]:
        return {"wsgi.url_scheme": "https"}

    def makefile(self, sock: socket.socket, mode: str = "r", bufsize: int = -1) -> Any:
        return MakeFile(sock, mode, bufsize)


class _Connection(HTTPConnection):  # type: ignore[misc]
    def communicate(self) -> bool:
        try:
            if isinstance(self.socket, ssl.SSLSocket) and not self.socket.version():
                self.socket.do_handshake()
        except OSError:
            # A phone that does not trust the certificate yet, or that has gone.
            return False
        return bool(super().communicate())


def run(application: WSGIApplication, listeners: list[Listener], ready: Hook, in_each_process: Hook) -> None:
    in_each_process()
    servers = [_prepared(application, listener) for listener in listeners]
    threads = [threading.Thread(target=server.serve, daemon=True) for server in servers]
    for thread in threads:
        thread.start()
    ready()
    with suppress(KeyboardInterrupt):
        while all(thread.is_alive() for thread in threads):
            threads[0].join(0.5)
    for server in servers:
        server.stop()


def _prepared(application: WSGIApplication, listener: Listener) -> wsgi.Server:
    options: dict[str, Any] = {"numthreads": _THREADS, "request_queue_size": 512, "timeout": STALL_SECONDS}
    server = wsgi.Server((listener.host, listener.port), application, shutdown_timeout=2, **options)
    server.ConnectionClass = _Connection
    server.max_request_header_size = 64_000
    if listener.tls:
        server.ssl_adapter = _LateHandshake(listener.tls)
    server.prepare()
    return server
