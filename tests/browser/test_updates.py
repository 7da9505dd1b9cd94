"""A new build never interrupts work or loses the outbox."""

import base64
import hashlib
import json
import re
import shutil
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.test_queue import SYNC, plant
from tests.support.cast import sent

PACKAGE = Path(__file__).parents[2] / "app"


def install_next_build(server):
    """A copy of Muster whose phone app says "Arrival" for "Walk-up"."""
    copy = shutil.copytree(PACKAGE, server.folder / "next" / "app", ignore=shutil.ignore_patterns("pwa"))
    script, worker = (copy / "static/built/field" / name for name in ("app.js", "sw.js"))

    def digest():
        return base64.b64encode(hashlib.sha256(script.read_bytes()).digest()).decode()

    before = digest()
    script.write_text(script.read_text().replace("Walk-up", "Arrival"))
    renamed = re.sub(r'(?<=="muster-)', "next-", worker.read_text())
    worker.write_text(renamed.replace(before, digest()))
    server.env["PYTHONPATH"] = str(copy.parent)


def test_an_update_waits_for_the_user_and_keeps_500_waiting_entries(server, recorder):
    server.kill()
    recorder.walk_up("Sam Ortega")
    plant(recorder, 499)
    recorder.context.route(SYNC, lambda route: route.abort())
    recorder.tap("Walk-up")
    recorder.fill("Name or identifier", "Half typed")
    recorder.page.evaluate("window.undisturbed = true")

    install_next_build(server)
    server.start()
    recorder.sync()
    recorder.page.wait_for_function("async () => (await navigator.serviceWorker.getRegistration()).waiting")
    recorder.page.evaluate("async () => (await navigator.serviceWorker.ready).waiting?.postMessage('switch if idle')")
    recorder.tap("Back")
    recorder.tap("Sync")
    expect(recorder.control("A new version is ready: restart now")).to_be_visible()
    assert recorder.page.evaluate("window.undisturbed")

    server.kill()
    with recorder.page.expect_event("load"):
        recorder.tap("A new version is ready: restart now")
    recorder.strip_says("500 waiting")
    recorder.tap("Scan")
    recorder.tap("Arrival")
    expect(recorder.page.get_by_label("Name or identifier")).to_have_value("Half typed")
    assert len(recorder.page.evaluate("caches.keys()")) == 1
    recorder.context.unroute(SYNC)
    server.start()
    recorder.drain()
    assert len(server.resources()) == 500


def test_an_older_app_keeps_a_hold_that_only_a_newer_server_knows(server, new_phone):
    def from_a_newer_server(route):
        answer = route.fetch().json() | {"added_later": 1}
        for record in answer["records"]:
            record["holds"].append("decontamination")
            record["steps"].append(record["steps"][0] | {"id": "new", "kind": "hosed_down", "data": {}})
        route.fulfill(body=json.dumps(answer))

    story = (sent("checked_in", name="Engine 12"), sent("release_approved"), sent("checkout_opened", units=[]))
    server.sync_as("recorder command demob")(*story)
    phone = new_phone()
    phone.context.route(SYNC, from_a_newer_server)
    phone.join(server.invite("demob")).find("Engine 12")
    phone.shows("Ask the Resources Unit")
    expect(phone.control("Sign and release")).to_have_count(0)
