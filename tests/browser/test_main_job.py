"""From a printed tag to both forms, with the server dead for all of the field work."""

import io
import re

import pytest
from PIL import Image
from playwright.sync_api import expect

from app.rules.core import times
from app.store import clock
from tests.browser.helpers.camera import cut_out_tags
from tests.support.reading import pdf_text

ZONE = "America/Denver"
ROSTER = {"Engine 12": "Engine", "Engine 14": "Engine", "Linh Nguyễn": "Person", "Łukasz Wójcik": "Person"}


def follow(desk, name):
    desk.get_by_role("link", name=name).or_(desk.get_by_role("button", name=name)).first.click()


def fetch(desk, name):
    address = desk.get_by_role("link", name=name).get_attribute("href")
    return desk.request.get(re.match(r"http://[^/]+", desk.url)[0] + address).body()


def start_incident_and_print_tags(desk, server):
    follow(desk, "Start an incident")
    desk.get_by_label("Incident name").fill("Cedar Ridge Fire")
    expect(desk.get_by_label("Time zone")).to_have_value("Europe/Warsaw")
    desk.get_by_label("Time zone").fill(ZONE)
    desk.get_by_label("How people leave").select_option("By ICS 221")
    follow(desk, "Start it")
    follow(desk, "Set-up")
    follow(desk, "Roster and tags")
    follow(desk, "Add a person or vehicle")
    for name, kind in ROSTER.items():
        for label, text in {"Name or identifier": name, "Kind": kind, "Agency": "Pine Hollow Fire"}.items():
            desk.get_by_label(label, exact=True).fill(text)
        follow(desk, "Add to the roster")
        expect(desk.get_by_role("status")).to_contain_text(name)
    sheet = desk.request.get(f"{server.url}/roster/tags.pdf?layout=cards").body()
    return dict(zip(ROSTER, (picture for _, picture in cut_out_tags(sheet)), strict=True))


def join_by_scanning_an_invite(desk, phone):
    follow(desk, "Set-up")
    follow(desk, "Phones")
    follow(desk, "Invite a phone")
    desk.get_by_label("Place").fill("North Staging")
    desk.get_by_label("Kind of location").select_option("Staging Area")
    desk.get_by_text("All the roles").click()
    for role in ("Demobilization", "Incident Command", "Supply Unit", "Time Unit"):
        desk.get_by_label(role, exact=True).check()
    follow(desk, "Make the invite")
    phone.scan(Image.open(io.BytesIO(desk.get_by_alt_text("QR code").screenshot())), "Invite scanned")
    phone.fill("Your name", "Riley Chen")
    phone.tap("Join the incident")
    phone.strip_says("Ready for offline")
    phone.strip_says("Synced")


def check_in_a_tag_a_walk_up_and_a_strike_team(phone, tags):
    phone.scan(tags["Linh Nguyễn"], "Checked in", "Linh Nguyễn", "Saved on this phone")
    phone.tap("Walk-up")
    phone.page.keyboard.type("Sam Ortega")
    phone.tap("Check in")
    phone.hears("Checked in", "Sam Ortega")
    phone.tap("Team")
    phone.page.keyboard.type("Strike Team 4100")
    phone.tap("Start scanning")
    phone.shows("Scan the leader")
    phone.scan(tags["Łukasz Wójcik"], "Łukasz Wójcik")
    for engine, aboard in (("Engine 12", "4"), ("Engine 14", "3")):
        phone.scan(tags[engine], engine)
        phone.tap(aboard)
        expect(phone.control(aboard)).to_have_attribute("aria-pressed", "true")
    phone.tap("Done")
    phone.hears("Checked in with 3 members")


def sign_and_release(phone, tag):
    phone.tap("ICS 221")
    phone.scan(tag, "Scanned", "Linh Nguyễn")
    phone.tap("Open ICS 221")
    phone.page.get_by_label("Communications Unit").uncheck()
    phone.tap("Open ICS 221")
    phone.tap(re.compile("^Approve:"))
    phone.tap("Approve release")
    for unit, remarks in (("Supply Unit", "Pack returned"), ("Time Unit", "Sheet closed")):
        phone.shows("to do")
        expect(phone.control("Sign and release")).to_have_count(0)
        phone.tap(f"Sign: {unit} has not signed")
        phone.fill("Remarks", remarks)
        if unit == "Supply Unit":
            phone.sign()
        phone.tap("Sign off")
    phone.tap("Sign and release")
    phone.tap("Release")
    phone.hears("Released", "Saved on this phone")


@pytest.mark.whole_browser
def test_the_main_job_with_no_server(bare_server, desk, new_phone):
    server, phone = bare_server, new_phone()
    tags = start_incident_and_print_tags(desk, server)
    join_by_scanning_an_invite(desk, phone)

    server.kill()
    phone.page.reload()
    check_in_a_tag_a_walk_up_and_a_strike_team(phone, tags)
    sign_and_release(phone, tags["Linh Nguyễn"])
    made = phone.stored()
    phone.close()
    phone.open()
    phone.strip_says(f"{len(made)} waiting")

    restarted = clock.now()
    server.start()
    phone.strip_says("Nothing waiting")

    resources = server.resources()
    assert {name: resource["stage"] for name, resource in resources.items()} == {
        **dict.fromkeys([*ROSTER, "Sam Ortega", "Strike Team 4100"], "checked_in"),
        "Linh Nguyễn": "released",
    }
    assert [resource["flags"] for resource in resources.values()] == [[]] * 6
    assert resources["Strike Team 4100"]["fields"]["leader"] == "Łukasz Wójcik"
    steps = [step for resource in resources.values() for step in resource["steps"]]
    assert sorted((s["id"], s["at"]) for s in steps) == sorted(
        (entry["id"], entry["at"]) for entry in made if entry["kind"] != "corrected"
    )
    assert all(step["at"] < restarted < step["received"] for step in steps)

    follow(desk, "Resources")
    expect(desk.locator("#totals")).to_contain_text("4 resources and 9 people here now")
    for name, resource in resources.items():
        row = desk.get_by_role("row").filter(has_text=name)
        expect(row).to_have_count(1)
        expect(row).to_contain_text(times.show(resource["fields"]["checked_in_at"], ZONE))

    follow(desk, "Paperwork")
    ics211, ics221 = pdf_text(fetch(desk, "Every location")), pdf_text(fetch(desk, "Every check-out"))
    for name in ("Linh Nguyễn", "Sam Ortega", "Engine 12", "Engine 14"):
        assert ics211.count(name) == 1
        assert times.show(resources[name]["fields"]["checked_in_at"], ZONE, "%H:%M") in ics211
    assert "North Staging" in ics211
    assert ics221.count("DEMOBILIZATION CHECK-OUT") == 1
    assert all(words in ics221 for words in ("Linh Nguyễn", "Pack returned", "Sheet closed", "Riley Chen"))
    assert times.show(resources["Linh Nguyễn"]["steps"][-1]["at"], ZONE, "%H:%M") in ics221
