"""`python -m tests.releases.keep` stores what this version writes, for every later one to open.

Run it once for a release that changes a format, and add its version to `stored.RELEASES`.
Never change or remove an earlier release's folder.
"""

import json
import re
import shutil
import tarfile
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

from flask import current_app
from PIL import Image
from playwright.sync_api import expect, sync_playwright

from app.access import accounts
from tests.browser.helpers.camera import cut_out_tags
from tests.browser.helpers.phone import Phone
from tests.releases import names, phone_store, stored
from tests.support.cast import sent
from tests.support.running import Server

_KEPT = ("data", "backup.zip", "phone.json", "tag.txt")


def fail_inspection(phone, name, folder):
    Image.linear_gradient("L").save(folder / "brake.jpg")
    phone.walk_up(name, kind="Engine")
    phone.find(name)
    phone.tap(re.compile("^Inspect"))
    phone.unfold("Mark items one by one")
    phone.page.get_by_role("group", name="8. Brakes").get_by_role("button", name="Fail").click()
    phone.fill("What is wrong with item 8?", "Air leak")
    phone.page.get_by_label("Take a photo").set_input_files(folder / "brake.jpg")
    expect(phone.page.get_by_alt_text("Now, photo 1")).to_be_visible()
    phone.tap("Pass the other 16")
    phone.sign()
    phone.tap("Hold for repairs")
    phone.hears("It is out of service")
    phone.page.goto(f"{phone.origin}/field/#/")


def work(server, phone):
    """The phone ends with sent and unsent entries, an unsent photo, and a half-typed form."""
    phone.join(server.invite("recorder ground_support"))
    fail_inspection(phone, "Engine 301", server.folder)
    phone.drain()
    server.sync_as("viewer")(sent("checked_in", name="Beyond its role"))
    server.kill()
    fail_inspection(phone, "Engine 302", server.folder)
    phone.walk_up("Łucja Nguyễn")
    phone.tap("Walk-up")
    phone.page.keyboard.type("Half typed")


def keep(folder, release):
    server = Server(folder)
    server.env["MUSTER_BACKUP_MINUTES"] = "0"
    server.muster("demo", "--resources", "12", "--zone", "America/Denver")
    server.muster("export", "tags", "-o", "tags.pdf")
    (folder / "tag.txt").write_text(cut_out_tags((folder / "tags.pdf").read_bytes())[0][0])
    with sync_playwright() as playwright:
        try:
            phone = Phone(playwright, folder / "phone", server.start())
            work(server, phone)
            (folder / "phone.json").write_text(phone_store.dump(phone))
        finally:
            server.kill()
    with server.store():
        accounts.create("Morgan Tate", stored.USERNAME, stored.PASSWORD, ["resources"], admin=True)
        expected, public = stored.contents(), names.of_this_version(current_app)
    server.muster("backup", "backup.zip")
    shutil.rmtree(server.data / "locks")
    release.mkdir()
    (release / "expected.json").write_text(json.dumps(expected, indent=1, ensure_ascii=False) + "\n")
    (release / "names.json").write_text(json.dumps(public, indent=1) + "\n")
    with tarfile.open(release / "stored.tar.xz", "w:xz") as archive:
        for name in _KEPT:
            archive.add(folder / name, name)


if __name__ == "__main__":
    expect.set_options(timeout=45_000)
    with TemporaryDirectory() as scratch:
        keep(Path(scratch), Path(__file__).with_name(version("muster-ics")))
