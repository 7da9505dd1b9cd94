"""The phone's screens, and the checks that every screen must pass."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.helpers.accessibility import inspect
from tests.browser.helpers.camera import cut_out_tags
from tests.support.cast import sent


@pytest.fixture
def practice(bare_server):
    bare_server.muster("demo", "--zone", "America/Denver")
    return bare_server


def test_the_phones_screens_lead_to_one_another(practice, new_phone):
    phone, faults = new_phone(), []

    def look(name, words):
        phone.shows(words)
        faults.extend(inspect(phone.page, f"phone-{name}"))

    practice.muster("export", "tags", "-o", "tags.pdf")
    tags = cut_out_tags((practice.folder / "tags.pdf").read_bytes())
    look("join", "Scan an invite")
    phone.join(practice.invite("recorder demob command supply ground_support resources"))
    practice.kill()
    phone.camera.show(tags[1][1])
    look("scan", "People aboard")
    phone.camera.show(None)
    for taps, name, words in [
        (["Walk-up"], "walk-up", "A name is enough"),
        (["Back", "Team"], "team", "Kind of team"),
        (["Back", "Sync"], "sync", "not sent yet"),
        (["Hand over"], "hand-over", "Who has it?"),
        (["Back", "Take records to a phone"], "errands", "needs the server"),
        (["Back", "Search"], "search", "Engine 71"),
        (["Scene"], "scene", "Staging areas"),
        (["Answer a roll call"], "roll-call", "Started at"),
        (["Back", "Search", re.compile("^Engine 71"), "ICS 214"], "ics214", "Checked in: North"),
        (["Back", "+More steps", "Change status"], "status", "Where"),
        (["Back", "Back", "Releases"], "releases", "Tentative"),
        (["Search", "On the road", re.compile("Released")], "road", "Last heard"),
        (["Back", "For me", re.compile("^Strike Team")], "check-out", "to do"),
        ([re.compile("^Sign: Ground")], "sign", "Sign here"),
        (["Back", re.compile("^Inspect:"), "+Mark items"], "inspect", "Pass all 17"),
        (["Back", "+More steps", "Change the ICS 221"], "open", "Who must sign"),
        (["Back", "+More steps", "Rest and travel"], "travel", "Hours of travel"),
        (["Back", "+More steps", "Rate performance", "+Who is rated", "+Evaluation"], "rating", "Initiative"),
        (["Back", "Add members"], "members", "so far"),
        (["Done", "Add or correct details"], "edit", "Who or what"),
    ]:
        for target in taps:
            if str(target).startswith("+"):
                phone.unfold(target[1:])
            else:
                phone.control(target).first.click()
        look(name, words)
    assert faults == []


def test_a_phone_with_every_tab_fits_the_narrowest_screens(server, new_phone):
    server.sync_as("recorder command")(sent("checked_in", name="Engine 12"), sent("release_approved", minute=1))
    phone = new_phone().join(server.invite("leader recorder demob"))
    expect(phone.page.locator("nav a")).to_have_count(6)
    phone.tap("Releases")
    for width in (320, 360):
        phone.page.set_viewport_size({"width": width, "height": 568})
        assert inspect(phone.page, f"phone-tabs-{width}") == []


def test_the_check_finds_one_faint_line_at_the_end_of_a_long_list_and_a_box_with_no_label(desk):
    lines = "<li>Engine</li>" * 20 + "<li class='faint'>Tender</li>"
    desk.evaluate(
        "(lines) => document.querySelector('main').insertAdjacentHTML('beforeend', `<ul>${lines}</ul>`)", lines
    )
    desk.locator(".faint").evaluate("(line) => { line.style.color = '#ccc' }")
    assert any("color-contrast" in fault and "Tender" in fault for fault in inspect(desk, "faint"))
    desk.evaluate("document.querySelector('main').insertAdjacentHTML('beforeend', '<input>')")
    assert any(fault.startswith("bare: label") for fault in inspect(desk, "bare"))


def test_a_live_update_keeps_the_focus_and_the_ticks_and_says_when_it_stops(server, by_ics221, desk):
    sync = server.sync_as("recorder")
    sync(sent("checked_in", name="Engine 12"))
    desk.goto(server.url)
    desk.keyboard.press("/")
    desk.get_by_role("searchbox").fill("half typed")
    desk.get_by_label("Choose Engine 12").check()
    desk.get_by_role("link", name="Engine 12").focus()
    sync(sent("corrected", name="Engine 912"))
    expect(desk.get_by_role("link", name="Engine 912")).to_be_focused()
    expect(desk.get_by_label("Choose Engine 912")).to_be_checked()
    expect(desk.get_by_role("searchbox")).to_have_value("half typed")
    server.kill()
    expect(desk.locator("#freshness")).to_contain_text("Not updating since")
    server.start()
    expect(desk.locator("#freshness")).to_contain_text("Live as of")
    desk.get_by_role("button", name="Open ICS 221").click()
    expect(desk.locator(".head")).to_contain_text("ICS 221 Engine 912")


def test_a_recorder_has_four_tabs_and_finds_the_releases_under_scene(server, new_phone):
    server.sync_as("recorder command")(sent("checked_in", name="Engine 12"), sent("release_approved", minute=1))
    phone = new_phone().join(server.invite("recorder"))
    phone.tap("Scene")
    phone.tap("Releases")
    phone.shows("Engine 12")
    expect(phone.page.locator("nav a")).to_have_text(["Scan", "Scene", "Search", "Sync"])
