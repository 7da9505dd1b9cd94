"""In and Out at the desk, by mouse."""

from playwright.sync_api import expect

from app.access.tags import tag_text
from app.rules.resources.roster import unenrolled
from app.store import records
from tests.browser.test_every_page import in_each_look
from tests.support.cast import ANA, ENGINE, at, sent, subject

_TYPE = """(keys) => {
    for (const key of keys) document.body.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
}"""


def open_page(desk, server, path):
    desk.goto(f"{server.url}/incidents/{server.incident.id}/{path}")


def presences(server):
    return {name: each["presence"] for name, each in server.resources().items()}


def test_ticked_rows_go_out_one_comes_back_and_the_rest_are_checked_out(server, desk):
    server.sync_as("recorder")(
        sent("checked_in", ENGINE, name="Engine 12", kind="Engine", personnel=3),
        sent("checked_in", ANA, name="Ana Ito", aboard=ENGINE),
        sent("checked_in", subject("Ben"), name="Ben Cole"),
    )
    open_page(desk, server, "resources")
    answer = desk.locator("#scan-answer")
    for name in ("Engine 12", "Ben Cole"):
        desk.get_by_label(f"Choose {name}").check()
    desk.locator("#bulk").get_by_role("button", name="Out", exact=True).click()
    expect(answer).to_contain_text("4 people")
    assert "csrf" not in desk.url
    assert in_each_look(desk, "answer") == []
    desk.get_by_role("button", name="In: Ben Cole").dblclick()
    expect(answer).to_contain_text("Ben Cole is in.")
    answer.get_by_role("button", name="Undo").click()
    expect(desk.get_by_text("Undone. Ben Cole is out.")).to_be_visible()
    desk.get_by_role("button", name="In: Ben Cole").click()
    desk.get_by_role("link", name="3 out").click()
    desk.get_by_role("link", name="Check out everyone who is off site").click()
    desk.get_by_role("button", name="Check out those ticked").click()
    expect(answer).to_contain_text("Checked out Engine 12.")
    assert presences(server) == {"Engine 12": "gone", "Ana Ito": "gone", "Ben Cole": "on_site"}


def test_enter_never_makes_a_double_and_the_switch_says_which_way_scans_go(server, desk):
    server.sync_as("recorder")(sent("checked_in", ANA, name="Ana Ito"))
    open_page(desk, server, "check-in")
    for _ in range(2):
        desk.get_by_label("Name or identifier").fill("ana ito")
        with desk.expect_navigation():
            desk.keyboard.press("Enter")
        expect(desk.get_by_role("alert")).to_contain_text("that name is listed already")
    assert (in_each_look(desk, "namesake"), list(server.resources())) == ([], ["Ana Ito"])
    desk.get_by_role("button", name="This is someone else").click()
    expect(desk.locator("#scan-answer")).to_contain_text("Checked in ana ito.")
    desk.get_by_role("link", name="Out", exact=True).click()
    expect(desk.get_by_text("A scan on this page records Out.")).to_be_visible()
    expect(desk.locator("form#scan [name=way]")).to_have_value("out")
    assert in_each_look(desk, "check-in-out") == []


def test_a_scan_is_answered_on_the_page_and_its_undo_keeps_the_switch_on_out(server, desk):
    server.sync_as("recorder")(sent("checked_in", ANA, name="Ana Ito"))
    with server.store():
        tag = tag_text(unenrolled(records.resource(server.incident.id, ANA)))
    open_page(desk, server, "check-in?way=out")
    # One burst, so that a busy machine cannot cut the scan in two.
    desk.evaluate(_TYPE, [*tag, "Enter"])
    expect(desk.locator("#scan-answer")).to_contain_text("Ana Ito is out.")
    expect(desk.locator("#found-rows")).to_contain_text("Nobody is in.")
    desk.get_by_role("button", name="Undo").click()
    expect(desk.get_by_text("Undone. Ana Ito is in.")).to_be_visible()
    expect(desk.locator("form#scan [name=way]")).to_have_value("out")


def test_choosing_the_kiosk_job_takes_the_place_of_the_gate(server, desk):
    desk.goto(f"{server.url}/incidents/{server.incident.id}/invites/new")
    desk.locator(".jobs").get_by_label("Kiosk").check()
    desk.get_by_role("button", name="Make the invite").click()
    expect(desk.get_by_role("heading", level=2)).to_have_text("Kiosk")


def test_the_time_of_an_out_is_changed_from_the_history(server, desk):
    server.sync_as("recorder")(
        sent("checked_in", ANA, 30, name="Ana Ito", checked_in_at=at(0)),
        sent("went_off_site", ANA, 90, happened_at=at(60)),
    )
    open_page(desk, server, "")
    assert in_each_look(desk, "latest") == []
    open_page(desk, server, f"resources/{ANA}")
    assert in_each_look(desk, "history") == []
    desk.get_by_role("link", name="Change the time").first.click()
    expect(desk.get_by_text("“Went off site” at Jul 04 09:00")).to_be_visible()
