"""gunicorn and cheroot themselves, under the mishaps that a test client cannot stage."""

import socket
import ssl
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress
from http.client import HTTPSConnection
from itertools import product

import pytest

from tests.store.test_sync import walk_ups
from tests.support.running import Server, eventually


@pytest.fixture(params=["gunicorn", "cheroot"])
def idle(request, tmp_path):
    server = Server(tmp_path)
    if request.param == "cheroot":
        server.without_gunicorn()
    server.start_incident()
    yield server
    server.kill()


@pytest.fixture
def server(idle):
    return idle.start_on_lan()


def over_tls(server):
    """The answer's Server header, by a client that trusts only the laptop's own authority."""
    trusting = ssl.create_default_context(cafile=server.data / "tls" / "muster-ca.crt")
    with closing(HTTPSConnection("127.0.0.1", server.https_port, context=trusting, timeout=40)) as connection:
        connection.request("GET", "/sign-in")
        answer = connection.getresponse()
        assert (answer.status, "Secure" in answer.getheader("Set-Cookie")) == (200, True)
        return answer.getheader("Server").lower()


def test_a_laptop_prints_a_code_and_serves_https_that_a_phone_can_trust(server, request):
    assert request.node.callspec.id in over_tls(server)
    assert all(words in server.log.read_text() for words in ("█", server.connect_link, "muster-ca.crt"))
    (server.data / "tls" / "server.pem").unlink()
    eventually((server.data / "tls" / "server.pem").exists)
    over_tls(server)


def test_what_was_receipted_survives_a_killed_server(server):
    sync = server.sync_as("recorder")
    assert len(sync(*walk_ups(300), limit=0)["receipts"]) == 300
    server.kill()
    server.start()
    assert len(sync()["records"]) == 300


def test_phones_in_two_processes_never_meet_a_locked_database(server):
    phones, shared = [server.sync_as("recorder") for _ in range(3)] * 4, walk_ups(20)

    def work(sync):
        return [receipt["status"] for _ in range(5) for receipt in sync(*shared, *walk_ups(10))["receipts"]]

    with ThreadPoolExecutor(12) as pool:
        assert {status for statuses in pool.map(work, phones) for status in statuses} == {"recorded"}
    stored = phones[0]()["records"]
    assert (len(stored), {len(record["steps"]) for record in stored}) == (20 + 12 * 5 * 10, {1})


STALLS = (
    b"",
    b"\x16\x03\x01\x02\x00",
    b"POST /api/v1/sync HTTP/1.1\r\nHo",
    b"POST /api/v1/join HTTP/1.1\r\nHost: a\r\nContent-Length: 99\r\n\r\n{",
)


def test_stalled_connections_and_handshakes_freeze_nobody(idle):
    idle.env["MUSTER_STALL_SECONDS"] = "600"
    sync = idle.start_on_lan().sync_as("recorder")
    with ExitStack() as stalled:
        for port, opening in product((idle.port, idle.https_port), STALLS * 25):
            stalled.enter_context(socket.create_connection(("127.0.0.1", port))).sendall(opening)
        for _ in range(4):
            assert sync(*walk_ups(1), limit=0)["receipts"][0]["status"] == "recorded"
            over_tls(idle)


def test_phones_that_vanish_before_closing_their_connections_freeze_nobody(server):
    sync = server.sync_as("recorder")
    with ExitStack() as vanished:
        for _ in range(100):
            connection = vanished.enter_context(socket.create_connection(("127.0.0.1", server.port), timeout=30))
            connection.sendall(b"GET /field/ HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n")
        assert sync(*walk_ups(1), limit=0)["receipts"][0]["status"] == "recorded"


def test_a_stalled_request_gives_its_thread_back(idle):
    idle.env["MUSTER_STALL_SECONDS"] = "1"
    for port, opening in ((idle.start_on_lan().port, STALLS[2]), (idle.https_port, STALLS[1])):
        with socket.create_connection(("127.0.0.1", port), timeout=30) as connection, suppress(ConnectionResetError):
            connection.sendall(opening)
            assert b"200" not in connection.makefile("rb").read()


def test_an_oversize_body_is_refused_before_it_is_sent(server):
    with socket.create_connection(("127.0.0.1", server.port), timeout=30) as connection:
        connection.sendall(b"POST /api/v1/join HTTP/1.1\r\nHost: a\r\nContent-Length: 900000000\r\n\r\n")
        assert connection.recv(100).startswith(b"HTTP/1.1 413")


def test_a_port_in_use_is_named(server):
    command = [server.command, "serve", "--port", str(server.port)]
    second = subprocess.run(command, env=server.env, capture_output=True, text=True)
    assert (second.returncode, f"Cannot listen on port {server.port}" in second.stderr) == (1, True)
