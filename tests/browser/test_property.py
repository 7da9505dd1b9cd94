"""Issuing and taking back by barcode, on phones with no signal and at the desk."""

import re

from playwright.sync_api import expect

from app.access import accounts
from app.rules.core.short_code import short_code
from app.rules.demob.lent_property import item_words, still_held
from tests.browser.conftest import PASSWORD
from tests.browser.helpers.accessibility import inspect
from tests.browser.helpers.camera import barcode_picture, qr_picture
from tests.browser.helpers.scanner import type_as_scanner
from tests.support.cast import ANA, sent, subject

BEN = subject("Ben")


def check_in(server):
    phone = server.sync_as("recorder communications")
    phone(sent("checked_in", ANA, name="Ana Ruiz"), sent("checked_in", BEN, name="Ben Ito"))
    return phone


def out(server):
    resources = server.resources().items()
    return {name: list(map(item_words, still_held(each))) for name, each in resources if still_held(each)}


def test_two_offline_phones_issue_one_radio(server, new_phone):
    gate = check_in(server)
    north = new_phone().join(server.invite("communications"))
    south = new_phone().join(server.invite("communications"), "Kit Ames")
    for phone in (north, south):
        phone.context.set_offline(True)
    north.scan(qr_picture(short_code(ANA)), "Now scan the item", "Ana Ruiz")
    north.scan(barcode_picture("K-204", "Code128"), "Radio K-204 issued", "Ana Ruiz", "Saved on this phone")
    faults = inspect(north.page, "property-issued")
    south.swipe(short_code(BEN), "Now scan the item")
    south.scan(barcode_picture("K204", "Code39"), "Radio K204 issued", "Ben Ito")
    for phone in (north, south):
        phone.context.set_offline(False)
        phone.drain()
    assert [each["flags"] for each in server.resources().values()] == [["issued_twice"]] * 2

    north.sync()
    north.tap("Search")
    north.fill("Name, number or short code", "k 204")
    north.shows("Also issued to Ben Ito")
    faults += inspect(north.page, "property-search")
    north.find("k 204", "Ana Ruiz")
    north.shows("Radio K-204 is also issued to Ben Ito.")
    faults += inspect(north.page, "property-flag")
    north.context.set_offline(True)
    north.tap(re.compile("^Take back"))
    north.tap("Save")
    north.hears("Returned")
    north.find("k 204", "Ben Ito")
    expect(north.page.locator("main")).not_to_contain_text("also issued")
    north.context.set_offline(False)
    north.drain()
    assert [each["flags"] for each in server.resources().values()] == [[], []]
    assert out(server) == {"Ben Ito": ["Radio K204"]}

    gate(sent("checked_out", BEN, 30))
    north.sync()
    north.tap("Take back Radio K204")
    north.hears("Radio K204 taken back")
    north.drain()
    assert out(server) == {}
    assert faults == []


def test_an_offline_phone_says_who_has_it_passes_it_on_and_takes_it_back(server, new_phone):
    check_in(server)
    phone = new_phone().join(server.invite("supply"))
    phone.context.set_offline(True)
    phone.swipe("P-7", "Not out")
    faults = inspect(phone.page, "property-idle")
    phone.swipe(short_code(BEN), "Now scan the item")
    phone.tap("Pump")
    phone.swipe("P-7", "Pump P-7 issued", "Ben Ito")
    phone.swipe(short_code(ANA), "Now scan the item", "Ana Ruiz")
    phone.scan(qr_picture("p 7"), "Pump P-7 is with", "Ben Ito")
    faults += inspect(phone.page, "property-asks")
    assert len(phone.stored()) == 1
    phone.tap("Take back and issue to Ana Ruiz")
    phone.hears("Pump P-7 issued", "Taken back from Ben Ito")
    phone.tap("Undo")
    phone.hears("Undone")

    phone.tap("Type it")
    phone.fill("Serial or asset number", "p7")
    phone.shows("Pump P-7 is with Ben Ito")
    faults += inspect(phone.page, "property-form")
    phone.tap("Take back and issue")
    phone.hears("Pump p7 issued", "Ana Ruiz")
    phone.tap("Type it")
    phone.tap("Hose")
    phone.fill("How many", "3")
    phone.tap("Issue it")
    phone.hears("Hose × 3 issued")

    phone.tap("Scan")
    phone.scan(barcode_picture("P-7", "Code39"), "Pump p7 is with", "Ana Ruiz")
    faults += inspect(phone.page, "property-return")
    phone.tap("Take it back")
    phone.hears("taken back")
    phone.context.set_offline(False)
    phone.drain()
    assert out(server) == {"Ana Ruiz": ["Hose × 3"]}
    assert faults == []


def test_at_the_desk_with_a_scanner_that_types(server, desk):
    other = check_in(server)
    with server.store():
        accounts.create("Kit Ames", "kit", PASSWORD, ["communications"], False)
    desk.get_by_role("button", name="Sign out").click()
    desk.get_by_label("Username").fill("kit")
    desk.get_by_label("Password").fill(PASSWORD)
    desk.get_by_role("button", name="Sign in").click()
    desk.get_by_role("link", name="Property").click()
    faults = inspect(desk, "desk-property-empty")

    def scan(code, answer):
        type_as_scanner(desk, code)
        expect(desk.locator("#counter")).to_contain_text(answer)

    scan(short_code(BEN), "Ben Ito")
    scan("K-204", "Radio K-204 issued to Ben Ito.")
    expect(desk.locator("#live")).to_contain_text("Radio K-204")
    faults += inspect(desk, "desk-property-issued")
    scan(short_code(ANA), "Ana Ruiz")
    scan("K204", "Radio K-204 is with Ben Ito")
    faults += inspect(desk, "desk-property-asks")
    desk.get_by_role("button", name="Take it back and issue it to Ana Ruiz").click()
    assert out(server) == {"Ana Ruiz": ["Radio K-204"]}
    desk.get_by_role("button", name="Undo").click()
    assert out(server) == {"Ben Ito": ["Radio K-204"]}

    desk.get_by_role("link", name="Another kind, or a quantity").click()
    type_as_scanner(desk, "K204")
    expect(desk.get_by_label("Serial or asset number")).to_have_value("K204")
    desk.get_by_label("Item").fill("Radio")
    desk.get_by_role("button", name="Issue it").click()
    expect(desk.get_by_label("Take it back from Ben Ito")).to_be_checked()
    faults += inspect(desk, "desk-property-form")

    other(sent("property_issued", ANA, 5, unit="communications", item="Radio", number="K 204"))
    desk.get_by_role("link", name="Property").click()
    faults += inspect(desk, "desk-property-flagged")
    scan("K204", "is with Ana Ruiz, Ben Ito")
    desk.get_by_role("button", name="Take it back").click()
    assert out(server) == {}
    assert faults == []
