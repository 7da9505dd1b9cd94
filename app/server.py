"""Puts the Flask application together."""

import os
import re
import sqlite3
from pathlib import Path

from flask import Flask, Response, current_app, request
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFProtect
from sqlalchemy.exc import DBAPIError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError
from werkzeug.exceptions import Conflict, HTTPException, RequestEntityTooLarge
from werkzeug.middleware.proxy_fix import ProxyFix

from app import api, desk, server_log
from app.access.keys import secret, tag_key
from app.access.session_cookie import SessionCookie
from app.api import file_types
from app.api.errors import BODY_LIMIT, DatabaseDamaged, problem
from app.backups import lost_database, status
from app.desk.common.error_page import error_page
from app.desk.poster import page as poster_page
from app.rules.core.errors import RefusedError
from app.store import database, disk, editions
from app.store.location import data_folder
from app.store.postgresql import UnavailableError
from app.store.timekeeping import watch
from app.store.upkeep import damage, rebuild
from app.store.upkeep.upgrade import upgrade

_POLICY = "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
# The decoder is WebAssembly, and an installed app may be pointed at the server's new address.
_FIELD_POLICY = f"{_POLICY}; script-src 'self' 'wasm-unsafe-eval'; connect-src 'self' https:"
# Tokens travel in a header and never in a cookie, so another origin gains nothing that it did not already hold.
_FROM_ANY_ORIGIN = {"Access-Control-Allow-Origin": "*"}
# A browser reads these only in the answer to its OPTIONS request.
_BEFOREHAND = {
    "Access-Control-Allow-Headers": "Authorization, Content-Type",
    "Access-Control-Allow-Methods": "POST, PUT",
    "Access-Control-Allow-Private-Network": "true",
    "Access-Control-Max-Age": "7200",
}


class _DiskFull(HTTPException):
    code = 507
    name = "Disk full"
    description = str(disk.DiskFullError())


class _Unavailable(HTTPException):
    code = 503
    name = "Database unavailable"
    description = "The server cannot reach its database just now. Wait a moment, then try again."


def create_app(folder: Path | None = None) -> Flask:
    """Opens the data folder, migrating it if need be."""
    folder = folder or data_folder()
    app = Flask("app", instance_path=str(folder.resolve()))
    app.config.update(
        MAX_CONTENT_LENGTH=BODY_LIMIT,
        PUBLIC_URL=_public_url(),
        LAN=None,
        BACKUPS=status.from_environment(folder.resolve()),
        SESSION_COOKIE_SAMESITE="Lax",
        # A form left open through a shift must still save.
        WTF_CSRF_TIME_LIMIT=None,
    )
    # Phones show units and stages in the order declared.
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.session_interface = SessionCookie()
    if proxies := _proxies():
        app.wsgi_app = ProxyFix(app.wsgi_app, x_for=proxies, x_proto=1, x_host=1)  # type: ignore[method-assign]
    lost_database.check(folder)
    database.connect(app, folder)
    server_log.start(folder)
    with app.app_context():
        upgrade(folder)
        editions.watch(database.db.engine)
        rebuild.if_rules_changed()
        app.secret_key = secret("session")
        tag_key()
        watch.start()
    lost_database.note_use(folder)
    csrf = CSRFProtect(app)
    for blueprint in api.BLUEPRINTS:
        csrf.exempt(blueprint)
    # It has no session, and guards its forms itself.
    csrf.exempt(poster_page.blueprint)
    api.register(app)
    desk.register(app)
    app.register_error_handler(HTTPException, _explain)
    app.register_error_handler(RefusedError, lambda refusal: _explain(Conflict(str(refusal))))
    for fault in (disk.DiskFullError, damage.DamagedRecordError, DBAPIError, sqlite3.Error, OSError):
        app.register_error_handler(fault, _explain_disk_fault)
    for outage in (UnavailableError, PoolTimeoutError):
        app.register_error_handler(outage, _explain_outage)
    app.after_request(_guard)
    return app


def _public_url() -> str | None:
    given = os.environ.get("MUSTER_PUBLIC_URL", "").strip().rstrip("/").lower().removesuffix(":443")
    if given and not re.fullmatch(r"https?://[a-z0-9.-]+(:\d+)?", given):
        raise RefusedError("MUSTER_PUBLIC_URL must be an address with no path, such as https://muster.example.org.")
    return given or None


def _proxies() -> int:
    """How many proxies stand in front. With none, no forwarded header is believed."""
    given = os.environ.get("MUSTER_PROXIES", "").strip() or "0"
    if not re.fullmatch("[0-9]", given):
        raise RefusedError("MUSTER_PROXIES must be the number of proxies in front of Muster, such as 1.")
    return int(given)


def _explain(error: HTTPException) -> ResponseReturnValue:
    if isinstance(error, RequestEntityTooLarge):
        limit = request.max_content_length
        error.description = f"The request is too large; the limit is {limit:,} bytes. Nothing was stored."
    status = error.code or 500
    if status >= 500 and not server_log.reference():
        current_app.logger.error("The answer was %s.", server_log.Public(status), exc_info=error)
    if request.path.startswith("/api/") or request.path == "/healthz":
        message = str(error.description)
        if status == 500:
            message = f"The server could not finish that. Its log has the cause, under {server_log.reference()}."
        return problem(status, error.name.lower().replace(" ", "_"), message)
    return error_page(error)


def _explain_disk_fault(error: Exception) -> ResponseReturnValue:
    if damage.is_damage(error):
        damage.note(Path(current_app.instance_path))
        current_app.logger.error("The database is damaged (%s). Run `muster verify`.", getattr(error, "orig", error))
        return _explain(DatabaseDamaged())
    if not disk.is_full(error):
        raise error
    current_app.logger.error("The disk is full, so a request saved nothing.")
    return _explain(_DiskFull())


def _explain_outage(error: Exception) -> ResponseReturnValue:
    current_app.logger.error("The database is out of reach: %s", error)
    return _explain(_Unavailable())


def _guard(response: Response) -> Response:
    path = request.path
    policy = _FIELD_POLICY if path.startswith("/field/") else _POLICY
    response.headers.setdefault("Content-Security-Policy", policy)
    if path.startswith("/api/"):
        response.headers.extend(_FROM_ANY_ORIGIN)
        if request.method == "OPTIONS":
            response.headers.extend(_BEFOREHAND)
    if request.endpoint == "static" and response.status_code < 400:
        response.mimetype = file_types.of(path)
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Referrer-Policy"] = "same-origin"
    response.headers.setdefault("Cache-Control", "no-store")
    return response
