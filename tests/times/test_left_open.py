"""A shift that is left open overnight is asked about at the next scan, and marked in the reports."""

from io import BytesIO

import pytest
from openpyxl import load_workbook

from app.rules.core.short_code import short_code
from app.rules.resources import left_open
from tests.resources.papers.test_time_report import read
from tests.support.cast import ANA, ENGINE, TEAM, at, entry, record, sent
from tests.support.gate_client import kinds, press, scan
from tests.support.reading import pdf_text
from tests.support.twin import call_all

ZONE = "America/Denver"
HOUR, DAY = 60, 24 * 60
MARK = "CHECK: shift left open overnight"


# Hours count from 08:00.
@pytest.mark.parametrize(
    ("marks", "hour", "since"),
    [
        ([(0, "shift_started")], 23, 0),
        ([(10, "shift_started")], 24, 10),
        ([(0, "shift_started"), (23, "shift_started")], 24, 0),
        ([(10, "shift_started")], 22.5, None),
        ([(0, "shift_started")], 15, None),
        ([(0, "shift_started"), (9, "shift_ended")], 23, None),
        ([(0, "shift_started"), (9, "went_off_site")], 23, None),
    ],
    ids=["a day", "from the evening", "started again", "a night shift", "a long day", "ended", "gone out"],
)
def test_the_desk_and_the_phone_agree_on_which_shift_was_left_open(marks, hour, since):
    steps = record(*(entry("recorder", kind, each * HOUR) for each, kind in marks))["steps"]
    expected = None if since is None else at(since * HOUR)
    assert left_open.still_open(steps, at(hour * HOUR), ZONE) == expected
    assert call_all([["stillOpen", steps, at(hour * HOUR), ZONE]]) == [expected]


@pytest.fixture
def overnight(field, now):
    field.send(sent("shift_started", ENGINE, HOUR))
    now(DAY)


def notes(desk, sheet):
    book = load_workbook(BytesIO(desk.get("time.xlsx").data))
    return " ".join(str(row) for row in read(book[sheet], "Notes"))


@pytest.mark.parametrize(("way", "kind"), [("in", "seen"), ("out", "went_off_site")])
def test_the_next_scan_is_recorded_and_asks(desk, overnight, resources, way, kind):
    answer = scan(desk, short_code(ENGINE), way=way)["html"]
    assert "Engine 12: shift left open since Jul 04 09:00. When did it end?" in answer
    assert kinds(resources()["Engine 12"])[-1] == kind
    assert "left open" not in scan(desk, short_code(ANA), way=way)["html"]


def test_one_who_cannot_type_in_a_shift_is_told_who_can(sign_in, overnight):
    answer = scan(sign_in("staging"), short_code(ENGINE))["html"]
    assert "Tell the recorder when it ended" in answer
    assert "Say when" not in answer


def test_the_reports_mark_it_until_its_end_is_typed_in(desk, overnight):
    answer = press(desk, "out", ENGINE)
    assert [MARK in notes(desk, sheet) for sheet in ("People", "Vehicles", "Shifts")] == [True] * 3
    assert "Includes shifts left open overnight" in notes(desk, "Agencies")
    assert "A shift was left open overnight for: Engine 12." in pdf_text(desk.get("summary.pdf").data)

    form = desk.open(next(link for link in answer.links if "shift_worked" in link))
    desk.send(form, end=["1700", ""])
    shifts = load_workbook(BytesIO(desk.get("time.xlsx").data))["Shifts"]
    assert read(shifts, "Name", "Shift hours", "Notes") == [("Engine 12", 8, None)]
    assert "left open" not in pdf_text(desk.get("summary.pdf").data)


def test_a_member_who_takes_its_teams_shift_is_marked_too(desk, field, now):
    field.send(sent("shift_started", TEAM, HOUR))
    now(DAY)
    people = load_workbook(BytesIO(desk.get("time.xlsx").data))["People"]
    assert MARK in dict(read(people, "Name", "Notes"))["Ana"]
