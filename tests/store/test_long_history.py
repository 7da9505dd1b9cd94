"""A resource with a long history, and a batch that would hold the lock."""

from dataclasses import replace
from itertools import groupby
from random import Random

import pytest
from msgspec import json

from app.rules.engine import fold as engine
from app.rules.resources.headcount import Teams
from app.rules.roll_call import packing, snapshots, tally
from app.store import database, held, log, records
from app.store.appending import portions
from tests.support.cast import ANA, ENGINE, at, author, entry, sent, subject
from tests.support.days import day

WHO = author("recorder resources")


def month(length, random, about=ENGINE):
    """Ins, Outs and shifts, with 2% corrections and 1% void entries."""
    made = [sent("checked_in", about, name="Engine 12", kind="Engine", personnel=4)]
    for number in range(1, length):
        if number % 50 == 0:
            made.append(sent("corrected", about, number, personnel=number % 7 + 1))
        elif number % 100 == 25:
            made.append(sent("struck", about, number, entry=random.choice(made[1:])["id"]))
        else:
            kind = ("went_off_site", "back_on_site", "shift_started", "shift_ended")[number % 4]
            made.append(sent(kind, about, number))
    return made


def as_stored(record):
    return json.decode(json.encode(record))


@pytest.fixture
def folds(monkeypatch):
    """For each fold of a resource, whether it was made under the write lock."""
    made, real = [], engine._as_it_stands
    monkeypatch.setattr(engine, "_as_it_stands", lambda ordered: made.append(database.is_writing()) or real(ordered))
    return made


def test_one_more_entry_is_one_fold_and_a_correction_three(store, incident, now, folds):
    now(2000)
    log.append(incident.id, WHO, month(1000, Random(1)), received=at(1000))
    for kind, data, count in (("seen", {}, 1), ("corrected", {"personnel": 9}, 3)):
        folds.clear()
        log.append(incident.id, WHO, [sent(kind, ENGINE, 1500 + count, **data)])
        assert folds == [False] * count
    assert records.find(incident.id, ENGINE) == as_stored(engine.fold(records.entries_about(incident.id, ENGINE)))


def test_a_batch_that_voids_everything_is_folded_a_few_times_and_not_under_the_lock(store, incident, now, folds):
    now(3000)
    history = month(1000, Random(2))
    log.append(incident.id, WHO, history, received=at(1000))
    folds.clear()
    strikes = [sent("struck", ENGINE, 1001 + number, entry=each["id"]) for number, each in enumerate(history)]
    assert {receipt["status"] for receipt in log.append(incident.id, WHO, strikes)} == {"recorded"}
    assert folds == [False] * (2 * (snapshots.MOST_CHANGES_AT_ONCE + 1) + 1)


def test_a_flood_of_corrections_takes_nobody_off_a_roll_call():
    flood = [entry("recorder", "corrected", 10 + number, personnel=60 - number) for number in range(50)]
    record = engine.fold([entry("recorder", "checked_in", 0, name="Crew", kind="Crew", personnel=61), *flood])
    for minute in (5, 20, 45):
        due = tally.take(Teams([record]), tally.Call(at(minute + 0.5), "Nell", None, None), {}).people
        assert due >= min(61, 70 - minute)


def test_a_record_grows_in_step_with_its_entries():
    def size(count):
        repeats = [entry("kiosk", "checked_in", number, name="Ana") for number in range(count)]
        return len(json.encode(engine.fold(replace(each, received=each.at) for each in repeats)))

    assert size(200) < 2.2 * size(100)


def test_packed_listings_come_back_whole():
    made = [entry(WHO, each["kind"], n, **each["data"]) for n, each in enumerate(month(300, Random(3)))]
    made += [entry(WHO, "struck", 400 + n, entry=made[10 * n + 1].id) for n in range(3)]
    made += [entry(WHO, "crew_changed", 500 + n, personnel=n + 1, happened_at=at(450 - n)) for n in range(3)]
    stored = as_stored(engine.fold(made))["earlier"]
    assert all("runs" in state for state in stored[1:])
    assert list(packing.unpacked(stored)) == as_stored(snapshots.earlier_listings(made, engine.fold_resource))


def test_what_is_settled_makes_no_difference_in_any_order_of_arrival(monkeypatch):
    monkeypatch.setattr(snapshots, "MOST_CHANGES_AT_ONCE", 2)
    monkeypatch.setattr(packing, "_SHORT", 2)
    random, reused = Random(24), 0
    for _ in range(60):
        entries = sorted(day(random, length=50).entries, key=lambda each: each.subject)
        for _, own in groupby(entries, key=lambda each: each.subject):
            history = sorted(own, key=lambda each: each.at if random.random() < 0.8 else at(9000))
            stored = as_stored(engine.fold(history[:1]))
            for count in range(2, len(history) + 1):
                settled = snapshots.settled_before(stored, [history[count - 1]])
                reused += bool(settled.listings)
                stored = as_stored(engine.fold(history[:count], settled))
                assert stored == as_stored(engine.fold(history[:count]))
    assert reused > 100


def test_an_entry_written_during_an_early_fold_is_in_the_record(store, incident, now, monkeypatch):
    log.append(incident.id, WHO, [sent("checked_in", name="Engine 12")])
    waiting, real = [sent("went_off_site", ENGINE, 1)], log.folding.ahead

    def overtaken(*given):
        folded = real(*given)
        if waiting:
            log.append(incident.id, WHO, [waiting.pop()])
        return folded

    monkeypatch.setattr(log.folding, "ahead", overtaken)
    log.append(incident.id, WHO, [sent("back_on_site", ENGINE, 2)])
    kinds = [step["kind"] for step in records.find(incident.id, ENGINE)["steps"]]
    assert kinds == ["checked_in", "went_off_site", "back_on_site"]


def test_a_heavy_batch_is_stored_in_portions_and_answered_in_order(store, incident, now, monkeypatch):
    monkeypatch.setattr(portions, "_MOST_AT_ONCE", 6)
    people = [subject(f"Person {number}") for number in range(4)]
    log.append(incident.id, WHO, [sent("checked_in", each, name=each) for each in people])
    batch = [sent(kind, each, n) for n, kind in enumerate(("seen", "went_off_site"), 1) for each in people]
    batch.insert(3, {"id": "junk"})
    stored, real = [], log.folding.ahead
    monkeypatch.setattr(log.folding, "ahead", lambda log, entries: stored.append(len(entries)) or real(log, entries))
    receipts = log.append(incident.id, WHO, batch)
    assert stored == [4, 2, 2]
    assert [(each["id"], each["status"] == "held") for each in receipts] == [(x["id"], len(x) == 1) for x in batch]
    assert {each["presence"] for each in records.resources(incident.id)} == {"off_site"}


def test_past_the_limit_an_entry_is_held_but_a_report_of_missing_counts(store, incident, now, monkeypatch):
    monkeypatch.setattr(portions, "MOST_ENTRIES", 3)
    full = [sent("checked_in", name="Engine 12"), sent("seen", ENGINE, 1), sent("seen", ENGINE, 2)]
    log.append(incident.id, WHO, full[:2])
    more = [sent("seen", ENGINE, 3), sent("accounted_for", ENGINE, 4, missing=True), sent("checked_in", ANA, name="A")]
    receipts = log.append(incident.id, WHO, [*full, *more])
    assert [each["reason"] for each in receipts] == [None, None, None, portions.FULL, None, None]
    assert [each.raw["id"] for each in held.everything(incident.id)] == [more[0]["id"]]
    assert "missing" in records.find(incident.id, ENGINE)["holds"]
