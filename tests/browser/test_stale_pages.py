"""News that comes while a form is open, and double clicks, in real browsers."""

from playwright.sync_api import expect

from app.store import clock
from tests.browser.helpers.accessibility import inspect
from tests.browser.test_resources_unit import set_up
from tests.support.cast import ANA, sent, subject

ARRIVAL = sent("checked_in", ANA, name="Ana")
REFUSAL = {"unit": "supply", "reason": "A pump is still out"}


def checking_out(server):
    incident = set_up(server, ARRIVAL)
    server.sync_as("demob")(sent("checkout_opened", ANA, 1, units=["supply"]))
    return incident


def test_a_desk_form_comes_back_with_the_news_and_a_double_click_then_saves_once(server, desk):
    desk.goto(f"{checking_out(server)}/demobilize/signed_on_paper?r={ANA}&unit=supply")
    desk.get_by_label("Who signed the paper").fill("Kit Ames")
    server.sync_as("supply")(sent("sign_refused", ANA, 2, **REFUSAL))
    desk.locator("button.main").click()
    expect(desk.get_by_role("alert")).to_contain_text("A pump is still out")
    expect(desk.get_by_label("Who signed the paper")).to_have_value("Kit Ames")
    assert inspect(desk, "news") == []
    desk.locator("button.main").dblclick()
    expect(desk.get_by_role("heading", level=1)).to_have_text("Ana")
    kinds = [step["kind"] for step in server.resources()["Ana"]["steps"]]
    assert kinds[-2:] == ["sign_refused", "signed_on_paper"]


def test_what_a_live_list_has_shown_is_no_news_to_its_buttons(server, desk):
    desk.goto(f"{set_up(server, ARRIVAL, sent('went_off_site', ANA, 1))}/resources")
    server.sync_as("recorder")(sent("back_on_site", ANA, 2))
    expect(desk.get_by_role("button", name="Out: Ana")).to_be_visible()
    desk.get_by_label("Choose Ana").check()
    desk.locator("#bulk").get_by_role("button", name="Not coming back").click()
    expect(desk.locator("#scan-answer")).to_contain_text("Checked out Ana")


def test_a_signature_on_a_phone_stops_for_a_refusal_that_came_while_it_was_drawn(server, new_phone):
    checking_out(server)
    phone = new_phone().join(server.invite("supply"))
    phone.page.evaluate("hash => { location.hash = hash }", f"#/do/{ANA}/signed_off/supply")
    phone.shows("Refuse, and say why")
    server.sync_as("supply")(sent("sign_refused", ANA, 2, **REFUSAL))
    phone.sync()
    phone.shows("refused: A pump is still out")
    phone.sign()
    phone.page.locator("button.main").click()
    phone.shows("Not saved yet")
    assert (inspect(phone.page, "phone-news"), phone.stored()) == ([], [])
    phone.page.locator("button.main").click()
    phone.hears("Supply Unit signed")
    phone.drain()
    assert "signoff:supply" not in server.resources()["Ana"]["holds"]


def test_a_click_does_not_press_a_button_that_a_live_update_moved_under_the_pointer(server, desk):
    others = [sent("checked_in", subject(name), minute, name=name) for minute, name in enumerate(("Ben", "Cy"), 1)]
    incident = set_up(server, ARRIVAL, *others)
    desk.goto(f"{incident}/roll-call/roll_call_started")
    desk.locator("button.main").click()
    desk.get_by_role("button", name="Here").first.hover()
    server.sync_as("recorder")(sent("accounted_for", ANA) | {"at": clock.now()})
    expect(desk.locator("#verdict")).to_contain_text("2 of 3 people unaccounted for")
    desk.mouse.down()
    desk.mouse.up()
    expect(desk.get_by_role("alert")).to_contain_text("The list moved under the pointer")
    assert inspect(desk, "list-moved") == []
    assert [step["kind"] for step in server.resources()["Ben"]["steps"]] == ["checked_in"]
    desk.mouse.down()
    desk.mouse.up()
    expect(desk.get_by_role("status")).to_have_text("Ben is accounted for.")
