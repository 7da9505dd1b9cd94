"""Times in and out, and people who come more than once."""

from pathlib import Path

import pytest

from app.rules.core import times
from app.rules.resources import sign_in
from app.sheets import sign_in_list
from app.store import clock, gate_settings, incidents
from tests.importing.conftest import Lists

SAMPLES = Path(__file__).with_name("samples")
LOG = "Name,Agency,Date,In,Out,Task\n"
FIRST = "Ada Fixture,North,7/1/2026,08:00,16:00,Sandbags\n"
SECOND = "Ada Fixture,North,7/2/2026,08:00,12:00,Kitchen\n"
THIRD = "Ada Fixture,North,7/3/2026,08:00,,Gate\n"
ALL_THREE = [("01 08:00", "01 16:00"), ("02 08:00", "02 12:00"), ("03 08:00", None)]


def stays(lists):
    """The day and the time of each coming and going on the sign-in sheet."""
    _, *rows = sign_in.rows(lists.active(), lists.incident.zone, clock.now())
    return [tuple(moment and f"{moment:%d %H:%M}" for moment in row[1:3]) for row in rows]


def adds_nothing(lists, content):
    return {line.outcome for line in lists.read(content)} == {"same"}


@pytest.mark.parametrize(
    "headings",
    [
        *("Sign In,Sign Out", "Time In,Time Out", "Arrived,Departed", "Clock-in,Clock-out", "Start,End", "In,Out"),
        *("checkin_time,checkout_time", "Arrival Time,Departure Time", "On Duty,Off Duty", "From,To", "Arrive,Leave"),
        *("Gate in,Gate out", "Signed in at,Signed out at", "Shift Start,Shift End", "TimeIn (24h),TimeOut (24h)"),
        *("Checked In,Checked Out", "Start Time,Finish Time", "Time Arrived,Time Left", "Check-in,Departed"),
    ],
)
def test_the_pair_is_known_however_it_is_worded(lists, headings):
    whole = f"Name,{headings}\nAda Fixture,7/1/2026 22:00,7/2/2026 06:00\nBen Mockley,7/1/2026 23:00,"
    apart = f"Date,Name,{headings}\n7/1/2026,Ada Fixture,10:00 PM,6:00 AM\n,Ben Mockley,2300,"
    lists.add(whole)
    assert stays(lists) == [("01 22:00", "02 06:00"), ("01 23:00", None)]
    assert [each["flags"] for each in lists.active()] == [[], []]
    assert [(line.outcome, line.doubts, line.notes) for line in lists.read(apart)] == [("same", (), ())] * 2


@pytest.mark.parametrize(
    "content",
    [
        (SAMPLES / "sign-in-and-out.csv").read_text(),
        "Name,Start Date,Start Time,End Date,End Time\nAda,7/1/2026,08:00,7/1/2026,16:00",
        "Name,Date,Time In,Date,Time Out\nAda,7/1/2026,08:00,7/1/2026,16:00",
        "Name,Check-in,,Check-out,\n,Date,Time,Date,Time\nAda,7/1/2026,08:00,7/1/2026,16:00",
        "Name,Departed,Arrived,Date\nAda,16:00,08:00,7/1/2026",
        "Name,Work Date,Time In,Time Out\nAda,7/1/2026,8,4 pm",
        "Name,Date,Time In,Time Out\nAda,7/1/2026,0.333333,16.00",
        "Name,Date,Time In,Time Out\nAda,7/1/2026,7/1/2026 08:00,7/1/2026 16:00",
        "Name,In,Out\nWednesday 7/1/2026\nAda,0800,1600",
        "Timestamp,Name,Action\n7/1/2026 8:00:00,Ada,Sign in\n7/1/2026 16:00:00,Ada,Sign out",
    ],
)
def test_a_day_is_read_however_it_is_laid_out(lists, content):
    lists.add(content)
    assert stays(lists) == [("01 08:00", "01 16:00")]
    assert [(each["presence"], each["flags"]) for each in lists.active()] == [("gone", [])]
    assert adds_nothing(lists, content)


def test_a_signed_release_form_is_no_leaving(lists):
    (line,) = lists.read("Name,Time In,Release,Release signed\nAda,7/1/2026 08:00,Yes,7/1/2026")
    assert (line.stage, line.released_at) == ("checked_in", "")


def test_setting_out_from_home_is_no_leaving(lists):
    (line,) = lists.read("Name,Check-in,Departed\nAda,7/1/2026 08:00,7/1/2026 05:00")
    assert (line.stage, "departed_at" in line.fields, line.doubts) == ("checked_in", True, ())


@pytest.mark.parametrize(
    ("content", "stage", "doubt"),
    [
        ("Name,Sign In,Gone at\nAda,7/1/2026 08:00,16:00", "checked_in", "Gone at “16:00” is not used"),
        ("Name,Shift\nAda,0800-1600", "expected", "is not used"),
        ("Name,Date,In,Out\nAda,7/1/2026,9:00,5:00", "released", "It is read as 1700"),
        ("Name,Date,In,Out\nAda,7/1/2026,08:00,07:00", "released", "read as the next day"),
        ("Name,Date,In,Out\nAda,7/1/2026,08:00,later", "checked_in", "“later”"),
        ("Name,Date,In,Out\nAda,7/1/2026,,\nBo,7/1/2026,08:00,", "checked_in", "no time in"),
        ("Name,In,Out\nAda,7/1/2026 22:00,7/1/2026 06:00", "released", "read as the next day"),
        ("Name,In,Out\nAda,7/1/2026 09:00,7/1/2026 08:00", "released", "before its check-in"),
        ("Name,Status,In,Out\nAda,Present,7/1/2026 08:00,16:00", "checked_in", "time out has passed"),
        ("Name,Check-in\nAda,7/1/2066 08:00", "expected", "check-in time is in the future"),
        ("Name,In,Out\nAda,7/1/2026 08:00,7/1/2066 16:00", "checked_in", "time out is in the future"),
        (LOG + THIRD.replace("7/3", "7/1") + THIRD, "checked_in", "Row 2 has no time out"),
    ],
)
def test_what_is_unsure_is_doubted(lists, content, stage, doubt):
    line = lists.read(content)[0]
    assert line.stage == stage
    assert doubt in " ".join(line.doubts)


def test_an_unused_column_of_times_is_named_until_someone_decides(lists):
    content = "Name,In,Out,Lunch\nAda,7/1/2026 08:00,7/1/2026 16:00,12:00"
    assert "“Lunch”, holds times that are not used" in lists.preview(content).cautions[0]
    assert lists.preview(content, targets={3: "extra"}).cautions == []


def test_one_person_on_two_days_has_two_stays(lists, roster):
    content = (SAMPLES / "sign-in-two-days.csv").read_bytes()
    job = lists.add(content)
    assert stays(lists) == [("01 08:00", "01 16:00"), ("02 08:00", None)]
    assert [(each["presence"], each["flags"]) for each in lists.active()] == [("on_site", [])]
    assert adds_nothing(lists, content)
    lists.undo(job)
    assert lists.active() == []
    assert len(roster.read(content)) == 1


@pytest.mark.parametrize("by_ics221", [False, True])
@pytest.mark.parametrize(
    "files",
    [
        [THIRD + FIRST + SECOND + FIRST],
        [FIRST, SECOND, THIRD],
        [THIRD, SECOND, FIRST],
        [FIRST, FIRST + SECOND + THIRD],
        [SECOND, FIRST + SECOND + THIRD],
    ],
)
def test_the_stays_are_the_same_however_the_log_arrives(lists, files, by_ics221):
    if by_ics221:
        gate_settings.set_leaving(lists.incident.id, "ics221")
    for rows in files:
        lists.add(LOG + rows)
    (ada,) = lists.active()
    assert (stays(lists), ada["presence"], ada["flags"]) == (ALL_THREE, "on_site", [])
    assert [tour["fields"]["assignment"] for tour in (*ada["past_tours"], ada)] == ["Sandbags", "Kitchen", "Gate"]
    for rows in files:
        assert adds_nothing(lists, LOG + rows)
        lists.add(LOG + rows, overwrite=True)
    assert stays(lists) == ALL_THREE


def test_a_log_that_has_grown_ends_the_open_stay_and_begins_the_next(lists, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr(clock, "now", lambda: "2026-07-02T15:00:00.000000Z")
        lists.add(LOG + FIRST + SECOND.replace("12:00", ""))
    lists.add(LOG + FIRST + SECOND + THIRD)
    assert (stays(lists), lists.active()[0]["flags"]) == (ALL_THREE, [])


def test_one_who_was_expected_gets_every_stay(lists):
    lists.add("Name,Agency\nAda Fixture,North")
    lists.add(LOG + FIRST + SECOND + THIRD)
    assert (stays(lists), lists.active()[0]["presence"]) == (ALL_THREE, "on_site")


def test_a_second_pair_in_a_row_is_a_second_stay_even_in_the_same_minute(lists):
    content = "Name,Date,In,Out,In,Out\nAda,7/1/2026,08:00,12:00,12:00,"
    lists.add(content)
    assert stays(lists) == [("01 08:00", "01 12:00"), ("01 12:00", None)]
    assert adds_nothing(lists, content)


def test_namesakes_stay_two(lists):
    assert len(lists.read(LOG + FIRST + SECOND.replace("North", "South"))) == 2
    _, second = lists.read(LOG + FIRST + FIRST.replace("08:00", "09:00"))
    assert "has the same name" in second.doubts[0]


@pytest.mark.parametrize("written", [sign_in_list.as_csv, sign_in_list.as_xlsx])
def test_musters_own_sign_in_sheet_comes_back_as_it_was(lists, written):
    lists.add(LOG + FIRST + SECOND + THIRD)
    lists.add("Name,Order,People,In\nEngine 4,E-1,3,7/1/2026 09:00\nBo Sample,E-1.1,,7/1/2026 09:30")
    now = times.later(clock.now(), minutes=1)
    content = written(lists.incident, lists.active(), now)
    other = Lists(incidents.start("Another", lists.incident.zone))
    preview = other.preview(content)
    assert (preview.report()["adds"], preview.cautions) == ("1 vehicle, 4 people", [])
    other.add(content)
    assert stays(other) == stays(lists)
    assert [each["flags"] for each in other.active()] == [[], [], []]
    assert adds_nothing(other, content)
    assert [(line.outcome, line.changes) for line in lists.read(content)] == [("same", None)] * 3
