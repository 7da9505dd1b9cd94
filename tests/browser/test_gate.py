"""Checking in on a phone."""

import re

import pytest
from playwright.sync_api import expect

from app.access.tags import tag_text
from app.rules.core import times
from app.rules.core.short_code import short_code
from app.rules.engine.validation import ROSTER
from app.rules.resources.roster import unenrolled
from app.store import clock, log, records
from app.store.log import Draft
from tests.access.test_tags import altered
from tests.browser.helpers.accessibility import inspect
from tests.browser.helpers.camera import qr_picture
from tests.support.cast import ANA, ENGINE, author, sent, subject


@pytest.fixture
def office(server):
    """The store that the running server uses."""
    with server.store():
        yield


def tag(name, **fields):
    """A tag of someone whom no roster on the phone holds."""
    return tag_text(unenrolled({"id": subject(name), "fields": {"name": name, **fields}, "last_at": ""}))


def keep(kind, about, **data):
    log.write(ROSTER, author("resources"), [Draft(kind, about, data)])


def test_a_tag_unknown_to_the_phone_is_checked_in_once_and_a_second_scan_is_a_sighting(server, recorder, office):
    picture = qr_picture(tag("Linh Nguyễn", agency="Red Mesa", kind="Person"))
    recorder.camera.show(picture)
    recorder.hears("Checked in", "Linh Nguyễn", "Red Mesa", "Sent")
    recorder.tap("Search")
    recorder.tap("Scan")
    recorder.hears("Already in since", "Linh Nguyễn", "Sent")
    expect(recorder.page.locator("video")).to_be_visible()
    [linh] = server.resources().values()
    assert (linh["id"], linh["flags"]) == (subject("Linh Nguyễn"), [])
    assert [step["kind"] for step in linh["steps"]] == ["checked_in", "seen"]


def test_undo_takes_a_check_in_back_even_after_it_was_sent(server, recorder, office):
    recorder.scan(qr_picture(tag("Ana")), "Checked in", "Sent")
    recorder.tap("Undo")
    recorder.hears("Undone")
    recorder.drain()
    assert server.resources() == {}


def test_an_altered_tag_is_unverified_and_never_writes_to_the_real_holder(server, recorder, office):
    recorder.scan(qr_picture(altered(tag("Ana"), b"Ana", b"Eve")), "Unverified tag", "Eve")
    assert recorder.stored() == []
    recorder.tap("Check in anyway")
    recorder.hears("Checked in", "Sent")
    eve = server.resources()["Eve"]
    assert (eve["id"] == ANA, eve["flags"]) == (False, ["unverified_tag"])
    recorder.scan(qr_picture("https://example.invalid/menu"), "Not a Muster tag")


def test_a_revoked_tag_warns_and_its_successor_and_short_code_are_the_same_person(server, new_phone, office):
    keep("enrolled", ANA, name="Ana Ito")
    lost = tag_text(records.holder(ANA))
    keep("tag_reissued", ANA)
    phone = new_phone().join(server.invite("recorder"))
    server.kill()
    phone.scan(qr_picture(lost), "Revoked tag", "Ana Ito")
    phone.tap("Search")
    phone.fill("Name, number or short code", short_code(ANA).lower())
    phone.tap("In: Ana Ito")
    phone.hears("Checked in", "Ana Ito")
    phone.tap("Scan")
    phone.scan(qr_picture(tag_text(records.holder(ANA))), "Already in")


def test_a_walk_up_can_fill_in_every_block_and_the_draft_survives_a_reload(server, recorder):
    typed = {
        "Name or identifier": "Engine 12",
        "Number of people": "4",
        "Agency": "Red Mesa",
        "Order request number": "E-12",
        "Leader's name": "Ana Ito",
        "Phone or radio": "555-0112",
        "Incident assignment": "Division A",
        "Home unit": "Station 3",
        "Departure point": "Red Mesa",
        "Crew or individual weight (lb)": "1,100",
        "State": "CO",
        "Category": "Fire",
        "Other qualifications": "Paramedic",
    }
    earlier = times.later(clock.now(), hours=-3)
    if times.local(earlier, "America/Denver").fold:
        # In the hour that the clocks repeat, a typed time means the first.
        earlier = times.later(earlier, hours=-1)
    recorder.tap("Walk-up")
    recorder.tap("Check in")
    recorder.shows("Name or identifier is needed.")
    for heading in ("Who or what", "Order and contact", "Arrival", "Travel", "More"):
        recorder.unfold(heading)
    for tile in ("Engine", "3", "Bus"):
        recorder.tap(tile)
    for label, text in typed.items():
        recorder.fill(label, text)
    for label in ("Check-in time", "Departure time"):
        recorder.fill(label, times.show(earlier, "America/Denver", "%I:%M %p"))
        # Just after midnight, a time with no date would be asked about.
        day = times.show(earlier, "America/Denver", "%Y-%m-%d")
        recorder.page.get_by_label(f"Date of {label.lower()}").fill(day)
    for label in ("Taken by radio or phone", "Has a manifest"):
        recorder.page.get_by_label(label).check()
    recorder.page.reload()
    recorder.control("Check in").dblclick()
    recorder.hears("Checked in", "Sent")
    fields = server.resources()["Engine 12"]["fields"]
    assert set(typed.values()) - {"4", "1,100"} <= set(fields.values())
    assert [fields[name] for name in ("kind", "type", "travel_method", "personnel", "weight")] == [
        *("Engine", "3", "Bus", 4, 1100)
    ]
    assert [fields[name] for name in ("by_radio", "manifest")] == [True] * 2
    assert "inspection" in server.resources()["Engine 12"]["holds"]
    assert fields["checked_in_at"] == fields["departed_at"] == earlier[:17] + "00.000000Z"
    assert len(recorder.stored()) == 1


def test_search_correct_and_strike(server, recorder):
    server.sync_as("recorder")(sent("checked_in", name="Engine 12", order_number="E-12", agency="Red Mesa"))
    recorder.sync()
    recorder.find("e 12", "Engine 12")
    recorder.tap("Add or correct details")
    recorder.fill("Name or identifier", "<b>Engine 912</b>")
    recorder.fill("Agency", "")
    recorder.fill("Number of people", "four")
    recorder.tap("Save details")
    recorder.shows("Number of people must be a whole number")
    recorder.fill("Number of people", "4")
    recorder.tap("Save details")
    recorder.hears("Details saved", "Sent")
    recorder.shows("<b>Engine 912</b>")
    engine = server.resources()["<b>Engine 912</b>"]
    assert (engine["id"], engine["fields"]["personnel"], "agency" in engine["fields"]) == (ENGINE, 4, False)
    recorder.tap("Void this check-in")
    recorder.tap("Void it")
    recorder.hears("Voided")
    recorder.drain()
    assert server.resources() == {}


def test_a_team_counts_nobody_twice(server, recorder, office, desk):
    leader, rider = qr_picture(tag("Ana")), qr_picture(tag("Ben"))
    recorder.scan(leader, "Checked in", "Ana")
    recorder.tap("Team")
    recorder.fill("Name or identifier", "Task Force 2")
    recorder.tap("Task force")
    recorder.tap("Start scanning")
    recorder.scan(leader, "Added to Task Force 2")
    recorder.scan(qr_picture(tag("Engine 12", kind="Engine", vehicle=True)), "Engine 12")
    recorder.tap("3")
    recorder.scan(rider, "Ben")
    recorder.tap("No tag")
    recorder.fill("Name or identifier", "Cy")
    recorder.tap("Check in")
    recorder.hears("Cy")
    recorder.scan(rider, "Already with Task Force 2")
    recorder.tap("Done")
    recorder.drain()
    desk.get_by_role("link", name="Resources", exact=True).click()
    expect(desk.locator("#totals")).to_contain_text("2 resources and 4 people")
    assert server.resources()["Task Force 2"]["fields"]["leader"] == "Ana"


def test_a_released_resource_is_not_checked_in_again_without_a_tap(server, recorder, office):
    server.sync_as("recorder demob")(sent("checked_in", ANA, name="Ana"), sent("released", ANA, 1))
    recorder.find("Ana")
    recorder.page.goto(f"{server.url}/field/#/")
    recorder.scan(qr_picture(tag("Ana")), "Released at")
    recorder.tap("Check in for a new tour")
    recorder.hears("Checked in", "Sent")
    assert len(server.resources()["Ana"]["past_tours"]) == 1


def test_units_sign_on_their_own_phones_each_offline(server, by_ics221, new_phone, office):
    """Ground Support has never heard of the engine, nor of its ICS 221."""
    ground = new_phone().join(server.invite("ground_support"), "Luis")
    ground.context.set_offline(True)
    server.sync_as("recorder")(sent("checked_in", name="Engine 12", vehicle=True))
    demob = new_phone().join(server.invite("demob"), "Priya")
    demob.context.set_offline(True)
    demob.find("Engine 12")
    demob.tap("Open ICS 221")
    for unit in ("Communications Unit", "Time Unit"):
        demob.page.get_by_label(unit).uncheck()
    demob.tap("Open ICS 221")
    for task, label, button in (
        ("Record:", "Who approved it", "Record approval"),
        ("On paper: Supply", "Who signed the paper", "Record paper signature"),
    ):
        demob.tap(re.compile(task))
        demob.fill(label, "Chief Reyes")
        demob.tap(button)
    demob.shows("2 to do")

    ground.tap("Scan a vehicle")
    ground.scan_to_form(qr_picture(tag("Engine 12", kind="Engine", vehicle=True)), "Arrival inspection", "Engine 12")
    ground.tap("Release")
    ground.tap("Pass all 17 items")
    ground.page.get_by_label("Also sign its ICS 221").uncheck()
    ground.fill("Operator's name", "Ana Ito")
    ground.sign()
    ground.tap("Pass for release")
    ground.hears("Release inspection passed")
    ground.find("Engine 12")
    ground.tap("Sign for Ground Support Unit")
    ground.tap("Redraw")
    ground.tap("Sign off")
    ground.shows("Signature is needed.")
    ground.sign()
    ground.tap("Sign off")
    ground.hears("Ground Support Unit signed")
    expect(demob.control("Sign and release")).to_have_count(0)

    for phone in (ground, demob):
        phone.context.set_offline(False)
        phone.drain()
    demob.tap("Sign and release")
    demob.sign()
    demob.tap("Release")
    demob.hears("Released", "Sent")
    engine = server.resources()["Engine 12"]
    assert (engine["stage"], engine["holds"], engine["flags"]) == ("released", [], [])


def test_a_phone_says_that_the_incident_is_closed_and_still_keeps_a_late_arrival(server, recorder):
    server.sync_as("command")(sent("incident_closed", server.incident.id))
    recorder.sync()
    recorder.shows("This incident is closed")
    assert inspect(recorder.page, "phone-closed") == []
    recorder.walk_up("Sam Ortega")
    recorder.drain()
    assert server.resources()["Sam Ortega"]["stage"] == "checked_in"
