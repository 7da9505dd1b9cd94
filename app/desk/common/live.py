"""Pages stay live by polling, and a poll that finds nothing new costs two small queries."""

from flask import Flask, Response, g, request

from app.desk.common import context
from app.rules.core import times
from app.store import clock, held, records


def register(app: Flask) -> None:
    app.before_request(_answer_if_unchanged)
    app.after_request(_say_when)


def version() -> str:
    """It also turns over every ten seconds, for the phones' last contacts."""
    if "live_version" not in g:
        log = context.incident().id
        g.live_version = f"{records.version(log)}-{held.count(log)}-{clock.now()[:18]}"
    return str(g.live_version)


def as_of() -> str:
    return times.show(clock.now(), context.incident().zone, "%H:%M:%S")


def _answer_if_unchanged() -> tuple[str, int] | None:
    # Read before the page's own queries, so that a change between the two is fetched again and not missed.
    if g.get("incident_id") and request.method == "GET" and version() == request.headers.get("X-Seen"):
        return "", 204
    return None


def _say_when(response: Response) -> Response:
    if "X-Seen" in request.headers and "live_version" in g:
        response.headers["X-As-Of"] = as_of()
    return response
