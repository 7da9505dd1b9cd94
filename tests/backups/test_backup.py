"""`muster backup` and `muster restore`."""

import json
import sqlite3
from contextlib import closing
from zipfile import ZipFile

import pytest
from alembic import command
from alembic.config import Config
from sqlalchemy import NullPool, create_engine

from app.access import home_links, invites, phones
from app.backups import snapshot, taking
from app.rules.engine.abridging import abridged
from app.store import incidents, records
from app.store.upkeep import in_use
from app.store.upkeep.upgrade import MIGRATIONS
from tests.conftest import ApiPhone
from tests.store.test_sync import walk_ups
from tests.support.cast import ENGINE, SCRAWL, sent
from tests.support.data_folder import contents, epoch, fails, restore_under, sql, succeeds

pytestmark = pytest.mark.sqlite_only


@pytest.fixture
def data(tmp_path, join):
    join("recorder").send(sent("checked_in", name="Engine 12"), *walk_ups(30), {"malformed": True})
    return tmp_path / "data"


@pytest.fixture
def backup(data, tmp_path):
    succeeds(data, "backup", tmp_path / "any.ending")
    return tmp_path / "any.ending"


def test_a_backup_brings_everything_to_another_laptop(data, tmp_path, incident):
    (data / "tls").mkdir()
    (data / "tls" / "authority.pem").write_text("the authority")
    sql(data, "INSERT INTO photos VALUES (?, 'photo', ?)", incident.id, bytes(range(256)))
    succeeds(data, "backup", tmp_path / "file")
    spare = tmp_path / "spare" / "data"
    assert "Cedar Ridge Fire: 31 entries" in succeeds(spare, "restore", tmp_path / "file")
    assert contents(spare) == contents(data)
    assert sorted(sql(spare, "SELECT sql FROM sqlite_master"), key=str) == sorted(
        sql(data, "SELECT sql FROM sqlite_master"), key=str
    )
    assert epoch(spare) not in ([], epoch(data))
    assert (spare / "tls" / "authority.pem").read_text() == "the authority"
    secret = [tmp_path / "file", spare / "muster.sqlite3", spare / "tls" / "authority.pem"]
    assert [path for path in secret if path.stat().st_mode & 0o077] == []


def test_what_is_written_during_a_backup_is_in_it_whole(app, data, tmp_path, join, incident, monkeypatch):
    phone, signed = join("recorder supply"), sent("signed_off", ENGINE, 5, unit="supply", signature=SCRAWL)
    phone.send(signed)
    with app.app_context():
        from_a_receipt = abridged(records.history(incident.id, ENGINE)[-1]).data
    sql(data, "UPDATE entries SET data = ? WHERE id = ?", json.dumps(from_a_receipt), signed["id"])
    succeeds(data, "verify", "--mend")
    earlier, copy_in_pages = walk_ups(1), snapshot._copy_in_pages
    phone.send(*earlier)

    def and_write(connection, table, rows):
        reached = copy_in_pages(connection, table, 7)
        more = [*walk_ups(2), sent("corrected", earlier[0]["subject"], 9, agency=table)]
        assert set(phone.send(*more, *[signed] * (table == "records"))) == {"recorded"}
        return reached

    monkeypatch.setattr(snapshot, "_copy_in_pages", and_write)
    succeeds(data, "backup", tmp_path / "file")
    succeeds(tmp_path / "spare", "restore", tmp_path / "file")
    assert contents(tmp_path / "spare") == contents(data)
    assert SCRAWL in str(contents(data)["entries"])


def rewritten(backup, **changes):
    with ZipFile(backup) as packed:
        files = {name: packed.read(name) for name in packed.namelist()}
    files["manifest.json"] = json.dumps(json.loads(files["manifest.json"]) | changes)
    with ZipFile(backup.with_name("changed"), "w") as packed:
        for name, content in files.items():
            packed.writestr(name, content)
    return backup.with_name("changed").read_bytes()


def test_a_file_that_is_no_good_changes_nothing(data, backup, tmp_path):
    whole, before, bad = backup.read_bytes(), contents(data), tmp_path / "bad"
    with closing(sqlite3.connect(bad)) as other:
        other.execute("CREATE TABLE recipes (name)")
    middle = len(whole) // 2
    for content, cause in [
        (bad.read_bytes(), "not a Muster backup"),
        (b"", "is empty"),
        (b"Name,Agency\n", "not a Muster backup"),
        (rewritten(backup, format="other"), "not a Muster backup"),
        (whole[:middle], "cut short"),
        # One changed bit may only copy zeros from somewhere else.
        (whole[:middle] + b"scratched" * 8 + whole[middle + 72 :], "damaged"),
        ((data / "muster.sqlite3").read_bytes()[:20_000], "damaged"),
        (rewritten(backup, files={"muster.sqlite3": "0" * 64}), "checksum"),
        (rewritten(backup, files={"muster.sqlite3": "", "tls/../../elsewhere": ""}), "wrong files"),
        (rewritten(backup, version=2), "newer version"),
        (rewritten(backup, schema="9999"), "newer version"),
    ]:
        bad.write_bytes(content)
        assert cause in fails(data, "restore", bad)
        assert cause in fails(tmp_path / "missing", "restore", bad)
    assert (contents(data), list(data.glob("replaced-*")), (tmp_path / "missing").exists()) == (before, [], False)


def test_a_corrupt_database_is_set_aside(app, data, backup):
    before = contents(data)
    (data / "muster.sqlite3").write_bytes(b"What a dying disk left" * 100)
    assert "muster restore FILE" in fails(data, "verify")
    assert "Revoke again" in restore_under(app, backup)
    assert contents(data) == before
    assert [file.read_bytes()[:4] for file in data.glob("replaced-*/muster.sqlite3")] == [b"What"]


def test_a_restore_can_be_undone_with_what_it_set_aside(app, data, backup, join):
    join("recorder").send(*walk_ups(5))
    latest = contents(data)
    assert "31 entries" in restore_under(app, backup)
    restore_under(app, *data.glob("replaced-*/muster.sqlite3"))
    assert contents(data) == latest


def test_a_backup_of_an_older_schema_is_migrated_and_refolded(data, tmp_path):
    old, config, copied = tmp_path / "old", Config(), ("logs", "incidents", "entries", "records", "secrets")
    old.mkdir()
    config.set_main_option("script_location", str(MIGRATIONS))
    with create_engine(f"sqlite:///{old}/muster.sqlite3", poolclass=NullPool).begin() as connection:
        connection.exec_driver_sql("ATTACH ? AS present", (str(data / "muster.sqlite3"),))
        config.attributes["connection"] = connection
        command.upgrade(config, "0004")
        for table in copied:
            connection.exec_driver_sql(f"INSERT OR REPLACE INTO main.{table} SELECT * FROM present.{table}")
    sql(old, "DELETE FROM logs WHERE id LIKE '%directory'")
    sql(old, "UPDATE records SET body = json_remove(body, '$.flags')")
    assert taking.take(old, tmp_path / "file").schema == "0004"
    succeeds(tmp_path / "spare", "restore", tmp_path / "file")
    restored, present = contents(tmp_path / "spare"), contents(data)
    assert [table for table in (*copied, "alembic_version") if restored[table] != present[table]] == []


def test_a_restore_readmits_no_phone_or_invite_that_was_shut_out(app, data, backup, incident):
    with app.app_context():
        [invite] = invites.of_incident(incident.id)
        later = incidents.start("Flood", "UTC")
        stolen = ApiPhone(app, invites.create(later.id, ["recorder"]).code, "Joined after the backup")
        for phone in (*phones.of_incident(incident.id), *phones.of_incident(later.id)):
            phones.change(phone, standing="revoked")
        invites.withdraw(invite)
    restore_under(app, backup)
    assert sql(data, "SELECT standing FROM phones") == [("revoked",)] * 2
    assert stolen.sync()["revoked"]
    assert app.test_client().post("/api/v1/join", json={"code": invite.code, "name": "Thief"}).status_code == 403


def test_a_restore_waits_for_everyone_who_has_the_database_open(data, backup):
    with in_use.shared(data):
        assert "is running on" in fails(data, "restore", backup)
        succeeds(data, "backup", backup)
    succeeds(data, "restore", backup)


def test_a_backup_says_why_it_cannot_be_taken(data, tmp_path):
    assert "no folder" in fails(data, "backup", tmp_path / "unplugged" / "file")
    assert "another name" in fails(data, "backup", data / "muster.sqlite3")
    assert "no Muster database" in fails(tmp_path / "mistyped", "backup", tmp_path / "file")
    assert [path.name for path in tmp_path.iterdir()] == ["data"]


def test_links_that_were_first_printed_after_a_backup_still_open_once_it_is_restored(app, data, backup, incident):
    def links():
        with app.app_context():
            return home_links.link("", incident.id, {"id": ENGINE, "past_tours": []}), invites.proof(ENGINE)

    printed = links()
    restore_under(app, backup)
    assert links() == printed
