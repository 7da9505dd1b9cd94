"""Typed times on a real screen: what is understood shows while it is typed, and a doubt is asked about."""

import re

from playwright.sync_api import expect

from app.rules.core import times
from app.rules.core.short_code import short_code
from app.rules.demob.travel import itinerary
from app.store import clock
from tests.browser.helpers.accessibility import inspect
from tests.support.cast import ENGINE, sent

ZONE = "America/Denver"


def days_ago(days, pattern="%Y-%m-%d"):
    return times.show(times.later(clock.now(), days=-days), ZONE, pattern)


def on_shift_since(server, days):
    start = {"at": times.later(clock.now(), days=-days)}
    server.sync_as("recorder")(sent("checked_in", name="Engine 12") | start, sent("shift_started") | start)


def typed_hours(server):
    shifts = [step["data"] for step in server.resources()["Engine 12"]["steps"] if step["kind"] == "shift_worked"]
    return [
        (times.show(each["start"], ZONE, "%H%M"), times.show(each["end"], ZONE, "%Y-%m-%d %H%M")) for each in shifts
    ]


def test_a_phone_asks_about_an_open_shift_at_the_scan_and_about_a_doubtful_time_on_saving(server, recorder):
    on_shift_since(server, 3)
    recorder.sync()
    recorder.tap("Scan")
    recorder.counts("1 in · 0 out · 0 expected")
    recorder.tap("Out")
    recorder.swipe(short_code(ENGINE), "Out", "Shift left open since")
    recorder.tap("Say when the shift ended")
    expect(recorder.page.get_by_label("Date of from")).not_to_have_value("")

    recorder.page.get_by_label("Date of from").fill(day := days_ago(15))
    recorder.page.locator("#field-start").fill("0800")
    recorder.page.locator("#field-end").fill("1600")
    recorder.shows("8 h after the start")
    recorder.tap("Save the shift")
    recorder.shows("days before Engine 12 checked in")
    recorder.page.get_by_label("Yes, that is right").check()
    # The yes was for another time.
    recorder.page.locator("#field-start").fill("0900")
    recorder.tap("Save the shift")
    recorder.page.get_by_label("Yes, that is right").check()
    recorder.tap("Save the shift")
    recorder.hears("Shift typed in")
    recorder.drain()
    assert server.resources()["Engine 12"]["presence"] == "off_site"
    assert typed_hours(server) == [("0900", f"{day} 1600")]


def test_the_desk_shows_the_day_and_length_as_they_are_typed(server, desk):
    on_shift_since(server, 3)
    desk.goto(f"{server.url}/incidents/{server.incident.id}/demobilize/shift_worked?r={ENGINE}")
    desk.locator("#start").fill("0800")
    desk.get_by_label("Date of from").fill(day := days_ago(15))
    desk.locator("#end").fill("1530")
    expect(desk.locator("#end-understood")).to_contain_text("days ago 7 h 30 min after the start")
    desk.get_by_role("button", name="Save the shift").click()
    expect(desk.locator(".question")).to_contain_text("days before Engine 12 checked in")
    desk.locator("#start").fill("0900")
    expect(desk.locator(".question")).to_be_hidden()
    desk.locator("#start").fill("0800")
    desk.get_by_label("08:00 is right").check()
    desk.get_by_role("button", name="Save the shift").click()
    expect(desk.get_by_text("Shift typed in: Engine 12")).to_be_visible()
    assert typed_hours(server) == [("0800", f"{day} 1530")]

    desk.goto(f"{server.url}/incidents/{server.incident.id}/staff-order")
    for column, typed in {"day": day, "start": "0700", "end": "7 pm"}.items():
        desk.locator(f"[name=shifts-{column}]").fill(typed)
    expect(desk.locator("[data-row-times]")).to_contain_text("12 h after the start")


def rested_since(server, days):
    came = {"at": times.later(clock.now(), days=-days - 1)}
    ended = times.later(clock.now(), days=-days)
    server.sync_as("recorder demob")(
        sent("checked_in", name="Engine 12") | came,
        sent("checkout_opened", units=[]),
        sent("travel_planned", last_shift_end=ended),
    )


def last_shift_end(server):
    return times.show(itinerary(server.resources()["Engine 12"]["steps"])["last_shift_end"], ZONE, "%d %b %H:%M")


def day_offered(answer):
    """Reads the day from the button, since midnight may pass while a test runs. Only another year's day has a year."""
    day, month, *_year, time = answer.inner_text().split()[3:]
    return f"{day:0>2} {month} {time}"


def test_the_desk_takes_yesterday_as_an_answer(server, desk):
    rested_since(server, 3)
    desk.goto(f"{server.url}/incidents/{server.incident.id}/demobilize/travel_planned?r={ENGINE}")
    desk.locator("#last_shift_end").fill("2359")
    desk.get_by_role("button", name="Save travel").click()
    question, beside = desk.locator(".question").bounding_box(), desk.locator("#travel_hours").bounding_box()
    assert question["y"] > beside["y"]
    assert question["x"] + question["width"] > beside["x"] + beside["width"]
    assert inspect(desk, "time-question") == []
    answer = desk.get_by_role("button", name="No, yesterday")
    chosen = day_offered(answer)
    answer.click()
    expect(desk.locator(".question")).to_be_hidden()
    desk.get_by_role("button", name="Save travel").click()
    expect(desk.locator("#last_shift_end")).to_have_count(0)
    assert last_shift_end(server) == chosen


def test_a_phone_asks_about_a_stored_date_when_only_the_time_is_retyped(server, new_phone):
    rested_since(server, 3)
    phone = new_phone().join(server.invite("demob"))
    phone.find("Engine 12")
    phone.unfold("More steps")
    phone.tap("Rest and travel")
    phone.page.locator("#field-last_shift_end").fill("2359")
    phone.tap("Save travel")
    phone.shows("Only the time was changed, and not the date. It makes Engine 12 count as rested.")
    assert inspect(phone.page, "phone-time-question") == []
    answer = phone.control(re.compile("^No, today"))
    chosen = day_offered(answer)
    answer.click()
    phone.tap("Save travel")
    phone.hears("Travel saved")
    phone.drain()
    assert last_shift_end(server) == chosen


def test_a_phones_waiver_is_for_the_arrival_that_its_form_showed(server, new_phone):
    # A journey of 30 hours is late at whatever hour this runs.
    server.sync_as("recorder demob")(
        sent("checked_in", name="Engine 12"), sent("checkout_opened", units=[]), sent("travel_planned", travel_hours=30)
    )
    phone, start = new_phone().join(server.invite("command")), clock.now()
    phone.find("Engine 12")
    phone.tap(re.compile("^Waive: Would get home"))
    phone.page.get_by_label(re.compile("Good for getting home by")).check()
    phone.page.clock.set_fixed_time(times.instant(times.later(start, hours=4)))
    phone.fill("Reason", "Two relief drivers")
    phone.tap("Waive")
    phone.shows("would now be for a later time")
    phone.page.clock.set_fixed_time(times.instant(times.later(start, hours=4.75)))
    phone.tap("Waive")
    phone.hears("Waived")
    phone.drain()
    [waiver] = [step for step in server.resources()["Engine 12"]["steps"] if step["kind"] == "waived"]
    assert times.later(start, hours=33.75) < waiver["data"]["home_at"] < times.later(start, hours=34.25)
