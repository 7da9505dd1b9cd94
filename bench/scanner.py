"""The app's scanner on photos of QR codes, beside jsQR and html5-qrcode, all in one page of Chromium.

The photos are the zxing project's samples, in folders named `qrcode-*` under MUSTER_BENCH_PHOTOS. Each has its
expected text beside it, and counts as read only if that is what comes out.

Each reader is given a picture as its camera loop is given a frame, and is timed from there to the text, or to giving
up. Muster's is `scanner/decode.ts` with the worker that the server sends, looking for all seven of its kinds of code.
The peers look only for QR codes, with their other options at their defaults. The readers take each photo in turn.
After one pass to warm up there are five, and the figure is the mean over the photos of each one's median time.
"""

import os
import subprocess
from base64 import b64encode
from collections.abc import Iterator
from pathlib import Path
from statistics import mean, median
from typing import Any, NamedTuple

from playwright.sync_api import sync_playwright

from bench import browser, servers
from bench.figure import Figure, ms

PASSES = 5
WORK, TARGET = "The scanner on photos of QR codes", "As many, 5 times faster"
_PWA = Path(__file__).parents[1] / "app" / "pwa"
_PEERS = {"jsQR": "jsqr/dist/jsQR.js", "html5-qrcode": "html5-qrcode/html5-qrcode.min.js"}
_HOW = (
    "Set MUSTER_BENCH_PHOTOS to a folder with `qrcode-1` and `qrcode-3` from zxing's `core/src/test/resources/blackbox`"
)

_READ = """async ([photos, passes]) => {
    const canvas = document.createElement("canvas");
    const context = canvas.getContext("2d", {willReadFrequently: true});
    const draw = (picture) => {
        const {width, height} = picture;
        if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, {width, height});
        context.drawImage(picture, 0, 0);
        return canvas;
    };
    const formatsToSupport = [Html5QrcodeSupportedFormats.QR_CODE];
    const html5 = new Html5Qrcode("app", {formatsToSupport, useBarCodeDetectorIfSupported: false}).qrcode;
    const readers = {
        Muster: (picture) => muster.decode(picture),
        jsQR: (picture) => {
            const {width, height} = draw(picture);
            return jsQR(context.getImageData(0, 0, width, height).data, width, height)?.data;
        },
        "html5-qrcode": (picture) => html5.decodeAsync(draw(picture)).then(({text}) => text, () => undefined),
    };
    const bytes = (photo) => Uint8Array.from(atob(photo), (letter) => letter.charCodeAt(0));
    const pictures = await Promise.all(photos.map((photo) => createImageBitmap(new Blob([bytes(photo)]))));
    const tries = Object.fromEntries(Object.keys(readers).map((name) => [name, photos.map(() => [])]));
    for (let pass = 0; pass <= passes; pass++)
        for (const [number, picture] of pictures.entries())
            for (const [name, read] of Object.entries(readers)) {
                const began = performance.now();
                const text = (await read(picture)) ?? "";
                if (pass) tries[name][number].push({text, ms: performance.now() - began});
            }
    return tries;
}"""


class Score(NamedTuple):
    read: int
    seconds: float

    def __str__(self) -> str:
        return f"{self.read} read, {ms(self.seconds)} each"


def measure() -> Iterator[Figure]:
    folder = os.environ.get("MUSTER_BENCH_PHOTOS")
    photos = sorted(Path(folder).glob("qrcode-*/*.png")) if folder else []
    if not photos:
        yield Figure(WORK, "Not measured", "", _HOW, TARGET, False)
        return
    scores = {name: _score(photos, tries) for name, tries in _read(photos).items()}
    ours = scores.pop("Muster")
    for name, peer in scores.items():
        faster = peer.seconds / ours.seconds
        work, met = f"The scanner on {len(photos)} photos of QR codes", ours.read >= peer.read and faster >= 5
        yield Figure(work, str(ours), f"{name}, {peer}", f"{faster:.1f} times faster", TARGET, met)


def _read(photos: list[Path]) -> Any:
    """For each reader and each photo, the text and time of each try."""
    bundle = ["node_modules/.bin/esbuild", "src/scanner/decode.ts", "--bundle", "--minify", "--global-name=muster"]
    scripts = [subprocess.check_output(bundle, cwd=_PWA, text=True)]
    scripts += [(servers.PEERS / "node_modules" / path).read_text() for path in _PEERS.values()]
    with servers.muster() as server, sync_playwright() as playwright, browser.invited(playwright, server) as phone:
        # The page's policy allows no script but the app's own, so they go in by the debugger.
        debugger = phone.context.new_cdp_session(phone.page)
        for script in scripts:
            debugger.send("Runtime.evaluate", {"expression": script})
        return phone.page.evaluate(_READ, [[b64encode(photo.read_bytes()).decode() for photo in photos], PASSES])


def _score(photos: list[Path], tries: list[list[dict[str, Any]]]) -> Score:
    expected = [photo.with_suffix(".txt").read_text(encoding="utf-8").splitlines() for photo in photos]
    read = sum(
        all(one["text"].splitlines() == lines for one in each) for lines, each in zip(expected, tries, strict=True)
    )
    return Score(read, mean(median(one["ms"] for one in each) for each in tries) / 1000)
