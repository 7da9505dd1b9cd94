"""A database that is gone or damaged never passes for a sound one."""

import shlex

import pytest

from app.store.database import db
from app.store.upkeep import unreadable_rows
from tests.store.test_sync import walk_ups
from tests.support.data_folder import fails, restore_under, sql, succeeds

pytestmark = pytest.mark.sqlite_only

LOSSES = {
    "is empty": lambda data: (data / "muster.sqlite3").write_bytes(b""),
    "is missing": lambda data: (data / "muster.sqlite3").unlink(),
    "has lost tables (entries)": lambda data: sql(data, "DROP TABLE entries"),
}


@pytest.fixture
def data(tmp_path):
    """A folder with an incident, and a backup of it."""
    data = tmp_path / "the data"
    succeeds(data, "incident", "new", "Flood")
    (data / "backups").mkdir()
    succeeds(data, "backup", data / "backups" / "first.backup")
    return data


@pytest.mark.parametrize("loss", LOSSES)
def test_every_command_stops_and_offers_a_restore_that_works(data, loss, tmp_path):
    LOSSES[loss](data)
    for command in (["verify"], ["serve"], ["incident", "list"], ["demo"], ["backup", tmp_path / "file"]):
        said = fails(data, *command)
        assert f"muster.sqlite3 {loss}" in said
        assert "muster start-afresh" in said
    [offered] = [line for line in said.splitlines() if "muster restore" in line]
    succeeds(data, *shlex.split(offered)[1:])
    assert "Flood" in succeeds(data, "incident", "list")


def test_either_a_backup_or_earlier_use_is_enough_to_stop(data):
    LOSSES["is empty"](data)
    (data / "used").rename(data / "unmarked")
    assert "first.backup" in fails(data, "incident", "list")
    (data / "unmarked").rename(data / "used")
    (data / "backups" / "first.backup").unlink()
    assert "There is no backup in this folder" in fails(data, "incident", "list")


def test_a_first_start_that_was_cut_short_fails_verify_but_starts(tmp_path):
    (tmp_path / "muster.sqlite3").touch()
    assert "only an empty one" in fails(tmp_path, "verify")
    succeeds(tmp_path, "incident", "new", "Flood")


def test_verify_names_any_table_that_is_gone(data):
    sql(data, "DROP TABLE photos")
    assert "lost tables: photos" in fails(data, "verify")


@pytest.mark.parametrize("loss", LOSSES)
def test_one_can_start_afresh_on_purpose_but_never_over_a_sound_database(data, loss):
    assert "Nothing was changed" in fails(data, "start-afresh")
    LOSSES[loss](data)
    succeeds(data, "start-afresh")
    assert "Flood" not in succeeds(data, "incident", "list")
    assert "Flood" in succeeds(data, "restore", data / "backups" / "first.backup")


def spoil(app, tmp_path, name, offset=0):
    """Overwrites the start of the first page of a table or an index, or another place in it."""
    data = tmp_path / "data"
    [(page,)] = sql(data, "SELECT rootpage FROM sqlite_master WHERE name = ?", name)
    [(size,)] = sql(data, "PRAGMA page_size")
    with app.app_context():
        db.engine.dispose()
    with (data / "muster.sqlite3").open("rb+") as file:
        file.seek((page - 1) * size + offset % size)
        file.write(b"\xff" * 12)


@pytest.fixture
def phone(join, tmp_path):
    phone = join("recorder")
    phone.send(*walk_ups(2))
    succeeds(tmp_path / "data", "backup", tmp_path / "file")
    assert phone.client.get("/healthz").status_code == 200
    return phone


@pytest.mark.parametrize("place", [("records",), ("records_by_seq",), ("entries",), ("phones",)])
def test_health_fails_on_damage_that_fails_pulls_until_a_restore(app, phone, tmp_path, place):
    spoil(app, tmp_path, *place)
    for answer in (phone.client.get("/healthz"), phone.post()):
        assert (answer.status_code, answer.json["error"]) == (503, "database_damaged")
    restore_under(app, tmp_path / "file")
    assert phone.client.get("/healthz").status_code == 200


def test_a_pull_makes_a_damaged_record_again_and_health_fails(app, phone, tmp_path):
    before = phone.records()
    spoil(app, tmp_path, "records", -60)
    assert phone.records() == before
    assert phone.client.get("/healthz").status_code == 503


def test_health_fails_once_any_request_has_met_damage(app, phone, tmp_path):
    spoil(app, tmp_path, "phones_by_token")
    assert phone.post().status_code == 503
    assert phone.client.get("/healthz").status_code == 503


def test_health_goes_round_all_the_records_and_recovers_when_they_are_mended(phone, tmp_path, monkeypatch):
    monkeypatch.setattr(unreadable_rows, "_PAGE", 1)
    sql(tmp_path / "data", "UPDATE records SET body = '{' WHERE seq = 2")
    assert [phone.client.get("/healthz").status_code for _ in range(3)] == [200, 503, 503]
    succeeds(tmp_path / "data", "verify", "--mend")
    assert phone.client.get("/healthz").status_code == 200


@pytest.mark.parametrize("table", ["records", "incidents", "accounts"])
def test_the_desk_says_that_the_database_is_damaged(app, phone, desk, tmp_path, table):
    spoil(app, tmp_path, table)
    answer = desk.get("resources")
    assert answer.status_code == 503
    assert "database is damaged" in answer.text
