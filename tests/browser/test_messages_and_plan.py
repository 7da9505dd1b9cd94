"""ICS 213 and the approved plan, on phones with no signal."""

import re
import time

import pytest
from playwright.sync_api import expect

from app.rules.iap.positions import SUPERVISOR
from tests.browser.helpers.accessibility import inspect
from tests.iap.section import DIVISION_A, STAGING, Section

SMALL_AND_DARK = {"viewport": {"width": 320, "height": 568}, "color_scheme": "dark"}


def signal(phone, on):
    phone.context.set_offline(not on)
    phone.sync()


def test_a_message_and_its_reply_are_written_offline_and_the_sender_is_told_the_truth(server, new_phone):
    walt = new_phone(**SMALL_AND_DARK).join(server.invite("supply"), "Walt Okafor")
    gate, faults = new_phone().join(server.invite("recorder")), []

    def look(phone, name, words):
        phone.shows(words)
        faults.extend(inspect(phone.page, f"message-{name}"))

    for phone in (gate, walt):
        signal(phone, False)
    for control in ("Sync", "Messages", "Write a message", "Send"):
        gate.tap(control)
    look(gate, "to", "Choose who it is for")
    gate.unfold("A person")
    gate.tap("Walt Okafor, Supply Unit")
    gate.fill("Subject", "Lighting")
    gate.fill("Message", "The gate is dark.\nWe need a light tower.")
    gate.tap("Back")
    gate.tap("Write a message")
    gate.page.reload()
    look(gate, "writing", "Walt Okafor, Supply Unit")
    gate.tap("Send")
    look(gate, "saved", "Saved on this phone")
    signal(gate, True)
    gate.shows("At the server")

    signal(walt, True)
    walt.strip_says("Message: Lighting")
    look(walt, "band", "Scan a tag")
    walt.drain()
    signal(walt, False)
    gate.sync()
    look(gate, "delivered", "Delivered To Walt Okafor")
    walt.tap("Message: Lighting")
    walt.shows("We need a light tower.")
    walt.tap("Reply")
    walt.fill("Reply", "One leaves at 1730.")
    look(walt, "replying", "The gate is dark.")
    walt.tap("Send the reply")
    look(walt, "replied", "Reply: saved on this phone")
    walt.tap("Back")
    expect(walt.control("Message: Lighting")).to_be_hidden()

    gate.tap("Back")
    signal(walt, True)
    walt.drain()
    gate.sync()
    look(gate, "list", "Replied")
    gate.tap("Back")
    gate.tap("Reply: Lighting")
    gate.shows("One leaves at 1730.")
    assert faults == []


def test_a_leader_reads_the_approved_plan_offline_and_is_warned_once_its_period_is_over(server, new_phone):
    with server.store():
        section = Section(server.incident)
        section.check_in(
            "Crew 7", kind="Crew", leader="Ana Ruiz", personnel=20, contact="555-0101", assignment="Division A"
        )
        section.do("status_changed", section.check_in("Ben Cole"), status="available", rack=STAGING)
        section.type("ics203", named=[{"position": SUPERVISOR, "rack": "Division A", "name": "Ben Cole"}])
        notes = [{"name": "Crew 7", "notes": "Report to Drop Point 4"}]
        section.type("ics204", DIVISION_A, own_work="Hold the ridge.", instructions="Post a lookout.", notes=notes)
        section.type("ics205", channels=[{"number": "2", "name": "TAC 2", "rx": "154.280 N", "assignment": "All"}])
        section.type("ics206", hospitals=[{"name": "Mercy Hospital", "contact": "555-0911", "ground": "25 min"}])
        section.type("ics208", message="Watch for snags.")
    phone, faults = new_phone(**SMALL_AND_DARK).join(server.invite("leader"), "Ana Ruiz"), []
    plan = phone.control(re.compile("^Plan"))
    phone.tap("Scene")
    phone.shows("Messages")
    expect(plan).to_be_hidden()
    with server.store():
        section.approve()
    phone.sync()
    expect(plan).to_be_visible()
    faults += inspect(phone.page, "plan-link")
    with phone.page.expect_response("**/sync") as idle:
        phone.sync()
    assert len(idle.value.request.post_data) + len(idle.value.body()) < 1000

    server.kill()
    phone.page.reload()
    plan.click()
    phone.shows("Your assignmentDivision AVersion 1")
    faults += inspect(phone.page, "plan-contents")
    for name, words in {
        "Division A": ("Report to Drop Point 4", "Hold the ridge.", "Post a lookout.", "Ben Cole", "Period 1"),
        "Radio channels": ("RX 154.280 N",),
        "Medical plan": ("555-0911",),
        "Safety message": ("Watch for snags.",),
    }.items():
        phone.tap(re.compile(f"^{name}"))
        for said in words:
            phone.shows(said)
        expect(phone.page.locator("main")).not_to_contain_text(re.compile("555-0101|This period ended"))
        calls = [each.get_attribute("href") for each in phone.control(re.compile("^Call")).all()]
        assert calls == ["tel:5550911"] * (name == "Medical plan")
        faults += inspect(phone.page, f"plan-{name}")
        phone.tap("Back")
    phone.page.clock.set_fixed_time(time.time() + 12.5 * 3600)
    phone.tap(re.compile("^Division A"))
    phone.shows("This period ended at")
    phone.shows("12 hours ago")
    assert [*faults, *inspect(phone.page, "plan-over")] == []

    # The supervisor's own card is in staging.
    phone.page.goto(f"{phone.origin}/field/#/sync")
    phone.tap("Change of shift")
    phone.fill("Your name", "Ben Cole")
    phone.tap("Take over this phone")
    phone.hears("Ben Cole")
    phone.page.goto(f"{phone.origin}/field/#/plan")
    phone.shows("Your assignmentDivision A")
    phone.shows("North Staging")


@pytest.mark.parametrize("joined_as", ["Capt. Ana Ruiz", "Captain Ruiz"])
def test_a_leader_who_joined_with_a_rank_is_shown_their_assignment(server, new_phone, joined_as):
    with server.store():
        section = Section(server.incident)
        section.check_in("Crew 7", kind="Crew", leader="Ana Ruiz", personnel=20, assignment="Division A")
        section.type("ics204", DIVISION_A, own_work="Hold the ridge.")
        section.approve()
    phone = new_phone().join(server.invite("leader"), joined_as)
    phone.page.goto(f"{phone.origin}/field/#/plan")
    phone.shows("Your assignmentDivision A")
    phone.tap(re.compile("^Division A"))
    phone.shows("You are withCrew 7")


def test_a_supervisor_is_led_to_the_period_that_was_just_approved(server, new_phone):
    with server.store():
        section = Section(server.incident)
        section.type("ics208", message="Watch for snags.")
        section.approve(("ics208", ""))
        section.approve(("ics208", ""), period=2)
    phone = new_phone().join(server.invite("operations"))
    phone.strip_says("A new action plan")
    assert inspect(phone.page, "plan-band") == []
    phone.tap("A new action plan: read it")
    phone.shows("This period has not begun")
