"""A large incident's exports are made by another process, with their progress on the screen."""

import json

from playwright.sync_api import expect

from app.desk.common.long_exports import LARGE_LOG
from tests.browser.helpers.accessibility import inspect
from tests.support.cast import sent, subject
from tests.support.reading import pdf_text


def test_a_long_export_shows_its_progress_and_arrives_whole_or_not_at_all(server, desk):
    sync, address = server.sync_as("recorder"), f"{server.url}/incidents/{server.incident.id}/ics211.pdf"
    sync(*(sent("checked_in", subject(str(n)), name=f"Engine {n}") for n in range(200)), limit=0)
    for _ in range(2):
        sync(*(sent("seen", subject(str(n % 200))) for n in range(LARGE_LOG // 2)), limit=0)

    with desk.expect_download() as download:
        desk.goto(address)
    assert download.value.suggested_filename == "ICS 211 Cedar Ridge Fire.pdf"
    assert "Engine 199" in pdf_text(download.value.path().read_bytes())
    expect(desk.get_by_role("status")).to_contain_text("is in your downloads")
    expect(desk.get_by_role("link", name="Try again")).to_be_hidden()
    assert inspect(desk, "long-export") == []

    # A program gets the file itself.
    assert b"Engine 199" in desk.request.get(address.replace("ics211.pdf", "resources.csv")).body()

    cut_short = [{"words": "ICS 211: page 3 of 9"}, {"status": 200, "headers": {"Content-Length": "9000"}}]
    body = "".join(f"{json.dumps(line)}\n" for line in cut_short) + "%PDF"
    desk.route(address, lambda it: it.fulfill(body=body) if "x-progress" in it.request.headers else it.continue_())
    desk.goto(address)
    expect(desk.get_by_role("status")).to_contain_text("did not arrive whole")
    expect(desk.get_by_role("link", name="Save it again")).to_be_hidden()
