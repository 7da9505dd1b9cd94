"""A row that cannot be read blocks nothing, loses no report of missing, and never passes for sound."""

import pytest

from app.store import database
from app.store.database import db
from tests.support.cast import ANA, ENGINE, sent
from tests.support.data_folder import fails, restore_under, sql, succeeds

pytestmark = pytest.mark.sqlite_only

# The second is not even UTF-8.
BYTES = ("23", "a5")
ANAS = (("entries", "data", "subject"), ("entries", "author", "subject"), ("records", "body", "id"))


@pytest.fixture
def data(tmp_path):
    return tmp_path / "data"


@pytest.fixture
def phone(join):
    phone = join("recorder")
    phone.send(sent("checked_in", name="Engine 12", personnel=4), sent("checked_in", ANA, name="Ana"))
    phone.send(sent("corrected", ANA, 1, agency="County"))
    return phone


def spoil(data, table="entries", column="data", key="subject", byte="23", about=ANA):
    """Overwrites the first byte of a column in one subject's rows."""
    sql(data, f"UPDATE {table} SET {column} = x'{byte}' || substr({column}, 2) WHERE {key} = ?", about)


def health(phone):
    return phone.client.get("/healthz").status_code


@pytest.mark.parametrize("byte", BYTES)
@pytest.mark.parametrize("place", ANAS)
def test_reports_of_missing_are_recorded_and_shown_and_the_desk_warns(data, phone, desk, place, byte):
    spoil(data, *place, byte)
    assert "Ana" in desk.open(f"resources/{ANA}").text
    reports = [sent("accounted_for", about, 30, missing=True) for about in (ANA, ENGINE)]
    assert phone.send(*reports) == ["recorded"] * 2
    page = desk.open("attention").text
    assert all(words in page for words in ("Ana Reported missing", "Engine 12 Reported missing", "is damaged"))
    assert phone.records()[ANA]["presence"] == "on_site"
    assert health(phone) == 503


@pytest.mark.parametrize("place", ANAS)
def test_the_desk_can_report_them_missing(data, phone, desk, place):
    desk.submit("roll-call/roll_call_started")
    spoil(data, *place)
    desk.send(desk.open("roll-call"), f"{desk.base}roll-call/missing/{ANA}")
    assert "Ana Reported missing" in desk.open("attention").text


@pytest.mark.parametrize("place", ANAS)
def test_health_finds_it_before_anyone_meets_it(data, phone, place):
    spoil(data, *place)
    assert health(phone) == 503


@pytest.mark.parametrize("places", [ANAS[:1], ANAS[1:2], ANAS[2:], ANAS])
def test_a_report_that_cannot_be_read_stands_until_they_are_found(data, phone, desk, places):
    report = sent("accounted_for", ANA, 30, missing=True)
    phone.send(report)
    for place in places:
        spoil(data, *place)
    assert phone.send(sent("seen", ANA, 40)) == ["recorded"]
    assert "missing" in phone.records()[ANA]["holds"]
    phone.send(sent("accounted_for", ANA, 50, saw=[report["id"]]))
    assert "missing" not in phone.records()[ANA]["holds"]


def test_a_crew_keeps_its_number_and_is_flagged(data, phone):
    spoil(data, about=ENGINE)
    phone.send(sent("seen", ENGINE, 40), sent("seen", ENGINE, 41))
    engine = phone.records()[ENGINE]
    assert (engine["fields"]["personnel"], engine["flags"]) == (4, ["entry_left_out"])


@pytest.mark.parametrize(("table", "column"), [("held", "raw"), ("held", "author"), ("phones", "asked")])
def test_other_rows_stop_no_sync_or_page_and_fail_verify(data, phone, desk, table, column):
    assert phone.send(sent("released", ANA, 40)) == ["held"]
    sql(data, f"UPDATE {table} SET {column} = '#' || substr({column}, 2)")
    assert f"cannot be read: 1 in {table}" in fails(data, "verify")
    desk.open("held")
    assert phone.send(sent("seen", ANA, 41)) == ["recorded"]
    assert health(phone) == 503


def test_a_backup_of_damage_fails_and_takes_no_good_ones_place(app, data, phone, desk, tmp_path):
    succeeds(data, "backup", tmp_path / "file")
    desk.send(desk.open("/backups"), "/backups/now")
    good = set(data.glob("backups/*.backup")), (tmp_path / "file").read_bytes()
    spoil(data)
    for _ in range(2):
        page = desk.send(desk.open("/backups"), "/backups/now").text
    assert ("Backed up to" in page, "Failing" in page, "2 in entries" in page) == (False, True, True)
    assert "file.damaged" in fails(data, "backup", tmp_path / "file")
    assert (set(data.glob("backups/*.backup")), (tmp_path / "file").read_bytes()) == good

    [damaged] = data.glob("backups/*.damaged")
    assert "What was restored is damaged" in restore_under(app, damaged)
    assert "is damaged" in desk.open("").text
    assert "What was restored is damaged" not in restore_under(app, tmp_path / "file")
    assert health(phone) == 200


@pytest.mark.parametrize("wal", [False, True])
def test_nothing_is_answered_from_a_file_that_has_been_deleted(app, data, phone, desk, monkeypatch, wal):
    monkeypatch.setattr(database, "wal_is_safe", lambda version: wal)
    with app.app_context():
        db.engine.dispose()
    phone.sync()
    (data / "muster.sqlite3").unlink()
    answers = phone.post(entries=[sent("seen", ANA, 40)]), phone.post(), desk.get("")
    assert [health(phone), *(answer.status_code for answer in answers)] == [503] * 4


def test_a_write_during_which_the_file_is_deleted_fails(data, store, app, monkeypatch):
    monkeypatch.setattr(database, "wal_is_safe", lambda version: True)
    db.engine.dispose()
    with pytest.raises(database.FileGoneError), database.writing():
        (data / "muster.sqlite3").unlink()
