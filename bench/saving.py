"""Tag in view to "saved", with 5,000 resources on the phone and with 50, and the page's CPU slowed 4 times.

Two phones, each with its own server, scan signed tags that are shown to Chromium's camera. They take turns of five
scans, and the one that waits has its camera off. One turn each warms up. The figure is the median of the next 30 scans.

Time is taken inside the page, from when the app takes the frame with the tag in it until it says "Saved on this
phone". So it counts decoding, the signature and the write to disk, but not the wait for the camera's next frame.
Decoding costs both phones the same, so the time after it is given too.
"""

from collections.abc import Iterator
from contextlib import ExitStack
from statistics import median
from typing import Any
from uuid import uuid4

from playwright.sync_api import sync_playwright

from app.access.tags import tag_text
from bench import browser, made_up, servers
from bench.figure import Figure, ms
from tests.browser.helpers.camera import qr_picture

SIZES, TURNS, SCANS, SLOWED = (5000, 50), 6, 5, 4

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
        if (given[0].glance) window.taken = drawn;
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


def measure() -> Iterator[Figure]:
    times: dict[int, list[list[float]]] = {size: [] for size in SIZES}
    with sync_playwright() as playwright, ExitStack() as stack:
        phones = {}
        for size in SIZES:
            server = stack.enter_context(servers.muster(made_up.check_ins(size)))
            phones[size] = _joined(stack.enter_context(browser.invited(playwright, server, made_up.ROLES)))
        for turn in range(TURNS + 1):
            for size, phone in phones.items():
                times[size] += _take_turn(phone, turn)
    (large, large_after), (small, small_after) = (
        [median(each) / 1000 for each in zip(*times[size][SCANS:], strict=True)] for size in SIZES
    )
    yield Figure(
        "Tag in view to “saved”, with 5,000 resources and the CPU slowed 4 times",
        f"{ms(large)} ({ms(large_after)} after decoding)",
        f"With 50, {ms(small)} ({ms(small_after)})",
        f"{large / small:.2f} times as long ({large_after / small_after:.2f})",
        "At most 1.3",
        large / small <= 1.3,
    )


def _joined(phone: Any) -> Any:
    phone.tap("Join the incident")
    phone.page.evaluate("shown('header', 'Synced')")
    phone.tap("Sync")
    phone.page.evaluate(_WATCH_FRAMES)
    return phone


def _take_turn(phone: Any, turn: int) -> list[list[float]]:
    with phone.server.store():
        tags = {name: _tag(name) for name in (f"Alex Reed {turn}-{number}" for number in range(SCANS))}
    debugger = phone.context.new_cdp_session(phone.page)
    phone.tap("Scan")
    debugger.send("Emulation.setCPUThrottlingRate", {"rate": SLOWED})
    times = [_scan(phone, name, tag) for name, tag in tags.items()]
    debugger.send("Emulation.setCPUThrottlingRate", {"rate": 1})
    phone.camera.show(None)
    phone.tap("Sync")
    return times


def _tag(name: str) -> str:
    holder: Any = {"id": str(uuid4()), "issue": 1, "fields": {"name": name, "agency": "District 7", "kind": "Person"}}
    return tag_text(holder)


def _scan(phone: Any, name: str, tag: str) -> Any:
    phone.page.evaluate(_AWAIT_SAVED, name)
    phone.camera.show(qr_picture(tag))
    milliseconds = phone.page.evaluate("saved")
    phone.page.evaluate("shown('header', 'Nothing waiting')")
    return milliseconds
