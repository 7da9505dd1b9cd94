"""The board, a roll call, a merge, and a shift's log, in real browsers."""

import re
from uuid import uuid4

from playwright.sync_api import expect

from app.rules.core import times
from app.store import clock, incidents, log
from app.store.log import Draft
from tests.browser.helpers.accessibility import inspect
from tests.browser.helpers.camera import qr_picture
from tests.browser.test_gate import tag
from tests.browser.test_surplus_to_home import click
from tests.support.cast import ENGINE, TEAM, author, sent, subject
from tests.support.reading import pdf_text
from tests.support.running import eventually

RACKS = {"North Staging": "staging", "Division A": "division", "Division B": "division"}


def set_up(server, *entries):
    with server.store():
        incident = incidents.newest_first()[0].id
        racks = [sent("rack_set", incident, rack=subject(name), name=name, kind=kind) for name, kind in RACKS.items()]
        log.append(
            incident, author("recorder resources", place="North Staging"), [*racks, *entries], all_or_nothing=True
        )
    return f"{server.url}/incidents/{incident}"


def rack(desk, name):
    return desk.get_by_role("region", name=name)


def engine(name, **more):
    return sent("checked_in", subject(name), name=name, kind="Engine", vehicle=True, personnel=3, **more)


def test_cards_move_by_drag_by_keyboard_and_from_an_offline_phone(server, desk, new_phone):
    desk.goto(set_up(server, *map(engine, ("Engine 12", "Engine 14", "Engine 16"))) + "/board")
    desk.locator("[data-card]", has_text="Engine 12").drag_to(rack(desk, "Division A"))
    expect(rack(desk, "Division A")).to_contain_text(re.compile("3 people.*Engine 12.*Assigned", re.DOTALL))
    for name in ("Engine 14", "Engine 16"):
        desk.get_by_label(f"Choose {name}").press("Space")
    desk.get_by_role("button", name="Move here: Division B").press("Enter")
    expect(rack(desk, "Division B")).to_contain_text("6 people")

    phone = new_phone().join(server.invite("operations_chief"))
    phone.context.set_offline(True)
    phone.tap("Scene")
    phone.tap(re.compile("^Division A"))
    phone.tap("Scan tags in")
    with server.store():
        phone.scan(qr_picture(tag("Engine 14")), "Now: Assigned, Division B")
    phone.tap("Move to Division A")
    phone.hears("Now in Division A", "Saved on this phone")
    click(desk, "Wall display")
    phone.context.set_offline(False)
    phone.drain()
    expect(rack(desk, "Division A")).to_contain_text("Engine 14")
    assert (inspect(desk, "wall"), server.resources()["Engine 14"]["flags"]) == ([], [])


def test_a_board_of_5000_draws_few_cards_and_still_moves_any_of_them(server, desk):
    many = [sent("checked_in", str(uuid4()), name=f"Person {n}") for n in range(5000)]
    desk.goto(set_up(server, *many) + "/board")
    expect(rack(desk, "North Staging")).to_contain_text("and 4960 more")
    assert desk.evaluate("document.querySelectorAll('*').length") < 1500
    desk.get_by_label("Find a card").fill("person 4321")
    desk.keyboard.press("Enter")
    desk.get_by_label("Choose Person 4321").check()
    click(desk, "Move here: Division A")
    expect(rack(desk, "Division A")).to_contain_text("Person 4321")


def test_a_roll_call_with_one_phone_offline_and_one_person_missing(server, desk, new_phone):
    members = [sent("checked_in", subject(name), name=name, team=TEAM) for name in ("Ana", "Ben", "Cy")]
    crew = sent(
        "checked_in", TEAM, name="Crew 7", formation="crew", leader="Ana", contact="555-0107", assignment="Division A"
    )
    desk.goto(set_up(server, crew, *members, engine("Engine 12", leader="Captain Far")) + "/roll-call")
    near, far = (new_phone().join(server.invite("leader"), name) for name in ("Ana", "Captain Far"))
    far.context.set_offline(True)
    click(desk, "Start a roll call", "Start it now")
    expect(desk.locator("#verdict")).to_contain_text("6 of 6 people unaccounted for")

    near.sync()
    near.tap(re.compile("^Roll call since"))
    near.tap("Ana is here")
    near.tap("Cy is missing")
    near.tap("Scan tags")
    with server.store():
        near.scan(qr_picture(tag("Ben")), "Here", "Ben", "Sent")
    # The other leader hears the call by radio alone.
    far.tap("Scene")
    far.tap("Answer a roll call")
    far.tap("Head count of Engine 12")
    far.fill("People counted", "2")
    far.tap("Send the count")
    far.hears("1 short", "Tell Command")
    far.tap("Head count of Engine 12")
    far.fill("People counted", "3")
    far.tap("Send the count")
    far.tap("Cy is here")
    far.hears("Waits for review", "Cy", "Saved on this phone")
    assert inspect(far.page, "phone-waits-for-review") == []
    expect(desk.locator("#verdict")).to_contain_text("4 of 6 people unaccounted for")
    expect(desk.locator("#unheard")).to_contain_text("since it started: Captain Far.")
    expect(desk.locator("#unaccounted")).to_contain_text(re.compile(r"Engine 12\s+No answer"))

    far.context.set_offline(False)
    far.drain()
    far.hears("Reported missing", "Cy", "tap Found")
    expect(desk.locator("#verdict")).to_contain_text("1 of 6 people unaccounted for")
    expect(desk.locator("#unaccounted")).to_contain_text(re.compile(r"Cy\s+Missing.*Division A.*555-0107", re.DOTALL))
    assert inspect(desk, "roll-call") == []
    far.strip_says("1 reported missing")
    far.page.goto(f"{server.url}/field/#/resource/{TEAM}")
    far.shows("Cy is reported missing.")
    assert inspect(far.page, "phone-missing") == []
    far.control("Found").first.click()
    far.tap("Record as found")
    # Cy is in another leader's crew.
    far.hears("Waits for review", "Sent")
    far.shows("Cy is reported missing.")
    roll_call = desk.url
    desk.goto(roll_call.replace("/roll-call", "/attention"))
    desk.get_by_role("listitem").filter(has_text="outside its team").get_by_role("link", name="Review").click()
    assert inspect(desk, "not-theirs") == []
    click(desk, "Accept the ticked entries")
    desk.goto(roll_call)
    expect(desk.locator("#verdict")).to_contain_text("All 6 people on the list accounted for")


def test_a_phone_answers_only_the_new_call_after_the_servers_clock_goes_back(server, desk, new_phone, monkeypatch):
    an_hour_fast = times.later(clock.now(), hours=1)
    with monkeypatch.context() as patch:
        patch.setattr(clock, "now", lambda: an_hour_fast)
        address = set_up(server, *(sent("checked_in", subject(name), name=name) for name in ("Ana", "Ben")))
        answers = [Draft("accounted_for", subject(name), {}) for name in ("Ana", "Ben")]
        with server.store():
            incident = server.incident.id
            log.write(incident, author("resources"), [Draft("roll_call_started", incident, {}), *answers])
    desk.goto(f"{address}/roll-call")
    expect(desk.locator("main")).to_contain_text("The server's clock went back by about 1 hour")
    click(desk, "Start a roll call", "Start it now")
    expect(desk.locator("#verdict")).to_contain_text("2 of 2 people unaccounted for")

    phone = new_phone().join(server.invite("operations"), "Captain Far")
    phone.tap(re.compile("^Roll call since"))
    expect(phone.page.get_by_text("No answer")).to_have_count(2)
    phone.context.set_offline(True)
    phone.tap("Ana is here")
    expect(phone.page.get_by_text("No answer")).to_have_count(1)
    phone.tap("Ben is missing")
    phone.context.set_offline(False)
    phone.drain()
    expect(desk.locator("#verdict")).to_contain_text("1 of 2 people unaccounted for")
    expect(desk.locator("#missing")).to_contain_text("Ben")
    assert inspect(desk, "roll-call-after-a-set-back") == []


def test_two_gates_walk_ups_are_merged_and_unmerged(server, desk, recorder):
    # The phone goes first: once it has heard of the other gate's Sam, it would ask whether this is another.
    recorder.walk_up("sam ortega")
    recorder.drain()
    desk.goto(set_up(server, sent("checked_in", subject("Sam Ortega"), name="Sam Ortega")))
    click(desk, "Compare")
    assert inspect(desk, "compare") == []
    desk.get_by_role("button", name="Merge into this one").last.click()
    expect(desk.get_by_role("status")).to_contain_text("Merged")
    [kept] = server.resources().values()
    recorder.page.reload()
    with server.store():
        printed = qr_picture(tag("Sam Ortega"))
    eventually(lambda: "merged" in str(recorder.stored("records")))
    recorder.scan(printed, "Already in")
    recorder.drain()
    [seen] = server.resources().values()
    assert (seen["id"], seen["steps"][-1]["kind"]) == (kept["id"], "seen")
    click(desk, "Unmerge", "Resources")
    expect(desk.locator("#totals")).to_contain_text("2 resources and 2 people")


def test_a_leader_scans_a_shift_and_hands_in_the_ics_214_offline(server, desk, new_phone):
    address = set_up(
        server, sent("checked_in", name="Engine 12"), sent("checked_in", subject("Ana"), name="Ana Ito", aboard=ENGINE)
    )
    phone = new_phone().join(server.invite("leader"), "Ana Ito")
    phone.context.set_offline(True)
    phone.tap("Scene")
    phone.tap("Start shifts")
    with server.store():
        phone.scan(qr_picture(tag("Engine 12")), "Shift started")
    phone.find("Engine 12")
    phone.tap("ICS 214")
    for known in ("With Ana", "Checked in: North Staging", "Shift started"):
        phone.shows(known)
    phone.tap("Add")
    phone.fill("What happened", "Laid hose to the barn")
    phone.tap("Add it")
    phone.tap("Sign")
    phone.sign()
    phone.tap("Sign and hand in")
    phone.shows("Handed in at")
    phone.context.set_offline(False)
    phone.drain()
    printed = pdf_text(desk.request.get(f"{address}/ics214.pdf?r={ENGINE}").body())
    assert all(words in printed for words in ("Laid hose to the barn", "Shift started", "Ana Ito"))


def test_a_rider_on_the_engines_shift_is_offered_its_end_on_the_phone_and_at_the_desk(server, desk, new_phone):
    crew = [sent("checked_in", name="Engine 12"), sent("checked_in", subject("Ana"), name="Ana Ito", aboard=ENGINE)]
    address = set_up(server, *crew, sent("shift_started", minute=1))
    desk.goto(f"{address}/resources/{subject('Ana')}")
    expect(desk.locator("main")).to_contain_text("End the shift")
    phone = new_phone().join(server.invite("resources"))
    phone.find("Ana Ito")
    phone.unfold("More steps")
    phone.tap("End the shift")
    phone.tap("End it now")
    phone.drain()
    desk.reload()
    expect(desk.locator("main")).to_contain_text("Start a shift")
