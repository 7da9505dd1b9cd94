"""A phone with no signal says where each resource is now, and finds it there."""

import re

from playwright.sync_api import expect

from tests.browser.test_resources_unit import engine, set_up
from tests.support.cast import sent, subject


def went(name, minute, rack, status):
    return sent("status_changed", subject(name), minute, status=status, rack=subject(rack), rack_name=rack)


def test_a_row_gives_the_present_place_and_a_search_finds_only_what_is_there(server, new_phone):
    set_up(
        server,
        engine("Engine 12"),
        engine("Engine 14", assignment="Division A"),
        went("Engine 12", 30, "Division A", "assigned"),
        went("Engine 14", 40, "North Staging", "available"),
    )
    phone = new_phone(viewport={"width": 360, "height": 740}).join(server.invite("recorder"))
    phone.tap("Search")
    rows = phone.page.locator(".list > li")
    expect(rows.filter(has_text="Engine 14")).to_contain_text(re.compile(r"North StagingAvailable since .*08:40"))
    phone.context.set_offline(True)
    phone.fill("Name, number or short code", "division a")
    expect(rows).to_have_count(1)
    expect(rows).to_contain_text(re.compile(r"Division AAssigned since .*08:30"))
