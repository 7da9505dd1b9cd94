"""`muster serve`: the desk, the phone app and the API."""

import errno
import importlib.util
import platform
import socket
import ssl
from collections.abc import Callable
from contextlib import ExitStack
from importlib.metadata import version
from pathlib import Path
from typing import Any
from wsgiref.types import WSGIApplication

import click
from flask import Flask

from app import server_log
from app.access import accounts, last_served, shared_authority
from app.access.authority import is_private
from app.access.lan import Lan
from app.backups import scheduler
from app.cli import announce
from app.cli.opening import explained, opened
from app.readiness import awake
from app.server_log import Public
from app.serving import Hook, Listener, port_guard, tls, tune_interpreter
from app.store import overview_ahead
from app.store.location import data_folder, uses_sqlite
from app.store.upkeep import in_use

LOOPBACK, EVERYWHERE = "127.0.0.1", "0.0.0.0"
_PORT = click.IntRange(1, 65535)
_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


@click.command()
@click.option(
    "--port",
    type=click.IntRange(1, 65533),
    default=last_served.USUAL_PORT,
    show_default=True,
    help="Plain HTTP, on loopback.",
)
@click.option(
    "--lan",
    is_flag=False,
    flag_value=EVERYWHERE,
    metavar="[ADDRESS]",
    help="Add HTTPS for phones, on every private address or on this one.",
)
@click.option("--https-port", type=_PORT, help="Default: one above --port.")
@click.option("--connect-port", type=_PORT, help="The page that sets a phone up. Default: two above --port.")
@click.option("--cert", type=_FILE, help="Serve HTTPS with this certificate chain, in place of Muster's own.")
@click.option("--key", type=_FILE, help="Its private key, if that is in another file.")
@click.option(
    "--backup-to",
    type=click.Path(path_type=Path),
    metavar="FOLDER",
    help="Also keep the regular backups here, best on another drive. It must exist.",
)
def serve(backup_to: Path | None, **ports: Any) -> None:
    """Start the server."""
    with ExitStack() as held:
        with explained():
            held.enter_context(in_use.shared(data_folder()))
        _serve(backup_to, **ports)


def _serve(
    backup_to: Path | None,
    port: int,
    lan: str | None,
    https_port: int | None,
    connect_port: int | None,
    cert: Path | None,
    key: Path | None,
) -> None:
    listeners, local = [Listener(LOOPBACK, port)], None
    with opened() as app:
        token, application = accounts.setup_token(), app.wsgi_app
        if backup_to:
            app.config["BACKUPS"] = app.config["BACKUPS"]._replace(second=backup_to.expanduser().absolute())
        if cert or key:
            listeners.append(Listener(lan or EVERYWHERE, https_port or port + 1, _own_certificate(cert, key)))
        elif lan:
            local = Lan(
                Path(app.instance_path, "tls"), _one_address(lan), https_port or port + 1, connect_port or port + 2
            )
            listeners += [Listener(lan, local.https_port), Listener(lan, local.connect_port)]
        _check_free(listeners)
        if local and not uses_sqlite():
            shared_authority.join(local.authority)
        moved = bool(local and local.refresh())
        overview_ahead.before_serving()
    if local:
        app.config["LAN"] = local
        pair = local.authority.server_file
        listeners[1] = Listener(listeners[1].host, local.https_port, tls.following(pair, pair))
        application = port_guard.guarded(application, local.connect_port)  # type: ignore[assignment]
    tune_interpreter()
    with awake.kept() as is_awake, last_served.serving(Path(app.instance_path), _served(app, port, cert, is_awake)):
        software = f"Muster {version('muster-ics')}, Python {platform.python_version()}, {platform.system()}"
        app.logger.info("Started: %s. Kept awake: %s.", Public(software), Public(is_awake))
        _runner()(
            application,
            listeners,
            lambda: announce.running(app, listeners, token, moved),
            lambda: _in_each_process(app),
        )


def _in_each_process(app: Flask) -> None:
    server_log.guard_gunicorns()
    scheduler.start(app)
    overview_ahead.start(app)


def _served(app: Flask, port: int, cert: Path | None, is_awake: bool) -> last_served.Served:
    lan, backups = app.config["LAN"], app.config["BACKUPS"]
    return last_served.Served(
        port=port,
        lan=(lan.https_port, lan.connect_port) if lan else None,
        lan_address=lan.address if lan else None,
        public_url=app.config["PUBLIC_URL"],
        certificate=str(cert.absolute()) if cert else None,
        backup_to=str(backups.second) if backups.second else None,
        backup_minutes=backups.minutes,
        kept_awake=is_awake,
    )


def _one_address(lan: str) -> str | None:
    try:
        if lan == EVERYWHERE or is_private(lan):
            return None if lan == EVERYWHERE else lan
    except ValueError:
        pass
    raise click.ClickException(f"“{lan}” is not a private IPv4 address such as 192.168.1.20. For others, give --cert.")


def _own_certificate(cert: Path | None, key: Path | None) -> Callable[[], ssl.SSLContext]:
    if cert is None:
        raise click.ClickException("--key needs --cert.")
    try:
        return tls.following(cert, key or cert)
    except ssl.SSLError as error:
        advice = "Both must be PEM, the key must match the certificate, and it must have no password."
        raise click.ClickException(f"Cannot use {cert} ({error.reason or 'unreadable'}). {advice}") from None


def _check_free(listeners: list[Listener]) -> None:
    if len({listener.port for listener in listeners}) < len(listeners):
        raise click.ClickException("--port, --https-port and --connect-port must all differ.")
    for listener in listeners:
        try:
            socket.create_server((listener.host, listener.port)).close()
        except OSError as error:
            reason = str(error.strerror).partition(" (")[0]
            where = f"port {listener.port} of {listener.host}"
            advice = "Choose another with --port."
            if error.errno == errno.EADDRNOTAVAIL:
                advice = "Join that network first, or give --lan with no address."
            raise click.ClickException(f"Cannot listen on {where}: {reason}. {advice}") from None


def _runner() -> Callable[[WSGIApplication, list[Listener], Hook, Hook], None]:
    """gunicorn where it is installed, which it is not on Windows."""
    name = "gunicorn" if importlib.util.find_spec("gunicorn") else "cheroot"
    return importlib.import_module(f"app.serving.{name}_server").run  # type: ignore[no-any-return]
