"""What a running server tells the person at its terminal."""

import io
import logging
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import click
import qrcode
from flask import Flask

from app.access import last_served
from app.access.lan import Lan
from app.backups.status import Schedule
from app.server_log import Public
from app.serving import Listener
from app.store.location import described, uses_sqlite

_WATCH_SECONDS = 5
_MAY_SLEEP = "Muster could not keep this computer awake. Turn sleep off in its power settings."
_logger = logging.getLogger(__name__)


def running(app: Flask, listeners: list[Listener], setup_token: str | None, moved: bool) -> None:
    desk, lan = f"http://{listeners[0].host}:{listeners[0].port}", app.config["LAN"]
    data = described(Path(app.instance_path))
    lines = ["", f"Muster is running. Its data is in {data}", _backups(app.config["BACKUPS"]), ""]
    if lan:
        lines += [*_for_phones(lan), *(_moved(lan) if moved else []), ""]
        if not last_served.read(Path(app.instance_path)).kept_awake:
            lines += [_MAY_SLEEP, ""]
        threading.Thread(target=watch, args=[lan], daemon=True).start()
    elif len(listeners) > 1:
        lines += [f"HTTPS is on port {listeners[1].port}, with your own certificate.", ""]
    lines += [f"Desk, on this computer:       {desk}/", f"Phone app, on this computer:  {desk}/field/"]
    if setup_token:
        lines += ["", "Make the first account with this one-time link:"]
        lines += [f"  {app.config['PUBLIC_URL'] or desk}/setup/{setup_token}"]
    click.echo("\n".join([*lines, "", "Press Ctrl+C to stop."]))


def _backups(schedule: Schedule) -> str:
    if not schedule.minutes:
        return "Regular backups are off, since MUSTER_BACKUP_MINUTES is 0."
    if schedule.second is None:
        where = "on the same disk" if uses_sqlite() else f"in {schedule.first}"
        return f"Its backups are {where}. Add --backup-to FOLDER to keep them on another drive too."
    if not schedule.second.is_dir():
        return f"There is no folder {schedule.second}. Backups to it will fail until it is there."
    return f"Its backups also go to {schedule.second}"


def _for_phones(lan: Lan) -> list[str]:
    link = lan.connect_link()
    if link is None:
        return ["This computer is on no local network, so no phone can reach it. Join one, and Muster will say so."]
    return [
        "Connect a phone: put it on this computer's Wi-Fi, and scan this with its camera.",
        *_code(link),
        f"  {link}",
        *(f"Phones that are set up use  {origin}/field/" for origin in lan.known()["origins"]),
        f"They trust {lan.authority.certificate_file}",
    ]


def _code(link: str) -> list[str]:
    """Nothing, on a terminal that cannot draw blocks."""
    code, drawn = qrcode.QRCode(border=2), io.StringIO()
    code.add_data(link)
    code.print_ascii(drawn, invert=True)
    with suppress(UnicodeError):
        drawn.getvalue().encode(sys.stdout.encoding)
        return [click.style(line, fg="bright_white", bg="black") for line in drawn.getvalue().splitlines()]
    return []


def _moved(lan: Lan) -> list[str]:
    known = lan.known()
    if not known["moved_from"]:
        return [f"This computer is back at {known['last']}. Phones need do nothing."]
    if known["moved_from"] in known["origins"]:
        return [f"Codes now carry {known['last']}. Phones that use {known['moved_from']} keep working."]
    return [
        f"This computer's address has changed from {known['moved_from']} to {known['last']}.",
        "Phones keep their entries. Each must scan the new address, under Set-up, Phones on the desk.",
        "Print posters and invites again.",
    ]


def watch(lan: Lan) -> None:
    """Says when the phones' address changes. It also renews the certificate, on a server that runs for a year."""
    told = lan.known()
    while True:
        time.sleep(_WATCH_SECONDS)
        with suppress(OSError):
            lan.refresh()
            # The desk may have changed it, in another process.
            known = lan.known()
            if known["origins"][:1] != told["origins"][:1]:
                moved = told["last"] not in ("", known["last"])
                _logger.info("The phones' address is now %s.", Public(known["last"] if known["origins"] else "none"))
                click.echo("\n".join(["", *(_moved(lan) if moved else []), *_for_phones(lan)]))
            told = known
