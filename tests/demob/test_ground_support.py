"""Ground Support's job at the desk, and what others see of it."""

import pytest

from app.rules.demob import inspection
from app.store import clock, gate_settings
from tests.support.cast import ANA, ENGINE, TEAM, at, sent, subject
from tests.support.gate_client import press

OTHER, DIVISION = subject("Engine 14"), subject("Division A")
INSPECT = f"demobilize/inspected?r={ENGINE}"
SIGNED = {"passed": "y", "operator": "Ana"}


@pytest.fixture
def phone(join, incident):
    phone = join("recorder resources ground_support demob command")
    phone.send(
        sent("rack_set", incident.id, rack=DIVISION, name="Division A", kind="division"),
        sent("checked_in", TEAM, name="ST 9201C", formation="strike_team"),
        sent("checked_in", ENGINE, 1, name="Engine 12", kind="Engine", personnel=4, team=TEAM),
        sent("checked_in", OTHER, 1, name="Engine 14", kind="Engine", personnel=3, team=TEAM),
        sent("checked_in", ANA, 2, name="Ana", aboard=ENGINE),
    )
    return phone


@pytest.fixture
def inspector(sign_in):
    return sign_in("ground_support", "Kit Ames")


def ask_for(app, incident, *purposes):
    with app.app_context():
        gate_settings.set_inspections(incident.id, purposes)


def leaving(phone, *subjects):
    for about in subjects:
        phone.send(sent("release_approved", about, 100), sent("checkout_opened", about, 101, units=[]))


def queues(desk):
    """The Vehicles page's text under each heading, in order."""
    text = desk.open("vehicles").text
    found = {}
    for heading in ("Done", "In repair", "To inspect for release", "To inspect on arrival"):
        text, _, found[heading] = text.rpartition(heading) if heading in text else (text, "", "")
    return {heading: [name for name in ("Engine 12", "Engine 14") if name in words] for heading, words in found.items()}


def test_an_arrival_inspection_signs_nothing_and_the_vehicle_comes_back_for_release(phone, inspector, resources):
    page = inspector.submit(INSPECT, **SIGNED, odometer="1200", make="Pierce", damage="Cracked step")
    assert "Passed its arrival inspection. It needs another for release" in page.text
    assert [step["kind"] for step in resources()["Engine 12"]["steps"]] == ["checked_in", "inspected"]
    leaving(phone, ENGINE)
    assert queues(inspector)["To inspect for release"] == ["Engine 12"]
    assert "1 vehicle waits for a release inspection" in inspector.open("").text
    form = inspector.open(INSPECT)
    assert "Odometer 1,200. Damage: Cracked step" in form.text
    assert [form.forms[""][name] for name in ("purpose", "make", "operator", "odometer")] == [
        "release",
        "Pierce",
        "Ana",
        "",
    ]
    inspector.send(form, passed="y")
    assert (resources()["Engine 12"]["holds"], queues(inspector)["Done"]) == (["team"], ["Engine 12"])


def test_each_failed_item_has_its_own_comment_and_the_next_inspection_starts_from_them(phone, inspector, resources):
    inspector.submit(INSPECT, passed="y", failed=["1", "8"], comment8="Air leak")
    assert resources()["Engine 12"]["steps"][-1]["data"]["comments"] == {"8": "Air leak"}
    again = inspector.open(INSPECT)
    assert (again.forms[""].getlist("failed"), again.forms[""]["comment8"]) == (["1", "8"], "Air leak")
    inspector.send(again, **SIGNED, failed=[])
    assert not resources()["Engine 12"]["steps"][-1]["data"].get("comments")


def test_words_beside_an_item_that_is_not_ticked_do_not_pass_it(phone, inspector, resources):
    page = inspector.submit(INSPECT, **SIGNED, comment8="Pedal goes to floor")
    assert "Brakes has a comment, and is not ticked as failed" in page.text
    assert page.forms[""]["comment8"] == "Pedal goes to floor"
    assert resources()["Engine 12"]["steps"][-1]["kind"] == "checked_in"


def test_an_odometer_below_the_arrivals_must_be_confirmed(phone, inspector, resources):
    phone.send(sent("inspected", ENGINE, 10, purpose="arrival", failed=[], odometer=30000))
    page = inspector.submit(INSPECT, **SIGNED, purpose="release", odometer="29000")
    assert "29,000 is less than the 30,000 on arrival" in page.text
    assert resources()["Engine 12"]["steps"][-1]["data"]["odometer"] == 30000
    inspector.send(page, is_lower="y")
    assert inspection.details(resources()["Engine 12"])["odometer"] == 29000


def test_a_stale_pass_comes_back_with_the_new_failure_ticked(phone, inspector):
    stale = inspector.open(INSPECT)
    phone.send(sent("inspected", ENGINE, 10, purpose="arrival", failed=[8], comments={"8": "Air leak"}))
    form = inspector.send(stale, **SIGNED, failed=["3"]).forms[""]
    assert (form.getlist("failed"), form["comment8"]) == (["3", "8"], "Air leak")


def test_a_change_of_status_says_which_vehicle_it_does_not_reach(phone, desk):
    phone.send(sent("inspected", ENGINE, 10, purpose="arrival", failed=[8]))
    form = desk.open(f"board/status?r={TEAM}")
    assert "Left behind: Engine 12 failed Brakes" in form.text
    assert "Left behind: Engine 12 failed Brakes" in desk.send(form, status="assigned").text
    assert "now assigned" not in desk.submit(f"board/status?r={ENGINE}", status="assigned").text


def test_one_comment_for_several_items_is_beside_none_of_them(phone, inspector, resources):
    inspector.submit(INSPECT, passed="y", failed=["1", "8"], comment="Air leak")
    data = resources()["Engine 12"]["steps"][-1]["data"]
    assert (data.get("comments") or {}, data["remarks"]) == ({}, "Air leak")


def test_a_failure_takes_the_vehicle_and_its_riders_out_of_service_and_warns_whoever_moves_it(phone, desk, resources):
    phone.send(sent("inspected", ENGINE, 10, purpose="arrival", failed=[8], comments={"8": "Air leak"}))
    out = desk.open("resources?status=mechanical").text
    assert ("Engine 12" in out, "Ana" in out, "Engine 14" in out) == (True, True, False)
    warning = "Engine 12 failed Brakes (Air leak). It is out of service until it passes an inspection."
    assert warning in desk.open(f"board/plan?r={ENGINE}").text
    move = f"{desk.base}board/move"
    assert f"Left behind: {warning}" in desk.send(desk.open("board"), move, r=TEAM, rack=DIVISION).text
    assert warning in desk.send(desk.open("board"), move, r=ENGINE, rack=DIVISION).text
    assert "Out: mechanical, Division A" in desk.open(f"resources/{ENGINE}").text
    desk.submit(INSPECT, **SIGNED, failed=[])
    assert all("Assigned, Division A" in desk.open(f"resources/{each}").text for each in (ENGINE, ANA))


def test_a_team_names_the_vehicle_that_holds_it_with_the_reason_and_when_it_is_due(phone, inspector, desk):
    leaving(phone, TEAM, ENGINE, OTHER, ANA)
    phone.send(sent("inspected", OTHER, 110, failed=[]), sent("inspected", ENGINE, 110, failed=[8]))
    phone.send(sent("repair_noted", ENGINE, 120, work="New pads", repaired_by="Sam", ready_at=at(600)))
    assert "Engine 12: Failed Brakes. In repair, due Jul 04 18:00." in desk.open(f"resources/{OTHER}").text
    for path in (f"resources/{TEAM}", "demobilize"):
        assert "Engine 12 failed: Brakes. In repair, due Jul 04 18:00." in desk.open(path).text
    assert "New pads, by Sam" in inspector.open("vehicles").text
    assert "Out of service past its expected return" in desk.open("attention").text
    inspector.submit(f"demobilize/repair_noted?r={ENGINE}", work="Fitted", finished="y")
    assert "Repaired, and waits to be inspected again." in desk.open(f"resources/{TEAM}").text


def test_demobilization_is_told_when_a_check_out_is_ready(phone, sign_in):
    demob = sign_in("demob", "Lee Park")
    leaving(phone, TEAM, ENGINE, OTHER, ANA)
    phone.send(sent("inspected", OTHER, 110, failed=[]))
    assert "Ready to release" not in demob.open("attention").text
    phone.send(sent("inspected", ENGINE, 110, failed=[]))
    assert demob.open("attention").text.count("Ready to release") == 1
    assert "ST 9201C Ready to release" in demob.open("").text
    phone.send(sent("status_changed", ENGINE, 120, status="assigned", rack=DIVISION))
    assert "Ready to release" not in demob.open("attention").text
    assert "Lapsed: Release inspection" in demob.open(f"resources/{TEAM}").text


@pytest.mark.parametrize(
    "since",
    [
        [sent("shift_started", ENGINE, 120)],
        [sent("inspected", ENGINE, 120, failed=[8])],
    ],
    ids=["more work", "a failure"],
)
def test_ground_supports_signature_lapses_with_its_inspection_and_no_other_units_does(phone, resources, since):
    units = ["ground_support", "supply"]
    phone.send(sent("release_approved", ENGINE, 100), sent("checkout_opened", ENGINE, 101, units=units))
    phone.send(sent("inspected", ENGINE, 110, failed=[]))
    phone.send(*(sent("signed_on_paper", ENGINE, 111, unit=unit, signed_by="Kit") for unit in units))
    assert resources()["Engine 12"]["holds"] == ["team"]
    phone.send(*since)
    holds = set(resources()["Engine 12"]["holds"])
    assert holds & {"inspection", "signoff:ground_support", "signoff:supply"} == {
        "inspection",
        "signoff:ground_support",
    }


def test_the_yard_says_when_a_pass_has_lapsed(phone, inspector):
    phone.send(sent("inspected", ENGINE, 10, failed=[]))
    assert "Lapsed" not in inspector.open("vehicles").text
    phone.send(sent("status_changed", ENGINE, 20, status="assigned", rack=DIVISION))
    assert "Lapsed. It was assigned again since." in inspector.open("vehicles").text


def test_damage_found_later_in_the_stay_is_not_the_arrivals(phone, resources):
    for minute, failed, damage in ((10, [8], "Cracked step"), (20, [], "Bent mirror"), (900, [], "Burnt hose")):
        phone.send(sent("inspected", ENGINE, minute, purpose="arrival", failed=failed, damage=damage))
    assert inspection.on_arrival(resources()["Engine 12"]).damage == ["Cracked step", "Bent mirror"]


@pytest.mark.parametrize(("given", "plate"), [({}, "OLD 1"), ({"plate": "NEW 2"}, "NEW 2")])
def test_a_plate_is_carried_to_the_next_tour_unless_its_check_in_gives_another(phone, resources, given, plate):
    phone.send(sent("inspected", OTHER, 10, failed=[], license="OLD 1"), sent("checked_out", OTHER, 20))
    phone.send(sent("checked_in", OTHER, 3000, name="Engine 14", kind="Engine", **given))
    assert inspection.details(resources()["Engine 14"])["license"] == plate


@pytest.mark.parametrize("answer", ["declared_surplus", "kept_back"])
def test_a_request_for_release_waits_until_it_is_answered(by_ics221, phone, join, desk, answer):
    member = join("member", "Ana")
    phone.send(sent("phone_linked", ANA, 5, phone=member.joined["briefing"]["parcels"]["phone"]))
    member.send(sent("release_asked", ANA, 10, reason="My child is ill"))
    assert "Ana Asks to be released Ana, Jul 04 08:10. My child is ill" in desk.open("attention").text
    phone.send(sent(answer, ANA, 20, reason="The only medic"))
    assert "Asks to be released" not in desk.open("attention").text


def test_an_incident_can_ask_for_arrival_inspections(app, incident, phone, desk, inspector):
    assert "Vehicles" not in desk.open("resources").text
    desk.submit(f"/incidents/{incident.id}/settings", inspections=["arrival"])
    assert queues(inspector)["To inspect on arrival"] == ["Engine 12", "Engine 14"]
    assert "2 vehicles wait for an arrival inspection" in inspector.open("").text
    assert "Send it to Ground Support" in desk.submit("check-in", name="Tender 3", kind="Tender").text
    assert phone.sync(briefing="")["briefing"]["gate"]["inspections"] == ["arrival"]


@pytest.mark.parametrize(("asked", "flags"), [(["release"], ["released_with_holds"]), ([], [])])
def test_an_incident_can_ask_for_release_inspections_at_the_gate(app, incident, phone, desk, resources, asked, flags):
    ask_for(app, incident, *asked)
    phone.send(sent("inspected", ENGINE, 10, purpose="arrival", failed=[]), sent("inspected", OTHER, 10, failed=[]))
    assert ("No passed release inspection" in press(desk, "out", ENGINE).text) == bool(asked)
    phone.send(*(sent("checked_out", each) | {"at": clock.now()} for each in (ENGINE, OTHER)))
    ask_for(app, incident)
    assert [resources()[name]["flags"] for name in ("Engine 12", "Engine 14", "Ana")] == [flags, [], []]


def test_an_app_of_the_released_version_gets_only_the_inspections_and_signatures_that_count(phone, join):
    """It holds a vehicle that has an unanswered failure, or no `inspected` step."""
    older = join("demob", "An older app")

    def its_steps(**more):
        record = next(each for each in older.sync(briefing="", **more)["records"] if each["id"] == ENGINE)
        assert "inspection" in record["holds"] or record["steps"][-1]["kind"] == "signed_off"
        return [(step["kind"], step["data"].get("failed")) for step in record["steps"][1:]]

    phone.send(sent("inspected", ENGINE, 10, purpose="arrival", failed=[8]))
    assert its_steps() == [("inspected", [8])]
    phone.send(sent("inspected", ENGINE, 20, purpose="arrival", failed=[]))
    assert (its_steps(), its_steps(reads=2)) == ([], [("inspected", [8]), ("inspected", [])])
    phone.send(sent("inspected", ENGINE, 30, failed=[]), sent("signed_off", ENGINE, 31, unit="ground_support"))
    assert its_steps() == [("inspected", []), ("signed_off", None)]
    phone.send(sent("status_changed", ENGINE, 40, status="assigned"))
    assert its_steps() == [("status_changed", None)]


def test_the_plans_signing_page_keeps_the_capitals_of_a_form(desk):
    desk.submit("plan/edit", general="Engines first.")
    assert "; ICS 221 and ICS 225 are ready for use; there is" in desk.open("plan/sign/command").text
