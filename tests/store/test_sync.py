"""The sync contract, one mishap at a time."""

import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import pytest

from app.api.errors import BODY_LIMIT
from app.api.sync import BATCH_LIMIT
from app.rules.core import times
from app.store import clock, held, records
from app.store.database import db
from tests.support.cast import ANA, ENGINE, SCRAWL, at, sent

pytestmark = pytest.mark.both_databases


def walk_ups(count):
    return [sent("checked_in", str(uuid4()), name=f"Walk-up {n}") for n in range(count)]


def test_a_check_in_comes_back_as_a_record(join):
    entry = sent("checked_in", name="Engine 12", agency="Pine Valley", personnel=4, vehicle=True)
    answer = join("recorder").sync(entry)
    assert answer["receipts"] == [{"id": entry["id"], "status": "recorded", "reason": None}]
    [record] = answer["records"]
    assert (record["id"], record["type"], record["stage"]) == (ENGINE, "resource", "checked_in")
    assert record["fields"] == entry["data"] | {
        "checked_in_at": at(0),
        "location": "North Staging",
        "location_kind": "staging",
    }
    assert (record["flags"], answer["more"], answer["reset"]) == ([], False, False)


def test_a_resend_is_recorded_again_and_stored_once(join, incident, store):
    phone, entry = join("recorder"), sent("checked_in", name="Engine 12")
    assert phone.send(entry, entry) + phone.send(entry) == ["recorded"] * 3
    assert len(records.history(incident.id, ENGINE)) == 1


def test_parallel_resends_are_stored_once(app, join, incident):
    phones, batch = [join("recorder") for _ in range(8)], walk_ups(40)
    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(lambda phone: phone.send(*batch), phones))
    assert answers == [["recorded"] * 40] * 8
    with app.app_context():
        assert records.version(incident.id) == 40


def test_an_id_reused_with_other_content_keeps_both(join, incident, store):
    phone, first = join("recorder"), sent("checked_in", name="Engine 12")
    second = first | {"data": {"name": "Engine 21"}}
    assert phone.send(first, second) + phone.send(second) == ["recorded", "held", "held"]
    assert phone.records()[ENGINE]["fields"]["name"] == "Engine 12"
    assert [kept.raw for kept in held.waiting(incident.id)] == [second]


GOOD = sent("checked_in", name="Engine 12")
BAD = [
    (None, "must be an object"),
    ([1], "must be an object"),
    (GOOD | {"id": "7"}, "id must be a UUID"),
    (GOOD | {"id": {"a": 1}}, "id must be a UUID"),
    (GOOD | {"subject": None}, "subject is needed"),
    (GOOD | {"kind": "teleported"}, "no kind of entry called “teleported”"),
    (GOOD | {"kind": ["checked_in"]}, "no kind of entry"),
    (GOOD | {"kind": "enrolled"}, "no kind of entry"),
    (GOOD | {"at": "noon"}, "not a date and time"),
    (GOOD | {"at": "2026-07-04T14:00"}, "no time zone"),
    (GOOD | {"at": "0001-01-01T00:00+14:00"}, "not a date and time"),
    (GOOD | {"data": "Engine 12"}, "data must be an object"),
    (GOOD | {"data": {"name": "  "}}, "Name or identifier is needed"),
    (GOOD | {"data": {"name": "x" * 201}}, "201 characters long; the limit is 200"),
    (GOOD | {"data": {"name": "a\x00b"}}, "NUL"),
    (GOOD | {"data": {"name": "\ud83d"}}, "broken character"),
    (GOOD | {"data": {"name": "E", "extra": float("nan")}}, "not finite"),
    (GOOD | {"data": {"name": "E", "extra": "x" * 70_000}}, "the limit is 64,000"),
    (GOOD | {"data": {"name": "E", "personnel": -1}}, "whole number from 0 to 9,999"),
    (GOOD | {"data": {"name": "E", "personnel": True}}, "whole number"),
    (GOOD | {"data": {"name": "E", "vehicle": "perhaps"}}, "true or false"),
    (GOOD | {"kind": "released"}, "Only Demobilization"),
]


@pytest.mark.sqlite_only
@pytest.mark.parametrize(("bad", "reason"), BAD)
def test_a_bad_entry_is_kept_with_its_reason_and_blocks_nothing(join, incident, store, bad, reason):
    answer = join("recorder").sync(bad, sent("checked_in", ANA, name="Ana"))
    assert [receipt["status"] for receipt in answer["receipts"]] == ["held", "recorded"]
    assert reason in answer["receipts"][0]["reason"]
    [kept] = held.waiting(incident.id)
    assert json.dumps(kept.raw, sort_keys=True) == json.dumps(bad, sort_keys=True)


def test_every_bad_entry_in_one_batch_is_kept(join, incident, store):
    assert join("recorder").send(*(bad for bad, _ in BAD), GOOD) == ["held"] * len(BAD) + ["recorded"]
    assert held.count(incident.id) == len(BAD)


def test_a_unit_signs_no_line_but_its_own(join):
    supply, time = sent("signed_off", unit="supply"), sent("signed_off", unit="time")
    assert join("supply").send(supply, time) == ["recorded", "held"]
    assert join("demob recorder").send(sent("signed_off", unit="supply")) == ["held"]
    assert join("recorder").send(sent("signed_off", unit="recorder")) == ["held"]


def test_a_repeat_is_recorded_after_the_phone_has_changed_roles(join):
    assert join("recorder").send(GOOD) + join("supply").send(GOOD) == ["recorded", "recorded"]


def test_a_field_from_a_newer_app_stays_in_the_log(join, incident, store):
    assert join("recorder").send(sent("checked_in", name="Engine 12", hose=[10**30, 1.5])) == ["recorded"]
    assert records.history(incident.id, ENGINE)[0].data["hose"] == [10**30, 1.5]


def test_a_stamp_from_the_future_becomes_the_time_of_arrival_and_is_flagged(join):
    phone, before = join("recorder"), clock.now()
    entry = sent("checked_in", name="Engine 12") | {"at": times.later(before, days=400)}
    [record] = phone.sync(entry)["records"]
    assert before <= record["fields"]["checked_in_at"] <= clock.now()
    assert record["flags"] == ["wrong_clock"]
    assert phone.send(entry) == ["recorded"]


def test_entries_from_a_wrong_clock_keep_their_order(join):
    names = [sent("corrected", name=f"Name {n}") | {"at": f"2099-01-01T00:{n:02}:00Z"} for n in range(20)]
    [record] = join("recorder").sync(*reversed(names), GOOD)["records"]
    assert record["fields"]["name"] == "Name 19"


def test_an_entry_keeps_its_maker_when_another_person_sends_it(join):
    [record] = join("recorder", name="Night shift").sync(GOOD | {"by": "Day shift"})["records"]
    assert record["steps"][0]["by"] == "Day shift"


def test_pages_bring_every_record_once_and_then_only_changes(join):
    phone = join("recorder")
    phone.send(GOOD, *walk_ups(24))
    answer, pulled = {"cursor": None, "more": True}, []
    while answer["more"]:
        answer = phone.sync(cursor=answer["cursor"], limit=10)
        pulled += [record["id"] for record in answer["records"]]
    assert len(pulled) == len(set(pulled)) == 25
    changed = phone.sync(sent("corrected", ENGINE, 1, personnel=3), cursor=answer["cursor"])
    assert [record["id"] for record in changed["records"]] == [ENGINE]


def test_a_limit_of_zero_only_sends_and_skips_nothing(join):
    phone = join("recorder")
    answer = phone.sync(GOOD, limit=0)
    assert answer["records"] == []
    assert len(phone.sync(cursor=answer["cursor"])["records"]) == 1


def test_a_reader_beside_many_writers_misses_nothing(join):
    reader, writers = join("viewer"), [join("recorder") for _ in range(6)]
    seen, cursor = set(), None
    with ThreadPoolExecutor(6) as pool:
        work = [pool.submit(lambda p=phone: [p.send(e) for e in walk_ups(10)]) for phone in writers]
        finished = False
        while not finished:
            finished = all(job.done() for job in work)
            answer = reader.sync(cursor=cursor)
            cursor = answer["cursor"]
            seen |= {record["id"] for record in answer["records"]}
    assert len(seen) == 60


@pytest.mark.sqlite_only
@pytest.mark.parametrize("written_since", [0, 1, 5])
def test_a_server_restored_from_an_older_copy_answers_reset(app, join, tmp_path, written_since):
    def copy(source, target):
        with app.app_context():
            db.engine.dispose()
        shutil.copy(source, target)

    phone, database = join("recorder"), tmp_path / "data" / "muster.sqlite3"
    phone.send(GOOD)
    copy(database, tmp_path / "older")
    cursor = phone.sync(sent("checked_in", ANA, name="Ana"))["cursor"]
    copy(tmp_path / "older", database)
    phone.send(*walk_ups(written_since))
    answer = phone.sync(cursor=cursor)
    assert answer["reset"] is True
    assert len(answer["records"]) == 1 + written_since
    assert phone.sync(cursor=answer["cursor"])["reset"] is False


def test_phone_numbers_and_drawn_signatures_stay_from_those_who_do_not_need_them(join):
    join("recorder").send(sent("checked_in", name="Engine 12", contact="555-0112"))
    join("supply").send(sent("signed_off", ENGINE, 1, unit="supply", signature=SCRAWL))
    assert join("demob").records()[ENGINE]["fields"]["contact"] == "555-0112"
    seen = json.dumps(join("kiosk").sync(roster_cursor=None))
    assert "Engine 12" in seen
    assert not any(secret in seen for secret in ("555-0112", SCRAWL))


def test_an_idle_sync_is_small(join):
    phone = join("recorder")
    cursor, version = phone.sync(*walk_ups(50))["cursor"], phone.joined["briefing"]["version"]
    assert len(phone.post(cursor=cursor, roster_cursor=None, briefing=version).data) < 1000
    assert phone.sync(briefing="old")["briefing"] == phone.joined["briefing"]


@pytest.mark.parametrize("header", [None, "Bearer", "Bearer wrong", "Basic YTpi"])
def test_sync_needs_a_token(app, header):
    response = app.test_client().post("/api/v1/sync", json={}, headers={"Authorization": header or ""})
    assert (response.status_code, response.json["error"]) == (401, "unknown_token")


@pytest.mark.parametrize(
    ("body", "status", "said"),
    [
        ("{", 400, "not JSON"),
        (b"\xff\xfe\xfd", 400, "not JSON"),
        ("[" * 100_000, 400, "not JSON"),
        ('{"entries": [' + "[" * 200 + "]" * 200 + "]}", 400, "50 levels"),
        ("[]", 400, "Expected `object`"),
        ('{"limit": -1}', 400, "limit"),
        ('{"entries": {}}', 400, "entries"),
        (json.dumps({"entries": [GOOD] * (BATCH_LIMIT + 1)}), 413, "the limit is 1,000"),
        (" " * (BODY_LIMIT + 1), 413, "the limit is 4,000,000 bytes"),
    ],
    ids=lambda value: str(value)[:20],
)
@pytest.mark.sqlite_only
def test_a_bad_request_is_refused_whole_with_its_cause(join, body, status, said):
    phone = join("recorder")
    response = phone.client.post("/api/v1/sync", data=body, headers=phone.headers)
    assert response.status_code == status
    assert said in response.json["message"]
    assert phone.records() == {}
