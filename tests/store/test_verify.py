"""`muster verify`."""

import pytest

from app.store.upkeep import refold
from tests.store.test_sync import walk_ups
from tests.support.cast import ANA, ENGINE, sent
from tests.support.data_folder import contents, fails, sql, succeeds


@pytest.fixture
def phone(join, monkeypatch):
    monkeypatch.setattr(refold, "_PAGE", 4)
    phone = join("recorder")
    phone.send(sent("checked_in", name="Engine 12"), sent("checked_in", ANA, name="Ana"), *walk_ups(10))
    return phone


@pytest.fixture
def data(tmp_path, phone):
    return tmp_path / "data"


@pytest.mark.sqlite_only
def test_wrong_records_are_named_and_mended_and_phones_pull_them(data, phone):
    had, before = phone.sync(epoch=None), contents(data)
    sql(data, "UPDATE records SET body = json_set(body, '$.stage', 'home') WHERE id = ?", ENGINE)
    sql(data, "UPDATE records SET id = 'stray' WHERE id = ?", ANA)
    said = fails(data, "verify")
    assert f"Engine 12 ({ENGINE}): its record differs from the log in: stage." in said
    assert f"Ana ({ANA}): its record is missing." in said
    assert "stray: the record has no entry" in said
    succeeds(data, "verify", "--mend")
    assert contents(data) == before
    assert phone.sync(cursor=had["cursor"], epoch=had["epoch"])["records"] == had["records"]


def test_entries_that_arrive_meanwhile_are_no_difference(data, phone, monkeypatch):
    compare = refold._compare

    def after_a_write(*rows):
        phone.send(sent("corrected", ENGINE, 1, agency="County"), sent("corrected", ANA, 1, agency="County"))
        return compare(*rows)

    monkeypatch.setattr(refold, "_compare", after_a_write)
    assert "Every record matches" in succeeds(data, "verify")


@pytest.mark.sqlite_only
def test_a_lost_entry_is_named_and_its_record_is_not_mended_away(data):
    sql(data, "DELETE FROM entries WHERE subject = ?", ANA)
    assert "lacks 1 of its 12 entries, first number 2" in fails(data, "verify", "--mend")
    assert sql(data, "SELECT count(*) FROM records") == [(12,)]


@pytest.mark.sqlite_only
def test_an_entry_that_cannot_be_read_is_named(data):
    sql(data, "UPDATE entries SET data = '{' WHERE subject = ?", ANA)
    assert f"{ANA}: its entries cannot be read" in fails(data, "verify", "--mend")


@pytest.mark.sqlite_only
def test_damage_to_the_file_is_found(data):
    [(page,)] = sql(data, "SELECT rootpage FROM sqlite_master WHERE name = 'entries_by_id'")
    with (data / "muster.sqlite3").open("rb+") as file:
        file.seek(page * sql(data, "PRAGMA page_size")[0][0] - 10)
        file.write(b"x")
    assert "file is damaged" in fails(data, "verify")
