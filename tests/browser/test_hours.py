"""Hours at the desk, and a supervisor who signs with a finger on a narrow screen."""

from playwright.sync_api import expect

from app.rules.core import times
from app.server import create_app
from app.store import clock, hours, incidents, log
from app.store.log import Draft
from tests.browser.helpers.accessibility import inspect
from tests.support.cast import author, subject

ARRIVALS = {
    "Ana Ito": {"agency": "Cedar CERT", "assignment": "Sandbags", "location": "North levee"},
    "Ben Cole": {"agency": "Cedar CERT", "location": "North levee"},
    "Engine 7": {"agency": "Alder Fire", "kind": "Engine", "personnel": 3, "assignment": "Pumping"},
}


def test_a_doubt_is_mended_and_a_sheet_is_signed_on_a_phone(bare_server, desk, new_phone):
    app = create_app(bare_server.data)
    with app.app_context():
        incident, came = incidents.start("Cedar Flood", "America/Denver"), times.later(clock.now(), hours=-60)
        drafts = [Draft("checked_in", subject(n), {"name": n, "checked_in_at": came, **f}) for n, f in ARRIVALS.items()]
        log.write(incident.id, author("recorder"), drafts)

    desk.goto(f"{bare_server.url}/incidents/{incident.id}/paperwork")
    desk.get_by_role("link", name="Hours", exact=True).click()
    desk.get_by_role("link", name="Give the time out").first.click()
    left = times.later(came, hours=8)
    desk.locator("[name=left]").first.fill(times.show(left, incident.zone, "%H%M"))
    desk.locator("[name=left]").last.fill(times.show(left, incident.zone, "%Y-%m-%d"))
    desk.get_by_role("button", name="Save the time").click()
    if desk.locator("[name=left-confirmed]").count():
        # The hour that the clocks repeat or skip is asked about.
        desk.locator("[name=left-confirmed]").check()
        desk.get_by_role("button", name="Save the time").click()
    expect(desk.get_by_role("heading", name="2 things to check")).to_be_visible()

    desk.get_by_role("link", name="Volunteers", exact=True).click()
    desk.get_by_label("Value of an hour").fill("30")
    desk.get_by_role("button", name="Save the value").click()
    desk.get_by_role("link", name="Cedar CERT").click()
    desk.get_by_role("link", name="Daily sheets").click()
    desk.get_by_role("link", name="Open: Cedar CERT").last.click()

    phone = new_phone().page
    phone.goto(desk.locator("#link").text_content())
    phone.get_by_label("Your name").fill("Lee Ortiz")
    pad = phone.get_by_role("img", name="Signature pad")
    pad.scroll_into_view_if_needed()
    box = pad.bounding_box()
    phone.mouse.move(box["x"] + 20, box["y"] + 20)
    phone.mouse.down()
    phone.mouse.move(box["x"] + 150, box["y"] + 60, steps=5)
    phone.mouse.up()
    assert inspect(phone, "hours-sign") == []
    phone.get_by_role("button", name="Sign for these hours").click()
    expect(phone.get_by_text("The incident has your signature")).to_be_visible()
    with app.app_context():
        signed = [sheet for sheet in hours.timebook(incident).sheets if sheet.signature]
    assert [(sheet.agency, sheet.standing) for sheet in signed] == [("Cedar CERT", "signed")]
