"""Opening to a live camera, and tag in view to "saved", on a full phone and a new one, with the CPU slowed 4 times.

One phone has 5,000 resources and 20,000 entries that it has sent; the other has 50 and none. Each has its own server.
They take turns, and the one that waits has its camera off. One turn each warms up, and the figures are medians.

In a turn the app is opened three times, each timed from the page's request until the camera shows its prompt. It is
opened once more with a tag already in view, and timed until that is saved. Then it scans five signed tags.

A scan's time is from when the app takes the frame with the tag in it until it says "Saved on this phone".
So it counts decoding, the signature and the write to disk, but not the wait for the camera's next frame.
Decoding costs both phones the same, so the time after it is given too.
"""

import json
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack
from statistics import median
from typing import Any
from uuid import uuid4

from playwright.sync_api import sync_playwright

from app.access.tags import tag_text
from app.rules.core.times import later
from bench import browser, made_up, servers
from bench.figure import Figure, ms
from tests.browser.helpers.camera import qr_picture

MANY, FEW, TURNS, OPENINGS, SCANS, SLOWED = 5000, 50, 6, 3, 5, 4

# The app takes no other frame until it has answered a code, so the last frame taken is the one with the tag.
# Each frame starts with a glance.
_WATCH_FRAMES = """() => {
    const {drawImage} = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.drawImage = function (...given) {
        window.drawn = performance.now();
        drawImage.apply(this, given);
    };
    const {postMessage} = Worker.prototype;
    Worker.prototype.postMessage = function (...given) {
        if (given[0].effort === "glance") window.taken = drawn;
        const {onmessage} = this;
        this.onmessage = (event) => {
            window.decoded = performance.now();
            onmessage(event);
        };
        postMessage.apply(this, given);
    };
}"""
_AWAIT_SAVED = """(name) => {
    window.saved = shown(".notice.good", `Saved on this phone Undo${name}`).then((at) => [at - taken, at - decoded]);
}"""
# It runs before the app does. A page's clock starts at its request.
_WATCH_OPENING = """{
    const seen = (selector) => new Promise((resolve) => {
        const watcher = new MutationObserver(() => {
            if (!document.querySelector(selector)) return;
            watcher.disconnect();
            resolve(performance.now());
        });
        watcher.observe(document, {subtree: true, childList: true, attributes: true});
    });
    window.live = seen(".viewfinder.live");
    window.firstSaved = seen(".notice.good");
}"""
# As the app leaves an entry once the server has it and its record has come back.
_KEEP_AS_SENT = """([text, incident]) => new Promise((resolve, reject) => {
    const opening = indexedDB.open("muster");
    opening.onsuccess = () => {
        const writing = opening.result.transaction("entries", "readwrite");
        for (const entry of JSON.parse(text))
            writing.objectStore("entries").put({...entry, incident, standing: "settled", by: "Riley Chen"});
        writing.oncomplete = () => resolve(opening.result.close());
        writing.onabort = () => reject(writing.error);
    };
})"""

# In milliseconds, by what was timed.
Times = dict[str, list[float]]


def measure() -> Iterator[Figure]:
    times: list[Times] = [defaultdict(list), defaultdict(list)]
    with sync_playwright() as playwright, ExitStack() as stack:
        phones = []
        for entries, is_full in ((_day_at_the_gate(), True), (made_up.check_ins(FEW), False)):
            server = stack.enter_context(servers.muster(entries))
            phone = stack.enter_context(browser.invited(playwright, server, made_up.ROLES))
            phones.append(_joined(phone, entries if is_full else []))
        for turn in range(TURNS + 1):
            for phone, its_times in zip(phones, times, strict=True):
                _take_turn(phone, turn, its_times if turn else defaultdict(list))
    full, new = ({name: median(each) / 1000 for name, each in side.items()} for side in times)
    works = {
        "live": "Opening the app to a live camera",
        "saved": "Tag in view to “saved”",
        "first": "Opening the app, with a tag in view, to “saved”",
    }
    for name, work in works.items():
        ratio = full[name] / new[name]
        result = f"{ratio:.2f} times as long"
        if name == "saved":
            result += f" ({full['decoded'] / new['decoded']:.2f} after decoding)"
        work += ", with 5,000 resources, 20,000 sent entries and the CPU slowed 4 times"
        yield Figure(work, ms(full[name]), f"With 50 and none, {ms(new[name])}", result, "At most 1.3", ratio <= 1.3)


def _day_at_the_gate() -> list[made_up.Entry]:
    """Four entries each."""
    entries = made_up.check_ins(MANY, hours_ago=8)
    for arrival in entries[:MANY]:
        for hours, kind in enumerate(("went_off_site", "back_on_site", "seen"), 1):
            entries.append(made_up.entry(kind, arrival["subject"], later(arrival["at"], hours=hours), {}))
    return entries


def _joined(phone: Any, sent: list[made_up.Entry]) -> Any:
    phone.tap("Join the incident")
    phone.page.evaluate("shown('header', 'Synced')")
    phone.tap("Sync")
    phone.page.evaluate(_KEEP_AS_SENT, [json.dumps(sent), phone.server.incident.id])
    phone.page.add_init_script(_WATCH_OPENING)
    return phone


def _take_turn(phone: Any, turn: int, times: Times) -> None:
    with phone.server.store():
        tags = {name: _tag(name) for name in (f"Alex Reed {turn}-{number}" for number in range(SCANS))}
        first_tag = _tag(f"Sam Lowe {turn}")
    debugger = phone.context.new_cdp_session(phone.page)
    phone.tap("Scan")
    debugger.send("Emulation.setCPUThrottlingRate", {"rate": SLOWED})
    for _ in range(OPENINGS):
        times["live"].append(_open(phone, "live"))
    phone.tap("Sync")
    phone.camera.show(qr_picture(first_tag))
    times["first"].append(_open(phone, "firstSaved"))
    phone.page.evaluate(_WATCH_FRAMES)
    for name, tag in tags.items():
        saved, decoded = _scan(phone, name, tag)
        times["saved"].append(saved)
        times["decoded"].append(decoded)
    debugger.send("Emulation.setCPUThrottlingRate", {"rate": 1})
    phone.camera.show(None)
    phone.tap("Sync")


def _open(phone: Any, awaited: str) -> float:
    """Opens the app on its camera, and returns the time until that came. It then lets the app finish opening."""
    phone.page.goto(f"{phone.origin}/field/")
    milliseconds: float = phone.page.evaluate(awaited)
    phone.page.locator(".counts", has_not_text="…").wait_for()
    phone.page.evaluate(f"() => {{ {browser.SHOWN}; }}")
    phone.page.evaluate("shown('header', 'Nothing waiting')")
    return milliseconds


def _tag(name: str) -> str:
    holder: Any = {"id": str(uuid4()), "issue": 1, "fields": {"name": name, "agency": "District 7", "kind": "Person"}}
    return tag_text(holder)


def _scan(phone: Any, name: str, tag: str) -> Any:
    phone.page.evaluate(_AWAIT_SAVED, name)
    phone.camera.show(qr_picture(tag))
    milliseconds = phone.page.evaluate("saved")
    phone.page.evaluate("shown('header', 'Nothing waiting')")
    return milliseconds
