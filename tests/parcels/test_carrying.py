"""What a carrier can and cannot do with another phone's entries."""

import json

import pytest

from app.access import phones
from app.api.sync import PARCELS_LIMIT
from app.parcels import pieces
from app.rules.engine.kinds import KINDS
from app.rules.engine.visibility import AUDIENCES, audiences, for_phone
from app.store import held, incidents
from tests.parcels.conftest import RefusedOnPhoneError
from tests.support.cast import ANA, ENGINE, SCRAWL, sent
from tests.support.clocks import HOUR

PRIVATE = {"contact": "555-0112", "emergency_contact": "Bo Ito", "remarks": "Slept badly", "tag": "MU1:AAAA"}
RECORDED = [("recorded", None)]


def test_entries_keep_their_true_author_role_and_place_and_are_stored_once(phone, logged):
    gate, runner, other = phone("recorder", "Gale"), phone("member"), phone("supply")
    (made,) = gate.do("checked_in", ANA, name="Ana Ito", **PRIVATE)
    runner.receive(gate.handOver()["text"])
    other.receive(runner.handOver()["text"])
    assert other.deliver(other.handOver()["text"]) == RECORDED * 3
    assert runner.deliver(gate.handOver()["text"]) == RECORDED
    gate.sync()
    (entry,) = logged()
    assert (entry.id, entry.at, entry.data) == (made["id"], made["at"], made["data"])
    assert (entry.author.id, entry.author.name, entry.author.roles) == (gate.id, "Gale", {"recorder"})
    assert entry.author.place == "North Staging"


@pytest.mark.parametrize(
    ("roles", "reads"),
    [
        ("member", ""),
        ("supply", "remarks"),
        ("demob", "contact remarks"),
        ("recorder", "contact emergency_contact remarks"),
    ],
)
def test_a_carrier_holds_no_key_to_what_its_role_may_not_see(phone, roles, reads):
    gate, carrier = phone("kiosk"), phone(roles)
    gate.do("checked_in", ANA, name="Ana Ito", **PRIVATE)
    carrier.receive(gate.handOver()["text"])
    everything = json.dumps([carrier.stored(store) for store in ("parcels", "records", "entries")])
    assert [name for name, value in PRIVATE.items() if value in everything] == reads.split()
    keys = carrier.stored("pass")[0]["briefing"]["parcels"]["audiences"]
    assert ["d" in key for key in keys] == [roles in each for each in AUDIENCES]
    assert carrier.sees(ANA)["fields"]["name"] == "Ana Ito"


def test_a_parcel_shows_no_role_more_than_a_record_would():
    for kind in (kind for kind in KINDS.values() if kind.record == "resource"):
        data = dict.fromkeys(audiences(kind.name), "x")
        details = kind.name in ("checked_in", "corrected", "expected")
        record = {"fields": data} if details else {"fields": {}, "steps": [{"kind": kind.name, "data": data}]}
        for role in AUDIENCES[0]:
            seen = for_phone(record, frozenset({role}), "this phone")
            in_record = seen["fields"] if details else seen["steps"][0]["data"]
            in_parcel = {name for name, number in audiences(kind.name).items() if role in AUDIENCES[number]}
            assert in_parcel - set(in_record) <= {"from_incident", "unconfirmed", "happened_at"}, (kind.name, role)


def test_no_byte_of_a_parcel_can_be_changed(phone, logged):
    supply, carrier = phone("supply"), phone("demob")
    supply.do("signed_off", ENGINE, unit="supply")
    (parcel,) = pieces.from_text(supply.receipt(ENGINE)["text"])
    altered = [parcel[:n] + bytes([parcel[n] ^ 1]) + parcel[n + 1 :] for n in range(len(parcel))]
    with pytest.raises(RefusedOnPhoneError, match="damaged or was altered"):
        carrier.receive(pieces.as_text(altered))
    # A parcel's length varies with the times in it, and one sync takes only so many.
    answers = carrier.deliver(pieces.as_text(altered[:: len(parcel) // PARCELS_LIMIT + 1]))
    assert {status for status, _ in answers} == {"held"}
    assert (logged(), carrier.stored("parcels")) == ([], [])


def test_a_phone_cannot_sign_for_another_unit_or_under_anothers_certificate(phone, logged):
    supply, leader, demob = phone("supply"), phone("leader"), phone("demob")
    invented = [sent("signed_off", unit="supply") | {"by": "Supply"}]
    beyond_role = leader.packEntries(invented)
    assert demob.receive(beyond_role)[0]["entries"] == []
    assert demob.deliver(beyond_role) == [("held", "Only Supply Unit may sign its line.")]
    leader.become(leader.stored("pass")[0] | {"briefing": supply.stored("pass")[0]["briefing"]})
    with pytest.raises(RefusedOnPhoneError, match="Damaged"):
        demob.receive(leader.packEntries(invented))
    assert demob.deliver(leader.packEntries(invented))[0][0] == "held"
    assert logged() == []


def test_a_parcel_from_another_incident_says_so(app, phone):
    with app.app_context():
        elsewhere = incidents.start("Elk Creek Flood", "UTC")
    there, here = phone("recorder", at=elsewhere), phone("recorder")
    there.do("checked_in", ANA, name="Ana Ito")
    with pytest.raises(RefusedOnPhoneError, match="From another incident: This phone is at Cedar Ridge Fire"):
        here.receive(there.handOver()["text"])
    assert "another incident" in here.deliver(there.handOver()["text"])[0][1]


def test_a_revoked_phones_parcel_counts_for_nothing_and_is_held(app, incident, phone, logged):
    supply, early, late = phone("supply", "Sam"), phone("demob"), phone("demob")
    supply.do("signed_off", ENGINE, unit="supply")
    receipt = supply.receipt(ENGINE)["text"]
    early.receive(receipt)
    assert len(early.sees(ENGINE)["steps"]) == 1
    with app.app_context():
        phones.change(phones.find(incident.id, supply.id), standing="revoked")
    for demob in (early, late):
        demob.sync()
    assert late.receive(receipt)[0]["outcome"] == "revoked"
    assert [demob.sees(ENGINE)["steps"] for demob in (early, late)] == [[], []]
    assert late.deliver(receipt) == [("held", "It came from a phone that has been revoked.")]
    with app.app_context():
        assert [(each.raw["kind"], each.author.name) for each in held.waiting(incident.id)] == [("signed_off", "Sam")]
    assert logged() == []


@pytest.mark.parametrize("receipt_first", [True, False])
def test_a_drawn_signature_follows_its_receipt_and_no_other_can_take_its_place(phone, logged, receipt_first):
    supply, colleague = phone("supply"), phone("supply")
    (made,) = supply.do("signed_off", ENGINE, unit="supply", signature=SCRAWL)
    receipt = supply.receipt(ENGINE)["text"]
    if not receipt_first:
        supply.sync()
    assert colleague.deliver(receipt) == RECORDED
    swapped = made | {"data": {"unit": "supply", "signature": "M1 1L2 2"}}
    assert colleague.post("sync", entries=[swapped]).json["receipts"][0]["status"] == "held"
    supply.sync()
    assert [(entry.data, entry.author.id) for entry in logged()] == [(made["data"], supply.id)]


def test_showing_a_queue_again_does_not_double_what_the_runner_carries(phone):
    gate, runner = phone("recorder"), phone("member")
    gate.do("checked_in", ANA, name="Ana Ito")
    runner.receive(first := gate.handOver()["text"])
    gate.do("checked_in", ENGINE, name="Engine 12")
    runner.receive(gate.handOver()["text"])
    assert runner.receive(first)[0]["outcome"] == "known"
    assert (len(runner.stored("parcels")), runner.unsent()) == (1, 2)


def test_records_by_runner_reach_their_phone_alone_and_confirm_only_what_the_server_has(phone):
    gate, runner, other = phone("recorder"), phone("member"), phone("recorder")
    other.do("checked_in", ENGINE, name="Engine 12", contact="555-0112")
    other.sync()
    older = runner.news_for(gate)
    gate.do("checked_in", ANA, name="Ana Ito")
    runner.deliver(gate.handOver()["text"])
    gate.do("went_off_site", ANA)
    news = runner.news_for(gate)
    assert runner.receive(news)[0]["to"]["id"] == gate.id
    assert runner.sees(ENGINE)["fields"] == {}
    assert gate.unsent() == 2
    assert gate.receive(news)[0]["outcome"] == "taken"
    assert (gate.unsent(), gate.sees(ENGINE)["fields"]["contact"]) == (1, "555-0112")
    assert gate.receive(older)[0]["outcome"] == "known"


def test_records_by_runner_do_not_confirm_an_entry_whose_signature_has_yet_to_come(phone):
    supply, runner = phone("supply"), phone("member")
    supply.do("signed_off", ENGINE, unit="supply", signature=SCRAWL)
    runner.deliver(supply.receipt(ENGINE)["text"])
    supply.receive(runner.news_for(supply))
    assert supply.unsent() == 1


def test_records_by_runner_keep_their_order_when_the_servers_clock_goes_back(phone, clocks):
    gate, runner = phone("recorder"), phone("recorder")
    runner.post("sync", entries=[sent("checked_in", ANA, name="Ana Ito") | {"at": clocks.server()}])
    gate.sync()
    from_before = runner.news_for(gate)
    clocks.error -= HOUR
    runner.post("sync", entries=[sent("accounted_for", ANA, missing=True) | {"at": clocks.server()}])
    for news in (runner.news_for(gate), from_before):
        gate.receive(news)
        assert "missing" in gate.sees(ANA)["holds"]
