"""A long record comes to the app as a patch, of which the app's own code makes the server's record."""

import json
import random

import pytest

from app.access import phones
from app.store import clock
from tests.support import long_stay, twin
from tests.support.cast import sent

ROLES = "recorder resources demob time"


class App:
    def __init__(self, phone):
        self.phone = phone
        first = phone.sync(patches=True)
        self.cursor, [self.record] = first["cursor"], first["records"]

    def patch(self):
        answer = self.phone.sync(cursor=self.cursor, patches=True)
        assert answer["records"] == []
        self.cursor, [patch] = answer["cursor"], answer["patches"]
        return patch

    def whole(self):
        [record] = self.phone.sync(patches=False)["records"]
        return record


def assert_each_makes_the_next(records, patches):
    assert [patch["fits"] for patch in patches] == [record["digest"] for record in records[:-1]]
    assert twin.call_all([["patched", *pair] for pair in zip(records, patches, strict=False)]) == records[1:]


@pytest.fixture
def writer(join):
    return join(ROLES)


def stay(writer, count, tour_length=1000):
    made = long_stay.history(count, tour_length)
    assert writer.send(*made) == ["recorded"] * count
    return made


@pytest.mark.both_databases
@pytest.mark.parametrize("tour_length", [1000, 10])
def test_one_more_entry_is_a_small_patch_however_long_the_history(app, writer, tour_length):
    made = stay(writer, 300, tour_length)
    reader = App(writer)
    records, patches = [reader.record], []
    subject = made[0]["subject"]
    again = [sent("checked_out", subject), sent("checked_in", subject, name="Ana Ruiz")]
    for entry in [*long_stay.one_more(made, clock.now()).values(), *again]:
        writer.send(entry | {"at": clock.now()} if entry in again else entry)
        # As on a worker that has not sent this record before.
        del app.extensions["recent_records"]
        patches.append(reader.patch())
        records.append(reader.whole())
    assert len(records[-1]["past_tours"]) > len(records[0]["past_tours"])
    assert max(len(json.dumps(patch)) for patch in patches) < 2500 < len(json.dumps(records[0])) / 20
    assert_each_makes_the_next(records, patches)


@pytest.mark.parametrize("roles", [ROLES, "kiosk"])
def test_entries_in_any_order_and_number_end_in_the_servers_record(writer, join, roles):
    dice, made = random.Random(24), long_stay.history(200, 25)
    made += [sent("struck", each["subject"], entry=each["id"], reason="Wrong") for each in dice.sample(made, 20)]
    writer.send(*made[:60])
    later = dice.sample(made[60:], len(made) - 60)
    reader = App(join(roles))
    records, patches = [reader.record], []
    while later:
        count = dice.randint(1, 9)
        writer.send(*later[:count])
        later = later[count:]
        patches.append(reader.patch())
        records.append(reader.whole())
    assert ("555-0142" in json.dumps([patches, records])) == (roles == ROLES)
    assert_each_makes_the_next(records, patches)


def test_a_patch_fits_no_copy_that_was_sent_under_other_roles(app, writer, join):
    made = stay(writer, 60)
    phone = join("kiosk")
    reader = App(phone)
    with app.app_context():
        phones.change(phones.by_id(phone.joined["briefing"]["parcels"]["phone"]), roles=frozenset({"resources"}))
    writer.send(long_stay.one_more(made, clock.now())["a new entry"])
    assert reader.patch()["fits"] != reader.record["digest"]


def test_whoever_does_not_ask_for_patches_gets_whole_records(writer):
    made = stay(writer, 60)
    cursor = writer.sync()["cursor"]
    writer.send(long_stay.one_more(made, clock.now())["a new entry"])
    program, declining = writer.sync(cursor=cursor), writer.sync(cursor=cursor, patches=False)
    restored = writer.sync(cursor=cursor, patches=True, epoch="an earlier")
    for answer in (program, declining, restored):
        assert "patches" not in answer
        assert answer["records"][0]["steps"][-1]["kind"] == "went_off_site"
    assert "digest" not in program["records"][0]


def test_a_record_that_has_only_now_become_long_comes_whole(writer):
    made = long_stay.history(60, 1000)
    writer.send(made[0])
    first = writer.sync(patches=True)
    assert "digest" not in first["records"][0]
    writer.send(*made[1:])
    assert writer.sync(cursor=first["cursor"], patches=True)["records"][0]["digest"]
