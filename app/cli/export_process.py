"""Answers one request for a long export. `desk/common/long_exports.py` starts it and reads it."""

import json
import pickle
import sys
import time
from io import BytesIO
from pathlib import Path
from typing import Any

from app.paper.kit import progress
from app.server import create_app

_TELL_SECONDS = 0.25
_PASSED_ON = ("Content-Type", "Content-Disposition", "Content-Length", "Location")
_told = 0.0


def main() -> None:
    _tell("Reading the records", None)
    folder, lan, environ = pickle.load(sys.stdin.buffer)
    app = create_app(Path(folder))
    app.config["LAN"] = lan
    progress.listener.set(_tell)
    response = app.response_class.from_app(app, environ | {"wsgi.input": BytesIO(), "wsgi.errors": sys.stderr})
    body = response.get_data()
    headers = {name: response.headers[name] for name in _PASSED_ON if name in response.headers}
    _write({"status": response.status_code, "headers": headers}, body)


def _tell(words: str, done: float | None) -> None:
    global _told
    if time.monotonic() - _told >= _TELL_SECONDS:
        _told = time.monotonic()
        _write({"words": words, "done": done})


def _write(line: dict[str, Any], body: bytes = b"") -> None:
    sys.stdout.buffer.writelines([json.dumps(line).encode(), b"\n", body])
    sys.stdout.buffer.flush()
