"""A Staging Area Manager works an area of forty resources on a small phone with no signal."""

import re

import pytest
from playwright.sync_api import expect

from app.actions import inviting
from app.rules.core import times
from app.rules.resources import board
from app.rules.resources.headcount import Teams
from app.rules.resources.rack_names import new_rack_id
from app.store import clock, log, records
from app.store.log import Draft
from tests.browser.helpers.accessibility import inspect
from tests.browser.test_gate import tag
from tests.support.cast import author, sent, subject

AREA, DIVISION_A = new_rack_id("Staging 1", {}), subject("Division A")
DESK = author("recorder resources operations_chief", place="Staging 1")
SMALL = {"width": 360, "height": 740}
PEOPLE = 128


def forty_resources():
    """Each name with its fields, in order of arrival."""
    listed = {f"Engine {number}": {"kind": "Engine", "type": "1", "personnel": 4} for number in range(1, 13)}
    listed["ST 9201C"] = {"formation": "strike_team", "personnel": 21}
    for number in range(91, 96):
        listed[f"Engine {number}"] = {"kind": "Engine", "type": "1", "personnel": 4, "team": subject("ST 9201C")}
    listed |= {f"Brush {number}": {"kind": "Engine", "type": "6", "personnel": 3} for number in range(1, 9)}
    listed |= {f"Tender {number}": {"kind": "Tender", "personnel": 2} for number in range(1, 7)}
    listed |= {f"Medic {number}": {"kind": "Ambulance", "personnel": 2} for number in range(1, 5)}
    listed["Crew 7"] = {"formation": "crew", "personnel": 11}
    listed |= {name: {} for name in ("Ben Cole", "Cy Diaz", "Di Orr")}
    listed["Eli Park"] = {"qualifications": "System technician"}
    listed["Ana Ruiz"] = {"aboard": subject("Engine 3"), "qualifications": "EMT, swiftwater rescue"}
    return listed


@pytest.fixture
def invite(server):
    """Fills the area, and gives the invite of a phone whose only role is staging."""
    with server.store():
        incident = server.incident.id
        made = inviting.invite(incident, DESK, ["staging"], "Staging 1", "", 12)
        entries = [sent("rack_set", incident, rack=DIVISION_A, name="Division A", kind="division")]
        for turn, (name, fields) in enumerate(forty_resources().items()):
            arrived = times.later(clock.now(), minutes=4 * turn - 200)
            entries.append(sent("checked_in", subject(name), name=name, **fields) | {"at": arrived})
        log.append(incident, DESK, entries, all_or_nothing=True)
    return made.shown


@pytest.fixture
def manager(invite, new_phone):
    phone = new_phone(viewport=SMALL).join(invite)
    phone.context.set_offline(True)
    phone.page.reload()
    phone.counts(f"{PEOPLE} in · 0 out · 0 expected")
    return phone


def at_the_desk(server, *drafts):
    with server.store():
        log.write(server.incident.id, DESK, drafts)


def on_the_server(server):
    """Gives each resource's rack and status by its name, and the count. Nothing may be flagged."""
    resources = server.resources()
    with server.store():
        racks = records.plan(server.incident.id)["operations"]["racks"]
    teams, found = Teams(resources.values()), {}
    for name, resource in resources.items():
        place = board.placed(teams, resource, racks)
        found[name] = racks.get(place.rack, {}).get("name"), place.status
    assert {name: each["flags"] for name, each in resources.items() if each["flags"]} == {}
    return found, teams.count()


def row(phone, name):
    return phone.page.locator(".cards li", has=phone.page.get_by_text(name, exact=True))


def section(phone, title):
    return phone.page.get_by_role("region", name=title, exact=True)


def taps(phone, *targets):
    """Taps each card or control, and gives the number of taps that the phone felt."""
    phone.page.evaluate("window.felt = 0; window.onpointerdown = () => void window.felt++; 0")
    for target in targets:
        card = row(phone, target) if isinstance(target, str) else None
        (card.or_(phone.control(target)) if card else phone.control(target)).click()
    return phone.page.evaluate("felt")


def test_an_area_is_worked_offline_and_the_server_then_agrees(server, manager):
    phone, waiting = manager, section(manager, "Longest wait first").locator("li")
    expect(phone.page.get_by_role("heading", level=1)).to_have_text("Staging 1")
    available = ["25 Engines 17 \N{MULTIPLICATION SIGN} Type 1, 8", "6 Tenders", "4 Ambulances", "1 Crew", "4 Single"]
    expect(section(phone, "Available").locator("p")).to_contain_text(available)
    expect(waiting.first).to_contain_text(re.compile(r"Engine 1\s*3 h 2\d min.*Engine, Type\s1 4\speople"))
    expect(row(phone, "ST 9201C")).to_contain_text("5 Engines, Type 1 21 people")
    faults = inspect(phone.page, "staging")

    assert taps(phone, "Engine 1", "Send", "Division A") == 3
    phone.hears("Now in Division A", "Engine 1", "Saved on this phone")
    expect(waiting.first).to_contain_text("Engine 2")
    faults += inspect(phone.page, "staging-sent")
    phone.tap("Undo")
    expect(waiting.first).to_contain_text(re.compile(r"Engine 1\s*3 h 2\d min"))

    assert taps(phone, "Engine 3", "ST 9201C", "Send 2", "Division A") == 4
    phone.hears("Now in Division A", "Engine 3", "ST 9201C")
    assert taps(phone, re.compile("^Assigned"), "ST 9201C") == 2
    faults += inspect(phone.page, "staging-assigned")
    assert taps(phone, "Take back") == 1
    phone.hears("Back in Staging 1", "ST 9201C")
    phone.tap(re.compile("^Here"))
    expect(waiting.last).to_contain_text("ST 9201C")

    taps(phone, "Brush 1", "Tender 1", "Ben Cole")
    faults += inspect(phone.page, "staging-ticked")
    taps(phone, "Form a team", "Ben Cole")
    faults += inspect(phone.page, "staging-form-team")
    phone.tap("Form the team")
    phone.hears("Team formed", "Task force 1")
    expect(row(phone, "Task force 1")).to_contain_text(re.compile(r"2 h .*1\sEngine, Type\s6 · 1\sTender 6\speople"))

    taps(phone, "Task force 1", "Send")
    faults += inspect(phone.page, "staging-send")
    phone.tap("New assignment")
    phone.fill("Name", "Division C")
    faults += inspect(phone.page, "staging-new-assignment")
    phone.tap("Add it and send")
    phone.hears("Now in Division C")
    phone.page.reload()
    assert taps(phone, "Medic 1", "Send", "Division C") == 3
    phone.hears("Now in Division C", "Medic 1")

    taps(phone, "Engine 4", "Engine 5", "Out of service", "Mechanical")
    faults += inspect(phone.page, "staging-out-of-service")
    phone.tap("Put out of service")
    expect(section(phone, "Not available").locator("li")).to_contain_text(["Out: mechanical"] * 2)
    taps(phone, "Engine 5")
    faults += inspect(phone.page, "staging-not-available")
    taps(phone, "Back in service")
    phone.hears("Back in service", "Engine 5")

    phone.tap("Find")
    phone.fill("Qualification, kind or name", "emt")
    phone.shows("Nobody here matches that")
    phone.tap("Assigned 1")
    expect(row(phone, "Engine 3")).to_contain_text("Ana Ruiz: EMT, swiftwater rescue")
    faults += inspect(phone.page, "staging-find")
    phone.counts(f"{PEOPLE} in · 0 out · 0 expected")

    phone.context.set_offline(False)
    phone.drain()
    places, count = on_the_server(server)
    assert {name: place for name, place in places.items() if place != ("Staging 1", "available")} == {
        **dict.fromkeys(("Engine 3", "Ana Ruiz"), ("Division A", "assigned")),
        **dict.fromkeys(("Task force 1", "Brush 1", "Tender 1", "Ben Cole", "Medic 1"), ("Division C", "assigned")),
        "Engine 4": ("Staging 1", "mechanical"),
    }
    assert (count.people, count.resources) == (PEOPLE, 40)
    assert server.resources()["Task force 1"]["fields"]["leader"] == "Ben Cole"
    assert [each for each in phone.stored() if each["standing"] == "held"] == []
    with server.store():
        assert new_rack_id("division c", {}) in records.plan(server.incident.id)["operations"]["racks"]
    assert faults == []


def test_regrouping_and_its_undo_keep_the_count(server, manager):
    taps(manager, "ST 9201C", "Engine 1", "Form a team", "Form the team")
    manager.hears("Team formed", "Strike team 1", "6 Engines, Type 1")
    manager.counts(f"{PEOPLE} in · 0 out · 0 expected")
    manager.tap("Undo")
    expect(row(manager, "ST 9201C")).to_contain_text("5 Engines, Type 1 21 people")
    expect(row(manager, "Strike team 1")).to_have_count(0)
    taps(manager, "ST 9201C", "Split up")
    # Its leader was only ever a number, and is still here.
    expect(row(manager, "ST 9201C")).to_contain_text("1 person")
    expect(row(manager, "Engine 91")).to_contain_text(re.compile(r"2 h \d+ min"))
    manager.counts(f"{PEOPLE} in · 0 out · 0 expected")
    manager.context.set_offline(False)
    manager.drain()
    assert on_the_server(server)[1].people == PEOPLE


def test_a_scan_puts_them_in_the_area_but_replaces_no_assignment(server, invite, new_phone):
    at_the_desk(
        server,
        Draft("checked_in", subject("Fay"), {"name": "Fay", "location": "North Gate"}),
        Draft("status_changed", subject("Di Orr"), {"status": "assigned", "rack": DIVISION_A}),
        Draft("rack_set", server.incident.id, {"rack": AREA, "name": "Fairgrounds", "kind": "staging"}),
    )
    with server.store():
        fay, di = tag("Fay"), tag("Di Orr")
    phone = new_phone(viewport=SMALL).join(invite)
    phone.tap("Scan")
    phone.shows("Scanning IN at Fairgrounds")
    phone.swipe(fay, "Fay", "Now in Fairgrounds", "Sent")
    phone.swipe(di, "Di Orr", "Still listed as: Assigned, Division A", "Sent")
    assert inspect(phone.page, "staging-scan") == []
    places, _ = on_the_server(server)
    assert (places["Fay"], places["Di Orr"]) == (("Fairgrounds", "available"), ("Division A", "assigned"))
    phone.tap("Move to Fairgrounds")
    phone.hears("Now in Fairgrounds", "Sent")
    assert on_the_server(server)[0]["Di Orr"] == ("Fairgrounds", "available")


def test_one_that_another_moves_while_it_is_ticked_is_left_out(server, manager):
    taps(manager, "Engine 1", "Engine 2", "Send 2")
    at_the_desk(server, Draft("status_changed", subject("Engine 2"), {"status": "rest", "rack": AREA}))
    manager.context.set_offline(False)
    manager.sync()
    manager.shows("Engine 2: Out: rest, Staging 1")
    manager.tap("Division A")
    manager.hears("Now in Division A")
    manager.drain()
    places, _ = on_the_server(server)
    assert (places["Engine 1"], places["Engine 2"]) == (("Division A", "assigned"), ("Staging 1", "rest"))


def test_operations_sets_a_minimum_offline_and_each_sees_it_fall_short(server, invite, new_phone):
    phone = new_phone(viewport=SMALL).join(server.invite("operations_chief", ""))
    phone.context.set_offline(True)
    taps(phone, "Scene", re.compile("^Staging 1"), "Set a minimum", "Tender")
    phone.fill("Keep at least", "6")
    faults = inspect(phone.page, "staging-minimum")
    phone.tap("Set the minimum")
    phone.shows("6 available")
    phone.context.set_offline(False)
    phone.drain()

    phone.tap("Back")
    taps(phone, "Sync", "Join again")
    phone.join(invite)
    taps(phone, "Tender 1", "Send")
    phone.shows("This leaves Staging 1 short: 5 of 6 Tenders.")
    phone.tap("Division A")
    phone.shows("Short of what Operations wants: 5 of 6 Tenders")
    faults += inspect(phone.page, "staging-short")
    phone.tap("Scan")
    expect(phone.control("Staging 1 is short: 5 of 6 Tenders")).to_be_visible()
    faults += inspect(phone.page, "staging-short-scan")
    phone.drain()

    taps(phone, "Sync", "Join again")
    phone.join(server.invite("command", ""))
    phone.tap("Scene")
    expect(phone.control(re.compile("^Staging 1"))).to_contain_text("Short: 5 of 6 Tenders")
    faults += inspect(phone.page, "staging-every-area")
    phone.tap(re.compile("^Division A"))
    expect(row(phone, "Tender 1")).to_contain_text("2 people")
    faults += inspect(phone.page, "staging-division")
    assert faults == []
