"""The bytes that a new phone downloads: every file of the app, as the server sends it to a browser that takes gzip.

The decoder is its worker's script and its WebAssembly. A KB is 1,000 bytes, and each answer's headers are counted.
"""

from collections.abc import Iterator

from app.api.field_app import BUILT
from bench import servers
from bench.client import Client
from bench.figure import Figure

DECODER = {"decoder.js", "zxing_reader.wasm"}


def measure() -> Iterator[Figure]:
    app, decoder = 0.0, 0.0
    with servers.muster() as server:
        client = Client(server.port)
        for file in BUILT.iterdir():
            client.ask("GET", f"/field/{file.name}")
            if file.name in DECODER:
                decoder += client.bytes_read / 1000
            else:
                app += client.bytes_read / 1000
    result = f"The decoder adds {decoder:.0f} KB"
    yield Figure("The phone app, compressed", f"{app:.0f} KB", "", result, "At most 120 KB", app <= 120)
