"""What the store expects of a database, on a PostgreSQL whose defaults promise none of it."""

import sys
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import pytest
from sqlalchemy import NullPool, create_engine, func, insert, select

from app.access import accounts
from app.access.keys import secret
from app.server import create_app
from app.store import imports, incidents, log, postgresql, records, tables
from app.store.database import db, reading, writing
from tests.store.test_sync import walk_ups
from tests.support.cast import ANA, author, sent
from tests.support.data_folder import fails, succeeds
from tests.support.desk_client import PASSWORD, Desk
from tests.support.gate_client import press
from tests.support.running import eventually

pytestmark = pytest.mark.postgresql_only


@pytest.fixture
def rival(store):
    """Another server's connection."""
    with create_engine(db.engine.url, poolclass=NullPool).connect() as connection:
        yield connection


def test_a_writer_waits_for_another_servers_and_then_sees_what_it_wrote(app, rival, cluster):
    def ask():
        with app.app_context():
            return secret("contested")

    with ThreadPoolExecutor() as pool:
        with rival.begin():
            rival.exec_driver_sql(f"SELECT pg_advisory_xact_lock({postgresql.WRITER})")
            asking = pool.submit(ask)
            eventually(lambda: asking.done() or cluster.sql("SELECT 1 FROM pg_locks WHERE NOT granted"))
            rival.execute(insert(tables.secrets).values(name="contested", value="the rival's"))
        assert asking.result() == "the rival's"


def test_a_writer_that_freezes_loses_the_lock_and_its_write(store, rival, monkeypatch):
    impatient = postgresql._BEGIN_WRITING.replace(f"'{postgresql.WAIT_SECONDS}s'", "'200ms'")

    def freeze():
        with writing():
            secret("never kept")
            rival.exec_driver_sql(f"SET lock_timeout = '30s'; SELECT pg_advisory_xact_lock({postgresql.WRITER})")

    monkeypatch.setattr(postgresql, "_BEGIN_WRITING", impatient)
    with pytest.raises(postgresql.UnavailableError):
        freeze()
    rival.rollback()
    assert rival.execute(select(tables.secrets).filter_by(name="never kept")).all() == []


def test_a_read_sees_one_instant(rival):
    count = select(func.count()).select_from(tables.secrets)
    with reading() as connection:
        before = connection.execute(count).scalar()
        rival.execute(insert(tables.secrets).values(name="meanwhile", value=""))
        rival.commit()
        assert connection.execute(count).scalar() == before


def test_text_sorts_by_its_bytes(store):
    for name in ("ana", "Ben", "Éva", "Zoe"):
        accounts.create(name, name, PASSWORD, [])
    assert [each.name for each in accounts.everyone()] == ["Ben", "Zoe", "ana", "Éva"]


def test_nul_is_an_error_nowhere(app, join, desk, incident):
    phone = join("recorder")
    assert phone.send(sent("a\0kind"), sent("checked_in", ANA, name="Ana")) == ["held", "recorded"]
    assert phone.client.post("/api/v1/join", json={"code": "\0", "name": "X"}).status_code == 403
    assert "Sign out" not in Desk(app, incident).submit("/sign-in", username="a\0b", password=PASSWORD).text
    with app.app_context():
        assert imports.find(imports.receive(incident.id, "a\0.csv", "Morgan").id).name == "a\ufffd.csv"


def test_a_crash_loses_no_receipt_and_until_it_is_over_none_is_given(join, desk, cluster):
    phone, later = join("recorder"), walk_ups(1)
    assert phone.send(*walk_ups(3)) == ["recorded"] * 3
    cluster.crash()
    try:
        refused, page, health = phone.post(entries=later), desk.get(""), phone.client.get("/healthz")
    finally:
        cluster.start()
    assert (refused.status_code, refused.json["error"]) == (503, "database_unavailable")
    assert "receipts" not in refused.json
    assert (page.status_code, health.status_code, "cannot reach its database" in page.text) == (503, 503, True)
    assert len(phone.sync(*later)["records"]) == 4


def test_a_connection_lost_before_the_commit_gives_no_receipt(join, cluster, monkeypatch):
    phone, entries, save = join("recorder"), [*walk_ups(2), {"malformed": True}], records.save

    def and_be_cut_off(connection, *more):
        save(connection, *more)
        cluster.sql(f"SELECT pg_terminate_backend({connection.execute(select(func.pg_backend_pid())).scalar()}, 9000)")

    with monkeypatch.context() as patch:
        patch.setattr(records, "save", and_be_cut_off)
        assert phone.post(entries=entries).status_code == 503
    assert phone.records() == {}
    assert phone.send(*entries) == ["recorded", "recorded", "held"]


def test_a_database_that_has_become_read_only_is_an_outage(app, join, cluster, database):
    phone = join("recorder")
    cluster.sql(f"ALTER DATABASE {database} SET default_transaction_read_only = on")
    with app.app_context():
        db.engine.dispose()
    assert phone.post(entries=walk_ups(1)).status_code == 503
    cluster.sql(f"ALTER DATABASE {database} RESET ALL")
    assert phone.send(*walk_ups(1)) == ["recorded"]


def test_a_wrong_record_is_found_and_mended(join, cluster, database, tmp_path):
    phone = join("recorder")
    had = phone.sync(*walk_ups(3))["records"]
    cluster.sql("DELETE FROM records WHERE seq = 2", database)
    assert "its record is missing" in fails(tmp_path, "verify")
    succeeds(tmp_path, "verify", "--mend")
    assert phone.sync()["records"] == had


def test_nothing_connects_during_a_restore(store, tmp_path):
    with writing() as connection:
        postgresql.shut_others_out(connection)
        with ThreadPoolExecutor() as pool:
            assert "being restored" in pool.submit(fails, tmp_path / "other", "incident", "list").result()


def test_a_session_and_an_upload_begun_on_one_server_go_on_at_another(desk, incident, tmp_path):
    token = desk.open("/backups").forms["/backups/now"]["csrf_token"]
    upload = {"csrf_token": token, "file": (BytesIO(b"Name,Agency\nEngine 12,County\n"), "list.csv")}
    preview = desk.client.post(f"{desk.base}import", data=upload).location
    desk.client.application = other = create_app(tmp_path / "other")
    assert "Engine 12" in desk.open(preview).text
    with other.app_context():
        db.engine.dispose()


def test_a_wrong_address_is_named_without_its_password(cluster, database, tmp_path, monkeypatch):
    cluster.sql("CREATE DATABASE latin ENCODING LATIN1 TEMPLATE template0 LOCALE_PROVIDER libc")
    good = cluster.url(database)
    for url, cause in [
        (cluster.url("mistyped"), '"mistyped" does not exist'),
        (good.replace("port=5432", "port=5433"), "No such file"),
        (f"{good}&colour=red", "colour"),
        (cluster.url("latin"), "UTF8"),
        (good.replace("made-up", "made@up"), "%40"),
        (good.replace("postgresql:", "mysql:"), "must look like"),
        ("postgresql://muster:made-up-password/muster", "must look like"),
    ]:
        said = fails(tmp_path, "incident", "list", MUSTER_DATABASE_URL=url)
        assert cause in said
        assert "up-password" not in said
    monkeypatch.setitem(sys.modules, "psycopg", None)
    assert "pip install" in fails(tmp_path, "incident", "list")


def test_one_incident_is_written_to_while_anothers_writer_waits(app, incident, cluster, join, desk):
    with app.app_context():
        stuck, engine = incidents.start("Stuck Fire", "UTC"), create_engine(db.engine.url, poolclass=NullPool)

    def write_to_the_stuck_one():
        with app.app_context():
            return log.append(stuck.id, author("recorder"), [sent("checked_in", name="Engine 12")])

    phone = join("recorder")
    with ThreadPoolExecutor() as pool:
        with engine.begin() as rival:
            rival.execute(select(tables.logs).filter_by(id=stuck.id).with_for_update())
            # More than there are connections.
            waiting = [pool.submit(write_to_the_stuck_one) for _ in range(6)]
            eventually(lambda: cluster.sql("SELECT 1 FROM pg_locks WHERE NOT granted"))
            assert phone.send(sent("checked_in", ANA, name="Ana")) == ["recorded"]
            phone.sync(waiting=3)
            desk.submit("racks/new", name="Division A", kind="division")
            press(desk, "out", ANA)
            with app.app_context():
                assert records.version(incident.id) == 3
            assert [each.exception() for each in waiting if each.done()] == []
        assert [each.result()[0]["status"] for each in waiting] == ["recorded"] * 6
