"""Every screen passes axe-core and fits its width. With MUSTER_SCREENSHOTS set, each is saved to that folder."""

import os
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from app.store import clock, restores
from app.store.database import writing
from tests.browser.camera import cut_out_tags
from tests.cast import sent

AXE = (Path(__file__).parents[2] / "app/pwa/node_modules/axe-core/axe.min.js").read_text()
_OPTIONS = '{rules: {"color-contrast-enhanced": {enabled: true}}, resultTypes: ["violations"], preload: false}'
# Of the lines of a long list that have the very same elements and classes, three are enough.
_REPEATS = """[...document.querySelectorAll("tbody, ul, ol")].flatMap((list) => {
    const shape = (line) => [line, ...line.querySelectorAll("*")].map((it) => it.tagName + it.classList).join();
    return [...Map.groupBy([...list.children], shape).values()].flatMap((alike) => alike.slice(3));
})"""
_FAULTS = """async () => (await axe.run({exclude: REPEATS}, OPTIONS)).violations
    .filter(({impact}) => ["serious", "critical"].includes(impact))
    .map(({id, nodes}) => `${id}: ${nodes[0].html}`)""".replace("OPTIONS", _OPTIONS).replace("REPEATS", _REPEATS)
_TOO_WIDE = """[document.documentElement, ...document.querySelectorAll(".page, .scanning")]
    .filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.className)"""
_SMALL_TARGETS = """[...document.querySelectorAll("a, button, summary, .tick, input:not([type=checkbox], [type=file])")]
    .filter((target) => target.checkVisibility() && Math.min(target.offsetWidth, target.offsetHeight) < 56)
    .map((target) => target.outerHTML)"""
_CUT_WORDS = """[...document.querySelectorAll("nav a, .strip strong")]
    .filter((box) => {
        const words = document.createRange();
        words.selectNodeContents(box);
        return words.getBoundingClientRect().width > box.getBoundingClientRect().width + 0.5;
    })
    .map((box) => `“${box.textContent.trim()}” does not fit`)"""


def inspect(page, name):
    if folder := os.environ.get("MUSTER_SCREENSHOTS"):
        page.screenshot(path=Path(folder, f"{name}.png"))
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE + ";0")
    cramped = [*page.evaluate(_SMALL_TARGETS), *page.evaluate(_CUT_WORDS)] if "/field/" in page.url else []
    return [f"{name}: {fault}" for fault in (*page.evaluate(_FAULTS), *page.evaluate(_TOO_WIDE), *cramped)]


@pytest.fixture
def practice(bare_server):
    bare_server.muster("demo", "--zone", "America/Denver")
    return bare_server


@pytest.mark.parametrize(("width", "height", "scheme"), [(390, 780, "light"), (320, 568, "dark")])
def test_the_phones_screens(practice, new_phone, width, height, scheme):
    phone, faults = new_phone(viewport={"width": width, "height": height}, color_scheme=scheme), []

    def look(name, words):
        phone.shows(words)
        faults.extend(inspect(phone.page, f"phone-{scheme}-{name}"))

    practice.muster("export", "tags", "-o", "tags.pdf")
    tags = cut_out_tags((practice.folder / "tags.pdf").read_bytes())
    look("join", "Scan the invite")
    phone.join(practice.invite("recorder demob command supply ground_support resources"))
    practice.kill()
    phone.camera.show(tags[1][1])
    look("scan", "People aboard")
    phone.camera.show(None)
    for taps, name, words in [
        (["Walk-up"], "walk-up", "A name is enough"),
        (["Back", "Team"], "team", "Kind of team"),
        (["Back", "Sync"], "sync", "not sent yet"),
        (["Hand over"], "hand-over", "Who has it?"),
        (["Back", "Take records to a phone"], "errands", "needs the server"),
        (["Back", "Search"], "search", "The latest 50"),
        (["Scene"], "scene", "Scan tags into"),
        (["Answer a roll call"], "roll-call", "Started at"),
        (["Back", "Search", re.compile("^Engine 71"), "ICS 214"], "ics214", "Checked in: North"),
        (["Back", "+More steps", "Change status"], "status", "Where"),
        (["Back", "Back", "Releases"], "releases", "Tentative"),
        (["Search", "On the road", re.compile("Released$")], "road", "Last heard"),
        (["Back", "For me", re.compile("^Strike Team")], "check-out", "to do"),
        ([re.compile("^Sign: Ground")], "sign", "Sign here"),
        (["Back", re.compile("^Inspect:"), "+Mark items"], "inspect", "Pass all 17"),
        (["Back", "+More steps", "Change the ICS 221"], "open", "Who must sign"),
        (["Back", "+More steps", "Rest and travel"], "travel", "Hours of travel"),
        (["Back", "+More steps", "Rate performance", "+Who is rated", "+Evaluation"], "rating", "Initiative"),
        (["Back", "Add members"], "members", "so far"),
        (["Done", "Add or correct details"], "edit", "Who or what"),
    ]:
        for target in taps:
            if str(target).startswith("+"):
                phone.unfold(target[1:])
            else:
                phone.control(target).first.click()
        look(name, words)
    assert faults == []


def test_a_phone_with_every_tab_fits_the_narrowest_screens(server, new_phone):
    server.sync_as("recorder command")(sent("checked_in", name="Engine 12"), sent("release_approved", minute=1))
    phone = new_phone().join(server.invite("leader recorder demob"))
    expect(phone.page.locator("nav a")).to_have_count(6)
    phone.tap("Releases")
    for width in (320, 360):
        phone.page.set_viewport_size({"width": width, "height": 568})
        assert inspect(phone.page, f"phone-tabs-{width}") == []


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (390, "dark")])
def test_the_desks_pages(bare_server, desk, width, scheme):
    desk.set_viewport_size({"width": width, "height": 800})
    desk.emulate_media(color_scheme=scheme)
    faults = inspect(desk, f"desk-{scheme}-welcome")
    if width < 760:
        desk.get_by_role("button", name="Menu").click()
        faults += inspect(desk, f"desk-{scheme}-menu")
    expect(desk.get_by_role("link", name="Backups")).to_be_in_viewport(ratio=1)
    for name, clicks in {
        "overview": ["Explore a practice incident"],
        "attention": [re.compile("^See all")],
        "held": ["Held entries"],
        "check-in": ["Check-in"],
        "resources": ["Resources"],
        "board": ["Board"],
        "roll-call": ["Roll call"],
        "racks": ["Racks and periods"],
        "check-outs": ["Demobilize"],
        "resource": [re.compile("^Strike Team")],
        "open": ["Change ICS 221"],
        "travel": ["Back", "Rest and travel"],
        "sign": ["Back", "Sign"],
        "plan": ["Demobilize", "Plan"],
        "plan-edit": ["Edit"],
        "lists": ["Back", "Release lists"],
        "property": ["Property"],
        "road": ["On the road"],
        "notify": ["Tell dispatch"],
        "tracking": ["Back", "Tracking table"],
        "paperwork": ["Paperwork"],
        "closing": ["Close or reopen the incident"],
        "phones": ["Phones"],
        "invite": ["Show"],
        "runner": ["Phones", "By runner"],
        "backups": ["Backups", "Back up now"],
        "restored": ["See what has come back"],
        "roster": ["Roster and tags"],
        "holder": ["Engine 71"],
        "accounts": ["Accounts"],
        "mistakes": ["Add an account", "Add the account"],
        "sign-in": ["Sign out"],
    }.items():
        if name == "backups":
            with bare_server.store(), writing() as connection:
                restores.note(connection, clock.now(), carried_over=False)
        for click in clicks:
            links = desk.get_by_role("link", name=click, exact=True)
            with desk.expect_navigation():
                links.or_(desk.get_by_role("button", name=click, exact=True)).first.click()
        faults += inspect(desk, f"desk-{scheme}-{name}")
    assert faults == []


def test_the_check_finds_one_faint_line_at_the_end_of_a_long_list(desk):
    lines = "<li>Engine</li>" * 20 + "<li class='faint'>Tender</li>"
    desk.evaluate(
        "(lines) => document.querySelector('main').insertAdjacentHTML('beforeend', `<ul>${lines}</ul>`)", lines
    )
    desk.locator(".faint").evaluate("(line) => { line.style.color = '#ccc' }")
    assert any("color-contrast" in fault and "Tender" in fault for fault in inspect(desk, "faint"))


def test_a_live_update_keeps_the_focus_and_the_ticks_and_says_when_it_stops(server, desk):
    sync = server.sync_as("recorder")
    sync(sent("checked_in", name="Engine 12"))
    desk.goto(server.url)
    desk.keyboard.press("/")
    desk.get_by_role("searchbox").fill("half typed")
    desk.get_by_label("Choose Engine 12").check()
    desk.get_by_role("link", name="Engine 12").focus()
    sync(sent("corrected", name="Engine 912"))
    expect(desk.get_by_role("link", name="Engine 912")).to_be_focused()
    expect(desk.get_by_label("Choose Engine 912")).to_be_checked()
    expect(desk.get_by_role("searchbox")).to_have_value("half typed")
    server.kill()
    expect(desk.locator("#freshness")).to_contain_text("Not updating since")
    server.start()
    expect(desk.locator("#freshness")).to_contain_text("Live as of")
    desk.get_by_role("button", name="Open ICS 221").click()
    expect(desk.locator(".head")).to_contain_text("ICS 221 Engine 912")
