"""A restore never makes someone who is missing, or a roll call that is open, read as safe."""

import pytest

from app.rules.core import times
from app.store import incidents, log, records
from app.store.log import Draft
from tests.backups.test_lost_database import spoil
from tests.support.cast import ANA, ENGINE, author, sent, subject
from tests.support.data_folder import restore_under, sql, succeeds

OZ = subject("Oz Pike")
CHIEF = author("recorder resources", "Morgan Tate")


@pytest.fixture
def phone(join, desk, tmp_path):
    phone = join("recorder")
    phone.send(sent("checked_in", name="Engine 12", personnel=4), sent("checked_in", ANA, name="Ana"))
    succeeds(tmp_path / "data", "backup", tmp_path / "file")
    return phone


@pytest.fixture
def write(app, incident):
    def write(kind, about, **data):
        with app.app_context():
            return log.write(incident.id, CHIEF, [Draft(kind, about, data)])[0]

    return write


@pytest.fixture
def restore(app, tmp_path):
    return lambda: restore_under(app, tmp_path / "file")


def is_missing(phone, about):
    return "missing" in phone.records()[about]["holds"]


@pytest.mark.both_databases
def test_a_report_stands_as_it_was_made_through_two_restores_until_a_phone_finds_them(
    phone, desk, write, restore, tmp_path
):
    report = write("accounted_for", ANA, missing=True)
    before = phone.records()[ANA]
    for _ in range(2):
        assert "Carried over: Ana: Reported missing, by Morgan Tate" in restore()
        assert phone.records()[ANA] == before
        assert "Ana Reported missing" in desk.open("attention").text
        assert "Ana: Reported missing" in desk.open("/restored").text.partition("carried over")[2]
    succeeds(tmp_path / "data", "verify")
    phone.send(sent("accounted_for", ANA, saw=[report]) | {"at": times.later(before["last_at"], milliseconds=1)})
    assert not is_missing(phone, ANA)


def test_a_phones_report_stands_before_it_syncs_and_is_not_doubled(phone, restore):
    report = sent("accounted_for", ANA, 30, missing=True, undeclared=1)
    phone.send(report)
    restore()
    assert is_missing(phone, ANA)
    assert phone.send(report) == ["recorded"]
    assert len(phone.records()[ANA]["steps"]) == 2


def test_one_whose_check_in_was_lost_is_on_site_and_on_the_sign_in_sheet(phone, desk, write, restore):
    write("checked_in", OZ, name="Oz Pike")
    write("accounted_for", OZ, missing=True)
    restore()
    assert phone.records()[OZ]["presence"] == "on_site"
    assert "Oz Pike" in desk.get("sign-in.csv").text


def test_one_who_was_found_is_not_reported_again(phone, desk, write, restore):
    write("accounted_for", ANA, saw=[write("accounted_for", ANA, missing=True)])
    assert "Reported missing, by Morgan Tate. It had been taken back" in restore()
    assert not is_missing(phone, ANA)


def test_a_finding_that_only_the_backup_has_still_counts(app, phone, write, restore, tmp_path):
    report = write("accounted_for", ANA, missing=True)
    succeeds(tmp_path / "data", "backup", tmp_path / "missing")
    write("accounted_for", ANA, saw=[report])
    succeeds(tmp_path / "data", "backup", tmp_path / "file")
    restore_under(app, tmp_path / "missing")
    assert "Carried over" not in restore()
    assert not is_missing(phone, ANA)


def test_a_finding_that_was_struck_does_not_count_when_its_phone_sends_it_again(phone, write, restore):
    report = sent("accounted_for", ANA, 30, missing=True)
    finding = sent("accounted_for", ANA, 31, saw=[report["id"]])
    phone.send(report, finding)
    write("struck", ANA, entry=finding["id"], reason="Wrong person")
    restore()
    phone.send(report, finding)
    assert is_missing(phone, ANA)


def test_a_report_brings_back_an_incident_that_is_newer_than_the_backup(app, phone, restore):
    with app.app_context():
        flood = incidents.start("Flood", "UTC")
        log.write(flood.id, CHIEF, [Draft("accounted_for", OZ, {"missing": True, "name": "Oz Pike"})])
    restore()
    with app.app_context():
        assert "missing" in records.resource(flood.id, OZ)["holds"]


@pytest.fixture
def all_answered(phone, desk, write, incident, tmp_path):
    write("roll_call_started", incident.id)
    write("accounted_for", ANA)
    write("accounted_for", ENGINE, people=4)
    assert "unaccounted" not in desk.open("attention").text
    succeeds(tmp_path / "data", "backup", tmp_path / "file")


def test_answers_to_an_earlier_call_do_not_answer_a_later_one(all_answered, desk, write, incident, restore):
    write("roll_call_started", incident.id)
    assert "Carried over: Roll call started" in restore()
    assert "5 people unaccounted for" in desk.open("attention").text


def test_a_short_count_is_not_replaced_by_the_full_one_before_it(all_answered, desk, write, restore):
    write("accounted_for", ENGINE, people=3)
    restore()
    assert "1 person unaccounted for" in desk.open("attention").text


@pytest.mark.sqlite_only
@pytest.mark.parametrize("damage", ["the entry", "entries", "records", "entries_by_id"])
def test_a_report_is_carried_out_of_a_damaged_database_and_losses_are_named(
    app, phone, write, restore, tmp_path, damage
):
    report = write("accounted_for", ANA, missing=True)
    write("shift_started", ENGINE)
    if damage == "the entry":
        sql(tmp_path / "data", "UPDATE entries SET data = x'a5' || substr(data, 2) WHERE id = ?", report)
    else:
        spoil(app, tmp_path, damage)
    said = restore()
    assert is_missing(phone, ANA)
    assert "Ana: Reported missing" in said
    assert "Engine 12: " in said or damage == "entries"


@pytest.mark.sqlite_only
@pytest.mark.parametrize("column", ["at", "received", "id", "subject", "kind"])
def test_a_garbled_column_does_not_reach_the_restored_database(phone, desk, write, restore, tmp_path, column):
    for entry in (write("accounted_for", ANA, missing=True), write("shift_started", ENGINE)):
        sql(tmp_path / "data", f"UPDATE entries SET {column} = '#' || substr({column}, 2) WHERE id = ?", entry)
    assert "more may be lost" in restore()
    assert set(phone.records()) == {ANA, ENGINE}
    assert "Ana Reported missing" in desk.open("attention").text
    assert "Ana: Reported missing" in desk.open("/restored").text


def test_losses_stay_listed_through_another_restore_until_they_are_dismissed(phone, desk, write, restore):
    write("checked_in", OZ, name="Oz Pike")
    for _ in range(3):
        assert restore().count("Oz Pike: Checked in") == 1
    desk.send(desk.open("/restored"), "/restored/dismiss")
    assert "Oz Pike" not in restore()


@pytest.mark.both_databases
def test_what_was_entered_again_says_so_and_one_entry_stands_for_one_loss(app, phone, desk, write, restore, tmp_path):
    write("checked_in", OZ, name="Oz Pike", agency="County")
    write("checked_in", subject("Another Oz"), name="Oz Pike")
    write("corrected", ANA, agency="County")
    restore()

    def advice():
        page = desk.open("/restored").text
        return page.count("Enter it again."), page.count("Morgan Tate seems to have entered it again.")

    write("checked_in", subject("Bo"), name="Bo")
    write("corrected", ANA, agency="State")
    assert advice() == (3, 0)
    write("checked_in", subject("Oz again"), name="oz pike")
    assert advice() == (2, 1)
    write("corrected", ANA, agency="County")
    assert advice() == (1, 2)
    succeeds(tmp_path / "data", "backup", tmp_path / "file")
    restore()
    assert advice() == (1, 2)


def test_a_report_that_a_phone_has_made_again_is_no_longer_listed(phone, desk, write, restore):
    report = write("accounted_for", ANA, missing=True)
    write("accounted_for", ANA, saw=[report])
    restore()
    assert "2 entries lost" in desk.open("/restored").text
    phone.send(sent("accounted_for", ANA, 30, missing=True, saw=[report], first_by="Morgan Tate"))
    assert "1 entry lost" in desk.open("/restored").text


def test_one_who_is_missing_with_no_check_in_is_not_called_expected(phone, desk):
    phone.send(sent("accounted_for", OZ, 30, missing=True, name="Oz Pike"))
    assert "Missing No check-in" in desk.open(f"resources/{OZ}").text
