import pytest
from playwright.sync_api import Locator, expect, sync_playwright

from tests.browser.helpers.camera import SLOW
from tests.browser.helpers.phone import CHROMIUM, SHELL, Phone, launching
from tests.support.quick_start import with_tables
from tests.support.running import Server

PASSWORD = "a made-up password"
# Only a failing test waits this long. It is more than the phone's longest back-off.
expect.set_options(timeout=45_000)


@pytest.fixture(scope="package")
def playwright():
    with sync_playwright() as playwright:
        yield playwright


@pytest.fixture
def program(request):
    return CHROMIUM if request.node.get_closest_marker("whole_browser") else SHELL or CHROMIUM


@pytest.fixture
def idle_server(tmp_path):
    server = Server(tmp_path)
    yield server
    server.kill()


@pytest.fixture
def bare_server(idle_server):
    with_tables(idle_server.data)
    return idle_server.start()


@pytest.fixture
def server(bare_server):
    bare_server.incident = bare_server.start_incident()
    return bare_server


@pytest.fixture
def by_ics221(server):
    server.leave_by_ics221()


@pytest.fixture
def new_phone(playwright, program, tmp_path, bare_server):
    phones = []

    def new_phone(rate=SLOW, **options):
        folder = tmp_path / f"phone-{len(phones)}"
        phones.append(Phone(playwright, folder, bare_server, program=program, rate=rate, **options))
        return phones[-1]

    yield new_phone
    for phone in phones:
        phone.close()
    assert [error for phone in phones for error in phone.errors] == []


@pytest.fixture
def recorder(server, new_phone):
    return new_phone().join(server.invite("recorder"))


def settle_after_clicks(page, monkeypatch):
    """A click returns once the next page has begun to arrive, which is before it is whole or its script has run."""
    click = Locator.click

    def settled(locator, **options):
        click(locator, **options)
        if locator.page is page:
            page.wait_for_load_state()

    monkeypatch.setattr(Locator, "click", settled)


@pytest.fixture
def desk(playwright, program, bare_server, monkeypatch):
    """A desk page, signed in to the first account through its one-time link."""
    browser = playwright.chromium.launch(**launching(program))
    page = browser.new_page(viewport={"width": 1280, "height": 800}, timezone_id="Europe/Warsaw")
    settle_after_clicks(page, monkeypatch)
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(bare_server.setup_link)
    for label, text in {"Full name": "Morgan Tate", "Username": "morgan", "Password": PASSWORD}.items():
        page.get_by_label(label).fill(text)
    page.get_by_role("button", name="Make the account").click()
    expect(page.get_by_role("button", name="Sign out")).to_be_visible()
    yield page
    browser.close()
    assert errors == []
