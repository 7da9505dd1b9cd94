"""Swapping a crew, naming its leader and answering for it, on a phone with no signal and at the desk."""

from playwright.sync_api import expect

from app.store import log
from app.store.log import Draft
from tests.browser.helpers.accessibility import inspect
from tests.browser.helpers.scanner import type_as_scanner
from tests.browser.test_gate import tag
from tests.support.cast import ENGINE, TEAM, author, subject

BEN, CY = subject("Ben"), subject("Cy")
DIVISION = subject("Division A")


def write(server, *drafts):
    with server.store():
        log.write(server.incident.id, author("recorder resources"), list(drafts))


def tags(server, *names, **fields):
    with server.store():
        return [tag(name, **fields) for name in names]


def engine_of_four(server):
    """Ana, who leads it, Ben, Cy and a driver with no name."""
    fields = {"name": "Engine 12", "kind": "Engine", "personnel": 4, "leader": "Ana"}
    riders = [Draft("checked_in", subject(name), {"name": name, "aboard": ENGINE}) for name in ("Ana", "Ben", "Cy")]
    write(server, Draft("checked_in", ENGINE, fields), *riders)


def tick(phone, *labels):
    for label in labels:
        phone.page.get_by_role("checkbox", name=label).check()


def test_three_relieve_three_with_no_signal_and_the_new_leader_is_asked_for(server, new_phone):
    engine_of_four(server)
    di, ed = tags(server, "Di", "Ed")
    phone = new_phone().join(server.invite("recorder"))
    phone.find("Engine 12")
    phone.context.set_offline(True)
    phone.tap("Swap crew")
    phone.tap("Save the swap")
    phone.shows("Tick who leaves, or add who arrives.")
    tick(phone, "Ana", "Ben", "Cy")
    phone.tap("Scan who arrives")
    phone.swipe(f"{di}\n{ed}", "Arriving: 2", "Ed")
    faults = inspect(phone.page, "swap-camera")
    phone.tap("Back to the swap")
    phone.fill("No tag? Type their name", "Flo")
    phone.tap("Add “Flo” as someone new")
    phone.page.reload()
    phone.shows("4 people now, 4 after this")
    faults += inspect(phone.page, "swap")
    phone.tap("Save the swap")
    phone.hears("Now 4 people", "Checked out: Ana, Ben, Cy")
    phone.counts("4 in · 0 out · 0 expected")
    phone.shows("Who leads it now? Ana is not with it.")
    faults += inspect(phone.page, "who-leads-now")
    phone.tap("Name the leader")
    phone.tap("Di")
    faults += inspect(phone.page, "who-leads")
    phone.tap("Save the leader")
    phone.hears("Leads Engine 12", "Di")
    phone.context.set_offline(False)
    phone.drain()
    found = server.resources()
    assert {name for name, each in found.items() if each["presence"] == "on_site"} == {"Engine 12", "Di", "Ed", "Flo"}
    assert (found["Engine 12"]["fields"]["leader"], found["Flo"]["fields"]["aboard"]) == ("Di", ENGINE)
    assert (faults, [each["flags"] for each in found.values() if each["flags"]]) == ([], [])


def test_a_swap_by_staging_is_undone_whole(server, new_phone):
    engine_of_four(server)
    write(server, Draft("checked_in", subject("Di"), {"name": "Di"}))
    phone = new_phone().join(server.invite("staging"))
    phone.find("Engine 12")
    phone.tap("Swap crew")
    tick(phone, "Ben")
    phone.tap("Stay here")
    phone.tap("One leaves")
    phone.fill("No tag? Type their name", "di")
    phone.tap("Di · Here already")
    phone.fill("No tag? Type their name", "Nan New")
    phone.page.keyboard.press("Enter")
    phone.shows("4 people now, 4 after this")
    phone.tap("Save the swap")
    phone.hears("Now 4 people", "Still here, on their own: Ben")
    phone.counts("5 in · 0 out · 0 expected")
    phone.tap("Undo")
    phone.hears("Undone")
    phone.drain()
    assert server.resources()["Nan New"]["presence"] == "expected"
    phone.counts("5 in · 0 out · 0 expected")
    found = {name: each["fields"] for name, each in server.resources().items()}
    assert (found["Engine 12"]["personnel"], found["Ben"]["aboard"], found["Di"].get("aboard")) == (4, ENGINE, None)


def test_a_new_number_is_a_change_or_a_correction(server, new_phone):
    write(server, Draft("checked_in", ENGINE, {"name": "Engine 12", "kind": "Engine", "personnel": 4}))
    phone = new_phone().join(server.invite("recorder"))
    phone.find("Engine 12")
    for people, answer in (("3", "It was wrong all along"), ("2", "It has changed now")):
        phone.tap("Add or correct details")
        phone.fill("Number of people", people)
        phone.tap("Save details")
        phone.shows("Say which.")
        assert inspect(phone.page, "change-or-correction") == []
        phone.tap(answer)
        phone.tap("Save details")
        phone.counts(f"{people} in · 0 out · 0 expected")
    phone.drain()
    assert [change["was"] for change in server.resources()["Engine 12"]["changes"]] == [3]


def test_a_leader_scanned_after_the_engines_leads_and_a_wrong_number_is_asked_about(server, new_phone):
    write(server, Draft("checked_in", TEAM, {"name": "ST 9201C", "formation": "strike_team", "personnel": 12}))
    engines, (lee,) = tags(server, "Engine 1", "Engine 2", kind="Engine"), tags(server, "Lee Park")
    phone = new_phone().join(server.invite("recorder"))
    phone.find("ST 9201C")
    phone.tap("Add members")
    for number, engine in enumerate(engines, 1):
        phone.swipe(engine, f"Engine {number}")
        phone.tap("4")
    phone.swipe(lee, "Checked in", "Lee Park")
    faults = inspect(phone.page, "leader-last")
    phone.tap("Not the leader: aboard Engine 2")
    phone.tap("Lee Park leads the team")
    phone.hears("Leads the team")
    phone.tap("Done")
    phone.shows("Is it 12 people? Its members add up to 9.")
    faults += inspect(phone.page, "which-number")
    phone.tap("It was always 9")
    phone.counts("9 in · 0 out · 0 expected")
    phone.drain()
    found = server.resources()
    assert (found["ST 9201C"]["fields"]["leader"], found["Lee Park"]["fields"].get("aboard")) == ("Lee Park", None)
    assert faults == []


def test_a_leader_answers_for_the_crew_in_two_taps_and_one_moved_alone_is_listed(server, new_phone, desk):
    engine_of_four(server)
    division = {"rack": DIVISION, "rack_name": "Division A"}
    rack = Draft("rack_set", server.incident.id, {"rack": DIVISION, "name": "Division A", "kind": "division"})
    write(server, rack, Draft("status_changed", CY, {"status": "assigned", **division}))
    write(server, Draft("roll_call_started", server.incident.id, {}))
    leader = new_phone().join(server.invite("leader"), "Ana")
    leader.page.get_by_text("Scan your own tag").wait_for()
    type_as_scanner(leader.page, tags(server, "Ana")[0])
    leader.tap("Answer a roll call")
    expect(leader.page.locator("main ul").last).to_contain_text("Cy")
    faults = inspect(leader.page, "roll-call-crew")
    leader.tap("All 3 here: Engine 12")
    leader.hears("All 3 here")
    leader.drain()
    desk.goto(f"{server.url}/incidents/{server.incident.id}/")
    expect(desk.locator("main")).to_contain_text("1 person unaccounted for")
    assert faults == []


def test_at_the_desk_a_scan_joins_the_swap_and_saves_nothing_by_itself(server, desk):
    engine_of_four(server)
    (di,) = tags(server, "Di")
    desk.goto(f"{server.url}/incidents/{server.incident.id}/resources/{ENGINE}")
    desk.get_by_role("link", name="Swap crew").click()
    for _ in range(2):
        type_as_scanner(desk, di)
        expect(desk.get_by_role("checkbox", name="Di")).to_be_checked()
    assert "Di" not in server.resources()
    desk.get_by_role("checkbox", name="Ana").check()
    faults = inspect(desk, "desk-swap")
    desk.get_by_role("button", name="Save the swap").click()
    expect(desk.locator("main")).to_contain_text("Engine 12 now has 4 people. Checked out: Ana.")
    faults += inspect(desk, "desk-who-leads")
    desk.get_by_role("link", name="Correct").click()
    desk.get_by_label("Number of people").fill("5")
    desk.get_by_role("button", name="Save details").click()
    faults += inspect(desk, "desk-change-or-correction")
    desk.goto(f"{server.url}/incidents/{server.incident.id}/demobilize/checked_out?r={BEN}")
    faults += inspect(desk, "desk-one-or-all")
    assert faults == []
