"""Hours on the sign-in sheet, the time report and the summary, when the server's clock jumps."""

import csv
from io import BytesIO, StringIO

import pytest
from openpyxl import load_workbook

from app.rules.core import times
from app.rules.resources.clock_times import CLOCK_JUMPED
from app.store import log
from app.store.log import Draft
from tests.support.cast import ANA, author, subject
from tests.support.clocks import DAY, HOUR, YEAR, Client
from tests.support.reading import pdf_text

YAN = subject("Yan")
any_size = pytest.mark.parametrize("size", [HOUR, DAY, YEAR], ids=["an hour", "a day", "a year"])


@pytest.fixture(params=["desk", "app", "bare"])
def record(request, app, incident, clocks, join):
    """Records an entry at the desk, or on a phone with a signal."""
    if request.param != "desk":
        return Client(join("recorder"), clocks, request.param).send

    def at_the_desk(kind, about, /, **data):
        with app.app_context():
            log.write(incident.id, author("resources recorder"), [Draft(kind, about, data)])

    return at_the_desk


def stays(desk):
    rows = csv.DictReader(StringIO(desk.get("sign-in.csv").data.decode("utf-8-sig")))
    return {row["Name"]: row for row in rows}


def hours_and_note(desk, name):
    stay = stays(desk)[name]
    return float(stay["Hours"]), stay["Note"]


def lines(desk, sheet):
    headings, *rows = load_workbook(BytesIO(desk.get("time.xlsx").data))[sheet].iter_rows(min_row=6, values_only=True)
    return [dict(zip(headings, row, strict=True)) for row in rows]


def work(record, clocks, person, name):
    record("checked_in", person, name=name)
    record("shift_started", person)
    clocks.wait(hours=4)
    record("went_off_site", person)


@any_size
def test_hours_grow_while_a_roll_call_is_ahead_of_the_clock(incident, desk, clocks, record, size):
    clocks.error += size
    desk.submit("roll-call/roll_call_started")
    clocks.error -= size
    came = times.local(clocks.true(), incident.zone)
    work(record, clocks, YAN, "Yan")
    assert hours_and_note(desk, "Yan") == (4, CLOCK_JUMPED)
    assert f"{came:%Y-%m-%d %H:%M}" in stays(desk)["Yan"]["In"]
    for sheet in ("People", "Shifts"):
        [line] = lines(desk, sheet)
        assert (round(line["Shift hours"], 2), CLOCK_JUMPED in line["Notes"]) == (4, True)
    assert lines(desk, "Agencies")[0]["Notes"] == CLOCK_JUMPED
    summary = desk.get("summary.json").json
    assert (round(summary["person_hours"], 2), summary["clock_jumped_for"]) == (4, ["Yan"])
    assert "Check the hours of: Yan." in pdf_text(desk.get("summary.pdf").data)
    assert "CHECK" in pdf_text(desk.get("sign-in.pdf").data)


@any_size
def test_one_who_came_by_a_fast_clock_is_moved_back_with_it_and_a_later_one_needs_no_check(desk, clocks, record, size):
    clocks.error += size
    record("checked_in", ANA, name="Ana")
    clocks.error -= size
    work(record, clocks, YAN, "Yan")
    assert hours_and_note(desk, "Ana") == (4, f"{CLOCK_JUMPED}. Still on site")
    record("went_off_site", ANA)
    assert hours_and_note(desk, "Ana") == (4, CLOCK_JUMPED)
    assert hours_and_note(desk, "Yan") == (4, "")


def test_a_slip_of_a_year_that_is_put_right_adds_no_hours(desk, clocks, record):
    record("checked_in", ANA, name="Ana")
    clocks.error += YEAR
    desk.submit("roll-call/roll_call_started")
    record("accounted_for", ANA)
    clocks.error -= YEAR
    desk.open("")
    clocks.wait(hours=4)
    record("went_off_site", ANA)
    assert hours_and_note(desk, "Ana") == (4, CLOCK_JUMPED)


@any_size
def test_only_a_stay_across_a_jump_forward_is_marked(desk, clocks, record, size):
    work(record, clocks, subject("Ben"), "Ben")
    record("checked_in", ANA, name="Ana")
    clocks.error += size
    desk.open("")
    work(record, clocks, YAN, "Yan")
    record("went_off_site", ANA)
    assert {name: stay["Note"] for name, stay in stays(desk).items()} == {"Ben": "", "Ana": CLOCK_JUMPED, "Yan": ""}
