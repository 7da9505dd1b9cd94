"""An order on the phones, with no network: the point of departure, the road and the gate."""

import re

import pytest
from PIL import Image
from playwright.sync_api import expect

from app.access import order_codes
from app.access.tags import tag_text
from app.actions.ordering import crewing, deploying
from app.rules.core.documents import new_id
from app.rules.core.record import steps_of
from app.rules.engine.validation import DIRECTORY
from app.rules.ordering import checklists, crew, road_logs
from app.rules.resources.roster import unenrolled
from app.store import log
from app.store.log import Draft
from tests.browser.helpers import departure
from tests.browser.helpers.accessibility import inspect
from tests.browser.helpers.camera import qr_picture
from tests.browser.helpers.departure import starting
from tests.browser.test_gate import tag
from tests.support.cast import subject
from tests.support.office import CHIEF, Office
from tests.support.running import eventually

CREW = ("Ana Ruiz", "Sam Lee", "Bo Park")
# A type that two people may staff.
BRUSH = {"type": "6"}


@pytest.fixture
def office(server):
    with server.store():
        yield Office(server.incident)


@pytest.fixture
def look():
    """Checks a screen as `test_screens` does."""
    faults = []

    def look(phone, name, words):
        phone.shows(words)
        faults.extend(inspect(phone.page, f"order-{name}"))

    yield look
    assert faults == []


def code_of(office, order):
    return order_codes.text(office.incident.id, office.now.order(order.number))


def offline(phone):
    phone.context.set_offline(True)
    return phone


def online(phone):
    phone.context.set_offline(False)
    phone.drain()


def wedge(phone, text, *answer):
    """As a scanner that types would send it, which is quicker than the camera."""
    keys = "(text) => [...text].forEach((key) => document.body.dispatchEvent(new KeyboardEvent('keydown', {key})))"
    phone.page.evaluate(keys, text)
    phone.hears(*answer)


def test_a_leader_verifies_the_crew_leaves_and_keeps_the_road_log_offline(server, office, new_phone, look, tmp_path):
    log.write(DIRECTORY, CHIEF, [Draft("office_set", new_id("office", "names"), {"phone": "555-0199"})])
    order = office.order(crew=CREW)
    deploying.amend(office.incident, CHIEF, order.number, {"routes": "Route 9 is closed at the bridge."}, "Flooding")
    leader = offline(new_phone(viewport={"width": 320, "height": 568}).join(server.invite("leader"), "Ana Ruiz"))
    departure.open_order(leader, qr_picture(code_of(office, order)))
    look(leader, "terms", "Route 9 is closed")
    departure.verify(leader, "Ana Ruiz")
    departure.verify(leader, "Bo Park", lacks=["Boots"])
    look(leader, "tasks", "To be replaced: Boots")
    leader.tap("Scan crew")
    leader.shows("1 verified")
    wedge(leader, tag("Samuel Lee"))
    leader.tap("Sam Lee")
    look(leader, "verify", "not on the list")
    departure.answer_for(leader, "Samuel Lee")
    leader.tap("Done")
    departure.add_member(leader, "Kit Moss")
    departure.tick_all(leader, "Convoy vehicle: Engine 12")
    leader.tap(starting("Before leaving"))
    leader.page.get_by_label("Code word for staging known").click()
    leader.shows("1 of 10 ticked")
    look(leader, "checklist", "Code word: Juniper")
    leader.tap("Done")
    leader.tap("Leave for the incident")
    # A type 1 engine needs four, and Kit has only taken the place of Bo.
    look(leader, "leave", "3 of 4 named")
    leader.tap("Back")
    departure.depart(leader)

    leader.page.goto(f"{leader.origin}/field/#/mine")
    leader.page.reload()
    look(leader, "me", "En route")
    leader.tap(starting("Engine 12"))
    leader.tap("Road log")
    departure.log_mileage(leader, 41200)
    leader.tap(starting("Finish"))
    leader.fill("Odometer at the end", "41199")
    leader.tap("Save the mileage")
    look(leader, "mileage", "must not be below the start")
    leader.tap("Back")
    departure.finish_mileage(leader, 41330)
    Image.new("RGB", (60, 80), "white").save(receipt := tmp_path / "receipt.jpg")
    departure.log_expense(leader, "Fuel", "$1,204.5", receipt)
    departure.log_expense(leader, "Tolls", "3")
    leader.tap("Void: Tolls: $3.00")
    leader.tap("Void it")
    departure.report(leader, "Injury or illness", "Kit Moss turned an ankle.")
    leader.shows("Engine 12: 130 miles")
    look(leader, "road-log", "Nobody has been told yet")
    expect(leader.control("Call 555-0199")).to_have_attribute("href", "tel:5550199")
    online(leader)
    for words in ("Nobody has been told", "Not sent yet"):
        expect(leader.page.locator("main")).not_to_contain_text(words)

    sent = office.now.order(order.number)
    assert sent.state == "en_route"
    assert [member.name for member in crew.coming(sent.steps)] == ["Ana Ruiz", "Samuel Lee", "Kit Moss"]
    assert (sent.crew[1].id, sent.crew[2].lacks) == (subject("Samuel Lee"), ["Boots"])
    assert [step["by"] for step in checklists.ticks(sent.steps, "vehicle", "Engine 12").values()] == ["Ana Ruiz"] * 3
    assert [step["data"].get("end") for step in steps_of(sent.steps, "mileage_logged")] == [None, 41330]
    [fuel] = steps_of(sent.steps, "expense_logged")
    [photo] = leader.stored("photos")
    assert (fuel["data"]["amount"], fuel["data"]["photos"], photo["standing"]) == ("1204.50", [photo["id"]], "sent")
    assert server.resources()["Engine 12"]["flags"] == ["injury_reported"]

    deploying.amend(office.incident, CHIEF, order.number, {"report_to": "East Staging"}, "Bridge out")
    leader.sync()
    expect(leader.page.locator("header")).to_contain_text("Your order")
    look(leader, "order-band", "Road log")
    leader.tap("Your order has changed: read it")
    leader.shows("East Staging")
    leader.tap("Back")
    expect(leader.page.locator("header")).not_to_contain_text("Your order")

    deploying.cancel(office.incident, CHIEF, order.number, "The fire is out.")
    leader.tap("Back")
    leader.sync()
    look(leader, "cancelled", "Cancelled. Turn back.")
    leader.tap("Back at base")
    leader.tap("Everyone is back")
    eventually(lambda: office.now.order(order.number).state == "cancelled")


def test_one_scan_checks_in_an_order_that_the_phone_never_synced(server, office, new_phone, look):
    recorder = offline(new_phone().join(server.invite("recorder")))
    order, team = office.order(crew=CREW, **BRUSH), office.order("Team 4", kind="Engine strike team")
    rows = [{"name": "Jo Diaz", "rides_in": "41"}, {"name": "Engine 41", "vehicle": True}]
    crewing.list_crew(office.incident, CHIEF, team.number, rows)
    code = code_of(office, order)
    elsewhere = order_codes.text(subject("Another incident"), order)
    wedge(recorder, code[:40] + ("A" if code[40] != "A" else "B") + code[41:], "Unverified order", "altered")
    wedge(recorder, code[:60], "Damaged order code")
    wedge(recorder, elsewhere, "Another incident's order")
    assert recorder.stored() == []

    wedge(recorder, code_of(office, team), "Checked in: 1 person", "Team 4")
    recorder.tap("Count heads by name")
    recorder.tap("Not here: Engine 41")
    recorder.hears("Its riders are still checked in: Jo Diaz")
    recorder.tap("Check in: Engine 41")
    recorder.tap("Done")
    wedge(recorder, code, "Checked in: 3 people")
    recorder.tap("Undo")
    recorder.hears("Undone")
    departure.check_in(recorder, qr_picture(code), "Engine 12", 3)
    look(recorder, "gate", "Saved on this phone")
    recorder.tap("Count heads by name")
    recorder.tap("Not here: Bo Park")
    look(recorder, "heads", "2 people checked in")
    recorder.tap("Done")
    recorder.shows("Walk-up")
    wedge(recorder, code, "Already in")
    online(recorder)

    here = server.resources()
    assert set(here) == {"Engine 12", "Ana Ruiz", "Sam Lee", "Team 4", "Jo Diaz", "Engine 41"}
    assert {each["stage"] for each in here.values()} == {"checked_in"}
    # One person is too few for a strike team.
    assert {name: each["flags"] for name, each in here.items() if each["flags"]} == {"Team 4": ["below_order"]}
    fields = {name: each["fields"] for name, each in here.items()}
    assert (fields["Engine 12"]["personnel"], fields["Engine 12"]["order_number"]) == (2, order.number)
    assert fields["Ana Ruiz"]["aboard"] == fields["Sam Lee"]["aboard"] == order.subject
    assert fields["Jo Diaz"]["team"] == fields["Engine 41"]["team"] == team.subject
    assert (fields["Engine 41"]["vehicle"], fields["Engine 41"]["kind"]) == (True, "Engine")
    assert fields["Jo Diaz"]["aboard"] == here["Engine 41"]["id"]


def test_the_gate_goes_by_the_newer_of_paper_and_record_and_warns_at_once(server, office, new_phone, look):
    def write(order, kind, **data):
        log.write(office.incident.id, CHIEF, [Draft(kind, order.subject, data)])

    changed, relisted = office.order(crew=CREW, **BRUSH), office.order("Engine 2", crew=["Max Roy"])
    cancelled, released = office.order("Engine 3"), office.order("Engine 4")
    tagged = office.order("Engine 5", crew=["Eve Fox", "Ian Orr"], **BRUSH)
    office.order("Engine 6", crew=["Ida Cho"])
    old = {order.number: code_of(office, order) for order in (changed, cancelled, released)}
    write(changed, "member_verified", member=changed.crew[2].id, name="Bo Park", lacks=["Boots"])
    deploying.cancel(office.incident, CHIEF, cancelled.number, "Not needed")
    write(released, "checked_in", name="Engine 4")
    write(released, "released")
    recorder = offline(new_phone(viewport={"width": 320, "height": 568}).join(server.invite("recorder")))
    crewing.list_crew(office.incident, CHIEF, relisted.number, [{"name": "Una Bell"}])

    wedge(recorder, old[changed.number], "Checked in: 2 people", "not checked in: Bo Park")
    look(recorder, "gate-small", "Count heads")
    wedge(recorder, code_of(office, relisted), "Checked in: 1 person. Below the order", "Engine 2")
    wedge(recorder, old[released.number], "Released at")
    wedge(recorder, old[cancelled.number], "was cancelled", "Not needed")
    recorder.tap("Check in anyway")
    recorder.hears("Checked in", "No order")
    recorder.walk_up("Tender 9")
    recorder.hears("No order")
    printed = {"id": tagged.subject, "fields": {"name": "Engine 5", "kind": "Engine", "type": "7"}, "last_at": ""}
    wedge(recorder, tag_text(unenrolled(printed)), "Below the order", "Check in its crew of 2")
    recorder.tap("Correct kind or type")
    recorder.tap("6")
    look(recorder, "typing", "It meets the order")
    recorder.find("Engine 6")
    recorder.tap("Check in")
    recorder.tap("Check in Ida Cho")
    recorder.hears("Checked in: 1 person")
    online(recorder)

    here = server.resources()
    people = {name for name, each in here.items() if "aboard" in each["fields"]}
    assert people == {"Ana Ruiz", "Sam Lee", "Una Bell", "Ida Cho"}
    flagged = {name: each["flags"] for name, each in here.items() if each["flags"] and name != "Engine 4"}
    assert flagged == {
        "Engine 3": ["no_order"],
        "Tender 9": ["no_order"],
        "Engine 2": ["below_order"],
        "Engine 6": ["below_order"],
    }


def test_trip_meter_legs_add_up_and_a_voided_leg_stays_gone(server, new_phone, office, look):
    order = office.order(crew=CREW, **BRUSH)
    leader = new_phone().join(server.invite("leader"), "Capt. Ana Ruiz")
    leader.sync()
    leader.page.goto(f"{leader.origin}/field/#/road-log/{order.subject}")
    offline(leader)
    for end in (52, 55, 9):
        departure.log_mileage(leader, 0)
        departure.finish_mileage(leader, end)
    leader.tap("Log mileage")
    expect(leader.page.get_by_label("Odometer at the start")).to_have_value("")
    leader.fill("Odometer at the start", "0")
    leader.fill("Odometer at the end", "55")
    look(leader, "miles-to-save", "Save 55 miles")
    leader.page.go_back()
    leader.tap("Void: Engine 12: 9 miles")
    look(leader, "void-a-leg", "9 miles · 0 to 9")
    leader.tap("Void it")
    for go_online in (False, True):
        if go_online:
            online(leader)
        leader.shows("Engine 12: 52 miles")
        expect(leader.page.locator("main")).not_to_contain_text(re.compile("Under way|9 miles"))
    look(leader, "trip-meter", "Engine 12: 55 miles")
    assert [leg.miles for leg in road_logs.legs(office.now.order(order.number).steps)] == [52, 55]
    assert server.resources()["Engine 12"]["flags"] == []
