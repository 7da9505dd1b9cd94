"""The tests' phone, a real Chromium with a new profile on disk, for the benchmarks that run in a page."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from playwright.sync_api import Playwright

from tests.browser.helpers.phone import Phone

# Gives the time at which the page first shows the words. It listens, since polling would round the time up.
SHOWN = """window.shown = (selector, words) => new Promise((resolve, reject) => {
    const look = () => {
        if (![...document.querySelectorAll(selector)].some((each) => each.textContent.includes(words))) return;
        watcher.disconnect();
        resolve(performance.now());
    };
    const watcher = new MutationObserver(look);
    watcher.observe(document.body, {subtree: true, childList: true, characterData: true});
    setTimeout(() => reject(new Error(`The page never showed “${words}”.`)), 60000);
    look();
})"""


@contextmanager
def invited(playwright: Playwright, server: Any, roles: str = "recorder") -> Iterator[Any]:
    """It has installed the app and opened an invite's link, and one tap will join. Its camera is off."""
    with TemporaryDirectory() as folder:
        phone = Phone(playwright, Path(folder, "phone"), server)
        try:
            phone.page.goto(f"{server.url}/field/#join={server.invite(roles)}")
            phone.fill("Your name", "Riley Chen")
            phone.page.evaluate(f"async () => {{ {SHOWN}; await navigator.serviceWorker.ready; }}")
            yield phone
        finally:
            phone.close()
