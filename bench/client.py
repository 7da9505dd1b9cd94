"""A phone and a desk that speak HTTP to a server on loopback."""

import gzip
import re
from http.client import HTTPConnection, RemoteDisconnected
from typing import Any
from urllib.parse import urlencode

from cryptography.hazmat.primitives.asymmetric.ec import SECP256R1, generate_private_key
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
from msgspec import json

from app.store import clock

_JSON = {"Content-Type": "application/json"}
_CHECK = {"device": "Android 14", "results": dict.fromkeys(("camera", "storage", "offline", "clock", "sound"), True)}


class Client:
    def __init__(self, port: int) -> None:
        self.connection = HTTPConnection("127.0.0.1", port, timeout=600)
        self.headers = {"Accept-Encoding": "gzip"}
        # Of the last answer, with its headers.
        self.bytes_read = 0

    def ask(self, method: str, path: str, body: bytes | None = None, headers: dict[str, str] = _JSON) -> bytes:
        try:
            self.connection.request(method, path, body, self.headers | headers)
            answer = self.connection.getresponse()
        except (RemoteDisconnected, BrokenPipeError, ConnectionResetError):
            # The server closes a connection that was idle, and a browser opens another as this does.
            self.connection.close()
            self.connection.request(method, path, body, self.headers | headers)
            answer = self.connection.getresponse()
        content = answer.read()
        if answer.status >= 400:
            raise RuntimeError(f"{path} answered {answer.status}: {content[:200]!r}")
        if cookie := answer.getheader("Set-Cookie"):
            self.headers["Cookie"] = cookie.partition(";")[0]
        self.bytes_read = len(content) + len(str(answer.headers)) + len("HTTP/1.1 200 OK\r\n")
        return gzip.decompress(content) if answer.getheader("Content-Encoding") == "gzip" else content


class Phone(Client):
    """It asks for all that the app does."""

    def __init__(self, port: int, invite: str, name: str = "Riley Chen") -> None:
        super().__init__(port)
        joined = json.decode(self.ask("POST", "/api/v1/join", json.encode({"code": invite, "name": name})))
        self.headers["Authorization"] = f"Bearer {joined['token']}"
        self.has: dict[str, Any] = dict.fromkeys(("cursor", "roster_cursor", "epoch", "action_plan", "people"))
        self.has["briefing"] = ""
        point = generate_private_key(SECP256R1()).public_key().public_bytes(Encoding.X962, PublicFormat.CompressedPoint)
        self.says = {"reads": 2, "patches": True, "key": point.hex(), "parcels": [], "waiting": 0, "self_check": _CHECK}

    def body(self, *entries: dict[str, Any], limit: int = 1250) -> bytes:
        return json.encode({**self.has, **self.says, "entries": entries, "limit": limit, "clock": clock.now()})

    def sync(self, *entries: dict[str, Any], limit: int = 1250) -> dict[str, Any]:
        body = self.body(*entries, limit=limit)
        answer: dict[str, Any] = json.decode(self.ask("POST", "/api/v1/sync", body))
        check_recorded(answer, len(entries))
        self.has |= {"cursor": answer["cursor"], "epoch": answer["epoch"], "roster_cursor": answer["roster"]["cursor"]}
        self.has |= {
            name: answer[name]["version"] for name in ("briefing", "action_plan", "people") if answer.get(name)
        }
        return answer

    def catch_up(self) -> "Phone":
        while self.sync()["more"]:
            pass
        return self


def check_recorded(answer: dict[str, Any], count: int) -> None:
    if sum(receipt["status"] == "recorded" for receipt in answer["receipts"]) != count:
        raise RuntimeError(f"Not every entry was recorded: { {receipt['reason'] for receipt in answer['receipts']} }")


def desk(port: int, setup_link: str) -> Client:
    """Signed in to the server's first account."""
    client, path = Client(port), setup_link[setup_link.index("/setup/") :]
    (token,) = re.findall(r'name="csrf_token"[^>]*value="([^"]+)"', client.ask("GET", path).decode())
    form = {"csrf_token": token, "name": "Morgan Tate", "username": "morgan", "password": "a made-up password"}
    client.ask("POST", path, urlencode(form).encode(), {"Content-Type": "application/x-www-form-urlencoded"})
    return client
