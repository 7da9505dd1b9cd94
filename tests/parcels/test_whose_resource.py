"""A phone foresees what will wait for review, of its own entries and of those that it carries."""

import pytest

from app.access import tags
from app.rules.engine.validation import ROSTER
from app.store import log, records
from app.store.log import Draft
from tests.access.test_whose_resource import DATA, FUEL, LIMITED
from tests.support.cast import ANA, ENGINE, author, subject
from tests.support.office import Office

TENDER = subject("Tender 4")


@pytest.fixture
def gate(phone):
    gate = phone("recorder")
    gate.do("checked_in", ENGINE, name="Engine 12", kind="Engine", leader="Cy Brandt")
    gate.do("checked_in", ANA, name="Ana Ruiz", aboard=ENGINE)
    gate.do("checked_in", TENDER, name="Tender 4", kind="Water tender")
    gate.sync()
    return gate


def gist(record):
    waiting = sorted(record.get("causes", {}).get("not_theirs", []))
    steps = [(step["id"], step["kind"]) for step in record["steps"]]
    return record["stage"], record["presence"], steps, waiting, "not_theirs" in record["flags"]


def foreseen(phone, *subjects):
    """Syncs, and checks that the server says what the phone had shown. Gives how many entries wait for each."""
    shown = [gist(phone.sees(about)) for about in subjects]
    phone.sync()
    phone.sync()
    assert phone.unsent() == 0
    assert [gist(phone.sees(about)) for about in subjects] == shown
    return [len(each[3]) for each in shown]


@pytest.mark.parametrize("name", ["Cy Brandt", "Ana Ruiz"])
def test_the_phone_agrees_with_the_server_about_every_kind(name, gate, phone):
    shifts = gate.do("shift_started", ENGINE, TENDER)
    gate.sync()
    leader = phone("leader", name)
    for kind in LIMITED:
        for about, shift in zip((ENGINE, TENDER), shifts, strict=True):
            data = {"entry": shift["id"]} if kind == "struck" else DATA.get(kind, {})
            leader.do(kind, about, **data)
    assert foreseen(leader, ENGINE, TENDER) == [0, len(LIMITED)]


def test_a_member_who_scanned_their_tag_is_linked_by_their_first_entry(app, gate, phone, logged):
    with app.app_context():
        log.write(ROSTER, author("resources"), [Draft("enrolled", ANA, {"name": "Ana Ruiz"})])
        code = tags.tag_text(records.holder(ANA))
    member = phone("member", "Annie")
    member.remember("me", {"subject": ANA, "code": code})
    assert len(member.do("went_off_site", ANA, ENGINE)) == 2
    assert foreseen(member, ANA, ENGINE) == [0, 1]
    member.do("back_on_site", ANA)
    assert (foreseen(member, ANA), len(logged("phone_linked"))) == ([0], 1)


def test_undo_withdraws_an_entry_that_waits(gate, phone):
    member = phone("member", "Sam Vale")
    (slip,) = member.do("checked_out", ANA)
    member.do("struck", ANA, entry=slip["id"])
    assert foreseen(member, ANA) == [0]


def test_a_leader_takes_up_one_order(app, incident, phone):
    with app.app_context():
        office = Office(incident)
        one, other = (office.order(name).subject for name in ("Engine 21", "Engine 22"))
    leader = phone("leader", "Sam Vale")
    leader.do("departed", one, other)
    leader.do("expense_logged", one, **FUEL)
    assert foreseen(leader, one, other) == [0, 1]


def test_a_parcel_speaks_for_no_more_than_its_author_does(gate, phone):
    leader, demob = phone("leader", "Cy Brandt"), phone("demob")
    leader.do("arrived_home", ENGINE, TENDER)
    parcel = leader.handOver()["text"]
    demob.receive(parcel)
    carried = [gist(demob.sees(about)) for about in (ENGINE, TENDER)]
    assert [(stage, flagged) for stage, *_, flagged in carried] == [("home", False), ("checked_in", True)]
    assert demob.deliver(parcel) == [("recorded", None)]
    gate.sync()
    assert [gist(gate.sees(about)) for about in (ENGINE, TENDER)] == carried
