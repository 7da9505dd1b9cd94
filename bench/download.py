"""The bytes that the app downloads for one more entry on a resource with 1,000, and on one with 100.

One in 50 of the entries is a correction, and one in 100 a void. They make one long stay, or a tour for every ten.
A phone that is up to date syncs after another has sent a new entry, a void of an early one, or a backdated one.
The bytes are the answer's as the server sends it, gzipped and with its headers. The figure is the worst of the three.
"""

from collections.abc import Iterator

from app.store import clock
from bench import made_up, servers
from bench.client import Phone
from bench.figure import Figure
from tests.support import long_stay

SIZES = (1000, 100)


def measure() -> Iterator[Figure]:
    with servers.muster() as server:
        writer, reader = (Phone(server.port, server.invite(made_up.ROLES)) for _ in range(2))
        for shape, tour_length in (("one stay", max(SIZES)), ("tours of ten", 10)):
            long, short = (_downloads(writer, reader, long_stay.history(size, tour_length)) for size in SIZES)
            worst = max(long, key=lambda sort: long[sort] / short[sort])
            ratio = long[worst] / short[worst]
            yield Figure(
                f"What the app downloads for one more entry, with 1,000 on the resource in {shape}",
                f"{long[worst]:,} bytes, for {worst}",
                f"With 100, {short[worst]:,} bytes",
                f"{ratio:.2f} times",
                "At most 2",
                ratio <= 2,
            )


def _downloads(writer: Phone, reader: Phone, history: list[made_up.Entry]) -> dict[str, int]:
    writer.sync(*history, limit=0)
    digest = reader.sync()["records"][0]["digest"]
    sizes = {}
    for sort, entry in long_stay.one_more(history, clock.now()).items():
        writer.sync(entry, limit=0)
        [patch] = reader.sync()["patches"]
        if patch["fits"] != digest:
            raise RuntimeError("A patch did not fit, so the app would have to ask again.")
        digest = patch["set"]["digest"]["is"]
        sizes[sort] = reader.bytes_read
    return sizes
