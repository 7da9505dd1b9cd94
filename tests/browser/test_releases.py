"""Whatever a release stored opens whole today: its data folder, its backup, its printed tag and its phone."""

import pytest
from playwright.sync_api import expect

from app.access import accounts
from app.access.tags import read_tag
from app.store import incidents, photos
from tests.browser.helpers.phone import Phone
from tests.releases import phone_store, stored
from tests.support.data_folder import succeeds

pytestmark = pytest.mark.parametrize("release", stored.RELEASES, ids=lambda release: release.name)


@pytest.mark.parametrize("restored", [False, True], ids=["data folder", "backup"])
def test_the_servers_data_opens_whole(release, restored, idle_server, tmp_path):
    expected = stored.unpack(release, tmp_path)
    if restored:
        idle_server.data = tmp_path / "empty"
        succeeds(idle_server.data, "restore", tmp_path / "backup.zip")
    succeeds(idle_server.data, "verify")
    with idle_server.store():
        assert stored.contents() == expected
        assert accounts.sign_in(stored.USERNAME, stored.PASSWORD).name == "Morgan Tate"
        assert read_tag((tmp_path / "tag.txt").read_text()).trust == "verified"
    assert expected["photos"]
    assert expected["approved"]
    assert expected["held"]


def test_the_phone_opens_whole_and_sends_its_outbox(release, idle_server, playwright, tmp_path):
    stored.unpack(release, tmp_path)
    phone = Phone(playwright, tmp_path / "phone", idle_server.start())
    try:
        phone.context.route("**/api/**", lambda route: route.abort())
        phone_store.load(phone, (tmp_path / "phone.json").read_text())
        phone.strip_says("4 waiting")
        phone.tap("Walk-up")
        expect(phone.page.get_by_label("Name", exact=False).first).to_have_value("Half typed")
        phone.find("Engine 301")
        phone.context.unroute("**/api/**")
        phone.drain()
    finally:
        phone.close()
    resources = idle_server.resources()
    assert resources["Łucja Nguyễn"]["stage"] == "checked_in"
    inspection = resources["Engine 302"]["steps"][-1]["data"]
    assert inspection["failed"] == [8]
    with idle_server.store():
        (incident,) = incidents.newest_first()
        assert photos.find(incident.id, *inspection["photos"]).startswith(b"\xff\xd8")
    assert phone.errors == []
