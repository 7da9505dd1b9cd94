"""The overview fetches its chart when it comes without one, and Paperwork folds away what is not used."""

from playwright.sync_api import expect

from app.store.attendance_cache import FEW_RESOURCES
from tests.browser.helpers.accessibility import inspect
from tests.browser.test_resources_unit import set_up
from tests.support.cast import sent, subject


def test_the_chart_arrives_by_itself_and_stays_live(server, desk):
    count = FEW_RESOURCES + 1
    overview = set_up(server, *(sent("checked_in", subject(f"Hand {n}"), n, name=f"Hand {n}") for n in range(count)))
    with desk.expect_response("**/people-chart.html"):
        desk.goto(f"{overview}/")
    expect(desk.locator("#people-chart")).to_contain_text(f"Now there are {count}.")
    assert "Live as of" in desk.locator("#freshness").inner_text()
    assert inspect(desk, "people-chart") == []

    desk.get_by_text("The chart's numbers").click()
    set_up(server, sent("went_off_site", subject("Hand 0"), 200))
    expect(desk.get_by_role("row", name=f"Now {count - 1}")).to_be_visible()

    desk.get_by_role("link", name="Paperwork").click()
    unused = desk.get_by_role("link", name="Activity logs")
    expect(unused).to_be_hidden()
    desk.get_by_text("Not used so far").click()
    expect(unused).to_be_visible()
    assert inspect(desk, "paperwork-unfolded") == []
