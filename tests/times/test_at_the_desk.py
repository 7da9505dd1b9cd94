"""The server shows what it understood of a time, and saves a doubtful one only once that reading is confirmed."""

import re
from pathlib import Path

import pytest

from app.rules.demob.travel import itinerary
from app.rules.engine.kinds import KINDS
from app.store import mobilization
from tests.browser.helpers import unlinked_pages
from tests.resources.test_desk_work import step
from tests.support.cast import ANA, ENGINE, TEAM, at, sent
from tests.support.crawl import crawl, shape
from tests.support.gate_client import change_time, kinds, press

APP = Path(__file__).parents[2] / "app"
HOUR, DAY = 60, 24 * 60


def shifts_typed(resource):
    return [each["data"] for each in resource["steps"] if each["kind"] == "shift_worked"]


def test_a_night_shift_typed_two_days_later_is_eight_hours(desk, field, now, resources):
    now(2 * DAY + 4 * HOUR)
    step(desk, "shift_worked", ENGINE, start=["2200", "2026-07-04"], end=["0600", ""])
    assert shifts_typed(resources()["Engine 12"]) == [{"start": at(14 * HOUR), "end": at(22 * HOUR)}]


def test_the_form_comes_back_with_the_question_and_what_was_typed(desk, field, resources):
    asked = step(desk, "shift_worked", ENGINE, start=["0800", "2026-06-22"], end=["1600", ""])
    assert "“From” would be Mon 22 Jun 08:00. That is 12 days before Engine 12 checked in." in asked.text
    assert "Mon 22 Jun 16:00, 12 days ago 8 h after the start" in asked.text
    assert "Yes, Mon 22 Jun 08:00 is right" in asked.text
    assert asked.forms[""].getlist("start") == ["0800", "2026-06-22"]
    again = desk.send(asked)
    assert shifts_typed(resources()["Engine 12"]) == []
    desk.confirm(again)
    assert shifts_typed(resources()["Engine 12"]) == [{"start": at(-12 * DAY), "end": at(-12 * DAY + 8 * HOUR)}]


def test_a_yes_covers_that_reading_and_no_other(desk, field, resources):
    asked = step(desk, "shift_worked", ENGINE, start=["0800", "2026-06-22"], end=["1600", ""])
    other = desk.send(asked, start=["0800", "2026-06-21"], **asked.yeses)
    assert "Yes, Sun 21 Jun 08:00 is right" in other.text
    assert "start-confirmed" not in other.forms[""]
    assert shifts_typed(resources()["Engine 12"]) == []


def test_a_yes_is_kept_while_another_mistake_is_mended(desk, field, now, resources):
    now(DAY + HOUR)
    asked = step(desk, "travel_planned", ENGINE, last_shift_end=["2300", ""], travel_hours="far")
    desk.send(desk.confirm(asked), travel_hours="2")
    assert itinerary(resources()["Engine 12"]["steps"])["last_shift_end"] == at(15 * HOUR)


def test_eleven_at_night_typed_in_the_evening_does_not_make_a_crew_rested(desk, field, now, resources):
    now(DAY + 11 * HOUR + 26)
    asked = step(desk, "travel_planned", ENGINE, last_shift_end=["2300", ""])
    assert "travel_planned" not in kinds(resources()["Engine 12"])
    desk.confirm(asked)
    assert itinerary(resources()["Engine 12"]["steps"])["last_shift_end"] == at(DAY + 15 * HOUR)
    assert "rest" in resources()["Engine 12"]["holds"]


def test_a_stored_time_that_is_left_alone_is_shown_and_not_asked_about(desk, field, now, resources):
    field.send(sent("travel_planned", ENGINE, 5, departure=at(2 * HOUR)))
    now(DAY)
    form = desk.open(f"demobilize/travel_planned?r={ENGINE}")
    assert "Sat 4 Jul 10:00, 22 h ago" in form.text
    desk.send(form, destination="Red Mesa")
    assert itinerary(resources()["Engine 12"]["steps"])["destination"] == "Red Mesa"


@pytest.mark.parametrize("clock", ["1700", "1800"])
def test_a_time_retyped_beside_yesterdays_date_does_not_leave_a_crew_rested(desk, field, now, resources, clock):
    field.send(sent("travel_planned", ENGINE, 5, last_shift_end=at(10 * HOUR)))
    now(DAY + 11 * HOUR)
    asked = step(desk, "travel_planned", ENGINE, last_shift_end=[clock, "2026-07-04"])
    assert "Only the time was changed, and not the date. It makes Engine 12 count as rested." in asked.text
    assert itinerary(resources()["Engine 12"]["steps"])["last_shift_end"] == at(10 * HOUR)
    desk.send(asked, last_shift_end=[clock, "2026-07-05"])
    assert "rest" in resources()["Engine 12"]["holds"]


def test_an_arrival_just_before_the_departure_is_not_saved_as_tomorrows(desk, field, resources):
    asked = step(desk, "travel_planned", ENGINE, departure=["1400", ""], eta=["1330", ""], travel_hours="9")
    assert "taken as the next day, 23 h 30 min after the departure" in asked.text
    assert "travel_planned" not in kinds(resources()["Engine 12"])


def test_a_question_is_put_once_and_offers_yesterday(desk, field, now):
    now(DAY + 11 * HOUR + 26)
    asked = step(desk, "travel_planned", ENGINE, last_shift_end=["2300", ""])
    assert asked.text.count("Is that right?") == 1
    assert "#last_shift_end-question" in asked.links
    assert "No, yesterday: Sat 4 Jul 23:00" in asked.text


def test_only_the_members_who_are_ticked_are_asked_about(desk, field, now):
    now(2 * DAY)
    field.send(sent("corrected", ANA, DAY, checked_in_at=at(DAY)))
    shift = {"start": ["0900", "2026-07-04"], "end": ["1700", ""]}
    assert "23 h before Ana checked in" in step(desk, "shift_worked", TEAM, **shift).text
    assert "Shift typed in" in step(desk, "shift_worked", TEAM, members=[ENGINE], **shift).text


def test_an_out_that_is_moved_to_yesterday_is_asked_about(desk, field, now):
    field.send(sent("shift_started", ENGINE, 5))
    now(DAY + HOUR)
    asked = change_time(desk, press(desk, "out", ENGINE), "0930")
    assert "taken as yesterday. It makes Engine 12 count as rested." in asked.text
    assert "at Jul 04 09:30" in desk.confirm(asked).text


def test_every_table_with_a_clock_has_the_columns_that_the_desk_reads():
    tables = [field for kind in KINDS.values() for field in kind.fields if field.columns]
    for table in tables:
        timed = {column.name: column.shape for column in table.columns if column.shape in ("clock", "time", "date")}
        if {"clock", "time"} & set(timed.values()):
            assert timed == {"day": "date", "start": "clock", "end": "clock"}, table.name
    assert "shifts" in {table.name for table in tables}


def test_every_desk_form_with_a_time_shows_its_reading_and_asks_about_a_slip_in_the_year(app, desk, in_july):
    with app.app_context():
        incident = unlinked_pages.make()
        inquiry = f"/incidents/{incident.id}/requests/{mobilization.of(incident).requests[0].id}/inquiry"
        starts = [inquiry, *unlinked_pages.addresses(incident)]
    tried = set()
    for address, response, page in list(crawl(desk, starts, shape)):
        names = set(
            re.findall(r'<input type="date" name="(\w+)" [^>]*if not the nearest', response.text if page else "")
        )
        for name in names:
            answer = desk.send(page, **{name: ["0800", "2025-07-04"]})
            assert "Fri 4 Jul 2025 08:00, 365 days ago" in answer.text, (address, name)
            assert f"{name}-confirmed" in answer.yeses, (address, name)
            tried.add(name)
    assert tried >= {"start", "end", "last_shift_end", "deadline", "report_at", "checked_in_at", "starts", "left"}


@pytest.mark.parametrize(
    ("folder", "ending", "own_reading"),
    [
        ("desk", "py", r"read_clock|nearest\(|from_local|strptime|wtforms\.(Date)?Time|import .*DateTime\w*Field"),
        ("templates", "html", r'type="(time|datetime-local)"|hh:?mm'),
        ("pwa/src", "tsx", r'readClock|nearest\(|fromLocal|readTyped|type="(time|datetime-local)"|hh:?mm'),
    ],
)
def test_no_screen_reads_a_time_by_itself(folder, ending, own_reading):
    files = list((APP / folder).rglob(f"*.{ending}"))
    found = {file.stem for file in files if re.search(own_reading, file.read_text())}
    assert files
    assert found <= {"time_input", "TimeInput"}
