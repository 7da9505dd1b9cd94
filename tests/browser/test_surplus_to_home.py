"""A five-engine strike team goes from surplus to home, each phone offline while it works."""

import io
import re
from contextlib import contextmanager
from datetime import UTC, datetime

import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from app.rules.core import times
from app.store import clock
from tests.browser.helpers.accessibility import inspect
from tests.browser.helpers.camera import qr_picture
from tests.browser.test_gate import tag
from tests.support.cast import sent, subject
from tests.support.reading import pdf_pages, pdf_text
from tests.support.running import eventually

TEAM, LEADER, ENGINES = "Strike Team 4100", "Ana Ito", [f"Engine {n}" for n in range(11, 16)]
BAD_BRAKES = "Engine 13"


@contextmanager
def offline(phone):
    """It hears what it can, works with no coverage, and then finds some."""
    phone.page.goto(f"{phone.server.url}/field/#/sync")
    phone.page.evaluate("navigator.locks.request('muster-sync', () => {})")
    with phone.page.expect_response("**/api/v1/sync"):
        phone.tap("Sync now")
    expect(phone.control("Sync now")).to_be_visible()
    phone.context.set_offline(True)
    phone.page.goto(f"{phone.server.url}/field/#/")
    yield
    phone.strip_says(re.compile(r"\d waiting"))
    phone.context.set_offline(False)
    phone.drain()


def click(desk, *names):
    for name in names:
        desk.get_by_role("link", name=name, exact=True).or_(
            desk.get_by_role("button", name=name, exact=True)
        ).first.click()


def arrive(server):
    team = subject(TEAM)
    engine = {"kind": "Engine", "vehicle": True, "personnel": 3, "leader": "Cy Brandt", "team": team}
    server.sync_as("recorder supply")(
        sent("checked_in", team, name=TEAM, formation="strike_team", leader=LEADER, contact="555-0112"),
        sent("checked_in", subject(LEADER), name=LEADER, team=team),
        *(sent("checked_in", subject(name), name=name, **engine) for name in ENGINES),
        sent("property_issued", subject(ENGINES[0]), 5, unit="supply", item="Pump", number="P-7"),
    )


def plan_and_list(desk, server):
    desk.goto(server.url)
    click(desk, "Set-up", "Incidents", "start a demobilization plan", "Start the plan")
    expect(desk.get_by_role("button", name="Save the plan")).to_be_visible()
    for box in desk.get_by_label(re.compile("^(Communications|Time) Unit for (Person|Engine|Crew)")).all():
        box.uncheck()
    click(desk, "Save the plan", "Resources")
    desk.get_by_label(f"Choose {TEAM}").check()
    click(desk, "Declare surplus", "Declare surplus", "Demobilize", "Release lists")
    desk.get_by_label(f"Choose {TEAM}").check()
    click(desk, "Put on the tentative list", "Put on the list")
    expect(desk.get_by_role("region", name="Tentative list")).to_contain_text(TEAM)


def open_the_221(demob):
    """Its home is wherever it is now late morning, so that the test passes at any hour."""
    east = (10 - datetime.now(UTC).hour + 11) % 24 - 11
    demob.tap("Waiting for me: 1")
    demob.tap(re.compile(f"^{TEAM}"))
    demob.tap("Open ICS 221")
    demob.shows("Who must sign?")
    demob.tap("Open ICS 221")
    demob.tap(re.compile("^Enter:"))
    demob.fill("End of the last shift", times.show(times.later(clock.now(), hours=-2), "America/Denver", "%H%M"))
    demob.fill("Hours of travel", "3.5")
    demob.page.get_by_role("group", name="Time zone at home").get_by_role("button", name="Other").click()
    demob.fill("Time zone at home", f"Etc/GMT{-east:+}")
    demob.tap("Save travel")
    demob.shows("Earliest departure")
    demob.tap(re.compile("^Change: Too little rest"))
    rested = times.later(clock.now(), hours=-9)
    demob.fill("End of the last shift", times.show(rested, "America/Denver", "%H%M"))
    demob.page.get_by_label("Date of end of the last shift").fill(times.show(rested, "America/Denver", "%Y-%m-%d"))
    demob.tap("Save travel")
    demob.shows("count as rested")
    demob.page.get_by_label("Yes, that is right").check()
    demob.tap("Save travel")
    demob.hears("Travel saved")


def scan_engine(ground, name):
    ground.page.goto(f"{ground.server.url}/field/#/")
    ground.scan_to_form(qr_picture(tag(name, kind="Engine", vehicle=True)), "Release inspection", name)


def pass_inspection(ground):
    ground.fill("Odometer", "48,210")
    ground.sign()
    ground.tap("Pass for release")
    ground.hears("Release inspection passed")


def mark_brakes(ground, mark):
    ground.page.get_by_role("group", name="8. Brakes").get_by_role("button", name=mark).click()


def fail_the_brakes(ground):
    ground.unfold("Mark items one by one")
    mark_brakes(ground, "Fail")
    ground.fill("What is wrong with item 8?", "Air leak at the rear axle")
    Image.effect_noise((3000, 2000), 20).save(photo := io.BytesIO(), "JPEG", quality=90)
    picked = {"name": "brake.jpg", "mimeType": "image/jpeg", "buffer": photo.getvalue()}
    ground.page.get_by_label("Take a photo").set_input_files(picked)
    ground.shows("1 photo")
    ground.tap("Hold for repairs")
    ground.shows("Mark 16 more items.")
    ground.tap("Pass the other 16")
    ground.sign()
    ground.tap("Hold for repairs")
    ground.hears("Release inspection failed")


def test_a_strike_team_goes_from_surplus_to_home(server, desk, new_phone):
    arrive(server)
    plan_and_list(desk, server)
    people = {
        "command": "Chief Reyes",
        "demob": "Priya Raman",
        "supply": "Walt Okafor",
        "ground_support leader": "Luis",
    }
    command, demob, supply, ground = (new_phone().join(server.invite(role), name) for role, name in people.items())

    with offline(command):
        command.tap("Releases")
        command.tap("Approve 1 of 1")
        command.hears("Approved 1 release")
    command.close()
    with offline(demob):
        open_the_221(demob)
    with offline(supply):
        supply.tap("Waiting for me: 1")
        supply.tap(re.compile(f"^{TEAM}"))
        supply.tap(re.compile(f"^{LEADER}"))
        supply.tap(re.compile("^Sign: Supply"))
        supply.tap(f"Sign for all of {TEAM}")
        supply.tap("Still out: Pump P-7. Take it back.")
        supply.tap("Save")
        supply.hears("Returned: 1 item")
        supply.sign()
        supply.tap("Sign off")
        supply.hears("Supply Unit signed")
    supply.close()
    with offline(ground), server.store():
        for name in ENGINES:
            scan_engine(ground, name)
            if name == BAD_BRAKES:
                fail_the_brakes(ground)
            else:
                ground.tap("Pass all 17 items")
                pass_inspection(ground)

    with offline(demob):
        demob.find(TEAM)
        for task, button in (("Receive", "Record it as handed in"), ("Brief", "Record the briefing")):
            demob.tap(re.compile(f"^{task}:"))
            demob.tap(button)
        demob.shows(f"{BAD_BRAKES} is out of service. Failed: Brakes")
        expect(demob.control("Sign and release")).to_have_count(0)
        demob.find("Engine 11")
        demob.shows("A team member is not ready")
        expect(demob.control("Sign and release")).to_have_count(0)
    with offline(ground), server.store():
        scan_engine(ground, BAD_BRAKES)
        expect(ground.control("Hold for repairs")).to_be_visible()
        mark_brakes(ground, "Pass")
        pass_inspection(ground)
    with offline(demob):
        demob.find(TEAM)
        demob.tap("Sign and release")
        demob.sign()
        demob.tap("Release")
        demob.shows("Expected to arrive:")
        demob.tap("Record that it was told")
        demob.fill("Who was told", "Red Mesa Dispatch")
        demob.tap("Record it")
        demob.shows("Red Mesa Dispatch was told")
    assert {(each["stage"], *each["flags"], *each["holds"]) for each in server.resources().values()} == {("released",)}

    ground.page.goto(f"{server.url}/field/#/mine")
    ground.sync()
    with server.store():
        ground.camera.show(qr_picture(tag(LEADER)))
    ground.tap("Arrived home")
    expect(ground.page.get_by_label(BAD_BRAKES)).to_be_visible()

    [photo] = ground.stored("photos")
    paper = re.sub(r"release-lists.*", "", desk.url)
    shrunk = eventually(lambda: (answer := desk.request.get(f"{paper}photos/{photo['id']}.jpg")).ok and answer.body())
    assert Image.open(io.BytesIO(shrunk)).size == (1280, 854)
    inspections = pdf_text(desk.request.get(f"{paper}ics212.pdf?r={subject(BAD_BRAKES)}").body())
    assert (inspections.count("Air leak at the rear axle"), inspections.count("48,210")) == (1, 1)
    [link] = zxingcpp.read_barcodes(pdf_pages(desk.request.get(f"{paper}ics221.pdf?r={subject(TEAM)}").body())[0])
    leader = desk.context.browser.new_page(viewport={"width": 320, "height": 640})
    leader.goto(link.text)
    assert inspect(leader, "home-link") == []
    leader.get_by_role("button", name="Those ticked are home").click()
    expect(leader.get_by_role("listitem")).to_have_count(7)
    assert inspect(leader, "home-link-confirmation") == []
    click(leader, "Yes, they are home")
    expect(leader.locator("main")).to_contain_text("Everyone is recorded as home")
    assert inspect(leader, "home-link-undo") == []
    assert [(each["stage"], each["flags"]) for each in server.resources().values()] == [("home", [])] * 7


def test_a_phone_says_what_its_waiver_is_for_and_shows_when_that_has_lapsed(server, new_phone):
    demob = server.sync_as("recorder demob")
    # A journey of 30 hours is late at whatever hour this runs.
    demob(
        sent("checked_in", name="Engine 12"), sent("checkout_opened", units=[]), sent("travel_planned", travel_hours=30)
    )
    command = new_phone().join(server.invite("command"), "Chief Reyes")
    command.find("Engine 12")
    command.tap(re.compile("^Waive: Would get home"))
    command.page.get_by_label(re.compile("Good for getting home by")).check()
    command.fill("Reason", "Two relief drivers")
    command.tap("Waive")
    command.shows("Waived: Would get home too late. Good for getting home by")
    command.drain()
    waiver = server.resources()["Engine 12"]["steps"][-1]
    assert times.later(waiver["at"], hours=29) < waiver["data"]["home_at"] < times.later(waiver["at"], hours=31)
    demob(sent("travel_planned", travel_hours=32) | {"at": times.later(waiver["at"], seconds=1)})
    command.sync()
    command.shows("Lapsed: Waiver of the late arrival")
    expect(command.page.locator("main")).not_to_contain_text("Waived:")
    assert inspect(command.page, "lapsed-waiver") == []


def test_news_of_failed_brakes_undoes_a_pass_that_is_half_filled_in(server, new_phone):
    other = server.sync_as("recorder ground_support")
    other(sent("checked_in", name="Engine 12", vehicle=True), sent("inspected", failed=[]))
    ground = new_phone().join(server.invite("ground_support"), "Luis")
    ground.find("Engine 12")
    ground.tap("Inspect again")
    ground.tap("Pass all 17 items")
    other(sent("inspected", failed=[8]) | {"at": clock.now()})
    ground.sync()
    expect(ground.control("Hold for repairs")).to_be_visible()
    expect(ground.page.get_by_role("group", name="8. Brakes").get_by_role("button", pressed=True)).to_have_text("Fail")


def test_one_who_is_reported_missing_is_not_found_by_a_scan_in_or_out(server, recorder):
    with server.store():
        ben = tag("Ben")
    about = subject("Ben")
    server.sync_as("recorder")(sent("checked_in", about, name="Ben"), sent("accounted_for", about, 1, missing=True))
    recorder.sync()
    recorder.strip_says("1 reported missing")
    recorder.swipe(ben, "Reported missing", "Ben")
    expect(recorder.control("Found")).to_be_visible()
    recorder.tap("Out")
    recorder.swipe(ben, "Out", "Ben is reported missing")
    recorder.find("Ben")
    expect(recorder.control("Void this check-in")).to_have_count(0)
    recorder.drain()
    lost = server.resources()["Ben"]
    assert (lost["presence"], lost["holds"][0], lost["flags"]) == ("off_site", "missing", ["seen_while_missing"])
