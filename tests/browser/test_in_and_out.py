"""In and Out on a phone, beyond an ordinary day."""

import re

from playwright.sync_api import expect

from app.rules.core.short_code import short_code
from app.store import agency_kinds, clock, gate_settings, log
from app.store.agency_kinds import AgencyKind
from app.store.log import Draft
from tests.browser.helpers.accessibility import inspect
from tests.browser.helpers.camera import qr_picture
from tests.browser.helpers.scanner import GERMAN, type_as_scanner
from tests.browser.test_gate import tag
from tests.browser.test_self_service import start_kiosk
from tests.resources.test_licences import MEDACO
from tests.support.cast import ANA, ENGINE, at, author, sent, subject

BEN = subject("Ben")


def tags(server, *names):
    with server.store():
        return [tag(name) for name in names]


def expecting(server, *names, **fields):
    with server.store():
        drafts = [Draft("expected", subject(name), {"name": name, **fields}) for name in names]
        log.write(server.incident.id, author("desk"), drafts)


def presence(server):
    return {name: each["presence"] for name, each in server.resources().items()}


def test_no_scan_is_dropped_on_any_screen(server, recorder):
    ana, ben, cy, di, ed, flo = tags(server, "Ana", "Ben", "Cy", "Di", "Ed", "Flo")
    recorder.swipe(ana, "Checked in", "Ana")
    # A repeat, and the next person with no pause at all.
    recorder.swipe(f"{ana}\n{ben}", "Checked in", "Ben")
    recorder.find("Ana")
    recorder.swipe(cy, "Checked in", "Cy")
    recorder.page.goto(f"{server.url}/field/#/sync")
    recorder.swipe(di, "Checked in", "Di")
    recorder.tap("Scan")
    recorder.tap("Walk-up")
    recorder.fill("Name or identifier", "Half typed")
    recorder.swipe(ed, "Checked in", "Ed")
    expect(recorder.page.get_by_label("Name or identifier")).to_have_value("Half typed")
    recorder.tap("Back")
    recorder.swipe(flo, "Wrong keyboard layout", layout=GERMAN, with_codes=False)
    recorder.swipe(flo, "Checked in", "Flo", layout=GERMAN)
    recorder.tap("Out")
    recorder.swipe(short_code(BEN), "Out", "Ben")
    recorder.counts("5 in · 1 out · 0 expected")


def test_a_linked_badge_is_read_with_caps_lock_on_in_a_text_box_and_however_short(server, recorder):
    for name, badge in (("Ana", "Fd-20417y"), ("Ben", "42")):
        recorder.swipe(badge, "Not a Muster tag")
        recorder.tap("Link it to someone")
        recorder.fill("Name or identifier", name)
        recorder.tap("Check in")
        recorder.hears("Checked in", name)
    recorder.tap("Out")
    recorder.swipe("fD-20417Y", "Out", "Ana")
    recorder.tap("Search")
    search = recorder.page.get_by_label("Name, number or short code")
    search.fill("b")
    recorder.swipe("42", "Out", "Ben")
    expect(search).to_have_value("b")
    recorder.tap("Scan")
    recorder.tap("In")
    recorder.tap("Walk-up")
    recorder.swipe("Fd-20417y", "Back in", "Ana", layout=GERMAN)
    expect(recorder.page.get_by_label("Name or identifier")).to_have_value("")
    # Fast typing that is no badge stays typed, and its Enter sends the form.
    recorder.swipe("Sam Ortega", "Checked in", "Sam Ortega")
    recorder.drain()
    assert presence(server) == {"Ana": "on_site", "Ben": "off_site", "Sam Ortega": "on_site"}


def test_each_count_opens_its_whole_list_with_in_or_out_on_the_row(server, new_phone):
    names = [f"Searcher {number}" for number in range(1, 231)]
    expecting(server, *names)
    expecting(server, "Ground Team 4", kind="Ground team", personnel=6)
    phone = new_phone(viewport={"width": 320, "height": 640}).join(server.invite("recorder"))
    phone.counts("0 in · 0 out · 236 expected")
    phone.tap("236 expected")
    phone.shows("6 people")
    phone.page.locator(".list li").last.scroll_into_view_if_needed()
    phone.page.mouse.wheel(0, 2000)
    expect(phone.page.locator(".list li")).to_have_count(231)
    for name in ("Searcher 230", "Ground Team 4"):
        phone.tap(f"In: {name}")
        phone.hears("Checked in", name)
    phone.hears("6 people")
    phone.tap("7 in")
    phone.tap("Out: Ground Team 4")
    phone.counts("1 in · 6 out · 229 expected")
    assert inspect(phone.page, "phone-who-is-in") == []


def test_a_walk_up_is_one_screen_of_what_the_incident_asks(server, new_phone):
    expecting(server, "Ana Ito")
    with server.store():
        gate_settings.set_asks(server.incident.id, ["agency", "contact", "emergency_contact", "member_id"])
        agency_kinds.save([AgencyKind("Person", "person", True), AgencyKind("Gator", "vehicle", True)])
    phone = new_phone().join(server.invite("recorder"))
    phone.tap("Walk-up")
    typed = {"Name or identifier": "Sam", "Agency": "Red Mesa CERT", "Phone or radio": "555-0112"}
    typed |= {"Emergency contact": "Jo, 555-0113", "Member or unit ID": "RM-7"}
    for label, text in typed.items():
        phone.fill(label, text)
    phone.tap("Check in and next")
    phone.hears("Checked in", "Sam")
    expect(phone.page.get_by_label("Name or identifier")).to_be_focused()
    phone.page.keyboard.type("Gator 1")
    for button in ("Red Mesa CERT", "Gator"):
        phone.tap(button)
    phone.fill("Number of people", "2")
    assert inspect(phone.page, "phone-walk-up") == []
    phone.tap("Check in and next")
    phone.hears("Checked in: 2 people")
    phone.fill("Name or identifier", "Unit 9")
    phone.tap("Other")
    phone.fill("Kind", "Gizmo")
    phone.tap("Check in and next")
    phone.shows("Say what this kind of resource is.")
    phone.tap("Equipment")
    phone.tap("Check in and next")
    phone.hears("Unit 9")
    phone.fill("Name or identifier", "ana ito")
    phone.shows("That name is listed already")
    phone.tap("In: Ana Ito")
    phone.counts("4 in · 0 out · 0 expected")
    phone.drain()
    listed = server.resources()
    assert set(typed.values()) <= set(listed["Sam"]["fields"].values())
    assert (listed["Gator 1"]["fields"]["agency"], "inspection" in listed["Gator 1"]["holds"]) == (
        "Red Mesa CERT",
        True,
    )
    assert sorted(listed) == ["Ana Ito", "Gator 1", "Sam", "Unit 9"]


def test_at_the_gate_only_a_real_danger_warns_and_no_task_shows(server, new_phone):
    other = server.sync_as("recorder supply ground_support")
    other(sent("checked_in", ANA, name="Ana"), sent("checked_in", name="Engine 12", kind="Engine", personnel=3))
    other(sent("checked_in", BEN, name="Ben"), sent("property_issued", BEN, 1, unit="supply", item="Radio"))
    other(sent("inspected", ENGINE, 1, failed=[8]))
    phone = new_phone().join(server.invite("recorder demob command"))
    phone.find("Ana")
    expect(phone.page.locator("main")).not_to_contain_text(re.compile("221|Check-out|surplus|approved", re.IGNORECASE))
    phone.tap("Not coming back")
    expect(phone.page.locator(".notice.good")).to_contain_text("Checked out")
    phone.tap("Back")
    phone.tap("Scan")
    phone.tap("Out")
    for code, danger in zip(
        tags(server, "Ben", "Engine 12"), ("Supply Unit: Radio", "Failed inspection: Brakes"), strict=True
    ):
        phone.swipe(code, "Out", danger)
        assert inspect(phone.page, "phone-out-with-a-danger") == []
        phone.tap("Not coming back")
        expect(phone.page.locator(".notice.warn")).to_contain_text("Checked out")
    phone.drain()
    assert {name: each["flags"] for name, each in server.resources().items()} == {
        "Ana": [],
        "Ben": ["released_with_holds"],
        "Engine 12": ["released_with_holds", "unsafe_vehicle_released"],
    }


def test_by_ics_221_the_scan_out_is_the_departure_once_it_is_signed_ahead(server, by_ics221, new_phone):
    other = server.sync_as("recorder demob command")
    for about, name, units in ((ANA, "Ana", []), (BEN, "Ben", ["supply"])):
        other(sent("checked_in", about, name=name), sent("release_approved", about, 1))
        other(sent("checkout_opened", about, 2, units=units))
    phone = new_phone().join(server.invite("recorder demob"))
    phone.find("Ben")
    expect(phone.control(re.compile("Sign ahead"))).to_have_count(0)
    phone.find("Ana")
    phone.tap(re.compile("Sign ahead"))
    phone.sign()
    phone.tap("Sign ahead")
    phone.shows("Their scan out at the gate is the departure")
    phone.page.goto(f"{server.url}/field/#/")
    phone.tap("Out")
    ana, ben = tags(server, "Ana", "Ben")
    phone.swipe(ben, "Out, not released", "Supply Unit has not signed")
    expect(phone.control("Not coming back")).to_have_count(0)
    phone.swipe(ana, "Released", "Ana")
    phone.drain()
    assert {name: (r["stage"], r["presence"], r["flags"]) for name, r in server.resources().items()} == {
        "Ana": ("released", "gone", []),
        "Ben": ("checking_out", "off_site", []),
    }


def test_a_time_cannot_be_changed_to_before_the_entry_that_it_follows(server, recorder):
    server.sync_as("recorder")(sent("checked_in", ANA, name="Ana"))
    recorder.find("Ana")
    recorder.tap("Out")
    recorder.tap("Change the time")
    recorder.page.get_by_label("Date of time out").fill("2026-07-04")

    def save_long_after(clock):
        recorder.fill("Time out", clock)
        recorder.tap("Save the time")
        recorder.page.get_by_label("Yes, that is right").check()
        recorder.tap("Save the time")

    save_long_after("0700")
    recorder.shows("That is before the entry “Checked in at Jul 4 08:00”")
    save_long_after("0930")
    recorder.hears("Time out: Jul 4 09:30")
    recorder.drain()
    outs = [step["data"] for step in server.resources()["Ana"]["steps"] if step["kind"] == "went_off_site"]
    assert outs == [{"happened_at": "2026-07-04T15:30:00.000000Z"}]


def test_a_licence_at_a_kiosk_never_makes_a_phantom_or_a_double(server, new_phone):
    name, recorder = "Juan-Luis Medaco", server.sync_as("recorder")
    kiosk = new_phone().join(server.invite("kiosk"))
    start_kiosk(kiosk, "In")

    def heard(records):
        kiosk.sync()
        kiosk.page.wait_for_function("() => !document.querySelector('.answer')")
        assert len(kiosk.stored("records")) == records

    kiosk.swipe(MEDACO, "That name is not known here", "see the recorder")
    expecting(server, name)
    heard(1)
    kiosk.swipe(MEDACO, "You are expected", "see the recorder")
    assert kiosk.stored() == []
    recorder(sent("checked_in", subject(name), name=name) | {"at": clock.now()})
    heard(1)
    kiosk.swipe(MEDACO, "Already in")
    recorder(sent("checked_in", BEN, name=name))
    heard(2)
    kiosk.swipe(MEDACO, "More than one person has that name")
    assert [(each["kind"], each["subject"]) for each in kiosk.stored()] == [("seen", subject(name))]


def test_a_kiosk_that_asks_counts_one_who_does_not_answer(server, new_phone):
    ana, ben = tags(server, "Ana", "Ben")
    server.sync_as("recorder")(sent("checked_in", BEN, name="Ben"))
    kiosk = new_phone(viewport={"width": 768, "height": 1024}).join(server.invite("kiosk"))
    start_kiosk(kiosk, "Ask: In or Out")
    kiosk.swipe(ana, "In or Out?", "Ana")
    assert inspect(kiosk.page, "kiosk-asking") == []
    kiosk.swipe(ben, "In or Out?", "Ben")
    kiosk.tap("Out")
    kiosk.hears("Scan in when you come back", "Ben")
    kiosk.drain()
    assert presence(server) == {"Ana": "on_site", "Ben": "off_site"}


def test_a_staging_phone_counts_one_who_has_not_checked_in(server, new_phone):
    phone = new_phone().join(server.invite("staging"))
    type_as_scanner(phone.page, *tags(server, "Ana"))
    phone.hears("In, but not checked in", "Ana", "Sent")
    assert [(each["presence"], each["flags"]) for each in server.resources().values()] == [("on_site", ["no_check_in"])]


def test_a_member_goes_out_and_checks_out_on_their_own_phone(server, new_phone):
    server.sync_as("recorder")(sent("checked_in", ANA, name="Ana"))
    phone = new_phone().join(server.invite("member"), "Ana")
    type_as_scanner(phone.page, *tags(server, "Ana"))
    for button, answer in (("Out", "Out"), ("In", "Back in"), ("Not coming back", "Checked out")):
        phone.tap(button)
        phone.hears(answer, "Sent")
    assert presence(server) == {"Ana": "gone"}


def test_a_phone_is_not_ready_for_offline_before_its_first_sync(server, new_phone):
    phone = new_phone()
    phone.page.evaluate("navigator.serviceWorker.ready")
    phone.context.route("**/api/v1/sync", lambda route: route.abort())
    phone.fill("Invite code", server.invite("recorder"))
    phone.fill("Your name", "Riley Chen")
    phone.tap("Join the incident")
    phone.strip_says("No server")
    phone.strip_says("Not ready for offline")
    phone.context.unroute("**/api/v1/sync")
    phone.sync()
    phone.strip_says("Ready for offline")


def test_a_crew_scanned_after_its_vehicle_is_counted_once_and_follows_it_through_the_other_gate(server, new_phone):
    north, south = (new_phone().join(server.invite("recorder"), name) for name in ("Riley Chen", "Sam Ortiz"))
    with server.store():
        engine, ana = tag("Engine 41", kind="Engine"), tag("Ana")
    south.context.set_offline(True)
    north.swipe(engine, "Checked in")
    north.tap("5+")
    north.fill("Number of people", "6")
    north.tap("Save details")
    north.swipe(ana, "Checked in", "Ana")
    north.tap("Came in Engine 41")
    north.counts("6 in · 0 out · 0 expected")
    north.drain()
    south.tap("Out")
    south.swipe(engine, "Out", "Engine 41")
    south.context.set_offline(False)
    south.drain()
    south.counts("0 in · 6 out · 0 expected")


def test_a_second_tap_on_a_row_records_nobody_else(server, new_phone):
    expecting(server, "Ivy", "Jon")
    phone = new_phone().join(server.invite("recorder"))
    phone.tap("2 expected")
    box = phone.control("In: Ivy").bounding_box()
    phone.tap("In: Ivy")
    phone.counts("1 in · 0 out · 1 expected")
    expect(phone.control("In: Ivy")).to_have_count(0)
    expect(phone.control("Out: Ivy")).to_have_count(0)
    assert phone.control("In: Jon").bounding_box()["y"] > box["y"] + box["height"]


def test_someone_with_no_tag_passes_a_gate_whose_news_is_old(server, recorder):
    recorder.walk_up("Walt")
    recorder.find("Walt")
    recorder.tap("Left by another gate, and is back")
    recorder.hears("Already in")
    recorder.tap("Back")
    recorder.tap("Scan")
    recorder.tap("Out")
    recorder.tap("Find by name")
    recorder.fill("Name, number or short code", "Wendy Wu")
    recorder.tap("Record “Wendy Wu” as out")
    recorder.hears("Out", "Wendy Wu")
    recorder.drain()
    assert presence(server) == {"Walt": "on_site", "Wendy Wu": "off_site"}
    assert [step["kind"] for step in server.resources()["Walt"]["steps"]] == ["checked_in", "seen"]


def test_a_scanner_that_stalls_in_a_tag_loses_nothing(server, recorder):
    recorder.swipe(tags(server, "Ana")[0], "Checked in", "Ana", stall=0.4)


def test_a_tag_that_is_still_in_view_after_another_screen_records_nothing_by_itself(server, recorder):
    phone = recorder
    phone.page.remove_locator_handler(phone.again)
    with server.store():
        phone.camera.show(qr_picture(tag("Finn Hale")))
    phone.hears("Checked in", "Finn Hale")
    phone.tap("Out")
    phone.tap("Sync")
    phone.tap("Scan")
    expect(phone.again).to_be_visible()
    assert inspect(phone.page, "still-in-view") == []
    assert [entry["kind"] for entry in phone.stored()] == ["checked_in"]
    phone.again.click()
    phone.counts("0 in · 1 out · 0 expected")


def test_an_out_and_not_coming_back_keep_one_time(server, recorder):
    server.sync_as("recorder")(sent("checked_in", ANA, name="Ana"))
    recorder.find("Ana")
    recorder.tap("Out")
    recorder.page.get_by_role("status").get_by_role("button", name="Not coming back").click()
    recorder.hears("Checked out")

    def change_to(clock):
        recorder.page.get_by_label("Date of time out").fill("2026-07-04")
        recorder.fill("Time out", clock)
        recorder.tap("Save the time")
        recorder.page.get_by_label("Yes, that is right").check()
        recorder.tap("Save the time")
        recorder.hears(f"Time out: Jul 4 {clock}")
        recorder.drain()
        return [(step["kind"], step["data"]["happened_at"]) for step in server.resources()["Ana"]["steps"][1:]]

    recorder.tap("Change the time")
    assert change_to("11:00") == [("went_off_site", at(180)), ("checked_out", at(180))]
    recorder.shows("Left at Jul 4 11:00")
    recorder.page.get_by_text("History", exact=True).click()
    recorder.page.get_by_label("Change the time: Went off site").click()
    assert change_to("10:00") == [("went_off_site", at(120)), ("checked_out", at(120))]
    recorder.shows("Left at Jul 4 10:00")


def test_with_no_camera_the_photo_button_covers_nothing(recorder):
    recorder.page.set_viewport_size({"width": 360, "height": 640})
    recorder.page.add_init_script(
        "navigator.mediaDevices.getUserMedia = () => Promise.reject(new DOMException('', 'NotFoundError'))"
    )
    recorder.page.reload()
    again = recorder.control("Try the camera again").bounding_box()
    photo = recorder.page.locator(".camera-tools").bounding_box()
    assert inspect(recorder.page, "no-camera") == []
    assert again["x"] + again["width"] <= photo["x"]
