"""Kiosks, members' own phones, and phones that change hands."""

import io
import re

from PIL import Image
from playwright.sync_api import expect

from app.store import clock
from tests.browser.helpers.accessibility import inspect
from tests.browser.helpers.camera import qr_picture
from tests.browser.test_gate import tag
from tests.browser.test_main_job import follow
from tests.support.cast import ANA, sent, subject
from tests.support.running import eventually

SPY = """
    window.asked = [];
    const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
    navigator.mediaDevices.getUserMedia = (wanted) => (asked.push(wanted.video.facingMode), open(wanted));
    navigator.wakeLock.request = async (kind) => (asked.push(kind), {release() {}});
"""


def start_kiosk(kiosk, mode):
    kiosk.tap(mode)
    kiosk.fill("A PIN to unlock it again", "4711")
    kiosk.tap("Start the kiosk")
    kiosk.shows("Hold your tag up")


def unlock(kiosk, *pins):
    kiosk.tap("Staff")
    for pin in pins:
        kiosk.page.locator("#pin").fill(pin)
        kiosk.tap("Unlock")
        if pin != pins[-1]:
            kiosk.shows("That is not the PIN.")


def test_a_kiosk_is_hands_free_locked_and_shows_nobody_else(server, new_phone):
    server.sync_as("recorder")(sent("checked_in", subject("Ben"), name="Ben Other"))
    server.sync_as("recorder demob")(sent("checked_in", subject("Di"), name="Di"), sent("released", subject("Di"), 1))
    with server.store():
        ana, cy, di = (qr_picture(tag(name)) for name in ("Ana", "Cy", "Di"))
    kiosk = new_phone(viewport={"width": 1024, "height": 768}).join(server.invite("kiosk"), "North kiosk")
    kiosk.page.evaluate(SPY)
    start_kiosk(kiosk, "In")
    assert set(kiosk.page.evaluate("asked")) >= {"user", "screen"}
    kiosk.scan(ana, "Checked in", "Ana")
    assert inspect(kiosk.page, "kiosk") == []
    expect(kiosk.page.get_by_role("status")).to_be_empty()
    kiosk.page.goto(f"{server.url}/field/#/resource/{subject('Ben')}")
    kiosk.page.reload()
    kiosk.shows("Hold your tag up")
    unlock(kiosk, "0000", "4711")
    kiosk.shows("Each scan is")
    expect(kiosk.page.locator("body")).not_to_contain_text(re.compile("Ben Other|Search"))

    start_kiosk(kiosk, "Out")
    kiosk.scan(cy, "Out", "Never checked in?")
    kiosk.scan(ana, "Out", "Scan in when you come back")
    server.sync_as("demob")(sent("checkout_opened", ANA, units=["supply"]))
    kiosk.drain()
    eventually(lambda: "signoff:supply" in str(kiosk.stored("records")))
    expect(kiosk.page.get_by_role("status")).to_be_empty()
    kiosk.scan(ana, "Out", "Supply Unit has not signed")
    unlock(kiosk, "4711")
    start_kiosk(kiosk, "In")
    kiosk.scan(ana, "Back in")
    kiosk.drain()
    kinds = [step["kind"] for step in server.resources()["Ana"]["steps"]]
    assert kinds == ["checkout_opened", "checked_in", "went_off_site", "went_off_site", "back_on_site"]
    assert server.resources()["Cy"]["flags"] == ["no_check_in"]

    server.sync_as("recorder")(sent("accounted_for", ANA, missing=True) | {"at": clock.now()})
    kiosk.drain()
    eventually(lambda: "accounted_for" in str(kiosk.stored("records")))
    expect(kiosk.page.get_by_role("status")).to_be_empty()
    kiosk.scan(ana, "You are reported missing")
    kiosk.drain()
    assert server.resources()["Ana"]["flags"] == ["seen_while_missing"]

    kiosk.scan(di, "You were released", "see the recorder")
    kiosk.drain()
    released = server.resources()["Di"]
    assert (released["stage"], "seen_after_release" in released["flags"]) == ("released", True)


def test_a_walk_ups_tag_on_screen_works_offline_at_another_gate_and_on_their_own_phone(server, recorder, new_phone):
    other = new_phone().join(server.invite("member"), "Sam")
    other.context.set_offline(True)
    recorder.context.set_offline(True)
    recorder.walk_up("Sam Ortega")
    recorder.tap("Add details")
    recorder.unfold("Order and contact")
    recorder.fill("Incident assignment", "Division A")
    recorder.tap("Save details")
    recorder.hears("Details saved")
    recorder.find("Sam Ortega")
    recorder.tap("Show a tag on screen")
    photo = recorder.page.get_by_role("img", name="The tag").screenshot()
    other.page.get_by_label("Read a code from a photo").set_input_files(
        {"name": "a.png", "mimeType": "image/png", "buffer": photo}
    )
    expect(other.page.get_by_role("heading", level=1)).to_have_text("Sam Ortega")
    own_screen = Image.open(io.BytesIO(other.page.get_by_role("img", name="My tag").screenshot()))
    recorder.page.goto(f"{server.url}/field/#/")
    recorder.scan(own_screen, "Already in")

    recorder.context.set_offline(False)
    recorder.drain()
    [sam] = server.resources().values()
    server.sync_as("demob")(sent("checkout_opened", sam["id"], units=["time"]))
    other.context.set_offline(False)
    other.sync()
    other.shows("Division A")
    other.shows("Time Unit has not signed")
    assert (inspect(other.page, "phone-mine"), sam["flags"]) == ([], [])


def test_details_given_ahead_become_a_check_in_at_the_gate(server, recorder, desk):
    desk.goto(server.url)
    for name in ("Set-up", "Phones", "Link for incoming crews", "Make the link"):
        follow(desk, name)
    crew = desk.context.browser.new_page(viewport={"width": 360, "height": 740})
    crew.goto(desk.locator("#link").get_attribute("href"))
    crew.get_by_label("Name or identifier").fill("Engine 44")
    crew.get_by_label("Kind", exact=True).fill("Brush truck")
    crew.get_by_label("Number of people").fill("3")
    assert inspect(crew, "arriving") == []
    crew.get_by_role("button", name="Get a tag for the gate").click()
    recorder.scan(
        Image.open(io.BytesIO(crew.get_by_alt_text("QR code").screenshot())), "They gave their own details", "Sent"
    )
    engine = server.resources()["Engine 44"]
    assert (engine["stage"], engine["fields"]["personnel"], "inspection" in engine["holds"], engine["flags"]) == (
        "checked_in",
        3,
        True,
        [],
    )


def test_a_change_of_shift_and_a_sign_out_keep_every_entry_and_its_author(server, recorder):
    server.kill()
    recorder.walk_up("By day")
    recorder.tap("Sync")
    recorder.tap("Change of shift")
    recorder.fill("Your name", "Night Owl")
    recorder.tap("Take over this phone")
    recorder.walk_up("By night")
    recorder.tap("Sync")
    recorder.tap("Sign out")
    recorder.shows("2 entries have not been sent")
    recorder.tap("Sign out anyway")
    recorder.shows("2 unsent entries are kept")
    server.start()
    recorder.join(server.invite("recorder"), "Third").drain()
    assert {name: each["steps"][0]["by"] for name, each in server.resources().items()} == {
        "By day": "Riley Chen",
        "By night": "Night Owl",
    }


def test_a_revoked_phone_hands_in_its_queue_and_then_wipes_itself(server, recorder, desk):
    recorder.walk_up("Before")
    recorder.drain()
    recorder.context.set_offline(True)
    recorder.walk_up("Queued")
    recorder.tap("Walk-up")
    recorder.fill("Name or identifier", "Half typed")
    desk.goto(server.url)
    for name in ("Set-up", "Phones", "Revoke", "Revoke it", "Overview", "Review"):
        if name == "Overview":
            recorder.context.set_offline(False)
            recorder.sync()
            recorder.hears("This phone was revoked")
        follow(desk, name)
    expect(desk.locator("main")).to_contain_text(re.compile("Queued.*has been revoked", re.DOTALL))
    assert [recorder.stored(store) for store in ("pass", "entries", "records", "holders", "pages")] == [[]] * 5
    assert recorder.page.evaluate("localStorage.length") == 0
