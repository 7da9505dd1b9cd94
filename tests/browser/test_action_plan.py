"""The editor of the action plan's forms, with two people at it and a network that fails."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import PASSWORD
from tests.browser.helpers.accessibility import inspect
from tests.iap.section import DIVISION_A, DIVISION_B, Section


@pytest.fixture
def section(server):
    with server.store():
        section = Section(server.incident)
        engine = section.check_in("Engine 12", kind="Engine", assignment="Division A", contact="555-0112")
        section.do("assignment_planned", engine, rack=DIVISION_B, starts=section.plan(2).period.start)
    section.url = f"{server.url}/incidents/{server.incident.id}/action-plan"
    return section


def status(page):
    return page.locator("[data-status]")


def look(page):
    """As when the tab comes to the front, which saves waiting for the next poll."""
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")


def test_two_people_keep_their_work_and_choose_where_they_clash(server, section, desk):
    other = desk.context.browser.new_context(storage_state=desk.context.storage_state()).new_page()
    for page in (desk, other):
        page.goto(f"{section.url}/1/ics205")
    desk.get_by_label("Instructions").fill("Plain speech")
    other.get_by_label("Channel or talkgroup").fill("TAC 1")
    other.get_by_role("button", name="Add a line").click()
    for page in (desk, other):
        expect(status(page)).to_contain_text("Saved at")
    look(desk)
    expect(desk.get_by_label("Channel or talkgroup")).to_have_value("TAC 1")
    expect(desk.get_by_label("Instructions")).to_be_focused()

    other.context.set_offline(True)
    other.keyboard.type("B")
    desk.get_by_label("Channel or talkgroup").fill("TAC 2")
    look(desk)
    expect(status(desk)).to_contain_text("Saved at")
    expect(status(other)).to_contain_text("Not saved. The server does not answer.")
    other.context.set_offline(False)
    look(other)
    expect(other.locator(".choice")).to_contain_text(re.compile("Morgan Tate changed.*TAC 2", re.DOTALL))
    expect(status(other)).to_contain_text("Not saved. Morgan Tate changed “Channels”")
    faults = inspect(other, "plan-clash")
    other.get_by_role("button", name="Keep both").press("Enter")
    expect(status(other)).to_contain_text("Saved at")
    with server.store():
        channels = [{"name": "TAC 2"}, {"name": "TAC 1"}, {"zone": "B"}]
        assert section.plan().typed("ics205") == {"instructions": "Plain speech", "channels": channels}
    assert faults == []


def test_typing_outlives_a_lost_answer_and_a_lapsed_sign_in_and_is_then_approved(server, section, desk):
    desk.goto(f"{section.url}/1/ics208")
    message = desk.get_by_label("Message")
    desk.route("**/ics208", lambda route: (route.fetch(), route.abort()))
    message.fill("Watch for snags")
    look(desk)
    expect(status(desk)).to_contain_text("Not saved. The server does not answer.")
    desk.unroute_all(behavior="wait")
    desk.context.clear_cookies()
    message.fill("Watch for snags. Drink water.")
    look(desk)
    expect(status(desk)).to_contain_text("Not saved. You are signed out.")
    with desk.expect_event("dialog") as asked:
        desk.once("dialog", lambda dialog: dialog.dismiss())
        desk.get_by_role("link", name="Action plan").click(no_wait_after=True)
    assert asked.value.type == "beforeunload"
    with desk.expect_popup() as opened:
        desk.get_by_role("link", name="Sign in, in a new tab").click()
    opened.value.get_by_label("Username").fill("morgan")
    opened.value.get_by_label("Password").fill(PASSWORD)
    opened.value.get_by_role("button", name="Sign in").click()
    look(desk)
    expect(status(desk)).to_contain_text("Saved at")
    opened.value.close()

    desk.get_by_label("Approved site safety plans are at").fill("The command post")
    desk.get_by_role("link", name="Approve", exact=True).click()
    desk.get_by_role("button", name="Approve").click()
    expect(desk.locator(".saving")).to_contain_text("Approved, version 1")
    with server.store():
        frozen = section.plan().approved("ics208").values
    assert (frozen["message"], frozen["site_plan_at"]) == ("Watch for snags. Drink water.", "The command post")
    assert faults_of_the_screens(section, desk) == []


def faults_of_the_screens(section, desk):
    faults, wide, narrow = [], (1280, "light"), (390, "dark")
    for name, path, (width, scheme) in [
        ("period", "action-plan/2", narrow),
        ("ics201", "action-plan/1/ics201", narrow),
        ("ics204", f"action-plan/1/ics204?rack={DIVISION_A}", wide),
        ("approve", "action-plan/1/approve", wide),
        ("planned", "board/planned", narrow),
    ]:
        desk.set_viewport_size({"width": width, "height": 800})
        desk.emulate_media(color_scheme=scheme)
        assert desk.goto(section.url.replace("action-plan", path)).ok
        faults += inspect(desk, f"plan-{name}")
    return faults
