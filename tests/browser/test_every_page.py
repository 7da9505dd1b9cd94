"""Every page that the server draws passes axe-core and fits its width, wide and light, then narrow and dark."""

import re

from playwright.sync_api import expect

from app.access import accounts
from app.rules.demob.step_labels import STEPS
from app.server import create_app
from tests.browser.conftest import PASSWORD
from tests.browser.helpers import unlinked_pages
from tests.browser.helpers.accessibility import inspect, look
from tests.support.crawl import crawl, route
from tests.support.desk_client import Desk

# Routes that give no page of their own.
NO_PAGE = {"static", "health.healthz", "reading.records", "backups.download", "duplicates.choose", "incidents.home"}
NO_PAGE |= {"photos.get"}
# Pages that only a flow reaches, and the tests that check them on the way.
ELSEWHERE = {
    "field.file": "test_every_phone_screen",
    "importing.of_incident": "test_import",
    "importing.of_roster": "test_import",
    "runner.records": "test_no_network",
    "phones.new_address": "test_real_phones",
    "sign_in.first_account": "below",
    "sign_in.form": "below",
}


def is_page(rule):
    return "GET" in rule.methods and "." not in rule.rule and rule.endpoint not in {*NO_PAGE, *ELSEWHERE}


def find_pages(server):
    """An address and its page for each route, for each check-out step and for each form of the action plan."""
    app = create_app(server.data)
    with app.app_context():
        incident = unlinked_pages.make()
        small = unlinked_pages.at_the_gate(accounts.sign_in("morgan", PASSWORD).author)
        starts = [*small, *unlinked_pages.addresses(incident)]
    desk, wanted = Desk(app, incident), {rule.endpoint for rule in app.url_map.iter_rules() if is_page(rule)}
    desk.submit("/sign-in", username="morgan", password=PASSWORD)

    def kind_of(address):
        endpoint, given = route(app, address)
        variant = {"check_out.step": "name", "editor.page": "name", "board.change": "what"}.get(endpoint)
        return f"{endpoint} {given[variant] if variant else ''}".strip() if endpoint in wanted else None

    opened = crawl(desk, starts, kind_of, each=3)
    shown = {kind_of(each): (each, page) for each, response, page in opened if _is_there(response)}
    # The practice incident has a demobilization plan, which rules out that one step.
    steps = {f"check_out.step {name}" for name in STEPS if name != "checked_out"}
    assert (wanted | steps) - {*shown, *(kind.split()[0] for kind in shown)} == set()
    return shown


def _is_there(response):
    return response.status_code == 200 and not response.history


def in_each_look(page, name):
    look(page, "light", 1280)
    faults = inspect(page, f"desk-{name}")
    look(page, "dark", 320)
    return faults + inspect(page, f"desk-{name}")


def test_every_page_of_the_desk_and_of_its_links(bare_server, desk):
    faults, pages = [], find_pages(bare_server)
    for name in pages:
        desk.goto(bare_server.url + pages[name][0])
        faults += in_each_look(desk, name)
    assert faults == []


def test_the_pages_before_and_between(bare_server, desk):
    faults = in_each_look(desk, "welcome")
    desk.get_by_role("button", name="Menu").click()
    expect(desk.get_by_role("link", name="Set-up")).to_be_in_viewport(ratio=1)
    faults += inspect(desk, "desk-menu")
    desk.goto(f"{bare_server.url}/accounts/new")
    desk.get_by_role("button", name="Add the account").click()
    expect(desk.get_by_role("alert")).to_contain_text("Nothing was saved yet")
    faults += in_each_look(desk, "mistakes")
    desk.goto(f"{bare_server.url}/nowhere")
    faults += in_each_look(desk, "not-found")
    desk.context.clear_cookies()
    desk.goto(bare_server.url)
    expect(desk).to_have_url(re.compile("/sign-in"))
    assert faults + in_each_look(desk, "sign-in") == []


def test_the_first_accounts_page(bare_server, new_phone):
    page = new_phone().page
    page.goto(bare_server.setup_link)
    assert in_each_look(page, "first-account") == []
