"""A new phone loads 5,000 resources and can search them, beside PouchDB replicating the same records.

Each round starts a Chromium with an empty profile on disk and runs both sides in it, in turn. Both have their code
loaded already, and both are timed inside the page. The figure is the median of three rounds.

Muster is timed from the tap on Join until every record is on disk and Search shows the last resource by its name.

PouchDB's browser build, on IndexedDB, replicates from express-pouchdb on LevelDB. It takes all 5,000 in one batch
and keeps no checkpoints. It then reads every document once and looks for the name, which spares it building an index.
"""

from collections.abc import Iterator
from statistics import median
from typing import Any

from msgspec import json
from playwright.sync_api import sync_playwright

from bench import browser, made_up, servers
from bench.client import Client, Phone
from bench.figure import Figure, ms

RESOURCES, ROUNDS = 5000, 3
REPLICATION = {"batch_size": RESOURCES, "checkpoint": False}

_MUSTER = """async (name) => {
    const began = performance.now();
    document.querySelector("button[type=submit]").click();
    await shown("[role=status]", "Joined");
    location.hash = "#/search";
    await shown("h1", "Search");
    await shown("header", "Synced");
    const box = document.querySelector("input[type=search]");
    box.value = name;
    box.dispatchEvent(new Event("input"));
    await shown(".list:not(:has(li + li))", name);
    return performance.now() - began;
}"""
_POUCHDB = """async ([name, options]) => {
    const began = performance.now();
    const local = new PouchDB("resources", {adapter: "idb"});
    await local.replicate.from(`${location.origin}/db/resources`, options);
    const {rows} = await local.allDocs({include_docs: true});
    const found = rows.filter(({doc}) => doc.fields.name.toLowerCase().includes(name.toLowerCase()));
    return [performance.now() - began, rows.length, found.length];
}"""


def measure() -> Iterator[Figure]:
    entries, ours, theirs = made_up.check_ins(RESOURCES), [], []
    last = entries[-1]["data"]["name"]
    with servers.muster(entries) as server, servers.pouchdb() as port, sync_playwright() as playwright:
        _copy_records(server, port)
        for _ in range(ROUNDS):
            with browser.invited(playwright, server) as phone:
                ours.append(_muster(phone, last))
                theirs.append(_pouchdb(phone.page, port, last))
    seconds, peer = median(ours), median(theirs)
    work, result = "A new phone loads 5,000 resources and searches them", f"{peer / seconds:.1f} times faster"
    yield Figure(work, ms(seconds), f"PouchDB, {ms(peer)}", result, "3 times", peer / seconds >= 3)


def _copy_records(server: Any, port: int) -> None:
    records = Phone(server.port, server.invite("recorder")).sync(limit=RESOURCES)["records"]
    documents = [{"_id": record.pop("id"), **record} for record in records]
    Client(port).ask("PUT", "/db/resources")
    Client(port).ask("POST", "/db/resources/_bulk_docs", json.encode({"docs": documents}))


def _muster(phone: Any, name: str) -> float:
    servers.settle()
    milliseconds: float = phone.page.evaluate(_MUSTER, name)
    if len(phone.stored("records")) + sum(len(json.decode(page)) for page in phone.stored("pages")) != RESOURCES:
        raise RuntimeError("The phone did not store every resource.")
    return milliseconds / 1000


def _pouchdb(page: Any, port: int, name: str) -> float:
    page.goto(f"http://127.0.0.1:{port}/")
    page.add_script_tag(url="/modules/pouchdb/dist/pouchdb.min.js")
    servers.settle()
    milliseconds, stored, found = page.evaluate(_POUCHDB, [name, REPLICATION])
    if (stored, found) != (RESOURCES, 1):
        raise RuntimeError("PouchDB did not store every resource and find the last.")
    return float(milliseconds) / 1000
