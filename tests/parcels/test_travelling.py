"""The check-out on a phone that knows it only from receipts. No receipt may make a resource look clearer than it is."""

import pytest

from app.access.tags import tag_text
from app.rules.resources.roster import unenrolled
from tests.support.cast import ENGINE, SCRAWL, TEAM, sent, subject


@pytest.fixture
def engine(join):
    join("recorder command demob").send(
        sent("checked_in", name="Engine 12", vehicle=True, leader="Cy Brandt"),
        sent("release_approved", ENGINE, 1),
        sent("checkout_opened", ENGINE, 2, units=["supply"]),
    )


def show(giver, taker, what="receipt"):
    taker.receive(getattr(giver, what)(ENGINE)["text"])
    return taker.sees(ENGINE)["holds"]


def test_the_desks_approval_and_boxes_reach_a_unit_that_never_heard_of_the_resource(phone, request):
    supply, leader = phone("supply"), phone("member")
    request.getfixturevalue("engine")
    show(phone("demob"), leader, "wholeCheckOut")
    assert show(leader, supply, "wholeCheckOut") == ["inspection", "signoff:supply"]
    assert supply.sees(ENGINE)["fields"]["name"] == "Engine 12"
    assert supply.unsent() == 0


@pytest.mark.parametrize("clock_error", [0, 86_400_000])
def test_a_pass_cannot_hide_a_failure_that_it_never_saw_whatever_its_clock_says(engine, phone, clock_error):
    first, second, demob = phone("ground_support"), phone("ground_support"), phone("demob")
    first.become(first.stored("pass")[0] | {"offset": clock_error})
    first.do("inspected", ENGINE, failed=[], saw=[])
    (failure,) = second.do("inspected", ENGINE, failed=[8], saw=[])
    assert "inspection" in show(second, demob)
    assert "inspection" in show(first, demob)
    second.do("inspected", ENGINE, failed=[], saw=[failure["id"]])
    assert "inspection" not in show(second, demob)


@pytest.mark.parametrize("through_the_server", [False, True])
def test_a_report_of_missing_travels_with_the_check_out_and_so_does_the_finding(engine, phone, through_the_server):
    leader, demob = phone("leader", "Cy Brandt"), phone("demob")
    for answer, held in (({"missing": True}, True), ({"people": 3}, False)):
        leader.do("accounted_for", ENGINE, **answer)
        if through_the_server:
            leader.sync()
        assert ("missing" in show(leader, demob, "wholeCheckOut")) is held


def test_an_ordinary_head_count_stays_out_of_a_receipt(engine, phone):
    leader = phone("leader")
    leader.do("accounted_for", ENGINE, people=3)
    assert leader.receipt(ENGINE) is None


def test_an_old_photograph_does_not_bring_back_a_signature_that_was_struck(engine, phone):
    supply, by_receipt, by_server, by_demob = phone("supply"), phone("demob"), phone("demob"), phone("demob")
    (signed,) = supply.do("signed_off", ENGINE, unit="supply")
    photograph = supply.receipt(ENGINE)["text"]
    supply.do("struck", ENGINE, entry=signed["id"])
    show(supply, by_receipt)
    supply.sync()
    by_server.sync()
    show(by_server, by_demob, "wholeCheckOut")
    for demob in (by_receipt, by_server, by_demob):
        demob.receive(photograph)
        assert "signoff:supply" in demob.sees(ENGINE)["holds"]


def test_only_ground_support_can_strike_a_failed_inspection_by_parcel(engine, phone):
    ground, leader, demob = phone("ground_support"), phone("leader"), phone("demob")
    ground.do("inspected", ENGINE, failed=[], saw=[])
    (failure,) = ground.do("inspected", ENGINE, failed=[8], saw=[])
    for other in (leader, demob):
        show(ground, other)
    leader.do("struck", ENGINE, entry=failure["id"])
    assert "inspection" in show(leader, demob)
    ground.do("struck", ENGINE, entry=failure["id"])
    assert "inspection" not in show(ground, demob)


def test_a_receipt_from_an_earlier_tour_clears_nothing(engine, phone):
    supply, desk = phone("supply"), phone("recorder demob")
    supply.do("signed_off", ENGINE, unit="supply")
    desk.do("released", ENGINE)
    desk.do("checked_in", ENGINE, name="Engine 12")
    desk.do("checkout_opened", ENGINE, units=["supply"])
    desk.sync()
    assert "signoff:supply" in show(supply, desk)


def test_a_strike_teams_receipt_is_one_still_code(phone, join):
    members = [subject(f"Member {n}") for n in range(26)]
    join("recorder").send(
        sent("checked_in", TEAM, name="Strike Team 4100", formation="strike_team"),
        *(sent("checked_in", each, name=f"Member {n}", team=TEAM) for n, each in enumerate(members)),
    )
    supply, demob = phone("supply"), phone("demob")
    supply.do("signed_off", TEAM, *members, unit="supply", saw=[], signed_by="Sam Okafor", signature=SCRAWL * 50)
    receipt = supply.receipt(TEAM)
    assert receipt["still"]
    assert demob.receive(receipt["text"])[0]["count"] == 27


def test_200_check_ins_of_signed_tags_fit_40_frames_of_version_20_and_frames_can_be_missed(app, phone, logged):
    gate, runner = phone("recorder", "Gale Norris"), phone("member")
    for n in range(200):
        about, name = subject(f"{n}"), f"{subject(f'first {n}')[:6]} {subject(f'last {n}')[:8]}".title()
        fields = {"name": name, "agency": f"Station {n % 17} Fire", "kind": "Person", "vehicle": False}
        with app.app_context():
            tag = tag_text(unenrolled({"id": about, "fields": fields, "last_at": ""}))
        gate.do("checked_in", about, **fields, tag=tag)
    text = gate.handOver()["text"]
    unbroken = gate.film(text, list(range(40)))
    assert (unbroken["text"], unbroken["version"]) == (text, 20)
    for numbers in (range(1, 200, 2), range(7, 400, 3), range(5000, 5100)):
        read = gate.film(text, list(numbers))
        assert read["text"] == text
        assert read["seen"] <= unbroken["seen"] + 10
    runner.deliver(text)
    assert {e.id: (e.data, e.marks) for e in logged()} == {e["id"]: (e["data"], ()) for e in gate.stored("entries")}
