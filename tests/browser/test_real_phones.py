"""A laptop with no internet, and a browser that trusts its certificate as a phone would."""

import io
import os
import re
import shutil
import subprocess
import urllib.request

import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from tests.browser.helpers.accessibility import inspect
from tests.browser.helpers.camera import barcode_picture, qr_picture
from tests.browser.test_gate import tag
from tests.browser.test_main_job import follow
from tests.resources.test_licences import MEDACO
from tests.support.running import free_port

pytestmark = pytest.mark.skipif(not shutil.which("certutil"), reason="certutil (libnss3-tools) is not installed")


@pytest.fixture
def bare_server(idle_server):
    return idle_server.start_on_lan()


def trusting(server, home):
    """Installs the certificate that the Connect page offers, and gives the browser's environment."""
    store = home / ".pki" / "nssdb"
    store.mkdir(parents=True)
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
        f"{server.connect_link}/muster-ca.crt"
    ) as got:
        (home / "ca.crt").write_bytes(got.read())
    for arguments in (["-N", "--empty-password"], ["-A", "-t", "C,,", "-n", "Muster", "-i", home / "ca.crt"]):
        subprocess.run(["certutil", "-d", f"sql:{store}", *arguments], check=True)
    return os.environ | {"HOME": str(home)}


def shown_code(desk):
    return Image.open(io.BytesIO(desk.get_by_alt_text("QR code").screenshot()))


@pytest.mark.whole_browser
def test_a_phone_trusts_the_laptop_joins_by_camera_and_checks_in_any_id_offline(server, desk, new_phone, tmp_path):
    origin = f"https://muster.local:{server.https_port}"
    with pytest.raises(Exception, match="ERR_CERT_AUTHORITY_INVALID"):
        desk.context.browser.new_page().goto(f"{origin}/field/")
    phone = new_phone(origin=origin, env=trusting(server, tmp_path / "home"))
    desk.goto(server.connect_link)
    assert inspect(desk, "connect") == []
    desk.goto(server.url)
    for name in ("Invite a phone", "Make the invite"):
        follow(desk, name)
    phone.scan(shown_code(desk), "Invite scanned")
    phone.fill("Your name", "Riley Chen")
    phone.tap("Join the incident")
    phone.tap(re.compile("^Self-check"))
    for said in (
        "Secure connection: yes",
        "Installed: no",
        "Camera: yes",
        "Storage is kept",
        "offline: yes",
        "Clock: yes",
    ):
        phone.shows(said)
    assert inspect(phone.page, "phone-self-check") == []
    phone.tap("Start work")
    with server.store():
        own_tag = qr_picture(tag("Linh Nguyễn"))

    server.kill()
    phone.page.reload()
    phone.scan(own_tag, "Checked in", "Linh Nguyễn")
    phone.scan(barcode_picture(MEDACO, "PDF417"), "Name read from the licence")
    phone.tap("Check in")
    phone.hears("Checked in", "Juan-Luis Medaco")
    badge = barcode_picture("COUNTY-0042-7731", "Code128")
    phone.scan(badge, "Not a Muster tag")
    phone.tap("Link it to someone")
    phone.fill("Name or identifier", "Sam Ortega")
    phone.tap("Check in")
    phone.hears("Checked in", "Sam Ortega")
    phone.scan(badge, "Already in", "Sam Ortega")
    kept = str([phone.stored(), phone.page.evaluate("JSON.stringify([localStorage, location.href])")])
    assert not any(secret in kept for secret in ("T64235789", "19860606", "DCSTON", "0042-7731"))

    # The laptop comes back somewhere else, and one scan sends the queue there.
    server.start_on_lan(https_port=free_port())
    assert "address has changed" in server.log.read_text()
    desk.goto(server.url)
    follow(desk, "scan the new address")
    assert inspect(desk, "new-address") == []
    phone.strip_says("5 waiting")
    elsewhere = re.sub(r":\d+/", ":1/", zxingcpp.read_barcode(shown_code(desk)).text)
    phone.scan(qr_picture(elsewhere), "Not this incident's server")
    phone.scan(shown_code(desk), "New address saved")
    phone.strip_says("Nothing waiting")
    expect(phone.page).to_have_url(re.compile(f"^{origin}"))
    assert sorted(server.resources()) == ["Juan-Luis Medaco", "Linh Nguyễn", "Sam Ortega"]
    everything = b"".join(path.read_bytes() for path in [server.log, *server.data.glob("*.sqlite3*")])
    assert not any(secret in everything for secret in (b"T64235789", b"19860606", b"0042-7731"))
