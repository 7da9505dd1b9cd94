"""The bytes that a new phone downloads: every file of the app, as the server sends it to a browser that takes gzip.

The decoder is its worker's script and its WebAssembly. A KB is 1,000 bytes, and each answer's headers are counted.
"""

from collections.abc import Iterator

from app.api.field_app import BUILT
from bench import servers
from bench.client import Client
from bench.figure import Figure

DECODER = {"decoder.js", "zxing_reader.wasm"}
# The service worker and the Home Screen's pictures come after the first screen is up.
LATER = {"sw.js", "logo-192.png", "logo-512.png"}


def measure() -> Iterator[Figure]:
    sizes: dict[str, float] = {}
    with servers.muster() as server:
        client = Client(server.port)
        for file in BUILT.iterdir():
            client.ask("GET", f"/field/{file.name}")
            sizes[file.name] = client.bytes_read / 1000
    decoder = sum(sizes[name] for name in DECODER)
    whole = sum(sizes.values()) - decoder
    later = LATER | {name for name in sizes if name.startswith("more-screens-")}
    first = whole - sum(sizes[name] for name in later)
    yield Figure("The phone's first screen, compressed", f"{first:.0f} KB", "", "", "At most 120 KB", first <= 120)
    result = f"The decoder adds {decoder:.0f} KB"
    yield Figure("The whole phone app, compressed", f"{whole:.0f} KB", "", result, "At most 250 KB", whole <= 250)
