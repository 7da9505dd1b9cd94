"""Every screen of the phone app passes axe-core, fits 320 px and has large targets, by day and by night."""

import re
from pathlib import Path

from playwright.sync_api import expect

from app.rules.core.roles import ROLES
from app.store import log, mobilization, records
from app.store.log import Draft
from tests.browser.helpers import unlinked_pages
from tests.browser.helpers.accessibility import has_new_parts, inspect, look, measure
from tests.browser.helpers.unlinked_pages import ANA, CREW
from tests.support.cast import author, subject

SOURCE = Path(__file__).parents[2] / "app/pwa/src"
TENDER = subject("Water Tender 4")
# These need a message, an errand or a signature of this phone's own, and the tests of those check them.
ELSEWHERE = {"message", "message-reply", "errand", "receipt"}


def declared():
    """The first part of each route, from the app's own tables of them."""
    source = (SOURCE / "App.tsx").read_text() + (SOURCE / "ordering/screens.tsx").read_text()
    tables = re.findall(r"const OF_\w+: Record<.*?^};", source, re.DOTALL | re.MULTILINE)
    return set(re.findall(r'^  "?([a-z-]*)"?: ', "".join(tables), re.MULTILINE))


def put_a_tender_in_repair(incident):
    """It came with a dent, whose photo has reached no other phone."""
    found = {"purpose": "arrival", "odometer": 48210, "damage": "Dent in the left door", "photos": [subject("Dent")]}
    drafts = [
        Draft("checked_in", TENDER, {"name": "Water Tender 4", "vehicle": True}),
        Draft("inspected", TENDER, {**found, "failed": [8], "comments": {"8": "Air leak at the rear axle"}}),
        Draft("repair_noted", TENDER, {"work": "A new hose is on its way", "repaired_by": "Mesa Truck"}),
    ]
    log.write(incident.id, author("recorder ground_support"), drafts)


def routes(incident):
    order = mobilization.of(incident).orders[-1].subject
    racks = {rack["name"]: key for key, rack in records.plan(incident.id)["operations"]["racks"].items()}
    rack, area = racks["Division A"], racks["North Staging"]
    check_in = records.resource(incident.id, ANA)["steps"][0]["id"]
    alone = "join sync check shift hand-over receive errands sign-out messages message-new plan search releases mine"
    of_an_order = "heads typing order crew-scan verify checklist/departure convoy leave back-at-base road-log"
    of_an_order += " road-entry/mileage_logged road-entry/expense_logged road-entry/loss_reported"
    return [
        *("", *alone.split(), "orders", "kiosk", "scene", "roll-call", "roll-call-scan", "team", "new"),
        *("poster", "poster/CODE/North Gate", "self-reports"),
        *("scan", f"place/{area}", "send", "form-team", "out-of-service", "new-place/send", f"minimum/{area}"),
        *(f"assign/{rack}", "shifts/shift_started", f"members/{CREW}", f"strike/{ANA}/{check_in}"),
        *(f"time/{ANA}/{check_in}", "search/in", "search/out", "search/expected"),
        *(f"{name}/{ANA}" for name in ("resource", "log", "edit", "badge", "tag", "pass-on")),
        *("{}/{}/{}".format(each.partition("/")[0], order, each.partition("/")[2]) for each in of_an_order.split()),
        *(f"do/{about}/{name}/{unit}" for name, (about, unit) in unlinked_pages.steps(incident).items()),
        *(f"do/{ANA}/status_changed", "property", f"property/{ANA}", "search/property"),
        *(f"yard/{queue}" for queue in ("arrival", "release", "repair", "done")),
        *(f"do/{TENDER}/{step}" for step in ("inspected/arrival", "inspected/release", "repair_noted")),
    ]


def test_every_screen(bare_server, new_phone):
    with bare_server.store():
        incident = unlinked_pages.make()
        put_a_tender_in_repair(incident)
        shown = routes(incident)
    assert {route.split("/")[0] for route in shown} | ELSEWHERE == declared()
    phone = new_phone(viewport={"width": 320, "height": 640}).join(bare_server.invite(" ".join(ROLES)))
    page, faults = phone.page, []
    phone.tap("Dismiss")
    expect(page.locator("header a.band")).to_have_count(4)
    expect(page.locator(".band.short")).to_be_visible()
    assert page.locator("video").bounding_box()["height"] > 120
    page.locator(".band.short").evaluate("(band) => band.style.display = 'none'")
    assert page.locator("video").bounding_box()["height"] > 150
    page.locator(".band.short").evaluate("(band) => band.style.display = ''")
    # Several screens act on the cards that are ticked.
    page.goto(f"{phone.origin}/field/#/{next(route for route in shown if route.startswith('place/'))}")
    for position in range(2):
        page.get_by_role("checkbox").nth(position).check()
    for scheme in ("light", "dark"):
        look(page, scheme, 320)
        seen = set()
        for route in shown:
            page.goto(f"{phone.origin}/field/#/{route}")
            expect(page.locator("main")).not_to_be_empty()
            check = inspect if has_new_parts(page, seen) or scheme == "light" else measure
            faults += check(page, "phone-" + re.sub(r"/([0-9a-f-]{36}/?)?", " ", route).strip())
    assert faults == []
