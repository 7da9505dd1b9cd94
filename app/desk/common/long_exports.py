"""A large incident's exports are made by another process, so that no phone waits for one and its memory is freed.

A browser gets a page that shows the progress, and a program gets the file. Either way it is one request, so nothing
is left to tidy up, and any of several servers can answer. `cli/export_process.py` is the other process.
"""

import json
import pickle
import sys
from collections.abc import Callable, Generator
from functools import partial, wraps
from subprocess import PIPE, Popen
from threading import BoundedSemaphore
from typing import Any, cast

from flask import Response, abort, current_app, render_template, request

from app.desk.common import context
from app.desk.common.permissions import View
from app.store import records

LARGE_LOG = 1500
# In the environ of the request as the other process repeats it.
ASIDE = "muster.aside"
_FEW = 20
# It steps back before it loads, since loading takes seconds.
_PROGRAM = "import os; hasattr(os, 'nice') and os.nice(19); from app.cli.export_process import main; main()"
_turns = BoundedSemaphore(2)


def long_export(view: View, log: Callable[[], str] = lambda: context.incident().id) -> View:
    @wraps(view)
    def aside_if_large(**values: Any) -> Any:
        few = 0 < len(request.args.getlist("r")) <= _FEW or "blank" in request.args
        if few or ASIDE in request.environ or records.version(log()) < LARGE_LOG:
            return view(**values)
        if "X-Progress" in request.headers:
            return Response(_made_aside(_job()), mimetype="text/plain", headers={"X-Accel-Buffering": "no"})
        if request.headers.get("Sec-Fetch-Mode") == "navigate" and "wait" not in request.args:
            return render_template("common/long_export.html")
        return _whole(_made_aside(_job()))

    return cast(View, aside_if_large)


def _job() -> bytes:
    environ = {name: value for name, value in request.environ.items() if isinstance(value, str)}
    return pickle.dumps((current_app.instance_path, current_app.config["LAN"], environ | {ASIDE: "yes"}))


def _made_aside(job: bytes) -> Generator[bytes, None, None]:
    """Lines of JSON that tell the progress, then one with the `status` and `headers`, then the file."""
    while not _turns.acquire(timeout=1):
        yield b'{"words": "Waiting for other exports"}\n'
    try:
        with Popen([sys.executable, "-P", "-c", _PROGRAM], stdin=PIPE, stdout=PIPE) as process:
            assert process.stdin
            assert process.stdout
            try:
                with process.stdin:
                    process.stdin.write(job)
                for line in process.stdout:
                    yield line
                    if "status" in json.loads(line):
                        break
                yield from iter(partial(process.stdout.read, 2**16), b"")
            finally:
                # Whoever asked may have gone.
                process.kill()
    finally:
        _turns.release()


def _whole(made: Generator[bytes, None, None]) -> Response:
    head = next((told for told in map(json.loads, made) if "status" in told), None)
    if head is None:
        abort(500, "The export stopped before it was made. The server's log says why.")
    return Response(made, head["status"], head["headers"])
