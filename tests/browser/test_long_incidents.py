"""A phone late in an incident: long records come as patches, and the camera does not wait for the records."""

import pytest
from playwright.sync_api import expect

from app.access.tags import tag_text
from app.store import clock
from tests.browser.helpers.camera import qr_picture
from tests.browser.helpers.scanner import type_as_scanner
from tests.store.test_sync import walk_ups
from tests.support import long_stay
from tests.support.cast import ANA, sent

_FORGET_DIGEST = """(id) => new Promise((resolve) => {
    indexedDB.open("muster").onsuccess = ({target: {result: database}}) => {
        const writing = database.transaction("records", "readwrite");
        const records = writing.objectStore("records");
        records.get(id).onsuccess = ({target}) => records.put({...target.result, steps: [], digest: undefined});
        writing.oncomplete = () => resolve(database.close());
    };
})"""
# The app reads its roster only with its records. This keeps that read busy until the test lets it go.
_HOLD_THE_RECORDS = """{
    const {getAll, count} = IDBObjectStore.prototype;
    IDBObjectStore.prototype.getAll = function (...given) {
        if (this.name !== "holders") return getAll.apply(this, given);
        const request = getAll.apply(this, given);
        const wait = () => {
            if (window.released) request.dispatchEvent(new Event("success"));
            else count.call(this).onsuccess = wait;
        };
        request.addEventListener("success", (event) => {
            if (window.released) return;
            event.stopImmediatePropagation();
            wait();
        });
        return request;
    };
    const {postMessage} = Worker.prototype;
    window.decoded = new Promise((resolve) => {
        Worker.prototype.postMessage = function (...given) {
            this.addEventListener("message", ({data}) => data.text && resolve());
            postMessage.apply(this, given);
        };
    });
}"""


def stored(phone, subject):
    return next((record for record in phone.stored("records") if record["id"] == subject), None)


@pytest.mark.parametrize("others", [0, 500], ids=["stored singly", "stored in a page"])
def test_a_phone_ends_with_the_servers_record_whether_or_not_a_patch_fits(server, new_phone, others):
    made, gate = long_stay.history(60, 1000), server.sync_as("recorder resources time")
    gate(*made, *walk_ups(others), limit=0)
    subject, more = made[0]["subject"], long_stay.one_more(made, clock.now())
    phone = new_phone().join(server.invite("recorder resources time"))
    phone.tap("Sync")
    answers = []
    phone.page.on("response", lambda response: response.url.endswith("/sync") and answers.append(response))

    def pulled(entry, counts):
        """Sends an entry, and gives the ids of the records that then came to the phone whole."""
        answers.clear()
        gate(entry, limit=0)
        phone.sync()
        phone.counts(counts)
        [record] = [each for each in gate(patches=False)["records"] if each["id"] == subject]
        assert stored(phone, subject) == record
        assert any(answer.json().get("patches") for answer in answers)
        return [each["id"] for answer in answers for each in answer.json()["records"]]

    assert pulled(more["a new entry"], f"{others} in · 1 out · 0 expected") == []
    phone.page.evaluate(_FORGET_DIGEST, subject)
    back = sent("back_on_site", subject) | {"at": clock.now()}
    assert pulled(back, f"{others + 1} in · 0 out · 0 expected") == [subject]


@pytest.mark.parametrize("by", ["camera", "scanner"])
def test_the_camera_starts_before_the_records_are_read_and_a_scan_waits_for_them(server, new_phone, by):
    server.sync_as("recorder")(sent("checked_in", ANA, name="Ana Ruiz"), *walk_ups(500), limit=0)
    server.sync_as("resources")(sent("accounted_for", ANA, 6, missing=True))
    with server.store():
        tag = tag_text({"id": ANA, "issue": 1, "fields": {"name": "Ana Ruiz"}})
    phone = new_phone().join(server.invite("recorder"))
    phone.page.add_init_script(_HOLD_THE_RECORDS)
    if by == "camera":
        phone.camera.show(qr_picture(tag))
    phone.page.reload()
    phone.shows("Scanning IN")
    if by == "scanner":
        type_as_scanner(phone.page, tag)
    else:
        phone.page.evaluate("decoded")
    phone.counts("… in · … out · … expected")
    expect(phone.page.locator(".notice")).to_have_count(0)
    phone.page.evaluate("window.released = true")
    phone.hears("Ana Ruiz", "missing")
    phone.strip_says("1 reported missing")
    assert [entry["kind"] for entry in phone.stored()] == ["seen"]


def test_another_screen_waits_for_the_records(server, new_phone):
    server.sync_as("recorder")(*walk_ups(500), limit=0)
    recorder = new_phone().join(server.invite("recorder"))
    recorder.walk_up("Sam Ortega")
    recorder.drain()
    recorder.page.add_init_script(_HOLD_THE_RECORDS)
    recorder.page.reload()
    recorder.tap("Search")
    recorder.shows("Loading this screen")
    recorder.page.evaluate("window.released = true")
    recorder.shows("Sam Ortega")
