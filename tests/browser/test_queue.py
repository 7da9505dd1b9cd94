"""Nothing recorded on a phone is lost: one test for each way that such queues have failed."""

import json
import re
import shutil
from uuid import uuid4

import pytest
from playwright.sync_api import expect

from app.rules.core import times
from app.rules.resources.progress import missing_report
from app.store import clock, log
from app.store.log import Draft
from tests.support.cast import ENGINE, sent
from tests.support.data_folder import sql
from tests.support.office import CHIEF
from tests.support.running import eventually

SYNC = "**/api/v1/sync"


def standings(phone):
    return sorted(entry["standing"] for entry in phone.stored())


@pytest.mark.parametrize(
    ("answer", "said"),
    [
        ({"status": 200, "content_type": "text/html", "body": "<h1>Hotel Wi-Fi</h1>"}, "Wi-Fi login page"),
        ({"status": 200, "json": {"receipts": [], "records": [], "now": clock.now()}}, "answered with an error"),
        ({"status": 401, "json": {"error": "unknown_token", "message": "Unknown."}}, "no longer knows this phone"),
        ({"status": 403, "body": "Forbidden"}, "Wi-Fi login page"),
        ({"status": 500, "body": ""}, "answered with an error"),
    ],
    ids=["a login page", "no receipt", "401", "403", "500"],
)
def test_only_a_receipt_marks_an_entry_sent(server, recorder, answer, said):
    recorder.context.route(SYNC, lambda route: route.fulfill(**answer))
    recorder.walk_up("Sam Ortega")
    recorder.tap("Sync")
    recorder.tap("Sync now")
    recorder.shows(said)
    assert standings(recorder) == ["waiting"]
    recorder.context.unroute(SYNC)
    recorder.drain()
    assert list(server.resources()) == ["Sam Ortega"]


def test_an_answer_lost_on_the_way_back_stores_nothing_twice(server, recorder):
    def lose_the_answer(route):
        route.fetch()
        route.abort()

    recorder.context.route(SYNC, lose_the_answer)
    recorder.walk_up("Sam Ortega")
    recorder.strip_says("No server")
    recorder.strip_says("1 waiting")
    recorder.context.unroute(SYNC)
    recorder.drain()
    assert len(server.resources()["Sam Ortega"]["steps"]) == 1


def plant(phone, count, **changes):
    """Copies the phone's one entry, as a long day at the gate would."""
    phone.page.evaluate(
        """([entry, count, changes]) => new Promise((resolve) => {
            indexedDB.open("muster").onsuccess = ({target: {result: database}}) => {
                const transaction = database.transaction("entries", "readwrite");
                for (let n = 0; n < count; n++) {
                    const ids = {id: crypto.randomUUID(), subject: crypto.randomUUID()};
                    transaction.objectStore("entries").put({...entry, ...ids, data: {name: `Copy ${n}`}, ...changes});
                }
                transaction.oncomplete = resolve;
            };
        })""",
        [phone.stored()[0], count, changes],
    )
    phone.page.reload()


def test_a_long_queue_goes_in_batches_by_itself_and_a_held_entry_blocks_none_of_it(server, recorder):
    server.kill()
    recorder.walk_up("Sam Ortega")
    plant(recorder, 450)
    plant(recorder, 1, kind="released", at="2026-01-01T00:00:00.000000Z", label="Engine 9")
    recorder.strip_says("452 waiting")
    sizes = []
    recorder.page.on("request", lambda request: sizes.append(len((request.post_data_json or {}).get("entries", []))))
    server.start()
    recorder.strip_says("Nothing waiting")
    recorder.tap("1 held for the desk to review")
    recorder.shows("Only Demobilization may record “Released”.")
    assert len(server.resources()) == 451
    assert max(sizes) <= 200


def test_retries_back_off(server, recorder):
    pauses = recorder.page.evaluate(
        """async () => {
            const pauses = [], wait = window.setTimeout;
            window.fetch = () => Promise.reject(new TypeError());
            return new Promise((resolve) => {
                window.setTimeout = (act, ms) => {
                    // The rest are the camera's pauses and each call's own time limit.
                    if (!ms || ms < 700 || ms === 30000) return wait(act, ms);
                    if (pauses.push(ms) === 8) return resolve([...pauses]);
                    return wait(act);
                };
                dispatchEvent(new Event("online"));
            });
        }"""
    )
    retries = pauses[1:] if pauses[0] == 10_000 else pauses
    assert retries[:5] == sorted(retries[:5])
    assert retries[0] <= 1000 < 20_000 < retries[-1] <= 30_000


def test_two_tabs_keep_both_their_entries_and_see_each_others(server, recorder):
    server.kill()
    first, second = recorder.page, recorder.context.new_page()
    second.goto(first.url)
    for recorder.page, name in ((first, "Sam Ortega"), (second, "Kit Ames")):
        recorder.walk_up(name)
    expect(first.locator("header")).to_contain_text("2 waiting")
    server.start()
    recorder.drain()
    expect(first.locator("header")).to_contain_text("Nothing waiting")
    assert {name: len(each["steps"]) for name, each in server.resources().items()} == {"Sam Ortega": 1, "Kit Ames": 1}


def restore(server, older):
    server.kill()
    shutil.rmtree(server.data)
    shutil.copytree(older, server.data)
    server.start()


def test_after_a_restore_the_phone_resends_what_the_server_lost_and_who_is_missing(server, recorder, tmp_path):
    recorder.walk_up("Before the copy")
    eventually(lambda: standings(recorder) == ["settled"])
    lost = server.resources()["Before the copy"]["id"]

    def at_the_desk(**data):
        with server.store():
            return log.write(server.incident.id, CHIEF, [Draft("accounted_for", lost, data)])[0]

    # The copy has an earlier report standing. Had the phone taken that for enough, its finding would clear both.
    first = at_the_desk(missing=True)
    server.kill()
    older = shutil.copytree(server.data, tmp_path / "older")
    server.start()
    at_the_desk(saw=[first])
    second = at_the_desk(missing=True)
    recorder.walk_up("After the copy")
    recorder.drain()
    recorder.strip_says("1 reported missing")
    restore(server, older)
    recorder.sync()
    eventually(lambda: sorted(server.resources()) == ["After the copy", "Before the copy"])
    eventually(lambda: len(server.resources()["Before the copy"]["steps"]) == 3)
    report = missing_report(server.resources()["Before the copy"]["steps"])
    assert (report["by"], report["data"]["first_by"], report["data"]["saw"]) == ("Riley Chen", "Morgan Tate", [second])

    # The next restore finds that report among the phone's own entries, so it makes no third.
    recorder.drain()
    restore(server, older)
    recorder.sync()
    eventually(lambda: len(server.resources()["Before the copy"]["steps"]) == 3)
    eventually(lambda: standings(recorder) == ["settled"] * 3)


def test_after_a_restore_a_resource_whose_check_in_is_lost_keeps_its_name(server, recorder, tmp_path):
    server.kill()
    older = shutil.copytree(server.data, tmp_path / "older")
    server.start()
    server.sync_as("recorder")(sent("checked_in", name="Engine 12"))
    recorder.sync()
    recorder.find("Engine 12")
    recorder.page.goto(f"{server.url}/field/#/do/{ENGINE}/shift_started")
    recorder.tap("Start it now")
    eventually(lambda: standings(recorder) == ["settled"])
    restore(server, older)
    recorder.sync()
    eventually(lambda: list(server.resources()) == ["Engine 12"])


def test_a_phone_that_the_server_forgot_pauses_and_sends_all_when_it_joins_again(server, new_phone, tmp_path):
    older = shutil.copytree(server.data, tmp_path / "older")
    # With its key, the server would know the token for its own, and take the phone back unasked.
    sql(older, "DELETE FROM secrets WHERE name = 'tag_key'")
    phone = new_phone().join(server.invite("recorder"), "Day shift")
    phone.walk_up("Sent and lost")
    phone.drain()
    restore(server, older)
    phone.walk_up("Still waiting")
    phone.sync()
    phone.tap("Sending is paused. Join again.")
    phone.tap("Join again")
    phone.join(server.invite("recorder"), "Night shift").drain()
    authors = {name: each["steps"][0]["by"] for name, each in server.resources().items()}
    assert authors == {"Sent and lost": "Day shift", "Still waiting": "Day shift"}


def test_a_large_first_pull_survives_a_reload_and_gives_way_to_later_news(server, new_phone):
    many, desk = [str(uuid4()) for _ in range(600)], server.sync_as("recorder")
    desk(*(sent("checked_in", each, name=f"Person {number}") for number, each in enumerate(many)), limit=0)
    phone = new_phone().join(server.invite("recorder"))
    assert len(phone.stored("pages")) == 1
    desk(sent("corrected", many[7], 1, name="Ana Ruiz"), limit=0)
    phone.sync()
    phone.find("Ana Ruiz")
    server.kill()
    phone.page.reload()
    for name in ("Ana Ruiz", "Person 8", "Person 599"):
        phone.find(name)


@pytest.mark.parametrize("hours", [-30, 5])
def test_a_wrong_clock_is_corrected_and_warned_of(server, new_phone, hours):
    phone = new_phone()
    phone.context.add_init_script(f"{{ const real = Date.now; Date.now = () => real() + {hours} * 3600e3; }}")
    phone.page.reload()
    phone.join(server.invite("recorder"))
    before = clock.now()
    phone.walk_up("Sam Ortega")
    phone.strip_says("clock is wrong")
    phone.drain()
    sam = server.resources()["Sam Ortega"]
    assert times.later(before, minutes=-1) < sam["fields"]["checked_in_at"] < clock.now()
    assert sam["flags"] == []


@pytest.mark.whole_browser
def test_the_service_worker_sends_the_queue_once_the_page_is_gone(server, recorder):
    recorder.context.grant_permissions(["camera", "background-sync"])
    server.kill()
    recorder.walk_up("Sam Ortega")
    tags = "async () => (await navigator.serviceWorker.ready).sync.getTags()"
    eventually(lambda: recorder.page.evaluate(tags) == ["outbox"])
    recorder.page.goto("about:blank")
    server.start()
    devtools, registrations = recorder.context.new_cdp_session(recorder.page), []
    devtools.on("ServiceWorker.workerRegistrationUpdated", lambda event: registrations.extend(event["registrations"]))
    devtools.send("ServiceWorker.enable")
    eventually(lambda: recorder.page.title() is not None and registrations)
    event = {"origin": server.url, "registrationId": registrations[0]["registrationId"], "tag": "outbox"}
    devtools.send("ServiceWorker.dispatchSyncEvent", event | {"lastChance": False})
    eventually(lambda: "Sam Ortega" in server.resources())


BREAK_STORAGE = """(times) => {
    const real = IDBDatabase.prototype.transaction;
    window.durabilities = new Set();
    IDBDatabase.prototype.transaction = function (stores, mode, options) {
        if (mode === "readwrite") {
            durabilities.add(options?.durability);
            if (times-- > 0) this.close();
        }
        return real.call(this, stores, mode, options);
    };
}"""


def test_a_lost_database_connection_is_reopened(server, recorder):
    server.kill()
    recorder.page.evaluate(BREAK_STORAGE, 2)
    recorder.walk_up("Sam Ortega")
    assert (standings(recorder), recorder.page.evaluate("[...durabilities]")) == (["waiting"], ["strict"])


def test_storage_that_stays_broken_fails_loudly_and_keeps_the_form(server, recorder):
    recorder.page.evaluate(BREAK_STORAGE, 10**6)
    recorder.tap("Walk-up")
    recorder.fill("Name or identifier", "Sam Ortega")
    recorder.tap("Check in")
    recorder.hears("Not saved", "Write it on paper")
    assert recorder.stored() == []
    recorder.page.reload()
    recorder.tap("Check in")
    recorder.hears("Checked in", "Sam Ortega")


@pytest.mark.whole_browser
def test_the_app_is_installable_and_wholly_cached(server, recorder):
    devtools = recorder.context.new_cdp_session(recorder.page)
    assert devtools.send("Page.getInstallabilityErrors")["installabilityErrors"] == []
    assert json.loads(devtools.send("Page.getAppManifest")["data"])["display"] == "standalone"
    cached = recorder.page.evaluate(
        "async () => (await (await caches.open((await caches.keys())[0])).keys()).map(r => r.url)"
    )
    assert {re.sub(".*/", "", url) for url in cached} >= {"index.html", "app.js", "decoder.js", "zxing_reader.wasm"}
