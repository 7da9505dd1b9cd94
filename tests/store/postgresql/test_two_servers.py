"""Two real servers, with data folders of their own, on one database."""

import ssl
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import pytest

from app.access import accounts, invites
from app.store import incidents, records
from tests.store.test_sync import walk_ups
from tests.support.cast import sent
from tests.support.data_folder import fails, succeeds
from tests.support.desk_client import PASSWORD
from tests.support.running import Server, eventually


@pytest.fixture(scope="module")
def shared(cluster, tmp_path_factory):
    """They start at the same moment, on an empty database."""
    with cluster.database(like="template1") as name, ThreadPoolExecutor() as pool:
        pair = [Server(tmp_path_factory.mktemp(each)) for each in ("east", "west")]
        for server in pair:
            server.env["MUSTER_DATABASE_URL"] = cluster.url(name)
        try:
            for starting in [pool.submit(server.start_on_lan) for server in pair]:
                starting.result()
            yield pair
        finally:
            pool.shutdown()
            for server in pair:
                server.kill()


@pytest.fixture
def pair(shared, monkeypatch):
    monkeypatch.setenv("MUSTER_DATABASE_URL", shared[0].env["MUSTER_DATABASE_URL"])
    return shared


def token_for(server, incident, *roles):
    with server.store():
        code = invites.create(incident.id, roles).code
    return server.call("/api/v1/join", {"code": code, "name": "Riley Chen"})["token"]


def send(server, token, *entries):
    receipts = server.call("/api/v1/sync", {"entries": entries, "limit": 0}, token)["receipts"]
    assert [receipt["status"] for receipt in receipts] == ["recorded"] * len(entries)


def test_they_have_the_same_keys_and_a_phone_that_trusts_one_trusts_both(pair):
    east, west = pair
    assert east.setup_link.rpartition("/")[2] == west.setup_link.rpartition("/")[2]
    token = token_for(east, east.start_incident(), "recorder")
    briefings = [server.call("/api/v1/sync", {"briefing": ""}, token)["briefing"] for server in pair]
    assert briefings[0] == briefings[1]
    trusting = urllib.request.HTTPSHandler(context=ssl.create_default_context(cafile=east.data / "tls/muster-ca.crt"))
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}), trusting)
    with opener.open(f"https://127.0.0.1:{west.https_port}/healthz") as response:
        assert response.status == 200
    assert [file for server in pair for file in server.data.glob("*.sqlite3")] == []
    assert "made-up-password" not in east.log.read_text()


def test_no_cursor_skips_a_change_while_both_take_entries(pair):
    incident = pair[0].start_incident()
    token, seen, cursor = token_for(pair[0], incident, "recorder"), [], None
    # A short batch that starts after a long one would commit before it.
    work = [[walk_ups(size) for _ in range(8)] for size in (40, 1, 1, 40, 5, 5)]
    with ThreadPoolExecutor(len(work)) as pool:
        writers = [
            pool.submit(lambda server, batches: [send(server, token, *each) for each in batches], pair[n % 2], batches)
            for n, batches in enumerate(work)
        ]
        finished = False
        while not finished:
            finished = all(writer.done() for writer in writers)
            for server in pair:
                answer = server.call("/api/v1/sync", {"cursor": cursor}, token)
                assert not answer["reset"]
                cursor, seen = answer["cursor"], seen + [record["id"] for record in answer["records"]]
    assert sorted(seen) == sorted(entry["subject"] for batches in work for batch in batches for entry in batch)
    assert [writer.exception() for writer in writers] == [None] * len(work)


def test_reassignments_that_cross_do_not_deadlock(pair):
    fires = [server.start_incident() for server in pair]
    tokens = [token_for(pair[0], fire, "recorder", "demob") for fire in fires]

    def reassign(server, token, to):
        for _ in range(10):
            subject = str(uuid4())
            moved = sent("reassigned", subject, 2, incident=to.id, incident_name=to.name)
            send(server, token, sent("checked_in", subject, name="Engine"), sent("released", subject, 1), moved)

    with ThreadPoolExecutor() as pool:
        list(pool.map(reassign, pair, tokens, reversed(fires)))
    with pair[0].store():
        assert [sum(each["stage"] == "expected" for each in records.resources(fire.id)) for fire in fires] == [10, 10]


def test_the_same_batch_sent_to_both_at_once_is_stored_once(pair):
    incident = pair[0].start_incident()
    token = token_for(pair[0], incident, "recorder")
    with ThreadPoolExecutor() as pool:
        for batch in ([*walk_ups(5), {"malformed": n}] for n in range(5)):
            answers = pool.map(lambda server, sent=batch: server.call("/api/v1/sync", {"entries": sent}, token), pair)
            assert [each["status"] for a in answers for each in a["receipts"]] == (["recorded"] * 5 + ["held"]) * 2
    with pair[0].store():
        assert records.version(incident.id) == 25


def test_a_restore_is_refused_under_them_even_once_the_database_has_restarted(pair, cluster, tmp_path):
    succeeds(tmp_path / "third", "backup", tmp_path / "file")
    with pair[0].store():
        accounts.create("After the backup", "later", PASSWORD, [])
        before = incidents.newest_first()
    cluster.crash()
    cluster.start()
    eventually(lambda: cluster.sql("SELECT 1 FROM pg_locks WHERE locktype = 'advisory' AND mode = 'ShareLock'"))
    assert "is running on this PostgreSQL database" in fails(tmp_path / "third", "restore", tmp_path / "file")
    with pair[0].store():
        assert ([each.username for each in accounts.everyone()], incidents.newest_first()) == (["later"], before)
    assert [server.call("/healthz") for server in pair] == [{"status": "ok"}] * 2
