"""Thirty people and three vehicles, over two days at two gates and a kiosk, with the server stopped throughout.

The phones have only the roles that an invite gives by default, and none hears of another's scans until the end.
"""

import csv
import json
from collections import defaultdict
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from playwright.sync_api import expect

from app.access.tags import tag_text
from app.rules.core import times
from app.rules.core.roles import JOBS
from app.rules.engine.validation import ROSTER
from app.store import clock, incidents, log, records
from app.store.log import Draft
from tests.browser.helpers.camera import QUICK, qr_picture
from tests.browser.test_self_service import start_kiosk
from tests.support.cast import author, subject

ZONE = "America/Denver"
FIRST_MORNING = datetime(2025, 9, 13, tzinfo=ZoneInfo(ZONE))
VOLUNTEERS = [f"Volunteer {number:02}" for number in range(1, 25)]
CREW = ["Ana Ito", "Ben Weiß", "Cy Okafor"]
WALK_UPS = ["Dee Park", "Eli Stone", "Fay Moreno"]
VEHICLES = {"Engine 12": "Engine", "Tender 5": "Water tender", "Boat 3": "Rescue boat"}

# The phone's clock is the test's to set. Its pass is dated back too, as if it had joined before the first morning.
_SET_CLOCK = """(ms) => new Promise((done) => {
    Date.now = () => ms;
    indexedDB.open("muster").onsuccess = ({target: {result: database}}) => {
        const transaction = database.transaction("pass", "readwrite"), passes = transaction.objectStore("pass");
        passes.get("current").onsuccess = ({target: {result: pass}}) =>
            passes.put({...pass, offset: 0, heard: undefined, syncedAt: ms}, "current");
        transaction.oncomplete = () => done(database.close());
    };
})"""


def moment(day, clock_time):
    hour, minute = divmod(clock_time, 100)
    return FIRST_MORNING + timedelta(days=day - 1, hours=hour, minutes=minute)


class Tally:
    """The clipboard: the test's own count of who came and went, and when."""

    def __init__(self):
        self.came, self.stays, self.gone = {}, defaultdict(list), set()

    def note(self, way, names, at):
        for name in names:
            if way == "In":
                self.came.setdefault(name, at)
                self.gone.discard(name)
            elif name in self.came:
                self.stays[name].append((self.came.pop(name), at))


class Post:
    """A phone at its post. Every fourth tag is held to its camera, and the rest go under its scanner."""

    def __init__(self, phone, tags, tally, is_kiosk=False):
        self.phone, self.tags, self.tally, self.is_kiosk = phone, tags, tally, is_kiosk
        self.now, self.by_camera, self.scans = None, 0, 0
        phone.page.evaluate(_SET_CLOCK, moment(1, 0).timestamp() * 1000)
        phone.page.reload()

    def at(self, day, clock_time):
        self.now = moment(day, clock_time)
        self.phone.page.evaluate("(ms) => { Date.now = () => ms; }", self.now.timestamp() * 1000)
        return self

    def scan(self, way, names, *answer, along=()):
        for name in names:
            if self.is_kiosk or self.phone.control(way).get_attribute("aria-pressed") == "false":
                self.phone.tap(way)
            self.hold_up(name, *answer)
            self.tally.note(way, [name, *along], self.now)

    def hold_up(self, name, *answer):
        self.scans += 1
        if self.scans % 4:
            self.phone.swipe(self.tags[name], name, *answer)
        else:
            self.phone.scan(qr_picture(self.tags[name]), name, *answer)
            self.by_camera += 1

    def from_the_list(self, way, names, shown):
        self.phone.page.locator(".counts a", has_text=shown).click()
        for name in names:
            self.phone.tap(f"{way}: {name}")
            self.phone.hears(name)
        self.tally.note(way, names, self.now)
        self.phone.tap("Scan")

    def not_coming_back(self, *names):
        self.phone.tap("Not coming back")
        self.phone.hears("Checked out")
        self.tally.gone.update(names)


def enrol():
    listed = {name: {} for name in (*VOLUNTEERS, *CREW)} | {name: {"kind": kind} for name, kind in VEHICLES.items()}
    drafts = [Draft("enrolled", subject(name), {"name": name, **fields}) for name, fields in listed.items()]
    log.write(ROSTER, author("resources"), drafts)
    return {name: tag_text(records.holder(subject(name))) for name in listed}


def first_morning(north, south, kiosk):
    north.at(1, 700).scan("In", VOLUNTEERS[:10], "Checked in")
    south.at(1, 730).scan("In", VOLUNTEERS[10:18], "Checked in")
    kiosk.at(1, 800).scan("In", VOLUNTEERS[18:], "Checked in")
    north.at(1, 815).scan("In", ["Engine 12"], "Checked in")
    north.phone.tap("4")
    north.phone.hears("4 people")
    north.phone.find("Engine 12")
    north.phone.tap("Add the people aboard")
    for name in CREW:
        north.hold_up(name, "Checked in")
    north.tally.note("In", CREW, north.now)
    north.phone.tap("Done")
    north.phone.page.go_back()
    north.phone.tap("Scan")
    for name, aboard in (("Tender 5", "1"), ("Boat 3", "2")):
        south.at(1, 830).scan("In", [name], "Checked in")
        south.phone.tap(aboard)
        expect(south.phone.control(aboard)).to_have_attribute("aria-pressed", "true")
    south.at(1, 900).phone.tap("Walk-up")
    for name in WALK_UPS:
        south.phone.fill("Name or identifier", name)
        south.phone.tap("Check in" if name == WALK_UPS[-1] else "Check in and next")
        south.phone.hears("Checked in", name)
    south.tally.note("In", WALK_UPS, south.now)
    north.phone.counts("14 in · 0 out · 0 expected")
    south.phone.counts("14 in · 0 out · 0 expected")


def first_afternoon(north, south, kiosk):
    # On site for three hours, and for five.
    north.at(1, 1000).scan("Out", VOLUNTEERS[:1], "Out")
    north.not_coming_back(VOLUNTEERS[0])
    south.at(1, 1200).scan("Out", VOLUNTEERS[1:2], "No check-in has reached this phone")
    # Out by one gate and back by the other, which takes the return for a repeat.
    north.at(1, 1215).scan("Out", VOLUNTEERS[10:13])
    south.at(1, 1300).scan("In", VOLUNTEERS[10:13], "Already in")
    north.at(1, 1400).scan("Out", CREW[:1], "Out")
    # A wrong scan, taken back.
    north.hold_up(VOLUNTEERS[5], "Out")
    north.phone.tap("Undo")
    north.phone.hears("Undone")
    # One who left at three, and is recorded at four.
    north.at(1, 1600).hold_up(VOLUNTEERS[2], "Out")
    north.phone.tap("Change the time")
    north.phone.fill("Time out", "3 pm")
    north.phone.tap("Save the time")
    north.phone.hears("Time out: 15:00")
    north.tally.note("Out", VOLUNTEERS[2:3], moment(1, 1500))
    north.at(1, 1800).scan("Out", ["Engine 12"], "Out: 3 people", along=CREW[1:])
    south.at(1, 1815).scan("Out", ["Boat 3"], "Out: 2 people")
    south.not_coming_back("Boat 3")
    south.at(1, 1830).from_the_list("Out", WALK_UPS, " in")
    kiosk.at(1, 1900).scan("Out", VOLUNTEERS[3:23])


def second_day(north, south, kiosk):
    north.at(2, 630).scan("In", ["Engine 12"], "Back in: 3 people", along=CREW[1:])
    # Neither gate heard of the kiosk's evening.
    north.at(2, 700).scan("In", VOLUNTEERS[3:10], "Already in")
    south.at(2, 715).scan("In", VOLUNTEERS[18:21], "Checked in")
    kiosk.at(2, 745).scan("In", VOLUNTEERS[10:16])
    south.at(2, 800).from_the_list("In", WALK_UPS[:2], " out")
    north.at(2, 900).scan("In", VOLUNTEERS[:1], "Checked in again")
    south.at(2, 1330).scan("Out", [*VOLUNTEERS[3:8], VOLUNTEERS[23]])
    north.at(2, 1645).scan("Out", ["Engine 12"], "Out: 3 people", along=CREW[1:])
    north.not_coming_back("Engine 12", *CREW[1:])
    kiosk.at(2, 1700).scan("Out", VOLUNTEERS[10:13])
    kiosk.not_coming_back(VOLUNTEERS[12])


def exported_stays(server):
    server.muster("export", "sign-in", "-o", "sign-in.csv")
    found = defaultdict(list)
    with (server.folder / "sign-in.csv").open(encoding="utf-8-sig", newline="") as file:
        for row in csv.DictReader(file):
            found[row["Name"]].append((row["In"], row["Out"], float(row["Hours"]) if row["Out"] else None))
    return found


def expected_stays(tally):
    def on_the_sheet(at):
        return at.strftime("%Y-%m-%d %H:%M")

    found = defaultdict(list)
    for name, stays in tally.stays.items():
        for came, went in stays:
            hours = pytest.approx((went - came) / timedelta(hours=1), abs=0.006)
            found[name].append((on_the_sheet(came), on_the_sheet(went), hours))
    for name, came in tally.came.items():
        found[name].append((on_the_sheet(came), "", None))
    return found


def test_two_days_at_two_gates_and_a_kiosk(bare_server, new_phone, desk):
    server, tally = bare_server, Tally()
    with server.store(), clock.set_back_to(times.stamp(moment(0, 0))):
        incidents.start("Cedar Creek Flood", ZONE)
        tags = enrol()
    jobs = [("Gate", "North gate"), ("Gate", "South gate"), ("Kiosk", "Base")]
    phones = [new_phone(rate=QUICK // 2).join(server.invite(" ".join(JOBS[job][1]), at), at) for job, at in jobs]
    start_kiosk(phones[2], "Ask: In or Out")
    server.kill()
    posts = [Post(phone, tags, tally, is_kiosk=phone is phones[2]) for phone in phones]

    for part in (first_morning, first_afternoon, second_day):
        part(*posts)

    assert min(post.by_camera for post in posts) >= 5
    server.start()
    for phone in phones:
        phone.page.reload()
        phone.drain()
    # Only the vehicles have people whom nobody named: one of the engine's four, and the tender's driver.
    people = dict.fromkeys([*VOLUNTEERS, *CREW, *WALK_UPS, "Engine 12", "Tender 5"], 1) | {"Boat 3": 2}
    on_site = sum(people[name] for name in tally.came)
    off_site = sum(number for name, number in people.items() if name not in tally.came and name not in tally.gone)
    assert (len(people) - len(VEHICLES), on_site, off_site) == (30, 12, 16)
    for phone in phones[:2]:
        phone.sync()
        phone.counts(f"{on_site} in · {off_site} out · 0 expected")
    server.muster("export", "summary", "-o", "summary.json")
    summary = json.loads((server.folder / "summary.json").read_text())
    assert (summary["people_on_site"], summary["people_off_site"]) == (on_site, off_site)
    desk.goto(server.url)
    expect(desk.locator(".figure").first).to_contain_text(f"{on_site} ")
    stays = exported_stays(server)
    assert stays == expected_stays(tally)
    assert [stays[name][0][2] for name in VOLUNTEERS[:2]] == [3, 5]
    assert {name: each["flags"] for name, each in server.resources().items() if each["flags"]} == {}
